//! The only source of working memory, and the only `unsafe` code.
//!
//! A [`Workspace`] hands out [`Buffer`]s, from the heap or from lent bytes. A buffer gives its
//! memory back when it is dropped, in any order, so an algorithm is written as it would be with
//! `Vec`, and its result may outlive the scratch that was taken before it.

#![allow(unsafe_code)]

mod arena;
mod buffer;
mod description;
mod footprint;
#[cfg(feature = "alloc")]
mod heap;
mod owned;
mod workspace;

pub use buffer::Buffer;
pub(crate) use description::{Storage, allocate};
pub(crate) use footprint::Footprint;
#[cfg(feature = "alloc")]
pub(crate) use heap::Account;
pub(crate) use owned::into_owned;
pub use workspace::Workspace;
