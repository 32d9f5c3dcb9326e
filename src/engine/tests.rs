//! The whole search against brute force, in each of its modes.

use core::ops::ControlFlow;
use std::vec::Vec;

use super::exact::blocks::settle_blocks;
use super::exact::elimination::{Eliminated, eliminate};
use super::outline::{full, lean, of_block};
use super::persistent::persistent;
use super::testing::{Owned, cases, metered};
use crate::control::Tuning;
use crate::graph::Digraph;
use crate::model::{Found, Objective, Problem, Request};
use crate::{Control, Progress, Random, Subset, Workspace};

const MODES: [Tuning; 4] =
    [Tuning::Standard, Tuning::SmallThresholds, Tuning::BoundedOrder, Tuning::HeuristicOrder];

fn control<'c>(mode: Tuning) -> Control<'c> {
    let mut control = Control::new();
    control.tuning = mode;
    control
}

/// Checks that the set is a solution with the stated cost.
fn check(owned: &Owned, found: &Found<'_, i64>) {
    let mask = found.chosen.indices().map(|literal| (literal & 1) << (literal / 2)).sum();
    assert_eq!(found.chosen.len(), owned.objective.gains.len());
    assert_eq!(owned.cost(mask), Some(found.cost), "{owned:?}");
}

#[test]
fn every_mode_finds_the_optimum_of_hard_and_priced_edges() {
    let (mut random, mut nodes) = (Random::new(1), [0; 4]);
    for round in 0..5000 {
        let owned = Owned::random(2 + round % 12, &mut random);
        let least = owned.least();
        for (mode, nodes) in MODES.into_iter().zip(&mut nodes) {
            let control = &mut control(mode);
            let found =
                full()(&owned.problem(), Request::default(), control, &Workspace::heap()).unwrap();
            assert_eq!(
                found.as_ref().map(|it| (it.cost, it.lower_bound)),
                least.zip(least),
                "{mode:?} {owned:?}"
            );
            found.iter().for_each(|found| check(&owned, found));
            *nodes += control.progress().nodes();
        }
        let control = &mut Control::new();
        let found = lean()(&owned.problem(), Request::default(), control, &Workspace::heap());
        assert_eq!(found.unwrap().map(|found| found.cost), least, "lean: {owned:?}");
    }
    assert!(nodes[1] > 200 && nodes[2] > 1000, "{nodes:?}");
}

#[test]
fn the_modes_agree_on_problems_too_large_for_brute_force() {
    let mut random = Random::new(2);
    for round in 0..150 {
        let owned = Owned::random(20 + round % 12, &mut random);
        let costs = MODES.map(|mode| {
            let found = full()(
                &owned.problem(),
                Request::default(),
                &mut control(mode),
                &Workspace::heap(),
            )
            .unwrap();
            found.inspect(|found| check(&owned, found)).map(|found| found.cost)
        });
        assert_eq!(costs, [costs[0]; 4], "{owned:?}");
    }
}

#[test]
fn the_default_thresholds_branch_and_agree_with_the_lean_search() {
    // Graphs this dense are too wide to eliminate, and their cutting planes leave a gap.
    let (random, workspace, mut branched) = (&mut Random::new(6), Workspace::heap(), 0);
    for _ in 0..12 {
        const VERTICES: usize = 70;
        let pairs = (0..VERTICES as u32).flat_map(|u| (0..u).map(move |v| (2 * u, 2 * v + 1)));
        let arcs: Vec<_> = pairs.filter(|_| random.below(4) == 0).collect();
        let hard = Digraph::mirrored(2 * VERTICES, arcs.iter().copied(), &workspace).unwrap();
        let gains = workspace.buffer(VERTICES, |_| 20 + random.below(5) as i64).unwrap();
        let objective = Objective { gains, constant: 0 };
        let problem = Problem::new(&hard, &objective);
        let [(cost, nodes), (plain, _)] = [full(), lean()].map(|optimize| {
            let control = &mut Control::new();
            let found =
                optimize(&problem, Request::default(), control, &workspace).unwrap().unwrap();
            assert_eq!((hard.broken_arc(&found.chosen), found.lower_bound), (None, found.cost));
            (problem.cost(&found.chosen), control.progress().nodes())
        });
        assert_eq!(cost, plain);
        branched += usize::from(nodes > 10);
    }
    assert!(branched >= 10, "only {branched} branched");
}

#[test]
fn a_stop_at_any_poll_leaves_a_solution_and_a_true_bound() {
    let (mut random, mut stops) = (Random::new(3), 0);
    for round in 0..400 {
        let owned = Owned::random(12, &mut random);
        let Some(least) = owned.least() else { continue };
        for allowed in 0.. {
            let mut polls = 0..allowed;
            let mut observer = |progress: &Progress| {
                assert!(progress.best().is_none_or(|best| best >= least.into()));
                assert!(progress.lower_bound().is_none_or(|bound| bound <= least.into()));
                polls.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
            };
            let mut control = control(MODES[1 + round % 2]).on_poll(&mut observer);
            let found =
                full()(&owned.problem(), Request::default(), &mut control, &Workspace::heap())
                    .unwrap()
                    .unwrap();
            check(&owned, &found);
            assert!(found.lower_bound <= least);
            if !control.is_stopped() {
                break;
            }
            stops += 1;
        }
    }
    assert!(stops > 500, "only {stops} stops");
}

#[test]
fn any_start_leads_to_the_optimum() {
    let (mut random, workspace) = (Random::new(4), Workspace::heap());
    for _ in 0..1000 {
        let (owned, mut start) =
            (Owned::random(10, &mut random), Subset::empty(20, &workspace).unwrap());
        (0..10).for_each(|variable| start.insert(2 * variable + random.below(2) as u32));
        let control = &mut control(Tuning::SmallThresholds);
        let found = full()(
            &owned.problem(),
            Request { start: Some(&start), ..Request::default() },
            control,
            &workspace,
        )
        .unwrap();
        assert_eq!(found.map(|found| found.cost), owned.least());
    }
}

#[test]
fn some_best_solution_holds_all_that_persists() {
    let (mut random, mut held) = (Random::new(5), 0);
    for _ in 0..2000 {
        let owned = Owned::random(9, &mut random);
        let literals =
            persistent(&owned.problem(), &mut Control::new(), &Workspace::heap()).unwrap();
        let agrees = |mask: &u32| literals.indices().all(|it| mask >> (it / 2) & 1 == it & 1);
        assert_eq!(
            (0..1 << 9).filter(agrees).filter_map(|mask| owned.cost(mask)).min(),
            owned.least()
        );
        held += literals.len();
    }
    assert!(held > 4000, "only {held} persist");
}

#[test]
fn elimination_finds_a_best_solution_or_that_there_is_none() {
    for mut case in cases(3000) {
        let (view, candidate) = (&case.tools.view, &mut case.tools.candidate);
        let workspace = &Workspace::heap();
        match metered(|meter| eliminate(&case.state, view, candidate, 1 << 20, meter, workspace))
            .unwrap()
        {
            Eliminated::Solved => assert_eq!(case.candidate_gain(), Some(case.best().unwrap())),
            outcome => assert_eq!((outcome, case.best()), (Eliminated::NoSolution, None)),
        }
    }
}

#[test]
fn settling_the_blocks_that_hang_on_one_variable_keeps_a_best_solution() {
    let (workspace, mut settled) = (Workspace::heap(), 0);
    for case in cases(6000).filter(|case| case.best().is_some()) {
        let mut steps = workspace.with_capacity(10).unwrap();
        metered(|meter| {
            settle_blocks(&case.state, &case.tools.view, of_block, &mut steps, meter, &workspace)
        })
        .unwrap();
        assert_eq!(
            case.best_where(|holds| steps.iter().all(|step| holds(step.0) == holds(step.1))),
            case.best()
        );
        settled += steps.len();
    }
    assert!(settled > 1500, "only {settled} variables");
}
