//! Pairs that must, or must not, be together.

use crate::memory::into_owned;
use crate::roommates::Agent;
use crate::{Buffer, Error};

/// A demand on a pair of agents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Constraint {
    /// The two must be together.
    Required(Agent, Agent),
    /// The two must not be together. They can still block, so this differs from striking them off
    /// each other's lists.
    Forbidden(Agent, Agent),
}

impl Constraint {
    /// The two agents, as given.
    pub fn agents(self) -> (Agent, Agent) {
        let (Self::Required(a, b) | Self::Forbidden(a, b)) = self;
        (a, b)
    }

    /// The same demand, with its agents in the other order.
    pub(crate) fn reversed(self) -> Self {
        match self {
            Self::Required(a, b) => Self::Required(b, a),
            Self::Forbidden(a, b) => Self::Forbidden(b, a),
        }
    }

    /// Passes if both agents are among so many.
    pub(crate) fn check(self, agents: usize) -> Result<(), Error> {
        let (a, b) = self.agents();
        Error::check_index("agent", a.max(b).index(), agents)
    }
}

/// Constraints that no stable matching meets together, though some meets them without any one.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Clash<'w> {
    pub(crate) constraints: Buffer<'w, Constraint>,
}

impl Clash<'_> {
    /// The constraints, oldest first.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }
}

into_owned!(Clash<'static> { constraints });

/// Why no stable matching meets the constraints, though the instance has stable matchings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Conflict {
    pub(crate) constraint: Constraint,
    pub(crate) alone: bool,
}

impl Conflict {
    /// The first constraint that cannot be met together with those before it.
    pub fn constraint(&self) -> Constraint {
        self.constraint
    }

    /// Whether it cannot be met even without the others: the pair is required but in no stable
    /// matching, or forbidden but in every one.
    pub fn fails_alone(&self) -> bool {
        self.alone
    }
}
