//! The one problem that every front end compiles to, and an optimiser's answer to it.

mod edges;
mod objective;
mod problem;
mod terms;

pub(crate) use edges::terms_of_edges;
pub(crate) use objective::{Found, Objective};
pub(crate) use problem::{PricedEdge, Problem, Size};
pub(crate) use terms::{PRICED_LIMIT, Terms};
