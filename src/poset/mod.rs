//! Posets, mirror posets, their subsets and their costs.
//!
//! A *mirror poset* pairs each element with a *dual* that it is not comparable to, such that
//! `a ≤ b` exactly when `dual(b) ≤ dual(a)`. A subset is *closed* if it holds everything below each
//! of its elements, and *complete* if it holds exactly one of each dual pair. Implement [`Poset`]
//! and [`MirrorPoset`] for a type of your own, and check it with [`validate`]; or make a
//! [`StoredPoset`] with a [`PosetBuilder`]. [`HasseDiagram`] finds the covers of either.

// Inside the crate a mirror poset is a `Digraph` on *literals*: pair `p` has the literals `2p` and
// `2p + 1`, the dual is `literal ^ 1`, and each arc runs from an element to one below it. `Paired`
// puts any `MirrorPoset` in that form, so the algorithms are compiled once and cannot be led
// astray by an implementation that breaks the laws.

mod builder;
mod contraction;
mod digraph;
mod example;
mod float;
mod forced;
mod hasse;
mod laws;
mod levels;
mod objective;
mod oracle;
mod paired;
mod partial;
#[cfg(feature = "petgraph")]
mod petgraph;
mod reduction;
mod restriction;
mod sides;
mod solution;
mod stored;
mod strong;
mod subset;
mod sweep;
mod traits;

#[cfg(feature = "petgraph")]
pub use self::petgraph::Petgraph;
pub use builder::{OwnedPosetBuilder, PosetBuilder};
pub(crate) use contraction::{Contraction, Image};
pub(crate) use digraph::{Digraph, Heads};
pub(crate) use example::example;
pub use float::FloatCosts;
pub use hasse::HasseDiagram;
pub use laws::{validate, validate_covers};
use levels::Levels;
pub(crate) use objective::{Found, Objective};
pub use oracle::ClosureCostOracle;
pub(crate) use oracle::check_cost_count;
pub(crate) use paired::Paired;
pub(crate) use partial::{Partial, spread};
pub(crate) use reduction::{reduce, reduce_footprint};
pub(crate) use restriction::assume_all;
pub use restriction::{Assumption, Clash, Restriction};
pub(crate) use sides::Sides;
pub use solution::Solution;
pub use stored::StoredPoset;
pub(crate) use strong::StrongComponents;
pub use subset::{Elements, Subset};
pub use traits::{MirrorPoset, OrientablePoset, Poset};
pub(crate) use traits::{checked_count, in_range};

/// Stands for no index in arrays of `u32`.
pub(crate) const NONE: u32 = u32::MAX;
