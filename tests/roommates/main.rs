//! Stable roommates against brute force and published values.

#![cfg(feature = "alloc")]

mod checkers;
mod fairness;
mod input;
mod markets;
mod optima;
mod placing;
mod stability;
#[path = "../support/mod.rs"]
mod support;

use mirror_poset::Random;
use mirror_poset::roommates::Agent;
use support::roommates::{Lists, Pair};

/// Runs `check` on this many small instances.
fn for_random_lists(count: u64, mut check: impl FnMut(&Lists, &mut Random)) {
    for mut random in (0..count).map(Random::new) {
        check(&Lists::random(&mut random), &mut random);
    }
}

fn pair(a: usize, b: usize) -> Pair {
    (Agent::new(a), Agent::new(b))
}
