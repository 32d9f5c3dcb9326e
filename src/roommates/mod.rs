//! Stable matchings: roommates, marriage, hospitals and residents, and many-to-many markets.
//!
//! Each agent ranks the others that it would be with, and has room for one of them or for several.
//! A matching is *stable* if no two agents would both rather be together. An instance may have no
//! stable matching, or exponentially many; they are the complete closed subsets of its
//! [`RotationPoset`], and that is where the best one is looked for.
//!
//! | to get | use |
//! | --- | --- |
//! | the stable matching with the least sum of ranks | `solve` (needs `alloc`) |
//! | other objectives or costs, constraints, a time limit, no allocator | [`solve_in`] with [`Options`] |
//! | agents by name | `Roster` (needs `alloc`) |
//! | several partners for an agent | [`Instance::with_capacities_in`], `Roster::with_capacities` |
//! | an order for ties | [`lottery`] |
//! | with ties and two sides, as many pairs as can be | [`place_most_in`] |
//! | the reason for each choice that was missed | [`explain_in`] |
//! | a matching that is fair to two sides | [`Objective::Balanced`], [`Objective::SexEqual`], [`Sides`] |
//! | many answers, as costs and constraints change | [`Solver`] |
//! | any one stable matching, in linear time | [`stable_matching`] |
//! | a marriage's best matching for one side | [`gale_shapley`] |
//! | rotations, stable pairs, or a poset to count, list or sample | [`RotationPoset`] |
//! | the next best thing when there is no stable matching | [`fewest_blocking_in`], [`Partition::matching`] |
//! | a place for those who are left over | [`pair_rest_in`] |
//! | a verdict on a matching from elsewhere | [`Matching::blocking_pairs`], [`check_matching`] |
//!
//! ```
//! use mirror_poset::Outcome;
//! use mirror_poset::roommates::{self, Instance};
//!
//! let instance = Instance::new(&[vec![1, 2, 3], vec![2, 0], vec![3, 0, 1], vec![0, 2]])?;
//! match roommates::solve(&instance)? {
//!     Outcome::Solved(best) => best.matching().pairs().for_each(|(a, b)| println!("{a} {b}")),
//!     Outcome::Unsolvable(proof) => println!("{proof}"),
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The way from lists to an answer: `instance`, `stability`, `rotations`, `optimal`, `matching`.

mod fallback;
mod instance;
mod matching;
mod optimal;
mod placing;
#[cfg(feature = "alloc")]
mod roster;
mod rotations;
mod stability;
mod ties;

#[allow(deprecated)]
pub use crate::deprecated::roommates::pair_rest;
#[cfg(feature = "alloc")]
pub use fallback::fewest_blocking::fewest_blocking;
pub use fallback::fewest_blocking::{AlmostStable, fewest_blocking_in};
pub use fallback::pair_rest::pair_rest_in;
pub use instance::agent::Agent;
pub use instance::builder::{InstanceBuilder, InstanceError, OwnedInstanceBuilder};
pub use instance::sides::Sides;
pub use instance::{Instance, Side};
pub use matching::costs::{PairCosts, Ranks};
pub use matching::{Matching, MatchingError};
pub use optimal::bytes::{market_workspace_bytes, workspace_bytes};
pub use optimal::kept::Solver;
pub use optimal::options::{Objective, Options};
pub use optimal::solution::Solution;
#[cfg(feature = "alloc")]
pub use optimal::solve::solve;
pub use optimal::solve::solve_in;
#[cfg(feature = "alloc")]
pub use placing::explain::explain;
pub use placing::explain::{Miss, Reason, explain_in};
#[cfg(feature = "alloc")]
pub use placing::most::place_most;
pub use placing::most::{MostPlaced, place_most_in};
#[cfg(feature = "alloc")]
pub use roster::{Roster, RosterError};
pub use rotations::constraint::{Clash, Conflict, Constraint};
pub use rotations::obstacle::Obstacle;
pub use rotations::poset::{Rotation, RotationCosts, RotationPoset};
pub use stability::check::{BlockingPair, BlockingPairs, Flaw, check_matching, check_partition};
pub use stability::irving::stable_matching;
pub use stability::partition::Partition;
pub use stability::proposals::gale_shapley;
pub use ties::lottery::{Draw, lottery};
