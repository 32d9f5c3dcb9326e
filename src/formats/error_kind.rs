//! What can be wrong with a file, and the words for it.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::printable::{Few, Printable, Quoted, excerpt};
use crate::{Error, OutOfMemory};

/// What is wrong with a file. Text from the file is cut to 80 characters.
#[derive(Debug)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file could not be read.
    Io(std::io::Error),
    /// A limit was passed, or memory ran out.
    Capacity(Error),
    /// The file holds no data.
    Empty,
    /// The file is not text.
    #[non_exhaustive]
    NotText {
        /// What it seems to be.
        looks_like: &'static str,
    },
    /// The text is in none of the encodings that are read, or in a mixture.
    Encoding,
    /// The text is in none of the formats.
    UnknownFormat,
    /// Something else belongs in this place.
    #[non_exhaustive]
    Unexpected {
        /// What is there; empty if nothing is.
        found: String,
        /// What belongs there.
        expected: &'static str,
    },
    /// Text can be read in two ways.
    #[non_exhaustive]
    Ambiguous {
        /// The text.
        text: String,
        /// The two readings, and how to settle it.
        why: &'static str,
    },
    /// The file is not JSON of the right shape.
    #[non_exhaustive]
    Json {
        /// What the parser said.
        message: String,
    },
    /// The file has more or fewer items than it says.
    #[non_exhaustive]
    WrongCount {
        /// What was counted, in the plural.
        what: &'static str,
        /// How many it announces.
        expected: u64,
        /// How many it has.
        found: u64,
    },
    /// A number is not that of an agent or a variable.
    #[non_exhaustive]
    OutOfRange {
        /// The number, as written.
        text: String,
        /// The highest that there is.
        highest: usize,
    },
    /// A preference list holds a name that has no list of its own.
    #[non_exhaustive]
    NoList {
        /// The name.
        name: String,
        /// The nearest agent's name, if one is near.
        suggestion: Option<String>,
    },
    /// Costs or a matching hold a name that the instance lacks.
    #[non_exhaustive]
    UnknownAgent {
        /// The name.
        name: String,
        /// The nearest agent's name, if one is near.
        suggestion: Option<String>,
    },
    /// A name is spelled as no agent's, and loosely as more than one.
    #[non_exhaustive]
    AmbiguousName {
        /// The name.
        name: String,
        /// Two agents that it may mean.
        candidates: [String; 2],
    },
    /// An agent has two lists, or is in two pairs.
    #[non_exhaustive]
    RepeatedAgent {
        /// The agent.
        name: String,
        /// The line where it first appears.
        first_line: usize,
    },
    /// A list names an agent twice.
    #[non_exhaustive]
    RepeatedEntry {
        /// The agent that is named twice.
        name: String,
    },
    /// An agent is on its own list.
    #[non_exhaustive]
    OwnList {
        /// The agent.
        name: String,
    },
    /// A list gives several agents one rank.
    #[non_exhaustive]
    Tie {
        /// Its first two names; empty for the tie of an indifferent agent.
        text: String,
    },
    /// Two agents who list each other lack a cost.
    #[non_exhaustive]
    MissingCost {
        /// The one who pays.
        agent: String,
        /// Its partner.
        partner: String,
    },
    /// A cost is given twice.
    #[non_exhaustive]
    RepeatedCost {
        /// The one who pays.
        agent: String,
        /// Its partner.
        partner: String,
    },
    /// A matching pairs an agent with one that it does not list.
    #[non_exhaustive]
    Unlisted {
        /// The agent.
        agent: String,
        /// The one that its list lacks.
        partner: String,
    },
    /// A clause has more than two different literals.
    LongClause,
    /// The file is lawful in several readings, which differ.
    #[non_exhaustive]
    SeveralReadings {
        /// Each of them.
        readings: Vec<Alternative>,
    },
    /// A matching gives an agent more partners than it has room for.
    #[non_exhaustive]
    OverCapacity {
        /// The agent.
        name: String,
        /// Its capacity.
        capacity: usize,
    },
    /// The lists are those of one side, and name agents of another.
    OneSide,
    /// An option names a column or a sheet that the file lacks.
    #[non_exhaustive]
    NoSuch {
        /// What it is.
        what: &'static str,
        /// Its name.
        name: String,
        /// The first few that the file has.
        known: Vec<String>,
    },
    /// The file is not YAML that can be read.
    #[non_exhaustive]
    Yaml {
        /// What the parser said.
        message: String,
    },
    /// The workbook is damaged, or of a kind that is not read.
    #[non_exhaustive]
    Workbook {
        /// What the parser said.
        message: String,
    },
    /// The file says that it holds something that is not modelled.
    #[non_exhaustive]
    Unsupported {
        /// What that is.
        what: &'static str,
    },
}

/// One way to read a file. It prints as what the file is taken for, and the flag that says so.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alternative {
    pub(super) what: String,
    pub(super) flag: String,
}

impl Alternative {
    pub(super) fn new(what: impl Into<String>, flag: impl Into<String>) -> Self {
        Self { what: what.into(), flag: flag.into() }
    }

    /// The flag of the command-line tool that chooses it, such as `--format rows`.
    pub fn flag(&self) -> &str {
        &self.flag
    }
}

impl fmt::Display for Alternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.what, self.flag)
    }
}

impl ErrorKind {
    #[cold]
    pub(super) fn unexpected(found: &str, expected: &'static str) -> Self {
        Self::Unexpected { found: excerpt(found), expected }
    }

    #[cold]
    pub(super) fn unsupported(what: &'static str) -> Self {
        Self::Unsupported { what }
    }

    #[cold]
    pub(super) fn tie(text: &str) -> Self {
        Self::Tie { text: excerpt(text) }
    }

    #[cold]
    pub(super) fn ambiguous(text: &str, why: &'static str) -> Self {
        Self::Ambiguous { text: excerpt(text), why }
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            // A heap does not know how much it has left.
            Self::Capacity(Error::OutOfMemory(error)) => write!(f, "out of memory: the system refused {} more bytes", error.requested()),
            Self::Capacity(error) => error.fmt(f),
            Self::Empty => f.write_str("the file is empty, or holds only comments and headings."),
            Self::NotText { looks_like } => write!(f, "this is {looks_like}, not text. Unpack it, or save it as CSV or plain text."),
            Self::Encoding => f.write_str("the encoding is not UTF-8, UTF-16 or Windows-1252 throughout. Save the file as UTF-8."),
            Self::UnknownFormat => f.write_str("the format is not recognised."),
            Self::Unexpected { found, expected } if found.is_empty() => write!(f, "found nothing, but expected {expected}."),
            Self::Unexpected { found, expected } => write!(f, "found {}, but expected {expected}.", Quoted(found)),
            Self::Ambiguous { text, why } => write!(f, "{} is ambiguous: {why}.", Quoted(text)),
            Self::Json { message } => write!(f, "the JSON cannot be read: {}.", Printable::new(message)),
            Self::WrongCount { what, expected, found } => {
                let cause = if found < expected { "Is it cut short?" } else { "Correct the count, or remove the rest." };
                write!(f, "the file announces {expected} {what}, but has {found}. {cause}")
            }
            Self::OutOfRange { text, highest } => write!(f, "{} is not a number from 1 to {highest}, as the file's count or its number of rows requires.", Quoted(text)),
            Self::NoList { name, suggestion } => write!(f, "{} has no list.{} To go on without them, pass --allow-missing; if it means no choice, --no-wish.", Quoted(name), DidYouMean(suggestion)),
            Self::UnknownAgent { name, suggestion } => write!(f, "{} is not in the preference lists.{}", Quoted(name), DidYouMean(suggestion)),
            Self::AmbiguousName { name, candidates: [a, b] } => write!(f, "{} may be {} or {}. Spell it exactly as one of them.", Quoted(name), Quoted(a), Quoted(b)),
            Self::RepeatedAgent { name, first_line } => write!(f, "{} is repeated from line {first_line}. Keep only one of the two.", Quoted(name)),
            Self::RepeatedEntry { name } => write!(f, "{} is repeated in this list. Remove one of the two, or pass --allow-repeats to keep the first; if it means no choice, --no-wish.", Quoted(name)),
            Self::OwnList { name } => write!(f, "{} is on their own list. Remove that entry.", Quoted(name)),
            Self::Tie { text } if text.is_empty() => f.write_str("to an indifferent agent all who list it are one tie, or all who have the same priority. To break ties by a draw, pass --lottery SEED."),
            Self::Tie { text } => write!(f, "{} looks like a tie. Give each name a place of its own, or pass --lottery SEED to break ties by a draw.", Quoted(text)),
            Self::OverCapacity { name, capacity } => write!(f, "{} has more partners than its capacity, {capacity}, allows.", Quoted(name)),
            Self::OneSide => f.write_str("the lists seem to be those of one side only. Give the other side's with --other-side FILE, or pass --indifferent if that side has no preferences, and --two-sides if it uses the same names."),
            Self::NoSuch { what, name, known } if known.is_empty() => write!(f, "there is no {what} {}, nor any other.", Quoted(name)),
            Self::NoSuch { what, name, known } => write!(f, "there is no {what} {}. The file has {}.", Quoted(name), Few(known, 0)),
            Self::Yaml { message } => write!(f, "the YAML cannot be read: {}.", Printable::new(message)),
            Self::Workbook { message } => write!(f, "the workbook cannot be read: {}. Save it again, as xlsx or CSV.", Printable::new(message)),
            Self::MissingCost { agent, partner } => write!(f, "the cost to {} of being with {} is missing. Two agents who list each other need a row each.", Quoted(agent), Quoted(partner)),
            Self::RepeatedCost { agent, partner } => write!(f, "the cost to {} of being with {} is repeated. Keep only one of the two rows.", Quoted(agent), Quoted(partner)),
            Self::Unlisted { agent, partner } => write!(f, "{} does not list {}, so they cannot be a pair.", Quoted(agent), Quoted(partner)),
            Self::Unsupported { what } => write!(f, "these are not supported: {what}."),
            Self::LongClause => f.write_str("the clause has more than two literals, and only 2-CNF formulas are solved."),
            Self::SeveralReadings { readings } => {
                f.write_str("the file can be read as ")?;
                for (at, reading) in readings.iter().enumerate() {
                    write!(f, "{}{reading}", if at == 0 { "" } else { ", or as " })?;
                }
                f.write_str(". Say which.")
            }
        }
    }
}

struct DidYouMean<'a>(&'a Option<String>);

impl fmt::Display for DidYouMean<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|name| write!(f, " Did you mean {}?", Quoted(name)))
    }
}

impl From<Error> for ErrorKind {
    fn from(error: Error) -> Self {
        Self::Capacity(error)
    }
}

impl From<OutOfMemory> for ErrorKind {
    fn from(error: OutOfMemory) -> Self {
        Self::Capacity(error.into())
    }
}
