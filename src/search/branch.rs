//! Depth-first branch and bound on one connected subproblem.
//!
//! Gains here are totals: what the state has banked, plus the open variables in scope. A *ceiling*
//! bounds twice such a total, since the relaxation counts in halves.

use super::choice::branching_literal;
use super::cuts::Cuts;
use super::engine::{Engine, doubled};
use super::root::Ledger;
use super::split::Part;
use super::state::{Scope, TRUE};
use crate::Error;
use crate::cost::Weight;

/// A second branch, not yet taken.
pub(super) struct Frame<W> {
    scope: Scope,
    mark: usize,
    literal: u32,
    ceiling: W,
}

/// One search, and what it has found.
pub(super) struct Goal<W> {
    /// Only totals above this are of interest. It is the incumbent's total once there is one.
    pub(super) floor: W,
    /// Whether `floor` has risen.
    pub(super) found: bool,
    /// Of the node in hand.
    pub(super) ceiling: W,
    /// Where its entries start on the engine's stacks.
    first_frame: usize,
    first_literal: usize,
    nodes: u64,
    bounded: u64,
}

/// What comes of a node.
enum Verdict {
    /// Nothing better lies below it, or the search was stopped.
    Closed,
    /// It has changed, and is to be looked at again.
    Again,
    Branch(u32),
}

impl<W: Weight> Goal<W> {
    /// Lowers the node's ceiling to `ceiling`, and says whether that closes the node.
    fn is_closed_by(&mut self, ceiling: W) -> Result<bool, Error> {
        if ceiling < self.ceiling {
            self.ceiling = ceiling;
        }
        self.is_closed()
    }

    fn is_closed(&self) -> Result<bool, Error> {
        Ok(self.ceiling <= doubled(&self.floor)?)
    }
}

impl<W: Weight> Engine<'_, '_, '_, W> {
    /// Looks for the best solution of `part` that gains more than `floor`, and fixes it in the
    /// state. Returns its gain if there is one, and a ceiling for the part.
    ///
    /// It calls itself only on parts of at most half the size, so the depth is logarithmic.
    pub(super) fn search(
        &mut self,
        part: Part<W>,
        floor: &W,
        ledger: Option<&Ledger<W>>,
    ) -> Result<(Option<W>, W), Error> {
        let (mark, before) = (self.state.mark(), self.state.banked().try_clone()?);
        let mut goal = Goal {
            floor: floor.plus(&before)?,
            found: false,
            ceiling: part.ceiling.plus(&doubled(&before)?)?,
            first_frame: self.frames.len(),
            first_literal: self.incumbents.len(),
            nodes: 0,
            bounded: 0,
        };
        self.incumbents.extend(
            self.state.variables[part.scope.variables.clone()].iter().map(|variable| 2 * variable),
        );
        self.pending.clear();
        self.explore(part.scope, &mut goal, ledger.map(|ledger| (ledger, &before)))?;
        let ceiling = self.open_ceiling(&goal)?.minus(&doubled(&before)?)?;
        self.frames.truncate(goal.first_frame);
        self.undo(mark)?;
        if goal.found {
            for at in goal.first_literal..self.incumbents.len() {
                self.state.fix(self.incumbents[at])?;
            }
        }
        self.incumbents.truncate(goal.first_literal);
        Ok((goal.found.then_some(goal.floor.minus(&before)?), ceiling))
    }

    fn explore(
        &mut self,
        mut scope: Scope,
        goal: &mut Goal<W>,
        ledger: Option<(&Ledger<W>, &W)>,
    ) -> Result<(), Error> {
        loop {
            if let Some((ledger, before)) = ledger {
                let ceiling = self.open_ceiling(goal)?.minus(&doubled(before)?)?;
                ledger.report(&goal.floor.minus(before)?, &ceiling, self.control)?;
            }
            if !goal.is_closed()? && self.control.should_stop_at_node() {
                return Ok(());
            }
            goal.nodes += 1;
            let mut verdict = if goal.is_closed()? { Verdict::Closed } else { Verdict::Again };
            while let Verdict::Again = verdict {
                verdict = self.visit(&mut scope, goal)?;
            }
            self.pending.clear();
            if let Verdict::Branch(literal) = verdict {
                let (mark, ceiling) = (self.state.mark(), goal.ceiling.try_clone()?);
                self.frames.try_push(
                    Frame { scope: scope.clone(), mark, literal: literal ^ 1, ceiling },
                    self.workspace,
                )?;
                self.pending.push(literal);
            } else if self.control.is_stopped() {
                return Ok(());
            } else if let Some(frame) =
                (self.frames.len() > goal.first_frame).then(|| self.frames.pop()).flatten()
            {
                self.undo(frame.mark)?;
                self.pending.push(frame.literal);
                (scope, goal.ceiling) = (frame.scope, frame.ceiling);
            } else {
                goal.ceiling = doubled(&goal.floor)?;
                return Ok(());
            }
        }
    }

    /// The ceiling of all that the search has not ruled out. Ceilings only fall with depth.
    fn open_ceiling(&self, goal: &Goal<W>) -> Result<W, Error> {
        let highest =
            self.frames.get(goal.first_frame).map_or(&goal.ceiling, |frame| &frame.ceiling);
        Ok(highest.try_clone()?.max(doubled(&goal.floor)?))
    }

    /// Reduces, relaxes, splits, tightens and guesses, until one of them decides.
    fn visit(&mut self, scope: &mut Scope, goal: &mut Goal<W>) -> Result<Verdict, Error> {
        if !self.pending.is_empty()
            && !self.reducer.reduce(&mut self.state, scope, &self.pending, self.control)?
        {
            return Ok(Verdict::Closed);
        }
        self.pending.clear();
        self.view.fill(&self.state, scope)?;
        if scope.variables.is_empty() {
            self.offer_guess(goal)?;
            return Ok(Verdict::Closed);
        }
        let relaxed = self.relaxation.solve(&self.state, &self.view, self.control)?;
        if goal.is_closed_by(relaxed.plus(&doubled(self.state.banked())?)?)?
            || self.control.is_stopped()
        {
            return Ok(Verdict::Closed);
        }
        self.relaxation.persist(&self.view, &mut self.pending);
        if !self.pending.is_empty() {
            return Ok(Verdict::Again);
        }
        if self.is_split() {
            return self.solve_lesser_parts(scope, goal);
        }
        self.tighten(scope, goal)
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
            let floor =
                goal.floor.minus(self.state.banked())?.minus(&super::engine::halved(&others)?)?;
            if self.search(part, &floor, None)?.0.is_none() || self.control.is_stopped() {
                self.parts.truncate(first);
                return Ok(Verdict::Closed);
            }
        }
        self.pending.clear();
        Ok(Verdict::Again)
    }

    /// Spends more on a connected node that the relaxation left open.
    fn tighten(&mut self, scope: &Scope, goal: &mut Goal<W>) -> Result<Verdict, Error> {
        if self.view.len() < 24 || self.view.shift.is_none() || goal.nodes < 0 {
            return Ok(Verdict::Branch(self.view.global(branching_literal(&self.view, None))));
        }
        let first = goal.bounded == 0;
        goal.bounded += 1;
        if first && self.guess.round(&self.view, None, &mut self.relaxation.components) {
            self.guess.anneal(&self.view, 50 * self.view.graph.arc_count(), self.control);
            self.offer_guess(goal)?;
        }
        let mut cuts = match self.cuts.take() {
            Some(cuts) => cuts,
            None => Cuts::new(self.largest_part.0, self.largest_part.1, self.workspace)?,
        };
        let verdict = self.bound_by_cuts(&mut cuts, scope, goal, first);
        self.cuts = Some(cuts);
        verdict
    }

    fn needed(&self, goal: &Goal<W>) -> Result<i64, Error> {
        Ok(self.view.scaled_above(&goal.floor.minus(self.state.banked())?).unwrap_or(i64::MIN / 2))
    }

    fn bound_by_cuts(
        &mut self,
        cuts: &mut Cuts<'_>,
        scope: &Scope,
        goal: &mut Goal<W>,
        first: bool,
    ) -> Result<Verdict, Error> {
        let needed = self.needed(goal)?;
        let bound = cuts.bound(&mut self.state, scope, &self.view, needed, first, self.control);
        if let Some(ceiling) = self.view.unscaled::<W>(bound) {
            if goal.is_closed_by(ceiling.plus(&doubled(self.state.banked())?)?)? {
                return Ok(Verdict::Closed);
            }
        }
        if !self.guess.round(&self.view, Some(cuts.leanings()), &mut self.relaxation.components) {
            return Ok(Verdict::Closed);
        }
        self.guess.anneal(
            &self.view,
            if first { 200.0 } else { 10.0 } as usize * self.view.graph.arc_count(),
            self.control,
        );
        self.offer_guess(goal)?;
        if goal.is_closed()? || self.control.is_stopped() {
            return Ok(Verdict::Closed);
        }
        cuts.implied(&self.view, self.needed(goal)?, &mut self.pending);
        if !self.pending.is_empty() {
            return Ok(Verdict::Again);
        }
        Ok(Verdict::Branch(self.view.global(branching_literal(&self.view, Some(cuts.leanings())))))
    }

    /// Makes the guess the incumbent, if it is better.
    fn offer_guess(&mut self, goal: &mut Goal<W>) -> Result<(), Error> {
        let total = self.guessed_gain()?.plus(self.state.banked())?;
        if total > goal.floor {
            (goal.floor, goal.found) = (total, true);
            for literal in &mut self.incumbents[goal.first_literal..] {
                let image = self.state.resolve(*literal);
                let holds =
                    self.view.local(image).map_or(image == TRUE, |local| self.guess.holds(local));
                *literal ^= u32::from(!holds);
            }
        }
        Ok(())
    }
}
