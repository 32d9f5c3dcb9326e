//! Brute force from the definitions, shared by the tests and the fuzz targets.

// Each test program uses its own part.
#![allow(dead_code)]

pub mod closures;
pub mod conflicts;
pub mod cuts;
pub mod edits;
pub mod fairness;
pub mod formulas;
pub mod lattices;
pub mod lawless;
pub mod laws;
pub mod markets;
pub mod memory;
pub mod posets;
pub mod roommates;
pub mod routines;
pub mod searches;
