//! Every allocation can fail: with an error, no leak, and a workspace that serves again.

use std::mem::MaybeUninit;

use mirror_poset::poset::Assumption;
use mirror_poset::{Element, Error, Workspace, search};

use crate::allocator::watch;
use crate::circulant::{Circulant, left_out};
use crate::routines;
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
            let workspace = Workspace::new(&mut bytes[..len]);
            let (result, usage) = watch(None, || routine(&workspace));
            assert_eq!((workspace.in_use(), usage.held), (0, 0), "{name} in {len} bytes");
            let Err(Error::OutOfMemory(error)) = result else {
                break assert_eq!(result, Ok(answer), "{name} in {len} bytes");
            };
            // All the bytes, less those for alignment and bookkeeping, are in one piece again.
            assert!(workspace.buffer(len.saturating_sub(48), |_| 0_u8).is_ok(), "{name}");
            // With any less, the same request would fail.
            len += error.requested().saturating_sub(error.available()).max(1);
        }
    });
}
