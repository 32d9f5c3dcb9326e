//! What each other column of a table is: choices, capacities, or something to skip.
//!
//! The data says which columns hold agents. The headings say which of those belong together, and a
//! column of agents that does not belong is never taken or dropped in silence.

use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::census::NOTHING;
use super::order::{self, Order};
use super::{Table, capacity_column};
use crate::formats::clues::{self, Heading, TYPICAL};
use crate::formats::layouts::{Owners, Plan};
use crate::formats::limits::{collect, collect_small, filled, push};
use crate::formats::text::SAMPLE;
use crate::formats::warning::first_few;
use crate::formats::{ErrorKind, ReadError, Warning};

const NEGATIVE: &str = "the column holds agents, but its heading says that they are not wished \
    for. Skip it with --ignore-column, or name the columns of choices with --choices";
const CONTRADICTORY: &str = "it would be read first, but the headings' words run from worst to \
    best. Name the columns with --choices, best first, or pass --worst-first";

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Choice,
    /// A choice whose words may mean the opposite.
    Doubted,
    /// Agents under a heading unlike the others'.
    Odd,
    Refused,
    Unused,
}

/// What is known of a column.
struct Facts<'a> {
    heading: &'a Heading,
    /// Whether most of its cells are agents, and whether any is.
    holds_agents: bool,
    has_agents: bool,
    is_after_owners: bool,
    /// Whether forms add such a column by themselves.
    is_stamp: bool,
    /// Whether it has no heading, and the table has none or the last one may span it.
    is_spanned: bool,
    /// Whether the choices' headings are a family, and if so whether its own is one of them.
    in_family: Option<bool>,
    is_headed_as_choice: bool,
    /// Whether only a heading could set it apart from the choices.
    is_alike: bool,
}

impl Facts<'_> {
    fn is_placed(&self) -> bool {
        let (heading, stem) = (self.heading, Heading::new(&self.heading.stem()));
        let has_place = heading.place().is_some()
            || heading.is_best()
            || heading.is_worst()
            || heading.has(clues::LAST);
        has_place && (stem.is_choice() || stem.is_empty()) && !heading.is_negative()
    }

    /// The first line that fits decides.
    fn role(&self) -> Role {
        let Self { heading, holds_agents, has_agents, is_after_owners, in_family, .. } = *self;
        let is_member = match in_family {
            _ if heading.is_empty() => {
                is_after_owners && !self.is_stamp && (holds_agents || self.is_spanned)
            }
            Some(true) => holds_agents || has_agents || self.is_headed_as_choice,
            Some(false) => holds_agents && self.is_placed(),
            None => {
                (is_after_owners || heading.is_choice())
                    && (holds_agents || self.is_alike)
                    && !heading.is_remark()
                    && !self.is_stamp
            }
        };
        let is_odd = !is_member && holds_agents && is_after_owners;
        let is_least = heading.is_worst() && !heading.has(clues::LAST);
        let is_negative = heading.is_negative() || is_odd && is_least;
        let is_worded = is_member && heading.is_choice() && (in_family.is_some() || !is_negative);
        let rules = [
            (
                is_worded
                    && (Heading::new(&heading.stem()).is_negative()
                        || is_least && in_family == Some(false)),
                Role::Doubted,
            ),
            (is_worded, Role::Choice),
            (
                is_negative && (is_member || is_odd || has_agents) && !heading.is_remark(),
                Role::Refused,
            ),
            (is_member, Role::Choice),
            (is_odd && !heading.is_remark() && !heading.is_empty(), Role::Odd),
        ];
        rules.into_iter().find(|&(fits, _)| fits).map_or(Role::Unused, |(_, role)| role)
    }
}

/// Counts of a column's cells.
#[derive(Clone, Copy, Default)]
struct Content {
    filled: usize,
    agents: usize,
    /// Those that are agents, or that roam as the agents of a side without rows do.
    likely: usize,
    /// Those that repeat the row's owner.
    copies: usize,
}

impl Content {
    fn holds_agents(self) -> bool {
        self.likely > 0 && TYPICAL.is_met(self.likely, self.filled)
    }
}

pub(super) struct Roles {
    /// The choices are best first, with the odd ones among them.
    pub(super) plan: Plan,
    pub(super) odd: Vec<usize>,
    /// For each column, whether it needs no warning of its own if it is unused.
    pub(super) is_unsaid: Vec<bool>,
    pub(super) warning: Option<Warning>,
    /// Whether some column holds agents.
    pub(super) has_agents: bool,
}

impl Roles {
    pub(super) fn assign(table: &Table<'_>, owners: Owners) -> Result<Self, ReadError> {
        let (body, mut contents) = (&table.body, contents(table, owners, &[])?);
        let is_copy = |column: usize| {
            contents[column].copies == body.rows.len() && !body.heading(column).is_empty()
        };
        let mut is_unsaid = collect((0..body.width()).map(is_copy))?;
        let mut open =
            collect(body.open().filter(|&column| !owners.columns().any(|it| it == column)))?;
        let mut plan = Plan { owners, ..body.named.clone() };
        let is_free =
            |column: &usize| body.headings[*column].is_capacity() && !plan.choices.contains(column);
        let headed = collect(open.iter().copied().filter(is_free))?;
        plan.capacity = capacity_column(body, &headed, |column| contents[column].holds_agents());
        let is_count = |column: usize| {
            body.headings[column].has(clues::CAPACITY)
                && body.headings[column].numbers().is_empty()
                && body.is_numeric(column)
        };
        open.retain(|&column| {
            Some(column) != plan.capacity && !is_unsaid[column] && !is_count(column)
        });
        let has_agents = open.iter().any(|&column| contents[column].holds_agents());
        if !plan.choices.is_empty() {
            return Ok(Self { plan, odd: Vec::new(), is_unsaid, warning: None, has_agents });
        }

        let family = family(table, &open, &contents)?;
        let is_in = |family: &String, column: usize| body.headings[column].stem() == *family;
        if let Some(family) = family.as_ref().filter(|_| expects_strangers(table)) {
            // The choices of the family show who the other side's agents are.
            contents = self::contents(
                table,
                owners,
                &collect(open.iter().copied().filter(|&column| is_in(family, column)))?,
            )?;
        }
        let refusal =
            |column, why| Err(ErrorKind::ambiguous(body.heading(column), why).at(body.line()));
        let (mut odd, mut is_doubted, owners_shape) =
            (Vec::new(), false, body.shape(owners.column));
        for &column in &open {
            let (content, shape) = (contents[column], body.shape(column));
            let is_like_owners =
                shape == owners_shape && (content.agents > 0 || body.given.all.allow_missing);
            let facts = Facts {
                heading: &body.headings[column],
                holds_agents: content.holds_agents(),
                has_agents: content.agents > 0,
                is_after_owners: column > owners.column,
                is_stamp: shape.is_stamp() && shape != owners_shape && !content.holds_agents(),
                is_spanned: body.header().is_none()
                    || plan.choices.last().is_some_and(|last| last + 1 == column),
                in_family: family.as_ref().map(|family| is_in(family, column)),
                is_headed_as_choice: table.is_headed[column],
                is_alike: content.filled > 0 && (!has_agents || is_like_owners),
            };
            match facts.role() {
                role @ (Role::Choice | Role::Doubted) => {
                    is_doubted |= role == Role::Doubted;
                    push(&mut plan.choices, column)?;
                }
                Role::Odd => push(&mut odd, column)?,
                Role::Refused => return refusal(column, NEGATIVE),
                Role::Unused => {}
            }
        }
        let order = order::sort(&mut plan.choices, &body.headings, body.given.is_worst_first())?;
        if order == Order::Contradictory {
            return refusal(plan.choices[0], CONTRADICTORY);
        }
        let headings = first_few(plan.choices.iter().map(|&column| body.heading(column)));
        let has_choices = plan.choices.iter().any(|&column| contents[column].filled > 0);
        let warning = (has_choices && (order == Order::Likely || is_doubted))
            .then_some(Warning::ColumnOrder { count: plan.choices.len(), headings });
        let first = plan.choices.iter().copied().min().unwrap_or(0);
        let (before, after) = odd.split_at(odd.partition_point(|&column| column < first));
        plan.choices = collect(before.iter().chain(&plan.choices).chain(after).copied())?;
        odd.iter().for_each(|&column| is_unsaid[column] = true);
        Ok(Self { plan, odd, is_unsaid, warning, has_agents })
    }
}

fn expects_strangers(table: &Table<'_>) -> bool {
    table.body.given.lists_strangers() || table.body.given.all.allow_missing
}

/// One pass over the cells, since rows may differ greatly in length. What the `choices` hold
/// counts as agents too.
fn contents(
    table: &Table<'_>,
    owners: Owners,
    choices: &[usize],
) -> Result<Vec<Content>, ReadError> {
    let Table { body, census, .. } = table;
    let (mut is_agent, mut values) = (filled(census.value_count(), false)?, Vec::new());
    for row in &body.rows {
        let value = match owners.joined {
            Some(_) => census.find(&owners.name(body.sheet, row)?)?.unwrap_or(NOTHING),
            None => census.value(body.sheet.cell(row, owners.column)),
        };
        is_agent[value] = true;
        push(&mut values, value)?;
        let cells = choices.iter().map_while(|&column| body.sheet.row(row).get(column));
        cells.for_each(|&cell| is_agent[census.value(cell)] = true);
    }
    is_agent[NOTHING] = false;
    let trusts_roaming = choices.is_empty() && expects_strangers(table);
    let mut contents = filled(body.width(), Content::default())?;
    for (row, owner) in body.rows.iter().zip(values) {
        for (content, &cell) in contents.iter_mut().zip(body.sheet.row(row)) {
            let value = census.value(cell);
            // Names are looked for within cells only as long as that pays.
            let is_searched = content.filled < SAMPLE || 2 * content.agents > content.filled;
            let is_among =
                |pieces: Vec<usize>| pieces.into_iter().any(|it| is_agent[it] && it != owner);
            let names_agent = is_agent[value]
                || value != NOTHING && is_searched && is_among(census.pieces(cell)?);
            content.filled += usize::from(value != NOTHING);
            content.agents += usize::from(names_agent);
            content.likely += usize::from(names_agent || trusts_roaming && census.roams(cell));
            content.copies += usize::from(value == owner && !body.given.has_two_sides());
        }
    }
    Ok(contents)
}

/// The words that the headings of most columns of agents share, if they make a family.
fn family(
    table: &Table<'_>,
    open: &[usize],
    contents: &[Content],
) -> Result<Option<String>, ReadError> {
    let (headings, holds) = (&table.body.headings, |column: usize| contents[column].holds_agents());
    let headed = open.iter().filter(|&&column| !headings[column].is_empty());
    let mut stems = collect_small(headed.map(|&column| (headings[column].stem(), column)))?;
    stems.sort_unstable();
    // `Most preferred` alone is no family if `Next preferred` is beside it.
    let worded =
        open.iter().filter(|&&column| holds(column) && headings[column].is_choice()).count();
    let families = stems.chunk_by(|a, b| a.0 == b.0).filter_map(|family| {
        let (stem, first) = (&family[0].0, family[0].1);
        let holders = family.iter().filter(|member| holds(member.1)).count();
        let rank = (
            holders > 0,
            !headings[first].is_negative(),
            headings[first].is_choice(),
            holders,
            Reverse(first),
        );
        let is_series = family.len() > 1 && !stem.is_empty() || table.is_headed[first];
        let is_alone = family.len() == 1 && headings[first].numbers().is_empty();
        (is_series && !(is_alone && worded > 1)).then_some((rank, stem))
    });
    let has_holders = open.iter().any(|&column| holds(column));
    // Another side's agents need not recur, and a column of years may look like this side's.
    let best = families.max().filter(|&((holds, _, is_worded, ..), _)| {
        holds || !has_holders || is_worded && table.body.given.lists_strangers()
    });
    Ok(best.map(|(_, stem)| stem.clone()))
}
