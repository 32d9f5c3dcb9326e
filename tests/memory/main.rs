//! The promises about memory. Those that need no allocator are also tested without `alloc`.

mod allocator;
mod circulant;
#[cfg(feature = "alloc")]
mod failures;
mod lent;
#[cfg(feature = "alloc")]
mod routines;
#[cfg(feature = "alloc")]
mod sizes;
#[cfg(feature = "alloc")]
#[path = "../support/mod.rs"]
mod support;
mod threads;
#[cfg(feature = "alloc")]
mod workspace;
