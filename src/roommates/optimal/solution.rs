//! What the solver returns.

use crate::Optimum;
use crate::memory::into_owned;
use crate::roommates::Matching;

/// A stable matching, its cost, and what is proven about it.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Solution<'w, C = i64> {
    pub(crate) matching: Matching<'w>,
    pub(crate) cost: C,
    pub(crate) proof: Proof<C>,
    pub(crate) one_draw: bool,
}

/// What a search has shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Proof<C> {
    pub(crate) optimal: bool,
    /// On the total cost.
    pub(crate) lower_bound: Option<C>,
    /// How unfair the matching is, and a bound on that.
    pub(crate) unfairness: Option<(C, Option<C>)>,
}

impl<C> Proof<C> {
    pub(crate) fn only(optimal: bool) -> Self {
        Self { optimal, lower_bound: None, unfairness: None }
    }
}

impl<'w, C> Solution<'w, C> {
    /// The best stable matching found.
    pub fn matching(&self) -> &Matching<'w> {
        &self.matching
    }

    /// The best stable matching found, by value.
    pub fn into_matching(self) -> Matching<'w> {
        self.matching
    }

    /// The matching's total cost, under every objective.
    pub fn cost(&self) -> &C {
        &self.cost
    }

    /// Whether the lists have ties. The optimum and the bounds then hold only for the order in which
    /// the ties are written, and another [`lottery`](crate::roommates::lottery) may do better.
    pub fn is_for_one_draw(&self) -> bool {
        self.one_draw
    }
}

into_owned!(Solution<'static, C> { matching; cost, proof, one_draw });

/// Under the sex-equal or the balanced objective, the value is the difference between the sides' costs
/// or the greater of them. Under any other it is the total cost, which has a bound only if that is
/// the objective. A bound that is too low for its type is `None` too.
impl<C> Optimum for Solution<'_, C> {
    type Value = C;

    fn value(&self) -> &C {
        self.proof.unfairness.as_ref().map_or(&self.cost, |(value, _)| value)
    }

    fn best_bound(&self) -> Option<&C> {
        match &self.proof.unfairness {
            Some((_, bound)) => bound.as_ref(),
            None => self.proof.lower_bound.as_ref(),
        }
    }

    fn is_proven(&self) -> bool {
        self.proof.optimal
    }
}
