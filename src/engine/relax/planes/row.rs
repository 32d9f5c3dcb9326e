//! Inequalities: at most so many of some column literals hold.

use crate::Buffer;
use crate::engine::params::{LITERALS_PER_ROW, ROWS_PER_PRICED_EDGE, ROWS_PER_VARIABLE};
use crate::engine::scaled::Column;
use crate::graph::{Lit, Table, Var};
use crate::memory::allocate;
use crate::model::Size;

/// How many rows are kept at most, for a view of this size.
pub(super) const fn most_rows(size: Size) -> usize {
    ROWS_PER_VARIABLE * size.variables + size.conflicts / 2 + ROWS_PER_PRICED_EDGE * size.priced
}

/// How many literals those rows have at most.
pub(super) const fn most_literals(size: Size) -> usize {
    most_rows(size).saturating_mul(LITERALS_PER_ROW)
}

/// At most `limit` of `literals` hold, where a repeated one counts each time.
pub(super) struct Inequality<'a> {
    pub(super) literals: &'a [Lit<Column>],
    pub(super) limit: i32,
    /// The sum of its squared coefficients.
    pub(super) squares: f32,
}

/// Adds literals up into an inequality in which no literal stands beside its dual.
pub(super) struct RowBuilder<'w> {
    /// Of each even literal. Zero between uses.
    coefficients: Table<'w, Var<Column>, i32>,
    literals: Buffer<'w, Lit<Column>>,
    added: Buffer<'w, Lit<Column>>,
}

// A cycle has two literals for each edge at most, and no row ever gets longer.
allocate! {
    impl['w] RowBuilder<'w> => (size: Size) {
        coefficients: filled(size.variables + size.priced, 0),
        literals: room(2 * size.variables + 2),
        added: room(2 * size.variables + 2),
    }
}

impl RowBuilder<'_> {
    #[inline]
    pub(super) fn add(&mut self, literal: Lit<Column>) {
        self.coefficients[literal.var()] += if literal.is_odd() { -1 } else { 1 };
        self.added.push(literal);
    }

    /// Says that at most `limit` of the added literals hold, and starts again. `None` if that says
    /// nothing. Where every coefficient is even, they are halved and the limit is rounded down.
    pub(super) fn finish(&mut self, mut limit: i32) -> Option<Inequality<'_>> {
        let is_even = self.added.iter().all(|it| self.coefficients[it.var()] % 2 == 0);
        let (mut kept, mut squares) = (0, 0);
        self.literals.clear();
        for variable in self.added.iter().map(|it| it.var()) {
            let coefficient = core::mem::take(&mut self.coefficients[variable]);
            let copies = coefficient.abs() >> u32::from(is_even);
            (0..copies)
                .for_each(|_| self.literals.push(variable.even().flipped_if(coefficient < 0)));
            kept += coefficient.abs();
            squares += i64::from(copies) * i64::from(copies);
        }
        // Of a literal and its dual, which have cancelled, exactly one holds.
        limit = (limit - (self.added.len() as i32 - kept) / 2) >> u32::from(is_even);
        self.added.clear();
        let inequality = Inequality { literals: &self.literals, limit, squares: squares as f32 };
        (0..self.literals.len() as i32).contains(&limit).then_some(inequality)
    }
}
