//! Stable roommates and stable marriage, with incomplete lists.

mod agent;
mod builder;
mod costs;
mod instance;
mod links;
mod lists;
mod matching;

pub use agent::Agent;
pub use builder::{InstanceBuilder, InstanceError};
pub use costs::{PairCosts, Ranks};
pub use instance::{Instance, Side};
pub use matching::{Matching, MatchingError};
