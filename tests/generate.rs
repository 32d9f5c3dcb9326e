//! Generated instances have their models' distributions, and never change.

#![cfg(feature = "alloc")]

mod support;

use std::collections::BTreeMap;

use mirror_poset::generate::{self, GenerateError};
use mirror_poset::roommates::Instance;
use mirror_poset::{Element, Error, MirrorPoset, Poset, Random, Workspace};
use support::posets::{self, Table};
use support::roommates::{Lists, matched};

/// Each random family at one size.
fn families(agents: usize, seed: u64) -> [Lists; 5] {
    let heap = Workspace::heap();
    [
        generate::uniform(agents, &mut Random::new(seed), &heap),
        generate::incomplete(agents, 0.5, &mut Random::new(seed), &heap),
        generate::marriage(agents / 2, &mut Random::new(seed), &heap),
        generate::mallows(agents, 0.7, &mut Random::new(seed), &heap),
        generate::euclidean(agents, 2, 0.25, &mut Random::new(seed), &heap),
    ]
    .map(|instance| Lists::of(&instance.unwrap()))
}

/// These values define the output. A change here breaks users' experiments.
#[test]
fn a_seed_gives_the_same_instance_for_good() {
    let digits = |list: &Vec<usize>| list.iter().map(usize::to_string).collect::<String>();
    let text = |lists: Lists| lists.0.iter().map(digits).collect::<Vec<_>>().join(" ");
    assert_eq!(
        families(6, 1).map(text),
        [
            "21453 02543 03541 40152 01253 23140",
            "145 0 3 524 03 03",
            "354 435 354 012 210 021",
            "24513 35204 13045 02541 01325 02314",
            "25431 30524 04531 10254 52031 20431"
        ]
    );
    let mix = |hash: u64, &entry: &usize| (hash ^ entry as u64).wrapping_mul(0x0100_0000_01B3);
    let digest = |lists: Lists| lists.0.iter().flatten().fold(0, mix);
    assert_eq!(
        families(200, 2).map(digest),
        [
            12107170064145157816,
            10960099607139022538,
            2129761910755523932,
            7603623449248448200,
            5780013872189804690
        ]
    );
    let heap = Workspace::heap();
    let doubling = generate::irving_leather(4, &heap).unwrap();
    assert_eq!(text(Lists::of(&doubling)), "4567 5476 6745 7654 3210 2301 1032 0123");
    let two_pairs = generate::realized(&Table::new(2, &[(0, 2)]), &heap).unwrap();
    assert_eq!(text(Lists::of(&two_pairs)), "13 240 31 02 517 64 75 46");
}

#[test]
fn lists_are_valid_and_returned_at_every_size() {
    for agents in 0..40 {
        for lists in families(agents, agents as u64) {
            assert_eq!(lists.instance().one_sided_count(&Workspace::heap()), Ok(0));
        }
    }
}

/// Within four and a half standard deviations.
fn assert_frequency(count: usize, trials: usize, probability: f64) {
    let mean = trials as f64 * probability;
    let allowed = 4.5 * (mean * (1.0 - probability)).sqrt();
    assert!((count as f64 - mean).abs() <= allowed, "{count} of {trials}, expected {mean}");
}

#[test]
fn each_inversion_makes_a_mallows_list_less_likely_by_the_dispersion() {
    const TRIALS: usize = 20_000;
    let mut random = Random::new(3);
    for dispersion in [0.5, 0.9, 1.0_f64] {
        let mut counts = BTreeMap::new();
        for _ in 0..TRIALS {
            let instance = generate::mallows(5, dispersion, &mut random, &Workspace::heap());
            *counts.entry(Lists::of(&instance.unwrap()).0.swap_remove(2)).or_insert(0) += 1;
        }
        assert_eq!(counts.len(), 24);
        let weight = |list: &[usize]| {
            let inversions =
                (0..4).map(|i| list[i..].iter().filter(|&&later| later < list[i]).count());
            dispersion.powi(inversions.sum::<usize>() as i32)
        };
        let total: f64 = counts.keys().map(|list| weight(list)).sum();
        counts
            .iter()
            .for_each(|(list, &count)| assert_frequency(count, TRIALS, weight(list) / total));
    }
}

#[test]
fn each_pair_is_acceptable_with_the_given_probability() {
    const TRIALS: usize = 4000;
    let mut random = Random::new(4);
    for density in [0.0, 0.1, 0.8, 1.0] {
        let mut draw = |_| {
            Lists::of(&generate::incomplete(5, density, &mut random, &Workspace::heap()).unwrap())
        };
        let samples: Vec<Lists> = (0..TRIALS).map(&mut draw).collect();
        for (a, b) in (0..5).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let count = samples.iter().filter(|lists| lists.rank(a, b).is_some()).count();
            assert_frequency(count, TRIALS, density);
        }
    }
}

#[test]
fn mutual_distances_leave_one_stable_matching() {
    for seed in 0..100 {
        let instance = generate::euclidean(9, 3, 0.0, &mut Random::new(seed), &Workspace::heap());
        assert_eq!(Lists::of(&instance.unwrap()).stable_matchings().len(), 1);
    }
}

#[test]
fn irving_and_leathers_family_has_the_published_counts() {
    let count = |side| {
        Lists::of(&generate::irving_leather(side, &Workspace::heap()).unwrap())
            .stable_matchings()
            .len()
    };
    assert_eq!([1, 2, 4, 8].map(count), [1, 2, 10, 268]);
}

#[test]
fn a_realized_poset_keeps_its_subsets_and_their_costs() {
    let heap = Workspace::heap();
    for mut random in (0..300).map(Random::new) {
        let poset = Table::random(5, &mut random);
        let costs = posets::random_costs(&poset, 3, &mut random);
        let elements = (0..poset.element_count()).map(Element::new);
        let lesser: Vec<Element> = elements.filter(|&it| it < poset.dual(it)).collect();
        let check = |instance: Instance<'_>| -> Vec<i128> {
            let lists = Lists::of(&instance);
            let (mut masks, mut offsets) = (Vec::new(), Vec::new());
            for partners in lists.stable_matchings() {
                let held =
                    |(i, &it)| if partners[4 * i] == Some(4 * i + 1) { poset.dual(it) } else { it };
                let mask: u64 = lesser.iter().enumerate().map(|pair| 1 << held(pair).index()).sum();
                let ranks: usize = matched(&partners).map(|(a, b)| lists.rank(a, b).unwrap()).sum();
                masks.push(mask);
                offsets.push(ranks as i128 - posets::cost_of(mask, &costs));
            }
            masks.sort_unstable();
            assert_eq!(masks, posets::complete_closed_subsets(&poset));
            offsets
        };
        check(generate::realized(&poset, &heap).unwrap());
        let offsets = check(generate::realized_with_costs(&poset, &costs, &heap).unwrap());
        assert!(offsets.iter().all(|&offset| offset == offsets[0]));
    }
}

#[test]
fn bad_parameters_and_huge_sizes_are_refused_at_once() {
    let (heap, random) = (Workspace::heap(), &mut Random::new(0));
    let message = |result: Result<Instance<'_>, GenerateError>| result.unwrap_err().to_string();
    assert_eq!(
        message(generate::incomplete(4, f64::NAN, random, &heap)),
        "the density must be from 0 to 1"
    );
    assert_eq!(
        message(generate::mallows(4, 1.5, random, &heap)),
        "the dispersion must be from 0 to 1"
    );
    assert_eq!(
        message(generate::irving_leather(6, &heap)),
        "the size of a side must be a power of two"
    );
    assert!(message(generate::euclidean(4, 0, 0.0, random, &heap)).contains("dimensions"));
    for agents in [1 << 20, usize::MAX] {
        for result in [
            generate::uniform(agents, random, &heap),
            generate::incomplete(agents, 0.5, random, &heap),
            generate::marriage(agents, random, &heap),
            generate::mallows(agents, 0.5, random, &heap),
            generate::euclidean(agents, 2, 0.0, random, &heap),
        ] {
            assert!(matches!(result, Err(GenerateError::Capacity(Error::TooLarge { .. }))));
        }
    }
    let costly = generate::realized_with_costs(&Table::new(1, &[]), &[i64::MIN, i64::MAX], &heap);
    assert!(matches!(costly, Err(Error::TooLarge { .. })));
    assert!(heap.peak() < 1000);
}
