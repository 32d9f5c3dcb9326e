//! Primal heuristics: good solutions of a view, found quickly.
//!
//! A heuristic reads the view and its scaled gains, and changes only the [`Candidate`], which it
//! must leave a solution: the tree works its gain out again exactly, but only debug builds check its
//! conflicts. A new local search is a file, a field of [`LocalSearch`], and a call in
//! [`LocalSearch::improve`], which has one branch for views with priced edges and one for the rest.

mod anneal;
mod candidate;
mod clusters;
mod cover;
mod queue;
mod round;
mod spanning;
#[cfg(all(test, feature = "alloc"))]
mod tests;
mod weighting;

use self::anneal::{Annealing, Walk};
pub(crate) use self::candidate::Candidate;
use self::clusters::Clusters;
use self::cover::Cover;
pub(crate) use self::round::{Rounding, Wish, by_gain, by_value, polish};
use self::spanning::Spanning;
use self::weighting::Weighting;
use crate::engine::meter::{Meter, scans};
use crate::engine::params::{
    COLD_FOCUS, COOLING, PRICED_COOLING, SHORTEST_SHARED_SCANS, WARM_FOCUS,
};
use crate::engine::scaled::Scaled;
use crate::engine::view::View;
use crate::memory::allocate;
use crate::model::Size;

/// How many arms the choice of a method in [`LocalSearch::improve`] has.
const METHODS: u64 = 4;

pub(crate) struct LocalSearch<'w> {
    annealing: Annealing<'w>,
    cover: Cover<'w>,
    weighting: Weighting<'w>,
    clusters: Clusters<'w>,
    pub(crate) spanning: Spanning<'w>,
    /// The method whose turn it is, on a view with no priced edge.
    next: u64,
}

allocate! {
    impl['w] LocalSearch<'w> => (size: Size) {
        annealing: part(Annealing, size.variables),
        cover: part(Cover, size.variables),
        weighting: part(Weighting, size),
        clusters: part(Clusters, size),
        spanning: part(Spanning, size),
        next: value(0),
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
        if !view.priced.is_empty() {
            let until = meter.after(allowance);
            self.clusters.descend(candidate, view, scaled, until, meter);
            return self.annealing.run(
                &mut Walk { candidate, view, scaled },
                PRICED_COOLING,
                None,
                until,
                meter,
            );
        }
        // Each method wins on some inputs. They share a long allowance, and take turns at short ones.
        let runs = if allowance >= scans(SHORTEST_SHARED_SCANS, view.size().total()) {
            METHODS
        } else {
            1
        };
        for _ in 0..runs {
            let until = meter.after(allowance / runs);
            match self.next {
                0 => self.weighting.run(candidate, view, scaled, until, meter),
                1 => self.annealing.run(
                    &mut Walk { candidate, view, scaled },
                    COOLING,
                    None,
                    until,
                    meter,
                ),
                method => {
                    meter.spend(self.cover.fill(view, scaled));
                    let schedule = if method == 2 { WARM_FOCUS } else { COLD_FOCUS };
                    self.annealing.run(
                        &mut Walk { candidate, view, scaled },
                        schedule,
                        Some(&mut self.cover),
                        until,
                        meter,
                    );
                }
            }
            self.next = (self.next + 1) % METHODS;
        }
    }
}
