//! The default optimiser on posets large enough for cutting planes, against plain branching.

#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mirror_poset::{Control, Poset, Random, search};
use mirror_poset_fuzz::support::conflicts::Conflicts;
use mirror_poset_fuzz::support::memory::check_lent;
use mirror_poset_fuzz::{lent_size, node_limit, pairs};

mirror_poset_fuzz::target!(check);

fn check(bytes: &mut Unstructured<'_>) -> Result<()> {
    // Free bytes would mostly give posets that the reductions solve, so they edit a hard one.
    let (mut poset, mut costs) = Conflicts::random(&mut Random::new(bytes.arbitrary()?));
    let (count, limit, size) = (poset.element_count(), node_limit(bytes)?, lent_size(bytes)?);
    for (a, b) in pairs(bytes, count, 20)?.into_iter().filter(|(a, b)| a / 2 != b / 2) {
        poset.toggle(a & !1, b);
    }
    for (element, cost) in pairs(bytes, count, 10)? {
        costs[element] = -(cost as i64) << bytes.choose(&[0, 0, 0, 20, 50])?;
    }
    let least = poset.optimum(&costs);
    check_lent(16 * size, |workspace| {
        let control = &mut Control::new().node_limit(limit);
        let found = search::minimize_in(&poset, &costs, control, workspace)?;
        found.check(&poset, &costs).unwrap();
        assert!(*found.lower_bound() <= least && least <= *found.cost());
        assert!(control.is_stopped() || found.is_optimal() && *found.cost() == least);
        Ok(())
    });
    assert_eq!(search::minimize(&poset, &costs).map(|best| *best.cost()), Ok(least));
    if bytes.ratio(1, 4)? {
        let mut byte = || bytes.arbitrary::<i8>().unwrap_or(0);
        poset.check_levels(|| [byte() / 64 - 1, byte() % 8]);
    }
    Ok(())
}
