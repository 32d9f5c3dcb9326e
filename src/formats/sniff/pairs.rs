//! The columns of a table whose rows are a name or two, and perhaps a number: capacities, costs,
//! matchings and edges.

use alloc::format;
use alloc::vec::Vec;

use super::Body;
use super::header::{self, Sign};
use crate::formats::cells::{Row, Sheet};
use crate::formats::clues::{self, TYPICAL};
use crate::formats::layouts::{Owners, Plan};
use crate::formats::limits::collect;
use crate::formats::printable::Quoted;
use crate::formats::text::is_digits;
use crate::formats::{ErrorKind, Given, ReadError, Warning, decimal};

/// The words that head each role in one kind of file, and what to say where they do not.
pub(crate) struct Kind {
    ends: &'static [&'static str],
    number: Option<&'static str>,
    /// The refusal of several columns of numbers. Without one, the first is assumed.
    several: Option<&'static str>,
    flags: &'static str,
}

pub(crate) const CAPACITIES: Kind = Kind {
    ends: &[""],
    number: Some(clues::CAPACITY),
    several: Some(
        "the row has several numbers, and any may be the capacity. Name its column with --capacity-column",
    ),
    flags: "--capacity-column",
};
pub(crate) const COSTS: Kind = Kind {
    ends: &[clues::AGENT, clues::PARTNER],
    number: Some(clues::COST),
    several: Some(
        "the row has two numbers, and either may be the cost. Write decimals with a point, or name the column with --number-column costs:NAME",
    ),
    flags: "--number-column costs:NAME",
};
pub(crate) const MATCHING: Kind =
    Kind { ends: &["agent", "partner"], number: None, several: None, flags: "" };
pub(crate) const EDGES: Kind = Kind {
    ends: &[clues::TAIL, clues::HEAD],
    number: Some(clues::WEIGHT),
    several: None,
    flags: "--edge-columns FROM,TO[,WEIGHT]",
};

/// The rows from the first that `is_data`, or else those under the header.
pub(crate) fn body<'s>(
    kind: &Kind,
    sheet: &'s Sheet,
    given: &'s Given,
    mut is_data: impl FnMut(&Row) -> bool,
) -> Result<Body<'s>, ReadError> {
    let mut top = header::find(sheet, given, None, |_, row| is_data(row))?;
    // A line of counts heads no columns.
    top.header = top.header.filter(|&at| !sheet.filled(&sheet.rows[at]).all(is_digits));
    if top.start == sheet.rows.len() && given.header_rows.is_none() {
        top.start = top.header.map_or(top.start, |header| header + 1);
    }
    top.sign = top.sign.max(Sign::Worded);
    let mut body = Body::new(sheet, given, top, 0)?;
    body.number_flag = kind.flags;
    Ok(body)
}

impl Kind {
    /// `is_name` tells the cells that can be an end. Also returns what had to be assumed.
    pub(crate) fn plan(
        &self,
        body: &Body<'_>,
        mut is_name: impl FnMut(&str) -> bool,
    ) -> Result<(Plan, Option<Warning>), ReadError> {
        let is_open = |column: &usize| {
            !body.named.choices.contains(column) && body.filled(*column).next().is_some()
        };
        let mut open = collect(body.open().take(clues::TRIED_COLUMNS).filter(is_open))?;
        let headed = |words: &str, columns: &[usize]| {
            let mut worded =
                columns.iter().copied().filter(|&column| body.headings[column].has(words));
            worded.clone().find(|&column| body.headings[column].is(words)).or(worded.next())
        };
        let number_words = self.number.unwrap_or_default();
        let is_worded = |column: usize| match self.ends.len() {
            1 => body.headings[column].is_capacity(),
            _ => body.headings[column].has(number_words),
        };

        let mut names = collect(
            open.iter().copied().filter(|&column| TYPICAL.holds(body.filled(column), &mut is_name)),
        )?;
        if names.len() < self.ends.len() {
            names.clone_from(&open);
        }
        // Row numbers, labels and headed numbers are ends only if nothing else can be.
        names.sort_by_key(|&column| {
            let heading = &body.headings[column];
            let is_margin = body.header().is_some() && heading.is_empty() && body.is_index(column);
            let is_label = is_margin
                || self.ends.len() > 1
                    && heading.has(clues::LABEL)
                    && heading.numbers().is_empty()
                    && column == open[0]
                    && open.len() > 2;
            (is_worded(column) && body.is_numeric(column), is_label)
        });
        let by_words =
            Option::<Vec<_>>::from_iter(self.ends.iter().map(|words| headed(words, &names)));
        let by_words = by_words.filter(|ends| ends[0] != ends[1]).unwrap_or_default();
        let declared =
            [body.owners.map(|owners| owners.column), body.named.choices.first().copied()];
        let mut ends = Vec::new();
        for (at, declared) in declared.into_iter().enumerate().take(self.ends.len()) {
            let mut found = by_words.get(at).into_iter().chain(&names).copied();
            let next = || ends.last().map_or(0, |last| last + 1);
            ends.push(
                declared.or(found.find(|column| !ends.contains(column))).unwrap_or_else(next),
            );
        }
        open.retain(|column| !ends.contains(column));
        let mut plan =
            Plan { owners: Owners::of(ends[0]), choices: ends[1..].into(), ..Plan::default() };
        plan.number = body.named.number.or(body.named.capacity.filter(|_| self.ends.len() == 1));
        // Edges whose ends alone are named have no weights.
        let is_unweighted = self.several.is_none() && declared.iter().all(Option::is_some);
        if self.number.is_none() || plan.number.is_some() || is_unweighted {
            return Ok((plan, None));
        }

        let next = ends.iter().max().map_or(0, |last| last + 1);
        let mut numbers = collect(
            open.iter().copied().filter(|&column| body.is_numeric(column) || is_worded(column)),
        )?;
        let has_later = numbers.last().is_some_and(|&last| last > ends[0]);
        numbers.retain(|&column| {
            is_worded(column) || column > ends[0] || !has_later && !body.is_index(column)
        });
        let worded = collect(numbers.iter().copied().filter(|&column| is_worded(column)))?;
        // Each list of words begins with the plainest.
        let plainest = number_words.split(' ').take(1).find_map(|word| headed(word, &worded));
        let candidates = if worded.is_empty() { &numbers } else { &worded };
        plan.number = plainest.or(headed(number_words, &worded)).or(numbers.first().copied());
        if let (Some(why), None, &[_, second, ..]) =
            (self.several, headed(number_words, &worded), &candidates[..])
        {
            let has_number = |row: &&&_| decimal::parse(body.sheet.text(row, second)).is_some();
            let row = body.rows.iter().find(has_number).unwrap_or(&body.rows[0]);
            return Err(ErrorKind::ambiguous(body.sheet.text(row, second), why).at(row.line));
        }
        let is_sure = match plan.number {
            Some(column) if self.several.is_none() => {
                let is_plain = body.heading(column).is_empty()
                    || body.headings[column].is("weight")
                    || worded == [column];
                is_plain && (!worded.is_empty() || numbers.len() == 1)
            }
            Some(column) => {
                worded.len() < 2 && !body.headings[column].has(clues::LOWER)
                    || body.headings[column].is(number_words)
            }
            None => true,
        };
        let assumed = plan.number.filter(|_| !is_sure).map(|column| {
            let what = format!(
                "the numbers were taken from {}. To say otherwise, pass {}",
                Quoted(&body.label(column)),
                self.flags
            );
            Warning::guess(body.line(), what)
        });
        if self.several.is_some()
            || body.header().is_none() && !body.ignored.get(next).is_some_and(|&it| it)
        {
            plan.number = plan
                .number
                .or(Some(next).filter(|&next| self.several.is_some() || next < body.width()));
        }
        Ok((plan, assumed))
    }
}
