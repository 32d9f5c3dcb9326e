//! One list for each agent, end to end.

use core::ops::Range;

use crate::memory::{Footprint, into_owned};
use crate::{Buffer, OutOfMemory, Workspace};

/// Rows of any lengths in two arrays. Unlike a graph's arcs, entries are known by their place.
#[derive(Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Lists<'w, T = u32> {
    /// Row `r` is `entries[starts[r]..starts[r + 1]]`.
    pub(crate) starts: Buffer<'w, u32>,
    pub(crate) entries: Buffer<'w, T>,
}

impl<'w, T> Lists<'w, T> {
    /// No rows yet. Push a row's entries, then [`end_row`](Self::end_row).
    pub(crate) fn with_capacity(
        rows: usize,
        entries: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let mut starts = workspace.with_capacity(rows + 1)?;
        starts.push(0);
        Ok(Self { starts, entries: workspace.with_capacity(entries)? })
    }

    pub(crate) const fn footprint(rows: usize, entries: usize) -> Footprint {
        Footprint::of::<u32>(rows + 1).and::<T>(entries)
    }

    #[inline]
    pub(crate) fn end_row(&mut self) {
        self.starts.push(self.entries.len() as u32);
    }

    pub(crate) fn push_row(&mut self, row: impl IntoIterator<Item = T>) {
        row.into_iter().for_each(|entry| self.entries.push(entry));
        self.end_row();
    }

    #[inline]
    pub(crate) fn row_count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(crate) fn rows(&self) -> Range<u32> {
        0..self.row_count() as u32
    }

    /// Where the row's entries are.
    #[inline]
    pub(crate) fn places(&self, row: u32) -> Range<usize> {
        self.starts[row as usize] as usize..self.starts[row as usize + 1] as usize
    }

    #[inline]
    pub(crate) fn row(&self, row: u32) -> &[T] {
        &self.entries[self.places(row)]
    }

    /// Empty for a row out of range.
    #[inline]
    pub(crate) fn row_or_empty(&self, row: u32) -> &[T] {
        if (row as usize) < self.row_count() { self.row(row) } else { &[] }
    }
}

into_owned!(Lists<'static, T> { starts, entries });

impl<T: Copy> Lists<'_, T> {
    pub(crate) fn copy_in<'v>(
        &self,
        workspace: &Workspace<'v>,
    ) -> Result<Lists<'v, T>, OutOfMemory> {
        Ok(Lists {
            starts: workspace.copied(&self.starts)?,
            entries: workspace.copied(&self.entries)?,
        })
    }
}

/// Preference lists, with the ranks of their entries.
#[derive(Clone, Copy)]
pub(crate) struct Ranking<'a> {
    pub(crate) lists: &'a Lists<'a>,
    /// One for each entry, or none if ranks are positions.
    pub(crate) ranks: &'a [u32],
}

impl Ranking<'_> {
    /// The rank, from 1, of the entry at a position, from 0.
    #[inline]
    pub(crate) fn rank_at(self, agent: u32, position: usize) -> u32 {
        match self.ranks {
            [] => position as u32 + 1,
            ranks => ranks[self.lists.starts[agent as usize] as usize + position],
        }
    }

    /// How many entries of the agent's list have a better rank than `rank`.
    pub(crate) fn better_than(self, agent: u32, rank: u32) -> usize {
        match self.ranks {
            [] => self.lists.places(agent).len().min(rank.saturating_sub(1) as usize),
            ranks => ranks[self.lists.places(agent)].partition_point(|&other| other < rank),
        }
    }

    /// The same lists, with ties broken by the order of their entries.
    pub(crate) fn as_written(self) -> Self {
        Self { ranks: &[], ..self }
    }
}

/// Where `wanted` is in `list`. Whole blocks are compared at once, so that the loop vectorises.
#[inline]
pub(crate) fn position(list: &[u32], wanted: u32) -> Option<usize> {
    const BLOCK: usize = 32;
    let lacks = |block: &&[u32]| !block.iter().fold(false, |any, &entry| any | (entry == wanted));
    let skipped = BLOCK * list.chunks_exact(BLOCK).take_while(lacks).count();
    list[skipped..].iter().position(|&entry| entry == wanted).map(|within| skipped + within)
}
