//! The builder and `validate` on any relations, and every routine on traits that break the laws.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::Error;
use mirror_poset_fuzz::pairs;
use mirror_poset_fuzz::support::lawless::check_lawless;
use mirror_poset_fuzz::support::laws::{Edges, check_builder, check_laws};

mirror_poset_fuzz::target!(check);

fn check(bytes: &mut Unstructured<'_>) -> Result<()> {
    if bytes.arbitrary()? {
        for (name, answer) in check_lawless(bytes.bytes(bytes.len())?) {
            assert!(!matches!(answer, Err(Error::OutOfMemory(_))), "{name} ran away");
        }
        return Ok(());
    }
    let count = 2 * bytes.int_in_range(0..=12)?;
    let relations = pairs(bytes, count, 2 * count)?;
    check_builder(count / 2, &relations);

    let mut edges = Edges::mirrored(count / 2, &relations);
    for (lower, upper) in pairs(bytes, count, 2)? {
        edges.below[upper].push(lower);
    }
    for (element, dual) in pairs(bytes, count, 1)? {
        edges.duals[element] = dual;
    }
    // Either verdict may be right; `check_laws` holds it to the definitions.
    let _ = check_laws(&edges);
    Ok(())
}
