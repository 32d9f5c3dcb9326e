//! The table form: an agent and its choices in each row, among whatever a spreadsheet or a form
//! adds.
//!
//! Only a row that shares no value with another row's other columns can be dropped, so a row that
//! holds agents' names never is. A row that cannot be told from an agent's is kept.

use alloc::vec::Vec;

use super::assembler::Assembler;
use super::columns::{Choices, Columns, choice_headings};
use super::grid::{Grid, Row};
use super::headings::{Heading, Shape};
use super::split::Splitter;
use super::{Draft, Roster};
use crate::OutOfMemory;
use crate::formats::finder::Finder;
use crate::formats::limits::{collect, filled};
use crate::formats::text::{self, Records, SAMPLE, is_comment, words};
use crate::formats::warning::Tally;
use crate::formats::{ErrorKind, Format, ReadError};

pub(in crate::formats) fn read(text: &str, allow_missing: bool) -> Result<Draft, ReadError> {
    let grid = Grid::read(Records::new(text, text::delimiter(text).unwrap_or(b' ')))?;
    let Layout { header, rows, owners, skipped } = Layout::find(&grid)?;
    refuse_ranks(&grid, header, &rows, owners)?;
    let mut roster = Roster::default();
    rows.iter().try_for_each(|row| roster.add(grid.cell(row, owners), row.line))?;
    let choices =
        Columns::new(&grid, header, &rows)?.choices(owners, &mut Finder::new(&roster.names))?;
    let mut draft = Draft::assemble(Format::Table, roster.names, allow_missing, |assembler| {
        append_all(assembler, &grid, &rows, &choices)
    })?;
    draft.warnings.splice(..0, skipped.skipped_lines().into_iter().chain(choices.warning));
    Ok(draft)
}

/// Refuses a table with a column for each agent, headed `Bob` or `Rank [Bob]`, and numbers in its
/// cells. Nothing tells whether those are ranks or scores.
fn refuse_ranks(
    grid: &Grid,
    header: Option<&Row>,
    rows: &[&Row],
    owners: usize,
) -> Result<(), ReadError> {
    const CHOICES: &str = "columns of choices, and not a column of ranks or scores for each agent. \
                           Write each row as an agent and then its choices, best first";
    let is_corner = |cell: &str| cell.is_empty() || Heading::new(cell).is_owner();
    let first = rows.first().copied().filter(|row| is_corner(grid.cell(row, owners)));
    let Some(top) = header.or(first) else { return Ok(()) };
    let body = || rows.iter().filter(|row| row.line != top.line).take(SAMPLE);
    let is_rank = |cell: &str| cell.starts_with(|c: char| c.is_ascii_digit());
    if body().any(|row| is_rank(grid.cell(row, owners))) {
        return Ok(());
    }
    let mut ranked = grid.cells(top).enumerate().take(SAMPLE).filter(|&(column, heading)| {
        let bracketed = heading.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
        let name = bracketed.map_or(heading, |(_, name)| name);
        body().any(|row| grid.cell(row, owners) == name)
            && body().any(|row| is_rank(grid.cell(row, column)))
    });
    match (ranked.next(), ranked.next()) {
        (Some((_, heading)), Some(_)) => Err(ErrorKind::unexpected(heading, CHOICES).at(top.line)),
        _ => Ok(()),
    }
}

fn append_all(
    assembler: &mut Assembler<'_>,
    grid: &Grid,
    rows: &[&Row],
    choices: &Choices,
) -> Result<(), ReadError> {
    let columns = &choices.columns;
    let splitter = choices.holds_lists.then(|| {
        Splitter::new(assembler.finder.names, rows.iter().map(|row| grid.cell(row, columns[0])))
    });
    // For each length of row, how many choices it reaches into. Short rows then cost little.
    let mut reach = filled(columns.iter().max().map_or(1, |last| last + 2), 0)?;
    columns.iter().zip(1..).for_each(|(&column, count)| reach[column + 1] = count);
    (1..reach.len()).for_each(|len| reach[len] = reach[len].max(reach[len - 1]));

    for row in rows {
        let reached = &columns[..reach[grid.cells(row).len().min(reach.len() - 1)]];
        let appended = reached.iter().try_for_each(|&column| match &splitter {
            Some(splitter) => splitter.append(assembler, grid.cell(row, column)),
            None => assembler.entry(grid.cell(row, column)),
        });
        appended.map_err(|kind| kind.at(row.line))?;
        assembler.end_list(row.line)?;
    }
    Ok(())
}

struct Layout<'a> {
    header: Option<&'a Row>,
    /// The agents' rows.
    rows: Vec<&'a Row>,
    owners: usize,
    skipped: Tally,
}

impl<'a> Layout<'a> {
    fn find(grid: &'a Grid) -> Result<Self, ReadError> {
        let at = find_header(grid)?;
        let header = at.map(|at| &grid.rows[at]);
        let body = &grid.rows[at.map_or(0, |at| at + 1)..];
        let mut rows = collect(body.iter().filter(|row| !is_aside(grid, row, header)))?;
        let columns = Columns::new(grid, header, &rows)?;
        let owners = columns.owners()?;
        if header.is_none() {
            let titles = count_titles(grid, &rows, owners, columns.shape(owners));
            rows.drain(..titles);
        }
        let mut skipped = Tally::default();
        let mut kept = rows.iter().map(|row| row.line).peekable();
        for row in grid.rows.iter().filter(|row| kept.next_if_eq(&row.line).is_none()) {
            skipped.add(row.line, grid.filled(row).next().unwrap_or_default());
        }
        Ok(Self { header, rows, owners, skipped })
    }
}

/// Among the rows before any agent's name, the last that reads like a header.
fn find_header(grid: &Grid) -> Result<Option<usize>, OutOfMemory> {
    let mut header = None;
    let leading = grid.rows.iter().take(SAMPLE).take_while(|row| !row.is_linked);
    for (at, row) in leading.enumerate().filter(|(_, row)| grid.filled(row).nth(1).is_some()) {
        let holds_data =
            grid.cells(row).any(|cell| matches!(Shape::of(cell), Shape::Time | Shape::Email));
        let has_owner =
            grid.cells(row).map(Heading::new).any(|h| h.is_owner() && h.number().is_none());
        let has_choices = choice_headings(grid, row)?.contains(&true);
        // After a header, only a row with both signs is another, and not an agent's.
        let is_header =
            if header.is_some() { has_owner && has_choices } else { has_owner || has_choices };
        let is_remark = grid.filled(row).next().is_some_and(|cell| cell.starts_with("# "));
        if is_header && !holds_data && !is_remark {
            header = Some(at);
        }
    }
    Ok(header)
}

/// A comment, a row of totals, the header again, or the field codes of a Qualtrics export.
fn is_aside(grid: &Grid, row: &Row, header: Option<&Row>) -> bool {
    let first = grid.filled(row).next().unwrap_or_default();
    let is_total = first.eq_ignore_ascii_case("total")
        && grid.rows.last().is_some_and(|last| last.line == row.line);
    let repeats_header = || header.is_some_and(|header| grid.cells(header).eq(grid.cells(row)));
    let is_codes = first.starts_with("{\"ImportId\"");
    (is_comment(first) || is_total || is_codes || repeats_header()) && !row.is_linked
}

/// How many rows at the top of a table without a known header are unlike the agents' rows.
fn count_titles(grid: &Grid, rows: &[&Row], owners: usize, shape: Shape) -> usize {
    let leading = rows.iter().take(SAMPLE).take_while(|row| !row.is_linked).count();
    let most_words = rows[leading..].iter().map(|row| words(grid.cell(row, owners)).count()).max();
    // Where everyone lists everyone, a name that nobody lists is hardly an agent's.
    let agents = rows.len() - leading;
    let is_complete =
        agents > 2 && rows[leading..].iter().all(|row| grid.filled(row).count() >= agents);
    let is_title = |&at: &usize| {
        let (row, name) = (rows[at], grid.cell(rows[at], owners));
        let stands_apart = rows.get(at + 1).is_some_and(|next| next.line > row.line + 1);
        let reads_as_title = || {
            is_complete
                || stands_apart
                || Heading::new(name).is_title()
                || most_words.is_some_and(|most| words(name).count() > most + 1)
        };
        Shape::of(name) != shape || grid.filled(row).count() == 1 && reads_as_title()
    };
    (0..leading).take_while(is_title).count()
}
