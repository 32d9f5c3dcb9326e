//! Finding each entry's counterpart: where an agent stands on the list of one that it lists.

use super::rows::Lists;
use crate::graph::NONE;
use crate::memory::Footprint;
use crate::{Buffer, OutOfMemory, Workspace};

/// A row this short is searched in about the time that it takes to fetch.
const SHORT: usize = 32;

/// How many short rows are fetched together.
const BATCH: usize = 32;

/// For each entry `b` of each row `a`, the position of `a` in row `b`, or `NONE`. Linear time.
pub(crate) fn counterparts<'w>(
    lists: &Lists<'_>,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, u32>, OutOfMemory> {
    let mut found = workspace.with_capacity(lists.entries.len())?;
    if !has_only_long_rows(lists) {
        found.reset(lists.entries.len(), NONE);
        let places = &mut found[..];
        let link = |here: Entry, there: Entry| {
            (places[here.place], places[there.place]) = (there.position, here.position);
        };
        if search_short_rows(lists, link) {
            return Ok(found);
        }
        found.clear();
    }
    let mut listers = listers(lists, workspace)?;
    let mut position_of = workspace.filled(lists.row_count(), NONE)?;
    for agent in lists.rows() {
        let (row, places) = (lists.row(agent), listers.places(agent));
        row.iter().zip(0..).for_each(|(&other, at)| position_of[other as usize] = at);
        listers.entries[places].iter_mut().for_each(|slot| *slot = position_of[*slot as usize]);
        row.iter().for_each(|&other| position_of[other as usize] = NONE);
    }
    // Entries come up in the order in which `listers` filed them.
    let (next, positions) = (&mut listers.starts[..], &listers.entries[..]);
    found.extend(lists.entries.iter().map(|&other| {
        next[other as usize] += 1;
        positions[next[other as usize] as usize - 1]
    }));
    Ok(found)
}

/// How many entries have a counterpart. Linear time.
pub(crate) fn mutual_count(
    lists: &Lists<'_>,
    workspace: &Workspace<'_>,
) -> Result<usize, OutOfMemory> {
    let mut count = 0;
    if search_short_rows(lists, |_, _| count += 2) {
        return Ok(count);
    }
    let Some(listed) = Listed::if_dense(lists.row_count(), |a| lists.row(a), workspace)? else {
        return Ok(counterparts(lists, workspace)?.iter().filter(|&&at| at != NONE).count());
    };
    let returned = |agent| {
        let lists_agent = listed.lists(agent);
        lists.row(agent).iter().filter(|&&other| lists_agent(other)).count()
    };
    Ok(lists.rows().map(returned).sum())
}

#[derive(Clone, Copy)]
struct Entry {
    /// Among all entries.
    place: usize,
    /// Within its row.
    position: u32,
}

/// Reads both ends of each row. In a loop this short, their cache misses overlap.
#[inline]
fn fetch_rows<'a>(lists: &Lists<'_>, rows: impl Iterator<Item = &'a u32>) {
    let ends =
        |&row: &u32| lists.row(row).first().unwrap_or(&0) ^ lists.row(row).last().unwrap_or(&0);
    core::hint::black_box(rows.map(ends).fold(0, |all, word| all ^ word));
}

fn has_only_long_rows(lists: &Lists<'_>) -> bool {
    lists.rows().all(|agent| lists.places(agent).len() > SHORT)
}

/// Gives `link` each entry and its counterpart, once for each pair, by searching a short row. That
/// serves wherever one side ranks only a few. Gives up, with `false`, at a pair of two long rows.
#[inline]
fn search_short_rows(lists: &Lists<'_>, mut link: impl FnMut(Entry, Entry)) -> bool {
    let is_long = |agent| lists.places(agent).len() > SHORT;
    let last_short = lists.rows().rfind(|&agent| !is_long(agent)).unwrap_or(0);
    for agent in lists.rows() {
        let (start, searches_all) = (lists.places(agent).start, is_long(agent));
        let row = lists.row(agent);
        for (&other, position) in row.iter().zip(0..) {
            if searches_all && position as usize % BATCH == 0 {
                fetch_rows(lists, row[position as usize..].iter().take(BATCH));
            }
            // Of two short rows, the earlier searches the later.
            if !searches_all && (other > last_short || other < agent || is_long(other)) {
                continue;
            }
            let places = lists.places(other);
            if places.len() > SHORT {
                return false;
            }
            let row = lists.entries[places.clone()].iter().zip(1_u32..);
            let rank =
                row.fold(0, |found, (&entry, rank)| found | (rank * u32::from(entry == agent)));
            if let Some(found) = rank.checked_sub(1) {
                let there = Entry { place: places.start + found as usize, position: found };
                link(Entry { place: start + position as usize, position }, there);
            }
        }
    }
    true
}

pub(crate) const fn counterparts_footprint(rows: usize, entries: usize) -> Footprint {
    Footprint::of::<u32>(entries).scratch(Lists::<u32>::footprint(rows, entries).and::<u32>(rows))
}

/// For each agent, those who list it, in rising order.
pub(crate) fn listers<'w>(
    lists: &Lists<'_>,
    workspace: &Workspace<'w>,
) -> Result<Lists<'w>, OutOfMemory> {
    let mut starts = workspace.filled(lists.row_count() + 1, 0_u32)?;
    let mut entries = workspace.filled(lists.entries.len(), 0)?;
    let (ends, slots) = (&mut starts[..], &mut entries[..]);
    lists.entries.iter().for_each(|&other| ends[other as usize] += 1);
    (1..ends.len()).for_each(|agent| ends[agent] += ends[agent - 1]);
    for agent in lists.rows().rev() {
        for &other in lists.row(agent) {
            ends[other as usize] -= 1;
            slots[ends[other as usize] as usize] = agent;
        }
    }
    Ok(Lists { starts, entries })
}

/// Who lists whom, at a bit for each two agents. For long lists it stays in the cache, where an
/// array of ranks would not.
pub(crate) struct Listed<'w> {
    /// One band for every 32 listed agents, with a word for each lister. Going through the agents
    /// in order then stays within few cache lines, whether they list or are listed.
    bits: Buffer<'w, u32>,
    band: usize,
}

impl<'w> Listed<'w> {
    /// `None` if the lists are so sparse that the bits would take more room than they do.
    pub(crate) fn if_dense<'l>(
        agents: usize,
        list: impl Fn(u32) -> &'l [u32],
        workspace: &Workspace<'w>,
    ) -> Result<Option<Self>, OutOfMemory> {
        // An odd number of cache lines spreads the bands over all of the cache's sets.
        let band = agents.next_multiple_of(16) | 16;
        let words = agents.div_ceil(32).saturating_mul(band);
        if words > (0..agents as u32).map(|agent| list(agent).len()).sum() {
            return Ok(None);
        }
        let mut bits = workspace.filled(words, 0_u32)?;
        for agent in 0..agents {
            let own = &mut bits[agent..];
            list(agent as u32)
                .iter()
                .for_each(|&other| own[other as usize / 32 * band] |= 1 << (other % 32));
        }
        Ok(Some(Self { bits, band }))
    }

    /// Tells whether an agent lists `listed`.
    #[inline]
    pub(crate) fn lists(&self, listed: u32) -> impl Fn(u32) -> bool {
        let words = &self.bits[listed as usize / 32 * self.band..][..self.band];
        move |agent| words[agent as usize] >> (listed % 32) & 1 != 0
    }
}
