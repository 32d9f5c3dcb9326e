//! What the targets share: the tests' oracles, and inputs for them from a fuzzer's bytes.

#[path = "../../tests/support/mod.rs"]
pub mod support;

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::formats::{Preferences, ReadError, read_matching, write_csv, write_groups};
use mirror_poset::poset::{Assumption, StoredPoset};
use mirror_poset::roommates::Matching;
use mirror_poset::{Element, Poset, Random};

use support::posets::Table;

/// Defines a target that draws its input from the bytes as it goes.
#[macro_export]
macro_rules! target {
    ($check:ident) => {
        libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
            let mut bytes = libfuzzer_sys::arbitrary::Unstructured::new(bytes);
            $check(&mut bytes).expect("any bytes are an input");
        });
    };
}

/// An arbitrary poset, renumbered so that duals need not be neighbours.
pub fn table(bytes: &mut Unstructured<'_>) -> Result<Table> {
    let (seed, poset): (u8, StoredPoset<'_>) = bytes.arbitrary()?;
    let count = poset.element_count();
    let (mut image, mut duals) = (Vec::from_iter(0..count), vec![0; count]);
    if seed % 2 == 1 {
        Random::new(seed.into()).shuffle(&mut image);
    }
    (0..count).for_each(|i| duals[image[i]] = image[i ^ 1]);
    let mut table = Table::antichain(duals);
    for upper in 0..count {
        // `relate` adds the mirror image.
        for lower in poset.predecessors(Element::new(upper)).filter(|it| it.index() ^ 1 > upper) {
            assert!(table.relate(image[lower.index()], image[upper]));
        }
    }
    Ok(table)
}

/// Costs of up to `bits` bits, the sign included: with many ties, with few, or at the extremes.
pub fn costs(bytes: &mut Unstructured<'_>, count: usize, bits: u32) -> Result<Vec<i64>> {
    let kind = bytes.int_in_range(0..=3_u8)?;
    let cost = |byte: i8| match (kind, byte) {
        (0, _) => i64::from(byte % 3),
        (1, _) | (2, -64..64) => i64::from(byte),
        (2, ..0) => (i64::MIN >> (64 - bits)) + i64::from(byte & 3),
        (2, _) => (i64::MAX >> (64 - bits)) - i64::from(byte & 3),
        _ => i64::from(byte) << (bits - 8),
    };
    (0..count).map(|_| bytes.arbitrary().map(cost)).collect()
}

/// Up to `most` pairs of numbers below `count`.
pub fn pairs(
    bytes: &mut Unstructured<'_>,
    count: usize,
    most: usize,
) -> Result<Vec<(usize, usize)>> {
    let length = if count == 0 { 0 } else { bytes.int_in_range(0..=most)? };
    (0..length).map(|_| Ok((bytes.choose_index(count)?, bytes.choose_index(count)?))).collect()
}

/// A few assumptions about `count` elements.
pub fn assumptions(bytes: &mut Unstructured<'_>, count: usize) -> Result<Vec<Assumption>> {
    let assumption = |(element, kind): (usize, usize)| {
        [Assumption::In, Assumption::Out][kind % 2](Element::new(element))
    };
    Ok(pairs(bytes, count, 3)?.into_iter().map(assumption).collect())
}

/// A node limit that stops a search early, or none.
pub fn node_limit(bytes: &mut Unstructured<'_>) -> Result<u64> {
    Ok(bytes.arbitrary::<u8>()?.checked_sub(192).map_or(u64::MAX, |nodes| (nodes % 16).into()))
}

/// A size for lent bytes, from none to plenty.
pub fn lent_size(bytes: &mut Unstructured<'_>) -> Result<usize> {
    Ok(usize::from(bytes.arbitrary::<u16>()?) >> bytes.int_in_range(0..=7_u8)?)
}

/// The value, once a refusal has been seen to be safe to print and to name a line of the file.
pub fn accepted<T>(result: std::result::Result<T, ReadError>, file: &[u8]) -> Option<T> {
    let check = |error: ReadError| {
        for fault in error.faults() {
            assert!(!fault.to_string().contains(char::is_control), "{fault:?}");
            assert!(fault.line().is_none_or(|it| (1..=file.len() + 1).contains(&it)), "{fault:?}");
        }
    };
    result.map_err(check).ok()
}

/// Both writers give what reads back as the same matching, whatever the names.
pub fn check_written(matching: &Matching<'_>, lists: &Preferences) {
    let (mut text, mut table) = (Vec::new(), Vec::new());
    write_groups(&mut text, matching, lists).unwrap();
    write_csv(&mut table, matching, lists.names()).unwrap();
    for file in [text, table].into_iter().filter(|file| !file.is_empty()) {
        let (back, shown) = (read_matching(&file, lists), String::from_utf8_lossy(&file));
        assert!(
            back.as_ref().is_ok_and(|it| it.pairs().eq(matching.pairs())),
            "{shown:?} {back:?}"
        );
    }
}
