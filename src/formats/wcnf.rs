//! Formulas as in the MaxSAT Evaluations, in one pass over the bytes.

use super::limits::VARIABLE_LIMIT;
use super::printable::excerpt;
use super::text::{is_blank, is_comment, is_invisible, line_end_length, line_length, words};
use super::{ErrorKind, ReadError};
use crate::two_sat::{Formula, FormulaBuilder, Literal};
use crate::{Error, Workspace};

const HEADER: &str = "\"p cnf VARIABLES CLAUSES\" or \"p wcnf VARIABLES CLAUSES TOP\"";
const WEIGHT: &str = "\"h\" or a whole weight from 0 to 9223372036854775807";
const LITERAL: &str = "a literal, or the 0 that ends the clause";

pub(super) fn read(text: &str) -> Result<Formula<'static>, ReadError> {
    let workspace = Workspace::heap();
    let mut builder = FormulaBuilder::new(&workspace);
    let mut reader = Reader { text, at: 0, line: 1, header: None };
    if words(text).next().is_none() {
        return Err(ErrorKind::Empty.into());
    }
    let found = reader.read_all(&mut builder).map_err(|kind| kind.at(reader.line))?;
    if let Some(header) = reader.header {
        if header.clauses != found {
            let expected = header.clauses;
            return Err(ErrorKind::WrongCount { what: "clauses", expected, found }.at(header.line));
        }
        builder.variables(header.variables)?;
    }
    Ok(builder.build()?)
}

#[derive(Clone, Copy)]
struct Header {
    line: usize,
    weighted: bool,
    variables: usize,
    clauses: u64,
    /// The least weight that makes a clause hard.
    top: Option<u128>,
}

struct Reader<'t> {
    text: &'t str,
    at: usize,
    line: usize,
    header: Option<Header>,
}

impl<'t> Reader<'t> {
    /// Returns the number of clauses.
    fn read_all(&mut self, builder: &mut FormulaBuilder<'_, '_>) -> Result<u64, ErrorKind> {
        let mut clauses = 0;
        while let Some(lead) = self.next_data() {
            match lead {
                b'p' if clauses == 0 && self.header.is_none() => self.read_header()?,
                // SATLIB's files end in `%` and a stray 0.
                b'%' if self.header.is_some() => break,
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
            let top = words.next().map(str::parse).transpose().ok()?;
            let complete = words.next().is_none() && (weighted || top.is_none());
            complete.then_some(Header { line: self.line, weighted, variables, clauses, top })
        };
        let header = parse().ok_or_else(|| ErrorKind::unexpected(line, HEADER))?;
        Error::check_limit("variables", header.variables, VARIABLE_LIMIT)?;
        self.header = Some(header);
        self.at += line.len();
        Ok(())
    }

    #[inline]
    fn read_clause(&mut self, builder: &mut FormulaBuilder<'_, '_>) -> Result<(), ErrorKind> {
        let weight = self.weight()?;
        let (mut literals, mut len) = ([Literal::from_dimacs(1).expect("1 is a literal"); 2], 0);
        while let Some(literal) = self.literal()? {
            if !literals[..len].contains(&literal) {
                let Some(place) = literals.get_mut(len) else { return Err(ErrorKind::LongClause) };
                *place = literal;
                len += 1;
            }
        }
        // Without a header to count the clauses, only the line end shows that none ran together.
        if self.header.is_none()
            && !matches!(self.skip_blanks(), None | Some(b'\r' | b'\n'))
            && !self.is_at_comment()
        {
            return Err(ErrorKind::unexpected(self.rest_of_line(), "the line to end after its 0"));
        }
        match weight {
            Some(weight) => builder.soft(weight, &literals[..len])?,
            None => builder.hard(&literals[..len])?,
        };
        Ok(())
    }

    /// `None` for a hard clause.
    #[inline]
    fn weight(&mut self) -> Result<Option<u64>, ErrorKind> {
        if self.header.is_some_and(|header| !header.weighted) {
            return Ok(Some(1));
        }
        let word = self.word();
        if word == "h" {
            return Ok(None);
        }
        let top = self.header.and_then(|header| header.top);
        match word.parse::<u128>() {
            Ok(weight) if top.is_some_and(|top| weight >= top) => Ok(None),
            Ok(weight) if weight <= i64::MAX as u128 => Ok(Some(weight as u64)),
            _ => Err(ErrorKind::unexpected(word, WEIGHT)),
        }
    }

    /// `None` for the 0 that ends a clause. Under a header, a clause may go on over lines.
    #[inline]
    fn literal(&mut self) -> Result<Option<Literal>, ErrorKind> {
        if let Some(number) = self.plain_literal() {
            return Ok(Literal::from_dimacs(number));
        }
        let line = self.line;
        let lead = if self.header.is_some() { self.next_data() } else { self.skip_blanks() };
        if lead.is_none() {
            self.line = line;
        }
        let word = self.word();
        let number: i64 = word.parse().map_err(|_| ErrorKind::unexpected(word, LITERAL))?;
        let variable = usize::try_from(number.unsigned_abs()).unwrap_or(usize::MAX);
        Error::check_limit("variables", variable, VARIABLE_LIMIT)?;
        match self.header {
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
        let highest = self.header.as_ref().map_or(VARIABLE_LIMIT, |header| header.variables);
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
