//! A column for each agent: its name at the top, or no name at all, and its choices below.

use super::{numbered, table};
use crate::formats::cells::{Row, Sheet};
use crate::formats::clues::{DISTINCT_ENTRIES, NEARLY_ALL, Shape};
use crate::formats::finder::Finder;
use crate::formats::layouts::{Claim, Draft, Offers, Rows, Settled};
use crate::formats::limits::collect;
use crate::formats::text::{SAMPLE, data_lines, is_placeholder};
use crate::formats::warning::Tally;
use crate::formats::{Alternative, Format, Given, Names, ReadError, Warning};

const WHAT: &str = "a column for each agent";

/// R prints a matrix under the headings `[,1] [,2]`, whose commas are no delimiters.
pub(super) fn is_printed_by_r(text: &str) -> bool {
    data_lines(text).take(2).any(|line| line.text.starts_with("[,1]"))
}

pub(super) fn offer<'t>(
    sheet: &Sheet,
    given: &Given,
    offers: &mut Offers<'t>,
) -> Result<bool, ReadError> {
    let width = sheet.width(sheet.rows.iter().take(SAMPLE));
    let is_top = |row: &Row| sheet.row(row).len() + 1 >= width.max(3);
    let titles = given.header_rows.map(|lines| sheet.first_after(lines));
    let Some(top) = titles.or(sheet.rows.iter().take(SAMPLE).position(is_top)) else {
        return Ok(false);
    };
    let (titles, rows) = sheet.rows.split_at(top);
    let mut skipped = Tally::default();
    titles.iter().for_each(|row| skipped.add(row.line, sheet.filled(row).next().unwrap_or("")));
    let skipped = skipped.skipped_top(sheet.has_lines).filter(|_| given.header_rows.is_none());
    let header_rows = given
        .header_rows
        .or(Some(titles.last().map_or(0, |row| row.line)))
        .filter(|_| sheet.has_lines);
    let is_forced = given.format.is_some();
    if rows.len() < 2 || !is_forced && !has_distinct_columns(sheet, rows)? {
        return Ok(false);
    }
    let mut own = Offers::default();
    if is_forced || given.lists_strangers() || top_covers_body(sheet, rows)? {
        if let Some(turned) = sheet.transposed(rows)? {
            let mut given = given.clone();
            given.file.header_rows = None;
            own = table::offer(&turned, &given)?;
            // Any table is lawful once enough of it is left out.
            let skips = |it: &Warning| {
                matches!(it, Warning::SkippedLines { .. } | Warning::SkippedColumns { .. })
            };
            own.drafts.retain(|draft| is_forced || !draft.warnings.iter().any(skips));
            own.drafts.sort_by_key(|draft| draft.warnings.iter().any(skips));
        }
    }
    let ownerless = without_owners(sheet, rows, given)?;
    let is_first = given.count_from().is_some() && given.name_column.is_none();
    let at = if is_first { 0 } else { own.drafts.len() };
    own.drafts.splice(at..at, ownerless);
    own.refusal = own.refusal.filter(|_| is_forced);
    offers.append(own.each(|draft| {
        let start = if draft.groups[0].first_number == Some(0) { " --count-from 0" } else { "" };
        draft.reading = Alternative::new(WHAT, ["--format columns", start].concat());
        (draft.format, draft.is_usual, draft.is_marked) = (Format::Columns, false, false);
        let Settled { reading, columns, .. } = &mut draft.settled[0];
        (reading.format, reading.header_rows, *columns) =
            (Some(Format::Columns), header_rows, None);
        draft.warnings.extend(skipped.clone());
    }));
    Ok(false)
}

/// A matrix of numbers, as R's packages have it. It has more columns than rows, or another side.
fn without_owners<'t>(
    sheet: &Sheet,
    rows: &[Row],
    given: &Given,
) -> Result<alloc::vec::Vec<Draft<'t>>, ReadError> {
    let is_number = |cell: &str| Shape::of(cell) == Shape::Number || is_placeholder(cell);
    let has_header = !sheet.texts(&rows[0]).all(is_number);
    let body = &rows[usize::from(has_header)..];
    let is_index = |(row, at): (&Row, usize)| {
        sheet.text(row, 0).trim_matches(['[', ',', ']']).parse() == Ok(at)
    };
    let has_corner =
        sheet.text(&rows[0], 0).is_empty() || sheet.row(&rows[0]).len() < sheet.width(body);
    let labels = usize::from(has_header && has_corner && body.iter().zip(1..).all(is_index));
    let width = sheet.width(body).saturating_sub(labels);
    let is_numeric =
        body.iter().take(SAMPLE).all(|row| sheet.texts(row).skip(labels).all(is_number));
    let is_wide = width > body.len() || given.has_other_side || given.format.is_some();
    let turned = if is_numeric && is_wide { sheet.transposed(body)? } else { None };
    let Some(turned) = turned else { return Ok([].into()) };
    let mut group = Rows::of_cells(&turned.texts);
    for row in &turned.rows[labels..] {
        let list = group.strict(turned.row(row).iter().copied())?;
        group.push(row.line, "", list)?;
    }
    let claim = if given.has_other_side { Claim::Equal } else { Claim::Weak };
    let draft = Draft::new(Format::Columns, WHAT, [group.finish()]).claim(claim);
    Ok(numbered::from_either_start(&draft, given))
}

/// Whether the first few columns hardly repeat a text, as lists do not.
fn has_distinct_columns(sheet: &Sheet, rows: &[Row]) -> Result<bool, ReadError> {
    let (mut filled, mut distinct) = (0, 0);
    for column in 0..8 {
        let cells = rows.iter().take(10 * SAMPLE).map(|row| sheet.text(row, column));
        let mut texts = collect(cells.filter(|text| !is_placeholder(text)))?;
        filled += texts.len();
        texts.sort_unstable();
        texts.dedup();
        distinct += texts.len();
    }
    Ok(DISTINCT_ENTRIES.is_met(distinct, filled))
}

/// Whether most cells below the top row are in it.
fn top_covers_body(sheet: &Sheet, rows: &[Row]) -> Result<bool, ReadError> {
    let mut top = Names::default();
    sheet.filled(&rows[0]).try_for_each(|text| top.add(text).map(drop))?;
    let below = rows[1..].iter().take(SAMPLE).flat_map(|row| sheet.texts(row).skip(1).take(SAMPLE));
    let below = below.filter(|text| !is_placeholder(text));
    Ok(NEARLY_ALL.is_met(Finder::new(&top).count_known(below.clone())?, below.count()))
}
