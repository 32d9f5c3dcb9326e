//! First-fit blocks in lent bytes.
//!
//! Blocks tile the bytes below `top`. Each starts with a tag: its size, plus one if it is free. A
//! buffer frees its block by writing the tag alone, so it needs no link to the arena and may be
//! dropped on another thread, or after the arena. Only atomic loads and stores are used, which
//! cores without compare-and-swap have too.

use core::alloc::Layout;
use core::cell::Cell;
use core::ptr::NonNull;
use core::sync::atomic::{AtomicUsize, Ordering};

use crate::OutOfMemory;

/// Blocks start at multiples of this, and their tags take this much.
pub(super) const GRAIN: usize = 16;
const FREE: usize = 1;

/// The bytes of the block for values of this size and alignment, tag and padding included.
pub(super) const fn block_size(size: usize, align: usize) -> usize {
    size.div_ceil(GRAIN).saturating_add(align.div_ceil(GRAIN)).saturating_mul(GRAIN)
}

/// The right to free one block.
pub(super) struct Tag(NonNull<AtomicUsize>);

impl Tag {
    /// # Safety
    /// The lent bytes are still borrowed, and the block is not used again.
    pub(super) unsafe fn release(&self) {
        // SAFETY: `allocate` wrote the tag, and it stays in place while its block is in use.
        let tag = unsafe { self.0.as_ref() };
        tag.store(tag.load(Ordering::Relaxed) | FREE, Ordering::Release);
    }
}

pub(super) struct Arena {
    base: NonNull<u8>,
    pub(super) len: usize,
    top: Cell<usize>,
    highest: Cell<usize>,
}

impl Arena {
    /// # Safety
    /// Nothing else uses the `len` bytes at `start` while the arena or any of its blocks lives.
    pub(super) unsafe fn new(start: NonNull<u8>, len: usize) -> Self {
        let skipped = (start.as_ptr().addr().wrapping_neg() % GRAIN).min(len);
        Self {
            // SAFETY: `skipped` is at most `len`.
            base: unsafe { start.add(skipped) },
            len: (len - skipped) / GRAIN * GRAIN,
            top: Cell::new(0),
            highest: Cell::new(0),
        }
    }

    /// Bytes that would have served every request so far, wherever they start.
    pub(super) fn peak(&self) -> usize {
        match self.highest.get() {
            0 => 0,
            highest => highest + GRAIN - 1,
        }
    }

    pub(super) fn in_use(&self) -> usize {
        let (mut at, mut used) = (0, 0);
        while at < self.top.get() {
            let tag = self.read(at);
            used += if tag & FREE == 0 { tag } else { 0 };
            at += tag & !FREE;
        }
        used
    }

    pub(super) fn allocate(&self, layout: Layout) -> Result<(NonNull<u8>, Tag), OutOfMemory> {
        let overhead = block_size(0, layout.align());
        let size = block_size(layout.size(), layout.align());
        let at = self
            .claim(size)
            .map_err(|largest| OutOfMemory::new(layout.size(), largest.saturating_sub(overhead)))?;
        // SAFETY: the block `at..at + size` is within the bytes, and holds the tag, the padding of
        // at most `overhead - GRAIN` and the values.
        unsafe {
            let tag = self.base.add(at);
            let padding = (tag.as_ptr().addr() + GRAIN).wrapping_neg() % layout.align();
            Ok((tag.add(GRAIN + padding), Tag(tag.cast())))
        }
    }

    /// Marks the first gap of `size` bytes as used and gives its offset, or else the largest gap.
    fn claim(&self, size: usize) -> Result<usize, usize> {
        let (mut at, mut largest) = (0, 0);
        while at < self.top.get() {
            let mut end = at;
            while end < self.top.get() && self.read(end) & FREE != 0 {
                end += self.read(end) & !FREE;
            }
            if end == self.top.get() {
                self.top.set(at);
            } else if end - at >= size {
                if end - at > size {
                    self.write(at + size, (end - at - size) | FREE);
                }
                self.write(at, size);
                return Ok(at);
            } else {
                largest = largest.max(end - at);
                at = end + (self.read(end) & !FREE);
            }
        }
        if size > self.len - at {
            return Err(largest.max(self.len - at));
        }
        self.write(at, size);
        self.top.set(at + size);
        self.highest.set(self.highest.get().max(at + size));
        Ok(at)
    }

    fn read(&self, at: usize) -> usize {
        // SAFETY: callers pass the start of a block below `top`, where a tag was written.
        unsafe { self.base.add(at).cast::<AtomicUsize>().as_ref() }.load(Ordering::Acquire)
    }

    fn write(&self, at: usize, tag: usize) {
        // SAFETY: callers pass a multiple of `GRAIN` in bytes that no live block holds.
        unsafe { self.base.add(at).cast::<AtomicUsize>().write(AtomicUsize::new(tag)) }
    }
}
