//! Formulas with at most two literals in a clause: 2-SAT, minimum-weight 2-SAT and Almost 2-SAT.
//!
//! A clause `x ∨ y` says that `¬x` implies `y` and `¬y` implies `x`, which is an edge and its
//! mirror image. Once cycles are merged and forced variables removed, the hard clauses are a mirror
//! poset, and their *models* are its complete closed subsets.
//!
//! | question | answer |
//! | --- | --- |
//! | Is there a model? | [`satisfy`] |
//! | Which model fails the least weight of soft clauses? | [`minimize_in`] |
//! | Can it be kept to `k`? | [`at_most`] |
//! | Which model is cheapest, given a cost for each literal? | [`minimize_literal_costs`] |
//! | And after a change, or under assumptions? | [`Solver`] |
//! | Which are the next best, or what do other options give? | [`search()`] |
//! | How many are there, or anything else about them? | the generic routines, on a [`FormulaPoset`] |
//!
//! ```
//! use mirror_poset::Workspace;
//! use mirror_poset::two_sat::{self, FormulaBuilder, Variable};
//!
//! let workspace = Workspace::heap();
//! let [tent, stove, fuel] = [0, 1, 2].map(|index| Variable::new(index).positive());
//! let mut builder = FormulaBuilder::new(&workspace);
//! builder.hard(&[!stove, fuel])?.hard(&[!tent, !fuel])?;
//! builder.soft(5, &[tent])?.soft(3, &[stove])?.soft(4, &[stove, fuel])?;
//!
//! let best = two_sat::minimize(&builder.build()?)?.solved().unwrap();
//! assert!(best.assignment().literals().eq([!tent, stove, fuel]));
//! assert_eq!(*best.cost(), 5);
//! # Ok::<(), mirror_poset::Error>(())
//! ```

mod assignment;
mod formula;
mod literal;
mod models;
mod optimize;
mod orientation;
mod problem;
mod satisfy;
mod solver;

pub use assignment::Assignment;
pub use formula::{Formula, FormulaBuilder, OwnedFormulaBuilder};
pub use literal::{Clause, Literal, Variable};
pub use models::FormulaPoset;
#[cfg(feature = "alloc")]
pub use optimize::minimize;
pub use optimize::{
    Model, Refutation, at_most, minimize_in, minimize_literal_costs, search, workspace_bytes,
};
pub use orientation::CrossingFormula;
pub use satisfy::{Contradiction, satisfy};
pub use solver::{Clash, Solver};
