//! Two-colouring of a signed graph, as disjoint sets with a sign.

use super::literal::{Given, Lit, Numbering, Var};
use super::table::Table;
use crate::memory::allocate;

/// Classes of literals that have been tied to one colour; their duals have the other.
#[derive(Debug)]
pub(crate) struct Colouring<'w, N = Given> {
    /// For each even literal, one of a lesser variable that has its colour, or itself at a root.
    parents: Table<'w, Var<N>, Lit<N>>,
}

allocate! {
    impl['w, N: Numbering] Colouring<'w, N> => (variables: usize) {
        parents: each(variables, |index| Var::new(index as u32).even()),
    }
}

impl<N: Numbering> Colouring<'_, N> {
    /// Starts again, with this many variables and no tie.
    pub(crate) fn reset(&mut self, variables: usize) {
        self.parents.clear();
        self.parents.extend(Var::all(variables).map(Var::even));
    }

    /// The literal of the least variable in `literal`'s class that has its colour.
    #[inline]
    pub(crate) fn root(&mut self, mut literal: Lit<N>) -> Lit<N> {
        loop {
            let parent = self.parents[literal.var()];
            if parent.var() == literal.var() {
                return literal;
            }
            let grandparent = parent.mapped_to(self.parents[parent.var()]);
            self.parents[literal.var()] = grandparent;
            literal = literal.mapped_to(grandparent);
        }
    }

    /// Gives `a` and `b` one colour. Returns false, and changes nothing, if they have opposite ones.
    #[inline]
    pub(crate) fn tie(&mut self, a: Lit<N>, b: Lit<N>) -> bool {
        let parent = |literal: Lit<N>| literal.mapped_to(self.parents[literal.var()]);
        parent(a) == parent(b) || self.tie_roots(a, b)
    }

    fn tie_roots(&mut self, a: Lit<N>, b: Lit<N>) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        let (lesser, greater) = (a.min(b), a.max(b));
        if lesser.var() != greater.var() {
            self.parents[greater.var()] = greater.mapped_to(lesser);
        }
        a != !b
    }

    /// The [`root`](Self::root) of each even literal.
    pub(crate) fn roots(&mut self) -> &Table<'_, Var<N>, Lit<N>> {
        // A parent comes before its children, so it already points to its root.
        for variable in Var::all(self.parents.len()) {
            let parent = self.parents[variable];
            self.parents[variable] = parent.mapped_to(self.parents[parent.var()]);
        }
        &self.parents
    }
}

impl<'w, N: Numbering> Colouring<'w, N> {
    /// As [`roots`](Self::roots), by value.
    pub(crate) fn into_roots(mut self) -> Table<'w, Var<N>, Lit<N>> {
        self.roots();
        self.parents
    }
}
