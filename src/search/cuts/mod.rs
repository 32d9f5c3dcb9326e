//! A stronger bound where the relaxation is weak: the linear programme with odd-cycle and clique
//! inequalities, solved approximately.
//!
//! Any multipliers that are not negative give a true bound. So they are found in floating point,
//! by basic operations that round alike on every platform, and the bound is then worked out in
//! integers. Rounding can make the bound weaker, never wrong.

mod ascent;
mod cliques;
mod cycles;
mod pool;

use self::ascent::Programme;
use self::cliques::Cliques;
use self::cycles::Cycles;
use self::pool::Pool;
use super::state::{Scope, State};
use super::view::View;
use crate::cost::Weight;
use crate::memory::Footprint;
use crate::{Buffer, Control, Error, Workspace};

/// A round is this many sweeps, a certificate, and a search for violated inequalities.
const SWEEPS: usize = 10;
const MOST_ROUNDS: usize = 200;
/// Rounds go on while this many times the progress of the last two would close the node. A
/// search's first node gets longer, since every other starts from its prices.
const FIRST_PATIENCE: i64 = 30;
const LATER_PATIENCE: i64 = 5;

pub(super) struct Cuts<'w> {
    pool: Pool<'w>,
    programme: Programme<'w>,
    cycles: Cycles<'w>,
    cliques: Cliques<'w>,
}

impl<'w> Cuts<'w> {
    pub(super) fn new(
        variables: usize,
        conflicts: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let room = Room::for_problem(variables, conflicts);
        Ok(Self {
            pool: Pool::new(variables, room, workspace)?,
            programme: Programme::new(variables, conflicts, room, workspace)?,
            cycles: Cycles::new(variables, conflicts, workspace)?,
            cliques: Cliques::new(variables, workspace)?,
        })
    }

    pub(super) const fn footprint(variables: usize, conflicts: usize) -> Footprint {
        let room = Room::for_problem(variables, conflicts);
        Pool::footprint(variables, room)
            .then(Programme::footprint(variables, conflicts, room))
            .then(Cycles::footprint(variables, conflicts))
            .then(Cliques::footprint(variables))
    }

    /// Drops the inequalities that rest on steps since `mark`.
    pub(super) fn undo(&mut self, mark: usize) {
        self.pool.undo(mark);
    }

    /// A bound on the view's scaled gain. The work ends once that is below `needed`, or stalls.
    pub(super) fn bound<W: Weight>(
        &mut self,
        state: &mut State<'_, W>,
        scope: &Scope,
        view: &View<'_>,
        needed: i64,
        first: bool,
        control: &mut Control<'_>,
    ) -> i64 {
        self.pool.load(state, scope, view, &mut self.programme);
        let mut best = i64::MAX;
        let mut earlier = [i64::MAX; 2];
        let patience = if first { FIRST_PATIENCE } else { LATER_PATIENCE };
        for _ in 0..MOST_ROUNDS {
            self.programme.improve(view, SWEEPS);
            best = best.min(self.programme.certify(view));
            let progress = earlier[0].saturating_sub(best);
            earlier = [earlier[1], best];
            // The margin ends a crawl towards a bound that a solution meets exactly.
            let distance = best.saturating_sub(needed) + view.scaled_step() / 8;
            if best < needed
                || progress.saturating_mul(patience) <= distance
                || control.should_stop()
            {
                break;
            }
            self.programme.drop_idle_rows();
            self.cliques.separate(view, &mut self.programme);
            self.cycles.separate(view, &mut self.programme);
        }
        self.pool.store(state, scope, view, &self.programme);
        best
    }

    /// After a bound, lists the state's literals that every solution reaching `needed` holds.
    pub(super) fn implied(&self, view: &View<'_>, needed: i64, fixed: &mut Buffer<'_, u32>) {
        fixed.extend(self.programme.implied(needed).map(|literal| view.global(literal)));
    }

    /// After a bound, how far each of the view's even literals holds, from −½ to ½.
    pub(super) fn leanings(&self) -> &[f32] {
        self.programme.leanings()
    }
}

/// How many inequalities, and literals in them, are kept at most.
#[derive(Clone, Copy)]
struct Room {
    rows: usize,
    literals: usize,
}

impl Room {
    const fn for_problem(variables: usize, conflicts: usize) -> Self {
        let rows = 4 * variables + conflicts / 2;
        Self { rows, literals: rows.saturating_mul(10) }
    }
}

/// Runs `separate` at random leanings on many small cases. Each cut that it adds must be violated
/// there and hold for every solution, and it must add many.
#[cfg(all(test, feature = "alloc"))]
fn check_separation(separate: impl Fn(&mut Cuts<'_>, &View<'_>)) {
    let (mut random, mut found) = (crate::Random::new(0), 0);
    for case in super::testing::cases(2000) {
        let mut cuts =
            Cuts::new(case.state.variable_count(), case.state.conflicts.len(), &Workspace::heap())
                .unwrap();
        cuts.programme
            .leanings
            .extend((0..case.view.len()).map(|_| random.below(3) as f32 * -0.04));
        separate(&mut cuts, &case.view);
        for (row, literals) in cuts.programme.rows() {
            assert!(case.most_held(literals) <= row.limit as u32);
            assert!(
                literals.iter().map(|&literal| cuts.programme.share(literal)).sum::<f32>()
                    > row.limit as f32
            );
            found += 1;
        }
    }
    assert!(found > 1000, "only {found} cuts");
}
