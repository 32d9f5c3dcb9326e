//! The one problem that every front end compiles to, what an optimiser is asked about it, and its
//! answer.

mod edges;
mod free_part;
mod incidence;
mod ledger;
mod narrowing;
mod objective;
mod optimizer;
mod problem;
mod terms;

pub(crate) use edges::EdgeList;
pub(crate) use free_part::{Free, FreePart, Places};
pub(crate) use incidence::Incidence;
pub(crate) use ledger::{Ledger, Listed};
pub(crate) use narrowing::Narrowing;
pub(crate) use objective::{Found, Objective};
pub(crate) use optimizer::{Optimizer, Request, Shape, compile_once, fixing_footprint, honouring};
pub(crate) use problem::{PricedEdge, Problem, Size};
pub(crate) use terms::{PRICED_LIMIT, Terms};
