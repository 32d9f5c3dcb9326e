//! Workspaces and buffers, lent and on the heap.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, mpsc};

use crate::support::memory::{check_steps, with_lent};
use mirror_poset::{Buffer, Random, Workspace};

fn in_both_sources(test: impl Fn(&Workspace<'_>)) {
    test(&Workspace::heap_with_limit(4096));
    with_lent(4096, 3, |workspace, _| test(&workspace));
}

#[test]
fn any_order_of_requests_and_drops_agrees_with_the_model() {
    let mut counts = [0; 2];
    for mut random in (0..2000).map(Random::new) {
        let bytes: Vec<u8> = (0..random.below(300)).map(|_| random.next_u64() as u8).collect();
        check_steps(&bytes).into_iter().for_each(|met| counts[usize::from(met)] += 1);
    }
    assert!(counts.iter().all(|&count| count > 10_000), "{counts:?}");
}

#[test]
fn tiny_lent_bytes_serve_at_every_misalignment() {
    for (size, offset) in (0..80).flat_map(|size| (0..16).map(move |offset| (size, offset))) {
        with_lent(size, offset, |workspace, lent| {
            assert_eq!(workspace.buffer(0, |_| 0_u64).unwrap().len(), 0);
            match workspace.buffer(1, |_| 7_u8) {
                Ok(byte) => assert!(byte[0] == 7 && lent.contains(&byte.as_ptr().addr())),
                Err(error) => assert!(size < 47 && error.available() == 0),
            }
        });
    }
}

#[test]
fn a_request_past_the_address_space_is_an_error() {
    in_both_sources(|workspace| {
        let most = isize::MAX as usize;
        for len in [most / 8, most / 8 + 1, most, usize::MAX] {
            let error = workspace.buffer(len, |_| 0_u64).unwrap_err();
            assert_eq!(error.requested(), len.saturating_mul(8));
        }
        assert_eq!(workspace.buffer(most, |_| 0_u8).unwrap_err().requested(), most);
        assert_eq!(workspace.peak(), 0);
    });
}

#[test]
fn an_error_gives_the_bytes() {
    let workspace = Workspace::heap_with_limit(100);
    let _held = workspace.buffer(10, |_| 0_u32).unwrap();
    let message = workspace.buffer(8, |_| 0_u64).unwrap_err().to_string();
    assert_eq!(message, "out of memory: 64 bytes were asked for and 60 are left");
}

#[test]
fn values_without_a_size_are_dropped_once() {
    static DROPS: AtomicUsize = AtomicUsize::new(0);
    struct Counted;
    impl Drop for Counted {
        fn drop(&mut self) {
            DROPS.fetch_add(1, Relaxed);
        }
    }
    drop(Workspace::new(&mut []).buffer(1000, |_| Counted).ok());
    assert_eq!(DROPS.load(Relaxed), 1000);
}

#[test]
fn a_panicking_initialiser_leaks_nothing() {
    in_both_sources(|workspace| {
        let token = Arc::new(());
        let value = |i| if i < 3 { token.clone() } else { resume_unwind(Box::new(())) };
        assert!(catch_unwind(AssertUnwindSafe(|| workspace.buffer(5, value))).is_err());
        assert_eq!((Arc::strong_count(&token), workspace.in_use()), (1, 0));
    });
}

#[test]
fn a_panicking_destructor_leaks_nothing() {
    struct Trap(bool);
    impl Drop for Trap {
        fn drop(&mut self) {
            if self.0 {
                resume_unwind(Box::new(()));
            }
        }
    }
    in_both_sources(|workspace| {
        let token = Arc::new(());
        let buffer = workspace.buffer(5, |i| (Trap(i == 2), token.clone())).unwrap();
        assert!(catch_unwind(AssertUnwindSafe(|| drop(buffer))).is_err());
        assert_eq!((Arc::strong_count(&token), workspace.in_use()), (1, 0));
    });
}

#[test]
fn an_initialiser_may_use_the_workspace() {
    in_both_sources(|workspace| {
        let rows = workspace.buffer(9, |i| workspace.buffer(i, |j| i * j).unwrap()).unwrap();
        assert!((0..9).all(|i| rows[i].iter().copied().eq((0..i).map(|j| i * j))));
        drop(rows);
        assert_eq!(workspace.in_use(), 0);
    });
}

#[test]
fn a_clone_takes_nothing_from_the_workspace() {
    in_both_sources(|workspace| {
        let clone = workspace.buffer(3, |i| i.to_string()).unwrap().clone();
        assert_eq!((clone.concat(), workspace.in_use()), ("012".into(), 0));
    });
}

#[test]
fn another_thread_may_drop_buffers_while_more_are_taken() {
    in_both_sources(|workspace| {
        let (sender, receiver) = mpsc::sync_channel::<Buffer<'_, usize>>(4);
        std::thread::scope(move |scope| {
            scope.spawn(|| {
                for (round, buffer) in receiver.into_iter().enumerate() {
                    assert!(buffer.iter().all(|&value| value == round));
                }
            });
            for round in 0..5000 {
                sender.send(workspace.buffer(round % 13, |_| round).unwrap()).unwrap();
            }
        });
        assert_eq!(workspace.in_use(), 0);
    });
}

#[test]
fn many_buffers_keep_their_values_and_their_gaps_are_used_again() {
    with_lent(1 << 22, 5, |workspace, _| {
        let random = &mut Random::new(3);
        let take = |stamp: usize| workspace.buffer(1 + stamp % 23, |_| stamp).unwrap();
        let mut alive: Vec<_> = (0..3000).map(take).collect();
        let first_peak = workspace.peak();
        for stamp in 0..100_000 {
            let scratch = workspace.buffer(random.below(200), |_| usize::MAX).unwrap();
            let old = std::mem::replace(&mut alive[random.below(3000)], take(stamp));
            assert!(old.iter().all(|&value| value == old[0] && old.len() == 1 + value % 23));
            drop(scratch);
        }
        assert!(workspace.peak() < 2 * first_peak, "{} after {first_peak}", workspace.peak());
        drop(alive);
        assert!(workspace.buffer((1 << 22) - 64, |_| 0_u8).is_ok());
    });
}

#[test]
fn a_gap_among_many_buffers_is_found_when_nothing_else_is_left() {
    with_lent(32 * 1000, 0, |workspace, _| {
        let take = || workspace.buffer(16, |_| 0_u8);
        let mut alive: Vec<_> = (0..1000).map(|_| take().ok()).collect();
        for place in [700, 3, 998, 400] {
            assert!(take().is_err());
            alive[place] = None;
            alive[place] = Some(take().unwrap());
        }
    });
}

#[test]
fn an_owned_buffer_outlives_its_workspace() {
    let token = Arc::new(());
    let fill =
        |workspace: &Workspace<'_>| workspace.buffer(3, |_| token.clone()).unwrap().into_owned();
    let from_lent = with_lent(256, 0, |workspace, _| {
        let owned = fill(&workspace);
        assert_eq!(workspace.in_use(), 0);
        owned
    });
    let from_heap = fill(&Workspace::default());
    assert_eq!((from_lent.len(), from_heap.len(), Arc::strong_count(&token)), (3, 3, 7));
    drop((from_lent, from_heap));
    assert_eq!(Arc::strong_count(&token), 1);
}
