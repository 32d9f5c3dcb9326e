//! Formulas with at most two literals in a clause.

mod assignment;
mod formula;
mod literal;
mod models;
mod satisfy;

pub use assignment::Assignment;
pub use formula::{Formula, FormulaBuilder};
pub use literal::{Clause, Literal, Variable};
pub use models::FormulaPoset;
pub use satisfy::{Contradiction, satisfy};
