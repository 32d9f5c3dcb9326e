//! The counts of components already seen, in bounded memory.

use super::number::Numbers;
use crate::graph::NONE;
use crate::{Buffer, OutOfMemory, Workspace};

/// The most bytes of entries, whatever the workspace has.
const BUDGET: usize = 256 << 20;
/// What an entry takes beside its key and count: its offsets, and four slots of the table.
const OVERHEAD: usize = 32;

/// Counts by key. When it outgrows its budget it forgets them all, which costs only time.
///
/// It is a hash table with linear probing. Those of other crates need the global allocator.
#[derive(Debug)]
pub(super) struct Cache<'w> {
    /// Entry numbers, or `NONE`. Their count is zero or a power of two, and at most half are used.
    slots: Buffer<'w, u32>,
    /// Each entry's key, as a span of `words`.
    spans: Buffer<'w, (u32, u32)>,
    words: Buffer<'w, u32>,
    counts: Numbers<'w>,
    used: usize,
    budget: usize,
}

impl<'w> Cache<'w> {
    pub(super) fn new(workspace: &Workspace<'w>) -> Self {
        Self {
            slots: Buffer::new(),
            spans: Buffer::new(),
            words: Buffer::new(),
            counts: Numbers::new(),
            used: 0,
            // A buffer that doubles takes up to four times its contents, with the gaps that it leaves.
            budget: BUDGET.min(workspace.room() / 8),
        }
    }

    pub(super) fn get(&self, key: &[u32]) -> Option<&[u64]> {
        let entry = *self.slots.get(self.slot_for(key))?;
        (entry != NONE).then(|| self.counts.get(entry as usize))
    }

    /// Stores the count of a key that has none, unless memory is short.
    pub(super) fn insert(&mut self, key: &[u32], count: &[u64], workspace: &Workspace<'w>) {
        let bytes = size_of_val(key) + size_of_val(count) + OVERHEAD;
        if bytes > self.budget {
            return;
        }
        if self.used + bytes > self.budget {
            self.clear();
        }
        match self.try_insert(key, count, workspace) {
            Ok(()) => self.used += bytes,
            Err(_) => self.budget = self.used,
        }
    }

    fn try_insert(
        &mut self,
        key: &[u32],
        count: &[u64],
        workspace: &Workspace<'w>,
    ) -> Result<(), OutOfMemory> {
        if 2 * self.spans.len() >= self.slots.len() {
            self.slots = workspace.filled((2 * self.slots.len()).max(4), NONE)?;
            (0..self.spans.len() as u32).for_each(|entry| self.place(entry));
        }
        self.words.reserve(key.len(), workspace)?;
        self.spans.reserve(1, workspace)?;
        self.counts.push(count, workspace)?;
        let start = self.words.len() as u32;
        self.words.extend(key.iter().copied());
        self.spans.push((start, self.words.len() as u32));
        self.place(self.spans.len() as u32 - 1);
        Ok(())
    }

    fn key(&self, entry: u32) -> &[u32] {
        let (start, end) = self.spans[entry as usize];
        &self.words[start as usize..end as usize]
    }

    fn place(&mut self, entry: u32) {
        let slot = self.slot_for(self.key(entry));
        self.slots[slot] = entry;
    }

    /// The slot that has `key`, or else the empty one where it belongs, if there are any slots.
    fn slot_for(&self, key: &[u32]) -> usize {
        let mix = |hash: u64, &word: &u32| {
            (hash.rotate_left(23) ^ u64::from(word)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let mask = self.slots.len().saturating_sub(1);
        let mut slot = (key.iter().fold(1, mix) >> 32) as usize & mask;
        while self.slots.get(slot).is_some_and(|&entry| entry != NONE && self.key(entry) != key) {
            slot = (slot + 1) & mask;
        }
        slot
    }

    fn clear(&mut self) {
        self.slots.fill(NONE);
        self.words.clear();
        self.spans.clear();
        self.counts.clear();
        self.used = 0;
    }
}
