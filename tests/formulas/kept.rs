use mirror_poset::two_sat::{Solver, Variable};
use mirror_poset::{Error, Random, Workspace};

use crate::support::edits::{Endings, check_formula, components};
use crate::support::formulas::Clauses;

#[test]
fn a_kept_formula_agrees_with_a_fresh_one_after_any_changes() {
    let (random, mut endings) = (&mut Random::new(1), Endings::default());
    for _ in 0..250 {
        let small = Clauses::random(8, random);
        let draw = &mut |bound| random.below(bound);
        check_formula(small, 30, draw, &mut endings);
        check_formula(components(draw), 50, draw, &mut endings);
    }
    let Endings { optimal, stopped, clashed, short_of_memory } = endings;
    assert!(optimal.min(clashed).min(short_of_memory) > 200 && stopped > 10, "{endings:?}");
}

#[test]
fn a_variable_or_a_clause_that_the_formula_lacks_is_refused() {
    let (heap, x) = (&Workspace::heap(), Variable::new(1).positive());
    let formula = Clauses { variables: 1, hard: vec![], soft: vec![(2, vec![])] }.build(heap);
    let mut solver = Solver::new(&formula, heap).unwrap().solved().unwrap();
    let errors =
        [solver.set_cost(x, 1).err(), solver.assume(x).err(), solver.set_weight(1, 1).err()];
    assert!(errors.iter().all(|it| matches!(it, Some(Error::Unknown { index: 1, count: 1, .. }))));
    assert!(!solver.retract(x));
    assert_eq!(*solver.solve().unwrap().solved().unwrap().cost(), 2);
}
