use mirror_poset::poset::{Assumption, PricedEdge};
use mirror_poset::search::Search;
use mirror_poset::{
    Element, Error, MirrorPoset, OrientablePoset, Poset, Random, Violation, Workspace,
};

use crate::support::combinations::{Options, check_front_end, check_poset};
use crate::support::cuts::Priced;
use crate::support::posets::{Table, stored, subset_of};
use crate::support::unassumed;

#[test]
fn every_combination_of_options_on_a_poset_agrees_with_brute_force() {
    let mut endings = [0; 2];
    for (poset, mut random) in crate::sample(24, 8) {
        for (own, options) in
            (0..8).flat_map(|own| Options::all().map(move |options| (own, options)))
        {
            let is_met = check_poset(&poset, own, options, &mut |bound| random.below(bound));
            endings[usize::from(is_met)] += 1;
        }
    }
    assert!(endings.iter().all(|&count| count > 100), "{endings:?}");
}

#[test]
fn every_combination_of_options_on_a_front_end_agrees_with_brute_force() {
    let (random, mut endings) = (&mut Random::new(1), [0; 2]);
    for (kind, options) in
        (0..240).flat_map(|kind| Options::all().map(move |options| (kind, options)))
    {
        endings[usize::from(check_front_end(kind, options, &mut |bound| random.below(bound)))] += 1;
    }
    assert!(endings.iter().all(|&count| count > 100), "{endings:?}");
}

#[test]
fn a_kept_flow_with_priced_edges_follows_pins_and_prices() {
    // A balanced strip, long enough to keep its flow, until a price turns negative.
    const PAIRS: usize = 60;
    let (random, poset) =
        (&mut Random::new(2), stored(PAIRS, (3..PAIRS).step_by(3).map(|at| (2 * at - 6, 2 * at))));
    let costs = crate::support::posets::random_costs(&poset, 9, random);
    let link =
        |at: usize| (Element::new(2 * at), PricedEdge::agrees_with(Element::new(2 * at - 2), 3));
    let mut prices = Vec::from_iter((1..PAIRS).map(link));
    let mut solver = Search::new(&poset, &costs).prices(&prices).keep().unwrap();
    for round in 0..200 {
        let (element, edge) = &mut prices[random.below(PAIRS - 1)];
        (edge.forward, edge.backward) =
            (random.below(9) as i64 - round / 150, random.below(9) as i64);
        let pins = [Assumption::In(Element::new(random.below(2 * PAIRS)))];
        solver.retract_all();
        solver.set_price(*element, *edge).unwrap().assume(pins[0]).unwrap();
        let search = Search::new(&poset, &costs).prices(&prices).assuming(&pins);
        let kept = unassumed(solver.solve().unwrap());
        search.check(&kept, &Workspace::heap()).unwrap();
        assert_eq!(kept.cost(), unassumed(search.run().unwrap()).cost());
    }
}

#[test]
fn a_check_counts_the_prices_that_were_asked_for() {
    let (poset, heap) = (Priced(Table::new(2, &[]), vec![(0, 2, 9, 0)]), &Workspace::heap());
    let search = Search::new(&poset, &[-5, 0, 1, 0]);
    let [plain, priced] = [search, search.priced()].map(|search| unassumed(search.run().unwrap()));
    assert_eq!((*plain.cost(), *priced.cost()), (-5, -4));
    assert_eq!(search.priced().check(&priced, heap), Ok(()));
    assert_eq!(search.priced().check(&plain, heap), Err(Violation::WrongCost.into()));

    let stricter = Table::new(2, &[(2, 0)]);
    let broken = Violation::NotClosed { upper: Element::new(0), lower: Element::new(2) };
    assert_eq!(Search::new(&stricter, &[-5, 0, 1, 0]).check(&plain, heap), Err(broken.into()));
}

#[test]
fn bad_options_are_named() {
    let (poset, [first, stray]) = (Table::new(2, &[]), [0, 4].map(Element::new));
    let search = Search::new(&poset, &[0; 4]);
    let out_of_range = Some(Violation::OutOfRange { element: stray, count: 4 }.into());
    assert_eq!(search.assuming(&[Assumption::In(stray)]).ranked().err(), out_of_range);
    assert_eq!(search.prices(&[(first, PricedEdge::needs(stray, 1))]).run().err(), out_of_range);

    let partial = search.starting_from(&subset_of(&poset, 0b0100)).keep().err();
    assert_eq!(partial, Some(Violation::NotComplete { element: first }.into()));
    let too_small = subset_of(&Table::new(1, &[]), 1);
    let other = search.starting_from(&too_small).run();
    assert!(matches!(other, Err(Error::WrongLength { found: 2, expected: 4, .. })));

    let edge = PricedEdge::needs(Element::new(2), 1);
    let no_edge = Violation::NoEdge { element: first, other: edge.other };
    assert_eq!(search.keep().unwrap().set_price(first, edge).err(), Some(no_edge.into()));
}

/// Knows its covers, and must not be asked for more.
struct OnlyCovers(Table);

impl Poset for OnlyCovers {
    fn element_count(&self) -> usize {
        self.0.element_count()
    }

    fn predecessors(&self, _: Element) -> impl Iterator<Item = Element> {
        core::iter::from_fn(|| panic!("the predecessors were read"))
    }
}

impl MirrorPoset for OnlyCovers {
    fn dual(&self, element: Element) -> Element {
        self.0.dual(element)
    }
}

impl OrientablePoset for OnlyCovers {
    fn lower_covers(&self, element: Element) -> impl Iterator<Item = Element> {
        self.0.lower_covers(element)
    }
}

#[test]
fn a_search_by_covers_reads_no_predecessor() {
    let (table, costs) = (Table::running_example(), [-3, 0, 1, 0, -4, 0, -1, 0, -5, 0]);
    let (least, poset) = (unassumed(Search::new(&table, &costs).run().unwrap()), OnlyCovers(table));
    let search = Search::new(&poset, &costs).by_covers();
    assert_eq!(unassumed(search.run().unwrap()).cost(), least.cost());
    assert_eq!(unassumed(search.keep().unwrap().solve().unwrap()).cost(), least.cost());
    assert_eq!(search.ranked().unwrap().next().unwrap().unwrap().cost(), least.cost());
    assert_eq!(search.check(&least, &Workspace::heap()), Ok(()));
}
