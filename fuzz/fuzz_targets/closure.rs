//! Maximum closure of any graph, cold and warm, against brute force and a textbook flow.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::{Control, Optimum, closure};
use mirror_poset_fuzz::support::closures::{Needs, check_against_flow, check_closures};
use mirror_poset_fuzz::support::memory::check_lent;
use mirror_poset_fuzz::{costs, lent_size, pairs};

mirror_poset_fuzz::target!(check);

fn check(bytes: &mut Unstructured<'_>) -> Result<()> {
    let (small, acyclic, size) = (bytes.arbitrary()?, bytes.arbitrary()?, lent_size(bytes)?);
    let count = bytes.int_in_range(if small { 0..=10 } else { 11..=48 })?;
    let mut graph = Needs(vec![Vec::new(); count]);
    for (a, b) in pairs(bytes, count, 4 * count)? {
        let (upper, lower) = if acyclic { (a.max(b), a.min(b)) } else { (a, b) };
        graph.0[upper].push(lower);
    }
    let rounds = (0..3).map(|_| costs(bytes, count, if small { 64 } else { 32 }));
    let rounds = rounds.collect::<Result<Vec<_>>>()?;
    if small {
        check_closures(&graph, &rounds);
    } else {
        check_against_flow(&graph, &rounds);
    }
    check_lent(size, |workspace| {
        let best = closure::maximum_in(&graph, &rounds[0], &mut Control::new(), workspace)?;
        Ok((*best.value(), Vec::from_iter(best.subset().iter())))
    });
    Ok(())
}
