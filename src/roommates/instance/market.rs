//! What makes an instance a market: capacities, ties, and agents with no list of their own.

use super::counterparts::listers;
use super::rows::Lists;
use crate::roommates::{Agent, Instance, InstanceError};
use crate::sort::sort_by_key;
use crate::{Buffer, Error, OutOfMemory, Workspace};

#[cfg(feature = "alloc")]
impl Instance<'static> {
    /// The same lists, with room for `capacities[i]` partners at agent `i`.
    ///
    /// # Errors
    /// As [`with_capacities_in`](Self::with_capacities_in).
    ///
    /// ```
    /// use mirror_poset::roommates::{self, Agent, Instance};
    ///
    /// let (residents, hospital) = ([[0], [0], [0]], [[2, 0, 1]]);
    /// let market = Instance::marriage(&residents, &hospital)?.with_capacities(&[1, 1, 1, 2])?;
    /// let best = roommates::solve(&market)?.into_result()?;
    /// assert!(best.matching().unmatched().eq([Agent::new(1)]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_capacities(self, capacities: &[usize]) -> Result<Self, InstanceError> {
        self.with_capacities_in(capacities, &Workspace::heap())
    }
}

impl<'w> Instance<'w> {
    /// The same lists, with room for `capacities[i]` partners at agent `i`. Zero is allowed, and
    /// one past `u32::MAX` is taken as that. They take four bytes an agent, however large they are.
    ///
    /// # Errors
    /// If there is not one capacity for each agent, or memory runs out.
    pub fn with_capacities_in(
        self,
        capacities: &[usize],
        workspace: &Workspace<'w>,
    ) -> Result<Self, InstanceError> {
        Error::check_length("capacities", capacities.len(), self.agent_count())?;
        Ok(self.with_checked_capacities(capacities, workspace)?)
    }

    /// There is one capacity for each agent.
    pub(crate) fn with_checked_capacities(
        self,
        capacities: &[usize],
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let count = if capacities.iter().all(|&room| room == 1) { 0 } else { capacities.len() };
        let clamped = |agent: usize| u32::try_from(capacities[agent]).unwrap_or(u32::MAX);
        Ok(Self { capacities: workspace.buffer(count, clamped)?, ..self })
    }

    /// The instance in which each agent that is `indifferent`, and whose list is empty, accepts all
    /// who list it as one tie. Takes linear time and memory.
    ///
    /// # Errors
    /// If that would be past [`Instance::ENTRY_LIMIT`], or memory runs out.
    ///
    /// ```
    /// use mirror_poset::Workspace;
    /// use mirror_poset::roommates::{Agent, Instance};
    ///
    /// let (students, projects) = ([[0, 1], [1, 0]], [[], []]);
    /// let market = Instance::marriage(&students, &projects)?
    ///     .with_indifferent_in(|_| true, &Workspace::heap())?;
    /// assert!(market.ranked_list(Agent::new(2)).eq([(Agent::new(0), 1), (Agent::new(1), 1)]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_indifferent_in(
        self,
        indifferent: impl Fn(Agent) -> bool,
        workspace: &Workspace<'w>,
    ) -> Result<Self, InstanceError> {
        let accepts_all = workspace.buffer(self.agent_count(), |agent| {
            self.lists.row(agent as u32).is_empty() && indifferent(Agent::new(agent))
        })?;
        let listers = listers(&self.lists, workspace)?;
        let added = |agent: u32| if accepts_all[agent as usize] { listers.row(agent) } else { &[] };
        let entries = self.entry_count() + self.lists.rows().flat_map(added).count();
        Error::check_limit("list entries", entries, Self::ENTRY_LIMIT)?;

        let mut lists = Lists::with_capacity(self.agent_count(), entries, workspace)?;
        let mut ranks = workspace.with_capacity(entries)?;
        for agent in self.agents() {
            let own = self.ranked_list(agent).map(|(other, rank)| (other.0, rank as u32));
            for (other, rank) in own.chain(added(agent.0).iter().map(|&other| (other, 1))) {
                lists.entries.push(other);
                ranks.push(rank);
            }
            lists.end_row();
        }
        Ok(Self { lists, ..self }.with_checked_ranks(ranks))
    }

    /// The instance in which each agent whose list is empty ranks all who list it by their `priority`,
    /// the lowest first. Equal ones tie. Takes linear memory, and a sort of each such list.
    ///
    /// # Errors
    /// As [`with_indifferent_in`](Self::with_indifferent_in).
    ///
    /// ```
    /// use core::cmp::Reverse;
    /// use mirror_poset::Workspace;
    /// use mirror_poset::roommates::{Agent, Instance};
    ///
    /// let grades = [71, 90, 71];
    /// let market = Instance::marriage(&[[0], [0], [0]], &[[]])?
    ///     .with_priority_in(|student| Reverse(grades[student.index()]), &Workspace::heap())?;
    /// let ranks = [0, 1, 2].map(|student| market.rank(Agent::new(3), Agent::new(student)));
    /// assert_eq!(ranks, [Some(2), Some(1), Some(2)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_priority_in<K: Ord>(
        self,
        priority: impl Fn(Agent) -> K,
        workspace: &Workspace<'w>,
    ) -> Result<Self, InstanceError> {
        let had_no_list = workspace
            .buffer(self.agent_count(), |agent| self.lists.row(agent as u32).is_empty())?;
        let mut market = self.with_indifferent_in(|_| true, workspace)?;
        if !market.has_ties() {
            return Ok(market);
        }
        let mut ranks = core::mem::replace(&mut market.ranks, Buffer::new());
        for agent in market.lists.rows().filter(|&agent| had_no_list[agent as usize]) {
            let places = market.lists.places(agent);
            let (list, ranks) = (&mut market.lists.entries[places.clone()], &mut ranks[places]);
            sort_by_key(list, |&other| (priority(Agent(other)), other));
            for at in 1..list.len() {
                let is_worse = priority(Agent(list[at - 1])) < priority(Agent(list[at]));
                ranks[at] = ranks[at - 1] + u32::from(is_worse);
            }
        }
        Ok(market.with_checked_ranks(ranks))
    }

    /// Takes over a rank for each entry. The caller has checked that each list's ranks begin at 1
    /// and rise by 0 or 1.
    pub(crate) fn with_checked_ranks(self, ranks: Buffer<'w, u32>) -> Self {
        debug_assert_eq!(ranks.len(), self.entry_count());
        let is_tied = |agent| {
            let row = &ranks[self.lists.places(agent)];
            row.last().is_some_and(|&last| (last as usize) < row.len())
        };
        let ranks = if self.lists.rows().any(is_tied) { ranks } else { Buffer::new() };
        Self { ranks, ..self }
    }

    /// How many partners the agent has room for: 1 unless it was given a capacity.
    #[inline]
    pub fn capacity(&self, agent: Agent) -> usize {
        self.capacities.get(agent.index()).map_or(1, |&room| room as usize)
    }

    /// Whether some agent's capacity is not 1.
    pub fn has_capacities(&self) -> bool {
        !self.capacities.is_empty()
    }

    /// Whether some list gives two entries the same rank.
    pub fn has_ties(&self) -> bool {
        !self.ranks.is_empty()
    }

    /// The most partners that `agent` can have.
    #[inline]
    pub(crate) fn seats(&self, agent: u32) -> usize {
        self.capacity(Agent(agent)).min(self.lists.places(agent).len())
    }
}
