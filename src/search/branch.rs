//! Branch and bound on the half-integral relaxation.

use crate::closure::Forest;
use crate::cost::Weight;
use crate::poset::{Digraph, Found, Objective, StrongComponents};
use crate::{Buffer, Control, Error, Subset, Workspace};

pub(super) fn run<'w, W: Weight>(
    graph: &Digraph<'_>,
    objective: &Objective<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error> {
    let components = StrongComponents::new(graph, workspace)?;
    if components.contradiction().is_some() {
        return Ok(None);
    }
    let count = graph.node_count();
    let mut chosen = components.lower_literals(workspace)?;
    let mut cost = objective.cost(&chosen)?;
    let mut force = W::zero();
    for literal in 0..count as u32 {
        force.try_add(&objective.gain(literal)?.max(objective.gain(literal ^ 1)?))?;
    }
    force = force.plus(&force)?;
    let mut forest = Forest::<W>::with_capacity(count, workspace)?;
    let mut closed = Subset::empty(count, workspace)?;
    let mut fixed = Subset::empty(count, workspace)?;
    let mut path: Buffer<(u32, bool)> = workspace.with_capacity(count)?;
    loop {
        let gain = |e: crate::Element| match (fixed.has(e.0), fixed.has(e.0 ^ 1)) {
            (true, _) => force.try_clone(),
            (_, true) => force.negated(),
            _ => objective.gain(e.0),
        };
        if control.should_stop_at_node() || !forest.solve(graph, gain, control)? {
            return Ok(Some(Found { chosen, cost, lower_bound: objective.floor()? }));
        }
        forest.mark_smallest(graph, &mut closed)?;
        let mut twice = objective.constant.plus(&objective.constant)?;
        let mut open = None;
        for even in (0..count as u32).step_by(2) {
            let gain = objective.gain(even)?;
            for _ in 0..u32::from(closed.has(even)) + u32::from(!closed.has(even ^ 1)) {
                twice.try_sub(&gain)?;
            }
            if closed.has(even) == closed.has(even ^ 1) {
                open = open.max(Some((gain.negated()?.max(gain), even)));
            }
        }
        if fixed.indices().all(|l| closed.has(l)) && twice < cost.plus(&cost)? {
            if let Some((_, literal)) = open {
                path.push((literal, false));
                fixed.insert(literal);
                continue;
            }
            chosen = closed.copy_in(workspace)?;
            cost = objective.cost(&chosen)?;
        }
        loop {
            match path.pop() {
                None => return Ok(Some(Found { chosen, lower_bound: cost.try_clone()?, cost })),
                Some((literal, true)) => fixed.remove(literal),
                Some((literal, false)) => {
                    fixed.choose(literal ^ 1);
                    path.push((literal ^ 1, true));
                    break;
                }
            }
        }
    }
}
