//! Rows with no owner, whose agents are numbered in the order of the rows.

use alloc::string::String;
use alloc::vec::Vec;

use crate::OutOfMemory;
use crate::formats::cells::{Row, Sheet};
use crate::formats::clues::{Heading, MOST, Shape};
use crate::formats::layouts::{Claim, Draft, Group, List, Offers, Rows};
use crate::formats::limits::collect;
use crate::formats::text::SAMPLE;
use crate::formats::warning::Tally;
use crate::formats::{Format, Given, ReadError};

pub(super) const WHAT: &str = "rows with no owner, one for each agent in turn";

/// The draft with its agents numbered from 1, and from 0.
pub(super) fn from_either_start<'t>(draft: &Draft<'t>, given: &Given) -> Vec<Draft<'t>> {
    let from = |first: usize| {
        let mut draft = draft.clone();
        draft.groups.iter_mut().for_each(|group| *group = group.numbered_from(first));
        if first == 0 {
            draft.reading.what += ", counted from 0";
            draft.reading.flag += " --count-from 0";
        }
        draft
    };
    match given.count_from() {
        Some(first) => [from(first)].into(),
        None => [from(1), from(0).claim(Claim::Weak).usual(false)].into(),
    }
}

/// Offers the rows of a sheet of numbers, or of complete lists of names.
pub(super) fn offer_cells<'t>(
    sheet: &Sheet,
    given: &Given,
    offers: &mut Offers<'t>,
) -> Result<bool, ReadError> {
    let Some((rows, skipped)) = body(sheet, given) else {
        offers.drafts.extend(by_absence(sheet)?.filter(|_| given.allows(Format::Rows)));
        return Ok(false);
    };
    let mut offer = |groups: Vec<Group<'t>>, claim| {
        let mut draft =
            Draft::new(Format::Rows, WHAT, groups).warn(skipped.clone().skipped_lines());
        if draft.groups.len() > 1 {
            draft = draft.named("a block of rows for each side", Format::TwoSided);
        }
        draft.settled[0].reading.header_rows = given.header_rows;
        offers.drafts.extend(from_either_start(&draft.claim(claim), given));
    };
    let gaps = collect((1..rows.len()).filter(|&at| rows[at - 1].line + 1 < rows[at].line))?;
    if given.allows(Format::Rows) {
        offer([group(sheet, rows, false)?].into(), Claim::Equal);
    }
    if let (&[at], true) = (&gaps[..], given.allows(Format::TwoSided)) {
        let sides = [group(sheet, &rows[..at], false)?, group(sheet, &rows[at..], false)?];
        offer(sides.into(), Claim::Equal);
    }
    let span = rows[rows.len() - 1].line.saturating_sub(rows[0].line);
    if !gaps.is_empty() && span < 2 * rows.len() - 2 && given.allows(Format::Rows) {
        offer([group(sheet, rows, true)?].into(), Claim::Fallback);
    }
    Ok(false)
}

/// The rows of numbers, unless a heading says that they have owners; and the titles above them.
fn body<'s>(sheet: &'s Sheet, given: &Given) -> Option<(&'s [Row], Tally)> {
    let is_numeric = |row: &Row| {
        let is_number =
            |cell: &str| Shape::of(cell.trim_matches(|c| "()[]{}".contains(c))) == Shape::Number;
        sheet
            .filled(row)
            .all(|cell| given.is_void(cell) || cell == "-1" || cell.split('=').all(is_number))
    };
    if let Some(lines) = given.header_rows {
        let rows = &sheet.rows[sheet.first_after(lines)..];
        return rows.first().is_some_and(is_numeric).then_some((rows, Tally::default()));
    }
    let start = sheet.rows.iter().take(SAMPLE).position(is_numeric)?;
    let (above, rows) = sheet.rows.split_at(start);
    let mut skipped = Tally::default();
    for row in above {
        let first = sheet.filled(row).next().unwrap_or_default();
        let is_wide = sheet.row(row).len() >= sheet.width(rows.iter().take(SAMPLE)).max(2);
        let (a, b) = (Heading::new(sheet.text(row, 0)), Heading::new(sheet.text(row, 1)));
        match is_wide && !first.starts_with('#') {
            true if a.numbers().is_empty() || a.stem() != b.stem() => return None,
            true if a.numbers().iter().zip(b.numbers()).any(|(a, b)| a.value > b.value) => {
                return None;
            }
            true => {}
            false if first.starts_with('#') => {}
            false => skipped.add(row.line, first),
        }
    }
    MOST.holds(rows.iter().take(SAMPLE), is_numeric).then_some((rows, skipped))
}

/// With `keeps_gaps`, each line between two rows is an empty list.
fn group<'t>(sheet: &Sheet, rows: &[Row], keeps_gaps: bool) -> Result<Group<'t>, OutOfMemory> {
    let (mut group, mut next) = (Rows::of_cells(&sheet.texts), rows[0].line);
    let is_comment = |row: &&Row| sheet.text(row, 0).starts_with('#');
    let margin =
        rows.iter().map(|row| sheet.texts(row).take_while(|it| it.is_empty()).count()).min();
    for row in rows {
        if keeps_gaps {
            (next..row.line).try_for_each(|line| group.push(line, "", List::Entries(0..0)))?;
        }
        if !is_comment(&row) {
            let list = group.strict(sheet.row(row).iter().copied().skip(margin.unwrap_or(0)))?;
            group.push(row.line, "", list)?;
        }
        next = row.line + 1;
    }
    Ok(group.finish())
}

/// Complete lists of names show their owners without a number: each lacks one name, its own.
fn by_absence<'t>(sheet: &Sheet) -> Result<Option<Draft<'t>>, OutOfMemory> {
    let count = sheet.rows.len();
    let is_complete = sheet.rows.iter().all(|row| sheet.row(row).len() + 1 == count);
    if count < 3 || !is_complete || sheet.texts.len() != count + 1 {
        return Ok(None);
    }
    // The texts are numbered from 1, so the sum of a row's tells the one that it lacks.
    let (mut rows, all) = (Rows::of_cells(&sheet.texts), count * (count + 1) / 2);
    for row in &sheet.rows {
        let sum: usize = sheet.row(row).iter().map(|cell| cell.text as usize).sum();
        let Some(owner) = all.checked_sub(sum).filter(|it| (1..=count).contains(it)) else {
            return Ok(None);
        };
        let list = rows.strict(sheet.row(row).iter().copied())?;
        rows.push(row.line, String::from(sheet.texts.name(owner as u32)), list)?;
    }
    let what = "rows with no owner, each for the one agent whom it lacks";
    Ok(Some(Draft::new(Format::Rows, what, [rows.finish()]).claim(Claim::Weak)))
}
