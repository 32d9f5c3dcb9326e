//! What the cut routines return.

use crate::cost::Cost;
use crate::memory::into_owned;
use crate::{Error, Subset};

/// A split of the vertices in two, its weight, and a weight that no split is better than.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Cut<'w, C> {
    side: Subset<'w>,
    weight: C,
    pub(crate) bound: C,
    optimal: bool,
}

impl<'w, C: Cost> Cut<'w, C> {
    pub(super) fn new(
        side: Subset<'w>,
        weight: C::Weight,
        bound: C::Weight,
    ) -> Result<Self, Error> {
        let optimal = weight == bound;
        Ok(Self { side, weight: C::from_weight(weight)?, bound: C::from_weight(bound)?, optimal })
    }
}

impl<'w, C> Cut<'w, C> {
    /// The side that holds the source or, where there is none, vertex 0.
    pub fn side(&self) -> &Subset<'w> {
        &self.side
    }

    /// The side, by value.
    pub fn into_side(self) -> Subset<'w> {
        self.side
    }
}

into_owned!(Cut<'static, C> { side; weight, bound, optimal });

crate::optimum::optimum! {
    /// The value is the weight of the edges that are cut or, for frustration, of those that are
    /// frustrated. The bound is an upper one for a maximum cut, and otherwise a lower one.
    Cut: weight, bound
}
