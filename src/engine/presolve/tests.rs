//! Each rule against brute force.

use super::reducer::Rules;
use super::rule::{Finding, Neighbours, Survey};
use super::{break_symmetry, confine, dominate, fold, outweigh, twins};
use crate::engine::state::{Global, Step};
use crate::engine::testing::{cases, metered};
use crate::graph::{Lit, Var};
use crate::{Buffer, Workspace};

type Frontier = Buffer<'static, Lit<Global>>;
type Rule =
    fn(&mut Survey<'_, '_, '_, i64>, Lit<Global>, &Neighbours, &mut Frontier) -> Option<Finding>;

/// Tries `rule` on every literal of many small cases, or on those that are preferred and have no
/// priced edge. Each finding must keep a best solution, and there must be many.
fn check_rule(only_plain: bool, rule: Rule) {
    let (mut findings, mut frontier) = (0, Workspace::heap().with_capacity(20).unwrap());
    for mut case in cases(6000) {
        case.tools.reducer.lists.fill(&case.state, case.scope);
        for literal in case.state.variables(case.scope).iter().copied().flat_map(Var::literals) {
            let (state, reducer) = (&case.state, &mut case.tools.reducer);
            let survey =
                &mut Survey { state, lists: &mut reducer.lists, marks: &mut reducer.marks };
            let mut neighbours = Neighbours::new();
            assert!(survey.lists.neighbours(state, literal, &mut neighbours));
            if only_plain
                && !(state.is_preferred(literal) && survey.lists.is_plain(state, literal.var()))
            {
                continue;
            }
            let Some(finding) = rule(survey, literal, &neighbours, &mut frontier) else { continue };
            let kept = case.best_where(|holds| match finding {
                Finding::Step(Step(a, b)) => holds(a) == holds(b),
                Finding::Fold(a) => neighbours.iter().all(|&b| holds(a) != holds(b)),
            });
            assert_eq!(kept, case.best(), "{finding:?}");
            findings += 1;
        }
    }
    assert!(findings > 200, "only {findings} findings");
}

#[test]
fn folding_keeps_a_best_solution() {
    check_rule(true, |survey, literal, neighbours, _| {
        fold::find(survey, literal, neighbours).unwrap()
    });
}

#[test]
fn merging_twins_keeps_a_best_solution() {
    check_rule(true, |survey, literal, neighbours, _| {
        twins::find(survey, literal, neighbours).unwrap()
    });
}

#[test]
fn dropping_a_dominated_literal_keeps_a_best_solution() {
    check_rule(true, |survey, it, neighbours, _| dominate::find(survey, it, neighbours).unwrap());
}

#[test]
fn dropping_an_unconfined_literal_keeps_a_best_solution() {
    check_rule(true, |survey, literal, _, frontier| {
        confine::find(survey, literal, frontier).unwrap()
    });
}

#[test]
fn following_what_outweighs_the_rest_keeps_a_best_solution() {
    check_rule(false, |survey, literal, _, _| outweigh::find(survey, literal.var()).unwrap());
}

#[test]
fn breaking_the_flip_symmetry_keeps_a_best_solution() {
    let mut broken = 0;
    for case in cases(2000) {
        if let Some(Step(literal, _)) = break_symmetry(&case.tools.view, &case.tools.scaled) {
            assert_eq!(case.best_where(|holds| holds(literal)), case.best());
            broken += 1;
        }
    }
    assert!(broken > 200, "only {broken} are symmetric");
}

#[test]
fn undoing_a_reduction_restores_the_gain_of_every_solution() {
    for mut case in cases(3000) {
        let gains = |case: &crate::engine::testing::Case| {
            let view = &case.tools.view;
            let lawful = |mask: &u32| {
                !view
                    .conflicts
                    .iter()
                    .any(|it| it.iter().all(|it| mask >> it.var().code() & 1 == it.code() & 1))
            };
            let gain = |mask: u32| {
                view.gain_of(&case.state, |it| mask >> it.var().code() & 1 == it.code() & 1)
            };
            (0..1 << view.len())
                .filter(lawful)
                .map(|mask| gain(mask).unwrap() + case.state.banked())
                .collect::<std::vec::Vec<_>>()
        };
        let (before, mark, reducer) = (gains(&case), case.state.mark(), &mut case.tools.reducer);
        let (first, last) =
            (case.state.variables(case.scope)[0], case.state.variables(case.scope).last());
        let steps = [Step(first.even(), last.unwrap().even())];
        reducer.review(&case.state, case.scope);
        metered(|meter| reducer.reduce(&mut case.state, case.scope, &steps, Rules::All, meter))
            .unwrap();
        case.state.undo(mark).unwrap();
        case.tools.view.fill(&case.state, case.scope);
        let mut after = gains(&case);
        let mut before = before;
        [&mut before, &mut after].into_iter().for_each(|gains| gains.sort_unstable());
        assert_eq!(after, before);
    }
}
