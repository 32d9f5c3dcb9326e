//! A row for each wish: who, whom, and a rank or a score.

use alloc::vec::Vec;

use super::figures::{Figures, number, ranks_or_scores};
use super::{Body, header};
use crate::OutOfMemory;
use crate::formats::cells::{Row, Sheet};
use crate::formats::clues::{self, Heading, NEARLY_ALL, REPEATED_NAMES, Shape, WISH_COLUMNS};
use crate::formats::decimal::{self, Key};
use crate::formats::layouts::{Draft, Offers, Owners, Plan, Seats};
use crate::formats::limits::{collect, filled};
use crate::formats::text::SAMPLE;
use crate::formats::{ErrorKind, Format, Given, ReadError, Warning};

const AS_RANKS: &str =
    "the numbers were read as ranks, where low is good. If high is, pass --format scores";
const AS_SCORES: &str = "the numbers were read as scores, where high is good. If low is, pass \
    --format ranks or --worst-first";
const TURNED: &str = "the later of the two columns of names was taken for those who wish. If the \
    first is, name it with --name-column";

/// Offers the wishes, and returns whether the sheet can be nothing else.
pub(super) fn offer<'t>(
    sheet: &Sheet,
    given: &Given,
    offers: &mut Offers<'t>,
) -> Result<bool, ReadError> {
    let is_forced = given.format == Some(Format::Long) || given.number_column.is_some();
    let wishes = match Wishes::find(sheet, given, is_forced) {
        Ok(Some(wishes)) => wishes,
        Err(error) if is_forced || error.is_fatal() => return Err(error),
        _ if is_forced => {
            return Err(ErrorKind::unexpected(
                "",
                "a row for each wish: who, whom and perhaps a rank",
            )
            .into());
        }
        _ => return Ok(false),
    };
    let Wishes { body, plan, fit, is_numeric } = &wishes;
    let heading = plan.number.map(|column| &body.headings[column]);
    // A number in the heading, as in `Score (1 = best)`, may turn its word round.
    let is_plain = heading.is_some_and(|heading| {
        heading.numbers().is_empty() && !heading.is_best() && !heading.is_worst()
    });
    let (format, assumed) = match (given.format, heading) {
        (Some(format), _) => (format, None),
        (_, Some(it)) if it.has(clues::POINTS) => {
            (Format::Scores, (!is_plain || *fit > Fit::Other).then_some(AS_SCORES))
        }
        (_, Some(it)) if it.is_rank() => (Format::Long, (!is_plain).then_some(AS_RANKS)),
        _ if *fit > Fit::Other => (Format::Long, Some(AS_RANKS)),
        _ if *is_numeric && !is_forced => return Ok(false),
        _ => return offers.refuse(ranks_or_scores(body.rows[0].line)).map(|()| true),
    };
    let is_turned = plan.owners.column > plan.choices[0]
        && body.owners.is_none()
        && !body.headings[plan.owners.column].has(clues::SENDER);
    let assumed = assumed
        .filter(|_| given.all.worst_first.is_none())
        .into_iter()
        .chain(is_turned.then_some(TURNED));
    offers.offer(
        wishes
            .draft(format)
            .map(|draft| draft.warn(assumed.map(|what| Warning::guess(body.line(), what)))),
    )?;
    Ok(is_forced || given.format.is_some() || !is_numeric || body.header().is_some())
}

/// How much the numbers of each agent's rows look like ranks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Other,
    Tied,
    Strict,
}

struct Wishes<'s> {
    body: Body<'s>,
    plan: Plan,
    fit: Fit,
    /// Whether the agents are numbers too.
    is_numeric: bool,
}

impl<'s> Wishes<'s> {
    fn find(
        sheet: &'s Sheet,
        given: &'s Given,
        is_forced: bool,
    ) -> Result<Option<Self>, ReadError> {
        let sample = &sheet.rows[..sheet.rows.len().min(SAMPLE)];
        let width = sheet.width(sample);
        let is_grid = given.choices.len() > 1 || given.by_columns.is_some();
        if width < 2 || !is_forced && (width > WISH_COLUMNS || is_grid) {
            return Ok(None);
        }
        let typical =
            |column| sample[sample.len() / 2..].iter().map(move |row| sheet.text(row, column));
        let is_number = |text: &str| {
            number(text, given).is_some() || given.is_no_wish(text) && !text.is_empty()
        };
        let numeric = Vec::from_iter(
            (0..width.min(SAMPLE)).filter(|&column| NEARLY_ALL.holds(typical(column), is_number)),
        );
        // A row that shares a name with a later one is a wish, however faulty.
        let is_wish = |at: usize, row: &Row| {
            let recurs = |(column, text): (usize, &str)| {
                !text.is_empty()
                    && sample.iter().skip(at + 1).any(|it| sheet.text(it, column) == text)
            };
            let is_like = !numeric.is_empty()
                && numeric.iter().all(|&column| decimal::parse(sheet.text(row, column)).is_some());
            sheet.filled(row).count() > 1
                && (is_like || sheet.texts(row).enumerate().take(SAMPLE).any(recurs))
        };
        let mut top = header::find(sheet, given, None, is_wish)?;
        // A shorter row is a title, or the header of a grid without a corner.
        top.header =
            top.header.filter(|&at| is_forced || sheet.row(&sheet.rows[at]).len() == width);
        top.sign = top.sign.max(header::Sign::Worded);
        let mut body = Body::new(sheet, given, top, 0)?;
        let is_total = |row: &&Row| {
            sheet.filled(row).count() < 3 && Heading::new(sheet.text(row, 0)).is_summary()
        };
        if width > 2 && body.rows.last().is_some_and(is_total) {
            body.rows.pop();
        }
        let is_bare = top.header.is_none() && numeric.len() == width;
        let is_wide =
            body.headings.iter().filter(|heading| !heading.numbers().is_empty()).count() > 1;
        let is_below = |text: &&str| {
            sample.iter().skip(top.start).any(|row| sheet.texts(row).any(|it| it == *text))
        };
        let heads_names = || {
            body.header().is_some_and(|header| sheet.filled(header).filter(is_below).count() > 1)
        };
        if body.rows.is_empty()
            || !is_forced
                && (is_wide || heads_names() || is_bare && (width != 3 || body.rows.len() <= width))
        {
            return Ok(None);
        }

        let mut this = Self { plan: body.named.clone(), body, fit: Fit::Other, is_numeric: false };
        let (body, mut repeating) = (&this.body, Vec::new());
        for column in (0..body.width().min(SAMPLE)).filter(|&column| !body.ignored[column]) {
            let (is_full, shape) =
                (NEARLY_ALL.holds(typical(column), |text| !text.is_empty()), body.shape(column));
            let repeats = is_forced
                || REPEATED_NAMES
                    .is_met(body.rows.len() - this.distinct(column, column)?, body.rows.len());
            let names_rows =
                repeating.is_empty() && is_full && matches!(shape, Shape::Text | Shape::Email);
            // Dates are names if another column has them too.
            let is_shared = |text| {
                sample.iter().any(|row| {
                    sheet.texts(row).enumerate().any(|cell| cell.0 != column && cell.1 == text)
                })
            };
            if is_full
                && repeats
                && (shape != Shape::Time
                    || !repeating.is_empty()
                    || typical(column).take(8).any(is_shared))
            {
                repeating.push(column);
            } else if !is_forced && (column == 0 && top.header.is_none() || names_rows) {
                // A column that names each row is that of a table's or a grid's agents.
                return Ok(None);
            }
        }
        let is_open = |column: &usize| {
            body.open().any(|open| open == *column)
                && !body.named.choices.contains(column)
                && !body.headings[*column].is_capacity()
        };
        let mut ranks = Vec::from_iter(numeric.iter().rev().copied().filter(is_open));
        let is_headed = |&column: &usize| {
            let heading = &body.headings[column];
            heading.is_rank() && !heading.is_owner() && !heading.is("choice")
                || heading.has(clues::POINTS)
        };
        if let Some(only) = body.named.number.or(ranks.iter().copied().find(is_headed)) {
            ranks = [only].into();
        }
        let mut best = None;
        for rank in ranks.into_iter().take(3).map(Some).chain(is_forced.then_some(None)) {
            let names = Vec::from_iter(
                repeating.iter().copied().filter(|&column| Some(column) != rank).take(4),
            );
            for (at, (who, whom)) in this.ends(&names)?.into_iter().enumerate() {
                let fit = rank.map_or(Ok(Fit::Other), |rank| this.fit(who, rank))?;
                // The other column is the one who wishes only if nothing else fits.
                if best.is_none_or(|(best, _)| fit > best && (fit == Fit::Strict || at == 0)) {
                    best = Some((fit, (who, whom, rank)));
                }
            }
        }
        let Some((fit, (who, whom, number))) = best else { return Ok(None) };
        let owners = body.owners.unwrap_or(Owners::of(who));
        this.plan = Plan { owners, choices: [whom].into(), number, ..body.named.clone() };
        (this.fit, this.is_numeric) = (fit, numeric.contains(&who) && numeric.contains(&whom));
        Ok(Some(this))
    }

    /// Who may wish for whom, the likelier way first: two columns that hardly ever hold the same
    /// pair twice, and of several those that share most texts.
    fn ends(&self, columns: &[usize]) -> Result<Vec<(usize, usize)>, OutOfMemory> {
        let (who, whom) = (
            self.body.owners.map(|owners| owners.column),
            self.body.named.choices.first().copied(),
        );
        if let Some(named) = who.zip(whom) {
            return Ok([named].into());
        }
        let is_allowed = |&(a, b): &(usize, usize)| {
            who.is_none_or(|who| who == a) && whom.is_none_or(|whom| whom == b)
        };
        let mut best = (None, Vec::new());
        for (at, &left) in columns.iter().enumerate() {
            let mut is_left = filled(self.body.sheet.texts.len(), false)?;
            self.texts(left).for_each(|text| is_left[text as usize] = true);
            for &right in &columns[at + 1..] {
                let shared = Some(self.texts(right).filter(|&text| is_left[text as usize]).count());
                let mut ways =
                    Vec::from_iter([(left, right), (right, left)].into_iter().filter(is_allowed));
                ways.sort_by_key(|&(who, _)| !self.body.headings[who].has(clues::SENDER));
                if shared > best.0
                    && !ways.is_empty()
                    && NEARLY_ALL.is_met(self.distinct(left, right)?, self.body.rows.len())
                {
                    best = (shared, ways);
                }
            }
        }
        Ok(best.1)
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
        let Body { sheet, given, rows, .. } = &self.body;
        let keys = rows
            .iter()
            .map(|row| sheet.text(row, rank))
            .map(|text| number(text, given).filter(|_| !given.is_void(text)));
        let mut wishes =
            collect(self.texts(who).zip(keys).filter_map(|(who, key)| Some((who, key?))))?;
        wishes.sort_unstable();
        let all = |test: &dyn Fn(i128, i128) -> bool| {
            let holds = |(&(_, key), place): (&(u32, Key), i128)| key.1 == 0 && test(key.0, place);
            wishes.chunk_by(|a, b| a.0 == b.0).all(|own| own.iter().zip(1..).all(holds))
        };
        Ok(if all(&|rank, place| rank == place) || all(&|rank, place| rank == place - 1) {
            Fit::Strict
        } else if all(&|rank, place| (0..=place).contains(&rank)) {
            Fit::Tied
        } else {
            Fit::Other
        })
    }

    fn draft<'t>(&self, format: Format) -> Result<Draft<'t>, ReadError> {
        let Self { body, plan, .. } = self;
        let mut figures =
            Figures::new(body.given, format, self.distinct(plan.choices[0], plan.choices[0])?);
        // Where those who are listed have no rows of their own, the capacities are theirs.
        let of_partners =
            plan.capacity.filter(|_| body.given.all.indifferent && !body.given.has_other_side);
        let own =
            Plan { capacity: plan.capacity.filter(|_| of_partners.is_none()), ..plan.clone() };
        // A row names a wish, so a rank that it lacks is a fault.
        let mut figure = |text: &str, line| {
            figures.read(text, line).filter(|key| key.is_some() || body.given.is_no_wish(text))
        };
        let group = own.wishes(body.sheet, &body.rows, format, &mut figure)?;
        let (settled, warnings) = body.settle(plan, |_| false)?;
        let mut draft =
            Draft::new(format, "a row for each wish", [group]).marked().described(settled);
        if let Some(column) = of_partners {
            draft.seats =
                Seats::in_rows(body.sheet, &body.rows, Owners::of(plan.choices[0]), column)?;
        }
        Ok(draft.warn(warnings).warn(figures.assumption()))
    }

    fn texts(&self, column: usize) -> impl Iterator<Item = u32> {
        self.body.rows.iter().map(move |row| self.body.sheet.cell(row, column).text)
    }
}
