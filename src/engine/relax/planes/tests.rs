//! Each family of inequalities, and the certificate, against brute force.

use std::vec::Vec;

use super::Planes;
use crate::engine::scaled::step_to;
use crate::engine::state::Step;
use crate::engine::testing::{Case, cases, metered};
use crate::engine::tools::Tools;
use crate::graph::Lit;
use crate::{Random, Workspace};

fn loaded(case: &Case) -> Planes<'static> {
    let Tools { view, scaled, .. } = &case.tools;
    let mut planes = Planes::new(case.state.size(), view.size(), &Workspace::heap()).unwrap();
    planes.load(&case.state, case.scope, view, scaled);
    planes
}

/// Runs `separate` at random values on many small cases. Each row that it adds must be violated
/// there and hold for every solution, and it must add many.
fn check_separation(separate: fn(&mut Planes<'_>, &Tools<'_, i64>)) {
    let (mut random, mut found) = (Random::new(0), 0);
    for case in cases(4000) {
        let (mut planes, view) = (loaded(&case), &case.tools.view);
        for (at, value) in planes.programme.values.iter_mut().enumerate() {
            let (least, step) = if at < view.len() { (0.0, -0.04) } else { (0.5, -0.1) };
            *value = least + step * random.below(if at < view.len() { 3 } else { 11 }) as f32;
        }
        separate(&mut planes, &case.tools);
        for (row, literals) in planes.programme.rows() {
            let steps: Vec<Step> = literals.iter().map(|&literal| step_to(view, literal)).collect();
            let breaks = |holds: &dyn Fn(_) -> bool| {
                steps.iter().filter(|step| holds(step.0) == holds(step.1)).count()
                    > row.limit as usize
            };
            assert_eq!(case.best_where(breaks), None);
            assert!(
                literals.iter().map(|&it| planes.programme.share(it)).sum::<f32>()
                    > row.limit as f32
            );
            found += 1;
        }
    }
    assert!(found > 500, "only {found} rows");
}

#[test]
fn cycles_cut_off_the_point_and_no_solution() {
    check_separation(|Planes { cycles, row, programme, .. }, tools| {
        cycles.separate(&tools.view, &tools.scaled, row, programme);
    });
}

#[test]
fn cliques_cut_off_the_point_and_no_solution() {
    check_separation(|planes, tools| {
        planes.cliques.separate(&tools.view, &mut planes.programme);
    });
}

#[test]
fn the_certified_bound_is_true_and_mostly_tight() {
    let (mut solvable, mut tight) = (0, 0);
    for case in cases(1500) {
        let (Some(best), Tools { view, scaled, .. }) = (case.best(), &case.tools) else { continue };
        let (mut planes, needed) =
            (loaded(&case), scaled.needed_to_beat(&case.state, view, &(best - 1)));
        let bound = metered(|meter| planes.bound(view, scaled, needed, 1000, meter));
        let twice = scaled.unscaled::<i64>(view, bound).unwrap().0;
        assert!(twice >= 2 * best);
        for Step(a, b) in planes.programme.implied(needed).map(|literal| step_to(view, literal)) {
            assert!(case.best_where(|holds| holds(a) != holds(b)) < Some(best));
        }
        solvable += 1;
        tight += usize::from(twice == 2 * best);
    }
    assert!(tight * 10 > solvable * 8, "{tight} of {solvable} are tight");
}

#[test]
fn every_solution_that_is_good_enough_holds_an_end_of_each_tight_conflict() {
    let mut tight = 0;
    for (case, short) in cases(3000).zip([1, 2, 3].into_iter().cycle()) {
        let (Some(best), Tools { view, scaled, .. }) = (case.best(), &case.tools) else { continue };
        let mut planes = loaded(&case);
        let needed = scaled.needed_to_beat(&case.state, view, &(best - short));
        metered(|meter| planes.bound(view, scaled, needed, 1000, meter));
        for ends in planes.programme.tight(view, needed) {
            let holds_neither =
                case.best_where(|holds| !ends.iter().any(|&end| holds(view.global(end))));
            assert!(holds_neither <= Some(best - short));
            tight += 1;
        }
    }
    assert!(tight > 500, "only {tight} conflicts");
}

/// Separates cuts at the node in hand, and stores them.
fn bound_and_store(planes: &mut Planes<'_>, case: &Case) {
    let Tools { view, scaled, .. } = &case.tools;
    metered(|meter| planes.bound(view, scaled, i64::MIN / 4, i64::MAX, meter));
    planes.store(&case.state, case.scope);
}

/// Loads the stored cuts at the node in hand. Each must hold for all its solutions. Counts them.
fn load_and_check(planes: &mut Planes<'_>, case: &Case) -> usize {
    let Tools { view, scaled, .. } = &case.tools;
    planes.load(&case.state, case.scope, view, scaled);
    for (row, literals) in planes.programme.rows() {
        let steps: Vec<Step> = literals.iter().map(|&literal| step_to(view, literal)).collect();
        let held = |holds: &dyn Fn(_) -> bool| {
            steps.iter().filter(|step| holds(step.0) == holds(step.1)).count()
        };
        assert_eq!(case.best_where(|holds| held(holds) as i32 > row.limit), None);
    }
    planes.programme.rows().count()
}

#[test]
fn a_cut_that_is_used_again_holds_below_its_node_and_is_dropped_beside_it() {
    let (random, mut reused) = (&mut Random::new(1), 0);
    for mut case in cases(8000).filter(|case| case.tools.view.len() > 3) {
        let mut planes = loaded(&case);
        bound_and_store(&mut planes, &case);
        let mut any = || case.tools.view.global(Lit::new(random.below(8) as u32));
        let (first, second) = (any(), any());
        // A step that merges two variables, or fixes one.
        let step = if first.var() == second.var() { Step::fix(first) } else { Step(first, second) };
        let (mark, scope) = (case.state.mark(), case.scope);
        for step in [step, step.opposite()] {
            if case.take(scope, &[step]) {
                reused += load_and_check(&mut planes, &case);
                bound_and_store(&mut planes, &case);
            }
            planes.undo(mark);
            case.state.undo(mark).unwrap();
        }
    }
    assert!(reused > 1000, "only {reused} cuts");
}
