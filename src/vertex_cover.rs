//! Weighted vertex cover and independent set.
//!
//! Cheng and Rosenbaum give each vertex a dual pair, *in* and *out*, and put *u in* below *v out*
//! for each edge. The complete closed subsets are then the vertex covers, and the [`search`] finds
//! the cheapest. Both problems are NP-hard; a bipartite graph costs one maximum closure.
//!
//! Vertices are `0..vertex_count`, and appear as [`Element`]s in weights and answers. Edges have no
//! direction and may repeat. A vertex with a loop is in every cover and in no independent set.
//! Weights may be negative: a least cover holds every such vertex, and a greatest independent set
//! holds none.
//!
//! ```
//! use mirror_poset::vertex_cover;
//!
//! let (path, weights) = ([(0, 1), (1, 2)], [2, 5, 2]);
//! let cover = vertex_cover::minimum(3, path, &weights)?;
//! assert!(cover.subset().iter().map(|vertex| vertex.index()).eq([0, 2]));
//! assert_eq!(*vertex_cover::maximum_independent_set(3, path, &weights)?.weight(), 5);
//! # Ok::<(), mirror_poset::Error>(())
//! ```

use crate::cost::{Arithmetic, Cost, Weight};
use crate::graph::Digraph;
use crate::memory::{Footprint, into_owned};
use crate::model::{Found, Objective, Problem, Size};
use crate::traits::{check_cost_count, in_range};
use crate::{ClosureCostOracle, Control, Element, Error, Solution, Subset};
use crate::{Violation, Workspace, search};

/// The lightest set of vertices that touches every edge. See [`minimum_in`], and the
/// [module](self) for an example.
///
/// # Errors
/// As [`minimum_in`].
#[cfg(feature = "alloc")]
pub fn minimum<O: ClosureCostOracle + ?Sized>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    weights: &O,
) -> Result<Solution<'static, O::Cost>, Error> {
    minimum_in(vertex_count, edges, weights, &mut Control::new(), &Workspace::heap())
}

/// The lightest set of vertices that touches every edge; if `control` stops the search, the best so
/// far and a lower bound. Time and memory are those of the [`search`].
///
/// # Errors
/// If an edge names a vertex out of range, the oracle has another number of weights, a sum
/// overflows, or memory runs out.
///
/// ```
/// use mirror_poset::{Control, Workspace, vertex_cover};
///
/// let ring = (0..101).map(|v| (v, (v + 1) % 101));
/// let mut control = Control::new().node_limit(10_000);
/// let cover = vertex_cover::minimum_in(101, ring, &|_| 1, &mut control, &Workspace::heap())?;
/// assert!(*cover.lower_bound() <= 51 && 51 <= *cover.cost());
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn minimum_in<'w, O: ClosureCostOracle + ?Sized>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    weights: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Solution<'w, O::Cost>, Error> {
    check_cost_count(weights, vertex_count)?;
    let graph = cover_graph(vertex_count, edges, workspace)?;
    let found = cheapest(&graph, IN, |v| weights.cost(v).into_weight(), control, workspace)?;
    Solution::new(found.chosen, found.cost, found.lower_bound)
}

/// A set of vertices with no edge among them, its weight, and a weight that no such set is above.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct IndependentSet<'w, C> {
    subset: Subset<'w>,
    weight: C,
    upper_bound: C,
    optimal: bool,
}

impl<'w, C> IndependentSet<'w, C> {
    /// The best set found.
    pub fn subset(&self) -> &Subset<'w> {
        &self.subset
    }

    /// The best set found, by value.
    pub fn into_subset(self) -> Subset<'w> {
        self.subset
    }

    /// The set's weight.
    pub fn weight(&self) -> &C {
        &self.weight
    }

    /// No independent set weighs more. It equals the weight unless the search was stopped.
    pub fn upper_bound(&self) -> &C {
        &self.upper_bound
    }

    /// Whether the set is proven to be a heaviest one.
    pub fn is_optimal(&self) -> bool {
        self.optimal
    }

    into_owned!(pub IndependentSet<'static, C> { subset; weight, upper_bound, optimal });
}

/// The heaviest set of vertices with no edge among them. See [`maximum_independent_set_in`], and
/// the [module](self) for an example.
///
/// # Errors
/// As [`minimum_in`].
#[cfg(feature = "alloc")]
pub fn maximum_independent_set<O: ClosureCostOracle + ?Sized>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    weights: &O,
) -> Result<IndependentSet<'static, O::Cost>, Error> {
    let (control, workspace) = (&mut Control::new(), &Workspace::heap());
    maximum_independent_set_in(vertex_count, edges, weights, control, workspace)
}

/// The heaviest set of vertices with no edge among them; if `control` stops the search, the best so
/// far and an upper bound. Time and memory are those of the [`search`], which minimises, so its
/// [`Progress`](crate::Progress) shows weights negated.
///
/// # Errors
/// As [`minimum_in`].
///
/// ```
/// use mirror_poset::{Control, Workspace, vertex_cover::maximum_independent_set_in};
///
/// let (control, workspace) = (&mut Control::new(), &Workspace::heap());
/// let set = maximum_independent_set_in(3, [(0, 0)], &[9, -1, 4], control, workspace)?;
/// assert_eq!((*set.weight(), set.subset().len()), (4, 1));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn maximum_independent_set_in<'w, O: ClosureCostOracle + ?Sized>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    weights: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<IndependentSet<'w, O::Cost>, Error> {
    check_cost_count(weights, vertex_count)?;
    let graph = cover_graph(vertex_count, edges, workspace)?;
    let cost = |vertex| weights.cost(vertex).into_weight()?.negated();
    let found = cheapest(&graph, OUT, cost, control, workspace)?;
    Ok(IndependentSet {
        subset: found.chosen,
        weight: Cost::from_weight(found.cost.negated()?)?,
        upper_bound: Cost::from_weight(found.lower_bound.negated()?)?,
        optimal: found.cost == found.lower_bound,
    })
}

/// Lent bytes that are enough for [`minimum_in`] or [`maximum_independent_set_in`] on any graph of
/// this size, with weights of type `C`. It is `usize::MAX` for sizes past any memory.
///
/// ```
/// const BYTES: usize = mirror_poset::vertex_cover::workspace_bytes::<i32>(20, 40);
/// assert!(BYTES < 24 * 1024);
/// ```
pub const fn workspace_bytes<C: Cost>(vertices: usize, edges: usize) -> usize {
    if Footprint::overflows(&[vertices, edges]) {
        return usize::MAX;
    }
    // An iterator may hint at any number of its edges. Their list then doubles until all fit.
    Footprint::growing::<(u32, u32)>(2 * edges)
        .then(Digraph::footprint(2 * vertices, 2 * edges))
        .and::<C::Weight>(vertices)
        .then(search::footprint::<C::Weight>(Size::of_poset(vertices, edges)))
        .then(Subset::footprint(vertices))
        .bytes()
}

/// Vertex `v` has the literals `2v + IN` and `2v + OUT`.
const IN: u32 = 0;
const OUT: u32 = 1;

fn cover_graph<'w>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    workspace: &Workspace<'w>,
) -> Result<Digraph<'w>, Error> {
    Error::check_limit("vertices", vertex_count, Element::LIMIT / 2)?;
    let pair = |vertex| in_range(Element::new(vertex), vertex_count).map(|v| 2 * v as u32);
    let edges = edges.into_iter();
    Error::check_limit("edges", edges.size_hint().0, Digraph::ARC_LIMIT / 2)?;
    let mut arcs = workspace.with_capacity(edges.size_hint().0)?;
    for (u, v) in edges {
        arcs.try_push((pair(u)? + OUT, pair(v)? + IN), workspace)?;
    }
    Digraph::mirrored(2 * vertex_count, arcs.iter().copied(), workspace)
}

/// The vertices on `side` of the cover for which those vertices cost least.
fn cheapest<'w, W: Weight>(
    graph: &Digraph<'_>,
    side: u32,
    cost: impl Fn(Element) -> Result<W, Error>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, W>, Error> {
    let count = graph.node_count() / 2;
    let of_literal = |literal: u32| match literal & 1 == side {
        true => cost(Element(literal / 2))?.charged_to(workspace),
        false => Ok(W::zero()),
    };
    let objective = Objective::from_literal_costs(count, of_literal, workspace)?;
    let found = search::optimize(&Problem::new(graph, &objective), control, workspace)?
        .ok_or(Violation::NoSubset)?;
    let on_side = found.chosen.indices().filter(|literal| literal & 1 == side);
    let chosen =
        Subset::from_elements(count, on_side.map(|literal| Element(literal / 2)), workspace)?;
    Ok(Found { chosen, ..found })
}
