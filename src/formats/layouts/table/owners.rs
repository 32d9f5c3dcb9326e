//! Which column of a table holds the agents: the one that the others mention.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::body::Body;
use crate::OutOfMemory;
use crate::formats::cells::Row;
use crate::formats::layouts::words::Shape;
use crate::formats::text::SAMPLE;
use crate::formats::{Options, ReadError};

/// How many columns are tried, and how many are offered.
const TRIED: usize = 32;
const OFFERED: usize = 3;

/// Where the agents' names are: in one column, or in two that make a name together.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Owners {
    pub(super) column: usize,
    pub(super) joined: Option<(usize, &'static str)>,
}

impl Owners {
    fn of(column: usize) -> Self {
        Self { column, joined: None }
    }

    pub(super) fn holds(self, column: usize) -> bool {
        column == self.column || self.joined.is_some_and(|(other, _)| other == column)
    }

    pub(super) fn name(self, body: &Body<'_>, row: &Row) -> String {
        let text = |column| body.census.sheet.text(row, column);
        match self.joined.filter(|&(other, _)| !text(other).is_empty()) {
            Some((other, joint)) => format!("{}{joint}{}", text(self.column), text(other)),
            None => text(self.column).into(),
        }
    }
}

/// A column that may be the agents'.
struct Candidate {
    column: usize,
    mentions: usize,
    is_distinct: bool,
    is_named: bool,
    shape: Shape,
}

/// The likeliest first.
pub(super) fn find(body: &Body<'_>, options: &Options) -> Result<Vec<Owners>, ReadError> {
    if let Some(name) = &options.name_column {
        let column = body.columns_named(name);
        if column.is_ok() || !options.has_other_side {
            return Ok([Owners::of(column?[0])].into());
        }
    }
    let mut candidates = Vec::new();
    let is_free = |&column: &usize| {
        !matches!(body.shape(column), Shape::Empty | Shape::Time)
            && !options.ignores(body.heading(column), column)
    };
    let has_others = (0..body.width()).any(|it| !body.is_headed_as_choice(it) && is_free(&it));
    let free = (0..body.width())
        .filter(|&it| !has_others || !body.is_headed_as_choice(it))
        .filter(is_free);
    let chosen = chosen_values(body)?;
    for column in free.take(TRIED) {
        let (mentions, distinct) = body.census.mentions(&body.rows, column)?;
        let (is_named, shape) = (body.headings[column].is_owner(), body.shape(column));
        let is_chosen = |row: &&Row| {
            chosen.binary_search(&body.census.value(body.census.sheet.cell(row, column))).is_ok()
        };
        let mentions =
            if chosen.is_empty() || body.rows.iter().any(is_chosen) { mentions } else { 0 };
        let is_distinct = 3 * distinct >= 2 * body.rows.len();
        candidates.push(Candidate { column, mentions, is_distinct, is_named, shape });
    }
    let mut found = Vec::from_iter(joined(body, &candidates)?);
    let by_place = by_place(&candidates);
    // Among choices from another side, the agents are the ones whom no one mentions.
    let mentions = |it: &Candidate| {
        if options.lists_strangers() && !body.marks_choices { 0 } else { it.mentions }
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
            && (it.is_named || body.marks_choices || options.has_other_side || body.rows.len() > 5)
    };
    let by_header = candidates.iter().filter(is_rival).filter(|_| body.header.is_some());
    let by_header = by_header.map(|it| Owners::of(it.column));
    let first = by_header.clone().next().filter(|_| body.marks_choices);
    for owners in first.into_iter().chain([Owners::of(by_place)]).chain(by_header) {
        if found.len() < OFFERED && !found.contains(&owners) {
            found.push(owners);
        }
    }
    Ok(found)
}

/// The values under the first few headings of choices, sorted. Only their mentions count, since
/// two columns of yes and no mention each other too.
fn chosen_values(body: &Body<'_>) -> Result<Vec<usize>, OutOfMemory> {
    let mut values = Vec::new();
    for column in (0..body.width()).filter(|&it| body.is_headed_as_choice(it)).take(TRIED) {
        for cell in body.rows.iter().take(SAMPLE).map(|row| body.census.sheet.cell(row, column)) {
            values.extend((cell.text != 0).then(|| body.census.value(cell)));
            values.append(&mut body.census.pieces(cell)?);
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
fn joined(body: &Body<'_>, candidates: &[Candidate]) -> Result<Option<Owners>, OutOfMemory> {
    let texts = candidates.windows(2).filter(|two| two.iter().all(|it| it.shape == Shape::Text));
    for (a, b) in texts.take(4).map(|two| (two[0].column, two[1].column)) {
        for (column, other, joint) in [(a, b, " "), (b, a, " "), (a, b, ", "), (b, a, ", ")] {
            let (owners, mut found) = (Owners { column, joined: Some((other, joint)) }, 0);
            for row in body
                .rows
                .iter()
                .take(SAMPLE)
                .filter(|row| body.census.sheet.cell(row, other).text != 0)
            {
                let value = body.census.find(&owners.name(body, row))?;
                let is_own = |&cell| Some(body.census.value(cell)) == value;
                found +=
                    usize::from(value.is_some() && !body.census.sheet.row(row).iter().any(is_own));
            }
            if 2 * found >= body.rows.len().clamp(3, SAMPLE) {
                return Ok(Some(owners));
            }
        }
    }
    Ok(None)
}
