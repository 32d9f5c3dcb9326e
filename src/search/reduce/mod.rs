//! Local rules that fix or merge variables while keeping some best solution.
//!
//! Each rule argues by exchange: a solution that disagrees with it can be changed, at no loss, into
//! one that agrees. They are the rules of weighted independent set, widened to literals: a literal
//! can be exchanged away only if its dual has no conflict.

mod confine;
mod dominate;
mod fold;
mod lists;
mod twins;

use self::confine::Confinement;
use self::lists::{Lists, Marks};
use super::state::{FALSE, Scope, State, TRUE};
use crate::cost::Weight;
use crate::memory::Footprint;
use crate::{Buffer, Control, Error, Workspace};

/// The rules pass over literals with more rivals than this.
const MOST_RIVALS: usize = 64;
/// List entries walked between two polls.
const POLL_INTERVAL: usize = 1 << 18;
/// The costly rules may walk this many entries for each variable and conflict in scope.
const EFFORT: usize = 200;

type Rivals = heapless::Vec<u32, MOST_RIVALS>;

/// Which rules to apply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rules {
    /// Those that look at one literal's rivals.
    Cheap,
    /// Also those that look at the rivals' rivals.
    All,
}

/// What a rule finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Step {
    Fix(u32),
    Merge(u32, u32),
}

/// A stack of variables, each on it at most once.
struct Agenda<'w> {
    waiting: Buffer<'w, u32>,
    is_waiting: Buffer<'w, bool>,
}

impl<'w> Agenda<'w> {
    fn new(variables: usize, workspace: &Workspace<'w>) -> Result<Self, Error> {
        Ok(Self {
            waiting: workspace.with_capacity(variables)?,
            is_waiting: workspace.filled(variables, false)?,
        })
    }

    const fn footprint(variables: usize) -> Footprint {
        Footprint::of::<u32>(variables).and::<bool>(variables)
    }

    #[inline]
    fn add(&mut self, variable: u32) {
        if !core::mem::replace(&mut self.is_waiting[variable as usize], true) {
            self.waiting.push(variable);
        }
    }

    #[inline]
    fn take(&mut self) -> Option<u32> {
        let variable = self.waiting.pop()?;
        self.is_waiting[variable as usize] = false;
        Some(variable)
    }

    fn clear(&mut self) {
        while self.take().is_some() {}
    }
}

pub(super) struct Reducer<'w> {
    lists: Lists<'w>,
    /// Variables near a change, for the cheap rules and then for the costly ones.
    cheap: Agenda<'w>,
    costly: Agenda<'w>,
    /// Literals that must hold, and are not fixed yet.
    implied: Agenda<'w>,
    marks: Marks<'w>,
    confinement: Confinement<'w>,
    keep: Buffer<'w, bool>,
}

impl<'w> Reducer<'w> {
    pub(super) fn new(
        variables: usize,
        conflicts: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Ok(Self {
            lists: Lists::new(2 * variables, conflicts, workspace)?,
            cheap: Agenda::new(variables, workspace)?,
            costly: Agenda::new(variables, workspace)?,
            implied: Agenda::new(2 * variables, workspace)?,
            marks: Marks::new(2 * variables, workspace)?,
            confinement: Confinement::new(2 * variables, workspace)?,
            keep: workspace.with_capacity(conflicts)?,
        })
    }

    pub(super) const fn footprint(variables: usize, conflicts: usize) -> Footprint {
        Lists::footprint(2 * variables, conflicts)
            .then(Agenda::footprint(variables))
            .then(Agenda::footprint(variables))
            .then(Agenda::footprint(2 * variables))
            .then(Marks::footprint(2 * variables))
            .then(Confinement::footprint(2 * variables))
            .and::<bool>(conflicts)
    }

    /// Has the next [`reduce`](Self::reduce) look at this variable, changed or not.
    pub(super) fn review(&mut self, variable: u32) {
        self.cheap.add(variable);
    }

    /// Fixes `literals`, applies the rules around every change, and narrows `scope` to what is
    /// left. Returns false if that has no solution.
    pub(super) fn reduce<W: Weight>(
        &mut self,
        state: &mut State<'_, W>,
        scope: &mut Scope,
        literals: &[u32],
        rules: Rules,
        control: &mut Control<'_>,
    ) -> Result<bool, Error> {
        self.lists.fill(state, scope);
        self.lists.work = 0;
        literals.iter().for_each(|&literal| self.implied.add(literal));
        let effort = match rules {
            Rules::Cheap => 0,
            Rules::All => EFFORT.saturating_mul(scope.variables.len() + scope.conflicts.len()),
        };
        let mut feasible = self.propagate(state)?;
        while feasible {
            feasible = self.apply_rules(state, effort, control)?;
            if feasible && self.select_conflicts(state, scope) {
                state.narrow(scope, &self.keep);
                break;
            }
            feasible = feasible && self.propagate(state)?;
        }
        [&mut self.cheap, &mut self.costly, &mut self.implied].into_iter().for_each(Agenda::clear);
        Ok(feasible)
    }

    fn apply_rules<W: Weight>(
        &mut self,
        state: &mut State<'_, W>,
        effort: usize,
        control: &mut Control<'_>,
    ) -> Result<bool, Error> {
        let mut next_poll = self.lists.work + POLL_INTERVAL;
        let mut rivals = Rivals::new();
        loop {
            if self.lists.work >= next_poll {
                next_poll = self.lists.work + POLL_INTERVAL;
                if control.should_stop() {
                    return Ok(true);
                }
            }
            let (variable, costly) = match self.cheap.take() {
                Some(variable) => (variable, false),
                None => match self.costly.take() {
                    Some(variable) if self.lists.work < effort => (variable, true),
                    _ => return Ok(true),
                },
            };
            if !state.is_open(variable) {
                continue;
            }
            match self.examine(state, variable, costly, &mut rivals)? {
                Some(step) => {
                    self.cheap.add(variable);
                    if !self.apply(state, step)? {
                        return Ok(false);
                    }
                }
                None if costly => {}
                None => self.costly.add(variable),
            }
        }
    }

    fn examine<W: Weight>(
        &mut self,
        state: &State<'_, W>,
        variable: u32,
        costly: bool,
        rivals: &mut Rivals,
    ) -> Result<Option<Step>, Error> {
        for literal in [2 * variable, 2 * variable + 1] {
            if !state.is_welcome(literal) {
                continue;
            }
            let mut step = None;
            if !costly {
                step = fold::find(&mut self.lists, state, literal, rivals)?;
            } else if self.lists.rivals(state, literal, rivals) {
                step = twins::find(&mut self.lists, &mut self.marks, state, literal, rivals);
                if step.is_none() {
                    step =
                        dominate::find(&mut self.lists, &mut self.marks, state, literal, rivals)?;
                }
                if step.is_none() {
                    step =
                        self.confinement.find(&mut self.lists, &mut self.marks, state, literal)?;
                }
            }
            if step.is_some() {
                return Ok(step);
            }
        }
        Ok(None)
    }

    fn apply<W: Weight>(&mut self, state: &mut State<'_, W>, step: Step) -> Result<bool, Error> {
        match step {
            Step::Fix(literal) => self.implied.add(literal),
            Step::Merge(a, b) => self.merge(state, a, b)?,
        }
        self.propagate(state)
    }

    /// Makes two open literals of different variables equal.
    fn merge<W: Weight>(&mut self, state: &mut State<'_, W>, a: u32, b: u32) -> Result<(), Error> {
        let (lesser, greater) = state.by_bulk(a, b);
        for flip in [0, 1] {
            self.lists.walk(state, lesser ^ flip, |rival, _| {
                if rival == greater ^ flip {
                    self.implied.add(rival ^ 1);
                }
                self.cheap.add(rival / 2);
                true
            });
            // The greater one's rivals see only a change of gain, so a few of them are enough.
            let mut left = MOST_RIVALS / 8;
            self.lists.walk(state, greater ^ flip, |rival, _| {
                self.cheap.add(rival / 2);
                left -= 1;
                left > 0
            });
            self.lists.join(lesser ^ flip, greater ^ flip);
        }
        self.cheap.add(greater / 2);
        state.equate(lesser, greater)
    }

    /// Fixes the implied literals and all that follows. Returns false on a contradiction.
    fn propagate<W: Weight>(&mut self, state: &mut State<'_, W>) -> Result<bool, Error> {
        while let Some(literal) = self.implied.take() {
            match state.resolve(literal) {
                TRUE => {}
                FALSE => return Ok(false),
                literal => {
                    self.lists.walk(state, literal, |rival, _| {
                        self.implied.add(rival ^ 1);
                        true
                    });
                    self.lists.walk(state, literal ^ 1, |freed, _| {
                        self.cheap.add(freed / 2);
                        true
                    });
                    state.fix(literal)?;
                }
            }
        }
        Ok(true)
    }

    /// Flags one copy of each live conflict. Returns false if it found more literals to fix: those
    /// whose duals conflict with themselves, or with both literals of a variable.
    fn select_conflicts<W: Weight>(&mut self, state: &State<'_, W>, scope: &Scope) -> bool {
        self.keep.reset(scope.conflicts.len(), false);
        for &variable in state.variables[scope.variables.clone()]
            .iter()
            .filter(|&&variable| state.is_open(variable))
        {
            for literal in [2 * variable, 2 * variable + 1] {
                self.marks.clear();
                self.lists.walk(state, literal, |rival, conflict| {
                    self.marks.insert(rival);
                    if rival == literal || self.marks.has(rival ^ 1) {
                        self.implied.add(literal ^ 1);
                    }
                    self.keep[conflict] |= literal < rival;
                    true
                });
            }
        }
        self.implied.waiting.is_empty()
    }
}

/// Tries `rule` on every welcome literal of many small cases. Each step that it finds must keep a
/// best solution, and it must find many.
#[cfg(all(test, feature = "alloc"))]
fn check_rule(rule: impl Fn(&mut Reducer<'_>, &State<'_, i64>, u32, &mut Rivals) -> Option<Step>) {
    let mut steps = 0;
    for case in super::testing::cases(3000) {
        let state = &case.state;
        let mut reducer =
            Reducer::new(state.variable_count(), state.conflicts.len(), &Workspace::heap())
                .unwrap();
        reducer.lists.fill(state, &state.whole());
        for literal in
            (2..2 * state.variable_count() as u32).filter(|&literal| state.is_welcome(literal))
        {
            let mut rivals = Rivals::new();
            assert!(reducer.lists.rivals(state, literal, &mut rivals));
            let kept = match rule(&mut reducer, state, literal, &mut rivals) {
                None => continue,
                Some(Step::Fix(literal)) => case.best_where(|holds| holds(literal)),
                Some(Step::Merge(a, b)) => case.best_where(|holds| holds(a) == holds(b)),
            };
            assert_eq!(kept, case.best());
            steps += 1;
        }
    }
    assert!(steps > 300, "only {steps} steps");
}
