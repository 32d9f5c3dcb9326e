//! The proposal phase: Gale and Shapley's algorithm, which is also Irving's first phase.
//!
//! A proposer makes one proposal for each seat that it has, and another whenever one is turned
//! down. A receiver holds the best proposals that it has room for.

use core::ops::Range;

use super::reduced_lists::Table;
use crate::graph::NONE;
use crate::memory::Footprint;
use crate::roommates::instance::counterparts::{counterparts, counterparts_footprint};
use crate::roommates::instance::rows::{Lists, position};
use crate::roommates::instance::size::Size;
use crate::roommates::matching::seats::Seat;
use crate::roommates::{Agent, Instance, Matching, Side};
use crate::{Buffer, OutOfMemory, Subset, Workspace};

/// How many times over the lists may be searched before an index is the cheaper way.
const SEARCH_ROUNDS: usize = 16;

/// How many proposals are made side by side. The outcome does not depend on their order.
const BATCH: usize = 32;

/// Where proposals have come to rest. Every agent may be both a proposer and a receiver.
struct Proposals<'a, 'w> {
    instance: &'a Instance<'a>,
    /// For each proposer, how many entries it has proposed to.
    tried: Buffer<'w, u32>,
    /// For each receiver that is full, the worst that it holds, with its position as its rank.
    worst: Buffer<'w, Seat>,
    /// With capacities, how many seats each receiver has left.
    free: Buffer<'w, u32>,
    /// With capacities, the entries that receivers hold, unless they have room for just one.
    held: Subset<'w>,
}

/// What is left of the lists once every agent has proposed. Every pair of a stable matching is a
/// mutual entry of it, and an agent's first mutual entries are those who hold its proposals.
pub(crate) fn first_phase<'w>(
    instance: &Instance<'_>,
    workspace: &Workspace<'w>,
) -> Result<Table<'w>, OutOfMemory> {
    let (proposals, index) = Proposals::run(instance, instance.lists.rows(), workspace)?;
    let window = |agent| {
        let end = proposals.accepted(agent).end;
        proposals.proposed(agent).start.min(end)..end
    };
    Table::new(instance.ranking(), window, index, workspace)
}

pub(crate) const fn first_phase_footprint(size: Size) -> Footprint {
    Footprint::of::<u32>(size.agents)
        .and::<Seat>(size.agents)
        .and::<u32>(size.in_market(size.agents))
        .then(Subset::footprint(size.in_market(size.entries)))
        .then(counterparts_footprint(size.agents, size.entries))
        .then(Table::footprint(size))
}

impl<'a, 'w> Proposals<'a, 'w> {
    /// Lets each of `proposers` go down its list until it is held for good. Linear time. Also
    /// returns the lists' [`counterparts`], if it came to need them.
    fn run(
        instance: &'a Instance<'a>,
        proposers: Range<u32>,
        workspace: &Workspace<'w>,
    ) -> Result<(Self, Option<Buffer<'w, u32>>), OutOfMemory> {
        let mut proposals = Self::new(instance, workspace)?;
        let mut ranker = Ranker::new(instance);
        let mut seats =
            proposers.flat_map(|agent| core::iter::repeat_n(agent, instance.seats(agent)));
        let mut batch = heapless::Vec::<u32, BATCH>::new();
        loop {
            batch.extend(seats.by_ref().take(BATCH - batch.len()));
            if batch.is_empty() {
                return Ok((proposals, ranker.index));
            }
            proposals.fetch(&batch, ranker.index.as_deref());
            for proposer in &mut batch {
                *proposer = proposals.propose(*proposer, &mut ranker, workspace)?;
            }
            batch.retain(|&proposer| proposer != NONE);
        }
    }

    fn new(instance: &'a Instance<'a>, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        const CLOSED: Seat = Seat { partner: NONE, rank: 1 };
        let agents = instance.agent_count();
        let to_beat =
            |agent| if instance.capacity(Agent::new(agent)) == 0 { CLOSED } else { Seat::FREE };
        let marks = if instance.has_capacities() { instance.entry_count() } else { 0 };
        Ok(Self {
            instance,
            tried: workspace.filled(agents, 0)?,
            worst: workspace.buffer(agents, to_beat)?,
            free: workspace.copied(&instance.capacities)?,
            held: Subset::empty(marks, workspace)?,
        })
    }

    /// The place of the next entry that `proposer` will try, if one is left.
    #[inline]
    fn next_place(&self, proposer: u32) -> Option<usize> {
        self.instance.lists.places(proposer).nth(self.tried[proposer as usize] as usize)
    }

    /// Makes one proposal, and returns the agent who is turned down by it, or `NONE`.
    #[inline]
    fn propose(
        &mut self,
        proposer: u32,
        ranker: &mut Ranker<'_, 'w>,
        workspace: &Workspace<'w>,
    ) -> Result<u32, OutOfMemory> {
        let Some(place) = self.next_place(proposer) else { return Ok(NONE) };
        self.tried[proposer as usize] += 1;
        let receiver = self.instance.lists.entries[place];
        let worst = &mut self.worst[receiver as usize];
        Ok(match ranker.rank_if_better(proposer, place, worst.rank, workspace)? {
            None => proposer,
            Some(rank) if self.instance.capacity(Agent(receiver)) > 1 => self.admit(receiver, rank),
            Some(rank) => core::mem::replace(worst, Seat { partner: proposer, rank }).partner,
        })
    }

    /// Lets a receiver with several seats hold its entry of `rank`, and returns whom it drops.
    fn admit(&mut self, receiver: u32, rank: u32) -> u32 {
        let (places, dropped) =
            (self.instance.lists.places(receiver), self.worst[receiver as usize]);
        self.held.insert(places.start as u32 + rank - 1);
        let free = &mut self.free[receiver as usize];
        *free = free.saturating_sub(1);
        if *free == 0 {
            // The worst only improves, so these scans add up to one pass over the row.
            let end = places.start + places.len().min(dropped.rank as usize - 1);
            let place = last_one_before(self.held.words(), end);
            let rank = (place - places.start) as u32 + 1;
            self.worst[receiver as usize] =
                Seat { partner: self.instance.lists.entries[place], rank };
        }
        dropped.partner
    }

    /// Reads what these agents' proposals will need. One proposal is a chain of cache misses; in a
    /// loop with no branch on what is read, the misses of a whole batch overlap.
    #[inline]
    fn fetch(&self, proposers: &[u32], index: Option<&[u32]>) {
        let lists = &self.instance.lists;
        let places = proposers.iter().filter_map(|&proposer| self.next_place(proposer));
        if let Some(index) = index {
            core::hint::black_box(
                places.fold(0, |all, place| all ^ lists.entries[place] ^ index[place]),
            );
            return;
        }
        let receivers: heapless::Vec<u32, BATCH> =
            places.map(|place| lists.entries[place]).collect();
        let read = |&receiver: &u32| {
            let first = lists.entries.get(lists.starts[receiver as usize] as usize);
            self.worst[receiver as usize].rank ^ first.unwrap_or(&0)
        };
        core::hint::black_box(receivers.iter().map(read).fold(0, |all, word| all ^ word));
    }

    /// Positions in the agent's list that include all who hold it, and end with its last proposal.
    #[inline]
    fn proposed(&self, agent: u32) -> Range<usize> {
        self.ending_at(agent, self.tried[agent as usize] as usize)
    }

    /// Positions in the agent's list that include all whom it holds, and none that it would refuse
    /// or has dropped.
    #[inline(always)]
    fn accepted(&self, agent: u32) -> Range<usize> {
        let has_several = self.instance.capacity(Agent(agent)) > 1;
        match self.worst[agent as usize].taken() {
            Some(worst) => self.ending_at(agent, worst.rank as usize),
            None if has_several => 0..self.instance.lists.places(agent).len(),
            None => 0..0,
        }
    }

    #[inline]
    fn ending_at(&self, agent: u32, end: usize) -> Range<usize> {
        if self.instance.capacity(Agent(agent)) == 1 { end.saturating_sub(1)..end } else { 0..end }
    }
}

/// The last bit before `end` that is set. There is one.
fn last_one_before(words: &[u32], end: usize) -> usize {
    let mut at = (end - 1) / 32;
    let mut word = words[at] & (u32::MAX >> (31 - (end - 1) % 32));
    while word == 0 {
        at -= 1;
        word = words[at];
    }
    32 * at + word.ilog2() as usize
}

/// Tells a receiver's rank of a proposer.
///
/// Most instances make few proposals, and each needs only the part of a list before the one who is
/// held, so searching costs less than an index would. The budget keeps the worst case linear.
struct Ranker<'a, 'w> {
    lists: &'a Lists<'a>,
    budget: usize,
    index: Option<Buffer<'w, u32>>,
}

impl<'a, 'w> Ranker<'a, 'w> {
    /// With capacities many entries are proposed to, so the index is made at once.
    fn new(instance: &'a Instance<'a>) -> Self {
        let rounds = if instance.has_capacities() { 0 } else { SEARCH_ROUNDS };
        Self {
            lists: &instance.lists,
            budget: instance.entry_count().saturating_mul(rounds),
            index: None,
        }
    }

    /// The rank that `proposer` has with its entry at `place`, if that is better than `to_beat`.
    #[inline]
    fn rank_if_better(
        &mut self,
        proposer: u32,
        place: usize,
        to_beat: u32,
        workspace: &Workspace<'w>,
    ) -> Result<Option<u32>, OutOfMemory> {
        if let Some(index) = &self.index {
            return Ok(Some(index[place].saturating_add(1)).filter(|&rank| rank < to_beat));
        }
        let list = self.lists.row(self.lists.entries[place]);
        let better = &list[..list.len().min(to_beat as usize - 1)];
        let found = position(better, proposer);
        match self.budget.checked_sub(found.unwrap_or(better.len())) {
            Some(left) => self.budget = left,
            None => self.index = Some(counterparts(self.lists, workspace)?),
        }
        Ok(found.map(|at| at as u32 + 1))
    }
}

/// The stable matching of a marriage that is best for every agent of the side that proposes, and
/// worst for every agent of the other. Agents may have capacities. Takes linear time and memory.
///
/// It is `None` if the instance was not made as a marriage; [`Objective::FirstSide`](crate::roommates::Objective)
/// serves any instance that has two sides.
///
/// # Errors
/// If memory runs out.
///
/// ```
/// use mirror_poset::Workspace;
/// use mirror_poset::roommates::{Agent, Instance, Side, gale_shapley};
///
/// let instance = Instance::marriage(&[[0, 1], [1, 0]], &[[1, 0], [0, 1]])?;
/// let matching = gale_shapley(&instance, Side::Second, &Workspace::heap())?.unwrap();
/// assert_eq!(matching.rank(Agent::new(0)), Some(2));
/// assert_eq!(matching.rank(Agent::new(2)), Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn gale_shapley<'w>(
    instance: &Instance<'_>,
    proposing: Side,
    workspace: &Workspace<'w>,
) -> Result<Option<Matching<'w>>, OutOfMemory> {
    let Some(split) = instance.first_side else { return Ok(None) };
    let proposers = match proposing {
        Side::First => 0..split,
        Side::Second => split..instance.agent_count() as u32,
    };
    let (proposals, index) = Proposals::run(instance, proposers.clone(), workspace)?;
    let window = |agent| match proposers.contains(&agent) {
        true => proposals.proposed(agent),
        false => proposals.accepted(agent),
    };
    let table = &Table::new(instance.ranking(), window, index, workspace)?;
    let seats = |agent| table.mutual(agent).map(|place| table.seat(place));
    let count = table.lists.rows().flat_map(seats).count();
    Matching::from_rows(instance.agent_count(), count, seats, workspace).map(Some)
}
