//! Each heuristic against brute force.

use super::{LocalSearch, by_gain};
use crate::Workspace;
use crate::engine::testing::{cases, metered};
use crate::engine::tools::Tools;

#[test]
fn rounding_finds_a_solution_if_there_is_one_and_local_search_never_worsens_it() {
    let (mut improved, mut optimal, mut solvable) = (0, 0, 0);
    for mut case in cases(3000) {
        let Tools { view, scaled, candidate, rounding, relaxation, .. } = &mut case.tools;
        let wish = &mut |variable| by_gain(view, scaled, variable);
        let is_found = rounding.round(candidate, view, wish, &mut relaxation.components);
        assert_eq!(is_found, case.best().is_some());
        if is_found {
            let rounded = case.candidate_gain().unwrap();
            let Tools { view, scaled, candidate, .. } = &mut case.tools;
            let mut search = LocalSearch::new(view.size(), &Workspace::heap()).unwrap();
            metered(|meter| search.improve(candidate, view, scaled, 2000, meter));
            let searched = case.candidate_gain().unwrap();
            assert!(searched >= rounded);
            improved += usize::from(searched > rounded);
            optimal += usize::from(Some(searched) == case.best());
            solvable += 1;
        }
    }
    assert!(improved > 500 && optimal * 10 > solvable * 9, "{improved}, {optimal} of {solvable}");
}
