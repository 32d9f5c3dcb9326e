//! The linear programme of one node, and the proximal coordinate ascent that prices its rows.
//!
//! Each variable has a *leaning* from −½ to ½: how far its even literal holds, less a half. It is
//! the clamped value of a *pull*, which is the last leaning plus the gain that prices have not
//! absorbed. A sweep moves each row's price so as to cancel its violation, and then recentres the
//! pulls on the new leanings (Hildreth's method inside a proximal-point iteration).

use super::Room;
use crate::memory::Footprint;
use crate::poset::NONE;
use crate::search::view::View;
use crate::{Buffer, OutOfMemory, Workspace};

/// How hard a mean gain pulls, which sets the length of the proximal step.
const MEAN_PULL: f32 = 1.5;

/// At most `limit` of some literals hold.
#[derive(Clone, Copy)]
pub(super) struct Row {
    /// Where its literals end; they start where those of the row before end.
    pub(super) end: u32,
    pub(super) limit: i32,
    pub(super) price: f32,
    /// One over the sum of its squared coefficients.
    pub(super) step: f32,
    /// Its place in the pool, or `NONE` if it is new.
    pub(super) origin: u32,
}

pub(super) struct Programme<'w> {
    pub(super) rows: Buffer<'w, Row>,
    pub(super) literals: Buffer<'w, u32>,
    /// For the view's conflicts, which are rows too.
    pub(super) conflict_prices: Buffer<'w, f32>,
    pub(super) leanings: Buffer<'w, f32>,
    pulls: Buffer<'w, f32>,
    /// Scaled gain for each unit of price.
    pub(super) unit: f32,
    /// From the last certificate: each even literal's gain less its rows' prices, and the bound.
    reduced: Buffer<'w, i64>,
    pub(super) bound: i64,
}

/// `value` for an even literal, and its negative for an odd one.
#[inline]
pub(super) fn signed(value: f32, literal: u32) -> f32 {
    f32::from_bits(value.to_bits() ^ (literal << 31))
}

#[inline]
fn clamped(pull: f32) -> f32 {
    let low = if pull < 0.5 { pull } else { 0.5 };
    if low > -0.5 { low } else { -0.5 }
}

#[inline]
fn not_negative(price: f32) -> f32 {
    if price > 0.0 { price } else { 0.0 }
}

impl<'w> Programme<'w> {
    pub(super) fn new(
        variables: usize,
        conflicts: usize,
        room: Room,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        Ok(Self {
            rows: workspace.with_capacity(room.rows)?,
            literals: workspace.with_capacity(room.literals)?,
            conflict_prices: workspace.with_capacity(conflicts)?,
            leanings: workspace.with_capacity(variables)?,
            pulls: workspace.with_capacity(variables)?,
            unit: 1.0,
            reduced: workspace.with_capacity(variables)?,
            bound: i64::MAX,
        })
    }

    pub(super) const fn footprint(variables: usize, conflicts: usize, room: Room) -> Footprint {
        Footprint::of::<Row>(room.rows)
            .and::<u32>(room.literals)
            .and::<f32>(conflicts)
            .and::<f32>(variables)
            .and::<f32>(variables)
            .and::<i64>(variables)
    }

    /// Empties it, and picks the unit of price from the view's mean gain.
    pub(super) fn clear(&mut self, view: &View<'_>) {
        let total: i64 = view.gains.iter().map(|gain| gain.abs()).sum();
        self.unit = (total as f32 / view.len() as f32 / MEAN_PULL).max(1.0);
        self.rows.clear();
        self.literals.clear();
        self.conflict_prices.clear();
        self.leanings.clear();
    }

    /// Adds a row if there is room for it.
    pub(super) fn add(&mut self, literals: &[u32], row: Row) {
        if self.rows.len() < self.rows.capacity()
            && literals.len() <= self.literals.capacity() - self.literals.len()
        {
            self.literals.extend(literals.iter().copied());
            self.rows.push(Row { end: self.literals.len() as u32, ..row });
        }
    }

    /// Adds a new row on distinct variables.
    pub(super) fn add_cut(&mut self, literals: &[u32], limit: usize) {
        self.add(
            literals,
            Row {
                end: 0,
                limit: limit as i32,
                price: 0.0,
                step: 1.0 / literals.len() as f32,
                origin: NONE,
            },
        );
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = (&Row, &[u32])> {
        let mut start = 0;
        self.rows.iter().map(move |row| {
            (
                row,
                &self.literals[core::mem::replace(&mut start, row.end as usize)..row.end as usize],
            )
        })
    }

    /// Drops the new rows that have no price.
    pub(super) fn drop_idle_rows(&mut self) {
        let (mut start, mut rows, mut literals) = (0, 0, 0);
        for at in 0..self.rows.len() {
            let row = self.rows[at];
            let range = core::mem::replace(&mut start, row.end as usize)..row.end as usize;
            if row.price > 0.0 || row.origin != NONE {
                self.literals.copy_within(range.clone(), literals);
                literals += range.len();
                self.rows[rows] = Row { end: literals as u32, ..row };
                rows += 1;
            }
        }
        self.rows.truncate(rows);
        self.literals.truncate(literals);
    }

    pub(super) fn leanings(&self) -> &[f32] {
        &self.leanings
    }

    /// How far `literal` holds, from 0 to 1.
    #[inline]
    pub(super) fn share(&self, literal: u32) -> f32 {
        0.5 + signed(self.leanings[literal as usize / 2], literal)
    }

    /// Runs sweeps, starting from the pulls that the last certificate left.
    pub(super) fn improve(&mut self, view: &View<'_>, sweeps: usize) {
        for _ in 0..sweeps {
            self.price_conflicts(view);
            self.price_rows();
            for (pull, leaning) in self.pulls.iter_mut().zip(self.leanings.iter_mut()) {
                let new = clamped(*pull);
                *pull += new - core::mem::replace(leaning, new);
            }
        }
    }

    fn price_conflicts(&mut self, view: &View<'_>) {
        let pulls = &mut self.pulls[..];
        for (&[a, b], price) in view.conflicts.iter().zip(self.conflict_prices.iter_mut()) {
            let (first, second) = (pulls[a as usize / 2], pulls[b as usize / 2]);
            let new = not_negative(
                *price + 0.5 * (signed(clamped(first), a) + signed(clamped(second), b)),
            );
            let rise = new - core::mem::replace(price, new);
            pulls[a as usize / 2] = first - signed(rise, a);
            pulls[b as usize / 2] = second - signed(rise, b);
        }
    }

    fn price_rows(&mut self) {
        let pulls = &mut self.pulls[..];
        let mut start = 0;
        for row in self.rows.iter_mut() {
            let literals =
                &self.literals[core::mem::replace(&mut start, row.end as usize)..row.end as usize];
            let mut excess = 0.5 * literals.len() as f32 - row.limit as f32;
            for &literal in literals {
                excess += signed(clamped(pulls[literal as usize / 2]), literal);
            }
            let new = not_negative(row.price + excess * row.step);
            let rise = new - core::mem::replace(&mut row.price, new);
            if rise != 0.0 {
                literals
                    .iter()
                    .for_each(|&literal| pulls[literal as usize / 2] -= signed(rise, literal));
            }
        }
    }

    /// The bound that the prices prove, in exact arithmetic. Also sets the pulls afresh.
    pub(super) fn certify(&mut self, view: &View<'_>) -> i64 {
        let mut reduced = core::mem::replace(&mut self.reduced, Buffer::new());
        reduced.clear();
        reduced.extend(view.gains.iter().copied());
        // Gains sum to less than 2^61, and no price is above this, so no sum below can overflow.
        let dearest =
            (1_i64 << 60) / (2 * (self.literals.len() + 2 * view.conflicts.len()) as i64 + 1);
        let mut bound = 0;
        let mut charge = |literals: &[u32], limit: i32, price: f32| {
            if price > 0.0 {
                let price = ((price * self.unit) as i64).min(dearest);
                let mut odd = 0;
                for &literal in literals {
                    reduced[literal as usize / 2] += price * (2 * i64::from(literal & 1) - 1);
                    odd += i64::from(literal & 1);
                }
                bound += price * (i64::from(limit) - odd);
            }
        };
        view.conflicts
            .iter()
            .zip(self.conflict_prices.iter())
            .for_each(|(ends, &price)| charge(ends, 1, price));
        self.rows().for_each(|(row, literals)| charge(literals, row.limit, row.price));
        self.bound = bound + reduced.iter().map(|&gain| gain.max(0)).sum::<i64>();
        self.pulls.clear();
        self.pulls.extend(
            reduced
                .iter()
                .zip(self.leanings.iter())
                .map(|(&gain, leaning)| leaning + gain as f32 / self.unit),
        );
        self.reduced = reduced;
        self.bound
    }

    /// The literals without which the last certificate falls short of `needed`.
    pub(super) fn implied(&self, needed: i64) -> impl Iterator<Item = u32> {
        let decisive =
            self.reduced.iter().zip(0..).filter(move |(gain, _)| self.bound - gain.abs() < needed);
        decisive.map(|(&gain, variable): (_, u32)| 2 * variable + u32::from(gain < 0))
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use crate::search::cuts::Cuts;
    use crate::search::testing::cases;
    use crate::{Control, Workspace};

    #[test]
    fn the_certified_bound_is_true_and_mostly_tight() {
        let (mut solvable, mut tight) = (0, 0);
        for mut case in cases(1000) {
            let Some(best) = case.best() else { continue };
            let (scope, needed) =
                (case.state.whole(), case.view.scaled_above(&case.state, &(best - 1)).unwrap());
            let mut cuts =
                Cuts::new(case.state.variable_count(), scope.conflicts.len(), &Workspace::heap())
                    .unwrap();
            let bound =
                cuts.bound(&mut case.state, &scope, &case.view, needed, true, &mut Control::new());
            let twice: i64 = case.view.unscaled(bound).unwrap();
            assert!(twice >= 2 * best);
            for literal in cuts.programme.implied(needed) {
                assert!(case.best_where(|holds| !holds(case.view.global(literal))) < Some(best));
            }
            solvable += 1;
            tight += usize::from(twice == 2 * best);
        }
        assert!(tight * 10 > solvable * 9, "{tight} of {solvable} are tight");
    }
}
