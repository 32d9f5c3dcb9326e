//! The work at one node: reduce, relax, split, tighten and guess, until one of them decides.

use super::branch::Goal;
use super::choice::branching_literal;
use super::cuts::Cuts;
use super::engine::{Engine, doubled, halved};
use super::reduce::Rules;
use super::seams::are_few;
use super::state::{Scope, TRUE};
use crate::Error;
use crate::cost::Weight;

/// Below this many variables, branching costs less than a stronger bound.
pub(super) const SMALL: usize = 24;
/// Where seams are few, a search branches on them for this many nodes before it turns to cutting
/// planes.
const NODES_ON_SEAMS: u64 = 256;
/// Local search at a search's first node and at later ones, in scans of the view.
const FIRST_ANNEALING: usize = 100;
const LATER_ANNEALING: usize = 10;

/// What comes of a node.
pub(super) enum Verdict {
    /// Nothing better lies below it, or the search was stopped.
    Closed,
    /// It has changed, and is to be looked at again.
    Again,
    /// Try this literal of the state, then its dual.
    Branch(u32),
}

impl<W: Weight> Engine<'_, '_, '_, W> {
    /// Starts by fixing the pending literals.
    pub(super) fn visit(
        &mut self,
        scope: &mut Scope,
        goal: &mut Goal<W>,
    ) -> Result<Verdict, Error> {
        if !self.pending.is_empty() && !self.reduce(scope, Rules::All)? {
            return Ok(Verdict::Closed);
        }
        self.view.fill(&self.state, scope);
        if scope.variables.is_empty() {
            self.offer_guess(goal)?;
            return Ok(Verdict::Closed);
        }
        let relaxed = self.relaxation.solve(&self.state, &self.view, self.control)?;
        if self.is_closed_by(&relaxed, goal)? {
            return Ok(Verdict::Closed);
        }
        self.relaxation.persist(&self.view, &mut self.pending);
        if !self.pending.is_empty() {
            return Ok(Verdict::Again);
        }
        if self.is_split() {
            return self.solve_lesser_parts(scope, goal);
        }
        if goal.seams.is_none() && self.view.len() >= SMALL {
            goal.seams = Some(self.seams.orient(&self.view));
        }
        let few_seams = goal.seams.is_some_and(|seams| are_few(seams, goal.size));
        if self.view.leading < SMALL || (few_seams && goal.nodes < NODES_ON_SEAMS) {
            return Ok(self.branch(few_seams, None));
        }
        self.tighten(scope, goal)
    }

    /// Applies a bound on twice the view's gain, and says whether the node is done with.
    fn is_closed_by(&self, bound: &W, goal: &mut Goal<W>) -> Result<bool, Error> {
        let ceiling = bound.plus(&doubled(self.state.banked())?)?;
        if ceiling < goal.ceiling {
            goal.ceiling = ceiling;
        }
        Ok(goal.is_closed()? || self.control.is_stopped())
    }

    fn branch(&self, on_seams: bool, leanings: Option<&[f32]>) -> Verdict {
        let view = &self.view;
        let seam = on_seams
            .then(|| branching_literal(view, self.seams.variables(view), leanings))
            .flatten();
        let literal = seam.or_else(|| branching_literal(view, 0..view.len() as u32, leanings));
        Verdict::Branch(view.global(literal.unwrap_or(0)))
    }

    /// Solves every component but the largest, which becomes the scope.
    fn solve_lesser_parts(&mut self, scope: &mut Scope, goal: &Goal<W>) -> Result<Verdict, Error> {
        let first = self.parts.len();
        self.split(scope)?;
        let mut others = W::zero();
        for part in &self.parts[first..] {
            others.try_add(&part.ceiling)?;
        }
        while let Some(part) = self.parts.pop() {
            if self.parts.len() == first {
                *scope = part.scope;
                break;
            }
            others.try_sub(&part.ceiling)?;
            let floor = goal.floor.minus(self.state.banked())?.minus(&halved(&others)?)?;
            if self.search(part, &floor, None)?.better.is_none() || self.control.is_stopped() {
                self.parts.truncate(first);
                return Ok(Verdict::Closed);
            }
        }
        Ok(Verdict::Again)
    }

    fn tighten(&mut self, scope: &Scope, goal: &mut Goal<W>) -> Result<Verdict, Error> {
        let mut cuts = match self.cuts.take() {
            Some(cuts) => cuts,
            None => Cuts::new(self.state.variable_count(), self.most_conflicts, self.workspace)?,
        };
        let verdict = self.tighten_with(&mut cuts, scope, goal);
        self.cuts = Some(cuts);
        verdict
    }

    /// Bounds by cutting planes and guesses from their solution, for as long as the guesses improve.
    fn tighten_with(
        &mut self,
        cuts: &mut Cuts<'_>,
        scope: &Scope,
        goal: &mut Goal<W>,
    ) -> Result<Verdict, Error> {
        let first = !core::mem::replace(&mut goal.tightened, true);
        loop {
            let needed = self.needed(goal)?;
            let bound = cuts.bound(&mut self.state, scope, &self.view, needed, first, self.control);
            let closed = match self.view.unscaled(bound) {
                Some(bound) => self.is_closed_by(&bound, goal)?,
                None => bound < needed,
            };
            if closed {
                return Ok(Verdict::Closed);
            }
            if !self.guess.round(&self.view, Some(cuts.leanings()), &mut self.relaxation.components)
            {
                return Ok(Verdict::Closed);
            }
            let mut improved = self.offer_guess(goal)?;
            if !(improved && first) {
                let passes = if first { FIRST_ANNEALING } else { LATER_ANNEALING };
                self.guess.anneal(&self.view, passes, self.control);
                improved |= self.offer_guess(goal)?;
            }
            if goal.is_closed()? || self.control.is_stopped() {
                return Ok(Verdict::Closed);
            }
            if !improved {
                break;
            }
        }
        cuts.implied(&self.view, self.needed(goal)?, &mut self.pending);
        Ok(if self.pending.is_empty() {
            self.branch(false, Some(cuts.leanings()))
        } else {
            Verdict::Again
        })
    }

    /// The scaled gain that the view must reach to beat the incumbent.
    fn needed(&self, goal: &Goal<W>) -> Result<i64, Error> {
        let lacking = goal.floor.minus(self.state.banked())?;
        Ok(self.view.scaled_above(&self.state, &lacking).unwrap_or(i64::MIN / 2))
    }

    /// Makes the guess the incumbent if it is better, and says whether it was.
    fn offer_guess(&mut self, goal: &mut Goal<W>) -> Result<bool, Error> {
        let total = self.guessed_gain()?.plus(self.state.banked())?;
        if total <= goal.floor {
            return Ok(false);
        }
        (goal.floor, goal.found) = (total, true);
        for literal in &mut self.incumbents[goal.first_literal..] {
            let image = self.state.resolve(*literal);
            let holds =
                self.view.local(image).map_or(image == TRUE, |local| self.guess.holds(local));
            *literal ^= u32::from(!holds);
        }
        Ok(true)
    }
}
