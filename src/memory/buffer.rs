//! Values that own a block of a workspace.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};
use core::ptr::{self, NonNull};

use super::Workspace;
use super::arena::Tag;
#[cfg(feature = "alloc")]
use super::heap::Ledger;
use crate::OutOfMemory;

/// A buffer grows by at least this many values.
pub(super) const LEAST_CAPACITY: usize = 4;

/// Who takes a block back.
pub(super) enum Owner {
    /// The block has no bytes.
    Nobody,
    Arena(Tag),
    #[cfg(feature = "alloc")]
    Heap(Ledger),
}

/// A slice in a [`Workspace`]. Dropping it drops its values and gives the memory back.
///
/// With `alloc` it is `Clone`, as are the results made of buffers. A clone lives on the heap, and
/// aborts as `Vec` does if the heap is full; the library itself never clones one.
pub struct Buffer<'w, T> {
    start: NonNull<T>,
    len: usize,
    capacity: usize,
    owner: Owner,
    holds: PhantomData<(&'w (), T)>,
}

// SAFETY: a buffer owns its values, and frees its block through atomics alone.
#[cfg(target_has_atomic = "ptr")]
unsafe impl<T: Send> Send for Buffer<'_, T> {}
// SAFETY: a shared buffer gives only `&[T]`.
unsafe impl<T: Sync> Sync for Buffer<'_, T> {}

impl<'w, T> Buffer<'w, T> {
    /// # Safety
    /// `start` is `owner`'s block, with the layout of `capacity` values, valid for `'w`.
    pub(super) const unsafe fn from_block(
        start: NonNull<T>,
        capacity: usize,
        owner: Owner,
    ) -> Self {
        Self { start, len: 0, capacity, owner, holds: PhantomData }
    }

    /// A buffer with no room, to be grown by [`try_push`](Self::try_push).
    pub(crate) const fn new() -> Self {
        // SAFETY: no values need no block.
        unsafe { Self::from_block(NonNull::dangling(), 0, Owner::Nobody) }
    }

    /// The same values on the heap, free of any lent bytes. They move only if they are in lent
    /// bytes, and then it aborts, as `Vec` does, if the heap is full.
    #[cfg(feature = "alloc")]
    pub fn into_owned(mut self) -> Buffer<'static, T> {
        let mut owned = match self.owner {
            Owner::Arena(_) => Self::on_heap(self.capacity),
            _ => {
                let owner = core::mem::replace(&mut self.owner, Owner::Nobody);
                // SAFETY: a block that is not lent lives until its owner, now the new buffer alone,
                // gives it back.
                unsafe { Buffer::from_block(self.start, self.capacity, owner) }
            }
        };
        // SAFETY: both have room for `len` values, which the old buffer then forgets.
        unsafe { self.start.copy_to(owned.start, self.len) };
        owned.len = core::mem::take(&mut self.len);
        owned
    }

    /// An empty buffer, for callers that cannot report an error.
    #[cfg(feature = "alloc")]
    fn on_heap(capacity: usize) -> Buffer<'static, T> {
        Workspace::heap().with_capacity(capacity).unwrap_or_else(|_| {
            let layout = core::alloc::Layout::array::<T>(capacity);
            alloc::alloc::handle_alloc_error(layout.unwrap_or(core::alloc::Layout::new::<T>()))
        })
    }

    pub(crate) fn capacity(&self) -> usize {
        self.capacity
    }

    /// Appends a value for which the caller has counted room. A full buffer is a bug in the
    /// caller, as an index out of range would be.
    #[inline]
    pub(crate) fn push(&mut self, value: T) {
        assert!(self.len < self.capacity, "a buffer was sized too small");
        // SAFETY: the slot is within the block and holds no value.
        unsafe { self.start.add(self.len).write(value) };
        self.len += 1;
    }

    /// Appends as many of `values` as there is room for; callers count first.
    #[inline]
    pub(crate) fn extend(&mut self, values: impl IntoIterator<Item = T>) {
        let (start, mut len) = (self.start, Tally { now: self.len, home: &mut self.len });
        for (slot, value) in (len.now..self.capacity).zip(values) {
            // SAFETY: the slot is within the block and holds no value.
            unsafe { start.add(slot).write(value) };
            len.now = slot + 1;
        }
    }

    /// Appends a value, moving to a block twice the size if this one is full.
    #[inline]
    pub(crate) fn try_push(
        &mut self,
        value: T,
        workspace: &Workspace<'w>,
    ) -> Result<(), OutOfMemory> {
        self.reserve(1, workspace)?;
        self.push(value);
        Ok(())
    }

    /// Makes room for `more` values, at least doubling the block if it must move.
    #[inline]
    pub(crate) fn reserve(
        &mut self,
        more: usize,
        workspace: &Workspace<'w>,
    ) -> Result<(), OutOfMemory> {
        if more <= self.capacity - self.len {
            return Ok(());
        }
        self.move_to(self.len.saturating_add(more.max(self.len).max(LEAST_CAPACITY)), workspace)
    }

    #[cold]
    fn move_to(&mut self, capacity: usize, workspace: &Workspace<'w>) -> Result<(), OutOfMemory> {
        let mut larger = workspace.with_capacity(capacity.max(self.len))?;
        // SAFETY: the blocks are distinct and both have room for `len` values, which the old one
        // then forgets.
        unsafe { self.start.copy_to_nonoverlapping(larger.start, self.len) };
        larger.len = core::mem::take(&mut self.len);
        *self = larger;
        Ok(())
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        // SAFETY: the slot held a value, and is now past the length.
        Some(unsafe { self.start.add(self.len).read() })
    }

    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        if let Some(dropped) = self.len.checked_sub(len) {
            self.len = len;
            // SAFETY: these slots held values, and are now past the length.
            unsafe {
                ptr::slice_from_raw_parts_mut(self.start.add(len).as_ptr(), dropped).drop_in_place()
            }
        }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.truncate(0);
    }

    /// Replaces the contents by `len` copies of `value`, within the capacity.
    #[inline]
    pub(crate) fn reset(&mut self, len: usize, value: T)
    where
        T: Copy,
    {
        debug_assert!(len <= self.capacity);
        self.clear();
        self.extend((0..len).map(|_| value));
    }
}

/// A length kept in a local, so that a loop vectorises, and written home even after a panic.
struct Tally<'a> {
    now: usize,
    home: &'a mut usize,
}

impl Drop for Tally<'_> {
    #[inline]
    fn drop(&mut self) {
        *self.home = self.now;
    }
}

impl<T> Drop for Buffer<'_, T> {
    #[inline]
    fn drop(&mut self) {
        LastUse(self).0.clear();
    }
}

/// Gives back the block of a buffer that is being dropped, even if a value's destructor panics.
struct LastUse<'a, 'w, T>(&'a mut Buffer<'w, T>);

impl<T> Drop for LastUse<'_, '_, T> {
    #[inline]
    fn drop(&mut self) {
        let Buffer { start, capacity, owner, .. } = &*self.0;
        // SAFETY: the block has this layout, `'w` has not ended, and this is the block's last use.
        unsafe { owner.release(start.cast(), capacity * size_of::<T>(), align_of::<T>()) }
    }
}

impl Owner {
    /// Takes a block back. It is a function of its own and cannot unwind, so that dropping a buffer is
    /// one call, with no code to clean up after it.
    ///
    /// # Safety
    /// The block is this owner's, has this size and alignment, and is not used again.
    #[inline(never)]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    unsafe extern "C" fn release(&self, start: NonNull<u8>, size: usize, align: usize) {
        match self {
            Self::Nobody => {}
            // SAFETY: the caller's promise.
            Self::Arena(tag) => unsafe { tag.release() },
            #[cfg(feature = "alloc")]
            // SAFETY: the caller's promise.
            Self::Heap(ledger) => unsafe {
                ledger.release(start, core::alloc::Layout::from_size_align_unchecked(size, align));
            },
        }
    }
}

impl<T> Deref for Buffer<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `len` slots hold values.
        unsafe { core::slice::from_raw_parts(self.start.as_ptr(), self.len) }
    }
}

impl<T> AsRef<[T]> for Buffer<'_, T> {
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<'a, T> IntoIterator for &'a Buffer<'_, T> {
    type Item = &'a T;
    type IntoIter = core::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T> DerefMut for Buffer<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `len` slots hold values, and only this buffer reaches them.
        unsafe { core::slice::from_raw_parts_mut(self.start.as_ptr(), self.len) }
    }
}

#[cfg(feature = "alloc")]
impl<T: Clone> Clone for Buffer<'_, T> {
    fn clone(&self) -> Self {
        // The same capacity, since the owner may have counted on it.
        let mut clone = Self::on_heap(self.capacity);
        clone.extend(self.iter().cloned());
        clone
    }
}

impl<T: fmt::Debug> fmt::Debug for Buffer<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self[..].fmt(f)
    }
}

impl<T: PartialEq> PartialEq for Buffer<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self[..] == other[..]
    }
}

impl<T: Eq> Eq for Buffer<'_, T> {}

impl<T: Hash> Hash for Buffer<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self[..].hash(state);
    }
}
