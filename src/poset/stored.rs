//! A mirror poset held in two arrays.

use super::{Digraph, MirrorPoset, Poset};
use crate::{Control, Element, Error, Workspace};

/// A mirror poset stored at four bytes for each element and each edge, and known to obey the laws.
///
/// Pair `i` is the elements `2i` and `2i + 1`.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct StoredPoset<'w> {
    graph: Digraph<'w>,
}

impl<'w> StoredPoset<'w> {
    /// `graph` is its own mirror image, with no cycle and no path from a literal to its dual.
    pub(crate) fn from_lawful(graph: Digraph<'w>) -> Self {
        Self { graph }
    }

    pub(crate) fn graph(&self) -> &Digraph<'w> {
        &self.graph
    }

    /// Drops the edges that others imply, which leaves the covers.
    pub(crate) fn reduce(
        &mut self,
        control: &mut Control<'_>,
        workspace: &Workspace<'_>,
    ) -> Result<(), Error> {
        super::reduce(&mut self.graph, control, workspace)
    }

    /// How many dual pairs there are.
    pub fn pair_count(&self) -> usize {
        self.graph.node_count() / 2
    }

    /// How many edges are stored, mirror images included.
    pub fn edge_count(&self) -> usize {
        self.graph.arc_count()
    }
}

impl Poset for StoredPoset<'_> {
    fn element_count(&self) -> usize {
        self.graph.node_count()
    }

    #[inline]
    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.graph.predecessors(element)
    }
}

impl MirrorPoset for StoredPoset<'_> {
    #[inline]
    fn dual(&self, element: Element) -> Element {
        Element(element.0 ^ 1)
    }
}
