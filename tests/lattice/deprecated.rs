//! The names that something else has replaced still give their answers.
#![allow(deprecated)]

use mirror_poset::poset::Assumption::Out;
use mirror_poset::roommates::{self, Instance, Ranks};
use mirror_poset::{
    Control, Element, Error, Workspace, closure, crossing, cut, qubo, search, vertex_cover,
};

use crate::support::closures::Needs;
use crate::support::cuts::Priced;
use crate::support::posets::{Table, mask_of};

#[test]
fn the_replaced_searches_still_answer() -> Result<(), Error> {
    // At most one of the elements 0, 2 and 4. The last should have the first.
    let poset = Priced(Table::new(3, &[(1, 2), (3, 4), (5, 0)]), vec![(4, 0, 8, 0)]);
    let (costs, control, heap) = (&[-2, 0, 1, 0, -9, 0], &mut Control::new(), &Workspace::heap());
    assert_eq!(*search::minimize_in(&poset, costs, control, heap)?.cost(), -9);
    assert_eq!(*search::minimize_priced_in(&poset, costs, control, heap)?.cost(), -2);
    assert!(crossing::minimize_in(&poset, costs, control, heap)?.is_optimal());
    assert_eq!(*crossing::minimize_orientable(&poset, costs, control, heap)?.cost(), -9);
    let assuming = search::minimize_assuming(&poset, costs, [Out(Element::new(4))], control, heap)?;
    assert_eq!(*assuming.solved().unwrap().cost(), -2);
    assert_eq!(mask_of(&search::persistent_part(&poset, costs, control, heap)?), 1 << 3);
    assert_eq!(search::ranked(&poset, costs, heap)?.count(), 4);
    assert_eq!(*search::Solver::new(&poset, costs, heap)?.solve()?.solved().unwrap().cost(), -9);

    let terms = [(0, 0, -3), (1, 1, 2)];
    assert_eq!(*qubo::minimize_in(2, terms, control, heap)?.cost(), -3);
    assert_eq!(qubo::persistent_part(2, terms, control, heap)?[..], [Some(true), Some(false)]);
    assert_eq!(*vertex_cover::minimum_in(2, [(0, 1)], &[4, 3], control, heap)?.cost(), 3);
    let split = cut::maximum(2, [(0, 1, 7)])?;
    assert_eq!((*split.weight(), *split.bound()), (7, 7));
    Ok(())
}

#[test]
fn the_replaced_methods_of_kept_solvers_still_answer_and_lose_nothing() -> Result<(), Error> {
    let (control, second) = (&mut Control::new(), Element::new(1));
    let mut solver = closure::Solver::new(Needs(vec![vec![], vec![]]), &Workspace::heap())?;
    assert_eq!(solver.maximize_with(&[5, -3], control), Ok(5));
    solver.set(second, i64::MAX)?;
    assert_eq!(solver.resume(control), Err(Error::Overflow));
    solver.set(second, -3)?;
    assert_eq!(solver.resume(control), Ok(5));
    assert_eq!(solver.minimize_with(&[5, -3], control), Ok(-3));

    let pair = Instance::new(&[[1], [0]]).unwrap();
    let mut solver = roommates::Solver::new_in(&pair, &Ranks, Workspace::heap())?.solved().unwrap();
    assert_eq!(*solver.solve_with(control)?.solved().unwrap().cost(), 2);
    Ok(())
}
