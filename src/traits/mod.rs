//! What the generic routines ask of a user's poset and costs. The public paths are in
//! [`poset`](crate::poset).

mod oracle;
mod poset;
mod priced;

pub use oracle::ClosureCostOracle;
pub(crate) use oracle::check_cost_count;
pub use poset::{MirrorPoset, OrientablePoset, Poset};
pub(crate) use poset::{checked_count, in_range};
pub use priced::{PricedEdge, PricedPoset};

/// The most edges that are read from a poset, so that an endless list cannot hang a routine.
pub(crate) const EDGE_LIMIT: usize = i32::MAX as usize;
