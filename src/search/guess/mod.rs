//! Good solutions, found quickly: a greedy rounding, then local search.

mod anneal;
mod round;

use crate::memory::Footprint;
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

    pub(super) const fn footprint(variables: usize) -> Footprint {
        Footprint::of::<bool>(2 * variables)
            .and::<u32>(variables)
            .and::<u64>(variables)
            .and::<anneal::Opposition>(2 * variables)
            .and::<bool>(2 * variables)
            .and::<bool>(variables)
    }

    #[inline]
    pub(super) fn holds(&self, literal: u32) -> bool {
        self.holds[literal as usize]
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::*;
    use crate::Control;
    use crate::poset::StrongComponents;
    use crate::search::testing::cases;

    #[test]
    fn rounding_finds_a_solution_if_there_is_one_and_annealing_never_worsens_it() {
        let (workspace, mut improved) = (Workspace::heap(), 0);
        let mut guess = Guess::new(10, &workspace).unwrap();
        let mut components = StrongComponents::with_capacity(20, &workspace).unwrap();
        for case in cases(2000) {
            assert_eq!(guess.round(&case.view, None, &mut components), case.best().is_some());
            if case.best().is_some() {
                let rounded = case.gain_of(|literal| guess.holds(literal)).unwrap();
                guess.anneal(&case.view, 20, &mut Control::new());
                let annealed = case.gain_of(|literal| guess.holds(literal)).unwrap();
                assert!(annealed >= rounded);
                improved += usize::from(annealed > rounded);
            }
        }
        assert!(improved > 50, "only {improved} improved");
    }
}
