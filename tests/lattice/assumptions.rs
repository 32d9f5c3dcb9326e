use mirror_poset::poset::Assumption::{self, In, Out};
use mirror_poset::poset::Restriction;
use mirror_poset::{Control, Element, Error, Poset, Random, Violation, Workspace, search};

use crate::support::lattices::{check_assumptions, check_ranking, stop_at_each_poll};
use crate::support::posets::{Table, random_costs};
use crate::{knotty, sample, stored};

fn random_assumptions(poset: &Table, random: &mut Random) -> Vec<Assumption> {
    let count = poset.element_count();
    let many = random.below(5).min(count);
    (0..many).map(|_| [In, Out][random.below(2)](Element::new(random.below(count)))).collect()
}

#[test]
fn assumptions_leave_exactly_the_subsets_that_meet_them() {
    let met = sample(2000, 10).filter(|(poset, random)| {
        let random = &mut random.clone();
        let (costs, given) = (random_costs(poset, 9, random), random_assumptions(poset, random));
        check_assumptions(poset, &costs, &given, &mut Control::new())
    });
    assert!((500..1700).contains(&met.count()));
}

#[test]
fn subsets_are_ranked_by_cost_each_once() {
    for (poset, mut random) in sample(500, 8) {
        let costs = random_costs(&poset, random.below(9), &mut random);
        check_ranking(&poset, &costs, &mut Control::new());
    }
}

#[test]
fn stopping_at_any_poll_loses_nothing() {
    let (mut assuming, mut ranking) = (0, 0);
    for (poset, mut random) in sample(60, 6) {
        let costs = random_costs(&poset, 9, &mut random);
        ranking += stop_at_each_poll(|control| check_ranking(&poset, &costs, control));
    }
    for (poset, costs) in knotty(12) {
        let given = [Out(Element::new(0))];
        assuming +=
            stop_at_each_poll(|control| _ = check_assumptions(&poset, &costs, &given, control));
    }
    assert!(assuming > 0 && ranking > 300, "{assuming} and {ranking} stops");
}

#[test]
fn the_best_few_of_many_unrelated_pairs_swap_the_cheapest() {
    let (poset, workspace) = (stored(20_000, []), &Workspace::heap());
    let costs = |element: Element| (element.index() % 2 * element.index().div_ceil(2)) as i32;
    let mut ranked = search::Search::new(&poset, &costs).ranked_in(workspace).unwrap();
    // The sums of distinct positive integers.
    for cost in [0, 1, 2, 3, 3, 4, 4, 5, 5, 5] {
        assert_eq!(*ranked.advance(&mut Control::new(), workspace).unwrap().unwrap().cost(), cost);
    }
}

#[test]
fn a_clash_is_named_and_holds_only_in_its_own_poset() {
    let (poset, workspace) = (Table::new(2, &[(0, 2)]), &Workspace::heap());
    let given = [In(Element::new(2)), Out(Element::new(0))];
    let clash = Restriction::new(&poset, given, workspace).unwrap().unsolvable().unwrap();
    assert_eq!(clash.to_string(), r#""element 2 is in" rules out "element 0 is out""#);
    assert_eq!(clash.check(&Table::new(2, &[]), workspace), Err(Violation::NoClash.into()));

    let element = Element::new(4);
    let refused = Restriction::new(&poset, given.into_iter().chain([In(element)]), workspace);
    assert_eq!(refused.err(), Some(Error::from(Violation::OutOfRange { element, count: 4 })));
}

#[test]
fn the_second_best_of_a_star_or_a_fence_takes_few_searches() {
    const PAIRS: usize = 20_000;
    // Even pairs of the fence lose, and are needed by the odd pairs beside them, which gain.
    let fence = stored(
        PAIRS,
        (1..PAIRS).map(|i| if i % 2 == 1 { (2 * i - 2, 2 * i) } else { (2 * i, 2 * i - 2) }),
    );
    let on_fence = |element: Element| [1, 0, -5, 0][element.index() % 4];
    let star = stored(PAIRS, (1..PAIRS).map(|leaf| (0, 2 * leaf)));
    let on_star =
        |element: Element| if element.index() == 0 { 7 } else { [-2, 0][element.index() % 2] };
    let cases: [(_, &dyn Fn(Element) -> i32, _); 2] = [(fence, &on_fence, 4), (star, &on_star, 2)];
    for (poset, costs, step) in cases {
        let (workspace, mut polls) = (&Workspace::heap(), 0);
        let mut ranked = search::Search::new(&poset, &costs).ranked_in(workspace).unwrap();
        let best = *ranked.next().unwrap().unwrap().cost();
        let mut count = |_: &_| {
            polls += 1;
            std::ops::ControlFlow::Continue(())
        };
        let second = ranked.advance(&mut Control::new().on_poll(&mut count), workspace);
        assert_eq!(*second.unwrap().unwrap().cost(), best + step);
        assert!(polls < if step == 2 { 100 } else { 3 * PAIRS }, "{polls}");
    }
}
