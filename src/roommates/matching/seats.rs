//! From pairs in any order to each agent's partners and their ranks, in linear time.

use crate::graph::NONE;
use crate::roommates::Agent;
use crate::roommates::instance::rows::{Lists, Ranking, position};
use crate::sort::heapsort;
use crate::{Buffer, OutOfMemory, Workspace};

/// An agent with no more partners than this has its list searched for each.
const FEW: usize = 2;

/// An agent's partner and that partner's rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Seat {
    pub(crate) partner: u32,
    pub(crate) rank: u32,
}

impl Seat {
    /// A free seat ranks after everyone on the list.
    pub(crate) const FREE: Self = Self { partner: NONE, rank: NONE };

    pub(crate) fn taken(self) -> Option<Self> {
        (self.partner != NONE).then_some(self)
    }
}

/// Why an agent cannot have a partner.
pub(crate) enum Misfit {
    Unlisted { agent: Agent, partner: Agent },
    Repeated { agent: Agent, partner: Agent },
}

/// Partners whose ranks are still to be looked up.
pub(crate) struct Seating<'a, 'w> {
    ranking: Ranking<'a>,
    /// Each row's taken seats come first.
    seats: Lists<'w, Seat>,
    counts: Buffer<'w, u32>,
    /// For the agent whose list is being read, the rank of each entry; else `NONE`.
    rank_of: Buffer<'w, u32>,
}

impl<'a, 'w> Seating<'a, 'w> {
    /// The caller will give no agent more than `room(agent)` partners.
    pub(crate) fn new(
        ranking: Ranking<'a>,
        room: impl Fn(Agent) -> usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let lists = ranking.lists;
        // One partner more than the list has entries already shows a misfit.
        let slots = |agent| room(Agent(agent)).min(lists.places(agent).len() + 1);
        let total = lists.rows().map(slots).sum();
        let mut seats = Lists::with_capacity(lists.row_count(), total, workspace)?;
        for agent in lists.rows() {
            seats.entries.extend((0..slots(agent)).map(|_| Seat::FREE));
            seats.end_row();
        }
        let counts = workspace.filled(lists.row_count(), 0)?;
        let any_crowded = lists.rows().any(|agent| slots(agent) > FEW);
        let rank_of = workspace.filled(if any_crowded { lists.row_count() } else { 0 }, NONE)?;
        Ok(Self { ranking, seats, counts, rank_of })
    }

    pub(crate) fn count(&self, agent: Agent) -> usize {
        self.counts[agent.index()] as usize
    }

    /// Both agents are in range.
    pub(crate) fn add(&mut self, a: Agent, b: Agent) {
        for (agent, partner) in [(a, b), (b, a)] {
            if let Some(place) = self.seats.places(agent.0).nth(self.count(agent)) {
                self.seats.entries[place].partner = partner.0;
                self.counts[agent.index()] += 1;
            }
        }
    }

    /// Each agent's seats, by rising partner.
    pub(crate) fn finish(mut self) -> Result<Lists<'w, Seat>, Misfit> {
        let mut end = 0;
        for agent in self.seats.rows() {
            let (old_start, count) = (self.seats.places(agent).start, self.count(Agent(agent)));
            self.seats.entries.copy_within(old_start..old_start + count, end);
            self.seats.starts[agent as usize] = end as u32;
            self.look_up(Agent(agent), end..end + count)?;
            end += count;
        }
        self.seats.starts[self.counts.len()] = end as u32;
        self.seats.entries.truncate(end);
        Ok(self.seats)
    }

    fn look_up(&mut self, agent: Agent, places: core::ops::Range<usize>) -> Result<(), Misfit> {
        let (seats, list) = (&mut self.seats.entries[places], self.ranking.lists.row(agent.0));
        let rank_at = |at| self.ranking.rank_at(agent.0, at);
        if seats.len() <= FEW {
            for seat in seats.iter_mut() {
                seat.rank = position(list, seat.partner).map_or(NONE, rank_at);
            }
        } else {
            (0..list.len()).for_each(|at| self.rank_of[list[at] as usize] = rank_at(at));
            seats.iter_mut().for_each(|seat| seat.rank = self.rank_of[seat.partner as usize]);
            list.iter().for_each(|&other| self.rank_of[other as usize] = NONE);
        }
        heapsort(seats, |seat| seat.partner);
        if let Some(seat) = seats.iter().find(|seat| seat.rank == NONE) {
            return Err(Misfit::Unlisted { agent, partner: Agent(seat.partner) });
        }
        match seats.windows(2).find(|two| two[0] == two[1]) {
            Some(two) => Err(Misfit::Repeated { agent, partner: Agent(two[0].partner) }),
            None => Ok(()),
        }
    }
}
