//! A depth-first walk that can pause after any node.
//!
//! Where a node falls into components, each but the largest gets a goal of its own, whose floor
//! takes the others at their ceilings. Such a goal has at most half the variables, so few are ever
//! open at once.

use super::goal::{Goal, Node, Verdict};
use super::node::{Order, visit};
use crate::cost::Weight;
use crate::engine::meter::Meter;
use crate::engine::split::split;
use crate::engine::standing::{Focus, Part};
use crate::engine::state::{Global, Mark, Scope, State, Step};
use crate::engine::tools::Tools;
use crate::engine::twice::Twice;
use crate::graph::{Lit, Var};
use crate::memory::allocate;
use crate::model::Size;
use crate::{Buffer, Error};

/// A second branch, not yet taken.
struct Frame<W> {
    ceiling: Twice<W>,
    scope: Scope,
    mark: Mark,
    step: Step,
}

/// A goal, and its place in the walk.
struct Level<W> {
    goal: Goal<W>,
    /// Where it started.
    scope: Scope,
    mark: Mark,
    /// Where its entries start on the three stacks.
    first_frame: usize,
    first_part: usize,
    first_literal: usize,
    /// The sum of its waiting parts' ceilings.
    waiting: Twice<W>,
}

pub(crate) struct Tree<'w, W> {
    levels: Buffer<'w, Level<W>>,
    frames: Buffer<'w, Frame<W>>,
    parts: Buffer<'w, Part<W>>,
    incumbents: Buffer<'w, Lit<Global>>,
    /// The node in hand, and the steps that lead to it.
    scope: Scope,
    pub(super) steps: Buffer<'w, Step>,
    /// What was banked when the walk started.
    start: W,
    /// Whether the node in hand is yet to be counted.
    is_new: bool,
}

// Each frame has closed a variable, and waiting parts are disjoint and have two or more.
allocate! {
    impl['w, W: Weight] Tree<'w, W> => (size: Size) {
        levels: room((size.variables + 1).ilog2() as usize + 1),
        frames: room(size.variables),
        parts: room(size.variables / 2),
        incumbents: room(2 * size.variables),
        scope: value(Scope::default()),
        steps: room(size.variables + size.priced),
        start: value(W::zero()),
        is_new: value(false),
    }
}

impl<W: Weight> Tree<'_, W> {
    /// Starts to look for solutions of `part` that gain more than `floor`.
    pub(crate) fn start(
        &mut self,
        state: &State<'_, W>,
        part: &Part<W>,
        floor: &W,
    ) -> Result<(), Error> {
        debug_assert!(self.levels.is_empty(), "the last walk was not ended");
        self.steps.clear();
        (self.start, self.is_new) = (state.banked().try_clone()?, true);
        self.open(state, part, floor.plus(&self.start)?)?;
        // Elimination has been tried on every component of the root.
        self.levels[0].goal.narrow_at = part.scope.size().variables / 2;
        Ok(())
    }

    /// Walks on, and tells `focus` what it finds. Returns true once nothing is left to visit, and
    /// false if the meter reads `until` first or the search is stopped.
    pub(crate) fn run(
        &mut self,
        focus: &mut Focus<'_, '_, W>,
        state: &mut State<'_, W>,
        tools: &mut Tools<'_, W>,
        order: &mut Order<'_, '_, W>,
        until: u64,
        meter: &mut Meter<'_, '_>,
    ) -> Result<bool, Error> {
        let (root, known) = (&mut self.levels[0].goal, focus.gain.plus(&self.start)?);
        if root.floor < known {
            (root.floor, root.is_met) = (known, false);
        }
        while meter.is_before(until) {
            let should_stop = match core::mem::take(&mut self.is_new) {
                true => meter.control.should_stop_at_node(),
                false => meter.control.should_stop(),
            };
            if should_stop {
                break;
            }
            let is_left = self.advance(state, tools, order, until, meter)?;
            self.report(focus, is_left, meter)?;
            if !is_left || !focus.is_open(meter.control)? {
                return Ok(!meter.is_stopped());
            }
        }
        Ok(false)
    }

    /// Leaves the walk, finished or not, and takes the state back to where it started.
    pub(crate) fn end(&mut self, state: &mut State<'_, W>) -> Result<(), Error> {
        state.undo(self.levels[0].mark)?;
        self.levels.clear();
        self.frames.clear();
        self.parts.clear();
        self.incumbents.clear();
        Ok(())
    }

    /// Visits the node in hand and moves to the next. Returns false if there is none.
    fn advance(
        &mut self,
        state: &mut State<'_, W>,
        tools: &mut Tools<'_, W>,
        order: &mut Order<'_, '_, W>,
        until: u64,
        meter: &mut Meter<'_, '_>,
    ) -> Result<bool, Error> {
        let Some(level) = self.levels.last_mut() else { return Ok(false) };
        let node = &mut Node {
            scope: &mut self.scope,
            steps: &mut self.steps,
            goal: &mut level.goal,
            incumbent: &mut self.incumbents[level.first_literal..],
            until,
        };
        let verdict = match node.goal.is_closed()? {
            true => Verdict::Closed,
            false => visit(node, state, tools, order, meter)?,
        };
        match verdict {
            Verdict::Again | Verdict::Paused => {}
            Verdict::Closed => return self.backtrack(state, order),
            Verdict::Branch(step) => {
                let (ceiling, scope) = (level.goal.ceiling.try_clone()?, self.scope);
                self.frames.push(Frame {
                    ceiling,
                    scope,
                    mark: state.mark(),
                    step: step.opposite(),
                });
                self.steps.push(step);
                (level.goal.branchings, self.is_new) = (level.goal.branchings + 1, true);
            }
            Verdict::Split => {
                split(state, self.scope, &tools.view, &tools.relaxation, &mut self.parts)?;
                let ceilings =
                    self.parts[level.first_part..].iter().map(|part| part.ceiling.0.try_clone());
                level.waiting = Twice(W::total(ceilings)?);
                self.enter_next_part(state)?;
            }
        }
        Ok(true)
    }

    /// Makes `part` the node in hand, under a new goal.
    fn open(&mut self, state: &State<'_, W>, part: &Part<W>, floor: W) -> Result<(), Error> {
        self.levels.push(Level {
            goal: Goal::new(floor, part.ceiling.plus(&Twice::of(state.banked())?)?),
            scope: part.scope,
            mark: state.mark(),
            first_frame: self.frames.len(),
            first_part: self.parts.len(),
            first_literal: self.incumbents.len(),
            waiting: Twice(W::zero()),
        });
        self.incumbents.extend(state.variables(part.scope).iter().copied().map(Var::even));
        self.scope = part.scope;
        Ok(())
    }

    /// Turns to the least component that waits. The last one goes on under the goal in hand.
    fn enter_next_part(&mut self, state: &State<'_, W>) -> Result<(), Error> {
        let (Some(level), Some(part)) = (self.levels.last_mut(), self.parts.pop()) else {
            return Ok(());
        };
        let ceiling = level.waiting.plus(&Twice::of(state.banked())?)?;
        if ceiling < level.goal.ceiling {
            level.goal.ceiling = ceiling;
        }
        level.waiting = level.waiting.minus(&part.ceiling)?;
        if self.parts.len() == level.first_part {
            self.scope = part.scope;
            return Ok(());
        }
        let floor = level.goal.floor.minus(&level.waiting.halved()?)?;
        self.open(state, &part, floor)
    }

    /// Moves on from a closed node. Returns false if no other is left.
    fn backtrack(
        &mut self,
        state: &mut State<'_, W>,
        order: &mut Order<'_, '_, W>,
    ) -> Result<bool, Error> {
        let mut undo = |state: &mut State<'_, W>, mark| {
            if let Order::Heuristic(aids) = order {
                aids.undo(mark);
            }
            state.undo(mark)
        };
        self.steps.clear();
        loop {
            let depth = self.levels.len();
            let level = &mut self.levels[depth - 1];
            self.parts.truncate(level.first_part);
            let has_frame = self.frames.len() > level.first_frame;
            if let Some(frame) = has_frame.then(|| self.frames.pop()).flatten() {
                (self.scope, level.goal.ceiling) = (frame.scope, frame.ceiling);
                if level.goal.is_closed()? {
                    continue;
                }
                undo(state, frame.mark)?;
                self.steps.push(frame.step);
                self.is_new = true;
                return Ok(true);
            }
            if depth == 1 {
                return Ok(false);
            }
            let Level { scope, mark, first_literal, .. } = *level;
            let is_met = level.goal.is_met;
            self.levels.truncate(depth - 1);
            if is_met {
                undo(state, mark)?;
                state.settle(scope, &self.incumbents[first_literal..])?;
                self.incumbents.truncate(first_literal);
                return self.enter_next_part(state).map(|()| true);
            }
            // A component that falls short of its floor closes the node that it is a part of.
            self.incumbents.truncate(first_literal);
        }
    }

    /// Passes on the incumbent, and the ceiling of all that the walk has not ruled out.
    fn report(
        &self,
        focus: &mut Focus<'_, '_, W>,
        is_left: bool,
        meter: &mut Meter<'_, '_>,
    ) -> Result<(), Error> {
        let Level { goal, scope, .. } = &self.levels[0];
        if goal.is_met {
            let incumbent = self.incumbents[..scope.size().variables].iter().copied();
            focus.offer(&goal.floor.minus(&self.start)?, incumbent, meter.control)?;
        }
        let mut ceiling = Twice::of(&goal.floor)?;
        if is_left {
            // Ceilings only fall with depth, so the root's first frame has the highest.
            let own = self.levels.get(1).map_or(self.frames.len(), |next| next.first_frame);
            let highest = self.frames[..own].first().map_or(&goal.ceiling, |frame| &frame.ceiling);
            ceiling = ceiling.max(highest.try_clone()?);
        }
        focus.bound(ceiling.minus(&Twice::of(&self.start)?)?, meter.control)
    }
}
