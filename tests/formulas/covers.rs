use mirror_poset::{Element, Error, Optimum, Random, Violation, vertex_cover};

use crate::node_limit;
use crate::support::formulas::check_cover;

#[test]
fn covers_and_independent_sets_are_best_with_loops_repeats_and_any_signs() {
    let random = &mut Random::new(1);
    for _ in 0..3000 {
        let (count, lightest) = (random.below(11), [1, 0, -4][random.below(3)]);
        let edge_count = random.below(3 * count + 1);
        let edges: Vec<_> =
            (0..edge_count).map(|_| (random.below(count), random.below(count))).collect();
        let weights: Vec<_> = (0..count).map(|_| lightest + random.below(9) as i64).collect();
        check_cover(&edges, &weights, node_limit(random));
    }
}

#[test]
fn the_petersen_graph_has_a_cover_of_six_and_an_independent_set_of_four() {
    let edges = (0..5).flat_map(|v| [(v, (v + 1) % 5), (v, v + 5), (v + 5, (v + 2) % 5 + 5)]);
    assert_eq!(*vertex_cover::minimum(10, edges.clone(), &[1_u8; 10]).unwrap().cost(), 6);
    assert_eq!(*vertex_cover::maximum_independent_set(10, edges, &[1_u8; 10]).unwrap().value(), 4);
}

#[test]
fn a_weight_that_stands_for_infinity_is_avoided_or_reported() {
    let cover = |edges: &[(usize, usize)]| {
        let cover = vertex_cover::minimum(3, edges.iter().copied(), &[u64::MAX, 7, u64::MAX]);
        cover.map(|cover| *cover.cost())
    };
    assert_eq!(cover(&[(0, 1), (1, 2)]), Ok(7));
    assert_eq!(cover(&[(0, 1), (1, 2), (2, 0)]), Err(Error::Overflow));
}

#[test]
fn ties_fall_the_same_way_each_time() {
    let cover = || vertex_cover::minimum(9, (0..9).map(|v| (v, (v + 1) % 9)), &[1; 9]).unwrap();
    assert_eq!(cover(), cover());
}

#[test]
fn a_graph_that_does_not_match_its_size_is_refused() {
    let stray = Violation::OutOfRange { element: Element::new(2), count: 2 };
    assert_eq!(vertex_cover::minimum(2, [(0, 2)], &[1, 1]), Err(stray.into()));
    assert!(matches!(vertex_cover::minimum(2, [], &[1]), Err(Error::WrongLength { .. })));
    assert!(matches!(vertex_cover::minimum(usize::MAX, [], &|_| 1), Err(Error::TooLarge { .. })));
}
