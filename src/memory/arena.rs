//! First-fit blocks in lent bytes.
//!
//! Blocks tile the bytes below `top`. Each starts with a tag: its size, plus one if it is free. A
//! buffer frees its block by writing the tag alone, so it needs no link to the arena and may be
//! dropped on another thread, or after the arena. Only atomic loads and stores are used, which
//! cores without compare-and-swap have too.
//!
//! The arena learns of a free block only by reading its tag. Each tag is followed by the offset of
//! the block below, so free blocks at the top are taken back at once. Gaps are searched for from
//! the bottom while the blocks are few. With many, each search goes on from where the last one
//! ended, and soon settles for the top, so that its time does not grow with the results alive.

use core::alloc::Layout;
use core::cell::Cell;
use core::ptr::NonNull;
use core::sync::atomic::{AtomicUsize, Ordering};

use crate::OutOfMemory;

/// Blocks start at multiples of this, and their tags take this much.
pub(super) const GRAIN: usize = 16;
const _: () = assert!(GRAIN >= 2 * size_of::<usize>());
const FREE: usize = 1;
/// How many blocks a search passes before it settles for the top. One solve holds fewer.
const PATIENCE: usize = 128;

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
    /// The offset of the highest block, if there is one.
    last: Cell<usize>,
    /// How many blocks lie below `top`, free or not.
    blocks: Cell<usize>,
    /// The block at which the last search ended, or an offset from `top` on.
    rover: Cell<usize>,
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
            last: Cell::new(0),
            blocks: Cell::new(0),
            rover: Cell::new(0),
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

    /// The end of the highest live block. The free blocks above it are taken back.
    pub(super) fn end(&self) -> usize {
        while self.blocks.get() > 0 && self.read(self.last.get()) & FREE != 0 {
            self.top.set(self.last.replace(self.below(self.last.get())));
            self.blocks.set(self.blocks.get() - 1);
        }
        if self.rover.get() >= self.top.get() {
            self.rover.set(0);
        }
        self.top.get()
    }

    /// Marks `size` bytes as used and gives their offset, or else the largest gap.
    fn claim(&self, size: usize) -> Result<usize, usize> {
        let top = self.end();
        let (blocks, room) = (self.blocks.get(), self.len - top);
        let steps = if size <= room { blocks.min(PATIENCE) } else { blocks };
        if blocks <= PATIENCE {
            self.rover.set(0);
        }
        let mut largest = room;
        for _ in 0..steps {
            let at = self.rover.get();
            let (len, free) = self.merged(at);
            if free && len >= size {
                self.split(at, len, size);
                return Ok(at);
            }
            largest = largest.max(if free { len } else { 0 });
            self.rover.set(if at + len == top { 0 } else { at + len });
        }
        if size > room {
            return Err(largest);
        }
        self.write(top, size);
        self.set_below(top, self.last.replace(top));
        self.blocks.set(self.blocks.get() + 1);
        self.top.set(top + size);
        self.highest.set(self.highest.get().max(top + size));
        Ok(top)
    }

    /// The size of the block at `at` and whether it is free, once it has taken in the free blocks
    /// that follow it.
    fn merged(&self, at: usize) -> (usize, bool) {
        let tag = self.read(at);
        let mut end = at + (tag & !FREE);
        if tag & FREE == 0 {
            return (end - at, false);
        }
        while end < self.top.get() && self.read(end) & FREE != 0 {
            end += self.read(end) & !FREE;
            self.blocks.set(self.blocks.get() - 1);
        }
        self.write(at, (end - at) | FREE);
        self.link(at, end);
        (end - at, true)
    }

    /// Uses the first `size` bytes of the free block of `len` bytes at `at`.
    fn split(&self, at: usize, len: usize, size: usize) {
        self.write(at, size);
        if len > size {
            self.write(at + size, (len - size) | FREE);
            self.link(at, at + size);
            self.link(at + size, at + len);
            self.blocks.set(self.blocks.get() + 1);
        }
    }

    /// Records that the block at `at` ends at `end`.
    fn link(&self, at: usize, end: usize) {
        if end == self.top.get() { self.last.set(at) } else { self.set_below(end, at) }
    }

    fn below(&self, at: usize) -> usize {
        // SAFETY: callers pass the start of a block, whose second word `set_below` has written.
        unsafe { self.base.add(at).cast::<usize>().add(1).read() }
    }

    fn set_below(&self, at: usize, below: usize) {
        // SAFETY: callers pass the start of a block. Its first `GRAIN` bytes hold two words, and
        // only the arena uses the second.
        unsafe { self.base.add(at).cast::<usize>().add(1).write(below) }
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
