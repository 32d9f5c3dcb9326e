//! The orders that have the guarantee. `docs/ideas.md` has the proofs.
//!
//! A turn starts afresh on a copy of the state, and keeps only the bounds that it finds. Turns
//! double in length, so starting afresh costs a constant factor.

use super::choice::Crossing;
use super::node::Order;
use super::transversal::{self, colouring_problem, on_first_side, signed_graph, view_as_poset};
use super::walk::Tree;
use crate::cost::Weight;
use crate::engine::meter::{Meter, optional, scans};
use crate::engine::orientation::Orientation;
use crate::engine::params::{
    BOUNDED_SHARE, HOPEFUL_CROSSINGS, ORIENTATION_SCANS, VARIABLES_PER_COVER_SCAN,
};
use crate::engine::standing::{Focus, Part, Standing};
use crate::engine::state::{State, Step};
use crate::engine::tools::Tools;
use crate::engine::twice::Twice;
use crate::engine::view::{Local, View};
use crate::graph::{Digraph, Lit};
use crate::memory::Footprint;
use crate::model::Size;
use crate::{Buffer, Error, Workspace};

/// Works on the component in focus for a share of `allowance`, which is the heuristic order's.
/// `state` is a copy at the root.
pub(crate) fn take_turn<W: Weight>(
    focus: &mut Focus<'_, '_, W>,
    state: &mut State<'_, W>,
    tools: &mut Tools<'_, W>,
    allowance: u64,
    meter: &mut Meter<'_, '_>,
    workspace: &Workspace<'_>,
) -> Result<(), Error> {
    if !meter.thresholds.bounded_order || !focus.is_open(meter.control)? {
        return Ok(());
    }
    #[cfg(all(test, feature = "alloc"))]
    crate::engine::testing::TURNS.with(|turns| turns.set(turns.get() + 1));
    let (size, share) = (focus.part.scope.size(), allowance / BOUNDED_SHARE);
    let mut tree = Tree::new(size, workspace)?;
    if focus.has_budget() || meter.thresholds.heuristic_order {
        deepen(focus, &mut tree, state, tools, meter.after(share / 2), meter)?;
    }
    if !focus.is_open(meter.control)? {
        return Ok(());
    }

    // Finding the covers waits for a turn that is long enough.
    let covers = share >= scans(size.variables as u64 / VARIABLES_PER_COVER_SCAN, size.total());
    let mut steps = workspace.with_capacity(size.variables)?;
    match covers {
        true => view_as_poset(state, focus.part.scope, tools, &mut steps, meter, workspace)?,
        false => tools.view.fill(state, focus.part.scope),
    }
    let graph = signed_graph(&tools.view, covers, meter, workspace)?;
    let crossings = crossings::<W::Count>(&tools.view, graph, share / 2, meter, workspace)?;

    let share = if crossings.len() <= HOPEFUL_CROSSINGS { allowance } else { share };
    tree.start(state, focus.part, &focus.floor()?)?;
    tree.steps.extend(steps.iter().copied());
    tree.run(focus, state, tools, &mut Order::Crossings(&crossings), meter.after(share), meter)?;
    tree.end(state)
}

/// Of [`take_turn`], with room for a least transversal.
pub(crate) const fn footprint<W: Weight>(size: Size) -> Footprint {
    let colouring = transversal::colouring_size(size.variables, 2 * (size.conflicts + size.priced));
    let shrink = State::<W::Count>::footprint(colouring)
        .then(Tools::<W::Count>::footprint(colouring))
        .then(Tree::<W::Count>::footprint(colouring))
        .and::<bool>(colouring.variables);
    Tree::<W>::footprint(size)
        .and::<Step>(size.variables)
        .then(transversal::graph_footprint(size))
        .then(Orientation::footprint(size.variables))
        .and::<Crossing>(size.conflicts + size.priced)
        .then(shrink)
}

/// Asks for a solution that meets the ceiling, and lowers the ceiling by a unit each time that
/// there is none. Each branch lowers the relaxation by half a unit, so a solution `d` below the
/// relaxation is found within `4^d` leaves. It does nothing for vector costs, which have no unit.
pub(super) fn deepen<W: Weight>(
    focus: &mut Focus<'_, '_, W>,
    tree: &mut Tree<'_, W>,
    state: &mut State<'_, W>,
    tools: &mut Tools<'_, W>,
    until: u64,
    meter: &mut Meter<'_, '_>,
) -> Result<(), Error> {
    tools.view.fill(state, focus.part.scope);
    let Some(unit) = W::from_integer(tools.view.unit) else { return Ok(()) };
    while focus.is_open(meter.control)? && meter.is_before(until) {
        tree.start(state, focus.part, &focus.part.ceiling.halved()?.minus(&unit)?)?;
        tree.run(focus, state, tools, &mut Order::Variables, until, meter)?;
        tree.end(state)?;
    }
    Ok(())
}

/// What to branch on, so that nothing in `graph` crosses: the crossing pairs of a quick orientation,
/// or a least transversal if that is smaller and is found within `allowance`.
pub(super) fn crossings<'w, I: Weight + From<i32>>(
    view: &View<'_>,
    graph: Digraph<'_>,
    allowance: u64,
    meter: &mut Meter<'_, '_>,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, Crossing>, Error> {
    let mut orientation = Orientation::new(view.len(), workspace)?;
    let mut crossings = workspace.with_capacity(orientation.orient_well(&graph))?;
    crossings.extend(orientation.crossings_in(view, &graph));
    drop(orientation);
    meter.spend(ORIENTATION_SCANS * view.size().total());
    let shrunk = shrink::<I>(&mut crossings, view, &graph, allowance, meter, workspace);
    #[cfg(all(test, feature = "alloc"))]
    crate::engine::testing::note_refusal(&shrunk);
    optional(shrunk)?;
    Ok(crossings)
}

/// Replaces `crossings` by a least transversal, if that is smaller and is found within `allowance`.
fn shrink<I: Weight + From<i32>>(
    crossings: &mut Buffer<'_, Crossing>,
    view: &View<'_>,
    graph: &Digraph<'_>,
    allowance: u64,
    meter: &mut Meter<'_, '_>,
    workspace: &Workspace<'_>,
) -> Result<(), Error> {
    let mut state = colouring_problem::<I>(graph, workspace)?;
    let size = state.size();
    let (mut tools, mut tree) = (Tools::new(size, workspace)?, Tree::new(size, workspace)?);
    // The quick orientation stands in for an incumbent, which only a smaller transversal beats.
    let (most, known) = (view.len() as i32, view.len() as i32 - crossings.len() as i32);
    let mut part = Part { scope: state.whole(), ceiling: Twice::of(&I::from(most))? };
    let is_odd = workspace.filled(size.variables, false)?;
    let mut standing = Standing::new(is_odd, I::zero(), Twice::of(&I::from(most - known))?, false);
    let focus = &mut standing.focus(&mut part, known.into());
    meter.uncounted(|meter| deepen(focus, &mut tree, &mut state, &mut tools, allowance, meter))?;
    if focus.gain > known.into() {
        let is_placed = |literal: &Lit<Local>| focus.holds(on_first_side(*literal));
        let left_out =
            view.variables().filter(|variable| !variable.literals().iter().any(is_placed));
        crossings.clear();
        crossings.extend(left_out.map(|variable| [view.variable(variable); 2]));
    }
    Ok(())
}
