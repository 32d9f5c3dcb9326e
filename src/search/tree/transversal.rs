//! The graph whose crossings count, and a least set of variables that meets them all.
//!
//! A *transversal* is a set of variables without which a graph is balanced. One end of each
//! crossing pair of any orientation is one, so a least transversal has at most `k` variables.
//! Unlike `k`, that size does not grow when an edge is contracted, and so no reduction raises it.

use crate::cost::Weight;
use crate::graph::{Digraph, Levels, Lit, Var, forced_literals, reduce};
use crate::model::Size;
use crate::search::meter::Meter;
use crate::search::presolve::{Rules, merge_cycles};
use crate::search::state::{Global, Scope, State, Step};
use crate::search::tools::Tools;
use crate::search::view::{Local, View};
use crate::{Buffer, Error, Violation, Workspace};

/// Leaves in the view what is left of `scope` as a mirror poset, and lists the `steps` that make it
/// one: they merge cycles and fix forced literals. The state ends as it began.
pub(super) fn view_as_poset<W: Weight>(
    state: &mut State<'_, W>,
    scope: Scope,
    tools: &mut Tools<'_, W>,
    steps: &mut Buffer<'_, Step>,
    meter: &mut Meter<'_, '_>,
    workspace: &Workspace<'_>,
) -> Result<(), Error> {
    let Tools { view, reducer, relaxation, .. } = tools;
    let (mark, mut left) = (state.mark(), scope);
    let mut take = |steps: &[Step], view: &mut View<'_>, meter: &mut Meter<'_, '_>| {
        if !steps.is_empty() {
            let reduced = reducer.reduce(state, left, steps, Rules::Propagation, meter)?;
            left = reduced.ok_or(Violation::NoSubset)?;
        }
        view.fill(state, left);
        Ok::<_, Error>(())
    };
    take(&[], view, meter)?;
    merge_cycles(view, &mut relaxation.components, steps, workspace)?;
    take(steps, view, meter)?;
    let levels = Levels::of_acyclic(&view.graph, workspace)?;
    let forced = forced_literals(&view.graph, &levels, meter.control, workspace)?;
    let merges = steps.len();
    steps.extend(forced.indices().map(|literal| Step::fix(view.global(Lit::new(literal)))));
    take(&steps[merges..], view, meter)?;
    state.undo(mark)
}

/// The view's priced edges and conflicts as one graph. If the view is a mirror poset, the conflicts
/// that others imply can be left out, which leaves its `covers`.
pub(super) fn signed_graph<'w>(
    view: &View<'_>,
    covers: bool,
    meter: &mut Meter<'_, '_>,
    workspace: &Workspace<'w>,
) -> Result<Digraph<'w>, Error> {
    let mut hard = Digraph::from_arcs(2 * view.len(), view.graph.arcs(), workspace)?;
    if covers {
        reduce(&mut hard, meter.control, workspace)?;
    }
    if view.priced.is_empty() {
        return Ok(hard);
    }
    let priced = view.priced.iter().flat_map(|&[a, b]| [(a, !b), (b, !a)]);
    let arcs = hard.arcs().chain(priced.map(|(tail, head)| (tail.code(), head.code())));
    Digraph::from_arcs(2 * view.len(), arcs, workspace)
}

/// The variable of [`colouring_problem`] that says that `literal` is on the first side.
pub(super) fn on_first_side(literal: Lit<Local>) -> Lit<Global> {
    Var::new(literal.code() + 1).even()
}

/// Finding a least transversal, as a problem for the same search: put as many literals as can be on
/// the first side, with no two that are duals or that an edge wants on different sides.
///
/// With `n` variables the relaxation gains `n`, and the best solution `n` less the size of a least
/// transversal, which is the variables with neither literal there.
pub(super) fn colouring_problem<'w, I: Weight + From<i32>>(
    graph: &Digraph<'_>,
    workspace: &Workspace<'w>,
) -> Result<State<'w, I>, Error> {
    let variables = Var::<Local>::all(graph.node_count() / 2);
    let conflicts = variables.len() + graph.arc_count();
    Error::check_limit("edges", 2 * conflicts, Digraph::ARC_LIMIT)?;
    let size = Size { variables: graph.node_count() + 1, conflicts, priced: 0 };
    let mut state = State::new(size, workspace)?;
    for variable in variables {
        state.add_conflict(variable.literals().map(on_first_side));
        for a in variable.literals() {
            state.add_gain(on_first_side(a), &1.into())?;
            for b in graph.neighbours(a).filter(|&b| a < b) {
                state.add_conflict([a, b].map(on_first_side));
                state.add_conflict([!a, !b].map(on_first_side));
            }
        }
    }
    Ok(state)
}
