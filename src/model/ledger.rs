//! Where a front end writes its costs, so that it is written once for every use of them.

use super::problem::PricedEdge;
use crate::cost::Weight;
use crate::graph::Lit;
use crate::memory::Footprint;
use crate::{Buffer, Error, Workspace};

/// Takes costs on no variable, on one and on two.
pub(crate) trait Ledger<'w, W: Weight>: Sized {
    /// Starts with a `cost` for each literal, and room for this many priced `edges`.
    fn open(
        variables: usize,
        cost: impl FnMut(Lit) -> Result<W, Error>,
        edges: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error>;

    /// Starts with no cost at all.
    fn blank(variables: usize, edges: usize, workspace: &Workspace<'w>) -> Result<Self, Error> {
        Self::open(variables, |_| Ok(W::zero()), edges, workspace)
    }

    /// Adds `cost` to every set.
    fn add_constant(&mut self, cost: W, workspace: &Workspace<'w>) -> Result<(), Error>;

    /// Adds `cost` to every set that holds `literal`.
    fn add_cost(&mut self, literal: Lit, cost: W, workspace: &Workspace<'w>) -> Result<(), Error>;

    /// Adds an edge, whose prices may have any sign, and whose ends may be on one variable.
    fn add_edge(&mut self, edge: PricedEdge<W>, workspace: &Workspace<'w>) -> Result<(), Error>;
}

/// Costs and edges just as they were given, so that each can be replaced later.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Listed<'w, W> {
    /// For each literal.
    pub(crate) costs: Buffer<'w, W>,
    pub(crate) priced: Buffer<'w, PricedEdge<W>>,
    pub(crate) constant: W,
}

impl<W> Listed<'_, W> {
    pub(crate) const fn footprint(variables: usize, edges: usize) -> Footprint {
        Footprint::of::<W>(2 * variables).and::<PricedEdge<W>>(edges)
    }
}

impl<'w, W: Weight> Ledger<'w, W> for Listed<'w, W> {
    fn open(
        variables: usize,
        mut cost: impl FnMut(Lit) -> Result<W, Error>,
        edges: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Ok(Self {
            costs: workspace.try_buffer(2 * variables, |code| cost(Lit::new(code as u32)))?,
            priced: workspace.with_capacity(edges)?,
            constant: W::zero(),
        })
    }

    fn add_constant(&mut self, cost: W, _: &Workspace<'w>) -> Result<(), Error> {
        self.constant.try_add(&cost)
    }

    fn add_cost(&mut self, literal: Lit, cost: W, _: &Workspace<'w>) -> Result<(), Error> {
        self.costs[literal.code() as usize].try_add(&cost)
    }

    fn add_edge(&mut self, edge: PricedEdge<W>, workspace: &Workspace<'w>) -> Result<(), Error> {
        Ok(self.priced.try_push(edge, workspace)?)
    }
}
