//! The scratch that every order needs, taken once from the workspace.

use super::presolve::Reducer;
use super::primal::{Candidate, Rounding};
use super::relax::Relaxation;
use super::scaled::Scaled;
use super::view::View;
use crate::cost::Weight;
use crate::model::Size;

/// Nothing in it outlasts a node, except as a warm start. So two searches of one problem can share
/// it, and take turns.
pub(crate) struct Tools<'w, W> {
    pub(crate) view: View<'w>,
    pub(crate) scaled: Scaled<'w>,
    pub(crate) reducer: Reducer<'w>,
    pub(crate) relaxation: Relaxation<'w, W>,
    pub(crate) candidate: Candidate<'w>,
    pub(crate) rounding: Rounding<'w>,
}

crate::memory::allocate! {
    impl['w, W: Weight] Tools<'w, W> => (size: Size) {
        view: part(View, size),
        scaled: part(Scaled, size),
        reducer: part(Reducer, size),
        relaxation: part(Relaxation<W>, size),
        candidate: part(Candidate, size.variables),
        rounding: part(Rounding, size.variables),
    }
}
