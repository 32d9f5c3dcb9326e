//! Which column of a table holds the agents: the one that the others mention.

use alloc::vec::Vec;

use super::Table;
use crate::OutOfMemory;
use crate::formats::ReadError;
use crate::formats::cells::Row;
use crate::formats::clues::{DISTINCT_OWNERS, Shape, TRIED_COLUMNS, TYPICAL};
use crate::formats::layouts::Owners;
use crate::formats::text::SAMPLE;

/// How many columns are offered.
const OFFERED: usize = 3;

/// A column that may be the agents'.
struct Candidate {
    column: usize,
    mentions: usize,
    is_distinct: bool,
    is_named: bool,
    shape: Shape,
}

/// The likeliest first.
pub(super) fn find(table: &Table<'_>) -> Result<Vec<Owners>, ReadError> {
    let (body, given, mut candidates) = (&table.body, table.body.given, Vec::new());
    // Times are names only where the lists hold them, or the heading says so.
    let is_stamp = |column| {
        body.shape(column) == Shape::Time
            && !body.headings[column].is_owner()
            && !body
                .rows
                .iter()
                .take(SAMPLE)
                .any(|row| table.census.is_listed(body.sheet.cell(row, column)))
    };
    let free = body.open().filter(|&column| {
        body.shape(column) != Shape::Empty
            && !is_stamp(column)
            && !body.named.choices.contains(&column)
    });
    let has_others = free.clone().any(|column| !table.is_headed[column]);
    let free = free.filter(|&column| !has_others || !table.is_headed[column]);
    let chosen = chosen_values(table)?;
    for column in free.take(TRIED_COLUMNS) {
        let (mentions, distinct) = table.census.mentions(&body.rows, column)?;
        let (is_named, shape) = (body.headings[column].is_owner(), body.shape(column));
        let is_chosen = |row: &&Row| {
            chosen.binary_search(&table.census.value(body.sheet.cell(row, column))).is_ok()
        };
        let mentions =
            if chosen.is_empty() || body.rows.iter().any(is_chosen) { mentions } else { 0 };
        let is_distinct = DISTINCT_OWNERS.is_met(distinct, body.rows.len());
        candidates.push(Candidate { column, mentions, is_distinct, is_named, shape });
    }
    let mut found = Vec::from_iter(joined(table, &candidates)?);
    let by_place = by_place(&candidates);
    // Among choices from another side, the agents are the ones whom no one mentions.
    let mentions = |it: &Candidate| {
        let is_late = !table.marks_choices || table.is_headed[..it.column].contains(&true);
        if given.lists_strangers() && is_late { 0 } else { it.mentions }
    };
    candidates.sort_by_key(|it| {
        let is_text = it.shape == Shape::Text;
        core::cmp::Reverse((
            it.is_distinct,
            mentions(it),
            it.is_named && is_text,
            it.is_named,
            is_text,
        ))
    });
    let is_rival = |it: &&Candidate| {
        it.is_distinct
            && (it.is_named || table.marks_choices || given.has_other_side || body.rows.len() > 5)
    };
    let by_header = candidates.iter().filter(is_rival).filter(|_| body.header().is_some());
    let by_header = by_header.map(|it| Owners::of(it.column));
    let first = by_header.clone().next().filter(|_| table.marks_choices);
    for owners in first.into_iter().chain([Owners::of(by_place)]).chain(by_header) {
        if found.len() < OFFERED && !found.contains(&owners) {
            found.push(owners);
        }
    }
    Ok(found)
}

/// The values under the first few headings of choices, sorted. Only their mentions count, since
/// two columns of yes and no mention each other too.
fn chosen_values(table: &Table<'_>) -> Result<Vec<usize>, OutOfMemory> {
    let (body, mut values) = (&table.body, Vec::new());
    for column in (0..body.width()).filter(|&it| table.is_headed[it]).take(TRIED_COLUMNS) {
        for cell in body.rows.iter().take(SAMPLE).map(|row| body.sheet.cell(row, column)) {
            values.extend((cell.text != 0).then(|| table.census.value(cell)));
            values.append(&mut table.census.pieces(cell)?);
        }
    }
    values.sort_unstable();
    Ok(values)
}

/// The first column, past addresses and row numbers that are mentioned less than what follows them
/// or are not headed as names.
fn by_place(candidates: &[Candidate]) -> usize {
    let is_label = |two: &&[Candidate]| {
        let (this, next) = (&two[0], &two[1]);
        let is_stamp = this.shape != Shape::Text && this.shape != next.shape;
        is_stamp
            && this.mentions < next.mentions
            && (next.is_distinct || this.shape == Shape::Number && this.mentions > 0)
            || this.mentions == 0
                && next.is_named
                && next.is_distinct
                && (is_stamp || !this.is_named)
    };
    let labels = candidates.windows(2).take_while(is_label).count();
    candidates.get(labels).map_or(0, |it| it.column)
}

/// Two neighbouring columns, such as first and last names, that together are what the lists hold.
fn joined(table: &Table<'_>, candidates: &[Candidate]) -> Result<Option<Owners>, OutOfMemory> {
    let body = &table.body;
    let texts = candidates.windows(2).filter(|two| two.iter().all(|it| it.shape == Shape::Text));
    for (a, b) in texts.take(4).map(|two| (two[0].column, two[1].column)) {
        for (column, other, joint) in [(a, b, " "), (b, a, " "), (a, b, ", "), (b, a, ", ")] {
            let (owners, mut found) = (Owners { column, joined: Some((other, joint)) }, 0);
            for row in
                body.rows.iter().take(SAMPLE).filter(|row| body.sheet.cell(row, other).text != 0)
            {
                let value = table.census.find(&owners.name(body.sheet, row)?)?;
                let is_own = |&cell| Some(table.census.value(cell)) == value;
                found += usize::from(value.is_some() && !body.sheet.row(row).iter().any(is_own));
            }
            if TYPICAL.is_met(found, body.rows.len().clamp(3, SAMPLE)) {
                return Ok(Some(owners));
            }
        }
    }
    Ok(None)
}
