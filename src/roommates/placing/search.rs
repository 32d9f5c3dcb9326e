//! The order in which the methods run, and the work that each is given.

use super::bound::certain_cutoffs;
use super::branching;
use super::cutoffs::Cutoffs;
use super::effort::Effort;
use super::goal::{Goal, Scored};
use super::walk::Walk;
use crate::graph::NONE;
use crate::{Control, Error, Random};

/// Each method gets this much work for each pair, up to the most, and then the least for each.
const WORK_FOR_A_PAIR: u64 = 1 << 12;
const MOST_WORK: u64 = 1 << 26;
const LEAST_WORK_FOR_A_PAIR: u64 = 1 << 6;

/// Where one side ranks no one, branching gets this much more, since the answer is meant to be exact.
const EXACT_WORK: u64 = 1 << 28;

/// Where both sides rank, branching rarely ends with more pairs than this. It gets this work.
const FEW_PAIRS: usize = 128;
const WORK_FOR_FEW: u64 = 1 << 22;

/// Every field is true at any moment, so the search can be stopped at any.
pub(super) struct Search<'a, 'w> {
    goal: &'a Goal<'a, 'w>,
    random: Random,
    /// A weakly stable matching within the constraints.
    pub(super) best: Scored<'w>,
    /// None has more pairs.
    pub(super) bound: usize,
    /// Whether none is better.
    pub(super) is_best: bool,
}

impl<'a, 'w> Search<'a, 'w> {
    pub(super) fn new(goal: &'a Goal<'a, 'w>, start: Scored<'w>, random: Random) -> Self {
        let bound = goal.pairs.fewer_seats() as usize;
        Self { goal, random, best: start, bound, is_best: false }
    }

    pub(super) fn run(&mut self, control: &mut Control<'_>) -> Result<(), Error> {
        let pairs = self.goal.pairs;
        let count = pairs.all.len() as u64;
        let work = (WORK_FOR_A_PAIR * count).min(MOST_WORK) + LEAST_WORK_FOR_A_PAIR * (count + 1);
        let is_ranked_one_way = pairs.is_ranked_one_way();
        if is_ranked_one_way {
            self.branch(&mut Effort::new(EXACT_WORK + work, control))?;
        }
        if !self.is_best {
            self.lower_the_bound(&mut Effort::new(work / 4, control))?;
            self.augment(&mut Effort::new(work / 4, control))?;
            self.walk(&mut Effort::new(work, control))?;
            self.improve(&mut Effort::new(work / 4, control))?;
        }
        if !is_ranked_one_way && pairs.all.len() <= FEW_PAIRS {
            self.branch(&mut Effort::new(WORK_FOR_FEW, control))?;
        }
        Ok(())
    }

    fn branch(&mut self, effort: &mut Effort<'_, '_>) -> Result<(), Error> {
        self.is_best = branching::search(self.goal, &mut self.best, &mut self.random, effort)?;
        if self.is_best {
            self.bound = self.best.held.len();
        }
        Ok(())
    }

    fn lower_the_bound(&mut self, effort: &mut Effort<'_, '_>) -> Result<(), Error> {
        let Goal { pairs, workspace, .. } = *self.goal;
        let certain = certain_cutoffs(pairs, effort, workspace)?;
        let largest = certain.largest(pairs, NONE, &self.best.held, effort, workspace)?;
        self.bound = largest.expect("every stable matching respects these cut-offs").size;
        Ok(())
    }

    /// Seats more by augmenting paths, which is far quicker than the walk while many are found.
    fn augment(&mut self, effort: &mut Effort<'_, '_>) -> Result<(), Error> {
        let (goal, bound) = (self.goal, self.bound);
        self.by_turns(effort, &|cutoffs, best, effort| {
            if best.held.len() == bound {
                return Ok(None);
            }
            let largest = cutoffs.largest(goal.pairs, NONE, &best.held, effort, goal.workspace)?;
            let Some(larger) = largest.filter(|largest| largest.size > best.held.len()) else {
                return Ok(None);
            };
            Ok(Some(goal.score(larger.any(goal.workspace)?)?))
        })
    }

    fn walk(&mut self, effort: &mut Effort<'_, '_>) -> Result<(), Error> {
        let Goal { pairs, workspace, .. } = *self.goal;
        let walk = Walk::new(pairs, &self.best.held, &mut self.random, workspace)?;
        self.best.improve_to(self.goal.score(walk.grow(self.bound, effort)?)?);
        Ok(())
    }

    /// Improves the objective by least-cost flows.
    fn improve(&mut self, effort: &mut Effort<'_, '_>) -> Result<(), Error> {
        let goal = self.goal;
        self.by_turns(effort, &|cutoffs, best, effort| {
            goal.best_within(cutoffs, &best.held, true, effort)
        })
    }

    /// Takes steps within the best matching's cut-offs, lenient to each side in turn, until neither
    /// side's helps.
    fn by_turns(&mut self, effort: &mut Effort<'_, '_>, step: &Step<'_, 'w>) -> Result<(), Error> {
        let Goal { pairs, workspace, .. } = *self.goal;
        let (mut lenient, mut idle_turns) = (1, 0);
        while idle_turns < 2 && effort.allows_step() {
            let cutoffs = Cutoffs::around(pairs, &self.best.held, lenient, workspace)?;
            effort.spend(4 * pairs.all.len());
            let found = step(&cutoffs, &self.best, effort)?;
            let has_helped = found.is_some_and(|found| self.best.improve_to(found));
            idle_turns = if has_helped { 0 } else { idle_turns + 1 };
            lenient = 1 - lenient;
        }
        Ok(())
    }
}

/// Looks for a better matching than the given one that respects the cut-offs.
type Step<'a, 'w> = dyn Fn(&Cutoffs<'w>, &Scored<'w>, &mut Effort<'_, '_>) -> Result<Option<Scored<'w>>, Error>
    + 'a;
