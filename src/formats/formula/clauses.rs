//! Clauses, with weights as in the MaxSAT Evaluations or without, in one pass over the bytes.

use alloc::vec::Vec;

use super::{Read, Weights};
use crate::formats::decimal::Key;
use crate::formats::limits::{VARIABLE_LIMIT, push};
use crate::formats::printable::excerpt;
use crate::formats::text::{
    is_blank, is_comment, is_invisible, line_end_length, line_length, words,
};
use crate::formats::{Decimal, ErrorKind, Format, ReadError, decimal};
use crate::two_sat::{FormulaBuilder, Literal};
use crate::{Error, Workspace};

const HEADER: &str = "\"p cnf VARIABLES CLAUSES\" or \"p wcnf VARIABLES CLAUSES TOP\"";
const WEIGHT: &str = "\"h\" or a weight such as 12, -0.5 or 1e3, of at most 9223372036854775807 \
                      units of the finest decimal place in the file";
const LITERAL: &str = "a literal, or the 0 that ends the clause";
const END: &str = "the line to end after its 0, as variables count from 1";

/// How clauses are written. A `p` line overrides `weighted` and `header`.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) weighted: bool,
    /// Whether a 0 ends each clause, and not the line's end.
    pub(super) closed: bool,
    /// Whether clauses without weights are hard.
    pub(super) hard: bool,
    /// A line of bare counts.
    pub(super) header: Option<Header>,
}

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub(super) line: usize,
    pub(super) variables: usize,
    pub(super) clauses: u64,
    /// The least weight that makes a clause hard.
    pub(super) top: Option<Key>,
}

pub(super) fn read(text: &str, style: Style) -> Result<Read, ReadError> {
    read_in_places(text, style, 0)
}

/// Weights count units of the given decimal place. If one is finer, the file is read once more.
fn read_in_places(text: &str, style: Style, places: u32) -> Result<Read, ReadError> {
    let workspace = Workspace::heap();
    let mut builder = FormulaBuilder::new(&workspace);
    let weights = Weights::with_places(places);
    let mut reader = Reader { text, at: 0, line: 1, style, weights, finest: places };
    let found = reader.read_all(&mut builder).map_err(|kind| kind.at(reader.line))?;
    if reader.finest > places {
        drop(builder);
        return read_in_places(text, style, reader.finest);
    }
    if let Some(header) = reader.style.header {
        if header.clauses != found {
            let expected = header.clauses;
            return Err(ErrorKind::WrongCount { what: "clauses", expected, found }.at(header.line));
        }
        builder.variables(header.variables)?;
    }
    if style.hard && reader.style.weighted {
        let expected = "clauses without weights, which are what --hard is for";
        return Err(ErrorKind::unexpected("weights", expected).into());
    }
    let format = if reader.style.weighted { Format::Wcnf } else { Format::Cnf };
    Ok(Read {
        formula: builder.build()?,
        weights: reader.weights,
        format,
        header_rows: None,
        warnings: Vec::new(),
    })
}

/// Whole weights may have more digits than decimals.
fn key(word: &str) -> Option<Key> {
    let whole = word.parse::<u128>().ok().map(|it| (it.try_into().unwrap_or(i128::MAX), 0));
    whole.or_else(|| weight(word).map(Decimal::sort_key))
}

/// A comma that may set off thousands is refused.
fn weight(word: &str) -> Option<Decimal> {
    decimal::parse(word).filter(|it| !it.doubtful || it.mark == Some('.')).map(|it| it.value)
}

struct Reader<'t> {
    text: &'t str,
    at: usize,
    line: usize,
    style: Style,
    weights: Weights,
    /// The most decimal places that a weight has had.
    finest: u32,
}

impl<'t> Reader<'t> {
    /// Returns the number of clauses.
    fn read_all(&mut self, builder: &mut FormulaBuilder<'_, '_>) -> Result<u64, ErrorKind> {
        let mut clauses = 0;
        if self.style.header.is_some() {
            self.next_data();
            self.at += self.rest_of_line().len();
        }
        while let Some(lead) = self.next_data() {
            match lead {
                b'p' if clauses == 0 && self.style.header.is_none() => self.read_header()?,
                // SATLIB's files end in `%` and a stray 0.
                b'%' if self.style.header.is_some() => break,
                _ => {
                    self.read_clause(builder)?;
                    clauses += 1;
                }
            }
        }
        Ok(clauses)
    }

    fn read_header(&mut self) -> Result<(), ErrorKind> {
        let line = self.rest_of_line();
        let mut words = words(line);
        let mut parse = || {
            let weighted = match (words.next()?, words.next()?) {
                ("p", "cnf") => false,
                ("p", "wcnf") => true,
                _ => return None,
            };
            let (variables, clauses) = (words.next()?.parse().ok()?, words.next()?.parse().ok()?);
            let top = match words.next() {
                Some(top) => Some(key(top).filter(|&top| top >= (0, 0))?),
                None => None,
            };
            let complete = words.next().is_none() && (weighted || top.is_none());
            complete.then_some((weighted, Header { line: self.line, variables, clauses, top }))
        };
        let (weighted, header) = parse().ok_or_else(|| ErrorKind::unexpected(line, HEADER))?;
        Error::check_limit("variables", header.variables, VARIABLE_LIMIT)?;
        let closed = self.style.closed || weighted;
        self.style = Style { weighted, closed, header: Some(header), ..self.style };
        self.at += line.len();
        Ok(())
    }

    #[inline]
    fn read_clause(&mut self, builder: &mut FormulaBuilder<'_, '_>) -> Result<(), ErrorKind> {
        let weight = self.weight()?;
        let (mut literals, mut len) = ([Literal::from_dimacs(1).expect("1 is a literal"); 2], 0);
        while let Some(literal) = self.literal()? {
            if !literals[..len].contains(&literal) {
                let Some(place) = literals.get_mut(len) else {
                    return self.read_long_clause(&literals, literal, builder);
                };
                *place = literal;
                len += 1;
            }
        }
        self.check_end()?;
        match weight {
            Some(units) => Ok(self.weights.add(builder, units, &literals[..len])?),
            None => Ok(builder.hard(&literals[..len]).map(drop)?),
        }
    }

    /// A clause of more than two literals is lawful only if it always holds. It then adds nothing
    /// but its variables.
    #[cold]
    fn read_long_clause(
        &mut self,
        first: &[Literal],
        third: Literal,
        builder: &mut FormulaBuilder<'_, '_>,
    ) -> Result<(), ErrorKind> {
        let (line, mut literals) = (self.line, [first, &[third]].concat());
        while let Some(literal) = self.literal()? {
            push(&mut literals, literal)?;
        }
        literals.sort_unstable_by_key(|literal| literal.index());
        if !literals.windows(2).any(|pair| pair[0] == !pair[1]) {
            self.line = line;
            return Err(ErrorKind::LongClause);
        }
        builder.variables(literals[literals.len() - 1].variable().index() + 1)?;
        self.check_end()
    }

    /// Without a header to count the clauses, only the line end shows that none ran together.
    #[inline]
    fn check_end(&mut self) -> Result<(), ErrorKind> {
        if self.style.header.is_some() || self.is_at_end() {
            return Ok(());
        }
        Err(ErrorKind::unexpected(self.rest_of_line(), END))
    }

    #[inline]
    fn is_at_end(&mut self) -> bool {
        matches!(self.skip_blanks(), None | Some(b'\r' | b'\n')) || self.is_at_comment()
    }

    /// `None` for a hard clause.
    #[inline]
    fn weight(&mut self) -> Result<Option<i64>, ErrorKind> {
        if !self.style.weighted {
            return Ok((!self.style.hard).then_some(1));
        }
        let word = self.word();
        let top = self.style.header.and_then(|header| header.top);
        if word == "h" || top.is_some() && key(word) >= top {
            return Ok(None);
        }
        if let (Ok(units), 0) = (word.parse(), self.weights.places) {
            return Ok(Some(units));
        }
        let units = weight(word).and_then(|weight| {
            self.finest = self.finest.max(weight.places());
            weight.in_places(self.weights.places.max(weight.places()))?.try_into().ok()
        });
        units.map(Some).ok_or_else(|| ErrorKind::unexpected(word, WEIGHT))
    }

    /// `None` for the 0 that ends a clause. Under a header, a clause may go on over lines.
    #[inline]
    fn literal(&mut self) -> Result<Option<Literal>, ErrorKind> {
        if let Some(number) = self.plain_literal() {
            return Ok(Literal::from_dimacs(number));
        }
        if !self.style.closed && self.is_at_end() {
            return Ok(None);
        }
        let line = self.line;
        let lead = if self.style.header.is_some() { self.next_data() } else { self.skip_blanks() };
        if lead.is_none() {
            self.line = line;
        }
        let word = self.word();
        let number: i64 = word.parse().map_err(|_| ErrorKind::unexpected(word, LITERAL))?;
        let variable = usize::try_from(number.unsigned_abs()).unwrap_or(usize::MAX);
        Error::check_limit("variables", variable, VARIABLE_LIMIT)?;
        match self.style.header {
            Some(Header { variables: highest, .. }) if variable > highest => {
                Err(ErrorKind::OutOfRange { text: excerpt(word.trim_start_matches('-')), highest })
            }
            _ => Ok(Literal::from_dimacs(number)),
        }
    }

    /// Takes one space and a number in range that a blank follows, as nearly every literal is.
    #[inline]
    fn plain_literal(&mut self) -> Option<i64> {
        let bytes: &[u8; 12] = self.text.as_bytes()[self.at..].first_chunk()?;
        let start = 1 + usize::from(bytes[1] == b'-');
        let (mut end, mut variable) = (start, 0);
        while let digit @ b'0'..=b'9' = *bytes.get(end)? {
            (end, variable) = (end + 1, 10 * variable + i64::from(digit - b'0'));
        }
        let highest = self.style.header.as_ref().map_or(VARIABLE_LIMIT, |header| header.variables);
        let whole = bytes[0] == b' ' && end > start && matches!(bytes[end], b' ' | b'\r' | b'\n');
        (whole && variable <= highest as i64).then(|| {
            self.at += end;
            if start == 1 { variable } else { -variable }
        })
    }

    /// Moves past blanks, line ends and comments, and returns the byte there.
    #[inline]
    fn next_data(&mut self) -> Option<u8> {
        loop {
            match self.skip_blanks()? {
                b'\r' | b'\n' => {
                    self.at += line_end_length(&self.text.as_bytes()[self.at..]);
                    self.line += 1;
                }
                b'c' | b'#' | b'/' if self.is_at_comment() => self.at += self.rest_of_line().len(),
                lead => return Some(lead),
            }
        }
    }

    /// Moves past blanks within the line, and returns the byte there.
    #[inline]
    fn skip_blanks(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' => self.at += 1,
                b',' if !self.style.weighted => self.at += 1,
                byte @ (b'!'..=b'~' | b'\r' | b'\n') => return Some(byte),
                byte => match self.text[self.at..].chars().next() {
                    Some(c) if is_blank(c) || is_invisible(c) => self.at += c.len_utf8(),
                    _ => return Some(byte),
                },
            }
        }
    }

    #[inline]
    fn word(&mut self) -> &'t str {
        let rest = &self.text[self.at..];
        let mut len = rest.bytes().position(|byte| !byte.is_ascii_graphic()).unwrap_or(rest.len());
        if !rest.as_bytes().get(len).is_none_or(u8::is_ascii_whitespace) {
            len = rest.find(|c| is_blank(c) || is_invisible(c)).unwrap_or(rest.len());
        }
        if !self.style.weighted {
            len = rest[..len].find(',').unwrap_or(len);
        }
        self.at += len;
        &rest[..len]
    }

    fn is_at_comment(&self) -> bool {
        let rest = &self.text[self.at..];
        rest.starts_with('c') || is_comment(rest)
    }

    fn rest_of_line(&self) -> &'t str {
        let rest = &self.text[self.at..];
        &rest[..line_length(rest)]
    }
}
