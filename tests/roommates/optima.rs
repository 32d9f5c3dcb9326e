//! Objectives, constraints, stopping and memory.

use core::mem::MaybeUninit;
use core::ops::ControlFlow;

use mirror_poset::roommates::{self, Agent, Constraint, Instance, Objective, Options, Ranks};
use mirror_poset::roommates::{Matching, RotationPoset};
use mirror_poset::search::Strategy;
use mirror_poset::{Control, Error, Optimum, Progress, Random, Workspace, generate, semilattice};

use crate::support::posets::Table;
use crate::support::roommates::{Lists, OBJECTIVES, Pair, check_solver, pairs_of, partners_of};
use crate::{for_random_lists, pair};

fn random_costs(lists: &Lists, random: &mut Random) -> Vec<Vec<i64>> {
    let agents = lists.0.len();
    (0..agents).map(|_| (0..agents).map(|_| random.below(41) as i64 - 20).collect()).collect()
}

#[test]
fn every_objective_agrees_with_brute_force() {
    for_random_lists(1500, |lists, random| {
        check_solver(lists, &random_costs(lists, random), &[], &[])
    });
}

#[test]
fn the_everyday_call_has_the_least_sum_of_ranks() {
    for_random_lists(500, |lists, _| {
        let rank = |(a, b): Pair| lists.rank(a.index(), b.index()).unwrap() as i64;
        let total = |partners| pairs_of(partners).map(|(a, b)| rank((a, b)) + rank((b, a))).sum();
        let all = lists.stable_matchings();
        let solution = roommates::solve(&lists.instance()).unwrap().solved();
        assert_eq!(solution.map(|solution| *solution.cost()), all.iter().map(total).min());
    });
}

#[test]
fn constraints_are_met_or_the_first_that_fails_is_named() {
    for_random_lists(1500, |lists, random| {
        let agents = lists.0.len();
        let mut candidates: Vec<Pair> =
            lists.stable_matchings().iter().flat_map(pairs_of).collect();
        candidates
            .extend((0..agents / 3).map(|_| pair(random.below(agents), random.below(agents))));
        let mut some = |most: usize| -> Vec<Pair> {
            random.shuffle(&mut candidates);
            let count = random.below(most + 1);
            let either_way = |&(a, b): &Pair| if random.below(2) == 0 { (a, b) } else { (b, a) };
            candidates.iter().take(count).map(either_way).collect()
        };
        let (required, forbidden) = (some(2), some(3));
        check_solver(lists, &random_costs(lists, random), &required, &forbidden);
    });
}

/// Two marriages that differ only far down long lists, where powers of the number of agents would
/// fit no machine integer.
#[test]
fn profiles_are_exact_at_any_list_length() {
    const LONERS: usize = 500;
    for (second_choice_at, objective, expected) in [
        ([401, 300, 400, 301], Objective::Generous, 1),
        ([400, 300, 401, 301], Objective::Generous, 1),
        ([400, 300, 400, 401], Objective::Generous, 3),
        ([300, 301, 400, 302], Objective::RankMaximal, 3),
        ([300, 300, 302, 301], Objective::RankMaximal, 1),
    ] {
        let ring = |a: usize| {
            let loners = (4..).take(second_choice_at[a] - 2);
            [(a + 1) % 4].into_iter().chain(loners).chain([(a + 3) % 4]).collect()
        };
        let lists: Vec<Vec<usize>> = (0..4).map(ring).chain(vec![Vec::new(); LONERS]).collect();
        let options = Options::new().objective(objective);
        let instance = Instance::new(&lists).unwrap();
        let outcome =
            roommates::solve_in(&instance, &options, &mut Control::new(), &Workspace::heap());
        assert_eq!(partners_of(outcome.unwrap().solved().unwrap().matching())[0], Some(expected));
    }
}

fn crossed_instance(seed: u64) -> Instance<'static> {
    generate::realized(&Table::random(12, &mut Random::new(seed)), &Workspace::heap()).unwrap()
}

#[test]
fn a_stopped_search_gives_a_stable_matching_and_a_true_bound() {
    let (heap, mut unproven) = (Workspace::heap(), 0);
    for (seed, strategy) in
        (0..40).flat_map(|seed| [(seed, Strategy::Auto), (seed, Strategy::Crossing)])
    {
        let instance = match seed % 2 {
            0 => crossed_instance(seed),
            _ => generate::uniform(30, &mut Random::new(seed), &heap).unwrap(),
        };
        let Some(best) = roommates::solve(&instance).unwrap().solved() else { continue };
        for (objective, polls) in
            OBJECTIVES.into_iter().flat_map(|it| (0..12).map(move |n| (it, n)))
        {
            let mut left = 0..polls;
            let mut poll = |_: &Progress| {
                left.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
            };
            let options = Options::new().strategy(strategy).objective(objective);
            let outcome = roommates::solve_in(
                &instance,
                &options,
                &mut Control::new().on_poll(&mut poll),
                &heap,
            );
            let solution = outcome.unwrap().solved().unwrap();
            assert_eq!(roommates::check_matching(&instance, solution.matching(), &heap), Ok(()));
            assert_eq!(solution.matching().cost(&Ranks), Ok(*solution.cost()));
            if objective == Objective::Egalitarian {
                assert!(solution.best_bound().unwrap() <= best.cost());
                assert!(!solution.is_proven() || solution.cost() == best.cost());
            }
            unproven += usize::from(!solution.is_proven());
        }
    }
    assert!(unproven > 0);
}

#[test]
fn lent_bytes_give_the_same_answer_or_run_out_cleanly() {
    let instance = generate::realized(&Table::running_example(), &Workspace::heap()).unwrap();
    let apart = [Constraint::Forbidden(Agent::new(0), Agent::new(1))];
    for objective in [Objective::Egalitarian, Objective::MinimumRegret] {
        let options = Options::new().objective(objective).constraints(&apart);
        let expected =
            roommates::solve_in(&instance, &options, &mut Control::new(), &Workspace::heap());
        let enough = (0..1 << 16).step_by(16).find(|&size| {
            let mut bytes = vec![MaybeUninit::uninit(); size];
            let workspace = Workspace::new(&mut bytes);
            let outcome = roommates::solve_in(&instance, &options, &mut Control::new(), &workspace);
            let ran_out = matches!(outcome, Err(Error::OutOfMemory(_)));
            assert!(ran_out || outcome == expected);
            drop(outcome);
            assert_eq!(workspace.in_use(), 0);
            !ran_out
        });
        assert!(enough.is_some());
    }
}

#[test]
fn a_total_that_does_not_fit_is_an_error() {
    let instance = Instance::new(&[[1], [0]]).unwrap();
    let options = Options::new().costs(&|_: Agent, _: Agent, _: usize| i64::MAX);
    let outcome = roommates::solve_in(&instance, &options, &mut Control::new(), &Workspace::heap());
    assert_eq!(outcome, Err(Error::Overflow));
}

#[test]
fn a_constraint_on_an_unknown_agent_is_refused() {
    let (instance, apart) = (
        Instance::new(&[[1], [0]]).unwrap(),
        [Constraint::Forbidden(Agent::new(0), Agent::new(2))],
    );
    let options = Options::new().constraints(&apart);
    let outcome = roommates::solve_in(&instance, &options, &mut Control::new(), &Workspace::heap());
    assert_eq!(outcome.unwrap_err().to_string(), "agent 2 is out of range: there are 2");
}

/// Lists this long have more ranks than one integer holds, so their levels are settled in blocks.
#[test]
fn profiles_of_many_levels_are_the_best_of_all_stable_matchings() {
    let heap = Workspace::heap();
    for seed in 0..24 {
        let random = &mut Random::new(seed);
        let instance = match seed % 2 {
            0 => generate::marriage(120, random, &heap).unwrap(),
            _ => {
                // Agents who accept no one spread the ranks of a crossed instance.
                let mut lists = Lists::of(&crossed_instance(seed));
                let agents = lists.0.len();
                for list in &mut lists.0 {
                    (agents..agents + 60)
                        .for_each(|loner| list.insert(random.below(list.len() + 1), loner));
                }
                lists.0.resize(agents + 60, Vec::new());
                lists.instance()
            }
        };
        let profile = |matching: &Matching<'_>| {
            let mut profile = matching.profile(&heap).unwrap().to_vec();
            profile.resize(instance.agent_count(), 0);
            profile
        };
        let poset = RotationPoset::new(&instance, &heap).unwrap().solved().unwrap();
        let (mut subsets, mut all) = (semilattice::subsets(&poset, &heap).unwrap(), Vec::new());
        while let Some(subset) = subsets.advance() {
            all.push(profile(&poset.matching(subset, &heap).unwrap()));
        }
        let generous = all.iter().min_by(|a, b| a.iter().rev().cmp(b.iter().rev()));
        for (objective, expected) in
            [(Objective::RankMaximal, all.iter().max()), (Objective::Generous, generous)]
        {
            let best = roommates::solve_in(
                &instance,
                &Options::new().objective(objective),
                &mut Control::new(),
                &heap,
            );
            assert_eq!(
                Some(&profile(best.unwrap().solved().unwrap().matching())),
                expected,
                "seed {seed}"
            );
        }
    }
}
