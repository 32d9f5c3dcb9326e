//! The connected components that assumptions leave.

use core::ops::Range;

use crate::graph::{Digraph, Partial, spread};
use crate::{Buffer, OutOfMemory, Subset, Workspace};

/// A stack of components. Each is a span of one permutation of the pairs, and splitting it permutes
/// only that span, so nesting takes no memory for members.
#[derive(Debug)]
pub(super) struct Pieces<'w> {
    pub(super) order: Buffer<'w, u32>,
    stack: Buffer<'w, Piece>,
    /// A component's key is its least pair, then the settled pairs around it in rising order. These
    /// determine it, and in a long thin poset they are few.
    keys: Buffer<'w, u32>,
    seen: Subset<'w>,
    regrouped: Buffer<'w, u32>,
    border: Buffer<'w, u32>,
}

#[derive(Clone, Copy, Debug)]
struct Piece {
    start: u32,
    end: u32,
    key: usize,
}

impl<'w> Pieces<'w> {
    pub(super) fn new(pairs: usize, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        Ok(Self {
            order: workspace.buffer(pairs, |pair| pair as u32)?,
            stack: Buffer::new(),
            keys: Buffer::new(),
            seen: Subset::empty(pairs, workspace)?,
            regrouped: workspace.with_capacity(pairs)?,
            border: workspace.with_capacity(pairs)?,
        })
    }

    pub(super) fn len(&self) -> usize {
        self.stack.len()
    }

    /// Empties the stack, and mends a split that failed.
    pub(super) fn clear(&mut self) {
        self.stack.clear();
        self.keys.clear();
        self.seen.words_mut().fill(0);
    }

    /// The top component's span of `order`.
    pub(super) fn span(&self) -> Range<usize> {
        self.stack.last().map_or(0..0, |top| top.start as usize..top.end as usize)
    }

    /// The top component's key.
    pub(super) fn key(&self) -> &[u32] {
        self.stack.last().map_or(&[], |top| &self.keys[top.key..])
    }

    pub(super) fn pop(&mut self) {
        if let Some(top) = self.stack.pop() {
            self.keys.truncate(top.key);
        }
    }

    /// The pairs of the component that is on top when `len` are left.
    pub(super) fn pairs_at(&self, len: usize) -> &[u32] {
        let Piece { start, end, .. } = self.stack[len - 1];
        &self.order[start as usize..end as usize]
    }

    /// Pushes the components of the free pairs in `span`, which has no arc to another free pair.
    pub(super) fn split(
        &mut self,
        span: Range<usize>,
        graph: &Digraph<'_>,
        partial: &Partial<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<(), OutOfMemory> {
        self.regrouped.clear();
        for at in span.clone() {
            let pair = self.order[at];
            if partial.is_free(pair) && self.seen.insert_new(pair) {
                let (first, key) = (self.regrouped.len(), self.keys.len());
                self.gather(pair, graph, partial, workspace)?;
                let [start, end] = [first, self.regrouped.len()].map(|i| (span.start + i) as u32);
                self.stack.try_push(Piece { start, end, key }, workspace)?;
            }
        }
        self.regrouped.iter().for_each(|&pair| self.seen.remove(pair));
        let members = &mut self.order[span];
        self.regrouped.extend(members.iter().copied().filter(|&pair| !partial.is_free(pair)));
        members.copy_from_slice(&self.regrouped);
        Ok(())
    }

    /// Appends the component of `start` to `regrouped`, and its key to `keys`.
    fn gather(
        &mut self,
        start: u32,
        graph: &Digraph<'_>,
        partial: &Partial<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<(), OutOfMemory> {
        let mut least = start;
        self.border.clear();
        spread(graph, start, &mut self.regrouped, |pair, _| {
            if !self.seen.insert_new(pair) {
                return false;
            }
            let free = partial.is_free(pair);
            if free {
                least = least.min(pair);
            } else {
                self.border.push(pair);
            }
            free
        });
        self.border.iter().for_each(|&pair| self.seen.remove(pair));
        self.border.sort_unstable();
        self.keys.reserve(1 + self.border.len(), workspace)?;
        self.keys.push(least);
        self.keys.extend(self.border.iter().copied());
        Ok(())
    }
}
