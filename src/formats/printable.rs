//! Users' text, made safe to show.

use alloc::string::String;
use core::fmt::{self, Write};

use super::limits::reserve_text;
use crate::OutOfMemory;

/// Shows text so that it cannot steer a terminal: control characters, line separators and
/// overrides of the writing direction appear as `\u{…}`. Different texts look different. A width
/// pads it on the right, by the columns that it takes.
///
/// ```
/// use mirror_poset::formats::Printable;
/// assert_eq!(Printable::new("Zoë\x1b[2J").to_string(), r"Zoë\u{1b}[2J");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Printable<'a>(&'a str);

impl<'a> Printable<'a> {
    /// Wraps `text`.
    pub const fn new(text: &'a str) -> Self {
        Self(text)
    }

    /// The characters that are shown.
    pub(super) fn chars(self) -> impl Iterator<Item = char> + 'a {
        self.0.char_indices().flat_map(move |(at, c)| {
            let escaped = is_active(c) || self.0[at..].starts_with(ESCAPE);
            let escape = escaped.then(|| c.escape_unicode());
            escape.into_iter().flatten().chain((!escaped).then_some(c))
        })
    }
}

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.chars().try_for_each(|c| f.write_char(c))?;
        let padding = f.width().map_or(0, |width| width.saturating_sub(columns(self.chars())));
        (0..padding).try_for_each(|_| f.write_char(' '))
    }
}

const ESCAPE: &str = "\\u{";

fn is_active(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// How wide a terminal shows these characters.
pub(super) fn columns(chars: impl Iterator<Item = char>) -> usize {
    chars.map(|c| unicode_width::UnicodeWidthChar::width(c).unwrap_or(0)).sum()
}

/// The text that [`Printable`] shows as `shown`.
pub(super) fn unescape(shown: &str) -> Result<String, OutOfMemory> {
    let mut text = String::new();
    reserve_text(&mut text, shown.len())?;
    let mut pieces = shown.split(ESCAPE);
    text.extend(pieces.next());
    for piece in pieces {
        let escaped = piece.split_once('}').and_then(|(digits, rest)| {
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
        });
        match escaped {
            Some((c, rest)) => text.extend([c].into_iter().chain(rest.chars())),
            None => text.extend([ESCAPE, piece]),
        }
    }
    Ok(text)
}

/// As much of `text` as a message should hold.
pub(super) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 80;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => [&text[..cut], "…"].concat(),
        None => text.into(),
    }
}

/// Users' text within a message.
pub(super) struct Quoted<'a>(pub(super) &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", Printable(self.0))
    }
}

/// How many more there are, if any.
pub(super) struct More(pub(super) usize);

impl fmt::Display for More {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0 { Ok(()) } else { write!(f, " and {} more", self.0) }
    }
}

/// The first few of so many.
pub(super) struct Few<'a>(pub(super) &'a [String], pub(super) usize);

impl fmt::Display for Few<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (at, text) in self.0.iter().enumerate() {
            write!(f, "{}{}", if at == 0 { "" } else { ", " }, Quoted(text))?;
        }
        More(self.1.saturating_sub(self.0.len())).fmt(f)
    }
}
