//! Sparse vectors of any length, compared from the first entry.

use core::cmp::Ordering;

use smallvec::SmallVec;

use super::{Arithmetic, Cost, Weight};
use crate::{Error, OutOfMemory};

type Entry = (u32, i64);

/// A cost with any number of levels, where any amount at one level outweighs all later levels.
///
/// Only the levels that are not zero are stored, the first two of them inline. Longer vectors use
/// the global allocator, whatever the workspace; for a few levels and no allocator, use an array.
///
/// ```
/// use mirror_poset::cost::Lexicographic;
///
/// let urgent = Lexicographic::from_entries([(0, 1)])?;
/// let routine = Lexicographic::from_entries([(7, 1_000_000), (900, 5)])?;
/// assert!(urgent > routine);
/// assert_eq!(routine.get(900), 5);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Lexicographic {
    /// By rising level, and never with an amount of zero.
    entries: SmallVec<[Entry; 2]>,
}

impl Lexicographic {
    /// The sum of these `(level, amount)` entries, given in any order.
    ///
    /// # Errors
    /// If a level's sum overflows, or the heap is full.
    pub fn from_entries(entries: impl IntoIterator<Item = (u32, i64)>) -> Result<Self, Error> {
        let mut sum = Self::default();
        for (level, amount) in entries {
            sum.add_at(level, amount)?;
        }
        Ok(sum)
    }

    /// The amount at `level`.
    pub fn get(&self, level: u32) -> i64 {
        self.find(level).map_or(0, |at| self.entries[at].1)
    }

    /// The `(level, amount)` entries that are not zero, by rising level.
    pub fn entries(&self) -> impl Iterator<Item = (u32, i64)> + '_ {
        self.entries.iter().copied()
    }

    pub(crate) fn add_at(&mut self, level: u32, amount: i64) -> Result<(), Error> {
        match self.find(level) {
            Ok(at) => {
                self.entries[at].1.try_add(&amount)?;
                if self.entries[at].1 == 0 {
                    self.entries.remove(at);
                }
            }
            Err(at) if amount != 0 => {
                self.reserve(1)?;
                self.entries.insert(at, (level, amount));
            }
            Err(_) => {}
        }
        Ok(())
    }

    fn find(&self, level: u32) -> Result<usize, usize> {
        self.entries.binary_search_by_key(&level, |entry| entry.0)
    }

    fn reserve(&mut self, more: usize) -> Result<(), OutOfMemory> {
        let wanted = self.entries.len() + more;
        self.entries.try_reserve(more).map_err(|_| OutOfMemory::refused::<Entry>(wanted))
    }

    /// Each level at which either has an entry, with both amounts.
    fn aligned<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (u32, i64, i64)> + 'a {
        let (mut left, mut right) = (self.entries().peekable(), other.entries().peekable());
        core::iter::from_fn(move || {
            let level = left.peek().into_iter().chain(right.peek()).map(|entry| entry.0).min()?;
            let amount = |entry: Option<Entry>| entry.map_or(0, |entry| entry.1);
            let here = |entry: &Entry| entry.0 == level;
            Some((level, amount(left.next_if(here)), amount(right.next_if(here))))
        })
    }

    fn combined(
        &self,
        other: &Self,
        combine: impl Fn(i64, i64) -> Option<i64>,
    ) -> Result<Self, Error> {
        let mut result = Self::default();
        result.reserve(self.entries.len().max(other.entries.len()))?;
        for (level, mine, theirs) in self.aligned(other) {
            let amount = combine(mine, theirs).ok_or(Error::Overflow)?;
            if amount != 0 {
                result.reserve(1)?;
                result.entries.push((level, amount));
            }
        }
        Ok(result)
    }
}

impl Ord for Lexicographic {
    fn cmp(&self, other: &Self) -> Ordering {
        let mut orders = self.aligned(other).map(|(_, mine, theirs)| mine.cmp(&theirs));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Lexicographic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Weight for Lexicographic {}

impl Arithmetic for Lexicographic {
    fn zero() -> Self {
        Self::default()
    }

    fn try_clone(&self) -> Result<Self, Error> {
        let mut clone = Self::default();
        clone.reserve(self.entries.len())?;
        clone.entries.extend_from_slice(&self.entries);
        Ok(clone)
    }

    fn try_add(&mut self, other: &Self) -> Result<(), Error> {
        *self = self.combined(other, i64::checked_add)?;
        Ok(())
    }

    fn try_sub(&mut self, other: &Self) -> Result<(), Error> {
        *self = self.combined(other, i64::checked_sub)?;
        Ok(())
    }

    fn half_down(&self) -> Result<Self, Error> {
        self.combined(&Self::default(), |amount, _| Some(amount >> 1))
    }

    fn amount_at(&self, marker: &Self) -> Option<i128> {
        let Some(&(level, amount)) = self.entries.first() else { return Some(0) };
        match level.cmp(&marker.entries.first()?.0) {
            Ordering::Less => None,
            Ordering::Equal => Some(amount.into()),
            Ordering::Greater => Some(0),
        }
    }

    fn sign(&self) -> Ordering {
        self.entries.first().map_or(Ordering::Equal, |entry| entry.1.cmp(&0))
    }
}

impl Cost for Lexicographic {
    type Weight = Self;

    fn into_weight(self) -> Result<Self, Error> {
        Ok(self)
    }

    fn from_weight(weight: Self) -> Result<Self, Error> {
        Ok(weight)
    }
}
