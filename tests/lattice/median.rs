use mirror_poset::{Element, Error, Violation, Workspace, semilattice};

use crate::support::lattices::{check_listing_and_count, check_median_graph, listed};
use crate::support::posets::{Table, subset_of};
use crate::{any_subset, sample};

#[test]
fn medians_paths_and_intervals_meet_their_definitions() {
    for (poset, mut random) in sample(1500, 8) {
        let count = 3 + 2 * random.below(3);
        let corners: Vec<_> = (0..count).map(|_| any_subset(&poset, &mut random)).collect();
        check_median_graph(&poset, &corners);
    }
}

#[test]
fn every_subset_is_listed_once_and_counted() {
    sample(1000, 11).for_each(|(poset, _)| check_listing_and_count(&poset));
}

#[test]
fn the_running_example_has_seven_subsets() {
    assert_eq!(listed(&Table::running_example()).len(), 7);
}

#[test]
fn what_is_no_vertex_of_the_median_graph_is_refused() {
    let (poset, workspace) = (Table::new(2, &[(0, 2)]), &Workspace::heap());
    let [good, open, short] = [0b0101, 0b0110, 0b0001].map(|mask| subset_of(&poset, mask));
    let [lower, upper] = [3, 1].map(Element::new);
    let not_closed = Error::from(Violation::NotClosed { upper, lower });
    assert_eq!(semilattice::distance(&poset, &good, &open), Err(not_closed));
    assert_eq!(semilattice::neighbors(&poset, &open, workspace).err(), Some(not_closed));
    let not_complete = Error::from(Violation::NotComplete { element: Element::new(2) });
    assert_eq!(
        semilattice::shortest_path(&poset, &good, &short, workspace).err(),
        Some(not_complete)
    );
    assert_eq!(semilattice::interval(&poset, &short, &good, workspace).err(), Some(not_complete));

    let other = subset_of(&Table::new(1, &[]), 1);
    let wrong_size = semilattice::join(&poset, &good, &good, &other, workspace);
    assert!(matches!(wrong_size, Err(Error::WrongLength { found: 2, expected: 4, .. })));
    for even in [&[][..], &[&good, &good]] {
        let median = semilattice::median(&poset, even, workspace);
        assert!(matches!(median, Err(Error::WrongLength { .. })));
    }
}
