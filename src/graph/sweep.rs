//! Sixty-four searches of an acyclic graph at once.

use super::levels::Levels;
use crate::memory::Footprint;
use crate::{Buffer, OutOfMemory, Workspace};

/// How many searches share a sweep.
pub(super) const LANES: usize = 64;

/// Two marks for each search, one bit each. Both users look for a literal that gets both.
pub(super) type Marks = [u64; 2];

/// A queue of marked literals that yields them from the top down, so that each is seen once, with
/// all its marks. A sweep costs what it touches, plus a bit for each place that it passes.
#[derive(Debug)]
pub(super) struct Sweep<'a, 'w> {
    order: &'a [u32],
    places: &'a [u32],
    /// By place, and zero outside the queue.
    marks: Buffer<'w, Marks>,
    queued: Buffer<'w, u64>,
    /// The words of `queued` outside this range are zero.
    words: core::ops::Range<usize>,
}

impl<'a, 'w> Sweep<'a, 'w> {
    pub(super) fn new(
        levels: &'a Levels<'_>,
        places: &'a [u32],
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let queued = workspace.filled(places.len().div_ceil(64), 0)?;
        let marks = workspace.filled(places.len(), [0; 2])?;
        Ok(Self { order: &levels.order, places, marks, words: queued.len()..0, queued })
    }

    /// With the places that it borrows.
    pub(super) const fn footprint(literals: usize) -> Footprint {
        Footprint::of::<u32>(literals).and::<u64>(literals.div_ceil(64)).and::<Marks>(literals)
    }

    #[inline]
    pub(super) fn mark(&mut self, literal: u32, marks: Marks) {
        let place = self.places[literal as usize] as usize;
        self.marks[place][0] |= marks[0];
        self.marks[place][1] |= marks[1];
        self.queued[place / 64] |= 1 << (place % 64);
        self.words = self.words.start.min(place / 64)..self.words.end.max(place / 64 + 1);
    }

    /// Takes the highest marked literal off the queue.
    #[inline]
    pub(super) fn pop(&mut self) -> Option<(u32, Marks)> {
        while !self.words.is_empty() {
            let word = &mut self.queued[self.words.start];
            if *word != 0 {
                let place = 64 * self.words.start + word.trailing_zeros() as usize;
                *word &= *word - 1;
                return Some((self.order[place], core::mem::take(&mut self.marks[place])));
            }
            self.words.start += 1;
        }
        self.words = self.queued.len()..0;
        None
    }
}
