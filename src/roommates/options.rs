//! What to ask of the solver.

use super::{Agent, PairCosts, Ranks};
use crate::crossing::Strategy;

/// What makes one stable matching better than another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Objective {
    /// The least total cost. Costs are ranks unless [`Options::costs`] replaces them.
    #[default]
    Egalitarian,
    /// The best rank for the agent who is worst off. This takes polynomial time. Ties go to the
    /// cheapest matching that a search of a fixed, small size finds.
    MinimumRegret,
    /// The most agents with their first choice, then the most with their second, and so on.
    /// Profiles are held on the global heap, whatever the workspace.
    #[cfg(feature = "alloc")]
    RankMaximal,
    /// The fewest agents with the worst rank, then the fewest with the next worst, and so on.
    /// Profiles are held on the global heap, whatever the workspace.
    #[cfg(feature = "alloc")]
    Generous,
}

impl Objective {
    /// Whether every best matching has the least regret, so that ranks can be capped first.
    pub(super) fn has_least_regret(self) -> bool {
        match self {
            Self::MinimumRegret => true,
            #[cfg(feature = "alloc")]
            Self::Generous => true,
            _ => false,
        }
    }
}

/// The settings of [`solve_in`](super::solve_in). The default asks for the least sum of ranks.
///
/// ```
/// use mirror_poset::roommates::{Agent, Objective, Options};
///
/// let apart = [(Agent::new(0), Agent::new(3))];
/// let options = Options::new()
///     .objective(Objective::MinimumRegret)
///     .forbid(&apart)
///     .costs(|_: Agent, _: Agent, rank: usize| rank * rank);
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Options<'a, P = Ranks> {
    pub(super) objective: Objective,
    pub(super) strategy: Strategy,
    pub(super) required: &'a [(Agent, Agent)],
    pub(super) forbidden: &'a [(Agent, Agent)],
    pub(super) costs: P,
}

impl Options<'_> {
    /// The egalitarian objective on ranks, the default strategy, and no constraint.
    pub fn new() -> Self {
        let (objective, strategy) = Default::default();
        Self { objective, strategy, required: &[], forbidden: &[], costs: Ranks }
    }
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, P> Options<'a, P> {
    /// Sets what to optimise.
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Sets the optimiser.
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Sets the pairs that must be together.
    pub fn require(self, pairs: &'a [(Agent, Agent)]) -> Self {
        Self { required: pairs, ..self }
    }

    /// Sets the pairs that must not be together. They can still block, so this differs from
    /// striking them off the lists.
    pub fn forbid(self, pairs: &'a [(Agent, Agent)]) -> Self {
        Self { forbidden: pairs, ..self }
    }

    /// Replaces ranks in the total cost. Stability, regret and profiles still go by the lists.
    pub fn costs<Q: PairCosts>(self, costs: Q) -> Options<'a, Q> {
        let Self { objective, strategy, required, forbidden, .. } = self;
        Options { objective, strategy, required, forbidden, costs }
    }
}
