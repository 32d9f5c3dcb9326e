//! Lists that have been read.

use alloc::string::String;
use alloc::vec::Vec;

use crate::formats::{Columns, Format, Names, Reading, Warning};
use crate::roommates::Instance;

/// An instance as a file gave it. Agents are numbered in the order of their rows, and those
/// without a row come last on their side.
#[derive(Clone, Debug)]
pub struct Preferences {
    pub(crate) instance: Instance<'static>,
    pub(crate) names: Names,
    pub(crate) format: Format,
    pub(crate) layout: String,
    pub(crate) columns: Vec<Columns>,
    pub(crate) reading: Reading,
    pub(crate) warnings: Vec<Warning>,
}

impl Preferences {
    /// The lists, with their ties and capacities, and their sides if the file declares any.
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

    /// What the file was taken for, in a few words that are safe for a terminal.
    pub fn layout(&self) -> &str {
        &self.layout
    }

    /// The columns that were used and skipped, for each table that was read.
    pub fn columns(&self) -> &[Columns] {
        &self.columns
    }

    /// What was skipped or guessed, and how many entries are one-sided.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The lists and the names, to keep.
    pub fn into_parts(self) -> (Instance<'static>, Names) {
        (self.instance, self.names)
    }

    pub(crate) fn one_sided_count(&self) -> usize {
        let count = |warning: &Warning| match *warning {
            Warning::OneSided { count } => count,
            _ => 0,
        };
        self.warnings.iter().map(count).sum()
    }

    /// Whether each name has the same list and capacity in both, in whatever order the agents are.
    pub(crate) fn says_the_same(&self, other: &Self) -> bool {
        self.names.len() == other.names.len()
            && self.instance.agents().all(|agent| {
                other.names.agent(&self.names[agent]).is_some_and(|twin| {
                    let ours = self.instance.ranked_list(agent).map(|it| (&self.names[it.0], it.1));
                    ours.eq(other.instance.ranked_list(twin).map(|it| (&other.names[it.0], it.1)))
                        && self.instance.capacity(agent) == other.instance.capacity(twin)
                })
            })
    }
}
