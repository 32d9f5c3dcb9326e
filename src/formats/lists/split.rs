//! Splitting a list that is written on one line into its entries.

use alloc::vec::Vec;

use super::assembler::Assembler;
use super::scan;
use crate::formats::text::{Line, SAMPLE, is_blank, outside_quotes, trim, words};
use crate::formats::{ErrorKind, Names, ReadError};

/// What may stand between entries besides blanks. The first that a list holds is the one it uses.
const SEPARATORS: [u8; 4] = *b";,>\t";

/// The commas of Chinese and Japanese.
const WIDE_COMMAS: [char; 2] = ['，', '、'];

/// How a file's lists are written, as far as its names and first lines tell.
pub(super) struct Splitter {
    /// Those of the separators that no name holds.
    separators: Vec<u8>,
    /// The one that the file's first lists use.
    usual: Option<u8>,
    names_hold_blanks: bool,
    names_hold_wide_commas: bool,
}

impl Splitter {
    pub(super) fn new<'t>(names: &Names, lists: impl Iterator<Item = &'t str>) -> Self {
        let is_free = |&separator: &u8| !names.letters().as_bytes().contains(&separator);
        let mut this = Self {
            separators: SEPARATORS.into_iter().filter(is_free).collect(),
            usual: None,
            names_hold_blanks: names.letters().contains(is_blank),
            names_hold_wide_commas: names.letters().contains(WIDE_COMMAS),
        };
        this.usual = lists.take(SAMPLE).find_map(|list| this.separator(list));
        this
    }

    /// Appends a list for each row. `clean` takes off a row's comment, if it has one.
    pub(super) fn append_all<'t>(
        assembler: &mut Assembler<'_>,
        rows: &[Line<'t>],
        clean: impl Fn(&'t str) -> Result<&'t str, ErrorKind>,
    ) -> Result<(), ReadError> {
        let lists = rows.iter().filter_map(|row| clean(row.text).ok());
        let this = Self::new(assembler.finder.names, lists);
        let tidy = match this.usual.or((!this.names_hold_blanks).then_some(b' ')) {
            Some(separator) => scan::append_tidy(assembler, rows, separator)?,
            None => 0,
        };
        for row in &rows[tidy..] {
            let appended = clean(row.text).and_then(|list| this.append(assembler, list));
            appended.map_err(|kind| kind.at(row.number))?;
            assembler.end_list(row.number)?;
        }
        Ok(())
    }

    /// Appends the entries of `list` to the current list.
    pub(super) fn append(
        &self,
        assembler: &mut Assembler<'_>,
        list: &str,
    ) -> Result<(), ErrorKind> {
        if assembler.finder.names.find(list.as_bytes()).is_some() {
            return assembler.entry(list);
        }
        let is_filler =
            |c| is_blank(c) || self.separators.iter().any(|&byte| c == char::from(byte));
        let list = unbracketed(list).trim_matches(is_filler);
        // Quotes keep a comma within a name apart from those between names.
        let after_quote = || list.contains("\",").then_some(b',');
        match self.separator(list).or_else(after_quote) {
            Some(separator) if separator != b'\t' || self.names_hold_blanks => {
                pieces(list, |byte| byte == separator).try_for_each(|piece| assembler.entry(piece))
            }
            _ if list.starts_with('"') || list.contains(" \"") => {
                let pieces = pieces(list, |byte| byte.is_ascii_whitespace());
                pieces
                    .filter(|piece| !piece.is_empty())
                    .try_for_each(|piece| assembler.entry(piece))
            }
            _ if !self.names_hold_wide_commas && !list.is_ascii() && list.contains(WIDE_COMMAS) => {
                list.split_terminator(WIDE_COMMAS)
                    .try_for_each(|piece| assembler.entry(trim(piece)))
            }
            _ if self.is_one_name(assembler, list)? => assembler.entry(list),
            _ => words(list).try_for_each(|word| assembler.entry(word)),
        }
    }

    fn separator(&self, list: &str) -> Option<u8> {
        let holds = |separator: &u8| {
            memchr::memchr(*separator, list.as_bytes()).is_some()
                && outside_quotes(list).any(|(_, byte)| byte == *separator)
        };
        self.separators.iter().copied().find(holds)
    }

    /// Whether a list without separators is one name with blanks in it, and not several names.
    fn is_one_name(&self, assembler: &mut Assembler<'_>, list: &str) -> Result<bool, ErrorKind> {
        if !self.names_hold_blanks && self.usual.is_none_or(|separator| separator == b'\t') {
            return Ok(false);
        }
        let known = assembler.count_known(words(list))?;
        Ok(known < words(list).count() && (self.names_hold_blanks || known == 0))
    }
}

/// `[Bob, Cy]` is a list as programs print it.
fn unbracketed(list: &str) -> &str {
    let inner = list.strip_prefix('[').and_then(|inner| inner.strip_suffix(']'));
    inner.filter(|inner| !inner.contains(['[', ']'])).unwrap_or(list)
}

/// The pieces between separators, trimmed and without their quotes.
fn pieces(list: &str, is_separator: impl Fn(u8) -> bool) -> impl Iterator<Item = &str> {
    let cuts = outside_quotes(list).filter(move |&(_, byte)| is_separator(byte)).map(|(at, _)| at);
    cuts.chain([list.len()]).scan(0, |start, end| {
        let piece = trim(&list[core::mem::replace(start, end + 1)..end]);
        let inner = piece.strip_prefix('"').and_then(|inner| inner.strip_suffix('"'));
        Some(inner.map_or(piece, trim))
    })
}
