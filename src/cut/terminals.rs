//! Minimum cut between a source and a sink.

use super::answer::Cut;
use crate::closure::Forest;
use crate::cost::{Arithmetic, Cost, Weight};
use crate::graph::Lit;
use crate::memory::Footprint;
use crate::model::{EdgeList, Found, Ledger, Narrowing, PricedEdge, Terms};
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
/// use mirror_poset::{Control, Optimum, Workspace, cut};
///
/// let mut bytes = [MaybeUninit::uninit(); cut::minimum_workspace_bytes::<u32>(4, 4)];
/// let pipes = [(0, 1, 7_u32), (1, 2, 2), (2, 1, 9), (2, 3, 5)];
/// let best = cut::minimum_in(4, pipes, 0, 3, &mut Control::new(), &Workspace::new(&mut bytes))?;
/// assert_eq!((*best.value(), best.side().len()), (2, 2));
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
    let charge = |terms: &mut Narrowing<'w, C::Weight>,
                  [tail, head]: [Lit; 2],
                  weight: C::Weight| {
        let [element, other] = [tail, head].map(|end| Element(end.var().code()));
        match (element == source, other == sink) {
            _ if weight.sign().is_lt() => Err(Violation::NegativePrice { element, other }.into()),
            _ if element == sink || other == source => Ok(()),
            (true, true) => terms.add_constant(weight, workspace),
            (true, false) => terms.add_cost(!head, weight, workspace),
            (false, true) => terms.add_cost(tail, weight, workspace),
            (false, false) => {
                let edge =
                    PricedEdge { ends: [tail, !head], both: weight, neither: C::Weight::zero() };
                terms.add_edge(edge, workspace)
            }
        }
    };
    let list = EdgeList { noun: "vertex", vertex_count, edges: arcs };
    let mut found = match list.read(charge, workspace)? {
        Narrowing::Narrow(terms, _) => cheapest_side(terms, control, workspace)?.converted()?,
        Narrowing::Wide(terms) => cheapest_side(terms, control, workspace)?,
    };
    found.chosen.insert(source.0);
    Cut::new(found.chosen, found.cost, found.lower_bound)
}

/// The smallest cheapest set of vertices, or none if the flow is stopped.
fn cheapest_side<'w, W: Weight>(
    Terms { objective, priced }: Terms<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, W>, Error> {
    let vertex_count = objective.gains.len();
    let mut forest = Forest::<W>::new(vertex_count, priced.len(), workspace)?;
    let edges = priced.iter().map(|PricedEdge { ends: [tail, head], both, neither }| {
        debug_assert!(!tail.is_odd() && head.is_odd());
        (tail.var().code(), head.var().code(), both, neither)
    });
    forest.refill(vertex_count, edges)?;
    drop(priced);

    let graph = Unordered(vertex_count);
    let mut side = Subset::empty(vertex_count, workspace)?;
    let gain = |vertex: Element| objective.gains[vertex.index()].try_clone();
    let finished = forest.solve(&graph, gain, control)?;
    let flow = objective.constant.minus(&forest.surplus()?)?;
    let mut cost = objective.constant;
    if finished {
        forest.mark_smallest(&graph, &mut side)?;
        cost = flow.try_clone()?;
    }
    Ok(Found { chosen: side, cost, lower_bound: flow })
}

/// Lent bytes that are enough for [`minimum_in`] on any graph of this size, with weights of type
/// `C`, if the iterator of arcs knows its length. It is `usize::MAX` for sizes past any
/// memory.
pub const fn minimum_workspace_bytes<C: Cost>(vertices: usize, arcs: usize) -> usize {
    if Footprint::overflows(&[vertices, arcs]) {
        return usize::MAX;
    }
    Narrowing::<C::Weight>::footprint(vertices, arcs)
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
