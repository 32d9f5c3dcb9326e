//! JSON, and the literals of Python and JavaScript that differ from it only in spelling.
//!
//! Beyond JSON it takes single quotes, bare words, tuples, sets, trailing commas, comments and
//! calls such as `np.array(…)`. Several values make an array, and assignments make an object.

use alloc::string::String;
use alloc::vec::Vec;

use super::tree::{Kind, Tree, TreeBuilder};
use crate::formats::limits::push_text;
use crate::formats::text::{
    data_lines, is_blank, is_comment, is_invisible, line_end_length, line_length, trim,
};
use crate::formats::{ErrorKind, ReadError};

/// Whether a text begins with an object or an array, and not a name in brackets.
pub(crate) fn is_plain(text: &str) -> bool {
    let opens = |rest: &str| rest.is_empty() || rest.starts_with(['"', '\'', '[', '{', ']', '}']);
    let first = data_lines(text).next().and_then(|line| line.text.strip_prefix(['{', '[']));
    first.is_some_and(|rest| opens(rest.trim_start()))
}

/// Whether a text begins with a bracket or an assignment.
pub(crate) fn is_possible(text: &str) -> bool {
    let first = data_lines(text).next().map_or("", |line| line.text);
    first.starts_with(['{', '[', '('])
        || is_call(first)
        || assigned(first).is_some() && text.contains(['{', '['])
}

pub(crate) fn read(text: &str) -> Result<Tree, ReadError> {
    let mut parser = Parser { rest: text, line: 1, tree: TreeBuilder::new()? };
    match parser.read_all() {
        Ok(0) => Err(ErrorKind::Empty.into()),
        Ok(_) => Ok(parser.tree.finish()),
        Err(kind) => Err(kind.at(parser.line)),
    }
}

/// The name before `=`, and what follows.
fn assigned(text: &str) -> Option<(&str, &str)> {
    let end = text.find(|c: char| !c.is_alphanumeric() && !"_. ".contains(c))?;
    Some((trim(&text[..end]).rsplit(' ').next()?, text[end..].strip_prefix('=')?))
}

/// Whether a text begins as `array([` does.
fn is_call(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '.');
    rest.starts_with("([") || rest.starts_with("({")
}

fn syntax(message: &str) -> ErrorKind {
    ErrorKind::Json { message: message.into() }
}

/// A bracket that is open.
struct Frame {
    closer: u8,
    items: usize,
    has_comma: bool,
    has_keys: bool,
}

impl Frame {
    fn kind(&self) -> Kind {
        match self.closer {
            b'}' if self.has_keys || self.items == 0 => Kind::Object,
            b'}' => Kind::Set,
            b')' if self.items == 1 && !self.has_comma => Kind::Wrapper,
            _ => Kind::Array,
        }
    }
}

struct Parser<'t> {
    rest: &'t str,
    line: usize,
    tree: TreeBuilder,
}

impl Parser<'_> {
    /// Returns how many values the text has.
    fn read_all(&mut self) -> Result<usize, ErrorKind> {
        self.peek();
        let (is_assigned, mut count) = (assigned(self.rest).is_some(), 0);
        self.tree.open(self.line)?;
        while let Some(lead) = self.peek() {
            match assigned(self.rest).filter(|_| is_assigned) {
                Some((name, rest)) => {
                    self.tree.text(name, self.line)?;
                    self.rest = rest;
                }
                None if !is_assigned && (b"{[(".contains(&lead) || is_call(self.rest)) => {}
                None => return Err(syntax("there is trailing text after the last bracket")),
            }
            self.read_value()?;
            count += 1;
            if matches!(self.peek(), Some(b';' | b',')) {
                self.rest = &self.rest[1..];
            }
        }
        self.tree.close(match count {
            _ if is_assigned => Kind::Object,
            1 => Kind::Wrapper,
            _ => Kind::Array,
        });
        Ok(count)
    }

    fn read_value(&mut self) -> Result<(), ErrorKind> {
        let mut frames: Vec<Frame> = Vec::new();
        loop {
            let lead = self.require()?;
            if let Some(at) = b"[{(".iter().position(|&opener| opener == lead) {
                self.tree.open(self.line)?;
                frames.push(Frame {
                    closer: b"]})"[at],
                    items: 0,
                    has_comma: false,
                    has_keys: false,
                });
                self.rest = &self.rest[1..];
                continue;
            }
            match frames.last() {
                Some(frame)
                    if frame.closer == lead && (!frame.has_keys || frame.items % 2 == 0) =>
                {
                    self.tree.close(frame.kind());
                    frames.pop();
                    self.rest = &self.rest[1..];
                }
                _ if lead == b'"' || lead == b'\'' => self.read_string(lead)?,
                _ if self.read_word()? => {}
                _ => continue,
            }
            let Some(frame) = frames.last_mut() else { return Ok(()) };
            self.read_separator(frame)?;
        }
    }

    /// Takes what follows an item, unless that closes its bracket.
    fn read_separator(&mut self, frame: &mut Frame) -> Result<(), ErrorKind> {
        let lead = self.require()?;
        frame.items += 1;
        frame.has_keys |= frame.items == 1 && frame.closer == b'}' && lead == b':';
        let after_key = frame.has_keys && frame.items % 2 == 1;
        match lead {
            b':' if after_key => {}
            _ if after_key => return Err(syntax("a colon must follow a key")),
            b',' => frame.has_comma = true,
            _ if lead == frame.closer => return Ok(()),
            // NumPy prints its arrays without commas.
            b'0'..=b'9' | b'[' | b'\'' if frame.closer == b']' && !frame.has_comma => return Ok(()),
            _ => return Err(syntax("a comma or a closing bracket must follow a value")),
        }
        self.rest = &self.rest[1..];
        Ok(())
    }

    /// Returns whether the word is a value, and not the name of a call.
    #[inline]
    fn read_word(&mut self) -> Result<bool, ErrorKind> {
        let ends = |byte: u8| byte.is_ascii_whitespace() || b",:;[]{}()\"".contains(&byte);
        let (word, rest) =
            self.rest.split_at(self.rest.bytes().position(ends).unwrap_or(self.rest.len()));
        if word.is_empty() {
            return Err(syntax("a value is missing"));
        }
        self.rest = rest;
        if rest.starts_with('(') {
            return Ok(false);
        }
        self.tree.text(if matches!(word, "null" | "None") { "" } else { word }, self.line)?;
        Ok(true)
    }

    #[inline]
    fn read_string(&mut self, quote: u8) -> Result<(), ErrorKind> {
        let (mut rest, mut unescaped) = (&self.rest[1..], String::new());
        loop {
            let end = memchr::memchr3(quote, b'\\', b'\n', rest.as_bytes());
            let (plain, after) = rest.split_at(end.ok_or_else(|| syntax("the file is cut short"))?);
            match after.as_bytes()[0] {
                b'\n' => return Err(syntax("a quote is not closed on its line")),
                b'\\' => {
                    let escape =
                        escaped(&after[1..]).ok_or_else(|| syntax("an escape is faulty"))?;
                    push_text(&mut unescaped, plain)?;
                    push_text(&mut unescaped, escape.0.encode_utf8(&mut [0; 4]))?;
                    rest = escape.1;
                }
                _ => {
                    self.rest = &after[1..];
                    if unescaped.is_empty() {
                        return Ok(self.tree.text(plain, self.line)?);
                    }
                    push_text(&mut unescaped, plain)?;
                    return Ok(self.tree.text(&unescaped, self.line)?);
                }
            }
        }
    }

    #[inline]
    fn require(&mut self) -> Result<u8, ErrorKind> {
        let line = self.line;
        self.peek().ok_or_else(|| {
            self.line = line;
            syntax("the file is cut short")
        })
    }

    /// Moves past blanks and comments, and returns the byte there.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            let skipped = match *self.rest.as_bytes().first()? {
                b' ' => 1,
                b'\r' | b'\n' => {
                    self.line += 1;
                    line_end_length(self.rest.as_bytes())
                }
                b'#' | b'/' if is_comment(self.rest) => line_length(self.rest),
                lead @ b'!'..=b'~' => return Some(lead),
                lead => match self.rest.chars().next() {
                    Some(c) if is_blank(c) || is_invisible(c) => c.len_utf8(),
                    _ => return Some(lead),
                },
            };
            self.rest = &self.rest[skipped..];
        }
    }
}

/// The character that the text after a backslash stands for, and the rest.
fn escaped(text: &str) -> Option<(char, &str)> {
    fn hex(text: &str, digits: usize) -> Option<(u32, &str)> {
        let (digits, rest) = text.split_at_checked(digits)?;
        Some((u32::from_str_radix(digits, 16).ok()?, rest))
    }
    let (letter, rest) = text.split_at_checked(1)?;
    let (code, rest) = match letter {
        "x" => hex(rest, 2)?,
        "u" => hex(rest, 4)?,
        "U" => hex(rest, 8)?,
        _ => (b"\"'\\/\x08\x0c\n\r\t"["\"'\\/bfnrt".find(letter)?].into(), rest),
    };
    if let Some(c) = char::from_u32(code) {
        return Some((c, rest));
    }
    let (low, rest) = hex(rest.strip_prefix("\\u")?, 4)?;
    let pair = [code.try_into().ok()?, low.try_into().ok()?];
    Some((char::decode_utf16(pair).next()?.ok()?, rest))
}
