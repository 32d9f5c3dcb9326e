//! What an optimiser returns.

use super::Subset;
use crate::Error;
use crate::cost::Cost;

/// A subset, its cost, and a cost that no subset is below.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Solution<'w, C> {
    subset: Subset<'w>,
    cost: C,
    lower_bound: C,
    optimal: bool,
}

impl<'w, C: Cost> Solution<'w, C> {
    pub(crate) fn new(
        subset: Subset<'w>,
        cost: C::Weight,
        lower_bound: C::Weight,
    ) -> Result<Self, Error> {
        let optimal = cost == lower_bound;
        Ok(Self {
            subset,
            cost: C::from_weight(cost)?,
            lower_bound: C::from_weight(lower_bound)?,
            optimal,
        })
    }
}

impl<'w, C> Solution<'w, C> {
    /// The best subset found.
    pub fn subset(&self) -> &Subset<'w> {
        &self.subset
    }

    /// The best subset found, by value.
    pub fn into_subset(self) -> Subset<'w> {
        self.subset
    }

    /// The subset's cost.
    pub fn cost(&self) -> &C {
        &self.cost
    }

    /// No subset costs less than this. It equals the cost unless the search was stopped.
    pub fn lower_bound(&self) -> &C {
        &self.lower_bound
    }

    /// Whether the subset is proven to be a cheapest one.
    pub fn is_optimal(&self) -> bool {
        self.optimal
    }
}
