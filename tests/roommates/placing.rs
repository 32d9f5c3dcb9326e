//! Placing the most, explaining, and constraints on the fallbacks.

use std::collections::HashSet;
use std::mem::MaybeUninit;

use mirror_poset::roommates::{
    self, Agent, Constraint, Instance, Matching, Objective, Options, Ranks,
};
use mirror_poset::{Control, Error, Optimum, Random, Workspace};

use crate::pair;
use crate::support::markets::Market;
use crate::support::placing::{self as oracle, some_constraints, two_sides};

fn seeds(count: u64) -> impl Iterator<Item = Random> {
    (0..count).map(Random::new)
}

fn small(indifferent: bool, random: &mut Random) -> Market {
    two_sides(3 + random.below(6), 2 + random.below(4), indifferent, random)
}

/// Ranks, or costs of either sign and of any size that have nothing to do with them.
fn costs(market: &Market, random: &mut Random) -> Vec<Vec<i64>> {
    let (agents, bits) = (market.ties.len(), [0, 3, 40][random.below(3)]);
    let mut cost = |a, b| match bits {
        0 => market.rank(a, b).unwrap_or(0) as i64,
        _ => random.next_u64() as i64 >> (63 - bits),
    };
    (0..agents).map(|a| (0..agents).map(|b| cost(a, b)).collect()).collect()
}

#[test]
fn small_markets_are_solved_exactly_under_each_objective() {
    for indifferent in [true, false] {
        let mut gains = 0;
        for mut random in seeds(300) {
            let market = small(indifferent, &mut random);
            let seen = oracle::check_most(&market, &costs(&market, &mut random), &[], 1, u64::MAX);
            assert!(!seen.is_unproven, "{market:?}");
            gains += usize::from(seen.beats_lottery);
        }
        assert!(gains > 10, "{gains}");
    }
}

#[test]
fn placing_the_most_keeps_to_the_constraints() {
    for mut random in seeds(300) {
        let market = small(random.below(2) == 0, &mut random);
        let constraints = some_constraints(&market, 2, &mut random);
        oracle::check_most(&market, &costs(&market, &mut random), &constraints, 2, 300);
    }
}

#[test]
fn a_stopped_search_is_stable_and_has_a_true_bound() {
    let mut unproven = 0;
    for mut random in seeds(600) {
        let market = small(random.below(4) == 0, &mut random);
        let (costs, nodes) = (costs(&market, &mut random), random.below(12) as u64);
        unproven += usize::from(oracle::check_most(&market, &costs, &[], 3, nodes).is_unproven);
    }
    assert!(unproven > 100, "{unproven}");
}

#[test]
fn where_places_rank_no_one_a_single_node_is_enough() {
    let heap = Workspace::heap();
    let objectives = [
        Objective::Egalitarian,
        Objective::RankMaximal,
        Objective::Generous,
        Objective::MinimumRegret,
    ];
    for (mut random, objective) in seeds(40).zip(objectives.into_iter().cycle()) {
        let instance = two_sides(300, 150, true, &mut random).instance();
        let (options, control) = (Options::new().objective(objective), &mut Control::new());
        let most = roommates::place_most_in(&instance, 1, &options, control, &heap).unwrap();
        let most = most.solved().unwrap();
        assert_eq!(roommates::check_matching(&instance, most.matching(), &heap), Ok(()));
        assert!(most.is_best_by_objective() && control.progress().nodes() <= 2);
    }
}

/// A market in which all `people` are placed in a stable matching that the ties hide. Each has a
/// seat in its first tie, so no one in that matching would rather be elsewhere.
fn planted(people: usize, seats: usize, random: &mut Random) -> Market {
    let places = people / seats;
    let mut ties = vec![vec![]; people + places];
    for person in 0..people {
        let others = (0..2).map(|_| people + random.below(places / 2));
        let mut wishes = Vec::from_iter(others.chain([people + person / seats]));
        wishes.sort_unstable();
        wishes.dedup();
        wishes.iter().for_each(|&place| ties[place].push(vec![person]));
        ties[person].push(wishes);
    }
    ties[people..].iter_mut().for_each(|list| random.shuffle(list));
    Market { ties, capacities: [vec![1; people], vec![seats; places]].concat() }
}

#[test]
fn a_planted_matching_of_everyone_is_found_and_a_seed_repeats_it() {
    for (mut random, seats) in seeds(6).zip([1, 4, 20].into_iter().cycle()) {
        let instance = planted(400, seats, &mut random).instance();
        let most = roommates::place_most(&instance, 7).unwrap();
        assert_eq!((most.value(), most.best_bound()), (&400, Some(&400)));
        assert_eq!(
            roommates::check_matching(&instance, most.matching(), &Workspace::heap()),
            Ok(())
        );
        assert_eq!(roommates::place_most(&instance, 7).unwrap(), most);
    }
}

#[test]
fn the_bound_sees_that_stability_leaves_someone_out() {
    // In each group of four, the first two rank each other first, though all four could be placed.
    let group = |at: usize| [vec![at + 1, at + 3], vec![at, at + 2], vec![at + 1], vec![at]];
    let strict = (0..100).flat_map(|index| group(4 * index));
    let mut ties: Vec<Vec<_>> =
        strict.map(|list| list.into_iter().map(|b| vec![b]).collect()).collect();
    ties.extend([vec![vec![401, 402]], vec![vec![400]], vec![vec![400]]]);
    let instance = Market { capacities: vec![1; ties.len()], ties }.instance();
    let most = roommates::place_most(&instance, 1).unwrap();
    assert_eq!((most.value(), most.best_bound()), (&101, Some(&101)));
}

#[test]
fn the_seed_and_not_the_row_decides_among_equals() {
    // The lottery can leave 4 out. To place it, either 0 or 1 must take a second choice.
    let ties = vec![
        vec![vec![2], vec![3]],
        vec![vec![2], vec![3]],
        vec![vec![0, 1, 4]],
        vec![vec![0, 1]],
        vec![vec![2]],
    ];
    let instance = Market { ties, capacities: vec![1, 1, 2, 2, 1] }.instance();
    let first_moves = |&seed: &u64| {
        let most = roommates::place_most(&instance, seed).unwrap();
        assert_eq!((*most.value(), most.matching().cost(&Ranks)), (3, Ok(7)));
        most.matching().rank(Agent::new(0)) == Some(2)
    };
    assert!((160..240).contains(&(0..400).filter(first_moves).count()));
}

#[test]
fn what_cannot_be_placed_is_refused_with_the_reason() {
    let circle = Instance::new(&[[1, 2], [2, 0], [0, 1]]).unwrap();
    assert!(roommates::place_most(&circle, 1).unwrap_err().to_string().contains("two sides"));

    let ties = vec![vec![vec![1, 2]], vec![vec![0]], vec![vec![0]]];
    let instance = Market { ties, capacities: vec![1; 3] }.instance();
    let (heap, control) = (Workspace::heap(), &mut Control::new());
    let huge = Options::new().costs(&|_: Agent, _: Agent, _: usize| 1_i128 << 100);
    assert_eq!(
        roommates::place_most_in(&instance, 1, &huge, control, &heap).unwrap_err(),
        Error::Overflow
    );
    let vectors = Options::new().costs(&|_: Agent, _: Agent, _: usize| [1, 2]);
    let refusal = roommates::place_most_in(&instance, 1, &vectors, control, &heap).unwrap_err();
    assert!(refusal.to_string().contains("plain integers"));
}

#[test]
fn placing_and_explaining_run_out_of_lent_bytes_cleanly() {
    for mut random in seeds(8) {
        let instance = small(random.below(2) == 0, &mut random).instance();
        let run = |workspace: &Workspace<'_>| {
            let control = &mut Control::new().node_limit(40);
            let most =
                match roommates::place_most_in(&instance, 1, &Options::new(), control, workspace) {
                    Err(Error::OutOfMemory(_)) => return None,
                    outcome => outcome.unwrap().solved().unwrap(),
                };
            let misses = roommates::explain_in(&instance, most.matching(), None, workspace).ok()?;
            Some((*most.value(), misses.len()))
        };
        let enough = (0..1 << 17).step_by(104).find_map(|size| {
            let mut bytes = vec![MaybeUninit::uninit(); size];
            let workspace = Workspace::new(&mut bytes);
            let result = run(&workspace);
            assert_eq!(workspace.in_use(), 0);
            result
        });
        assert!(enough.is_some() && enough == run(&Workspace::heap()));
    }
}

#[test]
fn each_reason_holds_in_the_lists() {
    let mut reasons = HashSet::new();
    for mut random in seeds(1000) {
        let market = match random.below(2) {
            0 => Market::random(&mut random).tied(&mut random),
            _ => small(random.below(2) == 0, &mut random),
        };
        let pairs = oracle::any_matching(&market, &mut random);
        for seed in [None, Some(random.next_u64())] {
            reasons.extend(oracle::check_explanation(&market, &pairs, seed));
        }
    }
    assert_eq!(reasons.len(), 5);
}

#[test]
fn the_fewest_blocking_pairs_are_found_within_constraints() {
    let mut counts = HashSet::new();
    for mut random in seeds(800) {
        let market = Market::random(&mut random);
        if market.edges().len() <= 16 {
            let constraints = some_constraints(&market, 3, &mut random);
            counts.insert(oracle::check_fewest_within(&market, &constraints));
        }
    }
    assert!([None, Some(0), Some(1), Some(2), Some(3)].iter().all(|count| counts.contains(count)));
}

#[test]
fn the_rest_are_paired_within_constraints() {
    for mut random in seeds(600) {
        let market = Market::random(&mut random);
        let mut pairs = oracle::any_matching(&market, &mut random);
        pairs.truncate(random.below(3));
        oracle::check_rest_within(&market, &pairs, &some_constraints(&market, 6, &mut random));
    }
}

#[test]
fn those_who_are_kept_apart_are_not_left_for_last() {
    let (instance, heap) = (Instance::new(&[[0; 0]; 4]).unwrap(), Workspace::heap());
    let nobody = Matching::from_pairs(&instance, [], &heap).unwrap();
    let apart = [Constraint::Forbidden(Agent::new(2), Agent::new(3))];
    let extra = roommates::pair_rest_in(&instance, &nobody, None, &apart, &heap).unwrap();
    assert_eq!(extra[..], [pair(0, 2), pair(1, 3)]);
}
