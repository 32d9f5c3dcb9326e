//! Dropping the keys that a cheapest selection holds for no reason.

use super::store::Store;
use crate::graph::{Digraph, Partial};
use crate::two_sat::{Assignment, Literal, Variable};
use crate::{Error, Violation, Workspace};

/// `model` without the keys of no cost that it can do without. It still meets every pin and every
/// rule that `model` meets, so it costs no more.
pub(super) fn trimmed<'w, K>(
    model: Assignment<'w>,
    store: &Store<K>,
    workspace: &Workspace<'w>,
) -> Result<Assignment<'w>, Error> {
    let settings = store.settings().map(|(variable, setting)| {
        let optional = setting.cost == 0 && setting.pin.is_none() && model.value(variable);
        (variable.is(model.value(variable)), optional)
    });
    if !settings.clone().any(|(_, optional)| optional) {
        return Ok(model);
    }
    let soft = store.soft.iter().flat_map(|(rule, _)| rule.clauses());
    let met = store.hard_clauses().chain(soft).filter(|it| it.iter().any(|&x| model.holds(x)));
    let arcs = met.clone().map(|[a, b]| ((!a).lit().code(), b.lit().code()));
    let graph = Digraph::mirrored(2 * model.variable_count(), arcs, workspace)?;
    let mut held = Partial::new(model.variable_count(), workspace)?;
    let mut hold = |literal: Literal| {
        let mark = held.trail().len();
        held.assume(&graph, literal.lit().code()).inspect_err(|_| held.undo_to(mark)).is_ok()
    };
    // With all else held first, a key that is needed is nearly always seen to be so at once.
    let units = met.filter(|[a, b]| a == b).map(|[only, _]| only);
    let mut kept = settings.clone().filter(|&(_, optional)| !optional).map(|it| it.0).chain(units);
    let mut optional = settings.filter(|&(_, optional)| optional).map(|it| it.0);
    if !(kept.all(&mut hold) && optional.all(|chosen| hold(!chosen) || hold(chosen))) {
        return Err(Violation::NoSubset.into());
    }
    let value = |variable: Variable| held.held().holds(variable.positive().lit());
    Assignment::from_fn(model.variable_count(), value, workspace)
}
