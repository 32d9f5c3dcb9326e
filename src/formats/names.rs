//! Names, and the way back from a name to its agent.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::hash::BuildHasher;
use core::ops::{Index, Range};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::ReadError;
use super::finder::Finder;
use super::limits::{push_text, reserve};
use super::text::trim;
use crate::OutOfMemory;
use crate::roommates::Agent;

/// The agents' names, as their own rows spell them. All differ.
///
/// ```
/// use mirror_poset::formats::{self, Input, Options};
/// use mirror_poset::roommates::Agent;
///
/// let Input::Preferences(lists) = formats::read(b"Ann: bob\nBob: ANN", &Options::new())? else {
///     panic!("not a formula");
/// };
/// assert_eq!(&lists.names()[Agent::new(1)], "Bob");
/// assert_eq!(lists.names().agent("Ann"), Some(Agent::new(0)));
/// # Ok::<(), formats::ReadError>(())
/// ```
#[derive(Clone, Default)]
pub struct Names {
    text: String,
    ends: Vec<u32>,
    table: HashTable<Slot>,
    hasher: DefaultHashBuilder,
}

/// A short name is its own key, so finding it touches no text. A long name's key is its hash with
/// the top bit set.
#[derive(Clone, Copy)]
struct Slot {
    key: u64,
    index: u32,
}

/// The bytes of a key. A short name leaves one for its length.
pub(super) const WORD: usize = 8;

impl Names {
    /// How many there are.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The agent's name, if it is in range. Indexing gives it too, and panics if it is not.
    pub fn get(&self, agent: Agent) -> Option<&str> {
        (agent.index() < self.len()).then(|| self.name(agent.0))
    }

    /// The agent that is spelled exactly so, in constant expected time.
    pub fn agent(&self, name: &str) -> Option<Agent> {
        self.find(name.as_bytes()).map(Agent)
    }

    /// The agent that a file would mean by this name: the one spelled exactly so, else the only one
    /// that differs by case, spacing or Unicode composition. That takes time linear in all names.
    ///
    /// # Errors
    /// If there is none, with the nearest name as a suggestion; or if there are two.
    pub fn resolve(&self, name: &str) -> Result<Agent, ReadError> {
        Ok(Agent(Finder::new(self).require(trim(name))?))
    }

    /// The names, in the order of their agents.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len() as u32).map(|index| self.name(index))
    }

    /// Appends each number as a name.
    pub(super) fn add_numbers(&mut self, mut numbers: Range<usize>) -> Result<(), OutOfMemory> {
        self.reserve(numbers.len())?;
        numbers.try_for_each(|number| self.add(itoa::Buffer::new().format(number)).map(drop))
    }

    pub(super) fn name(&self, index: u32) -> &str {
        &self.text[self.span(index)]
    }

    /// The first name's number, if the others count up from it and all are shorter than a word.
    pub(super) fn first_number(&self) -> Option<u32> {
        let first = self.iter().next().filter(|name| name.len() < WORD)?.parse().ok()?;
        let is_next = |(name, number): (&str, u32)| {
            name.len() < WORD && name == itoa::Buffer::new().format(number)
        };
        self.iter().zip(first..).all(is_next).then_some(first)
    }

    /// All names, end to end.
    pub(super) fn letters(&self) -> &str {
        &self.text
    }

    /// The index of `name`, and whether it had to be added.
    pub(super) fn add(&mut self, name: &str) -> Result<(u32, bool), OutOfMemory> {
        if let Some(index) = self.find(name.as_bytes()) {
            return Ok((index, false));
        }
        let end = u32::try_from(self.text.len() + name.len())
            .map_err(|_| OutOfMemory::refused::<u8>(name.len()))?;
        self.reserve(1)?;
        push_text(&mut self.text, name)?;
        let slot = Slot { key: self.key(name.as_bytes()), index: self.len() as u32 };
        self.ends.push(end);
        let hash = |slot: &Slot| self.hasher.hash_one(slot.key);
        self.table.insert_unique(hash(&slot), slot, hash);
        Ok((slot.index, true))
    }

    pub(super) fn reserve(&mut self, more: usize) -> Result<(), OutOfMemory> {
        reserve(&mut self.ends, more)?;
        let grown = self.table.try_reserve(more, |slot| self.hasher.hash_one(slot.key));
        grown.map_err(|_| OutOfMemory::refused::<Slot>(self.len().saturating_add(more)))
    }

    #[inline]
    pub(super) fn find(&self, name: &[u8]) -> Option<u32> {
        let key = self.key(name);
        let spelled = |index| name.len() < WORD || &self.text.as_bytes()[self.span(index)] == name;
        let matches = |slot: &Slot| slot.key == key && spelled(slot.index);
        self.table.find(self.hasher.hash_one(key), matches).map(|slot| slot.index)
    }

    /// Finds the name in the lowest `len` bytes of `word`, which are fewer than all.
    #[inline]
    pub(super) fn find_packed(&self, word: u64, len: usize) -> Option<u32> {
        let key = packed_key(word, len);
        self.table.find(self.hasher.hash_one(key), |slot| slot.key == key).map(|slot| slot.index)
    }

    #[inline]
    fn key(&self, name: &[u8]) -> u64 {
        if name.len() >= WORD {
            return self.hasher.hash_one(name) | (1 << 63);
        }
        packed_key(name.iter().rfold(0, |word, &byte| (word << 8) | u64::from(byte)), name.len())
    }

    #[inline]
    fn span(&self, index: u32) -> Range<usize> {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        start as usize..self.ends[index as usize] as usize
    }
}

#[inline]
fn packed_key(word: u64, len: usize) -> u64 {
    (word & !(u64::MAX << (8 * len))) | ((len as u64) << 56)
}

impl Index<Agent> for Names {
    type Output = str;

    fn index(&self, agent: Agent) -> &str {
        self.name(agent.0)
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Names {}

impl fmt::Debug for Names {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
