//! Both optimisers against brute force: with extreme costs, stopped early, and in few bytes.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::{Control, Poset, crossing, fuzzing, search};
use mirror_poset_fuzz::support::memory::check_lent;
use mirror_poset_fuzz::support::posets::{Table, complete_closed_subsets, subset_of};
use mirror_poset_fuzz::support::{lattices, routines, searches};
use mirror_poset_fuzz::{assumptions, costs, lent_size, node_limit, table};

mirror_poset_fuzz::target!(check);

fn check(bytes: &mut Unstructured<'_>) -> Result<()> {
    let (kind, limit) = (bytes.int_in_range(0..=5_u8)?, node_limit(bytes)?);
    let (poset, control) = (table(bytes)?, &mut Control::new().node_limit(limit));
    let (count, subsets) = (poset.element_count(), complete_closed_subsets(&poset));
    // With 59 bits every total fits; with 64 some overflow.
    let costs = costs(bytes, count, if kind < 2 { 64 } else { 59 })?;
    searches::check_minimum(&poset, &costs);
    match kind {
        0 => assert_eq!(
            crossing::minimize(&poset, &costs).map(|best| *best.cost()),
            search::minimize(&poset, &costs).map(|best| *best.cost())
        ),
        1 => check_in_few_bytes(bytes, poset, costs, &subsets)?,
        2 => lattices::check_crossing_optimizer(&poset, &costs, control),
        3 => {
            let least = lattices::least_cost(&subsets, &costs).unwrap();
            searches::check_every_stop(
                &poset,
                &costs,
                least.try_into().unwrap(),
                fuzzing::small_thresholds,
            );
        }
        4 if subsets.len() <= 32 => lattices::check_ranking(&poset, &costs, control),
        _ => {
            lattices::check_assumptions(&poset, &costs, &assumptions(bytes, count)?, control);
        }
    }
    Ok(())
}

/// Any one of the generic routines.
fn check_in_few_bytes(
    bytes: &mut Unstructured<'_>,
    poset: Table,
    costs: Vec<i64>,
    subsets: &[u64],
) -> Result<()> {
    let (_, routine) = *bytes.choose(&routines::all())?;
    let subsets = [bytes.choose(subsets)?, bytes.choose(subsets)?].map(|&it| subset_of(&poset, it));
    let assumptions = assumptions(bytes, poset.element_count())?;
    let input = routines::Input { poset, costs, subsets, assumptions };
    check_lent(lent_size(bytes)?, |workspace| routine(&input, workspace));
    Ok(())
}
