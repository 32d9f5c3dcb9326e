//! Placing the most where lists have ties, and telling each agent why it got no better.
//!
//! With ties, weakly stable matchings differ in size, and the largest is NP-hard to find. They form
//! no mirror poset, so nothing else in the crate uses this folder. `search` is the outline. Its
//! methods share one idea: with cut-offs fixed, the stable matchings are those of a flow.

mod bound;
mod branching;
mod circulation;
mod cutoffs;
mod effort;
pub(super) mod explain;
mod goal;
pub(super) mod most;
mod nearest;
mod pairs;
mod search;
mod walk;
