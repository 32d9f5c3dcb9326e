//! Any options of a search together, on a poset or a front end, against brute force.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::Random;
use mirror_poset_fuzz::support::combinations::{Options, check_front_end, check_poset};
use mirror_poset_fuzz::table;

mirror_poset_fuzz::target!(check);

fn check(bytes: &mut Unstructured<'_>) -> Result<()> {
    let options = *bytes.choose(&Vec::from_iter(Options::all()))?;
    let (kind, seed) = (bytes.int_in_range(0..=11)?, bytes.arbitrary::<u8>()?);
    let poset = if kind < 8 { Some(table(bytes)?) } else { None };
    let mut random = Random::new(seed.into());
    let draw = &mut |bound| match bytes.is_empty() {
        true => random.below(bound),
        false => bytes.choose_index(bound).expect("the bound is not zero"),
    };
    match poset {
        Some(poset) => check_poset(&poset, kind, options, draw),
        None => check_front_end(kind, options, draw),
    };
    Ok(())
}
