//! The header finder of every kind of table: which rows come before the data, and which of them
//! heads the columns. The kinds differ only in what shows a row to be data.

use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;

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
    let declared = given.header_rows.filter(|_| sheet.has_lines);
    let finder = Finder::new(sheet, sample, given, recurs.filter(|_| declared.is_none()));
    let is_sure = finder.recurs.is_none();
    let start = match declared {
        Some(lines) => sheet.first_after(lines),
        None => {
            let end = if is_sure { sheet.rows.len() } else { sample.len() };
            let is_answer = |row: &Row| is_sure || !finder.is_unstamped(row, Shape::Text);
            let mut rows = finder.after_named()..end;
            rows.find(|&at| is_data(at, &sheet.rows[at]) && is_answer(&sheet.rows[at]))
                .unwrap_or(end)
        }
    };
    let (header, sign) = finder.header(start)?;
    if is_sure {
        return Ok(Top { start, header, sign });
    }
    let Some(header) = header else { return Ok(Top::default()) };
    let mut is_heading = |at: usize| {
        let row = &sample[at];
        let lacks_stamp = finder.is_unstamped(row, Shape::Empty) && !is_data(at, row);
        sheet.filled(row).count() > 1 && (lacks_stamp || finder.is_unstamped(row, Shape::Text))
    };
    let start = (header + 1..sample.len()).find(|&at| !is_heading(at)).unwrap_or(sample.len());
    Ok(Top { start, header: Some(header), sign })
}

struct Finder<'a> {
    sheet: &'a Sheet,
    sample: &'a [Row],
    recurs: Option<Recurs<'a>>,
    /// A few headings that the reading gives, in lower case.
    names: Vec<String>,
    /// The column in which the data have times.
    stamps: Option<usize>,
    /// How many cells a row needs to be as wide as the data.
    width: usize,
}

impl<'a> Finder<'a> {
    fn new(sheet: &'a Sheet, sample: &'a [Row], given: &Given, recurs: Option<Recurs<'a>>) -> Self {
        // A name that may be another file's could be a cell of this one's data.
        let is_own = |name: &String| {
            let is_owners = given.has_other_side && given.name_column.as_ref() == Some(name);
            is_owners || given.header_rows.is_some() || !given.optional.contains(name)
        };
        let names = given.columns().filter(|name| !is_digits(name) && is_own(name));
        let typical = &sample[sample.len() / 2..];
        let has_times = |&column: &usize| {
            typical.iter().all(|row| Shape::of(sheet.text(row, column)) == Shape::Time)
        };
        Self {
            sheet,
            sample,
            recurs,
            names: names.take(4).map(|name| name.to_lowercase()).collect(),
            stamps: (0..sheet.width(typical).min(SAMPLE)).find(has_times),
            width: match recurs {
                Some(_) => sheet.width(sample),
                None => sheet.width(typical).saturating_sub(1),
            },
        }
    }

    fn has_name(&self, row: &Row, test: fn(&str, &str) -> bool) -> bool {
        self.names
            .iter()
            .any(|name| self.sheet.filled(row).any(|text| test(&text.to_lowercase(), name)))
    }

    /// The row after the one that the reading names, unless an earlier one may be meant.
    fn after_named(&self) -> usize {
        let first =
            self.sample.iter().position(|row| self.has_name(row, |text, name| text.contains(name)));
        first.filter(|&at| self.has_name(&self.sample[at], str::eq)).map_or(0, |at| at + 1)
    }

    /// Forms stamp every answer, so a row of words that has this in place of a time is none.
    fn is_unstamped(&self, row: &Row, shape: Shape) -> bool {
        self.stamps.is_some_and(|column| Shape::of(self.sheet.text(row, column)) == shape)
            && self.sheet.filled(row).all(|text| Shape::of(text) == Shape::Text)
    }

    /// The row before `start` that reads most like a header.
    fn header(&self, start: usize) -> Result<(Option<usize>, Sign), OutOfMemory> {
        let (mut best, is_sure) = (None, self.recurs.is_none());
        for (at, row) in self.sample.iter().enumerate().take(start) {
            let sign = self.sign(at)?;
            let is_wide = is_sure && self.sheet.row(row).len() >= self.width;
            // Titles come before a header, and agents after it: of weak signs the first counts.
            let later = if sign >= Sign::Plain { at } else { 0 };
            let fuller = if is_sure { self.sheet.filled(row).count() } else { 0 };
            let rank = (sign == Sign::Named, is_wide, sign, later, fuller, Reverse(at));
            best = best.max((sign > Sign::None).then_some(rank));
        }
        Ok(best.map_or((None, Sign::None), |(_, _, sign, .., Reverse(at))| (Some(at), sign)))
    }

    fn sign(&self, at: usize) -> Result<Sign, OutOfMemory> {
        let (sheet, row, below) = (self.sheet, &self.sample[at], &self.sample[at + 1..]);
        let mut texts = sheet.filled(row);
        let is_remark =
            texts.next().is_some_and(|text| text.starts_with("# ") || text.starts_with("{\""));
        let is_stamped = sheet.texts(row).any(|text| Shape::of(text).is_stamp());
        let is_again = self.sample[..at].iter().any(|other| is_copy(sheet, row, other));
        if texts.next().is_none() || is_remark || self.recurs.is_some() && (is_stamped || is_again)
        {
            return Ok(Sign::None);
        }
        let headings = collect_small(sheet.texts(row).take(SAMPLE).map(Heading::new))?;
        let has_owner = headings.iter().any(|it| it.is_owner() && it.numbers().is_empty());
        let has_choices =
            headings.iter().any(Heading::is_choice) || series(&headings)?.contains(&true);
        let is_strange =
            !self.recurs.is_some_and(|recurs| sheet.row(row).iter().copied().any(recurs));
        let is_repeated = below.iter().any(|other| is_copy(sheet, other, row));
        let is_misspelt = self.recurs.is_some() && has_slip(sheet, row, below);
        let signs = [
            (self.has_name(row, str::eq), Sign::Named),
            (has_owner && has_choices, Sign::Plain),
            (has_owner || has_choices && (is_strange || is_repeated), Sign::Worded),
            (sheet.row(row).len() >= self.width && is_strange && !is_misspelt, Sign::Strange),
        ];
        Ok(signs.into_iter().find(|&(shows, _)| shows).map_or(Sign::None, |(_, sign)| sign))
    }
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
