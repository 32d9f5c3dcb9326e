//! A graph from lists of edges.

use crate::cost::Cost;
use crate::graph::Digraph;
use crate::traits::{PricedEdge, PricedPoset};
use crate::{Buffer, Element, Error, Poset, Workspace};

/// A graph for maximum closure, from a list of edges on the elements `0..element_count`.
///
/// ```
/// use mirror_poset::closure::{self, EdgeList, Solver};
/// use mirror_poset::{Optimum, Workspace};
///
/// // Projects 1 and 2 both need machine 0.
/// let workspace = Workspace::heap();
/// let graph = EdgeList::new(3, [(1, 0), (2, 0)], &workspace)?;
/// assert_eq!(*closure::maximum(&graph, &[-10, 7, 5])?.value(), 2);
///
/// // Or they may each rent one, for 4.
/// let graph = EdgeList::new(3, [], &workspace)?.priced([(1, 0, 4), (2, 0, 4)], &workspace)?;
/// assert_eq!(Solver::priced(graph, &workspace)?.maximize(&[-10, 7, 5])?, 4);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct EdgeList<'w, C = ()> {
    hard: Digraph<'w>,
    /// From each element to the places of the priced edges that start there.
    starts: Digraph<'w>,
    priced: Buffer<'w, ([u32; 2], C)>,
}

impl<'w> EdgeList<'w> {
    /// The graph in which `u` needs `v` for each `(u, v)`. Takes linear time and memory.
    ///
    /// # Errors
    /// If an element is out of range, there are too many elements or edges, or memory runs out.
    pub fn new(
        element_count: usize,
        edges: impl IntoIterator<Item = (usize, usize)>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Error::check_limit("elements", element_count, Element::LIMIT)?;
        let edges = read(element_count, edges.into_iter().map(|(u, v)| (u, v, ())), workspace)?;
        let arcs = edges.iter().map(|&([upper, lower], ())| (upper, lower));
        let hard = Digraph::from_arcs(element_count, arcs, workspace)?;
        Ok(Self { hard, starts: Digraph::with_capacity(0, 0, workspace)?, priced: Buffer::new() })
    }

    /// The same graph with priced edges: a set that holds `u` and lacks `v` pays `price`, for each
    /// `(u, v, price)`. They count in [`Solver::priced`](super::Solver::priced).
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn priced<C>(
        self,
        edges: impl IntoIterator<Item = (usize, usize, C)>,
        workspace: &Workspace<'w>,
    ) -> Result<EdgeList<'w, C>, Error> {
        let count = self.hard.node_count();
        let priced = read(count, edges.into_iter(), workspace)?;
        let places = priced.iter().map(|([tail, _], _)| *tail).zip(0..);
        Ok(EdgeList {
            hard: self.hard,
            starts: Digraph::from_arcs(count, places, workspace)?,
            priced,
        })
    }
}

impl<C> Poset for EdgeList<'_, C> {
    fn element_count(&self) -> usize {
        self.hard.node_count()
    }

    #[inline]
    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.hard.predecessors(element)
    }
}

/// `C`'s default is taken for zero.
impl<C: Cost + Clone + Default> PricedPoset for EdgeList<'_, C> {
    type Cost = C;

    fn priced_edges(&self, element: Element) -> impl Iterator<Item = PricedEdge<C>> {
        self.starts.predecessors(element).map(|place| {
            let ([_, head], price) = &self.priced[place.index()];
            PricedEdge::needs(Element(*head), price.clone())
        })
    }
}

fn read<'w, C>(
    element_count: usize,
    edges: impl Iterator<Item = (usize, usize, C)>,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, ([u32; 2], C)>, Error> {
    let checked = |at| Error::check_index("element", at, element_count).map(|()| at as u32);
    Error::check_limit("edges", edges.size_hint().0, Digraph::ARC_LIMIT)?;
    let mut list = workspace.with_capacity(edges.size_hint().0)?;
    for (u, v, price) in edges {
        Error::check_limit("edges", list.len() + 1, Digraph::ARC_LIMIT)?;
        list.try_push(([checked(u)?, checked(v)?], price), workspace)?;
    }
    Ok(list)
}
