//! Every part of the default search, reached by small inputs under lowered thresholds: reductions,
//! elimination, packing, cutting planes, local search and the turns of the bounded order.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::search::Strategy;
use mirror_poset::{Control, Element, Optimum, Poset, Random, Workspace, fuzzing, search, two_sat};
use mirror_poset_fuzz::support::conflicts::Conflicts;
use mirror_poset_fuzz::support::formulas::{Clauses, check_found};
use mirror_poset_fuzz::support::memory::check_lent;
use mirror_poset_fuzz::{lent_size, node_limit, pairs};

mirror_poset_fuzz::target!(check);

fn check(bytes: &mut Unstructured<'_>) -> Result<()> {
    let (limit, size) = (node_limit(bytes)?, 8 * lent_size(bytes)?);
    let control = || fuzzing::small_thresholds(Control::new().node_limit(limit));
    if bytes.arbitrary()? {
        check_conflicts(bytes, size, control)
    } else {
        check_priced(bytes, size, control)
    }
}

/// Free bytes would mostly give posets that the reductions solve, so they edit a hard one.
fn check_conflicts(
    bytes: &mut Unstructured<'_>,
    size: usize,
    control: impl Fn() -> Control<'static>,
) -> Result<()> {
    let (count, seed) = (bytes.int_in_range(8..=22)?, bytes.arbitrary()?);
    let (mut poset, mut costs) = Conflicts::of_size(count, &mut Random::new(seed));
    let count = poset.element_count();
    for (a, b) in pairs(bytes, count, 20)?.into_iter().filter(|(a, b)| a / 2 != b / 2) {
        poset.toggle(a & !1, b);
    }
    for (element, cost) in pairs(bytes, count, 10)? {
        costs[element] = -(cost as i64) << bytes.choose(&[0, 0, 0, 20, 50])?;
    }
    let least = poset.optimum(&costs);
    check_lent(size, |workspace| {
        let control = &mut control();
        let found = search::Search::new(&poset, &costs)
            .run_in(control, workspace)
            .map(mirror_poset_fuzz::support::unassumed)?;
        found.check(&poset, &costs).unwrap();
        assert!(*found.lower_bound() <= least && least <= *found.cost());
        assert!(control.is_stopped() || found.is_proven() && *found.cost() == least);
        Ok(())
    });
    if bytes.ratio(1, 4)? {
        let mut byte = || i64::from(bytes.arbitrary::<i8>().unwrap_or(0));
        let level = |i| if i % 2 == 0 { [byte() / 64 - 1, byte() % 8] } else { [0; 2] };
        let levels: Vec<_> = (0..count).map(level).collect();
        let joined: Vec<_> = levels.iter().map(|[first, second]| (first << 20) + second).collect();
        let (cost, control) =
            (|it: Element| levels[it.index()], &mut fuzzing::small_thresholds(Control::new()));
        let found = search::Search::new(&poset, &cost)
            .run_in(control, &Workspace::heap())
            .map(mirror_poset_fuzz::support::unassumed)
            .unwrap();
        assert_eq!(found.subset().cost(&joined), Ok(poset.optimum(&joined)));
    }
    Ok(())
}

/// A signed graph, with some fields, one-sided prices and hard clauses among its edges.
fn check_priced(
    bytes: &mut Unstructured<'_>,
    size: usize,
    control: impl Fn() -> Control<'static>,
) -> Result<()> {
    let variables = bytes.int_in_range(4..=10)?;
    let (mut clauses, scale) =
        (Clauses { variables, ..Clauses::default() }, *bytes.choose(&[1, 1, 1 << 50, 1 << 61])?);
    for (a, b) in pairs(bytes, variables, 5 * variables)? {
        let kind: u8 = bytes.arbitrary()?;
        let (a, b) = (a as i64 + 1, (b as i64 + 1) * if kind & 1 == 0 { 1 } else { -1 });
        let weight = scale * u64::from(1 + (kind >> 1 & 3)) + u64::from(kind >> 7);
        match kind >> 3 & 15 {
            15 => clauses.hard.push(vec![a, b]),
            14 => clauses.soft.push((weight, vec![b])),
            13 => clauses.soft.push((weight, vec![-a, b])),
            _ => clauses.soft.extend([(weight, vec![a, b]), (weight, vec![-a, -b])]),
        }
    }
    let formula = clauses.build(&Workspace::heap());
    check_lent(size, |workspace| {
        let control = &mut control();
        let outcome = two_sat::minimize_in(&formula, Strategy::Auto, control, workspace)?;
        check_found(&clauses, outcome, control, |mask| clauses.cost(mask));
        Ok(())
    });
    Ok(())
}
