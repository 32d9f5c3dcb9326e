//! What a search of one connected subproblem is after, and what a node may do about it.
//!
//! Gains here are totals: what the state has banked, plus the open variables in scope.

use crate::cost::Weight;
use crate::engine::primal::Candidate;
use crate::engine::state::{Global, Scope, State, Step, TRUE};
use crate::engine::twice::Twice;
use crate::engine::view::View;
use crate::graph::Lit;
use crate::{Buffer, Error};

pub(super) struct Goal<W> {
    /// Only totals above this are of interest.
    pub(super) floor: W,
    /// Whether the incumbent is a solution with just that total.
    pub(super) is_met: bool,
    /// Of the node in hand.
    pub(super) ceiling: Twice<W>,
    /// How often it has branched.
    pub(super) branchings: u64,
    /// Whether its first node has looked for cut vertices.
    pub(super) has_blocks_settled: bool,
    /// Whether any node has used cutting planes.
    pub(super) has_planes: bool,
    /// How often local search has failed in a row, and how many more nodes it waits for.
    pub(super) failures: u32,
    pub(super) rest: u32,
    /// Elimination is tried at the next node that has at most this many variables.
    pub(super) narrow_at: usize,
}

impl<W: Weight> Goal<W> {
    pub(super) fn new(floor: W, ceiling: Twice<W>) -> Self {
        Self {
            floor,
            is_met: false,
            ceiling,
            branchings: 0,
            has_blocks_settled: false,
            has_planes: false,
            failures: 0,
            rest: 0,
            narrow_at: usize::MAX,
        }
    }

    /// Whether nothing of interest lies below the node in hand.
    pub(super) fn is_closed(&self) -> Result<bool, Error> {
        Ok(self.ceiling <= Twice::of(&self.floor)?)
    }
}

/// What comes of a visit to a node.
pub(crate) enum Verdict {
    /// Nothing of interest lies below it.
    Closed,
    /// The turn is over or the search is stopped, and the node is still open.
    Paused,
    /// Steps have been listed, after which it is to be visited again.
    Again,
    /// It is in several components.
    Split,
    /// Try this step, and then its opposite.
    Branch(Step),
}

/// The node in hand.
pub(crate) struct Node<'a, 'w, W> {
    pub(super) scope: &'a mut Scope,
    /// Steps that are decided, and not yet taken.
    pub(super) steps: &'a mut Buffer<'w, Step>,
    pub(super) goal: &'a mut Goal<W>,
    /// A literal of each variable that the goal started with.
    pub(super) incumbent: &'a mut [Lit<Global>],
    /// The reading of the meter at which the turn ends.
    pub(super) until: u64,
}

impl<W: Weight> Node<'_, '_, W> {
    /// Takes a bound on twice the view's gain, and says whether it closes the node.
    pub(super) fn lower_ceiling(
        &mut self,
        state: &State<'_, W>,
        bound: Twice<W>,
    ) -> Result<bool, Error> {
        let ceiling = bound.plus(&Twice::of(state.banked())?)?;
        if ceiling < self.goal.ceiling {
            self.goal.ceiling = ceiling;
        }
        self.goal.is_closed()
    }

    /// What the view must gain more than, to be of interest.
    pub(super) fn lacking(&self, state: &State<'_, W>) -> Result<W, Error> {
        self.goal.floor.minus(state.banked())
    }

    /// Makes a solution of the view the incumbent if it is better, and says whether it was.
    pub(super) fn offer(
        &mut self,
        state: &State<'_, W>,
        view: &View<'_>,
        candidate: &Candidate<'_>,
    ) -> Result<bool, Error> {
        let total = candidate.gain(state, view)?.plus(state.banked())?;
        if total <= self.goal.floor {
            return Ok(false);
        }
        (self.goal.floor, self.goal.is_met) = (total, true);
        for literal in self.incumbent.iter_mut() {
            let image = state.resolve(*literal);
            let holds = view.local(image).map_or(image == TRUE, |local| candidate.holds(local));
            *literal = literal.flipped_if(!holds);
        }
        Ok(true)
    }
}
