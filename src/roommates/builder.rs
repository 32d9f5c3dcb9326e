//! Checking preference lists as they come.

use core::fmt;
use core::ops::Range;

use super::lists::{Lists, position};
use super::{Agent, Instance};
use crate::memory::Footprint;
use crate::{Buffer, Error, OutOfMemory, Workspace};

/// Makes an [`Instance`] one list at a time, in linear time.
///
/// ```
/// use mirror_poset::{Workspace, roommates::InstanceBuilder};
///
/// let workspace = Workspace::heap();
/// let mut builder = InstanceBuilder::new(3, &workspace)?;
/// builder.push_list([1, 2])?;
/// let refused = builder.push_list([0, 2, 0]).unwrap_err();
/// assert_eq!(refused.to_string(), "agent 1 lists agent 0 twice, at ranks 1 and 3");
/// builder.push_list([0, 2])?;
/// assert_eq!(builder.build().entry_count(), 4);
/// # Ok::<(), mirror_poset::roommates::InstanceError>(())
/// ```
#[derive(Debug)]
pub struct InstanceBuilder<'a, 'w> {
    lists: Lists<'w>,
    first_side: Option<u32>,
    /// For each agent, whether the list being pushed holds it.
    listed: Buffer<'w, bool>,
    workspace: &'a Workspace<'w>,
}

impl<'a, 'w> InstanceBuilder<'a, 'w> {
    /// A builder for `agents` agents.
    ///
    /// # Errors
    /// If `agents` is past [`Agent::LIMIT`], or memory runs out.
    pub fn new(agents: usize, workspace: &'a Workspace<'w>) -> Result<Self, InstanceError> {
        Error::check_limit("agents", agents, Agent::LIMIT)?;
        let lists = Lists::with_capacity(agents, 0, workspace)?;
        Ok(Self { lists, first_side: None, listed: workspace.filled(agents, false)?, workspace })
    }

    /// A builder for a marriage with sides of these sizes. The first side's lists come first, and
    /// each list names agents of the other side by their index within that side.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn marriage(
        first: usize,
        second: usize,
        workspace: &'a Workspace<'w>,
    ) -> Result<Self, InstanceError> {
        let builder = Self::new(first.saturating_add(second), workspace)?;
        Ok(Self { first_side: Some(first as u32), ..builder })
    }

    /// Makes room for `entries` more entries. Without it the room doubles as needed, which leaves
    /// gaps in lent bytes.
    ///
    /// # Errors
    /// If that would be past [`Instance::ENTRY_LIMIT`], or memory runs out.
    pub fn reserve(&mut self, entries: usize) -> Result<&mut Self, InstanceError> {
        let total = self.lists.entries.len().saturating_add(entries);
        Error::check_limit("list entries", total, Instance::ENTRY_LIMIT)?;
        self.lists.entries.reserve(entries, self.workspace)?;
        Ok(self)
    }

    /// Of an instance for which room was reserved.
    pub(super) const fn footprint(agents: usize, entries: usize) -> Footprint {
        Lists::<u32>::footprint(agents, 0)
            .and::<bool>(agents)
            .then(Footprint::reserved::<u32>(entries))
    }

    /// Gives the next agent its list, best first, and returns that agent. Entries are agents, or
    /// their indices in any integer type.
    ///
    /// # Errors
    /// If an entry is unknown, repeated or the list's owner, every agent has a list already, a
    /// limit is passed, or memory runs out. The builder is then as it was before the call.
    pub fn push_list(
        &mut self,
        list: impl IntoIterator<Item: TryInto<usize>>,
    ) -> Result<Agent, InstanceError> {
        let (agent, start) = (Agent::new(self.lists.row_count()), self.lists.entries.len());
        Error::check_limit("lists", agent.index() + 1, self.listed.len())?;
        let candidates = self.candidates(agent);
        let pushed = list.into_iter().try_for_each(|entry| {
            let other = entry.try_into().ok().and_then(|index| candidates.clone().nth(index));
            self.push_entry(agent, start, other)
        });
        self.lists.entries[start..].iter().for_each(|&other| self.listed[other as usize] = false);
        pushed.inspect_err(|_| self.lists.entries.truncate(start))?;
        self.lists.end_row();
        Ok(agent)
    }

    /// The instance. Agents that were given no list accept no one.
    pub fn build(mut self) -> Instance<'w> {
        (self.lists.row_count()..self.listed.len()).for_each(|_| self.lists.end_row());
        Instance { lists: self.lists, first_side: self.first_side }
    }

    /// The agents that the indices in `agent`'s list stand for.
    pub(super) fn candidates(&self, agent: Agent) -> Range<u32> {
        let agents = self.listed.len() as u32;
        match self.first_side {
            None => 0..agents,
            Some(split) if agent.0 < split => split..agents,
            Some(split) => 0..split,
        }
    }

    #[inline]
    fn push_entry(
        &mut self,
        agent: Agent,
        start: usize,
        other: Option<u32>,
    ) -> Result<(), InstanceError> {
        let rank = self.lists.entries.len() - start + 1;
        let other = other.map(Agent).ok_or(InstanceError::Unknown { agent, rank })?;
        if other == agent {
            return Err(InstanceError::OwnList { agent, rank });
        }
        if self.listed[other.index()] {
            let first_rank = position(&self.lists.entries[start..], other.0).map_or(0, |at| at + 1);
            return Err(InstanceError::Repeat { agent, other, first_rank, rank });
        }
        self.reserve(1)?;
        self.listed[other.index()] = true;
        self.lists.entries.push(other.0);
        Ok(())
    }
}

/// Why lists were refused. `agent` owns the list, and `rank` is the entry's position from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InstanceError {
    /// An entry is not an agent, or in a marriage not one of the other side.
    Unknown {
        /// The list's owner.
        agent: Agent,
        /// The entry's position.
        rank: usize,
    },
    /// An agent is on its own list.
    OwnList {
        /// The list's owner.
        agent: Agent,
        /// The entry's position.
        rank: usize,
    },
    /// A list names an agent twice.
    Repeat {
        /// The list's owner.
        agent: Agent,
        /// The agent that is named twice.
        other: Agent,
        /// Its first position.
        first_rank: usize,
        /// Its second position.
        rank: usize,
    },
    /// A limit was passed, or memory ran out.
    Capacity(Error),
}

impl fmt::Display for InstanceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown { agent, rank } => {
                write!(f, "agent {agent} lists an unknown agent at rank {rank}")
            }
            Self::OwnList { agent, rank } => write!(f, "agent {agent} lists itself at rank {rank}"),
            Self::Repeat { agent, other, first_rank, rank } => {
                write!(
                    f,
                    "agent {agent} lists agent {other} twice, at ranks {first_rank} and {rank}"
                )
            }
            Self::Capacity(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for InstanceError {}

impl From<Error> for InstanceError {
    fn from(error: Error) -> Self {
        Self::Capacity(error)
    }
}

impl From<OutOfMemory> for InstanceError {
    fn from(error: OutOfMemory) -> Self {
        Self::Capacity(error.into())
    }
}
