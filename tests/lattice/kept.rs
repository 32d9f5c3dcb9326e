use std::mem::MaybeUninit;
use std::sync::atomic::AtomicBool;

use mirror_poset::poset::Assumption::In;
use mirror_poset::roommates::{self, Agent, Constraint::Required, Instance, Ranks};
use mirror_poset::search;
use mirror_poset::two_sat::{self, FormulaBuilder, FormulaPoset, Variable};
use mirror_poset::{Control, Element, Error, Optimum, Poset, Random, Violation, Workspace};

use crate::support::edits::{Endings, check_poset, components};
use crate::support::posets::{Table, random_costs, stored};

#[test]
fn a_kept_solver_agrees_with_a_fresh_one_after_any_changes() {
    let (random, mut endings) = (&mut Random::new(1), Endings::default());
    for (knotty, costs) in crate::knotty(300) {
        let small = Table::random(9, random);
        let draw = &mut |bound| random.below(bound);
        if small.element_count() > 0 {
            check_poset(&small, None, 40, draw, &mut endings);
        }
        check_poset(&knotty, Some(costs), 10, draw, &mut endings);
        let heap = &Workspace::heap();
        let large = FormulaPoset::new(&components(draw).build(heap), heap).unwrap().solved();
        if let Some(large) = large.filter(|it| it.poset().pair_count() > 0) {
            check_poset(large.poset(), None, 80, draw, &mut endings);
        }
    }
    let Endings { optimal, stopped, clashed, short_of_memory } = endings;
    assert!(optimal.min(clashed).min(short_of_memory) > 200 && stopped > 10, "{endings:?}");
}

#[test]
fn a_change_costs_only_its_component() {
    // Triangles of conflicts, which a search must take memory for.
    let triangle =
        |first: usize| (0..3).map(move |i| (2 * (first + i) + 1, 2 * (first + (i + 1) % 3)));
    let poset = stored(6000, (0..6000).step_by(3).flat_map(triangle));
    let gains = |element: Element| element.index() as i32 % 2 - 1;
    let mut solver = search::Search::new(&poset, &gains).keep_in(&Workspace::heap()).unwrap();
    let mut solve = |element, cost| {
        let workspace = Workspace::heap();
        solver.set_cost(Element::new(element), cost).unwrap();
        let best = solver.solve_in(&mut Control::new(), &workspace).unwrap().solved().unwrap();
        (*best.cost(), workspace.peak())
    };
    let ((first, cold), (second, warm)) = (solve(0, -1), solve(3002, -8));
    assert_eq!((first, second), (-2000, -2007));
    assert!(50 * warm < cold, "{warm} bytes after {cold}");
}

#[test]
fn a_flow_that_is_stopped_again_and_again_still_ends_at_the_optimum() {
    let (random, heap) = (&mut Random::new(2), &Workspace::heap());
    let needs = (200..40_000)
        .flat_map(|pair| [pair; 3])
        .map(|pair| (2 * (pair - 190 - random.below(10)), 2 * pair));
    let poset = stored(40_000, needs.collect::<Vec<_>>());
    let mut costs = random_costs(&poset, 9, random);
    let mut solver = search::Search::new(&poset, &costs).keep_in(heap).unwrap();
    let (flag, mut stops) = (AtomicBool::new(true), 0);
    loop {
        let element = random.below(costs.len());
        costs[element] = -30;
        solver.set_cost(Element::new(element), -30).unwrap();
        let control = &mut if stops < 3 { Control::new().stop_flag(&flag) } else { Control::new() };
        let best = solver.solve_in(control, heap).unwrap().solved().unwrap();
        let least = *search::minimize(&poset, &costs).unwrap().cost();
        best.check(&poset, &costs).unwrap();
        assert!(*best.lower_bound() <= least && least <= *best.cost());
        if best.is_proven() {
            break assert!(stops > 0);
        }
        stops += 1;
    }
}

#[test]
fn a_refused_change_changes_nothing() {
    let poset = Table::new(2, &[]);
    let mut solver = search::Search::new(&poset, &[i128::MAX - 1; 4].map(|it| it / 2))
        .keep_in(&Workspace::heap())
        .unwrap();
    let before = solver.solve().unwrap().solved().unwrap();
    let held = before.subset().iter().next().unwrap();
    assert_eq!(solver.set_cost(held, i128::MAX).err(), Some(Error::Overflow));

    let element = Element::new(4);
    let out_of_range = Some(Violation::OutOfRange { element, count: 4 }.into());
    assert_eq!(solver.set_cost(element, 0).err(), out_of_range);
    assert_eq!(solver.assume(In(element)).err(), out_of_range);
    assert!(!solver.retract(In(element)));
    assert_eq!(solver.solve().unwrap().solved(), Some(before));
}

#[test]
fn a_solver_of_matchings_loses_nothing_on_an_error_and_its_copy_goes_its_own_way() {
    let [ann, bob, cy, di] = [0, 1, 2, 3].map(Agent::new);
    let instance = Instance::marriage(&[[0, 1], [1, 0]], &[[1, 0], [0, 1]]).unwrap();
    let bytes = &mut vec![MaybeUninit::uninit(); 1 << 14];
    let lent = &Workspace::new(bytes);
    let mut solver =
        roommates::Solver::with_room(&instance, &Ranks, 2, lent).unwrap().solved().unwrap();
    let cost = |solver: &mut roommates::Solver<'_>| {
        solver.solve().map(|outcome| *outcome.solved().unwrap().cost())
    };
    solver.set_cost(ann, cy, 10).unwrap().assume(Required(bob, di)).unwrap();
    let best = solver.solve_in(&mut Control::new(), lent).unwrap().solved().unwrap();
    assert_eq!(*best.cost(), 15);

    solver.set_cost(bob, di, i64::MAX).unwrap();
    assert_eq!(cost(&mut solver), Err(Error::Overflow));
    assert!(solver.set_cost(ann, Agent::new(4), 0).is_err());
    assert!(solver.assume(Required(ann, Agent::new(4))).is_err());
    solver.set_cost(bob, di, 2).unwrap();
    let starved = solver.solve_in(&mut Control::new(), &Workspace::heap_with_limit(0));
    assert!(matches!(starved, Err(Error::OutOfMemory(_))));

    let mut copy = solver.clone();
    copy.retract_all();
    assert_eq!([cost(&mut solver), cost(&mut copy)], [Ok(16), Ok(6)]);
}

#[test]
fn a_solver_of_formulas_loses_nothing_on_an_error_and_its_copy_goes_its_own_way() {
    let heap = &Workspace::heap();
    let [x, y, stray] = [0, 1, 2].map(|index| Variable::new(index).positive());
    let mut builder = FormulaBuilder::new(heap);
    builder.hard(&[!x, !y]).unwrap().soft(5, &[x]).unwrap().soft(3, &[y]).unwrap();
    let mut solver =
        two_sat::Solver::new(&builder.build().unwrap(), heap).unwrap().solved().unwrap();
    solver.set_cost(y, 1).unwrap().assume(y).unwrap();
    assert!(solver.set_cost(stray, 9).is_err() && solver.assume(stray).is_err());
    assert!(solver.set_weight(2, 9).is_err());
    let starved = solver.solve_in(&mut Control::new(), &Workspace::heap_with_limit(0));
    assert!(matches!(starved, Err(Error::OutOfMemory(_))));

    let mut copy = solver.clone();
    copy.retract_all();
    let costs = [solver, copy].map(|mut solver| *solver.solve().unwrap().solved().unwrap().cost());
    assert_eq!(costs, [6, 3]);
}
