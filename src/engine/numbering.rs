//! From the problem's variables to the state's, and back.

use super::state::{Global, State, TRUE};
use crate::cost::Weight;
use crate::graph::{Digraph, Key, Lit, Table, Var};
use crate::memory::{Footprint, allocate};
use crate::model::{Incidence, Problem, Size};
use crate::{Buffer, Error, Subset, Workspace};

/// Numbers some of a problem's variables breadth first, so that neighbours in the graph are
/// neighbours in memory however the caller numbered them.
pub(crate) struct Numbering<'w> {
    /// The problem's variable for each of the state's from 1.
    given: Buffer<'w, Var>,
    /// The constant for a variable that the state does not have.
    global: Table<'w, Var, Var<Global>>,
    /// The places of the priced edges between those variables, in the order in which they were met.
    priced: Buffer<'w, u32>,
}

allocate! {
    impl['w] Numbering<'w> => (size: Size) {
        given: room(size.variables),
        global: filled(size.variables, TRUE.var()),
        priced: room(size.priced),
    }
}

impl<'w> Numbering<'w> {
    /// Numbers `variables`, which no edge joins to any others.
    pub(crate) fn of<W: Weight>(
        problem: &Problem<'_, W>,
        variables: impl Iterator<Item = Var>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let size = Size {
            variables: problem.variable_count(),
            conflicts: 0,
            priced: problem.priced.len(),
        };
        let mut numbering = Self::new(size, workspace)?;
        let incidence = Incidence::new(size.variables, problem.priced, workspace)?;
        let mut done = 0;
        for start in variables {
            numbering.enter(start);
            while let Some(&variable) = numbering.given.get(done) {
                done += 1;
                let heads = problem.hard.pair_heads(variable.code());
                heads.iter().for_each(|&head| numbering.enter(Lit::new(head).var()));
                for &at in incidence.places(variable) {
                    let [a, b] = problem.priced[at as usize].ends.map(Lit::var);
                    let other = if a == variable { b } else { a };
                    numbering.enter(other);
                    if numbering.global[variable] < numbering.global[other] {
                        numbering.priced.push(at);
                    }
                }
            }
        }
        Ok(numbering)
    }

    /// Of [`of`](Self::of).
    pub(crate) const fn search_footprint(size: Size) -> Footprint {
        Self::footprint(size).scratch(Incidence::footprint(size.variables, size.priced))
    }

    #[inline]
    fn enter(&mut self, variable: Var) {
        if self.global[variable] == TRUE.var() {
            self.given.push(variable);
            self.global[variable] = Var::new(self.given.len() as u32);
        }
    }

    #[inline]
    fn global(&self, literal: Lit) -> Lit<Global> {
        literal.mapped_to(self.global[literal.var()].even())
    }

    pub(crate) fn given(&self, literal: Lit<Global>) -> Lit {
        literal.mapped_to(self.given[literal.var().index() - 1].even())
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
        let size = Size {
            variables: self.given.len() + 1,
            conflicts: self.conflict_count(problem.hard),
            priced: self.priced.len(),
        };
        Error::check_limit("edges", size.conflicts + size.priced, Digraph::ARC_LIMIT / 2)?;
        let mut state = State::new(size, workspace)?;
        for even in self.variables().map(Var::even) {
            state.add_gain(even, &problem.objective.gain(self.given(even).code())?)?;
        }
        for literal in self.variables().flat_map(Var::literals) {
            let mut is_looped = false;
            for other in problem.hard.neighbours(self.given(literal)).map(|it| self.global(it)) {
                if literal < other
                    || (literal == other && !core::mem::replace(&mut is_looped, true))
                {
                    state.add_conflict([literal, other]);
                }
            }
        }
        for edge in self.priced.iter().map(|&at| &problem.priced[at as usize]) {
            // Each end that holds saves the price of neither, and holding both pays that back.
            let ends = edge.ends.map(|end| self.global(end));
            ends.iter().try_for_each(|&end| state.add_gain(end, &edge.neither))?;
            state.add_priced(ends, edge.both.plus(&edge.neither)?);
        }
        Ok(state)
    }

    /// A conflict is two arcs, but a literal's conflict with itself may be any number.
    fn conflict_count(&self, hard: &Digraph<'_>) -> usize {
        let ends = self.given.iter().flat_map(|it| it.literals()).map(|literal| {
            let loops = hard.neighbours(literal).filter(|&it| it == literal).count();
            hard.neighbours(literal).len() - loops + 2 * loops.min(1)
        });
        ends.sum::<usize>() / 2
    }

    /// Whether any literal both implies and is implied. If none is, as in a graph to cover, the
    /// implications have no cycle.
    pub(crate) fn has_paths(&self, hard: &Digraph<'_>) -> bool {
        self.given.iter().any(|it| it.literals().iter().all(|&it| hard.neighbours(it).len() > 0))
    }
}
