//! An objective as a series of costs on pairs, and the best matching that respects some cut-offs.

use core::cmp::Reverse;

use super::circulation::COST_LIMIT;
use super::cutoffs::{Cutoffs, Matchings};
use super::effort::Effort;
use super::pairs::{Pair, Pairs};
use crate::graph::NONE;
use crate::roommates::{Agent, Objective};
use crate::{Buffer, Error, OutOfMemory, Subset, Workspace};

/// What an agent pays for a partner at a rank.
pub(super) type Price<'a> = dyn Fn(Agent, Agent, u32) -> Result<i128, Error> + 'a;

/// The most pairs, then the objective, then the least cost.
pub(super) struct Goal<'a, 'w> {
    pub(super) pairs: &'a Pairs<'w>,
    objective: Objective,
    /// For each pair, what its two agents pay.
    costs: Buffer<'w, i128>,
    pub(super) workspace: &'a Workspace<'w>,
}

/// A matching, and how good it is.
pub(super) struct Scored<'w> {
    pub(super) held: Subset<'w>,
    /// The objective's figures, of which an earlier one counts before all later ones.
    figures: Buffer<'w, i128>,
    cost: i128,
}

impl Scored<'_> {
    /// Less is better.
    pub(super) fn value(&self) -> (Reverse<usize>, &[i128]) {
        (Reverse(self.held.len()), &self.figures)
    }

    /// Takes the other's place if that is better or, being as good, is cheaper. Tells whether it did.
    pub(super) fn improve_to(&mut self, other: Self) -> bool {
        let is_better = (other.value(), other.cost) < (self.value(), self.cost);
        if is_better {
            *self = other;
        }
        is_better
    }
}

impl<'a, 'w> Goal<'a, 'w> {
    pub(super) fn new(
        pairs: &'a Pairs<'w>,
        objective: Objective,
        price: &Price<'_>,
        workspace: &'a Workspace<'w>,
    ) -> Result<Self, Error> {
        let costs = workspace.try_buffer(pairs.all.len(), |pair| {
            let pair = &pairs.all[pair];
            let [a, b] = pairs.originals(pair);
            let sum = price(a, b, pair.ranks[0])?.checked_add(price(b, a, pair.ranks[1])?);
            sum.filter(|sum| (-COST_LIMIT..COST_LIMIT).contains(sum)).ok_or(Error::Overflow)
        })?;
        Ok(Self { pairs, objective, costs, workspace })
    }

    pub(super) fn score(&self, held: Subset<'w>) -> Result<Scored<'w>, OutOfMemory> {
        let cost = held.indices().map(|pair| self.costs[pair as usize]).sum();
        let ranks = || self.pairs.of(&held).flat_map(|pair| pair.ranks);
        let of_side = |side: usize| self.pairs.of(&held).map(move |pair| pair.ranks[side]);
        let one = |figure| self.workspace.filled(1, figure);
        let figures = match self.objective {
            Objective::MinimumRegret => one(ranks().max().unwrap_or(0).into())?,
            Objective::FirstSide => one(of_side(0).map(i128::from).sum())?,
            Objective::SecondSide => one(of_side(1).map(i128::from).sum())?,
            Objective::RankMaximal | Objective::Generous => {
                let worst = self.pairs.all.iter().flat_map(|pair| pair.ranks).max().unwrap_or(0);
                let mut figures = self.workspace.filled(worst as usize, 0)?;
                for rank in ranks() {
                    match self.objective {
                        Objective::Generous => figures[(worst - rank) as usize] += 1,
                        _ => figures[rank as usize - 1] -= 1,
                    }
                }
                figures
            }
            _ => one(cost)?,
        };
        Ok(Scored { held, figures, cost })
    }

    /// The best matching that respects the cut-offs, if any does. A profile takes a flow for each
    /// rank, so if `may_cut_short`, later ranks are left as they fall once the effort is spent.
    pub(super) fn best_within(
        &self,
        cutoffs: &Cutoffs<'w>,
        start: &Subset<'_>,
        may_cut_short: bool,
        effort: &mut Effort<'_, '_>,
    ) -> Result<Option<Scored<'w>>, Error> {
        let Self { pairs, workspace, .. } = *self;
        let Some(mut best) = cutoffs.largest(pairs, NONE, start, effort, workspace)? else {
            return Ok(None);
        };
        if self.objective.has_least_regret() {
            best = self.with_least_regret(best, cutoffs, effort)?;
        }
        let rank_from = |side: usize| move |pair: u32| pairs.all[pair as usize].ranks[side].into();
        match self.objective {
            Objective::FirstSide => best.keep_cheapest(&rank_from(0), effort, workspace)?,
            Objective::SecondSide => best.keep_cheapest(&rank_from(1), effort, workspace)?,
            Objective::RankMaximal | Objective::Generous => {
                self.keep_best_profile(&mut best, may_cut_short, effort)?;
            }
            _ => {}
        }
        best.keep_cheapest(&|pair| self.costs[pair as usize], effort, workspace)?;
        Ok(Some(self.score(best.any(workspace)?)?))
    }

    /// Bisects on the worst rank that leaves a matching as large.
    fn with_least_regret(
        &self,
        largest: Matchings<'a, 'w>,
        cutoffs: &Cutoffs<'w>,
        effort: &mut Effort<'_, '_>,
    ) -> Result<Matchings<'a, 'w>, Error> {
        let (start, mut best) = (largest.any(self.workspace)?, largest);
        let regret = self.pairs.of(&start).flat_map(|pair| pair.ranks).max().unwrap_or(0);
        // `best` is not yet held to `regret`, so that rank is among those to try.
        let mut untried = 1..regret + 1;
        while !untried.is_empty() {
            let rank = untried.start.midpoint(untried.end);
            let capped = cutoffs.largest(self.pairs, rank, &start, effort, self.workspace)?;
            match capped.filter(|capped| capped.size == best.size) {
                Some(capped) => {
                    best = capped;
                    untried.end = rank;
                }
                None => untried.start = rank + 1,
            }
        }
        Ok(best)
    }

    /// Takes the ranks of undecided pairs in turn: from the best for the most partners at each, or
    /// from the worst for the fewest.
    fn keep_best_profile(
        &self,
        best: &mut Matchings<'_, 'w>,
        may_cut_short: bool,
        effort: &mut Effort<'_, '_>,
    ) -> Result<(), Error> {
        let is_generous = self.objective == Objective::Generous;
        let turns = |pair: &Pair| pair.ranks.map(|rank| if is_generous { !rank } else { rank });
        let amount = if is_generous { 1 } else { -1 };
        let mut done = 0;
        while !(may_cut_short && effort.is_spent()) {
            let later = best.undecided().flat_map(|(_, pair)| turns(pair));
            let Some(turn) = later.filter(|&turn| turn > done).min() else { break };
            let cost = |pair: u32| {
                let [first, second] = turns(&self.pairs.all[pair as usize]);
                amount * (i128::from(first == turn) + i128::from(second == turn))
            };
            best.keep_cheapest(&cost, effort, self.workspace)?;
            done = turn;
        }
        Ok(())
    }
}
