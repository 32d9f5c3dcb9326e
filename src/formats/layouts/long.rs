//! A row for each wish: who, whom, and a rank or a score.

use alloc::string::String;
use alloc::vec::Vec;

use super::draft::{Draft, Offers, Rows};
use super::grid::{number, ranks_or_scores};
use super::words::{Heading, Shape};
use crate::OutOfMemory;
use crate::formats::cells::{Row, Sheet};
use crate::formats::decimal::{self, Key};
use crate::formats::finder::loose_key;
use crate::formats::limits::{collect, filled, push};
use crate::formats::text::SAMPLE;
use crate::formats::warning::{Tally, skipped_columns};
use crate::formats::{Columns, ErrorKind, Format, Names, Options, ReadError, Warning};

/// A table with more columns than this is no list of wishes.
const WIDEST: usize = 12;

/// Offers the wishes, and returns whether the sheet can be nothing else.
pub(super) fn offer<'t>(
    sheet: &Sheet,
    options: &Options,
    offers: &mut Offers<'t>,
) -> Result<bool, ReadError> {
    let formats = [Format::Long, Format::Ranks, Format::Scores];
    if !formats.into_iter().any(|format| options.allows(format)) {
        return Ok(false);
    }
    let is_forced = options.format == Some(Format::Long);
    let Some(wishes) = Wishes::find(sheet, options)? else {
        let expected = "a row for each wish: who, whom and perhaps a rank";
        return if is_forced { Err(ErrorKind::unexpected("", expected).into()) } else { Ok(false) };
    };
    let heading = Heading::new(wishes.rank.map_or("", |column| wishes.heading(column)));
    let format = match options.format {
        Some(format) => format,
        None if heading.is_score() => Format::Scores,
        None if heading.is_rank() || wishes.fit > Fit::Other => Format::Long,
        None if wishes.is_numeric => return Ok(false),
        None => return offers.refuse(ranks_or_scores(wishes.rows[0].line)).map(|()| true),
    };
    let what =
        "the numbers were read as ranks, where low is good. If high is, pass --format scores";
    let is_assumed = options.format.is_none() && format == Format::Long && !heading.is_rank();
    let assumed = is_assumed.then_some(Warning::Assumed { line: wishes.rows[0].line, what });
    offers.offer(wishes.draft(format).map(|draft| draft.warn(assumed)))?;
    Ok(options.format.is_some() || !wishes.is_numeric || wishes.header.is_some())
}

/// How much the numbers of each agent's rows look like ranks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Other,
    Tied,
    Strict,
}

struct Wishes<'s> {
    sheet: &'s Sheet,
    header: Option<&'s Row>,
    rows: &'s [Row],
    who: usize,
    whom: usize,
    /// Without one, the order of the rows counts.
    rank: Option<usize>,
    fit: Fit,
    /// Whether the agents are numbers too.
    is_numeric: bool,
}

impl<'s> Wishes<'s> {
    fn find(sheet: &'s Sheet, options: &Options) -> Result<Option<Self>, OutOfMemory> {
        let sample = &sheet.rows[..sheet.rows.len().min(SAMPLE)];
        let (width, is_forced) = (sheet.width(sample), options.format == Some(Format::Long));
        if !(2..=WIDEST).contains(&width) {
            return Ok(None);
        }
        let typical =
            |column| sample[sample.len() / 2..].iter().map(move |row| sheet.text(row, column));
        let is_numeric = |&column: &usize| {
            4 * typical(column).filter(|text| number(text).is_some()).count()
                > 3 * typical(column).count()
        };
        let numeric: Vec<_> = (0..width).filter(is_numeric).collect();
        // A row that shares a name with a later one is a wish, however faulty.
        let is_wish = |(at, row): (usize, &Row)| {
            let recurs = |(column, text): (usize, &str)| {
                !text.is_empty() && sample[at + 1..].iter().any(|it| sheet.text(it, column) == text)
            };
            let is_numbered = |&column: &usize| decimal::parse(sheet.text(row, column)).is_some();
            let is_like = !numeric.is_empty() && numeric.iter().all(is_numbered);
            sheet.filled(row).count() > 1 && (is_like || sheet.texts(row).enumerate().any(recurs))
        };
        let Some(start) = sample.iter().enumerate().position(is_wish) else { return Ok(None) };
        let header =
            start.checked_sub(1).map(|at| &sample[at]).filter(|row| sheet.row(row).len() == width);
        let rows = &sheet.rows[start..];
        let mut this = Self {
            sheet,
            header,
            rows,
            who: 0,
            whom: 1,
            rank: None,
            fit: Fit::Other,
            is_numeric: false,
        };

        let heading = |column| Heading::new(this.heading(column));
        let is_bare = header.is_none() && numeric.len() == width;
        let is_wide = (0..width).filter(|&it| !heading(it).numbers().is_empty()).count() > 1;
        let is_below =
            |text: &&str| sample[start..].iter().any(|row| sheet.texts(row).any(|it| it == *text));
        let is_grid =
            header.is_some_and(|header| sheet.filled(header).filter(is_below).count() > 1);
        if !is_forced && (is_wide || is_grid || is_bare && (width != 3 || rows.len() <= width)) {
            return Ok(None);
        }
        let mut repeating = Vec::new();
        for column in (0..width).filter(|&it| !options.ignores(this.heading(it), it)) {
            let is_full = typical(column).all(|text| !text.is_empty());
            let repeats = is_forced || 5 * this.distinct(column, column)? <= 4 * rows.len();
            if is_full && repeats && Shape::of_most(typical(column)) != Shape::Time {
                repeating.push(column);
            } else if column == 0 && header.is_none()
                || repeating.is_empty()
                    && is_full
                    && matches!(Shape::of_most(typical(column)), Shape::Text | Shape::Email)
            {
                // A column that names each row is that of a table's or a grid's agents.
                return Ok(None);
            }
        }
        let mut ranks: Vec<_> =
            numeric.iter().rev().copied().filter(|&it| !heading(it).is_capacity()).collect();
        if let Some(&headed) = ranks.iter().find(|&&it| {
            heading(it).is_rank() && !heading(it).is_owner() && heading(it).stem() != "choice"
                || heading(it).is_score()
        }) {
            ranks = [headed].into();
        }
        let ranks = ranks.into_iter().take(3).map(Some).chain(is_forced.then_some(None));
        let mut best = None;
        for rank in ranks {
            let names: Vec<_> =
                repeating.iter().copied().filter(|&it| Some(it) != rank).take(4).collect();
            let Some((left, right)) = this.pair(&names)? else { continue };
            let (left, right) =
                if heading(right).is_sender() { (right, left) } else { (left, right) };
            for (who, whom) in [(left, right), (right, left)] {
                let fit = rank.map_or(Ok(Fit::Other), |rank| this.fit(who, rank))?;
                // The other column is the one who wishes only if nothing else fits.
                let is_better =
                    best.is_none_or(|(best, _)| fit > best && (fit == Fit::Strict || who == left));
                best = if is_better { Some((fit, (who, whom, rank))) } else { best };
            }
        }
        Ok(best.map(|(fit, (who, whom, rank))| {
            (this.who, this.whom, this.rank, this.fit) = (who, whom, rank, fit);
            this.is_numeric = numeric.contains(&who) && numeric.contains(&whom);
            this
        }))
    }

    /// Two columns that hardly ever hold the same pair twice; of several, those that share most texts.
    fn pair(&self, columns: &[usize]) -> Result<Option<(usize, usize)>, OutOfMemory> {
        let mut best = None;
        for (at, &left) in columns.iter().enumerate() {
            let mut is_left = filled(self.sheet.texts.len(), false)?;
            self.texts(left).for_each(|text| is_left[text as usize] = true);
            for &right in &columns[at + 1..] {
                let shared = self.texts(right).filter(|&text| is_left[text as usize]).count();
                let is_unique = 4 * self.distinct(left, right)? >= 3 * self.rows.len();
                if is_unique && best.is_none_or(|(most, _)| shared > most) {
                    best = Some((shared, (left, right)));
                }
            }
        }
        Ok(best.map(|(_, pair)| pair))
    }

    /// How many different pairs of texts the two columns hold.
    fn distinct(&self, left: usize, right: usize) -> Result<usize, OutOfMemory> {
        let mut pairs = collect(self.texts(left).zip(self.texts(right)))?;
        pairs.sort_unstable();
        pairs.dedup();
        Ok(pairs.len())
    }

    /// Ranks are whole, begin at 0 or 1, and are never higher than their place among the agent's.
    fn fit(&self, who: usize, rank: usize) -> Result<Fit, OutOfMemory> {
        let keys = self.rows.iter().map(|row| number(self.sheet.text(row, rank)));
        let mut wishes =
            collect(self.texts(who).zip(keys).filter_map(|(who, key)| Some((who, key?))))?;
        wishes.sort_unstable();
        let all = |test: &dyn Fn(i128, i128) -> bool| {
            let holds = |(&(_, key), place): (&(u32, Key), i128)| key.1 == 0 && test(key.0, place);
            wishes.chunk_by(|a, b| a.0 == b.0).all(|own| own.iter().zip(1..).all(holds))
        };
        Ok(if all(&|rank, place| rank == place) || all(&|rank, place| rank + 1 == place) {
            Fit::Strict
        } else if all(&|rank, place| (0..=place).contains(&rank)) {
            Fit::Tied
        } else {
            Fit::Other
        })
    }

    fn draft<'t>(&self, format: Format) -> Result<Draft<'t>, ReadError> {
        let sheet = self.sheet;
        // Agents keep the order of their first rows, under any spelling.
        let (mut keys, mut key) = (Names::default(), String::new());
        let (mut firsts, mut wishes) = (Vec::new(), Vec::new());
        for (at, row) in self.rows.iter().enumerate() {
            loose_key(sheet.text(row, self.who), &mut key)?;
            let (agent, is_new) = keys.add(&key)?;
            if is_new {
                push(&mut firsts, at)?;
            }
            let first = firsts[agent as usize];
            let (whom, text) =
                (sheet.cell(row, self.whom), self.rank.map(|it| sheet.text(row, it)));
            let key = match text.filter(|_| whom.text != 0) {
                Some(text) => number(text)
                    .ok_or_else(|| ErrorKind::unexpected(text, "a rank or a score").at(row.line))?,
                None => (at as i128, 0),
            };
            push(&mut wishes, (first, key, whom))?;
        }
        wishes.sort_unstable_by_key(|&(first, _, whom)| (first, whom.line));
        let (mut rows, mut gaps) = (Rows::of_cells(&sheet.texts), Tally::default());
        for own in wishes.chunk_by(|a, b| a.0 == b.0) {
            let (first, mut list) =
                (&self.rows[own[0].0], collect(own.iter().map(|it| (it.1, it.2)))?);
            let is_ranked = format != Format::Scores && self.rank.is_some();
            if is_ranked && list.iter().any(|it| it.0 > (list.len() as i128, 0)) {
                gaps.add(first.line, "");
            }
            let list = rows.ranked(&mut list, format)?;
            rows.push(first.line, String::from(sheet.text(first, self.who)), list)?;
        }
        let mut titles = Tally::default();
        let top = self.header.unwrap_or(&self.rows[0]).line;
        for row in sheet.rows.iter().take_while(|row| row.line < top) {
            titles.add(row.line, sheet.filled(row).next().unwrap_or_default());
        }
        let is_used = |column| [Some(self.who), Some(self.whom), self.rank].contains(&Some(column));
        let label = |column| Columns::label(self.heading(column), column);
        let skipped: Vec<_> =
            (0..sheet.width(self.rows).min(WIDEST)).filter(|&it| !is_used(it)).map(label).collect();
        let warnings = [titles.skipped_lines(), skipped_columns(&skipped), gaps.gaps()];
        let mut draft = Draft::new(format, "a row for each wish", [rows.finish()]).marked();
        let (choices, ranks) = ([label(self.whom)].into(), self.rank.map(label));
        draft.columns.push(Columns {
            owners: label(self.who),
            choices,
            ranks,
            capacities: None,
            skipped,
        });
        Ok(draft.warn(warnings.into_iter().flatten()))
    }

    fn heading(&self, column: usize) -> &'s str {
        self.header.map_or("", |header| self.sheet.text(header, column))
    }

    fn texts(&self, column: usize) -> impl Iterator<Item = u32> {
        self.rows.iter().map(move |row| self.sheet.cell(row, column).text)
    }
}
