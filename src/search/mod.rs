//! The default exact optimiser: the cheapest complete closed subset of any mirror poset.
//!
//! A component with crossing distance 0 costs one maximum closure. The others go to a branch and
//! bound. At each node it applies exchange rules, fixes what the half-integral relaxation decides,
//! and solves the pieces that fall apart on their own. Where few edges cross, it branches on them;
//! where many do, it bounds by odd-cycle and clique inequalities and guesses by local search.
//!
//! The problem is NP-hard, so time can grow exponentially; a [`Control`] stops the search with the
//! best subset so far and a lower bound. Memory is linear in the elements and edges, however deep
//! the search goes.

mod assuming;
mod branch;
mod choice;
mod cuts;
mod engine;
mod exact;
mod guess;
mod node;
mod numbering;
mod one_side;
mod ranked;
mod reduce;
mod relaxation;
mod root;
mod seams;
mod split;
mod state;
#[cfg(all(test, feature = "alloc"))]
mod testing;
mod view;

pub use assuming::minimize_assuming;
pub use ranked::{Ranked, ranked};

use self::engine::Engine;
use self::numbering::Numbering;
use self::state::State;
use crate::cost::{Cost, Weight};
use crate::memory::Footprint;
use crate::model::Problem;
use crate::poset::{Found, Paired, Sides};
use crate::{
    ClosureCostOracle, Control, Error, MirrorPoset, Solution, Subset, Violation, Workspace,
};

/// A cheapest complete closed subset. Of several, the same one on every run and platform.
///
/// # Errors
/// If the poset's duals or edges are out of range, the costs are too few or too many, a sum
/// overflows, or memory runs out.
///
/// ```
/// use mirror_poset::{Element, Workspace, search};
#[doc = crate::poset::example!()]
/// let best = search::minimize(&poset, &[-3, 0, -4, 0, -5, 0])?;
/// assert_eq!(*best.cost(), -5);
/// assert!(best.is_optimal() && best.subset().contains(Element::new(4)));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[cfg(feature = "alloc")]
pub fn minimize<O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
) -> Result<Solution<'static, O::Cost>, Error> {
    minimize_in(poset, costs, &mut Control::new(), &Workspace::heap())
}

/// A cheapest complete closed subset, found in `workspace`; or, if `control` stops the search, the
/// best one so far with a lower bound.
///
/// # Errors
/// If the poset's duals or edges are out of range, the costs are too few or too many, a sum
/// overflows, or memory runs out.
pub fn minimize_in<'w, O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Solution<'w, O::Cost>, Error> {
    let paired = Paired::new(poset, workspace)?;
    let objective = paired.objective(costs, workspace)?;
    let found = optimize(&Problem::new(&paired.graph, &objective), control, workspace)?
        .ok_or(Violation::NoSubset)?;
    paired.solution(found, workspace)
}

/// Lent bytes that are enough for [`minimize_in`] on any mirror poset of this size, with costs of
/// type `C`. `relations` counts an edge and its mirror image as one, and repeats each time. It is
/// `usize::MAX` for sizes past any memory.
///
/// ```
/// const BYTES: usize = mirror_poset::search::workspace_bytes::<i32>(20, 40);
/// assert!(BYTES < 24 * 1024);
/// ```
pub const fn workspace_bytes<C: Cost>(pairs: usize, relations: usize) -> usize {
    if Footprint::overflows(&[pairs, relations]) {
        return usize::MAX;
    }
    let optimizer = footprint::<C::Weight>(pairs, relations);
    Paired::solving_footprint::<C::Weight>(pairs, relations, optimizer).bytes()
}

/// The cheapest complete closed set of any graph on literals that is its own mirror image, cycles
/// and forced literals included. `None` if there is no such set.
pub(crate) fn optimize<'w, W: Weight>(
    problem: &Problem<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error> {
    let (graph, objective) = (problem.hard, problem.objective);
    let mut chosen = Subset::empty(graph.node_count(), workspace)?;
    let mut sides = Sides::new(
        graph,
        problem.priced.iter().map(|edge| [edge.ends[0], !edge.ends[1]]),
        workspace,
    )?;
    let mut missed = exact::closure::choose(problem, &mut sides, &mut chosen, control, workspace)?;
    if sides.unbalanced().next().is_some() {
        let numbering = Numbering::new(graph, &sides, workspace)?;
        drop(sides);
        let state = State::new(graph, &numbering, objective, workspace)?;
        let pairs = numbering.into_pairs();
        let mut engine = Engine::new(state, control, workspace)?;
        let Some(left) = engine.solve(objective.cost(&chosen)?, missed)? else { return Ok(None) };
        missed = left;
        for (&pair, variable) in pairs.iter().zip(1..) {
            chosen.insert(2 * pair + u32::from(!engine.holds_even(variable)));
        }
    }
    let cost = problem.cost(&chosen)?;
    let lower_bound = cost.minus(&missed)?.max(objective.floor()?);
    control.report(cost.to_integer(), lower_bound.to_integer());
    Ok(Some(Found { chosen, cost, lower_bound }))
}

/// Of [`optimize`], on a graph of this many arcs together with the mirror image of each.
pub(crate) const fn footprint<W: Weight>(pairs: usize, relations: usize) -> Footprint {
    let steps = Sides::footprint(pairs)
        .scratch(exact::closure::footprint::<W>(crate::model::Size {
            variables: pairs,
            conflicts: relations,
            priced: 0,
        }))
        .then(Numbering::footprint(pairs))
        .then(State::<W>::footprint(pairs + 1, relations))
        .then(Engine::<W>::footprint(pairs + 1, relations));
    Subset::footprint(2 * pairs).scratch(steps)
}
