//! The layouts of rows of cells, wherever those came from.

use super::draft::{Claim, Offers};
use super::{grid, long, numbered, stacked, table, turned};
use crate::formats::cells::Sheet;
use crate::formats::{Format, Options, ReadError};

/// What the layouts make of rows of cells.
pub(super) fn of_sheet<'t>(sheet: &Sheet, options: &Options) -> Result<Offers<'t>, ReadError> {
    let mut offers = Offers::default();
    if long::offer(sheet, options, &mut offers)? || grid::offer(sheet, options, &mut offers)? {
        return Ok(offers);
    }
    if options.allows(Format::Table) || options.allows(Format::TwoSided) {
        stacked::offer(sheet, options, &mut offers)?;
    }
    let is_stacked = !offers.drafts.is_empty();
    if options.allows(Format::Table) {
        offers.append(table::offer(sheet, options)?.each(|draft| {
            draft.claim = if is_stacked { Claim::Fallback } else { draft.claim };
        }));
    }
    numbered::offer_cells(sheet, options, &mut offers)?;
    if options.allows(Format::Rows) {
        offers.drafts.extend(numbered::by_absence(sheet)?);
    }
    if options.allows(Format::Columns) {
        turned::offer(sheet, options, &mut offers)?;
    }
    Ok(offers)
}
