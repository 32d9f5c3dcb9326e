//! Two tables, one above the other, each under its own header: a table for each side.

use alloc::vec::Vec;

use super::draft::{Claim, Offers};
use super::table;
use super::words::Heading;
use crate::formats::cells::{Row, Sheet};
use crate::formats::text::SAMPLE;
use crate::formats::{Alternative, Options, ReadError};

pub(super) fn offer<'t>(
    sheet: &Sheet,
    options: &Options,
    offers: &mut Offers<'t>,
) -> Result<(), ReadError> {
    let rows = &sheet.rows[..];
    let is_title = |row: &Row| sheet.filled(row).nth(1).is_none();
    let is_apart =
        |&at: &usize| at == 0 || is_title(&rows[at - 1]) || rows[at - 1].line + 1 < rows[at].line;
    let is_header = |&at: &usize| {
        let mut headings = sheet.filled(&rows[at]).take(SAMPLE).map(Heading::new);
        !is_title(&rows[at]) && headings.any(|heading| heading.is_choice())
    };
    let headers: Vec<_> = (0..rows.len()).filter(is_apart).take(SAMPLE).filter(is_header).collect();
    let [first, second] = headers[..] else { return Ok(()) };
    let is_headed = second > 1
        && is_title(&rows[second - 1])
        && rows[second - 2].line + 1 < rows[second - 1].line;
    let (upper, lower) = rows.split_at(second - usize::from(is_headed));
    if upper.len() <= first + 1 || options.has_other_side {
        return Ok(());
    }
    let mut options = options.clone();
    options.has_other_side = true;
    let upper = table::offer(&sheet.part(upper)?, &options)?;
    options.is_other_side = true;
    for mut draft in upper.paired(&table::offer(&sheet.part(lower)?, &options)?) {
        draft.reading = Alternative::new("a table for each side", "--format two-sided");
        offers.drafts.push(draft.claim(Claim::Fallback));
    }
    Ok(())
}
