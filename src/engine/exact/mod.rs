//! Subproblems that are solved outright, with no branching.

pub(super) mod blocks;
pub(super) mod closure;
pub(super) mod elimination;
