//! Agents and their preference lists.

use core::ops::Range;

use super::links::{Listed, counterparts};
use super::lists::{Lists, position};
use super::{Agent, InstanceBuilder, InstanceError};
use crate::poset::NONE;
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

/// Agents with strict preference lists, at four bytes for each agent and each entry.
///
/// Lists may be incomplete or empty, and odd in number. A *rank* is a position in a list as given,
/// from 1. Two agents can be matched only if each lists the other; a *one-sided* entry keeps its
/// position and is otherwise ignored.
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
    pub(super) lists: Lists<'w>,
    /// In a marriage instance, how many agents the first side has.
    pub(super) first_side: Option<u32>,
}

#[cfg(feature = "alloc")]
impl Instance<'static> {
    /// The instance in which agent `i` has the list `lists[i]`, best first. Entries are agents, or
    /// their indices in any integer type. Takes linear time.
    ///
    /// # Errors
    /// If an entry is unknown, repeated or the list's owner, a limit is passed, or memory runs out.
    pub fn new<A: Copy + TryInto<usize>>(lists: &[impl AsRef<[A]>]) -> Result<Self, InstanceError> {
        Self::new_in(lists, &Workspace::heap())
    }

    /// The marriage instance with these two sides. Each list names agents of the other side by
    /// their index within that side; in the instance, the second side is numbered after the first.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    ///
    /// ```
    /// use mirror_poset::roommates::{Agent, Instance};
    ///
    /// let instance = Instance::marriage(&[[0, 1], [1, 0]], &[[1, 0], [0, 1]])?;
    /// assert!(instance.list(Agent::new(0)).eq([2, 3].map(Agent::new)));
    /// # Ok::<(), mirror_poset::roommates::InstanceError>(())
    /// ```
    pub fn marriage<A: Copy + TryInto<usize>>(
        first: &[impl AsRef<[A]>],
        second: &[impl AsRef<[A]>],
    ) -> Result<Self, InstanceError> {
        Self::marriage_in(first, second, &Workspace::heap())
    }
}

impl<'w> Instance<'w> {
    /// The most entries that all lists together may have.
    pub const ENTRY_LIMIT: usize = 1 << 30;

    /// The instance in which agent `i` has the list `lists[i]`, held in `workspace`. The lists may
    /// be slices, arrays or `heapless` vectors.
    ///
    /// # Errors
    /// If an entry is unknown, repeated or the list's owner, a limit is passed, or memory runs out.
    ///
    /// ```
    /// use core::mem::MaybeUninit;
    /// use mirror_poset::{Workspace, roommates::Instance};
    ///
    /// let mut bytes = [MaybeUninit::uninit(); 256];
    /// let lists: [&[u8]; 3] = [&[2, 1], &[0], &[]];
    /// assert_eq!(Instance::new_in(&lists, &Workspace::new(&mut bytes))?.entry_count(), 3);
    /// # Ok::<(), mirror_poset::roommates::InstanceError>(())
    /// ```
    pub fn new_in<A: Copy + TryInto<usize>>(
        lists: &[impl AsRef<[A]>],
        workspace: &Workspace<'w>,
    ) -> Result<Self, InstanceError> {
        let mut builder = InstanceBuilder::new(lists.len(), workspace)?;
        builder.reserve(entry_total(lists))?;
        push_all(&mut builder, lists)?;
        Ok(builder.build())
    }

    /// The marriage instance with these two sides, held in `workspace`. Each list names agents of
    /// the other side by their index within that side.
    ///
    /// # Errors
    /// As [`new_in`](Self::new_in).
    pub fn marriage_in<A: Copy + TryInto<usize>>(
        first: &[impl AsRef<[A]>],
        second: &[impl AsRef<[A]>],
        workspace: &Workspace<'w>,
    ) -> Result<Self, InstanceError> {
        let mut builder = InstanceBuilder::marriage(first.len(), second.len(), workspace)?;
        builder.reserve(entry_total(first).saturating_add(entry_total(second)))?;
        push_all(&mut builder, first)?;
        push_all(&mut builder, second)?;
        Ok(builder.build())
    }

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
        Self { lists: Lists { starts, entries }, first_side: first_side.map(|count| count as u32) }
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

    /// The indices of the agent's list.
    #[cfg(feature = "formats")]
    pub(crate) fn entries(&self, agent: Agent) -> &[u32] {
        self.lists.row_or_empty(agent.0)
    }

    /// The rank, from 1, that `agent` gives to `other`, if it lists it. Searches the list.
    pub fn rank(&self, agent: Agent, other: Agent) -> Option<usize> {
        position(self.lists.row_or_empty(agent.0), other.0).map(|at| at + 1)
    }

    /// The agent's side, if the instance was made as a marriage and has this agent.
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
        let lists = &self.lists;
        if self.is_complete() || self.is_complete_marriage() {
            return Ok(0);
        }
        let Some(listed) = Listed::if_dense(lists.row_count(), |a| lists.row(a), workspace)? else {
            return Ok(counterparts(lists, workspace)?.iter().filter(|&&at| at == NONE).count());
        };
        let unreturned = |agent| {
            let lists_agent = listed.lists(agent);
            lists.row(agent).iter().filter(|&&other| !lists_agent(other)).count()
        };
        Ok(lists.rows().map(unreturned).sum())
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

fn entry_total<A>(lists: &[impl AsRef<[A]>]) -> usize {
    lists.iter().fold(0, |total, list| total.saturating_add(list.as_ref().len()))
}

fn push_all<A: Copy + TryInto<usize>>(
    builder: &mut InstanceBuilder<'_, '_>,
    lists: &[impl AsRef<[A]>],
) -> Result<(), InstanceError> {
    lists.iter().try_for_each(|list| builder.push_list(list.as_ref().iter().copied()).map(drop))
}
