//! Depth-first branch and bound on one connected subproblem.
//!
//! Gains here are totals: what the state has banked, plus the open variables in scope. A *ceiling*
//! bounds twice such a total, since the relaxation counts in halves.

use super::engine::{Engine, doubled};
use super::node::Verdict;
use super::root::Ledger;
use super::split::Part;
use super::state::Scope;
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
    pub(super) first_literal: usize,
    /// How many variables it started with, and how many seams, once counted.
    pub(super) size: usize,
    pub(super) seams: Option<usize>,
    pub(super) nodes: u64,
    /// Whether any node has used cutting planes.
    pub(super) tightened: bool,
}

/// How a search ended, in the gain of its part alone.
pub(super) struct Ending<W> {
    /// The best gain found above the floor.
    pub(super) better: Option<W>,
    /// Twice that, or twice the floor, unless the search was stopped.
    pub(super) ceiling: W,
}

impl<W: Weight> Goal<W> {
    pub(super) fn is_closed(&self) -> Result<bool, Error> {
        Ok(self.ceiling <= doubled(&self.floor)?)
    }
}

impl<W: Weight> Engine<'_, '_, '_, W> {
    /// Looks for the best solution of `part` that gains more than `floor`, and fixes it in the
    /// state.
    ///
    /// It calls itself only on parts of at most half the size, so the depth is logarithmic.
    pub(super) fn search(
        &mut self,
        part: Part<W>,
        floor: &W,
        ledger: Option<&Ledger<W>>,
    ) -> Result<Ending<W>, Error> {
        let (mark, before) = (self.state.mark(), self.state.banked().try_clone()?);
        let mut goal = Goal {
            floor: floor.plus(&before)?,
            found: false,
            ceiling: part.ceiling.plus(&doubled(&before)?)?,
            first_frame: self.frames.len(),
            first_literal: self.incumbents.len(),
            nodes: 0,
            size: part.scope.variables.len(),
            seams: None,
            tightened: false,
        };
        self.incumbents.extend(
            self.state.variables[part.scope.variables.clone()].iter().map(|variable| 2 * variable),
        );
        self.explore(part.scope, &mut goal, ledger.map(|ledger| (ledger, &before)))?;
        let ceiling = self.open_ceiling(&goal)?.minus(&doubled(&before)?)?;
        self.pending.clear();
        self.frames.truncate(goal.first_frame);
        self.undo(mark)?;
        if goal.found {
            for at in goal.first_literal..self.incumbents.len() {
                self.state.fix(self.incumbents[at])?;
            }
        }
        self.incumbents.truncate(goal.first_literal);
        Ok(Ending { better: goal.found.then_some(goal.floor.minus(&before)?), ceiling })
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
}
