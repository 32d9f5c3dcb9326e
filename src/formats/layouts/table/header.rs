//! Which row of a table is its header, and which rows are no agents'.
//!
//! Only a row that shares no name with another row's other columns can be dropped, so a row that
//! holds agents' names never is. A row that cannot be told from an agent's is kept.

use alloc::vec::Vec;

use super::census::Census;
use crate::OutOfMemory;
use crate::formats::cells::Row;
use crate::formats::layouts::words::{Heading, Shape};
use crate::formats::limits::{collect, filled};
use crate::formats::text::{SAMPLE, is_comment, is_digits, words};

pub(super) enum Header {
    None,
    /// A row that reads like one.
    Plain(usize),
    /// A row of words that no other row has. It is the header if it is not lawful as an agent's.
    Possible(usize),
}

pub(super) fn find(census: &Census<'_>) -> Result<Header, OutOfMemory> {
    let sheet = census.sheet;
    let sample = &sheet.rows[..sheet.rows.len().min(SAMPLE)];
    let mut header = Header::None;
    for (at, row) in sample.iter().enumerate().filter(|(_, row)| sheet.filled(row).nth(1).is_some())
    {
        if counts_columns(census, row, &sample[at + 1..]) {
            return Ok(Header::Plain(at));
        } else if census.is_linked(row) {
            break;
        }
        let is_remark = sheet.filled(row).next().is_some_and(|cell| cell.starts_with("# "));
        if is_remark || sheet.texts(row).any(|cell| Shape::of(cell).is_stamp()) {
            continue;
        }
        let headings = collect(sheet.texts(row).map(Heading::new))?;
        let has_owner = headings.iter().any(|it| it.is_owner() && it.numbers().is_empty());
        let has_choices =
            headings.iter().any(Heading::is_choice) || series(&headings)?.contains(&true);
        let strangers = sheet.row(row).iter().filter(|&&cell| !census.recurs(cell)).count();
        let is_stranger = strangers == headings.len();
        let is_repeated = || sample[at + 1..].iter().any(|other| is_copy(census, other, row));
        let is_wide = headings.len() >= sheet.width(sample);
        match header {
            // After a header, only a row with both signs is another, and not an agent's.
            Header::Plain(_)
                if has_owner
                    && has_choices
                    && !sample[..at].iter().any(|it| is_copy(census, row, it)) =>
            {
                header = Header::Plain(at)
            }
            Header::Plain(_) => {}
            _ if has_owner || has_choices && (is_stranger || is_repeated()) => {
                header = Header::Plain(at)
            }
            Header::None if is_stranger && is_wide && !has_slip(census, row, &sample[at + 1..]) => {
                header = Header::Possible(at)
            }
            _ => {}
        }
    }
    Ok(header)
}

/// For each heading, whether it is one of a series such as `Roommate 1`, `Roommate 2`.
pub(super) fn series(headings: &[Heading]) -> Result<Vec<bool>, OutOfMemory> {
    let mut series = filled(headings.len(), false)?;
    for (at, two) in
        headings.windows(2).enumerate().filter(|(_, two)| two[0].stem() == two[1].stem())
    {
        let steps = two[0].numbers().into_iter().zip(two[1].numbers()).any(|(a, b)| {
            let starts = a.value.min(b.value) <= 1 || series[at];
            a.value.abs_diff(b.value) == 1
                && (starts || a.value > b.value && !two[0].stem().is_empty())
        });
        if steps {
            series[at..at + 2].fill(true);
        }
    }
    Ok(series)
}

/// Whether a row has the numbers from 0 or 1, which may be agents' too, and is unlike the rows
/// below in those columns or before them.
fn counts_columns(census: &Census<'_>, row: &Row, below: &[Row]) -> bool {
    let sheet = census.sheet;
    let start = sheet.texts(row).take_while(|text| !is_digits(text)).count();
    let run = || sheet.texts(row).skip(start).take_while(|text| is_digits(text));
    let is_run = |from: usize| run().zip(from..).all(|(text, at)| text.parse() == Ok(at));
    if run().count() < 2 || !is_run(0) && !is_run(1) {
        return false;
    }
    let shape = |column| Shape::of_most(below.iter().map(|row| sheet.text(row, column)));
    let is_label = |column| {
        let text = sheet.text(row, column);
        Shape::of(text) != shape(column)
            || Heading::new(text).is_owner() && Heading::new(text).numbers().is_empty()
    };
    sheet.row(row).iter().all(|&cell| !census.roams(cell) || is_digits(sheet.texts.name(cell.text)))
        && (shape(start + 1) == Shape::Text && start > 0
            || (0..start).any(is_label)
            || shape(0) == Shape::Text && start == 0)
}

/// Whether a cell is one slip away from a cell below, as a misspelt name is.
fn has_slip(census: &Census<'_>, row: &Row, below: &[Row]) -> bool {
    let sheet = census.sheet;
    let short = |row| sheet.filled(row).take(8).filter(|text| (3..40).contains(&text.len()));
    let is_near =
        |text| below.iter().flat_map(short).any(|other| strsim::osa_distance(text, other) == 1);
    short(row).any(is_near)
}

/// Whether most of a row's cells are those of the header.
fn is_copy(census: &Census<'_>, row: &Row, header: &Row) -> bool {
    let (cells, headings) = (census.sheet.row(row), census.sheet.row(header));
    let same = cells.iter().zip(headings).filter(|(a, b)| a.text == b.text && a.text != 0).count();
    same > 1 && 2 * same > census.sheet.filled(row).count()
}

/// Whether a row is a comment, a row of totals, the header again, or the codes of a survey's fields.
pub(super) fn is_aside(census: &Census<'_>, row: &Row, header: Option<&Row>) -> bool {
    let sheet = census.sheet;
    let first = sheet.filled(row).next().unwrap_or_default();
    let is_total = first.eq_ignore_ascii_case("total")
        && sheet.rows.last().is_some_and(|last| core::ptr::eq(last, row));
    let is_header = || header.is_some_and(|header| is_copy(census, row, header));
    (is_comment(first) || is_total || first.starts_with("{\"") || is_header())
        && !census.is_linked(row)
}

/// How many rows at the top of a table without a header are unlike the agents' rows.
pub(super) fn count_titles(census: &Census<'_>, rows: &[&Row], owners: usize) -> usize {
    let sheet = census.sheet;
    let leading = rows.iter().take(SAMPLE).take_while(|row| !census.is_linked(row)).count();
    let typical = if leading < rows.len().min(SAMPLE) { &rows[leading..] } else { rows };
    let shape = Shape::of_most(typical.iter().take(SAMPLE).map(|row| sheet.text(row, owners)));
    let most_words = rows[leading..].iter().map(|row| words(sheet.text(row, owners)).count()).max();
    // Where everyone lists everyone, a name that nobody lists is hardly an agent's.
    let agents = rows.len() - leading;
    let is_complete =
        agents > 2 && rows[leading..].iter().all(|row| sheet.filled(row).count() >= agents);
    let is_title = |&at: &usize| {
        let (row, name) = (rows[at], sheet.text(rows[at], owners));
        let stands_apart = rows.get(at + 1).is_some_and(|next| next.line > row.line + 1);
        let reads_as_title = || {
            is_complete
                || stands_apart
                || Heading::new(name).is_title()
                || most_words.is_some_and(|most| words(name).count() > most + 1)
        };
        !census.recurs(sheet.cell(row, owners))
            && (Shape::of(name) != shape || sheet.filled(row).count() == 1 && reads_as_title())
    };
    (0..leading).take_while(is_title).count()
}
