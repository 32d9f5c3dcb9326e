//! What a caller may say about a file.

use alloc::string::String;
use std::path::Path;

use super::Format;

/// How to [`read`](super::read) a file. Each setting has the flag of the same name in the
/// command-line tool, and messages name those flags.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) format: Option<Format>,
    extension: String,
    pub(super) allow_missing: bool,
    pub(super) hard: bool,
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

    /// Whether the file holds clauses without weights, all of which are hard.
    #[must_use]
    pub fn hard(self, hard: bool) -> Self {
        Self { hard, ..self }
    }

    pub(super) fn has_extension(&self, extension: &str) -> bool {
        self.extension == extension
    }
}
