//! The state of a search and the scratch of all its steps, taken once from the workspace.

use super::branch::Frame;
use super::cuts::Cuts;
use super::guess::Guess;
use super::node::SMALL;
use super::reduce::{Reducer, Rules};
use super::relaxation::Relaxation;
use super::seams::Seams;
use super::split::Part;
use super::state::{Scope, State};
use super::view::View;
use crate::cost::Weight;
use crate::memory::Footprint;
use crate::{Buffer, Control, Error, Subset, Workspace};

pub(super) struct Engine<'e, 'c, 'w, W> {
    pub(super) state: State<'w, W>,
    pub(super) view: View<'w>,
    pub(super) reducer: Reducer<'w>,
    pub(super) relaxation: Relaxation<'w, W>,
    pub(super) guess: Guess<'w>,
    pub(super) seams: Seams<'w>,
    /// Made when first needed, since most problems never get that far.
    pub(super) cuts: Option<Cuts<'w>>,
    /// The literals that the next reduction starts by fixing.
    pub(super) pending: Buffer<'w, u32>,
    /// Three stacks, shared by a search and those nested in it.
    pub(super) frames: Buffer<'w, Frame<W>>,
    pub(super) parts: Buffer<'w, Part<W>>,
    pub(super) incumbents: Buffer<'w, u32>,
    /// The most conflicts that a node can have.
    pub(super) most_conflicts: usize,
    pub(super) control: &'e mut Control<'c>,
    pub(super) workspace: &'e Workspace<'w>,
}

impl<'e, 'c, 'w, W: Weight> Engine<'e, 'c, 'w, W> {
    pub(super) fn new(
        state: State<'w, W>,
        control: &'e mut Control<'c>,
        workspace: &'e Workspace<'w>,
    ) -> Result<Self, Error> {
        let (variables, conflicts) = (state.variable_count(), state.conflicts.len());
        Ok(Self {
            state,
            view: View::new(variables, conflicts, workspace)?,
            reducer: Reducer::new(variables, conflicts, workspace)?,
            relaxation: Relaxation::new(variables, workspace)?,
            guess: Guess::new(variables, workspace)?,
            seams: Seams::new(variables, workspace)?,
            cuts: None,
            pending: workspace.with_capacity(variables)?,
            frames: Buffer::new(),
            parts: Buffer::new(),
            // A nested search has at most half the variables of the one around it.
            incumbents: workspace.with_capacity(2 * variables)?,
            most_conflicts: conflicts,
            control,
            workspace,
        })
    }

    /// With what a solve goes on to take.
    pub(super) const fn footprint(variables: usize, conflicts: usize) -> Footprint {
        let engine = View::footprint(variables, conflicts)
            .then(Reducer::footprint(variables, conflicts))
            .then(Relaxation::<W>::footprint(variables))
            .then(Guess::footprint(variables))
            .then(Seams::footprint(variables))
            .and::<u32>(variables)
            .and::<u32>(2 * variables);
        // Each frame has fixed a variable, and waiting parts are disjoint with two variables or more.
        let solved = engine
            .scratch(Footprint::of::<u32>(2 * variables))
            .then(Subset::footprint(2 * variables))
            .then(Footprint::growing::<Frame<W>>(variables))
            .then(Footprint::growing::<Part<W>>(variables.div_ceil(2)));
        if variables < SMALL { solved } else { solved.then(Cuts::footprint(variables, conflicts)) }
    }

    /// Fixes the pending literals and reduces around them. Returns false if no solution is left.
    pub(super) fn reduce(&mut self, scope: &mut Scope, rules: Rules) -> Result<bool, Error> {
        let feasible =
            self.reducer.reduce(&mut self.state, scope, &self.pending, rules, self.control);
        self.pending.clear();
        feasible
    }

    pub(super) fn undo(&mut self, mark: usize) -> Result<(), Error> {
        if let Some(cuts) = &mut self.cuts {
            cuts.undo(mark);
        }
        self.state.undo(mark)
    }

    /// The gain of the view's variables in the guess.
    pub(super) fn guessed_gain(&self) -> Result<W, Error> {
        let mut gain = W::zero();
        for (&variable, place) in self.view.variables.iter().zip(0..) {
            if self.guess.holds(2 * place) {
                gain.try_add(&self.state.gain(2 * variable)?)?;
            }
        }
        Ok(gain)
    }
}

pub(super) fn doubled<W: Weight>(weight: &W) -> Result<W, Error> {
    weight.plus(weight)
}

/// A value that nothing whose double is at most `twice` is above.
pub(super) fn halved<W: Weight>(twice: &W) -> Result<W, Error> {
    // Rounding a vector down at one level would say too much about the later ones.
    if twice.to_integer().is_some() { twice.half_down() } else { twice.minus(&twice.half_down()?) }
}
