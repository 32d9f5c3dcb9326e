//! Each literal's conflicts and each variable's priced edges as linked lists, so that a merge takes
//! constant time. Entries go stale as the state changes, and are mended or unlinked when next read.

use crate::cost::Weight;
use crate::engine::state::{Edge, FALSE, Global, Scope, State};
use crate::graph::{Chains, Cursor, Implications, Lit, Table, Var};
use crate::memory::allocate;
use crate::model::Size;

/// A set of literals that empties in constant time.
pub(crate) struct Marks<'w> {
    stamps: Table<'w, Lit<Global>, u32>,
    now: u32,
}

allocate! {
    impl['w] Marks<'w> => (variables: usize) {
        stamps: filled(2 * variables, 0),
        now: value(1),
    }
}

impl Marks<'_> {
    #[inline]
    pub(crate) fn clear(&mut self) {
        if self.now == u32::MAX {
            self.stamps.fill(0);
            self.now = 0;
        }
        self.now += 1;
    }

    /// Becomes the set of `literals`.
    #[inline]
    pub(crate) fn reset(&mut self, literals: &[Lit<Global>]) {
        self.clear();
        literals.iter().for_each(|&literal| self.stamps[literal] = self.now);
    }

    #[inline]
    pub(crate) fn has(&self, literal: Lit<Global>) -> bool {
        self.stamps[literal] == self.now
    }

    /// Whether it was new.
    #[inline]
    pub(crate) fn insert(&mut self, literal: Lit<Global>) -> bool {
        core::mem::replace(&mut self.stamps[literal], self.now) != self.now
    }
}

pub(crate) struct Lists<'w> {
    conflicts: Chains<'w>,
    /// It has no lists if the problem has no priced edge.
    priced: Chains<'w>,
    has_priced: bool,
    seen: Marks<'w>,
    /// The entries read since this was last taken.
    pub(crate) work: usize,
}

allocate! {
    impl['w] Lists<'w> => (size: Size) {
        conflicts: part(Chains, 2 * size.variables, 2 * size.conflicts),
        priced: part(Chains, size.variables_if_priced(), 2 * size.priced),
        has_priced: value(false),
        seen: part(Marks, size.variables),
        work: value(0),
    }
}

impl Lists<'_> {
    pub(crate) fn fill<W: Weight>(&mut self, state: &State<'_, W>, scope: Scope) {
        let variables = state.variables(scope).iter().copied();
        self.conflicts.restart(variables.clone().flat_map(Var::literals).map(Lit::code));
        for conflict in state.conflicts(scope) {
            let [a, b] = conflict.ends.map(|end| state.resolve(end).code());
            self.conflicts.append(a, b);
            self.conflicts.append(b, a);
        }
        self.has_priced = !state.edges(scope).is_empty();
        if self.has_priced {
            self.priced.restart(variables.map(Var::code));
            for &edge in state.edges(scope) {
                state
                    .ends(edge)
                    .iter()
                    .for_each(|end| self.priced.append(end.var().code(), edge.0));
            }
        }
    }

    /// Gives `to` all the edges of `from`, which is about to be made equal to it.
    pub(crate) fn join(&mut self, from: Lit<Global>, to: Lit<Global>) {
        self.conflicts.join(from.code(), to.code());
        self.conflicts.join((!from).code(), (!to).code());
        if self.has_priced {
            self.priced.join(from.var().code(), to.var().code());
        }
    }

    /// Calls `visit(neighbour, conflict)` once for each literal that conflicts with `literal` and
    /// may still hold, until it returns false. The conflict is its place in the scope. Returns
    /// whether the list ended first.
    #[inline]
    pub(crate) fn walk<W: Weight>(
        &mut self,
        state: &State<'_, W>,
        literal: Lit<Global>,
        mut visit: impl FnMut(Lit<Global>, usize) -> bool,
    ) -> bool {
        self.seen.clear();
        let mut cursor = Cursor::start(literal.code());
        while let Some(code) = self.conflicts.next(&mut cursor, |code| {
            self.work += 1;
            let neighbour = state.resolve(Lit::new(*code));
            *code = neighbour.code();
            neighbour != FALSE && neighbour != !literal && self.seen.insert(neighbour)
        }) {
            if !visit(Lit::new(code), self.conflicts.age(cursor) / 2) {
                return false;
            }
        }
        true
    }

    /// Lists the neighbours of `literal`, and says whether there was room for all of them.
    #[inline]
    pub(crate) fn neighbours<W: Weight, const N: usize>(
        &mut self,
        state: &State<'_, W>,
        literal: Lit<Global>,
        neighbours: &mut heapless::Vec<Lit<Global>, N>,
    ) -> bool {
        neighbours.clear();
        self.walk(state, literal, |neighbour, _| neighbours.push(neighbour).is_ok())
    }

    /// Whether `literal` has no conflict.
    #[inline]
    pub(crate) fn is_free<W: Weight>(
        &mut self,
        state: &State<'_, W>,
        literal: Lit<Global>,
    ) -> bool {
        self.conflicts.is_empty(literal.code()) || self.walk(state, literal, |_, _| false)
    }

    /// The start of a variable's priced edges.
    #[inline]
    pub(crate) fn edges(&self, variable: Var<Global>) -> Cursor {
        Cursor::start(variable.code())
    }

    /// The next live edge. The state may change between calls, but no lists may be joined.
    #[inline]
    pub(crate) fn next_edge<W: Weight>(
        &mut self,
        state: &State<'_, W>,
        cursor: &mut Cursor,
    ) -> Option<Edge> {
        if !self.has_priced {
            return None;
        }
        let is_live = |code: &mut u32| {
            self.work += 1;
            state.is_live(Edge(*code))
        };
        self.priced.next(cursor, is_live).map(Edge)
    }

    /// Whether the variable has no priced edge, so that its gain is all that changing it changes.
    #[inline]
    pub(crate) fn is_plain<W: Weight>(&mut self, state: &State<'_, W>, it: Var<Global>) -> bool {
        self.next_edge(state, &mut self.edges(it)).is_none()
    }

    /// Whether any solution can give `literal` up, and lose just its gain.
    #[inline]
    pub(crate) fn can_yield<W: Weight>(&mut self, state: &State<'_, W>, it: Lit<Global>) -> bool {
        self.is_free(state, !it) && self.is_plain(state, it.var())
    }
}

impl<W: Weight> Implications for (&mut Lists<'_>, &State<'_, W>) {
    #[inline]
    fn all_implied(&mut self, literal: u32, mut visit: impl FnMut(u32) -> bool) -> bool {
        self.0.walk(self.1, Lit::new(literal), |neighbour, _| visit((!neighbour).code()))
    }
}
