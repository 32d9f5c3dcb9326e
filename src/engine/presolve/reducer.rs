//! Takes steps, propagates them, and applies the rules around every change.

use super::lists::{Lists, Marks};
use super::outweigh::from_variable;
use super::rule::{Finding, Neighbours, Survey};
use super::{confine, dominate, fold, outweigh, twins};
use crate::cost::Weight;
use crate::engine::meter::{Meter, scans};
use crate::engine::params::{COSTLY_RULE_SCANS, MOST_FRONTIER, MOST_NEIGHBOURS, WOKEN_BY_MERGE};
use crate::engine::state::{Edge, FALSE, Global, Scope, State, Step, TRUE};
use crate::graph::{Lit, Partial, Table, Var};
use crate::memory::allocate;
use crate::model::Size;
use crate::{Buffer, Error};

/// Which rules to apply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rules {
    /// None: steps are only propagated.
    Propagation,
    /// Those that look at one variable's edges.
    Cheap,
    /// Also those that look at the neighbours' edges.
    All,
}

/// Why a reduction ended early.
enum Halt {
    NoSolution,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// A stack of variables, each on it at most once.
struct Agenda<'w> {
    waiting: Buffer<'w, Var<Global>>,
    is_waiting: Table<'w, Var<Global>, bool>,
}

allocate! {
    impl['w] Agenda<'w> => (variables: usize) {
        waiting: room(variables),
        is_waiting: filled(variables, false),
    }
}

impl Agenda<'_> {
    #[inline]
    fn add(&mut self, variable: Var<Global>) {
        if !core::mem::replace(&mut self.is_waiting[variable], true) {
            self.waiting.push(variable);
        }
    }

    #[inline]
    fn take(&mut self) -> Option<Var<Global>> {
        let variable = self.waiting.pop()?;
        self.is_waiting[variable] = false;
        Some(variable)
    }

    fn clear(&mut self) {
        while self.take().is_some() {}
    }
}

pub(crate) struct Reducer<'w> {
    pub(super) lists: Lists<'w>,
    /// Variables near a change, for the cheap rules and then for the costly ones.
    cheap: Agenda<'w>,
    costly: Agenda<'w>,
    /// What the literal being fixed implies. Empty between fixings.
    implied: Partial<'w>,
    pub(super) marks: Marks<'w>,
    pub(super) frontier: Buffer<'w, Lit<Global>>,
    /// For a marked variable, the priced edge by which it was met.
    met_by: Table<'w, Var<Global>, Edge>,
    /// For each conflict in scope, whether it is still needed.
    kept: Buffer<'w, bool>,
}

allocate! {
    impl['w] Reducer<'w> => (size: Size) {
        lists: part(Lists, size),
        cheap: part(Agenda, size.variables),
        costly: part(Agenda, size.variables),
        implied: part(Partial, size.variables),
        marks: part(Marks, size.variables),
        frontier: room(if size.variables < MOST_FRONTIER { size.variables } else { MOST_FRONTIER }),
        met_by: filled(size.variables_if_priced(), Edge(0)),
        kept: room(size.conflicts),
    }
}

impl Reducer<'_> {
    /// Has the next [`reduce`](Self::reduce) look at every variable of `scope`, changed or not.
    pub(crate) fn review<W: Weight>(&mut self, state: &State<'_, W>, scope: Scope) {
        state.variables(scope).iter().for_each(|&variable| self.cheap.add(variable));
    }

    /// Takes `steps`, and applies the rules around every change. Returns what is left of `scope`,
    /// or `None` if that has no solution.
    pub(crate) fn reduce<W: Weight>(
        &mut self,
        state: &mut State<'_, W>,
        scope: Scope,
        steps: &[Step],
        rules: Rules,
        meter: &mut Meter<'_, '_>,
    ) -> Result<Option<Scope>, Error> {
        self.lists.fill(state, scope);
        meter.spend(2 * scope.size().total());
        let effort = if rules == Rules::All { COSTLY_RULE_SCANS } else { 0 };
        let until = meter.after(scans(effort, scope.size().total()));
        let mut run = || {
            steps.iter().try_for_each(|&step| self.take(state, step))?;
            loop {
                if rules != Rules::Propagation {
                    self.apply_rules(state, until, meter)?;
                }
                if self.tidy(state, scope)? {
                    return Ok(state.shrink(scope, &self.kept));
                }
            }
        };
        let left = run();
        meter.spend(core::mem::take(&mut self.lists.work));
        self.cheap.clear();
        self.costly.clear();
        match left {
            Ok(scope) => Ok(Some(scope)),
            Err(Halt::NoSolution) => Ok(None),
            Err(Halt::Failed(error)) => Err(error),
        }
    }

    /// Empties the agendas. The costly rules end when the meter reads `until`.
    fn apply_rules<W: Weight>(
        &mut self,
        state: &mut State<'_, W>,
        until: u64,
        meter: &mut Meter<'_, '_>,
    ) -> Result<(), Halt> {
        let mut neighbours = Neighbours::new();
        while !meter.is_stopped() {
            meter.spend(core::mem::take(&mut self.lists.work));
            let (variable, rules) = match self.cheap.take() {
                Some(variable) => (variable, Rules::Cheap),
                None => match self.costly.take() {
                    Some(variable) if meter.is_before(until) => (variable, Rules::All),
                    _ => break,
                },
            };
            if !state.is_open(variable) || !self.combine_edges(state, variable, MOST_NEIGHBOURS)? {
                continue;
            }
            match self.examine(state, variable, rules, &mut neighbours)? {
                Some(Finding::Step(step)) => self.take(state, step)?,
                Some(Finding::Fold(literal)) => {
                    self.lists.neighbours(state, literal, &mut neighbours);
                    neighbours.iter().try_for_each(|&it| self.take(state, Step(literal, !it)))?;
                }
                None if rules == Rules::Cheap => {
                    self.costly.add(variable);
                    continue;
                }
                None => continue,
            }
            self.cheap.add(variable);
        }
        Ok(())
    }

    /// Tries each rule on one variable. One with priced edges gets only `outweigh`. The other rules
    /// are given each preferred literal that has at most `MOST_NEIGHBOURS` neighbours.
    fn examine<W: Weight>(
        &mut self,
        state: &State<'_, W>,
        variable: Var<Global>,
        rules: Rules,
        neighbours: &mut Neighbours,
    ) -> Result<Option<Finding>, Error> {
        let survey = &mut Survey { state, lists: &mut self.lists, marks: &mut self.marks };
        if !survey.lists.is_plain(state, variable) {
            return if rules == Rules::Cheap { outweigh::find(survey, variable) } else { Ok(None) };
        }
        for literal in variable.literals() {
            if !state.is_preferred(literal) || !survey.lists.neighbours(state, literal, neighbours)
            {
                continue;
            }
            let found = if rules == Rules::Cheap {
                fold::find(survey, literal, neighbours)?
            } else if let found @ Some(_) = twins::find(survey, literal, neighbours)? {
                found
            } else if let found @ Some(_) = dominate::find(survey, literal, neighbours)? {
                found
            } else {
                confine::find(survey, literal, &mut self.frontier)?
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Takes a step, with all that it implies.
    fn take<W: Weight>(&mut self, state: &mut State<'_, W>, step: Step) -> Result<(), Halt> {
        match (state.resolve(step.0), state.resolve(step.1)) {
            (a, b) if a == b => Ok(()),
            (a, b) if a == !b => Err(Halt::NoSolution),
            (literal, TRUE) | (TRUE, literal) => self.fix(state, literal),
            (literal, FALSE) | (FALSE, literal) => self.fix(state, !literal),
            (a, b) => self.merge(state, a, b),
        }
    }

    /// Makes an open literal hold.
    fn fix<W: Weight>(&mut self, state: &mut State<'_, W>, it: Lit<Global>) -> Result<(), Halt> {
        self.implied.undo_to(0);
        self.implied.assume((&mut self.lists, &*state), it.code()).map_err(|_| Halt::NoSolution)?;
        for at in 0..self.implied.trail().len() {
            let literal = Lit::new(self.implied.trail()[at]);
            self.wake_neighbours(state, !literal, usize::MAX);
            state.equate(literal, TRUE)?;
            self.settle_edges(state, literal.var())?;
        }
        Ok(())
    }

    /// Makes two open literals of different variables equal.
    fn merge<W: Weight>(
        &mut self,
        state: &mut State<'_, W>,
        a: Lit<Global>,
        b: Lit<Global>,
    ) -> Result<(), Halt> {
        let [lesser, greater] = state.by_bulk(a, b);
        let mut excluded = [FALSE; 2];
        for (flip, excluded) in [false, true].into_iter().zip(&mut excluded) {
            let merged = greater.flipped_if(flip);
            self.lists.walk(state, lesser.flipped_if(flip), |neighbour, _| {
                if neighbour == merged {
                    *excluded = merged;
                }
                self.cheap.add(neighbour.var());
                true
            });
            self.wake_neighbours(state, merged, WOKEN_BY_MERGE);
        }
        self.cheap.add(greater.var());
        state.equate(lesser, greater)?;
        self.settle_edges(state, lesser.var())?;
        self.lists.join(lesser, greater);
        excluded.into_iter().try_for_each(|literal| self.take(state, Step::fix(!literal)))
    }

    /// Puts up to `most` of a literal's neighbours on the agenda.
    fn wake_neighbours<W: Weight>(
        &mut self,
        state: &State<'_, W>,
        it: Lit<Global>,
        mut most: usize,
    ) {
        self.lists.walk(state, it, |neighbour, _| {
            self.cheap.add(neighbour.var());
            most -= 1;
            most > 0
        });
    }

    /// After a variable is closed, retires the priced edges that this settles, and puts the ends of
    /// all of them on the agenda.
    fn settle_edges<W: Weight>(
        &mut self,
        state: &mut State<'_, W>,
        variable: Var<Global>,
    ) -> Result<(), Error> {
        let mut cursor = self.lists.edges(variable);
        while let Some(edge) = self.lists.next_edge(state, &mut cursor) {
            state.ends(edge).iter().for_each(|end| self.cheap.add(end.var()));
            state.retire_if_settled(edge)?;
        }
        Ok(())
    }

    /// Adds up an open variable's parallel priced edges. Returns false if it gave up because there
    /// are more than `most` neighbours.
    fn combine_edges<W: Weight>(
        &mut self,
        state: &mut State<'_, W>,
        variable: Var<Global>,
        mut most: usize,
    ) -> Result<bool, Error> {
        self.marks.clear();
        let mut cursor = self.lists.edges(variable);
        while let Some(edge) = self.lists.next_edge(state, &mut cursor) {
            let other = from_variable(state.ends(edge), variable)[1].var();
            if !self.marks.insert(other.even()) && state.is_live(self.met_by[other]) {
                state.combine(edge, self.met_by[other])?;
                self.cheap.add(other);
            } else if most == 0 {
                return Ok(false);
            } else {
                self.met_by[other] = edge;
                most -= 1;
            }
        }
        Ok(true)
    }

    /// Leaves one edge of one kind between any two variables, and flags one copy of each conflict.
    /// Returns false if it also fixed a literal, and so must run again.
    fn tidy<W: Weight>(&mut self, state: &mut State<'_, W>, scope: Scope) -> Result<bool, Halt> {
        self.kept.reset(scope.size().conflicts, false);
        let mut is_tidy = true;
        for at in 0..scope.size().variables {
            let variable = state.variables(scope)[at];
            if state.is_open(variable) {
                self.combine_edges(state, variable, usize::MAX)?;
            }
            for literal in variable.literals() {
                if !state.is_open(variable) || self.lists.is_free(state, literal) {
                    continue;
                }
                if self.flag_conflicts(state, literal) {
                    self.retire_beside_conflicts(state, literal)?;
                } else {
                    is_tidy = false;
                    self.fix(state, !literal)?;
                }
            }
        }
        Ok(is_tidy)
    }

    /// Flags the literal's conflicts and marks its neighbours. Returns false if it cannot hold,
    /// since it conflicts with itself or with both literals of a variable.
    fn flag_conflicts<W: Weight>(&mut self, state: &State<'_, W>, literal: Lit<Global>) -> bool {
        self.marks.clear();
        self.lists.walk(state, literal, |neighbour, conflict| {
            self.marks.insert(neighbour);
            self.kept[conflict] |= literal < neighbour;
            neighbour != literal && !self.marks.has(!neighbour)
        })
    }

    /// Retires the priced edges between `literal`'s variable and its neighbours, which are marked.
    fn retire_beside_conflicts<W: Weight>(
        &mut self,
        state: &mut State<'_, W>,
        literal: Lit<Global>,
    ) -> Result<(), Error> {
        let mut cursor = self.lists.edges(literal.var());
        while let Some(edge) = self.lists.next_edge(state, &mut cursor) {
            let other = from_variable(state.ends(edge), literal.var())[1];
            if let Some(neighbour) = [other, !other].into_iter().find(|&it| self.marks.has(it)) {
                state.retire_beside(edge, [literal, neighbour])?;
            }
        }
        Ok(())
    }
}
