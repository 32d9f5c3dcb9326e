//! Crossing distance, maximal elements, intervals, the median graph and counting, by brute force.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::{Control, Poset};
use mirror_poset_fuzz::support::lattices;
use mirror_poset_fuzz::support::posets::complete_closed_subsets;
use mirror_poset_fuzz::{costs, node_limit, table};

mirror_poset_fuzz::target!(check);

fn check(bytes: &mut Unstructured<'_>) -> Result<()> {
    let (control, poset) = (&mut Control::new().node_limit(node_limit(bytes)?), table(bytes)?);
    let subsets = complete_closed_subsets(&poset);
    let corners = (0..3).map(|_| bytes.choose(&subsets).copied()).collect::<Result<Vec<_>>>()?;
    lattices::check_crossing_distance(&poset, control);
    lattices::check_orientation(&poset, corners[0], &costs(bytes, poset.element_count(), 59)?);
    lattices::check_median_graph(&poset, &corners);
    lattices::check_listing_and_count(&poset);
    Ok(())
}
