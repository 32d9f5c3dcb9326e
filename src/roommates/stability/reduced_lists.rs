//! Lists cut down to the pairs that still matter, with each entry linked to its counterpart.

use core::ops::Range;

use crate::graph::NONE;
use crate::memory::{Footprint, into_owned};
use crate::roommates::instance::counterparts::{Listed, counterparts, counterparts_footprint};
use crate::roommates::instance::rows::{Lists, Ranking};
use crate::roommates::instance::size::Size;
use crate::roommates::matching::seats::Seat;
use crate::{Buffer, OutOfMemory, Subset, Workspace};

/// A window of each agent's list. An entry is *mutual* if it lies in the windows of both agents.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Table<'w> {
    /// Every mutual entry, in order, and perhaps some others.
    pub(crate) lists: Lists<'w>,
    /// Each entry's rank in the instance.
    pub(crate) ranks: Buffer<'w, u32>,
    /// For a mutual entry, the place of the same pair in the other agent's row; else `NONE`.
    pub(crate) twins: Buffer<'w, u32>,
}

impl<'w> Table<'w> {
    /// Takes time and memory linear in the agents and the windows. `index` saves time: it is the
    /// [`counterparts`] of the full lists, if those are at hand.
    pub(crate) fn new(
        ranking: Ranking<'_>,
        window: impl Fn(u32) -> Range<usize>,
        index: Option<Buffer<'_, u32>>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let full = ranking.lists;
        let shown = |agent| &full.row(agent)[window(agent)];
        let mut kept =
            Subset::empty(full.rows().map(|agent| window(agent).len()).sum(), workspace)?;
        match index {
            Some(index) => sift_by_index(full, &window, &index, &mut kept),
            None => sift(full.row_count(), shown, &mut kept, workspace)?,
        }
        let mut lists = Lists::with_capacity(full.row_count(), kept.len(), workspace)?;
        let mut ranks = workspace.with_capacity(lists.entries.capacity())?;
        let (mut indices, mut start) = (kept.indices().peekable(), 0);
        for agent in full.rows() {
            let (row, first) = (shown(agent), window(agent).start);
            let end = start + row.len() as u32;
            while let Some(index) = indices.next_if(|&index| index < end) {
                lists.entries.push(row[(index - start) as usize]);
                ranks.push(ranking.rank_at(agent, first + (index - start) as usize));
            }
            lists.end_row();
            start = end;
        }
        let mut twins = counterparts(&lists, workspace)?;
        for (twin, &other) in twins.iter_mut().zip(lists.entries.iter()) {
            *twin = twin.saturating_add(lists.starts[other as usize]);
        }
        Ok(Self { lists, ranks, twins })
    }

    pub(crate) const fn footprint(Size { agents, entries, .. }: Size) -> Footprint {
        Subset::footprint(entries)
            .scratch(Footprint::of::<u32>(entries))
            .then(Lists::<u32>::footprint(agents, entries))
            .and::<u32>(entries)
            .then(counterparts_footprint(agents, entries))
    }

    #[inline]
    pub(crate) fn seat(&self, place: usize) -> Seat {
        Seat { partner: self.lists.entries[place], rank: self.ranks[place] }
    }

    #[inline]
    pub(crate) fn is_mutual(&self, place: usize) -> bool {
        self.twins[place] != NONE
    }

    /// The places of the agent's mutual entries.
    #[inline]
    pub(crate) fn mutual(&self, agent: u32) -> impl DoubleEndedIterator<Item = usize> + Clone + '_ {
        self.lists.places(agent).filter(|&place| self.is_mutual(place))
    }
}

into_owned!(Table<'static> { lists, ranks, twins });

/// Marks the entries of the windows, counted end to end, that are mutual.
fn sift_by_index(
    full: &Lists<'_>,
    window: impl Fn(u32) -> Range<usize>,
    index: &[u32],
    kept: &mut Subset<'_>,
) {
    let (words, mut at) = (kept.words_mut(), 0);
    for agent in full.rows() {
        let positions = &index[full.places(agent)][window(agent)];
        for (&other, &position) in full.row(agent)[window(agent)].iter().zip(positions) {
            let Range { start, end } = window(other);
            let is_mutual = (start <= position as usize) & ((position as usize) < end);
            words[at / 32] |= u32::from(is_mutual) << (at % 32);
            at += 1;
        }
    }
}

/// Marks the entries of the rows, counted end to end, that are worth linking. Few entries of long
/// windows are mutual, and a bit is much cheaper to look up than a position.
fn sift<'l>(
    agents: usize,
    row: impl Fn(u32) -> &'l [u32],
    kept: &mut Subset<'_>,
    workspace: &Workspace<'_>,
) -> Result<(), OutOfMemory> {
    let Some(listed) = Listed::if_dense(agents, &row, workspace)? else {
        (0..kept.universe() as u32).for_each(|index| kept.insert(index));
        return Ok(());
    };
    let (words, mut index) = (kept.words_mut(), 0);
    for agent in 0..agents as u32 {
        let (lists_agent, mut rest) = (listed.lists(agent), row(agent));
        while !rest.is_empty() {
            let (part, later) = rest.split_at(rest.len().min(32 - index % 32));
            let bits =
                part.iter().rfold(0, |bits, &other| 2 * bits + u32::from(lists_agent(other)));
            words[index / 32] |= bits << (index % 32);
            (index, rest) = (index + part.len(), later);
        }
    }
    Ok(())
}
