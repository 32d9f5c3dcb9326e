//! The header finder of every kind of table: which rows come before the data, and which of them
//! heads the columns. The kinds differ only in what shows a row to be data.

use alloc::vec::Vec;

use crate::OutOfMemory;
use crate::formats::Given;
use crate::formats::cells::{Cell, Row, Sheet};
use crate::formats::clues::{Heading, Shape};
use crate::formats::limits::{collect_small, filled};
use crate::formats::text::{SAMPLE, is_digits};

/// How much a row reads like a header.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sign {
    #[default]
    None,
    /// It is as wide as the data, and shares no text with them.
    Strange,
    /// It has a word for agents, or for choices.
    Worded,
    /// It has both.
    Plain,
    /// The reading names one of its cells as a column.
    Named,
}

/// The top of a table.
#[derive(Clone, Copy, Default)]
pub(crate) struct Top {
    /// The first row of data.
    pub(crate) start: usize,
    pub(crate) header: Option<usize>,
    pub(crate) sign: Sign,
}

/// Whether a cell's value is in another row too.
type Recurs<'a> = &'a dyn Fn(Cell) -> bool;

/// Every row of data passes `is_data`, unless `recurs` is given. Then some may not, as the row of
/// an agent who shares no name with the others, and so the data begin right under the header.
pub(crate) fn find(
    sheet: &Sheet,
    given: &Given,
    recurs: Option<Recurs<'_>>,
    mut is_data: impl FnMut(usize, &Row) -> bool,
) -> Result<Top, OutOfMemory> {
    let sample = &sheet.rows[..sheet.rows.len().min(SAMPLE)];
    let names = || {
        given
            .columns()
            .filter(|name| {
                !is_digits(name)
                    && (given.header_rows.is_some()
                        || !given.optional.contains(name)
                        || given.has_other_side && given.name_column.as_ref() == Some(name))
            })
            .take(4)
    };
    let is_named = |row: &Row| {
        names().any(|name| sheet.texts(row).any(|text| text.eq_ignore_ascii_case(name)))
    };
    let declared = given.header_rows.filter(|_| sheet.has_lines);
    let is_sure = recurs.is_none() || declared.is_some();
    let typical = &sample[sample.len() / 2..];
    let times = (0..sheet.width(typical).min(SAMPLE)).find(|&column| {
        typical.iter().all(|row| Shape::of(sheet.text(row, column)) == Shape::Time)
    });
    // Forms stamp every answer, so a row of words with no time where the others have one is none.
    let is_unstamped = |row: &Row, shape| {
        times.is_some_and(|column| Shape::of(sheet.text(row, column)) == shape)
            && sheet.filled(row).all(|text| Shape::of(text) == Shape::Text)
    };
    let mut start = match declared {
        Some(lines) => sheet.rows.partition_point(|row| row.line <= lines),
        None => {
            let named = sample.iter().position(is_named).map_or(0, |at| at + 1);
            let mut rows =
                (named..sheet.rows.len()).take(if is_sure { usize::MAX } else { SAMPLE });
            let first = rows.find(|&at| {
                is_data(at, &sheet.rows[at])
                    && (is_sure || !is_unstamped(&sheet.rows[at], Shape::Text))
            });
            first.unwrap_or(if is_sure { sheet.rows.len() } else { sample.len() })
        }
    };

    let width = sheet.width(if is_sure { typical } else { sample });
    let mut best = None;
    for (at, row) in sample.iter().enumerate().take(start) {
        let mut texts = sheet.filled(row);
        let is_remark =
            texts.next().is_some_and(|text| text.starts_with("# ") || text.starts_with("{\""));
        let is_stamped = !is_sure && sheet.texts(row).any(|text| Shape::of(text).is_stamp());
        if texts.next().is_none() || is_remark || is_stamped {
            continue;
        }
        let headings = collect_small(sheet.texts(row).take(SAMPLE).map(Heading::new))?;
        let has_owner = headings.iter().any(|it| it.is_owner() && it.numbers().is_empty());
        let has_choices =
            headings.iter().any(Heading::is_choice) || series(&headings)?.contains(&true);
        let is_strange = !recurs.is_some_and(|recurs| sheet.row(row).iter().copied().any(recurs));
        let is_repeated = sample[at + 1..].iter().any(|other| is_copy(sheet, other, row));
        let is_wide = sheet.row(row).len() + usize::from(is_sure) >= width;
        let sign = match (has_owner, has_choices) {
            _ if sample[..at].iter().any(|other| is_copy(sheet, row, other)) && !is_sure => {
                continue;
            }
            _ if is_named(row) => Sign::Named,
            (true, true) => Sign::Plain,
            (true, false) => Sign::Worded,
            (false, true) if is_strange || is_repeated => Sign::Worded,
            _ if is_wide && (is_sure || is_strange && !has_slip(sheet, row, &sample[at + 1..])) => {
                Sign::Strange
            }
            _ => continue,
        };
        // Titles come before a header, and agents after it: of weak signs the first counts.
        let later = if sign >= Sign::Plain { at } else { 0 };
        let rank = (
            sign == Sign::Named,
            is_sure && is_wide,
            sign,
            later,
            sheet.filled(row).count() * usize::from(is_sure),
        );
        if best.is_none_or(|(best, _)| rank > best) {
            best = Some((rank, at));
        }
    }
    let (sign, header) = best.map_or((Sign::None, None), |(rank, at)| (rank.2, Some(at)));
    if !is_sure {
        start = header.map_or(0, |at| at + 1);
        while let Some(row) =
            sample.get(start).filter(|row| header.is_some() && sheet.filled(row).nth(1).is_some())
        {
            if !(is_unstamped(row, Shape::Text)
                || is_unstamped(row, Shape::Empty) && !is_data(start, row))
            {
                break;
            }
            start += 1;
        }
    }
    Ok(Top { start, header, sign })
}

/// For each heading, whether it is one of a series such as `Roommate 1`, `Roommate 2`.
pub(super) fn series(headings: &[Heading]) -> Result<Vec<bool>, OutOfMemory> {
    let mut series = filled(headings.len(), false)?;
    for (at, two) in headings.windows(2).enumerate() {
        let steps = two[0].numbers().into_iter().zip(two[1].numbers()).any(|(a, b)| {
            let starts = a.value.min(b.value) <= 1 || series[at];
            a.value.abs_diff(b.value) == 1
                && (starts || a.value > b.value && !two[0].stem().is_empty())
        });
        if steps && two[0].stem() == two[1].stem() {
            series[at..at + 2].fill(true);
        }
    }
    Ok(series)
}

/// Whether a cell is one slip away from a cell below, as a misspelt name is.
fn has_slip(sheet: &Sheet, row: &Row, below: &[Row]) -> bool {
    let short = |row| sheet.filled(row).take(8).filter(|text| (3..40).contains(&text.len()));
    let is_near =
        |text| below.iter().flat_map(short).any(|other| strsim::osa_distance(text, other) == 1);
    short(row).any(is_near)
}

/// Whether most of a row's cells are those of the header.
pub(super) fn is_copy(sheet: &Sheet, row: &Row, header: &Row) -> bool {
    let cells = sheet.row(row).iter().zip(sheet.row(header));
    let same = cells.filter(|(a, b)| a.text == b.text && a.text != 0).count();
    same > 1 && 2 * same > sheet.filled(row).count()
}
