//! The linear programme of one node, and the proximal coordinate ascent on its multipliers.
//!
//! Each column has a *value* from −½ to ½: how far its even literal holds, less a half. It is the
//! clamped form of a *pull*, which is the last value plus the gain that multipliers have not
//! absorbed. A sweep moves each row's multiplier so as to cancel its violation, and then recentres
//! the pulls on the new values (Hildreth's method inside a proximal-point iteration).

use core::ops::Range;

use super::row::{Inequality, most_literals, most_rows};
use crate::Buffer;
use crate::engine::params::{Ascent, IDLE_SLACK};
use crate::engine::scaled::{Column, Scaled, column};
use crate::engine::view::{Local, View};
use crate::graph::{Key, Lit, Table, Var};
use crate::memory::allocate;
use crate::model::Size;

/// An inequality of the programme.
#[derive(Clone, Copy)]
pub(super) struct Row {
    /// The places of its literals.
    start: u32,
    end: u32,
    pub(super) limit: i32,
    pub(super) multiplier: f32,
    /// One over the sum of its squared coefficients.
    step: f32,
    /// Its place in the pool, or [`NEW`].
    pub(super) origin: u32,
}

impl Row {
    #[inline]
    fn places(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A conflict of the view, while it is swept.
struct Conflict {
    ends: [Lit<Column>; 2],
    multiplier: f32,
    place: u32,
}

pub(super) const NEW: u32 = u32::MAX;

pub(super) struct Programme<'w> {
    rows: Buffer<'w, Row>,
    literals: Buffer<'w, Lit<Column>>,
    /// For the view's conflicts, which are rows too.
    pub(super) conflict_multipliers: Buffer<'w, f32>,
    active_conflicts: Buffer<'w, Conflict>,
    active_rows: Buffer<'w, u32>,
    pub(super) values: Table<'w, Var<Column>, f32>,
    pulls: Buffer<'w, f32>,
    /// What a multiplier of 1 is in scaled gain, and in the state's own gain.
    unit: f32,
    pub(super) true_unit: f32,
    /// From the last certificate: each even literal's reduced gain, and the bound.
    reduced: Buffer<'w, i64>,
    bound: i64,
    /// Whether it took every multiplier in.
    is_whole: bool,
}

allocate! {
    impl['w] Programme<'w> => (size: Size) {
        rows: room(most_rows(size)),
        literals: room(most_literals(size)),
        conflict_multipliers: room(size.conflicts),
        active_conflicts: room(size.conflicts),
        active_rows: room(most_rows(size)),
        values: room(size.variables + size.priced),
        pulls: room(size.variables + size.priced),
        unit: value(1.0),
        true_unit: value(1.0),
        reduced: room(size.variables + size.priced),
        bound: value(i64::MAX),
        is_whole: value(false),
    }
}

/// `value` for an even literal, and its negative for an odd one.
#[inline]
fn signed(value: f32, literal: Lit<Column>) -> f32 {
    f32::from_bits(value.to_bits() ^ (literal.code() << 31))
}

#[inline]
fn clamped(pull: f32) -> f32 {
    let low = if pull < 0.5 { pull } else { 0.5 };
    if low > -0.5 { low } else { -0.5 }
}

#[inline]
fn not_negative(multiplier: f32) -> f32 {
    if multiplier > 0.0 { multiplier } else { 0.0 }
}

/// By how much the clamped pulls make more than `limit` of `literals` hold.
#[inline]
fn excess(pulls: &[f32], literals: &[Lit<Column>], limit: i32) -> f32 {
    let held = literals.iter().map(|&it| signed(clamped(pulls[it.var().index()]), it));
    held.fold(0.5 * literals.len() as f32 - limit as f32, |sum, share| sum + share)
}

impl Programme<'_> {
    /// Empties it, and picks the unit of its multipliers.
    pub(super) fn clear(&mut self, view: &View<'_>, scaled: &Scaled<'_>) {
        self.unit = (scaled.typical() as f32 / Ascent::of(view.size()).mean_pull).max(1.0);
        self.true_unit = libm::scalbnf(self.unit, -scaled.shift);
        self.rows.clear();
        self.literals.clear();
        self.conflict_multipliers.clear();
        self.values.clear();
    }

    /// Adds a row if there is room for it.
    pub(super) fn add(&mut self, inequality: &Inequality<'_>, multiplier: f32, origin: u32) {
        let &Inequality { literals, limit, squares } = inequality;
        if self.rows.len() < self.rows.capacity()
            && literals.len() <= self.literals.capacity() - self.literals.len()
        {
            let start = self.literals.len() as u32;
            self.literals.extend(literals.iter().copied());
            let end = self.literals.len() as u32;
            self.rows.push(Row { start, end, limit, multiplier, step: 1.0 / squares, origin });
        }
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = (&Row, &[Lit<Column>])> {
        self.rows.iter().map(|row| (row, &self.literals[row.places()]))
    }

    /// Drops the new rows that have no multiplier.
    pub(super) fn drop_idle_rows(&mut self) {
        let (mut rows, mut end) = (0, 0);
        for at in 0..self.rows.len() {
            let row = self.rows[at];
            if row.multiplier > 0.0 || row.origin != NEW {
                self.literals.copy_within(row.places(), end as usize);
                self.rows[rows] = Row { start: end, end: end + row.end - row.start, ..row };
                (rows, end) = (rows + 1, self.rows[rows].end);
            }
        }
        self.rows.truncate(rows);
        self.literals.truncate(end as usize);
    }

    /// How far `literal` holds, from 0 to 1.
    #[inline]
    pub(super) fn share(&self, literal: Lit<Column>) -> f32 {
        0.5 + signed(self.values[literal.var()], literal)
    }

    /// By how much the values break an inequality.
    pub(super) fn violation(&self, inequality: &Inequality<'_>) -> f32 {
        inequality.literals.iter().map(|&it| self.share(it)).sum::<f32>() - inequality.limit as f32
    }

    /// Runs sweeps, starting from the pulls that the last certificate left. Returns the literals
    /// read.
    pub(super) fn improve(&mut self, view: &View<'_>, sweeps: usize) -> usize {
        let active = self.select(view);
        for _ in 0..sweeps {
            self.sweep_conflicts();
            self.sweep_rows();
            for (pull, value) in self.pulls.iter_mut().zip(self.values.iter_mut()) {
                let new = clamped(*pull);
                *pull += new - core::mem::replace(value, new);
            }
        }
        for conflict in self.active_conflicts.iter() {
            self.conflict_multipliers[conflict.place as usize] = conflict.multiplier;
        }
        sweeps * active + 2 * (view.conflicts.len() + self.literals.len())
    }

    /// Lists the conflicts and rows that have a multiplier or are about to. Returns their literals.
    fn select(&mut self, view: &View<'_>) -> usize {
        let pulls = &self.pulls[..];
        self.active_conflicts.clear();
        for place in 0..view.conflicts.len() {
            let (ends, multiplier) =
                (view.conflicts[place].map(column), self.conflict_multipliers[place]);
            if multiplier > 0.0 || excess(pulls, &ends, 1) > -IDLE_SLACK {
                self.active_conflicts.push(Conflict { ends, multiplier, place: place as u32 });
            }
        }
        self.active_rows.clear();
        let mut literals = 2 * self.active_conflicts.len();
        for place in 0..self.rows.len() {
            let row = &self.rows[place];
            if row.multiplier > 0.0
                || excess(pulls, &self.literals[row.places()], row.limit) > -IDLE_SLACK
            {
                self.active_rows.push(place as u32);
                literals += row.places().len();
            }
        }
        literals
    }

    fn sweep_conflicts(&mut self) {
        let pulls = &mut self.pulls[..];
        for &mut Conflict { ends: [a, b], ref mut multiplier, .. } in
            self.active_conflicts.iter_mut()
        {
            let (first, second) = (pulls[a.var().index()], pulls[b.var().index()]);
            let excess = signed(clamped(first), a) + signed(clamped(second), b);
            let new = not_negative(*multiplier + 0.5 * excess);
            let rise = new - core::mem::replace(multiplier, new);
            pulls[a.var().index()] = first - signed(rise, a);
            pulls[b.var().index()] = second - signed(rise, b);
        }
    }

    fn sweep_rows(&mut self) {
        let (pulls, rows) = (&mut self.pulls[..], &mut self.rows[..]);
        for &place in self.active_rows.iter() {
            let row = &mut rows[place as usize];
            let literals = &self.literals[row.places()];
            let new = not_negative(row.multiplier + excess(pulls, literals, row.limit) * row.step);
            let rise = new - core::mem::replace(&mut row.multiplier, new);
            literals.iter().for_each(|&it| pulls[it.var().index()] -= signed(rise, it));
        }
    }

    /// The bound that the multipliers prove, in exact arithmetic. Also sets the pulls afresh.
    pub(super) fn certify(&mut self, view: &View<'_>, scaled: &Scaled<'_>) -> i64 {
        let mut reduced = core::mem::replace(&mut self.reduced, Buffer::new());
        reduced.clear();
        reduced.extend(scaled.gains.iter().copied());
        // Rows are passed over once they could move the sums by more than this in all.
        let (mut bound, mut room, mut is_whole) = (0, 1_i64 << 60, true);
        let mut charge = |literals: &[Lit<Column>], limit: i32, multiplier: f32| {
            let amount = self.amount(multiplier);
            let moved = amount.saturating_mul(literals.len() as i64);
            is_whole &= moved <= room;
            if amount > 0 && is_whole {
                room -= moved;
                bound += amount * i64::from(limit);
                for literal in literals {
                    let odd = i64::from(literal.is_odd());
                    reduced[literal.var().index()] += amount * (2 * odd - 1);
                    bound -= amount * odd;
                }
            }
        };
        let conflicts = view.conflicts.iter().zip(self.conflict_multipliers.iter());
        conflicts.for_each(|(ends, &multiplier)| charge(&ends.map(column), 1, multiplier));
        self.rows().for_each(|(row, literals)| charge(literals, row.limit, row.multiplier));
        self.bound = bound + reduced.iter().map(|&gain| gain.max(0)).sum::<i64>();
        let pulls = reduced.iter().zip(self.values.iter());
        self.pulls.clear();
        self.pulls.extend(pulls.map(|(&gain, value)| value + gain as f32 / self.unit));
        (self.reduced, self.is_whole) = (reduced, is_whole);
        self.bound
    }

    /// The conflicts of which one end must hold, or the last certificate falls short of `needed`.
    pub(super) fn tight(
        &self,
        view: &View<'_>,
        needed: i64,
    ) -> impl Iterator<Item = [Lit<Local>; 2]> {
        let conflicts = view.conflicts.iter().zip(self.conflict_multipliers.iter());
        let is_tight =
            move |multiplier| self.is_whole && self.bound - self.amount(multiplier) < needed;
        conflicts.filter(move |&(_, &multiplier)| is_tight(multiplier)).map(|(&ends, _)| ends)
    }

    /// A multiplier in scaled gain.
    #[inline]
    fn amount(&self, multiplier: f32) -> i64 {
        (multiplier * self.unit) as i64
    }

    /// The literals without which the last certificate falls short of `needed`.
    pub(super) fn implied(&self, needed: i64) -> impl Iterator<Item = Lit<Column>> {
        let columns = Var::all(self.reduced.len()).zip(self.reduced.iter());
        let decisive = columns.filter(move |(_, gain)| self.bound - gain.abs() < needed);
        decisive.map(|(column, &gain)| column.even().flipped_if(gain < 0))
    }
}
