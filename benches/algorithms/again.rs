//! Solving again after one change, beside solving from cold.

use divan::Bencher;
use mirror_poset::poset::Assumption;
use mirror_poset::{Element, Random, Workspace, search};

use crate::families::{self, Problem};

const PROBLEMS: [&str; 2] = ["2,000 components", "100,000 pairs, no crossing"];

fn problem(name: &str) -> Problem {
    if name == PROBLEMS[0] { families::components(2000) } else { families::layered(100_000) }
}

/// Times `change` at a random element together with the solve that follows it.
fn change_and_solve(
    bencher: Bencher,
    name: &str,
    mut change: impl FnMut(&mut search::Solver<'_, i32>, Element, &mut Random),
) {
    let (Problem { poset, costs }, random) = (problem(name), &mut Random::new(2));
    let mut solver = search::Search::new(&poset, &costs).keep_in(&Workspace::heap()).unwrap();
    assert!(solver.solve().unwrap().is_solved());
    bencher.bench_local(|| {
        change(&mut solver, Element::new(random.below(costs.len())), random);
        solver.solve().unwrap().solved().unwrap()
    });
}

#[divan::bench(args = PROBLEMS, max_time = 1)]
fn from_cold(bencher: Bencher, name: &str) {
    let Problem { poset, costs } = problem(name);
    bencher.bench(|| search::minimize(&poset, &costs).unwrap());
}

#[divan::bench(args = PROBLEMS, sample_count = 1000)]
fn after_a_cost(bencher: Bencher, name: &str) {
    change_and_solve(bencher, name, |solver, element, random| {
        solver.set_cost(element, random.below(41) as i32 - 20).unwrap();
    });
}

#[divan::bench(args = PROBLEMS, sample_count = 200)]
fn after_another_assumption(bencher: Bencher, name: &str) {
    let mut last = None;
    change_and_solve(bencher, name, |solver, element, _| {
        last.replace(Assumption::In(element)).map(|old| solver.retract(old));
        solver.assume(Assumption::In(element)).unwrap();
    });
}
