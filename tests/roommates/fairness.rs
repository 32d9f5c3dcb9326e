//! The search with two cost oracles, on posets of every kind.

use mirror_poset::fairness::{self, Measure};
use mirror_poset::roommates::{self, Instance, Objective, Options};
use mirror_poset::{Control, Error, Optimum, Poset, Random, Workspace};

use crate::support::fairness::check_fairness;
use crate::support::posets::Table;

#[test]
fn both_measures_agree_with_brute_force_on_any_poset() {
    for mut random in (0..1500).map(Random::new) {
        let poset = Table::random(9, &mut random);
        let (range, stride) = (2 + random.below(30), 1 + random.below(3) as i64);
        let mut cost = |_| stride * (random.below(range) as i64 - 4);
        let costs = [(); 2].map(|()| (0..poset.element_count()).map(&mut cost).collect::<Vec<_>>());
        check_fairness(&poset, &costs[0], &costs[1], random.below(6) as u64);
    }
}

/// Separate marriages of two and two, in each of which one side has its first choices and the other
/// the last of lists that are padded to a length from `lengths`.
fn squares(lengths: impl Iterator<Item = usize> + Clone) -> Instance<'static> {
    let count = 2 * lengths.clone().count();
    let padding = |length: usize| count..count + length - 2;
    let side = |shift: usize| -> Vec<Vec<usize>> {
        let list = |a: usize, length| {
            [a ^ shift].into_iter().chain(padding(length)).chain([a ^ shift ^ 1]).collect()
        };
        let lists = lengths
            .clone()
            .enumerate()
            .flat_map(|(at, length)| [2 * at, 2 * at + 1].map(|a| list(a, length)));
        lists.chain(vec![Vec::new(); lengths.clone().max().unwrap()]).collect()
    };
    Instance::marriage(&side(0), &side(1)).unwrap()
}

/// Each square moves the difference by twice its length less one, either way. Only the square of
/// length 4 moves it by other than a multiple of 10, so it is 6 at best, which no bound shows. The
/// sides pay 2,290 together.
#[test]
fn many_rotations_of_like_effect_take_few_nodes() {
    let instance = squares([6, 11].into_iter().cycle().take(120).chain([4]));
    for (objective, value) in [(Objective::SexEqual, 6), (Objective::Balanced, 1148)] {
        let (options, control) =
            (Options::new().objective(objective), &mut Control::new().node_limit(100_000));
        let best = roommates::solve_in(&instance, &options, control, &Workspace::heap())
            .unwrap()
            .solved()
            .unwrap();
        assert_eq!((best.is_proven(), best.value()), (true, &value));
    }
}

#[test]
fn costs_that_cannot_be_compared_or_added_are_refused() {
    let poset = Table::running_example();
    let vectors = fairness::minimize(&poset, &|_| [1, 2], &|_| [3, 4], Measure::Maximum);
    assert_eq!(
        vectors.unwrap_err().to_string(),
        "this objective needs costs that are plain integers"
    );
    assert_eq!(
        fairness::minimize(&poset, &|_| i128::MAX, &|_| -1, Measure::Difference),
        Err(Error::Overflow)
    );
    assert!(matches!(
        fairness::minimize(&poset, &[0; 1], &|_| 0, Measure::Maximum),
        Err(Error::WrongLength { .. })
    ));
}
