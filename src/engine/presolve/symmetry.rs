//! Flip symmetry: where flipping every variable changes no gain, fixing one loses nothing.

use crate::engine::scaled::Scaled;
use crate::engine::state::Step;
use crate::engine::view::View;

/// Fixes the variable with the most edges, if the view has no conflict and no field.
pub(crate) fn break_symmetry(view: &View<'_>, scaled: &Scaled<'_>) -> Option<Step> {
    if !view.conflicts.is_empty() || !scaled.has_no_field {
        return None;
    }
    let hub = view.variables().max_by_key(|&variable| scaled.incident(view, variable).len())?;
    Some(Step::fix(view.global(hub.even())))
}
