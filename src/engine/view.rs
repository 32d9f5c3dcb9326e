//! A compact copy of the subproblem at hand, for the bounds and heuristics to read.

use super::state::{Edge, Global, Scope, State};
use crate::cost::Weight;
use crate::graph::{Digraph, Key, Lit, Table, Var};
use crate::memory::allocate;
use crate::model::Size;
use crate::{Buffer, Error};

/// A view's numbering of its variables, from 0. It changes whenever the view is filled.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Local {}

/// The variables and edges of a scope, in the scope's order. One view is refilled for every node.
pub(crate) struct View<'w> {
    variables: Table<'w, Var<Local>, Var<Global>>,
    /// The inverse of `variables`, and stale elsewhere.
    places: Table<'w, Var<Global>, Var<Local>>,
    pub(crate) conflicts: Buffer<'w, [Lit<Local>; 2]>,
    /// The implications that the conflicts make.
    pub(crate) graph: Digraph<'w>,
    /// The ends of each priced edge, and the state's name for it.
    pub(crate) priced: Buffer<'w, [Lit<Local>; 2]>,
    pub(crate) edges: Buffer<'w, Edge>,
    /// A number that divides the gain of every solution.
    pub(crate) unit: i128,
}

allocate! {
    impl['w] View<'w> => (size: Size) {
        variables: room(size.variables),
        places: filled(size.variables, Var::new(0)),
        conflicts: room(size.conflicts),
        graph: part(Digraph, 2 * size.variables, 2 * size.conflicts),
        priced: room(size.priced),
        edges: room(size.priced),
        unit: value(1),
    }
}

impl View<'_> {
    /// Every variable of `scope` is open, and every edge is between them.
    pub(crate) fn fill<W: Weight>(&mut self, state: &State<'_, W>, scope: Scope) {
        self.variables.clear();
        self.variables.extend(state.variables(scope).iter().copied());
        for local in Var::all(self.variables.len()) {
            debug_assert!(state.is_open(self.variables[local]));
            self.places[self.variables[local]] = local;
        }
        let local = |literal: Lit<Global>| literal.mapped_to(self.places[literal.var()].even());
        let ends = state.conflicts(scope).iter().map(|it| it.ends.map(|end| state.resolve(end)));
        self.conflicts.clear();
        self.conflicts.extend(ends.map(|ends| ends.map(local)));
        self.edges.clear();
        self.edges.extend(state.edges(scope).iter().copied());
        self.priced.clear();
        self.priced.extend(self.edges.iter().map(|&edge| state.ends(edge).map(local)));
        self.link();
        let gains = self.variables.iter().map(|&variable| state.even_gain(variable));
        self.unit = common_divisor(gains.chain(self.edges.iter().map(|&edge| state.price(edge))));
    }

    fn link(&mut self) {
        let arcs = self.conflicts.iter().flat_map(|&[a, b]| [(a, !b), (b, !a)]);
        self.graph.refill(2 * self.len(), arcs.map(|(tail, head)| (tail.code(), head.code())));
    }

    /// How many variables there are.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.variables.len()
    }

    pub(crate) fn size(&self) -> Size {
        Size { variables: self.len(), conflicts: self.conflicts.len(), priced: self.priced.len() }
    }

    pub(crate) fn variables(&self) -> impl DoubleEndedIterator<Item = Var<Local>> + Clone + use<> {
        Var::all(self.len())
    }

    /// The literals that conflict with `literal`.
    #[inline]
    pub(crate) fn neighbours(
        &self,
        literal: Lit<Local>,
    ) -> impl ExactSizeIterator<Item = Lit<Local>> + Clone {
        self.graph.neighbours(literal)
    }

    /// How many conflicts `literal` has.
    #[inline]
    pub(crate) fn degree(&self, literal: Lit<Local>) -> usize {
        self.neighbours(literal).len()
    }

    #[inline]
    pub(crate) fn global(&self, literal: Lit<Local>) -> Lit<Global> {
        literal.mapped_to(self.variables[literal.var()].even())
    }

    /// The state's variable for one of the view's.
    #[inline]
    pub(crate) fn variable(&self, variable: Var<Local>) -> Var<Global> {
        self.variables[variable]
    }

    /// The view's literal for one of the state's, if it has one.
    #[inline]
    pub(crate) fn local(&self, literal: Lit<Global>) -> Option<Lit<Local>> {
        let place = self.places[literal.var()];
        let is_here = self.variables.get(place.index()) == Some(&literal.var());
        is_here.then_some(literal.mapped_to(place.even()))
    }

    /// The gain of the solution in which these literals hold.
    pub(crate) fn gain_of<W: Weight>(
        &self,
        state: &State<'_, W>,
        holds: impl Fn(Lit<Local>) -> bool,
    ) -> Result<W, Error> {
        debug_assert!(self.conflicts.iter().all(|&[a, b]| !(holds(a) && holds(b))));
        let mut gain = W::zero();
        for variable in self.variables().filter(|variable| holds(variable.even())) {
            gain.try_add(state.even_gain(self.variables[variable]))?;
        }
        for (&[a, b], &edge) in self.priced.iter().zip(self.edges.iter()) {
            if holds(a) && holds(b) {
                gain.try_sub(state.price(edge))?;
            }
        }
        Ok(gain)
    }
}

/// The greatest common divisor of integers, and 1 for vectors or where all are zero.
fn common_divisor<'a, W: Weight>(weights: impl Iterator<Item = &'a W>) -> i128 {
    let mut divisor = 0;
    for weight in weights {
        let mut rest = weight.to_integer().map_or(1, i128::unsigned_abs);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        if divisor == 1 {
            break;
        }
    }
    i128::try_from(divisor).unwrap_or(1).max(1)
}
