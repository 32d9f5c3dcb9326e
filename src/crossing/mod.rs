//! Minimum crossing orientations, and the optimiser of Cheng and Rosenbaum built on them.
//!
//! The *crossing distance* of a mirror poset is the least number of crossing edges that any
//! [`Orientation`](crate::semilattice::Orientation) of it has. At distance 0 the complete closed
//! subsets form a distributive lattice, as stable marriages do, and one maximum closure finds the
//! cheapest. At distance `2k` it takes at most `2^k` closures, one for each maximal element.
//!
//! Finding the distance is NP-hard, but [`uncrossed_base`] tests for 0 in linear time.

mod distance;
pub(crate) mod paper;

pub(crate) use distance::minimum_counting_in;
pub use distance::{Minimum, minimum, uncrossed_base};

// The short form and the names that the front door replaces. They stand above this module.
#[allow(deprecated)]
pub use crate::deprecated::crossing::*;
#[doc(no_inline)]
pub use crate::search::Strategy;
#[cfg(feature = "alloc")]
#[doc(inline)]
pub use crate::search::short::minimize_by_crossings as minimize;
