//! Good solutions, found quickly: a greedy rounding, then local search.

mod anneal;
mod round;

use super::view::View;
use crate::{Buffer, OutOfMemory, Random, Workspace};

/// A solution of the view, and the scratch to find and improve it.
pub(super) struct Guess<'w> {
    /// For each of the view's literals.
    holds: Buffer<'w, bool>,
    /// The literals that the step in hand has made hold.
    changed: Buffer<'w, u32>,
    order: Buffer<'w, u64>,
    /// For each literal, the gain of its rivals that hold, and how many they are.
    opposition: Buffer<'w, anneal::Opposition>,
    best: Buffer<'w, bool>,
    locked: Buffer<'w, bool>,
    random: Random,
}

impl<'w> Guess<'w> {
    pub(super) fn new(variables: usize, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        Ok(Self {
            holds: workspace.with_capacity(2 * variables)?,
            changed: workspace.with_capacity(variables)?,
            order: workspace.with_capacity(variables)?,
            opposition: workspace.with_capacity(2 * variables)?,
            best: workspace.with_capacity(2 * variables)?,
            locked: workspace.filled(variables, false)?,
            random: Random::new(0),
        })
    }

    #[inline]
    pub(super) fn holds(&self, literal: u32) -> bool {
        self.holds[literal as usize]
    }

    /// Starts from a known solution, given by its even literals.
    pub(super) fn adopt(&mut self, view: &View<'_>, holds_even: impl Fn(u32) -> bool) {
        self.holds.clear();
        self.holds.extend((0..view.len() as u32).map(holds_even).flat_map(|even| [even, !even]));
    }
}
