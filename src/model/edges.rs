//! Weighted edges from outside the crate.

use super::ledger::Ledger;
use super::terms::PRICED_LIMIT;
use crate::cost::{Arithmetic, Cost};
use crate::graph::{Lit, Var};
use crate::{Element, Error, Workspace};

/// Edges `(u, v, weight)` on the vertices `0..vertex_count`, not yet read.
pub(crate) struct EdgeList<I> {
    /// Names a vertex in errors.
    pub(crate) noun: &'static str,
    pub(crate) vertex_count: usize,
    pub(crate) edges: I,
}

impl<C: Cost, I: IntoIterator<Item = (usize, usize, C)>> EdgeList<I> {
    /// The ledger that `charge` fills from each edge. It is given the even literals of the two ends,
    /// which stand for their being chosen, and adds at most one priced edge.
    pub(crate) fn read<'w, L: Ledger<'w, C::Weight>>(
        self,
        mut charge: impl FnMut(&mut L, [Lit; 2], C::Weight) -> Result<(), Error>,
        workspace: &Workspace<'w>,
    ) -> Result<L, Error> {
        let Self { noun, vertex_count, edges } = self;
        Error::check_limit("vertices", vertex_count, Element::LIMIT / 2)?;
        let literal =
            |at| Error::check_index(noun, at, vertex_count).map(|()| Var::new(at as u32).even());
        let edges = edges.into_iter();
        Error::check_limit("edges", edges.size_hint().0, PRICED_LIMIT)?;
        let mut ledger = L::blank(vertex_count, edges.size_hint().0, workspace)?;
        for ((u, v, weight), count) in edges.zip(1..) {
            Error::check_limit("edges", count, PRICED_LIMIT)?;
            let weight = weight.into_weight()?.charged_to(workspace)?;
            charge(&mut ledger, [literal(u)?, literal(v)?], weight)?;
        }
        Ok(ledger)
    }
}
