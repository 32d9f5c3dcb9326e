//! The fairest subset by brute force, and the search compared with it.

use mirror_poset::fairness::{self, Measure};
use mirror_poset::{Control, MirrorPoset, Optimum, Subset, Workspace};

use super::posets::{complete_closed_subsets, subset_of};

/// Both measures, run to the end and stopped after `nodes`.
pub fn check_fairness(poset: &impl MirrorPoset, first: &[i64], second: &[i64], nodes: u64) {
    for measure in [Measure::Difference, Measure::Maximum] {
        let value = |subset: &Subset<'_>| {
            let [a, b] =
                [first, second].map(|costs| subset.iter().map(|it| costs[it.index()]).sum::<i64>());
            if measure == Measure::Maximum { a.max(b) } else { (a - b).abs() }
        };
        let least = complete_closed_subsets(poset)
            .into_iter()
            .map(|mask| value(&subset_of(poset, mask)))
            .min()
            .unwrap();
        for limit in [u64::MAX, nodes] {
            let control = &mut Control::new().node_limit(limit);
            let best =
                fairness::minimize_in(poset, first, second, measure, control, &Workspace::heap())
                    .unwrap();
            let context = (measure, first, second, limit);
            best.subset().check_complete_closed(poset).unwrap();
            assert!(
                *best.value() == value(best.subset()) && *best.best_bound().unwrap() <= least,
                "{context:?}"
            );
            assert_eq!(best.is_proven(), Some(best.value()) == best.best_bound(), "{context:?}");
            assert!(best.is_proven() || limit != u64::MAX, "{context:?}");
        }
    }
}
