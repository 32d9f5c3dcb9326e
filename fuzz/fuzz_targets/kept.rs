//! Kept solvers against fresh ones, after any changes, assumptions, stops and shortages of memory.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::two_sat::FormulaPoset;
use mirror_poset::{Poset, Random, Workspace};
use mirror_poset_fuzz::support::edits::{Endings, check_formula, check_poset, components};
use mirror_poset_fuzz::table;

mirror_poset_fuzz::target!(check);

fn check(bytes: &mut Unstructured<'_>) -> Result<()> {
    // A seed gives the large shapes, so that the bytes go to the steps.
    let (kind, seed) = (bytes.int_in_range(0..=2_u8)?, bytes.arbitrary::<u16>()?);
    let mut random = Random::new(seed.into());
    let (clauses, small) = (components(&mut |bound| random.below(bound)), table(bytes)?);
    let (steps, endings) = ((bytes.len() / 4).min(60), &mut Endings::default());
    let draw = &mut |bound| match bytes.is_empty() {
        true => random.below(bound),
        false => bytes.choose_index(bound).expect("the bound is not zero"),
    };
    let heap = &Workspace::heap();
    match (kind, FormulaPoset::new(&clauses.build(heap), heap).unwrap().solved()) {
        (0, _) if small.element_count() > 0 => check_poset(&small, None, steps, draw, endings),
        (1, Some(large)) if large.poset().pair_count() > 0 => {
            check_poset(large.poset(), None, steps, draw, endings);
        }
        _ => check_formula(clauses, steps, draw, endings),
    }
    Ok(())
}
