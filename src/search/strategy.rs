//! The choice of optimiser, made so that a program links only the one that it names.

use crate::cost::Weight;
use crate::crossing::paper;
use crate::engine;
use crate::model::Optimizer;

/// Which optimiser to run. All are exact, though they may break ties differently. A program that
/// names one where it builds its [`Search`](super::Search) or its options links no other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Strategy {
    /// Relax, reduce, split and branch, as the [module](super) describes. Nearly always the fastest.
    #[default]
    Auto,
    /// The paper's algorithm: a [minimum](crate::crossing::minimum) orientation with `k` crossing
    /// pairs, and one closure for each of its at most `2^k` maximal elements. Each counts as a search
    /// node. It ends early on reaching the bound that comes from ignoring the crossing pairs.
    Crossing,
    /// The default without cutting planes, local search and elimination, for the least code. It keeps
    /// the guarantee, and is far slower where many pairs cross.
    Lean,
}

impl Strategy {
    #[inline(always)]
    pub(crate) fn optimizer<W: Weight>(self) -> Optimizer<W> {
        match self {
            Self::Auto => engine::full(),
            Self::Crossing => paper::optimizer(),
            Self::Lean => engine::lean(),
        }
    }
}
