//! A grid: a row for each agent, a column for each partner, and ranks or scores in the cells.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::figures::{Figures, number, ordinal, ranks_or_scores};
use super::header::{self, Sign};
use super::{Body, table};
use crate::OutOfMemory;
use crate::formats::cells::{Row, Sheet};
use crate::formats::clues::{self, Heading, MOST, NEARLY_ALL, Shape, TYPICAL};
use crate::formats::finder::Finder;
use crate::formats::layouts::{Draft, Grid, Offers, Owners, Plan};
use crate::formats::limits::{collect, collect_small, push};
use crate::formats::printable::Quoted;
use crate::formats::text::{SAMPLE, is_placeholder, trim};
use crate::formats::{ErrorKind, Format, Given, Names, ReadError, Warning, decimal};

const ZERO: &str = "as a rank it may be the best, or mean no wish. Pass --no-wish=0, or \
    --no-wish= if it is a rank";
const ORDINALS: &str =
    "the cells were read as ranks of the columns. If they are names, pass --format table";
const BY_COLUMNS: &str = "each column was read as a list, since only the columns hold each rank \
    once. If the rows are the lists, pass --lists-in";
const BY_ROWS: &str = "each row was read as a list. If the rows are the first side's agents, pass \
    --lists-in other-side:columns";

/// Offers the grid or asks what its numbers are, and returns whether the sheet can be nothing else.
pub(super) fn offer<'t>(
    sheet: &Sheet,
    given: &Given,
    offers: &mut Offers<'t>,
) -> Result<bool, ReadError> {
    let found = match Found::new(sheet, given) {
        Err(error) if given.format.is_none() && !error.is_fatal() => None,
        found => found?,
    };
    match (given.format, found.filter(|it| it.is_plain || it.is_likely || given.format.is_some())) {
        (Some(format), Some(found)) => offers.offer(found.draft(format))?,
        (Some(_), None) => {
            offers.refuse(
                ErrorKind::unexpected("", "a grid, with a row of numbers for each agent").into(),
            )?;
        }
        (None, Some(found)) if found.has_ordinals() => {
            let is_sure = found.is_plain
                || found.body.heading(found.grid.plan.choices[0]) != found.grid.partners[0];
            let assumed = (!is_sure).then(|| Warning::guess(found.body.line(), ORDINALS));
            offers.offer(found.draft(Format::Ranks).map(|draft| draft.warn(assumed)))?;
        }
        (None, Some(found)) => {
            return offers.refuse(ranks_or_scores(found.body.line())).map(|()| found.is_plain);
        }
        (None, None) => return Ok(false),
    }
    Ok(true)
}

struct Found<'s> {
    body: Body<'s>,
    grid: Grid,
    /// Whether the partners are the agents of the rows, and whether they may well be others.
    is_plain: bool,
    is_likely: bool,
}

impl<'s> Found<'s> {
    fn new(sheet: &'s Sheet, given: &'s Given) -> Result<Option<Self>, ReadError> {
        let width = sheet.width(sheet.rows.iter().take(SAMPLE));
        let is_wide = |row: &Row| sheet.row(row).len() + 1 >= width && sheet.row(row).len() > 1;
        let Some(first) = sheet.rows.iter().take(SAMPLE).position(is_wide) else { return Ok(None) };
        let rows = &sheet.rows[first..];
        let mut corner = rows[1..].iter().take(10).flat_map(|row| sheet.filled(row).take(SAMPLE));
        // `1A` is no rank where it also heads a column or a row.
        let is_name = |text: &str| {
            sheet.texts(&rows[0]).take(SAMPLE).any(|heading| heading == text)
                || rows.iter().take(SAMPLE).any(|row| sheet.text(row, 0) == text)
        };
        let has_names = given.format.is_none()
            && corner.clone().any(|text| ordinal(text).is_some() && is_name(text));
        if has_names || !corner.any(|text| number(text, given).is_some()) {
            return Ok(None);
        }
        let is_figure = |text: &str| given.is_void(text) || decimal::parse(text).is_some();
        let has_labels = !is_figure(sheet.text(&rows[rows.len() - 1], 0));
        let is_bare = sheet.texts(&rows[0]).skip(has_labels.into()).all(is_figure)
            && !counts_columns(sheet, rows, has_labels);
        let mut top =
            header::find(sheet, given, None, |at, _| at > first || at == first && is_bare)?;
        top.header = top.header.filter(|&at| at >= first).or((top.start > first).then_some(first));
        top.sign = Sign::Plain;
        // R leaves out the corner, and so do blanks between cells.
        let lacks_corner = top.header.map(|at| &sheet.rows[at]).is_some_and(|header| {
            let corner = sheet.text(header, 0);
            sheet.row(header).len() < width
                && !corner.is_empty()
                && !Heading::new(corner).is_owner()
        });
        let body = Body::new(sheet, given, top, lacks_corner.into())?;
        let plan = Plan { owners: body.owners.unwrap_or_default(), ..body.named.clone() };
        let grid = Grid {
            plan,
            first_number: None,
            partners: Vec::new(),
            has_diagonal: !given.has_two_sides(),
        };
        let mut this = Self { body, grid, is_plain: false, is_likely: false };
        match top.header {
            Some(_) => this.with_header()?,
            None => this.without_header(has_labels || this.body.owners.is_some())?,
        }
        Ok((!this.grid.partners.is_empty() && !this.body.rows.is_empty()).then_some(this))
    }

    /// The columns are the rows' agents in turn, or the other side's by number.
    fn without_header(&mut self, has_labels: bool) -> Result<(), OutOfMemory> {
        let Self { body, grid, .. } = self;
        let (first, owners) = (body.given.count_from().unwrap_or(1), grid.plan.owners.column);
        if grid.plan.choices.is_empty() {
            grid.plan.choices =
                collect(body.open().filter(|&column| !has_labels || column != owners))?;
        }
        let name = |at: usize| match body
            .rows
            .get(at)
            .filter(|_| has_labels && !body.given.lists_strangers())
        {
            Some(row) => body.sheet.text(row, owners).into(),
            None => (at + first).to_string(),
        };
        grid.partners = collect_small((0..grid.plan.choices.len()).map(name))?;
        grid.first_number = (!has_labels).then_some(first);
        self.is_likely = has_diagonal(body.sheet, has_labels.into(), body.rows.iter().copied());
        Ok(())
    }

    fn with_header(&mut self) -> Result<(), ReadError> {
        let owners = self.body.owners.map_or_else(|| self.owners(), Ok)?;
        let (sheet, column) = (self.body.sheet, owners.column);
        // An agent of such a name has a first choice, and a column that is empty in its own row.
        let is_summary = |body: &Body<'_>, row: &Row| {
            let name = sheet.text(row, column);
            let is_own =
                |other| body.heading(other) == name && is_placeholder(sheet.text(row, other));
            Heading::new(name).is_summary()
                && !((0..body.width()).any(is_own) && sheet.texts(row).any(|text| text == "1"))
        };
        let last = self.body.rows.iter().rev().take(SAMPLE);
        let summaries = last.take_while(|row| is_summary(&self.body, row)).count();
        self.body.rows.truncate(self.body.rows.len() - summaries);
        let (body, mut names) = (&self.body, Names::default());
        body.rows.iter().try_for_each(|row| names.add(sheet.text(row, column)).map(drop))?;
        let (mut finder, mut known, mut others, mut rest) =
            (Finder::new(&names), Vec::new(), Vec::new(), Vec::new());
        // Where a form's question heads the partners, as `Rank them [Bob]` does, no other column is one.
        let is_asked = |other: usize| partner(body.heading(other)) != body.heading(other);
        let has_question = MOST.holds(body.open().filter(|&other| other > column), is_asked);
        for other in body.open().filter(|&other| other != column && !body.heading(other).is_empty())
        {
            let (name, heading) = (partner(body.heading(other)), &body.headings[other]);
            let is_apart = other < column
                || has_question && !is_asked(other)
                || heading.has(clues::CAPACITY) && heading.numbers().is_empty()
                || Heading::new(name).is_summary();
            match self.is_numeric(other) {
                true if finder.knows(name)? => push(&mut known, other)?,
                true if !is_apart => push(&mut others, other)?,
                _ if body.shape(other).is_stamp() => {}
                _ => push(&mut rest, other)?,
            }
        }
        let has_numbers = |columns: &[usize]| {
            columns.iter().filter(|&&it| body.filled(it).next().is_some()).count() > 1
        };
        let is_numbered = body.shape(column) == Shape::Number;
        let is_series = |&other: &usize| {
            let name = partner(body.heading(other));
            Heading::new(name).place().is_some() || decimal::parse(name).is_some()
        };
        self.is_plain = has_numbers(&known)
            && (!is_numbered || has_diagonal(sheet, column + 1, body.rows.iter().copied()));
        self.is_likely = !is_numbered
            && has_numbers(&others)
            && others.len() > rest.len()
            && !others.iter().any(is_series);
        let plan = &mut self.grid.plan;
        if plan.choices.is_empty() {
            plan.choices = collect(known.into_iter().chain(others))?;
        }
        plan.choices.sort_unstable();
        rest.retain(|other| plan.choices.binary_search(other).is_err());
        (plan.owners, plan.capacity) = (owners, table::capacity_column(body, &rest, |_| false));
        self.grid.partners =
            collect_small(plan.choices.iter().map(|&other| partner(body.heading(other)).into()))?;
        Ok(())
    }

    fn is_numeric(&self, column: usize) -> bool {
        let mut cells =
            self.body.cells(column).filter(|text| !self.body.given.is_void(text)).peekable();
        cells.peek().is_none()
            || TYPICAL.holds(cells, |text| number(text, self.body.given).is_some())
    }

    /// The column whose cells head the others; else the first of text; else the one headed as names.
    fn owners(&self) -> Result<Owners, OutOfMemory> {
        let (body, mut headed) = (&self.body, Names::default());
        (0..body.width())
            .try_for_each(|column| headed.add(partner(body.heading(column))).map(drop))?;
        let fit = |&column: &usize| {
            let (is_numeric, shape) = (self.is_numeric(column), body.shape(column));
            let heads = body.filled(column).filter(|text| headed.agent(text).is_some()).count();
            let (is_named, is_text) =
                (body.headings[column].is_owner(), !is_numeric && shape == Shape::Text);
            (
                if is_numeric && column > 0 { 0 } else { heads },
                is_text && is_named,
                is_text,
                is_named && !shape.is_stamp(),
            )
        };
        let columns = body.open().filter(|&column| column < clues::TRIED_COLUMNS);
        Ok(Owners::of(columns.rev().max_by_key(fit).unwrap_or(0)))
    }

    /// Whether the cells say `1st`, `2nd` and so on, which no scores do.
    fn has_ordinals(&self) -> bool {
        let cells = self
            .grid
            .plan
            .choices
            .iter()
            .take(SAMPLE)
            .flat_map(|&column| self.body.filled(column).take(10));
        NEARLY_ALL.holds(cells, |text| ordinal(text).is_some())
    }

    /// The ranks in one row or one column, in order.
    fn ranks(
        &self,
        at: usize,
        by_columns: bool,
        stray: Option<usize>,
    ) -> Result<Vec<i128>, OutOfMemory> {
        let (Self { body, grid, .. }, given) = (self, self.body.given);
        let len = if by_columns { body.rows.len() } else { grid.partners.len() };
        let cells = (0..len)
            .filter(|&other| Some(other) != stray)
            .map(|other| if by_columns { (other, at) } else { (at, other) });
        let mut ranks = collect(cells.filter_map(|(row, place)| {
            let owner = body.sheet.text(body.rows[row], grid.plan.owners.column);
            let is_own = if grid.first_number.is_some() {
                row == place
            } else {
                grid.partners[place] == owner
            };
            let text = body.sheet.text(body.rows[row], grid.plan.choices[place]);
            number(text, given)
                .filter(|_| !(given.is_void(text) || is_own && grid.has_diagonal))
                .map(|key| key.0)
        }))?;
        ranks.sort_unstable();
        Ok(ranks)
    }

    /// Whether the first rows or columns hold each rank once, but for a stray place in them.
    fn is_dense(&self, by_columns: bool, stray: Option<usize>) -> Result<bool, OutOfMemory> {
        for at in
            0..SAMPLE.min(if by_columns { self.grid.partners.len() } else { self.body.rows.len() })
        {
            if self
                .ranks(at, by_columns, stray)?
                .into_iter()
                .zip(1..)
                .any(|(rank, place)| rank != place)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The doubt about a first or last column without which each row holds each rank once.
    fn stray_column(&self) -> Result<Option<Warning>, OutOfMemory> {
        let last = self.grid.partners.len() - 1;
        if self.body.named.choices.is_empty() && last > 1 && !self.is_dense(false, None)? {
            for place in [0, last] {
                if self.is_dense(false, Some(place))? {
                    let name = Quoted(&self.body.label(self.grid.plan.choices[place])).to_string();
                    let what = alloc::format!(
                        "{name} was read as a partner, though its numbers do not fit the other ranks. If it is none, pass --ignore-column"
                    );
                    return Ok(Some(Warning::guess(self.body.line(), what)));
                }
            }
        }
        Ok(None)
    }

    /// Whether the columns are the lists, and what was assumed in saying so.
    fn direction(&self, format: Format) -> Result<(bool, Option<Warning>), OutOfMemory> {
        let Self { body, grid, .. } = self;
        let is_dense = |by_columns| {
            self.is_dense(by_columns, None).map(|is_dense| is_dense && format == Format::Ranks)
        };
        let (mut has_its_rows, mut has_its_columns) = (false, false);
        if let Some(side) = &body.given.first_side {
            let mut finder = Finder::new(side);
            let rows = match grid.first_number {
                Some(_) => body.rows.len(),
                None => finder.count_known(
                    body.rows.iter().map(|row| body.sheet.text(row, grid.plan.owners.column)),
                )?,
            };
            let columns = finder.count_known(grid.partners.iter().map(|name| &**name))?;
            has_its_rows = rows == body.rows.len() && rows >= columns;
            has_its_columns = columns == grid.partners.len() && columns >= rows;
        }
        let other_side = if body.given.first_side.is_some() { "other-side:" } else { "" };
        Ok(match body.given.by_columns {
            Some(by_columns) => (by_columns, None),
            None if has_its_rows != has_its_columns => (has_its_rows, None),
            None if !is_dense(false)? && is_dense(true)? => (
                true,
                Some(Warning::guess(body.line(), alloc::format!("{BY_COLUMNS} {other_side}rows"))),
            ),
            None => (false, has_its_rows.then(|| Warning::guess(body.line(), BY_ROWS))),
        })
    }

    fn draft<'t>(&self, format: Format) -> Result<Draft<'t>, ReadError> {
        let (Self { body, grid, .. }, (by_columns, turned)) = (self, self.direction(format)?);
        if format == Format::Ranks && !by_columns && !body.given.is_no_wish("") {
            // Ranks that count from 0 have one 0 in each list.
            let mut zeros = Vec::new();
            for (at, row) in body.rows.iter().enumerate().take(SAMPLE) {
                let ranks = self.ranks(at, false, None)?;
                zeros.extend(
                    (!ranks.is_empty())
                        .then(|| (ranks.partition_point(|&rank| rank <= 0), row.line)),
                );
            }
            if let Some(&(_, line)) =
                zeros.iter().find(|it| it.0 > 0).filter(|_| zeros.iter().any(|it| it.0 != 1))
            {
                return Err(ErrorKind::ambiguous("0", ZERO).at(line));
            }
        }
        let stray =
            if format == Format::Ranks && !by_columns { self.stray_column()? } else { None };
        let mut figures = Figures::new(
            body.given,
            format,
            if by_columns { body.rows.len() } else { grid.partners.len() },
        );
        let group = grid.lists(body.sheet, &body.rows, format, by_columns, &mut |text, line| {
            figures.read(text, line)
        })?;
        let (mut settled, warnings) =
            body.settle(&grid.plan, |column| body.headings[column].is_summary())?;
        settled.reading.by_columns = Some(by_columns);
        settled.reading.name_column.take_if(|_| grid.first_number.is_some());
        let draft =
            Draft::new(format, "a grid", [group]).marked().described(settled).warn(warnings);
        Ok(table::with_capacities(draft, body, &grid.plan)
            .warn(turned)
            .warn(stray)
            .warn(figures.assumption()))
    }
}

/// Whether the top row counts the columns, beside a corner that is no agent's name.
fn counts_columns(sheet: &Sheet, rows: &[Row], has_labels: bool) -> bool {
    let (corner, highest) = (sheet.text(&rows[0], 0), (rows.len() - 1).to_string());
    // Without labels, a square of ranks begins with an empty cell too, but holds higher ranks.
    let is_full = rows[1..].iter().any(|row| sheet.texts(row).skip(1).any(|it| it == highest))
        && has_diagonal(sheet, 0, rows.iter());
    (corner.is_empty() || Heading::new(corner).is_owner())
        && is_run(sheet.texts(&rows[0]).skip(1))
        && (has_labels || is_run(rows[1..].iter().map(|row| sheet.text(row, 0))) && !is_full)
}

/// Whether each row has nothing, or 0, in its own column.
fn has_diagonal<'r>(
    sheet: &Sheet,
    first: usize,
    rows: impl ExactSizeIterator<Item = &'r Row> + Clone,
) -> bool {
    let is_void = |text: &str| is_placeholder(text) || text == "x" || text.parse() == Ok(0.0);
    rows.len() > 2
        && (rows.len() - 1..=rows.len()).contains(&sheet.width(rows.clone()).saturating_sub(first))
        && rows.zip(first..).all(|(row, at)| is_void(sheet.text(row, at)))
}

/// The name in a heading, which forms write as `Rank them [Bob]` or `Rank them - Bob`.
fn partner(heading: &str) -> &str {
    let bracketed = heading.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
    bracketed.or(heading.rsplit_once(" - ")).map_or(heading, |(_, name)| trim(name))
}

/// Whether the texts count up from 0 or 1.
pub(super) fn is_run<'t>(texts: impl Iterator<Item = &'t str> + Clone) -> bool {
    (0..2).any(|start| {
        texts.clone().zip(start..).all(|(text, at)| text.parse() == Ok::<usize, _>(at))
    })
}
