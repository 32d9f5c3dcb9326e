//! Sparse vectors of any length, compared from the first entry.

use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};

use smallvec::SmallVec;

use super::{Arithmetic, Cost, Weight};
use crate::memory::Account;
use crate::{Error, OutOfMemory, Workspace};

type Entry = (u32, i64);

/// How many entries need no allocation.
const INLINE: usize = 2;
/// Room is made at once for up to this many entries, which may all add up to a few.
const MOST_RESERVED: usize = 1 << 20;

/// A cost with any number of levels, where any amount at one level outweighs all later levels.
///
/// Only the levels that are not zero are stored, the first two of them inline. Longer vectors use
/// the global allocator; for a few levels and no allocator, use an array. What a routine takes for
/// them counts against [`Workspace::heap_with_limit`]. With lent bytes, it may take as many bytes
/// again from the heap.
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
#[derive(Default)]
pub struct Lexicographic {
    /// By rising level, and never with an amount of zero.
    entries: SmallVec<[Entry; INLINE]>,
    /// Open only inside a routine whose workspace has a limit.
    account: Account,
}

impl Lexicographic {
    /// The sum of these `(level, amount)` entries, given in any order. Takes O(*n* log *n*) time.
    ///
    /// # Errors
    /// If a level's sum overflows, or the heap is full.
    pub fn from_entries(entries: impl IntoIterator<Item = (u32, i64)>) -> Result<Self, Error> {
        let mut sum = Self::default();
        let mut entries = entries.into_iter();
        while let Some(entry) = entries.next() {
            if sum.entries.spilled() && sum.entries.capacity() <= 2 * INLINE {
                sum.reserve(entries.size_hint().0.min(MOST_RESERVED))?;
            }
            sum.append(entry)?;
        }
        sum.normalize()?;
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

    fn update_at(&mut self, level: u32, change: impl Fn(i64) -> Option<i64>) -> Result<(), Error> {
        let place = self.find(level);
        match (place, change(place.map_or(0, |at| self.entries[at].1)).ok_or(Error::Overflow)?) {
            (Ok(at), 0) => drop(self.entries.remove(at)),
            (Ok(at), amount) => self.entries[at].1 = amount,
            (Err(_), 0) => {}
            (Err(at), amount) => {
                self.reserve(1)?;
                self.entries.insert(at, (level, amount));
            }
        }
        Ok(())
    }

    fn find(&self, level: u32) -> Result<usize, usize> {
        self.entries.binary_search_by_key(&level, |entry| entry.0)
    }

    /// Makes room for `more` entries, at least doubling it if it must grow.
    fn reserve(&mut self, more: usize) -> Result<(), OutOfMemory> {
        let wanted = self.entries.len() + more;
        if wanted <= self.entries.capacity() {
            return Ok(());
        }
        let capacity = wanted.max(2 * self.entries.len());
        self.account.raise_to(capacity.saturating_mul(size_of::<Entry>()))?;
        self.entries.try_grow(capacity).map_err(|_| OutOfMemory::refused::<Entry>(capacity))
    }

    /// Adds an entry, in constant time but for a rare sort. Until [`normalize`](Self::normalize), the
    /// entries may be out of order.
    fn append(&mut self, entry: Entry) -> Result<(), Error> {
        if !self.entries.spilled() {
            return self.update_at(entry.0, |mine| mine.checked_add(entry.1));
        }
        if self.entries.len() == self.entries.capacity() {
            self.normalize()?;
            // Half the room stays free, so that sorting is seldom needed.
            self.reserve(self.entries.len().max(1))?;
        }
        self.entries.push(entry);
        Ok(())
    }

    /// Sorts the entries, and adds up those of one level.
    fn normalize(&mut self) -> Result<(), Error> {
        self.entries.sort_unstable();
        let (mut read, mut kept) = (0, 0);
        while let Some(&(level, _)) = self.entries.get(read) {
            let run = self.entries[read..].iter().take_while(|entry| entry.0 == level);
            let (len, sum) = run.fold((0, 0), |(len, sum), entry| (len + 1, sum + entry.1 as i128));
            self.entries[kept] = (level, i64::try_from(sum).map_err(|_| Error::Overflow)?);
            kept += usize::from(sum != 0);
            read += len;
        }
        self.entries.truncate(kept);
        Ok(())
    }

    /// Takes `other`'s workspace as its own, unless it has one.
    fn join(&mut self, other: &Self) -> Result<(), OutOfMemory> {
        if other.account.is_open() && !self.account.is_open() {
            self.open(other.account.sibling()?)?;
        }
        Ok(())
    }

    fn open(&mut self, mut account: Account) -> Result<(), OutOfMemory> {
        if self.entries.spilled() {
            account.raise_to(self.entries.capacity() * size_of::<Entry>())?;
        }
        self.account = account;
        Ok(())
    }

    /// Becomes `combine` of itself and `other`, level by level. After an error it is as it was.
    fn update(&mut self, other: &Self, combine: fn(i64, i64) -> Option<i64>) -> Result<(), Error> {
        self.join(other)?;
        match other.entries[..] {
            [] => Ok(()),
            [(level, amount)] => self.update_at(level, |mine| combine(mine, amount)),
            _ => self.combined(other, combine).map(|result| *self = result),
        }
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
        result.join(self)?;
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

impl Clone for Lexicographic {
    fn clone(&self) -> Self {
        Self { entries: self.entries.clone(), account: Account::NONE }
    }
}

impl fmt::Debug for Lexicographic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexicographic").field("entries", &self.entries).finish()
    }
}

impl PartialEq for Lexicographic {
    fn eq(&self, other: &Self) -> bool {
        self.entries == other.entries
    }
}

impl Eq for Lexicographic {}

impl Hash for Lexicographic {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.entries.hash(state);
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
    type Count = i64;
    type Narrow = Self;

    #[inline(always)]
    fn pick<T: super::PerWeight>() -> T::Of<Self> {
        T::vector()
    }

    fn zero() -> Self {
        Self::default()
    }

    fn try_clone(&self) -> Result<Self, Error> {
        let mut clone = Self::default();
        clone.join(self)?;
        clone.reserve(self.entries.len())?;
        clone.entries.extend_from_slice(&self.entries);
        Ok(clone)
    }

    fn try_add(&mut self, other: &Self) -> Result<(), Error> {
        self.update(other, i64::checked_add)
    }

    fn try_sub(&mut self, other: &Self) -> Result<(), Error> {
        self.update(other, i64::checked_sub)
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

    fn charged_to(mut self, workspace: &Workspace<'_>) -> Result<Self, Error> {
        // Sums of the first levels alone stay inline, and need not call the allocator for an account.
        if self.entries.last().is_some_and(|entry| entry.0 as usize >= INLINE) {
            self.open(workspace.account()?)?;
        }
        Ok(self)
    }

    fn total(terms: impl Iterator<Item = Result<Self, Error>>) -> Result<Self, Error> {
        let mut total = Self::default();
        for term in terms {
            let term = term?;
            total.join(&term)?;
            term.entries().try_for_each(|entry| total.append(entry))?;
        }
        total.normalize()?;
        Ok(total)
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
        Ok(Self { entries: weight.entries, account: Account::NONE })
    }
}
