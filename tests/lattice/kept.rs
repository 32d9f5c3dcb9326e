use std::sync::atomic::AtomicBool;

use mirror_poset::poset::Assumption::In;
use mirror_poset::search;
use mirror_poset::two_sat::FormulaPoset;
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
