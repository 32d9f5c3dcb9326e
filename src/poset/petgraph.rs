//! Graphs of the `petgraph` crate.

use petgraph::visit::{
    EdgeRef, IntoEdgeReferences, IntoNeighbors, IntoNodeIdentifiers, NodeIndexable,
};

use super::{ClosureCostOracle, Poset, Subset};
use crate::cost::Cost;
use crate::graph::{Digraph, NONE};
use crate::{Buffer, Element, Error, Workspace};

/// A `petgraph` graph, for [`closure`](crate::closure), [`vertex_cover`](crate::vertex_cover),
/// [`cut`](crate::cut) and [`qubo`](crate::qubo).
///
/// Its nodes become the elements from 0, with no gap where a `StableGraph` has had nodes removed.
/// As a [`Poset`], an edge from `a` to `b` means that `a` needs `b`; wrap the graph in
/// `petgraph::visit::Reversed` if yours point the other way. Cycles are allowed.
///
/// ```
/// use mirror_poset::{Poset, Workspace, closure, poset::Petgraph, vertex_cover};
///
/// let mut graph = petgraph::Graph::<i32, ()>::new();
/// let [sale, tool, whim] = [9, -4, -1].map(|profit| graph.add_node(profit));
/// graph.extend_with_edges([(sale, tool), (whim, tool)]);
///
/// let view = Petgraph::new(&graph, &Workspace::heap())?;
/// let best = closure::maximum(&view, &view.costs(|node| graph[node]))?;
/// assert!(view.nodes(best.subset()).eq([sale, tool]));
///
/// let cover = vertex_cover::minimum(view.element_count(), view.edges(), &|_| 1)?;
/// assert!(view.nodes(cover.subset()).eq([tool]));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Petgraph<'w, N> {
    nodes: Buffer<'w, N>,
    /// By the graph's own index of a node; `NONE` where one was removed.
    element_of: Buffer<'w, u32>,
    arcs: Digraph<'w>,
}

impl<'w, N: Copy> Petgraph<'w, N> {
    /// Numbers the nodes in the graph's own order and copies the edges, in linear time, at four
    /// bytes for each edge.
    ///
    /// # Errors
    /// If the graph is past the limits on elements or edges, or memory runs out.
    pub fn new<G>(graph: G, workspace: &Workspace<'w>) -> Result<Self, Error>
    where
        G: IntoNodeIdentifiers<NodeId = N> + IntoNeighbors + NodeIndexable,
    {
        let count = graph.node_identifiers().count();
        Error::check_limit("elements", count, Element::LIMIT)?;
        let mut nodes = workspace.with_capacity(count)?;
        nodes.extend(graph.node_identifiers());
        let mut element_of = workspace.filled(graph.node_bound(), NONE)?;
        for (&node, element) in nodes.iter().zip(0..) {
            element_of[graph.to_index(node)] = element;
        }
        let element = |node| Element(element_of[graph.to_index(node)]);
        let needs = |tail: Element| graph.neighbors(nodes[tail.index()]).map(element);
        Ok(Self { arcs: Digraph::gather(nodes.len(), needs, workspace)?, nodes, element_of })
    }

    /// The node that `element` stands for; `None` if it is out of range.
    pub fn node(&self, element: Element) -> Option<N> {
        self.nodes.get(element.index()).copied()
    }

    /// The element that stands for `node`, if the graph has it. Takes linear time.
    pub fn element(&self, node: N) -> Option<Element>
    where
        N: PartialEq,
    {
        self.nodes.iter().position(|&it| it == node).map(Element::new)
    }

    /// The nodes of `subset`, in the graph's own order.
    pub fn nodes<'a>(&'a self, subset: &'a Subset<'_>) -> impl Iterator<Item = N> + 'a {
        subset.iter().filter_map(|element| self.node(element))
    }

    /// An oracle that gives each element the `cost` of its node.
    pub fn costs<C: Cost>(&self, cost: impl Fn(N) -> C) -> impl ClosureCostOracle<Cost = C> {
        NodeCosts { nodes: &self.nodes[..], cost }
    }

    /// The edges, by the indices of their elements. An undirected edge comes once each way.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + Clone + '_ {
        self.arcs.arcs().map(|(tail, head)| (tail as usize, head as usize))
    }

    /// Each edge of `graph` once, by the indices of its elements and with its `weight`. The graph
    /// is the one that this was made from; a node added since then comes out of range.
    ///
    /// ```
    /// use mirror_poset::{Poset, Workspace, cut, poset::Petgraph};
    ///
    /// let graph = petgraph::graph::UnGraph::<(), i32>::from_edges([(0, 1, 4), (1, 2, 3), (0, 2, 2)]);
    /// let view = Petgraph::new(&graph, &Workspace::heap())?;
    /// let best = cut::maximum(view.element_count(), view.weighted_edges(&graph, |it| *it.weight()))?;
    /// assert!(view.nodes(best.side()).eq([0.into(), 2.into()]));
    /// # Ok::<(), mirror_poset::Error>(())
    /// ```
    pub fn weighted_edges<G, C>(
        &self,
        graph: G,
        mut weight: impl FnMut(G::EdgeRef) -> C,
    ) -> impl Iterator<Item = (usize, usize, C)>
    where
        G: IntoEdgeReferences<NodeId = N> + NodeIndexable,
    {
        let index =
            move |node| *self.element_of.get(graph.to_index(node)).unwrap_or(&NONE) as usize;
        let is_doubled = lists_both_ways::<G::EdgeRef>();
        graph.edge_references().filter_map(move |edge| {
            let (source, target) = (index(edge.source()), index(edge.target()));
            (!is_doubled || source <= target).then(|| (source, target, weight(edge)))
        })
    }
}

/// Whether a graph with these references lists each edge once each way, as an undirected `Csr` alone
/// does. It looks just like a directed graph, and to ask for `GraphProp` would break generic callers,
/// so the type is known by its name.
fn lists_both_ways<E>() -> bool {
    let name = core::any::type_name::<E>();
    name.contains("petgraph::csr::") && name.contains("petgraph::Undirected")
}

impl<N> Poset for Petgraph<'_, N> {
    fn element_count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.arcs.predecessors(element)
    }
}

struct NodeCosts<'a, N, F> {
    nodes: &'a [N],
    cost: F,
}

impl<N: Copy, C: Cost, F: Fn(N) -> C> ClosureCostOracle for NodeCosts<'_, N, F> {
    type Cost = C;

    fn cost(&self, element: Element) -> C {
        (self.cost)(self.nodes[element.index()])
    }

    fn cost_count(&self) -> Option<usize> {
        Some(self.nodes.len())
    }
}
