//! Telling a file's format from its first lines.

use alloc::vec::Vec;

use super::lists::named::split_name;
use super::lists::numbered::{self, counts};
use super::text::{
    self, DELIMITERS, Line, SAMPLE, data_lines, is_blank, is_digits, outside_quotes,
};
use super::{ErrorKind, Format, ReadError};

pub(super) fn format(text: &str) -> Result<Format, ReadError> {
    let first = data_lines(text).next().ok_or(ErrorKind::Empty)?;
    if is_json(first.text) {
        return Ok(Format::Json);
    }
    let sample: Vec<&str> = data_lines(text).take(SAMPLE).map(|line| line.text).collect();
    if let Some(format) = after_count(text, &sample) {
        return Ok(format);
    }
    let named = sample.iter().filter(|line| is_named(line)).count();
    let delimited = sample.iter().filter(|line| !is_named(line) && is_delimited(line)).count();
    match (named, delimited) {
        (0, 0) => Err(ErrorKind::UnknownFormat.at(first.number)),
        _ if named > delimited => Ok(Format::Named),
        _ => Ok(Format::Table),
    }
}

/// Whether a first line opens an object or an array, and not a name in brackets.
pub(super) fn is_json(line: &str) -> bool {
    let opens = |rest: &str| rest.is_empty() || rest.starts_with(['"', '\'', '[', '{', ']', '}']);
    line.strip_prefix(['{', '[']).is_some_and(|rest| opens(rest.trim_start()))
}

/// The format of a file that begins with the number of its agents.
fn after_count(text: &str, sample: &[&str]) -> Option<Format> {
    let (count, second_count) = counts(sample[0])?;
    let Some(next) = sample.get(1) else {
        return second_count.is_none().then_some(Format::Numbered);
    };
    if is_named(next) && split_name(next).is_some_and(|(label, _)| is_digits(label)) {
        return Some(Format::TwoSided);
    }
    let is_number = |word: &str| is_digits(word.trim_matches(['(', ')', '[', ']', '{', '}']));
    let numeric = numbered::tokens(next).next().is_none_or(is_number);
    (second_count.is_none() && numeric && !is_numeric_table(text, sample, count))
        .then_some(Format::Numbered)
}

/// A table can begin with a lone number too: an agent whose list is empty. Then that number does
/// not count the lines, and no two lines begin alike.
fn is_numeric_table(text: &str, sample: &[&str], count: u64) -> bool {
    let mut firsts: Vec<_> =
        sample.iter().filter_map(|line| numbered::tokens(line).next()).collect();
    firsts.sort_unstable();
    let fits = || {
        let is_list = |line: &Line<'_>| line.text.starts_with(|c: char| c.is_ascii_digit());
        let lists = data_lines(text).skip(1).filter(is_list).count() as u64;
        (lists..text::lines(text).count() as u64).contains(&count)
    };
    sample[1..].iter().any(|line| is_delimited(line))
        && firsts.windows(2).all(|pair| pair[0] != pair[1])
        && !fits()
}

/// Whether a line is a name, a colon and a list, and not cells that hold a colon.
fn is_named(line: &str) -> bool {
    let Some((name, list)) = split_name(line) else { return false };
    let quoted = line.starts_with('"');
    let spaced = list.is_empty() || list.starts_with(is_blank);
    // "Lee, Ann" is a name, but "Lee,Ann" is two cells.
    let one_cell = quoted || !name.split(", ").any(is_delimited) || spaced && !is_delimited(list);
    one_cell && (spaced || !list.contains(':') && !is_clock(name, list))
}

/// Whether a colon is that of a time of day, in a row that has a date or words too.
fn is_clock(before: &str, after: &str) -> bool {
    let hour = before.rsplit([' ', 'T']).next().unwrap_or_default();
    (hour.len() <= 2 && is_digits(hour) && after.get(..2).is_some_and(is_digits))
        && (before.contains(['/', '-', '.']) || after.contains(char::is_alphabetic))
}

fn is_delimited(line: &str) -> bool {
    outside_quotes(line).any(|(_, byte)| DELIMITERS.contains(&byte))
}
