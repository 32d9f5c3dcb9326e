//! Reading and writing files: preference lists, costs, matchings, formulas and graphs.
//!
//! [`read`] takes a file's bytes as people save them, finds the encoding and the [`Format`], and
//! gives the same result as for a clean file or a [`ReadError`] that names the line and the cause.
//! Whatever it had to skip or guess comes back as a [`Warning`]. [`Files`] reads a problem that is
//! in several files, and [`Graph`] a graph.
//!
//! A [`Reading`] says how to read the files. What the caller leaves open, a sniffer settles by what
//! they declare, by the only way that is lawful, or by an [assumption](Warning::is_assumption). The
//! reading that comes back can be inspected, changed and passed in again.
//!
//! ```
//! use mirror_poset::formats::{self, Input, Options};
//!
//! let file = "Name;Choice 1;Choice 2\r\nAnn;bob;Cy\r\nBob;Ann\r\nCy;Ann\r\n";
//! let Input::Preferences(lists) = formats::read(file.as_bytes(), &Options::new())? else {
//!     panic!("not a formula");
//! };
//! let (ann, bob) = (lists.names().agent("Ann").unwrap(), lists.names().agent("Bob").unwrap());
//! assert_eq!(lists.instance().rank(ann, bob), Some(1));
//! # Ok::<(), formats::ReadError>(())
//! ```

mod capacities;
mod cells;
mod clues;
mod columns;
mod costs;
mod decimal;
mod document;
mod error;
mod error_kind;
mod finder;
mod format;
mod formula;
mod given;
mod graph;
mod layouts;
mod limits;
mod lists;
mod load;
mod matching;
mod names;
mod options;
mod printable;
mod problem;
mod reading;
mod sniff;
mod source;
mod text;
mod warning;
mod write;
mod write_lists;

pub use columns::Columns;
pub use costs::Costs;
pub use decimal::Decimal;
pub use document::{Document, Files, Input};
pub use error::{Origin, ReadError};
pub use error_kind::{Alternative, ErrorKind};
pub use format::Format;
pub use formula::Weights;
use given::Given;
pub use graph::Graph;
pub use limits::{AGENT_LIMIT, ENTRY_LIMIT, FILE_LIMIT, VARIABLE_LIMIT};
pub use lists::Preferences;
pub use load::{load, load_file};
pub use matching::read_matching;
pub use names::Names;
pub use options::Options;
pub use printable::Printable;
pub use reading::{FileReading, Reading};
pub use warning::Warning;
pub use write::{shown_in_csv, write_csv, write_csv_with, write_groups, write_pairs};
pub use write_lists::{write_named, write_numbered, write_two_sided};

/// The preference lists or the formula in a file's bytes, in time and memory linear in their
/// number.
///
/// # Errors
/// If the file is malformed, ambiguous or past a limit, or memory runs out. A formula with decimal
/// or negative weights needs [`Files::read`], which also gives a formula's warnings.
///
/// ```
/// use mirror_poset::formats::{self, Options};
///
/// let error = formats::read(b"Ann: Bobb\nBob: Ann\n", &Options::new()).unwrap_err();
/// assert!(error.to_string().starts_with(r#"line 1: "Bobb" has no list. Did you mean "Bob"?"#));
/// ```
pub fn read(bytes: &[u8], options: &Options) -> Result<Input, ReadError> {
    let document = Files::new(bytes).read(options)?;
    if !document.weights().is_plain() {
        let expected = "whole weights from 0 up. `Files::read` reads any, and gives their scale";
        return Err(ErrorKind::unexpected("decimal or negative weights", expected).into());
    }
    Ok(document.into_input())
}
