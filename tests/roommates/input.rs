//! Making instances.

use core::mem::MaybeUninit;

use mirror_poset::roommates::{Agent, Instance, InstanceBuilder, InstanceError, Roster};
use mirror_poset::{Error, Workspace};

use crate::for_random_lists;

#[test]
fn a_bad_entry_is_named_with_its_owner_and_rank() {
    let refusal = |second: &[i32]| Instance::new(&[&[1][..], second, &[]]).unwrap_err();
    let (agent, other) = (Agent::new(1), Agent::new(2));
    assert_eq!(refusal(&[0, 3]), InstanceError::Unknown { agent, rank: 2 });
    assert_eq!(refusal(&[-1]), InstanceError::Unknown { agent, rank: 1 });
    assert_eq!(refusal(&[2, 1]), InstanceError::OwnList { agent, rank: 2 });
    assert_eq!(refusal(&[2, 0, 2]), InstanceError::Repeat { agent, other, first_rank: 1, rank: 3 });
    let past_the_other_side = Instance::marriage(&[[0], [1]], &[[0]]);
    assert_eq!(past_the_other_side, Err(InstanceError::Unknown { agent, rank: 1 }));
}

#[test]
fn limits_are_checked_before_memory_is_taken() {
    let heap = Workspace::heap();
    let too_large = |error| matches!(error, InstanceError::Capacity(Error::TooLarge { .. }));
    assert!(too_large(InstanceBuilder::new(Agent::LIMIT + 1, &heap).unwrap_err()));
    assert!(too_large(InstanceBuilder::marriage(usize::MAX, 2, &heap).unwrap_err()));
    let mut builder = InstanceBuilder::new(0, &heap).unwrap();
    assert!(too_large(builder.reserve(Instance::ENTRY_LIMIT + 1).unwrap_err()));
    assert!(too_large(builder.push_list([0]).unwrap_err()));
    assert!(heap.peak() < 100);
}

#[test]
fn heapless_lists_make_the_same_instance() {
    let lists: [heapless::Vec<u8, 2>; 3] =
        [&[2, 1][..], &[0], &[]].map(|list| list.try_into().unwrap());
    let mut bytes = [MaybeUninit::uninit(); 256];
    let lent = Instance::new_in(&lists, &Workspace::new(&mut bytes));
    assert_eq!(lent, Instance::new(&[vec![2, 1], vec![0], vec![]]));
}

#[test]
fn one_sided_entries_are_counted() {
    let heap = Workspace::heap();
    for_random_lists(1000, |lists, _| {
        let unreturned =
            |a: usize| lists.0[a].iter().filter(|&&b| lists.rank(b, a).is_none()).count();
        let expected = (0..lists.0.len()).map(unreturned).sum();
        assert_eq!(lists.instance().one_sided_count(&heap), Ok(expected));
    });
    let sized_like_a_marriage = Instance::new(&[[2, 3], [2, 3], [0, 1], [0, 2]]).unwrap();
    assert_eq!(sized_like_a_marriage.one_sided_count(&heap), Ok(2));
}

#[test]
fn a_roster_keeps_its_labels() {
    let row = |label: &str, list: &str| {
        (label.to_owned(), list.split_whitespace().map(str::to_owned).collect::<Vec<_>>())
    };
    let roster = Roster::new([row("Cy", "Ann Bob"), row("Ann", "Cy"), row("Bob", "")]).unwrap();
    assert_eq!(roster.instance(), &Instance::new(&[vec![1, 2], vec![0], vec![]]).unwrap());
    assert_eq!((roster.agent("Ann"), roster.agent("ann")), (Some(Agent::new(1)), None));
    let solution = mirror_poset::roommates::solve(roster.instance()).unwrap().solved().unwrap();
    assert!(roster.unmatched(solution.matching()).eq(["Bob"]));
}

#[test]
fn a_roster_keeps_two_sides_apart() {
    let marriage = |first: &str, second: &str| {
        Roster::marriage([('a', first.chars()), ('b', "x".chars())], [('x', second.chars())])
    };
    let by_number = Instance::marriage(&[[0], [0]], &[[1, 0]]).unwrap();
    assert_eq!(marriage("x", "ba").unwrap().instance(), &by_number);
    let refusal = |first, second| marriage(first, second).unwrap_err().to_string();
    assert_eq!(refusal("xb", ""), "'a' lists 'b' at rank 2, but they are on the same side");
    assert_eq!(refusal("x", "ax"), "'x' lists 'x' at rank 2, but they are on the same side");
    assert_eq!(refusal("x", "bab"), "'x' lists 'b' twice, at ranks 1 and 3");
    assert_eq!(refusal("y", ""), "'a' lists 'y' at rank 1, but 'y' has no list");
}

#[test]
fn a_roster_names_what_it_refuses() {
    let refusal = |rows: &[(char, &str)]| {
        Roster::new(rows.iter().map(|&(label, list)| (label, list.chars())))
            .unwrap_err()
            .to_string()
    };
    assert_eq!(refusal(&[('a', ""), ('a', "")]), "'a' has two lists");
    assert_eq!(refusal(&[('a', "bx"), ('b', "y")]), "'a' lists 'x' at rank 2, but 'x' has no list");
    assert_eq!(refusal(&[('a', "b"), ('b', "ab")]), "'b' lists itself at rank 2");
    assert_eq!(
        refusal(&[('a', "bb"), ('b', ""), ('c', "")]),
        "'a' lists 'b' twice, at ranks 1 and 2"
    );
    assert_eq!(
        refusal(&[('a', ""), ('b', ""), ('c', "aba")]),
        "'c' lists 'a' twice, at ranks 1 and 3"
    );
}
