//! The whole algorithm, from the top.

use super::exact::closure;
use super::meter::{Meter, scans};
use super::numbering::Numbering;
use super::root::{Settled, Start, first_solution, focus_on, presolve};
use super::standing::{Focus, Part, Standing};
use super::state::{State, Step};
use super::tools::Tools;
use super::tree::{Aids, Heuristics, Order, Tree, bounded};
use crate::cost::Weight;
use crate::graph::{Lit, Sides};
use crate::memory::Footprint;
use crate::model::{Found, Optimizer, Problem, Request, Size, compile_once};
use crate::{Control, Error, Subset, Workspace};

compile_once! {
    /// The search with all its aids: cutting planes, local search, elimination and blocks.
    full: Optimizer = with_aids()
}

compile_once! {
    /// The search with no aid. It still has the bounded order, and so the guarantee.
    lean: Optimizer = without_aids()
}

fn with_aids<'w, W: Weight>(
    problem: &Problem<'_, W>,
    request: Request<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error> {
    // The searches of blocks would ignore a budget.
    let for_blocks = request.budget.is_none().then_some(of_block as _);
    optimize(
        problem,
        request,
        Some(&mut Heuristics::new(for_blocks, workspace)),
        control,
        workspace,
    )
}

/// Blocks are not solved within a block.
pub(super) fn of_block<'w, W: Weight>(
    problem: &Problem<'_, W>,
    request: Request<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error> {
    optimize(problem, request, Some(&mut Heuristics::new(None, workspace)), control, workspace)
}

fn without_aids<'w, W: Weight>(
    problem: &Problem<'_, W>,
    request: Request<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error> {
    optimize(problem, request, None, control, workspace)
}

/// A cheapest solution of `problem`, or `None` if it has none.
fn optimize<'w, W: Weight>(
    problem: &Problem<'_, W>,
    request: Request<'_>,
    aids: Option<&mut (dyn Aids<W> + '_)>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error> {
    // Each balanced component is one closure.
    let mut chosen = Subset::empty(2 * problem.variable_count(), workspace)?;
    let ties = problem.priced.iter().map(|edge| [edge.ends[0], !edge.ends[1]]);
    let mut sides = Sides::new(problem.hard, ties, workspace)?;
    let mut gap = closure::choose(problem, &mut sides, &mut chosen, control, workspace)?;
    if sides.unbalanced().next().is_some() {
        let numbering = Numbering::of(problem, sides.unbalanced(), workspace)?;
        drop(sides);
        let state = &mut numbering.state(problem, workspace)?;
        let tools = &mut Tools::new(state.size(), workspace)?;
        let meter = &mut Meter::new(control);

        // The rest shrinks, falls into components, and gets a first solution.
        let may_have_cycles = numbering.has_paths(problem.hard);
        let Some(mut parts) = presolve(state, may_have_cycles, tools, meter, workspace)? else {
            return Ok(None);
        };
        let start = request.start.map(|literals| Start { literals, numbering: &numbering });
        let settled = Settled { cost: problem.cost(&chosen)?, gap };
        let mut standing = first_solution(state, &parts, start, settled, tools, workspace)?;
        standing.budget = request.budget;
        standing.report(meter.control)?;

        solve_components(&mut parts, &mut standing, state, tools, aids, meter, workspace)?;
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
    aids: Option<&mut (dyn Aids<W> + '_)>,
    meter: &mut Meter<'_, '_>,
    workspace: &Workspace<'_>,
) -> Result<(), Error> {
    let largest = parts.iter().fold(Size::default(), |most, part| most.max(part.scope.size()));
    let tree = &mut Tree::new(largest, workspace)?;
    let order = &mut match aids.filter(|_| meter.thresholds.heuristic_order) {
        Some(aids) => Order::Heuristic(aids),
        None => Order::Variables,
    };
    if let Order::Heuristic(aids) = order {
        aids.expect(largest);
        for part in parts.iter_mut().rev() {
            let focus = &mut focus_on(part, standing, state, &mut tools.view)?;
            if focus.is_open(meter.control)? {
                aids.estimate(focus, state, tools, meter)?;
            }
        }
    }
    for part in parts.iter_mut().rev() {
        let focus = &mut focus_on(part, standing, state, &mut tools.view)?;
        if focus.is_open(meter.control)? {
            take_turns(focus, state, tools, tree, order, meter, workspace)?;
        }
    }
    Ok(())
}

/// Closes the component in the view. The first `order` goes on from where it paused; between its
/// turns, which double, the others each get a share on a copy of the root. The first to finish ends it.
fn take_turns<W: Weight>(
    focus: &mut Focus<'_, '_, W>,
    state: &mut State<'_, W>,
    tools: &mut Tools<'_, W>,
    tree: &mut Tree<'_, W>,
    order: &mut Order<'_, '_, W>,
    meter: &mut Meter<'_, '_>,
    workspace: &Workspace<'_>,
) -> Result<(), Error> {
    let (root, thresholds) = (state.mark(), meter.thresholds);
    let first_turn = scans(thresholds.first_turn_scans, focus.part.scope.size().total());
    // A turn copies the whole state, so it is at least that long.
    let mut allowance = first_turn.saturating_add(state.size().total() as u64);
    if let Order::Heuristic(aids) = order {
        aids.begin(&tools.view, meter)?;
    }
    tree.start(state, focus.part, &focus.floor()?)?;
    while focus.is_open(meter.control)? {
        let known = focus.gain.try_clone()?;
        if thresholds.heuristic_order {
            let until = meter.after(allowance);
            if tree.run(focus, state, tools, order, until, meter)? || meter.is_stopped() {
                break;
            }
        }
        let turn = state.copy_at(root, workspace).and_then(|mut copy| {
            tools.view.fill(&copy, focus.part.scope);
            if let Order::Heuristic(aids) = order {
                let tree_has_improved = focus.gain > known;
                aids.take_turn(focus, &copy, tools, allowance, tree_has_improved, meter)?;
            }
            bounded::take_turn(focus, &mut copy, tools, allowance, meter, workspace)
        });
        #[cfg(all(test, feature = "alloc"))]
        super::testing::note_refusal(&turn);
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

/// Of either search, without the parts that an exact answer can do without.
pub(crate) const fn footprint<W: Weight>(size: Size) -> Footprint {
    footprint_with::<W>(size, Footprint::NONE)
}

/// Of a search that has room for the bounded order. The `aids` take their room first, so it counts
/// theirs too.
pub(crate) const fn guaranteed_footprint<W: Weight>(size: Size, aids: bool) -> Footprint {
    let whole = Size { variables: size.variables + 1, ..size };
    let kept = if aids { Heuristics::<W>::footprint(whole, size) } else { Footprint::NONE };
    let turn = State::<W>::footprint(whole).then(bounded::footprint::<W>(size));
    footprint_with::<W>(size, kept.then(turn))
}

const fn footprint_with<W: Weight>(size: Size, optional: Footprint) -> Footprint {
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
        .then(Tree::<W>::footprint(size))
        .then(optional);
    Subset::footprint(2 * variables).scratch(steps)
}
