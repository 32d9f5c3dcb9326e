//! The numbers of a grid or of a row for each wish, and the doubts about them.

use alloc::format;
use alloc::string::String;

use crate::formats::clues::{Heading, Shape};
use crate::formats::decimal::{self, Key};
use crate::formats::printable::{Quoted, excerpt};
use crate::formats::{Alternative, ErrorKind, Format, Given, ReadError, Warning};

/// The refusal of numbers that may be ranks or scores.
pub(super) fn ranks_or_scores(line: usize) -> ReadError {
    let readings = [
        Alternative::new("ranks, where low is good", "--format ranks"),
        Alternative::new("scores, where high is good", "--format scores"),
    ];
    ErrorKind::SeveralReadings { readings: readings.into() }.at(line)
}

/// The place in `2nd` or `Second choice`. `2nd Troop` is a name.
pub(super) fn ordinal(text: &str) -> Option<usize> {
    let heading = (text.len() < 40).then(|| Heading::new(text))?;
    let rest = Heading::new(&heading.stem());
    heading.place().filter(|_| rest.is_empty() || rest.is_choice())
}

/// A cell's number. Only where the layout is given is any text that begins with one, as `1 - best`.
pub(super) fn number(text: &str, given: &Given) -> Option<Key> {
    let leading = || {
        let heading = (given.format.is_some() && text.len() < 40).then(|| Heading::new(text))?;
        let leads = text.starts_with(|c: char| c.is_ascii_digit())
            && text.contains(' ')
            && Shape::of(text) == Shape::Text;
        heading.place().or(heading.numbers().first().filter(|_| leads).map(|number| number.value))
    };
    let worded = || Some((ordinal(text).or_else(leading)? as i128, 0));
    decimal::parse(text).map(|written| written.value.sort_key()).or_else(worded)
}

/// Reads cells as numbers, and notes the first that may rather be a mark for no wish.
pub(super) struct Figures<'a> {
    given: &'a Given,
    /// A rank above this is no place in a list.
    highest: i128,
    doubted: Option<(usize, String)>,
}

impl<'a> Figures<'a> {
    pub(super) fn new(given: &'a Given, format: Format, partners: usize) -> Self {
        let highest = if format == Format::Scores { i128::MAX } else { partners.max(8) as i128 };
        Self { given, highest, doubted: None }
    }

    pub(super) fn read(&mut self, text: &str, line: usize) -> Option<Option<Key>> {
        if self.given.is_void(text) {
            return Some(None);
        }
        let key = number(text, self.given)?;
        if key <= (0, 0) || key.0 > self.highest {
            self.doubted.get_or_insert_with(|| (line, excerpt(text)));
        }
        Some(Some(key))
    }

    pub(super) fn assumption(self) -> Option<Warning> {
        let (line, text) = self.doubted.filter(|_| !self.given.is_no_wish(""))?;
        let text = Quoted(&text);
        Some(Warning::guess(
            line,
            format!(
                "{text} was read as a rank or score like any other. If it means no wish, pass --no-wish={text}; if not, --no-wish="
            ),
        ))
    }
}
