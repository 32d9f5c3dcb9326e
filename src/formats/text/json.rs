//! Walking JSON without building a tree. A value is the slice of the text that spells it, so
//! numbers keep their digits, repeated keys show, and every value knows its line.

use alloc::borrow::Cow;
use alloc::string::ToString;
use core::cell::Cell;
use core::fmt;

use serde_core::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::{data_lines, line_ends, offset, trim};
use crate::formats::limits::reserve_text;
use crate::formats::{ErrorKind, ReadError};

/// The parser keeps a byte for each open bracket, and aborts if it has no room for one.
const DEEPEST: usize = 128;

pub(in crate::formats) struct Document<'t> {
    text: &'t str,
    root: &'t str,
    /// The last place whose line was asked for, and that line.
    mark: Cell<(usize, usize)>,
}

impl<'t> Document<'t> {
    /// Comment lines before the value are skipped.
    pub(in crate::formats) fn new(text: &'t str) -> Result<Self, ReadError> {
        let first = data_lines(text).next().ok_or(ErrorKind::Empty)?;
        let root = trim(&text[offset(text, first.text)..]);
        let this = Self { text, root, mark: Cell::new((0, 1)) };
        if let Some(at) = too_deep(root) {
            let message = alloc::format!("brackets are nested more than {DEEPEST} deep");
            return Err(ErrorKind::Json { message }.at(this.line(&root[at..])));
        }
        Ok(this)
    }

    pub(in crate::formats) fn root(&self) -> &'t str {
        self.root
    }

    /// The line on which `value` begins. Asking in the order of the text takes linear time in all.
    pub(in crate::formats) fn line(&self, value: &str) -> usize {
        let at = offset(self.text, value);
        let (from, line) = Some(self.mark.get()).filter(|&(from, _)| from <= at).unwrap_or((0, 1));
        self.mark.set((at, line + line_ends(&self.text.as_bytes()[from..at])));
        self.mark.get().1
    }

    /// The text of a string or a number.
    pub(in crate::formats) fn name(&self, value: &'t str) -> Result<Cow<'t, str>, ReadError> {
        match value.as_bytes() {
            [b'"', inner @ .., b'"'] if !inner.contains(&b'\\') => {
                Ok(value[1..=inner.len()].into())
            }
            [b'"', ..] => {
                // The parser aborts on a full heap, so see first that there is room for its copies.
                reserve_text(&mut alloc::string::String::new(), 3 * value.len())?;
                serde_json::from_str(value).map_err(|error| self.syntax(value, &error))
            }
            [b'-' | b'0'..=b'9', ..] => Ok(value.into()),
            _ => Err(ErrorKind::unexpected(value, "a name or a number").at(self.line(value))),
        }
    }

    /// Visits each key and value of `object`.
    pub(in crate::formats) fn members(
        &self,
        object: &'t str,
        expected: &'static str,
        visit: impl FnMut(&'t str, &'t str) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        self.walk(object, '{', expected, visit)
    }

    /// Visits each item of `array`.
    pub(in crate::formats) fn items(
        &self,
        array: &'t str,
        expected: &'static str,
        mut visit: impl FnMut(&'t str) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        self.walk(array, '[', expected, |_, item| visit(item))
    }

    fn walk(
        &self,
        value: &'t str,
        opening: char,
        expected: &'static str,
        visit: impl FnMut(&'t str, &'t str) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        if !value.starts_with(opening) {
            let first_line = value.lines().next().unwrap_or_default();
            return Err(ErrorKind::unexpected(first_line, expected).at(self.line(value)));
        }
        let mut walker = Walker { visit, refusal: None };
        let mut parser = serde_json::Deserializer::from_str(value);
        let parsed = parser.deserialize_any(&mut walker).and_then(|()| parser.end());
        parsed.map_err(|error| walker.refusal.unwrap_or_else(|| self.syntax(value, &error)))
    }

    fn syntax(&self, value: &str, error: &serde_json::Error) -> ReadError {
        let full = error.to_string();
        let cause = if error.is_eof() { "the file is cut short" } else { &full };
        let cause = cause.split(" at line ").next().unwrap_or_default();
        let message = alloc::format!("{cause}, at column {}", error.column());
        ErrorKind::Json { message }.at(self.line(value) + error.line().saturating_sub(1))
    }
}

/// Where a bracket opens within [`DEEPEST`] others.
fn too_deep(text: &str) -> Option<usize> {
    let (mut depth, mut quoted, mut bytes) = (0_usize, false, text.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => quoted = !quoted,
            b'\\' => _ = bytes.next(),
            b'[' | b'{' if !quoted && depth == DEEPEST => return Some(at),
            b'[' | b'{' if !quoted => depth += 1,
            b']' | b'}' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}

struct Walker<F> {
    visit: F,
    refusal: Option<ReadError>,
}

impl<'t, F: FnMut(&'t str, &'t str) -> Result<(), ReadError>> Walker<F> {
    fn offer<E: de::Error>(&mut self, key: &'t str, value: &'t RawValue) -> Result<(), E> {
        (self.visit)(key, value.get()).map_err(|refusal| {
            self.refusal = Some(refusal);
            E::custom("refused")
        })
    }
}

impl<'t, F: FnMut(&'t str, &'t str) -> Result<(), ReadError>> Visitor<'t> for &mut Walker<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or an array")
    }

    fn visit_seq<A: SeqAccess<'t>>(self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            self.offer("", item)?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'t>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some((key, value)) = members.next_entry::<&RawValue, _>()? {
            self.offer(key.get(), value)?;
        }
        Ok(())
    }
}
