use std::mem::MaybeUninit;
use std::ops::ControlFlow;

use mirror_poset::two_sat::{self, CrossingFormula};
use mirror_poset::{Control, Element, Error, OrientablePoset, Poset, Progress};
use mirror_poset::{Random, Workspace, crossing};

use crate::node_limit;
use crate::support::formulas::{Clauses, STRATEGIES, check_almost, check_at_most, check_weight};
use crate::support::posets::{Table, complete_closed_subsets, mask_of, members};

#[test]
fn the_least_weight_of_soft_clauses_fails() {
    let random = &mut Random::new(1);
    check_almost(&Clauses::default(), u64::MAX);
    for _ in 0..4000 {
        check_almost(&Clauses::random(9, random), node_limit(random));
    }
}

#[test]
fn the_decision_form_turns_at_the_optimum() {
    let random = &mut Random::new(2);
    (0..1500).for_each(|_| check_at_most(&Clauses::random(9, random)));
}

#[test]
fn the_model_of_least_weight_is_found() {
    let random = &mut Random::new(3);
    for _ in 0..3000 {
        let clauses = Clauses::random(10, random);
        let costs: Vec<_> =
            (0..2 * clauses.variables).map(|_| random.below(19) as i64 - 9).collect();
        check_weight(&clauses, &costs, node_limit(random));
    }
}

#[test]
fn weights_that_stand_for_infinity_add_up_past_64_bits() {
    let soft = (1..=4).flat_map(|x| [vec![x], vec![-x]]).map(|unit| (i64::MAX as u64, unit));
    let clauses = Clauses { variables: 4, hard: vec![], soft: soft.collect() };
    let best = two_sat::minimize(&clauses.build(&Workspace::heap())).unwrap().solved().unwrap();
    assert_eq!(*best.cost(), (1 << 65) - 4);
}

/// The largest cut of a random graph, which no relaxation settles.
fn cut(variables: usize, edges: usize, random: &mut Random) -> Clauses {
    let ends = (0..edges).map(|_| [0; 2].map(|_| 1 + random.below(variables) as i64));
    let soft = ends.flat_map(|[u, v]| [(1, vec![u, v]), (1, vec![-u, -v])]);
    Clauses { variables, hard: vec![], soft: soft.collect() }
}

#[test]
fn an_easy_decision_does_not_wait_for_the_optimum() {
    let workspace = &Workspace::heap();
    let formula = cut(200, 2000, &mut Random::new(4)).build(workspace);
    let decide = |budget| {
        let control = &mut Control::new().node_limit(20);
        let outcome = two_sat::at_most(&formula, budget, control, workspace);
        (outcome.map(|outcome| outcome.solved().is_some()), control.is_stopped())
    };
    assert_eq!(decide(2000), (Ok(true), false));
    assert_eq!(decide(600), (Err(Error::Stopped), true));
}

#[test]
fn stopping_at_any_poll_gives_a_model_and_a_true_bound() {
    let (random, workspace) = (&mut Random::new(5), &Workspace::heap());
    let clauses = Clauses { hard: vec![vec![-1, 2], vec![-1, -2]], ..cut(6, 10, random) };
    let formula = clauses.build(workspace);
    let least = clauses.models().into_iter().map(|mask| clauses.cost(mask)).min().unwrap();
    for strategy in STRATEGIES {
        for allowed in 0..60 {
            let mut polls = 0..allowed;
            let mut observer = |_: &Progress| {
                polls.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
            };
            let control = &mut Control::new().on_poll(&mut observer);
            let outcome = two_sat::minimize_in(&formula, strategy, control, workspace);
            let found = outcome.unwrap().solved().unwrap();
            assert!(formula.is_satisfied_by(found.assignment()));
            assert!(*found.lower_bound() <= least && least <= *found.cost());
        }
    }
}

#[test]
fn too_few_lent_bytes_give_an_error_and_leak_nothing() {
    let formula = cut(5, 8, &mut Random::new(6)).build(&Workspace::heap());
    let mut bytes = vec![MaybeUninit::uninit(); 1 << 17];
    for strategy in STRATEGIES {
        let enough = (0..bytes.len()).step_by(32).find(|&length| {
            let workspace = Workspace::new(&mut bytes[..length]);
            let verdict = two_sat::minimize_in(&formula, strategy, &mut Control::new(), &workspace);
            let verdict = verdict.map(drop);
            assert!(matches!(verdict, Ok(()) | Err(Error::OutOfMemory(_))));
            assert_eq!(workspace.in_use(), 0);
            verdict.is_ok()
        });
        assert!(enough.is_some_and(|length| length > 0));
    }
}

#[test]
fn the_reduction_to_almost_2_sat_gives_the_crossing_distance() {
    let (random, workspace) = (&mut Random::new(7), &Workspace::heap());
    let mut crossed = 0;
    for _ in 0..1000 {
        let poset = Table::random(9, random);
        let crossing_edges = |base: u64| {
            let outside = members(!base).take_while(|&i| i < poset.element_count());
            let covers = outside.flat_map(|upper| poset.lower_covers(Element::new(upper)));
            covers.filter(|lower| base >> lower.index() & 1 == 1).count()
        };
        let least = complete_closed_subsets(&poset).into_iter().map(crossing_edges).min().unwrap();
        let direct = crossing::minimum(&poset, &mut Control::new(), workspace).unwrap();
        let reduction = CrossingFormula::new(&poset, workspace).unwrap();
        let best = two_sat::minimize(reduction.formula()).unwrap().solved().unwrap();
        let base = reduction.base(best.assignment(), workspace).unwrap();
        base.check_complete_closed(&poset).unwrap();
        assert_eq!(2 * *best.cost() as usize, least);
        assert_eq!(crossing_edges(mask_of(&base)), least);
        assert_eq!(direct.orientation().crossing_edge_count(), least);
        crossed += usize::from(least > 0);
    }
    assert!(crossed > 100);
}
