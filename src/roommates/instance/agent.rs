//! The index type of instances and matchings.

use core::fmt;

use crate::Element;

/// An agent of an instance, by its index from 0.
///
/// ```
/// use mirror_poset::roommates::Agent;
/// assert_eq!(Agent::new(3).index(), 3);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Agent(pub(crate) u32);

impl Agent {
    /// The most agents that an instance may have.
    pub const LIMIT: usize = 1 << 26;

    /// The agent with this index.
    ///
    /// An index past `u32::MAX` becomes `u32::MAX`, which no instance has, so it is reported as
    /// unknown where it is used.
    #[inline]
    pub const fn new(index: usize) -> Self {
        Self(Element::new(index).0)
    }

    /// The index, for use in your own arrays.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<Agent> for usize {
    #[inline]
    fn from(agent: Agent) -> Self {
        agent.index()
    }
}

impl fmt::Display for Agent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
