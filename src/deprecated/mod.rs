//! Released names that something else has replaced. Each is hidden from the docs, keeps working, and
//! says what to call instead. Nothing else in the crate uses them.

#![allow(deprecated)]

pub(crate) mod crossing;
pub(crate) mod cut;
mod methods;
pub(crate) mod qubo;
pub(crate) mod roommates;
pub(crate) mod search;
pub(crate) mod vertex_cover;
