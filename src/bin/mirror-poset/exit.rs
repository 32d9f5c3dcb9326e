//! The ways in which a run ends, and their exit codes.

use std::{fmt, io};

/// How a run that gave an answer ended. Each value is its exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    /// No stable matching, no model, or a matching that is not stable.
    Negative = 1,
    Stopped = 3,
}

impl Exit {
    pub fn done_if(finished: bool) -> Self {
        if finished { Self::Done } else { Self::Stopped }
    }
}

/// Why a run gave no answer.
#[derive(Debug)]
pub enum Failure {
    /// Bad input or usage, or a limit passed.
    Refused(String),
    /// Stopped before there was anything to show.
    Stopped,
    /// A lottery gave up, for this reason.
    Unknown(String),
}

impl Failure {
    pub const REFUSED: u8 = 2;

    pub fn new(message: impl fmt::Display) -> Self {
        Self::Refused(message.to_string())
    }
}

/// Errors in reading are worded where they happen, so this is one in writing.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::new(format_args!("cannot write the output: {error}"))
    }
}

impl From<mirror_poset::Error> for Failure {
    fn from(error: mirror_poset::Error) -> Self {
        match error {
            mirror_poset::Error::Stopped => Self::Stopped,
            mirror_poset::Error::OutOfMemory(error) => error.into(),
            _ => Self::new(error),
        }
    }
}

impl From<mirror_poset::OutOfMemory> for Failure {
    fn from(error: mirror_poset::OutOfMemory) -> Self {
        Self::new(format_args!(
            "out of memory: the system refused {} more bytes",
            error.requested()
        ))
    }
}
