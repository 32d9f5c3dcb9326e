//! Bounds on lent bytes, worked out before anything runs.
//!
//! First fit never places a block past the end of the highest live one. So it is enough to follow
//! that end through a routine, as if no gap below it were used again. Each type or routine that
//! takes memory has a `footprint` function beside it, which lists the same buffers in order.

use super::arena::{GRAIN, block_size};
use super::buffer::LEAST_CAPACITY;

/// How far some steps can raise the end of the highest live block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Footprint {
    /// Once they are done.
    end: usize,
    /// At any time.
    peak: usize,
}

impl Footprint {
    pub(crate) const NONE: Self = Self { end: 0, peak: 0 };

    /// A buffer of at most `len` values.
    pub(crate) const fn of<T>(len: usize) -> Self {
        let end = match len.saturating_mul(size_of::<T>()) {
            0 => 0,
            size => block_size(size, align_of::<T>()),
        };
        Self { end, peak: end }
    }

    /// A buffer that is pushed to from empty, up to `len` values, with the gaps that it leaves.
    pub(crate) const fn growing<T>(len: usize) -> Self {
        let (mut all, mut capacity) = (Self::NONE, 0);
        while capacity < len {
            capacity = larger(capacity.saturating_mul(2), LEAST_CAPACITY);
            all = all.and::<T>(capacity);
        }
        all
    }

    /// An empty buffer in which room for `len` values is reserved.
    pub(crate) const fn reserved<T>(len: usize) -> Self {
        Self::of::<T>(larger(len, LEAST_CAPACITY))
    }

    /// These steps, and then a buffer of at most `len` values.
    pub(crate) const fn and<T>(self, len: usize) -> Self {
        self.then(Self::of::<T>(len))
    }

    /// These steps, and then `next`.
    pub(crate) const fn then(self, next: Self) -> Self {
        Self { end: self.end.saturating_add(next.end), ..self.scratch(next) }
    }

    /// These steps, and then `next`, all of whose memory is given back before more is taken.
    pub(crate) const fn scratch(self, next: Self) -> Self {
        Self { end: self.end, peak: larger(self.peak, self.end.saturating_add(next.peak)) }
    }

    /// Either these steps or `other`.
    pub(crate) const fn or(self, other: Self) -> Self {
        Self { end: larger(self.end, other.end), peak: larger(self.peak, other.peak) }
    }

    /// The bytes to lend, wherever they start.
    pub(crate) const fn bytes(self) -> usize {
        self.peak.saturating_add(GRAIN - 1)
    }

    /// Whether a dimension is so large that counts derived from it could overflow.
    pub(crate) const fn overflows(mut dimensions: &[usize]) -> bool {
        while let [first, rest @ ..] = dimensions {
            if *first > usize::MAX / 64 {
                return true;
            }
            dimensions = rest;
        }
        false
    }
}

const fn larger(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}
