use mirror_poset::poset::HasseDiagram;
use mirror_poset::semilattice::Orientation;
use mirror_poset::{Control, Error, Random, Workspace, crossing};

use crate::support::lattices::*;
use crate::support::posets::{Table, random_costs, subset_of};
use crate::{any_subset, independent_sets, knotty, sample};

fn oriented(poset: &Table, base: u64) -> Orientation<'static> {
    Orientation::new(poset, &subset_of(poset, base), &Workspace::heap()).unwrap()
}

#[test]
fn maximal_elements_are_listed_once_and_intervals_are_optimised() {
    let counts = sample(3000, 10).map(|(poset, mut random)| {
        let costs = random_costs(&poset, 4, &mut random);
        check_orientation(&poset, any_subset(&poset, &mut random), &costs)
    });
    assert!(counts.filter(|&maximal| maximal >= 4).count() > 1000);
}

#[test]
fn the_crossing_distance_is_the_least_over_all_bases() {
    let distances: Vec<_> = sample(1500, 10)
        .map(|(poset, _)| check_crossing_distance(&poset, &mut Control::new()))
        .collect();
    assert!(distances.iter().filter(|&&edges| edges == 0).count() > 300);
    assert!(distances.iter().filter(|&&edges| edges > 0).count() > 500);
    assert!(distances.iter().filter(|&&edges| edges >= 4).count() > 200);
}

#[test]
fn the_optimiser_finds_the_least_cost() {
    for (poset, mut random) in sample(2000, 10) {
        let costs = random_costs(&poset, 1 + random.below(20), &mut random);
        check_crossing_optimizer(&poset, &costs, &mut Control::new());
    }
}

#[test]
fn stopping_at_any_poll_leaves_a_valid_answer_and_a_true_bound() {
    let (mut orienting, mut optimising) = (0, 0);
    for (poset, mut random) in sample(200, 9) {
        let costs = random_costs(&poset, 9, &mut random);
        optimising +=
            stop_at_each_poll(|control| check_crossing_optimizer(&poset, &costs, control));
    }
    for (poset, _) in knotty(12) {
        orienting += stop_at_each_poll(|control| _ = check_crossing_distance(&poset, control));
    }
    assert!(orienting > 0 && optimising > 200, "{orienting} and {optimising} stops");
}

#[test]
fn disjoint_crossing_pairs_reach_two_to_the_k() {
    for k in 0..=10 {
        let relations: Vec<_> = (0..k).map(|i| (4 * i + 1, 4 * i + 2)).collect();
        let odd_elements = (0..2 * k).map(|pair| 2 << (2 * pair)).sum();
        let orientation = oriented(&Table::new(2 * k, &relations), odd_elements);
        assert_eq!(orientation.crossing_pairs().count(), k);
        let mut tops = maximal_elements(&orientation);
        tops.dedup();
        assert_eq!(tops.len(), 1 << k);
    }
}

#[test]
fn the_running_example_has_its_published_values() {
    let poset = Table::running_example();
    for (base, pairs, maximal) in [(0b01_0101_0101, 3, 3), (0b01_0110_0101, 1, 2)] {
        let orientation = oriented(&poset, base);
        assert_eq!(orientation.crossing_pairs().count(), pairs);
        assert_eq!(maximal_elements(&orientation).len(), maximal);
    }
    assert_eq!(check_crossing_distance(&poset, &mut Control::new()), 2);
}

#[test]
fn a_cubic_graph_has_six_crossing_edges_for_each_cover_vertex_less_three_for_each_vertex() {
    let (random, workspace) = (&mut Random::new(1), &Workspace::heap());
    for n in [4, 6, 8, 10, 12, 14].repeat(5) {
        let edges = cubic_graph(n, random);
        let covers = |set: &u32| edges.iter().all(|(u, v)| (set >> u | set >> v) & 1 == 1);
        let cover = (0..1 << n).filter(covers).map(u32::count_ones).min().unwrap() as usize;
        let hasse = HasseDiagram::new(&independent_sets(n, edges), workspace).unwrap();
        let minimum = crossing::minimum(&hasse, &mut Control::new(), workspace).unwrap();
        assert_eq!(minimum.orientation().crossing_edge_count(), 6 * cover - 3 * n);
    }
}

/// A cycle, and a perfect matching that shares no edge with it.
fn cubic_graph(n: usize, random: &mut Random) -> Vec<(usize, usize)> {
    let mut order: Vec<usize> = (0..n).collect();
    while order.chunks(2).any(|ends| [1, n - 1].contains(&ends[0].abs_diff(ends[1]))) {
        random.shuffle(&mut order);
    }
    (0..n).map(|v| (v, (v + 1) % n)).chain(order.chunks(2).map(|ends| (ends[0], ends[1]))).collect()
}

#[test]
fn vector_costs_and_overflow_reach_the_caller() {
    let poset = independent_sets(3, [(0, 1), (1, 2), (2, 0)]);
    let costs = [[-1, 5], [0, 0], [-1, 4], [0, 0], [0, -9], [0, 0]];
    assert_eq!(*crossing::minimize(&poset, &costs).unwrap().cost(), [-1, 4]);
    assert_eq!(crossing::minimize(&poset, &[i8::MIN; 6]), Err(Error::Overflow));
    assert!(matches!(crossing::minimize(&poset, &[0; 5]), Err(Error::WrongLength { .. })));
}
