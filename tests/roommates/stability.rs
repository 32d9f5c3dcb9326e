//! One stable matching, the proof that there is none, and the poset of all of them.

use mirror_poset::roommates::{self, Agent, Instance, RotationPoset, Side};
use mirror_poset::{Control, Outcome, Random, Workspace, crossing, generate};

use crate::for_random_lists;
use crate::support::posets::Table;
use crate::support::roommates::{Lists, check_irving, check_rotation_poset, partners_of};

#[test]
fn irving_gives_a_stable_matching_or_a_stable_partition() {
    for_random_lists(3000, |lists, _| check_irving(lists));
}

#[test]
fn complete_closed_subsets_are_the_stable_matchings() {
    for_random_lists(3000, |lists, _| check_rotation_poset(lists));
}

#[test]
fn singular_rotations_are_told_from_the_rest() {
    let (heap, mut with_both_kinds) = (Workspace::heap(), 0);
    for seed in 0..300 {
        let instance = generate::uniform(12, &mut Random::new(seed), &heap).unwrap();
        check_rotation_poset(&Lists::of(&instance));
        if let Outcome::Solved(poset) = RotationPoset::new(&instance, &heap).unwrap() {
            with_both_kinds +=
                usize::from(poset.pair_count() > 0 && poset.singular_rotations().count() > 0);
        }
    }
    assert!(with_both_kinds > 10);
}

/// How many of all the complete instances of this size are solvable, and how many there are.
fn solvable_share(agents: usize) -> (usize, usize) {
    let orders: usize = (1..agents).product();
    let total = orders.pow(agents as u32);
    let solvable = (0..total).filter(|&number| {
        let mut digits = number;
        let mut list = |agent| -> Vec<usize> {
            let mut left: Vec<usize> = (0..agents).filter(|&other| other != agent).collect();
            let mut take = |choices: usize| {
                let digit = digits % choices;
                digits /= choices;
                left.remove(digit)
            };
            (1..agents).rev().map(&mut take).collect()
        };
        let lists = Lists((0..agents).map(&mut list).collect());
        roommates::solve(&lists.instance()).unwrap().solved().is_some()
    });
    (solvable.count(), total)
}

#[test]
fn the_published_shares_of_small_instances_are_solvable() {
    assert_eq!(solvable_share(3), (6, 8));
    assert_eq!(solvable_share(4), (1248, 1296));
}

#[test]
fn gale_shapley_is_best_for_the_side_that_proposes() {
    let heap = Workspace::heap();
    for mut random in (0..500).map(Random::new) {
        let sizes = [random.below(7), random.below(7)];
        let [first, second] = [0, 1].map(|side| -> Vec<Vec<usize>> {
            let list = |_| {
                let mut list: Vec<usize> =
                    (0..sizes[1 - side]).filter(|_| random.below(8) > 0).collect();
                random.shuffle(&mut list);
                list
            };
            (0..sizes[side]).map(list).collect()
        });
        let instance = Instance::marriage(&first, &second).unwrap();
        let (lists, all) = (Lists::of(&instance), Lists::of(&instance).stable_matchings());
        for side in [Side::First, Side::Second] {
            let matching = roommates::gale_shapley(&instance, side, &heap).unwrap().unwrap();
            assert!(all.contains(&partners_of(&matching)));
            for agent in instance.agents() {
                let ranks = all.iter().map(|it| lists.rank(agent.index(), it[agent.index()]?));
                let extreme =
                    if instance.side(agent) == Some(side) { ranks.min() } else { ranks.max() };
                assert_eq!(Some(matching.rank(agent)), extreme);
            }
        }
    }
    let unsided = Instance::new(&[[1], [0]]).unwrap();
    assert_eq!(roommates::gale_shapley(&unsided, Side::First, &heap), Ok(None));
}

/// When all agree, each agent is turned down by everyone above its partner: far more proposals than
/// searching lists can afford.
#[test]
fn agents_who_all_agree_pair_off_in_order() {
    let heap = Workspace::heap();
    let instance = generate::mallows(301, 0.0, &mut Random::new(0), &heap).unwrap();
    let matching = roommates::stable_matching(&instance, &heap).unwrap().solved().unwrap();
    assert!(matching.pairs().eq((0..150).map(|i| (Agent::new(2 * i), Agent::new(2 * i + 1)))));
}

/// Short, long and dense lists are each linked in their own way.
#[test]
fn no_pair_blocks_the_answer_at_any_density() {
    let heap = Workspace::heap();
    for (agents, density) in [(3000, 0.002), (3000, 0.015), (300, 0.3), (300, 1.0)] {
        for mut random in (0..4).map(Random::new) {
            let mut lists =
                Lists::of(&generate::incomplete(agents, density, &mut random, &heap).unwrap());
            lists.0.iter_mut().for_each(|list| list.retain(|_| random.below(20) > 0));
            let entries = |lists: &Lists| -> Vec<(usize, usize)> {
                (0..agents).flat_map(|a| lists.0[a].iter().map(move |&b| (a, b))).collect()
            };
            let one_sided =
                entries(&lists).iter().filter(|&&(a, b)| lists.rank(b, a).is_none()).count();
            assert_eq!(lists.instance().one_sided_count(&heap), Ok(one_sided));
            let matching = match roommates::solve(&lists.instance()).unwrap() {
                Outcome::Solved(solution) => solution.into_matching(),
                Outcome::Unsolvable(partition) => {
                    roommates::check_partition(&lists.instance(), partition.cycles(), &heap)
                        .unwrap();
                    partition.left_out().for_each(|agent| lists.0[agent.index()].clear());
                    partition.into_matching()
                }
            };
            let partners = partners_of(&matching);
            assert!(!entries(&lists).iter().any(|&(a, b)| lists.blocks(a, b, &partners)));
        }
    }
}

#[test]
fn a_ring_of_many_agents_needs_little_stack() {
    let ring = |agents: usize| {
        let lists: Vec<_> =
            (0..agents).map(|a| [(a + 1) % agents, (a + agents - 1) % agents]).collect();
        roommates::solve(&Instance::new(&lists).unwrap()).unwrap()
    };
    let work = move || {
        assert_eq!(*ring(200_000).solved().unwrap().cost(), 300_000);
        assert_eq!(ring(200_001).unsolvable().unwrap().cycles().len(), 1);
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap().join().unwrap();
}

/// The family of docs/crossing-distance.md, as roommates.
#[test]
fn disjoint_triangles_reach_two_to_the_k_maximal_elements_at_their_best_base() {
    let heap = Workspace::heap();
    for k in 0..=8 {
        let conflicts = |i: usize| [(0, 3), (2, 5), (4, 1)].map(|(a, b)| (6 * i + a, 6 * i + b));
        let triangles = Table::new(3 * k, &(0..k).flat_map(conflicts).collect::<Vec<_>>());
        let instance = generate::realized(&triangles, &heap).unwrap();
        let poset = RotationPoset::new(&instance, &heap).unwrap().solved().unwrap();
        let minimum = crossing::minimum(&poset, &mut Control::new(), &heap).unwrap();
        let mut maximal = minimum.orientation().maximal_elements(&heap).unwrap();
        assert_eq!(minimum.orientation().crossing_edge_count(), 2 * k);
        assert_eq!(core::iter::from_fn(|| maximal.advance().map(drop)).count(), 1 << k);
    }
}
