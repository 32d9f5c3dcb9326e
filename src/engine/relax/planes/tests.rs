//! Each family of inequalities, and the certificate, against brute force.

use std::vec::Vec;

use super::Planes;
use crate::engine::scaled::step_to;
use crate::engine::state::Step;
use crate::engine::testing::{Case, cases, metered};
use crate::engine::tools::Tools;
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
