//! From the files of one problem to what they hold.

use alloc::vec::Vec;

use super::formula::{self, Likeness};
use super::{ErrorKind, Format, Options, Preferences, ReadError, Warning, Weights};
use super::{detect, lists, text};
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

/// The bytes of the files that state one problem.
#[derive(Clone, Copy, Debug)]
pub struct Files<'b> {
    main: &'b [u8],
}

impl<'b> Files<'b> {
    /// One file, of lists or of a formula.
    pub fn new(bytes: &'b [u8]) -> Self {
        Self { main: bytes }
    }

    /// What they hold, in time and memory linear in their size.
    ///
    /// # Errors
    /// If a file is malformed, ambiguous or past a limit, or memory runs out.
    pub fn read(self, options: &Options) -> Result<Document, ReadError> {
        let decoded = text::decode(self.main)?;
        let text = decoded.text();
        let read_formula = || formula::read(text, options).map(Document::of_formula);
        let read_lists = || {
            let read = match options.format.map_or_else(|| detect::format(text), Ok)? {
                Format::Named => lists::named::read,
                Format::Numbered => lists::numbered::read,
                Format::TwoSided => lists::numbered::read_two_sided,
                Format::Table => lists::table::read,
                Format::Json => lists::json::read,
                _ => return Err(ErrorKind::UnknownFormat.into()),
            };
            read(text, options.allow_missing)?.finish(decoded.warning()).map(Document::of_lists)
        };
        match formula::likeness(text, options) {
            Likeness::Plain => read_formula(),
            Likeness::Some => read_lists().or_else(|_| read_formula()),
            Likeness::None => read_lists(),
        }
    }
}

/// An [`Input`], and how it was read.
#[derive(Clone, Debug)]
pub struct Document {
    input: Input,
    format: Format,
    weights: Weights,
    /// Those of a formula. Lists keep their own.
    warnings: Vec<Warning>,
}

impl Document {
    fn of_lists(lists: Preferences) -> Self {
        let (format, weights) = (lists.format(), Weights::default());
        Self { input: Input::Preferences(lists), format, weights, warnings: Vec::new() }
    }

    fn of_formula(formula::Read { formula, weights, format, warnings }: formula::Read) -> Self {
        Self { input: Input::Formula(formula), format, weights, warnings }
    }

    /// The lists or the formula.
    pub fn input(&self) -> &Input {
        &self.input
    }

    /// The lists or the formula, to keep.
    pub fn into_input(self) -> Input {
        self.input
    }

    /// The form that the file was read in.
    pub fn format(&self) -> Format {
        self.format
    }

    /// What a formula's costs stand for.
    pub fn weights(&self) -> Weights {
        self.weights
    }

    /// What was skipped or guessed.
    pub fn warnings(&self) -> &[Warning] {
        match &self.input {
            Input::Preferences(lists) => lists.warnings(),
            Input::Formula(_) => &self.warnings,
        }
    }
}
