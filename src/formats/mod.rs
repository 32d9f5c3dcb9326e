//! Reading and writing files: preference lists, costs, matchings and formulas.
//!
//! [`read`] takes a file's bytes as people save them, finds the encoding and the [`Format`], and
//! gives the same result as for a clean file or a [`ReadError`] that names the line and the cause.
//! Whatever it had to skip or guess comes back as a [`Warning`].
//!
//! ```
//! use mirror_poset::formats::{self, Input, Options};
//!
//! let file = "Name;Choice 1;Choice 2\r\nAnn;bob;Cy\r\nBob;Ann\r\nCy;Ann\r\n";
//! let Input::Preferences(lists) = formats::read(file.as_bytes(), &Options::new())? else {
//!     panic!("not a formula");
//! };
//! let (ann, bob) = (lists.names().agent("Ann").unwrap(), lists.names().agent("Bob").unwrap());
//! assert_eq!(lists.instance().rank(ann, bob), Some(1));
//! # Ok::<(), formats::ReadError>(())
//! ```

mod costs;
mod decimal;
mod detect;
mod error;
mod finder;
mod format;
mod limits;
mod lists;
mod load;
mod matching;
mod names;
mod printable;
mod text;
mod warning;
mod wcnf;
mod write;

pub use costs::Costs;
pub use decimal::Decimal;
pub use error::{ErrorKind, ReadError};
pub use format::Format;
pub use limits::{AGENT_LIMIT, ENTRY_LIMIT, FILE_LIMIT, VARIABLE_LIMIT};
pub use lists::Preferences;
pub use load::{load, load_file};
pub use matching::read_matching;
pub use names::Names;
pub use printable::Printable;
pub use warning::Warning;
pub use write::{write_csv, write_named, write_numbered, write_pairs};

use crate::two_sat::Formula;

/// What a file holds.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one for each file")]
pub enum Input {
    /// Preference lists, in any of their forms.
    Preferences(Preferences),
    /// A formula. The file's variable `v` has the index `v - 1`.
    Formula(Formula<'static>),
}

/// How to [`read`] a file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    format: Option<Format>,
    allow_missing: bool,
}

impl Options {
    /// Detect the format, and refuse a name that has no list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Read the file in this format; with `None`, in the one that is detected.
    #[must_use]
    pub fn format(self, format: impl Into<Option<Format>>) -> Self {
        Self { format: format.into(), ..self }
    }

    /// Whether a name with no list of its own becomes an agent who accepts no one. Files that
    /// begin by counting their agents never get more.
    #[must_use]
    pub fn allow_missing(self, allow_missing: bool) -> Self {
        Self { allow_missing, ..self }
    }
}

/// The preference lists or the formula in a file's bytes, in time and memory linear in their
/// number.
///
/// # Errors
/// If the file is malformed, ambiguous or past a limit, or memory runs out.
///
/// ```
/// use mirror_poset::formats::{self, Options};
///
/// let error = formats::read(b"Ann: Bobb\nBob: Ann\n", &Options::new()).unwrap_err();
/// assert!(error.to_string().starts_with(r#"line 1: "Bobb" has no list. Did you mean "Bob"?"#));
/// ```
pub fn read(bytes: &[u8], options: &Options) -> Result<Input, ReadError> {
    let decoded = text::decode(bytes)?;
    let text = decoded.text();
    let read_lists = match options.format.map_or_else(|| detect::format(text), Ok)? {
        Format::Wcnf => return wcnf::read(text).map(Input::Formula),
        Format::Named => lists::named::read,
        Format::Numbered => lists::numbered::read,
        Format::TwoSided => lists::numbered::read_two_sided,
        Format::Table => lists::table::read,
        Format::Json => lists::json::read,
    };
    let draft = read_lists(text, options.allow_missing)?;
    Ok(Input::Preferences(draft.finish(decoded.warning())?))
}
