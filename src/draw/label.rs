//! A caller's text, made printable and cut to a size that fits a picture.

use core::fmt::{self, Write};

use unicode_width::UnicodeWidthChar;

const LINE_LIMIT: usize = 12;
const CHARACTER_LIMIT: usize = 64;
const BYTE_LIMIT: usize = 1024;
const ELLIPSIS: char = '…';

/// Lines of printable characters.
#[derive(Clone, Debug, Default)]
pub(super) struct Label {
    text: heapless::String<BYTE_LIMIT>,
}

impl Label {
    pub(super) fn new(source: impl fmt::Display) -> Self {
        let mut filling = Filling::default();
        let complete = write!(filling, "{source}").is_ok();
        let mut text = filling.text;
        if !complete && !text.ends_with(ELLIPSIS) {
            // Filling leaves room for it.
            let _ = text.push(ELLIPSIS);
        }
        Self { text }
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = &str> {
        self.text.lines()
    }

    /// The width of its longest line.
    pub(super) fn width(&self) -> f64 {
        self.lines().map(text_width).fold(0.0, f64::max)
    }
}

/// Pixels enough for `line` in common sans-serif fonts at 13 pixels. The reader's font is unknown.
pub(super) fn text_width(line: &str) -> f64 {
    let width = |character: char| match character {
        ' ' | '!' | '\'' | '(' | ')' | ',' | '.' | ':' | ';' | 'I' => 4.8,
        'f' | 'i' | 'j' | 'l' | 'r' | 't' | '-' => 4.8,
        'M' | 'W' | 'm' | 'w' | '@' | '%' => 13.0,
        'a'..='z' | '0'..='9' | '–' => 8.2,
        _ => [0.0, 10.4, 15.0][character.width().unwrap_or(1).min(2)],
    };
    line.chars().map(width).sum()
}

/// Fails once the label is full, which ends the formatting of an endless one.
#[derive(Default)]
struct Filling {
    text: heapless::String<BYTE_LIMIT>,
    line: usize,
    column: usize,
}

impl Filling {
    fn push(&mut self, character: char) -> fmt::Result {
        if self.text.len() + character.len_utf8() + ELLIPSIS.len_utf8() > BYTE_LIMIT {
            return Err(fmt::Error);
        }
        self.text.write_char(character)
    }

    fn print(&mut self, character: char) -> fmt::Result {
        self.column += 1;
        match self.column {
            ..=CHARACTER_LIMIT => self.push(character),
            column if column == CHARACTER_LIMIT + 1 => self.push(ELLIPSIS),
            _ => Ok(()),
        }
    }

    fn break_line(&mut self) -> fmt::Result {
        (self.line, self.column) = (self.line + 1, 0);
        if self.line == LINE_LIMIT { Err(fmt::Error) } else { self.push('\n') }
    }
}

impl Write for Filling {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|character| match character {
            '\n' => self.break_line(),
            _ if is_printable(character) => self.print(character),
            _ => character.escape_default().try_for_each(|part| self.print(part)),
        })
    }
}

/// False for what XML forbids, and for what would break or reorder the text around it.
fn is_printable(character: char) -> bool {
    !character.is_control()
        && !matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}
