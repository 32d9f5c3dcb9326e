//! The fast way through tidy lists: one separator, every name spelled exactly, nothing to refuse.
//!
//! Counting separators gives each list its place in the entries. The lists are then read eight
//! bytes at a time, straight into those places, and so in any order. Nothing is reported here: from
//! the first list that is not tidy, the caller goes on in the careful way.

use super::assembler::{Lists, Scope};
use crate::formats::limits::{ENTRY_LIMIT, filled};
use crate::formats::names::WORD;
use crate::formats::{Names, ReadError};
use crate::graph::NONE;
use crate::{Error, OutOfMemory};

/// Appends the lists in `rows` for as long as they are tidy, and returns how many were.
pub(super) fn append_tidy(
    scope: Scope<'_>,
    lists: &mut Lists,
    rows: &[&str],
    separator: u8,
) -> Result<usize, ReadError> {
    let names = scope.names;
    let (first, base) = (lists.len(), lists.entries.len());
    let mut end = base;
    for row in rows {
        let separators = memchr::memchr_iter(separator, row.as_bytes()).count();
        if separators >= names.len() {
            break;
        }
        end += separators + usize::from(!row.is_empty());
        Error::check_limit("list entries", end, ENTRY_LIMIT)?;
        lists.starts.try_push(end as u32, &lists.workspace)?;
    }
    lists.entries.reserve(end - base, &lists.workspace)?;
    lists.entries.extend((base..end).map(|_| 0));

    let scanner = Scanner {
        names,
        first_number: names.first_number(),
        separator,
        names_owners: scope.is_own,
        rows: &rows[..lists.len() - first],
        starts: &lists.starts[first..],
    };
    let tidy = scanner.fill_all(&mut lists.entries[base..])?;
    lists.starts.truncate(first + tidy + 1);
    lists.entries.truncate(lists.starts[first + tidy] as usize);
    Ok(tidy)
}

/// A thread pays for its start with about this many entries, and memory keeps few threads busy.
#[cfg(feature = "threads")]
fn thread_count(entries: usize) -> usize {
    match (entries / 100_000).min(4) {
        0 | 1 => 1,
        useful => std::thread::available_parallelism().map_or(1, |cores| cores.get().min(useful)),
    }
}

/// The number that the lowest `len` bytes of `word` spell, if they are digits and fewer than all.
#[inline]
fn number(word: u64, len: usize) -> Option<u32> {
    const ONES: u64 = u64::from_le_bytes([1; WORD]);
    let digits =
        (word ^ (ONES * 0x30)).checked_shl(8 * (WORD - len) as u32).filter(|_| len < WORD)?;
    // Adding 0x76 sets the top bit of a byte above 9.
    if (digits.wrapping_add(ONES * 0x76) | digits) & (ONES << 7) != 0 {
        return None;
    }
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some((fours as u32) * 10_000 + (fours >> 32) as u32)
}

struct Scanner<'a> {
    names: &'a Names,
    /// If the names count up from a number, that number. An entry then needs no search.
    first_number: Option<u32>,
    separator: u8,
    /// Whether row `i` belongs to name `i`, who may then not be on it.
    names_owners: bool,
    rows: &'a [&'a str],
    starts: &'a [u32],
}

impl Scanner<'_> {
    /// Returns the first row that is not tidy, or the number of rows.
    fn fill_all(&self, entries: &mut [u32]) -> Result<usize, OutOfMemory> {
        #[cfg(feature = "threads")]
        if let threads @ 2.. = thread_count(entries.len()) {
            return self.fill_on_threads(entries, threads);
        }
        Ok(self.fill(0..self.rows.len(), entries)?.unwrap_or(self.rows.len()))
    }

    /// Gives each thread a run of rows with about as many entries as the others. Rows whose thread
    /// cannot start count as not tidy.
    #[cfg(feature = "threads")]
    fn fill_on_threads(
        &self,
        mut entries: &mut [u32],
        threads: usize,
    ) -> Result<usize, OutOfMemory> {
        let share = entries.len() / threads;
        let before = |row: usize| (self.starts[row] - self.starts[0]) as usize;
        std::thread::scope(|scope| {
            let (mut workers, mut first) = (alloc::vec::Vec::new(), 0);
            for thread in 1..threads {
                let is_within = |&start: &u32| ((start - self.starts[0]) as usize) < thread * share;
                let end = self.starts.partition_point(is_within);
                let (own, rest) =
                    core::mem::take(&mut entries).split_at_mut(before(end) - before(first));
                let work = move || self.fill(first..end, own);
                workers.push((first, std::thread::Builder::new().spawn_scoped(scope, work)));
                (entries, first) = (rest, end);
            }
            let last = self.fill(first..self.rows.len(), entries)?;
            for (first, worker) in workers {
                let Ok(worker) = worker else { return Ok(first) };
                let untidy = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                if let Some(row) = untidy? {
                    return Ok(row);
                }
            }
            Ok(last.unwrap_or(self.rows.len()))
        })
    }

    /// Reads `rows` into `entries`, which are theirs exactly, up to the first that is not tidy.
    fn fill(
        &self,
        mut rows: core::ops::Range<usize>,
        entries: &mut [u32],
    ) -> Result<Option<usize>, OutOfMemory> {
        let mut seen = filled(self.names.len(), NONE)?;
        let base = self.starts[rows.start];
        Ok(rows.find(|&row| {
            if self.names_owners {
                seen[row] = row as u32;
            }
            let places = (self.starts[row] - base) as usize..(self.starts[row + 1] - base) as usize;
            self.fill_list(row, &mut entries[places], &mut seen).is_none()
        }))
    }

    fn fill_list(&self, row: usize, entries: &mut [u32], seen: &mut [u32]) -> Option<()> {
        let (text, mut at) = (self.rows[row].as_bytes(), 0);
        for entry in entries {
            if self.separator != b' ' && text.get(at) == Some(&b' ') {
                at += 1;
            }
            let word = self.word(text, at);
            let mut len = self.before_separator(word);
            *entry = if let Some(first) = self.first_number {
                number(word, len)?
                    .checked_sub(first)
                    .filter(|&agent| (agent as usize) < seen.len())?
            } else if len < WORD {
                self.names.find_packed(word, len)?
            } else {
                len = self.long_length(text, at);
                self.names.find(&text[at..at + len])?
            };
            if core::mem::replace(&mut seen[*entry as usize], row as u32) == row as u32 {
                return None;
            }
            at += len + 1;
        }
        Some(())
    }

    /// The eight bytes from `at`, with separators past the end.
    #[inline]
    fn word(&self, text: &[u8], at: usize) -> u64 {
        let rest = text.get(at..).unwrap_or_default();
        let padding = u64::from_le_bytes([self.separator; WORD]);
        match rest.first_chunk() {
            Some(&bytes) => u64::from_le_bytes(bytes),
            None => rest.iter().rfold(padding, |word, &byte| (word << 8) | u64::from(byte)),
        }
    }

    /// How many of the word's bytes come before a separator.
    #[inline]
    fn before_separator(&self, word: u64) -> usize {
        const ONES: u64 = u64::from_le_bytes([1; WORD]);
        // Subtracting one sets the top bit of a zero byte, and borrows only from bytes after it.
        let others = word ^ (ONES * u64::from(self.separator));
        (others.wrapping_sub(ONES) & !others & (ONES << 7)).trailing_zeros() as usize / 8
    }

    #[inline]
    fn long_length(&self, text: &[u8], at: usize) -> usize {
        let mut len = WORD;
        loop {
            let more = self.before_separator(self.word(text, at + len));
            len += more;
            if more < WORD {
                return len;
            }
        }
    }
}
