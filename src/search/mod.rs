//! The default exact optimiser.

mod assuming;
mod branch;
mod ranked;

pub use assuming::minimize_assuming;
pub use ranked::{Ranked, ranked};

use crate::cost::Weight;
use crate::poset::{Digraph, Found, Objective, Paired};
use crate::{ClosureCostOracle, Control, Error, MirrorPoset, Solution, Violation, Workspace};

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
    branch::run(graph, objective, control, workspace)
}
