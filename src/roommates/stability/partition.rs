//! Tan's stable partition, the proof that no stable matching exists.

use core::fmt;

use crate::graph::NONE;
use crate::memory::{Footprint, into_owned};
use crate::roommates::instance::rows::Lists;
use crate::roommates::instance::size::Size;
use crate::roommates::matching::seats::Seat;
use crate::roommates::{Agent, Instance, Matching};
use crate::{Buffer, OutOfMemory, Workspace};

/// Every agent, in cycles of length 1, 2 or odd, such that each prefers its successor to its
/// predecessor, and no two agents prefer each other to their predecessors.
///
/// A cycle of three or more is an *odd party*: however its members pair up, one is left over and
/// tempts another away. Every stable partition of an instance has the same odd parties, and a
/// stable matching exists exactly if there is none (Tan, Journal of Algorithms, 1991).
///
/// With capacities, an agent is in as many cycles as it fills seats. A member of an odd party is
/// full, is in no other party, and likes its predecessor least of all that it has; and two agents
/// who are not in a cycle together never both have room or prefer each other to their worst. With
/// ties, all this holds for the order in which they are written, and another may have no odd party.
///
/// ```
/// use mirror_poset::roommates::{self, Agent, Instance};
///
/// let instance = Instance::new(&[[1, 2, 3], [2, 0, 3], [0, 1, 3], [0, 1, 2]])?;
/// let partition = roommates::solve(&instance)?.unsolvable().unwrap();
/// assert!(partition.odd_parties().eq([[0, 1, 2].map(Agent::new)]));
/// assert!(partition.left_out().eq([Agent::new(0)]));
/// assert_eq!(partition.matching().partner(Agent::new(1)), Some(Agent::new(2)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Partition<'w> {
    cycles: Lists<'w, Agent>,
    matching: Matching<'w>,
    /// The rank of each agent's worst neighbour in its cycles, or `NONE` if it has a seat left.
    worst: Buffer<'w, u32>,
    /// Whether the lists have ties, so that this speaks for one order of them.
    pub(crate) one_draw: bool,
}

impl<'w> Partition<'w> {
    /// `partners` gives those with whom an agent is in cycles of two, and `neighbours` its successor
    /// and predecessor in an odd party. All agents together fill `seats` seats.
    pub(crate) fn new<I: Iterator<Item = Seat>>(
        instance: &Instance<'_>,
        seats: usize,
        partners: impl Fn(u32) -> I,
        neighbours: impl Fn(u32) -> Option<[Seat; 2]>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let agents = instance.agent_count();
        let members = if instance.has_capacities() { agents + seats } else { agents };
        let mut cycles = Lists::with_capacity(members, members, workspace)?;
        // A party's members after the least pair off along the cycle.
        let mut within_party = workspace.filled(agents, Seat::FREE)?;
        for least in 0..agents as u32 {
            let party = neighbours(least);
            if party.is_none() && partners(least).next().is_none() {
                cycles.push_row([Agent(least)]);
            }
            for seat in partners(least).filter(|seat| least < seat.partner) {
                cycles.push_row([least, seat.partner].map(Agent));
            }
            if let Some([successor, _]) =
                party.filter(|_| within_party[least as usize] == Seat::FREE)
            {
                cycles.entries.push(Agent(least));
                let (mut agent, mut side) = (successor.partner, 0);
                while let Some(around) = neighbours(agent).filter(|_| agent != least) {
                    cycles.entries.push(Agent(agent));
                    within_party[agent as usize] = around[side];
                    (agent, side) = (around[0].partner, 1 - side);
                }
                cycles.end_row();
            }
        }
        let row = |agent| partners(agent).chain(within_party[agent as usize].taken());
        let matching = Matching::from_rows(agents, seats, row, workspace)?;
        let worst = workspace.buffer(agents, |agent| {
            let predecessor = neighbours(agent as u32).map(|[_, predecessor]| predecessor);
            let ranks = partners(agent as u32).chain(predecessor).map(|seat| seat.rank);
            let (count, worst) =
                ranks.fold((0, 0), |(count, worst), rank| (count + 1, rank.max(worst)));
            if count < instance.capacity(Agent::new(agent)) { NONE } else { worst }
        })?;
        Ok(Self { cycles, matching, worst, one_draw: instance.has_ties() })
    }

    pub(crate) const fn footprint(size: Size) -> Footprint {
        let members = size.agents + size.in_market(size.seats());
        Lists::<Agent>::footprint(members, members)
            .and::<Seat>(size.agents)
            .then(Matching::footprint(size))
            .and::<u32>(size.agents)
    }

    pub(crate) fn worst_rank(&self, agent: u32) -> u32 {
        self.worst[agent as usize]
    }

    /// The cycles, each from its least agent on to its successors, in order of their least agents.
    pub fn cycles(&self) -> impl ExactSizeIterator<Item = &[Agent]> + Clone {
        self.cycles.rows().map(|cycle| self.cycles.row(cycle))
    }

    /// The cycles of three or more agents.
    pub fn odd_parties(&self) -> impl Iterator<Item = &[Agent]> + Clone {
        self.cycles().filter(|cycle| cycle.len() > 2)
    }

    /// The agents that [`matching`](Self::matching) leaves out: the least of each odd party.
    pub fn left_out(&self) -> impl Iterator<Item = Agent> + Clone {
        self.odd_parties().map(|party| party[0])
    }

    /// A matching that is stable once the agents [`left_out`](Self::left_out) are gone, or with
    /// capacities once each has a seat fewer. No other way of giving up seats leaves more pairs.
    pub fn matching(&self) -> &Matching<'w> {
        &self.matching
    }

    /// As [`matching`](Self::matching), by value.
    pub fn into_matching(self) -> Matching<'w> {
        self.matching
    }
}

into_owned!(Partition<'static> { cycles, matching, worst; one_draw });

impl fmt::Debug for Partition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.cycles()).finish()
    }
}
