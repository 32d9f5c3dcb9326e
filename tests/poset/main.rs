//! The builder, validation, transitive reduction and costs.

#![cfg(feature = "alloc")]

mod costs;
mod laws;
#[path = "../support/mod.rs"]
mod support;
