//! Branch and bound, in two orders that take turns.
//!
//! | file | its job |
//! | --- | --- |
//! | `walk` | The depth-first walk: frames, components, and when to backtrack |
//! | `goal` | What a node knows of its goal, and the verdicts that it can give |
//! | `node` | What every order does at a node: reduce, relax, split |
//! | `aids` | Where the optional parts join the search |
//! | `heuristic` | The usual ones: elimination, cutting planes, local search |
//! | `choice` | Which step to branch on |
//! | `bounded` | The orders that have the guarantee |
//! | `transversal` | The variables that the bounded order branches on |

mod aids;
pub(crate) mod bounded;
mod choice;
mod goal;
mod heuristic;
mod node;
#[cfg(all(test, feature = "alloc"))]
mod tests;
mod transversal;
mod walk;

pub(crate) use self::aids::Aids;
pub(crate) use self::heuristic::Heuristics;
pub(crate) use self::node::Order;
pub(crate) use self::walk::Tree;
