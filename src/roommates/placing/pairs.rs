//! The pairs that a two-sided market can form.

use core::ops::Range;

use crate::graph::NONE;
use crate::roommates::instance::counterparts::counterparts;
use crate::roommates::instance::rows::Lists;
use crate::roommates::{Agent, Constraint, Instance, Matching, Side, Sides};
use crate::{Buffer, OutOfMemory, Random, Subset, Workspace};

/// What is demanded of a pair.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rule {
    Free,
    Required,
    Forbidden,
}

/// Two agents who list each other and have seats. The first side's comes first.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) agents: [u32; 2],
    /// The rank that each gives the other.
    pub(super) ranks: [u32; 2],
    pub(super) rule: Rule,
}

impl Pair {
    /// Whether the agent of `side` ranks the other better than its own limit.
    #[inline]
    pub(super) fn is_wanted_by(&self, side: usize, limits: &[u32]) -> bool {
        self.ranks[side] < limits[self.agents[side] as usize]
    }

    pub(super) fn is_wanted_by_both(&self, limits: &[u32]) -> bool {
        self.is_wanted_by(0, limits) && self.is_wanted_by(1, limits)
    }
}

/// A pair as one of its agents sees it.
#[derive(Clone, Copy)]
pub(super) struct Wish {
    pub(super) pair: u32,
    pub(super) other: u32,
    pub(super) rank: u32,
    pub(super) rank_in_return: u32,
}

/// A matching is a [`Subset`] of these pairs.
///
/// Agents are numbered anew, one side after the other and each in a drawn order. So where several
/// matchings are as good, the seed chooses, and an early row in the file is no advantage.
pub(super) struct Pairs<'w> {
    pub(super) all: Buffer<'w, Pair>,
    /// Each agent's pairs, best first.
    pub(super) wishes: Lists<'w, Wish>,
    /// Each agent's capacity, or the number of its pairs if that is less.
    pub(super) seats: Buffer<'w, u32>,
    /// How many agents the first side has.
    split: u32,
    originals: Buffer<'w, Agent>,
}

impl<'w> Pairs<'w> {
    /// Takes linear time, and a search of one list for each of the `constraints`.
    pub(super) fn new(
        instance: &Instance<'_>,
        sides: &Sides<'_>,
        constraints: &[Constraint],
        random: &mut Random,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let (lists, count) = (&instance.lists, instance.agent_count());
        let members = |side| instance.agents().filter(move |&agent| sides.of(agent) == Some(side));
        let mut originals = workspace.with_capacity(count)?;
        originals.extend(members(Side::First));
        let split = originals.len();
        originals.extend(members(Side::Second));
        random.shuffle(&mut originals[..split]);
        random.shuffle(&mut originals[split..]);
        let mut numbers = workspace.filled(count, 0)?;
        originals.iter().zip(0..).for_each(|(agent, number)| numbers[agent.index()] = number);

        let returned = counterparts(lists, workspace)?;
        let mutual = returned.iter().filter(|&&position| position != NONE).count();
        let mut all = workspace.with_capacity(mutual / 2)?;
        let mut wishes = Lists::with_capacity(count, mutual, workspace)?;
        // For each entry of the second side, the pair that the first side made of it.
        let mut pair_at = workspace.filled(lists.entries.len(), NONE)?;
        for (&agent, number) in originals.iter().zip(0..) {
            for (position, entry) in lists.places(agent.0).enumerate() {
                let other = Agent(lists.entries[entry]);
                let has_seats = instance.capacity(agent).min(instance.capacity(other)) > 0;
                if returned[entry] == NONE || !has_seats {
                    continue;
                }
                let rank = instance.ranking().rank_at(agent.0, position);
                let rank_in_return = instance.ranking().rank_at(other.0, returned[entry] as usize);
                let mut pair = pair_at[entry];
                if pair == NONE {
                    pair = all.len() as u32;
                    pair_at[(lists.starts[other.index()] + returned[entry]) as usize] = pair;
                    let agents = [number, numbers[other.index()]];
                    all.push(Pair { agents, ranks: [rank, rank_in_return], rule: Rule::Free });
                }
                let other = numbers[other.index()];
                wishes.entries.push(Wish { pair, other, rank, rank_in_return });
            }
            wishes.end_row();
        }
        let seats = workspace.buffer(count, |agent| {
            instance.capacity(originals[agent]).min(wishes.row(agent as u32).len()) as u32
        })?;
        let mut pairs = Self { all, wishes, seats, split: split as u32, originals };
        constraints.iter().for_each(|&constraint| pairs.impose(constraint, &numbers));
        Ok(pairs)
    }

    fn impose(&mut self, constraint: Constraint, numbers: &[u32]) {
        let (a, b) = constraint.agents();
        let mut wishes = self.wishes.row(numbers[a.index()]).iter();
        if let Some(wish) = wishes.find(|wish| wish.other == numbers[b.index()]) {
            self.all[wish.pair as usize].rule = match constraint {
                Constraint::Required(..) => Rule::Required,
                Constraint::Forbidden(..) => Rule::Forbidden,
            };
        }
    }

    pub(super) fn agent_count(&self) -> usize {
        self.seats.len()
    }

    /// The agents of side 0 or 1.
    fn members(&self, side: usize) -> Range<u32> {
        if side == 0 { 0..self.split } else { self.split..self.seats.len() as u32 }
    }

    #[inline]
    pub(super) fn side_of(&self, agent: u32) -> usize {
        usize::from(agent >= self.split)
    }

    /// The pair's agents, as the instance numbers them.
    pub(super) fn originals(&self, pair: &Pair) -> [Agent; 2] {
        pair.agents.map(|agent| self.originals[agent as usize])
    }

    /// Each pair with its number.
    pub(super) fn iter(&self) -> impl Iterator<Item = (u32, &Pair)> + Clone {
        (0..).zip(self.all.iter())
    }

    pub(super) fn of<'a>(&'a self, held: &'a Subset<'_>) -> impl Iterator<Item = &'a Pair> {
        held.indices().map(|pair| &self.all[pair as usize])
    }

    /// Whether the agent likes all of its pairs equally.
    pub(super) fn is_indifferent(&self, agent: u32) -> bool {
        let wishes = self.wishes.row(agent);
        wishes.first().map(|wish| wish.rank) == wishes.last().map(|wish| wish.rank)
    }

    /// Whether each pair has an indifferent agent, as where one side ranks no one.
    pub(super) fn is_ranked_one_way(&self) -> bool {
        self.all.iter().all(|pair| pair.agents.iter().any(|&agent| self.is_indifferent(agent)))
    }

    /// The seats of the side that has fewer.
    pub(super) fn fewer_seats(&self) -> u32 {
        let total = |side| self.members(side).map(|agent| self.seats[agent as usize]).sum();
        u32::min(total(0), total(1))
    }

    pub(super) fn subset_of(
        &self,
        matching: &Matching<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Subset<'w>, OutOfMemory> {
        let mut held = Subset::empty(self.all.len(), workspace)?;
        for (number, pair) in self.iter() {
            let [a, b] = self.originals(pair);
            if matching.rank_of(a, b).is_some() {
                held.insert(number);
            }
        }
        Ok(held)
    }

    /// Each agent's *bar*, the rank that it takes to be wanted: that of its worst partner if it is
    /// full, else `NONE`.
    pub(super) fn bars(
        &self,
        held: &Subset<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Buffer<'w, u32>, OutOfMemory> {
        workspace.buffer(self.agent_count(), |agent| {
            let partners = self.wishes.row(agent as u32).iter().filter(|wish| held.has(wish.pair));
            let (count, worst) = partners.fold((0, 0), |(count, _), wish| (count + 1, wish.rank));
            if count < self.seats[agent] { NONE } else { worst }
        })
    }

    /// The pairs that block `held`, whose bars are given.
    pub(super) fn blocking<'a>(
        &'a self,
        held: &'a Subset<'_>,
        bars: &'a [u32],
    ) -> impl Iterator<Item = u32> {
        let wanted = self.iter().filter(|(_, pair)| pair.is_wanted_by_both(bars));
        wanted.map(|(number, _)| number).filter(|&number| !held.has(number))
    }
}
