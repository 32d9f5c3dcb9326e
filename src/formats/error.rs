//! Why a file was refused.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use super::ErrorKind;
use super::printable::More;
use crate::{Error, OutOfMemory};

/// Why a file was refused, and where. Its message says what to do, and is safe for a terminal.
///
/// It stands for the file's first fault, and holds the others.
///
/// ```
/// use mirror_poset::formats::{self, Options};
///
/// let error = formats::read(b"Ann: Bob Bob\nBob: Ann\nCy: Cy Ann", &Options::new()).unwrap_err();
/// assert!(error.faults().map(|fault| fault.line()).eq([Some(1), Some(3)]));
/// ```
#[derive(Debug)]
pub struct ReadError {
    line: Option<usize>,
    kind: ErrorKind,
    rest: Box<Rest>,
}

#[derive(Debug, Default)]
struct Rest {
    origin: Origin,
    /// The first few other lines with the same fault, the last such line, and how many there are.
    lines: Vec<usize>,
    last_line: usize,
    line_count: usize,
    others: Vec<ReadError>,
    unlisted: usize,
    advice: &'static str,
}

/// Which of a problem's [`Files`](super::Files) is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// The first, or the only one.
    #[default]
    Main,
    /// That of the other side.
    OtherSide,
    /// That of the capacities.
    Capacities,
    /// That of the costs.
    Costs,
    /// That of a matching.
    Matching,
}

impl Origin {
    /// What stands before a flag's value that is for this file alone.
    pub const fn prefix(self) -> &'static str {
        match self {
            Self::Main => "",
            Self::OtherSide => "other-side:",
            Self::Capacities => "capacities:",
            Self::Costs => "costs:",
            Self::Matching => "matching:",
        }
    }
}

impl ReadError {
    /// The line at fault, from 1, if one is.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// What is wrong.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }

    /// The file at fault.
    pub fn origin(&self) -> Origin {
        self.rest.origin
    }

    /// This fault and the others that were found, up to about fifty, in the order of their lines.
    pub fn faults(&self) -> impl Iterator<Item = &Self> + Clone {
        [self].into_iter().chain(&self.rest.others)
    }

    /// How many more faults were found than [`faults`](Self::faults) gives.
    pub fn unlisted_count(&self) -> usize {
        self.rest.unlisted
    }

    pub(super) fn kind_mut(&mut self) -> &mut ErrorKind {
        &mut self.kind
    }

    /// Whether no other reading of the file could do better.
    pub(super) fn is_fatal(&self) -> bool {
        matches!(self.kind, ErrorKind::Capacity(_) | ErrorKind::Io(_))
    }

    pub(super) fn within(mut self, origin: Origin) -> Self {
        self.rest.origin = origin;
        self
    }

    pub(super) fn advised(mut self, advice: &'static str) -> Self {
        self.rest.advice = advice;
        self
    }

    pub(super) fn with_others(mut self, others: Vec<Self>, unlisted: usize) -> Self {
        (self.rest.others, self.rest.unlisted) = (others, unlisted);
        self
    }

    pub(super) fn recur_on(&mut self, line: usize) {
        const LISTED: usize = 20;
        let rest = &mut *self.rest;
        if Some(line) != self.line && core::mem::replace(&mut rest.last_line, line) != line {
            rest.lines.extend((rest.line_count < LISTED).then_some(line));
            rest.line_count += 1;
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line.iter().try_for_each(|line| write!(f, "line {line}: "))?;
        write!(f, "{}{}", self.kind, self.rest.advice)?;
        let Rest { lines, line_count, .. } = &*self.rest;
        for (at, line) in lines.iter().enumerate() {
            let lead = if *line_count > 1 { " The same on lines " } else { " The same on line " };
            write!(f, "{}{line}", if at == 0 { lead } else { ", " })?;
        }
        if lines.is_empty() { Ok(()) } else { write!(f, "{}.", More(line_count - lines.len())) }
    }
}

impl core::error::Error for ReadError {}

impl ErrorKind {
    /// Line 0 is none.
    pub(super) fn at(self, line: usize) -> ReadError {
        ReadError { line: (line > 0).then_some(line), ..self.into() }
    }
}

impl From<ErrorKind> for ReadError {
    fn from(kind: ErrorKind) -> Self {
        Self { line: None, kind, rest: Box::default() }
    }
}

impl From<Error> for ReadError {
    fn from(error: Error) -> Self {
        ErrorKind::from(error).into()
    }
}

impl From<OutOfMemory> for ReadError {
    fn from(error: OutOfMemory) -> Self {
        ErrorKind::from(error).into()
    }
}
