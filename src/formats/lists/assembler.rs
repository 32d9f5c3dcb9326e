//! Turning entries into agents, and noting those that no list may hold.

use alloc::string::String;
use alloc::vec::Vec;

use super::faults::Faults;
use super::split::{Splitter, unbracketed};
use crate::formats::clues::Heading;
use crate::formats::finder::{Finder, loose_key};
use crate::formats::limits::{AGENT_LIMIT, ENTRY_LIMIT, filled, push};
use crate::formats::printable::excerpt;
use crate::formats::text::{is_digits, offset, trim, words};
use crate::formats::warning::Tally;
use crate::formats::{ErrorKind, Given, Names};
use crate::graph::NONE;
use crate::{Buffer, Error, OutOfMemory, Workspace};

/// Quotes that may stand around a name.
const QUOTES: [[char; 2]; 4] = [['"', '"'], ['\'', '\''], ['‘', '’'], ['“', '”']];

/// What stands between names that are tied, and what does so if both are agents'.
const EQUALS: [char; 2] = ['=', '~'];
const JOINERS: [&str; 9] = ["/", "|", "&", "+", ",", ";", "\n", " or ", " and "];

/// Checked lists, in the arrays that the instance takes over.
pub(super) struct Lists {
    /// Where each list begins, and where the last one ends.
    pub(super) starts: Buffer<'static, u32>,
    pub(super) entries: Buffer<'static, u32>,
    /// The places of the entries that tie with the one before.
    pub(super) tied: Vec<u32>,
    pub(super) workspace: Workspace<'static>,
}

impl Lists {
    fn new(agents: usize) -> Result<Self, OutOfMemory> {
        let workspace = Workspace::heap();
        let mut starts = workspace.with_capacity(agents + 1)?;
        starts.push(0);
        Ok(Self { starts, entries: Buffer::new(), tied: Vec::new(), workspace })
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Turns each list round.
    pub(super) fn reverse(&mut self) {
        for list in self.starts.windows(2) {
            self.entries[list[0] as usize..list[1] as usize].reverse();
            let [from, to] =
                [list[0], list[1]].map(|end| self.tied.partition_point(|&it| it < end));
            self.tied[from..to].reverse();
            self.tied[from..to].iter_mut().for_each(|place| *place = list[0] + list[1] - *place);
        }
    }

    pub(super) fn end_list(&mut self) -> Result<(), OutOfMemory> {
        self.starts.try_push(self.entries.len() as u32, &self.workspace)
    }
}

/// Whom the entries of a group name.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub(super) names: &'a Names,
    /// Whether those are the lists' own owners, and not another side.
    pub(super) is_own: bool,
    /// Whether they are numbered by their rows, so that there can be no more.
    pub(super) is_numbered: bool,
}

/// What was let pass.
#[derive(Default)]
pub(super) struct Notes {
    /// Names without lists, whose agents follow those of the scope.
    pub(super) missing: Names,
    pub(super) gaps: Tally,
    pub(super) repeats: Tally,
    /// How many entries were agents with rows, and how many were not.
    pub(super) known: usize,
    pub(super) unknown: usize,
    /// How many of the others were names that an earlier entry had.
    pub(super) recurring: usize,
    pub(super) own_entries: usize,
}

/// Appends lists, one entry at a time.
pub(super) struct Assembler<'a> {
    pub(super) scope: Scope<'a>,
    pub(super) lists: Lists,
    pub(super) faults: &'a mut Faults,
    ties: &'a mut Faults,
    given: &'a Given,
    splitter: &'a Splitter,
    finder: Finder<'a>,
    notes: Notes,
    /// For each agent, the last list that held it.
    seen: Vec<u32>,
    /// The loose keys of the names that have no list.
    strangers: Names,
    /// The lines of the lists that end in their owners. That is a fault unless all lists do.
    own_last: Vec<(usize, u32)>,
    current: Current,
}

/// The state of the list that is being read.
#[derive(Default)]
struct Current {
    line: usize,
    /// Whether it has had an empty place, and a choice after one.
    has_vacancy: bool,
    has_gap: bool,
    /// Whether the last entry was the owner.
    is_at_owner: bool,
    /// Whether the next entry ties with the last.
    is_tying: bool,
}

impl<'a> Assembler<'a> {
    pub(super) fn new(
        scope: Scope<'a>,
        splitter: &'a Splitter,
        given: &'a Given,
        [faults, ties]: [&'a mut Faults; 2],
    ) -> Result<Self, OutOfMemory> {
        Ok(Self {
            scope,
            lists: Lists::new(scope.names.len())?,
            faults,
            ties,
            given,
            splitter,
            finder: Finder::new(scope.names),
            notes: Notes::default(),
            seen: filled(scope.names.len(), NONE)?,
            strangers: Names::default(),
            own_last: Vec::new(),
            current: Current::default(),
        })
    }

    /// Appends the entries of a list that is written in one piece.
    pub(super) fn text(&mut self, list: &str, line: usize) -> Result<(), Error> {
        if self.given.is_no_wish(list) {
            return Ok(());
        }
        let pieces = self.splitter.split(list, &mut self.finder)?;
        pieces.into_iter().try_for_each(|piece| self.entry(piece, false, line))
    }

    /// Appends the agent that the trimmed `text` means, or the agents of the tie that it is.
    #[inline]
    pub(super) fn entry(&mut self, text: &str, is_tied: bool, line: usize) -> Result<(), Error> {
        self.current.line = line;
        self.current.is_tying |= is_tied;
        match self.scope.names.find(text.as_bytes()).filter(|_| !self.given.is_no_wish(text)) {
            Some(agent) => self.append(agent, text),
            None => self.inexact_entry(text, true),
        }
    }

    pub(super) fn end_list(&mut self, line: usize) -> Result<(), Error> {
        let current = core::mem::take(&mut self.current);
        if current.has_gap {
            self.notes.gaps.add(line, "");
        }
        if current.is_at_owner {
            push(&mut self.own_last, (current.line, self.lists.len() as u32))?;
        }
        Error::check_limit("list entries", self.lists.entries.len(), ENTRY_LIMIT)?;
        Ok(self.lists.end_list()?)
    }

    /// With `suggests`, each name that has no list gets the nearest that has.
    pub(super) fn finish(mut self, suggests: bool) -> Result<(Lists, Notes), OutOfMemory> {
        let is_filled =
            |agent: u32| self.lists.starts[agent as usize] < self.lists.starts[agent as usize + 1];
        let filled = (0..self.lists.len() as u32).filter(|&agent| is_filled(agent)).count();
        let closed = self.own_last.iter().filter(|it| is_filled(it.1)).count();
        if closed < filled.max(2) {
            for &(line, agent) in &self.own_last {
                self.faults
                    .add(ErrorKind::OwnList { name: excerpt(self.scope.names.name(agent)) }, line);
            }
        }
        for kind in self.faults.kinds_mut().filter(|_| suggests) {
            if let ErrorKind::NoList { name, suggestion: suggestion @ None } = kind {
                *suggestion = self.finder.nearest(name)?;
            }
        }
        Ok((self.lists, self.notes))
    }

    fn fault(&mut self, kind: ErrorKind) {
        self.faults.add(kind, self.current.line);
    }

    /// Ends an entry with its fault. The list goes on.
    fn refuse(&mut self, kind: ErrorKind) -> Result<(), Error> {
        self.fault(kind);
        Ok(())
    }

    #[inline]
    fn append(&mut self, agent: u32, text: &str) -> Result<(), Error> {
        let owner = self.lists.len() as u32;
        let is_tying = core::mem::take(&mut self.current.is_tying);
        self.notes.known += usize::from((agent as usize) < self.scope.names.len());
        if core::mem::take(&mut self.current.is_at_owner) {
            self.fault(ErrorKind::OwnList { name: excerpt(self.scope.names.name(owner)) });
        }
        if agent == owner && self.scope.is_own {
            self.current.is_at_owner = true;
            self.notes.own_entries += 1;
        } else if core::mem::replace(&mut self.seen[agent as usize], owner) == owner {
            match self.given.all.allow_repeats {
                true => self.notes.repeats.add(self.current.line, text),
                false => self.fault(ErrorKind::RepeatedEntry { name: excerpt(text) }),
            }
        } else {
            let place = self.lists.entries.len() as u32;
            if is_tying && place > self.lists.starts[owner as usize] {
                self.tie(place, text)?;
            }
            self.current.has_gap |= self.current.has_vacancy;
            self.lists.entries.try_push(agent, &self.lists.workspace)?;
        }
        Ok(())
    }

    fn tie(&mut self, place: u32, text: &str) -> Result<(), OutOfMemory> {
        if !self.given.all.allow_ties && self.lists.tied.last() != Some(&(place - 1)) {
            let (before, names) = (self.lists.entries[place as usize - 1], self.scope.names);
            let other = match before.checked_sub(names.len() as u32) {
                Some(stranger) => self.notes.missing.name(stranger),
                None => names.name(before),
            };
            self.ties.add(ErrorKind::tie(&[other, text].join(" = ")), self.current.line);
        }
        push(&mut self.lists.tied, place)
    }

    fn inexact_entry(&mut self, text: &str, may_tie: bool) -> Result<(), Error> {
        // Programs pad a matrix of agents with -1.
        if self.given.is_void(text) || text == "-1" {
            self.current.has_vacancy = true;
            return Ok(());
        }
        if let Some((_, inner)) = unbracketed(text).filter(|_| may_tie) {
            let members = self.splitter.split(inner, &mut self.finder)?;
            return self.tie_of(members.into_iter());
        }
        let bare =
            QUOTES.iter().find_map(|&[open, close]| text.strip_prefix(open)?.strip_suffix(close));
        for spelling in [Some(text), bare].into_iter().flatten() {
            match self.finder.find(spelling) {
                Ok(Some(agent)) => return self.append(agent, spelling),
                Ok(None) => {}
                Err(ErrorKind::Capacity(error)) => return Err(error),
                Err(kind) => return self.refuse(kind),
            }
        }
        if may_tie && text.contains(EQUALS) {
            // The sign may stand alone, or cling to either name.
            self.current.is_tying |= text.starts_with(EQUALS);
            let members = text.split(EQUALS).map(trim).filter(|member| !member.is_empty());
            self.tie_of(members)?;
            self.current.is_tying = text.ends_with(EQUALS);
            return Ok(());
        }
        for joiner in JOINERS.into_iter().filter(|joiner| may_tie && text.contains(joiner)) {
            let members = text.split(joiner).map(trim).filter(|member| !member.is_empty());
            if self.finder.count_known(members.clone())? > 1 {
                return self.tie_of(members);
            }
        }
        self.stranger(bare.unwrap_or(text))
    }

    fn tie_of<'t>(&mut self, members: impl Iterator<Item = &'t str>) -> Result<(), Error> {
        let (first, is_tying) = (self.lists.entries.len(), self.current.is_tying);
        for member in members {
            self.current.is_tying = is_tying || self.lists.entries.len() > first;
            match self.scope.names.find(member.as_bytes()) {
                Some(agent) => self.append(agent, member)?,
                None => self.inexact_entry(member, false)?,
            }
        }
        self.current.is_tying = false;
        Ok(())
    }

    /// Text that names no agent with a row.
    fn stranger(&mut self, text: &str) -> Result<(), Error> {
        self.notes.unknown += 1;
        let expected = if text.starts_with(['(', '[', '{'])
            || text.trim_matches([',', ';', '/', '>', '|']).is_empty()
        {
            Some("a name, or a tie whose brackets are closed and hold only names")
        } else if self.is_run_of_names(text)? {
            Some("one name. Put commas between names, and brackets around a tie")
        } else if self.is_remark(text)? {
            Some("a name alone. Remove the remark, and leave out those who are not wanted")
        } else {
            None
        };
        if let Some(expected) = expected {
            return self.refuse(ErrorKind::unexpected(text, expected));
        }
        let mut key = String::new();
        loose_key(text, &mut key)?;
        let (index, is_new) = self.strangers.add(&key)?;
        self.notes.recurring += usize::from(!is_new);
        if self.scope.is_numbered {
            let kind = match self.scope.names.iter().next() {
                _ if !is_digits(text) && text.contains(char::is_alphabetic) => {
                    ErrorKind::unexpected(text, "an agent's number")
                }
                Some("1") => {
                    ErrorKind::OutOfRange { text: excerpt(text), highest: self.scope.names.len() }
                }
                _ => ErrorKind::unexpected(text, "the number of an agent who has a row"),
            };
            return self.refuse(kind);
        } else if !self.given.all.allow_missing && !self.given.all.indifferent {
            return self.refuse(ErrorKind::NoList { name: excerpt(text), suggestion: None });
        }
        // Its first spelling stands for the others.
        if is_new {
            Error::check_limit("agents", self.seen.len() + 1, AGENT_LIMIT)?;
            self.notes.missing.add(text)?;
            push(&mut self.seen, NONE)?;
        }
        self.append(self.scope.names.len() as u32 + index, text)
    }

    /// Whether text that is no name says something about an agent, as `Bob (not Cy)` does.
    fn is_remark(&mut self, text: &str) -> Result<bool, OutOfMemory> {
        const MARKS: [char; 5] = ['(', ')', ':', '!', '?'];
        let is_marked =
            text.contains(MARKS) || text.contains(' ') && Heading::new(text).is_negative();
        let parts = text.split(MARKS).flat_map(|part| words(part).chain([trim(part)]));
        Ok(is_marked && self.finder.count_known(parts)? > 0)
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
            is_whole = self.finder.count_known(names)? > 0;
        }
        Ok(is_whole)
    }
}
