//! The search on a user's poset with priced edges, and the persistent part on its own.

use super::outline::{footprint, optimize};
use super::persistent::persistent;
use crate::cost::{Arithmetic, Cost, Weight};
use crate::graph::Digraph;
use crate::memory::Footprint;
use crate::model::{Found, PRICED_LIMIT, Size, Terms};
use crate::poset::Paired;
use crate::traits::{PricedEdge, PricedPoset};
use crate::{Buffer, ClosureCostOracle, Control, Element, Error, MirrorPoset};
use crate::{Solution, Subset, Violation, Workspace};

/// The complete closed subset whose elements' costs and broken priced edges add up to least. See
/// [`minimize_priced_in`].
///
/// # Errors
/// As [`minimize_priced_in`].
///
/// ```
/// use mirror_poset::poset::{PricedEdge, PricedPoset};
/// use mirror_poset::{Element, MirrorPoset, Poset, search};
///
/// /// Three masts each take channel A (`2i`) or B (`2i + 1`). Two on one channel cost 5.
/// struct Masts;
///
/// impl Poset for Masts {
///     fn element_count(&self) -> usize { 6 }
///     fn predecessors(&self, _: Element) -> impl Iterator<Item = Element> { [].into_iter() }
/// }
///
/// impl MirrorPoset for Masts {
///     fn dual(&self, element: Element) -> Element { Element::new(element.index() ^ 1) }
/// }
///
/// impl PricedPoset for Masts {
///     type Cost = i32;
///
///     fn priced_edges(&self, element: Element) -> impl Iterator<Item = PricedEdge<i32>> {
///         // A mast should be on A exactly if the next one is on B.
///         let next_on_b = Element::new((element.index() + 3) % 6);
///         (element.index() % 2 == 0).then(|| PricedEdge::agrees_with(next_on_b, 5)).into_iter()
///     }
/// }
///
/// let best = search::minimize_priced(&Masts, &[0, 1, 0, 2, 0, 3])?;
/// assert_eq!(*best.cost(), 6);
/// assert_eq!(best.subset().price(&Masts)?, 5);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[cfg(feature = "alloc")]
pub fn minimize_priced<O: ClosureCostOracle + ?Sized>(
    poset: &(impl MirrorPoset + PricedPoset<Cost = O::Cost>),
    costs: &O,
) -> Result<Solution<'static, O::Cost>, Error> {
    minimize_priced_in(poset, costs, &mut Control::new(), &Workspace::heap())
}

/// As [`minimize_in`](super::minimize_in), with the prices of broken edges added to the cost. A
/// negative price is a reward. Where no hard or priced edge need cross, it takes one minimum cut.
///
/// # Errors
/// If the poset's duals or edges are out of range, the costs are too few or too many, a sum
/// overflows, or memory runs out.
pub fn minimize_priced_in<'w, O: ClosureCostOracle + ?Sized>(
    poset: &(impl MirrorPoset + PricedPoset<Cost = O::Cost>),
    costs: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Solution<'w, O::Cost>, Error> {
    let paired = Paired::new(poset, workspace)?;
    let terms = terms(&paired, poset, costs, workspace)?;
    let found = optimize(&terms.problem(&paired.graph), control, workspace)?;
    paired.solution(found.ok_or(Violation::NoSubset)?, workspace)
}

/// Elements that some cheapest solution of [`minimize_priced_in`] holds all of, found by one flow
/// and no search: the persistent part of roof duality (QPBO). It is a closed subset with at most
/// one of each dual pair, and is complete if no edge need cross. For a poset with no priced edge,
/// list none.
///
/// # Errors
/// As [`minimize_priced_in`]; [`Error::Stopped`] if `control` stops the flow.
pub fn persistent_part<'w, O: ClosureCostOracle + ?Sized>(
    poset: &(impl MirrorPoset + PricedPoset<Cost = O::Cost>),
    costs: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Subset<'w>, Error> {
    let paired = Paired::new(poset, workspace)?;
    let terms = terms(&paired, poset, costs, workspace)?;
    let literals = persistent(&terms.problem(&paired.graph), control, workspace)?;
    Ok(paired.elements(&literals, workspace)?)
}

/// Lent bytes that are enough for [`minimize_priced_in`] or [`persistent_part`], as
/// [`workspace_bytes`](super::workspace_bytes) is for a poset with no priced edge.
///
/// ```
/// const BYTES: usize = mirror_poset::search::priced_workspace_bytes::<i32>(20, 10, 40);
/// assert!(BYTES < 48 * 1024);
/// ```
pub const fn priced_workspace_bytes<C: Cost>(
    pairs: usize,
    relations: usize,
    priced_edges: usize,
) -> usize {
    if Footprint::overflows(&[pairs, relations, priced_edges]) {
        return usize::MAX;
    }
    let size = Size { variables: pairs, conflicts: relations, priced: priced_edges };
    let steps = Terms::<C::Weight>::footprint(0, priced_edges).then(footprint::<C::Weight>(size));
    Paired::solving_footprint::<C::Weight>(pairs, relations, steps).bytes()
}

fn terms<'w, O: ClosureCostOracle + ?Sized>(
    paired: &Paired<'_>,
    poset: &impl PricedPoset<Cost = O::Cost>,
    costs: &O,
    workspace: &Workspace<'w>,
) -> Result<Terms<'w, <O::Cost as Cost>::Weight>, Error> {
    let mut terms = Terms { objective: paired.objective(costs, workspace)?, priced: Buffer::new() };
    let (elements, mut count) = ((0..paired.graph.node_count()).map(Element::new), 0);
    for element in elements.clone() {
        count += poset.priced_edges(element).take(PRICED_LIMIT + 1).count();
        Error::check_limit("priced edges", count, PRICED_LIMIT)?;
    }
    terms.priced = workspace.with_capacity(count)?;
    let weight = |price: O::Cost| price.into_weight()?.charged_to(workspace);
    for element in elements {
        for PricedEdge { other, forward, backward } in poset.priced_edges(element) {
            count = count.checked_sub(1).ok_or(Violation::Unsteady)?;
            let ends = [paired.literal(element)?, !paired.literal(other)?];
            terms.charge_pair(ends, weight(forward)?, weight(backward)?, workspace)?;
        }
    }
    Ok(terms)
}

/// The cheapest choice for terms with no hard edge, as the set of variables whose even literal it
/// holds.
pub(crate) fn optimize_free<'w, W: Weight>(
    terms: &Terms<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, W>, Error> {
    let count = terms.objective.gains.len();
    let hard = Digraph::from_arcs(2 * count, core::iter::empty(), workspace)?;
    let found = optimize(&terms.problem(&hard), control, workspace)?;
    let found = found.ok_or(Violation::NoSubset)?;
    let even = found.chosen.indices().filter(|literal| literal & 1 == 0);
    let chosen = Subset::from_elements(count, even.map(|literal| Element(literal / 2)), workspace)?;
    Ok(Found { chosen, ..found })
}

/// For terms with no hard edge, whether each variable's even literal holds, where that persists.
pub(crate) fn persistent_free<'w, W: Weight>(
    terms: &Terms<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, Option<bool>>, Error> {
    let count = terms.objective.gains.len();
    let hard = Digraph::from_arcs(2 * count, core::iter::empty(), workspace)?;
    let literals = persistent(&terms.problem(&hard), control, workspace)?;
    let value =
        |even: u32| (literals.has(even) != literals.has(even + 1)).then(|| literals.has(even));
    Ok(workspace.buffer(count, |variable| value(2 * variable as u32))?)
}

/// Lent bytes for the terms of this many edges, and for either routine on them.
pub(crate) const fn free_workspace_bytes<W: Weight>(variables: usize, edges: usize) -> usize {
    if Footprint::overflows(&[variables, edges]) {
        return usize::MAX;
    }
    Terms::<W>::footprint(variables, edges)
        .then(Digraph::footprint(2 * variables, 0))
        .then(footprint::<W>(Size { variables, conflicts: 0, priced: edges }))
        .then(Subset::footprint(variables).or(Footprint::of::<Option<bool>>(variables)))
        .bytes()
}
