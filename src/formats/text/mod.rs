//! From bytes to lines and cells: what every reader shares.

mod decode;
mod records;

pub(super) use decode::{Decoded, decode};
pub(super) use records::{DELIMITERS, Records, delimiter, delimiter_of_numbers, outside_quotes};

/// How many lines are looked at to tell what kind a file is.
pub(super) const SAMPLE: usize = 100;

/// Marks without width, which come along when text is copied.
pub(super) fn is_invisible(c: char) -> bool {
    matches!(c, '\0' | '\x1a' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}')
}

pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace()
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `text` without blanks and invisible marks at its ends.
#[inline]
pub(super) fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] => text,
        _ => text.trim_matches(|c| is_blank(c) || is_invisible(c)),
    }
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(is_blank).map(trim).filter(|word| !word.is_empty())
}

/// Whether a trimmed line begins with `#` or `//`.
pub(super) fn is_comment(line: &str) -> bool {
    line.starts_with('#') || line.starts_with("//")
}

/// A line's number, from 1, and its text without the line end.
#[derive(Clone, Copy)]
pub(super) struct Line<'t> {
    pub(super) number: usize,
    pub(super) text: &'t str,
}

/// The trimmed lines of `text`, under any mixture of line ends.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let (mut rest, mut number) = (text, 0);
    core::iter::from_fn(move || {
        let end = line_length(rest);
        let line = (!rest.is_empty()).then(|| trim(&rest[..end]))?;
        rest = &rest[end + line_end_length(&rest.as_bytes()[end..])..];
        number += 1;
        Some(Line { number, text: line })
    })
}

/// The lines that are neither empty nor comments.
pub(super) fn data_lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    lines(text).filter(|line| !line.text.is_empty() && !is_comment(line.text))
}

/// The bytes before the first line end.
pub(super) fn line_length(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

/// The length of the line end that `bytes` begin with. CR CR LF is what comes of converting to
/// Windows line ends twice.
#[inline]
pub(super) fn line_end_length(bytes: &[u8]) -> usize {
    match bytes {
        [b'\r', b'\r', b'\n', ..] => 3,
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

/// How many lines end within `bytes`.
pub(super) fn line_ends(bytes: &[u8]) -> usize {
    let ends = memchr::memchr2_iter(b'\n', b'\r', bytes);
    ends.filter(|&at| line_end_length(&bytes[at..]) == 1).count()
}

/// Where `part`, a slice of `whole`, begins in it.
pub(super) fn offset(whole: &str, part: &str) -> usize {
    part.as_ptr().addr() - whole.as_ptr().addr()
}

/// What people and programs write for "no choice". An agent of such a name comes first.
pub(super) fn is_placeholder(text: &str) -> bool {
    const PLACEHOLDERS: &[&str] = &[
        "", "-", "--", "–", "—", "n/a", "N/A", "#N/A", "NA", "none", "None", "(none)", "null",
        "NULL", "nan", "NaN",
    ];
    PLACEHOLDERS.contains(&text)
}

/// Whether a line holds more than separators, which is how a spreadsheet saves an empty one.
pub(super) fn holds_something(line: &str) -> bool {
    line.contains(|c| !is_blank(c) && c != ',' && c != ';')
}

pub(super) fn without_comment(line: &str) -> &str {
    let start = memchr::memchr2(b'#', b'/', line.as_bytes()).filter(|&at| is_comment(&line[at..]));
    start.map_or(line, |at| trim(&line[..at]))
}

/// The words of a line before its comment, between blanks, commas or semicolons.
pub(super) fn tokens(line: &str) -> impl Iterator<Item = &str> {
    let words = without_comment(line).split(|c| is_blank(c) || c == ',' || c == ';');
    words.filter(|word| !word.is_empty())
}

/// The one or two numbers that a line holds, if that is all.
pub(super) fn counts(line: &str) -> Option<(u64, Option<u64>)> {
    let mut numbers =
        tokens(line).map(|word| is_digits(word).then(|| word.parse().unwrap_or(u64::MAX)));
    match (numbers.next()??, numbers.next(), numbers.next()) {
        (first, None, _) => Some((first, None)),
        (first, Some(second), None) => Some((first, Some(second?))),
        _ => None,
    }
}
