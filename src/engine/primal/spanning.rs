//! Rounding along a spanning forest of the ties that a linear programme is surest of.
//!
//! Where a programme leaves variables at a half, it still knows which of them are equal and which
//! differ. Rounding each alone would lose that.

use crate::Buffer;
use crate::engine::params::WEIGHT_IN_CERTAINTY;
use crate::engine::scaled::{Column, Scaled, column, equality};
use crate::engine::view::{Local, View};
use crate::graph::{Colouring, Lit, Table, Var};
use crate::memory::allocate;
use crate::model::Size;
use crate::sort::sort_packed;

pub(crate) struct Spanning<'w> {
    /// With the constant as one more variable.
    colouring: Colouring<'w, Local>,
    /// Each tie's certainty above its number: a column literal, or after those a conflict.
    order: Buffer<'w, u64>,
}

allocate! {
    impl['w] Spanning<'w> => (size: Size) {
        colouring: part(Colouring<Local>, size.variables + 1),
        order: room(size.total()),
    }
}

impl Spanning<'_> {
    /// Gives the literal that the forest leaves each variable, though conflicts may forbid it.
    pub(crate) fn follow<'a>(
        &'a mut self,
        view: &View<'_>,
        scaled: &Scaled<'_>,
        values: &Table<'_, Var<Column>, f32>,
    ) -> impl Fn(Var<Local>) -> Lit<Local> + 'a {
        let (typical, first_conflict) = (scaled.typical() as f32, 2 * values.len() as u32);
        // Floats that are not negative sort as their bits do.
        let key = |certainty: f32, tie: u32| u64::from(certainty.to_bits()) << 32 | u64::from(tie);
        self.order.clear();
        for column in Var::all(values.len()).filter(|&it| scaled.gains[it] != 0) {
            let (value, weight) = (values[column], scaled.gains[column].abs() as f32);
            let certainty = value.abs() + WEIGHT_IN_CERTAINTY * weight / (weight + typical);
            self.order.push(key(certainty, column.even().flipped_if(value < 0.0).code()));
        }
        for (ends, tie) in view.conflicts.iter().zip(first_conflict..) {
            let value =
                |end: Lit<Local>| values[column(end).var()] * if end.is_odd() { -1.0 } else { 1.0 };
            let certainty = 0.5 + value(ends[0]) + value(ends[1]);
            self.order.extend((certainty > 0.0).then(|| key(certainty, tie)));
        }
        sort_packed(&mut self.order);
        let constant = Var::new(view.len() as u32).even();
        self.colouring.reset(view.len() + 1);
        for tie in self.order.iter().rev().map(|&key| key as u32) {
            let (a, b) = match tie.checked_sub(first_conflict).map(|at| view.conflicts[at as usize])
            {
                Some([a, b]) => (a, Some(!b)),
                None => equality(view, Lit::new(tie)),
            };
            self.colouring.tie(a, b.unwrap_or(constant));
        }
        let roots = self.colouring.roots();
        let is_flipped = roots[constant.var()].is_odd();
        move |variable| variable.even().flipped_if(roots[variable].is_odd() != is_flipped)
    }
}
