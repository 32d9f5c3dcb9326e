//! From the files of one problem to what they hold.

use alloc::vec::Vec;

use super::formula::{self, Likeness};
use super::layouts::{self, Offers};
use super::text::{self, Decoded};
use super::{ErrorKind, Format, Options, Preferences, ReadError, Warning, Weights};
use super::{Origin, capacities, lists};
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
    /// If a file is malformed, ambiguous or past a limit, or memory runs out.
    pub fn read(self, options: &Options) -> Result<Document, ReadError> {
        if let Some(format @ (Format::Edges | Format::Metis)) = options.format {
            let expected = "a format of lists or formulas. A graph needs --problem";
            return Err(ErrorKind::unexpected(format.name(), expected).into());
        }
        let main = Source::open(self.main)?;
        let read_lists = || self.read_lists(&main, options).map(Document::of_lists);
        let Some(text) = main.text().filter(|_| self.other_side.or(self.capacities).is_none())
        else {
            return read_lists();
        };
        let read_formula = || formula::read(text, options).map(Document::of_formula);
        match formula::likeness(text, options) {
            Likeness::Plain => read_formula(),
            Likeness::Some => read_lists().or_else(|_| read_formula()),
            Likeness::None => read_lists(),
        }
    }

    fn read_lists(self, main: &Source<'_>, options: &Options) -> Result<Preferences, ReadError> {
        let seats = self.capacities.map(capacities::read).transpose();
        let seats = seats.map_err(|error| error.within(Origin::Capacities))?.unwrap_or_default();
        let Some(other) = self.other_side else {
            return lists::choose(
                main.offers(options)?,
                &seats,
                options,
                main.warnings(Origin::Main),
            );
        };
        let within = |error: ReadError| error.within(Origin::OtherSide);
        let other = Source::open(other).map_err(within)?;
        let mut options = options.clone();
        let sheets = options.sheets.split_off(options.sheets.len().min(1));
        options.has_other_side = true;
        let first = main.offers(&options)?;
        (options.sheets, options.is_other_side) = (sheets, true);
        // A format is that of the first file, and of the second if that has it.
        let second = match other.offers(&options) {
            Ok(second) if options.format.is_none() || !second.drafts.is_empty() => Ok(second),
            _ => other.offers(&options.clone().format(None)),
        };
        let second = second.map_err(within)?.each(|draft| draft.move_to(Origin::OtherSide));
        let (drafts, lacks_second) = (first.paired(&second), second.drafts.is_empty());
        let unknown = || lacks_second.then(|| within(ErrorKind::UnknownFormat.into()));
        let refusal = first.refusal.or(second.refusal.map(within)).or_else(unknown);
        let warnings = [main.warnings(Origin::Main), other.warnings(Origin::OtherSide)].concat();
        lists::choose(Offers { drafts, refusal }, &seats, &options, warnings)
    }
}

/// A file's text, or its sheets.
enum Source<'b> {
    Text(Decoded<'b>),
    #[cfg(feature = "workbooks")]
    Workbook(Vec<super::cells::workbook::Worksheet>),
}

impl<'b> Source<'b> {
    fn open(bytes: &'b [u8]) -> Result<Self, ReadError> {
        #[cfg(feature = "workbooks")]
        if let Some(worksheets) = super::cells::workbook::read(bytes)? {
            return Ok(Self::Workbook(worksheets));
        }
        text::decode(bytes).map(Self::Text)
    }

    fn text(&self) -> Option<&str> {
        self.decoded().map(Decoded::text)
    }

    fn warnings(&self, origin: Origin) -> Vec<Warning> {
        self.decoded().and_then(Decoded::warning).map(|it| it.within(origin)).into_iter().collect()
    }

    fn decoded(&self) -> Option<&Decoded<'b>> {
        match self {
            Self::Text(decoded) => Some(decoded),
            #[cfg(feature = "workbooks")]
            Self::Workbook(_) => None,
        }
    }

    fn offers(&self, options: &Options) -> Result<Offers<'_>, ReadError> {
        match self {
            Self::Text(decoded) => layouts::of_text(decoded.text(), options),
            #[cfg(feature = "workbooks")]
            Self::Workbook(worksheets) => layouts::of_workbook(worksheets, options),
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
