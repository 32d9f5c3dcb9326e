//! One literal of each pair, as a graph for maximum closure.
//!
//! A side and its mirror image pose the same problem with the edges reversed, but not at the same
//! price. Where gains outweigh costs, most trees must search long to learn that their surplus has
//! nowhere to go. So callers take the *lighter* side, whose total gain is not above zero.

use crate::graph::{Digraph, Heads};
use crate::{Element, Poset};

/// An element for each pair, with the arcs of the literal that `side` gives for it, if any. An arc
/// that leaves the side is read as one to its head's pair.
pub(super) struct OneSide<'a, F> {
    pub(super) graph: &'a Digraph<'a>,
    pub(super) side: F,
}

impl<F: Fn(u32) -> Option<u32>> Poset for OneSide<'_, F> {
    fn element_count(&self) -> usize {
        self.graph.node_count() / 2
    }

    #[inline(always)]
    fn predecessors(&self, Element(pair): Element) -> impl Iterator<Item = Element> {
        Heads::<1>::new((self.side)(pair).map_or(&[], |literal| self.graph.heads(literal)))
    }
}
