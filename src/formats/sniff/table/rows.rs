//! Which rows of a table are no agents'.
//!
//! Only a row that shares no name with another row's other columns can be dropped, so a row that
//! holds agents' names never is. A row that cannot be told from an agent's is kept.

use super::census::Census;
use crate::OutOfMemory;
use crate::formats::Given;
use crate::formats::cells::Row;
use crate::formats::clues::{Heading, Shape};
use crate::formats::sniff::grid::is_run;
use crate::formats::sniff::header::{self, Sign, Top, is_copy};
use crate::formats::text::{SAMPLE, is_comment, is_digits, words};

pub(super) fn top(census: &Census<'_>, given: &Given) -> Result<Top, OutOfMemory> {
    let rows = &census.sheet.rows[..census.sheet.rows.len().min(SAMPLE)];
    let has_list = |row: &Row| {
        let mut cells = census.sheet.row(row).iter().take(SAMPLE);
        cells.clone().any(|&cell| census.is_listed(cell))
            && cells.any(|&cell| census.pieces(cell).is_ok_and(|pieces| pieces.len() > 1))
    };
    let linked = rows.iter().position(|row| census.is_linked(row)).map_or(rows.len(), |at| at + 1);
    match (0..linked).find(|&at| {
        given.header_rows.is_none() && counts_columns(census, &rows[at], &rows[at + 1..])
    }) {
        Some(at) => Ok(Top { start: at + 1, header: Some(at), sign: Sign::Plain }),
        None => header::find(census.sheet, given, Some(&|cell| census.recurs(cell)), |_, row| {
            census.is_linked(row) || has_list(row)
        }),
    }
}

/// Whether a row has the numbers from 0 or 1, which may be agents' too, and is unlike the rows
/// below in those columns or before them.
fn counts_columns(census: &Census<'_>, row: &Row, below: &[Row]) -> bool {
    let sheet = census.sheet;
    let start = sheet.texts(row).take_while(|text| !is_digits(text)).count();
    let run = || sheet.texts(row).skip(start).take_while(|text| is_digits(text));
    if run().count() < 2 || !is_run(run()) {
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

/// Whether a row is a comment, a row of totals, the header again, or the codes of a survey's fields.
pub(super) fn is_aside(census: &Census<'_>, row: &Row, header: Option<&Row>) -> bool {
    let sheet = census.sheet;
    let first = sheet.filled(row).next().unwrap_or_default();
    let is_total = first.eq_ignore_ascii_case("total")
        && sheet.rows.last().is_some_and(|last| core::ptr::eq(last, row));
    let is_header = || header.is_some_and(|header| is_copy(sheet, row, header));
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
