//! The relaxation and the packing against brute force.

use super::Packing;
use crate::Workspace;
use crate::engine::state::Step;
use crate::engine::testing::{cases, metered};
use crate::engine::tools::Tools;

#[test]
fn the_relaxation_is_a_true_bound_and_what_persists_keeps_a_best_solution() {
    let (mut persistent, mut strict) = (0, 0);
    for mut case in cases(4000) {
        let mut steps = Workspace::heap().with_capacity::<Step>(10).unwrap();
        let Tools { view, relaxation, .. } = &mut case.tools;
        let twice = metered(|meter| relaxation.solve(&case.state, view, meter)).unwrap().0;
        relaxation.persist(view, &mut steps);
        let (is_whole, best) = (steps.len() == view.len(), case.best());
        assert!(best.is_none_or(|best| 2 * best + i64::from(steps.is_empty()) <= twice));
        assert_eq!(case.best_where(|holds| steps.iter().all(|step| holds(step.0))), best);
        assert!(!is_whole || best == Some(twice / 2));
        (persistent, strict) = (persistent + steps.len(), strict + usize::from(steps.is_empty()));
    }
    assert!(persistent > 3000 && strict > 300, "{persistent} and {strict}");
}

#[test]
fn a_packing_is_a_true_bound_under_any_guide_and_often_tight_under_the_best() {
    let (mut tight, mut count) = (0, 0);
    for mut case in cases(3000).filter(|case| case.tools.view.conflicts.is_empty()) {
        let mut packing = Packing::new(case.tools.view.size(), &Workspace::heap()).unwrap();
        let (best, mut least) = (case.best().unwrap(), i64::MAX);
        for mask in (0..1_u32 << case.tools.view.len()).step_by(7) {
            let Tools { view, scaled, candidate, .. } = &mut case.tools;
            candidate.set(view, |even| mask >> even.var().code() & 1 == 0);
            let bound = metered(|meter| packing.bound(view, scaled, candidate, meter));
            least = least.min(scaled.unscaled::<i64>(view, bound).unwrap().0);
        }
        assert!(least >= 2 * best);
        (tight, count) = (tight + usize::from(least == 2 * best), count + 1);
    }
    assert!(tight * 2 > count, "{tight} of {count} are tight");
}
