//! The bounds on lent bytes are enough, and not much more than enough for the worst inputs found.
//!
//! Run with `--nocapture` to see each family's ratios of bound to peak.

use std::mem::MaybeUninit;

use mirror_poset::poset::{Assumption, HasseDiagram, PosetBuilder, StoredPoset};
use mirror_poset::roommates::{self, Agent, Constraint, Instance, Objective, Options};
use mirror_poset::search::Strategy;
use mirror_poset::semilattice::{self, Subsets};
use mirror_poset::two_sat::{self, FormulaBuilder, Literal};
use mirror_poset::{Control, Element, Optimum, Random, Workspace, closure, generate, search};
use mirror_poset::{Poset, vertex_cover};

use crate::circulant::Circulant;
use crate::support::formulas::{Clauses, STRATEGIES};
use crate::support::markets::Market;
use crate::support::posets::stored;
use crate::support::roommates::Lists;

/// Runs `work` in `bound` bytes that start at an odd address, and gives the bound over the peak.
fn slack(bound: usize, work: impl FnOnce(&Workspace<'_>)) -> f64 {
    let mut bytes = vec![MaybeUninit::uninit(); bound + 1];
    let workspace = Workspace::new(&mut bytes[1..]);
    work(&workspace);
    bound as f64 / workspace.peak() as f64
}

/// Prints a family's ratios, and gives the least and the median.
fn spread(family: &str, ratios: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let mut ratios: Vec<_> = ratios.into_iter().collect();
    ratios.sort_by(f64::total_cmp);
    let [least, median] = [ratios[0], ratios[ratios.len() / 2]];
    println!("{family}: least {least:.2}, median {median:.2}");
    [least, median]
}

/// Checks that a bound is close both to its worst input and to a typical one of the family.
#[track_caller]
fn assert_close(family: &str, ratios: impl IntoIterator<Item = f64>, [least, median]: [f64; 2]) {
    let found = spread(family, ratios);
    assert!(found[0] < least && found[1] < median, "{family}: {found:.2?}");
}

/// Enough nodes for a search to take all that it will.
fn brief() -> Control<'static> {
    Control::new().node_limit(40)
}

/// One component with many odd cycles, in which each pair has about `2 * degree` conflicts.
fn conflicts(pairs: usize, degree: usize, random: &mut Random) -> StoredPoset<'static> {
    let heap = Workspace::heap();
    let mut builder = PosetBuilder::new(pairs, &heap).unwrap();
    for a in (0..degree * pairs).map(|i| i % pairs) {
        let b = (a + 1 + random.below(pairs - 1)) % pairs;
        builder.relate(Element::new(2 * b + 1), Element::new(2 * a)).unwrap();
    }
    builder.build().unwrap()
}

fn hard_posets() -> impl Iterator<Item = StoredPoset<'static>> {
    (0..60).map(|i| conflicts(2 + i, 1 + i % 6, &mut Random::new(i as u64)))
}

fn narrow(element: Element) -> i32 {
    (element.index() % 2 * (20 + element.index() % 3)) as i32
}

fn wide(element: Element) -> [i64; 2] {
    [narrow(element).into(), element.index() as i64]
}

#[test]
fn the_bound_for_a_closure_is_its_peak() {
    for poset in hard_posets() {
        let bound = closure::workspace_bytes::<i32>(2 * poset.pair_count());
        slack(bound, |w| drop(closure::maximum_in(&poset, &narrow, &mut brief(), w).unwrap()));
        let kept = slack(bound, |w| {
            let mut solver = closure::Solver::new(&poset, w).unwrap();
            drop(solver.set_gains(&narrow).unwrap().solve_in(&mut brief(), w).unwrap());
        });
        assert_eq!(kept, 1.0);
    }
}

#[test]
fn the_bounds_for_posets_are_enough_and_close() {
    let (mut auto, mut crossed) = (Vec::new(), Vec::new());
    for poset in hard_posets() {
        let (pairs, relations) = (poset.pair_count(), poset.edge_count() / 2);
        auto.push(slack(search::Size::new(pairs, relations).to_run::<i32>(), |w| {
            search::Search::new(&poset, &narrow)
                .run_in(&mut brief(), w)
                .map(crate::support::unassumed)
                .unwrap();
        }));
        auto.push(slack(search::Size::new(pairs, relations).to_run::<[i64; 2]>(), |w| {
            search::Search::new(&poset, &wide)
                .run_in(&mut brief(), w)
                .map(crate::support::unassumed)
                .unwrap();
        }));
        crossed.push(slack(
            search::Size::new(pairs, relations)
                .strategy(search::Strategy::Crossing)
                .to_run::<i32>(),
            |w| {
                search::Search::new(&poset, &narrow)
                    .strategy(search::Strategy::Crossing)
                    .run_in(&mut brief(), w)
                    .map(crate::support::unassumed)
                    .unwrap();
            },
        ));
        crossed.push(slack(
            search::Size::new(pairs, relations)
                .strategy(search::Strategy::Crossing)
                .to_run::<[i64; 2]>(),
            |w| {
                search::Search::new(&poset, &wide)
                    .strategy(search::Strategy::Crossing)
                    .run_in(&mut brief(), w)
                    .map(crate::support::unassumed)
                    .unwrap();
            },
        ));
    }
    assert_close("search", auto, [1.5, 1.5]);
    assert_close("crossing", crossed, [1.5, 1.5]);
}

#[test]
fn the_bounds_for_listings_diagrams_and_covers_are_enough_and_close() {
    let mut ratios = [const { Vec::new() }; 4];
    for poset in hard_posets().step_by(2) {
        let (pairs, relations) = (poset.pair_count(), poset.edge_count() / 2);
        ratios[0].push(slack(Subsets::workspace_bytes(pairs, relations), |w| {
            semilattice::subsets(&poset, w).unwrap().advance().unwrap();
        }));
        ratios[1].push(slack(HasseDiagram::workspace_bytes(pairs, relations), |w| {
            HasseDiagram::new(&poset, w).unwrap();
        }));
        ratios[2].push(slack(search::Size::new(pairs, relations).to_rank::<i32>(3), |w| {
            let mut ranked = search::Search::new(&poset, &narrow).ranked_in(w).unwrap();
            ranked.reserve(3, w).unwrap();
            (0..3).for_each(|_| _ = ranked.advance(&mut Control::new(), w).unwrap());
        }));
        let others =
            |u: usize| poset.predecessors(Element::new(2 * u)).map(move |it| (u, it.index() / 2));
        ratios[3].push(slack(vertex_cover::workspace_bytes::<i32>(pairs, relations), |w| {
            let edges = (0..pairs).flat_map(others).filter(|(u, v)| u < v);
            vertex_cover::search(pairs, edges, &|_| 1)
                .run_in(&mut brief(), w)
                .map(crate::support::unassumed)
                .unwrap();
        }));
    }
    let [subsets, hasse, ranked, cover] = ratios;
    assert_close("subsets", subsets, [2.0, 2.0]);
    // Its bound allows for edges that come without their mirror images, as none of these do.
    assert_close("Hasse", hasse, [2.5, 3.0]);
    assert_close("ranked", ranked, [2.0, 2.0]);
    assert_close("cover", cover, [2.0, 2.0]);
}

#[test]
fn the_bound_for_a_kept_solver_is_enough_through_any_changes() {
    // Chains of a length at which each keeps a flow, and one long one.
    let chains = [32, 33, 330]
        .map(|len| stored(330, (0..330).filter(|i| i % len > 0).map(|i| (2 * i - 2, 2 * i))));
    let ratios = hard_posets().step_by(4).chain(chains).map(|poset| {
        let (pairs, random) = (poset.pair_count(), &mut Random::new(1));
        slack(search::Size::new(pairs, poset.edge_count() / 2).to_keep::<i32>(), |w| {
            let mut solver = search::Search::new(&poset, &narrow).keep_in(w).unwrap();
            for round in 0..20 {
                let element = Element::new(random.below(2 * pairs));
                solver.retract_all();
                solver.set_cost(element, round).unwrap().assume(Assumption::In(element)).unwrap();
                assert!(solver.solve_in(&mut brief(), w).unwrap().is_solved());
            }
        })
    });
    assert_close("kept", ratios, [2.0, 2.0]);
}

fn formula_slack(clauses: &Clauses, strategy: Strategy) -> f64 {
    let (hard, soft) = (clauses.hard.len(), clauses.soft.len());
    let literals = |clause: &[i64]| -> Vec<_> {
        clause.iter().map(|&number| Literal::from_dimacs(number).unwrap()).collect()
    };
    slack(two_sat::workspace_bytes::<u128>(clauses.variables, hard, soft), |w| {
        let mut builder = FormulaBuilder::new(w);
        builder.variables(clauses.variables).unwrap().reserve(hard, soft).unwrap();
        for clause in &clauses.hard {
            builder.hard(&literals(clause)).unwrap();
        }
        for (weight, clause) in &clauses.soft {
            builder.soft(*weight, &literals(clause)).unwrap();
        }
        drop(two_sat::minimize_in(&builder.build().unwrap(), strategy, &mut brief(), w).unwrap());
    })
}

#[test]
fn the_bound_for_formulas_is_enough_and_close() {
    let both = |clauses: Clauses| STRATEGIES.map(|strategy| formula_slack(&clauses, strategy));
    let random = (0..500).map(|seed| Clauses::random(12, &mut Random::new(seed)));
    spread("formulas, random", random.flat_map(both));

    let units = |repeats| Clauses { variables: 1, hard: vec![vec![1]; repeats], soft: vec![] };
    spread("formulas, one unit clause repeated", (1..300).map(units).flat_map(both));

    let cut = |variables| {
        let edges = Circulant(variables).conflicts().map(|(a, b)| (a as i64 + 1, b as i64 + 1));
        let soft = edges.flat_map(|(a, b)| [(u64::MAX, vec![a, b]), (u64::MAX, vec![-a, -b])]);
        Clauses { variables, hard: vec![], soft: soft.collect() }
    };
    assert_close("formulas, maximum cut", (9..16).map(cut).flat_map(both), [2.0, 2.0]);
}

/// The least over objectives and strategies, with and without constraints.
fn roommates_slack(instance: Instance<'_>) -> f64 {
    let lists: Vec<Vec<Agent>> = instance.agents().map(|a| instance.list(a).collect()).collect();
    let seconds =
        instance.agents().filter_map(|a| Some(Constraint::Forbidden(a, instance.list(a).nth(1)?)));
    let some: Vec<_> = seconds.take(2).collect();
    let mut least = f64::INFINITY;
    for objective in [Objective::Egalitarian, Objective::MinimumRegret] {
        for (strategy, apart) in STRATEGIES.into_iter().flat_map(|it| [(it, &[][..]), (it, &some)])
        {
            let options = Options::new().objective(objective).strategy(strategy).constraints(apart);
            let entries = instance.entry_count();
            let bound = roommates::workspace_bytes::<i64>(lists.len(), entries, apart.len());
            least = least.min(slack(bound, |w| {
                let instance = Instance::new_in(&lists, w).unwrap();
                drop(roommates::solve_in(&instance, &options, &mut brief(), w).unwrap());
            }));
        }
    }
    least
}

#[test]
fn the_bound_for_roommates_is_enough() {
    let heap = &Workspace::heap();
    let small = (0..500).map(|seed| Lists::random(&mut Random::new(seed)).instance());
    spread("roommates, small", small.map(roommates_slack));
    let uniform = (0..100).map(|seed| generate::uniform(32, &mut Random::new(seed), heap).unwrap());
    spread("roommates, uniform, 32 agents", uniform.map(roommates_slack));
    let most_matchings =
        [2, 4, 8, 16, 32].map(|side| generate::irving_leather(side, heap).unwrap());
    spread("roommates, Irving-Leather", most_matchings.map(roommates_slack));
    let hard = hard_posets().step_by(5).map(|poset| generate::realized(&poset, heap).unwrap());
    assert_close("roommates, realised conflict graphs", hard.map(roommates_slack), [2.0, 2.5]);
}

/// Irving and Leather's 32 agents, who have the most rotations that two sides can, with each list
/// completed by its own side. `crossed` swaps so many random entries, which joins the sides.
fn most_rotations(crossed: usize, random: &mut Random) -> Instance<'static> {
    let mut lists = Lists::of(&generate::irving_leather(16, &Workspace::heap()).unwrap());
    for (agent, list) in lists.0.iter_mut().enumerate() {
        list.extend((1..16).map(|step| agent ^ step));
    }
    for _ in 0..crossed {
        lists.0[random.below(32)].swap(random.below(31), random.below(31));
    }
    lists.instance()
}

#[test]
fn thirty_two_complete_lists_fit_96_kib() {
    const BYTES: usize = roommates::workspace_bytes::<i64>(32, 32 * 31, 8);
    const { assert!(BYTES <= 96 * 1024) };
    // Each agent likes least those who like it best, so the first phase removes nothing.
    let opposed = |other: fn(usize, usize) -> usize| {
        Lists((0..32).map(|a| (1..32).map(|step| other(a, step)).collect()).collect()).instance()
    };
    let circle = opposed(|a, step| (a + step) % 32);
    let nested = opposed(|a, step| if a < 16 { a ^ step } else { a ^ (32 - step) });
    let swapped = (0..40).map(|seed| most_rotations(seed as usize / 4, &mut Random::new(seed)));
    assert_close(
        "roommates, 32 agents at their worst",
        swapped.chain([circle, nested]).map(roommates_slack),
        [2.0, 3.0],
    );
}

/// From the fewest bytes that serve up to those that the search wants, the cost is the same.
#[test]
fn a_small_instance_is_solved_in_less_than_its_search_needs() {
    let (heap, mut short) = (Workspace::heap(), 0);
    let crossed = (0..30).map(|seed| {
        generate::realized(&conflicts(3 + seed % 2, 1, &mut Random::new(seed as u64)), &heap)
            .unwrap()
    });
    for instance in
        crossed.chain([most_rotations(0, &mut Random::new(0))]).filter(|it| it.agent_count() <= 32)
    {
        let costs = |a: Agent, b: Agent, _: usize| [(a.index() * b.index() % 7) as i64; 8];
        let solve = |workspace: &Workspace<'_>| {
            let outcome = roommates::solve_in(
                &instance,
                &Options::new().costs(&costs),
                &mut Control::new(),
                workspace,
            );
            outcome
                .ok()
                .map(|outcome| outcome.solved().map(|best| (*best.cost(), best.is_proven())))
        };
        let (expected, mut bytes) = (solve(&heap), vec![MaybeUninit::uninit(); 1 << 18]);
        let enough = (0..bytes.len())
            .step_by(512)
            .find(|&size| solve(&Workspace::new(&mut bytes[..size])).is_some())
            .unwrap();
        assert_eq!(solve(&Workspace::new(&mut bytes[..enough])), expected);
        let plenty = Workspace::new(&mut bytes);
        solve(&plenty);
        short += usize::from(2 * enough < plenty.peak());
    }
    assert!(short > 0);
}

#[test]
fn the_bound_for_markets_is_enough() {
    let ratios = (0..400).map(Random::new).map(|mut random| {
        let market = Market::random(&mut random).tied(&mut random);
        let (agents, entries) = (market.ties.len(), market.ties.iter().flatten().flatten().count());
        let apart: Vec<_> = market
            .edges()
            .pop()
            .map(|(a, b)| Constraint::Forbidden(Agent::new(a), Agent::new(b)))
            .into_iter()
            .collect();
        let options = Options::new().objective(Objective::MinimumRegret).constraints(&apart);
        slack(roommates::market_workspace_bytes::<i64>(agents, entries, apart.len()), |w| {
            let mut builder = roommates::InstanceBuilder::new(agents, w).unwrap();
            builder.reserve(entries).unwrap();
            for list in &market.ties {
                builder.push_tied_list(list.clone()).unwrap();
            }
            let instance = builder.build().with_capacities_in(&market.capacities, w).unwrap();
            drop(roommates::solve_in(&instance, &options, &mut brief(), w).unwrap());
        })
    });
    spread("markets", ratios);
}

#[test]
fn sizes_past_any_memory_saturate() {
    for huge in [usize::MAX / 64, usize::MAX] {
        assert_eq!(closure::workspace_bytes::<[i64; 4]>(huge), usize::MAX);
        assert_eq!(search::Size::new(huge, huge).to_run::<i64>(), usize::MAX);
        assert_eq!(
            search::Size::new(huge, huge).strategy(search::Strategy::Crossing).to_run::<i64>(),
            usize::MAX
        );
        assert_eq!(vertex_cover::workspace_bytes::<i64>(huge, huge), usize::MAX);
        assert_eq!(search::Size::new(64, 0).to_rank::<i64>(huge), usize::MAX);
        assert_eq!(Subsets::workspace_bytes(huge, huge), usize::MAX);
        assert_eq!(HasseDiagram::workspace_bytes(huge, huge), usize::MAX);
        assert_eq!(two_sat::workspace_bytes::<u128>(huge, huge, huge), usize::MAX);
        assert_eq!(roommates::workspace_bytes::<i64>(huge, huge, huge), usize::MAX);
    }
}
