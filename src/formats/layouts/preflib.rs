//! PrefLib's ordinal files: `2: 1,{2,3}` is the list of two voters.

use alloc::rc::Rc;
use alloc::string::ToString;
use alloc::vec::Vec;

use super::{Draft, Rows};
use crate::Error;
use crate::formats::cells::Cell;
use crate::formats::limits::{push, small_file_limit};
use crate::formats::text::{SAMPLE, data_lines, is_digits, lines, trim};
use crate::formats::{ErrorKind, Format, Given, Names, ReadError};

const ORDINAL: [&str; 4] = ["soc", "soi", "toc", "toi"];
const ROW: &str = "a row of PrefLib, such as \"2: 1,{2,3}\". Its layout before 2022 is not read";

/// The text after `# KEY`, on each line that begins so.
fn fields<'t>(text: &'t str, key: &str) -> impl Iterator<Item = &'t str> {
    let top = lines(text).take_while(|line| line.text.is_empty() || line.text.starts_with('#'));
    top.filter_map(move |line| trim(line.text.strip_prefix('#')?).strip_prefix(key)).map(trim)
}

pub(crate) fn is_declared(text: &str, given: &Given) -> bool {
    let has_header =
        lines(text).take(SAMPLE).any(|line| line.text.starts_with("# NUMBER ALTERNATIVES:"));
    has_header || ORDINAL.iter().any(|kind| given.extension.eq_ignore_ascii_case(kind))
}

/// The voters are named `Voter 1`, `Voter 2`, …, and the alternatives as the header says.
pub(crate) fn read<'t>(text: &str) -> Result<Draft<'t>, ReadError> {
    if fields(text, "DATA TYPE:").any(|kind| !ORDINAL.contains(&kind)) {
        return Err(ErrorKind::unsupported("PrefLib data other than soc, soi, toc and toi").into());
    }
    let (mut numbers, mut texts) = (Names::default(), Names::default());
    for (number, name) in fields(text, "ALTERNATIVE NAME").filter_map(|field| field.split_once(':'))
    {
        if !numbers.add(trim(number))?.1 || !texts.add(trim(name))?.1 {
            return Err(ErrorKind::unexpected(
                name,
                "each PrefLib alternative to have its own name",
            )
            .into());
        }
    }
    let (mut rows, mut entries) = (Rows::default(), 0_usize);
    for line in data_lines(text) {
        let faulty = || ErrorKind::unexpected(line.text, ROW).at(line.number);
        let (count, list) = line.text.split_once(':').ok_or_else(faulty)?;
        let count: usize = trim(count).parse().map_err(|_| faulty())?;
        let (mut cells, mut is_tied) = (Vec::new(), false);
        for piece in list.split(',').map(trim).filter(|piece| !piece.is_empty()) {
            let number = trim(piece.trim_matches(['{', '}']));
            let text = match numbers.find(number.as_bytes()) {
                None if numbers.is_empty() && is_digits(number) => texts.add(number)?.0,
                known => known.ok_or_else(faulty)?,
            };
            push(&mut cells, (Cell { text, line: line.number as u32 }, is_tied))?;
            is_tied = (is_tied || piece.starts_with('{')) && !piece.ends_with('}');
        }
        entries = entries.saturating_add(count.saturating_mul(cells.len() + 8));
        Error::check_limit("voters' entries", entries, small_file_limit(text.len()))?;
        let list = rows.tied(cells.into_iter())?;
        for _ in 0..count {
            let voter = ["Voter ", &(rows.rows.len() + 1).to_string()].concat();
            rows.push(line.number, voter, list.clone())?;
        }
    }
    let (announced, found) = (fields(text, "NUMBER VOTERS:").next(), rows.rows.len() as u64);
    if let Some(expected) =
        announced.and_then(|count| count.parse().ok()).filter(|&count| count != found)
    {
        return Err(ErrorKind::WrongCount { what: "voters", expected, found }.into());
    }
    rows.texts = Rc::new(texts);
    Ok(Draft::new(Format::Preflib, "PrefLib's voters and their lists", [rows.finish()]).marked())
}
