//! A grid: a row for each agent, a column for each partner, and ranks or scores in the cells.

use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::draft::{Draft, Offers, Rows};
use super::words::{Heading, Shape};
use crate::formats::cells::{Cell, Row, Sheet};
use crate::formats::decimal::{self, Key};
use crate::formats::finder::Finder;
use crate::formats::limits::{collect, push};
use crate::formats::text::{SAMPLE, is_placeholder, trim};
use crate::formats::warning::{Tally, skipped_columns};
use crate::formats::{Alternative, ErrorKind, Format, Names, Options, ReadError, Warning};

const NUMBER: &str = "a rank or a score, or an empty cell for a partner who is not wanted";
const ZERO: &str = "as a rank it may be the best, or mean no wish. Count ranks from 1, and leave \
                    a cell empty for no wish";

/// The refusal of numbers that may be ranks or scores.
pub(super) fn ranks_or_scores(line: usize) -> ReadError {
    let readings = [
        Alternative::new("ranks, where low is good", "--format ranks"),
        Alternative::new("scores, where high is good", "--format scores"),
    ];
    ErrorKind::SeveralReadings { readings: readings.into() }.at(line)
}

/// A cell's number, which a form may have written as `2nd choice`.
pub(super) fn number(text: &str) -> Option<Key> {
    let worded = || {
        let heading = (text.len() < 40).then(|| Heading::new(text))?;
        let leads =
            text.starts_with(|c: char| c.is_ascii_digit()) && Shape::of(text) == Shape::Text;
        let first = heading
            .numbers()
            .first()
            .map(|number| number.value)
            .filter(|_| leads && text.contains(' '));
        Some((heading.place().or(first)? as i128, 0))
    };
    decimal::parse(text).map(|written| written.value.sort_key()).or_else(worded)
}

/// Offers the grid or asks what its numbers are, and returns whether the sheet can be nothing else.
pub(super) fn offer<'t>(
    sheet: &Sheet,
    options: &Options,
    offers: &mut Offers<'t>,
) -> Result<bool, ReadError> {
    let grid = Grid::find(sheet, options)?;
    let is_grid = grid.as_ref().is_some_and(|grid| grid.is_plain || grid.is_likely);
    match (options.format, grid) {
        (Some(format @ (Format::Ranks | Format::Scores)), Some(grid)) => {
            offers.offer(either_way(&grid, format, options))?;
            Ok(true)
        }
        (Some(Format::Ranks | Format::Scores), None) => {
            let expected = "a grid, with a row of numbers for each agent";
            offers.refuse(ErrorKind::unexpected("", expected).into()).map(|()| true)
        }
        (None, Some(grid)) if is_grid && grid.has_ordinals() => {
            offers.offer(either_way(&grid, Format::Ranks, options))?;
            Ok(true)
        }
        (None, Some(grid)) if is_grid => {
            offers.refuse(ranks_or_scores(grid.line)).map(|()| grid.is_plain)
        }
        _ => Ok(false),
    }
}

/// Each row is an agent's, unless only the columns hold each rank once.
fn either_way<'t>(
    grid: &Grid<'_>,
    format: Format,
    options: &Options,
) -> Result<Draft<'t>, ReadError> {
    const WHAT: &str = "each column was read as an agent's list, since the columns hold each rank \
                        once and the rows do not";
    let (by_rows, is_dense) = grid.draft(format, options)?;
    let turned = match format == Format::Ranks && !is_dense {
        true => grid.sheet.transposed(grid.all_rows)?,
        false => None,
    };
    let by_columns = turned.as_ref().map(|sheet| Grid::find(sheet, options)).transpose()?.flatten();
    Ok(match by_columns.map(|grid| grid.draft(format, options)) {
        Some(Ok((draft, true))) => draft.warn([Warning::Assumed { line: grid.line, what: WHAT }]),
        _ => by_rows,
    })
}

struct Grid<'s> {
    sheet: &'s Sheet,
    line: usize,
    /// The rows with the header, and the agents' alone.
    all_rows: &'s [Row],
    rows: &'s [Row],
    /// The column of the agents, unless they are numbered in the order of the rows.
    owners: Option<usize>,
    /// The columns of numbers, and their partners.
    partners: Vec<(usize, String)>,
    capacities: Option<usize>,
    skipped: Vec<&'s str>,
    titles: Tally,
    /// Whether the partners are the agents of the rows, and whether they may well be others.
    is_plain: bool,
    is_likely: bool,
}

impl<'s> Grid<'s> {
    fn find(sheet: &'s Sheet, options: &Options) -> Result<Option<Self>, ReadError> {
        let width = sheet.width(sheet.rows.iter().take(SAMPLE));
        let is_top = |row: &Row| sheet.row(row).len() + 1 >= width && sheet.row(row).len() > 1;
        let Some(at) = sheet.rows.iter().take(SAMPLE).position(is_top) else { return Ok(None) };
        let (top, rows) = (&sheet.rows[at], &sheet.rows[at..]);
        let mut corner = rows[1..].iter().take(10).flat_map(|row| sheet.filled(row).take(SAMPLE));
        if !corner.any(|text| number(text).is_some()) {
            return Ok(None);
        }
        let mut titles = Tally::default();
        sheet.rows[..at]
            .iter()
            .for_each(|row| titles.add(row.line, sheet.filled(row).next().unwrap_or("")));
        let mut grid = Self {
            sheet,
            line: top.line,
            all_rows: rows,
            rows,
            owners: None,
            partners: Vec::new(),
            capacities: None,
            skipped: Vec::new(),
            titles,
            is_plain: false,
            is_likely: false,
        };
        let is_figure = |text: &str| is_placeholder(text) || decimal::parse(text).is_some();
        let has_labels = !is_figure(sheet.text(&rows[rows.len() - 1], 0));
        let is_bare = sheet.texts(top).skip(has_labels.into()).all(is_figure);
        if is_bare && !grid.has_numbered_header(has_labels) {
            grid.without_header(has_labels, options)?;
        } else {
            grid.with_header(options)?;
        }
        Ok((!grid.partners.is_empty() && !grid.rows.is_empty()).then_some(grid))
    }

    /// Whether the top row counts the columns, beside a corner that is no agent's name.
    fn has_numbered_header(&self, has_labels: bool) -> bool {
        let (sheet, top) = (self.sheet, &self.rows[0]);
        let labels = || self.rows[1..].iter().map(|row| sheet.text(row, 0));
        let highest = (self.rows.len() - 1).to_string();
        // Without labels, a square of ranks begins with an empty cell too, but holds higher ranks.
        let is_full =
            self.rows[1..].iter().any(|row| sheet.texts(row).skip(1).any(|it| it == highest))
                && self.has_diagonal(0, self.rows);
        let corner = sheet.text(top, 0);
        (corner.is_empty() || Heading::new(corner).is_owner())
            && is_run(sheet.texts(top).skip(1))
            && (has_labels || is_run(labels()) && !is_full)
    }

    /// Whether each row has nothing, or 0, in its own column.
    fn has_diagonal(&self, first: usize, rows: &[Row]) -> bool {
        let is_void =
            |text: &str| is_placeholder(text) || text == "x" || number(text) == Some((0, 0));
        let is_square = (rows.len() - 1..=rows.len()).contains(&(self.sheet.width(rows) - first));
        rows.len() > 2
            && is_square
            && rows.iter().zip(first..).all(|(row, at)| is_void(self.sheet.text(row, at)))
    }

    /// The columns are the rows' agents in turn, or the other side's by number.
    fn without_header(&mut self, has_labels: bool, options: &Options) -> Result<(), ReadError> {
        let (sheet, first) = (self.sheet, usize::from(has_labels));
        let start = options.count_from.unwrap_or(1);
        let name = |at: usize| match self
            .rows
            .get(at)
            .filter(|_| has_labels && !options.lists_strangers())
        {
            Some(row) => sheet.text(row, 0).into(),
            None => (at + start).to_string(),
        };
        self.partners = collect((first..sheet.width(self.rows)).map(|at| (at, name(at - first))))?;
        self.owners = has_labels.then_some(0);
        self.is_likely = self.has_diagonal(first, self.rows);
        Ok(())
    }

    fn with_header(&mut self, options: &Options) -> Result<(), ReadError> {
        let (sheet, top) = (self.sheet, &self.rows[0]);
        self.rows = &self.rows[1..];
        let width = sheet.width(self.rows).max(sheet.row(top).len());
        // Between blanks, an empty corner leaves no cell.
        let shift = width - sheet.row(top).len();
        let heading =
            |column: usize| column.checked_sub(shift).map_or("", |at| sheet.text(top, at));
        let body = self.rows;
        let cells = |column| body.iter().take(SAMPLE).map(move |row| sheet.text(row, column));
        let is_numeric = |column| {
            let filled = cells(column).filter(|text| !is_placeholder(text));
            2 * filled.clone().filter(|text| number(text).is_some()).count() >= filled.count()
        };
        let mut headed = Names::default();
        (0..width).try_for_each(|column| headed.add(partner(heading(column))).map(drop))?;
        let fit = |&column: &usize| {
            let named =
                cells(column).filter(|it| !it.is_empty() && headed.agent(it).is_some()).count();
            let shape = Shape::of_most(cells(column));
            let is_named = Heading::new(heading(column)).is_owner();
            let is_text = !is_numeric(column) && shape == Shape::Text;
            (
                if is_numeric(column) && column > 0 { 0 } else { named },
                is_text && is_named,
                is_text,
                is_named && !shape.is_stamp(),
            )
        };
        let Some(owners) = (0..width.min(32)).rev().max_by_key(fit) else { return Ok(()) };

        let is_summary = |row: &&Row| Heading::new(sheet.text(row, owners)).is_summary();
        let summaries = self.rows.iter().rev().take_while(is_summary);
        let (rows, summaries) = self.rows.split_at(self.rows.len() - summaries.count());
        summaries.iter().for_each(|row| self.titles.add(row.line, sheet.text(row, owners)));
        self.rows = rows;

        let mut names = Names::default();
        self.rows.iter().try_for_each(|row| names.add(sheet.text(row, owners)).map(drop))?;
        let mut finder = Finder::new(&names);
        let (mut known, mut others) = (Vec::new(), Vec::new());
        for column in (0..width).filter(|&column| column != owners) {
            let (text, name) = (heading(column), partner(heading(column)));
            if options.ignores(text, column) {
            } else if !name.is_empty() && finder.knows(name)? && is_numeric(column) {
                push(&mut known, (column, name.into()))?;
            } else if Heading::new(text).is_capacity() {
                self.capacities = Some(column);
            } else if column > owners
                && !name.is_empty()
                && is_numeric(column)
                && !Heading::new(name).is_summary()
            {
                push(&mut others, (column, name.into()))?;
            } else if !Shape::of_most(cells(column)).is_stamp() && !text.is_empty() {
                push(&mut self.skipped, text)?;
            }
        }
        let has_numbers = |columns: &[(usize, String)]| {
            columns.iter().filter(|it| cells(it.0).any(|text| !is_placeholder(text))).count() > 1
        };
        let is_numbered = Shape::of_most(cells(owners)) == Shape::Number;
        self.is_plain =
            has_numbers(&known) && (!is_numbered || self.has_diagonal(owners + 1, self.rows));
        let is_series = |(_, name): &(usize, String)| {
            Heading::new(name).place().is_some() || number(name).is_some()
        };
        self.is_likely = !is_numbered
            && has_numbers(&others)
            && others.len() > self.skipped.len()
            && !others.iter().any(is_series);
        known.append(&mut others);
        known.sort_unstable();
        (self.owners, self.partners) = (Some(owners), known);
        Ok(())
    }

    /// Whether the cells say `1st`, `2nd` and so on, which no scores do.
    fn has_ordinals(&self) -> bool {
        let cells =
            self.partners.iter().take(SAMPLE).map(|it| self.sheet.text(&self.rows[0], it.0));
        let mut filled = cells.filter(|text| !is_placeholder(text)).peekable();
        filled.peek().is_some() && filled.all(|text| Heading::new(text).place().is_some())
    }

    /// Also returns whether each row's numbers count up from 1.
    fn draft<'t>(&self, format: Format, options: &Options) -> Result<(Draft<'t>, bool), ReadError> {
        let mut is_dense = true;
        let (sheet, mut texts) = (self.sheet, Names::default());
        let ids = collect(self.partners.iter().map(|(_, name)| texts.add(name).map(|it| it.0)))?;
        let (mut rows, mut zeros) = (Rows::of_cells(&Rc::new(texts)), Vec::new());
        let start = options.count_from.unwrap_or(1);
        for (row, at) in self.rows.iter().zip(start..) {
            let owner = self.owners.map_or_else(|| at.to_string(), |it| sheet.text(row, it).into());
            let mut list = Vec::new();
            let reached =
                self.partners.iter().zip(&ids).take_while(|(it, _)| it.0 < sheet.row(row).len());
            for ((column, name), &id) in reached {
                let text = sheet.text(row, *column);
                let is_own = !options.has_other_side && name.eq_ignore_ascii_case(&owner);
                if !is_placeholder(text) && !is_own {
                    let key = number(text)
                        .ok_or_else(|| ErrorKind::unexpected(text, NUMBER).at(row.line))?;
                    push(&mut list, (key, Cell { text: id?, line: row.line as u32 }))?;
                }
            }
            if format == Format::Ranks && !list.is_empty() {
                push(&mut zeros, (list.iter().filter(|it| it.0 <= (0, 0)).count(), row.line))?;
            }
            let ranked = rows.ranked(&mut list, format)?;
            is_dense &= list.iter().zip(1..).all(|(it, rank)| it.0 == (rank, 0));
            rows.push(row.line, owner, ranked)?;
            if let Some(column) = self.capacities {
                rows.seat(String::from(sheet.text(row, column)))?;
            }
        }
        if let Some(&(_, line)) =
            zeros.iter().find(|it| it.0 > 0).filter(|_| zeros.iter().any(|it| it.0 != 1))
        {
            return Err(ErrorKind::ambiguous("0", ZERO).at(line));
        }
        let warnings = [self.titles.clone().skipped_lines(), skipped_columns(&self.skipped)];
        let draft = Draft::new(format, "a grid", [rows.finish()]).marked();
        Ok((draft.warn(warnings.into_iter().flatten()), is_dense))
    }
}

/// The name in a heading, which forms write as `Rank them [Bob]` or `Rank them - Bob`.
fn partner(heading: &str) -> &str {
    let bracketed = heading.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
    bracketed.or(heading.rsplit_once(" - ")).map_or(heading, |(_, name)| trim(name))
}

/// Whether the texts count up from 0 or 1.
fn is_run<'t>(texts: impl Iterator<Item = &'t str> + Clone) -> bool {
    (0..2).any(|start| {
        texts.clone().zip(start..).all(|(text, at)| text.parse() == Ok::<usize, _>(at))
    })
}
