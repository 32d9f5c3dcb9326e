//! The costs, and a solution whose total is kept in step with them.

use super::structure::Structure;
use crate::cost::Weight;
use crate::graph::{Lit, Table, Var};
use crate::model::PricedEdge;
use crate::{Buffer, Error, Subset, Workspace};

/// After an error, each method leaves it as it was.
#[derive(Debug)]
pub(super) struct Answer<'w, W> {
    costs: Table<'w, Lit, W>,
    priced: Buffer<'w, PricedEdge<W>>,
    /// Complete, and closed under the hard edges.
    chosen: Subset<'w>,
    total: W,
}

impl<'w, W: Weight> Answer<'w, W> {
    pub(super) fn new(
        costs: Buffer<'w, W>,
        priced: Buffer<'w, PricedEdge<W>>,
        chosen: Subset<'w>,
    ) -> Result<Self, Error> {
        let of_literals = chosen.indices().map(|literal| &costs[literal as usize]);
        let of_edges = priced.iter().filter_map(|edge| paid(edge, &chosen));
        let total = W::total(of_literals.chain(of_edges).map(W::try_clone))?;
        Ok(Self { costs: costs.into(), priced, chosen, total })
    }

    pub(super) fn chosen(&self) -> &Subset<'w> {
        &self.chosen
    }

    pub(super) fn total(&self) -> &W {
        &self.total
    }

    pub(super) fn priced(&self) -> &[PricedEdge<W>] {
        &self.priced
    }

    pub(super) fn cost(&self, literal: Lit) -> &W {
        &self.costs[literal]
    }

    /// What is saved by holding `literal` in place of its dual, priced edges aside.
    #[inline]
    pub(super) fn gain(&self, literal: Lit) -> Result<W, Error> {
        self.costs[!literal].minus(&self.costs[literal])
    }

    #[inline]
    pub(super) fn holds(&self, literal: Lit) -> bool {
        self.chosen.holds(literal)
    }

    /// The literal of `variable` that the solution holds.
    pub(super) fn literal_of(&self, variable: Var) -> Lit {
        self.chosen.held(variable)
    }

    pub(super) fn add_constant(&mut self, amount: &W) -> Result<(), Error> {
        self.total = self.total.plus(amount)?;
        Ok(())
    }

    pub(super) fn set_cost(&mut self, literal: Lit, cost: W) -> Result<(), Error> {
        if self.holds(literal) {
            self.total = self.total.plus(&cost.minus(&self.costs[literal])?)?;
        }
        self.costs[literal] = cost;
        Ok(())
    }

    /// Sets what an edge costs if both its ends hold.
    pub(super) fn set_price(&mut self, place: usize, price: W) -> Result<(), Error> {
        let edge = &self.priced[place];
        if edge.ends.iter().all(|&end| self.holds(end)) {
            self.total = self.total.plus(&price.minus(&edge.both)?)?;
        }
        self.priced[place].both = price;
        Ok(())
    }

    /// Takes `literals`, of different variables, which leaves the solution closed.
    pub(super) fn adopt(
        &mut self,
        literals: impl Iterator<Item = Lit>,
        structure: &Structure<'_>,
        workspace: &Workspace<'_>,
    ) -> Result<(), Error> {
        let mut taken = Buffer::new();
        let mut total = self.total.try_clone()?;
        let result = { literals }.try_for_each(|literal| {
            if self.holds(literal) {
                return Ok(());
            }
            taken.try_push(literal, workspace)?;
            self.swap_in(literal, &mut total, structure)
        });
        match result {
            Ok(()) => self.total = total,
            Err(_) => taken.iter().for_each(|&literal| self.chosen.take(!literal)),
        }
        result
    }

    fn swap_in(
        &mut self,
        literal: Lit,
        total: &mut W,
        structure: &Structure<'_>,
    ) -> Result<(), Error> {
        let edges = structure.edges_at(literal.var(), &self.priced);
        let mut before = edges.clone().filter_map(|edge| paid(edge, &self.chosen));
        before.try_for_each(|price| total.try_sub(price))?;
        self.chosen.take(literal);
        let mut after = edges.filter_map(|edge| paid(edge, &self.chosen));
        after.try_for_each(|price| total.try_add(price))?;
        total.try_sub(&self.gain(literal)?)
    }
}

/// The price that a complete set pays for `edge`, if any.
fn paid<'a, W>(edge: &'a PricedEdge<W>, chosen: &Subset<'_>) -> Option<&'a W> {
    match edge.ends.map(|end| chosen.holds(end)) {
        [true, true] => Some(&edge.both),
        [false, false] => Some(&edge.neither),
        _ => None,
    }
}
