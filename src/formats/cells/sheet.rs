//! Rows of cells.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::ops::Range;

use crate::formats::limits::{
    AGENT_LIMIT, ENTRY_LIMIT, FILE_LIMIT, check_lines, collect, filled, push,
};
use crate::formats::text::{Records, data_lines, is_comment, trim};
use crate::formats::{Names, ReadError};
use crate::{Error, OutOfMemory};

/// A text, by its index among those of its sheet or tree, and its line. The empty text is 0.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cell {
    pub(crate) text: u32,
    pub(crate) line: u32,
}

pub(crate) struct Row {
    pub(crate) line: usize,
    cells: Range<u32>,
}

/// The rows that hold something, each up to its last cell that does.
pub(crate) struct Sheet {
    pub(crate) texts: Rc<Names>,
    pub(crate) rows: Vec<Row>,
    cells: Vec<Cell>,
    /// Whether each row is a line of its file, as those of records or of columns are not.
    pub(crate) has_lines: bool,
}

impl Sheet {
    /// With a space as the delimiter, any run of blanks is one.
    pub(crate) fn delimited(text: &str, delimiter: u8) -> Result<Self, ReadError> {
        let (mut records, mut sheet) = (Records::new(text, delimiter), SheetBuilder::new()?);
        if delimiter == b' ' {
            records = records.skip_comments(is_comment);
        }
        while records.advance()? {
            check_lines(sheet.rows.len(), text)?;
            let comment = (delimiter == b' ').then(|| records.len_before_comment());
            let mut cells = records.cells().take(comment.unwrap_or(usize::MAX));
            cells.try_for_each(|cell| sheet.push(cell, records.line()))?;
            sheet.end_row(records.line())?;
        }
        Ok(sheet.finish())
    }

    /// The rows without their comments, until so many have had more than one cell.
    pub(crate) fn sample(mut records: Records<'_>, mut count: usize) -> Result<Self, ReadError> {
        let mut sheet = SheetBuilder::new()?;
        while count > 0 && records.advance()? {
            let mut cells = records.cells().take(records.len_before_comment());
            cells.try_for_each(|cell| sheet.push(cell, records.line()))?;
            sheet.end_row(records.line())?;
            count -= usize::from(records.len() > 1);
        }
        Ok(sheet.finish())
    }

    pub(crate) fn without_lines(self) -> Self {
        Self { has_lines: false, ..self }
    }

    /// Each row on its line, with tabs between the cells.
    #[cfg(feature = "workbooks")]
    pub(crate) fn to_text(&self) -> Result<alloc::string::String, OutOfMemory> {
        use crate::formats::limits::push_text;
        let (mut text, mut line) = (alloc::string::String::new(), 1);
        for row in &self.rows {
            (core::mem::replace(&mut line, row.line)..row.line)
                .try_for_each(|_| push_text(&mut text, "\n"))?;
            for (column, cell) in self.texts(row).enumerate() {
                let cell = cell.replace(['\n', '\r', '\t'], " ");
                let is_quoted = cell.contains(['"', ',', ';', '|']);
                let cell = if is_quoted {
                    ["\"", &cell.replace('"', "\"\""), "\""].concat()
                } else {
                    cell
                };
                push_text(&mut text, if column == 0 { "" } else { "\t" })?;
                push_text(&mut text, &cell)?;
            }
        }
        push_text(&mut text, "\n").map(|()| text)
    }

    /// Columns that are lined up with two or more spaces, so that a cell may hold one.
    pub(crate) fn aligned(text: &str) -> Result<Self, ReadError> {
        let mut sheet = SheetBuilder::new()?;
        for line in data_lines(text) {
            let mut cells = line.text.split("  ").map(trim).filter(|cell| !cell.is_empty());
            cells.try_for_each(|cell| sheet.push(cell, line.number))?;
            sheet.end_row(line.number)?;
        }
        Ok(sheet.finish())
    }

    /// Some of the rows, as a sheet of their own.
    pub(crate) fn part(&self, rows: &[Row]) -> Result<Self, OutOfMemory> {
        let start = rows.first().map_or(0, |row| row.cells.start);
        let moved = |row: &Row| Row {
            line: row.line,
            cells: row.cells.start - start..row.cells.end - start,
        };
        let cells = collect(rows.iter().flat_map(|row| self.row(row)).copied())?;
        Ok(Self {
            texts: self.texts.clone(),
            rows: collect(rows.iter().map(moved))?,
            cells,
            ..*self
        })
    }

    /// The columns of some rows as rows, unless that would take far more cells than they have.
    pub(crate) fn transposed(&self, rows: &[Row]) -> Result<Option<Self>, OutOfMemory> {
        let mut heights = filled(self.width(rows), 0)?;
        for (row, height) in rows.iter().zip(1..) {
            let filled = heights.iter_mut().zip(self.row(row)).filter(|(_, cell)| cell.text != 0);
            filled.for_each(|(place, _)| *place = height);
        }
        if heights.iter().sum::<usize>() > ENTRY_LIMIT.min(64 * self.cells.len()) {
            return Ok(None);
        }
        let mut turned = Self {
            texts: self.texts.clone(),
            rows: Vec::new(),
            cells: Vec::new(),
            has_lines: false,
        };
        for (column, height) in heights.into_iter().enumerate().filter(|&(_, height)| height > 0) {
            let start = turned.cells.len() as u32;
            let mut cells = rows[..height].iter().map(|row| self.cell(row, column));
            cells.try_for_each(|cell| push(&mut turned.cells, cell))?;
            let cells = start..turned.cells.len() as u32;
            push(&mut turned.rows, Row { line: rows[0].line, cells })?;
        }
        Ok(Some(turned))
    }

    /// The first row that begins after so many lines.
    pub(crate) fn first_after(&self, lines: usize) -> usize {
        self.rows.partition_point(|row| row.line <= lines)
    }

    pub(crate) fn width<'r>(&self, rows: impl IntoIterator<Item = &'r Row>) -> usize {
        rows.into_iter().map(|row| row.cells.len()).max().unwrap_or(0)
    }

    pub(crate) fn row(&self, row: &Row) -> &[Cell] {
        &self.cells[row.cells.start as usize..row.cells.end as usize]
    }

    /// Empty past the row's end.
    pub(crate) fn cell(&self, row: &Row, column: usize) -> Cell {
        self.row(row).get(column).copied().unwrap_or(Cell { text: 0, line: row.line as u32 })
    }

    pub(crate) fn text(&self, row: &Row, column: usize) -> &str {
        self.texts.name(self.cell(row, column).text)
    }

    pub(crate) fn texts(
        &self,
        row: &Row,
    ) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        self.row(row).iter().map(|cell| self.texts.name(cell.text))
    }

    /// The texts of the row's cells that hold something.
    pub(crate) fn filled(&self, row: &Row) -> impl Iterator<Item = &str> + Clone {
        self.texts(row).filter(|text| !text.is_empty())
    }
}

/// Makes a [`Sheet`], row by row.
pub(crate) struct SheetBuilder {
    texts: Names,
    rows: Vec<Row>,
    cells: Vec<Cell>,
    row_start: usize,
    /// How many cells were put in a column, and their bytes.
    placed: usize,
    bytes: usize,
}

impl SheetBuilder {
    pub(crate) fn new() -> Result<Self, OutOfMemory> {
        let mut texts = Names::default();
        texts.add("")?;
        Ok(Self { texts, rows: Vec::new(), cells: Vec::new(), row_start: 0, placed: 0, bytes: 0 })
    }

    #[inline]
    pub(crate) fn push(&mut self, text: &str, line: usize) -> Result<(), Error> {
        Error::check_limit("cells", self.cells.len() + 1, ENTRY_LIMIT)?;
        let cell = Cell { text: self.texts.add(text)?.0, line: line as u32 };
        Ok(push(&mut self.cells, cell)?)
    }

    /// Puts `text` in that column of the current row, whatever it holds so far.
    ///
    /// A few bytes can name a far column or a long text that is stored elsewhere, so both are limited.
    pub(crate) fn put(&mut self, column: usize, text: &str, line: usize) -> Result<(), Error> {
        (self.placed, self.bytes) = (self.placed + 1, self.bytes.saturating_add(text.len()));
        Error::check_limit("bytes in cells", self.bytes, FILE_LIMIT)?;
        let empty = (self.row_start + column).saturating_sub(self.placed);
        Error::check_limit("empty cells", empty, self.placed.saturating_mul(64).max(1 << 22))?;
        while self.cells.len() <= self.row_start + column {
            self.push("", line)?;
        }
        let cell = Cell { text: self.texts.add(text)?.0, line: line as u32 };
        self.cells[self.row_start + column] = cell;
        Ok(())
    }

    pub(crate) fn end_row(&mut self, line: usize) -> Result<(), Error> {
        let last = self.cells[self.row_start..].iter().rposition(|cell| cell.text != 0);
        self.cells.truncate(last.map_or(self.row_start, |last| self.row_start + last + 1));
        let start = core::mem::replace(&mut self.row_start, self.cells.len());
        if last.is_some() {
            Error::check_limit("rows", self.rows.len() + 1, AGENT_LIMIT)?;
            push(&mut self.rows, Row { line, cells: start as u32..self.row_start as u32 })?;
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Sheet {
        Sheet { texts: Rc::new(self.texts), rows: self.rows, cells: self.cells, has_lines: true }
    }
}
