//! The agents that keep an odd party in being.
//!
//! A party's *core* holds its members and, with each agent, all whom that agent likes at least as
//! well as its worst in the stable partition. No one in a core wants anyone outside it. So the
//! partition of the core, beside any stable partition of the rest, is stable: the party stays,
//! whatever changes outside its core.

use core::ops::Range;

use crate::graph::NONE;
use crate::roommates::{Agent, Instance, Partition};
use crate::{Buffer, OutOfMemory, Workspace};

pub(crate) struct Cores<'w> {
    /// All cores together, each breadth first from its party.
    members: Buffer<'w, u32>,
    /// Each agent's place among the members, or `NONE`.
    places: Buffer<'w, u32>,
    /// How many cores were seen to have no agent in common.
    disjoint: usize,
    /// The places of the smallest of those.
    smallest: Range<u32>,
}

impl<'w> Cores<'w> {
    /// Takes time linear in the agents and in the cores' lists. Agents with empty lists are left out.
    pub(crate) fn new(
        instance: &Instance<'_>,
        partition: &Partition<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let mut cores = Self {
            members: workspace.with_capacity(instance.agent_count())?,
            places: workspace.filled(instance.agent_count(), NONE)?,
            disjoint: 0,
            smallest: 0..NONE,
        };
        for party in partition.odd_parties() {
            let start = cores.members.len() as u32;
            let mut is_apart =
                party.iter().fold(true, |all, agent| all & (cores.admit(agent.0) >= start));
            let mut next = start as usize;
            while let Some(&agent) = cores.members.get(next) {
                let wanted = instance
                    .ranking()
                    .better_than(agent, partition.worst_rank(agent).saturating_add(1));
                for &other in &instance.lists.row(agent)[..wanted] {
                    is_apart &= instance.lists.row(other).is_empty() || cores.admit(other) >= start;
                }
                next += 1;
            }
            if is_apart {
                cores.disjoint += 1;
                if next - (start as usize) < cores.smallest.len() {
                    cores.smallest = start..next as u32;
                }
            }
        }
        Ok(cores)
    }

    /// The agent's place, which is a new one if it had none.
    fn admit(&mut self, agent: u32) -> u32 {
        let place = &mut self.places[agent as usize];
        if *place == NONE {
            *place = self.members.len() as u32;
            self.members.push(agent);
        }
        *place
    }

    /// The agents that are in some core.
    pub(crate) fn members(&self) -> &[u32] {
        &self.members
    }

    /// So many cores, at least, have no agent in common.
    pub(crate) fn disjoint_count(&self) -> usize {
        self.disjoint
    }

    /// If the agent is in the smallest core that is known, a number that rises with its distance
    /// from that core's party.
    pub(crate) fn place_in_smallest(&self, agent: Agent) -> Option<u32> {
        Some(self.places[agent.index()]).filter(|place| self.smallest.contains(place))
    }
}
