//! The default exact optimiser, on literals. [`search`](crate::search) is its front door.
//!
//! `outline.rs` shows the whole algorithm, and `docs/architecture.md` has a glossary.
//!
//! | to add | go to | it reads | it may change |
//! | --- | --- | --- | --- |
//! | a reduction | `presolve/` | the state and its edges | nothing: it returns a finding |
//! | a bound | `relax/` | the view and its scaled gains | its own scratch; it lists steps |
//! | a heuristic | `primal/` | the same | the candidate |
//! | a way to solve outright | `exact/` | the state and the view | the candidate |
//! | a branching rule | `tree/choice.rs` | the view and its scaled gains | nothing: it returns a step |
//! | a tuning constant | `params.rs` | | |
//!
//! A reduction is called from `Reducer::examine`. A bound or a heuristic is called from
//! `tree/heuristic.rs` alone, which the lean search does not link. Only `state/` changes the state.

mod estimate;
mod exact;
#[cfg(all(test, feature = "alloc"))]
mod guarantee_tests;
mod kept;
mod meter;
mod numbering;
mod one_side;
mod orientation;
mod outline;
mod params;
mod persistent;
mod presolve;
mod primal;
mod ranked;
mod relax;
mod root;
mod scaled;
mod split;
mod standing;
mod state;
#[cfg(all(test, feature = "alloc"))]
mod testing;
#[cfg(all(test, feature = "alloc"))]
mod tests;
mod tools;
mod tree;
mod twice;
mod view;

pub(crate) use self::kept::Kept;
pub(crate) use self::outline::{footprint, full, guaranteed_footprint, lean};
pub(crate) use self::persistent::persistent;
pub(crate) use self::ranked::Ranking;
