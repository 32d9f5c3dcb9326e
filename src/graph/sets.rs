//! A [`Subset`] as a set of literals.

use super::digraph::Digraph;
use super::literal::{Lit, Var};
use crate::Subset;

impl Subset<'_> {
    #[inline]
    pub(crate) fn holds(&self, literal: Lit) -> bool {
        self.has(literal.code())
    }

    /// Takes `literal` and drops its dual.
    #[inline]
    pub(crate) fn take(&mut self, literal: Lit) {
        self.choose(literal.code());
    }

    /// In a complete set, the literal that it holds of `variable`.
    #[inline]
    pub(crate) fn held(&self, variable: Var) -> Lit {
        variable.even().flipped_if(self.holds(!variable.even()))
    }

    /// In rising order.
    pub(crate) fn literals(&self) -> impl Iterator<Item = Lit> + Clone + '_ {
        self.indices().map(Lit::new)
    }

    /// Whether it holds all that `literal` needs directly.
    #[inline]
    pub(crate) fn supports(&self, literal: Lit, graph: &Digraph<'_>) -> bool {
        graph.needs(literal).all(|needed| self.holds(needed))
    }
}
