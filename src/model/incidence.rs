//! From each variable to its priced edges.

use super::problem::PricedEdge;
use crate::graph::{Digraph, Var};
use crate::memory::Footprint;
use crate::{Error, Workspace};

/// For each variable, the places of the priced edges that end there, each once. With no edge it
/// takes no memory for the variables either.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Incidence<'w>(Digraph<'w>);

impl<'w> Incidence<'w> {
    pub(crate) fn new<W>(
        variables: usize,
        priced: &[PricedEdge<W>],
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let ends = priced.iter().zip(0..).flat_map(|(edge, place)| {
            let [first, second] = edge.ends.map(|end| (end.var().code(), place));
            [first, second].into_iter().take(if first == second { 1 } else { 2 })
        });
        let nodes = if priced.is_empty() { 0 } else { variables };
        Digraph::from_arcs(nodes, ends, workspace).map(Self)
    }

    pub(crate) const fn footprint(variables: usize, edges: usize) -> Footprint {
        Digraph::footprint(if edges == 0 { 0 } else { variables }, 2 * edges)
    }

    /// The places of the edges that end at `variable`.
    #[inline]
    pub(crate) fn places(&self, variable: Var) -> &[u32] {
        if self.0.arc_count() == 0 { &[] } else { self.0.heads(variable.code()) }
    }

    /// The edges that end at `variable`.
    #[inline]
    pub(crate) fn edges_at<'a, W>(
        &'a self,
        variable: Var,
        priced: &'a [PricedEdge<W>],
    ) -> impl Iterator<Item = &'a PricedEdge<W>> + Clone {
        self.places(variable).iter().map(|&place| &priced[place as usize])
    }

    /// Each edge that ends at one of `variables`, once. An edge whose first end is not among them
    /// has a first end that `is_outside`.
    pub(crate) fn edges_of<'a, W>(
        &'a self,
        variables: impl Iterator<Item = Var> + Clone,
        is_outside: impl Fn(Var) -> bool + Copy,
        priced: &'a [PricedEdge<W>],
    ) -> impl Iterator<Item = &'a PricedEdge<W>> + Clone {
        variables.flat_map(move |variable| {
            self.edges_at(variable, priced).filter(move |edge| {
                let first = edge.ends[0].var();
                first == variable || is_outside(first)
            })
        })
    }
}
