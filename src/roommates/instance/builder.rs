//! Checking preference lists as they come.

use core::borrow::Borrow;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::rows::{Lists, position};
use super::size::Size;
use crate::memory::Footprint;
use crate::roommates::{Agent, Instance};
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
pub struct InstanceBuilder<'a, 'w, S = &'a Workspace<'w>> {
    lists: Lists<'w>,
    first_side: Option<u32>,
    /// For each agent, whether the list being pushed holds it.
    listed: Buffer<'w, bool>,
    /// One for each entry, or none before the first list that was given with ties.
    ranks: Buffer<'w, u32>,
    workspace: S,
    borrows: PhantomData<&'a ()>,
}

/// An [`InstanceBuilder`] that owns its workspace, so that it can be stored in a struct and sent to
/// another thread.
pub type OwnedInstanceBuilder<'w> = InstanceBuilder<'w, 'w, Workspace<'w>>;

impl<'w> OwnedInstanceBuilder<'w> {
    /// As [`new`](InstanceBuilder::new), taking the workspace over.
    ///
    /// # Errors
    /// As [`new`](InstanceBuilder::new).
    pub fn owning(agents: usize, workspace: Workspace<'w>) -> Result<Self, InstanceError> {
        Self::begin(agents, None, workspace)
    }

    /// As [`marriage`](InstanceBuilder::marriage), taking the workspace over.
    ///
    /// # Errors
    /// As [`new`](InstanceBuilder::new).
    pub fn owning_marriage(
        first: usize,
        second: usize,
        workspace: Workspace<'w>,
    ) -> Result<Self, InstanceError> {
        Self::begin(first.saturating_add(second), Some(first), workspace)
    }
}

impl<'a, 'w> InstanceBuilder<'a, 'w> {
    /// A builder for `agents` agents.
    ///
    /// # Errors
    /// If `agents` is past [`Agent::LIMIT`], or memory runs out.
    pub fn new(agents: usize, workspace: &'a Workspace<'w>) -> Result<Self, InstanceError> {
        Self::begin(agents, None, workspace)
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
        Self::begin(first.saturating_add(second), Some(first), workspace)
    }
}

impl<'w, S: Borrow<Workspace<'w>>> InstanceBuilder<'_, 'w, S> {
    fn begin(
        agents: usize,
        first_side: Option<usize>,
        workspace: S,
    ) -> Result<Self, InstanceError> {
        Error::check_limit("agents", agents, Agent::LIMIT)?;
        Ok(Self {
            lists: Lists::with_capacity(agents, 0, workspace.borrow())?,
            first_side: first_side.map(|count| count as u32),
            listed: workspace.borrow().filled(agents, false)?,
            ranks: Buffer::new(),
            workspace,
            borrows: PhantomData,
        })
    }

    /// Makes room for `entries` more entries. Without it the room doubles as needed, which leaves
    /// gaps in lent bytes.
    ///
    /// # Errors
    /// If that would be past [`Instance::ENTRY_LIMIT`], or memory runs out.
    pub fn reserve(&mut self, entries: usize) -> Result<&mut Self, InstanceError> {
        let total = self.lists.entries.len().saturating_add(entries);
        Error::check_limit("list entries", total, Instance::ENTRY_LIMIT)?;
        self.lists.entries.reserve(entries, self.workspace.borrow())?;
        Ok(self)
    }

    /// Of an instance for which room was reserved.
    pub(crate) const fn footprint(size: Size) -> Footprint {
        Lists::<u32>::footprint(size.agents, 0)
            .and::<bool>(size.agents)
            .then(Footprint::reserved::<u32>(size.entries))
            .then(Footprint::reserved::<u32>(size.in_market(size.entries)))
            .and::<u32>(size.in_market(size.agents))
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
        if !self.ranks.is_empty() {
            return self.push_tied_list(list.into_iter().map(|entry| [entry]));
        }
        self.push_row(|builder, row| {
            list.into_iter().try_for_each(|entry| builder.push_entry(row, entry))
        })
    }

    /// Gives the next agent its list as groups of equally liked entries, the best group first.
    /// Empty groups are skipped.
    ///
    /// # Errors
    /// As [`push_list`](Self::push_list).
    ///
    /// ```
    /// use mirror_poset::{Workspace, roommates::{Agent, InstanceBuilder}};
    ///
    /// let workspace = Workspace::heap();
    /// let mut builder = InstanceBuilder::new(4, &workspace)?;
    /// let agent = builder.push_tied_list([vec![3, 1], vec![2]])?;
    /// assert!(builder.build().ranked_list(agent).map(|(_, rank)| rank).eq([1, 1, 2]));
    /// # Ok::<(), mirror_poset::roommates::InstanceError>(())
    /// ```
    pub fn push_tied_list(
        &mut self,
        ties: impl IntoIterator<Item: IntoIterator<Item: TryInto<usize>>>,
    ) -> Result<Agent, InstanceError> {
        if self.ranks.is_empty() {
            self.ranks.reserve(self.lists.entries.capacity(), self.workspace.borrow())?;
            let lists = &self.lists;
            self.ranks.extend(lists.rows().flat_map(|agent| 1..=lists.row(agent).len() as u32));
        }
        self.push_row(|builder, row| {
            for tie in ties {
                let rank = builder.ranks[row.start..].last().map_or(1, |last| last + 1);
                for entry in tie {
                    builder.push_entry(row, entry)?;
                    builder.ranks.try_push(rank, builder.workspace.borrow())?;
                }
            }
            Ok(())
        })
    }

    /// Ends the row that `fill` pushes, or takes it back.
    fn push_row(
        &mut self,
        fill: impl FnOnce(&mut Self, &Row) -> Result<(), InstanceError>,
    ) -> Result<Agent, InstanceError> {
        let (agent, start) = (Agent::new(self.lists.row_count()), self.lists.entries.len());
        Error::check_limit("lists", agent.index() + 1, self.listed.len())?;
        let pushed = fill(self, &Row { agent, start, candidates: self.candidates(agent) });
        self.lists.entries[start..].iter().for_each(|&other| self.listed[other as usize] = false);
        pushed.inspect_err(|_| {
            self.lists.entries.truncate(start);
            self.ranks.truncate(start);
        })?;
        self.lists.end_row();
        Ok(agent)
    }

    /// The instance. Agents that were given no list accept no one.
    pub fn build(mut self) -> Instance<'w> {
        (self.lists.row_count()..self.listed.len()).for_each(|_| self.lists.end_row());
        let instance = Instance::strict(self.lists, self.first_side);
        if self.ranks.is_empty() { instance } else { instance.with_checked_ranks(self.ranks) }
    }

    /// The agents that the indices in `agent`'s list stand for.
    pub(crate) fn candidates(&self, agent: Agent) -> Range<u32> {
        let agents = self.listed.len() as u32;
        match self.first_side {
            None => 0..agents,
            Some(split) if agent.0 < split => split..agents,
            Some(split) => 0..split,
        }
    }

    #[inline]
    fn push_entry(&mut self, row: &Row, entry: impl TryInto<usize>) -> Result<(), InstanceError> {
        let Row { agent, start, .. } = *row;
        let other = entry.try_into().ok().and_then(|index| row.candidates.clone().nth(index));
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

/// The list that is being pushed.
struct Row {
    agent: Agent,
    start: usize,
    candidates: Range<u32>,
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
    /// A limit was passed, a count was wrong, or memory ran out.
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
