//! The whole algorithm, from the top.

use super::exact::closure;
use super::meter::{Meter, scans};
use super::numbering::Numbering;
use super::params::primal_share;
use super::root::{estimate, first_solution, focus_on, presolve, search_locally, solve_if_narrow};
use super::standing::{Focus, Part, Standing};
use super::state::{State, Step};
use super::tools::Tools;
use super::tree::{Heuristics, Order, Tree, bounded};
use crate::cost::Weight;
use crate::graph::{Lit, Sides};
use crate::memory::Footprint;
use crate::model::{Found, Problem, Size};
use crate::{Control, Error, Subset, Workspace};

/// A cheapest solution of `problem`, or `None` if it has none.
pub(crate) fn optimize<'w, W: Weight>(
    problem: &Problem<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error> {
    optimize_from(problem, None, control, workspace)
}

/// As [`optimize`]. `start` is a complete set of literals that is likely to be near a cheapest one;
/// it need not be closed.
pub(crate) fn optimize_from<'w, W: Weight>(
    problem: &Problem<'_, W>,
    start: Option<&Subset<'_>>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error> {
    // Each balanced component is one closure.
    let mut chosen = Subset::empty(2 * problem.variable_count(), workspace)?;
    let mut sides = Sides::new(
        problem.hard,
        problem.priced.iter().map(|edge| [edge.ends[0], !edge.ends[1]]),
        workspace,
    )?;
    let mut gap = closure::choose(problem, &mut sides, &mut chosen, control, workspace)?;
    if sides.unbalanced().next().is_some() {
        let numbering = Numbering::of(problem, sides.unbalanced(), workspace)?;
        drop(sides);
        let state = &mut numbering.state(problem, workspace)?;
        let (tools, meter) = (&mut Tools::new(state.size(), workspace)?, &mut Meter::new(control));

        // The rest shrinks, falls into components, and gets a first solution.
        let Some(mut parts) =
            presolve(state, numbering.has_paths(problem.hard), tools, meter, workspace)?
        else {
            return Ok(None);
        };
        let start = start.map(|start| |variable| numbering.held(variable, start));
        let (start, rest) = (start.as_ref().map(|it| it as _), (problem.cost(&chosen)?, gap));
        let mut standing = first_solution(state, &parts, start, rest, tools, workspace)?;
        standing.report(meter.control)?;

        solve_components(&mut parts, &mut standing, state, tools, meter, workspace)?;
        let literals = numbering.variables().map(|variable| standing.literal(state, variable));
        literals.for_each(|literal| chosen.insert(numbering.given(literal).code()));
        debug_assert!(!problem.cost(&chosen).is_ok_and(|cost| cost != *standing.cost()));
        gap = standing.gap()?;
    }
    let cost = problem.cost(&chosen)?;
    let lower_bound = cost.minus(&gap)?.max(problem.objective.trivial_bound()?);
    control.report(cost.to_integer(), lower_bound.to_integer());
    Ok(Some(Found { chosen, cost, lower_bound }))
}

/// Gives every component good bounds, and then closes them one by one, the smallest first.
fn solve_components<W: Weight>(
    parts: &mut [Part<W>],
    standing: &mut Standing<'_, W>,
    state: &mut State<'_, W>,
    tools: &mut Tools<'_, W>,
    meter: &mut Meter<'_, '_>,
    workspace: &Workspace<'_>,
) -> Result<(), Error> {
    let largest = parts.iter().fold(Size::default(), |most, part| most.max(part.scope.size()));
    let (tree, heuristics) =
        (&mut Tree::new(largest, workspace)?, &mut Heuristics::new(largest, optimize, workspace));
    for part in parts.iter_mut().rev() {
        if meter.is_stopped() || !meter.thresholds.heuristic_order {
            break;
        }
        let allowance = scans(meter.thresholds.elimination_scans, part.scope.size().total());
        let focus = &mut focus_on(part, standing, state, &mut tools.view)?;
        solve_if_narrow(focus, state, tools, allowance, meter, workspace)?;
        if let Some(search) =
            focus.is_open(meter.control)?.then(|| heuristics.local_search()).flatten()
        {
            estimate(focus, state, tools, search, meter, workspace)?;
        }
    }
    for part in parts.iter_mut().rev() {
        let focus = &mut focus_on(part, standing, state, &mut tools.view)?;
        if focus.is_open(meter.control)? {
            heuristics.begin(&tools.view, meter)?;
            take_turns(focus, state, tools, tree, heuristics, meter)?;
        }
    }
    Ok(())
}

/// Closes one component. The heuristic order goes on from where it paused; between its turns, which
/// double, the others each get a share on a copy of the root. The first to finish ends it.
fn take_turns<W: Weight>(
    focus: &mut Focus<'_, '_, W>,
    state: &mut State<'_, W>,
    tools: &mut Tools<'_, W>,
    tree: &mut Tree<'_, W>,
    heuristics: &mut Heuristics<'_, '_, W>,
    meter: &mut Meter<'_, '_>,
) -> Result<(), Error> {
    let (root, workspace, thresholds) = (state.mark(), heuristics.workspace, meter.thresholds);
    // A turn copies the whole state, so it is at least that long.
    let size = focus.part.scope.size().total();
    let mut allowance =
        scans(thresholds.first_turn_scans, size).saturating_add(state.size().total() as u64);
    let mut has_improved = false;
    tree.start(state, focus.part, &focus.floor(meter.control)?)?;
    while focus.is_open(meter.control)? {
        let known = focus.gain.try_clone()?;
        if thresholds.heuristic_order {
            let (order, until) = (&mut Order::Heuristic(heuristics), meter.after(allowance));
            if tree.run(focus, state, tools, order, until, meter)? || meter.is_stopped() {
                break;
            }
        }
        let turn = state.copy_at(root, workspace).and_then(|mut copy| {
            tools.view.fill(&copy, focus.part.scope);
            if let Some(search) = heuristics.local_search().filter(|_| thresholds.heuristic_order) {
                let effort = allowance / primal_share(has_improved, focus.gain > known);
                has_improved = search_locally(focus, &copy, tools, search, effort, meter)?;
                solve_if_narrow(focus, &copy, tools, allowance, meter, workspace)?;
            }
            bounded::take_turn(focus, &mut copy, tools, allowance, meter, workspace)
        });
        match turn {
            Ok(()) | Err(Error::Stopped) => {}
            // Without the room for a second search, the first is still exact.
            Err(Error::OutOfMemory(_) | Error::TooLarge { .. }) if thresholds.heuristic_order => {}
            Err(error) => return Err(error),
        }
        allowance = allowance.saturating_mul(2);
    }
    tree.end(state)
}

/// Of [`optimize_from`], without the parts that it can do without.
pub(crate) const fn footprint<W: Weight>(size: Size) -> Footprint {
    let (variables, whole) = (size.variables, Size { variables: size.variables + 1, ..size });
    let presolve = Footprint::of::<Part<W>>(variables.div_ceil(2))
        .scratch(Footprint::of::<Step>(variables).and::<Option<Lit>>(2 * variables));
    let steps = Sides::footprint(variables)
        .scratch(closure::footprint::<W>(size))
        .then(Numbering::search_footprint(size))
        .then(State::<W>::footprint(whole))
        .then(Tools::<W>::footprint(whole))
        .then(presolve)
        .and::<bool>(whole.variables)
        .then(Tree::<W>::footprint(size));
    Subset::footprint(2 * variables).scratch(steps)
}
