//! Which column of a table holds the agents, and which hold their choices.

use alloc::vec::Vec;

use super::grid::{Grid, Row};
use super::headings::{Heading, Shape};
use crate::OutOfMemory;
use crate::formats::finder::Finder;
use crate::formats::limits::{collect, filled, push};
use crate::formats::text::SAMPLE;
use crate::formats::warning::first_few;
use crate::formats::{ErrorKind, ReadError, Warning};

/// How many columns are tried as that of the agents.
const CANDIDATES: usize = 32;

/// For each cell of a header, whether it heads choices: by its words, or as one of a series such
/// as `Roommate 1`, `Roommate 2`.
pub(super) fn choice_headings(grid: &Grid, header: &Row) -> Result<Vec<bool>, OutOfMemory> {
    let mut choices = filled(grid.cells(header).len(), false)?;
    let mut before = (None, alloc::string::String::new());
    for (column, cell) in grid.cells(header).enumerate() {
        let heading = Heading::new(cell);
        let (number, stem) = (heading.number(), heading.stem());
        choices[column] = heading.is_choice();
        if let Some((this, last)) = number.zip(before.0).filter(|_| stem == before.1) {
            // A series counts from 0 or 1, up or down.
            let continues =
                this.abs_diff(last) == 1 && (this.min(last) <= 1 || choices[column - 1]);
            let descends = last.checked_sub(1) == Some(this) && !stem.is_empty();
            if (continues || descends) && !heading.is_remark() {
                choices[column - 1..=column].fill(true);
            }
        }
        before = (number, stem);
    }
    Ok(choices)
}

pub(super) struct Columns<'a> {
    grid: &'a Grid,
    header: Option<&'a Row>,
    rows: &'a [&'a Row],
    headed_as_choice: Vec<bool>,
    has_choice_headings: bool,
    width: usize,
}

/// The columns of choices, best first, and a warning that names the others.
pub(super) struct Choices {
    pub(super) columns: Vec<usize>,
    /// Whether the one column holds whole lists, as under `Preferences`.
    pub(super) holds_lists: bool,
    pub(super) warning: Option<Warning>,
}

impl<'a> Columns<'a> {
    pub(super) fn new(
        grid: &'a Grid,
        header: Option<&'a Row>,
        rows: &'a [&'a Row],
    ) -> Result<Self, OutOfMemory> {
        let headed_as_choice =
            header.map(|row| choice_headings(grid, row)).transpose()?.unwrap_or_default();
        let has_choice_headings = headed_as_choice.contains(&true);
        let width = rows.iter().map(|row| grid.cells(row).len()).max().unwrap_or(0);
        Ok(Self { grid, header, rows, headed_as_choice, has_choice_headings, width })
    }

    /// The column of the lists' owners.
    pub(super) fn owners(&self) -> Result<usize, ReadError> {
        let owners = self.owners_by_header()?.map_or_else(|| self.owners_by_place(), Ok)?;
        let heading = Heading::new(self.heading(owners));
        match self.header {
            Some(header)
                if !self.rows.is_empty() && heading.is_choice() && heading.number().is_some() =>
            {
                let expected = "a column with each agent's own name before it";
                Err(ErrorKind::unexpected(self.heading(owners), expected).at(header.line))
            }
            _ => Ok(owners),
        }
    }

    /// Where a header marks the choices: the other column that they mention most.
    fn owners_by_header(&self) -> Result<Option<usize>, OutOfMemory> {
        if !self.has_choice_headings {
            return Ok(None);
        }
        let mut best = (None, (0, false, false));
        let others = (0..self.width).filter(|&c| !self.is_headed_as_choice(c) && self.is_text(c));
        for column in others.take(CANDIDATES) {
            let is_owner = Heading::new(self.heading(column)).is_owner();
            let is_plain = is_owner && self.shape(column) == Shape::Text;
            let score = (self.grid.mentions(self.rows, column)?, is_plain, is_owner);
            if score > best.1 {
                best = (Some(column), score);
            }
        }
        Ok(best.0)
    }

    /// The first column, past times, and past addresses and row numbers that are mentioned less
    /// than what follows them.
    fn owners_by_place(&self) -> Result<usize, OutOfMemory> {
        let mut candidates = (0..self.width.min(CANDIDATES)).filter(|&column| self.is_text(column));
        let mut owners = candidates.next().unwrap_or(0);
        for next in candidates {
            let shape = self.shape(owners);
            let is_label = shape != Shape::Text && shape != self.shape(next);
            if !is_label
                || self.grid.mentions(self.rows, owners)? >= self.grid.mentions(self.rows, next)?
            {
                break;
            }
            owners = next;
        }
        Ok(owners)
    }

    pub(super) fn choices(
        &self,
        owners: usize,
        finder: &mut Finder<'_>,
    ) -> Result<Choices, ReadError> {
        let (mut columns, mut skipped) = (Vec::new(), Vec::new());
        let contents = self.contents(owners, finder)?;
        let owners_shape = self.shape(owners);
        for (column, content) in contents.iter().enumerate().filter(|&(column, _)| column != owners)
        {
            if self.holds_choices(column, content, (owners, owners_shape))? {
                push(&mut columns, column)?;
            } else if !content.first.is_empty() {
                let heading = self.heading(column);
                push(&mut skipped, if heading.is_empty() { content.first } else { heading })?;
            }
        }
        self.sort_by_heading(&mut columns)?;
        let holds_lists = matches!(columns[..], [only] if self.is_headed_as_choice(only)
            && Heading::new(self.heading(only)).number().is_none());
        let (count, labels) = (skipped.len(), first_few(skipped.into_iter()));
        let warning = (count > 0).then_some(Warning::SkippedColumns { count, labels });
        Ok(Choices { columns, holds_lists, warning })
    }

    fn holds_choices(
        &self,
        column: usize,
        content: &Content<'_>,
        (owners, owners_shape): (usize, Shape),
    ) -> Result<bool, ReadError> {
        const WHY: &str = "the column holds agents' names, but they may not be choices. Head it \
                           like the other choices, or remove it";
        let text = self.heading(column);
        let heading = Heading::new(text);
        if let Some(header) =
            self.header.filter(|_| content.has_agents && heading.is_veto() && !heading.is_remark())
        {
            return Err(ErrorKind::ambiguous(text, WHY).at(header.line));
        }
        if self.is_headed_as_choice(column) {
            return Ok(true);
        }
        let repeats_owners = content.repeats == self.rows.len() && !text.is_empty();
        if content.first.is_empty() || column < owners || repeats_owners || heading.is_remark() {
            return Ok(false);
        }
        let shape = Shape::of(content.first);
        let is_stamp = matches!(shape, Shape::Time | Shape::Email) && shape != owners_shape;
        let is_set_apart = !text.is_empty() && self.has_choice_headings;
        Ok(content.has_agents || !is_stamp && !is_set_apart)
    }

    /// One pass over the cells, since rows may differ greatly in length.
    fn contents(
        &self,
        owners: usize,
        finder: &mut Finder<'_>,
    ) -> Result<Vec<Content<'a>>, OutOfMemory> {
        let mut contents = filled(self.width, Content::default())?;
        for row in self.rows {
            let owner = self.grid.cell(row, owners);
            for (content, cell) in contents.iter_mut().zip(self.grid.cells(row)) {
                if content.first.is_empty() {
                    content.first = cell;
                }
                content.repeats += usize::from(cell == owner);
                content.has_agents =
                    content.has_agents || !cell.is_empty() && finder.knows(cell)?;
            }
        }
        Ok(contents)
    }

    /// `Choice 10` comes after `Choice 2`, wherever its column is.
    fn sort_by_heading(&self, columns: &mut [usize]) -> Result<(), OutOfMemory> {
        let headings = columns.iter().map(|&column| (Heading::new(self.heading(column)), column));
        let stem = headings.clone().next().map(|(heading, _)| heading.stem());
        let mut numbered = collect(headings.map_while(|(heading, column)| {
            Some((heading.number().filter(|_| Some(heading.stem()) == stem)?, column))
        }))?;
        if numbered.len() == columns.len() {
            numbered.sort_unstable();
            columns.iter_mut().zip(numbered).for_each(|(place, (_, column))| *place = column);
        }
        Ok(())
    }

    fn heading(&self, column: usize) -> &'a str {
        self.header.map_or("", |header| self.grid.cell(header, column))
    }

    fn is_headed_as_choice(&self, column: usize) -> bool {
        self.headed_as_choice.get(column) == Some(&true)
    }

    fn is_text(&self, column: usize) -> bool {
        !matches!(self.shape(column), Shape::Empty | Shape::Time)
    }

    pub(super) fn shape(&self, column: usize) -> Shape {
        // Titles may be among the rows, but they are not linked.
        let linked = self.rows.iter().take(SAMPLE).filter(|row| row.is_linked).count();
        let rows = self.rows.iter().take(SAMPLE).filter(|row| linked == 0 || row.is_linked);
        Shape::of_most(rows.map(|row| self.grid.cell(row, column)))
    }
}

/// What a column holds.
#[derive(Clone, Default)]
struct Content<'a> {
    first: &'a str,
    has_agents: bool,
    /// In how many rows it repeats the owner.
    repeats: usize,
}
