//! Minimum cut between a source and a sink.

use super::answer::Cut;
use crate::closure::Forest;
use crate::cost::{Arithmetic, Cost};
use crate::graph::Lit;
use crate::memory::Footprint;
use crate::model::{PricedEdge, Terms, terms_of_edges};
use crate::{Control, Element, Error, Poset, Subset, Violation, Workspace};

/// The least weight of arcs from the source's side to the sink's. See [`minimum_in`], and the
/// [module](super) for an example.
///
/// # Errors
/// As [`minimum_in`].
#[cfg(feature = "alloc")]
pub fn minimum<C: Cost>(
    vertex_count: usize,
    arcs: impl IntoIterator<Item = (usize, usize, C)>,
    source: usize,
    sink: usize,
) -> Result<Cut<'static, C>, Error> {
    minimum_in(vertex_count, arcs, source, sink, &mut Control::new(), &Workspace::heap())
}

/// The least weight of arcs from the source's side to the sink's, which is the value of a maximum
/// flow. Of several such cuts, the one whose source side is smallest. If `control` stops the flow,
/// the source alone and a lower bound.
///
/// An arc is `(tail, head, weight)`. Give an edge with no direction once each way; two such arcs
/// in a row take the memory of one. For the time, see [`closure`](crate::closure).
///
/// # Errors
/// If a vertex is out of range, the source is the sink, a weight is negative, a sum overflows, or
/// memory runs out.
///
/// ```
/// use core::mem::MaybeUninit;
/// use mirror_poset::{Control, Workspace, cut};
///
/// let mut bytes = [MaybeUninit::uninit(); cut::minimum_workspace_bytes::<u32>(4, 4)];
/// let pipes = [(0, 1, 7_u32), (1, 2, 2), (2, 1, 9), (2, 3, 5)];
/// let best = cut::minimum_in(4, pipes, 0, 3, &mut Control::new(), &Workspace::new(&mut bytes))?;
/// assert_eq!((*best.weight(), best.side().len()), (2, 2));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn minimum_in<'w, C: Cost>(
    vertex_count: usize,
    arcs: impl IntoIterator<Item = (usize, usize, C)>,
    source: usize,
    sink: usize,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Cut<'w, C>, Error> {
    let terminal = |at| Error::check_index("vertex", at, vertex_count).map(|()| Element::new(at));
    let (source, sink) = (terminal(source)?, terminal(sink)?);
    if source == sink {
        return Err(Violation::SourceIsSink { element: source }.into());
    }
    // The terminals' arcs become costs of their other ends, and the source's side a closure.
    let charge = |terms: &mut Terms<'w, C::Weight>, ends: [Lit; 2], weight: C::Weight| {
        let [element, other] = ends.map(|end| Element(end.var().code()));
        match (element == source, other == sink) {
            _ if weight.sign().is_lt() => Err(Violation::NegativePrice { element, other }.into()),
            _ if element == sink || other == source => Ok(()),
            (true, true) => terms.objective.constant.try_add(&weight),
            (true, false) => terms.charge(!ends[1], &weight),
            (false, true) => terms.charge(ends[0], &weight),
            (false, false) => {
                terms.charge_pair([ends[0], !ends[1]], weight, C::Weight::zero(), workspace)
            }
        }
    };
    let Terms { objective, priced } =
        terms_of_edges(("vertex", vertex_count), arcs, charge, workspace)?;
    let mut forest = Forest::<C::Weight>::new(vertex_count, priced.len(), workspace)?;
    let edges = priced.iter().map(|PricedEdge { ends: [tail, head], both, neither }| {
        debug_assert!(!tail.is_odd() && head.is_odd());
        (tail.var().code(), head.var().code(), both, neither)
    });
    forest.refill(vertex_count, edges)?;
    drop(priced);

    let (graph, mut side) = (Unordered(vertex_count), Subset::empty(vertex_count, workspace)?);
    let finished = forest.solve(&graph, |it| objective.gains[it.index()].try_clone(), control)?;
    let flow = objective.constant.minus(&forest.surplus()?)?;
    let mut weight = objective.constant;
    if finished {
        forest.mark_smallest(&graph, &mut side)?;
        weight = flow.try_clone()?;
    }
    side.insert(source.0);
    Cut::new(side, weight, flow)
}

/// Lent bytes that are enough for [`minimum_in`] on any graph of this size, with weights of type
/// `C`, if the iterator of arcs knows its length. It is `usize::MAX` for sizes past any
/// memory.
pub const fn minimum_workspace_bytes<C: Cost>(vertices: usize, arcs: usize) -> usize {
    if Footprint::overflows(&[vertices, arcs]) {
        return usize::MAX;
    }
    Terms::<C::Weight>::footprint(vertices, arcs)
        .then(Forest::<C::Weight>::footprint(vertices, arcs))
        .then(Subset::footprint(vertices))
        .bytes()
}

/// Elements with no hard edge.
struct Unordered(usize);

impl Poset for Unordered {
    fn element_count(&self) -> usize {
        self.0
    }

    fn predecessors(&self, _: Element) -> impl Iterator<Item = Element> {
        core::iter::empty()
    }
}
