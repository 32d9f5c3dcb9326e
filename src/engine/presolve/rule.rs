//! What a reduction rule reads, and what it may conclude.

use super::lists::{Lists, Marks};
use crate::engine::params::MOST_NEIGHBOURS;
use crate::engine::state::{Global, State, Step};
use crate::graph::Lit;

/// The literals that one literal conflicts with.
pub(crate) type Neighbours = heapless::Vec<Lit<Global>, MOST_NEIGHBOURS>;

/// The state, which a rule cannot change, with its edges and a set for scratch.
pub(crate) struct Survey<'a, 's, 'w, W> {
    pub(crate) state: &'a State<'s, W>,
    pub(crate) lists: &'a mut Lists<'w>,
    pub(crate) marks: &'a mut Marks<'w>,
}

/// Something that is true of at least one best solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Finding {
    Step(Step),
    /// This literal is the dual of each of its neighbours.
    Fold(Lit<Global>),
}

impl Finding {
    pub(crate) fn fix(literal: Lit<Global>) -> Self {
        Self::Step(Step::fix(literal))
    }

    pub(crate) fn merge(a: Lit<Global>, b: Lit<Global>) -> Self {
        Self::Step(Step(a, b))
    }
}
