//! Singly linked lists in one pool, which can be joined in constant time and are tidied as they are
//! read.

use super::NONE;
use crate::memory::allocate;
use crate::{Buffer, OutOfMemory, Workspace};

#[derive(Clone, Copy)]
struct Entry {
    item: u32,
    next: u32,
}

/// The first entries are the lists' heads, and the items follow in the order of their appending.
pub(crate) struct Chains<'w> {
    entries: Buffer<'w, Entry>,
    last: Buffer<'w, u32>,
}

allocate! {
    impl['w] Chains<'w> => (lists: usize, items: usize) {
        entries: room(lists + items),
        last: filled(lists, 0),
    }
}

/// A place in a list.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    list: u32,
    /// The last entry that was read and kept.
    before: u32,
}

impl Cursor {
    #[inline]
    pub(crate) fn start(list: u32) -> Self {
        Self { list, before: list }
    }
}

impl<'w> Chains<'w> {
    /// Makes room for `more` items than were counted at first.
    pub(crate) fn reserve(
        &mut self,
        more: usize,
        workspace: &Workspace<'w>,
    ) -> Result<(), OutOfMemory> {
        self.entries.reserve(more, workspace)
    }

    #[inline]
    pub(crate) fn is_empty(&self, list: u32) -> bool {
        self.entries[list as usize].next == NONE
    }

    /// How many items were appended before the one that `cursor` last gave.
    #[inline]
    pub(crate) fn age(&self, cursor: Cursor) -> usize {
        cursor.before as usize - self.last.len()
    }

    /// Drops every item. It comes before any use, and only `lists` may be used from then on.
    pub(crate) fn restart(&mut self, lists: impl Iterator<Item = u32>) {
        self.entries.truncate(self.last.len());
        let missing = self.last.len() - self.entries.len();
        self.entries.extend((0..missing).map(|_| Entry { item: NONE, next: NONE }));
        for list in lists {
            (self.entries[list as usize].next, self.last[list as usize]) = (NONE, list);
        }
    }

    #[inline]
    pub(crate) fn append(&mut self, list: u32, item: u32) {
        let at = self.entries.len() as u32;
        let last = core::mem::replace(&mut self.last[list as usize], at);
        self.entries[last as usize].next = at;
        self.entries.push(Entry { item, next: NONE });
    }

    /// Moves all of `from`'s items to the end of `to`.
    pub(crate) fn join(&mut self, from: u32, to: u32) {
        let first = core::mem::replace(&mut self.entries[from as usize].next, NONE);
        if first != NONE {
            self.entries[self.last[to as usize] as usize].next = first;
            self.last[to as usize] = self.last[from as usize];
        }
    }

    /// The next item that passes `mend`, which may rewrite it. The others are unlinked.
    #[inline]
    pub(crate) fn next(
        &mut self,
        cursor: &mut Cursor,
        mut mend: impl FnMut(&mut u32) -> bool,
    ) -> Option<u32> {
        let entries = &mut self.entries[..];
        let mut at = entries[cursor.before as usize].next;
        while let Some(entry) = entries.get_mut(at as usize) {
            if mend(&mut entry.item) {
                cursor.before = at;
                return Some(entry.item);
            }
            at = entry.next;
            entries[cursor.before as usize].next = at;
        }
        self.last[cursor.list as usize] = cursor.before;
        None
    }
}
