use std::collections::HashSet;
use std::mem::{MaybeUninit, discriminant};
use std::ops::ControlFlow;

use mirror_poset::poset::{HasseDiagram, PosetBuilder, validate, validate_covers};
use mirror_poset::{Control, Element, Error, MirrorPoset, OrientablePoset, Poset, Progress};
use mirror_poset::{Random, Violation, Workspace};

use crate::support::laws::{Edges, check_builder, check_laws};
use crate::support::posets::Table;

fn random_relations(pairs: usize, count: usize, random: &mut Random) -> Vec<(usize, usize)> {
    (0..count).map(|_| (random.below(2 * pairs), random.below(2 * pairs))).collect()
}

/// Acyclic, with edges of every span up to `reach`, and some conflicts.
fn layered(pairs: usize, reach: usize, conflicts: usize, random: &mut Random) -> Edges {
    let mut relations = Vec::new();
    for upper in (1..pairs).flat_map(|upper| [upper; 2]) {
        relations.push((2 * (upper - 1 - random.below(reach.min(upper))), 2 * upper));
    }
    let ends = random_relations(pairs, conflicts, random).into_iter();
    relations.extend(ends.map(|(lower, upper)| (lower | 1, upper & !1)));
    Edges::mirrored(pairs, &relations)
}

fn renumbered(edges: &Edges, random: &mut Random) -> Edges {
    let mut image: Vec<_> = (0..edges.duals.len()).collect();
    random.shuffle(&mut image);
    let mut moved = edges.clone();
    for (old, &new) in image.iter().enumerate() {
        moved.duals[new] = image[edges.duals[old]];
        moved.below[new] = edges.below[old].iter().map(|&lower| image[lower]).collect();
    }
    moved
}

#[test]
fn validation_agrees_with_the_definitions_and_names_the_fault() {
    let (random, mut kinds) = (&mut Random::new(1), HashSet::new());
    for _ in 0..20_000 {
        let pairs = 1 + random.below(7);
        let relations = random_relations(pairs, random.below(2 * pairs), random);
        check_builder(pairs, &relations);
        let mut edges = Edges::mirrored(pairs, &relations);
        for (lower, upper) in random_relations(pairs, random.below(3), random) {
            match random.below(8) {
                0 => edges.duals[upper] = lower,
                1..4 => drop(edges.below[upper].pop()),
                _ => edges.below[upper].push(lower),
            }
        }
        if let Err(Error::Violation(violation)) = check_laws(&renumbered(&edges, random)) {
            kinds.insert(discriminant(&violation));
        }
    }
    assert_eq!(kinds.len(), 4);
}

#[test]
fn the_mirror_law_is_about_the_order_and_not_the_edges() {
    let mut edges = Edges::mirrored(3, &[(0, 2), (2, 4)]);
    edges.below[4].push(0);
    assert_eq!(check_laws(&edges), Ok(()));
}

#[test]
fn reduction_finds_the_covers_of_posets_that_need_many_sweeps() {
    let (random, mut lawful) = (&mut Random::new(2), 0);
    for round in 0..60 {
        let edges = layered(100 + random.below(200), [3, 20, 300][round % 3], round % 4, random);
        lawful += usize::from(check_laws(&renumbered(&edges, random)).is_ok());
    }
    assert!((15..60).contains(&lawful));
}

#[test]
fn covers_known_to_the_poset_are_checked() {
    let (random, workspace) = (&mut Random::new(3), &Workspace::heap());
    for _ in 0..300 {
        assert_eq!(validate_covers(&Table::random(10, random), workspace), Ok(()));
    }
    let (upper, lower) = (Element::new(1), Element::new(5));
    let shortcut = Edges::mirrored(3, &[(0, 2), (2, 4), (0, 4)]);
    let wrong = Violation::NotCover { upper, lower };
    assert_eq!(validate_covers(&shortcut, workspace), Err(wrong.into()));

    struct Forgetful(Edges);
    impl Poset for Forgetful {
        fn element_count(&self) -> usize {
            self.0.element_count()
        }
        fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
            self.0.predecessors(element)
        }
    }
    impl MirrorPoset for Forgetful {
        fn dual(&self, element: Element) -> Element {
            self.0.dual(element)
        }
    }
    impl OrientablePoset for Forgetful {
        fn lower_covers(&self, _: Element) -> impl Iterator<Item = Element> {
            std::iter::empty()
        }
    }
    let verdict = validate_covers(&Forgetful(Edges::mirrored(3, &[(0, 4)])), workspace);
    assert_eq!(verdict, Err(Violation::MissingCover { upper, lower }.into()));
}

#[test]
fn elements_out_of_range_are_named() {
    let workspace = &Workspace::heap();
    let stray = Err(Violation::OutOfRange { element: Element::new(7), count: 2 }.into());
    assert_eq!(
        validate(&Edges { duals: vec![1, 0], below: vec![vec![7], vec![]] }, workspace),
        stray
    );
    assert_eq!(validate(&Edges { duals: vec![7, 0], below: vec![vec![]; 2] }, workspace), stray);
    let mut builder = PosetBuilder::new(1, workspace).unwrap();
    assert_eq!(builder.relate(Element::new(0), Element::new(7)).map(drop), stray);
    assert!(matches!(PosetBuilder::new(usize::MAX, workspace), Err(Error::TooLarge { .. })));
}

#[test]
fn the_empty_poset_is_lawful() {
    assert_eq!(check_laws(&Edges::mirrored(0, &[])), Ok(()));
    check_builder(0, &[]);
}

#[test]
fn a_long_reduction_can_be_stopped() {
    let edges = layered(500, 50, 0, &mut Random::new(4));
    let mut stop = |_: &Progress| ControlFlow::Break(());
    let control = &mut Control::new().on_poll(&mut stop);
    let stopped = HasseDiagram::new_in(&edges, control, &Workspace::heap());
    assert_eq!(stopped.unwrap_err(), Error::Stopped);
}

#[test]
fn too_few_lent_bytes_give_an_error_and_leak_nothing() {
    let edges = layered(30, 9, 0, &mut Random::new(5));
    let mut bytes = vec![MaybeUninit::uninit(); 1 << 14];
    let enough = (0..bytes.len()).step_by(16).find(|&length| {
        let workspace = Workspace::new(&mut bytes[..length]);
        let diagram = HasseDiagram::new(&edges, &workspace);
        let verdict = diagram.and_then(|diagram| validate_covers(&diagram, &workspace));
        assert!(matches!(verdict, Ok(()) | Err(Error::OutOfMemory(_))));
        assert_eq!(workspace.in_use(), 0);
        verdict.is_ok()
    });
    assert!(enough.is_some_and(|length| length > 0));
}

#[test]
fn a_chain_of_a_million_with_shortcuts_reduces_on_a_small_stack() {
    const PAIRS: usize = 500_000;
    let work = || {
        let (random, workspace) = (&mut Random::new(6), &Workspace::heap());
        let mut builder = PosetBuilder::new(PAIRS, workspace).unwrap();
        for upper in 1..PAIRS {
            for lower in [random.below(upper), upper - 1] {
                builder.relate(Element::new(2 * lower), Element::new(2 * upper)).unwrap();
            }
        }
        let diagram = HasseDiagram::new(&builder.build().unwrap(), workspace).unwrap();
        validate(&diagram, workspace).unwrap();
        diagram.edge_count()
    };
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap();
    assert_eq!(thread.join().unwrap(), 2 * (PAIRS - 1));
}
