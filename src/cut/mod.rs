//! Ways to split a weighted graph in two: minimum cut, maximum cut, and the frustration of a signed
//! graph.
//!
//! Vertices are `0..vertex_count`, and appear as [`Element`](crate::Element)s in answers. An edge
//! is `(u, v, weight)`; pass a list that you keep as `edges.iter().copied()`. Parallel edges add up,
//! and a loop is an edge within one side. A minimum cut takes one flow. The other two problems are
//! NP-hard, and go to the [search](crate::search), which proves large sparse graphs and gives a
//! good cut and a bound on dense ones.
//!
//! ```
//! use mirror_poset::{Optimum, cut};
//!
//! let edges = [(0, 1, 4), (1, 2, 3), (0, 2, 2), (2, 3, 9)];
//! assert_eq!(*cut::minimum(4, edges, 0, 3)?.value(), 5);
//! assert_eq!(*cut::maximum(4, edges)?.value(), 16);
//!
//! // Two friends, and a third who likes only one of them.
//! let factions = cut::frustration(3, [(0, 1, 5), (1, 2, 1), (0, 2, -3)])?;
//! assert_eq!(*factions.value(), 1);
//! assert!(factions.side().iter().map(|vertex| vertex.index()).eq([0, 1]));
//! # Ok::<(), mirror_poset::Error>(())
//! ```
//!
//! For a graph whose edges you compute on demand, for the largest side of a minimum cut, or to cut
//! again after a change, see [`PricedPoset`](crate::poset::PricedPoset).

mod answer;
mod signed;
mod terminals;

#[allow(deprecated)]
pub use crate::deprecated::cut::*;
pub use answer::Cut;
#[cfg(feature = "alloc")]
pub use signed::{frustration, maximum};
pub use signed::{frustration_in, maximum_in, search};
#[cfg(feature = "alloc")]
pub use terminals::minimum;
pub use terminals::{minimum_in, minimum_workspace_bytes};
