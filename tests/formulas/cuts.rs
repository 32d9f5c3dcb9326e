//! The cut front ends, QUBO, and the search on priced edges.

use core::ops::ControlFlow;

use mirror_poset::{
    Control, Element, Error, Optimum, Poset, Random, Violation, Workspace, cut, qubo, search,
};

use crate::node_limit;
use crate::support::cuts::{Edge, Priced, Trial, check_graph, check_priced_search};
use crate::support::posets::{Table, random_costs};

/// A weight with many ties, with few, or at the extremes.
fn weight(kind: usize, random: &mut Random) -> i64 {
    match (kind % 4, random.below(5)) {
        (0, _) => random.below(3) as i64 - 1,
        (3, 0) => i64::MAX - random.below(3) as i64,
        (3, 1) => i64::MIN + random.below(3) as i64,
        _ => random.below(41) as i64 - 20,
    }
}

fn trial(random: &mut Random) -> Trial {
    Trial { node_limit: node_limit(random), bytes: random.below(40_000) >> random.below(6) }
}

#[test]
fn cuts_and_qubo_match_brute_force() {
    let (random, mut persistent) = (&mut Random::new(1), 0);
    for round in 0..600 {
        let count = random.below(10);
        let mut edges: Vec<Edge> = Vec::new();
        for _ in 0..random.below(4 * count + 1) {
            let (u, v) = match edges.last() {
                // Successive terms on one pair are merged, so there must be some.
                Some(&(u, v, _)) if random.below(4) == 0 => [(u, v), (v, u)][random.below(2)],
                _ => (random.below(count), random.below(count)),
            };
            let weight = weight(round, random);
            edges.push((u, v, if round % 7 == 0 && u != v { weight.min(0) } else { weight }));
        }
        persistent += check_graph(count, &edges, trial(random));
    }
    assert!(persistent > 1000, "{persistent}");
}

#[test]
fn the_search_on_hard_and_priced_edges_matches_brute_force() {
    let (random, mut persistent) = (&mut Random::new(2), 0);
    for round in 0..1000 {
        let mut poset = Priced(Table::random(7, random), Vec::new());
        let count = poset.element_count();
        for _ in 0..random.below(2 * count + 1) {
            let (element, other) = (random.below(count), random.below(count));
            poset.1.push((element, other, weight(round, random), weight(round, random)));
        }
        persistent += check_priced_search(&poset, &random_costs(&poset, 20, random), trial(random));
    }
    assert!(persistent > 1000, "{persistent}");
}

#[test]
fn known_graphs_have_their_published_cuts() {
    // Petersen's graph has a maximum cut of 12, and K(n) one of ⌊n²/4⌋.
    let petersen = (0..5).flat_map(|v| [(v, (v + 1) % 5), (v, v + 5), (v + 5, (v + 2) % 5 + 5)]);
    assert_eq!(cut::maximum(10, petersen.map(|(u, v)| (u, v, 1_u8))).unwrap().value(), &12);
    let complete = (0..13).flat_map(|u| (0..u).map(move |v| (u, v, 1)));
    assert_eq!(cut::maximum(13, complete).unwrap().value(), &42);
}

#[test]
fn weights_may_be_vectors() {
    let edges = [(0, 1, [1, 0]), (1, 2, [0, 9]), (2, 0, [0, 5])];
    assert_eq!(cut::maximum(3, edges).unwrap().value(), &[1, 9]);
    assert_eq!(cut::minimum(3, edges, 0, 2).unwrap().value(), &[0, 9]);
}

#[test]
fn a_stopped_minimum_cut_has_a_true_bound() {
    let (side, random) = (150, &mut Random::new(3));
    let (source, sink) = (side * side, side * side + 1);
    let mut arcs = Vec::new();
    for at in 0..side * side {
        arcs.push([(source, at, 40), (at, sink, 40)][random.below(2)]);
        for next in [at + 1, at + side].map(|next| next % (side * side)) {
            arcs.extend([(at, next), (next, at)].map(|(u, v)| (u, v, random.below(50) as i32)));
        }
    }
    let best = cut::minimum(sink + 1, arcs.clone(), source, sink).unwrap();
    let mut stop = |_: &_| ControlFlow::Break(());
    let (control, workspace) = (&mut Control::new().on_poll(&mut stop), &Workspace::heap());
    let stopped =
        cut::minimum_in(sink + 1, arcs.clone(), source, sink, control, workspace).unwrap();
    assert!(!stopped.is_proven() && (1..*best.value()).contains(stopped.best_bound().unwrap()));
    for cut in [best, stopped] {
        let inside = |vertex| cut.side().contains(Element::new(vertex));
        let leaving = arcs.iter().filter(|&&(u, v, _)| inside(u) && !inside(v));
        assert_eq!(leaving.map(|arc| arc.2).sum::<i32>(), *cut.value());
    }
}

#[test]
fn bad_graphs_are_named() {
    let [zero, one, five] = [0, 1, 5].map(Element::new);
    let stray = Error::from(Violation::OutOfRange { element: five, count: 2 });
    for (error, noun) in [
        (cut::maximum(2, [(0, 5, 1)]).unwrap_err(), "vertex"),
        (cut::minimum(2, [(0, 1, 1)], 0, 5).unwrap_err(), "vertex"),
        (qubo::minimize(2, [(5, 0, 1)]).unwrap_err(), "variable"),
    ] {
        assert_eq!(error.to_string(), format!("{noun} 5 is out of range: there are 2"));
    }
    let poset = Priced(Table::new(1, &[]), vec![(0, 5, 1, 1)]);
    assert_eq!(search::minimize_priced(&poset, &[0, 0]), Err(stray));
    let negative = Violation::NegativePrice { element: one, other: zero };
    assert_eq!(cut::minimum(2, [(1, 0, -1)], 0, 1), Err(negative.into()));
    let same = Violation::SourceIsSink { element: one };
    assert_eq!(cut::minimum(2, [(0, 1, 1)], 1, 1), Err(same.into()));
    assert!(matches!(
        cut::frustration(2, core::iter::repeat((0, 1, 1))),
        Err(Error::TooLarge { .. })
    ));
}

#[test]
fn networks_with_few_terminal_arcs_match_the_search() {
    let (random, count) = (&mut Random::new(4), 60);
    for _ in 0..200 {
        let arcs = Vec::from_iter((0..4 * count).map(|at| {
            let head = (at / 4 + random.below(9)).saturating_sub(3).min(count - 1);
            (at / 4, head, random.below(20) as i32)
        }));
        // As a QUBO, an arc is w·x_u·(1 − x_v), and a large gain or cost holds each terminal.
        let terms = arcs.iter().flat_map(|&(u, v, weight)| [(u, u, weight), (u, v, -weight)]);
        let terms = terms.chain([(0, 0, -9999), (count - 1, count - 1, 9999)]);
        // One frustrated triangle, tied to the source, makes it a search and not one cut.
        let triangle =
            (0..3).flat_map(|at| [(count + at, count + (at + 1) % 3, 1), (0, count + at, 1)]);
        let least = *qubo::minimize(count + 3, terms.chain(triangle)).unwrap().cost() + 9999;
        let cut = cut::minimum(count, arcs.iter().copied(), 0, count - 1).unwrap();
        let inside = |vertex| cut.side().contains(Element::new(vertex));
        let leaving = arcs.iter().filter(|&&(u, v, _)| inside(u) && !inside(v));
        assert_eq!((leaving.map(|arc| arc.2).sum::<i32>(), *cut.value()), (least, least));
    }
}
