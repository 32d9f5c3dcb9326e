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
//! | a matching that is fair to two sides | [`Objective::Balanced`], [`Objective::SexEqual`], [`Sides`] |
//! | many answers, as costs and constraints change | [`Solver`] |
//! | any one stable matching, in linear time | [`stable_matching`] |
//! | a marriage's best matching for one side | [`gale_shapley`] |
//! | rotations, stable pairs, or a poset to count, list or sample | [`RotationPoset`] |
//! | the next best thing when there is no stable matching | [`fewest_blocking_in`], [`Partition::matching`] |
//! | a place for those who are left over | [`pair_rest`] |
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

// The way from lists to an answer: `proposals`, `table`, `irving`, `chains`, `restriction`, and then
// `solve`, which hands the poset to `optimizer` or to `profile`.

mod agent;
mod builder;
mod bytes;
mod chains;
mod check;
mod constraint;
mod constructors;
mod cores;
mod costs;
mod fewest;
mod instance;
mod irving;
mod kept;
mod links;
mod listing;
mod lists;
mod lottery;
mod market;
mod matching;
mod obstacle;
mod optimizer;
mod options;
mod partition;
mod profile;
mod proposals;
mod rest;
mod restriction;
#[cfg(feature = "alloc")]
mod roster;
mod rotations;
mod seating;
mod sides;
mod size;
mod solution;
mod solve;
mod table;

pub use agent::Agent;
pub use builder::{InstanceBuilder, InstanceError, OwnedInstanceBuilder};
pub use bytes::{market_workspace_bytes, workspace_bytes};
pub use check::{BlockingPair, BlockingPairs, Flaw, check_matching, check_partition};
pub use constraint::{Clash, Conflict, Constraint};
pub use costs::{PairCosts, Ranks};
#[cfg(feature = "alloc")]
pub use fewest::fewest_blocking;
pub use fewest::{AlmostStable, fewest_blocking_in};
pub use instance::{Instance, Side};
pub use irving::stable_matching;
pub use kept::Solver;
pub use lottery::{Draw, lottery};
pub use matching::{Matching, MatchingError};
pub use obstacle::Obstacle;
pub use options::{Objective, Options};
pub use partition::Partition;
pub use proposals::gale_shapley;
pub use rest::pair_rest;
#[cfg(feature = "alloc")]
pub use roster::{Roster, RosterError};
pub use rotations::{Rotation, RotationCosts, RotationPoset};
pub use sides::Sides;
pub use solution::Solution;
#[cfg(feature = "alloc")]
pub use solve::solve;
pub use solve::solve_in;
