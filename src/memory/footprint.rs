//! Bounds on lent bytes, worked out before anything runs.
//!
//! First fit never places a block past the end of the highest live one. So it is enough to follow
//! that end through a routine, as if no gap below it were used again. Each type or routine that
//! takes memory has a `footprint` function beside it, which lists the same buffers in order, and a
//! unit test that holds the two together through `assert_exact` or `assert_enough`.

use super::arena::{GRAIN, block_size};
use super::buffer::LEAST_CAPACITY;

/// How far some steps can raise the end of the highest live block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    /// Steps that give nothing back, this many times over.
    pub(crate) const fn times(self, count: usize) -> Self {
        Self { end: self.end.saturating_mul(count), peak: self.peak.saturating_mul(count) }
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

#[cfg(test)]
impl Footprint {
    /// Checks that `build` takes just this much, at its peak and in what it returns.
    #[track_caller]
    pub(crate) fn assert_exact<T, E: core::fmt::Debug>(
        self,
        build: impl FnOnce(&super::Workspace<'static>) -> Result<T, E>,
    ) {
        assert_eq!(self.measure(build), self, "what was taken, and the footprint");
    }

    /// Checks that `build` takes no more than this, and at its peak at least `1 / slack` of it. For
    /// steps that fill gaps, or whose worst case no one input reaches.
    #[track_caller]
    pub(crate) fn assert_enough<T, E: core::fmt::Debug>(
        self,
        slack: f64,
        build: impl FnOnce(&super::Workspace<'static>) -> Result<T, E>,
    ) {
        let taken = self.measure(build);
        assert!(taken.end <= self.end && taken.peak <= self.peak, "{taken:?} is past {self:?}");
        assert!(self.peak as f64 <= slack * taken.peak as f64, "{taken:?} is far below {self:?}");
    }

    /// What `build` takes when it is lent this footprint's bytes, which are leaked.
    #[track_caller]
    fn measure<T, E: core::fmt::Debug>(
        self,
        build: impl FnOnce(&super::Workspace<'static>) -> Result<T, E>,
    ) -> Self {
        let bytes = std::vec![core::mem::MaybeUninit::uninit(); self.bytes()].leak();
        let workspace = super::Workspace::new(bytes);
        let room = workspace.room();
        let _alive = build(&workspace).expect("the footprint's bytes should be enough");
        Self { end: room - workspace.room(), peak: workspace.peak().saturating_sub(GRAIN - 1) }
    }
}

const fn larger(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}

#[cfg(test)]
mod tests {
    use super::Footprint;
    use crate::{Buffer, OutOfMemory};

    #[test]
    fn footprints_follow_buffers_that_stay_go_and_grow() {
        Footprint::of::<u8>(17).scratch(Footprint::of::<u64>(9)).and::<u32>(0).assert_exact(|w| {
            let kept = w.filled(17, 0_u8)?;
            w.filled(9, 0_u64).map(|_| kept)
        });
        Footprint::growing::<u32>(100).assert_enough(1.5, |w| {
            let mut grown = Buffer::new();
            (0..100_u32).try_for_each(|value| grown.try_push(value, w))?;
            Ok::<_, OutOfMemory>(grown)
        });
    }

    #[test]
    #[should_panic(expected = "should be enough")]
    fn a_footprint_that_forgets_a_buffer_is_caught() {
        Footprint::of::<u32>(40).assert_exact(|w| w.filled(40, 0_u32).and(w.filled(1, 0_u8)));
    }
}
