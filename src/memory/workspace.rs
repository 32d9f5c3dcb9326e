//! One type for both sources of memory.

use core::alloc::Layout;
#[cfg(feature = "alloc")]
use core::cell::OnceCell;
use core::fmt;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use super::arena::Arena;
use super::buffer::{Buffer, Owner};
#[cfg(feature = "alloc")]
use super::heap::{Account, Heap};
use crate::OutOfMemory;

enum Source {
    Lent(Arena),
    #[cfg(feature = "alloc")]
    Heap(Heap),
}

/// Where routines get their memory: the heap, or bytes that you lend.
///
/// Scratch is given back before a routine returns, and a result gives its memory back when it is
/// dropped. Results borrow the lent bytes, not the workspace, so those from the heap are `'static`.
/// Running out is an [`OutOfMemory`] error, after which the workspace serves as before.
///
/// ```
/// use core::mem::MaybeUninit;
/// use mirror_poset::Workspace;
///
/// let mut bytes = [MaybeUninit::uninit(); 256];
/// let workspace = Workspace::new(&mut bytes);
/// let squares = workspace.buffer(10, |i| (i * i) as u32)?;
/// assert_eq!(squares[9], 81);
/// assert_eq!(workspace.buffer(1000, |_| 0_u8).unwrap_err().requested(), 1000);
/// drop(squares);
/// assert_eq!(workspace.in_use(), 0);
/// # Ok::<(), mirror_poset::OutOfMemory>(())
/// ```
pub struct Workspace<'w> {
    source: Source,
    /// Counts what values that are held in lent bytes take from the global allocator.
    #[cfg(feature = "alloc")]
    beside: OnceCell<Heap>,
    lent: PhantomData<&'w mut [MaybeUninit<u8>]>,
}

// SAFETY: a workspace owns its cells, and shares only atomics with its buffers.
#[cfg(target_has_atomic = "ptr")]
unsafe impl Send for Workspace<'_> {}

#[cfg(feature = "alloc")]
impl Workspace<'static> {
    /// A workspace on the heap. Making one costs nothing.
    pub const fn heap() -> Self {
        Self::heap_with_limit(usize::MAX)
    }

    /// A workspace on the heap that has at most `bytes` in use at once.
    pub const fn heap_with_limit(bytes: usize) -> Self {
        Self { source: Source::Heap(Heap::new(bytes)), beside: OnceCell::new(), lent: PhantomData }
    }
}

/// The heap, with no limit.
#[cfg(feature = "alloc")]
impl Default for Workspace<'_> {
    fn default() -> Self {
        Workspace::heap()
    }
}

impl<'w> Workspace<'w> {
    /// A workspace in `bytes`, which need no alignment. It never calls an allocator.
    ///
    /// They are `MaybeUninit` because values with padding leave bytes that must not be read as
    /// `u8` afterwards. It also keeps a `static` buffer from being zeroed for nothing.
    pub fn new(bytes: &'w mut [MaybeUninit<u8>]) -> Self {
        let len = bytes.len();
        // SAFETY: the workspace and each of its buffers keep the bytes borrowed for `'w`.
        let arena = unsafe { Arena::new(NonNull::from(bytes).cast(), len) };
        Self {
            source: Source::Lent(arena),
            #[cfg(feature = "alloc")]
            beside: OnceCell::new(),
            lent: PhantomData,
        }
    }

    /// The most bytes in use at once so far.
    ///
    /// For lent bytes this counts gaps and bookkeeping too, so the same calls succeed in a buffer
    /// of this size. On the heap it counts the values alone.
    pub fn peak(&self) -> usize {
        match &self.source {
            Source::Lent(arena) => arena.peak(),
            #[cfg(feature = "alloc")]
            Source::Heap(heap) => heap.peak(),
        }
    }

    /// The bytes held by buffers and results that are still alive.
    pub fn in_use(&self) -> usize {
        match &self.source {
            Source::Lent(arena) => arena.in_use(),
            #[cfg(feature = "alloc")]
            Source::Heap(heap) => heap.in_use(),
        }
    }

    /// The bytes that are free in one piece, gaps aside. Takes constant time, amortised.
    pub(crate) fn room(&self) -> usize {
        match &self.source {
            Source::Lent(arena) => arena.len - arena.end(),
            #[cfg(feature = "alloc")]
            Source::Heap(heap) => heap.room(),
        }
    }

    /// The account for memory that values take from the global allocator, if there is a limit. On
    /// the heap they share the buffers' limit. Beside lent bytes they may take as many again.
    #[cfg(feature = "alloc")]
    pub(crate) fn account(&self) -> Result<Account, OutOfMemory> {
        match &self.source {
            Source::Lent(arena) => self.beside.get_or_init(|| Heap::new(arena.len)).account(),
            Source::Heap(heap) => heap.account(),
        }
    }

    /// A buffer of `value(0)` to `value(len - 1)`, for scratch of your own.
    ///
    /// # Errors
    /// If the workspace has no room for it.
    pub fn buffer<T>(
        &self,
        len: usize,
        value: impl FnMut(usize) -> T,
    ) -> Result<Buffer<'w, T>, OutOfMemory> {
        let mut buffer = self.with_capacity(len)?;
        buffer.extend((0..len).map(value));
        Ok(buffer)
    }

    /// A buffer of `len` copies of `value`.
    #[inline(never)]
    pub(crate) fn filled<T: Copy>(
        &self,
        len: usize,
        value: T,
    ) -> Result<Buffer<'w, T>, OutOfMemory> {
        self.buffer(len, |_| value)
    }

    /// A buffer with the contents of `values`.
    pub(crate) fn copied<T: Copy>(&self, values: &[T]) -> Result<Buffer<'w, T>, OutOfMemory> {
        self.buffer(values.len(), |i| values[i])
    }

    /// As [`buffer`](Self::buffer), for values that can fail.
    pub(crate) fn try_buffer<T, E: From<OutOfMemory>>(
        &self,
        len: usize,
        mut value: impl FnMut(usize) -> Result<T, E>,
    ) -> Result<Buffer<'w, T>, E> {
        let mut buffer = self.with_capacity(len)?;
        for i in 0..len {
            buffer.push(value(i)?);
        }
        Ok(buffer)
    }

    /// An empty buffer with room for `capacity` values.
    pub(crate) fn with_capacity<T>(&self, capacity: usize) -> Result<Buffer<'w, T>, OutOfMemory> {
        let (start, owner) = self.allocate(Layout::new::<T>(), capacity)?;
        let start = start.map_or(NonNull::dangling(), NonNull::cast);
        // SAFETY: the block has the layout of `capacity` values, and lives for `'w`.
        Ok(unsafe { Buffer::from_block(start, capacity, owner) })
    }

    /// A block for `count` values, unless they take no bytes. Nothing here depends on their type, so a
    /// program holds this code once.
    #[inline(never)]
    fn allocate(
        &self,
        value: Layout,
        count: usize,
    ) -> Result<(Option<NonNull<u8>>, Owner), OutOfMemory> {
        let size = value.size().saturating_mul(count);
        let layout =
            Layout::from_size_align(size, value.align()).map_err(|_| OutOfMemory::new(size, 0))?;
        if size == 0 {
            return Ok((None, Owner::Nobody));
        }
        match &self.source {
            Source::Lent(arena) => {
                arena.allocate(layout).map(|(start, tag)| (Some(start), Owner::Arena(tag)))
            }
            #[cfg(feature = "alloc")]
            Source::Heap(heap) => {
                // SAFETY: the layout is not empty.
                let (start, ledger) = unsafe { heap.allocate(layout) }?;
                Ok((Some(start), Owner::Heap(ledger)))
            }
        }
    }
}

impl fmt::Debug for Workspace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace")
            .field("in_use", &self.in_use())
            .field("peak", &self.peak())
            .finish()
    }
}
