//! Small random states and brute force, for the tests of single rules and bounds.

use std::vec::Vec;

use super::numbering::Numbering;
use super::state::State;
use super::view::View;
use crate::poset::{Digraph, Objective, Sides};
use crate::{Random, Workspace};

/// A state with every variable open, and all its solutions.
pub(super) struct Case {
    pub(super) state: State<'static, i64>,
    pub(super) view: View<'static>,
    /// The gain, and a mask of the view's literals that hold.
    solutions: Vec<(i64, u32)>,
}

/// Cases of 3 to 9 variables with no repeated conflict, most like graphs, some with no solution.
pub(super) fn cases(count: u64) -> impl Iterator<Item = Case> {
    (0..count).map(|seed| Case::new(&mut Random::new(seed))).filter(|case| case.view.len() > 0)
}

impl Case {
    fn new(random: &mut Random) -> Self {
        let workspace = Workspace::heap();
        let (pairs, mixed, spread) =
            (3 + random.below(7), random.below(3), 1 + 2 * random.below(3));
        let mut arcs = Vec::new();
        for _ in 0..pairs + random.below(3 * pairs) {
            let [a, b] = [(); 2]
                .map(|()| (2 * random.below(pairs) + usize::from(random.below(8) < mixed)) as u32);
            arcs.extend((a / 2 != b / 2).then_some((a, b ^ 1)));
        }
        let mut graph = Digraph::mirrored(2 * pairs, arcs.iter().copied(), &workspace).unwrap();
        graph.simplify(&workspace).unwrap();
        let gains =
            workspace.buffer(pairs, |_| (1 + random.below(spread)) as i64 - mixed as i64).unwrap();
        let numbering = Numbering::new(
            &graph,
            &Sides::new(&graph, core::iter::empty(), &workspace).unwrap(),
            &workspace,
        )
        .unwrap();
        let state =
            State::new(&graph, &numbering, &Objective { gains, constant: 0 }, &workspace).unwrap();
        let mut view =
            View::new(state.variable_count(), state.conflicts.len(), &workspace).unwrap();
        view.fill(&state, &state.whole());
        let variables = 0..view.len() as u32;
        let masks = (0..1_u32 << view.len())
            .map(|odd| variables.clone().map(|i| 1 << (2 * i + (odd >> i & 1))).sum::<u32>());
        let gain = |mask: u32| {
            variables
                .clone()
                .map(|i| i64::from(mask >> (2 * i) & 1) * state.gain(view.global(2 * i)).unwrap())
                .sum()
        };
        let lawful =
            |mask: &u32| view.conflicts.iter().all(|&[a, b]| mask >> a & mask >> b & 1 == 0);
        let solutions = masks.filter(lawful).map(|mask| (gain(mask), mask)).collect();
        Self { state, view, solutions }
    }

    /// The best gain of the solutions that pass `keep`, which is told the state's literals that hold.
    pub(super) fn best_where(&self, keep: impl Fn(&dyn Fn(u32) -> bool) -> bool) -> Option<i64> {
        let kept = |mask: u32| keep(&|literal| mask >> self.view.local(literal).unwrap() & 1 == 1);
        self.solutions.iter().filter(|solution| kept(solution.1)).map(|solution| solution.0).max()
    }

    pub(super) fn best(&self) -> Option<i64> {
        self.best_where(|_| true)
    }

    /// The most of these literals of the view that any solution holds.
    pub(super) fn most_held(&self, literals: &[u32]) -> u32 {
        let held =
            |&(_, mask): &(i64, u32)| literals.iter().map(|literal| mask >> literal & 1).sum();
        self.solutions.iter().map(held).max().unwrap_or(0)
    }

    /// The gain of these literals of the view, if they are a solution.
    pub(super) fn gain_of(&self, holds: impl Fn(u32) -> bool) -> Option<i64> {
        let mask: u32 = (0..2 * self.view.len() as u32)
            .map(|literal| u32::from(holds(literal)) << literal)
            .sum();
        self.solutions.iter().find(|solution| solution.1 == mask).map(|solution| solution.0)
    }
}
