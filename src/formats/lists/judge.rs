//! Making the lists of one draft, or finding its faults.

use alloc::format;
use alloc::vec::Vec;

use super::Preferences;
use super::assembler::{Assembler, Lists, Notes, Scope};
use super::faults::Faults;
use super::priorities::Priorities;
use super::roster::{Roster, split_capacity};
use super::scan;
use super::seats::Capacities;
use super::split::{Splitter, Wrapping};
use crate::formats::clues::Heading;
use crate::formats::finder::Finder;
use crate::formats::layouts::{Draft, Group, List, Seats};
use crate::formats::limits::{AGENT_LIMIT, ENTRY_LIMIT, collect, filled};
use crate::formats::printable::Few;
use crate::formats::text::is_digits;
use crate::formats::warning::first_few;
use crate::formats::{ErrorKind, Given, Names, ReadError, Warning};
use crate::roommates::{Instance, InstanceError};
use crate::{Error, OutOfMemory};

const WRAPPED: &str = "brackets around a whole list were read as a list in order. With --lottery \
                       they are a tie";

/// What became of a draft.
pub(crate) struct Verdict {
    /// `None` if there are faults.
    pub(crate) lists: Option<Preferences>,
    pub(crate) faults: Faults,
    /// The ties, if the options do not allow them. They say nothing against the layout.
    pub(crate) ties: Faults,
    /// Whether it is lawful only because the options let names be missing or repeated.
    pub(crate) is_strained: bool,
    pub(crate) rows: usize,
    pub(crate) known: usize,
    pub(crate) unknown: usize,
    pub(crate) recurring: usize,
    pub(crate) own_entries: usize,
}

pub(crate) struct Judge<'a> {
    pub(crate) given: &'a Given,
    /// Those of the file of capacities.
    pub(crate) seats: &'a [Seats],
}

impl Judge<'_> {
    /// Gives up after `patience` faults.
    pub(crate) fn verdict(&self, draft: &Draft<'_>, patience: usize) -> Result<Verdict, ReadError> {
        let verdict = self.try_draft(draft, patience, true)?;
        let mut rows = draft.groups.iter().flat_map(|group| &group.rows.rows);
        let is_clean = |verdict: &Verdict| verdict.lists.is_some() && !verdict.is_strained;
        if !is_clean(&verdict) && rows.any(|row| split_capacity(&row.owner).is_some()) {
            // The brackets may be part of the names.
            let whole = self.try_draft(draft, patience, false)?;
            return Ok(if is_clean(&whole) { whole } else { verdict });
        }
        Ok(verdict)
    }

    fn try_draft(
        &self,
        draft: &Draft<'_>,
        patience: usize,
        splits_names: bool,
    ) -> Result<Verdict, ReadError> {
        let (mut faults, mut ties) = (Faults::new(patience), Faults::new(usize::MAX));
        let mut rosters = Vec::new();
        for group in &draft.groups {
            faults.origin = group.origin;
            rosters.push(Roster::new(group, splits_names, self.given.all.keep_last, &mut faults)?);
        }
        let texts = draft
            .groups
            .iter()
            .flat_map(|group| group.rows.rows.iter().filter_map(|row| text_of(group, &row.list)));
        let (wrapping, is_doubtful) = Wrapping::find(texts, self.given.all.allow_ties);
        let mut sides = Vec::new();
        for (at, group) in draft.groups.iter().enumerate() {
            let other = (at + 1) % draft.groups.len();
            let is_numbered = draft.groups[other].first_number.is_some();
            let scope = Scope { names: &rosters[other].names, is_own: other == at, is_numbered };
            (faults.origin, ties.origin) = (group.origin, group.origin);
            sides.push(self.assemble(
                group,
                &rosters[at],
                scope,
                wrapping,
                [&mut faults, &mut ties],
                patience > 1,
            )?);
        }
        let sum = |count: fn(&Notes) -> usize| sides.iter().map(|(_, notes)| count(notes)).sum();
        let mut verdict = Verdict {
            lists: None,
            is_strained: sum(|it| it.missing.len() + it.repeats.count())
                + rosters.iter().map(|it| it.replaced).sum::<usize>()
                > 0,
            rows: draft.groups.iter().map(|group| group.rows.rows.len()).sum(),
            known: sum(|it| it.known),
            unknown: sum(|it| it.unknown),
            recurring: sum(|it| it.recurring),
            own_entries: sum(|it| it.own_entries),
            faults,
            ties,
        };
        if !verdict.faults.is_exhausted() {
            verdict.lists = self.finish(draft, rosters, sides, &mut verdict)?;
        }
        if let Some(lists) = verdict.lists.as_mut().filter(|_| is_doubtful) {
            let rows = draft
                .groups
                .iter()
                .flat_map(|group| group.rows.rows.iter().map(move |row| (group, row)));
            let mut wrapped = rows.filter(|(group, row)| {
                text_of(group, &row.list).is_some_and(|it| {
                    wrapping.strip(it).contains([' ', ',']) && wrapping.strip(it) != it
                })
            });
            lists.warnings.extend(wrapped.next().map(|(_, row)| Warning::note(row.line, WRAPPED)));
        }
        Ok(verdict)
    }

    /// The lists of one group: by a scan for as long as they are tidy, and then entry by entry.
    fn assemble(
        &self,
        group: &Group<'_>,
        roster: &Roster<'_>,
        scope: Scope<'_>,
        wrapping: Wrapping,
        faults: [&mut Faults; 2],
        suggests: bool,
    ) -> Result<(Lists, Notes), ReadError> {
        let rows = || roster.rows.iter().map(|&at| &group.rows.rows[at as usize]);
        let text = |list| text_of(group, list).map(|text| wrapping.strip(text));
        let texts = collect(rows().map_while(|row| text(&row.list)))?;
        let in_cells = rows().next().is_some_and(|row| matches!(row.list, List::Cell(_)));
        let splitter = Splitter::new(scope.names, texts.iter().copied(), in_cells);
        let mut assembler = Assembler::new(scope, &splitter, self.given, faults)?;
        let hides_agent = !self.given.all.no_wish.is_empty()
            && scope.names.iter().any(|name| self.given.is_no_wish(name));
        let tidy = match splitter
            .tidy_separator()
            .filter(|_| !assembler.faults.is_exhausted() && !hides_agent)
        {
            Some(separator) => scan::append_tidy(scope, &mut assembler.lists, &texts, separator)?,
            None => 0,
        };
        let scanned = assembler.lists.entries.len();
        for row in rows().skip(tidy) {
            if assembler.faults.is_exhausted() {
                break;
            }
            if let List::Entries(range) = &row.list {
                for entry in &group.rows.entries[range.start as usize..range.end as usize] {
                    let text = group.rows.texts.name(entry.cell.text);
                    assembler.entry(text, entry.is_tied, entry.cell.line as usize)?;
                }
            } else {
                assembler.text(text(&row.list).unwrap_or_default(), row.line)?;
            }
            assembler.end_list(row.line)?;
        }
        let (mut lists, mut notes) = assembler.finish(suggests)?;
        if self.given.is_worst_first() {
            lists.reverse();
        }
        notes.known += scanned;
        Ok((lists, notes))
    }

    /// Gives the names without lists their agents, and all agents their capacities.
    fn finish(
        &self,
        draft: &Draft<'_>,
        mut rosters: Vec<Roster<'_>>,
        mut sides: Vec<(Lists, Notes)>,
        verdict: &mut Verdict,
    ) -> Result<Option<Preferences>, ReadError> {
        let mut warnings = draft.warnings.clone();
        let mut firsts = Vec::from([0]);
        for (at, roster) in rosters.iter_mut().enumerate() {
            let (notes, origin) = (&sides[at].1, draft.groups[at].origin);
            let similar = Finder::new(&roster.names).similar_names()?;
            let own = [similar, notes.gaps.clone().gaps(), notes.repeats.clone().repeats()];
            warnings.extend(own.into_iter().flatten().map(|warning| warning.within(origin)));
            let missing = &sides[(at + 1) % sides.len()].1.missing;
            missing.iter().try_for_each(|name| roster.names.add(name).map(drop))?;
            (sides[at].0.len()..roster.names.len()).try_for_each(|_| sides[at].0.end_list())?;
            firsts.push(firsts[at] + roster.names.len());
        }
        let agents = firsts[rosters.len()];
        Error::check_limit("agents", agents, AGENT_LIMIT)?;

        let (mut capacities, faults) =
            (Capacities::new(agents, self.given.all.keep_last), &mut verdict.faults);
        let mut priorities = Priorities::new();
        for ((roster, group), first) in rosters.iter().zip(&draft.groups).zip(&firsts) {
            faults.origin = group.origin;
            priorities.read(group, roster, *first, agents, faults)?;
            for &(agent, text, line) in &roster.capacities {
                capacities.set(
                    (first + agent as usize, roster.names.name(agent)),
                    text,
                    line,
                    faults,
                )?;
            }
        }
        let named = Vec::from_iter(rosters.iter().zip(firsts.iter().copied()));
        for seats in [&draft.seats[..], self.seats] {
            warnings.extend(capacities.set_all(
                seats,
                &named,
                self.given.all.indifferent,
                faults,
            )?);
        }
        if faults.count > 0 {
            return Ok(None);
        }

        for ((roster, group), first) in rosters.iter().zip(&draft.groups).zip(&firsts) {
            // In a table of both sides, an empty cell is that of an agent with one partner.
            let is_open = |&&(agent, text, _): &&(u32, &str, usize)| {
                !capacities.is_given(first + agent as usize)
                    && (!text.is_empty() || rosters.len() > 1)
            };
            let open = roster.capacities.iter().filter(is_open);
            let (names, count) =
                (first_few(open.clone().map(|it| roster.names.name(it.0))), open.clone().count());
            let what = format!(
                "no capacity is given, so it is 1: {}. Write a number there, or give it with --capacities",
                Few(&names, count)
            );
            warnings.extend(
                open.clone().next().map(|it| Warning::note(it.2, what).within(group.origin)),
            );
        }
        let rowless = rosters.iter().zip(&firsts).flat_map(|(roster, first)| {
            let names = roster.names.iter().zip(*first..).skip(roster.rows.len());
            names.filter(|&(_, agent)| !self.given.all.indifferent || !capacities.is_given(agent))
        });
        let (count, names) = (rowless.clone().count(), first_few(rowless.map(|(name, _)| name)));
        warnings.extend((count > 0).then_some(match self.given.all.indifferent {
            true => Warning::Indifferent { count, names },
            false => Warning::MissingLists { count, names },
        }));
        let names = names_of(rosters)?;
        let listed = self.instance(sides, &capacities.counts)?;
        warnings.extend(priorities.check(&listed, faults));
        if faults.count > 0 {
            return Ok(None);
        }
        let instance = self.with_open_places(listed, &priorities).map_err(past_limit)?;
        if self.given.all.indifferent
            && !self.given.all.allow_ties
            && instance.has_ties()
            && verdict.ties.count == 0
        {
            verdict.ties.add(ErrorKind::tie(""), 0);
        }
        warnings.extend(doubtful_agents(&instance, &names, &capacities)?);
        let count = instance.one_sided_count(&crate::Workspace::heap())?;
        warnings.extend((count > 0).then_some(Warning::OneSided { count }));
        let (format, layout) = (draft.format, draft.reading.what.clone());
        let (columns, reading) = Default::default();
        Ok(Some(Preferences { instance, names, format, layout, columns, reading, warnings }))
    }

    fn instance(
        &self,
        sides: Vec<(Lists, Notes)>,
        capacities: &[usize],
    ) -> Result<Instance<'static>, ReadError> {
        let mut sides = sides.into_iter().map(|(lists, _)| lists);
        let mut lists = sides.next().ok_or(ErrorKind::Empty)?;
        let (first_side, second) = (lists.len(), sides.next());
        if let Some(second) = &second {
            let base = lists.entries.len();
            Error::check_limit("list entries", base + second.entries.len(), ENTRY_LIMIT)?;
            lists.entries.iter_mut().for_each(|entry| *entry += first_side as u32);
            lists.entries.reserve(second.entries.len(), &lists.workspace)?;
            lists.entries.extend(second.entries.iter().copied());
            lists.starts.reserve(second.len(), &lists.workspace)?;
            lists.starts.extend(second.starts[1..].iter().map(|start| start + base as u32));
            lists.tied = collect(
                lists.tied.iter().copied().chain(second.tied.iter().map(|it| it + base as u32)),
            )?;
        }
        let ranks = (!lists.tied.is_empty()).then(|| dense_ranks(&lists)).transpose()?;
        let Lists { starts, entries, workspace, .. } = lists;
        let mut instance = Instance::from_checked(starts, entries, second.map(|_| first_side));
        if let Some(ranks) = ranks {
            instance = instance.with_checked_ranks(ranks);
        }
        if !capacities.is_empty() {
            instance = instance.with_capacities_in(capacities, &workspace).map_err(past_limit)?;
        }
        Ok(instance)
    }

    /// Gives lists to those who have none, if they are to accept all who list them.
    fn with_open_places(
        &self,
        listed: Instance<'static>,
        priorities: &Priorities,
    ) -> Result<Instance<'static>, InstanceError> {
        let heap = crate::Workspace::heap();
        if !priorities.is_empty() {
            listed.with_priority_in(|agent| priorities.of(agent), &heap)
        } else if self.given.all.indifferent {
            listed.with_indifferent_in(|_| true, &heap)
        } else {
            Ok(listed)
        }
    }
}

fn past_limit(error: InstanceError) -> ReadError {
    match error {
        InstanceError::Capacity(error) => error.into(),
        other => unreachable!("the lists were checked: {other}"),
    }
}

fn text_of<'a>(group: &'a Group<'_>, list: &List<'a>) -> Option<&'a str> {
    match *list {
        List::Text(text) => Some(text),
        List::Cell(text) => Some(group.rows.texts.name(text)),
        List::Entries(_) => None,
    }
}

fn dense_ranks(lists: &Lists) -> Result<crate::Buffer<'static, u32>, OutOfMemory> {
    let mut ranks = lists.workspace.with_capacity(lists.entries.len())?;
    let mut tied = lists.tied.iter().peekable();
    for list in lists.starts.windows(2) {
        ranks.extend((list[0]..list[1]).scan(0, |rank, place| {
            *rank += u32::from(tied.next_if_eq(&&place).is_none());
            Some(*rank)
        }));
    }
    Ok(ranks)
}

/// The names of both sides. If those share any, numbers get the prefix `A` or `B`, and each other
/// name that is shared gets the suffix `(A)` or `(B)`.
fn names_of(mut rosters: Vec<Roster<'_>>) -> Result<Names, ReadError> {
    let [first, second] = &rosters[..] else { return Ok(rosters.swap_remove(0).names) };
    let (first, second, mut names) = (&first.names, &second.names, Names::default());
    let are_numbers = first.iter().chain(second.iter()).all(is_digits);
    let are_shared = first.iter().any(|name| second.agent(name).is_some());
    names.reserve(first.len() + second.len())?;
    for (own, other, side) in [(first, second, 'A'), (second, first, 'B')] {
        for name in own.iter() {
            let mut spelling = match other.agent(name) {
                _ if are_numbers && are_shared => format!("{side}{name}"),
                Some(_) => format!("{name} ({side})"),
                None => name.into(),
            };
            while !names.add(&spelling)?.1 {
                spelling.push('\'');
            }
        }
    }
    Ok(names)
}

/// Agents on no list that have an empty one, as a title has, or are first and named as a heading is.
fn doubtful_agents(
    instance: &Instance<'_>,
    names: &Names,
    capacities: &Capacities,
) -> Result<Option<Warning>, OutOfMemory> {
    let is_numbered = |name: &str| is_digits(name.strip_prefix(['A', 'B']).unwrap_or(name));
    let candidates = instance.agents().filter(|&agent| {
        instance.list(agent).len() == 0
            && !is_numbered(&names[agent])
            && !capacities.is_given(agent.index())
            || agent.index() == 0 && Heading::new(&names[agent]).is_owner()
    });
    if candidates.clone().next().is_none() {
        return Ok(None);
    }
    let mut listed = filled(names.len(), false)?;
    instance.agents().flat_map(|it| instance.list(it)).for_each(|it| listed[it.index()] = true);
    let doubtful = candidates.filter(|agent| !listed[agent.index()]).map(|agent| &names[agent]);
    let count = doubtful.clone().count();
    Ok((count > 0).then(|| Warning::DoubtfulAgents { count, names: first_few(doubtful) }))
}
