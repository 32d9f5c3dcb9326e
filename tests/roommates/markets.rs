//! Capacities, ties, fair sides and the fewest blocking pairs.

use core::mem::MaybeUninit;

use mirror_poset::roommates::{self, Agent, Constraint, Flaw, Instance, Matching, MatchingError};
use mirror_poset::roommates::{Objective, Options, Roster, RosterError, Side, Sides};
use mirror_poset::roommates::{Obstacle, Partition, RotationPoset, Solution};
use mirror_poset::{Control, Error, Optimum, Random, Workspace, generate};

use crate::pair;
use crate::support::markets::{self as oracle, Market, OBJECTIVES, pairs_of};
use crate::support::roommates::Lists;

fn random_markets<T>(count: u64, mut check: impl FnMut(Market, &mut Random) -> T) -> Vec<T> {
    (0..count)
        .map(Random::new)
        .map(|mut random| check(Market::random(&mut random), &mut random))
        .collect()
}

#[test]
fn complete_closed_subsets_are_the_stable_matchings_of_a_market() {
    let counts = random_markets(800, |market, _| {
        (oracle::check_correspondence(&market), market.instance().has_capacities())
    });
    let with_capacities =
        |wanted: fn(usize) -> bool| counts.iter().filter(|it| it.1 && wanted(it.0)).count();
    assert!(with_capacities(|count| count == 0) > 20 && with_capacities(|count| count > 2) > 50);
}

#[test]
fn every_objective_of_a_market_agrees_with_brute_force() {
    random_markets(500, |market, random| {
        let (agents, edges) = (market.ties.len(), market.edges());
        let row = |_| (0..agents).map(|_| random.below(41) as i64 - 20).collect();
        let costs: Vec<_> = (0..agents).map(row).collect();
        let constraints: Vec<_> = (0..random.below(3).min(edges.len()))
            .map(|_| {
                let (a, b) = edges[random.below(edges.len())];
                [Constraint::Required, Constraint::Forbidden][random.below(2)](
                    Agent::new(b),
                    Agent::new(a),
                )
            })
            .collect();
        oracle::check_objectives(&market, &costs, &constraints);
    });
}

#[test]
fn a_kept_solver_agrees_with_brute_force_after_every_change() {
    let clashes = random_markets(500, |market, random| oracle::check_kept(&market, 20, random));
    assert!(clashes.contains(&2));

    // Chains of four stable partners can take more constraints to close.
    let lists = Lists::of(&generate::irving_leather(4, &Workspace::heap()).unwrap());
    let market = Market::strict(&lists, vec![1; 8]);
    assert!(
        (0..60).map(|seed| oracle::check_kept(&market, 30, &mut Random::new(seed))).max() > Some(2)
    );
}

#[test]
fn a_kept_solver_moves_to_a_thread_and_explains_a_clash() {
    let instance = Instance::marriage(&[[0, 1], [1, 0]], &[[1, 0], [0, 1]]).unwrap();
    let mut solver =
        roommates::Solver::new(&instance, &roommates::Ranks).unwrap().solved().unwrap();
    let [a, c, d] = [0, 2, 3].map(Agent::new);
    assert!(solver.assume(Constraint::Required(a, Agent::new(4))).is_err());
    solver
        .assume(Constraint::Forbidden(a, c))
        .unwrap()
        .assume(Constraint::Forbidden(d, a))
        .unwrap();
    let clash =
        std::thread::spawn(move || solver.solve().unwrap().unsolvable().unwrap()).join().unwrap();
    assert_eq!(
        clash.to_string(),
        "no stable matching has agents 0 and 2 apart, and agents 3 and 0 apart"
    );
}

#[test]
fn the_checkers_follow_the_definitions_with_capacities_and_ties() {
    let accepted = random_markets(1000, |market, random| {
        let market = if random.below(3) == 0 { market.tied(random) } else { market };
        oracle::check_checkers(&market, random)
    });
    assert!(accepted.contains(&true));
}

#[test]
fn no_matching_has_fewer_blocking_pairs() {
    let with_capacities = random_markets(400, |market, random| {
        oracle::check_fewest_blocking(&market, random.below(4) as u64)
    });
    assert!(with_capacities.contains(&1));

    // Triangles that each need a blocking pair, and further entries that may let two share one.
    let mut counts = [0; 5];
    for mut random in (0..150).map(Random::new) {
        let agents = 3 * (2 + random.below(2)) + random.below(2);
        let corner =
            |a: usize, step| Some(a / 3 * 3 + (a + step) % 3).filter(|_| a < agents / 3 * 3);
        let mut lists = Lists(
            (0..agents)
                .map(|a| [1, 2].iter().filter_map(|&step| corner(a, step)).collect())
                .collect(),
        );
        for _ in 0..random.below(2 * agents) {
            let (a, b) = (random.below(agents), random.below(agents));
            if a != b && lists.rank(a, b).is_none() {
                for (agent, other) in [(a, b), (b, a)] {
                    let len = lists.0[agent].len();
                    lists.0[agent].insert(len - random.below(2) * random.below(len + 1), other);
                }
            }
        }
        let market = match random.below(2) {
            0 => Market::anchored(&lists, &mut random),
            _ => Market::strict(&lists, vec![1; agents]),
        };
        counts[oracle::check_fewest_blocking(&market, random.below(30) as u64)] += 1;
    }
    assert!(counts[1..4].iter().all(|&count| count > 0), "{counts:?}");
}

#[test]
fn separate_odd_parties_cost_a_few_nodes_each() {
    let lists: Vec<_> = (0..3000).map(|a| [1, 2].map(|step| a / 3 * 3 + (a + step) % 3)).collect();
    let control = &mut Control::new().node_limit(3000);
    let best = roommates::fewest_blocking_in(
        &Instance::new(&lists).unwrap(),
        &Options::new(),
        control,
        &Workspace::heap(),
    )
    .unwrap();
    assert_eq!((best.blocking_pairs().len(), best.best_bound()), (1000, Some(&1000)));
}

#[test]
fn a_lottery_finds_a_weakly_stable_matching_where_there_is_one() {
    let outcomes = random_markets(500, |market, random| {
        oracle::check_lottery(&market.tied(random), random.next_u64())
    });
    assert!(outcomes.contains(&None) && !outcomes.contains(&Some(false)));
}

#[test]
fn a_lottery_is_fair_and_ignores_how_ties_are_written() {
    let heap = Workspace::heap();
    let winner = |tie: [&'static str; 3], seed| {
        let students = ["Ann", "Bob", "Cy"].map(|name| (name, vec![vec!["Maps"]]));
        let roster = Roster::tied_marriage(students, [("Maps", vec![tie.to_vec()])]).unwrap();
        let draw =
            roommates::lottery(roster.instance(), seed, &[], &mut Control::new(), &heap).unwrap();
        pairs_of(roommates::solve(draw.instance()).unwrap().solved().unwrap().matching())[0].0
    };
    let mut wins = [0; 3];
    for seed in 0..900 {
        assert_eq!(winner(["Ann", "Bob", "Cy"], seed), winner(["Cy", "Ann", "Bob"], seed));
        wins[winner(["Ann", "Bob", "Cy"], seed)] += 1;
    }
    assert!(wins.iter().all(|count| (250..350).contains(count)), "{wins:?}");
}

#[test]
fn a_lottery_draws_again_to_meet_constraints() {
    let heap = Workspace::heap();
    let instance = Instance::marriage(&[vec![0], vec![0], vec![0]], &[vec![]]).unwrap();
    let instance = instance.with_indifferent_in(|_| true, &heap).unwrap();
    for (a, b) in (0..3).map(|student| pair(student, 3)) {
        let draw = roommates::lottery(
            &instance,
            1,
            &[Constraint::Required(a, b)],
            &mut Control::new(),
            &heap,
        )
        .unwrap();
        assert_eq!(draw.instance().list(b).next(), Some(a));
    }
}

#[test]
fn gale_shapley_with_capacities_is_each_sides_optimum() {
    let heap = Workspace::heap();
    for (seed, side, objective) in (0..40).flat_map(|seed| {
        [(seed, Side::First, Objective::FirstSide), (seed, Side::Second, Objective::SecondSide)]
    }) {
        let random = &mut Random::new(seed);
        let instance = match seed % 2 {
            0 => generate::hospitals(300, 12, 5, random, &heap),
            _ => generate::with_capacities(
                generate::marriage(40, random, &heap).unwrap(),
                3,
                random,
                &heap,
            ),
        };
        let instance = instance.unwrap();
        let proposed = roommates::gale_shapley(&instance, side, &heap).unwrap().unwrap();
        assert_eq!(roommates::check_matching(&instance, &proposed, &heap), Ok(()));
        let best = roommates::solve_in(
            &instance,
            &Options::new().objective(objective),
            &mut Control::new(),
            &heap,
        );
        assert_eq!(best.unwrap().solved().unwrap().matching(), &proposed);
    }
}

#[test]
fn a_huge_capacity_costs_no_more_memory_than_a_full_list() {
    let peak = |capacity| {
        let heap = Workspace::heap();
        let instance = Instance::marriage_in(&[[0]; 3], &[[2, 0, 1]], &heap).unwrap();
        let instance = instance.with_capacities_in(&[1, 0, 1, capacity], &heap).unwrap();
        let best = roommates::solve_in(&instance, &Options::new(), &mut Control::new(), &heap)
            .unwrap()
            .solved()
            .unwrap();
        assert_eq!(pairs_of(best.matching()), [(0, 3), (2, 3)]);
        assert_eq!(roommates::check_matching(&instance, best.matching(), &heap), Ok(()));
        heap.peak()
    };
    assert_eq!(peak(usize::MAX), peak(4));
}

#[test]
fn results_and_proofs_outlive_their_lent_bytes() {
    random_markets(40, |market, _| {
        let (instance, heap) = (market.instance(), Workspace::heap());
        let (poset, best) = {
            let mut bytes = vec![MaybeUninit::uninit(); 1 << 16];
            let lent = Workspace::new(&mut bytes);
            let poset = RotationPoset::new(&instance, &lent).unwrap().into_result();
            let best = roommates::solve_in(&instance, &Options::new(), &mut Control::new(), &lent)
                .unwrap()
                .into_result();
            (
                poset.map(RotationPoset::into_owned).map_err(Partition::into_owned),
                best.map(Solution::into_owned).map_err(Obstacle::into_owned),
            )
        };
        match poset {
            Ok(poset) => assert!(poset.subset(best.unwrap().matching(), &heap).unwrap().is_some()),
            Err(proof) => assert_eq!(best, Err(proof.into())),
        }
    });
}

#[test]
fn faults_of_capacity_are_named() {
    let heap = Workspace::heap();
    let lists = || Instance::new(&[[1, 2, 3], [2, 0, 3], [0, 1, 3], [0, 1, 2]]).unwrap();
    assert_eq!(
        lists().with_capacities(&[2]).unwrap_err().to_string(),
        "1 capacities were given, but 4 are needed"
    );
    let (instance, [a, b, c, d]) =
        (lists().with_capacities(&[2, 2, 1, 0]).unwrap(), [0, 1, 2, 3].map(Agent::new));
    let refusal =
        |pairs: &[_]| Matching::from_pairs(&instance, pairs.iter().copied(), &heap).unwrap_err();
    assert_eq!(refusal(&[(a, b), (b, a)]), MatchingError::Repeated { agent: a, partner: b });
    assert_eq!(refusal(&[(a, d)]), MatchingError::OverCapacity { agent: d, capacity: 0 });
    assert_eq!(
        roommates::check_partition(&instance, [&[a, b, c][..], &[d]], &heap),
        Err(Flaw::NotFull { agent: a })
    );

    let roster = || Roster::new([("Ann", ["Bob"]), ("Bob", ["Ann"])]).unwrap();
    assert_eq!(roster().with_capacities([("Bobb", 2)]), Err(RosterError::NoRow { label: "Bobb" }));
    assert_eq!(
        roster().with_capacities([("Bob", 2), ("Bob", 3)]),
        Err(RosterError::RepeatedCapacity { label: "Bob" })
    );
    assert_eq!(roster().with_capacities([("Bob", 1)]), Ok(roster()));
}

#[test]
fn the_rest_are_housed_until_no_two_more_fit() {
    let heap = Workspace::heap();
    random_markets(600, |market, random| {
        let instance = market.instance();
        let some = market
            .matchings(0)
            .pop()
            .unwrap_or_default()
            .into_iter()
            .filter(|_| random.below(3) == 0);
        let matching =
            Matching::from_pairs(&instance, some.map(|(a, b)| pair(a, b)), &heap).unwrap();
        let sides = Sides::find(&instance, &heap).unwrap().filter(|_| random.below(2) == 0);
        let may_pair = |a: Agent, b: Agent| {
            a != b && sides.as_ref().is_none_or(|sides| sides.of(a) != sides.of(b))
        };
        let extra =
            roommates::pair_rest_in(&instance, &matching, sides.as_ref(), &[], &heap).unwrap();
        let load = |a: Agent| {
            matching.partners(a).len()
                + extra.iter().filter(|pair| pair.0 == a || pair.1 == a).count()
        };
        let has_room = |a: Agent| load(a) < instance.capacity(a);
        assert!(extra.iter().all(
            |&(a, b)| may_pair(a, b) && matching.partner(a).and(matching.partner(b)).is_none()
        ));
        assert!(
            extra.windows(2).all(|two| two[0] < two[1])
                && instance.agents().all(|a| load(a) <= instance.capacity(a))
        );
        for alone in instance.agents().filter(|&a| load(a) == 0 && has_room(a)) {
            assert!(!instance.agents().any(|b| has_room(b) && may_pair(alone, b)), "{market:?}");
        }
    });
}

#[test]
fn mutual_wishes_come_first_among_the_rest() {
    let heap = Workspace::heap();
    let instance = Instance::new(&[vec![1], vec![3], vec![], vec![1], vec![0], vec![]]).unwrap();
    let nobody = Matching::from_pairs(&instance, [], &heap).unwrap();
    let extra = roommates::pair_rest_in(&instance, &nobody, None, &[], &heap).unwrap();
    assert_eq!(extra[..], [pair(0, 4), pair(1, 3), pair(2, 5)]);
}

#[test]
fn every_routine_of_a_market_runs_out_of_lent_bytes_cleanly() {
    random_markets(12, |market, random| {
        let instance = market.tied(random).instance();
        let has_sides = Sides::find(&instance, &Workspace::heap()).unwrap().is_some();
        for objective in
            OBJECTIVES.into_iter().filter(|objective| has_sides || !objective.needs_sides())
        {
            let run = |workspace: &Workspace<'_>| -> Result<_, Error> {
                let control = &mut Control::new().node_limit(50);
                let draw = roommates::lottery(&instance, 1, &[], control, workspace)?;
                let options = Options::new().objective(objective);
                let best = roommates::fewest_blocking_in(
                    draw.instance(),
                    &options,
                    &mut Control::new(),
                    workspace,
                )?;
                roommates::pair_rest_in(&instance, best.matching(), None, &[], workspace)?;
                Ok(best.into_owned().blocking_pairs().len())
            };
            let expected = run(&Workspace::heap()).unwrap();
            let enough = (0..1 << 17).step_by(328).find(|&size| {
                let mut bytes = vec![MaybeUninit::uninit(); size];
                let workspace = Workspace::new(&mut bytes);
                let result = run(&workspace);
                assert!(matches!(result, Err(Error::OutOfMemory(_))) || result == Ok(expected));
                assert_eq!(workspace.in_use(), 0);
                result.is_ok()
            });
            assert!(enough.is_some());
        }
    });
}
