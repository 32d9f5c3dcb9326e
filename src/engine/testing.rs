//! Small random problems and brute force, for the tests of the search and of its parts.

use core::cell::Cell;
use std::vec::Vec;

use super::meter::Meter;
use super::numbering::Numbering;
use super::presolve::Rules;
use super::state::{Global, Scope, State, Step};
use super::tools::Tools;
use super::view::Local;
use crate::graph::{Digraph, Key, Lit, Var};
use crate::model::{Objective, PricedEdge, Problem};
use crate::{Control, Error, Random, Workspace};

std::thread_local! {
    /// The turns that the bounded order has begun on this thread, and how often it lacked memory.
    /// The search goes on without a word then, so only these can show it.
    pub(crate) static TURNS: Cell<usize> = const { Cell::new(0) };
    pub(crate) static REFUSALS: Cell<usize> = const { Cell::new(0) };
}

/// Counts a step of the bounded order that ran out of memory.
pub(crate) fn note_refusal<T>(step: &Result<T, Error>) {
    REFUSALS.set(REFUSALS.get() + usize::from(matches!(step, Err(Error::OutOfMemory(_)))));
}

/// A problem that owns its parts.
#[derive(Debug)]
pub(crate) struct Owned {
    pub(crate) hard: Digraph<'static>,
    pub(crate) priced: Vec<PricedEdge<i64>>,
    pub(crate) objective: Objective<'static, i64>,
}

impl Owned {
    /// Like a graph to cover, a graph to cut, or a mixture. Some have no solution.
    pub(crate) fn random(variables: usize, random: &mut Random) -> Self {
        let workspace = Workspace::heap();
        let (kind, mixed, spread) = (random.below(4), random.below(3), 1 + 2 * random.below(3));
        let (mut arcs, mut priced) = (Vec::new(), Vec::new());
        for _ in 0..variables + random.below(3 * variables) {
            let mut end = |_| {
                Var::new(random.below(variables) as u32).even().flipped_if(random.below(8) < mixed)
            };
            let [a, b]: [Lit; 2] = [(); 2].map(&mut end);
            let both = 1 + random.below(spread) as i64;
            if kind == 0 || kind == 1 && random.below(2) == 0 {
                arcs.extend(
                    (a.var() != b.var() || random.below(20) == 0)
                        .then_some((a.code(), (!b).code())),
                );
            } else if a.var() != b.var() {
                let neither = if kind == 2 { both } else { random.below(3) as i64 };
                priced.push(PricedEdge { ends: [a, b], both, neither });
            }
        }
        let gain = |_| if kind == 2 { 0 } else { (1 + random.below(spread)) as i64 - mixed as i64 };
        let objective =
            Objective { gains: workspace.buffer(variables, gain).unwrap(), constant: 0 };
        let hard = Digraph::mirrored(2 * variables, arcs.iter().copied(), &workspace).unwrap();
        Self { hard, priced, objective }
    }

    pub(crate) fn problem(&self) -> Problem<'_, i64> {
        Problem { priced: &self.priced, ..Problem::new(&self.hard, &self.objective) }
    }

    /// The cost of holding the odd literals of `mask`, if that breaks no hard edge.
    pub(crate) fn cost(&self, mask: u32) -> Option<i64> {
        let holds = |code: u32| mask >> (code / 2) & 1 == code & 1;
        let gains = (0..).zip(self.objective.gains.iter()).filter(|(at, _)| holds(2 * at));
        let prices = self.priced.iter().map(|edge| match edge.ends.map(|end| holds(end.code())) {
            [true, true] => edge.both,
            [false, false] => edge.neither,
            _ => 0,
        });
        let is_closed = self.hard.arcs().all(|(tail, head)| !holds(tail) || holds(head));
        is_closed.then(|| prices.sum::<i64>() - gains.map(|(_, gain)| gain).sum::<i64>())
    }

    pub(crate) fn least(&self) -> Option<i64> {
        (0..1 << self.objective.gains.len()).filter_map(|mask| self.cost(mask)).min()
    }
}

/// A state with one edge at most between two variables, its view, and all its solutions.
pub(crate) struct Case {
    pub(crate) state: State<'static, i64>,
    pub(crate) scope: Scope,
    pub(crate) tools: Tools<'static, i64>,
    /// The gain of each, and a mask of the view's variables that are odd.
    solutions: Vec<(i64, u32)>,
}

/// Cases of up to nine variables.
pub(crate) fn cases(count: u64) -> impl Iterator<Item = Case> {
    (0..count).filter_map(|seed| Case::new(&mut Random::new(seed)))
}

/// Runs `work` with a meter that never stops.
pub(crate) fn metered<T>(work: impl FnOnce(&mut Meter<'_, '_>) -> T) -> T {
    work(&mut Meter::new(&mut Control::new()))
}

impl Case {
    fn new(random: &mut Random) -> Option<Self> {
        let (workspace, variables) = (Workspace::heap(), 3 + random.below(7));
        let owned = Owned::random(variables, random);
        let numbering = Numbering::of(&owned.problem(), Var::all(variables), &workspace).unwrap();
        let state = numbering.state(&owned.problem(), &workspace).unwrap();
        let (tools, scope) = (Tools::new(state.size(), &workspace).unwrap(), state.whole());
        let mut case = Self { state, scope, tools, solutions: Vec::new() };
        case.take(scope, &[]).then_some(case)
    }

    /// Becomes what `steps` leave of `scope`. False if they leave no variable, or conflict.
    pub(crate) fn take(&mut self, scope: Scope, steps: &[Step]) -> bool {
        let Self { state, tools: Tools { reducer, view, scaled, .. }, .. } = self;
        let left = metered(|meter| reducer.reduce(state, scope, steps, Rules::Propagation, meter));
        let Some(left) = left.unwrap() else { return false };
        view.fill(state, left);
        scaled.fill(state, view);
        let is_broken = |mask, ends: &[Lit<Local>; 2]| ends.iter().all(|&end| holds(mask, end));
        let masks = (0..1 << view.len())
            .filter(|&mask| !view.conflicts.iter().any(|ends| is_broken(mask, ends)));
        let gain = |mask| view.gain_of(state, |literal| holds(mask, literal)).unwrap();
        self.solutions = masks.map(|mask| (gain(mask), mask)).collect();
        self.scope = left;
        view.len() > 0
    }

    /// The best gain of the solutions that pass `keep`, which is told the literals that hold.
    pub(crate) fn best_where(
        &self,
        keep: impl Fn(&dyn Fn(Lit<Global>) -> bool) -> bool,
    ) -> Option<i64> {
        let holds = |mask, it: Lit<Global>| {
            self.tools.view.local(it).map_or(!it.is_odd(), |it| holds(mask, it))
        };
        let kept = self.solutions.iter().filter(|&&(_, mask)| keep(&|it| holds(mask, it)));
        kept.map(|&(gain, _)| gain).max()
    }

    pub(crate) fn best(&self) -> Option<i64> {
        self.best_where(|_| true)
    }

    /// The gain of the candidate, if it is a solution.
    pub(crate) fn candidate_gain(&self) -> Option<i64> {
        let Tools { view, candidate, .. } = &self.tools;
        self.best_where(|holds| {
            view.variables().all(|it| holds(view.global(candidate.literal(it))))
        })
    }
}

fn holds(mask: u32, literal: Lit<Local>) -> bool {
    (mask >> literal.var().index() & 1 == 1) == literal.is_odd()
}
