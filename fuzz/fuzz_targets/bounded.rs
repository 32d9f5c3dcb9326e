//! The order that has the guarantee, alone: its optimum against brute force, and its leaves against
//! two to the number of crossing pairs.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::{Control, Element, Workspace, fuzzing, search};
use mirror_poset_fuzz::support::lattices::{crossing_distance, least_cost};
use mirror_poset_fuzz::support::posets::{Table, complete_closed_subsets};
use mirror_poset_fuzz::{costs, pairs};

mirror_poset_fuzz::target!(check);

fn check(bytes: &mut Unstructured<'_>) -> Result<()> {
    // Most relations are conflicts between even elements, which makes pairs cross.
    let count = bytes.int_in_range(2..=11)?;
    let (mut poset, implications) = (Table::new(count, &[]), bytes.int_in_range(0..=count)?);
    let noise = costs(bytes, 2 * count, 59)?;
    let mut costs: Vec<i64> =
        noise.iter().map(|noise| noise % 8 * i64::from(implications % 2 == 1)).collect();
    for (at, (a, b)) in pairs(bytes, count, 4 * count)?.into_iter().enumerate() {
        let ends = [2 * a, 2 * b + usize::from(at < implications)];
        // Both ends gain alike, so that the relaxation decides little.
        if a != b && poset.relate(ends[1] ^ 1, ends[0]) {
            ends.into_iter().for_each(|end| costs[end] -= 8 + at as i64 % 5);
        }
    }
    let k = crossing_distance(&poset) / 2;
    let least = least_cost(&complete_closed_subsets(&poset), &costs).unwrap();
    let (workspace, control) = (Workspace::heap(), &mut fuzzing::bounded_order(Control::new()));
    let cost = if bytes.arbitrary()? {
        *search::Search::new(&poset, &costs)
            .run_in(control, &workspace)
            .map(mirror_poset_fuzz::support::unassumed)
            .unwrap()
            .cost()
    } else {
        // A vector has no unit by which a bound could be rounded.
        let levels = |element: Element| [0, costs[element.index()]];
        search::Search::new(&poset, &levels)
            .run_in(control, &workspace)
            .map(mirror_poset_fuzz::support::unassumed)
            .unwrap()
            .cost()[1]
    };
    assert_eq!(i128::from(cost), least);
    let leaves = control.progress().nodes().div_ceil(2);
    assert!(leaves <= 1 << k, "{leaves} leaves for {k} crossing pairs");
    Ok(())
}
