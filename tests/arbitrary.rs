//! Any bytes give valid posets, formulas and instances, and many of them are not trivial.

#![cfg(feature = "arbitrary")]

mod support;

use arbitrary::{Arbitrary, Unstructured};
use mirror_poset::poset::{HasseDiagram, StoredPoset};
use mirror_poset::roommates::{Instance, RotationPoset};
use mirror_poset::two_sat::{self, Formula};
use mirror_poset::{Element, Poset, Random, Workspace};
use support::lattices::crossing_distance;
use support::laws::{Edges, check_laws};

/// A thousand values, from 0 to 499 bytes.
fn sample<T: for<'a> Arbitrary<'a>>() -> impl Iterator<Item = T> {
    (0..1000).map(|seed| {
        let mut random = Random::new(seed);
        let bytes: Vec<u8> = (0..seed / 2).map(|_| random.next_u64() as u8).collect();
        Unstructured::new(&bytes).arbitrary().unwrap()
    })
}

#[test]
fn posets_keep_the_laws() {
    for poset in sample::<StoredPoset<'_>>() {
        let elements = 0..poset.element_count();
        let below = |i| poset.predecessors(Element::new(i)).map(Element::index).collect();
        let duals = elements.clone().map(|i| i ^ 1).collect();
        assert_eq!(check_laws(&Edges { duals, below: elements.map(below).collect() }), Ok(()));
    }
}

#[test]
fn many_posets_must_cross() {
    let crossed = sample::<HasseDiagram<'_>>().filter(|it| crossing_distance(it) > 0).count();
    assert!((300..900).contains(&crossed), "{crossed}");
}

#[test]
fn formulas_are_satisfiable_or_not() {
    let heap = Workspace::heap();
    let satisfiable = |it: &Formula<'_>| two_sat::satisfy(it, &heap).unwrap().solved().is_some();
    let count = sample().filter(satisfiable).count();
    assert!((300..900).contains(&count), "{count}");
}

#[test]
fn instances_are_unsolvable_uncrossed_or_crossed() {
    let (heap, mut counts) = (Workspace::heap(), [0; 3]);
    for instance in sample::<Instance<'_>>() {
        let poset = RotationPoset::new(&instance, &heap).unwrap().solved();
        let distance = poset.map(|it| crossing_distance(&HasseDiagram::new(&it, &heap).unwrap()));
        counts[distance.map_or(0, |distance| 1 + distance.min(1))] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
}
