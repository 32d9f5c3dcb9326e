//! A table under its header: the columns that a reading names, and the reading that a plan amounts to.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::header::{Sign, Top};
use crate::OutOfMemory;
use crate::formats::cells::{Row, Sheet};
use crate::formats::clues::{self, Heading, Shape, TYPICAL};
use crate::formats::layouts::{Owners, Plan, Priority, Settled};
use crate::formats::limits::{collect, collect_small, filled, push};
use crate::formats::printable::excerpt;
use crate::formats::text::{SAMPLE, is_placeholder};
use crate::formats::warning::{Tally, first_few};
use crate::formats::{Columns, ErrorKind, FileReading, Given, Names, ReadError, Warning, decimal};

pub(crate) struct Body<'s> {
    pub(crate) sheet: &'s Sheet,
    pub(crate) given: &'s Given,
    pub(crate) top: Top,
    pub(crate) rows: Vec<&'s Row>,
    /// One for each column.
    pub(crate) headings: Vec<Heading>,
    /// Between blanks an empty corner leaves no cell, so the header may begin this much later.
    shift: usize,
    /// The headings in lower case, and the columns of each.
    spellings: Names,
    headed: Vec<(u32, usize)>,
    /// The columns that the reading names.
    pub(crate) owners: Option<Owners>,
    pub(crate) named: Plan,
    pub(crate) ignored: Vec<bool>,
    found: Vec<String>,
    /// The flag that would use a column of numbers.
    pub(crate) number_flag: &'static str,
}

impl<'s> Body<'s> {
    pub(crate) fn new(
        sheet: &'s Sheet,
        given: &'s Given,
        top: Top,
        shift: usize,
    ) -> Result<Self, ReadError> {
        let rows = collect(&sheet.rows[top.start..])?;
        let width = sheet.width(&sheet.rows).max(1);
        let mut this = Self {
            sheet,
            given,
            top,
            rows,
            headings: Vec::new(),
            shift,
            spellings: Names::default(),
            headed: Vec::new(),
            owners: None,
            named: Plan::default(),
            ignored: filled(width, false)?,
            found: Vec::new(),
            number_flag: "--capacity-column",
        };
        this.headings = collect_small((0..width).map(|column| Heading::new(this.heading(column))))?;
        for column in 0..width {
            let spelling = this.spellings.add(&excerpt(this.heading(column)).to_lowercase())?.0;
            push(&mut this.headed, (spelling, column))?;
        }
        this.headed.sort_unstable();
        this.obey()?;
        Ok(this)
    }

    pub(crate) fn width(&self) -> usize {
        self.ignored.len()
    }

    pub(crate) fn header(&self) -> Option<&'s Row> {
        self.top.header.map(|at| &self.sheet.rows[at])
    }

    /// The line that a message about a column names.
    pub(crate) fn line(&self) -> usize {
        self.header().or(self.rows.first().copied()).map_or(1, |row| row.line)
    }

    pub(crate) fn heading(&self, column: usize) -> &'s str {
        let cell = self.header().zip(column.checked_sub(self.shift));
        cell.map_or("", |(header, at)| self.sheet.text(header, at))
    }

    pub(crate) fn label(&self, column: usize) -> String {
        Columns::label(self.heading(column), column)
    }

    /// The line where the data begin.
    pub(crate) fn first_line(&self) -> usize {
        self.rows.first().map_or(usize::MAX, |row| row.line)
    }

    /// The column's cells in the first rows.
    pub(crate) fn cells(&self, column: usize) -> impl Iterator<Item = &'s str> + Clone {
        self.rows.iter().take(SAMPLE).map(move |row| self.sheet.text(row, column))
    }

    pub(crate) fn filled(&self, column: usize) -> impl Iterator<Item = &'s str> + Clone {
        self.cells(column).filter(|text| !is_placeholder(text))
    }

    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        TYPICAL.holds(self.filled(column), |text| decimal::parse(text).is_some())
    }

    pub(crate) fn shape(&self, column: usize) -> Shape {
        // Titles may be among the rows, but not among the later ones.
        match Shape::of_most(self.cells(column).skip(self.rows.len().min(SAMPLE) / 2)) {
            Shape::Empty => Shape::of_most(self.cells(column)),
            shape => shape,
        }
    }

    /// Whether the column counts the rows, from 0 or 1.
    pub(crate) fn is_index(&self, column: usize) -> bool {
        (0..2).any(|first| {
            self.cells(column).zip(first..).all(|(text, at)| text.parse() == Ok::<usize, _>(at))
        })
    }

    /// The columns that the reading neither skips nor gives a role.
    pub(crate) fn open(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        let Plan { number, capacity, .. } = self.named;
        let is_owner =
            |column| self.owners.is_some_and(|owners| owners.columns().any(|it| it == column));
        (0..self.width()).filter(move |&column| {
            !self.ignored[column]
                && ![number, capacity].contains(&Some(column))
                && !is_owner(column)
        })
    }

    /// Finds each column that the reading names.
    fn obey(&mut self) -> Result<(), ReadError> {
        let given = self.given;
        if let Some(name) = &given.name_column {
            let parts = name.split_once(" + ").filter(|_| self.with_heading(name).next().is_none());
            let (first, second) =
                parts.map_or((&**name, None), |(first, second)| (first, Some(second)));
            let (first, joint) = first
                .strip_suffix(',')
                .filter(|_| second.is_some())
                .map_or((first, " "), |first| (first, ", "));
            let second = second.map(|second| self.require(name, second)).transpose()?;
            let joined = second.and_then(|columns| Some((*columns.first()?, joint)));
            self.owners =
                self.require(name, first)?.first().map(|&column| Owners { column, joined });
        }
        let mut single = |name: &Option<String>| match name {
            Some(name) => self.require(name, name).map(|columns| columns.first().copied()),
            None => Ok(None),
        };
        let (lowest, highest) = (single(&given.priority_column)?, single(&given.merit_column)?);
        (self.named.number, self.named.capacity) =
            (single(&given.number_column)?, single(&given.capacity_column)?);
        if let (Some(_), Some(name)) = (lowest, &given.merit_column) {
            let expected = "one column of priorities, and --priority-column names one too";
            return Err(ErrorKind::unexpected(name, expected).into());
        }
        if let Some(column) = lowest.or(highest) {
            self.named.priority = Some(Priority { column, is_highest_first: lowest.is_none() });
            // It has its role, so no guess may give it another.
            self.ignored[column] = true;
        }
        let mut is_chosen = filled(self.width(), false)?;
        for name in &given.choices {
            let columns = self.require(name, name)?;
            if columns.is_empty() {
                self.named.choices.clear();
                break;
            }
            let mut new = columns
                .into_iter()
                .filter(|&column| !core::mem::replace(&mut is_chosen[column], true));
            new.try_for_each(|column| push(&mut self.named.choices, column))?;
        }
        for name in &given.ignored_columns {
            self.require(name, name)?.into_iter().for_each(|column| self.ignored[column] = true);
        }
        self.named.choices.retain(|&column| !self.ignored[column]);
        self.named.capacity = self.named.capacity.filter(|&column| !self.ignored[column]);
        Ok(())
    }

    /// The columns that a part of a flag's value names. Only an optional value may name none.
    fn require(&mut self, value: &String, part: &str) -> Result<Vec<usize>, ReadError> {
        let columns = self.columns_named(part)?;
        if !columns.is_empty() {
            push(&mut self.found, value.clone())?;
        } else if !self.given.optional.contains(value) {
            let known = (0..self.width()).take(20).map(|column| self.label(column)).collect();
            return Err(ErrorKind::NoSuch { what: "column", name: excerpt(part), known }.into());
        }
        Ok(columns)
    }

    fn with_heading(&self, name: &str) -> impl Iterator<Item = usize> {
        let spelling = self.spellings.find(excerpt(name.trim()).to_lowercase().as_bytes());
        let spelling = spelling.filter(|_| !name.trim().is_empty()).unwrap_or(u32::MAX);
        let first = self.headed.partition_point(|headed| headed.0 < spelling);
        self.headed[first..]
            .iter()
            .take_while(move |headed| headed.0 == spelling)
            .map(|headed| headed.1)
    }

    /// Those with that heading; else with that number; else the only one that a row of the top names so.
    fn columns_named(&self, name: &str) -> Result<Vec<usize>, OutOfMemory> {
        let (lower, headed) = (name.trim().to_lowercase(), collect(self.with_heading(name))?);
        let numbers = lower.trim_start_matches("column ");
        let (first, last) = numbers.split_once("..").unwrap_or((numbers, numbers));
        let number =
            |text: &str| text.parse().ok().filter(|number| (1..=self.width()).contains(number));
        let is_long = |column: &usize| {
            name.chars().count() <= 80 || self.heading(*column).to_lowercase() == lower
        };
        if let (None, Some(first), Some(last)) = (headed.first(), number(first), number(last)) {
            return collect(first - 1..last);
        } else if !headed.is_empty() {
            return collect(headed.into_iter().filter(is_long));
        }
        let top = || {
            self.sheet.rows[..self.top.start]
                .iter()
                .take(SAMPLE)
                .flat_map(|row| self.sheet.texts(row).enumerate())
        };
        let exact = top().find(|(_, text)| text.to_lowercase() == lower).map(|(column, _)| column);
        let mut partly = (0..self.width())
            .filter(|&column| self.heading(column).to_lowercase().contains(&lower));
        let only = partly.next().filter(|_| partly.next().is_none());
        collect(exact.filter(|&column| column < self.width() && !lower.is_empty()).or(only))
    }

    /// A name that finds this column alone, and that a flag can hold.
    fn name(&self, column: usize) -> String {
        let (heading, number) = (self.heading(column), column + 1);
        let is_tidy = heading.len() <= 80
            && heading.contains(char::is_alphabetic)
            && !heading.contains(|c: char| c.is_control() || ",:+".contains(c));
        let mut rows = self.sheet.rows[..self.top.start]
            .iter()
            .take(SAMPLE)
            .filter(|row| self.sheet.filled(row).nth(1).is_some());
        match format!("column {number}") {
            _ if is_tidy && rows.nth(1).is_none() && self.with_heading(heading).eq([column]) => {
                heading.into()
            }
            name if self.with_heading(&name).next().is_none() => name,
            _ => format!("{number}..{number}"),
        }
    }

    /// The names of several columns, with long runs as ranges.
    fn names(&self, columns: &[usize]) -> Result<Vec<String>, OutOfMemory> {
        const LONG: usize = 8;
        let names = columns.chunk_by(|a, b| a + 1 == *b).flat_map(|run| {
            let range =
                (run.len() > LONG).then(|| format!("{}..{}", run[0] + 1, run[0] + run.len()));
            run.iter()
                .take(if range.is_some() { 0 } else { LONG })
                .map(|&column| self.name(column))
                .chain(range)
        });
        collect_small(names)
    }

    /// The reading of this plan, and what it leaves out. A column that `is_routine` goes unsaid.
    pub(crate) fn settle(
        &self,
        plan: &Plan,
        is_routine: impl Fn(usize) -> bool,
    ) -> Result<(Settled, Vec<Warning>), OutOfMemory> {
        let mut is_unused = filled(self.width(), false)?;
        for row in &self.rows {
            let texts = is_unused.iter_mut().zip(self.sheet.texts(row));
            texts.for_each(|(is_unused, text)| *is_unused = *is_unused || !is_placeholder(text));
        }
        let priority = plan.priority.map(|priority| priority.column);
        let is_merit = plan.priority.is_some_and(|priority| priority.is_highest_first);
        let used = plan.owners.columns().chain(plan.number).chain(plan.capacity).chain(priority);
        used.chain(plan.choices.iter().copied())
            .filter(|&column| column < self.width())
            .for_each(|column| is_unused[column] = false);
        let unused = collect((0..self.width()).filter(|&column| is_unused[column]))?;
        let is_stamp = |column| {
            self.shape(column).is_stamp() && self.shape(column) != self.shape(plan.owners.column)
        };
        let is_unsaid = |column| {
            self.ignored[column]
                || is_stamp(column)
                || is_routine(column)
                || (column < plan.owners.column || self.headings[column].is(clues::INDEX))
                    && self.is_index(column)
        };
        let doubted = collect(unused.iter().copied().filter(|&column| !is_unsaid(column)))?;
        let is_ignored = |column: usize| self.ignored[column] && Some(column) != priority;
        let skipped =
            collect((0..self.width()).filter(|&column| is_unused[column] || is_ignored(column)))?;

        let joined = plan
            .owners
            .joined
            .map(|(other, joint)| format!("{} + {}", joint.trim(), self.name(other)));
        let last_line = self.top.start.checked_sub(1).map_or(0, |last| self.sheet.rows[last].line);
        let reading = FileReading {
            header_rows: self
                .given
                .header_rows
                .or(Some(last_line))
                .filter(|_| self.sheet.has_lines),
            name_column: Some(self.name(plan.owners.column) + &joined.unwrap_or_default()),
            choices: self.names(&plan.choices)?,
            number_column: plan.number.map(|column| self.name(column)),
            capacity_column: plan.capacity.map(|column| self.name(column)),
            priority_column: priority.filter(|_| !is_merit).map(|column| self.name(column)),
            merit_column: priority.filter(|_| is_merit).map(|column| self.name(column)),
            ignored_columns: self.names(&skipped)?,
            ..FileReading::default()
        };
        let labels =
            |columns: &[usize]| collect_small(columns.iter().map(|&column| self.label(column)));
        let columns = Columns {
            owners: Vec::from_iter(plan.owners.columns().map(|column| self.label(column)))
                .join(" + "),
            choices: labels(&plan.choices)?,
            ranks: plan.number.map(|column| self.label(column)),
            capacities: plan.capacity.map(|column| self.label(column)),
            priorities: priority.map(|column| self.label(column)),
            skipped: labels(&unused)?,
        };
        let unused = (!doubted.is_empty()).then(|| Warning::SkippedColumns {
            count: doubted.len(),
            labels: first_few(doubted.iter().map(|&column| self.label(column))),
            flag: doubted
                .iter()
                .any(|&column| self.shape(column) == Shape::Number)
                .then_some(self.number_flag),
        });
        let settled = Settled::new(reading, Some(columns), self.found.clone());
        Ok((settled, self.skipped_lines().into_iter().chain(unused).collect()))
    }

    /// The rows that are neither data nor a plain header, nor skipped by the reading.
    fn skipped_lines(&self) -> Option<Warning> {
        let is_declared = self.given.header_rows.is_some() && self.sheet.has_lines;
        let header = self.header().filter(|_| self.top.sign >= Sign::Worded && !is_declared);
        let (mut kept, mut skipped) =
            (header.into_iter().chain(self.rows.iter().copied()).peekable(), Tally::default());
        for row in &self.sheet.rows[if is_declared { self.top.start } else { 0 }..] {
            if kept.next_if(|kept| core::ptr::eq(*kept, row)).is_none() {
                skipped.add(row.line, self.sheet.filled(row).next().unwrap_or_default());
            }
        }
        // A title above a plain header can be nothing else.
        let is_last =
            self.top.start == self.top.header.filter(|_| header.is_some()).map_or(0, |at| at + 1);
        skipped.skipped_top(!is_last && !is_declared && self.sheet.has_lines)
    }
}
