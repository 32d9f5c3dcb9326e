//! Splitting a list that is written on one line, or in one cell, into its entries.

use alloc::vec::Vec;

use crate::OutOfMemory;
use crate::formats::Names;
use crate::formats::finder::Finder;
use crate::formats::limits::collect;
use crate::formats::text::{SAMPLE, is_blank, is_placeholder, trim, words};

/// What may stand between entries besides blanks. The first that a list holds is the one it uses.
const SEPARATORS: [u8; 6] = *b">;,|\n\t";

/// The commas of Chinese and Japanese.
const WIDE_COMMAS: [char; 2] = ['，', '、'];

const OPENERS: [char; 3] = ['(', '[', '{'];
const CLOSERS: [char; 3] = [')', ']', '}'];

/// How a file's lists are written, as far as its names and first lines tell.
pub(super) struct Splitter {
    /// Those of the separators that no name holds.
    separators: Vec<u8>,
    /// The one that the file's first lists use.
    usual: Option<u8>,
    names_hold_blanks: bool,
    names_hold_wide_commas: bool,
    /// Whether brackets keep a tie together, as they cannot if a name has a lone one.
    pairs_brackets: bool,
    /// Whether each list is a cell, which may well be one name of several words.
    in_cells: bool,
}

impl Splitter {
    pub(super) fn new<'t>(
        names: &Names,
        lists: impl Iterator<Item = &'t str>,
        in_cells: bool,
    ) -> Self {
        let letters = names.letters();
        let is_free = |&separator: &u8| memchr::memchr(separator, letters.as_bytes()).is_none();
        let is_plain = letters.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let mut this = Self {
            separators: SEPARATORS.into_iter().filter(is_free).collect(),
            usual: None,
            names_hold_blanks: !is_plain && letters.contains(is_blank),
            names_hold_wide_commas: !is_plain && letters.contains(WIDE_COMMAS),
            pairs_brackets: is_plain
                || letters.matches(OPENERS).count() == letters.matches(CLOSERS).count(),
            in_cells,
        };
        this.usual = lists.take(SAMPLE).find_map(|list| this.separator(list));
        this
    }

    /// The one byte between the entries of a tidy list, if the file has such.
    pub(super) fn tidy_separator(&self) -> Option<u8> {
        self.usual.or((!self.names_hold_blanks).then_some(b' '))
    }

    /// The entries of `list`, trimmed and without their quotes. A tie in brackets is one entry.
    pub(super) fn split<'t>(
        &self,
        list: &'t str,
        finder: &mut Finder<'_>,
    ) -> Result<Vec<&'t str>, OutOfMemory> {
        if finder.names.find(list.as_bytes()).is_some() {
            return collect([list]);
        }
        let is_filler =
            |c| is_blank(c) || self.separators.iter().any(|&byte| c == char::from(byte));
        let list = list.trim_matches(is_filler);
        // Quotes keep a comma within a name apart from those between names.
        let after_quote = || {
            self.marks(list).any(|(at, it)| it == b',' && list[..at].ends_with('"')).then_some(b',')
        };
        match self.separator(list).or_else(after_quote) {
            Some(separator) if separator != b'\t' || self.names_hold_blanks => {
                collect(self.pieces(list, |byte| byte == separator))
            }
            _ if !self.names_hold_wide_commas && !list.is_ascii() && list.contains(WIDE_COMMAS) => {
                collect(list.split_terminator(WIDE_COMMAS).map(trim))
            }
            _ if !list.starts_with('"')
                && !list.contains(" \"")
                && self.is_one_name(finder, list)? =>
            {
                collect([list])
            }
            _ if list.contains(['"', '(', '[', '{']) => collect(
                self.pieces(list, |byte| byte.is_ascii_whitespace()).filter(|it| !it.is_empty()),
            ),
            _ => collect(words(list)),
        }
    }

    fn separator(&self, list: &str) -> Option<u8> {
        let holds = |separator: &u8| {
            memchr::memchr(*separator, list.as_bytes()).is_some()
                && self.marks(list).any(|(_, byte)| byte == *separator)
        };
        self.separators.iter().copied().find(holds)
    }

    /// Whether a list without separators is one name with blanks in it, and not several names.
    fn is_one_name(&self, finder: &mut Finder<'_>, list: &str) -> Result<bool, OutOfMemory> {
        let is_blank_separated = self.usual.is_none_or(|separator| separator == b'\t');
        if !self.names_hold_blanks && is_blank_separated && !self.in_cells || list.is_empty() {
            return Ok(false);
        }
        let bare = || words(list).map(|word| word.trim_matches(|c| "()[]{},'".contains(c)));
        let known = finder.count_known(bare())?;
        Ok(known < bare().count() && (self.names_hold_blanks || known == 0))
    }

    /// The bytes that are neither between quotes nor in brackets, with their places.
    fn marks(&self, list: &str) -> impl Iterator<Item = (usize, u8)> {
        let (mut quoted, mut depth) = (false, 0_usize);
        list.bytes().enumerate().filter(move |&(_, byte)| {
            match byte {
                b'"' => quoted = !quoted,
                b'(' | b'[' | b'{' if !quoted && self.pairs_brackets => depth += 1,
                b')' | b']' | b'}' if !quoted => depth = depth.saturating_sub(1),
                _ => {}
            }
            !quoted && depth == 0
        })
    }

    /// The pieces between separators, and between one tie and the next.
    fn pieces<'t>(
        &self,
        list: &'t str,
        is_separator: impl Fn(u8) -> bool,
    ) -> impl Iterator<Item = &'t str> {
        let cuts = self.marks(list).filter_map(move |(at, byte)| match byte {
            b')' | b']' | b'}' if list[at + 1..].starts_with(OPENERS) => Some((at + 1, at + 1)),
            _ => is_separator(byte).then_some((at, at + 1)),
        });
        cuts.chain([(list.len(), 0)]).scan(0, |start, (end, next)| {
            let piece = trim(&list[core::mem::replace(start, next)..end]);
            let inner = piece.strip_prefix('"').and_then(|inner| inner.strip_suffix('"'));
            Some(inner.map_or(piece, trim))
        })
    }
}

/// The opening bracket and what is within, if one pair of brackets is around all of `text`.
pub(super) fn unbracketed(text: &str) -> Option<(char, &str)> {
    let kind = OPENERS.iter().position(|&opener| text.starts_with(opener))?;
    let inner = text[1..].strip_suffix(CLOSERS[kind])?;
    let mut brackets =
        memchr::memchr2_iter(OPENERS[kind] as u8, CLOSERS[kind] as u8, inner.as_bytes());
    let step = |depth: usize, at: usize| match inner.as_bytes()[at] == OPENERS[kind] as u8 {
        true => Some(depth + 1),
        false => depth.checked_sub(1),
    };
    brackets.try_fold(0, step).map(|_| (OPENERS[kind], trim(inner)))
}

/// Which brackets around a whole list make it a list, as programs print one, and not a single tie.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wrapping {
    None,
    /// Only square ones.
    Square,
    /// Any, since all lists have them.
    All,
}

impl Wrapping {
    /// Also returns whether the brackets that are taken for lists may well be ties.
    pub(super) fn find<'t>(
        lists: impl Iterator<Item = &'t str> + Clone,
        allows_ties: bool,
    ) -> (Self, bool) {
        let mut filled = lists.filter(|list| !is_placeholder(list));
        let is_tie_like = |list| match unbracketed(list) {
            Some(('{', inner)) => inner.contains([',', ' ']) && !inner.contains(OPENERS),
            Some(('(', inner)) => inner.contains(' ') && !inner.contains([',', '(', '[', '{']),
            _ => false,
        };
        if filled.clone().all(|list| unbracketed(list).is_some()) {
            return match filled.any(is_tie_like) {
                true if allows_ties => (Self::None, false),
                is_doubtful => (Self::All, is_doubtful),
            };
        }
        let has_square_tie = |list: &str| list.contains('[') && unbracketed(list).is_none();
        match filled.clone().any(|list| list.starts_with('[')) {
            true if !allows_ties && !filled.any(has_square_tie) => (Self::Square, true),
            _ => (Self::None, false),
        }
    }

    pub(super) fn strip(self, list: &str) -> &str {
        match (self != Self::None).then(|| unbracketed(list)).flatten() {
            Some((opener, inner)) if self == Self::All || opener == '[' => inner,
            _ => list,
        }
    }
}
