//! From bytes in any of the usual encodings to text.

use alloc::borrow::Cow;
use alloc::string::String;

use encoding_rs::{DecoderResult, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{line_ends, line_length};
use crate::formats::limits::{FILE_LIMIT, reserve_text};
use crate::formats::{ErrorKind, ReadError, Warning};
use crate::{Error, OutOfMemory};

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "an Excel (xlsx) or OpenDocument file or a zip archive"),
    (b"\xd0\xcf\x11\xe0", "an Excel (xls) or Word file"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"\xfd7zXZ", "an xz archive"),
    (b"BZh91AY", "a bzip2 archive"),
    (b"\x28\xb5\x2f\xfd", "a zstd archive"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"%PDF-", "a PDF document"),
    (b"{\\rtf", "a rich text (RTF) document"),
    (b"<!DOCTYPE", "a web page"),
    (b"<!doctype", "a web page"),
    (b"<?xml", "an XML document"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
];

/// How many bytes are looked at to tell text from other data.
const HEAD: usize = 4096;

/// A file's text. UTF-8 is not copied.
pub(crate) struct Decoded<'b> {
    text: Cow<'b, str>,
    guessed: bool,
}

impl Decoded<'_> {
    /// The text, without a byte-order mark or the code fence that it was copied with.
    pub(crate) fn text(&self) -> &str {
        let text = self.text.trim_start_matches('\u{feff}');
        // The first line's end stays, so that lines keep their numbers.
        let fenced = text.starts_with("```").then(|| text[line_length(text)..].trim_end());
        fenced.and_then(|inner| inner.strip_suffix("```")).unwrap_or(text)
    }

    pub(crate) fn warning(&self) -> Option<Warning> {
        self.guessed.then_some(Warning::GuessedEncoding)
    }
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Decoded<'_>, ReadError> {
    Error::check_limit("bytes", bytes.len(), FILE_LIMIT)?;
    if let Some(&(_, looks_like)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(ErrorKind::NotText { looks_like }.into());
    }
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(ErrorKind::Encoding.into());
    }
    if let Some(encoding) = utf16(bytes) {
        let text = convert(bytes, encoding)?;
        refuse_binary(text.as_bytes())?;
        return Ok(Decoded { text: text.into(), guessed: false });
    }
    refuse_binary(bytes)?;
    if let Ok(text) = core::str::from_utf8(bytes) {
        return Ok(Decoded { text: text.into(), guessed: false });
    }
    if let Some(text) = without_faulty_comments(bytes)? {
        return Ok(Decoded { text: text.into(), guessed: false });
    }
    if let Some(at) = fault_as_western(bytes) {
        return Err(ErrorKind::Encoding.at(line_ends(&bytes[..at]) + 1));
    }
    Ok(Decoded { text: convert(bytes, WINDOWS_1252)?.into(), guessed: true })
}

/// Without a byte-order mark, UTF-16 shows in the zero halves of its separators and line ends.
fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        return [UTF_16LE, UTF_16BE].into_iter().find(|&encoding| encoding == marked);
    }
    let units = bytes[..bytes.len().min(HEAD)].chunks_exact(2);
    let ascii = |low: usize| {
        units.clone().filter(|unit| unit[1 - low] == 0 && matches!(unit[low], b'\t'..=b'@')).count()
    };
    let (little, big) = (ascii(0), ascii(1));
    let mostly = |count: usize, other: usize| count > 3 * other + 1 && count * 40 > units.len();
    mostly(little, big).then_some(UTF_16LE).or(mostly(big, little).then_some(UTF_16BE))
}

/// Text may hold a stray control character, but not many.
fn refuse_binary(bytes: &[u8]) -> Result<(), ErrorKind> {
    let head = &bytes[..bytes.len().min(HEAD)];
    let controls = head.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count();
    if controls > 2 + head.len() / 20 {
        return Err(ErrorKind::NotText { looks_like: "binary data" });
    }
    Ok(())
}

/// The text with question marks for the bytes that are not UTF-8, if all those are in comments.
fn without_faulty_comments(bytes: &[u8]) -> Result<Option<String>, OutOfMemory> {
    let is_comment = |line: &str| {
        let is_formula = || bytes.windows(3).take(HEAD).any(|it| it == b" 0\n" || it == b" 0\r");
        line.starts_with(['#', '%']) && !line.contains([',', ';', '\t'])
            || line.starts_with("//")
            || (line.starts_with('c') || line.contains(" 0 c")) && is_formula()
    };
    let (mut text, mut in_comment) = (String::new(), false);
    reserve_text(&mut text, bytes.len())?;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        let end = chunk.valid().rfind(['\n', '\r']);
        let line = &chunk.valid()[end.map_or(0, |end| end + 1)..];
        in_comment = in_comment && end.is_none() || is_comment(line);
        match chunk.invalid() {
            [] => {}
            _ if in_comment => text.push('?'),
            _ => return Ok(None),
        }
    }
    Ok(Some(text))
}

/// Where bytes that are not UTF-8 show that they are not Windows-1252 either: they hold UTF-8
/// too, a byte that the code page lacks, or a whole word outside ASCII.
fn fault_as_western(bytes: &[u8]) -> Option<usize> {
    let first = bytes.utf8_chunks().next()?.valid().len();
    // Two Western letters can pass for UTF-8 by chance, but hardly for a Latin letter or a mark.
    let telling = |c| matches!(c, '\u{a0}'..='\u{17f}' | '\u{2000}'..='\u{206f}' | '\u{feff}');
    let mixed = bytes.utf8_chunks().any(|chunk| chunk.valid().contains(telling));
    let lacking = bytes.iter().any(|byte| matches!(byte, 0x81 | 0x8d | 0x8f | 0x90 | 0x9d));
    let foreign = bytes.windows(4).any(|run| run.iter().all(|&byte| byte > 0xa0));
    (mixed || lacking || foreign).then_some(first)
}

fn convert(mut bytes: &[u8], encoding: &'static Encoding) -> Result<String, ReadError> {
    let (mut decoder, mut text) = (encoding.new_decoder_with_bom_removal(), String::new());
    loop {
        let expected = if encoding == WINDOWS_1252 { bytes.len() } else { bytes.len() / 2 };
        reserve_text(&mut text, expected + expected / 8 + 16)?;
        match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
            (DecoderResult::InputEmpty, _) => return Ok(text),
            (DecoderResult::OutputFull, read) => bytes = &bytes[read..],
            (DecoderResult::Malformed(..), _) => {
                return Err(ErrorKind::Encoding.at(line_ends(text.as_bytes()) + 1));
            }
        }
    }
}
