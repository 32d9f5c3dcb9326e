//! The first step of reading: bytes become cells, each with its line.
//!
//! Delimited text and workbooks give a [`Sheet`] of rows. JSON, Python literals and YAML give a
//! [`Tree`]. Both store each different text once.

pub(super) mod literal;
#[cfg(feature = "workbooks")]
mod package;
pub(super) mod records;
mod sheet;
mod tree;
#[cfg(feature = "workbooks")]
pub(super) mod workbook;
#[cfg(feature = "workbooks")]
mod worksheet;
pub(super) mod yaml;

pub(super) use sheet::{Cell, Row, Sheet, SheetBuilder};
pub(super) use tree::{Tree, Value};
