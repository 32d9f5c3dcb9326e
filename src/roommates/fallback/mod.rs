//! What to do for those whom no stable matching serves.

pub(super) mod fewest_blocking;
pub(super) mod pair_rest;
