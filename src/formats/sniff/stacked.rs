//! Two tables, one above the other, each under its own header: a table for each side.

use alloc::vec::Vec;

use super::table;
use crate::formats::cells::{Row, Sheet};
use crate::formats::clues::Heading;
use crate::formats::layouts::{Claim, Offers};
use crate::formats::text::SAMPLE;
use crate::formats::{Format, Given, Origin, ReadError};

pub(super) fn offer<'t>(
    sheet: &Sheet,
    given: &Given,
    offers: &mut Offers<'t>,
) -> Result<bool, ReadError> {
    let rows = &sheet.rows[..];
    let is_title = |row: &Row| sheet.filled(row).nth(1).is_none();
    let is_apart =
        |&at: &usize| at == 0 || is_title(&rows[at - 1]) || rows[at - 1].line + 1 < rows[at].line;
    let is_header = |&at: &usize| {
        let mut headings = sheet.filled(&rows[at]).take(SAMPLE).map(Heading::new);
        !is_title(&rows[at]) && headings.any(|heading| heading.is_choice())
    };
    let headers: Vec<_> = (0..rows.len()).filter(is_apart).take(SAMPLE).filter(is_header).collect();
    let [first, second] = headers[..] else { return Ok(false) };
    let is_headed = second > 1
        && is_title(&rows[second - 1])
        && rows[second - 2].line + 1 < rows[second - 1].line;
    let (upper, lower) = rows.split_at(second - usize::from(is_headed));
    if upper.len() <= first + 1 || given.has_other_side {
        return Ok(false);
    }
    let upper = table::offer(&sheet.part(upper)?, &given.first_of_two())?;
    let drafts = upper.paired(&table::offer(&sheet.part(lower)?, &given.of(Origin::OtherSide))?);
    let named =
        drafts.into_iter().map(|draft| draft.named("a table for each side", Format::TwoSided));
    offers.drafts.extend(named.map(|draft| draft.claim(Claim::Fallback)));
    Ok(false)
}
