//! Maximum closure and minimum cut of any directed graph, cold and kept.
#![cfg(feature = "alloc")]

mod support;

use std::cell::Cell;

use mirror_poset::closure::{self, EdgeList, Solver};
use mirror_poset::poset::Assumption::{In, Out};
use mirror_poset::poset::{PricedEdge, PricedPoset};
use mirror_poset::{Control, Element, Error, Optimum, Poset, Random, Violation, Workspace};
use support::closures::{Needs, check_against_flow, check_closures};
use support::cuts::Priced;
use support::flows::{Step, check_kept};
use support::posets::random_costs;

fn random_graph(nodes: usize, edges: usize, acyclic: bool, random: &mut Random) -> Needs {
    let mut needs = vec![Vec::new(); nodes];
    for _ in 0..edges {
        let (a, b) = (random.below(nodes), random.below(nodes));
        let (upper, lower) = if acyclic { (a.max(b), a.min(b)) } else { (a, b) };
        needs[upper].push(lower);
    }
    Needs(needs)
}

#[test]
fn totals_and_both_extreme_closures_match_brute_force_cold_and_warm() {
    let mut random = Random::new(1);
    for round in 0..3000 {
        let nodes = random.below(11);
        let graph = random_graph(nodes, random.below(3 * nodes + 1), round % 3 > 0, &mut random);
        let rounds = [1, 3, 50, 2].map(|spread| random_costs(&graph, spread, &mut random));
        check_closures(&graph, &rounds);
    }
}

#[test]
fn larger_graphs_match_a_textbook_flow() {
    let mut random = Random::new(2);
    for round in 0..100 {
        let graph = random_graph(80, 60 + random.below(200), round % 4 > 0, &mut random);
        check_against_flow(&graph, &[(); 3].map(|()| random_costs(&graph, 20, &mut random)));
    }
}

#[test]
fn weights_that_stand_for_infinity_give_the_answer_or_an_overflow() {
    let graph = Needs(vec![vec![], vec![0], vec![0], vec![1, 2, 3]]);
    let (most, least) = (i64::MAX, i64::MIN);
    check_closures(
        &graph,
        &[vec![least, most, most, least], vec![0, most, most, 0], vec![least, least, least, most]],
    );
    assert_eq!(closure::maximum(&graph, &[0, i128::MAX, i128::MAX, 0]), Err(Error::Overflow));
}

#[test]
fn minimizing_accepts_unsigned_costs() {
    let workspace = Workspace::heap();
    let mut solver = Solver::new(Needs(vec![vec![], vec![0]]), &workspace).unwrap();
    assert_eq!(solver.minimize(&[0_u8, 255]), Ok(0));
    assert!(solver.largest(&workspace).unwrap().iter().eq([Element::new(0)]));
}

#[test]
fn bad_input_is_named() {
    let stray = Violation::OutOfRange { element: Element::new(5), count: 1 };
    assert_eq!(closure::maximum(&Needs(vec![vec![5]]), &[-1]), Err(stray.into()));
    let short = closure::maximum(&Needs(vec![vec![], vec![]]), &[1]);
    assert!(matches!(short, Err(Error::WrongLength { found: 1, expected: 2, .. })));
}

#[test]
fn a_long_flow_can_be_stopped() {
    let count: usize = 100_000;
    let ladder = (2..count).flat_map(|upper| [1, 2].map(|step| (2 * (upper - step), 2 * upper)));
    let gains = |element: Element| element.index() as i32 / 2 % 7 - 3;
    let mut stop = |_: &mirror_poset::Progress| core::ops::ControlFlow::Break(());
    let control = &mut Control::new().on_poll(&mut stop);
    let poset = support::posets::stored(count, ladder);
    let stopped = closure::maximum_in(&poset, &gains, control, &Workspace::heap());
    assert_eq!(stopped, Err(mirror_poset::Error::Stopped));
}

#[test]
fn a_kept_solver_with_priced_edges_matches_brute_force_after_every_step() {
    let random = &mut Random::new(3);
    for round in 0..800 {
        let nodes = 1 + random.below(9);
        let hard = random_graph(nodes, random.below(2 * nodes) * (round % 3) / 2, false, random);
        let mut graph = Priced(hard, Vec::new());
        for _ in 0..random.below(3 * nodes) {
            let [forward, backward] = [8, 3].map(|bound| match random.below(40) {
                0 => i64::MAX,
                _ => random.below(bound) as i64,
            });
            graph.1.push((random.below(nodes), random.below(nodes), forward, backward));
        }
        let number = |random: &mut Random| match random.below(60) {
            0 => i64::MAX,
            1 => i64::MIN,
            _ => random.below(21) as i64 - 10,
        };
        let steps = [(); 12].map(|()| match random.below(13) {
            0 => Step::Maximize((0..nodes).map(|_| number(random)).collect()),
            1 => Step::Minimize((0..nodes).map(|_| number(random)).collect()),
            2 => Step::KeepSuccessors,
            3 => Step::Nested(
                random_costs(&graph, 800, random),
                (0..nodes).map(|_| random.below(5) as u8).collect(),
            ),
            4 | 5 => Step::Toggle([In, Out][random.below(2)](Element::new(random.below(nodes)))),
            6 | 7 => {
                Step::Price(random.below(nodes), random.below(9) as i64, random.below(4) as i64)
            }
            _ => Step::Set(
                (0..=random.below(3)).map(|_| (random.below(nodes), number(random))).collect(),
            ),
        });
        check_kept(&graph, &steps, usize::MAX);
    }
}

#[test]
fn a_flow_that_is_stopped_and_changed_ends_where_a_cold_one_does() {
    let (random, workspace, nodes) = (&mut Random::new(4), Workspace::heap(), 30_000);
    let graph = random_graph(nodes, 3 * nodes, true, random);
    let mut gains = random_costs(&graph, 100, random);
    let mut solver = Solver::new(graph.clone(), &workspace).unwrap();
    solver.keep_successors(&workspace).unwrap();
    let mut stop = |_: &_| core::ops::ControlFlow::Break(());
    solver.set_gains(&gains).unwrap();
    let first = solver.solve_in(&mut Control::new().on_poll(&mut stop), &workspace);
    assert_eq!(first, Err(Error::Stopped));
    for changes in [1, 1, 10, nodes, nodes] {
        for _ in 0..changes {
            let element = random.below(nodes);
            gains[element] = random.below(401) as i64 - 200;
            solver.set_cost(Element::new(element), gains[element]).unwrap();
        }
        let first = solver.solve_in(&mut Control::new().on_poll(&mut stop), &workspace);
        assert!(changes < nodes || first == Err(Error::Stopped));
        let cold = closure::maximum(&graph, &gains).unwrap();
        assert_eq!(support::unassumed(solver.solve().unwrap()).value(), cold.value());
        assert_eq!(&solver.smallest(&workspace).unwrap(), cold.subset());
    }
    assert_eq!(solver.into_graph().0, graph.0);
}

#[test]
fn bad_prices_and_falling_gains_are_named() {
    let (workspace, [element, other]) = (Workspace::heap(), [0, 1].map(Element::new));
    let pair = Needs(vec![vec![], vec![]]);
    let refusal = |edge| Solver::priced(Priced(&pair, vec![edge]), &workspace).unwrap_err();
    assert_eq!(refusal((0, 1, 3, -1)), Violation::NegativePrice { element, other }.into());
    assert_eq!(
        refusal((0, 2, 1, 1)),
        Violation::OutOfRange { element: Element::new(2), count: 2 }.into()
    );

    let gain = |step: usize, at: Element| [[1, 1], [1, 2], [3, 1]][step][at.index()];
    let nested =
        Solver::new(&pair, &workspace).unwrap().nested(3, gain, &mut Control::new(), &workspace);
    assert_eq!(nested, Err(Violation::FallingGain { element: other, step: 2 }.into()));
}

/// Its priced edges are others once each element has been asked.
struct Fickle([Priced<Needs>; 2], Cell<usize>);

impl Poset for Fickle {
    fn element_count(&self) -> usize {
        self.0[0].element_count()
    }

    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.0[0].predecessors(element)
    }
}

impl PricedPoset for Fickle {
    type Cost = i64;

    fn priced_edges(&self, element: Element) -> impl Iterator<Item = PricedEdge<i64>> {
        let asked = self.1.replace(self.1.get() + 1);
        self.0[usize::from(asked >= self.element_count())].priced_edges(element)
    }
}

#[test]
fn priced_edges_that_change_are_refused_or_taken_as_last_given() {
    let (random, workspace, mut refused) = (&mut Random::new(5), Workspace::heap(), 0);
    for _ in 0..5000 {
        let graphs = [(); 2].map(|()| {
            let edges = (0..random.below(4)).map(|_| (random.below(4), random.below(4), 2, 1));
            Priced(Needs(vec![Vec::new(); 4]), edges.collect())
        });
        let (last, gains) = (graphs[1].clone(), random_costs(&graphs[0], 5, random));
        match Solver::priced(Fickle(graphs, Cell::new(0)), &workspace) {
            Ok(mut solver) => {
                let steady = Solver::priced(last, &workspace).unwrap().maximize(&gains);
                assert_eq!(solver.maximize(&gains), steady);
            }
            Err(error) => {
                assert_eq!(error, Violation::Unsteady.into());
                refused += 1;
            }
        }
    }
    assert!((1000..4900).contains(&refused), "{refused}");
}

#[test]
fn nested_closures_are_those_of_separate_solves_on_shallow_and_deep_graphs() {
    let (random, workspace, nodes) = (&mut Random::new(6), Workspace::heap(), 400);
    for round in 0..60 {
        let mut graph = random_graph(nodes, [3 * nodes, 10][round % 2], round % 3 > 0, random);
        let mut first = Vec::from_iter((0..nodes).map(|_| random.below(100) as i64 - 80));
        if round % 2 == 1 {
            // One long chain under a dear element is one deep tree.
            (1..nodes).for_each(|upper| graph.0[upper].push(upper - 1));
            first.iter_mut().for_each(|gain| *gain += 50);
            (first[0], first[nodes / 2]) = (-5000, -8000);
        }
        let rises = Vec::from_iter((0..nodes).map(|_| random.below(12) as i64));
        let gain = |step: usize, at: Element| first[at.index()] + step as i64 * rises[at.index()];
        let mut solver = Solver::new(&graph, &workspace).unwrap();
        let nested = solver.nested(10, gain, &mut Control::new(), &workspace).unwrap();
        for step in 0..10 {
            let alone = closure::maximum(&graph, &|at| gain(step, at)).unwrap();
            assert_eq!(&nested.gains()[step], alone.value());
            assert!(nested.elements(step).eq(alone.subset()));
        }
        assert!(nested.elements(0).count() < nested.elements(9).count());
    }
}

#[test]
fn an_error_loses_no_gain() {
    let (workspace, second) = (Workspace::heap(), Element::new(1));
    let mut solver = Solver::new(Needs(vec![vec![], vec![]]), &workspace).unwrap();
    let total = |solver: &mut Solver<'_, _, i64>| Ok(*support::unassumed(solver.solve()?).value());
    assert_eq!(solver.maximize(&[5, -3]), Ok(5));
    solver.set_cost(second, i64::MAX).unwrap();
    assert_eq!(total(&mut solver), Err(Error::Overflow));
    solver.set_cost(second, -3).unwrap();
    assert_eq!(total(&mut solver), Ok(5));

    assert!(matches!(solver.minimize(&[1]), Err(Error::WrongLength { .. })));
    let edge = PricedEdge::needs(second, 1);
    let no_edge = Violation::NoEdge { element: Element::new(0), other: second };
    assert_eq!(solver.set_price(Element::new(0), edge).err(), Some(no_edge.into()));
    let falling = |step: usize, _| -(step as i64);
    assert!(solver.nested(2, falling, &mut Control::new(), &workspace).is_err());
    solver.assume(In(second)).unwrap();
    assert_eq!(solver.maximize(&[0, 0]), Err(Error::Assumptions));
    let starved = solver.solve_in(&mut Control::new(), &Workspace::heap_with_limit(0));
    assert!(matches!(starved, Err(Error::OutOfMemory(_))));
    assert_eq!(total(&mut solver), Ok(2));

    let mut wide = Solver::new(Needs(vec![vec![], vec![]]), &workspace).unwrap();
    assert_eq!(wide.maximize(&[5, 3]), Ok(8));
    assert_eq!(wide.maximize(&[1, u128::MAX]), Err(Error::Overflow));
    assert_eq!(*support::unassumed(wide.solve().unwrap()).value(), 8);
}

#[test]
fn a_list_of_edges_is_the_graph_that_it_lists() {
    let (random, workspace) = (&mut Random::new(7), &Workspace::heap());
    for _ in 0..200 {
        let hard = random_graph(8, random.below(12), false, random);
        let priced = Vec::from_iter((0..9).map(|_| (random.below(8), random.below(8), 3)));
        let edges = (0..8).flat_map(|upper| hard.0[upper].iter().map(move |&lower| (upper, lower)));
        let list = EdgeList::new(8, edges, workspace).unwrap();
        let list = list.priced(priced.iter().copied(), workspace).unwrap();
        let graph = Priced(&hard, priced.iter().map(|&(u, v, price)| (u, v, price, 0)).collect());
        let gains = random_costs(&hard, 9, random);
        let best = Solver::priced(list, workspace).unwrap().maximize(&gains);
        assert_eq!(best, Solver::priced(graph, workspace).unwrap().maximize(&gains));
    }
    let stray = EdgeList::new(2, [(0, 2)], workspace);
    assert!(matches!(stray, Err(Error::Unknown { index: 2, count: 2, .. })));
}
