//! The numbers by which places that have no list rank those who list them.

use alloc::vec::Vec;

use super::faults::Faults;
use super::roster::Roster;
use crate::OutOfMemory;
use crate::formats::decimal::{self, Key};
use crate::formats::layouts::Group;
use crate::formats::limits::filled;
use crate::formats::text::is_placeholder;
use crate::formats::{ErrorKind, Origin, Warning};
use crate::roommates::{Agent, Instance};

const NUMBER: &str = "a number in the column of priorities, by which places rank this agent";
const ONE_MARK: &str = "a priority with the column's decimal mark, and none for thousands";
const THE_SAME: &str = "the priority that an earlier row gives this agent";
const NO_EFFECT: &str = "the column of priorities has no effect, since no one lists a place that has no list of its own";

#[derive(Clone, Copy)]
enum Standing {
    /// The lower goes first.
    Given(Key),
    /// Its cell is empty.
    Blank { origin: Origin, line: usize },
    /// Its side has no such column.
    Absent,
}

/// Each agent's standing, or nothing if no file has a column of priorities.
pub(super) struct Priorities(Vec<Standing>);

impl Priorities {
    pub(super) fn new() -> Self {
        Self(Vec::new())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Reads the cells of one group, whose agents are numbered from `first` among so many.
    pub(super) fn read(
        &mut self,
        group: &Group<'_>,
        roster: &Roster<'_>,
        first: usize,
        agents: usize,
        faults: &mut Faults,
    ) -> Result<(), OutOfMemory> {
        let cells = &group.rows.priorities;
        if self.is_empty() && !cells.is_empty() {
            self.0 = filled(agents, Standing::Absent)?;
        }
        // In 1,250 the mark may set off thousands. It is a decimal mark if it is the column's.
        let numbers = cells.iter().filter_map(|(_, text, _)| decimal::parse(text));
        let mark = numbers.filter(|number| !number.doubtful).find_map(|number| number.mark);
        for (row, text, line) in cells {
            let Ok(agent) = roster.rows.binary_search(&(*row as u32)) else { continue };
            let standing = &mut self.0[first + agent];
            let expected = match decimal::parse(text) {
                Some(number) if number.doubtful && number.mark != mark.or(Some('.')) => ONE_MARK,
                Some(number) => {
                    let (whole, rest) = number.value.sort_key();
                    let key =
                        if group.rows.is_highest_first { (!whole, !rest) } else { (whole, rest) };
                    match core::mem::replace(standing, Standing::Given(key)) {
                        Standing::Given(earlier) if earlier != key => THE_SAME,
                        _ => continue,
                    }
                }
                None if is_placeholder(text) => {
                    if let Standing::Absent = standing {
                        *standing = Standing::Blank { origin: group.origin, line: *line };
                    }
                    continue;
                }
                None => NUMBER,
            };
            faults.add(ErrorKind::unexpected(text, expected), *line);
        }
        Ok(())
    }

    /// Those without a number come last.
    pub(super) fn of(&self, agent: Agent) -> (bool, Key) {
        match self.0[agent.index()] {
            Standing::Given(key) => (false, key),
            _ => (true, Key::default()),
        }
    }

    /// Adds a fault for each empty cell that a place needs, and warns if none needs any. In
    /// `instance`, the places still have no lists.
    pub(super) fn check(&self, instance: &Instance<'_>, faults: &mut Faults) -> Option<Warning> {
        let mut is_used = false;
        for (agent, &standing) in instance.agents().zip(&self.0) {
            let is_needed = instance.list(agent).any(|place| instance.list(place).len() == 0);
            match standing {
                Standing::Blank { origin, line } if is_needed => {
                    faults.origin = origin;
                    faults.add(ErrorKind::unexpected("", NUMBER), line);
                }
                Standing::Given(_) => is_used |= is_needed,
                _ => {}
            }
        }
        (!is_used && !self.is_empty()).then(|| Warning::note(0, NO_EFFECT))
    }
}
