//! Stable roommates and stable marriage, with incomplete lists.
//!
//! Each agent ranks the others that it would share with. A matching is *stable* if no two agents
//! prefer each other to what they have. An instance may have no stable matching, or exponentially
//! many; they are the complete closed subsets of its [`RotationPoset`], and that is where the best
//! one is looked for.
//!
//! | to get | use |
//! | --- | --- |
//! | the stable matching with the least sum of ranks | `solve` (needs `alloc`) |
//! | other objectives or costs, constraints, a time limit, no allocator | [`solve_in`] with [`Options`] |
//! | agents by name | `Roster` (needs `alloc`) |
//! | any one stable matching, in linear time | [`stable_matching`] |
//! | a marriage's best matching for one side | [`gale_shapley`] |
//! | rotations, stable pairs, or a poset to count, list or sample | [`RotationPoset`] |
//! | the next best thing when there is no stable matching | [`Partition::matching`] |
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

// The way from lists to an answer: `proposals`, `table`, `irving`, `chains`, `restriction`, `solve`.

mod agent;
mod builder;
mod chains;
mod check;
mod constraint;
mod constructors;
mod costs;
mod instance;
mod irving;
mod links;
mod lists;
mod market;
mod matching;
mod obstacle;
mod options;
mod partition;
mod proposals;
mod restriction;
#[cfg(feature = "alloc")]
mod roster;
mod rotations;
mod seating;
mod size;
mod solve;
mod table;

pub use agent::Agent;
pub use builder::{InstanceBuilder, InstanceError, OwnedInstanceBuilder};
pub use check::{BlockingPair, BlockingPairs, Flaw, check_matching, check_partition};
pub use constraint::{Conflict, Constraint};
pub use costs::{PairCosts, Ranks};
pub use instance::{Instance, Side};
pub use irving::stable_matching;
pub use matching::{Matching, MatchingError};
pub use obstacle::Obstacle;
pub use options::{Objective, Options};
pub use partition::Partition;
pub use proposals::gale_shapley;
#[cfg(feature = "alloc")]
pub use roster::{Roster, RosterError};
pub use rotations::{Rotation, RotationCosts, RotationPoset};
#[cfg(feature = "alloc")]
pub use solve::solve;
pub use solve::{Solution, solve_in, workspace_bytes};
