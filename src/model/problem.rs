//! Variables, their costs, and the hard and priced edges between them.

use super::objective::Objective;
use crate::cost::Weight;
use crate::graph::{Digraph, Lit, Var};
use crate::{Error, Subset};

/// A rule that exactly one of two literals holds, which may be broken at a price.
///
/// The soft clause `x ∨ y` has the ends `¬x` and `¬y`, and only a price for both. Any table of
/// costs on two variables is one such edge plus costs on its ends. In a [`Problem`], those ends are
/// on different variables, and neither price is negative. Two variables may have several edges.
#[derive(Clone, Debug)]
pub(crate) struct PricedEdge<W> {
    pub(crate) ends: [Lit; 2],
    /// Paid if both ends hold.
    pub(crate) both: W,
    /// Paid if neither does.
    pub(crate) neither: W,
}

impl<W> PricedEdge<W> {
    /// The price that a complete set pays, if any.
    #[inline]
    pub(crate) fn paid_by(&self, chosen: &Subset<'_>) -> Option<&W> {
        match self.ends.map(|end| chosen.holds(end)) {
            [true, true] => Some(&self.both),
            [false, false] => Some(&self.neither),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn joins(&self, a: Var, b: Var) -> bool {
        let [first, second] = self.ends.map(Lit::var);
        (first, second) == (a, b) || (first, second) == (b, a)
    }
}

/// The dimensions of a problem. An edge and its mirror image count as one.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Size {
    pub(crate) variables: usize,
    pub(crate) conflicts: usize,
    pub(crate) priced: usize,
}

impl Size {
    /// With no priced edge.
    pub(crate) const fn of_poset(pairs: usize, relations: usize) -> Self {
        Self { variables: pairs, conflicts: relations, priced: 0 }
    }

    /// The least size that neither is past.
    pub(crate) fn max(self, other: Self) -> Self {
        Self {
            variables: self.variables.max(other.variables),
            conflicts: self.conflicts.max(other.conflicts),
            priced: self.priced.max(other.priced),
        }
    }

    /// The length of a table on the variables that only priced edges need.
    pub(crate) const fn variables_if_priced(self) -> usize {
        if self.priced > 0 { self.variables } else { 0 }
    }

    /// The steps of one scan.
    pub(crate) const fn total(self) -> usize {
        self.variables + self.conflicts + self.priced
    }
}

/// Asks for the cheapest complete set of literals that is closed under the hard edges.
#[derive(Debug)]
pub(crate) struct Problem<'p, W> {
    /// Its own mirror image. It may have cycles, loops, repeats and forced literals.
    pub(crate) hard: &'p Digraph<'p>,
    pub(crate) priced: &'p [PricedEdge<W>],
    pub(crate) objective: &'p Objective<'p, W>,
}

impl<'p, W: Weight> Problem<'p, W> {
    /// A problem with no priced edge.
    pub(crate) fn new(hard: &'p Digraph<'p>, objective: &'p Objective<'p, W>) -> Self {
        Self { hard, priced: &[], objective }
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.objective.gains.len()
    }

    /// The cost of a complete set of literals.
    pub(crate) fn cost(&self, chosen: &Subset<'_>) -> Result<W, Error> {
        let mut cost = self.objective.cost(chosen)?;
        for price in self.priced.iter().filter_map(|edge| edge.paid_by(chosen)) {
            cost.try_add(price)?;
        }
        Ok(cost)
    }
}
