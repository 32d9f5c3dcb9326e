//! Lists from rows of cells whose columns have their roles.

use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::{Group, List, Rows, Seats};
use crate::OutOfMemory;
use crate::formats::cells::{Cell, Row, Sheet};
use crate::formats::decimal::Key;
use crate::formats::finder::loose_key;
use crate::formats::limits::{collect, filled, owned, push, push_text};
use crate::formats::{ErrorKind, Format, Names, Origin, ReadError};

const NUMBER: &str =
    "a rank or a score. If this means that the partner is not wanted, pass it to --no-wish";

/// Where the agents' names are: in one column, or in two that make a name together.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Owners {
    pub(crate) column: usize,
    pub(crate) joined: Option<(usize, &'static str)>,
}

impl Owners {
    pub(crate) fn of(column: usize) -> Self {
        Self { column, joined: None }
    }

    pub(crate) fn columns(self) -> impl Iterator<Item = usize> {
        [self.column].into_iter().chain(self.joined.map(|(other, _)| other))
    }

    pub(crate) fn name(self, sheet: &Sheet, row: &Row) -> Result<String, OutOfMemory> {
        let mut name = owned(sheet.text(row, self.column))?;
        if let Some((other, joint)) = self.joined.filter(|it| !sheet.text(row, it.0).is_empty()) {
            push_text(&mut name, joint)?;
            push_text(&mut name, sheet.text(row, other))?;
        }
        Ok(name)
    }
}

/// The role of each column that is used.
#[derive(Clone, Default)]
pub(crate) struct Plan {
    pub(crate) owners: Owners,
    pub(crate) choices: Vec<usize>,
    pub(crate) number: Option<usize>,
    pub(crate) capacity: Option<usize>,
    pub(crate) priority: Option<Priority>,
}

/// The column by which places with no list rank the agents.
#[derive(Clone, Copy)]
pub(crate) struct Priority {
    pub(crate) column: usize,
    pub(crate) is_highest_first: bool,
}

/// A cell's rank or score: `Some(None)` for no wish, and `None` for what is neither.
pub(crate) type Figure<'a> = &'a mut dyn FnMut(&str, usize) -> Option<Option<Key>>;

fn figure_in(text: &str, line: usize, figure: Figure<'_>) -> Result<Option<Key>, ReadError> {
    figure(text, line).ok_or_else(|| ErrorKind::unexpected(text, NUMBER).at(line))
}

impl Plan {
    /// An agent and its choices in each row. With `is_whole`, the only column holds a whole list.
    pub(crate) fn lists<'t>(
        &self,
        sheet: &Sheet,
        body: &[&Row],
        is_whole: bool,
    ) -> Result<Group<'t>, ReadError> {
        // For each length of row, how many choices it reaches into. Short rows then cost little.
        let last = self.choices.iter().max().map_or(0, |last| last + 1);
        let mut reach = filled(last + 1, 0)?;
        self.choices.iter().zip(1..).for_each(|(&column, count)| reach[column + 1] = count);
        (1..reach.len()).for_each(|len| reach[len] = reach[len].max(reach[len - 1]));

        let mut rows = Rows::of_cells(&sheet.texts);
        for row in body {
            let reached = self.choices[..reach[sheet.row(row).len().min(last)]].iter();
            let list = match is_whole {
                true => List::Cell(sheet.cell(row, self.choices[0]).text),
                false => rows.strict(reached.map(|&column| sheet.cell(row, column)))?,
            };
            rows.push(row.line, self.owners.name(sheet, row)?, list)?;
            self.add_figures(&mut rows, sheet, row)?;
        }
        Ok(rows.finish())
    }

    /// A row for each wish. Without numbers, the order of the rows counts.
    pub(crate) fn wishes<'t>(
        &self,
        sheet: &Sheet,
        body: &[&Row],
        format: Format,
        figure: Figure<'_>,
    ) -> Result<Group<'t>, ReadError> {
        // Agents keep the order of their first rows, under any spelling.
        let (mut agents, mut spelling, mut wishes) = (Names::default(), String::new(), Vec::new());
        for (at, row) in body.iter().enumerate() {
            loose_key(&self.owners.name(sheet, row)?, &mut spelling)?;
            let whom = sheet.cell(row, self.choices[0]);
            let key = match self.number.filter(|_| whom.text != 0) {
                Some(column) => figure_in(sheet.text(row, column), row.line, figure)?,
                None => Some((at as i128, 0)),
            };
            push(&mut wishes, (agents.add(&spelling)?.0, at, key, whom))?;
        }
        wishes.sort_unstable_by_key(|&(agent, at, ..)| (agent, at));
        let mut rows = Rows::of_cells(&sheet.texts);
        for own in wishes.chunk_by(|a, b| a.0 == b.0) {
            let mut list = collect(own.iter().filter_map(|&(.., key, whom)| Some((key?, whom))))?;
            if format != Format::Scores
                && self.number.is_some()
                && list.iter().any(|wish| wish.0.0 > list.len() as i128)
            {
                // A rank is left out, as a choice is by an empty cell.
                push(&mut list, ((i128::MIN, 0), Cell::default()))?;
            }
            let (first, list) = (body[own[0].1], rows.ranked(&mut list, format)?);
            rows.push(first.line, self.owners.name(sheet, first)?, list)?;
            own.iter().try_for_each(|wish| self.add_figures(&mut rows, sheet, body[wish.1]))?;
        }
        Ok(rows.finish())
    }

    /// Gives the last of `rows` the priority and the capacity in `row`.
    fn add_figures(
        &self,
        rows: &mut Rows<'_>,
        sheet: &Sheet,
        row: &Row,
    ) -> Result<(), OutOfMemory> {
        if let Some(Priority { column, is_highest_first }) = self.priority {
            let text = owned(sheet.text(row, column))?;
            push(&mut rows.priorities, (rows.rows.len() - 1, text, row.line))?;
            rows.is_highest_first = is_highest_first;
        }
        self.capacity.map_or(Ok(()), |column| rows.seat(owned(sheet.text(row, column))?))
    }
}

impl Seats {
    /// A name and its capacity in each row.
    pub(crate) fn in_rows(
        sheet: &Sheet,
        rows: &[&Row],
        names: Owners,
        column: usize,
    ) -> Result<Vec<Self>, OutOfMemory> {
        let mut seats = Vec::new();
        for row in rows {
            let (name, count) = (Some(names.name(sheet, row)?), owned(sheet.text(row, column))?);
            push(
                &mut seats,
                Self { name, count, line: row.line, origin: Origin::Main, may_be_heading: false },
            )?;
        }
        Ok(seats)
    }
}

/// A row for each agent and a column for each partner.
pub(crate) struct Grid {
    pub(crate) plan: Plan,
    /// If the rows have no names, the number of the first.
    pub(crate) first_number: Option<usize>,
    /// The name of each column of the plan's choices.
    pub(crate) partners: Vec<String>,
    /// Whether a row and a column of the same name are the same agent.
    pub(crate) has_diagonal: bool,
}

impl Grid {
    /// The lists of the rows, or those of the columns.
    pub(crate) fn lists<'t>(
        &self,
        sheet: &Sheet,
        body: &[&Row],
        format: Format,
        by_columns: bool,
        figure: Figure<'_>,
    ) -> Result<Group<'t>, ReadError> {
        let (mut texts, mut owners, mut partners) = (Names::default(), Vec::new(), Vec::new());
        self.partners.iter().try_for_each(|name| push(&mut partners, texts.add(name)?.0))?;
        let mut lists = filled(if by_columns { partners.len() } else { body.len() }, Vec::new())?;
        for (at, row) in body.iter().enumerate() {
            let owner = match self.first_number {
                Some(first) => (first + at).to_string(),
                None => self.plan.owners.name(sheet, row)?,
            };
            push(&mut owners, texts.add(&owner)?.0)?;
            let reached =
                self.plan.choices.iter().take_while(|&&column| column < sheet.row(row).len());
            for (place, &column) in reached.enumerate() {
                if self.has_diagonal && self.partners[place].eq_ignore_ascii_case(&owner) {
                    continue;
                }
                if let Some(key) = figure_in(sheet.text(row, column), row.line, figure)? {
                    let (list, text) =
                        if by_columns { (place, owners[at]) } else { (at, partners[place]) };
                    push(&mut lists[list], (key, Cell { text, line: row.line as u32 }))?;
                }
            }
        }
        let texts = Rc::new(texts);
        let mut rows = Rows::of_cells(&texts);
        for (at, mut list) in lists.into_iter().enumerate() {
            let (owner, row) =
                if by_columns { (partners[at], body[0]) } else { (owners[at], body[at]) };
            let list = rows.ranked(&mut list, format)?;
            rows.push(row.line, owned(texts.name(owner))?, list)?;
            if !by_columns {
                self.plan.add_figures(&mut rows, sheet, row)?;
            }
        }
        Ok(rows.finish())
    }
}
