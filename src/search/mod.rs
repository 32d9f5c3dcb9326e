//! The default exact optimiser.

mod assuming;
mod branch;
mod choice;
mod cuts;
mod engine;
mod guess;
mod ranked;
mod reduce;
mod relaxation;
mod root;
mod split;
mod state;
mod untangled;
mod view;

pub use assuming::minimize_assuming;
pub use ranked::{Ranked, ranked};

use self::engine::Engine;
use self::state::State;
use crate::cost::Weight;
use crate::poset::{Digraph, Found, Objective, Paired, Sides};
use crate::{
    ClosureCostOracle, Control, Error, MirrorPoset, Solution, Subset, Violation, Workspace,
};

/// The cheapest complete closed subset.
#[cfg(feature = "alloc")]
pub fn minimize<O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
) -> Result<Solution<'static, O::Cost>, Error> {
    minimize_in(poset, costs, &mut Control::new(), &Workspace::heap())
}

/// The cheapest complete closed subset, or the best found when `control` stops the search.
pub fn minimize_in<'w, O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Solution<'w, O::Cost>, Error> {
    let paired = Paired::new(poset, workspace)?;
    let objective = paired.objective(costs, workspace)?;
    let found =
        optimize(&paired.graph, &objective, control, workspace)?.ok_or(Violation::NoSubset)?;
    paired.solution(found, workspace)
}

/// The cheapest complete closed set of any graph on literals that is its own mirror image, cycles
/// and forced literals included. `None` if there is no such set.
pub(crate) fn optimize<'w, W: Weight>(
    graph: &Digraph<'_>,
    objective: &Objective<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error> {
    let mut chosen = Subset::empty(graph.node_count(), workspace)?;
    let sides = Sides::new(graph, workspace)?;
    let mut missed = untangled::choose(graph, &sides, objective, &mut chosen, control, workspace)?;
    if sides.any_tangled() {
        let tangled = (0..graph.node_count() as u32 / 2).filter(|&pair| sides.is_tangled(pair));
        let mut pairs = workspace.with_capacity(tangled.clone().count())?;
        pairs.extend(tangled);
        let mut engine =
            Engine::new(State::new(graph, &pairs, objective, workspace)?, control, workspace)?;
        let Some(left) = engine.solve(objective.cost(&chosen)?, missed)? else { return Ok(None) };
        missed = left;
        for (&pair, variable) in pairs.iter().zip(1..) {
            chosen.insert(2 * pair + u32::from(!engine.holds_even(variable)));
        }
    }
    let cost = objective.cost(&chosen)?;
    let lower_bound = cost.minus(&missed)?.max(objective.floor()?);
    control.report(cost.to_integer(), lower_bound.to_integer());
    Ok(Some(Found { chosen, cost, lower_bound }))
}
