//! The readers of lists. Each is told what is where, and guesses nothing.

mod draft;
pub(crate) mod preflib;
mod rows;

pub(crate) use draft::{Claim, Draft, Group, List, Offers, Row, Rows, Seats, Settled};
pub(crate) use rows::{Grid, Owners, Plan, Priority};
