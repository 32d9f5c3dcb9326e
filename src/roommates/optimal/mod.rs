//! The best stable matching under an objective, once or again and again.

pub(super) mod bytes;
pub(super) mod exhaustive;
pub(super) mod kept;
pub(super) mod optimizer;
pub(super) mod options;
pub(super) mod profile;
pub(super) mod solution;
pub(super) mod solve;
