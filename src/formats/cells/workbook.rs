//! Excel workbooks: which sheets there are, and what their cells share.

use alloc::string::String;
use alloc::vec::Vec;

use super::Sheet;
use super::package::{Package, Token, damaged};
use super::worksheet::{self, Shared};
use crate::formats::limits::{push, push_text};
use crate::formats::printable::{Quoted, excerpt};
use crate::formats::{Alternative, ErrorKind, Given, Names, ReadError, Warning};

/// A worksheet. Its rows' numbers stand for lines.
pub(crate) struct Worksheet {
    pub(crate) name: String,
    is_hidden: bool,
    /// The cells, or why they cannot be read. That does no harm unless the sheet is needed.
    cells: Result<Sheet, String>,
    pub(crate) warnings: Vec<Warning>,
}

impl Worksheet {
    pub(crate) fn sheet(&self) -> Result<&Sheet, ReadError> {
        self.cells.as_ref().map_err(damaged)
    }

    pub(crate) fn is_shown(&self) -> bool {
        !self.is_hidden && !self.cells.as_ref().is_ok_and(|sheet| sheet.rows.is_empty())
    }
}

/// The sheet that the reading names, or else the only one that shows something.
pub(crate) fn only<'w>(sheets: &'w [Worksheet], given: &Given) -> Result<&'w Worksheet, ReadError> {
    if let Some(name) = &given.sheet {
        let known = || sheets.iter().take(20).map(|sheet| excerpt(&sheet.name)).collect();
        let named = sheets.iter().find(|sheet| sheet.name.eq_ignore_ascii_case(name));
        return named.ok_or_else(|| {
            ErrorKind::NoSuch { what: "sheet", name: excerpt(name), known: known() }.into()
        });
    }
    match Vec::from_iter(sheets.iter().filter(|sheet| sheet.is_shown()).take(8))[..] {
        [] => Err(ErrorKind::Empty.into()),
        [only] => Ok(only),
        ref several => {
            let flag = |name: &str| {
                alloc::format!("--sheet {}{}", given.origin.prefix(), Quoted(&excerpt(name)))
            };
            let readings =
                several.iter().map(|sheet| Alternative::new("one sheet", flag(&sheet.name)));
            Err(ErrorKind::SeveralReadings { readings: readings.collect() }.into())
        }
    }
}

/// The worksheets, or `None` if the bytes are no workbook.
pub(crate) fn read(bytes: &[u8]) -> Result<Option<Vec<Worksheet>>, ReadError> {
    if !bytes.starts_with(b"PK\x03\x04") || memchr::memmem::find(bytes, b"xl/").is_none() {
        return Ok(None);
    }
    let mut package = Package::open(bytes)?;
    let (mut links, mut paths) = (Names::default(), Vec::new());
    package.walk("xl/_rels/workbook.xml.rels", |token, _| match token {
        Token::Open(b"Relationship", tag) if links.add(&tag.get(b"Id"))?.1 => {
            let target = tag.get(b"Target");
            let path =
                target.strip_prefix('/').map_or_else(|| ["xl/", &target].concat(), String::from);
            Ok(push(&mut paths, Some(path))?)
        }
        _ => Ok(()),
    })?;
    let (mut listed, mut shared) = (Vec::new(), Shared::default());
    package.walk("xl/workbook.xml", |token, _| {
        match token {
            Token::Open(b"workbookPr", tag) => {
                shared.is_1904 = matches!(&*tag.get(b"date1904"), "1" | "true")
            }
            Token::Open(b"calcPr", tag) => shared.is_stale = tag.get(b"fullCalcOnLoad") == "1",
            Token::Open(b"sheet", tag) => {
                let path = links
                    .find(tag.get(b"id").as_bytes())
                    .and_then(|link| paths[link as usize].take());
                let path = path.ok_or_else(|| damaged("a sheet has no part of its own"))?;
                let is_hidden = !matches!(&*tag.get(b"state"), "" | "visible");
                push(&mut listed, (tag.get(b"name"), is_hidden, path))?;
            }
            _ => {}
        }
        Ok(())
    })?;
    if listed.is_empty() {
        return Err(damaged("it has no sheet in XML"));
    }
    read_strings(&mut package, &mut shared)?;
    read_styles(&mut package, &mut shared)?;
    let mut worksheets = Vec::new();
    for (name, is_hidden, path) in listed {
        let (cells, warnings) = match worksheet::read(&mut package, &path, &shared) {
            Ok((sheet, warnings)) => (Ok(sheet), warnings),
            Err(error) => match error.kind() {
                ErrorKind::Workbook { message } => (Err(message.clone()), Vec::new()),
                _ => return Err(error),
            },
        };
        push(&mut worksheets, Worksheet { name, is_hidden, cells, warnings })?;
    }
    Ok(Some(worksheets))
}

fn read_strings(package: &mut Package<'_>, shared: &mut Shared) -> Result<(), ReadError> {
    package.walk("xl/sharedStrings.xml", |token, left| match token {
        Token::Open(b"sst", tag)
            if tag.get(b"uniqueCount").parse().is_ok_and(|count: u64| count > *left as u64) =>
        {
            Err(damaged("its count of strings is wrong"))
        }
        Token::Open(b"si", _) => Ok(push(&mut shared.strings, String::new())?),
        Token::Text(text) => {
            Ok(shared.strings.last_mut().map_or(Ok(()), |last| push_text(last, text))?)
        }
        _ => Ok(()),
    })
}

/// Finds the styles that show a number as a date or a time.
fn read_styles(package: &mut Package<'_>, shared: &mut Shared) -> Result<(), ReadError> {
    let (mut own_dates, mut in_cell_styles) = (Names::default(), false);
    package.walk("xl/styles.xml", |token, _| {
        match token {
            Token::Open(b"numFmt", tag) if shows_date(&tag.get(b"formatCode")) => {
                _ = own_dates.add(&tag.get(b"numFmtId"))?
            }
            Token::Open(b"cellXfs", _) => in_cell_styles = true,
            Token::Open(b"xf", tag) if in_cell_styles => {
                let format = tag.get(b"numFmtId");
                let is_built_in = matches!(format.parse(), Ok(14..=22 | 45..=47));
                push(&mut shared.is_date, is_built_in || own_dates.agent(&format).is_some())?;
            }
            _ => {}
        }
        Ok(())
    })
}

/// Whether a number format has a letter of a date, outside quotes, brackets and escapes.
fn shows_date(code: &str) -> bool {
    let unquoted = code.split('"').step_by(2).flat_map(|part| part.split(['[', ']']).step_by(2));
    let mut unescaped = unquoted.flat_map(|part| part.split(['\\', '_']).enumerate());
    unescaped.any(|(at, part)| {
        part.chars().skip(at.min(1)).any(|c| "dmyhs".contains(c.to_ascii_lowercase()))
    })
}
