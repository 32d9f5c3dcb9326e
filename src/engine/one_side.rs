//! One literal of each pair, as a graph for maximum closure.
//!
//! A side and its mirror image pose the same problem with the edges reversed, but not at the same
//! price. Where gains outweigh costs, most trees must search long to learn that their surplus has
//! nowhere to go. So callers take the *lighter* side, whose total gain is not above zero.

use crate::graph::{Digraph, Heads, NONE};
use crate::{Element, Poset};

/// An element for each pair, with the arcs of its literal on the side. An arc that leaves the side is
/// read as one to its head's pair.
pub(super) struct OneSide<'a> {
    pub(super) graph: &'a Digraph<'a>,
    /// Each pair's literal, or `NONE` for one that is left out. Empty if the graph has no arc.
    pub(super) literals: &'a [u32],
}

impl Poset for OneSide<'_> {
    fn element_count(&self) -> usize {
        self.graph.node_count() / 2
    }

    #[inline(always)]
    fn predecessors(&self, pair: Element) -> impl Iterator<Item = Element> {
        Heads::<1>::new(match self.literals.get(pair.index()) {
            Some(&NONE) | None => &[],
            Some(&literal) => self.graph.heads(literal),
        })
    }
}
