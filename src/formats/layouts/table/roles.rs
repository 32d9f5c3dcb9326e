//! What each other column of a table is: choices, capacities, or something to skip.
//!
//! The data says which columns hold agents. The headings say which of those belong together, and a
//! column of agents that does not belong is never taken or dropped in silence.

use alloc::string::String;
use alloc::vec::Vec;

use super::body::Body;
use super::census::NOTHING;
use super::order::{self, Order};
use super::owners::Owners;
use crate::formats::layouts::words::{Heading, Shape};
use crate::formats::limits::{collect, filled, push};
use crate::formats::printable::excerpt;
use crate::formats::text::SAMPLE;
use crate::formats::warning::first_few;
use crate::formats::{ErrorKind, Options, ReadError, Warning};

const NEGATIVE: &str = "the column holds agents, but its heading says that they are not wished \
    for. Skip it with --ignore-column, or name the columns of choices with --choices";
const CONTRADICTORY: &str = "it would be read first, but the headings' words run from worst to \
    best. Name the columns with --choices, best first, or pass --worst-first";

#[derive(Clone, Default)]
pub(super) struct Roles {
    /// Best first, with the odd ones among them.
    pub(super) choices: Vec<usize>,
    /// Columns of agents whose headings are unlike the others'.
    pub(super) odd: Vec<usize>,
    pub(super) capacities: Option<usize>,
    /// Those that hold something but are not used, and whether each is worth a warning.
    pub(super) skipped: Vec<(usize, bool)>,
    pub(super) warning: Option<Warning>,
    /// Whether some column holds agents.
    pub(super) has_agents: bool,
}

/// Counts of a column's cells.
#[derive(Clone, Copy, Default)]
struct Content {
    filled: usize,
    agents: usize,
    roaming: usize,
    /// Those that repeat the row's owner, and those that are the row's number.
    copies: usize,
    indices: usize,
}

struct Table<'a> {
    body: &'a Body<'a>,
    owners: Owners,
    options: &'a Options,
    contents: Vec<Content>,
    /// Whether values that roam count as agents, though they have no rows here.
    trusts_roaming: bool,
}

pub(super) fn assign(
    body: &Body<'_>,
    owners: Owners,
    options: &Options,
) -> Result<Roles, ReadError> {
    let trusts_roaming = options.lists_strangers() || options.allow_missing;
    let contents = contents(body, owners, &[], options)?;
    let mut table = Table { body, owners, options, contents, trusts_roaming };
    let (mut roles, mut ignored) = (Roles::default(), filled(body.width(), false)?);
    for name in &options.ignored_columns {
        match body.columns_named(name) {
            Ok(columns) => columns.into_iter().for_each(|column| ignored[column] = true),
            Err(_) if options.has_other_side => {}
            Err(error) => return Err(error),
        }
    }
    let is_open = |&column: &usize| !owners.holds(column) && !ignored[column];
    let mut open = collect((0..body.width()).filter(is_open))?;
    roles.capacities = open.iter().copied().find(|&column| table.holds_capacities(column));
    open.retain(|&column| Some(column) != roles.capacities && !table.is_copy(column));
    roles.has_agents = open.iter().any(|&column| table.holds_agents(column));
    let named = table.named_choices()?;
    let is_named = named.is_some();
    match named {
        Some(choices) => roles.choices = choices,
        None => table.find_choices(&open, &mut roles)?,
    }
    let mut is_used = filled(body.width(), false)?;
    roles.choices.iter().chain(&roles.capacities).for_each(|&column| is_used[column] = true);
    for column in (0..body.width()).filter(|&it| !is_used[it] && !owners.holds(it)) {
        if table.contents[column].filled > 0 {
            let is_expected = is_named || ignored[column] || table.is_routine(column);
            push(&mut roles.skipped, (column, !is_expected))?;
        }
    }
    Ok(roles)
}

/// One pass over the cells, since rows may differ greatly in length. What the `choices` hold
/// counts as agents too.
fn contents(
    body: &Body<'_>,
    owners: Owners,
    choices: &[usize],
    options: &Options,
) -> Result<Vec<Content>, ReadError> {
    let census = body.census;
    let (mut is_agent, mut values) = (filled(census.value_count(), false)?, Vec::new());
    for row in &body.rows {
        let value = match owners.joined {
            Some(_) => census.find(&owners.name(body, row))?.unwrap_or(NOTHING),
            None => census.value(census.sheet.cell(row, owners.column)),
        };
        is_agent[value] = true;
        push(&mut values, value)?;
        let cells = census.sheet.row(row);
        choices
            .iter()
            .map_while(|&it| cells.get(it))
            .for_each(|&it| is_agent[census.value(it)] = true);
    }
    is_agent[NOTHING] = false;
    let mut contents = filled(body.width(), Content::default())?;
    for ((row, owner), at) in body.rows.iter().zip(values).zip(0_usize..) {
        for (content, &cell) in contents.iter_mut().zip(census.sheet.row(row)) {
            let value = census.value(cell);
            // Names are looked for within cells only as long as that pays.
            let is_searched = content.filled < SAMPLE || 2 * content.agents > content.filled;
            let is_among =
                |pieces: Vec<usize>| pieces.into_iter().any(|it| is_agent[it] && it != owner);
            let names_agent = is_agent[value]
                || value != NOTHING && is_searched && is_among(census.pieces(cell)?);
            content.filled += usize::from(value != NOTHING);
            content.agents += usize::from(names_agent);
            content.roaming += usize::from(census.roams(cell));
            content.copies += usize::from(value == owner && !options.has_other_side);
            if at < SAMPLE {
                let number = census.sheet.texts.name(cell.text).parse::<usize>();
                content.indices += usize::from(number.is_ok_and(|it| it.wrapping_sub(at) <= 1));
            }
        }
    }
    Ok(contents)
}

impl Table<'_> {
    /// Whether most of its cells are agents of this table, or of a side that is not in it.
    fn holds_agents(&self, column: usize) -> bool {
        let Content { filled, agents, roaming, .. } = self.contents[column];
        let count = if self.trusts_roaming { agents.max(roaming) } else { agents };
        count > 0 && 2 * count >= filled
    }

    fn holds_capacities(&self, column: usize) -> bool {
        let (body, heading) = (self.body, &self.body.headings[column]);
        if !heading.is_capacity()
            || self.options.choices.iter().any(|it| it == body.heading(column))
        {
            return false;
        }
        // `Places` may head a list of places.
        let is_figure = |text: &str| text.starts_with(|c: char| c.is_ascii_digit() || c == '-');
        let has_figures =
            body.rows.iter().any(|row| is_figure(body.census.sheet.text(row, column)));
        body.shape(column) != Shape::Text || has_figures && !self.holds_agents(column)
    }

    fn is_copy(&self, column: usize) -> bool {
        self.contents[column].copies == self.body.rows.len()
            && !self.body.heading(column).is_empty()
    }

    /// Whether forms and programs add such a column by themselves.
    fn is_routine(&self, column: usize) -> bool {
        let shape = self.body.shape(column);
        shape.is_stamp()
            && shape != self.body.shape(self.owners.column)
            && !self.holds_agents(column)
            || self.is_copy(column)
            || column < self.owners.column
                && self.contents[column].indices == self.body.rows.len().min(SAMPLE)
    }

    /// The columns that the options name. The other side's file may have other headings.
    fn named_choices(&self) -> Result<Option<Vec<usize>>, ReadError> {
        let mut choices = Vec::new();
        for name in &self.options.choices {
            let columns = match self.body.columns_named(name) {
                Err(_) if self.options.is_other_side => return Ok(None),
                columns => columns?,
            };
            choices
                .extend(columns.into_iter().filter(|it| !choices.contains(it)).collect::<Vec<_>>());
        }
        Ok(Some(choices).filter(|choices| !choices.is_empty()))
    }

    /// The words that the headings of most columns of agents share, if they make a family.
    fn family(&self, open: &[usize]) -> Result<Option<String>, ReadError> {
        let headings = &self.body.headings;
        let headed = open.iter().filter(|&&it| !headings[it].is_empty());
        let mut stems = collect(headed.map(|&it| (headings[it].stem(), it)))?;
        stems.sort_unstable();
        // `Most preferred` alone is no family if `Next preferred` is beside it.
        let worded =
            open.iter().filter(|&&it| self.holds_agents(it) && headings[it].is_choice()).count();
        let families = stems.chunk_by(|a, b| a.0 == b.0).filter_map(|family| {
            let first = family[0].1;
            let holders = family.iter().filter(|it| self.holds_agents(it.1)).count();
            let is_worded = headings[first].is_choice();
            let rank = (
                holders > 0,
                !headings[first].is_negative(),
                is_worded,
                holders,
                core::cmp::Reverse(first),
            );
            let is_series =
                family.len() > 1 && !family[0].0.is_empty() || self.body.is_headed_as_choice(first);
            let is_alone = family.len() == 1 && headings[first].numbers().is_empty();
            (is_series && !(is_alone && worded > 1)).then_some((rank, &family[0].0))
        });
        let has_holders = open.iter().any(|&it| self.holds_agents(it));
        let best = families.max().filter(|((holds, ..), _)| *holds || !has_holders);
        Ok(best.map(|(_, stem)| stem.clone()))
    }

    /// Where the choices are from another side, those of the family show who its agents are.
    fn learn_from(&mut self, family: &str, open: &[usize]) -> Result<(), ReadError> {
        let members =
            collect(open.iter().copied().filter(|&it| self.body.headings[it].stem() == family))?;
        self.contents = contents(self.body, self.owners, &members, self.options)?;
        self.trusts_roaming = false;
        Ok(())
    }

    /// Whether a column is one of the choices beyond doubt.
    fn is_member(&self, column: usize, family: Option<&str>, roles: &Roles) -> bool {
        let (heading, holds) = (&self.body.headings[column], self.holds_agents(column));
        let is_after = column > self.owners.column;
        match family {
            _ if heading.is_empty() => {
                let is_spanned = || roles.choices.last() == Some(&(column - 1));
                is_after
                    && !self.is_routine(column)
                    && (holds || self.body.header.is_none() || is_spanned())
            }
            Some(stem) if heading.stem() == stem => {
                holds || self.body.is_headed_as_choice(column) || self.contents[column].agents > 0
            }
            Some(_) => {
                let stem = Heading::new(&heading.stem());
                let is_placed = heading.place().is_some() || heading.is_best() || heading.is_last();
                holds
                    && !heading.is_negative()
                    && is_placed
                    && (stem.is_choice() || stem.is_empty())
            }
            None if heading.is_remark() || self.is_routine(column) => false,
            None => {
                (is_after || heading.is_choice())
                    && (holds || self.is_unproven(column, roles.has_agents))
            }
        }
    }

    fn find_choices(&mut self, open: &[usize], roles: &mut Roles) -> Result<(), ReadError> {
        let (body, family) = (self.body, self.family(open)?);
        if let Some(family) = family.as_ref().filter(|_| self.trusts_roaming) {
            self.learn_from(family, open)?;
        }
        let refuse = |column, why| {
            let error = ErrorKind::ambiguous(body.heading(column), why);
            Err(error.at(body.header.map_or(1, |header| header.line)))
        };
        let mut is_doubted = false;
        for &column in open {
            let heading = &body.headings[column];
            let is_member = self.is_member(column, family.as_deref(), roles);
            let is_odd = !is_member && self.holds_agents(column) && column > self.owners.column;
            let is_negative =
                heading.is_negative() || is_odd && heading.is_worst() && !heading.is_last();
            let has_agents = is_member || is_odd || self.contents[column].agents > 0;
            if is_member && heading.is_choice() && (family.is_some() || !is_negative) {
                // A question may say what not to choose.
                is_doubted |= Heading::new(&heading.stem()).is_negative();
            } else if is_negative && has_agents && !heading.is_remark() {
                return refuse(column, NEGATIVE);
            }
            if is_member {
                push(&mut roles.choices, column)?;
            } else if is_odd && !heading.is_remark() && !heading.is_empty() {
                push(&mut roles.odd, column)?;
            }
        }
        let order = order::sort(&mut roles.choices, &body.headings, self.options.worst_first)?;
        if order == Order::Contradictory {
            return refuse(roles.choices[0], CONTRADICTORY);
        }
        if order == Order::Likely || is_doubted {
            let headings = first_few(roles.choices.iter().map(|&it| body.heading(it)));
            roles.warning = Some(Warning::ColumnOrder { count: roles.choices.len(), headings });
        }
        let first = roles.choices.iter().copied().min().unwrap_or(0);
        let (before, after) = roles.odd.split_at(roles.odd.partition_point(|&odd| odd < first));
        roles.choices = collect(before.iter().chain(&roles.choices).chain(after).copied())?;
        Ok(())
    }

    /// Whether a column with few agents or none is to be taken for choices all the same, since no
    /// heading sets it apart. Its cells are then faults, or agents without lists.
    fn is_unproven(&self, column: usize, others_hold_agents: bool) -> bool {
        let content = self.contents[column];
        let is_alike = self.body.shape(column) == self.body.shape(self.owners.column);
        content.filled > 0
            && (!others_hold_agents
                || is_alike && (content.agents > 0 || self.options.allow_missing))
    }
}

/// The warning of the odd columns, which were `taken` as choices or skipped.
pub(super) fn odd_warning(body: &Body<'_>, odd: &[usize], taken: bool) -> Option<Warning> {
    let headings = odd.iter().take(5).map(|&it| excerpt(body.heading(it))).collect();
    (!odd.is_empty()).then_some(Warning::OddColumns { count: odd.len(), headings, taken })
}
