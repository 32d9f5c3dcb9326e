//! An implementation that breaks the laws gets an error or a meaningless answer, and nothing worse.

#![cfg(feature = "alloc")]

mod support;

use std::collections::BTreeMap;

use mirror_poset::{Error, Random};

#[test]
fn no_routine_panics_hangs_or_runs_away_with_memory() {
    let mut answered = BTreeMap::new();
    for seed in 0..5000 {
        let random = &mut Random::new(seed);
        let bytes: Vec<u8> = (0..200).map(|_| random.next_u64() as u8).collect();
        let answers = support::lawless::check_lawless(&bytes);
        let lawless = answers.iter().any(|(name, answer)| *name == "validate" && answer.is_err());
        for (name, answer) in answers {
            assert!(!matches!(answer, Err(Error::OutOfMemory(_))), "{name}, seed {seed}");
            *answered.entry(name).or_insert(0) += usize::from(lawless && answer.is_ok());
        }
    }
    // The sample must get past the checks at the door.
    answered.retain(|name, count| !name.starts_with("validate") && *count < 100);
    assert_eq!(answered, BTreeMap::new());
}
