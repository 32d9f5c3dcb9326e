//! Reductions: rules that fix or merge variables while keeping some best solution.
//!
//! Each rule argues by exchange: a solution that disagrees with it can be changed, at no loss, into
//! one that agrees. A rule is one file with a function `find`, which reads a [`rule::Survey`] and
//! returns a [`rule::Finding`]. Only the [`Reducer`] acts on findings. The two rules on a whole
//! view, `cycles` and `symmetry`, give steps instead, to `root::presolve` and `node::visit`.
//!
//! The guarantee needs every rule to leave a *minor* of the graph: it may fix a variable, merge the
//! two ends of an edge, or merge away variables whose edges then say nothing new.

mod confine;
mod cycles;
mod dominate;
mod fold;
mod lists;
mod outweigh;
mod reducer;
mod rule;
mod symmetry;
#[cfg(all(test, feature = "alloc"))]
mod tests;
mod twins;

pub(crate) use self::cycles::merge_cycles;
pub(crate) use self::reducer::{Reducer, Rules};
pub(crate) use self::symmetry::break_symmetry;
