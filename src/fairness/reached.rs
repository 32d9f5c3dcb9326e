//! The sums that the search has reached before, with the same pairs still free.

use super::sums::Both;
use crate::{Buffer, Random, Workspace};

/// The table starts at this many entries, and grows fourfold each time that it has been filled.
const FEWEST_ENTRIES: usize = 1 << 5;
const MOST_ENTRIES: usize = 1 << 19;

#[derive(Clone, Copy)]
struct Entry {
    decided: usize,
    sums: Both,
}

/// A table that may forget, which costs only time.
pub(super) struct Reached<'w> {
    entries: Buffer<'w, Entry>,
    written: usize,
}

impl<'w> Reached<'w> {
    pub(super) const fn new() -> Self {
        Self { entries: Buffer::new(), written: 0 }
    }

    /// Whether sums that are no greater were reached with the first `decided` pairs fixed, and
    /// those alone. If not, it remembers these.
    pub(super) fn has_beaten(
        &mut self,
        decided: usize,
        sums: Both,
        workspace: &Workspace<'w>,
    ) -> bool {
        if self.written >= self.entries.len() {
            self.grow(workspace);
        }
        let key = ((sums[0] - sums[1]) as u64).wrapping_add((decided as u64).rotate_right(28));
        let slot = Random::new(key).below(self.entries.len());
        let Some(entry) = self.entries.get_mut(slot) else { return false };
        if entry.decided == decided && entry.sums[0] <= sums[0] && entry.sums[1] <= sums[1] {
            return true;
        }
        *entry = Entry { decided, sums };
        self.written += 1;
        false
    }

    /// Leaves most of the workspace's room to the rest of the search.
    fn grow(&mut self, workspace: &Workspace<'w>) {
        self.written = 0;
        let count = (4 * self.entries.len()).max(FEWEST_ENTRIES);
        if count <= MOST_ENTRIES.min(workspace.room() / size_of::<Entry>() / 4) {
            if let Ok(entries) =
                workspace.filled(count, Entry { decided: usize::MAX, sums: [0; 2] })
            {
                self.entries = entries;
            }
        }
    }
}
