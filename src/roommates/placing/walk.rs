//! A random walk over weakly stable matchings that never loses a pair.
//!
//! Each step frees a seat, or picks one that is free, and lets proposals run from there as in Gale
//! and Shapley's algorithm, with ties settled by chance. A proposer whom no one prefers may displace
//! an equal. That keeps stability and moves the free seat, until it meets one of the other side.

use super::effort::Effort;
use super::pairs::{Pairs, Rule, Wish};
use crate::graph::NONE;
use crate::{Buffer, OutOfMemory, Random, Subset, Workspace};

/// How many equals one step may displace.
const DISPLACEMENTS: usize = 10;

/// How many agents are drawn in search of one with a free seat.
const TRIES: usize = 64;

/// The work of changing a pair, beside that of looking at the agents' partners.
const CHANGE_WORK: usize = 8;

pub(super) struct Walk<'a, 'w> {
    pairs: &'a Pairs<'w>,
    held: Subset<'w>,
    /// Agent `a` holds the pairs `taken[firsts[a]..][..loads[a]]`.
    taken: Buffer<'w, Taken>,
    firsts: Buffer<'w, u32>,
    loads: Buffer<'w, u32>,
    /// Each agent's seats, but for those that a step has closed for a while.
    open_seats: Buffer<'w, u32>,
    /// As [`Pairs::bars`], for the open seats.
    bars: Buffer<'w, u32>,
    size: usize,
    broken_rules: usize,
    /// Those who have a free seat, and may yet find someone who wants them.
    proposers: Buffer<'w, u32>,
    /// The pairs that this step has changed.
    trail: Buffer<'w, u32>,
    random: &'a mut Random,
    workspace: &'a Workspace<'w>,
}

#[derive(Clone, Copy)]
struct Taken {
    pair: u32,
    rank: u32,
}

impl<'a, 'w> Walk<'a, 'w> {
    /// `start` is a matching within the constraints.
    pub(super) fn new(
        pairs: &'a Pairs<'w>,
        start: &Subset<'_>,
        random: &'a mut Random,
        workspace: &'a Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let mut total = 0;
        let firsts = workspace.buffer(pairs.agent_count(), |agent| {
            total += pairs.seats[agent];
            total - pairs.seats[agent]
        })?;
        let mut walk = Self {
            pairs,
            held: start.copy_in(workspace)?,
            taken: workspace.filled(total as usize, Taken { pair: NONE, rank: NONE })?,
            firsts,
            loads: workspace.filled(pairs.agent_count(), 0)?,
            open_seats: workspace.copied(&pairs.seats)?,
            bars: pairs.bars(start, workspace)?,
            size: start.len(),
            broken_rules: 0,
            proposers: Buffer::new(),
            trail: Buffer::new(),
            random,
            workspace,
        };
        for pair in start.indices() {
            (0..2).for_each(|side| walk.seat(pair, side));
        }
        Ok(walk)
    }

    /// From a stable matching, walks until it has `enough` pairs or the effort is spent.
    pub(super) fn grow(
        mut self,
        enough: usize,
        effort: &mut Effort<'_, '_>,
    ) -> Result<Subset<'w>, OutOfMemory> {
        while self.size < enough && effort.allows_step() {
            let before = self.size;
            self.trail.clear();
            let is_stable = match self.draw_free_agent(effort) {
                Some(agent) => self.propose_from(agent, DISPLACEMENTS, effort)?,
                None => self.reseat_someone(effort)?,
            };
            if !is_stable || self.size < before || self.broken_rules > 0 {
                while let Some(pair) = self.trail.pop() {
                    self.flip(pair, effort);
                }
            }
        }
        Ok(self.held)
    }

    /// Makes any matching stable, with no fewer pairs, if the pairs are ranked one way. It is `None`
    /// if that breaks a constraint, or the effort is spent first.
    pub(super) fn fill_free_seats(
        mut self,
        effort: &mut Effort<'_, '_>,
    ) -> Result<Option<Subset<'w>>, OutOfMemory> {
        let pairs = self.pairs;
        for agent in pairs.wishes.rows().filter(|&agent| pairs.is_indifferent(agent)) {
            if !self.propose_from(agent, 0, effort)? {
                return Ok(None);
            }
        }
        Ok((self.broken_rules == 0).then_some(self.held))
    }

    /// Half of the time, an agent with a free seat.
    fn draw_free_agent(&mut self, effort: &mut Effort<'_, '_>) -> Option<u32> {
        let tries = TRIES * self.random.below(2);
        effort.spend(CHANGE_WORK + tries / 2);
        let mut drawn = (0..tries).map(|_| self.random.below(self.bars.len()));
        drawn.find(|&agent| self.bars[agent] == NONE).map(|agent| agent as u32)
    }

    /// Closes a random agent's worst seat until the others have settled, and opens it again.
    fn reseat_someone(&mut self, effort: &mut Effort<'_, '_>) -> Result<bool, OutOfMemory> {
        let agent = self.random.below(self.loads.len()) as u32;
        let Some(kept) = self.loads[agent as usize].checked_sub(1) else { return Ok(true) };
        self.set_open_seats(agent, kept + 1);
        let dropped = self.drop_worst(agent, effort)?;
        self.set_open_seats(agent, kept);
        let has_settled = self.propose_from(dropped, 0, effort)?;
        self.set_open_seats(agent, self.pairs.seats[agent as usize]);
        Ok(has_settled && self.propose_from(agent, DISPLACEMENTS, effort)?)
    }

    /// Lets the agent and all who are displaced propose, and tells whether they came to an end
    /// before the effort did.
    fn propose_from(
        &mut self,
        agent: u32,
        mut displacements: usize,
        effort: &mut Effort<'_, '_>,
    ) -> Result<bool, OutOfMemory> {
        self.proposers.clear();
        self.proposers.try_push(agent, self.workspace)?;
        while let Some(&proposer) = self.proposers.last() {
            if effort.is_spent() {
                return Ok(false);
            }
            let Some(wish) = self.choose(proposer, displacements > 0, effort) else {
                self.proposers.pop();
                continue;
            };
            let bar = self.bars[wish.other as usize];
            displacements -= usize::from(wish.rank_in_return == bar);
            if bar != NONE {
                let dropped = self.drop_worst(wish.other, effort)?;
                self.proposers.try_push(dropped, self.workspace)?;
            }
            self.change(wish.pair, effort)?;
        }
        Ok(true)
    }

    /// If the proposer has a free seat, its best choice among those who want it, and of equal ones
    /// one with a free seat. Failing that, if it `may_displace`, any that holds an equal.
    fn choose(
        &mut self,
        proposer: u32,
        may_displace: bool,
        effort: &mut Effort<'_, '_>,
    ) -> Option<Wish> {
        if self.bars[proposer as usize] != NONE {
            return None;
        }
        let (mut free, mut willing, mut equal) = (Lot::new(), Lot::new(), Lot::new());
        let (mut best_rank, mut seen) = (NONE, 1);
        for wish in self.pairs.wishes.row(proposer) {
            if wish.rank > best_rank {
                break;
            }
            seen += 1;
            let bar = self.bars[wish.other as usize];
            if wish.rank_in_return > bar || self.held.has(wish.pair) {
                continue;
            }
            if wish.rank_in_return < bar {
                best_rank = wish.rank;
                let lot = if bar == NONE { &mut free } else { &mut willing };
                lot.enter(wish, self.random);
            } else if may_displace {
                equal.enter(wish, self.random);
            }
        }
        effort.spend(seen);
        free.winner.or(willing.winner).or(equal.winner).copied()
    }

    /// Parts a full agent from one of its worst partners, and returns that partner.
    fn drop_worst(&mut self, agent: u32, effort: &mut Effort<'_, '_>) -> Result<u32, OutOfMemory> {
        let mut worst = Lot::new();
        for taken in &self.taken[self.places(agent)] {
            if taken.rank == self.bars[agent as usize] {
                worst.enter(taken.pair, self.random);
            }
        }
        let pair = worst.winner.expect("a full agent's bar is the rank of a partner");
        self.change(pair, effort)?;
        Ok(self.pairs.all[pair as usize].agents[1 - self.pairs.side_of(agent)])
    }

    fn change(&mut self, pair: u32, effort: &mut Effort<'_, '_>) -> Result<(), OutOfMemory> {
        self.flip(pair, effort);
        self.trail.try_push(pair, self.workspace)
    }

    /// Joins the two if they are apart, and else parts them.
    fn flip(&mut self, number: u32, effort: &mut Effort<'_, '_>) {
        let pair = self.pairs.all[number as usize];
        let joins = self.held.insert_new(number);
        if joins {
            self.size += 1;
        } else {
            self.held.remove(number);
            self.size -= 1;
        }
        match (pair.rule, joins) {
            (Rule::Free, _) => {}
            (Rule::Required, true) | (Rule::Forbidden, false) => self.broken_rules -= 1,
            (Rule::Required, false) | (Rule::Forbidden, true) => self.broken_rules += 1,
        }
        for (side, agent) in pair.agents.into_iter().enumerate() {
            if joins {
                self.seat(number, side);
            } else {
                self.unseat(number, agent);
            }
            self.update_bar(agent);
            effort.spend(CHANGE_WORK + self.places(agent).len());
        }
    }

    fn seat(&mut self, number: u32, side: usize) {
        let pair = &self.pairs.all[number as usize];
        let next = self.places(pair.agents[side]).end;
        self.taken[next] = Taken { pair: number, rank: pair.ranks[side] };
        self.loads[pair.agents[side] as usize] += 1;
    }

    fn unseat(&mut self, pair: u32, agent: u32) {
        let places = self.places(agent);
        let taken = &mut self.taken[places];
        let at = taken.iter().position(|taken| taken.pair == pair).expect("the agent holds it");
        taken[at] = taken[taken.len() - 1];
        self.loads[agent as usize] -= 1;
    }

    fn set_open_seats(&mut self, agent: u32, seats: u32) {
        self.open_seats[agent as usize] = seats;
        self.update_bar(agent);
    }

    fn update_bar(&mut self, agent: u32) {
        let taken = &self.taken[self.places(agent)];
        self.bars[agent as usize] = match taken.len() < self.open_seats[agent as usize] as usize {
            true => NONE,
            false => taken.iter().map(|taken| taken.rank).max().unwrap_or(0),
        };
    }

    /// Where the agent's pairs are in `taken`.
    fn places(&self, agent: u32) -> core::ops::Range<usize> {
        let first = self.firsts[agent as usize] as usize;
        first..first + self.loads[agent as usize] as usize
    }
}

/// A uniform choice among entrants that come one at a time.
struct Lot<T> {
    winner: Option<T>,
    entrants: usize,
}

impl<T> Lot<T> {
    fn new() -> Self {
        Self { winner: None, entrants: 0 }
    }

    #[inline]
    fn enter(&mut self, entrant: T, random: &mut Random) {
        self.entrants += 1;
        if self.entrants == 1 || random.below(self.entrants) == 0 {
            self.winner = Some(entrant);
        }
    }
}
