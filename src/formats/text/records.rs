//! Rows of cells, as spreadsheets write them and as people type them.
//!
//! Plain cells are borrowed from the text, and `csv_core` reads the quoted ones. Taking cells one
//! at a time allows blanks before a quote, and shows a quote that is never closed.

use alloc::string::String;
use alloc::vec::Vec;

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::{SAMPLE, data_lines, is_comment, line_end_length, line_ends, line_length, trim};
use crate::Error;
use crate::formats::limits::{AGENT_LIMIT, push, push_text, reserve};
use crate::formats::{ErrorKind, ReadError};

/// What may separate cells, from the least likely to be within a cell to the most.
pub(crate) const DELIMITERS: [u8; 4] = [b'\t', b';', b'|', b','];

/// The bytes of `line` that are not between double quotes, with their places.
pub(crate) fn outside_quotes(line: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut quoted = false;
    line.bytes().enumerate().filter(move |&(_, byte)| {
        quoted ^= byte == b'"';
        !quoted
    })
}

/// The delimiter that a `sep=` line declares, else the first that is on nearly as many lines as any.
pub(crate) fn delimiter(text: &str) -> Option<u8> {
    declared(text).or_else(|| {
        let (found, _) = commonest(data_lines(text).take(SAMPLE).map(|line| line.text))?;
        Some(if found == b';' && has_lists_in_cells(text) { b',' } else { found })
    })
}

/// The delimiter of rows that may end in a number, or a space for blanks. In `Ann Bob 1,5` the
/// comma is a decimal mark, and in `1 2<tab>5` the tab is a blank like the space.
pub(crate) fn delimiter_of_numbers(text: &str, is_comment: fn(&str) -> bool) -> u8 {
    let lines = data_lines(text).map(|line| line.text).filter(|line| !is_comment(line));
    let before_comment = |line: &'_ str| line.find(" #").unwrap_or(line.len());
    let sample: Vec<_> = lines.take(SAMPLE).map(|line| &line[..before_comment(line)]).collect();
    let is_numeric = |text: &str| text.bytes().all(|it| b"0123456789+-.,eE \t".contains(&it));
    let is_spaced = |line: &&str| {
        let is_number = |(names, last): (&str, &str)| {
            !names.contains(',')
                && is_numeric(last)
                && !last.starts_with(',')
                && (!is_numeric(names) || names.contains(' '))
        };
        !line.contains(',') || line.rsplit_once(' ').is_some_and(is_number) || line.contains(" {'")
    };
    let is_mixed =
        |line: &&str| line.contains(' ') && is_numeric(line) && line.split('\t').count() < 3;
    declared(text).unwrap_or_else(|| match commonest(sample.iter().copied()) {
        Some((b',', _)) if sample.iter().all(is_spaced) => b' ',
        Some((b'\t', _)) if sample.iter().any(is_mixed) => b' ',
        Some((found, lines)) if 3 * lines >= sample.len() => found,
        _ => b' ',
    })
}

/// The first delimiter that is on nearly as many lines as any, and on how many.
fn commonest<'t>(lines: impl Iterator<Item = &'t str>) -> Option<(u8, usize)> {
    let mut counts = [0; DELIMITERS.len()];
    for line in lines {
        let data = line.split("  # ").next().unwrap_or_default();
        for (count, delimiter) in counts.iter_mut().zip(DELIMITERS) {
            let found = outside_quotes(data).take(4096).any(|(_, byte)| byte == delimiter);
            *count += usize::from(found);
        }
    }
    let most = counts.into_iter().max().filter(|&most| most > 0)?;
    DELIMITERS.into_iter().zip(counts).find(|(_, count)| 4 * count >= 3 * most)
}

/// Forms export a ranking as one cell, `Bob;Cy;`, of a table with commas. Its header then has no
/// semicolon, and every row has as many commas as the header.
fn has_lists_in_cells(text: &str) -> bool {
    let commas = |line: &str| {
        let is_tight = |at: usize| !line[at + 1..].starts_with(' ');
        outside_quotes(line).filter(|&(at, byte)| byte == b',' && is_tight(at)).count()
    };
    let mut lines = data_lines(text).take(SAMPLE).map(|line| line.text);
    let width = lines.next().filter(|header| !header.contains(';')).map_or(0, commas);
    width > 0 && lines.all(|line| commas(line) == width)
}

fn declared(text: &str) -> Option<u8> {
    match text[..line_length(text)].trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter, padding @ ..] => {
            let is_padding =
                padding.iter().all(|byte| byte == delimiter || b" ,;\t".contains(byte));
            (delimiter.is_ascii() && *delimiter != b'"' && is_padding).then_some(*delimiter)
        }
        _ => None,
    }
}

enum Cell<'t> {
    Plain(&'t str),
    /// Where it is in `unquoted`.
    Quoted(usize, usize),
}

/// A cursor over the rows that hold something.
pub(crate) struct Records<'t> {
    rest: &'t str,
    delimiter: u8,
    is_comment: fn(&str) -> bool,
    /// The text from the row's start.
    from_row: &'t str,
    reader: csv_core::Reader,
    line: usize,
    next_line: usize,
    cells: Vec<Cell<'t>>,
    unquoted: String,
}

impl<'t> Records<'t> {
    /// With a space as the delimiter, any run of spaces and tabs is one.
    pub(crate) fn new(text: &'t str, delimiter: u8) -> Self {
        Self {
            rest: if declared(text).is_some() { &text[line_length(text)..] } else { text },
            delimiter,
            is_comment: |_| false,
            from_row: "",
            reader: ReaderBuilder::new().delimiter(delimiter).build(),
            line: 0,
            next_line: 1,
            cells: Vec::new(),
            unquoted: String::new(),
        }
    }

    /// Passes over the lines that pass this test, which sees the text from a line's start.
    pub(crate) fn skip_comments(self, is_comment: fn(&str) -> bool) -> Self {
        Self { is_comment, ..self }
    }

    /// Moves to the next row, if there is one.
    pub(crate) fn advance(&mut self) -> Result<bool, ReadError> {
        while !self.rest.is_empty() {
            self.line = self.next_line;
            self.cells.clear();
            self.unquoted.clear();
            self.from_row = self.rest;
            if (self.is_comment)(self.rest.trim_start_matches([' ', '\t'])) {
                self.rest = &self.rest[line_length(self.rest)..];
            }
            self.read_row().map_err(|kind| kind.at(self.line))?;
            while self.len() > 0 && self.cell(self.len() - 1).is_empty() {
                self.cells.pop();
            }
            if self.len() > 0 && !self.is_rule() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// As [`advance`](Self::advance), past all rows that begin before this line.
    #[inline]
    pub(crate) fn advance_from(&mut self, line: usize) -> Result<bool, ReadError> {
        while self.advance()? {
            if self.line >= line {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The line on which the row begins.
    pub(crate) fn line(&self) -> usize {
        self.line
    }

    /// How many cells the row has, up to the last that holds something.
    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// How many cells come before one that begins a comment, which the first never does.
    #[inline]
    pub(crate) fn len_before_comment(&self) -> usize {
        // A spreadsheet's errors begin with `#` too, but no space follows it.
        let opens = |&column: &usize| {
            let cell = self.cell(column);
            !self.is_quoted(column)
                && is_comment(cell)
                && (self.delimiter == b' ' || cell.contains("# "))
        };
        (1..self.len()).find(opens).unwrap_or(self.len())
    }

    /// The row's first line, as written.
    pub(crate) fn text(&self) -> &'t str {
        trim(&self.from_row[..line_length(self.from_row)])
    }

    /// A trimmed cell; empty past the row's end.
    #[inline]
    pub(crate) fn cell(&self, column: usize) -> &str {
        let cell = match self.cells.get(column) {
            Some(&Cell::Plain(text)) => trim(text),
            Some(&Cell::Quoted(start, end)) => trim(&self.unquoted[start..end]),
            None => "",
        };
        // The formula by which exports keep a number's leading zeros.
        cell.strip_prefix("=\"").and_then(|inner| inner.strip_suffix('"')).unwrap_or(cell)
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(|column| self.cell(column))
    }

    pub(crate) fn is_quoted(&self, column: usize) -> bool {
        matches!(self.cells.get(column), Some(Cell::Quoted(..)))
    }

    /// The line under a Markdown table's header.
    fn is_rule(&self) -> bool {
        let is_dashes = |cell: &str| cell.bytes().all(|byte| byte == b'-' || byte == b':');
        self.delimiter == b'|' && self.cells().all(is_dashes)
    }

    fn read_row(&mut self) -> Result<(), ErrorKind> {
        loop {
            let is_blank = |&byte: &u8| byte == b' ' || byte == b'\t' && self.delimiter == b' ';
            self.rest = &self.rest[self.rest.bytes().take_while(is_blank).count()..];
            let cell = if self.rest.starts_with('"') { self.quoted()? } else { self.plain() };
            Error::check_limit("columns", self.cells.len() + 1, AGENT_LIMIT)?;
            push(&mut self.cells, cell)?;
            if !self.rest.bytes().next().is_some_and(|byte| self.is_delimiter(byte)) {
                self.rest = &self.rest[line_end_length(self.rest.as_bytes())..];
                self.next_line += 1;
                return Ok(());
            }
            self.rest = &self.rest[1..];
        }
    }

    #[inline]
    fn is_delimiter(&self, byte: u8) -> bool {
        byte == self.delimiter || byte == b'\t' && self.delimiter == b' '
    }

    #[inline]
    fn plain(&mut self) -> Cell<'t> {
        let ends = |byte| self.is_delimiter(byte) || byte == b'\n' || byte == b'\r';
        let end = self.rest.bytes().position(ends).unwrap_or(self.rest.len());
        let (cell, rest) = self.rest.split_at(end);
        self.rest = rest;
        Cell::Plain(cell)
    }

    fn quoted(&mut self) -> Result<Cell<'t>, ErrorKind> {
        let (input, mut chunk) = (self.rest.as_bytes(), [0; 128]);
        let (mut read, mut field) = (0, Vec::new());
        self.reader.reset();
        loop {
            // A line end after the last byte closes the cell, unless its quote is still open.
            let more = input.get(read..).map(|more| if more.is_empty() { b"\n" } else { more });
            let Some(more) = more else {
                let opening = &self.rest[..line_length(self.rest)];
                return Err(ErrorKind::unexpected(opening, "a closing quote before the file ends"));
            };
            let (result, taken, written) = self.reader.read_field(more, &mut chunk);
            reserve(&mut field, written)?;
            field.extend_from_slice(&chunk[..written]);
            read += taken;
            if matches!(result, ReadFieldResult::Field { .. }) {
                break;
            }
        }
        self.next_line += line_ends(&field);
        self.rest = &self.rest[read - 1..];
        let start = self.unquoted.len();
        push_text(&mut self.unquoted, &String::from_utf8_lossy(&field))?;
        Ok(Cell::Quoted(start, self.unquoted.len()))
    }
}
