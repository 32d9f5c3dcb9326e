//! Exact optimisation over mirror posets.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod control;
mod element;
mod error;
mod memory;
mod outcome;
mod random;
#[cfg(feature = "serde")]
mod serialize;

pub mod cost;

pub mod poset;

pub mod semilattice;

pub mod crossing;

pub mod two_sat;
pub mod vertex_cover;

pub mod closure;
pub mod roommates;

pub mod search;

#[cfg(feature = "draw")]
pub mod draw;

#[cfg(feature = "formats")]
pub mod formats;
#[cfg(feature = "arbitrary")]
pub mod fuzzing;
pub mod generate;

pub use control::{Control, Progress};
pub use element::Element;
pub use error::{Error, OutOfMemory, Violation};
pub use memory::{Buffer, Workspace};
pub use outcome::Outcome;
pub use poset::{ClosureCostOracle, MirrorPoset, OrientablePoset, Poset, Solution, Subset};
pub use random::Random;

#[cfg(doctest)]
#[doc = include_str!("../docs/your-own-poset.md")]
struct YourOwnPoset;

#[cfg(doctest)]
#[doc = include_str!("../docs/ideas.md")]
struct Ideas;
