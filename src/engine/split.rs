//! Splitting a subproblem into its connected components.

use core::cmp::Reverse;

use super::relax::Relaxation;
use super::standing::Part;
use super::state::{Scope, State};
use super::twice::Twice;
use super::view::View;
use crate::cost::Weight;
use crate::graph::Var;
use crate::sort::heapsort;
use crate::{Buffer, Error};

/// Pushes the components of the view of `scope` on `parts`, the largest first. The relaxation has
/// been solved, and nothing persists.
pub(crate) fn split<W: Weight>(
    state: &mut State<'_, W>,
    scope: Scope,
    view: &View<'_>,
    relaxation: &Relaxation<'_, W>,
    parts: &mut Buffer<'_, Part<W>>,
) -> Result<(), Error> {
    let first = parts.len();
    for _ in 0..relaxation.component_count() {
        parts.push(Part { scope, ceiling: Twice(W::zero()) });
    }
    let parts = &mut parts[first..];
    let component =
        |it: Var<_>| view.local(it.even()).map_or(0, |it| relaxation.component(it.var()));
    state.split(scope, component, parts, |part| &mut part.scope);
    for part in parts.iter_mut() {
        // Half of each variable is the relaxation's only optimum, so no solution gains as much.
        let gains = state.variables(part.scope).iter().map(|&it| state.even_gain(it).try_clone());
        part.ceiling = Twice(W::total(gains)?).rounded_below(view.unit);
    }
    heapsort(parts, |part| Reverse(part.scope.rank()));
    Ok(())
}
