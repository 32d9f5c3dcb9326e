//! Maximum closure of any directed graph.
#![cfg(feature = "alloc")]

mod support;

use mirror_poset::closure::{self, Solver};
use mirror_poset::{Element, Error, Random, Violation, Workspace};
use support::closures::{Needs, check_against_flow, check_closures};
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
    let control = &mut mirror_poset::Control::new().on_poll(&mut stop);
    let poset = support::posets::stored(count, ladder);
    let stopped = closure::maximum_in(&poset, &gains, control, &Workspace::heap());
    assert_eq!(stopped, Err(mirror_poset::Error::Stopped));
}
