//! A solution of the view at hand.

use crate::Error;
use crate::cost::Weight;
use crate::engine::scaled::{Column, Incident, Scaled, equality};
use crate::engine::state::State;
use crate::engine::view::{Local, View};
use crate::graph::{Lit, Table, Var};
use crate::memory::allocate;

/// One literal of each of the view's variables.
pub(crate) struct Candidate<'w> {
    is_odd: Table<'w, Var<Local>, bool>,
}

allocate! {
    impl['w] Candidate<'w> => (variables: usize) {
        is_odd: room(variables),
    }
}

impl Candidate<'_> {
    /// Becomes the solution that has the even literals which pass `holds`.
    pub(crate) fn set(&mut self, view: &View<'_>, holds: impl Fn(Lit<Local>) -> bool) {
        self.is_odd.clear();
        self.is_odd.extend(view.variables().map(|variable| !holds(variable.even())));
    }

    pub(crate) fn copy_from(&mut self, other: &Candidate<'_>) {
        self.is_odd.clear();
        self.is_odd.extend(other.is_odd.iter().copied());
    }

    #[inline]
    pub(crate) fn holds(&self, literal: Lit<Local>) -> bool {
        self.is_odd[literal.var()] == literal.is_odd()
    }

    #[inline]
    pub(crate) fn holds_column(&self, view: &View<'_>, literal: Lit<Column>) -> bool {
        let (a, b) = equality(view, literal);
        self.holds(a) == b.is_none_or(|b| self.holds(b))
    }

    /// The variable's literal that holds.
    #[inline]
    pub(crate) fn literal(&self, variable: Var<Local>) -> Lit<Local> {
        variable.even().flipped_if(self.is_odd[variable])
    }

    /// What it gains.
    pub(crate) fn gain<W: Weight>(
        &self,
        state: &State<'_, W>,
        view: &View<'_>,
    ) -> Result<W, Error> {
        view.gain_of(state, |literal| self.holds(literal))
    }

    /// The scaled gain of flipping `variable` alone, whatever conflicts that breaks.
    #[inline]
    pub(crate) fn flip_gain(
        &self,
        view: &View<'_>,
        scaled: &Scaled<'_>,
        variable: Var<Local>,
    ) -> i64 {
        let edges = scaled.incident(view, variable).map(|edge| self.coupling(scaled, edge));
        scaled.field(!self.literal(variable)) - edges.sum::<i64>()
    }

    /// What flipping one end of a priced edge loses on it: its price if it is satisfied.
    #[inline]
    pub(crate) fn coupling(&self, scaled: &Scaled<'_>, edge: Incident) -> i64 {
        scaled.gain(edge.differ.flipped_if(self.holds(edge.own) == self.holds(edge.other)))
    }

    #[inline]
    pub(crate) fn flip(&mut self, variable: Var<Local>) {
        self.is_odd[variable] ^= true;
    }
}
