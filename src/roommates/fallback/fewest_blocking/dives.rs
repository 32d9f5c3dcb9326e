//! Quick random tries at a matching with few blocking pairs, each near the best so far.

use super::demands::{stable_within, with_required};
use super::struck::Struck;
use crate::roommates::{Agent, BlockingPairs, Constraint, Instance, Matching, stable_matching};
use crate::sort::sort_by_key;
use crate::{Buffer, Error, Outcome, Random, Workspace};

/// How many times a dive strikes a pair of every odd party.
const ROUNDS: usize = 12;

/// The best matching so far, as its blocking pairs, and the means to look for a better.
pub(super) struct Dives<'a, 'w> {
    original: &'a Instance<'a>,
    constraints: &'a [Constraint],
    lists: Struck<'w>,
    pub(super) best: BlockingPairs<'w>,
    /// The agents, from the one that the fewest would rather be with.
    least_wanted: Buffer<'w, u32>,
    count: usize,
    random: Random,
    workspace: &'a Workspace<'w>,
}

impl<'a, 'w> Dives<'a, 'w> {
    /// `first` is any matching within the constraints of `original`, which ends with nobody.
    pub(super) fn new(
        original: &'a Instance<'a>,
        constraints: &'a [Constraint],
        first: &Matching<'_>,
        workspace: &'a Workspace<'w>,
    ) -> Result<Self, Error> {
        let mut least_wanted =
            workspace.buffer(original.agent_count() - 1, |agent| agent as u32)?;
        let mut demand = workspace.filled(original.agent_count(), 0_u32)?;
        for agent in original.agents() {
            let worst = first.partners(agent).map(|(_, rank)| rank).max().unwrap_or(0);
            original.list(agent).take(worst).for_each(|other| demand[other.index()] += 1);
        }
        sort_by_key(&mut least_wanted, |&agent| (demand[agent as usize], agent));
        drop(demand);
        Ok(Self {
            original,
            constraints,
            lists: Struck { instance: original.copy_in(workspace)? },
            best: first.blocking_pairs_as_ranked(original, workspace)?,
            least_wanted,
            count: 0,
            random: Random::new(0),
            workspace,
        })
    }

    pub(super) fn offer(&mut self, matching: &Matching<'_>) -> Result<(), Error> {
        let blocking = matching.blocking_pairs_as_ranked(self.original, self.workspace)?;
        // Taking an equal one too lets the dives move on.
        if blocking.len() <= self.best.len() {
            self.best = blocking;
        }
        Ok(())
    }

    /// Strikes off most of the best matching's blocking pairs, and then a random pair of each odd
    /// party until there is none. Every other dive also takes a seat from a little wanted agent,
    /// since where someone must be left over, it matters most who that is.
    pub(super) fn dive(&mut self) -> Result<(), Error> {
        self.lists.settle(self.constraints);
        if self.count > 0 {
            self.strike_most_of_best();
        }
        if self.count % 2 == 1 {
            self.lists.take_seat(self.least_wanted[self.count / 2 % self.least_wanted.len()]);
        }
        self.count += 1;
        let mut rounds = 1..ROUNDS;
        let matching = loop {
            let partition = match stable_matching(&self.lists.instance, self.workspace)? {
                Outcome::Unsolvable(partition) if rounds.next().is_some() => partition,
                Outcome::Unsolvable(partition) => break partition.into_matching(),
                Outcome::Solved(matching) => break matching,
            };
            for party in partition.odd_parties() {
                let at = self.random.below(party.len());
                self.lists.strike(self.lists.pair(party[at].0, party[(at + 1) % party.len()].0));
            }
        };
        self.restore_lists();
        if self.constraints.is_empty() {
            return self.offer(&matching);
        }
        self.offer(&with_required(
            self.original,
            matching.pairs(),
            self.constraints,
            self.workspace,
        )?)?;
        self.spare_one_of_best()
    }

    /// A dive takes no care that a required pair is stable. So this puts one of the best matching's
    /// blocking pairs back, each in its turn, and looks among all the stable matchings that are left.
    fn spare_one_of_best(&mut self) -> Result<(), Error> {
        let spared = self.count % self.best.len().max(1);
        for (_, pair) in self.best.iter().enumerate().filter(|&(at, _)| at != spared) {
            self.lists.strike_if_listed(pair.agents());
        }
        let found = stable_within(&self.lists.instance, self.constraints, self.workspace)?;
        self.restore_lists();
        found.solved().map_or(Ok(()), |matching| self.offer(&matching))
    }

    fn restore_lists(&mut self) {
        self.lists.instance.lists.entries.copy_from_slice(&self.original.lists.entries);
        self.lists.instance.capacities.copy_from_slice(&self.original.capacities);
    }

    /// All but the pairs that share an agent with a random one.
    fn strike_most_of_best(&mut self) {
        let pairs = self.best.iter().map(|pair| pair.agents());
        let Some((a, b)) = pairs.clone().nth(self.random.below(self.best.len())) else { return };
        let is_apart = |&(c, d): &(Agent, Agent)| ![a, b].contains(&c) && ![a, b].contains(&d);
        pairs.filter(is_apart).for_each(|agents| self.lists.strike_if_listed(agents));
    }
}
