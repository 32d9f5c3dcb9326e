//! Excel workbooks.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::{Sheet, SheetBuilder};
use crate::Error;
use crate::formats::limits::{FILE_LIMIT, push};
use crate::formats::text::trim;
use crate::formats::{ErrorKind, ReadError};

/// How many columns a worksheet has at most.
const COLUMNS: usize = 1 << 14;

/// A worksheet. Its rows' numbers stand for lines.
pub(in crate::formats) struct Worksheet {
    pub(in crate::formats) name: String,
    pub(in crate::formats) is_hidden: bool,
    pub(in crate::formats) sheet: Sheet,
}

/// The worksheets, or `None` if the bytes are no workbook.
pub(in crate::formats) fn read(bytes: &[u8]) -> Result<Option<Vec<Worksheet>>, ReadError> {
    if !bytes.starts_with(b"PK\x03\x04") || memchr::memmem::find(bytes, b"xl/").is_none() {
        return Ok(None);
    }
    Error::check_limit("bytes", bytes.len(), FILE_LIMIT)?;
    check_claims(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut worksheets = Vec::new();
    for about in workbook.sheets_metadata().to_vec() {
        if about.typ == SheetType::WorkSheet {
            let sheet = read_sheet(&mut workbook, &about.name)?;
            let is_hidden = about.visible != SheetVisible::Visible;
            push(&mut worksheets, Worksheet { name: about.name, is_hidden, sheet })?;
        }
    }
    Ok(Some(worksheets))
}

/// Cell by cell, since a range would take memory for every empty cell between two far ones.
fn read_sheet(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Sheet, ReadError> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut sheet, mut line) = (SheetBuilder::new()?, 0);
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (row, column) = cell.get_position();
        Error::check_limit("columns", column as usize + 1, COLUMNS)?;
        if row as usize + 1 != line {
            sheet.end_row(line)?;
            line = row as usize + 1;
        }
        let text = shown(cell.get_value());
        if !text.is_empty() {
            sheet.put(column as usize, trim(&text), line)?;
        }
    }
    sheet.end_row(line)?;
    Ok(sheet.finish())
}

fn shown(value: &DataRef<'_>) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        // Times are never choices, so any spelling that is a time will do.
        DataRef::DateTime(time) => {
            let minutes = (time.as_f64().fract().abs() * 1440.0) as u32;
            format!("day {} {}:{:02}", time.as_f64().trunc(), minutes / 60, minutes % 60)
        }
    }
}

/// Unpacks every part into nothing, to see that it is no larger than it says, that all are within
/// the limit, and that no count of strings is more than could be there: the parser reserves
/// memory by that count.
fn check_claims(bytes: &[u8]) -> Result<(), ReadError> {
    const HEAD: u64 = 1 << 16;
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0_u64;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    Error::check_limit("unpacked bytes", total.try_into().unwrap_or(usize::MAX), FILE_LIMIT)?;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let (size, mut head) = (part.size(), Vec::new());
        let mut part = part.take(size + 1);
        (&mut part).take(HEAD).read_to_end(&mut head).map_err(damaged)?;
        let rest = std::io::copy(&mut part, &mut std::io::sink()).map_err(damaged)?;
        let head = String::from_utf8_lossy(&head);
        let mut claims = head.split("uniqueCount").skip(1).filter_map(|after| {
            after.split(|c: char| !c.is_ascii_digit()).find(|digits| !digits.is_empty())
        });
        if rest > size.saturating_sub(HEAD)
            || claims.any(|it| it.parse().is_ok_and(|it: u64| it > size / 4))
        {
            return Err(damaged("a part's size or count is wrong"));
        }
    }
    Ok(())
}

fn damaged(cause: impl ToString) -> ReadError {
    ErrorKind::Workbook { message: crate::formats::printable::excerpt(&cause.to_string()) }.into()
}
