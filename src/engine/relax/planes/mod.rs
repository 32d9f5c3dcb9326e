//! Cutting planes: the linear programme with cycle and clique inequalities, solved approximately.
//!
//! Any multipliers that are not negative give a true bound. So they are found in floating point,
//! by basic operations that round alike on every platform, and the bound is then worked out in
//! integers. Rounding can make the bound weaker, never wrong.
//!
//! A new family of inequalities is one file with a function `separate`, which reads the view and
//! the programme's values and adds rows, and one line in [`Planes::bound`].

mod cliques;
mod cycles;
mod pool;
mod programme;
mod row;
#[cfg(all(test, feature = "alloc"))]
mod tests;

use self::cliques::Cliques;
use self::cycles::Cycles;
use self::pool::Pool;
use self::programme::Programme;
use self::row::RowBuilder;
use crate::Buffer;
use crate::cost::Weight;
use crate::engine::meter::Meter;
use crate::engine::params::{CRAWL_MARGIN, MOST_ROUNDS, SWEEPS};
use crate::engine::scaled::{Column, Scaled, step_to};
use crate::engine::state::{Mark, Scope, State, Step};
use crate::engine::view::View;
use crate::graph::{Table, Var};
use crate::memory::allocate;
use crate::model::Size;

pub(crate) struct Planes<'w> {
    pool: Pool<'w>,
    programme: Programme<'w>,
    row: RowBuilder<'w>,
    cycles: Cycles<'w>,
    cliques: Cliques<'w>,
}

// For views of up to `size`, in a state of size `whole`.
allocate! {
    impl['w] Planes<'w> => (whole: Size, size: Size) {
        pool: part(Pool, whole, size),
        programme: part(Programme, size),
        row: part(RowBuilder, size),
        cycles: part(Cycles, size),
        cliques: part(Cliques, size.variables),
    }
}

impl Planes<'_> {
    /// Drops the inequalities that rest on steps since `mark`.
    pub(crate) fn undo(&mut self, mark: Mark) {
        self.pool.undo(mark);
    }

    /// Drops all inequalities, which pays before another component is begun.
    pub(crate) fn forget(&mut self) {
        self.pool.clear();
    }

    /// Sets the programme up for the view of `scope`, from what earlier nodes found.
    pub(crate) fn load<W: Weight>(
        &mut self,
        state: &State<'_, W>,
        scope: Scope,
        view: &View<'_>,
        scaled: &Scaled<'_>,
    ) {
        self.programme.clear(view, scaled);
        self.pool.load(state, scope, view, &mut self.row, &mut self.programme);
        self.programme.certify(view, scaled);
    }

    /// Keeps what the programme has found, for later nodes.
    pub(crate) fn store<W: Weight>(&mut self, state: &State<'_, W>, scope: Scope) {
        self.pool.store(state, scope, &self.programme);
    }

    /// A bound on the sum over the view's columns. The work ends once that is below `needed`, or
    /// when `patience` times the latest progress would not take it there.
    pub(crate) fn bound(
        &mut self,
        view: &View<'_>,
        scaled: &Scaled<'_>,
        needed: i64,
        patience: i64,
        meter: &mut Meter<'_, '_>,
    ) -> i64 {
        let (mut best, mut earlier) = (i64::MAX, [i64::MAX; 2]);
        for _ in 0..MOST_ROUNDS {
            meter.spend(self.programme.improve(view, SWEEPS) / 2);
            best = best.min(self.programme.certify(view, scaled));
            let progress = earlier[0].saturating_sub(best);
            earlier = [earlier[1], best];
            let margin = scaled.resolution(view) / CRAWL_MARGIN;
            let distance = best.saturating_sub(needed).saturating_add(margin);
            if best < needed || progress.saturating_mul(patience) <= distance || meter.is_stopped()
            {
                break;
            }
            self.programme.drop_idle_rows();
            meter.spend(self.cliques.separate(view, &mut self.programme));
            meter.spend(self.cycles.separate(view, scaled, &mut self.row, &mut self.programme));
        }
        best
    }

    /// After a bound, lists steps that every solution agrees with whose sum reaches `needed`.
    pub(crate) fn implied(&self, view: &View<'_>, needed: i64, steps: &mut Buffer<'_, Step>) {
        steps.extend(self.programme.implied(needed).map(|literal| step_to(view, literal)));
        let tight = self.programme.tight(view, needed);
        steps.extend(tight.map(|[a, b]| Step(view.global(a), !view.global(b))));
    }

    /// After a bound, how far each column's even literal holds, from −½ to ½.
    pub(crate) fn values(&self) -> &Table<'_, Var<Column>, f32> {
        &self.programme.values
    }
}
