//! The named form: `Ann: Bob Cy`.

use alloc::vec::Vec;

use super::numbered::{counts, holds_something};
use super::split::Splitter;
use super::{Draft, Roster};
use crate::formats::limits::push;
use crate::formats::text::{Line, data_lines, is_blank, is_comment, lines, outside_quotes, trim};
use crate::formats::{ErrorKind, Format, Names, ReadError};

pub(in crate::formats) fn read(text: &str, allow_missing: bool) -> Result<Draft, ReadError> {
    let (mut roster, mut rows) = (Roster::default(), Vec::new());
    let (mut announced, mut hidden) = (None, Names::default());
    let bullet = bullet(text);
    for Line { number, text } in lines(text).filter(|line| holds_something(line.text)) {
        let text = text.strip_prefix(bullet).unwrap_or(text);
        match (split_name(text), is_comment(text)) {
            (Some((name, _)), true) if !name.contains(is_blank) => _ = hidden.add(name)?,
            (_, true) => {}
            (Some((name, list)), false) => {
                roster.add(name, number)?;
                push(&mut rows, Line { number, text: trim(list) })?;
            }
            (None, false) => match counts(text) {
                Some((count, None)) if rows.is_empty() && announced.is_none() => {
                    announced = Some((count, number));
                }
                _ => return Err(ErrorKind::unexpected(text, ROW).at(number)),
            },
        }
    }
    let found = rows.len() as u64;
    if let Some((expected, line)) = announced.filter(|&(expected, _)| expected != found) {
        return Err(ErrorKind::WrongCount { what: "lists", expected, found }.at(line));
    }
    let comments = Comments { names_hold_signs: roster.names.letters().contains('#'), hidden };
    Draft::assemble(Format::Named, roster.names, allow_missing, |assembler| {
        Splitter::append_all(assembler, &rows, |list| comments.strip(list))
    })
}

/// The bullet that every row begins with, or nothing.
fn bullet(text: &str) -> &'static str {
    let is_everywhere = |bullet: &&str| data_lines(text).all(|line| line.text.starts_with(bullet));
    ["- ", "* ", "• ", "•\t"].into_iter().find(is_everywhere).unwrap_or_default()
}

const ROW: &str = "a name, a colon and a list, as in \"Ann: Bob Cy\"; a comment begins with #";

/// A line's trimmed name, and what follows its colon. A name may hold colons that no blank follows,
/// or be in quotes.
pub(in crate::formats) fn split_name(line: &str) -> Option<(&str, &str)> {
    if let Some((name, rest)) = line.strip_prefix('"').and_then(|inner| inner.split_once('"')) {
        match rest.trim_start().strip_prefix(':') {
            Some(list) => return Some((trim(name), list)),
            None if !rest.starts_with(' ') => return None,
            None => {}
        }
    }
    let mut colons = line.match_indices([':', '：']).map(|(at, colon)| (at, at + colon.len()));
    let first = colons.next()?;
    let ends_name =
        |&(_, after): &(usize, usize)| line[after..].chars().next().is_none_or(is_blank);
    let spaced = [first].into_iter().chain(colons).find(ends_name);
    let (at, after) = spaced.filter(|&(at, _)| !line[first.0..at].contains(" #")).unwrap_or(first);
    Some((trim(&line[..at]), &line[after..]))
}

/// Tells a comment after a list from a name with `#` in it.
struct Comments {
    names_hold_signs: bool,
    /// The names of rows such as `#12: …`, which were taken as comments.
    hidden: Names,
}

impl Comments {
    fn strip<'t>(&self, list: &'t str) -> Result<&'t str, ErrorKind> {
        const WHY: &str = "it may be a name or begin a comment. Put a name in double quotes, and a \
                           space after the # of a comment";
        let opens = |&(at, byte): &(usize, u8)| {
            byte == b'#'
                && (at == 0 || list[..at].ends_with(is_blank))
                && (!self.names_hold_signs || list[at + 1..].chars().next().is_none_or(is_blank))
        };
        let found = list.contains('#').then(|| outside_quotes(list).find(opens));
        let Some((at, _)) = found.flatten() else { return Ok(list) };
        let word = list[at..].split(|c| is_blank(c) || c == ',').next().unwrap_or_default();
        if word != "#" && self.hidden.find(word.as_bytes()).is_some() {
            return Err(ErrorKind::ambiguous(word, WHY));
        }
        Ok(trim(&list[..at]))
    }
}
