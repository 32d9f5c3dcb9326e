//! The default optimiser against brute force.

use core::ops::ControlFlow;

use mirror_poset::{Control, Error, MirrorPoset, Optimum, Progress, Workspace, search};

use super::posets::{complete_closed_subsets, cost_of, mask_of};

/// The optimum is brute force's, or an overflow exactly if that does not fit.
pub fn check_minimum(poset: &(impl MirrorPoset + core::fmt::Debug), costs: &[i64]) {
    let subsets = complete_closed_subsets(poset);
    let least = subsets.iter().map(|&mask| cost_of(mask, costs)).min().unwrap();
    match search::minimize(poset, costs) {
        Ok(solution) => {
            let mask = mask_of(solution.subset());
            assert!(solution.is_proven() && subsets.contains(&mask), "{poset:?} {costs:?}");
            assert_eq!(
                (cost_of(mask, costs), i128::from(*solution.cost())),
                (least, least),
                "{poset:?} {costs:?}"
            );
        }
        Err(error) => assert!(error == Error::Overflow && i64::try_from(least).is_err(), "{error}"),
    }
}

/// Stops at each poll in turn. Every answer is valid, and every bound shown or returned is true.
/// Returns how many polls a whole search makes.
pub fn check_every_stop(
    poset: &impl MirrorPoset,
    costs: &[i64],
    least: i64,
    tuned: fn(Control<'_>) -> Control<'_>,
) -> usize {
    for allowed in 0.. {
        let mut polls = 0;
        let mut observer = |progress: &Progress| {
            assert!(progress.best().is_none_or(|best| best >= least.into()));
            assert!(progress.lower_bound().is_none_or(|bound| bound <= least.into()));
            polls += 1;
            if polls > allowed { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let mut control = tuned(Control::new().on_poll(&mut observer));
        let solution = search::Search::new(poset, costs)
            .run_in(&mut control, &Workspace::heap())
            .map(crate::support::unassumed)
            .unwrap();
        solution.subset().check_complete_closed(poset).unwrap();
        assert_eq!(solution.subset().cost(costs).as_ref(), Ok(solution.cost()));
        assert!(*solution.lower_bound() <= least && least <= *solution.cost());
        assert_eq!(solution.is_proven(), solution.lower_bound() == solution.cost());
        if !control.is_stopped() {
            assert!(solution.is_proven());
            return allowed;
        }
    }
    unreachable!()
}
