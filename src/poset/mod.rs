//! Posets, mirror posets, their subsets and their costs.
//!
//! A *mirror poset* pairs each element with a *dual* that it is not comparable to, such that
//! `a ≤ b` exactly when `dual(b) ≤ dual(a)`. A subset is *closed* if it holds everything below each
//! of its elements, and *complete* if it holds exactly one of each dual pair. Implement [`Poset`]
//! and [`MirrorPoset`] for a type of your own, and check it with [`validate`]; or make a
//! [`StoredPoset`] with a [`PosetBuilder`]. [`HasseDiagram`] finds the covers of either.

// `Paired` copies any `MirrorPoset` to a graph on literals, so the algorithms are compiled once and
// cannot be led astray by an implementation that breaks the laws.

mod builder;
mod contraction;
mod example;
mod float;
mod hasse;
mod laws;
mod names;
mod paired;
#[cfg(feature = "petgraph")]
mod petgraph;
mod restriction;
mod solution;
mod stored;

#[cfg(feature = "petgraph")]
pub use self::petgraph::Petgraph;
pub use builder::{OwnedPosetBuilder, PosetBuilder};
pub(crate) use contraction::{Contraction, Image};
pub(crate) use example::example;
pub use float::FloatCosts;
pub use hasse::HasseDiagram;
pub use laws::{validate, validate_covers};
pub(crate) use names::Names;
pub(crate) use paired::Paired;
pub(crate) use restriction::assume_all;
pub use restriction::{Assumption, Clash, Restriction};
pub use solution::Solution;
pub use stored::StoredPoset;

pub use crate::subset::{Elements, Subset};
pub use crate::traits::{ClosureCostOracle, MirrorPoset, OrientablePoset, Poset};
pub use crate::traits::{PricedEdge, PricedPoset};
