//! A problem that is solved again and again, as its costs and assumptions change.
//!
//! It always holds a solution. A change marks its connected component as *touched*, and a solve
//! visits only those: large balanced ones by the flow that they keep, and the rest by one search,
//! which starts from the solution held. Every step leaves that solution valid, so an error or a
//! stop loses nothing.

mod answer;
mod flow;
mod outline;
mod pins;
mod structure;

pub(crate) use outline::Kept;
