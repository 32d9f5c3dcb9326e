//! Writes one JSON object a field at a time, so that long lists are never held in memory.

use std::fmt;
use std::io::{self, Write};

use mirror_poset::formats::Printable;
use serde_core::{Serialize, Serializer};

use crate::output::Output;

/// An object on one line. It must be [`finish`](Self::finish)ed.
pub struct Object<'o, W> {
    out: &'o mut W,
    separator: &'static str,
}

impl<'o, W: Write> Object<'o, W> {
    pub fn new(out: &'o mut W) -> io::Result<Self> {
        out.write_all(b"{")?;
        Ok(Self { out, separator: "" })
    }

    pub fn field(&mut self, name: &str, value: impl Serialize) -> io::Result<&mut Self> {
        self.name(name)?;
        value.serialize(&mut serde_json::Serializer::with_formatter(&mut *self.out, Escaping))?;
        Ok(self)
    }

    /// A number written digit for digit, whatever its size and its decimals.
    pub fn number(&mut self, name: &str, value: impl fmt::Display) -> io::Result<&mut Self> {
        self.name(name)?;
        write!(self.out, "{value}")?;
        Ok(self)
    }

    /// As [`number`](Self::number), or `null`.
    pub fn optional(
        &mut self,
        name: &str,
        value: Option<impl fmt::Display>,
    ) -> io::Result<&mut Self> {
        match value {
            Some(value) => self.number(name, value),
            None => self.field(name, ()),
        }
    }

    pub fn list<I>(&mut self, name: &str, items: I) -> io::Result<&mut Self>
    where
        I: Iterator<Item: Serialize> + Clone,
    {
        self.field(name, List(items))
    }

    fn name(&mut self, name: &str) -> io::Result<()> {
        write!(self.out, "{}\"{name}\":", std::mem::replace(&mut self.separator, ","))
    }
}

impl Object<'_, Output> {
    pub fn finish(&mut self) -> io::Result<()> {
        if let Some(account) = self.out.take_account() {
            self.field("read_with", &account.read_with[..])?;
            self.field("assumed", &account.assumed[..])?;
        }
        self.out.write_all(b"}\n")
    }
}

/// An iterator's items as an array.
pub struct List<I>(pub I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for List<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// Also escapes what JSON allows in a string but a terminal would obey.
struct Escaping;

impl serde_json::ser::Formatter for Escaping {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let mut written = 0;
        for (at, character) in
            text.char_indices().filter(|&(_, character)| steers_terminal(character))
        {
            write!(out, "{}\\u{:04x}", &text[written..at], u32::from(character))?;
            written = at + character.len_utf8();
        }
        out.write_all(&text.as_bytes()[written..])
    }
}

/// Asks `Printable`, so that text and JSON agree. What it escapes is all below U+10000.
fn steers_terminal(character: char) -> bool {
    let escaped =
        || Printable::new(character.encode_utf8(&mut [0; 4])).to_string().starts_with('\\');
    !matches!(character, ' '..='~') && !character.is_alphanumeric() && escaped()
}
