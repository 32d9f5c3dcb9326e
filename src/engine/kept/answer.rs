//! The costs, and a solution whose total is kept in step with them.

use super::structure::Structure;
use crate::cost::Weight;
use crate::graph::{Lit, Table};
use crate::model::{Listed, PricedEdge};
use crate::{Buffer, Error, Subset, Workspace};

/// After an error, each method leaves it as it was.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(super) struct Answer<'w, W> {
    costs: Table<'w, Lit, W>,
    priced: Buffer<'w, PricedEdge<W>>,
    /// Complete, and closed under the hard edges.
    chosen: Subset<'w>,
    total: W,
}

impl<'w, W: Weight> Answer<'w, W> {
    pub(super) fn new(listed: Listed<'w, W>, chosen: Subset<'w>) -> Result<Self, Error> {
        let Listed { costs, priced, constant } = listed;
        let of_literals = chosen.indices().map(|literal| &costs[literal as usize]);
        let of_edges = priced.iter().filter_map(|edge| edge.paid_by(&chosen));
        let total = W::total(of_literals.chain(of_edges).chain([&constant]).map(W::try_clone))?;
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

    /// Puts `new` in place of the edges at `places` that have its ends, or the duals of both. Returns
    /// false if there is none.
    pub(super) fn replace_edges(
        &mut self,
        places: &[u32],
        new: PricedEdge<W>,
    ) -> Result<bool, Error> {
        let [a, b] = new.ends;
        let is_replaced =
            |edge: &PricedEdge<W>| [[a, b], [b, a], [!a, !b], [!b, !a]].contains(&edge.ends);
        let edges = places.iter().map(|&place| &self.priced[place as usize]);
        let mut total = self.total.try_clone()?;
        for edge in edges.filter(|edge| is_replaced(edge)) {
            edge.paid_by(&self.chosen).map_or(Ok(()), |price| total.try_sub(price))?;
        }
        new.paid_by(&self.chosen).map_or(Ok(()), |price| total.try_add(price))?;

        let mut unplaced = Some(new);
        for &place in places {
            let edge = &mut self.priced[place as usize];
            if is_replaced(edge) {
                let free = PricedEdge { ends: edge.ends, both: W::zero(), neither: W::zero() };
                *edge = unplaced.take().unwrap_or(free);
            }
        }
        if unplaced.is_none() {
            self.total = total;
        }
        Ok(unplaced.is_none())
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
        let mut before = edges.clone().filter_map(|edge| edge.paid_by(&self.chosen));
        before.try_for_each(|price| total.try_sub(price))?;
        self.chosen.take(literal);
        let mut after = edges.filter_map(|edge| edge.paid_by(&self.chosen));
        after.try_for_each(|price| total.try_add(price))?;
        total.try_sub(&self.gain(literal)?)
    }
}
