//! A table's header and the agents' rows under it.

use alloc::vec::Vec;

use super::census::Census;
use super::header::{is_aside, series};
use crate::OutOfMemory;
use crate::formats::cells::Row;
use crate::formats::layouts::words::{Heading, Shape};
use crate::formats::limits::collect;
use crate::formats::options::is_column;
use crate::formats::printable::excerpt;
use crate::formats::text::SAMPLE;
use crate::formats::{Columns, ErrorKind, ReadError};

pub(super) struct Body<'s> {
    pub(super) census: &'s Census<'s>,
    pub(super) header: Option<&'s Row>,
    pub(super) rows: Vec<&'s Row>,
    /// One for each column.
    pub(super) headings: Vec<Heading>,
    in_series: Vec<bool>,
    /// Whether some heading is that of a choice.
    pub(super) marks_choices: bool,
}

impl<'s> Body<'s> {
    pub(super) fn under(census: &'s Census<'s>, at: Option<usize>) -> Result<Self, OutOfMemory> {
        let sheet = census.sheet;
        let header = at.map(|at| &sheet.rows[at]);
        let below = sheet.rows[at.map_or(0, |at| at + 1)..].iter();
        let rows = collect(below.filter(|row| !is_aside(census, row, header)))?;
        let width = sheet.width(rows.iter().copied().chain(header));
        let text = |column| header.map_or("", |header| sheet.text(header, column));
        let headings = collect((0..width.max(1)).map(|column| Heading::new(text(column))))?;
        let in_series = series(&headings)?;
        let marks_choices = in_series.contains(&true) || headings.iter().any(Heading::is_choice);
        Ok(Self { census, header, rows, headings, in_series, marks_choices })
    }

    pub(super) fn width(&self) -> usize {
        self.headings.len()
    }

    pub(super) fn heading(&self, column: usize) -> &'s str {
        self.header.map_or("", |header| self.census.sheet.text(header, column))
    }

    pub(super) fn label(&self, column: usize) -> alloc::string::String {
        Columns::label(self.heading(column), column)
    }

    /// A survey numbers all its questions alike, so a series of those says nothing.
    pub(super) fn is_headed_as_choice(&self, column: usize) -> bool {
        let heading = &self.headings[column];
        self.in_series[column] && (heading.stem() != "q" || heading.numbers().len() > 1)
            || heading.is_choice()
    }

    pub(super) fn shape(&self, column: usize) -> Shape {
        // Titles may be among the rows, but not among the later ones.
        let sample = &self.rows[..self.rows.len().min(SAMPLE)];
        let shape = |rows: &[&Row]| {
            Shape::of_most(rows.iter().map(|row| self.census.sheet.text(row, column)))
        };
        Some(shape(&sample[sample.len() / 2..]))
            .filter(|&it| it != Shape::Empty)
            .unwrap_or_else(|| shape(sample))
    }

    /// The columns with that heading; else the one with that number; else the only one whose heading
    /// holds that text.
    pub(super) fn columns_named(&self, name: &str) -> Result<Vec<usize>, ReadError> {
        let lower = name.to_lowercase();
        let matching =
            |test: &dyn Fn(usize) -> bool| collect((0..self.width()).filter(|&it| test(it)));
        let mut found = matching(&|it| is_column(name, self.heading(it), None))?;
        if found.is_empty() {
            found = matching(&|it| is_column(name, "", Some(it)))?;
        }
        if found.is_empty() {
            found = matching(&|it| self.heading(it).to_lowercase().contains(&lower))?;
            found.truncate(usize::from(found.len() == 1));
        }
        if found.is_empty() {
            let known = (0..self.width()).take(20).map(|column| self.label(column)).collect();
            return Err(ErrorKind::NoSuch { what: "column", name: excerpt(name), known }.into());
        }
        Ok(found)
    }
}
