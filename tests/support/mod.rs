//! Brute force from the definitions, shared by the tests and the fuzz targets.

// Each test program uses its own part.
#![allow(dead_code)]

pub mod closures;
pub mod combinations;
pub mod conflicts;
pub mod cuts;
pub mod edits;
pub mod fairness;
pub mod flows;
pub mod formulas;
pub mod lattices;
pub mod lawless;
pub mod laws;
pub mod markets;
pub mod memory;
pub mod placing;
pub mod posets;
pub mod roommates;
pub mod routines;
pub mod searches;

/// The answer of a search that has no assumption, and so no clash.
pub fn unassumed<T>(outcome: mirror_poset::Outcome<T, mirror_poset::poset::Clash>) -> T {
    outcome.into_result().unwrap()
}
