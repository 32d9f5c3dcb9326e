//! Literals that imply each other, and so are equal in every solution.

use crate::engine::state::Step;
use crate::engine::view::{Local, View};
use crate::graph::{Lit, StrongComponents};
use crate::{Buffer, OutOfMemory, Workspace};

/// Lists the steps that merge each cycle of implications. Returns false if one passes through a
/// literal and its dual, so that there is no solution.
pub(crate) fn merge_cycles(
    view: &View<'_>,
    components: &mut StrongComponents<'_>,
    steps: &mut Buffer<'_, Step>,
    workspace: &Workspace<'_>,
) -> Result<bool, OutOfMemory> {
    components.find(&view.graph);
    if components.count() == 2 * view.len() {
        return Ok(true);
    }
    if components.contradiction().is_some() {
        return Ok(false);
    }
    let mut first_members = workspace.filled(components.count(), None::<Lit<Local>>)?;
    for variable in view.variables() {
        let lower = Lit::new(components.lower_literal(variable.code()));
        match &mut first_members[components.of(lower.code()) as usize] {
            Some(first) => steps.push(Step(view.global(lower), view.global(*first))),
            unset => *unset = Some(lower),
        }
    }
    Ok(true)
}
