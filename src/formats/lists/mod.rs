//! Preference lists. Each form finds its rows; one assembler resolves and checks the entries.

mod assembler;
mod columns;
mod grid;
mod headings;
pub(super) mod json;
pub(super) mod named;
pub(super) mod numbered;
mod scan;
mod split;
pub(super) mod table;

pub(super) use assembler::is_placeholder;

use alloc::vec::Vec;

use super::limits::{AGENT_LIMIT, push};
use super::printable::excerpt;
use super::{ErrorKind, Format, Names, ReadError, Warning};
use crate::roommates::Instance;
use crate::{Buffer, Error, OutOfMemory, Workspace};

/// An instance as a file gave it. Agents are numbered in the order of their rows, and those
/// without a row come last.
#[derive(Clone, Debug)]
pub struct Preferences {
    instance: Instance<'static>,
    names: Names,
    format: Format,
    warnings: Vec<Warning>,
}

impl Preferences {
    /// The lists.
    pub fn instance(&self) -> &Instance<'static> {
        &self.instance
    }

    /// Each agent's name.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The form that the file was read in.
    pub fn format(&self) -> Format {
        self.format
    }

    /// What was skipped or guessed, and how many entries are one-sided.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The lists and the names, to keep.
    pub fn into_parts(self) -> (Instance<'static>, Names) {
        (self.instance, self.names)
    }
}

/// The agents that have rows, and the lines of those.
#[derive(Default)]
struct Roster {
    names: Names,
    lines: Vec<usize>,
}

impl Roster {
    fn add(&mut self, name: &str, line: usize) -> Result<(), ReadError> {
        if name.is_empty() {
            return Err(ErrorKind::unexpected(name, "the name of the list's owner").at(line));
        }
        Error::check_limit("agents", self.names.len() + 1, AGENT_LIMIT)?;
        if let (known, false) = self.names.add(name)? {
            let first_line = self.lines[known as usize];
            return Err(ErrorKind::RepeatedAgent { name: excerpt(name), first_line }.at(line));
        }
        Ok(push(&mut self.lines, line)?)
    }
}

/// Checked lists, in the arrays that the instance takes over.
struct Lists {
    /// Where each list begins, and where the last one ends.
    starts: Buffer<'static, u32>,
    entries: Buffer<'static, u32>,
    workspace: Workspace<'static>,
}

impl Lists {
    fn new(agents: usize) -> Result<Self, OutOfMemory> {
        let workspace = Workspace::heap();
        let mut starts = workspace.with_capacity(agents + 1)?;
        starts.push(0);
        Ok(Self { starts, entries: Buffer::new(), workspace })
    }

    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    fn end_list(&mut self) -> Result<(), OutOfMemory> {
        self.starts.try_push(self.entries.len() as u32, &self.workspace)
    }
}

/// What a form's reader found.
pub(super) struct Draft {
    format: Format,
    names: Names,
    lists: Lists,
    /// Names without lists, whose agents follow those of `names`.
    missing: Names,
    first_side: Option<usize>,
    warnings: Vec<Warning>,
}

impl Draft {
    fn new(format: Format, names: Names, lists: Lists) -> Self {
        Self {
            format,
            names,
            lists,
            missing: Names::default(),
            first_side: None,
            warnings: Vec::new(),
        }
    }

    /// The lists of a form that names its agents. `fill` gives each agent's list in turn.
    fn assemble(
        format: Format,
        names: Names,
        allow_missing: bool,
        fill: impl FnOnce(&mut assembler::Assembler<'_>) -> Result<(), ReadError>,
    ) -> Result<Self, ReadError> {
        let mut lists = Lists::new(names.len())?;
        let scope = assembler::Scope::Named { allow_missing };
        let mut assembler = assembler::Assembler::new(&names, scope, &mut lists)?;
        fill(&mut assembler)?;
        let (missing, warnings) = assembler.finish()?;
        Ok(Self { missing, warnings, ..Self::new(format, names, lists) })
    }

    pub(super) fn finish(self, encoding: Option<Warning>) -> Result<Preferences, ReadError> {
        let Self { format, mut names, mut lists, missing, first_side, mut warnings } = self;
        if names.is_empty() {
            return Err(ErrorKind::Empty.into());
        }
        for name in missing.iter() {
            names.add(name)?;
            lists.end_list()?;
        }
        let instance = Instance::from_checked(lists.starts, lists.entries, first_side);
        let count = instance.one_sided_count(&lists.workspace)?;
        warnings.splice(..0, encoding);
        warnings.extend((count > 0).then_some(Warning::OneSided { count }));
        Ok(Preferences { instance, names, format, warnings })
    }
}
