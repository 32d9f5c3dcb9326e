//! The JSON form: an object from names to arrays of names or numbers.

use alloc::vec::Vec;

use super::{Draft, Roster};
use crate::formats::limits::push;
use crate::formats::text::json::Document;
use crate::formats::text::trim;
use crate::formats::{ErrorKind, Format, ReadError};

pub(in crate::formats) fn read(text: &str, allow_missing: bool) -> Result<Draft, ReadError> {
    const OBJECT: &str = "an object from names to lists, as in {\"Ann\": [\"Bob\", \"Cy\"]}";
    let document = Document::new(text)?;
    let (mut roster, mut lists) = (Roster::default(), Vec::new());
    document.members(document.root(), OBJECT, |key, list| {
        let line = document.line(key);
        roster.add(trim(&document.name(key)?), line)?;
        Ok(push(&mut lists, (line, list))?)
    })?;
    Draft::assemble(Format::Json, roster.names, allow_missing, |assembler| {
        lists.iter().try_for_each(|&(line, list)| {
            let list = if list == "null" { "[]" } else { list };
            document.items(list, "an array of names, as in [\"Bob\", \"Cy\"]", |entry| {
                let appended = match entry.as_bytes() {
                    [b'[', ..] => Err(ErrorKind::tie(entry)),
                    b"null" => assembler.entry(""),
                    _ => assembler.entry(trim(&document.name(entry)?)),
                };
                appended.map_err(|kind| kind.at(document.line(entry)))
            })?;
            Ok(assembler.end_list(line)?)
        })
    })
}
