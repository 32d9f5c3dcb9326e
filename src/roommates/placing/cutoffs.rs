//! Cut-offs, and the network whose circulations are the matchings that respect them.
//!
//! An agent with a *cut-off* must be full, of partners at that rank or better. A pair cannot block
//! if one of its agents ranks the other at its cut-off or worse. So where that holds of every pair
//! that is not required, each matching that respects the cut-offs is stable.

use super::circulation::{Arc, Circulation};
use super::effort::Effort;
use super::pairs::{Pair, Pairs, Rule};
use crate::graph::NONE;
use crate::{Buffer, Error, OutOfMemory, Subset, Workspace};

pub(super) struct Cutoffs<'w> {
    /// Each agent's cut-off, or `NONE`.
    pub(super) ranks: Buffer<'w, u32>,
    /// For each pair, the user's rule or a stricter one.
    pub(super) rules: Buffer<'w, Rule>,
}

impl<'w> Cutoffs<'w> {
    /// Nothing but the user's constraints.
    pub(super) fn none(pairs: &Pairs<'_>, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        Ok(Self {
            ranks: workspace.filled(pairs.agent_count(), NONE)?,
            rules: workspace.buffer(pairs.all.len(), |pair| pairs.all[pair].rule)?,
        })
    }

    /// Cut-offs that the stable matching `held` respects, and under which no pair can block. Those
    /// of the side `lenient` are chosen first, so it is the side that may lose.
    pub(super) fn around(
        pairs: &Pairs<'w>,
        held: &Subset<'_>,
        lenient: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let (mut cutoffs, strict) = (Self::none(pairs, workspace)?, 1 - lenient);
        let bars = pairs.bars(held, workspace)?;
        let apart = pairs.iter().filter(|&(number, _)| !held.has(number)).map(|(_, pair)| pair);
        for pair in apart.clone().filter(|pair| pair.is_wanted_by(strict, &bars)) {
            cutoffs.tighten(pair.agents[lenient], pair.ranks[lenient]);
        }
        for pair in apart {
            if pair.is_wanted_by(lenient, &cutoffs.ranks) {
                cutoffs.tighten(pair.agents[strict], pair.ranks[strict]);
            }
        }
        // A pair of the matching would block if it were parted. A cut-off prevents that and still
        // lets the agent move, but only an agent's worst partner can set one.
        for (number, pair) in pairs.iter().filter(|&(number, _)| held.has(number)) {
            if pair.is_wanted_by_both(&cutoffs.ranks) {
                match [strict, lenient].into_iter().find(|&side| !pair.is_wanted_by(side, &bars)) {
                    Some(side) => cutoffs.tighten(pair.agents[side], pair.ranks[side]),
                    None => cutoffs.rules[number as usize] = Rule::Required,
                }
            }
        }
        Ok(cutoffs)
    }

    pub(super) fn tighten(&mut self, agent: u32, rank: u32) {
        let cutoff = &mut self.ranks[agent as usize];
        *cutoff = rank.min(*cutoff);
    }

    fn admit(&self, pair: &Pair, worst_rank: u32) -> bool {
        let limit = |side: usize| self.ranks[pair.agents[side] as usize].min(worst_rank);
        pair.ranks[0] <= limit(0) && pair.ranks[1] <= limit(1)
    }

    /// The largest matchings that respect the cut-offs and have no rank past `worst_rank`, if there
    /// is any. The work is less the nearer `start` is to one.
    pub(super) fn largest<'a>(
        &self,
        pairs: &'a Pairs<'w>,
        worst_rank: u32,
        start: &Subset<'_>,
        effort: &mut Effort<'_, '_>,
        workspace: &Workspace<'w>,
    ) -> Result<Option<Matchings<'a, 'w>>, Error> {
        let agents = pairs.agent_count();
        let (source, sink) = (agents as u32, agents as u32 + 1);
        let mut network = Circulation::new(agents + 2, pairs.all.len() + agents + 1, workspace)?;
        let mut loads = workspace.filled(agents, 0)?;
        for (number, pair) in pairs.iter() {
            let rule = self.rules[number as usize];
            let lower = u32::from(rule == Rule::Required);
            let upper = u32::from(rule != Rule::Forbidden && self.admit(pair, worst_rank));
            if lower > upper {
                return Ok(None);
            }
            let [tail, head] = pair.agents;
            network.push(Arc { tail, head, lower, upper, flow: start.has(number).into() });
            loads[tail as usize] += network.flow(number);
            loads[head as usize] += network.flow(number);
        }
        for (&flow, agent) in loads.iter().zip(0..) {
            let (tail, head) = [(source, agent), (agent, sink)][pairs.side_of(agent)];
            let upper = pairs.seats[agent as usize];
            let lower = if self.ranks[agent as usize] == NONE { 0 } else { upper };
            network.push(Arc { tail, head, lower, upper, flow });
        }
        drop(loads);
        let back = (pairs.all.len() + agents) as u32;
        network.push(Arc {
            tail: sink,
            head: source,
            lower: 0,
            upper: pairs.fewer_seats(),
            flow: 0,
        });
        let exists = network.minimize(&|arc| -i128::from(arc == back), effort, workspace)?;
        Ok(exists.then(|| Matchings { pairs, size: network.flow(back) as usize, network }))
    }
}

/// Some matchings of one size, at least one. The network's first arcs are the pairs.
pub(super) struct Matchings<'a, 'w> {
    pairs: &'a Pairs<'w>,
    network: Circulation<'w>,
    pub(super) size: usize,
}

impl<'w> Matchings<'_, 'w> {
    /// The pairs that may be in some of the matchings and not in others.
    pub(super) fn undecided(&self) -> impl Iterator<Item = (u32, &Pair)> + Clone {
        self.pairs.iter().filter(|&(number, _)| self.network.is_free(number))
    }

    /// Keeps the matchings whose pairs cost least.
    pub(super) fn keep_cheapest(
        &mut self,
        cost: &dyn Fn(u32) -> i128,
        effort: &mut Effort<'_, '_>,
        workspace: &Workspace<'_>,
    ) -> Result<(), Error> {
        // All have as many undecided pairs, so a constant can be taken off each.
        let costs = self.undecided().map(|(number, _)| cost(number));
        let least = costs.clone().min().unwrap_or(0);
        effort.spend(self.pairs.all.len());
        if costs.into_iter().any(|cost| cost != least) {
            let count = self.pairs.all.len() as u32;
            let above_least = |arc| if arc < count { cost(arc) - least } else { 0 };
            let exists = self.network.minimize(&above_least, effort, workspace)?;
            debug_assert!(exists);
        }
        Ok(())
    }

    pub(super) fn any(&self, workspace: &Workspace<'w>) -> Result<Subset<'w>, OutOfMemory> {
        let mut held = Subset::empty(self.pairs.all.len(), workspace)?;
        let numbers = 0..self.pairs.all.len() as u32;
        numbers.filter(|&pair| self.network.flow(pair) > 0).for_each(|pair| held.insert(pair));
        Ok(held)
    }
}
