//! Finding the agent that an entry means, when it is not spelled exactly.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use unicode_normalization::UnicodeNormalization;

use super::decimal::whole_float;
use super::limits::{push, push_text};
use super::printable::excerpt;
use super::text::{is_blank, is_digits, is_invisible};
use super::{ErrorKind, Names, Warning};
use crate::OutOfMemory;

/// Longer text is no name that someone typed, and is only ever compared exactly.
const LONGEST_TYPED: usize = 256;

/// Sets `key` to what `name` has in common with its other spellings. Case, spacing, Unicode
/// composition, curled apostrophes and long dashes are lost, and so is what a spreadsheet does to a
/// number: leading zeros, `.0` and `e+00`.
pub(super) fn loose_key(name: &str, key: &mut String) -> Result<(), OutOfMemory> {
    key.clear();
    if name.len() > LONGEST_TYPED {
        return push_text(key, name);
    }
    if name.is_ascii() {
        push_unspaced(name.chars().map(|c| c.to_ascii_lowercase()), key);
    } else {
        // The way through upper case joins ß with ss, and the two lower-case sigmas.
        let cased = name.nfkd().flat_map(char::to_lowercase).flat_map(char::to_uppercase);
        push_unspaced(cased.flat_map(char::to_lowercase).nfkd().map(typewriter), key);
    }
    if let Some(whole) = whole_float(key) {
        *key = whole.to_string();
    }
    let (whole, fraction) = key.split_once('.').unwrap_or((key, "0"));
    if is_digits(whole) && !fraction.is_empty() && fraction.bytes().all(|byte| byte == b'0') {
        let zeros = whole.bytes().take(whole.len() - 1).take_while(|&byte| byte == b'0').count();
        key.truncate(whole.len());
        key.drain(..zeros);
    }
    Ok(())
}

/// A space between digits stays, since `1 2` is not `12`.
fn push_unspaced(chars: impl Iterator<Item = char>, key: &mut String) {
    let mut spaced = false;
    for c in chars.filter(|&c| !is_invisible(c)) {
        if !is_blank(c) {
            if spaced && c.is_ascii_digit() && key.ends_with(|last: char| last.is_ascii_digit()) {
                key.push(' ');
            }
            key.push(c);
        }
        spaced = is_blank(c);
    }
}

fn typewriter(c: char) -> char {
    match c {
        '‘' | '’' | 'ʼ' => '\'',
        '“' | '”' => '"',
        '\u{2010}'..='\u{2015}' | '−' => '-',
        _ => c,
    }
}

/// The loose keys of some names.
#[derive(Default)]
struct Keys {
    keys: Names,
    /// For each key, its first name, and its second if there is one.
    owners: Vec<(u32, Option<u32>)>,
}

impl Keys {
    fn new(names: &Names) -> Result<Self, OutOfMemory> {
        let (mut this, mut key) = (Self::default(), String::new());
        this.keys.reserve(names.len())?;
        for (name, index) in names.iter().zip(0..) {
            loose_key(name, &mut key)?;
            match this.keys.add(&key)? {
                (_, true) => push(&mut this.owners, (index, None))?,
                (known, false) => _ = this.owners[known as usize].1.get_or_insert(index),
            }
        }
        Ok(this)
    }
}

/// Looks names up exactly, and failing that loosely. Clean files never pay for the loose keys.
pub(super) struct Finder<'a> {
    pub(super) names: &'a Names,
    keys: Option<Keys>,
    key: String,
}

impl<'a> Finder<'a> {
    pub(super) fn new(names: &'a Names) -> Self {
        Self { names, keys: None, key: String::new() }
    }

    /// The agent spelled exactly so, else the only one with the same loose key.
    #[inline]
    pub(super) fn find(&mut self, name: &str) -> Result<Option<u32>, ErrorKind> {
        match self.names.find(name.as_bytes()) {
            Some(agent) => Ok(Some(agent)),
            None => self.find_loosely(name),
        }
    }

    /// As [`find`](Self::find), where there must be one.
    #[inline]
    pub(super) fn require(&mut self, name: &str) -> Result<u32, ErrorKind> {
        match self.find(name)? {
            Some(agent) => Ok(agent),
            None if name.is_empty() => Err(ErrorKind::unexpected(name, "an agent's name")),
            None => Err(ErrorKind::UnknownAgent {
                name: excerpt(name),
                suggestion: self.nearest(name)?,
            }),
        }
    }

    /// Whether `name` may mean an agent, or several.
    pub(super) fn knows(&mut self, name: &str) -> Result<bool, OutOfMemory> {
        Ok(self.names.find(name.as_bytes()).is_some() || self.owners(name)?.is_some())
    }

    /// How many of the texts may mean agents.
    pub(super) fn count_known<'t>(
        &mut self,
        mut texts: impl Iterator<Item = &'t str>,
    ) -> Result<usize, OutOfMemory> {
        texts.try_fold(0, |count, text| Ok(count + usize::from(self.knows(text)?)))
    }

    /// The name that the fewest edits lead to, if they change less than half; else the first that
    /// begins or ends with `name`. One pass over the names.
    pub(super) fn nearest(&mut self, name: &str) -> Result<Option<String>, OutOfMemory> {
        let (names, (Keys { keys, owners }, key)) = (self.names, self.keyed(name)?);
        let length = key.chars().count();
        if key.len() > LONGEST_TYPED {
            return Ok(None);
        }
        let (mut best, mut bound) = (None, length / 2 + 1);
        for (other, &(agent, _)) in keys.iter().zip(owners) {
            if best.is_none() && length > 1 && (other.starts_with(key) || other.ends_with(key)) {
                best = Some(agent);
            }
            if bound > 1 && other.chars().count().abs_diff(length) < bound {
                let distance = strsim::osa_distance(key, other);
                if distance < bound {
                    (best, bound) = (Some(agent), distance);
                }
            }
        }
        Ok(best.map(|agent| excerpt(names.name(agent))))
    }

    /// The first two names that share a loose key.
    pub(super) fn similar_names(&mut self) -> Result<Option<Warning>, OutOfMemory> {
        let names = self.names;
        if names.iter().all(|name| is_digits(name) && (name == "0" || !name.starts_with('0'))) {
            return Ok(None);
        }
        let shared = self.keyed("")?.0.owners.iter().find_map(|&(a, b)| Some([a, b?]));
        Ok(shared.map(|pair| Warning::SimilarNames { names: pair.map(|a| excerpt(names.name(a))) }))
    }

    fn find_loosely(&mut self, name: &str) -> Result<Option<u32>, ErrorKind> {
        match self.owners(name)? {
            Some((first, Some(second))) => {
                let candidates = [first, second].map(|agent| excerpt(self.names.name(agent)));
                Err(ErrorKind::AmbiguousName { name: excerpt(name), candidates })
            }
            owners => Ok(owners.map(|(only, _)| only)),
        }
    }

    fn owners(&mut self, name: &str) -> Result<Option<(u32, Option<u32>)>, OutOfMemory> {
        let (Keys { keys, owners }, key) = self.keyed(name)?;
        Ok(keys.find(key.as_bytes()).map(|index| owners[index as usize]))
    }

    /// The keys of all names, and that of `name`.
    fn keyed(&mut self, name: &str) -> Result<(&Keys, &str), OutOfMemory> {
        loose_key(name, &mut self.key)?;
        match &mut self.keys {
            Some(keys) => Ok((keys, &self.key)),
            empty => Ok((empty.insert(Keys::new(self.names)?), &self.key)),
        }
    }
}
