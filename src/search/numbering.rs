//! From the problem's variables to the state's, and back.

use super::state::{Global, State, TRUE};
use crate::cost::Weight;
use crate::graph::{Digraph, Key, Lit, Table, Var, spread};
use crate::memory::allocate;
use crate::model::{Problem, Size};
use crate::{Buffer, Error, Subset, Workspace};

/// Numbers the variables of the unbalanced components breadth first, so that neighbours in the
/// graph are neighbours in memory however the caller numbered them.
pub(crate) struct Numbering<'w> {
    /// The problem's variable for each of the state's from 1.
    given: Buffer<'w, u32>,
    /// The constant for a variable that the state does not have.
    global: Table<'w, Var, Var<Global>>,
}

allocate! {
    impl['w] Numbering<'w> => (variables: usize) {
        given: room(variables),
        global: filled(variables, TRUE.var()),
    }
}

impl<'w> Numbering<'w> {
    /// Numbers `variables`, which no edge joins to any others.
    pub(crate) fn of<W: Weight>(
        problem: &Problem<'_, W>,
        variables: impl Iterator<Item = Var>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let Self { mut given, mut global } = Self::new(problem.variable_count(), workspace)?;
        let mut count = 0;
        let mut enter = |code: u32, _| {
            let is_new = global[Var::new(code)] == TRUE.var();
            if is_new {
                count += 1;
                global[Var::new(code)] = Var::new(count);
            }
            is_new
        };
        for start in variables.map(Var::code) {
            if enter(start, start) {
                spread(problem.hard, start, &mut given, &mut enter);
            }
        }
        Ok(Self { given, global })
    }

    #[inline]
    fn global(&self, literal: Lit) -> Lit<Global> {
        literal.mapped_to(self.global[literal.var()].even())
    }

    pub(crate) fn given(&self, literal: Lit<Global>) -> Lit {
        literal.mapped_to(Var::new(self.given[literal.var().index() - 1]).even())
    }

    /// The state's variables.
    pub(crate) fn variables(&self) -> impl Iterator<Item = Var<Global>> {
        Var::all(self.given.len() + 1).skip(1)
    }

    /// The literal of `variable` that a complete set of the problem's literals holds.
    pub(crate) fn held(&self, variable: Var<Global>, chosen: &Subset<'_>) -> Lit<Global> {
        variable.even().flipped_if(!chosen.has(self.given(variable.even()).code()))
    }

    /// The problem on these variables. A solution's gain is what it saves over holding neither
    /// literal of any of them, as [`Problem::cost`] counts that.
    pub(crate) fn state<'v, W: Weight>(
        &self,
        problem: &Problem<'_, W>,
        workspace: &Workspace<'v>,
    ) -> Result<State<'v, W>, Error> {
        let is_numbered = |literal: Lit| self.global[literal.var()] != TRUE.var();
        let priced = problem.priced.iter().filter(|edge| is_numbered(edge.ends[0]));
        let size = Size {
            variables: self.given.len() + 1,
            conflicts: self.conflicts(problem).count(),
            priced: priced.clone().count(),
        };
        Error::check_limit("edges", size.conflicts + size.priced, Digraph::ARC_LIMIT / 2)?;
        let mut state = State::new(size, workspace)?;
        for even in self.variables().map(Var::even) {
            state.add_gain(even, &problem.objective.gain(self.given(even).code())?)?;
        }
        self.conflicts(problem).for_each(|ends| state.add_conflict(ends));
        for edge in priced {
            // Each end that holds saves the price of neither, and holding both pays that back.
            let ends = edge.ends.map(|end| self.global(end));
            ends.iter().try_for_each(|&end| state.add_gain(end, &edge.neither))?;
            state.add_priced(ends, edge.both.plus(&edge.neither)?);
        }
        Ok(state)
    }

    /// Each conflict once, in the order of the numbering.
    fn conflicts<W: Weight>(
        &self,
        problem: &Problem<'_, W>,
    ) -> impl Iterator<Item = [Lit<Global>; 2]> {
        self.variables().flat_map(Var::literals).flat_map(|literal| {
            // A conflict is two arcs, but a literal's conflict with itself may be one or two.
            let mut looped = false;
            let others = problem.hard.neighbours(self.given(literal)).map(|it| self.global(it));
            others
                .map(move |other| [literal, other])
                .filter(move |[a, b]| a < b || (a == b && !core::mem::replace(&mut looped, true)))
        })
    }
}
