use mirror_poset::cost::{Cost, Lexicographic};
use mirror_poset::poset::FloatCosts;
use mirror_poset::{
    ClosureCostOracle, Element, Error, Optimum, Random, Workspace, closure, search,
};

use crate::support::laws::Edges;
use crate::support::posets::{Table, complete_closed_subsets, cost_of, mask_of};
use crate::support::posets::{members, random_costs, subset_of};

/// The least cost of one entry from each pair.
fn cheapest<C: Cost + Clone>(costs: &[C]) -> Result<C, Error> {
    Ok(search::minimize(&Table::new(costs.len() / 2, &[]), costs)?.cost().clone())
}

#[test]
fn every_integer_width_is_optimal_to_its_ends_and_reports_overflow() {
    macro_rules! check {
        ($($int:ty),*) => {$({
            let (min, max) = (<$int>::MIN, <$int>::MAX);
            assert_eq!(cheapest(&[max, max - 1, 1, max]), Ok(max));
            assert_eq!(cheapest(&[max, min, 0, max]), Ok(min));
            assert_eq!(cheapest(&[max, max, 1, 1]), Err(Error::Overflow));
            assert_eq!(cheapest(&[min; 4]), min.checked_add(min).ok_or(Error::Overflow));
        })*};
    }
    check!(i8, u8, i16, u16, i32, u32, i64, u64, isize, usize);
}

#[test]
fn the_widest_integers_give_the_right_answer_or_overflow() {
    assert_eq!(cheapest(&[1_i128 << 100, -1 << 100]), Ok(-1 << 100));
    assert_eq!(cheapest(&[1_u128 << 100, 1 << 101]), Ok(1 << 100));
    assert_eq!(cheapest(&[i128::MAX, i128::MAX, 1, 1]), Err(Error::Overflow));
    assert!(matches!(cheapest(&[i128::MAX, i128::MIN]), Ok(i128::MIN) | Err(Error::Overflow)));
    assert!(matches!(cheapest(&[u128::MAX, 3]), Ok(3) | Err(Error::Overflow)));
}

#[test]
fn a_sum_may_leave_the_range_on_its_way() {
    assert_eq!(subset_of(&Table::new(2, &[]), 0b111).cost(&[100_i8, 100, -90, 0]), Ok(110));
}

#[test]
fn vectors_are_compared_from_their_first_entry() {
    const LEVELS: [u32; 3] = [0, 40, u32::MAX];
    let sparse = |dense: &[i64; 3]| {
        Lexicographic::from_entries(LEVELS.into_iter().zip(*dense).rev()).unwrap()
    };
    let random = &mut Random::new(1);
    for _ in 0..1000 {
        let poset = Table::random(7, random);
        let levels = [1, 2, 1000].map(|spread| random_costs(&poset, spread, random));
        let total = |mask| [0, 1, 2].map(|level| cost_of(mask, &levels[level]) as i64);
        let least = complete_closed_subsets(&poset).into_iter().map(total).min().unwrap();

        let dense = |element: Element| total(1 << element.index());
        let best = search::minimize(&poset, &dense).unwrap();
        assert_eq!((*best.cost(), total(mask_of(best.subset()))), (least, least));
        let best = search::minimize(&poset, &|element| sparse(&dense(element))).unwrap();
        assert_eq!((best.cost(), total(mask_of(best.subset()))), (&sparse(&least), least));
    }
}

#[test]
fn vectors_drop_zeros_and_report_overflow_at_any_level() {
    let cancelled = Lexicographic::from_entries([(3, 5), (1, 0), (3, -5)]);
    assert_eq!(cancelled, Ok(Lexicographic::default()));
    assert_eq!(Lexicographic::from_entries([(9, i64::MAX), (9, 1)]), Err(Error::Overflow));
    assert_eq!(cheapest(&[[0_u8, 200]; 4]), Err(Error::Overflow));
}

#[test]
fn vectors_add_up_entries_given_in_any_order() {
    let random = &mut Random::new(3);
    for len in 0..200 {
        let entry = |_| (random.below(1 + len / 2) as u32, random.below(5) as i64 - 2);
        let entries: Vec<_> = (0..len).map(entry).collect();
        let mut dense = vec![0; 1 + len / 2];
        entries.iter().for_each(|&(level, amount)| dense[level as usize] += amount);
        let expected = (0..).zip(dense).filter(|&(_, amount)| amount != 0);
        assert!(Lexicographic::from_entries(entries).unwrap().entries().eq(expected));
    }
}

#[test]
fn costs_of_the_wrong_number_are_refused() {
    let refused = search::minimize(&Table::new(2, &[]), &[1, 2, 3]);
    assert!(matches!(refused, Err(Error::WrongLength { found: 3, expected: 4, .. })));
}

#[test]
fn float_costs_stay_within_their_stated_bound() {
    let random = &mut Random::new(2);
    for _ in 0..1000 {
        // Each cost is a whole number of 2^`grain`, so that the true totals can be had exactly.
        let (poset, grain) = (Table::random(7, random), random.below(1800) as i32 - 1000);
        // Their magnitudes spread over more bits than the scaled costs have.
        let whole = |n: &i64| i128::from(*n) << n.rem_euclid(80);
        let exact: Vec<i128> = random_costs(&poset, 1 << 30, random).iter().map(whole).collect();
        let floats = exact.iter().map(|&whole| libm::scalbn(whole as f64, grain));
        let costs = FloatCosts::new(floats, &Workspace::heap()).unwrap();
        let grains = |float: f64| libm::scalbn(float, -grain) as i128;
        let bound = grains(costs.error_bound());

        let scaled = |i| grains(costs.to_float(costs.cost(Element::new(i))));
        let moved: i128 = (0..exact.len()).map(|i| (scaled(i) - exact[i]).abs()).sum();
        let largest = exact.iter().map(|whole| whole.abs()).max().unwrap_or(0);
        assert!(moved <= bound && bound <= (largest * exact.len().pow(2) as i128) >> 61);

        let totals = complete_closed_subsets(&poset).into_iter().map(|mask| cost_of(mask, &exact));
        let best = mask_of(search::minimize(&poset, &costs).unwrap().subset());
        assert!(cost_of(best, &exact) <= totals.min().unwrap() + bound);
    }
}

#[test]
fn tenths_give_the_cut_of_their_exact_values() {
    // As doubles, 0.1 + 0.2 is above 0.3 by exactly 2^-55.
    let graph = Edges { duals: vec![0; 3], below: vec![vec![2], vec![2], vec![]] };
    let gains = FloatCosts::new([0.1, 0.2, -0.3], &Workspace::heap()).unwrap();
    let best = closure::maximum(&graph, &gains).unwrap();
    assert_eq!((best.subset().len(), gains.error_bound()), (3, 0.0));
    assert_eq!(gains.to_float(*best.value()), libm::scalbn(1.0, -55));
}

#[test]
fn floats_at_the_ends_of_their_range_are_kept() {
    for cost in [f64::MAX, f64::MIN, f64::MIN_POSITIVE, f64::from_bits(1), 0.0] {
        let costs = FloatCosts::new([cost; 5], &Workspace::heap()).unwrap();
        assert_eq!((costs.to_float(costs.cost(Element::new(4))), costs.error_bound()), (cost, 0.0));
    }
}

#[test]
fn nan_and_infinity_are_refused_by_element() {
    for bad in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        let error = FloatCosts::new([1.0, 2.0, bad], &Workspace::heap()).unwrap_err();
        assert!(matches!(error, Error::NotFinite { element, .. } if element.index() == 2));
    }
}

#[test]
fn an_infinite_cost_is_taken_only_where_it_must_be() {
    let random = &mut Random::new(4);
    let mut infinite = 0;
    for _ in 0..1000 {
        let poset = Table::random(7, random);
        let quarter = |whole| if random.below(5) == 0 { f64::INFINITY } else { whole as f64 / 4.0 };
        let floats: Vec<f64> = random_costs(&poset, 1000, &mut Random::new(infinite))
            .into_iter()
            .map(quarter)
            .collect();
        let total = |mask| members(mask).map(|element| floats[element]).sum::<f64>();
        let least = complete_closed_subsets(&poset).into_iter().map(total).reduce(f64::min);
        let costs = FloatCosts::checked(floats.iter().copied(), &Workspace::heap()).unwrap();
        let best = search::minimize(&poset, &costs).unwrap();
        assert_eq!(
            [costs.to_float(*best.cost()), total(mask_of(best.subset()))],
            [least.unwrap(); 2]
        );
        infinite += u64::from(least == Some(f64::INFINITY));
    }
    assert!((50..950).contains(&infinite), "{infinite}");
}

#[test]
fn a_cost_that_swamps_the_others_is_named() {
    let checked = |costs: &[f64]| FloatCosts::checked(costs.to_vec(), &Workspace::heap());
    let mut costs = [1.0; 1000];
    costs[7] = 1e18;
    let error = checked(&costs).unwrap_err();
    assert!(
        matches!(error, Error::LostPrecision { element, largest, .. } if (element.index(), largest.index()) == (0, 7))
    );
    costs[7] = f64::INFINITY;
    assert_eq!(checked(&costs).unwrap().error_bound(), 0.0);
    for bad in [f64::NAN, f64::NEG_INFINITY] {
        costs[9] = bad;
        assert!(
            matches!(checked(&costs), Err(Error::NotFinite { element, .. }) if element.index() == 9)
        );
    }
}
