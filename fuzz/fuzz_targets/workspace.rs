//! The workspace's unsafe code: requests and drops in any order, against a model.

#![no_main]

use mirror_poset_fuzz::support::memory::check_steps;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_steps(bytes);
});
