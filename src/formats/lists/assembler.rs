//! Turning entries into agents, and refusing those that no list may hold.

use alloc::string::String;
use alloc::vec::Vec;

use super::Lists;
use super::headings::Heading;
use crate::formats::finder::{Finder, loose_key};
use crate::formats::limits::{AGENT_LIMIT, ENTRY_LIMIT, filled, push};
use crate::formats::printable::excerpt;
use crate::formats::text::{is_blank, is_digits, offset, trim, words};
use crate::formats::warning::{Tally, first_few};
use crate::formats::{ErrorKind, Names, Warning};
use crate::poset::NONE;
use crate::{Error, OutOfMemory};

/// What people and programs write for "no choice". An agent of such a name comes first.
const PLACEHOLDERS: &[&str] = &[
    "", "-", "--", "–", "—", "n/a", "N/A", "#N/A", "NA", "none", "None", "(none)", "null", "NULL",
    "nan", "NaN",
];

/// What may stand around a name. Files that allow ties may put even a lone one in brackets.
const WRAPPERS: [[char; 2]; 4] = [['(', ')'], ['\'', '\''], ['‘', '’'], ['“', '”']];

pub(in crate::formats) fn is_placeholder(text: &str) -> bool {
    PLACEHOLDERS.contains(&text)
}

/// Whom entries name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    /// The lists' owners, by name.
    Named { allow_missing: bool },
    /// The lists' owners, by number.
    Numbered,
    /// The other side of a marriage, by number.
    OtherSide,
}

/// Appends lists, one entry at a time.
pub(super) struct Assembler<'a> {
    pub(super) finder: Finder<'a>,
    pub(super) scope: Scope,
    pub(super) lists: &'a mut Lists,
    /// For each agent, the last list that held it.
    seen: Vec<u32>,
    missing: Names,
    missing_keys: Names,
    /// Whether the current list has had an empty place, and a choice after one.
    vacancy: bool,
    gap: bool,
    gaps: Tally,
}

impl<'a> Assembler<'a> {
    pub(super) fn new(
        names: &'a Names,
        scope: Scope,
        lists: &'a mut Lists,
    ) -> Result<Self, OutOfMemory> {
        Ok(Self {
            finder: Finder::new(names),
            scope,
            lists,
            seen: filled(names.len(), NONE)?,
            missing: Names::default(),
            missing_keys: Names::default(),
            vacancy: false,
            gap: false,
            gaps: Tally::default(),
        })
    }

    /// Appends the agent that the trimmed `text` means to the current list.
    #[inline]
    pub(super) fn entry(&mut self, text: &str) -> Result<(), ErrorKind> {
        match self.finder.names.find(text.as_bytes()) {
            Some(agent) => self.append(agent, text),
            None => self.inexact_entry(text),
        }
    }

    pub(super) fn end_list(&mut self, line: usize) -> Result<(), Error> {
        if self.gap {
            self.gaps.add(line, "");
        }
        (self.vacancy, self.gap) = (false, false);
        Error::check_limit("list entries", self.lists.entries.len(), ENTRY_LIMIT)?;
        Ok(self.lists.end_list()?)
    }

    /// The names that have no list, and the warnings.
    pub(super) fn finish(mut self) -> Result<(Names, Vec<Warning>), OutOfMemory> {
        let (count, names) = (self.missing.len(), first_few(self.missing.iter()));
        let missing = (count > 0).then_some(Warning::MissingLists { count, names });
        let doubtful = self.doubtful_agents()?;
        let warnings = [self.finder.similar_names()?, self.gaps.gaps(), missing, doubtful];
        Ok((self.missing, warnings.into_iter().flatten().collect()))
    }

    /// Agents on no list that have an empty one, as a title has, or are first and named as a
    /// heading is.
    fn doubtful_agents(&self) -> Result<Option<Warning>, OutOfMemory> {
        let (names, Lists { starts, entries, .. }) = (self.finder.names, &*self.lists);
        let candidates = || {
            names.iter().enumerate().filter(|&(agent, name)| {
                starts[agent] == starts[agent + 1] && !is_digits(name)
                    || agent == 0 && Heading::new(name).is_owner()
            })
        };
        if candidates().next().is_none() {
            return Ok(None);
        }
        let mut listed = filled(self.seen.len(), false)?;
        entries.iter().for_each(|&agent| listed[agent as usize] = true);
        let doubtful = || candidates().filter(|&(agent, _)| !listed[agent]).map(|(_, name)| name);
        let count = doubtful().count();
        Ok((count > 0).then(|| Warning::DoubtfulAgents { count, names: first_few(doubtful()) }))
    }

    #[inline]
    fn append(&mut self, agent: u32, text: &str) -> Result<(), ErrorKind> {
        let owner = self.lists.len() as u32;
        if agent == owner && self.scope != Scope::OtherSide {
            return Err(ErrorKind::OwnList { name: excerpt(text) });
        }
        if core::mem::replace(&mut self.seen[agent as usize], owner) == owner {
            return Err(ErrorKind::RepeatedEntry { name: excerpt(text) });
        }
        self.gap |= self.vacancy;
        Ok(self.lists.entries.try_push(agent, &self.lists.workspace)?)
    }

    fn inexact_entry(&mut self, text: &str) -> Result<(), ErrorKind> {
        if is_placeholder(text) {
            self.vacancy = true;
            return Ok(());
        }
        let bare =
            WRAPPERS.iter().find_map(|&[open, close]| text.strip_prefix(open)?.strip_suffix(close));
        for spelling in [Some(text), bare].into_iter().flatten() {
            if let Some(agent) = self.finder.find(spelling)? {
                return self.append(agent, spelling);
            }
        }
        if self.is_tie(text)? {
            return Err(ErrorKind::tie(text));
        }
        if self.is_run_of_names(text)? {
            let expected = "one name. Where names hold spaces, put commas between them";
            return Err(ErrorKind::unexpected(text, expected));
        }
        match self.scope {
            Scope::Named { allow_missing: true } => {
                let agent = self.admit(text)?;
                self.append(agent, text)
            }
            Scope::Named { allow_missing: false } => Err(ErrorKind::NoList {
                name: excerpt(text),
                suggestion: self.finder.nearest(text)?,
            }),
            Scope::Numbered | Scope::OtherSide => {
                Err(ErrorKind::OutOfRange { text: excerpt(text), highest: self.finder.names.len() })
            }
        }
    }

    /// Whether text that is no name opens a bracket, is a sign of equality, or joins several names.
    fn is_tie(&mut self, text: &str) -> Result<bool, OutOfMemory> {
        const SIGNS: [char; 10] = ['=', '>', '~', '/', '|', '&', '+', ',', ';', '\n'];
        if text.starts_with(['(', '[', '{']) || text.trim_matches(SIGNS).is_empty() {
            return Ok(true);
        }
        let by_sign = text.split(SIGNS).flat_map(|part| part.split(" or "));
        let by_sign = self.count_known(by_sign.flat_map(|part| part.split(" and ")))?;
        let words = text.split(is_blank).filter(|word| !word.is_empty());
        Ok(by_sign > 1 || self.count_known(words.clone())? == words.count().max(2))
    }

    /// Whether text that is no name is several, with only blanks between them.
    fn is_run_of_names(&mut self, text: &str) -> Result<bool, OutOfMemory> {
        const MOST_WORDS: usize = 6;
        // Where the last few words begin, if only whole names come before them.
        let mut starts = [None; MOST_WORDS];
        let mut is_whole = true;
        for (index, word) in words(text).enumerate() {
            let at = offset(text, word);
            starts[index % MOST_WORDS] = is_whole.then_some(at);
            if starts == [None; MOST_WORDS] {
                return Ok(false);
            }
            let names = starts.iter().flatten().map(|&start| &text[start..at + word.len()]);
            is_whole = self.count_known(names)? > 0;
        }
        Ok(is_whole)
    }

    pub(super) fn count_known<'t>(
        &mut self,
        mut parts: impl Iterator<Item = &'t str>,
    ) -> Result<usize, OutOfMemory> {
        parts.try_fold(0, |count, part| Ok(count + usize::from(self.finder.knows(trim(part))?)))
    }

    /// The agent for a name without a list. Its first spelling stands for the others.
    fn admit(&mut self, name: &str) -> Result<u32, Error> {
        let mut key = String::new();
        loose_key(name, &mut key)?;
        let (index, is_new) = self.missing_keys.add(&key)?;
        if is_new {
            Error::check_limit("agents", self.seen.len() + 1, AGENT_LIMIT)?;
            self.missing.add(name)?;
            push(&mut self.seen, NONE)?;
        }
        Ok(self.finder.names.len() as u32 + index)
    }
}
