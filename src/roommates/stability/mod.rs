//! Finding one stable matching, or the proof that there is none, and checking either.

pub(super) mod check;
pub(super) mod irving;
pub(super) mod partition;
pub(super) mod proposals;
pub(super) mod reduced_lists;
