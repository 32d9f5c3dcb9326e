//! Listings as iterators, results that leave lent bytes, and posets behind pointers.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use mirror_poset::poset::StoredPoset;
use mirror_poset::semilattice::{self, Orientation};
use mirror_poset::{Control, Element, Error, Subset, Violation, Workspace, search};

use crate::sample;
use crate::support::laws::Edges;
use crate::support::memory::with_lent;
use crate::support::posets::{Table, complete_closed_subsets, cost_of, mask_of, members};
use crate::support::posets::{random_costs, subset_of};

fn masks(subsets: impl Iterator<Item = Subset<'static>>) -> Vec<u64> {
    let mut masks: Vec<_> = subsets.map(|subset| mask_of(&subset)).collect();
    masks.sort_unstable();
    masks
}

/// The poset and its orientation end with this function.
fn maximal_elements(poset: Table, base: u64) -> impl Iterator<Item = Subset<'static>> {
    let workspace = Workspace::default();
    let orientation = Orientation::new(&poset, &subset_of(&poset, base), &workspace).unwrap();
    orientation.into_maximal_elements(&workspace).unwrap()
}

#[test]
fn listings_are_iterators_that_outlive_their_posets() {
    for (poset, mut random) in sample(100, 7) {
        let (all, heap) = (complete_closed_subsets(&poset), &Workspace::heap());
        assert_eq!(masks(semilattice::subsets(&Rc::new(poset.clone()), heap).unwrap()), all);

        let base = all[random.below(all.len())];
        let near = semilattice::neighbors(&poset, &subset_of(&poset, base), heap).unwrap();
        assert!(
            masks(near)
                .into_iter()
                .eq(all.iter().copied().filter(|mask| (mask ^ base).count_ones() == 2))
        );

        let is_below = |a: u64, b: u64| a != b && (a ^ base) & !(b ^ base) == 0;
        let tops = all.iter().copied().filter(|&a| !all.iter().any(|&b| is_below(a, b)));
        assert!(masks(maximal_elements(poset.clone(), base)).into_iter().eq(tops));

        let costs = random_costs(&poset, 9, &mut random);
        let mut sorted: Vec<_> = all.iter().map(|&mask| cost_of(mask, &costs)).collect();
        sorted.sort_unstable();
        let ranked = search::Search::new(&Arc::new(poset), &costs).ranked_in(heap).unwrap();
        assert!(ranked.map(|next| i128::from(*next.unwrap().cost())).eq(sorted));
    }
}

#[test]
fn a_ranking_that_fails_ends() {
    let ranked = search::Search::new(&Table::new(2, &[]), &[0_u8, 200, 0, 200])
        .ranked_in(&Workspace::heap());
    let costs: Vec<_> = ranked.unwrap().map(|next| next.map(|it| *it.cost())).collect();
    assert_eq!(costs, [Ok(0), Ok(200), Ok(200), Err(Error::Overflow)]);
}

#[test]
fn a_copy_has_the_same_subsets_and_can_leave_lent_bytes() {
    for (poset, _) in sample(100, 7) {
        let (copy, originals) = with_lent(1 << 14, 1, |workspace, _| {
            let (copy, originals) = StoredPoset::copy_of(&poset, &workspace).unwrap();
            (copy.into_owned(), originals.into_owned())
        });
        let original = |mask| members(mask).map(|i| 1_u64 << originals[i].index()).sum();
        let mut subsets: Vec<u64> =
            complete_closed_subsets(&copy).into_iter().map(original).collect();
        subsets.sort_unstable();
        assert_eq!(subsets, complete_closed_subsets(&poset));
    }
    let lawless = Edges { duals: vec![2, 3, 0, 1], below: vec![vec![2], vec![], vec![], vec![]] };
    let violation = Violation::ComparableDuals { upper: Element::new(0), lower: Element::new(2) };
    assert_eq!(StoredPoset::copy_of(&lawless, &Workspace::heap()).err(), Some(violation.into()));
}

#[test]
fn a_flag_stops_a_routine_only_once_it_is_set() {
    let (poset, _) = crate::knotty(1).next().unwrap();
    for set in [false, true] {
        let flag = AtomicBool::new(set);
        let count =
            semilattice::count(&poset, &mut Control::new().stop_flag(&flag), &Workspace::heap());
        assert_eq!(count.err(), set.then_some(Error::Stopped));
    }
}
