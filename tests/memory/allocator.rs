//! A global allocator that counts one thread's requests, and can refuse one of them.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// What a thread has asked of the allocator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    pub requests: usize,
    /// Bytes taken, less bytes given back.
    pub held: isize,
    /// The most that `held` has been.
    pub peak: isize,
}

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(Usage { requests: 0, held: 0, peak: 0 }) };
    static REFUSED: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Runs `work`, refusing the request with the number `refused`, from 0.
pub fn watch<T>(refused: Option<usize>, work: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.take();
    REFUSED.set(refused);
    let answer = work();
    REFUSED.take();
    (answer, USAGE.take())
}

struct Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;

// SAFETY: every block is the system's. The provided `realloc` goes through these two methods.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Usage { requests, held, peak } = USAGE.get();
        let granted = REFUSED.get() != Some(requests) || std::thread::panicking();
        let taken = if granted { layout.size() as isize } else { 0 };
        USAGE.set(Usage {
            requests: requests + 1,
            held: held + taken,
            peak: peak.max(held + taken),
        });
        // SAFETY: the caller's promises are passed on.
        if granted { unsafe { System.alloc(layout) } } else { std::ptr::null_mut() }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let usage = USAGE.get();
        USAGE.set(Usage { held: usage.held - layout.size() as isize, ..usage });
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}
