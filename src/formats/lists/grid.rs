//! A table's cells, and which of their values recur.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::assembler::is_placeholder;
use crate::formats::finder::loose_key;
use crate::formats::limits::{ENTRY_LIMIT, filled, push};
use crate::formats::text::Records;
use crate::formats::{Names, ReadError};
use crate::{Error, OutOfMemory};

pub(super) struct Row {
    pub(super) line: usize,
    /// Whether the row has a value that another row has in another column. Every row that names an
    /// agent, or whose agent is named, does.
    pub(super) is_linked: bool,
    cells: Range<usize>,
}

/// What is known of a value and its other spellings.
#[derive(Clone, Copy, Default)]
struct Value {
    /// The line and column where it is first seen.
    first: Option<(usize, usize)>,
    /// Whether it is also in another row and another column, as agents' names are.
    roams: bool,
    count: usize,
}

/// The rows that hold something. Each different text is stored once.
pub(super) struct Grid {
    pub(super) rows: Vec<Row>,
    texts: Names,
    cells: Vec<u32>,
    /// For each text, the index of its value.
    value_of: Vec<u32>,
    values: Vec<Value>,
}

/// The text of an empty cell.
const EMPTY: u32 = 0;

impl Grid {
    pub(super) fn read(mut records: Records<'_>) -> Result<Self, ReadError> {
        let (mut texts, mut cells, mut rows) = (Names::default(), Vec::new(), Vec::new());
        texts.add("")?;
        while records.advance()? {
            let start = cells.len();
            Error::check_limit("cells", start + records.len(), ENTRY_LIMIT)?;
            records.cells().try_for_each(|cell| push(&mut cells, texts.add(cell)?.0))?;
            push(
                &mut rows,
                Row { line: records.line(), is_linked: false, cells: start..cells.len() },
            )?;
        }
        let mut grid = Self { rows, texts, cells, value_of: Vec::new(), values: Vec::new() };
        grid.take_census()?;
        Ok(grid)
    }

    fn take_census(&mut self) -> Result<(), OutOfMemory> {
        let (mut keys, mut key) = (Names::default(), String::new());
        for text in self.texts.iter() {
            loose_key(if is_placeholder(text) { "" } else { text }, &mut key)?;
            push(&mut self.value_of, keys.add(&key)?.0)?;
        }
        self.values = filled(keys.len(), Value::default())?;
        for row in &self.rows {
            for (column, &text) in self.cells[row.cells.clone()].iter().enumerate() {
                let value = &mut self.values[self.value_of[text as usize] as usize];
                let first = value.first.get_or_insert((row.line, column));
                value.roams |= first.0 != row.line && first.1 != column;
                value.count += 1;
            }
        }
        self.values[EMPTY as usize] = Value::default();
        let roams = |&text: &u32| self.values[self.value_of[text as usize] as usize].roams;
        for row in &mut self.rows {
            row.is_linked = self.cells[row.cells.clone()].iter().any(roams);
        }
        Ok(())
    }

    /// The cell's text; empty past the row's end.
    pub(super) fn cell(&self, row: &Row, column: usize) -> &str {
        self.texts.name(self.ids(row).get(column).copied().unwrap_or(EMPTY))
    }

    /// The row's cells, up to the last that holds something.
    pub(super) fn cells(&self, row: &Row) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.ids(row).iter().map(|&text| self.texts.name(text))
    }

    /// The row's cells that hold something.
    pub(super) fn filled(&self, row: &Row) -> impl Iterator<Item = &str> + Clone {
        self.cells(row).filter(|cell| !cell.is_empty())
    }

    /// How many cells outside the column have a value that `rows` have in it.
    pub(super) fn mentions(&self, rows: &[&Row], column: usize) -> Result<usize, OutOfMemory> {
        let mut within = filled(self.values.len(), 0)?;
        for &text in rows.iter().filter_map(|row| self.ids(row).get(column)) {
            within[self.value_of[text as usize] as usize] += 1;
        }
        let held =
            self.values.iter().zip(within).filter(|&(value, within)| within > 0 && value.roams);
        Ok(held.map(|(value, within)| value.count - within).sum())
    }

    fn ids(&self, row: &Row) -> &[u32] {
        &self.cells[row.cells.clone()]
    }
}
