//! Agents and their preference lists.

pub(super) mod agent;
pub(super) mod builder;
pub(super) mod constructors;
pub(super) mod counterparts;
pub(super) mod market;
pub(super) mod rows;
pub(super) mod sides;
pub(super) mod size;

use core::ops::Range;

use self::counterparts::mutual_count;
use self::rows::{Lists, Ranking, position};
use crate::memory::into_owned;
use crate::roommates::Agent;
use crate::{Buffer, OutOfMemory, Workspace};

/// One of the two sides of a marriage instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Side {
    /// The side whose agents are numbered first.
    First,
    /// The other side.
    Second,
}

/// Agents with preference lists, at four bytes for each agent and each entry.
///
/// Lists may be incomplete or empty, and odd in number. A *rank* is a position in a list as given,
/// from 1. Two agents can be matched only if each lists the other; a *one-sided* entry keeps its
/// position and is otherwise ignored.
///
/// An agent has room for one partner, or for as many as its [capacity](Self::with_capacities_in).
/// Two agents are a pair at most once.
///
/// Entries that are [tied](crate::roommates::InstanceBuilder::push_tied_list) share a rank, and ranks are
/// dense: what follows a tie at rank 2 has rank 3. Costs and checks go by these ranks. The solvers
/// break each tie by the order of its entries, which a [`lottery`](crate::roommates::lottery) draws.
///
/// ```
/// use mirror_poset::roommates::{Agent, Instance};
///
/// let instance = Instance::new(&[vec![2, 1], vec![0], vec![]])?;
/// assert_eq!(instance.rank(Agent::new(0), Agent::new(1)), Some(2));
/// # Ok::<(), mirror_poset::roommates::InstanceError>(())
/// ```
#[derive(Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Instance<'w> {
    pub(crate) lists: Lists<'w>,
    /// In a marriage instance, how many agents the first side has.
    pub(crate) first_side: Option<u32>,
    /// One for each agent, or none if all are 1.
    pub(crate) capacities: Buffer<'w, u32>,
    /// One for each entry, or none if there is no tie.
    pub(crate) ranks: Buffer<'w, u32>,
}

impl<'w> Instance<'w> {
    /// The most entries that all lists together may have.
    pub const ENTRY_LIMIT: usize = 1 << 30;

    /// Takes over arrays in which agent `a` has the list `entries[starts[a]..starts[a + 1]]`.
    ///
    /// The caller has kept to the limits, and checked that no entry is out of range, repeated in
    /// its list or the list's owner. With `first_side`, every entry crosses between the agents
    /// below that number and the rest.
    pub(crate) fn from_checked(
        starts: Buffer<'w, u32>,
        entries: Buffer<'w, u32>,
        first_side: Option<usize>,
    ) -> Self {
        debug_assert!(starts[0] == 0 && starts[starts.len() - 1] as usize == entries.len());
        Self::strict(Lists { starts, entries }, first_side.map(|count| count as u32))
    }

    /// With no tie, and room for one partner each.
    pub(crate) fn strict(lists: Lists<'w>, first_side: Option<u32>) -> Self {
        Self { lists, first_side, capacities: Buffer::new(), ranks: Buffer::new() }
    }

    pub(crate) fn copy_in<'v>(
        &self,
        workspace: &Workspace<'v>,
    ) -> Result<Instance<'v>, OutOfMemory> {
        Ok(Instance {
            lists: self.lists.copy_in(workspace)?,
            first_side: self.first_side,
            capacities: workspace.copied(&self.capacities)?,
            ranks: workspace.copied(&self.ranks)?,
        })
    }

    #[inline]
    pub(crate) fn ranking(&self) -> Ranking<'_> {
        Ranking { lists: &self.lists, ranks: &self.ranks }
    }

    /// In a marriage instance, how many agents the first side has.
    #[cfg(feature = "serde")]
    pub(crate) fn first_side(&self) -> Option<u32> {
        self.first_side
    }

    /// How many agents there are.
    pub fn agent_count(&self) -> usize {
        self.lists.row_count()
    }

    /// How many entries all lists have together.
    pub fn entry_count(&self) -> usize {
        self.lists.entries.len()
    }

    /// The agents, in order.
    pub fn agents(&self) -> impl ExactSizeIterator<Item = Agent> + Clone + use<> {
        self.lists.rows().map(Agent)
    }

    /// The agent's list, best first; empty for an agent out of range.
    pub fn list(&self, agent: Agent) -> impl ExactSizeIterator<Item = Agent> + Clone + '_ {
        self.lists.row_or_empty(agent.0).iter().copied().map(Agent)
    }

    /// The agent's list with each entry's rank, best first; empty for an agent out of range.
    pub fn ranked_list(
        &self,
        agent: Agent,
    ) -> impl ExactSizeIterator<Item = (Agent, usize)> + Clone + '_ {
        let ranked = move |(at, other)| (other, self.ranking().rank_at(agent.0, at) as usize);
        self.list(agent).enumerate().map(ranked)
    }

    /// The indices of the agent's list.
    #[cfg(feature = "formats")]
    pub(crate) fn entries(&self, agent: Agent) -> &[u32] {
        self.lists.row_or_empty(agent.0)
    }

    /// The rank, from 1, that `agent` gives to `other`, if it lists it. Searches the list.
    pub fn rank(&self, agent: Agent, other: Agent) -> Option<usize> {
        let at = position(self.lists.row_or_empty(agent.0), other.0)?;
        Some(self.ranking().rank_at(agent.0, at) as usize)
    }

    /// The agent's side, if the instance was made as a marriage and has this agent.
    /// [`Sides`](crate::roommates::Sides) finds the sides of any instance that has two.
    pub fn side(&self, agent: Agent) -> Option<Side> {
        let first_side = self.first_side.filter(|_| agent.index() < self.agent_count())?;
        Some(if agent.0 < first_side { Side::First } else { Side::Second })
    }

    /// How many entries name an agent who does not list the owner in return.
    ///
    /// Takes linear time and memory at most, and no memory if every list is complete.
    ///
    /// # Errors
    /// If memory runs out.
    ///
    /// ```
    /// use mirror_poset::{Workspace, roommates::Instance};
    ///
    /// let instance = Instance::new(&[vec![2, 1], vec![0], vec![]])?;
    /// assert_eq!(instance.one_sided_count(&Workspace::heap())?, 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn one_sided_count(&self, workspace: &Workspace<'_>) -> Result<usize, OutOfMemory> {
        if self.is_complete() || self.is_complete_marriage() {
            return Ok(0);
        }
        Ok(self.entry_count() - mutual_count(&self.lists, workspace)?)
    }

    fn is_complete(&self) -> bool {
        let agents = self.agent_count() as u64;
        self.entry_count() as u64 == agents * agents.saturating_sub(1)
    }

    /// Whether some first agents list exactly the rest, and the rest exactly them. There is an
    /// agent 0, since an empty instance is complete.
    fn is_complete_marriage(&self) -> bool {
        let agents = self.agent_count() as u32;
        let split = self.first_side.unwrap_or(agents - self.lists.row(0).len() as u32);
        let lists_all = |agent: u32, others: Range<u32>| {
            let row = self.lists.row(agent);
            let within = || row.iter().fold(true, |all, other| all & others.contains(other));
            row.len() == others.len() && (self.first_side.is_some() || within())
        };
        (0..split).all(|agent| lists_all(agent, split..agents))
            && (split..agents).all(|agent| lists_all(agent, 0..split))
    }
}

into_owned!(Instance<'static> { lists, capacities, ranks; first_side });
