//! Each literal's conflicts as a linked list, so that merging two literals takes constant time.

use crate::cost::Weight;
use crate::memory::Footprint;
use crate::poset::NONE;
use crate::search::state::{FALSE, Scope, State};
use crate::{Buffer, OutOfMemory, Workspace};

#[derive(Clone, Copy)]
struct Entry {
    rival: u32,
    next: u32,
}

/// A set of literals that empties in constant time.
pub(super) struct Marks<'w> {
    stamps: Buffer<'w, u32>,
    now: u32,
}

impl<'w> Marks<'w> {
    pub(super) fn new(literals: usize, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        Ok(Self { stamps: workspace.filled(literals, 0)?, now: 1 })
    }

    pub(super) const fn footprint(literals: usize) -> Footprint {
        Footprint::of::<u32>(literals)
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        if self.now == u32::MAX {
            self.stamps.fill(0);
            self.now = 0;
        }
        self.now += 1;
    }

    #[inline]
    pub(super) fn has(&self, literal: u32) -> bool {
        self.stamps[literal as usize] == self.now
    }

    /// Whether it was new.
    #[inline]
    pub(super) fn insert(&mut self, literal: u32) -> bool {
        core::mem::replace(&mut self.stamps[literal as usize], self.now) != self.now
    }
}

/// The first entries are the lists' heads, one for each literal; then come two for each conflict.
/// Entries go stale as the state changes, and are mended or unlinked when next walked.
pub(super) struct Lists<'w> {
    entries: Buffer<'w, Entry>,
    last: Buffer<'w, u32>,
    seen: Marks<'w>,
    /// Entries walked so far.
    pub(super) work: usize,
}

impl<'w> Lists<'w> {
    pub(super) fn new(
        literals: usize,
        conflicts: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let mut entries = workspace.with_capacity(literals + 2 * conflicts)?;
        entries.reset(literals, Entry { rival: NONE, next: NONE });
        Ok(Self {
            entries,
            last: workspace.filled(literals, 0)?,
            seen: Marks::new(literals, workspace)?,
            work: 0,
        })
    }

    pub(super) const fn footprint(literals: usize, conflicts: usize) -> Footprint {
        Footprint::of::<Entry>(literals + 2 * conflicts)
            .and::<u32>(literals)
            .then(Marks::footprint(literals))
    }

    pub(super) fn fill<W: Weight>(&mut self, state: &State<'_, W>, scope: &Scope) {
        self.entries.truncate(self.last.len());
        for &variable in &state.variables[scope.variables.clone()] {
            for literal in [2 * variable, 2 * variable + 1] {
                self.entries[literal as usize].next = NONE;
                self.last[literal as usize] = literal;
            }
        }
        for conflict in &state.conflicts[scope.conflicts.clone()] {
            let [a, b] = conflict.literals.map(|literal| state.resolve(literal));
            for (literal, rival) in [(a, b), (b, a)] {
                let at = self.entries.len() as u32;
                let last = core::mem::replace(&mut self.last[literal as usize], at);
                self.entries[last as usize].next = at;
                self.entries.push(Entry { rival, next: NONE });
            }
        }
    }

    /// Moves all of `from`'s conflicts to `to`.
    pub(super) fn join(&mut self, from: u32, to: u32) {
        let first = core::mem::replace(&mut self.entries[from as usize].next, NONE);
        if first != NONE {
            self.entries[self.last[to as usize] as usize].next = first;
            self.last[to as usize] = self.last[from as usize];
        }
    }

    /// Calls `visit(rival, conflict)` once for each literal that conflicts with `literal` and may
    /// still hold, until it returns false. The conflict is its place in the scope. Returns whether
    /// the list ended first.
    #[inline]
    pub(super) fn walk<W: Weight>(
        &mut self,
        state: &State<'_, W>,
        literal: u32,
        mut visit: impl FnMut(u32, usize) -> bool,
    ) -> bool {
        self.seen.clear();
        let heads = self.last.len();
        let entries = &mut self.entries[..];
        let (mut before, mut at) = (literal, entries[literal as usize].next);
        while at != NONE {
            self.work += 1;
            let entry = &mut entries[at as usize];
            entry.rival = state.resolve(entry.rival);
            let Entry { rival, next } = *entry;
            if rival == FALSE || rival == literal ^ 1 || !self.seen.insert(rival) {
                entries[before as usize].next = next;
            } else if visit(rival, (at as usize - heads) / 2) {
                before = at;
            } else {
                return false;
            }
            at = next;
        }
        self.last[literal as usize] = before;
        true
    }

    /// Lists the rivals of `literal`, and says whether there was room for all of them.
    #[inline]
    pub(super) fn rivals<W: Weight, const N: usize>(
        &mut self,
        state: &State<'_, W>,
        literal: u32,
        rivals: &mut heapless::Vec<u32, N>,
    ) -> bool {
        rivals.clear();
        self.walk(state, literal, |rival, _| rivals.push(rival).is_ok())
    }

    /// Whether `literal` can be given up in any solution, because its dual has no rival.
    #[inline]
    pub(super) fn can_yield<W: Weight>(&mut self, state: &State<'_, W>, literal: u32) -> bool {
        self.entries[literal as usize ^ 1].next == NONE
            || self.walk(state, literal ^ 1, |_, _| false)
    }
}
