//! The proposal phase: Gale and Shapley's algorithm, which is also Irving's first phase.

use core::ops::Range;

use super::links::{counterparts, counterparts_footprint};
use super::lists::{Lists, position};
use super::matching::Seat;
use super::{Instance, Matching, Side};
use crate::memory::Footprint;
use crate::poset::NONE;
use crate::{Buffer, OutOfMemory, Workspace};

/// How many times over the lists may be searched before an index is the cheaper way.
const SEARCH_ROUNDS: usize = 16;

/// How many agents propose side by side. The outcome does not depend on their order.
const BATCH: usize = 32;

/// Where proposals have come to rest. Every agent may be both a proposer and a receiver.
pub(super) struct Proposals<'w> {
    /// For each proposer, how many have turned it down.
    refusals: Buffer<'w, u32>,
    /// For each receiver, the best who has proposed to it.
    held: Buffer<'w, Seat>,
}

impl<'w> Proposals<'w> {
    /// Lets each of `proposers` go down its list until it is held for good. Linear time.
    pub(super) fn run(
        lists: &Lists<'_>,
        mut proposers: Range<u32>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let refusals = workspace.filled(lists.row_count(), 0)?;
        let mut proposals =
            Self { refusals, held: workspace.filled(lists.row_count(), Seat::ALONE)? };
        let budget = lists.entries.len().saturating_mul(SEARCH_ROUNDS);
        let mut ranker = Ranker { lists, budget, index: None };
        let mut batch = heapless::Vec::<u32, BATCH>::new();
        loop {
            batch.extend(proposers.by_ref().take(BATCH - batch.len()));
            if batch.is_empty() {
                return Ok(proposals);
            }
            proposals.fetch(lists, &batch);
            for proposer in &mut batch {
                *proposer = proposals.propose(*proposer, &mut ranker, workspace)?;
            }
            batch.retain(|&proposer| proposer != NONE);
        }
    }

    pub(super) const fn footprint(agents: usize, entries: usize) -> Footprint {
        Footprint::of::<u32>(agents)
            .and::<Seat>(agents)
            .scratch(counterparts_footprint(agents, entries))
    }

    /// The place of the next entry that `proposer` will try, if one is left.
    #[inline]
    fn next_place(&self, lists: &Lists<'_>, proposer: u32) -> Option<usize> {
        lists.places(proposer).nth(self.refusals[proposer as usize] as usize)
    }

    /// Makes one proposal, and returns the agent who is turned down by it, or `NONE`.
    #[inline]
    fn propose(
        &mut self,
        proposer: u32,
        ranker: &mut Ranker<'_, 'w>,
        workspace: &Workspace<'w>,
    ) -> Result<u32, OutOfMemory> {
        let Some(place) = self.next_place(ranker.lists, proposer) else { return Ok(NONE) };
        let seat = &mut self.held[ranker.lists.entries[place] as usize];
        let refused = match ranker.rank_if_better(proposer, place, seat.rank, workspace)? {
            Some(rank) => core::mem::replace(seat, Seat { partner: proposer, rank }).partner,
            None => proposer,
        };
        if let Some(count) = self.refusals.get_mut(refused as usize) {
            *count += 1;
        }
        Ok(refused)
    }

    /// Reads what these agents' proposals will need. One proposal is a chain of cache misses; in a
    /// loop with no branch on what is read, the misses of a whole batch overlap.
    #[inline]
    fn fetch(&self, lists: &Lists<'_>, proposers: &[u32]) {
        let places = proposers.iter().filter_map(|&proposer| self.next_place(lists, proposer));
        let receivers: heapless::Vec<u32, BATCH> =
            places.map(|place| lists.entries[place]).collect();
        let read = |&receiver: &u32| {
            let first = lists.entries.get(lists.starts[receiver as usize] as usize);
            self.held[receiver as usize].rank ^ first.unwrap_or(&0)
        };
        core::hint::black_box(receivers.iter().map(read).fold(0, |all, word| all ^ word));
    }

    /// After all have proposed, the positions from the one who holds `agent` to the one that it
    /// holds. No stable partner is outside them.
    pub(super) fn window(&self, agent: u32) -> Range<usize> {
        let first = self.refusals[agent as usize] as usize;
        self.held[agent as usize].taken().map_or(0..0, |last| first..last.rank as usize)
    }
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

impl<'w> Ranker<'_, 'w> {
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
/// worst for every agent of the other. Takes linear time and memory.
///
/// It is `None` if the instance was not made as a marriage.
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
    let (first, second) = (0..split, split..instance.agent_count() as u32);
    let (proposers, receivers) = match proposing {
        Side::First => (first, second),
        Side::Second => (second, first),
    };
    let Proposals { refusals, held: mut seats } =
        Proposals::run(&instance.lists, proposers, workspace)?;
    for receiver in receivers {
        if let Some(Seat { partner, .. }) = seats[receiver as usize].taken() {
            seats[partner as usize] =
                Seat { partner: receiver, rank: refusals[partner as usize] + 1 };
        }
    }
    Ok(Some(Matching { seats }))
}
