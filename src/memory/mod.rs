//! The only source of working memory, and the only `unsafe` code.
//!
//! A [`Workspace`] hands out [`Buffer`]s, from the heap or from lent bytes. A buffer gives its
//! memory back when it is dropped, in any order, so an algorithm is written as it would be with
//! `Vec`, and its result may outlive the scratch that was taken before it.

#![allow(unsafe_code)]

mod arena;
mod buffer;
#[cfg(feature = "alloc")]
mod heap;
mod workspace;

pub use buffer::Buffer;
pub use workspace::Workspace;

/// An upper bound on the lent bytes that a buffer of `len` values of `T` takes, for `T` aligned to
/// at most 16 bytes. Saturates.
pub(crate) const fn bytes_for<T>(len: usize) -> usize {
    len.saturating_mul(size_of::<T>()).saturating_add(2 * arena::GRAIN)
}
