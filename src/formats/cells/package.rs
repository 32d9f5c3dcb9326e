//! The parts of a workbook, as XML. All the work that is done on them counts against one limit.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::io::{Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};
use zip::ZipArchive;

use crate::Error;
use crate::formats::limits::{FILE_LIMIT, small_file_limit};
use crate::formats::printable::excerpt;
use crate::formats::{ErrorKind, ReadError};

pub(super) enum Token<'a> {
    Open(&'a [u8], Tag<'a>),
    /// A piece of a value, or of a string without its phonetic guide.
    Text(&'a str),
    Close(&'a [u8]),
}

pub(super) struct Tag<'a>(&'a BytesStart<'a>);

impl Tag<'_> {
    /// The attribute of this name under any prefix; empty if there is none.
    pub(super) fn get(&self, name: &[u8]) -> String {
        let mut attributes = self.0.attributes();
        let found = attributes
            .with_checks(false)
            .map_while(Result::ok)
            .find(|it| it.key.local_name().as_ref() == name);
        let value =
            found.as_ref().map(|found| String::from_utf8_lossy(&found.value)).unwrap_or_default();
        escape::unescape(&value).map_or_else(|_| value.to_string(), String::from)
    }
}

pub(super) struct Package<'b> {
    archive: ZipArchive<Cursor<&'b [u8]>>,
    limit: usize,
    /// How many more bytes may be unpacked, or copied into cells.
    left: usize,
}

impl<'b> Package<'b> {
    pub(super) fn open(bytes: &'b [u8]) -> Result<Self, ReadError> {
        let (archive, limit) =
            (ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?, small_file_limit(bytes.len()));
        let claimed = archive.decompressed_size().unwrap_or(0).try_into().unwrap_or(usize::MAX);
        Error::check_limit("unpacked bytes", bytes.len().max(claimed), FILE_LIMIT)?;
        Ok(Self { archive, limit, left: limit })
    }

    /// Counts work that a few bytes of a part have asked for.
    pub(super) fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        Error::check_limit(
            "unpacked bytes",
            (self.limit - self.left).saturating_add(bytes),
            self.limit,
        )?;
        self.left -= bytes;
        Ok(())
    }

    /// Shows `visit` the part, if there is one, and how many bytes are left.
    pub(super) fn walk(
        &mut self,
        path: &str,
        mut visit: impl FnMut(Token<'_>, &usize) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let known = self.archive.index_for_name(path);
        self.spend(if known.is_none() { self.archive.len() } else { 0 })?;
        let loosely = || {
            self.archive
                .file_names()
                .position(|name| name.replace('\\', "/").eq_ignore_ascii_case(path))
        };
        let Some(index) = known.or_else(loosely) else { return Ok(()) };
        let mut bytes = Vec::new();
        let unpacked = self
            .archive
            .by_index(index)
            .map_err(damaged)?
            .take(self.left as u64 + 1)
            .read_to_end(&mut bytes);
        self.spend(bytes.len())?;
        unpacked.map_err(damaged)?;
        let mut reader = Reader::from_str(core::str::from_utf8(&bytes).map_err(damaged)?);
        reader.config_mut().expand_empty_elements = true;
        let (mut is_text, mut is_phonetic, mut depth) = (false, false, 0_usize);
        loop {
            let text = match reader.read_event().map_err(damaged)? {
                Event::Start(tag) => {
                    let name = tag.local_name();
                    is_phonetic |= name.as_ref() == b"rPh";
                    is_text = matches!(name.as_ref(), b"t" | b"v") && !is_phonetic;
                    depth += 1;
                    Error::check_limit("levels of XML", depth, 128)?;
                    visit(Token::Open(name.as_ref(), Tag(&tag)), &self.left)?;
                    continue;
                }
                Event::End(tag) => {
                    is_phonetic &= tag.local_name().as_ref() != b"rPh";
                    (is_text, depth) = (false, depth.saturating_sub(1));
                    visit(Token::Close(tag.local_name().as_ref()), &self.left)?;
                    continue;
                }
                Event::Text(text) if is_text => text.xml10_content().map_err(damaged)?,
                Event::CData(text) if is_text => text.decode().map_err(damaged)?,
                Event::GeneralRef(name) if is_text => {
                    let entity = ["&", &name.decode().map_err(damaged)?, ";"].concat();
                    String::from(escape::unescape(&entity).map_err(damaged)?).into()
                }
                Event::Eof if depth > 0 => return Err(damaged("a part is cut short")),
                Event::Eof => return Ok(()),
                _ => continue,
            };
            visit(Token::Text(&text), &self.left)?;
        }
    }
}

pub(super) fn damaged(cause: impl ToString) -> ReadError {
    ErrorKind::Workbook { message: excerpt(&cause.to_string()) }.into()
}
