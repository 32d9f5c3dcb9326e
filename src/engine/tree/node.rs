//! The work at one node.

use super::aids::Aids;
use super::choice::{Crossing, on_crossing, on_variable};
use super::goal::{Node, Verdict};
use crate::Error;
use crate::cost::Weight;
use crate::engine::meter::Meter;
use crate::engine::presolve::{Rules, break_symmetry};
use crate::engine::state::State;
use crate::engine::tools::Tools;

/// How a search decides a node that the reductions and the relaxation leave open.
pub(crate) enum Order<'a, 'h, W> {
    /// By every bound and heuristic, and a branch on whatever promises most.
    Heuristic(&'a mut (dyn Aids<W> + 'h)),
    /// By a branch on one of these. Once they are gone the relaxation is exact.
    Crossings(&'a [Crossing]),
    /// By a branch on any variable, which lowers the relaxation by at least half a unit.
    Variables,
}

/// Takes the node's steps, and works on it until there is a verdict.
pub(super) fn visit<W: Weight>(
    node: &mut Node<'_, '_, W>,
    state: &mut State<'_, W>,
    tools: &mut Tools<'_, W>,
    order: &mut Order<'_, '_, W>,
    meter: &mut Meter<'_, '_>,
) -> Result<Verdict, Error> {
    let Tools { view, scaled, reducer, relaxation, candidate, .. } = tools;
    if !node.steps.is_empty() {
        let left = reducer.reduce(state, *node.scope, node.steps, Rules::All, meter)?;
        node.steps.clear();
        let Some(left) = left else { return Ok(Verdict::Closed) };
        *node.scope = left;
    }
    view.fill(state, *node.scope);
    if view.len() == 0 {
        return node.offer(state, view, candidate).map(|_| Verdict::Closed);
    }

    let relaxed = relaxation.solve(state, view, meter)?;
    if node.lower_ceiling(state, relaxed.try_clone()?.rounded_down(view.unit))? {
        return Ok(Verdict::Closed);
    } else if meter.is_stopped() {
        return Ok(Verdict::Paused);
    }
    relaxation.persist(view, node.steps);
    if !node.steps.is_empty() {
        return Ok(Verdict::Again);
    } else if node.lower_ceiling(state, relaxed.rounded_below(view.unit))? {
        return Ok(Verdict::Closed);
    } else if relaxation.component_count() > 1 {
        return Ok(Verdict::Split);
    }

    scaled.fill(state, view);
    if let Some(step) = break_symmetry(view, scaled) {
        node.steps.push(step);
        return Ok(Verdict::Again);
    }
    Ok(Verdict::Branch(match order {
        Order::Heuristic(aids) => return aids.decide(node, state, tools, meter),
        Order::Crossings(crossings) => {
            let step = on_crossing(state, view, scaled, crossings);
            debug_assert!(step.is_some(), "the relaxation of a balanced view is whole");
            step.unwrap_or_else(|| on_variable(view, scaled))
        }
        Order::Variables => on_variable(view, scaled),
    }))
}
