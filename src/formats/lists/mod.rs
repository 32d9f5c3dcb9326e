//! Whether a draft is lawful.
//!
//! A draft is lawful if every entry is an agent, no one lists itself or repeats an entry, no agent
//! has two rows, and every capacity is a whole number. `judge` makes the lists of a draft, and
//! the other files serve it.

mod assembler;

mod faults;
mod judge;
mod preferences;
mod priorities;
mod roster;
mod scan;
mod seats;
mod split;

pub(super) use judge::{Judge, Verdict};
pub use preferences::Preferences;
