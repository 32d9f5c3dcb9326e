//! Each agent's capacity, from its own row or from elsewhere.

use alloc::vec::Vec;

use super::faults::Faults;
use super::roster::Roster;
use crate::formats::finder::Finder;
use crate::formats::layouts::Seats;
use crate::formats::limits::{filled, push};
use crate::formats::printable::excerpt;
use crate::formats::text::{is_digits, is_placeholder};
use crate::formats::warning::first_few;
use crate::formats::{ErrorKind, Origin, ReadError, Warning, decimal};

const WHOLE: &str = "a capacity: a whole number, which may be 0";

pub(super) struct Capacities {
    /// Empty until one is given.
    pub(super) counts: Vec<usize>,
    /// For each agent, the line that gave it, or 0.
    lines: Vec<u32>,
    agents: usize,
    keeps_last: bool,
}

impl Capacities {
    pub(super) fn new(agents: usize, keeps_last: bool) -> Self {
        Self { counts: Vec::new(), lines: Vec::new(), agents, keeps_last }
    }

    pub(super) fn is_given(&self, agent: usize) -> bool {
        self.lines.get(agent).is_some_and(|&line| line > 0)
    }

    /// An empty cell leaves the capacity as it is.
    pub(super) fn set(
        &mut self,
        (agent, name): (usize, &str),
        text: &str,
        line: usize,
        faults: &mut Faults,
    ) -> Result<(), ReadError> {
        if self.counts.is_empty() {
            (self.counts, self.lines) = (filled(self.agents, 1)?, filled(self.agents, 0)?);
        }
        match whole(text) {
            Some(count)
                if self.is_given(agent) && !self.keeps_last && count != self.counts[agent] =>
            {
                let first_line = self.lines[agent] as usize;
                faults.add(ErrorKind::RepeatedAgent { name: excerpt(name), first_line }, line);
            }
            Some(count) => (self.counts[agent], self.lines[agent]) = (count, line as u32),
            None if is_placeholder(text) => {}
            None => faults.add(ErrorKind::unexpected(text, WHOLE), line),
        }
        Ok(())
    }

    /// Sets those that are given apart. `sides` are the names of each side and its first agent. A
    /// name that both have means the second's, unless only the first has as many agents as `seats`.
    ///
    /// With `may_be_unlisted`, a name that is near no agent's is a place that nobody wants.
    pub(super) fn set_all(
        &mut self,
        seats: &[Seats],
        sides: &[(&Roster<'_>, usize)],
        may_be_unlisted: bool,
        faults: &mut Faults,
    ) -> Result<Option<Warning>, ReadError> {
        let mut sides: Vec<_> = sides
            .iter()
            .map(|&(roster, first)| (Finder::new(&roster.names), first, roster.rows.len()))
            .collect();
        sides.reverse();
        let given = seats.iter().filter(|it| !it.may_be_heading).count();
        // Where the second side has no rows, a capacity is never that of a namesake on the first.
        if sides[0].2 == 0 {
            sides.truncate(1);
        }
        let second = sides[0].1;
        sides.sort_by_key(|(finder, ..)| finder.names.len() != given);
        let mut unknown = Vec::new();
        for (at, Seats { name, count, line, origin, may_be_heading }) in seats.iter().enumerate() {
            faults.origin = *origin;
            let mut found = None;
            for (finder, first, _) in &mut sides {
                let agent = match name {
                    Some(name) => {
                        finder.find(name).map_err(|kind| kind.at(*line).within(*origin))?
                    }
                    None => (finder.names.len() == seats.len()).then_some(at as u32),
                };
                found = found.or(agent.map(|it| (*first + it as usize, finder.names.name(it))));
            }
            match (found, name) {
                (Some(_), _) if is_placeholder(count) => {
                    faults.add(ErrorKind::unexpected(count, WHOLE), *line)
                }
                (Some(agent), _) => self.set(agent, count, *line, faults)?,
                (None, _) if *may_be_heading => {}
                (None, Some(name)) => push(&mut unknown, (&**name, *line, *origin))?,
                (None, None) if at == 0 => {
                    let (expected, found) = (sides[0].0.names.len() as u64, seats.len() as u64);
                    faults
                        .add(ErrorKind::WrongCount { what: "capacities", expected, found }, *line);
                }
                (None, None) => {}
            }
        }
        for (at, &(name, line, origin)) in unknown.iter().enumerate() {
            let mut suggestion = None;
            for (finder, first, rows) in sides.iter_mut().filter(|_| at < 50) {
                let is_open = |near: &str| {
                    let is_place = |agent: usize| agent >= *rows || *first == second && second > 0;
                    finder.names.agent(near).is_some_and(|it| {
                        is_place(it.index()) && !self.is_given(*first + it.index())
                    })
                };
                let near = Finder::new(finder.names).nearest(name)?;
                suggestion = suggestion.or(near.filter(|near| !may_be_unlisted || is_open(near)));
            }
            if suggestion.is_some() || !may_be_unlisted {
                faults.origin = origin;
                faults.add(ErrorKind::UnknownAgent { name: excerpt(name), suggestion }, line);
                faults.advise(if unknown.len() == given && origin == Origin::Capacities {
                    " If the names are in another column, pass --name-column capacities:NAME."
                } else {
                    ""
                });
            }
        }
        let names = first_few(unknown.iter().map(|it| it.0));
        Ok((!unknown.is_empty())
            .then_some(Warning::UnusedCapacities { count: unknown.len(), names }))
    }
}

/// A number that no list could reach is as good as the largest.
fn whole(text: &str) -> Option<usize> {
    if is_digits(text) {
        return Some(text.parse().unwrap_or(usize::MAX));
    }
    let units = decimal::parse(text).filter(|it| !it.doubtful)?.value.in_places(0)?;
    (units >= 0).then(|| units.try_into().unwrap_or(usize::MAX))
}
