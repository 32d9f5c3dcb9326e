//! Graphs on literals, and the routines that every layer above shares.
//!
//! Inside the crate a mirror poset is a [`Digraph`] on *literals*. Each dual pair is a variable
//! `v` with the *even* literal `2v` and the *odd* literal `2v + 1`, and each arc runs from a literal
//! to one that it implies. Every arc `a → b` comes with its mirror image `¬b → ¬a`, and the two
//! together are a *conflict*: `a` and `¬b` cannot both hold.

mod chains;
mod colouring;
mod digraph;
mod elimination;
mod forced;
mod levels;
mod literal;
mod partial;
mod reduction;
mod sets;
mod sides;
mod strong;
mod sweep;
mod table;

pub(crate) use chains::{Chains, Cursor};
pub(crate) use colouring::Colouring;
pub(crate) use digraph::{Digraph, Heads};
pub(crate) use elimination::{Plan, Semiring};
pub(crate) use forced::{forced_footprint, forced_literals};
pub(crate) use levels::{Levels, check_acyclic};
pub(crate) use literal::{Lit, Var};
pub(crate) use partial::{Implications, Partial, spread};
pub(crate) use reduction::{reduce, reduce_footprint};
pub(crate) use sides::Sides;
pub(crate) use strong::StrongComponents;
pub(crate) use table::{Key, Table};

/// Stands for no index in arrays of `u32`.
pub(crate) const NONE: u32 = u32::MAX;
