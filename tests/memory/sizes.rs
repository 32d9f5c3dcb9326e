//! The bounds on lent bytes are enough, and not much more than enough for the worst inputs found.
//!
//! Run with `--nocapture` to see each family's ratios of bound to peak.

use std::mem::MaybeUninit;

use mirror_poset::crossing::{self, Strategy};
use mirror_poset::poset::{HasseDiagram, PosetBuilder, StoredPoset};
use mirror_poset::roommates::{self, Agent, Constraint, Instance, Objective, Options};
use mirror_poset::search::Ranked;
use mirror_poset::semilattice::{self, Subsets};
use mirror_poset::two_sat::{self, FormulaBuilder, Literal};
use mirror_poset::{Control, Element, Random, Workspace, closure, generate, search};
use mirror_poset::{Poset, vertex_cover};

use crate::circulant::Circulant;
use crate::support::formulas::{Clauses, STRATEGIES};
use crate::support::roommates::Lists;

/// Runs `work` in `bound` bytes that start at an odd address, and gives the bound over the peak.
fn slack(bound: usize, work: impl FnOnce(&Workspace<'_>)) -> f64 {
    let mut bytes = vec![MaybeUninit::uninit(); bound + 1];
    let workspace = Workspace::new(&mut bytes[1..]);
    work(&workspace);
    bound as f64 / workspace.peak() as f64
}

/// Prints a family's ratios, and gives the least.
fn tightest(family: &str, ratios: impl IntoIterator<Item = f64>) -> f64 {
    let mut ratios: Vec<_> = ratios.into_iter().collect();
    ratios.sort_by(f64::total_cmp);
    println!("{family}: least {:.2}, median {:.2}", ratios[0], ratios[ratios.len() / 2]);
    ratios[0]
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
        assert_eq!(
            slack(bound, |w| drop(closure::maximum_in(&poset, &narrow, &mut brief(), w).unwrap())),
            1.0
        );
    }
}

#[test]
fn the_bounds_for_posets_are_enough_and_close() {
    let (mut auto, mut crossed) = (Vec::new(), Vec::new());
    for poset in hard_posets() {
        let (pairs, relations) = (poset.pair_count(), poset.edge_count() / 2);
        auto.push(slack(search::workspace_bytes::<i32>(pairs, relations), |w| {
            search::minimize_in(&poset, &narrow, &mut brief(), w).unwrap();
        }));
        auto.push(slack(search::workspace_bytes::<[i64; 2]>(pairs, relations), |w| {
            search::minimize_in(&poset, &wide, &mut brief(), w).unwrap();
        }));
        crossed.push(slack(crossing::workspace_bytes::<i32>(pairs, relations), |w| {
            crossing::minimize_in(&poset, &narrow, &mut brief(), w).unwrap();
        }));
        crossed.push(slack(crossing::workspace_bytes::<[i64; 2]>(pairs, relations), |w| {
            crossing::minimize_in(&poset, &wide, &mut brief(), w).unwrap();
        }));
    }
    assert!(tightest("search", auto) < 1.5);
    assert!(tightest("crossing", crossed) < 1.5);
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
        ratios[2].push(slack(Ranked::<i32>::workspace_bytes(pairs, relations, 3), |w| {
            let mut ranked = search::ranked(&poset, &narrow, w).unwrap();
            ranked.reserve(3, w).unwrap();
            (0..3).for_each(|_| _ = ranked.advance(&mut Control::new(), w).unwrap());
        }));
        let others =
            |u: usize| poset.predecessors(Element::new(2 * u)).map(move |it| (u, it.index() / 2));
        ratios[3].push(slack(vertex_cover::workspace_bytes::<i32>(pairs, relations), |w| {
            let edges = (0..pairs).flat_map(others).filter(|(u, v)| u < v);
            vertex_cover::minimum_in(pairs, edges, &|_| 1, &mut brief(), w).unwrap();
        }));
    }
    for (family, ratios) in ["subsets", "Hasse", "ranked", "cover"].into_iter().zip(ratios) {
        assert!(tightest(family, ratios) < 2.0, "{family}");
    }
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
    tightest("formulas, random", random.flat_map(both));

    let units = |repeats| Clauses { variables: 1, hard: vec![vec![1]; repeats], soft: vec![] };
    tightest("formulas, one unit clause repeated", (1..300).map(units).flat_map(both));

    let cut = |variables| {
        let edges = Circulant(variables).conflicts().map(|(a, b)| (a as i64 + 1, b as i64 + 1));
        let soft = edges.flat_map(|(a, b)| [(u64::MAX, vec![a, b]), (u64::MAX, vec![-a, -b])]);
        Clauses { variables, hard: vec![], soft: soft.collect() }
    };
    assert!(tightest("formulas, maximum cut", (9..16).map(cut).flat_map(both)) < 2.0);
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
    tightest("roommates, small", small.map(roommates_slack));
    let uniform = (0..100).map(|seed| generate::uniform(32, &mut Random::new(seed), heap).unwrap());
    tightest("roommates, uniform, 32 agents", uniform.map(roommates_slack));
    let most_matchings =
        [2, 4, 8, 16, 32].map(|side| generate::irving_leather(side, heap).unwrap());
    tightest("roommates, Irving-Leather", most_matchings.map(roommates_slack));
    let hard = hard_posets().step_by(5).map(|poset| generate::realized(&poset, heap).unwrap());
    assert!(tightest("roommates, realised conflict graphs", hard.map(roommates_slack)) < 6.0);
}

#[test]
fn sizes_past_any_memory_saturate() {
    for huge in [usize::MAX / 64, usize::MAX] {
        assert_eq!(closure::workspace_bytes::<[i64; 4]>(huge), usize::MAX);
        assert_eq!(search::workspace_bytes::<i64>(huge, huge), usize::MAX);
        assert_eq!(crossing::workspace_bytes::<i64>(huge, huge), usize::MAX);
        assert_eq!(vertex_cover::workspace_bytes::<i64>(huge, huge), usize::MAX);
        assert_eq!(Ranked::<i64>::workspace_bytes(64, 0, huge), usize::MAX);
        assert_eq!(Subsets::workspace_bytes(huge, huge), usize::MAX);
        assert_eq!(HasseDiagram::workspace_bytes(huge, huge), usize::MAX);
        assert_eq!(two_sat::workspace_bytes::<u128>(huge, huge, huge), usize::MAX);
        assert_eq!(roommates::workspace_bytes::<i64>(huge, huge, huge), usize::MAX);
    }
}
