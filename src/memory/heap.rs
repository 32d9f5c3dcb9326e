//! Blocks from the global allocator, counted against a limit.

use alloc::alloc::{alloc, dealloc};
use core::alloc::Layout;
use core::cell::{Cell, OnceCell};
use core::ptr::NonNull;
use core::sync::atomic::{AtomicUsize, Ordering};

use crate::OutOfMemory;

/// A workspace's books, which its buffers share. Whoever brings the count to zero frees them. `Arc`
/// would abort where this reports an error.
#[derive(Clone, Copy)]
pub(super) struct Ledger(NonNull<Books>);

struct Books {
    /// The bytes in use, plus one while the workspace lives.
    count: AtomicUsize,
    limit: usize,
}

impl Ledger {
    fn open(limit: usize) -> Result<Self, OutOfMemory> {
        // SAFETY: the layout is not empty.
        let books = NonNull::new(unsafe { alloc(Layout::new::<Books>()) })
            .ok_or(OutOfMemory::refused::<Books>(1))?
            .cast();
        // SAFETY: just allocated with this type's layout.
        unsafe { books.write(Books { count: AtomicUsize::new(1), limit }) };
        Ok(Self(books))
    }

    /// The bytes in use and those left, as they are while the workspace lives.
    ///
    /// # Safety
    /// The caller holds a share of the count.
    unsafe fn used_and_left(self) -> (usize, usize) {
        // SAFETY: the caller's share keeps the books alive.
        let books = unsafe { self.0.as_ref() };
        let used = books.count.load(Ordering::Relaxed) - 1;
        (used, books.limit.saturating_sub(used))
    }

    /// Adds `change`, wrapping, and frees the ledger if that leaves zero.
    ///
    /// # Safety
    /// The caller holds a share of the count, and takes away no more than that share.
    unsafe fn adjust(self, change: usize) {
        // SAFETY: the caller's share keeps the count alive.
        let count = &unsafe { self.0.as_ref() }.count;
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
            unsafe { dealloc(self.0.as_ptr().cast(), Layout::new::<Books>()) }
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
    limit: usize,
    peak: Cell<usize>,
}

impl Heap {
    pub(super) const fn new(limit: usize) -> Self {
        Self { ledger: OnceCell::new(), limit, peak: Cell::new(0) }
    }

    pub(super) fn peak(&self) -> usize {
        self.peak.get().max(self.in_use())
    }

    pub(super) fn in_use(&self) -> usize {
        // SAFETY: the workspace's share keeps the count alive.
        self.ledger.get().map_or(0, |ledger| unsafe { ledger.used_and_left() }.0)
    }

    pub(super) fn room(&self) -> usize {
        self.limit.saturating_sub(self.in_use())
    }

    fn ledger(&self) -> Result<Ledger, OutOfMemory> {
        if let Some(&ledger) = self.ledger.get() {
            return Ok(ledger);
        }
        let ledger = Ledger::open(self.limit)?;
        Ok(*self.ledger.get_or_init(|| ledger))
    }

    pub(super) fn account(&self) -> Result<Account, OutOfMemory> {
        // An account may go to another thread, which is unsound without compare-and-swap.
        if self.limit == usize::MAX || cfg!(not(target_has_atomic = "ptr")) {
            return Ok(Account::NONE);
        }
        // SAFETY: the workspace holds a share.
        unsafe { Account::open(self.ledger()?) }
    }

    /// # Safety
    /// `layout` is not empty.
    pub(super) unsafe fn allocate(
        &self,
        layout: Layout,
    ) -> Result<(NonNull<u8>, Ledger), OutOfMemory> {
        let used = self.in_use();
        if layout.size() > self.room() {
            return Err(OutOfMemory::new(layout.size(), self.room()));
        }
        let ledger = self.ledger()?;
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

/// Charges to a workspace's limit the bytes that one value has from the global allocator.
#[derive(Default)]
pub(crate) struct Account {
    ledger: Option<Ledger>,
    /// This account's share of the count: its bytes, plus one.
    share: usize,
}

// SAFETY: the books are changed through atomics alone, and `Heap::account` gives no ledger where
// those cannot add.
unsafe impl Send for Account {}
// SAFETY: as above.
unsafe impl Sync for Account {}

impl Account {
    /// Charges nothing, and never refuses.
    pub(crate) const NONE: Self = Self { ledger: None, share: 0 };

    /// # Safety
    /// The caller holds a share of the ledger's count.
    unsafe fn open(ledger: Ledger) -> Result<Self, OutOfMemory> {
        // SAFETY: the caller's promise.
        unsafe {
            if ledger.used_and_left().1 == 0 {
                return Err(OutOfMemory::new(1, 0));
            }
            ledger.adjust(1);
        }
        Ok(Self { ledger: Some(ledger), share: 1 })
    }

    pub(crate) fn is_open(&self) -> bool {
        self.ledger.is_some()
    }

    /// An empty account with the same workspace.
    pub(crate) fn sibling(&self) -> Result<Self, OutOfMemory> {
        // SAFETY: this account holds a share.
        self.ledger.map_or(Ok(Self::NONE), |ledger| unsafe { Self::open(ledger) })
    }

    /// Raises the charge to `bytes`, if the limit allows.
    pub(crate) fn raise_to(&mut self, bytes: usize) -> Result<(), OutOfMemory> {
        let Some(ledger) = self.ledger else { return Ok(()) };
        let more = bytes.saturating_sub(self.share - 1);
        // SAFETY: this account holds a share.
        unsafe {
            let (_, left) = ledger.used_and_left();
            if more > left {
                return Err(OutOfMemory::new(more, left));
            }
            ledger.adjust(more);
        }
        self.share += more;
        Ok(())
    }
}

impl Drop for Account {
    fn drop(&mut self) {
        if let Some(ledger) = self.ledger {
            // SAFETY: gives up this account's share.
            unsafe { ledger.adjust(self.share.wrapping_neg()) }
        }
    }
}
