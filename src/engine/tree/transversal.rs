//! The graph whose crossings count, and a least set of variables that meets them all.
//!
//! A *transversal* is a set of variables without which a graph is balanced. One end of each
//! crossing pair of any orientation is one, so a least transversal has at most `k` variables.
//! Unlike `k`, that size does not grow when an edge is contracted, and so no reduction raises it.

use crate::cost::Weight;
use crate::engine::meter::Meter;
use crate::engine::presolve::{Rules, merge_cycles};
use crate::engine::state::{Global, Scope, State, Step};
use crate::engine::tools::Tools;
use crate::engine::view::{Local, View};
use crate::graph::{Digraph, Levels, Lit, Var};
use crate::graph::{forced_footprint, forced_literals, reduce, reduce_footprint};
use crate::memory::Footprint;
use crate::model::Size;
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

/// Of [`view_as_poset`] and then [`signed_graph`].
pub(super) const fn graph_footprint(size: Size) -> Footprint {
    let (literals, arcs) = (2 * size.variables, 2 * size.conflicts);
    let as_poset = Footprint::of::<Option<Lit>>(literals)
        .or(Levels::footprint(literals).then(forced_footprint(size.variables)));
    Footprint::NONE
        .scratch(as_poset)
        .then(Digraph::footprint(literals, arcs))
        .scratch(reduce_footprint(literals, arcs))
        .then(Digraph::footprint(2 * size.variables_if_priced(), arcs + 2 * size.priced))
}

/// The size of the [`colouring_problem`] of a graph.
pub(super) const fn colouring_size(variables: usize, arcs: usize) -> Size {
    Size { variables: 2 * variables + 1, conflicts: variables + arcs, priced: 0 }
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
    let size = colouring_size(variables.len(), graph.arc_count());
    Error::check_limit("edges", 2 * size.conflicts, Digraph::ARC_LIMIT)?;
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
