//! Primal heuristics: good solutions of a view, found quickly.
//!
//! A heuristic reads the view and its scaled gains, and changes only the [`Candidate`], which it
//! leaves a solution. The tree prices that exactly before it takes it, so a heuristic can be weak
//! but never wrong. A new local search is one file, and one line in [`LocalSearch::improve`].

mod anneal;
mod candidate;
mod clusters;
mod round;
#[cfg(all(test, feature = "alloc"))]
mod tests;

use self::anneal::Annealing;
pub(crate) use self::candidate::Candidate;
use self::clusters::Clusters;
pub(crate) use self::round::{Rounding, Wish, by_gain, by_value};
use crate::memory::allocate;
use crate::model::Size;
use crate::search::meter::Meter;
use crate::search::scaled::Scaled;
use crate::search::view::View;

pub(crate) struct LocalSearch<'w> {
    annealing: Annealing<'w>,
    pub(crate) clusters: Clusters<'w>,
}

allocate! {
    impl['w] LocalSearch<'w> => (size: Size) {
        annealing: part(Annealing, size.variables),
        clusters: part(Clusters, size),
    }
}

impl LocalSearch<'_> {
    /// Improves `candidate` for about `allowance` steps. Its scaled gain never falls.
    pub(crate) fn improve(
        &mut self,
        candidate: &mut Candidate<'_>,
        view: &View<'_>,
        scaled: &Scaled<'_>,
        allowance: u64,
        meter: &mut Meter<'_, '_>,
    ) {
        let until = meter.after(allowance);
        if !view.priced.is_empty() {
            self.clusters.descend(candidate, view, scaled, until, meter);
        }
        self.annealing.run(candidate, view, scaled, until, meter);
    }
}
