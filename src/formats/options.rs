//! What a caller may say about a file.

use alloc::string::String;
use alloc::vec::Vec;
use std::path::Path;

use super::Format;

/// How to [`read`](super::read) a file. The command-line tool has a flag for each setting,
/// and messages name those flags.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) format: Option<Format>,
    extension: String,
    pub(super) allow_missing: bool,
    pub(super) allow_repeats: bool,
    pub(super) allow_ties: bool,
    pub(super) indifferent: bool,
    pub(super) worst_first: bool,
    pub(super) count_from: Option<usize>,
    pub(super) name_column: Option<String>,
    pub(super) choices: Vec<String>,
    pub(super) ignored_columns: Vec<String>,
    pub(super) sheets: Vec<String>,
    pub(super) hard: bool,
    /// Whether the problem has a file for each side, and whether this is the second.
    pub(super) has_other_side: bool,
    pub(super) is_other_side: bool,
}

impl Options {
    /// Detect the format, and refuse whatever is not lawful as it stands.
    pub fn new() -> Self {
        Self::default()
    }

    /// Read the file in this format; with `None`, in the one that is detected.
    #[must_use]
    pub fn format(self, format: impl Into<Option<Format>>) -> Self {
        Self { format: format.into(), ..self }
    }

    /// The file's name. The endings `.cnf`, `.wcnf`, `.graph` and `.metis` settle what the
    /// contents leave open.
    #[must_use]
    pub fn file_name(self, name: impl AsRef<Path>) -> Self {
        let extension = name.as_ref().extension().unwrap_or_default().to_string_lossy();
        Self { extension: extension.to_ascii_lowercase(), ..self }
    }

    /// Whether a name with no list of its own becomes an agent who accepts no one. Files that
    /// number their agents never get more.
    #[must_use]
    pub fn allow_missing(self, allow_missing: bool) -> Self {
        Self { allow_missing, ..self }
    }

    /// Whether a list may repeat an entry. The first counts, and later choices move up.
    #[must_use]
    pub fn allow_repeats(self, allow_repeats: bool) -> Self {
        Self { allow_repeats, ..self }
    }

    /// Whether lists may have ties, as they may with the tool's `--lottery`.
    #[must_use]
    pub fn allow_ties(self, allow_ties: bool) -> Self {
        Self { allow_ties, ..self }
    }

    /// Whether a name with no list, or an empty one, accepts all who list it, as one tie.
    #[must_use]
    pub fn indifferent(self, indifferent: bool) -> Self {
        Self { indifferent, ..self }
    }

    /// Whether each list runs from the worst to the best.
    #[must_use]
    pub fn worst_first(self, worst_first: bool) -> Self {
        Self { worst_first, ..self }
    }

    /// Whether rows with no owner count their agents from 0 or from 1; with `None`, as is lawful.
    #[must_use]
    pub fn count_from_zero(self, from_zero: impl Into<Option<bool>>) -> Self {
        Self { count_from: from_zero.into().map(|from_zero| (!from_zero).into()), ..self }
    }

    /// The column of a table that holds the lists' owners. A column is named by its heading, by a
    /// part of it that no other has, or by its number from 1.
    #[must_use]
    pub fn name_column(self, column: impl Into<String>) -> Self {
        Self { name_column: Some(column.into()), ..self }
    }

    /// The columns of a table that hold the choices, best first.
    #[must_use]
    pub fn choices(self, columns: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { choices: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// Skips one more column of a table.
    #[must_use]
    pub fn ignore_column(mut self, column: impl Into<String>) -> Self {
        self.ignored_columns.push(column.into());
        self
    }

    /// Reads this sheet of a workbook, or this key of JSON or YAML. A second is the second side.
    #[must_use]
    pub fn sheet(mut self, name: impl Into<String>) -> Self {
        self.sheets.push(name.into());
        self
    }

    /// Whether the file holds clauses without weights, all of which are hard.
    #[must_use]
    pub fn hard(self, hard: bool) -> Self {
        Self { hard, ..self }
    }

    pub(super) fn has_extension(&self, extension: &str) -> bool {
        self.extension == extension
    }

    pub(super) fn allows(&self, format: Format) -> bool {
        self.format.is_none_or(|forced| forced == format)
    }

    pub(super) fn names_columns(&self) -> bool {
        self.name_column.is_some() || !self.choices.is_empty() || !self.ignored_columns.is_empty()
    }

    pub(super) fn ignores(&self, heading: &str, column: usize) -> bool {
        self.ignored_columns.iter().any(|name| is_column(name, heading, Some(column)))
    }

    /// Whether the lists are expected to name agents who have no rows in the file.
    pub(super) fn lists_strangers(&self) -> bool {
        self.has_other_side || self.indifferent
    }
}

/// Whether `name` is that heading in any letter case, or the number of that column.
pub(super) fn is_column(name: &str, heading: &str, column: Option<usize>) -> bool {
    let number = name.trim().trim_start_matches("column ").parse::<usize>().ok();
    !heading.is_empty() && name.trim().to_lowercase() == heading.to_lowercase()
        || column.is_some_and(|column| number == Some(column + 1))
}
