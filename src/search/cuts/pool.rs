//! Inequalities and prices that carry over from node to node.

use super::Room;
use super::ascent::{Programme, Row};
use crate::cost::Weight;
use crate::memory::Footprint;
use crate::poset::NONE;
use crate::search::state::{Scope, State, TRUE};
use crate::search::view::View;
use crate::{Buffer, OutOfMemory, Workspace};

#[derive(Clone, Copy)]
struct Cut {
    end: u32,
    limit: i32,
    /// In units of gain.
    price: f32,
    /// The trail's length when it was found. It holds until one of those steps is undone.
    mark: u32,
}

/// A stack of inequalities on the state's literals.
pub(super) struct Pool<'w> {
    cuts: Buffer<'w, Cut>,
    literals: Buffer<'w, u32>,
    /// The last leaning of each of the state's variables.
    leanings: Buffer<'w, f32>,
    /// Zero between uses: each of the view's variables' coefficient in the row being loaded.
    coefficients: Buffer<'w, i32>,
    touched: Buffer<'w, u32>,
    row: Buffer<'w, u32>,
}

/// Units of gain for each unit of the programme's prices.
fn exchange_rate(view: &View<'_>, programme: &Programme<'_>) -> f32 {
    libm::scalbnf(programme.unit, -view.shift)
}

impl<'w> Pool<'w> {
    pub(super) fn new(
        variables: usize,
        room: Room,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        Ok(Self {
            cuts: workspace.with_capacity(room.rows)?,
            literals: workspace.with_capacity(room.literals)?,
            leanings: workspace.filled(variables, 0.0)?,
            coefficients: workspace.filled(variables, 0)?,
            touched: workspace.with_capacity(variables)?,
            row: workspace.with_capacity(variables)?,
        })
    }

    pub(super) const fn footprint(variables: usize, room: Room) -> Footprint {
        Footprint::of::<Cut>(room.rows)
            .and::<u32>(room.literals)
            .and::<f32>(variables)
            .and::<i32>(variables)
            .and::<u32>(variables)
            .and::<u32>(variables)
    }

    pub(super) fn undo(&mut self, mark: usize) {
        self.cuts.truncate(self.cuts.partition_point(|cut| cut.mark as usize <= mark));
        self.literals.truncate(self.cuts.last().map_or(0, |cut| cut.end as usize));
    }

    /// Fills the programme with what the pool says about the view.
    pub(super) fn load<W: Weight>(
        &mut self,
        state: &State<'_, W>,
        scope: &Scope,
        view: &View<'_>,
        programme: &mut Programme<'_>,
    ) {
        programme.clear(view);
        let rate = 1.0 / exchange_rate(view, programme);
        programme.conflict_prices.extend(
            state.conflicts[scope.conflicts.clone()].iter().map(|conflict| conflict.price * rate),
        );
        programme
            .leanings
            .extend(view.variables.iter().map(|&variable| self.leanings[variable as usize]));
        for origin in 0..self.cuts.len() {
            let (limit, squares) = self.restate(origin, state, view);
            if (0..self.row.len() as i32).contains(&limit) {
                let price = self.cuts[origin].price * rate;
                programme.add(
                    &self.row,
                    Row { end: 0, limit, price, step: 1.0 / squares, origin: origin as u32 },
                );
            }
        }
        programme.certify(view);
    }

    /// Puts a cut in `row`, on the view's literals. Returns its limit and its squared length.
    ///
    /// A literal of another component is left out, which only weakens the cut.
    fn restate<W: Weight>(
        &mut self,
        origin: usize,
        state: &State<'_, W>,
        view: &View<'_>,
    ) -> (i32, f32) {
        let start = origin.checked_sub(1).map_or(0, |before| self.cuts[before].end);
        let Cut { end, mut limit, .. } = self.cuts[origin];
        self.touched.clear();
        for &literal in &self.literals[start as usize..end as usize] {
            let literal = state.resolve(literal);
            limit -= i32::from(literal == TRUE);
            if let Some(literal) = view.local(literal) {
                self.coefficients[literal as usize / 2] += 1 - 2 * (literal & 1) as i32;
                limit -= (literal & 1) as i32;
                self.touched.push(literal / 2);
            }
        }
        self.row.clear();
        let mut squares = 0.0;
        for &variable in self.touched.iter() {
            let coefficient = core::mem::take(&mut self.coefficients[variable as usize]);
            limit -= coefficient.min(0);
            squares += coefficient as f32 * coefficient as f32;
            (0..coefficient.abs())
                .for_each(|_| self.row.push(2 * variable + u32::from(coefficient < 0)));
        }
        (limit, squares)
    }

    /// Keeps the programme's prices, and its new rows that have one.
    pub(super) fn store<W: Weight>(
        &mut self,
        state: &mut State<'_, W>,
        scope: &Scope,
        view: &View<'_>,
        programme: &Programme<'_>,
    ) {
        let (rate, mark) = (exchange_rate(view, programme), state.mark() as u32);
        for (conflict, price) in state.conflicts[scope.conflicts.clone()]
            .iter_mut()
            .zip(programme.conflict_prices.iter())
        {
            conflict.price = price * rate;
        }
        view.variables
            .iter()
            .zip(programme.leanings())
            .for_each(|(&variable, &leaning)| self.leanings[variable as usize] = leaning);
        for (row, literals) in programme.rows() {
            let room = self.cuts.len() < self.cuts.capacity()
                && literals.len() <= self.literals.capacity() - self.literals.len();
            if row.origin != NONE {
                self.cuts[row.origin as usize].price = row.price * rate;
            } else if row.price > 0.0 && room {
                self.literals.extend(literals.iter().map(|&literal| view.global(literal)));
                self.cuts.push(Cut {
                    end: self.literals.len() as u32,
                    limit: row.limit,
                    price: row.price * rate,
                    mark,
                });
            }
        }
    }
}
