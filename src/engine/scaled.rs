//! The view's gains as a linear function in 64 bits, for the bounds and heuristics that are
//! compiled once for all cost types.
//!
//! A *column* is a variable of the view, or a priced edge. An edge's even literal holds where its
//! ends differ. Since `2·a·b = a + b − [a ≠ b]`, twice the gain is then linear in the columns: an
//! edge gains its price, and a variable its *field*. This is the Ising form, in which a field is an
//! edge to the constant, and a problem about cuts has none.

use super::params::SCALED_BITS;
use super::state::{State, Step, TRUE};
use super::twice::Twice;
use super::view::{Local, View};
use crate::Buffer;
use crate::cost::Weight;
use crate::graph::{Digraph, Key, Lit, Table, Var};
use crate::memory::allocate;
use crate::model::Size;

/// The numbering of columns: the view's variables, and then its priced edges.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Column {}

/// The column literal that holds when `literal` does.
#[inline]
pub(crate) fn column(literal: Lit<Local>) -> Lit<Column> {
    Lit::new(literal.code())
}

/// A priced edge, seen from one of its variables.
#[derive(Clone, Copy)]
pub(crate) struct Incident {
    /// Holds where `own` and `other` differ.
    pub(crate) differ: Lit<Column>,
    pub(crate) own: Lit<Local>,
    pub(crate) other: Lit<Local>,
}

pub(crate) struct Scaled<'w> {
    /// Each even literal's part in twice the gain, times 2^`shift` and rounded up. Of vectors only
    /// the earliest level that the view has counts, and a field that starts later is 1 or −1.
    pub(crate) gains: Table<'w, Var<Column>, i64>,
    pub(crate) shift: i32,
    /// Twice the gain, less the sum over the columns. `None` if that does not fit, which leaves
    /// the scaled gains good for heuristics only.
    offset: Option<i128>,
    /// The column whose gain starts at the level that counts, and how many start later.
    marker: Var<Column>,
    later: usize,
    /// From each variable to its priced edges, each as twice its place, plus one at its second end.
    incidence: Digraph<'w>,
    /// Whether it is known that no variable has a field.
    pub(crate) has_no_field: bool,
}

allocate! {
    impl['w] Scaled<'w> => (size: Size) {
        gains: room(size.variables + size.priced),
        shift: value(0),
        offset: value(None),
        marker: value(Var::new(0)),
        later: value(0),
        incidence: part(Digraph, size.variables_if_priced(), 2 * size.priced),
        has_no_field: value(false),
    }
}

/// The exact weight behind a column: a variable's gain or an edge's price.
fn weight<'s, W: Weight>(state: &'s State<'_, W>, view: &View<'_>, column: Var<Column>) -> &'s W {
    match column.index().checked_sub(view.len()) {
        Some(edge) => state.price(view.edges[edge]),
        None => state.even_gain(view.variable(Var::new(column.code()))),
    }
}

impl Scaled<'_> {
    pub(crate) fn fill<W: Weight>(&mut self, state: &State<'_, W>, view: &View<'_>) {
        let weight = |column| weight(state, view, column);
        let columns = Var::all(view.len() + view.priced.len());
        self.marker = Var::new(0);
        for column in columns {
            if weight(column).amount_at(weight(self.marker)).is_none() {
                self.marker = column;
            }
        }
        let marker = self.marker;
        self.scale(view, &|column| {
            (weight(column).amount_at(weight(marker)).unwrap_or(0), weight(column).sign() as i64)
        });
        self.has_no_field &= self.offset.is_some() && W::zero().to_integer().is_some();
    }

    /// `amount` gives a column's weight at the level that counts, and the sign of the whole.
    fn scale(&mut self, view: &View<'_>, amount: &dyn Fn(Var<Column>) -> (i128, i64)) {
        let ends = view.priced.iter().flatten().zip(0..).map(|(end, at)| (end.var().code(), at));
        self.incidence.refill(if view.priced.is_empty() { 0 } else { view.len() }, ends);
        let gains = view.variables().map(|variable| amount(column(variable.even()).var()));
        let prices = (0..view.priced.len()).map(|at| amount(edge_column(view, at).var()).0);
        let sizes = gains.clone().map(|(gain, _)| gain).chain(prices.clone());
        let total = sizes.fold(0_u128, |sum, size| sum.saturating_add(size.unsigned_abs()));
        // A weight is in the columns three times at most.
        let bits = (u128::BITS - total.leading_zeros()) as i32 + 2;
        let shift = SCALED_BITS - bits;
        let scaled = |amount: i128| match shift {
            0.. => (amount as i64) << shift,
            _ => (amount >> -shift) as i64 + i64::from(amount.trailing_zeros() < -shift as u32),
        };
        let mut columns = core::mem::replace(&mut self.gains, Buffer::new().into());
        let (mut offset, mut later, mut any_field) = (0_i128, 0, false);
        columns.clear();
        for (variable, (gain, sign)) in view.variables().zip(gains) {
            let mut field = gain.saturating_mul(2);
            for Incident { differ, own, .. } in self.incident(view, variable) {
                let price = amount(differ.var()).0;
                field = field.saturating_add(if own.is_odd() { price } else { -price });
                offset = offset.saturating_sub(if own.is_odd() { price } else { 0 });
            }
            let starts_later = gain == 0 && sign != 0;
            (later, any_field) = (later + usize::from(starts_later), any_field || field != 0);
            columns.push(scaled(field) + if starts_later { sign } else { 0 });
        }
        columns.extend(prices.map(scaled));
        // With fewer bits than this, none of the sums above has saturated.
        self.offset = (bits < 127).then_some(offset);
        (self.gains, self.shift, self.later, self.has_no_field) =
            (columns, shift, later, !any_field);
    }

    /// How many variables have a gain at the level that counts, or none at all.
    pub(crate) fn leading(&self, view: &View<'_>) -> usize {
        if self.offset.is_some() { view.len() - self.later } else { 0 }
    }

    /// The literal's scaled gain over its dual.
    #[inline]
    pub(crate) fn gain(&self, literal: Lit<Column>) -> i64 {
        let gain = self.gains[literal.var()];
        if literal.is_odd() { -gain } else { gain }
    }

    /// The scaled field of one of the view's literals over its dual.
    #[inline]
    pub(crate) fn field(&self, literal: Lit<Local>) -> i64 {
        self.gain(column(literal))
    }

    /// Whether the variable has a field or a conflict. If not, only its edges' values mean anything.
    #[inline]
    pub(crate) fn is_anchored(&self, view: &View<'_>, variable: Var<Local>) -> bool {
        self.field(variable.even()) != 0 || !view.graph.pair_heads(variable.code()).is_empty()
    }

    /// The mean size of the gains that are not zero, and at least 1.
    pub(crate) fn typical(&self) -> i64 {
        let count = self.gains.iter().filter(|&&gain| gain != 0).count().max(1);
        (self.gains.iter().map(|gain| gain.abs()).sum::<i64>() / count as i64).max(1)
    }

    /// The priced edges of a variable.
    #[inline]
    pub(crate) fn incident<'a>(
        &'a self,
        view: &'a View<'_>,
        variable: Var<Local>,
    ) -> impl ExactSizeIterator<Item = Incident> + Clone + 'a {
        let ends = if view.priced.is_empty() { &[] } else { self.incidence.heads(variable.code()) };
        ends.iter().map(|&end| {
            let (at, side) = (end as usize / 2, end as usize % 2);
            let ends = view.priced[at];
            Incident { differ: edge_column(view, at), own: ends[side], other: ends[side ^ 1] }
        })
    }

    /// A bound on the sum over the columns, as one on twice the gain, if that is an integer.
    pub(crate) fn unscaled<W: Weight>(&self, view: &View<'_>, bound: i64) -> Option<Twice<W>> {
        let sum = match self.shift {
            shift @ 0.. => i128::from(bound >> shift),
            shift => i128::from(bound).checked_mul(1 << -shift)?,
        };
        Some(Twice(W::from_integer(sum.checked_add(self.offset?)?)?).rounded_down(view.unit))
    }

    /// About the least difference between the sums of two solutions.
    pub(crate) fn resolution(&self, view: &View<'_>) -> i64 {
        self.shifted(view.unit.saturating_mul(2)).max(1)
    }

    /// A sum that every solution reaches which gains more than `gain`.
    pub(crate) fn needed_to_beat<W: Weight>(
        &self,
        state: &State<'_, W>,
        view: &View<'_>,
        gain: &W,
    ) -> i64 {
        let needed = || {
            // A vector can gain more by its later levels alone.
            let tied = i128::from(gain.to_integer().is_none());
            let beaten = gain.amount_at(weight(state, view, self.marker))?.checked_sub(tied)?;
            let next = beaten.checked_add(view.unit - beaten.rem_euclid(view.unit))?;
            next.checked_mul(2)?.checked_sub(self.offset?)
        };
        self.shifted(needed().unwrap_or(i128::MIN)) - self.later as i64
    }

    /// Rounded down, and kept far from overflow.
    fn shifted(&self, amount: i128) -> i64 {
        let shifted = match self.shift {
            shift @ 0.. => amount.saturating_mul(1 << shift),
            shift => amount >> -shift,
        };
        shifted.clamp(i128::from(i64::MIN / 4), i128::from(i64::MAX / 4)) as i64
    }
}

/// The column literal that holds where the ends of the view's edge `at` differ.
#[inline]
pub(crate) fn edge_column(view: &View<'_>, at: usize) -> Lit<Column> {
    Var::new((view.len() + at) as u32).even()
}

/// Two literals that are equal exactly where a column's literal holds. The second is `None` for
/// the constant.
#[inline]
pub(crate) fn equality(view: &View<'_>, literal: Lit<Column>) -> (Lit<Local>, Option<Lit<Local>>) {
    match literal.var().index().checked_sub(view.len()).map(|at| view.priced[at]) {
        Some([a, b]) => (a, Some(literal.mapped_to(!b))),
        None => (Lit::new(literal.code()), None),
    }
}

/// The step that makes a column's literal hold.
pub(crate) fn step_to(view: &View<'_>, literal: Lit<Column>) -> Step {
    let (a, b) = equality(view, literal);
    Step(view.global(a), b.map_or(TRUE, |b| view.global(b)))
}
