//! An agent and its choices in each row, among whatever a spreadsheet or a form adds.
//!
//! A census finds the values that recur as names do. From it follow the header, the column of the
//! agents, and the role of each other column. Where one of those is in doubt, each way is offered.

mod census;
mod order;
mod owners;
mod roles;
mod rows;

use alloc::format;
use alloc::vec::Vec;

use self::census::Census;
use self::roles::Roles;
use super::Body;
use super::header::{self, Sign, Top};
use crate::formats::cells::{Row, Sheet};
use crate::formats::clues::{self, Heading, Shape};
use crate::formats::layouts::{Claim, Draft, Offers, Plan};
use crate::formats::printable::Quoted;
use crate::formats::text::SAMPLE;
use crate::formats::warning::first_few;
use crate::formats::{ErrorKind, Format, Given, ReadError, Warning};

pub(super) const WHAT: &str = "rows that begin with their owners";

struct Table<'s> {
    body: Body<'s>,
    census: &'s Census<'s>,
    /// For each column, whether its heading is that of a choice.
    is_headed: Vec<bool>,
    marks_choices: bool,
}

pub(super) fn offer<'t>(sheet: &Sheet, given: &Given) -> Result<Offers<'t>, ReadError> {
    let (census, mut offers) = (Census::take(sheet, given)?, Offers::default());
    let top = rows::top(&census, given)?;
    // A row of strange words is the header if it is not lawful as an agent's.
    let may_be_agent = top.sign == Sign::Strange
        && given.header_rows.is_none()
        && (!given.all.indifferent || given.all.allow_missing);
    for top in may_be_agent.then(Top::default).into_iter().chain([top]) {
        let offered = Table::new(&census, given, top).and_then(|table| table.offer(&mut offers));
        offered.or_else(|error| offers.refuse(error))?;
    }
    offers.drafts.iter_mut().skip(1).for_each(|draft| draft.claim = Claim::Fallback);
    Ok(offers)
}

impl<'s> Table<'s> {
    fn new(census: &'s Census<'s>, given: &'s Given, top: Top) -> Result<Self, ReadError> {
        let mut body = Body::new(census.sheet, given, top, 0)?;
        let header = body.header();
        body.rows.retain(|row| !rows::is_aside(census, row, header));
        let mut is_headed = header::series(&body.headings)?;
        let marks_choices =
            is_headed.contains(&true) || body.headings.iter().any(Heading::is_choice);
        for (column, heading) in body.headings.iter().enumerate() {
            // A survey numbers all its questions alike, so a series of those says nothing.
            let in_series =
                is_headed[column] && (heading.stem() != "q" || heading.numbers().len() > 1);
            let is_spanned = heading.is_empty() && column > 0 && is_headed[column - 1];
            is_headed[column] = in_series || is_spanned || heading.is_choice();
        }
        Ok(Self { body, census, is_headed, marks_choices })
    }

    fn offer<'t>(mut self, offers: &mut Offers<'t>) -> Result<(), ReadError> {
        let (sheet, given) = (self.body.sheet, self.body.given);
        if self.body.rows.is_empty() {
            let is_alone =
                sheet.rows.iter().filter(|row| sheet.filled(row).nth(1).is_some()).count() == 1;
            return if is_alone && self.marks_choices {
                Err(ErrorKind::Empty.into())
            } else {
                Ok(())
            };
        }
        let candidates =
            self.body.owners.map_or_else(|| owners::find(&self), |named| Ok([named].into()))?;
        let (column, body) = (candidates[0].column, &mut self.body);
        if body.header().is_none() && given.header_rows.is_none() {
            if let Some(last) =
                body.rows.drain(..rows::count_titles(self.census, &body.rows, column)).next_back()
            {
                body.top.start =
                    1 + sheet.rows.iter().take_while(|&row| !core::ptr::eq(row, last)).count();
            }
        } else if body.headings[column].place().is_some() && body.owners.is_none() {
            let expected =
                "a column with each agent's own name before it. Name that with --name-column";
            return Err(ErrorKind::unexpected(body.heading(column), expected).at(body.line()));
        }
        let body = &self.body;
        let is_sure = body.top.sign != Sign::Strange || given.header_rows.is_some();
        for (at, &owners) in candidates.iter().enumerate() {
            let roles = match Roles::assign(&self, owners) {
                Ok(roles) => roles,
                Err(error) if at == 0 || error.is_fatal() => return Err(error),
                Err(_) => continue,
            };
            // Any other way to read the table must show itself in columns of agents.
            let is_shown = at == 0 && (is_sure || given.lists_strangers())
                || roles.has_agents
                || given.has_other_side;
            // With no choice at all, what is skipped is likelier to be the lists than remarks.
            let is_filled =
                |row: &&Row| roles.plan.choices.iter().any(|&it| sheet.cell(row, it).text != 0);
            let has_lists = given.lists_strangers() || body.rows.iter().take(SAMPLE).any(is_filled);
            let mut plan = roles.plan.clone();
            for taken in [true, false].into_iter().take(if roles.odd.is_empty() { 1 } else { 2 }) {
                plan.choices.retain(|column| taken || roles.odd.binary_search(column).is_err());
                let headings = first_few(roles.odd.iter().map(|&column| body.heading(column)));
                let odd = (!roles.odd.is_empty()).then_some(Warning::OddColumns {
                    count: roles.odd.len(),
                    headings,
                    taken,
                });
                let draft = self.draft(&plan, &roles)?.warn(odd);
                let skips = draft.settled[0]
                    .columns
                    .iter()
                    .any(|it| it.skipped.len() > given.ignored_columns.len())
                    && !self.marks_choices
                    || draft.warnings.iter().any(|it| matches!(it, Warning::SkippedColumns { .. }));
                offers.drafts.extend((is_shown && (has_lists || !skips)).then_some(draft));
            }
        }
        Ok(())
    }

    fn draft<'t>(&self, plan: &Plan, roles: &Roles) -> Result<Draft<'t>, ReadError> {
        let body = &self.body;
        let is_whole =
            matches!(plan.choices[..], [only] if body.headings[only].numbers().is_empty());
        let group = plan.lists(body.sheet, &body.rows, is_whole)?;
        let (settled, warnings) = body.settle(plan, |column| roles.is_unsaid[column])?;
        let skipped = settled.columns.as_ref().map_or(0, |columns| columns.skipped.len());
        let mut draft = Draft::new(Format::Table, WHAT, [group])
            .usual(!plan.choices.is_empty() || body.header().is_some() || skipped < 2);
        let is_linked = || body.rows.iter().take(SAMPLE).any(|row| self.census.is_linked(row));
        draft.is_marked = self.marks_choices
            || !body.named.choices.is_empty()
            || body.header().is_some()
                && (roles.has_agents || plan.capacity.is_some() || is_linked());
        Ok(with_capacities(draft.described(settled), body, plan)
            .warn(warnings)
            .warn(roles.warning.clone()))
    }
}

/// The column that the reading names; else the one that a word for capacity heads, alone if any does.
pub(super) fn capacity_column(
    body: &Body<'_>,
    open: &[usize],
    holds_agents: impl Fn(usize) -> bool,
) -> Option<usize> {
    // `Places` may head a list of places.
    let is_figure = |text: &str| text.starts_with(|c: char| c.is_ascii_digit() || c == '-');
    let counts = |column| {
        body.shape(column) != Shape::Text
            || body.cells(column).any(is_figure) && !holds_agents(column)
    };
    let takes_any = body.given.has_other_side || body.given.takes_any_capacity;
    let is_headed =
        |heading: &Heading| heading.is(clues::CAPACITY) || takes_any && heading.is_capacity();
    let headed =
        open.iter().copied().filter(|&column| is_headed(&body.headings[column]) && counts(column));
    body.named.capacity.or(headed.min_by_key(|&column| !body.headings[column].is(clues::CAPACITY)))
}

/// Under a heading that says more, such as `Seats in car`, capacities are an assumption.
pub(super) fn with_capacities<'t>(draft: Draft<'t>, body: &Body<'_>, plan: &Plan) -> Draft<'t> {
    let is_guessed = |&column: &usize| {
        body.named.capacity.is_none() && !body.headings[column].is(clues::CAPACITY)
    };
    let Some(column) = plan.capacity.filter(is_guessed) else { return draft };
    let what = format!(
        "{} was read as capacities. If it is not, pass --ignore-column; if it is, --capacity-column",
        Quoted(&body.label(column))
    );

    draft.warn([Warning::guess(body.line(), what)])
}
