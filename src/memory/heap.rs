//! Blocks from the global allocator, counted against a limit.

use alloc::alloc::{alloc, dealloc};
use core::alloc::Layout;
use core::cell::{Cell, OnceCell};
use core::ptr::NonNull;
use core::sync::atomic::{AtomicUsize, Ordering};

use crate::OutOfMemory;

/// A shared count of the bytes in use, plus one while the workspace lives. Whoever brings it to
/// zero frees it. `Arc` would abort where this reports an error.
#[derive(Clone, Copy)]
pub(super) struct Ledger(NonNull<AtomicUsize>);

impl Ledger {
    fn open() -> Result<Self, OutOfMemory> {
        // SAFETY: the layout is not empty.
        let count = NonNull::new(unsafe { alloc(Layout::new::<AtomicUsize>()) })
            .ok_or(OutOfMemory::refused::<AtomicUsize>(1))?
            .cast();
        // SAFETY: just allocated with this type's layout.
        unsafe { count.write(AtomicUsize::new(1)) };
        Ok(Self(count))
    }

    /// Adds `change`, wrapping, and frees the ledger if that leaves zero.
    ///
    /// # Safety
    /// The caller holds a share of the count, and takes away no more than that share.
    unsafe fn adjust(self, change: usize) {
        // SAFETY: the caller's share keeps the count alive.
        let count = unsafe { self.0.as_ref() };
        #[cfg(target_has_atomic = "ptr")]
        let after = count.fetch_add(change, Ordering::AcqRel).wrapping_add(change);
        // Without compare-and-swap, buffers and workspaces are not `Send`, so nothing races.
        #[cfg(not(target_has_atomic = "ptr"))]
        let after = {
            let after = count.load(Ordering::Relaxed).wrapping_add(change);
            count.store(after, Ordering::Relaxed);
            after
        };
        if after == 0 {
            // SAFETY: the last share is gone.
            unsafe { dealloc(self.0.as_ptr().cast(), Layout::new::<AtomicUsize>()) }
        }
    }

    /// # Safety
    /// `Heap::allocate` gave `block` with this ledger for `layout`, and it is not used again.
    pub(super) unsafe fn release(self, block: NonNull<u8>, layout: Layout) {
        // SAFETY: the block's bytes are its share of the count.
        unsafe {
            dealloc(block.as_ptr(), layout);
            self.adjust(layout.size().wrapping_neg());
        }
    }
}

pub(super) struct Heap {
    ledger: OnceCell<Ledger>,
    pub(super) limit: usize,
    peak: Cell<usize>,
}

impl Heap {
    pub(super) const fn new(limit: usize) -> Self {
        Self { ledger: OnceCell::new(), limit, peak: Cell::new(0) }
    }

    pub(super) fn peak(&self) -> usize {
        self.peak.get()
    }

    pub(super) fn in_use(&self) -> usize {
        // SAFETY: the workspace's share keeps the count alive.
        let count = |ledger: &Ledger| unsafe { ledger.0.as_ref() }.load(Ordering::Relaxed) - 1;
        self.ledger.get().map_or(0, count)
    }

    /// # Safety
    /// `layout` is not empty.
    pub(super) unsafe fn allocate(
        &self,
        layout: Layout,
    ) -> Result<(NonNull<u8>, Ledger), OutOfMemory> {
        let used = self.in_use();
        if layout.size() > self.limit - used {
            return Err(OutOfMemory::new(layout.size(), self.limit - used));
        }
        let ledger = match self.ledger.get() {
            Some(&ledger) => ledger,
            None => {
                let ledger = Ledger::open()?;
                *self.ledger.get_or_init(|| ledger)
            }
        };
        // SAFETY: the caller's promise.
        let block = NonNull::new(unsafe { alloc(layout) })
            .ok_or(OutOfMemory::refused::<u8>(layout.size()))?;
        // SAFETY: the workspace holds a share.
        unsafe { ledger.adjust(layout.size()) };
        self.peak.set(self.peak.get().max(used + layout.size()));
        Ok((block, ledger))
    }
}

impl Drop for Heap {
    fn drop(&mut self) {
        if let Some(ledger) = self.ledger.get() {
            // SAFETY: gives up the workspace's share of one.
            unsafe { ledger.adjust(1_usize.wrapping_neg()) }
        }
    }
}
