//! The third step of reading: which draft is lawful.
//!
//! A draft is lawful if every entry is an agent, no one lists itself or repeats an entry, no agent
//! has two rows, and every capacity is a whole number. `choice` tries the drafts in turn, `judge`
//! makes the lists of one, and the other files serve the judge.

mod assembler;
mod choice;
mod faults;
mod judge;
mod preferences;
mod roster;
mod scan;
mod seats;
mod split;

pub(super) use choice::choose;
pub use preferences::Preferences;
