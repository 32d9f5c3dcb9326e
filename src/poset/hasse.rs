//! The Hasse diagram of any mirror poset.

use super::{MirrorPoset, OrientablePoset, Paired, Poset};
use crate::graph::{Digraph, Lit, Var, reduce, reduce_footprint};
use crate::memory::{Footprint, into_owned};
use crate::{Buffer, Control, Element, Error, Workspace};

/// A mirror poset cut down to its covers, with the same elements and the same order.
///
/// This is how any [`MirrorPoset`] becomes an [`OrientablePoset`].
///
/// ```
/// use mirror_poset::poset::{HasseDiagram, PosetBuilder};
/// use mirror_poset::{Element, OrientablePoset, Workspace};
///
/// let workspace = Workspace::heap();
/// let [a, b, c] = [0, 2, 4].map(Element::new);
/// let mut builder = PosetBuilder::new(3, &workspace)?;
/// builder.relate(a, b)?.relate(b, c)?.relate(a, c)?;
///
/// let diagram = HasseDiagram::new(&builder.build()?, &workspace)?;
/// assert!(diagram.lower_covers(c).eq([b]));
/// assert_eq!(diagram.edge_count(), 4);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct HasseDiagram<'w> {
    covers: Digraph<'w>,
    duals: Buffer<'w, Element>,
}

impl<'w> HasseDiagram<'w> {
    /// The transitive reduction of `poset`.
    ///
    /// For *n* elements and *m* edges it takes O(*n* + *m*) memory. The time is linear where every
    /// edge joins neighbouring levels, nearly so for a chain with any shortcuts, and at worst one
    /// pass over the poset for every 64 elements.
    ///
    /// # Errors
    /// If the duals do not pair up, an edge is out of range, the edges and their mirror images form
    /// a cycle, or memory runs out. [`validate`](super::validate) checks the other laws.
    pub fn new(poset: &impl MirrorPoset, workspace: &Workspace<'w>) -> Result<Self, Error> {
        Self::new_in(poset, &mut Control::new(), workspace)
    }

    /// As [`new`](Self::new), polling `control` between passes.
    ///
    /// # Errors
    /// As [`new`](Self::new), or [`Error::Stopped`].
    pub fn new_in(
        poset: &impl MirrorPoset,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let mut paired = Paired::new(poset, workspace)?;
        reduce(&mut paired.graph, control, workspace).map_err(|error| paired.rename(error))?;
        let count = paired.graph.node_count();
        let element = |literal| paired.element(Lit::new(literal)).0;
        let mut duals = workspace.filled(count, Element(0))?;
        for literal in Var::all(count / 2).flat_map(Var::literals) {
            duals[paired.element(literal).index()] = paired.element(!literal);
        }
        if (0..count as u32).all(|literal| element(literal) == literal) {
            return Ok(Self { covers: paired.graph, duals });
        }
        let arcs = paired.graph.arcs().map(|(tail, head)| (element(tail), element(head)));
        Ok(Self { covers: Digraph::from_arcs(count, arcs, workspace)?, duals })
    }

    /// Lent bytes that are enough for [`new`](Self::new) on any mirror poset of this size, counted
    /// as for [`Size`](crate::search::Size).
    pub const fn workspace_bytes(pairs: usize, relations: usize) -> usize {
        if Footprint::overflows(&[pairs, relations]) {
            return usize::MAX;
        }
        let (literals, arcs) = (2 * pairs, 2 * relations);
        Paired::footprint(pairs, relations)
            .scratch(reduce_footprint(literals, arcs))
            .and::<Element>(literals)
            .then(Digraph::footprint(literals, arcs))
            .bytes()
    }

    /// How many dual pairs there are.
    pub fn pair_count(&self) -> usize {
        self.duals.len() / 2
    }

    /// How many covers there are, mirror images included.
    pub fn edge_count(&self) -> usize {
        self.covers.arc_count()
    }
}

into_owned!(HasseDiagram<'static> { covers, duals });

impl Poset for HasseDiagram<'_> {
    fn element_count(&self) -> usize {
        self.duals.len()
    }

    #[inline]
    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.covers.predecessors(element)
    }
}

impl MirrorPoset for HasseDiagram<'_> {
    /// An element out of range is given back as it is.
    #[inline]
    fn dual(&self, element: Element) -> Element {
        self.duals.get(element.index()).copied().unwrap_or(element)
    }
}

impl OrientablePoset for HasseDiagram<'_> {
    #[inline]
    fn lower_covers(&self, element: Element) -> impl Iterator<Item = Element> {
        self.covers.predecessors(element)
    }
}
