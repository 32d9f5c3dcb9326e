//! The columns of a table whose rows are a name or two, and perhaps a number: capacities, costs,
//! matchings and edges.

use alloc::format;
use alloc::vec::Vec;

use super::Body;
use super::header::{self, Sign};
use crate::formats::cells::{Row, Sheet};
use crate::formats::clues::{self, TYPICAL};
use crate::formats::layouts::{Owners, Plan};
use crate::formats::printable::Quoted;
use crate::formats::text::is_digits;
use crate::formats::{ErrorKind, Given, ReadError, Warning, decimal};

const TWO_CAPACITIES: &str = "the row has several numbers, and any may be the capacity. Name its \
    column with --capacity-column";
const TWO_COSTS: &str = "the row has two numbers, and either may be the cost. Write decimals with \
    a point, or name the column with --number-column costs:NAME";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Capacities,
    Costs,
    Matching,
    Edges,
}

impl Kind {
    /// The words that head the names and the number, and the flag for that number's column.
    fn clues(self) -> (&'static [&'static str], &'static str, &'static str) {
        match self {
            Self::Capacities => (&[""], clues::CAPACITY, "--capacity-column"),
            Self::Costs => {
                (&[clues::AGENT, clues::PARTNER], clues::COST, "--number-column costs:NAME")
            }
            Self::Matching => (&["agent", "partner"], "", ""),
            Self::Edges => {
                (&[clues::TAIL, clues::HEAD], clues::WEIGHT, "--edge-columns FROM,TO[,WEIGHT]")
            }
        }
    }

    /// The rows from the first that `is_data`, or else those under the header.
    pub(crate) fn body<'s>(
        self,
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
        body.number_flag = self.clues().2;
        Ok(body)
    }

    /// `is_name` tells the cells that can be an end. Also returns what had to be assumed.
    pub(crate) fn plan(
        self,
        body: &Body<'_>,
        is_name: impl FnMut(&str) -> bool,
    ) -> Result<(Plan, Option<Warning>), ReadError> {
        let is_there = |&column: &usize| {
            !body.heading(column).is_empty() || body.filled(column).next().is_some()
        };
        let mut open = Vec::from_iter(body.open().take(clues::TRIED_COLUMNS).filter(is_there));
        open.retain(|column| !body.named.choices.contains(column));
        let ends = self.ends(body, &open, is_name);
        open.retain(|column| !ends.contains(column));
        let named = body.named.number.or(body.named.capacity.filter(|_| self == Self::Capacities));
        let has_named_ends = body.owners.is_some() && !body.named.choices.is_empty();
        let (number, assumed) = match self {
            Self::Matching => (None, None),
            Self::Edges if has_named_ends => (named, None),
            _ if named.is_some() => (named, None),
            _ => self.number(body, &ends, open)?,
        };
        Ok((
            Plan {
                owners: Owners::of(ends[0]),
                choices: ends[1..].into(),
                number,
                capacity: None,
                priority: None,
            },
            assumed,
        ))
    }

    fn heads_number(self, body: &Body<'_>, column: usize) -> bool {
        match self {
            Self::Capacities => body.headings[column].is_capacity(),
            _ => body.headings[column].has(self.clues().1),
        }
    }

    /// The columns of names: as the reading says, else as the headings do, else from the left.
    fn ends(
        self,
        body: &Body<'_>,
        open: &[usize],
        mut is_name: impl FnMut(&str) -> bool,
    ) -> Vec<usize> {
        let words = self.clues().0;
        let holds_names = |&column: &usize| TYPICAL.holds(body.filled(column), &mut is_name);
        let mut names = Vec::from_iter(open.iter().copied().filter(holds_names));
        if names.len() < words.len() {
            names = open.into();
        }
        // Row numbers, labels and headed numbers are ends only if nothing else can be.
        names.sort_by_key(|&column| {
            let heading = &body.headings[column];
            let is_margin = body.header().is_some() && heading.is_empty() && body.is_index(column);
            let is_label = heading.has(clues::LABEL) && heading.numbers().is_empty();
            let is_spare = column == open[0] && open.len() > 2 && words.len() > 1;
            (
                self.heads_number(body, column) && body.is_numeric(column),
                is_margin || is_label && is_spare,
            )
        });
        let headed =
            Option::<Vec<_>>::from_iter(words.iter().map(|words| headed(body, words, &names)));
        let headed = headed.filter(|ends| ends[0] != ends[1]).unwrap_or_default();
        let named = [body.owners.map(|owners| owners.column), body.named.choices.first().copied()];
        let mut ends = Vec::new();
        for (at, named) in named.into_iter().enumerate().take(words.len()) {
            let found =
                headed.get(at).into_iter().chain(&names).find(|column| !ends.contains(*column));
            let next = ends.last().map_or(0, |last| last + 1);
            ends.push(named.or(found.copied()).unwrap_or(next));
        }
        ends
    }

    /// The column under a word for the number, else the only one of numbers. Edges take the first.
    fn number(
        self,
        body: &Body<'_>,
        ends: &[usize],
        mut numbers: Vec<usize>,
    ) -> Result<(Option<usize>, Option<Warning>), ReadError> {
        let (_, words, flag) = self.clues();
        let worded = Vec::from_iter(
            numbers.iter().copied().filter(|&column| self.heads_number(body, column)),
        );
        numbers.retain(|&column| body.is_numeric(column));
        let has_later = numbers.last().is_some_and(|&last| last > ends[0]);
        numbers.retain(|&column| column > ends[0] || !has_later && !body.is_index(column));
        // Each list of words begins with the plainest.
        let plainest = words.split(' ').next().and_then(|word| headed(body, word, &worded));
        let Some(column) = plainest.or(headed(body, words, &worded)).or(numbers.first().copied())
        else {
            // The reader will name the first cell there that is no number.
            let next = ends.iter().max().map_or(0, |last| last + 1);
            let is_unheaded = body.header().is_none() && body.ignored.get(next) == Some(&false);
            return Ok(((self != Self::Edges || is_unheaded).then_some(next), None));
        };
        let heading = &body.headings[column];
        let is_sure = match (self, worded.len(), &numbers[..]) {
            (_, 1, _) => true,
            (Self::Edges, 0, _) => heading.is_empty() && numbers.len() == 1,
            (Self::Edges, ..) => heading.is("weight"),
            (_, 0, &[_, second, ..]) => {
                let has_number =
                    |row: &&&Row| decimal::parse(body.sheet.text(row, second)).is_some();
                let row = body.rows.iter().find(has_number).unwrap_or(&body.rows[0]);
                let why = if self == Self::Costs { TWO_COSTS } else { TWO_CAPACITIES };
                return Err(ErrorKind::ambiguous(body.sheet.text(row, second), why).at(row.line));
            }
            (_, 0, _) => !heading.has(clues::LOWER),
            _ => heading.is(words),
        };
        let label = body.label(column);
        let what = format!(
            "the numbers were taken from {}. To say otherwise, pass {flag}",
            Quoted(&label)
        );
        Ok((Some(column), (!is_sure).then(|| Warning::guess(body.line(), what))))
    }
}

/// The first column whose heading is one of the words, or else holds one.
fn headed(body: &Body<'_>, words: &str, columns: &[usize]) -> Option<usize> {
    let worded = columns.iter().copied().filter(|&column| body.headings[column].has(words));
    worded.min_by_key(|&column| !body.headings[column].is(words))
}
