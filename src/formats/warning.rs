//! What a reader skipped or guessed.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::printable::{Few, More, Quoted, excerpt};
use super::{Alternative, Origin};

/// Something that the user should know about a file that was read. A file gets at most one of each
/// kind, which counts the cases and gives the first. Its message is safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The file is not Unicode, and was taken to be Windows-1252.
    GuessedEncoding,
    /// Entries name agents who do not list their owners in return.
    #[non_exhaustive]
    OneSided {
        /// How many entries.
        count: usize,
    },
    /// Titles, remarks or a doubtful header were skipped.
    #[non_exhaustive]
    SkippedLines {
        /// How many lines.
        count: usize,
        /// The first one's number.
        line: usize,
        /// How it begins.
        text: String,
        /// Whether one of them may be a row of data.
        is_doubtful: bool,
    },
    /// Columns of data were left unused.
    #[non_exhaustive]
    SkippedColumns {
        /// How many columns.
        count: usize,
        /// The headers or first cells of the first few.
        labels: Vec<String>,
        /// If one of them holds whole numbers, the flag that would use it.
        flag: Option<&'static str>,
    },
    /// Lists have empty places before later choices, which moved up.
    #[non_exhaustive]
    Gaps {
        /// How many lists.
        count: usize,
        /// The first one's line.
        line: usize,
    },
    /// Names without a list became agents who accept no one.
    #[non_exhaustive]
    MissingLists {
        /// How many names.
        count: usize,
        /// The first few.
        names: Vec<String>,
    },
    /// Rows that no list refers to, and that may be titles or headings, were read as agents.
    #[non_exhaustive]
    DoubtfulAgents {
        /// How many rows.
        count: usize,
        /// The first few names.
        names: Vec<String>,
    },
    /// Two agents' or vertices' names differ only by case, spacing or Unicode composition.
    #[non_exhaustive]
    SimilarNames {
        /// The first two.
        names: [String; 2],
    },
    /// Costs are given for partners that the agent does not list.
    #[non_exhaustive]
    UnusedCosts {
        /// How many rows.
        count: usize,
        /// The first one's line.
        line: usize,
    },
    /// The file is lawful in another reading too.
    #[non_exhaustive]
    OtherReading {
        /// The reading that was taken.
        taken: Alternative,
        /// The other.
        other: Alternative,
    },
    /// Text that can be read in two ways was read in the likelier.
    #[non_exhaustive]
    Assumed {
        /// The first line where it was.
        line: usize,
        /// What was assumed, and how to say otherwise.
        what: &'static str,
    },
    /// The headings of the choices do not show their order.
    #[non_exhaustive]
    ColumnOrder {
        /// How many columns.
        count: usize,
        /// The first few headings, in the order that was taken.
        headings: Vec<String>,
    },
    /// Columns hold agents, under headings unlike those of the choices.
    #[non_exhaustive]
    OddColumns {
        /// How many columns.
        count: usize,
        /// The first few headings.
        headings: Vec<String>,
        /// Whether they were read as choices. They are not if the lists would then be unlawful.
        taken: bool,
    },
    /// Entries that a list already had were dropped.
    #[non_exhaustive]
    Repeats {
        /// How many entries.
        count: usize,
        /// The first one's line.
        line: usize,
    },
    /// Names with neither a list nor a capacity accept all who list them.
    #[non_exhaustive]
    Indifferent {
        /// How many names.
        count: usize,
        /// The first few.
        names: Vec<String>,
    },
    /// Capacities are given for names that no one lists and that have no list.
    #[non_exhaustive]
    UnusedCapacities {
        /// How many names.
        count: usize,
        /// The first few.
        names: Vec<String>,
    },
    /// A warning about the file of the other side.
    OtherSide(Box<Warning>),
    /// A warning about the file of capacities.
    Capacities(Box<Warning>),
    /// Anything else, in words.
    #[non_exhaustive]
    Note {
        /// The first line that it is about, or 0.
        line: usize,
        /// What was done, and what to do about it.
        text: String,
        /// Whether a flag gives another reading.
        is_assumption: bool,
    },
}

impl Warning {
    /// Whether it tells of a guess that could change the answer. Its message then names the flag
    /// for the other reading, and the [`Reading`](super::Reading) that comes back settles it.
    pub fn is_assumption(&self) -> bool {
        match self {
            Self::OtherSide(inner) | Self::Capacities(inner) => inner.is_assumption(),
            Self::Note { is_assumption: is_guess, .. }
            | Self::SkippedLines { is_doubtful: is_guess, .. } => *is_guess,
            Self::SkippedColumns { .. } | Self::OtherReading { .. } | Self::Assumed { .. } => true,
            Self::ColumnOrder { .. } | Self::OddColumns { .. } => true,
            _ => false,
        }
    }

    pub(super) fn guess(line: usize, what: impl Into<Cow<'static, str>>) -> Self {
        match what.into() {
            Cow::Borrowed(what) if line > 0 => Self::Assumed { line, what },
            text => Self::Note { line, text: text.into(), is_assumption: true },
        }
    }

    pub(super) fn note(line: usize, text: impl Into<String>) -> Self {
        Self::Note { line, text: text.into(), is_assumption: false }
    }

    pub(super) fn within(self, origin: Origin) -> Self {
        match origin {
            Origin::OtherSide => Self::OtherSide(Box::new(self)),
            Origin::Capacities => Self::Capacities(Box::new(self)),
            _ => self,
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::GuessedEncoding => f.write_str("the file is not UTF-8, so it was read as Windows-1252. If names look wrong, save it as UTF-8."),
            Self::OneSided { count: 1 } => f.write_str("1 entry is one-sided: it keeps its place in the list, but cannot be matched."),
            Self::OneSided { count } => write!(f, "{count} entries are one-sided: they keep their places in the lists, but cannot be matched."),
            Self::SkippedLines { count, line, text, is_doubtful: false } => write!(f, "skipped as a title, header or remark: line {line} ({}){}.", Quoted(text), More(count - 1)),
            Self::SkippedLines { count, line, text, .. } => write!(f, "skipped as a title or header: line {line} ({}){}. To say how many lines come before the data, pass --header-rows.", Quoted(text), More(count - 1)),
            Self::SkippedColumns { count, labels, flag: None } => write!(f, "columns left unused: {}. To skip one without a warning, pass --ignore-column.", Few(labels, *count)),
            Self::SkippedColumns { count, labels, flag: Some(flag) } => write!(f, "columns left unused: {}. To use one, pass {flag}; to skip it without a warning, --ignore-column.", Few(labels, *count)),
            Self::Note { line: 0, text, .. } => write!(f, "{text}."),
            Self::Note { line, text, .. } => write!(f, "line {line}: {text}."),
            Self::Capacities(warning) => write!(f, "in the file of capacities: {warning}"),
            Self::Gaps { count, line } => write!(f, "choices after an empty place moved up, on line {line}{}.", More(count - 1)),
            Self::MissingLists { count, names } => write!(f, "without a list, and so left unmatched: {}.", Few(names, *count)),
            Self::DoubtfulAgents { count, names } => write!(f, "read as agents, though no one lists them: {}. Remove any that is a title or a heading.", Few(names, *count)),
            Self::SimilarNames { names: [a, b] } => write!(f, "{} and {} are spelled differently, so they were read as two.", Quoted(a), Quoted(b)),
            Self::UnusedCosts { count, line } => write!(f, "ignored costs of partners who are not on the agent's list: line {line}{}.", More(count - 1)),
            Self::OtherReading { taken, other } => write!(f, "read as {}, but it is also lawful as {other}. To keep this reading without a warning, pass {}.", taken.what, taken.flag()),
            Self::Assumed { line, what } => write!(f, "line {line}: {what}."),
            Self::ColumnOrder { count, headings } => write!(f, "the choices were read in this order, best first: {}. To give the order, pass --choices with the headings between commas.", Few(headings, *count)),
            Self::OddColumns { count, headings, taken: true } => write!(f, "read as choices, though headed unlike the others: {}. To skip such a column, pass --ignore-column; to keep it without a warning, name all choices with --choices.", Few(headings, *count)),
            Self::OddColumns { count, headings, taken: false } => write!(f, "skipped columns of agents that are headed unlike the choices, and are not lawful as more of them: {}. Say so with --ignore-column, or name all choices with --choices.", Few(headings, *count)),
            Self::Repeats { count, line } => write!(f, "dropped an entry that its list already had, on line {line}{}.", More(count - 1)),
            Self::Indifferent { count, names } => write!(f, "without a list or a capacity, and so taking one of those who list them: {}. If one means no choice, pass it to --no-wish.", Few(names, *count)),
            Self::UnusedCapacities { count, names } => write!(f, "ignored the capacities of names that no one lists: {}. If the names are in another column, pass --name-column capacities:NAME.", Few(names, *count)),
            Self::OtherSide(warning) => write!(f, "in the other side's file: {warning}"),
        }
    }
}

/// As many of `texts` as a warning names.
pub(super) fn first_few(texts: impl Iterator<Item: AsRef<str>>) -> Vec<String> {
    texts.take(5).map(|text| excerpt(text.as_ref())).collect()
}

/// Counts the lines where something happens, and remembers the first.
#[derive(Clone, Default)]
pub(super) struct Tally {
    count: usize,
    line: usize,
    text: String,
}

impl Tally {
    pub(super) fn add(&mut self, line: usize, text: &str) {
        if self.count == 0 {
            (self.line, self.text) = (line, excerpt(text));
        }
        self.count += 1;
    }

    pub(super) fn skipped_lines(self) -> Option<Warning> {
        self.skipped_top(false)
    }

    pub(super) fn skipped_top(self, is_doubtful: bool) -> Option<Warning> {
        let Self { count, line, text } = self;
        (count > 0).then_some(Warning::SkippedLines { count, line, text, is_doubtful })
    }

    pub(super) fn note(self, what: &str) -> Option<Warning> {
        (self.count > 0).then(|| Warning::note(self.line, what))
    }

    pub(super) fn line(&self) -> usize {
        self.line
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn repeats(self) -> Option<Warning> {
        (self.count > 0).then_some(Warning::Repeats { count: self.count, line: self.line })
    }

    pub(super) fn gaps(self) -> Option<Warning> {
        (self.count > 0).then_some(Warning::Gaps { count: self.count, line: self.line })
    }

    pub(super) fn unused_costs(self) -> Option<Warning> {
        (self.count > 0).then_some(Warning::UnusedCosts { count: self.count, line: self.line })
    }
}
