//! The guarantee, counted in nodes, on posets that are made to mislead the heuristic order.

use core::mem::MaybeUninit;
use core::ops::ControlFlow::{Break, Continue};
use std::vec::Vec;

use super::testing::{Owned, REFUSALS, TURNS};
use super::{full, guaranteed_footprint, lean};
use crate::control::Tuning;
use crate::cost::Lexicographic;
use crate::model::{self, Request};
use crate::poset::{HasseDiagram, PosetBuilder, StoredPoset};
use crate::search::{Search, Size, Strategy};
use crate::two_sat::{self, FormulaBuilder, Literal, Refutation, Variable, at_most};
use crate::{Control, Element, Optimum, Progress, Random, Workspace, crossing, cut};

/// The strategies that take turns with the bounded order.
const STRATEGIES: [Strategy; 2] = [Strategy::Auto, Strategy::Lean];

/// Conflicts between elements. Each has a *load* at some level, which both of its ends gain, so
/// that half of every variable is the relaxation's optimum.
#[derive(Default)]
struct Loads {
    pairs: usize,
    conflicts: Vec<([usize; 2], u32, i64)>,
}

impl Loads {
    /// The even elements of some new pairs.
    fn fresh(&mut self, count: usize) -> Vec<usize> {
        self.pairs += count;
        (self.pairs - count..self.pairs).map(|pair| 2 * pair).collect()
    }

    /// A poset with `k` crossing pairs at most, and three traps.
    ///
    /// Its core is a bipartite graph too wide to eliminate, with `k` more edges within one side.
    /// Cubes hang on it whose loads come at earlier levels: they draw every branch, and both of
    /// their sides gain alike. Conflicts that the crossing ones imply make those look like many.
    fn misleading(k: usize, random: &mut Random) -> Self {
        const CUBES: u32 = 16;
        const SIDE: usize = 50;
        let mut loads = Self::default();
        let (left, mut right) = (loads.fresh(SIDE), loads.fresh(SIDE));
        for _ in 0..6 {
            random.shuffle(&mut right);
            loads.conflicts.extend(
                left.iter()
                    .zip(&right)
                    .map(|(&u, &v)| ([u, v], CUBES, 2000 + random.below(900) as i64)),
            );
        }
        loads.conflicts.extend(
            (0..k).map(|at| {
                ([left[2 * at], left[2 * at + 1]], CUBES, 1000 + random.below(900) as i64)
            }),
        );
        for level in 0..CUBES {
            let corners = loads.fresh(8);
            for (at, bit) in (0..8_usize)
                .flat_map(|at| [1, 2, 4].map(|bit| (at, bit)))
                .filter(|(at, bit)| at & bit == 0)
            {
                loads.conflicts.push(([corners[at], corners[at | bit]], level, 1));
            }
            for (corner, side) in [(0, &left), (3, &left), (1, &right), (2, &right)] {
                let path = loads.fresh(2);
                let ends = [
                    [corners[corner], path[0]],
                    [path[0], path[1]],
                    [path[1], side[random.below(SIDE)]],
                ];
                loads.conflicts.extend(ends.map(|ends| (ends, CUBES, 1)));
            }
        }
        let above = [left[0], left[1]].map(|end| {
            let uppers = loads.fresh(20);
            for &upper in &uppers {
                loads.conflicts.extend(
                    [end ^ 1, right[random.below(SIDE)]].map(|it| ([upper, it], CUBES, 500)),
                );
            }
            uppers
        });
        loads.conflicts.extend(
            above[0].iter().flat_map(|&a| above[1].iter().map(move |&b| ([a, b], CUBES, 0))),
        );
        loads
    }

    fn poset(&self) -> StoredPoset<'static> {
        let workspace = Workspace::heap();
        let mut builder = PosetBuilder::new(self.pairs, &workspace).unwrap();
        for &([a, b], ..) in &self.conflicts {
            builder.relate(Element::new(b ^ 1), Element::new(a)).unwrap();
        }
        builder.build().unwrap()
    }

    fn costs(&self) -> Vec<Lexicographic> {
        let cost = |element| {
            let own = self.conflicts.iter().filter(|(ends, ..)| ends.contains(&element));
            Lexicographic::from_entries(own.map(|&(_, level, load)| (level, -load))).unwrap()
        };
        (0..2 * self.pairs).map(cost).collect()
    }
}

/// The nodes that the two orders may take together: a constant for the first turns, and a few times
/// the bounded order's tree.
fn allowed_nodes(k: usize) -> u64 {
    200 + (4 << k)
}

fn is_proven(k: usize, strategy: Strategy, tuning: Tuning, workspace: &Workspace<'_>) -> bool {
    let loads = Loads::misleading(k, &mut Random::new(k as u64));
    let (poset, costs) = (loads.poset(), loads.costs());
    let mut control = Control::new().node_limit(allowed_nodes(k));
    control.tuning = tuning;
    let search = Search::new(&poset, &costs).strategy(strategy);
    search.run_plain(&mut control, workspace).unwrap().is_proven()
}

#[test]
fn the_default_search_ends_within_its_bound_where_the_heuristic_order_is_lost() {
    for k in 1..=12 {
        assert!(is_proven(k, Strategy::Auto, Tuning::Standard, &Workspace::heap()), "k = {k}");
    }
}

#[test]
fn the_lean_search_keeps_the_guarantee() {
    for k in 1..=12 {
        assert!(is_proven(k, Strategy::Lean, Tuning::Standard, &Workspace::heap()), "k = {k}");
    }
}

#[test]
fn the_first_order_alone_is_lost_there() {
    for (k, strategy) in
        [2, 4, 6].into_iter().flat_map(|k| STRATEGIES.map(|strategy| (k, strategy)))
    {
        assert!(!is_proven(k, strategy, Tuning::HeuristicOrder, &Workspace::heap()), "k = {k}");
    }
}

#[test]
fn the_guaranteed_bytes_keep_the_guarantee_and_the_least_do_not() {
    for (k, strategy) in
        [2, 5, 8].into_iter().flat_map(|k| STRATEGIES.map(|strategy| (k, strategy)))
    {
        let loads = Loads::misleading(k, &mut Random::new(k as u64));
        let size = Size::new(loads.pairs, loads.conflicts.len()).strategy(strategy);
        let is_proven_in = |bytes| {
            let bytes = &mut std::vec![MaybeUninit::uninit(); bytes];
            is_proven(k, strategy, Tuning::Standard, &Workspace::new(bytes))
        };
        assert!(is_proven_in(size.guaranteed().to_run::<Lexicographic>()), "k = {k}");
        assert!(!is_proven_in(size.to_run_plain::<Lexicographic>()), "k = {k}");
    }
}

#[test]
fn in_the_guaranteed_bytes_no_turn_of_the_bounded_order_is_refused() {
    let (random, mut turns) = (&mut Random::new(11), 0);
    for round in 0..300 {
        let owned = Owned::random(12 + round % 30, random);
        let problem = owned.problem();
        let size = model::Size {
            variables: problem.variable_count(),
            conflicts: problem.hard.arc_count().div_ceil(2),
            priced: problem.priced.len(),
        };
        for (optimize, aids) in [(full(), true), (lean(), false)] {
            let bytes = guaranteed_footprint::<i64>(size, aids).bytes();
            let bytes = &mut std::vec![MaybeUninit::uninit(); bytes];
            let mut control = Control::new();
            control.tuning = [Tuning::BoundedOrder, Tuning::SmallThresholds][round % 2];
            REFUSALS.set(0);
            TURNS.set(0);
            optimize(&problem, Request::default(), &mut control, &Workspace::new(bytes)).unwrap();
            assert_eq!(REFUSALS.get(), 0, "{owned:?}");
            turns += TURNS.get();
        }
    }
    assert!(turns > 200, "only {turns} turns");
}

#[test]
fn the_search_for_a_transversal_keeps_to_a_node_limit() {
    // A least transversal of this graph is far out of reach.
    let random = &mut Random::new(3);
    let edges: Vec<_> = (0..2000).map(|_| (random.below(200), random.below(200), 1)).collect();
    let mut polls = 0..20_000;
    let mut observer = |_: &Progress| polls.next().map_or(Break(()), |_| Continue(()));
    let mut control = Control::new().node_limit(50).on_poll(&mut observer);
    control.tuning = Tuning::BoundedOrder;
    cut::maximum_in(200, edges, &mut control, &Workspace::heap()).unwrap();
    assert_eq!(control.progress().nodes(), 50);
}

#[test]
fn a_least_orientation_takes_at_most_four_to_the_k_nodes() {
    let workspace = Workspace::heap();
    for (k, mode) in (1..=12).flat_map(|k| [(k, Tuning::Standard), (k, Tuning::BoundedOrder)]) {
        let covers =
            HasseDiagram::new(&Loads::misleading(k, &mut Random::new(0)).poset(), &workspace)
                .unwrap();
        let mut control = Control::new().node_limit(1 << (2 * k));
        control.tuning = mode;
        let least = crossing::minimum(&covers, &mut control, &workspace).unwrap();
        assert!(least.is_proven() && least.orientation().crossing_edge_count() <= 2 * k, "k = {k}");
    }
}

#[test]
fn a_small_budget_is_refused_within_four_to_the_budget_nodes_however_hard_the_optimum() {
    // The maximum cut of this graph is far out of reach, and its relaxation says nothing.
    let (workspace, random) = (Workspace::heap(), &mut Random::new(7));
    let mut builder = FormulaBuilder::new(&workspace);
    for _ in 0..2500 {
        let [a, b] = [(); 2].map(|()| Variable::new(random.below(300)).positive());
        builder.soft(1, &[a, b]).unwrap().soft(1, &[!a, !b]).unwrap();
    }
    let formula = builder.build().unwrap();
    for (budget, mode) in (0..=12)
        .map(|it| (it, Tuning::Standard))
        .chain((0..=9).map(|it| (it, Tuning::BoundedOrder)))
    {
        let mut control = Control::new().node_limit(4 << (2 * budget));
        control.tuning = mode;
        let outcome = at_most(&formula, budget, &mut control, &workspace).unwrap();
        assert!(
            matches!(outcome.unsolvable(), Some(Refutation::LowerBound(bound)) if bound > budget)
        );
    }
}

#[test]
fn before_its_first_node_a_search_has_a_good_solution_and_a_useful_bound() {
    const SIDE: usize = 30;
    const CHORDS: u128 = 12;
    let (workspace, random) = (Workspace::heap(), &mut Random::new(9));
    let at = |x: usize, y: usize| Variable::new(x % SIDE + SIDE * (y % SIDE)).positive();
    let mut builder = FormulaBuilder::new(&workspace);
    let mut differ = |a: Literal, b: Literal| {
        builder.soft(1, &[a, b]).unwrap().soft(1, &[!a, !b]).unwrap();
    };
    for (x, y) in (0..SIDE * SIDE).map(|cell| (cell % SIDE, cell / SIDE)) {
        differ(at(x, y), at(x + 1, y));
        differ(at(x, y), at(x, y + 1));
    }
    // Colouring the torus as a chessboard breaks just these.
    for _ in 0..CHORDS {
        let [a, b] =
            [0, 1].map(|odd| at(2 * random.below(SIDE) + odd, 2 * random.below(SIDE) + odd));
        differ(a, b);
    }
    let (formula, control) = (builder.build().unwrap(), &mut Control::new().node_limit(0));
    let outcome = two_sat::minimize_in(&formula, Strategy::Auto, control, &workspace);
    let model = outcome.unwrap().solved().unwrap();
    assert!(*model.cost() <= CHORDS && 4 * model.lower_bound() >= 3 * CHORDS, "{model:?}");
}
