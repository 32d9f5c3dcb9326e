//! A mirror poset held in two arrays.

use super::laws::check_order;
use super::{MirrorPoset, Paired, Poset};
use crate::graph::{Digraph, reduce};
use crate::memory::into_owned;
use crate::{Buffer, Control, Element, Error, Workspace};

/// A mirror poset stored at four bytes for each element and each edge, and known to obey the laws.
///
/// Pair `i` is the elements `2i` and `2i + 1`.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct StoredPoset<'w> {
    graph: Digraph<'w>,
}

impl<'w> StoredPoset<'w> {
    /// A copy of any mirror poset, and for each of its elements the original's that it stands for.
    ///
    /// Pairs are numbered by their lesser element, so a poset whose pairs are `2i` and `2i + 1`
    /// keeps its numbers. Time and memory are those of [`validate`](super::validate).
    ///
    /// # Errors
    /// If the poset breaks a law, other than by leaving out mirror images, or memory runs out.
    ///
    /// ```
    /// use mirror_poset::{Element, Workspace, poset::StoredPoset};
    #[doc = super::example!(hasse)]
    /// let (copy, originals) = StoredPoset::copy_of(&hasse, &workspace)?;
    /// assert_eq!((copy.edge_count(), originals[4]), (6, Element::new(4)));
    /// # Ok::<(), mirror_poset::Error>(())
    /// ```
    pub fn copy_of(
        poset: &impl MirrorPoset,
        workspace: &Workspace<'w>,
    ) -> Result<(Self, Buffer<'w, Element>), Error> {
        let paired = Paired::new(poset, workspace)?;
        check_order(&paired.graph, workspace).map_err(|error| paired.rename(error))?;
        let (graph, originals, _) = paired.into_parts();
        Ok((Self { graph }, originals))
    }

    /// `graph` is its own mirror image, with no cycle and no path from a literal to its dual.
    pub(crate) fn from_lawful(graph: Digraph<'w>) -> Self {
        Self { graph }
    }

    pub(crate) fn graph(&self) -> &Digraph<'w> {
        &self.graph
    }

    /// Moves the graph out, and leaves a poset with no element.
    pub(crate) fn take_graph(&mut self, workspace: &Workspace<'w>) -> Result<Digraph<'w>, Error> {
        Ok(core::mem::replace(&mut self.graph, Digraph::with_capacity(0, 0, workspace)?))
    }

    /// Drops the edges that others imply, which leaves the covers.
    pub(crate) fn reduce(
        &mut self,
        control: &mut Control<'_>,
        workspace: &Workspace<'_>,
    ) -> Result<(), Error> {
        reduce(&mut self.graph, control, workspace)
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

into_owned!(StoredPoset<'static> { graph });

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
