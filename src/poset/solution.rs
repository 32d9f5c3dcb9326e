//! What an optimiser returns.

use super::{ClosureCostOracle, MirrorPoset, Subset};
use crate::cost::Cost;
use crate::memory::into_owned;
use crate::model::Found;
use crate::{Error, Violation};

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

    /// An optimiser's answer, whose set is already of elements.
    pub(crate) fn of(found: Found<'w, C::Weight>) -> Result<Self, Error> {
        Self::new(found.chosen, found.cost, found.lower_bound)
    }

    /// Checks, in linear time and no memory, that the subset is complete and closed in `poset` and
    /// has the stated cost. It does not check that no other is cheaper. It ignores priced edges,
    /// which [`Search::check`](crate::search::Search::check) counts.
    ///
    /// # Errors
    /// [`Violation::WrongCost`], or as [`Subset::check_complete_closed`] and [`Subset::cost`].
    ///
    /// ```
    /// use mirror_poset::{Element, Workspace, search};
    #[doc = super::example!()]
    /// let costs = [-2, 0, 1, 0, -9, 0];
    /// let best = search::minimize(&poset, &costs)?;
    /// best.check(&poset, &costs)?;
    /// assert!(best.check(&poset, &[0; 6]).is_err());
    /// # Ok::<(), mirror_poset::Error>(())
    /// ```
    pub fn check<O>(&self, poset: &impl MirrorPoset, costs: &O) -> Result<(), Error>
    where
        O: ClosureCostOracle<Cost = C> + ?Sized,
        C: PartialEq,
    {
        self.subset.check_complete_closed(poset)?;
        (self.subset.cost(costs)? == self.cost).then_some(()).ok_or(Violation::WrongCost.into())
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
}

into_owned!(Solution<'static, C> { subset; cost, lower_bound, optimal });

crate::optimum::optimum! {
    /// The value is the cost.
    Solution: cost, lower_bound
}
