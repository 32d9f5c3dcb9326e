//! The forms that count their agents first, and name them by number.

use alloc::vec::Vec;

use super::assembler::{Assembler, Scope};
use super::named::split_name;
use super::split::Splitter;
use super::{Draft, Lists};
use crate::Error;
use crate::formats::limits::{AGENT_LIMIT, collect, filled};
use crate::formats::printable::excerpt;
use crate::formats::text::{Line, is_blank, is_comment, is_digits, lines, trim};
use crate::formats::warning::Tally;
use crate::formats::{ErrorKind, Format, Names, ReadError};

pub(in crate::formats) fn read(text: &str, _allow_missing: bool) -> Result<Draft, ReadError> {
    let (head, body) = head_and_body(text)?;
    let Some((count, None)) = counts(head.text) else {
        return Err(ErrorKind::unexpected(head.text, "the number of agents").at(head.number));
    };
    let (mut rows, remarks) = rows(body, count, head.number)?;
    strip_labels(&mut rows);
    let names = numbers(rows.len())?;
    let mut lists = Lists::new(rows.len())?;
    append(&mut lists, &rows, &names, Scope::Numbered)
        .map_err(|error| zero_among(&rows, &error).unwrap_or(error))?;
    let warnings = remarks.skipped_lines().into_iter().collect();
    Ok(Draft { warnings, ..Draft::new(Format::Numbered, names, lists) })
}

pub(in crate::formats) fn read_two_sided(text: &str, _: bool) -> Result<Draft, ReadError> {
    let (head, body) = head_and_body(text)?;
    let Some((first, second)) = counts(head.text) else {
        return Err(ErrorKind::unexpected(head.text, "the size of a side").at(head.number));
    };
    let expected = first.saturating_add(second.unwrap_or(first));
    let body = body.filter(|line| holds_something(line.text));
    let is_row = |text: &str| split_name(text).is_some_and(|(label, _)| is_digits(label));
    let (rows, remarks) = split_remarks(body, expected, is_row)?;
    if second.is_none() && first > 0 && rows.len() as u64 == first {
        return Err(ErrorKind::ambiguous(head.text, ONE_SIDE).at(head.number));
    }
    check_count(expected, rows.len(), head.number)?;

    let (first, second) = rows.split_at(first as usize);
    let (mut names, mut lists) = (Names::default(), Lists::new(rows.len())?);
    append(&mut lists, &by_label(first)?, &numbers(second.len())?, Scope::OtherSide)?;
    lists.entries.iter_mut().for_each(|entry| *entry += first.len() as u32);
    append(&mut lists, &by_label(second)?, &numbers(first.len())?, Scope::OtherSide)?;
    names.add_numbers("A", first.len())?;
    names.add_numbers("B", second.len())?;
    let warnings = remarks.skipped_lines().into_iter().collect();
    Ok(Draft {
        first_side: Some(first.len()),
        warnings,
        ..Draft::new(Format::TwoSided, names, lists)
    })
}

const ONE_SIDE: &str = "as the size of a side it calls for twice as many lists, so the file may be \
                        cut short. If it counts roommates, remove it or pass --format named";

/// Takes each agent's own number off the start of its row, if every row has it. No list may hold
/// that number, so it is no entry.
fn strip_labels(rows: &mut [Line<'_>]) {
    let is_labelled = |(row, agent): (&Line<'_>, usize)| {
        tokens(row.text).next().is_some_and(|label| label.parse() == Ok(agent))
    };
    if rows.len() > 1 && rows.iter().zip(1..).all(is_labelled) {
        for row in rows {
            row.text = trim(row.text.trim_start_matches(|c: char| c.is_ascii_digit()));
        }
    }
}

/// Where agents count from 0, one seems to list itself before any 0 is reached. The 0 is the cause.
fn zero_among(rows: &[Line<'_>], error: &ReadError) -> Option<ReadError> {
    const OTHER: &str =
        "an agent who is not on their own list. The file holds a 0, but agents count from 1";
    let ErrorKind::OwnList { name } = error.kind() else { return None };
    let has_zero = rows.iter().any(|row| tokens(row.text).any(|word| word == "0"));
    error.line().filter(|_| has_zero).map(|line| ErrorKind::unexpected(name, OTHER).at(line))
}

/// The one or two numbers that a line holds, if that is all.
pub(in crate::formats) fn counts(line: &str) -> Option<(u64, Option<u64>)> {
    let mut numbers =
        tokens(line).map(|word| is_digits(word).then(|| word.parse().unwrap_or(u64::MAX)));
    match (numbers.next()??, numbers.next(), numbers.next()) {
        (first, None, _) => Some((first, None)),
        (first, Some(second), None) => Some((first, Some(second?))),
        _ => None,
    }
}

/// The words of a line before its comment.
pub(in crate::formats) fn tokens(line: &str) -> impl Iterator<Item = &str> {
    let words = without_comment(line).split(|c| is_blank(c) || c == ',' || c == ';');
    words.filter(|word| !word.is_empty())
}

fn without_comment(line: &str) -> &str {
    let start = memchr::memchr2(b'#', b'/', line.as_bytes()).filter(|&at| is_comment(&line[at..]));
    start.map_or(line, |at| trim(&line[..at]))
}

/// The first line that holds something, and the later ones that are not comments.
fn head_and_body(
    text: &str,
) -> Result<(Line<'_>, impl Iterator<Item = Line<'_>> + Clone), ErrorKind> {
    let mut lines = lines(text).filter(|line| !is_comment(line.text));
    Ok((lines.find(|line| holds_something(line.text)).ok_or(ErrorKind::Empty)?, lines))
}

/// The `count` lists. An empty line is one of them, unless they are all there without it.
fn rows<'t>(
    body: impl Iterator<Item = Line<'t>> + Clone,
    count: u64,
    count_line: usize,
) -> Result<(Vec<Line<'t>>, Tally), ReadError> {
    const WHY: &str = "with the empty lines this list is one too many, and without them there are \
                       too few. Keep only the empty lines that stand for empty lists";
    let is_row = |text: &str| text.starts_with(|c: char| c.is_ascii_digit() || "([{".contains(c));
    let written = body.clone().filter(|line| holds_something(line.text));
    let (rows, remarks) = split_remarks(written, count, is_row)?;
    if rows.len() as u64 >= count {
        check_count(count, rows.len(), count_line)?;
        return Ok((rows, remarks));
    }
    let (rows, remarks) = split_remarks(body, count, is_row)?;
    match rows.get(count.try_into().unwrap_or(usize::MAX)) {
        Some(extra) => Err(ErrorKind::ambiguous(extra.text, WHY).at(extra.number)),
        None => check_count(count, rows.len(), count_line).map(|()| (rows, remarks)),
    }
}

/// Whether a line holds more than separators, which is how a spreadsheet saves an empty one.
pub(super) fn holds_something(line: &str) -> bool {
    line.contains(|c| !is_blank(c) && c != ',' && c != ';')
}

/// The first `count` lines and any later rows; and the other later lines, which are remarks.
fn split_remarks<'t>(
    body: impl Iterator<Item = Line<'t>>,
    count: u64,
    is_row: impl Fn(&str) -> bool,
) -> Result<(Vec<Line<'t>>, Tally), ReadError> {
    let mut remarks = Tally::default();
    let rows = body.zip(0..).filter(|&(line, index)| {
        let kept = index < count || is_row(line.text);
        if !kept && holds_something(line.text) {
            remarks.add(line.number, line.text);
        }
        kept
    });
    let rows = collect(rows.map(|(line, _)| line).take(AGENT_LIMIT + 1))?;
    Error::check_limit("agents", rows.len(), AGENT_LIMIT)?;
    Ok((rows, remarks))
}

fn check_count(expected: u64, found: usize, line: usize) -> Result<(), ReadError> {
    if expected == found as u64 {
        return Ok(());
    }
    Err(ErrorKind::WrongCount { what: "lists", expected, found: found as u64 }.at(line))
}

/// One side's lists, in the order of their labels.
fn by_label<'t>(rows: &[Line<'t>]) -> Result<Vec<Line<'t>>, ReadError> {
    const ROW: &str = "a number, a colon and a list, as in \"1: 3 1 2\"";
    let mut sorted = filled(rows.len(), Line { number: 0, text: "" })?;
    for &Line { number, text } in rows {
        let (label, list) =
            split_name(text).ok_or_else(|| ErrorKind::unexpected(text, ROW).at(number))?;
        let place =
            label.parse::<usize>().ok().and_then(|label| sorted.get_mut(label.checked_sub(1)?));
        match place {
            Some(place) if place.number == 0 => *place = Line { number, text: trim(list) },
            Some(&mut Line { number: first_line, .. }) => {
                return Err(
                    ErrorKind::RepeatedAgent { name: excerpt(label), first_line }.at(number)
                );
            }
            None => {
                return Err(
                    ErrorKind::OutOfRange { text: excerpt(label), highest: rows.len() }.at(number)
                );
            }
        }
    }
    Ok(sorted)
}

fn numbers(count: usize) -> Result<Names, ReadError> {
    let mut names = Names::default();
    names.add_numbers("", count)?;
    Ok(names)
}

fn append(
    lists: &mut Lists,
    rows: &[Line<'_>],
    names: &Names,
    scope: Scope,
) -> Result<(), ReadError> {
    let mut assembler = Assembler::new(names, scope, lists)?;
    Splitter::append_all(&mut assembler, rows, |list| Ok(without_comment(list)))
}
