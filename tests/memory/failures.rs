//! Every allocation can fail: with an error, no leak, and a workspace that serves again.

use std::mem::MaybeUninit;

use mirror_poset::cost::Lexicographic;
use mirror_poset::poset::Assumption;
use mirror_poset::{Control, Element, Error, Workspace, search};

use crate::allocator::watch;
use crate::circulant::{Circulant, left_out};
use crate::routines;
use crate::support::posets::stored;
use crate::support::routines::Input;

/// Gives the routine's answer, boiled down to one number.
type Routine<'a> = &'a dyn Fn(&Workspace<'_>) -> Result<i128, Error>;

fn for_each_routine(check: impl Fn(&str, Routine<'_>)) {
    let poset = Circulant(13);
    let cheapest = |sign: i64| {
        let costs = |element: Element| sign * element.index() as i64 * left_out(element);
        search::minimize(&poset, &costs).unwrap().into_subset()
    };
    let input = Input {
        poset,
        costs: (0..2 * poset.0).map(Element::new).map(left_out).collect(),
        subsets: [cheapest(-1), cheapest(1)],
        assumptions: vec![Assumption::In(Element::new(0))],
    };
    for (name, routine) in crate::support::routines::all() {
        check(name, &|workspace| routine(&input, workspace));
    }
    for (name, routine) in routines::all() {
        check(name, &routine);
    }
}

#[test]
fn each_request_to_the_heap_can_be_refused() {
    for_each_routine(|name, routine| {
        let (answer, usage) = watch(None, || routine(&Workspace::heap()).expect(name));
        let mut errors = 0;
        for refused in 0..usage.requests {
            let ((), usage) = watch(Some(refused), || {
                let workspace = Workspace::heap();
                match routine(&workspace) {
                    Err(Error::OutOfMemory(_)) => errors += 1,
                    // A cache may do without.
                    other => assert_eq!(other, Ok(answer), "{name}, request {refused}"),
                }
                assert_eq!(workspace.in_use(), 0, "{name}, request {refused}");
                assert_eq!(routine(&workspace), Ok(answer), "{name}, after request {refused}");
            });
            assert_eq!(usage.held, 0, "{name} leaks after request {refused}");
        }
        assert_eq!(errors > 0, usage.requests > 0, "{name}");
    });
}

#[test]
fn lent_bytes_can_run_out_at_each_request() {
    for_each_routine(|name, routine| {
        let answer = routine(&Workspace::heap()).expect(name);
        let (mut bytes, mut len) = (vec![MaybeUninit::uninit(); 1 << 20], 0);
        loop {
            let (result, usage) = watch(None, || {
                let workspace = Workspace::new(&mut bytes[..len]);
                let result = routine(&workspace);
                assert_eq!(workspace.in_use(), 0, "{name} in {len} bytes");
                // All the bytes, less those for alignment and bookkeeping, are in one piece again.
                assert!(workspace.buffer(len.saturating_sub(48), |_| 0_u8).is_ok(), "{name}");
                result
            });
            assert_eq!(usage.held, 0, "{name} leaks in {len} bytes");
            let Err(Error::OutOfMemory(error)) = result else {
                break assert_eq!(result, Ok(answer), "{name} in {len} bytes");
            };
            // With any less, the same request would fail.
            len += error.requested().saturating_sub(error.available()).max(1);
        }
    });
}

#[test]
fn long_vector_costs_keep_to_the_limit_of_their_workspace() {
    const PAIRS: usize = 600;
    // The top half of a chain gains and needs the bottom half, so sums along it have many levels.
    let chain = stored(PAIRS, (1..PAIRS).map(|pair| (2 * pair - 2, 2 * pair)));
    let cost = |element: Element| {
        let (pair, taken) = (element.index() / 2, element.index() % 2 == 0);
        let amount = i64::from(taken) * if pair < PAIRS / 2 { 1 } else { -1 };
        Lexicographic::from_entries([(pair as u32, amount)]).unwrap()
    };
    let solve = |workspace: &Workspace<'_>| {
        let best = search::Search::new(&chain, &cost)
            .run_in(&mut Control::new(), workspace)
            .map(crate::support::unassumed);
        best.map(|best| best.cost().clone())
    };
    assert_eq!(solve(&Workspace::heap_with_limit(1 << 26)), Ok(Lexicographic::default()));
    for limit in [1 << 16, 1 << 17, 1 << 18, 1 << 19] {
        let mut bytes = vec![MaybeUninit::uninit(); limit];
        for workspace in [Workspace::heap_with_limit(limit), Workspace::new(&mut bytes)] {
            let (answer, usage) = watch(None, || solve(&workspace));
            assert!(usage.peak as usize <= limit + limit / 8, "{} in {limit}", usage.peak);
            assert!(
                answer == Ok(Lexicographic::default())
                    || matches!(answer, Err(Error::OutOfMemory(_)))
            );
            assert_eq!(workspace.in_use(), 0);
        }
    }
}
