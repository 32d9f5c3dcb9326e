//! A file that is open: its text, or the sheets of a workbook.

use alloc::borrow::Cow;
use alloc::vec::Vec;

#[cfg(feature = "workbooks")]
use super::cells::workbook::{self, Worksheet};
use super::text::{self, Decoded};
use super::{FileReading, Given, ReadError, Warning};

pub(super) enum Source<'b> {
    Text(Decoded<'b>),
    #[cfg(feature = "workbooks")]
    Workbook(Vec<Worksheet>),
}

#[cfg_attr(not(feature = "workbooks"), allow(unused_variables))]
impl<'b> Source<'b> {
    pub(super) fn open(bytes: &'b [u8]) -> Result<Self, ReadError> {
        #[cfg(feature = "workbooks")]
        if let Some(worksheets) = workbook::read(bytes)? {
            return Ok(Self::Workbook(worksheets));
        }
        text::decode(bytes).map(Self::Text)
    }

    pub(super) fn is_workbook(&self) -> bool {
        !matches!(self, Self::Text(_))
    }

    /// A workbook gives its only sheet, or the one that is named, with tabs between the cells.
    pub(super) fn text(&self, given: &Given) -> Result<Cow<'_, str>, ReadError> {
        match self {
            Self::Text(decoded) => Ok(decoded.text().into()),
            #[cfg(feature = "workbooks")]
            Self::Workbook(sheets) => Ok(workbook::only(sheets, given)?.sheet()?.to_text()?.into()),
        }
    }

    /// Adds to a reading what gave that text's cells.
    pub(super) fn describe(&self, reading: &mut FileReading, delimiter: u8, given: &Given) {
        reading.sheet = given.sheet.clone().filter(|_| self.is_workbook());
        reading.delimiter = Some(delimiter).filter(|_| !self.is_workbook());
    }

    /// What there is to say of that text.
    pub(super) fn warnings(&self, given: &Given) -> Vec<Warning> {
        match self {
            Self::Text(decoded) => decoded.warning().into_iter().collect(),
            #[cfg(feature = "workbooks")]
            Self::Workbook(sheets) => {
                workbook::only(sheets, given).map_or(Vec::new(), |only| only.warnings.clone())
            }
        }
    }
}
