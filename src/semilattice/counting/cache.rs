//! The counts of components already seen, in bounded memory.

use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::number::Numbers;
use crate::{Buffer, OutOfMemory, Workspace};

/// The most bytes of entries, whatever the workspace has.
const BUDGET: usize = 256 << 20;
/// What an entry takes beside its key and count: two offsets, and a slot in a half-full table.
const OVERHEAD: usize = 36;

/// Counts by key. When it outgrows its budget it forgets them all, which costs only time.
#[derive(Debug)]
pub(super) struct Cache<'w> {
    /// Entry numbers. This alone is on the global heap, and is charged to the budget too.
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
    keys: Keys<'w>,
    counts: Numbers<'w>,
    used: usize,
    budget: usize,
}

#[derive(Debug)]
struct Keys<'w> {
    words: Buffer<'w, u32>,
    spans: Buffer<'w, (u32, u32)>,
}

impl Keys<'_> {
    fn get(&self, entry: u32) -> &[u32] {
        let (start, end) = self.spans[entry as usize];
        &self.words[start as usize..end as usize]
    }
}

impl<'w> Cache<'w> {
    pub(super) fn new(workspace: &Workspace<'w>) -> Self {
        Self {
            table: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            keys: Keys { words: Buffer::new(), spans: Buffer::new() },
            counts: Numbers::new(),
            used: 0,
            // A buffer that doubles takes up to four times its contents, with the gaps that it leaves.
            budget: BUDGET.min(workspace.room() / 8),
        }
    }

    pub(super) fn get(&self, key: &[u32]) -> Option<&[u64]> {
        let entry =
            self.table.find(self.hasher.hash_one(key), |&entry| self.keys.get(entry) == key);
        entry.map(|&entry| self.counts.get(entry as usize))
    }

    /// Stores the count of a key that has none.
    pub(super) fn insert(
        &mut self,
        key: &[u32],
        count: &[u64],
        workspace: &Workspace<'w>,
    ) -> Result<(), OutOfMemory> {
        let bytes = size_of_val(key) + size_of_val(count) + OVERHEAD;
        if bytes > self.budget {
            return Ok(());
        }
        if self.used + bytes > self.budget {
            self.clear();
        }
        let Self { table, hasher, keys, counts, .. } = self;
        table
            .try_reserve(1, |&entry| hasher.hash_one(keys.get(entry)))
            .map_err(|_| OutOfMemory::refused::<u32>(2 * table.capacity().max(2)))?;
        keys.words.reserve(key.len(), workspace)?;
        keys.spans.reserve(1, workspace)?;
        counts.push(count, workspace)?;
        let (entry, start) = (keys.spans.len() as u32, keys.words.len() as u32);
        keys.words.extend(key.iter().copied());
        keys.spans.push((start, keys.words.len() as u32));
        table.insert_unique(hasher.hash_one(key), entry, |&entry| hasher.hash_one(keys.get(entry)));
        self.used += bytes;
        Ok(())
    }

    fn clear(&mut self) {
        self.table.clear();
        self.keys.words.clear();
        self.keys.spans.clear();
        self.counts.clear();
        self.used = 0;
    }
}
