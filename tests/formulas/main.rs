//! 2-CNF formulas, vertex cover, cuts and `petgraph` graphs.

#![cfg(feature = "alloc")]

mod covers;
mod cuts;
#[cfg(feature = "petgraph")]
mod graphs;
mod kept;
mod models;
mod optima;
mod rules;
#[path = "../support/mod.rs"]
mod support;

use mirror_poset::Random;

/// No limit half of the time, and otherwise one that stops small searches.
fn node_limit(random: &mut Random) -> u64 {
    [u64::MAX, random.below(3) as u64][random.below(2)]
}
