//! The front door: the cheapest complete closed subset of any mirror poset, with any options.
//!
//! A [`Search`] describes the question, and a few methods answer it: the optimum, the solutions in
//! order of cost, the part that needs no search, or a [`Solver`] to keep. [`two_sat`](crate::two_sat),
//! [`vertex_cover`](crate::vertex_cover), [`cut`](crate::cut) and [`qubo`](crate::qubo) each have a
//! function `search` that starts one from their own input.
//!
//! # The default strategy
//!
//! A component with crossing distance 0 costs one maximum closure, and a narrow one is solved by
//! variable elimination. The others go to a branch and bound, which at each node applies exchange
//! rules, fixes what the half-integral relaxation decides, and solves apart the pieces that fall
//! apart. Two branching orders take turns. The *heuristic* order adds cutting planes and local
//! search, and nearly always ends first. The *bounded* order is there for the guarantee.
//!
//! # The guarantee
//!
//! Let `k` be the least number of crossing pairs of any orientation, counted on covers and priced
//! edges. The search takes `4^k` times a polynomial, for every cost type, and components add rather
//! than multiply. The manual's page *The ideas* has the proof. Memory is linear in the elements and
//! edges, however deep the search goes. In lent bytes the guarantee needs more room than an exact
//! answer does: see [`Size::guaranteed`].
//!
//! Where `k` is large, a [`Control`](crate::Control) stops the search with the best subset so far and
//! a lower bound. Both are useful from the first node on.

mod answers;
mod builder;
mod problem;
mod ranked;
#[cfg(feature = "alloc")]
pub(crate) mod short;
mod size;
mod solver;
mod strategy;

pub use self::builder::Search;
pub(crate) use self::problem::{Compile, Compiled};
pub use self::problem::{CostedPoset, Problem};
pub use self::ranked::Ranked;
#[cfg(feature = "alloc")]
pub use self::short::{minimize, minimize_priced};
pub use self::size::Size;
pub use self::solver::Solver;
pub use self::strategy::Strategy;
#[allow(deprecated)]
pub use crate::deprecated::search::*;
