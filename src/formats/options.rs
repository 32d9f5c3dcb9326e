//! What a caller may say about a file.

use alloc::string::String;
use std::path::Path;

use super::{Format, Reading};

/// How to [`read`](super::read) a file: a [`Reading`], with a method for its commonest fields. The
/// command-line tool has a flag for each, and messages name those flags.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) reading: Reading,
    /// A sheet that was named after those of both sides.
    pub(super) third_sheet: Option<String>,
}

impl From<Reading> for Options {
    fn from(reading: Reading) -> Self {
        Self { reading, third_sheet: None }
    }
}

impl Options {
    /// Detect the format, and refuse whatever is not lawful as it stands.
    pub fn new() -> Self {
        Self::default()
    }

    /// Read the file in this format; with `None`, in the one that is detected.
    #[must_use]
    pub fn format(mut self, format: impl Into<Option<Format>>) -> Self {
        self.reading.main.format = format.into();
        self
    }

    /// The file's name. An ending such as `.cnf`, `.graph`, `.soi` or `.yaml` declares its format.
    #[must_use]
    pub fn file_name(mut self, name: impl AsRef<Path>) -> Self {
        let extension = name.as_ref().extension().unwrap_or_default().to_string_lossy();
        self.reading.main.extension = extension.into();
        self
    }

    /// Whether a name with no list of its own becomes an agent who accepts no one. Files that
    /// number their agents never get more.
    #[must_use]
    pub fn allow_missing(mut self, allow_missing: bool) -> Self {
        self.reading.allow_missing = allow_missing;
        self
    }

    /// Whether a list may repeat an entry. The first counts, and later choices move up.
    #[must_use]
    pub fn allow_repeats(mut self, allow_repeats: bool) -> Self {
        self.reading.allow_repeats = allow_repeats;
        self
    }

    /// Whether lists may have ties, as they may with the tool's `--lottery`.
    #[must_use]
    pub fn allow_ties(mut self, allow_ties: bool) -> Self {
        self.reading.allow_ties = allow_ties;
        self
    }

    /// Whether a name with no list, or an empty one, accepts all who list it, as one tie.
    #[must_use]
    pub fn indifferent(mut self, indifferent: bool) -> Self {
        self.reading.indifferent = indifferent;
        self
    }

    /// Whether each list runs from the worst to the best.
    #[must_use]
    pub fn worst_first(mut self, worst_first: bool) -> Self {
        self.reading.worst_first = worst_first.then_some(true);
        self
    }

    /// Whether rows with no owner count their agents from 0 or from 1; with `None`, as is lawful.
    #[must_use]
    pub fn count_from_zero(mut self, from_zero: impl Into<Option<bool>>) -> Self {
        self.reading.count_from_zero = from_zero.into();
        self
    }

    /// The column of a table that holds the lists' owners.
    #[must_use]
    pub fn name_column(mut self, column: impl Into<String>) -> Self {
        self.reading.main.name_column = Some(column.into());
        self
    }

    /// The columns of a table that hold the choices, best first.
    #[must_use]
    pub fn choices(mut self, columns: impl IntoIterator<Item: Into<String>>) -> Self {
        self.reading.main.choices = columns.into_iter().map(Into::into).collect();
        self
    }

    /// Skips one more column of a table.
    #[must_use]
    pub fn ignore_column(mut self, column: impl Into<String>) -> Self {
        self.reading.main.ignored_columns.push(column.into());
        self
    }

    /// Reads this sheet of a workbook, or this key of JSON or YAML. A second is the second side.
    #[must_use]
    pub fn sheet(mut self, name: impl Into<String>) -> Self {
        let Reading { main, other_side, .. } = &mut self.reading;
        let open = [&mut main.sheet, &mut other_side.sheet].into_iter().find(|it| it.is_none());
        *open.unwrap_or(&mut self.third_sheet) = Some(name.into());
        self
    }

    /// Whether the file holds clauses without weights, all of which are hard.
    #[must_use]
    pub fn hard(mut self, hard: bool) -> Self {
        self.reading.hard = hard;
        self
    }
}
