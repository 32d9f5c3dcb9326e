//! From the files of one problem to what they hold.

use alloc::vec::Vec;

use super::formula::{self, Likeness};
use super::problem::{Problem, unheeded};
use super::source::Source;
use super::{
    ErrorKind, FileReading, Format, Given, Options, Preferences, ReadError, Reading, Warning,
    Weights,
};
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
///
/// ```
/// use mirror_poset::formats::{Files, Input, Options};
///
/// let files = Files::new(b"Ann,Mercy\nBob,Mercy").other_side(b"Mercy: Bob Ann");
/// let document = files.capacities(b"Mercy,2").read(&Options::new())?;
/// let Input::Preferences(lists) = document.input() else { panic!("not a formula") };
/// assert_eq!(lists.instance().capacity(lists.names().agent("Mercy").unwrap()), 2);
/// # Ok::<(), mirror_poset::formats::ReadError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Files<'b> {
    main: &'b [u8],
    other_side: Option<&'b [u8]>,
    capacities: Option<&'b [u8]>,
}

impl<'b> Files<'b> {
    /// One file, of lists or of a formula.
    pub fn new(bytes: &'b [u8]) -> Self {
        Self { main: bytes, other_side: None, capacities: None }
    }

    /// The lists of a second side, in any layout. The two sides may use the same names.
    #[must_use]
    pub fn other_side(self, bytes: &'b [u8]) -> Self {
        Self { other_side: Some(bytes), ..self }
    }

    /// Rows of a name and a whole number, or a JSON object of such.
    #[must_use]
    pub fn capacities(self, bytes: &'b [u8]) -> Self {
        Self { capacities: Some(bytes), ..self }
    }

    /// What they hold, in time and memory near linear in their size.
    ///
    /// # Errors
    /// If a file is malformed, ambiguous or past a limit, the options name a column that no file
    /// has, or memory runs out.
    pub fn read(self, options: &Options) -> Result<Document, ReadError> {
        let reading = &options.reading;
        if let Some(format @ (Format::Edges | Format::Metis)) = reading.main.format {
            let expected = "a format of lists or formulas. A graph needs --problem";
            return Err(ErrorKind::unexpected(format.name(), expected).into());
        } else if let Some(third) = &options.third_sheet {
            return Err(
                ErrorKind::unexpected(third, "at most two sheets, one for each side").into()
            );
        }
        let main = Source::open(self.main)?;
        let has_more = self.other_side.or(self.capacities).is_some();
        let is_only = !has_more && reading.costs.is_none() && reading.matching.is_none();
        let given = Given::new(reading, is_only);
        let read_lists = || {
            let problem = Problem::open(&main, self.other_side, self.capacities, &given)?;
            problem.read(&given).map(Document::of_lists)
        };
        let is_named = matches!(given.format, Some(Format::Wcnf | Format::Cnf)) || reading.hard;
        if has_more || main.is_workbook() && !is_named {
            return read_lists();
        }
        let text = main.text(&given)?;
        let read_formula =
            || formula::read(&text, &given).map(|read| Document::of_formula(read, reading));
        match formula::likeness(&text, &given) {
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
    reading: Reading,
    /// Those of a formula. Lists keep their own.
    warnings: Vec<Warning>,
}

impl Document {
    fn of_lists(lists: Preferences) -> Self {
        let (format, reading) = (lists.format(), lists.reading.clone());
        Self {
            input: Input::Preferences(lists),
            format,
            weights: Weights::default(),
            reading,
            warnings: Vec::new(),
        }
    }

    fn of_formula(read: formula::Read, given: &Reading) -> Self {
        let formula::Read { formula, weights, format, header_rows, mut warnings } = read;
        let main = FileReading {
            format: Some(format),
            header_rows,
            sheet: given.main.sheet.clone(),
            ..FileReading::default()
        };
        warnings.extend(unheeded(&given.main, &main));
        Self {
            input: Input::Formula(formula),
            format,
            weights,
            reading: Reading { main, ..given.clone() },
            warnings,
        }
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

    /// The reading that gives this document, and leaves nothing to guess.
    pub fn reading(&self) -> &Reading {
        &self.reading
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
