//! The cells of one worksheet, as a spreadsheet shows them.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::package::{Package, Token, damaged};
use super::{Sheet, SheetBuilder};
use crate::Error;
use crate::formats::limits::{push, push_text};
use crate::formats::text::trim;
use crate::formats::warning::Tally;
use crate::formats::{Names, ReadError, Warning};

/// How many rows and columns a worksheet has at most.
const ROWS: usize = 1 << 20;
const COLUMNS: usize = 1 << 14;

const UNCACHED: &str = "a formula has no stored value, so its cell was read as empty. Open the \
    workbook in a spreadsheet, and save it again";
const ERROR: &str = "a cell holds an error value, and was read as that text";
const MERGED: &str = "cells are merged. Their value was read in each of their rows, and in the \
    first of their columns";

#[derive(Default)]
pub(super) struct Shared {
    pub(super) strings: Vec<String>,
    /// For each style, whether it shows a date.
    pub(super) is_date: Vec<bool>,
    pub(super) is_1904: bool,
    /// Whether a program wrote it without calculating, and so may have stored 0 for each formula.
    pub(super) is_stale: bool,
}

/// A cell's row and column, each from 1.
type Place = (usize, usize);

/// A cell as it is stored.
#[derive(Default)]
struct Stored {
    kind: String,
    is_date: bool,
    is_formula: bool,
    value: String,
}

pub(super) fn read(
    package: &mut Package<'_>,
    path: &str,
    shared: &Shared,
) -> Result<(Sheet, Vec<Warning>), ReadError> {
    let (mut texts, mut cells, mut merges) =
        (Names::default(), Vec::<(Place, u32)>::new(), Vec::new());
    let [mut uncached, mut errors, mut merged] = [(); 3].map(|()| Tally::default());
    let (mut place, mut cell, mut copied) = ((0_usize, 0), Stored::default(), 0);
    package.walk(path, |token, &left| {
        match token {
            Token::Open(b"row", tag) => {
                place = (tag.get(b"r").parse().unwrap_or(place.0 + 1).min(ROWS + 1), 0)
            }
            Token::Open(b"c", tag) => {
                place = place_of(&tag.get(b"r")).unwrap_or((place.0, place.1 + 1));
                Error::check_limit("rows", place.0, ROWS)
                    .and(Error::check_limit("columns", place.1, COLUMNS))?;
                let is_date = tag
                    .get(b"s")
                    .parse()
                    .is_ok_and(|style: usize| shared.is_date.get(style) == Some(&true));
                cell = Stored { kind: tag.get(b"t"), is_date, ..Stored::default() };
            }
            Token::Open(b"f", _) => cell.is_formula = true,
            // The empty text is a formula's value only if that is stored.
            Token::Open(b"v", _) => cell.is_formula &= cell.kind != "str",
            Token::Text(text) => push_text(&mut cell.value, text)?,
            Token::Close(b"c")
                if cell.is_formula
                    && (cell.value.is_empty() || shared.is_stale && cell.value == "0") =>
            {
                uncached.add(place.0, "")
            }
            Token::Close(b"c") if !cell.value.is_empty() => {
                if cell.kind == "e" {
                    errors.add(place.0, "");
                }
                let text = core::mem::take(&mut cell).shown(shared)?;
                copied += text.len();
                Error::check_limit("bytes in cells", copied, left)?;
                push(&mut cells, (place, texts.add(trim(&text.replace("_x000D_", "")))?.0))?;
            }
            Token::Open(b"mergeCell", tag) => {
                let range = tag.get(b"ref");
                let corners = range
                    .split_once(':')
                    .and_then(|(first, last)| place_of(first).zip(place_of(last)));
                corners.map_or(Ok(()), |corners| push(&mut merges, corners))?;
            }
            _ => {}
        }
        Ok(())
    })?;
    cells.sort_unstable();
    let stored = cells.len();
    for ((top, column), (bottom, _)) in merges {
        let Ok(at) = cells[..stored].binary_search_by_key(&(top, column), |cell| cell.0) else {
            continue;
        };
        let text = cells[at].1;
        merged.add(top, "");
        package.spend(bottom.saturating_sub(top).saturating_mul(16 + texts.name(text).len()))?;
        (top + 1..=bottom.min(ROWS)).try_for_each(|row| push(&mut cells, ((row, column), text)))?;
    }
    cells.sort_unstable();
    package.spend(copied)?;
    let mut sheet = SheetBuilder::new()?;
    for row in cells.chunk_by(|a, b| a.0.0 == b.0.0) {
        let (line, width) = row[row.len() - 1].0;
        package.spend(width)?;
        row.iter().try_for_each(|&((_, column), text)| {
            sheet.put(column.saturating_sub(1), texts.name(text), line)
        })?;
        sheet.end_row(line)?;
    }
    let notes = [(uncached, UNCACHED), (errors, ERROR), (merged, MERGED)];
    Ok((sheet.finish(), notes.into_iter().filter_map(|(tally, what)| tally.note(what)).collect()))
}

impl Stored {
    fn shown(self, shared: &Shared) -> Result<String, ReadError> {
        let number = self.value.trim().parse::<f64>();
        Ok(match (&*self.kind, number) {
            ("s", _) => {
                let string =
                    self.value.trim().parse().ok().and_then(|at: usize| shared.strings.get(at));
                string.ok_or_else(|| damaged("a cell's string is missing"))?.clone()
            }
            ("b", number) => (number != Ok(0.0)).to_string(),
            ("" | "n", Ok(days @ 0.0..3e6)) if self.is_date => date(days, shared.is_1904),
            ("" | "n", Ok(number)) => number.to_string(),
            _ => self.value,
        })
    }
}

/// The place that `B7` names.
fn place_of(reference: &str) -> Option<Place> {
    let (letters, digits) = reference
        .split_at(reference.find(|c: char| c.is_ascii_digit()).filter(|at| (1..=4).contains(at))?);
    let letter = |letter: u8| {
        letter.is_ascii_alphabetic().then(|| usize::from(letter.to_ascii_uppercase() - b'A') + 1)
    };
    let column = letters.bytes().try_fold(0, |column, next| Some(26 * column + letter(next)?))?;
    Some((digits.parse().ok()?, column))
}

/// A count of days as `2026-05-01`, `2026-05-01 09:30` or `09:30`.
fn date(days: f64, is_1904: bool) -> String {
    let seconds = (days * 86_400.0).round() as u64;
    let (days, seconds) = (seconds / 86_400, seconds % 86_400);
    let clock = format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    let clock = clock.strip_suffix(":00").unwrap_or(&clock);
    // From 1 March of the year 0, each leap day ends its year.
    let since_march = days + if is_1904 { 695_361 } else { 693_899 };
    let (era, day) = (since_march / 146_097, since_march % 146_097);
    let year = (day - day / 1460 + day / 36_524 - day / 146_096) / 365;
    let day = day - (365 * year + year / 4 - year / 100);
    let month = (5 * day + 2) / 153;
    let date = format!(
        "{}-{:02}-{:02}",
        400 * era + year + month / 10,
        (month + 2) % 12 + 1,
        day - (153 * month + 2) / 5 + 1
    );
    match (days, seconds) {
        (0, _) => clock.into(),
        (_, 0) => date,
        _ => format!("{date} {clock}"),
    }
}
