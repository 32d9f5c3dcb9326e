//! Weighted vertex cover and independent set.
//!
//! Cheng and Rosenbaum give each vertex a dual pair, *in* and *out*, and put *u in* below *v out*
//! for each edge. The complete closed subsets are then the vertex covers, and the [search](crate::search) finds
//! the cheapest. Both problems are NP-hard; a bipartite graph costs one maximum closure.
//!
//! Vertices are `0..vertex_count`, and appear as [`Element`]s in weights and answers. Edges have no
//! direction and may repeat. A vertex with a loop is in every cover and in no independent set.
//! Weights may be negative: a least cover holds every such vertex, and a greatest independent set
//! holds none.
//!
//! ```
//! use mirror_poset::{Optimum, vertex_cover};
//!
//! let (path, weights) = ([(0, 1), (1, 2)], [2, 5, 2]);
//! let cover = vertex_cover::minimum(3, path, &weights)?;
//! assert!(cover.subset().iter().map(|vertex| vertex.index()).eq([0, 2]));
//! assert_eq!(*vertex_cover::maximum_independent_set(3, path, &weights)?.value(), 5);
//! # Ok::<(), mirror_poset::Error>(())
//! ```

use crate::cost::{Arithmetic, Cost};
#[allow(deprecated)]
pub use crate::deprecated::vertex_cover::*;
use crate::graph::{Digraph, Lit, Var};
use crate::memory::{Footprint, into_owned};
use crate::model::{Ledger, Narrowing, Shape, Size};
use crate::poset::Names;
use crate::search::{Compile, Compiled, Problem, Search};
use crate::traits::{check_cost_count, in_range};
use crate::{ClosureCostOracle, Control, Element, Error, Subset, Workspace, engine};

/// The lightest set of vertices that touches every edge. See the [module](self) for an example, and
/// [`search()`] for a time limit and other options.
///
/// # Errors
/// If an edge names a vertex out of range, the oracle has another number of weights, a sum
/// overflows, or memory runs out.
#[cfg(feature = "alloc")]
pub fn minimum<O: ClosureCostOracle + ?Sized>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    weights: &O,
) -> Result<crate::Solution<'static, O::Cost>, Error> {
    search(vertex_count, edges, weights).run_plain(&mut Control::new(), &Workspace::heap())
}

/// A search whose solutions are the vertex covers. What one leaves out is an independent set.
///
/// ```
/// use mirror_poset::{Control, Workspace, vertex_cover};
///
/// let ring = (0..101).map(|v| (v, (v + 1) % 101));
/// let control = &mut Control::new().node_limit(10_000);
/// let cover = vertex_cover::search(101, ring, &|_| 1).run_in(control, &Workspace::heap())?;
/// let cover = cover.into_result()?;
/// assert!(*cover.lower_bound() <= 51 && 51 <= *cover.cost());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline(always)]
pub fn search<'a, O: ClosureCostOracle + ?Sized>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    weights: &'a O,
) -> Search<'a, impl Problem<Cost = O::Cost>> {
    Search::of(Graph { vertex_count, edges, weights, is_cover: true })
}

/// A set of vertices with no edge among them, its weight, and a weight that no such set is above.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct IndependentSet<'w, C> {
    subset: Subset<'w>,
    weight: C,
    pub(crate) upper_bound: C,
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
}

into_owned!(IndependentSet<'static, C> { subset; weight, upper_bound, optimal });

crate::optimum::optimum! {
    /// The value is the set's weight, and the bound an upper one.
    IndependentSet: weight, upper_bound
}

/// The heaviest set of vertices with no edge among them. See [`maximum_independent_set_in`], and
/// the [module](self) for an example.
///
/// # Errors
/// If an edge names a vertex out of range, the oracle has another number of weights, a sum
/// overflows, or memory runs out.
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
/// far and an upper bound. Time and memory are those of the [search](crate::search), which minimises, so its
/// [`Progress`](crate::Progress) shows weights negated.
///
/// # Errors
/// If an edge names a vertex out of range, the oracle has another number of weights, a sum
/// overflows, or memory runs out.
///
/// ```
/// use mirror_poset::{Control, Optimum, Workspace, vertex_cover::maximum_independent_set_in};
///
/// let (control, workspace) = (&mut Control::new(), &Workspace::heap());
/// let set = maximum_independent_set_in(3, [(0, 0)], &[9, -1, 4], control, workspace)?;
/// assert_eq!((*set.value(), set.subset().len()), (4, 1));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn maximum_independent_set_in<'w, O: ClosureCostOracle + ?Sized>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    weights: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<IndependentSet<'w, O::Cost>, Error> {
    let graph = Graph { vertex_count, edges, weights, is_cover: false };
    let found = Search::of(graph).find_plain(control, workspace)?;
    Ok(IndependentSet {
        subset: found.chosen,
        weight: Cost::from_weight(found.cost.negated()?)?,
        upper_bound: Cost::from_weight(found.lower_bound.negated()?)?,
        optimal: found.cost == found.lower_bound,
    })
}

/// Lent bytes that are enough for a [`search()`] with no option, or for
/// [`maximum_independent_set_in`], on any graph of this size, with weights of type `C`. It is `usize::MAX` for sizes past any memory.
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
        .then(Narrowing::<C::Weight>::footprint(vertices, 0))
        .then(engine::footprint::<C::Weight>(Size::of_poset(vertices, edges)))
        .then(Subset::footprint(vertices))
        .bytes()
}

/// A graph whose vertices are chosen: the even literal of each says that it is.
struct Graph<'a, I, O: ?Sized> {
    vertex_count: usize,
    edges: I,
    weights: &'a O,
    /// Whether the chosen vertices are a light cover, and not a heavy independent set.
    is_cover: bool,
}

impl<I: IntoIterator<Item = (usize, usize)>, O: ClosureCostOracle + ?Sized> Problem
    for Graph<'_, I, O>
{
    type Cost = O::Cost;
}

impl<I: IntoIterator<Item = (usize, usize)>, O: ClosureCostOracle + ?Sized> Compile<O::Cost>
    for Graph<'_, I, O>
{
    fn compile<'w, L: Ledger<'w, <O::Cost as Cost>::Weight>>(
        self,
        workspace: &Workspace<'w>,
    ) -> Result<Compiled<'w, L>, Error> {
        let Self { vertex_count, edges, weights, is_cover } = self;
        check_cost_count(weights, vertex_count)?;
        Error::check_limit("vertices", vertex_count, Element::LIMIT / 2)?;
        let in_cover = |vertex| -> Result<Lit, Error> {
            let vertex = in_range(Element::new(vertex), vertex_count)?;
            Ok(Var::new(vertex as u32).even().flipped_if(!is_cover))
        };
        let edges = edges.into_iter();
        Error::check_limit("edges", edges.size_hint().0, Digraph::ARC_LIMIT / 2)?;
        let mut arcs = workspace.with_capacity(edges.size_hint().0)?;
        for (u, v) in edges {
            arcs.try_push(((!in_cover(u)?).code(), in_cover(v)?.code()), workspace)?;
        }
        let hard = Digraph::mirrored(2 * vertex_count, arcs.iter().copied(), workspace)?;
        drop(arcs);

        let cost = |literal: Lit| {
            if literal.is_odd() {
                return Ok(Arithmetic::zero());
            }
            let weight = weights.cost(Element(literal.var().code())).into_weight()?;
            if is_cover { weight } else { weight.negated()? }.charged_to(workspace)
        };
        let ledger = L::open(vertex_count, cost, 0, workspace)?;
        Ok(Compiled { names: Names::Variables(vertex_count), hard, shape: Shape::Any, ledger })
    }
}
