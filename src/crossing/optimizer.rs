//! The paper's optimiser: a minimum orientation, its maximal elements, and one closure for each.

use super::distance::{least_crossed, uncrossed_literals};
use crate::cost::{Cost, Weight};
use crate::graph::{Digraph, Sides, reduce, reduce_footprint};
use crate::memory::Footprint;
use crate::model::{Found, Objective, Problem, Size};
use crate::poset::{Paired, StoredPoset};
use crate::semilattice::{IntervalFlow, Tops, crossing_arcs};
use crate::{ClosureCostOracle, Control, Error, MirrorPoset, OrientablePoset, Outcome, Solution};
use crate::{Subset, Violation, Workspace, search};

/// Which optimiser to run. Both are exact, though they may break ties differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Strategy {
    /// Relax, reduce, split and branch, as in [`search`]. Nearly always the faster.
    #[default]
    Auto,
    /// One closure for each maximal element of a minimum orientation, as in [`minimize_in`].
    Crossing,
}

impl Strategy {
    pub(crate) fn optimize<'w, W: Weight>(
        self,
        poset: &StoredPoset<'_>,
        objective: &Objective<'_, W>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Found<'w, W>, Error> {
        match self {
            Self::Auto => {
                search::optimize(&Problem::new(poset.graph(), objective), control, workspace)?
                    .ok_or(Violation::NoSubset.into())
            }
            Self::Crossing => optimize(poset.graph(), objective, control, workspace),
        }
    }

    /// Of either strategy.
    pub(crate) const fn footprint<W: Weight>(pairs: usize, relations: usize) -> Footprint {
        search::footprint::<W>(Size::of_poset(pairs, relations))
            .or(footprint::<W>(pairs, relations))
    }
}

/// A cheapest complete closed subset, by the paper's algorithm. See [`minimize_in`].
///
/// # Errors
/// As [`minimize_in`].
///
/// ```
/// use mirror_poset::{Element, Workspace, crossing};
#[doc = crate::poset::example!()]
/// assert_eq!(*crossing::minimize(&poset, &[-2, 0, 1, 0, -9, 0])?.cost(), -9);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[cfg(feature = "alloc")]
pub fn minimize<O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
) -> Result<Solution<'static, O::Cost>, Error> {
    minimize_in(poset, costs, &mut Control::new(), &Workspace::heap())
}

/// A cheapest complete closed subset, by the paper's algorithm; if stopped, the best so far and a
/// lower bound.
///
/// Finds a [`minimum`](super::minimum) orientation, with `k` crossing pairs, and then the cheapest
/// subset below each of its at most `2^k` maximal elements, each of which counts as a search node.
/// It ends early on reaching the bound that comes from ignoring the crossing pairs.
///
/// # Errors
/// If the oracle has another number of costs, a sum overflows, the poset is seen to break a law, or
/// memory runs out.
///
/// ```
/// use mirror_poset::{Control, Element, Workspace, crossing};
#[doc = crate::poset::example!()]
/// let costs = [-2, 0, 1, 0, -9, 0];
/// let best = crossing::minimize_in(&poset, &costs, &mut Control::new().node_limit(0), &workspace)?;
/// assert!(*best.lower_bound() <= -9 && -9 <= *best.cost());
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn minimize_in<'w, O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Solution<'w, O::Cost>, Error> {
    let paired = Paired::new(poset, workspace)?;
    let objective = paired.objective(costs, workspace)?;
    let found = optimize(&paired.graph, &objective, control, workspace);
    paired.solution(found.map_err(|error| paired.rename(error))?, workspace)
}

/// As [`minimize_in`], on the covers that `poset` already knows. That saves the transitive
/// reduction, which is the one step before the search that can take more than linear time.
///
/// # Errors
/// As [`minimize_in`].
///
/// ```
/// use mirror_poset::{Control, Element, Workspace, crossing};
#[doc = crate::poset::example!(hasse)]
/// let costs = [-2, 0, 1, 0, -9, 0];
/// let best = crossing::minimize_orientable(&hasse, &costs, &mut Control::new(), &workspace)?;
/// assert_eq!(*best.cost(), -9);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn minimize_orientable<'w, O: ClosureCostOracle + ?Sized>(
    poset: &impl OrientablePoset,
    costs: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Solution<'w, O::Cost>, Error> {
    let covers = Paired::with_edges(poset, |element| poset.lower_covers(element), workspace)?;
    let objective = covers.objective(costs, workspace)?;
    covers.solution(optimize_on_covers(&covers.graph, &objective, control, workspace)?, workspace)
}

/// Lent bytes that are enough for [`minimize_in`] on any mirror poset of this size, with costs of
/// type `C`. `relations` counts an edge and its mirror image as one, and repeats each time. It is
/// `usize::MAX` for sizes past any memory.
///
/// ```
/// const BYTES: usize = mirror_poset::crossing::workspace_bytes::<i32>(20, 40);
/// assert!(BYTES < 24 * 1024);
/// ```
pub const fn workspace_bytes<C: Cost>(pairs: usize, relations: usize) -> usize {
    if Footprint::overflows(&[pairs, relations]) {
        return usize::MAX;
    }
    let optimizer = footprint::<C::Weight>(pairs, relations);
    Paired::solving_footprint::<C::Weight>(pairs, relations, optimizer).bytes()
}

fn optimize<'w, W: Weight>(
    graph: &Digraph<'_>,
    objective: &Objective<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, W>, Error> {
    if let Outcome::Solved(base) = uncrossed_literals(graph, workspace)? {
        return cheapest_of_intervals(graph, &base, objective, control, workspace);
    }
    let mut covers = Digraph::from_arcs(graph.node_count(), graph.arcs(), workspace)?;
    match reduce(&mut covers, control, workspace) {
        // Once stopped, any edges serve: each step that follows gives its first answer.
        Ok(()) | Err(Error::Stopped) => {}
        Err(error) => return Err(error),
    }
    optimize_on_covers(&covers, objective, control, workspace)
}

fn optimize_on_covers<'w, W: Weight>(
    covers: &Digraph<'_>,
    objective: &Objective<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, W>, Error> {
    let base = control.muted(|control| least_crossed::<W::Count>(covers, control, workspace))?;
    cheapest_of_intervals(covers, &base.chosen, objective, control, workspace)
}

const fn footprint<W: Weight>(pairs: usize, relations: usize) -> Footprint {
    let (literals, arcs) = (2 * pairs, 2 * relations);
    let uncrossed = Sides::footprint(pairs).then(Subset::footprint(literals));
    let least_crossed = Digraph::footprint(literals, arcs)
        .scratch(reduce_footprint(literals, arcs))
        .and::<W::Count>(pairs)
        .then(search::footprint::<W::Count>(Size::of_poset(pairs, relations)));
    let intervals = IntervalFlow::<W>::footprint(pairs, relations).then(Tops::footprint(pairs));
    uncrossed.or(least_crossed).then(Subset::footprint(literals)).scratch(intervals)
}

/// Every subset lies between the base and some maximal element.
fn cheapest_of_intervals<'w, W: Weight>(
    graph: &Digraph<'_>,
    base: &Subset<'_>,
    objective: &Objective<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, W>, Error> {
    let (cost, lower_bound) = (objective.cost(base)?, objective.trivial_bound()?);
    let mut best = Found { chosen: base.copy_in(workspace)?, cost, lower_bound };
    let mut flow = IntervalFlow::new(graph, base, workspace)?;
    if crossing_arcs(graph, base).next().is_some() {
        best.lower_bound = flow.solve(objective, |_| true, control)?.unwrap_or(best.lower_bound);
    }
    let mut tops = Tops::new(graph, base, workspace)?;
    while best.lower_bound < best.cost {
        let Some(top) = tops.advance(graph, base) else { break };
        control.report(best.cost.to_integer(), best.lower_bound.to_integer());
        if control.should_stop_at_node() {
            return Ok(best);
        }
        match flow.solve(objective, |literal| top.holds(literal), control)? {
            Some(cost) if cost < best.cost => {
                best.cost = cost;
                flow.write(&mut best.chosen);
            }
            Some(_) => {}
            None => return Ok(best),
        }
    }
    best.lower_bound = best.cost.try_clone()?;
    control.report(best.cost.to_integer(), best.cost.to_integer());
    Ok(best)
}
