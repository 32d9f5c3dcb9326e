//! Lines of numbers that may begin with their owners' numbers, kept as text for the scan.

use alloc::vec::Vec;

use super::named::split_name;
use super::numbered::{self, from_either_start};
use crate::formats::layouts::{Draft, Group, List, Offers, Rows};
use crate::formats::limits::{check_lines, filled, push};
use crate::formats::printable::excerpt;
use crate::formats::text::{self, Line, SAMPLE, is_blank, lines, tokens, trim};
use crate::formats::{ErrorKind, Format, Given, ReadError};

const LABELLED: &str = "a number, a colon and a list, as in \"1: 3 1 2\"";

/// Offers the lines of a long file of nothing but numbers as they are, which is much faster than
/// through cells. Returns whether it did.
pub(super) fn offer_uncounted<'t>(
    text: &'t str,
    given: &Given,
    offers: &mut Offers<'t>,
) -> Result<bool, ReadError> {
    let sample = || lines(text).take(SAMPLE).map(|line| line.text);
    let is_plain = |line: &str| {
        line.starts_with(|c: char| c.is_ascii_digit())
            && line.bytes().all(|byte| byte.is_ascii_digit() || b" ,\t".contains(&byte))
    };
    let is_distinct = |column| {
        let mut cells: Vec<_> = sample().filter_map(|line| tokens(line).nth(column)).collect();
        cells.sort_unstable();
        cells.windows(2).all(|two| two[0] != two[1])
    };
    if sample().count() < SAMPLE
        || given.columns().next().is_some()
        || given.header_rows.is_some()
        || given.delimiter.is_some()
        || !sample().all(is_plain)
    {
        return Ok(false);
    }
    // Row numbers before the owners, columns of agents and rows of wishes all need cells.
    let width = sample().map(|line| tokens(line).count()).max().unwrap_or(0);
    let mut rows = Vec::new();
    for line in lines(text.trim_end()) {
        if !line.text.starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(false);
        }
        check_lines(rows.len(), text)?;
        push(&mut rows, line)?;
    }
    if width <= 3 || width > rows.len() || is_distinct(1) {
        return Ok(false);
    }
    if given.allows(Format::Table) {
        let mut group = Rows::default();
        for row in &rows {
            let (owner, list) = first_word(row.text);
            group.push(row.number, owner, List::Text(list))?;
        }
        let draft = Draft::new(Format::Table, super::table::WHAT, [group.finish()]);
        offers.drafts.push(draft.usual(text::delimiter(text).is_some()));
    }
    if given.allows(Format::Rows) {
        let draft = Draft::new(Format::Rows, numbered::WHAT, [in_order(&rows)?]);
        offers.drafts.extend(from_either_start(&draft, given));
    }
    Ok(!offers.drafts.is_empty())
}

/// A line's first word, and what follows the marks after it.
pub(super) fn first_word(line: &str) -> (&str, &str) {
    let is_mark = |c| is_blank(c) || ",;:：".contains(c);
    let (word, rest) = line.split_at(line.find(is_mark).unwrap_or(line.len()));
    (word.trim_end_matches(['.', ')']), rest.trim_start_matches(is_mark))
}

pub(super) fn in_order<'t>(lines: &[Line<'t>]) -> Result<Group<'t>, ReadError> {
    let mut rows = Rows::default();
    lines.iter().try_for_each(|line| rows.push(line.number, "", List::Text(line.text)))?;
    Ok(rows.finish())
}

/// Each side's rows in the order of their labels, which count from 0 or 1 or go on from the side
/// before. A hospital's label is followed by its capacity, and any label may be by one in brackets.
pub(super) fn by_labels<'t>(
    sides: &[&[Line<'t>]],
    has_colons: bool,
    is_hospitals: bool,
) -> Result<Vec<Group<'t>>, ReadError> {
    let label = |line: &Line<'_>| first_word(line.text).0.parse::<usize>().ok();
    let (mut groups, mut next) = (Vec::new(), None);
    for (side, lines) in sides.iter().enumerate() {
        let least = lines.iter().filter_map(label).min();
        let first = least.filter(|&least| least == 0 || Some(least) == next).unwrap_or(1);
        let mut sorted = filled(lines.len(), None)?;
        for line in *lines {
            let word = first_word(line.text).0;
            if has_colons && split_name(line.text).is_none() {
                return Err(ErrorKind::unexpected(line.text, LABELLED).at(line.number));
            }
            let place = label(line).and_then(|label| sorted.get_mut(label.checked_sub(first)?));
            let (text, highest) = (|| excerpt(word), lines.len());
            let place = place
                .ok_or_else(|| ErrorKind::OutOfRange { text: text(), highest }.at(line.number))?;
            if let Some(Line { number: first_line, .. }) = place.replace(*line) {
                return Err(ErrorKind::RepeatedAgent { name: text(), first_line }.at(line.number));
            }
        }
        let mut rows = Rows::default();
        for line in sorted.into_iter().flatten() {
            let rest = first_word(line.text).1;
            let bracketed = rest.strip_prefix('(').and_then(|rest| rest.split_once("):"));
            let (mut capacity, mut list) = match bracketed {
                None if is_hospitals && side == 1 => first_word(rest),
                bracketed => bracketed.unwrap_or(("", rest)),
            };
            if is_hospitals && side == 1 && list.contains(':') {
                if capacity != "0" {
                    return Err(ErrorKind::unsupported("lower quotas").at(line.number));
                }
                (capacity, list) = first_word(list);
            }
            rows.push(line.number, "", List::Text(trim(list)))?;
            if is_hospitals && side == 1 && capacity.is_empty() {
                return Err(ErrorKind::unexpected("", "the hospital's capacity").at(line.number));
            } else if !capacity.is_empty() {
                rows.seat(capacity)?;
            }
        }
        groups.push(rows.finish().numbered_from(first));
        next = Some(first + lines.len());
    }
    Ok(groups)
}
