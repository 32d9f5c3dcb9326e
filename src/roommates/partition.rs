//! Tan's stable partition, the proof that no stable matching exists.

use core::fmt;

use super::lists::Lists;
use super::matching::Seat;
use super::{Agent, Matching};
use crate::memory::Footprint;
use crate::{OutOfMemory, Workspace};

/// Every agent, in cycles of length 1, 2 or odd, such that each prefers its successor to its
/// predecessor, and no two agents prefer each other to their predecessors.
///
/// A cycle of three or more is an *odd party*: however its members pair up, one is left over and
/// tempts another away. Every stable partition of an instance has the same odd parties, and a
/// stable matching exists exactly if there is none (Tan, Journal of Algorithms, 1991).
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
}

impl<'w> Partition<'w> {
    /// `neighbours` gives an agent's successor and predecessor, unless it is alone.
    pub(super) fn from_neighbours(
        agents: usize,
        neighbours: impl Fn(u32) -> Option<[Seat; 2]>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let mut cycles = Lists::with_capacity(agents, agents, workspace)?;
        let mut seats = workspace.filled(agents, Seat::ALONE)?;
        for least in 0..agents as u32 {
            // Only the least agent of a cycle can be left without a seat.
            if seats[least as usize] != Seat::ALONE {
                continue;
            }
            cycles.entries.push(Agent(least));
            if let Some([successor, predecessor]) = neighbours(least) {
                let in_pair = successor == predecessor;
                seats[least as usize] = if in_pair { successor } else { Seat::ALONE };
                let (mut agent, mut side) = (successor.partner, 0);
                while let Some(around) = neighbours(agent).filter(|_| agent != least) {
                    cycles.entries.push(Agent(agent));
                    seats[agent as usize] = around[side];
                    (agent, side) = (around[0].partner, 1 - side);
                }
            }
            cycles.end_row();
        }
        Ok(Self { cycles, matching: Matching { seats } })
    }

    pub(super) const fn footprint(agents: usize) -> Footprint {
        Lists::<Agent>::footprint(agents, agents).and::<Seat>(agents)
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

    /// A matching that is stable once the agents [`left_out`](Self::left_out) are gone. No matching
    /// with more pairs is free of blocking pairs among its own agents.
    pub fn matching(&self) -> &Matching<'w> {
        &self.matching
    }

    /// As [`matching`](Self::matching), by value.
    pub fn into_matching(self) -> Matching<'w> {
        self.matching
    }
}

impl fmt::Debug for Partition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.cycles()).finish()
    }
}
