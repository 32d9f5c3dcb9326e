//! All stable matchings as a mirror poset, and what constraints leave of it.

pub(super) mod chains;
pub(super) mod constraint;
pub(super) mod obstacle;
pub(super) mod poset;
pub(super) mod restriction;
