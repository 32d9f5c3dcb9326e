//! Lists with ties.

pub(super) mod lottery;
pub(super) mod odd_cores;
