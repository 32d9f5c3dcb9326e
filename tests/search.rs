//! The default optimiser.
#![cfg(feature = "alloc")]

mod support;

use mirror_poset::cost::Lexicographic;
use mirror_poset::{Control, Element, Optimum, Poset, Random, Workspace, search, vertex_cover};
use support::conflicts::Conflicts;
use support::posets::{Table, complete_closed_subsets, mask_of, members, random_costs};
#[cfg(feature = "arbitrary")]
use support::searches::check_every_stop;
use support::searches::check_minimum;

#[test]
fn optimum_matches_brute_force() {
    let mut random = Random::new(1);
    for round in 0..4000 {
        let poset = Table::random(10, &mut random);
        check_minimum(&poset, &random_costs(&poset, [1, 2, 9, 1000][round % 4], &mut random));
    }
}

#[test]
fn extreme_costs_give_the_optimum_or_an_overflow() {
    let mut random = Random::new(2);
    let extremes = [i64::MIN, i64::MIN / 4, -1, 0, 1, i64::MAX / 4, i64::MAX];
    for _ in 0..1000 {
        let poset = Table::random(7, &mut random);
        let costs: Vec<i64> =
            (0..poset.element_count()).map(|_| extremes[random.below(7)]).collect();
        check_minimum(&poset, &costs);
    }
}

#[test]
fn vectors_are_minimised_level_by_level() {
    let mut random = Random::new(3);
    for _ in 0..1000 {
        let poset = Table::random(10, &mut random);
        let levels = [1, 1, 3].map(|spread| random_costs(&poset, spread, &mut random));
        let total =
            |mask| levels.each_ref().map(|level| members(mask).map(|i| level[i]).sum::<i64>());
        let least = complete_closed_subsets(&poset).into_iter().map(total).min().unwrap();
        let dense = |element: Element| levels.each_ref().map(|level| level[element.index()]);
        let sparse = |element| {
            Lexicographic::from_entries([5, 70, 900].into_iter().zip(dense(element))).unwrap()
        };
        let (first, second) =
            (search::minimize(&poset, &dense).unwrap(), search::minimize(&poset, &sparse).unwrap());
        assert!(first.is_proven() && second.is_proven());
        assert_eq!([*first.cost(), total(mask_of(second.subset()))], [least, least]);
    }
}

#[test]
#[cfg(feature = "arbitrary")]
fn optimum_of_larger_posets_matches_plain_branching() {
    let (mut random, workspace, mut branched) = (Random::new(4), Workspace::heap(), 0);
    for _ in 0..320 {
        let (poset, costs) = Conflicts::random(&mut random);
        let least = poset.optimum(&costs);
        // Elimination solves most of these outright, unless the thresholds are lowered.
        for mut control in [Control::new(), mirror_poset::fuzzing::small_thresholds(Control::new())]
        {
            let solution = search::Search::new(&poset, &costs)
                .run_in(&mut control, &workspace)
                .map(crate::support::unassumed)
                .unwrap();
            solution.subset().check_complete_closed(&poset).unwrap();
            assert_eq!(
                (*solution.cost(), solution.is_proven()),
                (least, true),
                "{poset:?} {costs:?}"
            );
            branched += usize::from(control.progress().nodes() > 2);
        }
    }
    assert!(branched > 50, "only {branched} needed branching");
}

#[test]
fn cutting_planes_on_the_first_level_keep_ties_that_later_levels_break() {
    let mut random = Random::new(6);
    for round in 0..150 {
        let (poset, _) = Conflicts::random(&mut random);
        let first: &[i8] = [&[-1][..], &[-2, -2, -2, -2, -2, -2, 0], &[-3, -4, -5]][round % 3];
        poset.check_levels(|| [first[random.below(first.len())], random.below(9) as i8 - 5]);
    }
}

#[test]
#[cfg(feature = "arbitrary")]
fn stopping_at_any_poll_gives_a_valid_subset_and_a_true_bound() {
    let mut random = Random::new(5);
    let mut stops = 0;
    for _ in 0..40 {
        let (poset, costs) = Conflicts::random(&mut random);
        let least = poset.optimum(&costs);
        stops += check_every_stop(&poset, &costs, least, |control| control);
        stops += check_every_stop(&poset, &costs, least, mirror_poset::fuzzing::small_thresholds);
    }
    assert!(stops > 200, "only {stops} stops");
}

#[test]
fn a_chain_of_wide_blocks_takes_nodes_in_proportion_to_its_length() {
    const SIZE: usize = 40;
    let random = &mut Random::new(8);
    let pairs = (0..SIZE).flat_map(|u| (0..u).map(move |v| (u, v)));
    let block: Vec<_> = pairs.filter(|_| random.below(3) == 0).collect();
    // The last vertex of each copy is the first of the next.
    let cover = |copies: usize, free: &[usize]| {
        let starts = (0..copies).map(|copy| copy * (SIZE - 1));
        let edges = starts.flat_map(|at| block.iter().map(move |(u, v)| (at + u, at + v)));
        let weight = |vertex: Element| i32::from(!free.contains(&vertex.index()));
        let (count, mut control) =
            (copies * (SIZE - 1) + 1, Control::new().node_limit(200 * copies as u64));
        let found = vertex_cover::search(count, edges, &weight)
            .run_in(&mut control, &Workspace::heap())
            .map(crate::support::unassumed)
            .unwrap();
        assert!(found.is_proven(), "{copies} copies");
        *found.cost()
    };
    // Each copy costs at least what it does with its ends free, and at most what it does alone.
    assert!((20 * cover(1, &[0, SIZE - 1])..=20 * cover(1, &[])).contains(&cover(20, &[])));
}
