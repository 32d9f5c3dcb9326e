//! The layouts of rows of cells, wherever those came from.

use super::{grid, long, numbered, stacked, table, turned};
use crate::formats::Format::{self, Columns, Long, Ranks, Rows, Scores, Table, TwoSided};
use crate::formats::cells::Sheet;
use crate::formats::layouts::{Claim, Offers};
use crate::formats::{Given, ReadError};

/// Adds a layout's drafts, and returns whether the sheet can be nothing else.
type Offer = for<'t> fn(&Sheet, &Given, &mut Offers<'t>) -> Result<bool, ReadError>;

/// Each layout under the formats that name it, the strictest first.
const SHEETS: [(&[Format], Offer); 6] = [
    (&[Long, Ranks, Scores], long::offer),
    (&[Ranks, Scores], grid::offer),
    (&[Table, TwoSided], stacked::offer),
    (&[Table], one_table),
    (&[Rows, TwoSided], numbered::offer_cells),
    (&[Columns], turned::offer),
];

pub(super) fn of_sheet<'t>(sheet: &Sheet, given: &Given) -> Result<Offers<'t>, ReadError> {
    let mut offers = Offers::default();
    for (formats, offer) in SHEETS {
        if formats.iter().any(|&format| given.allows(format)) && offer(sheet, given, &mut offers)? {
            break;
        }
    }
    Ok(offers)
}

fn one_table(sheet: &Sheet, given: &Given, offers: &mut Offers<'_>) -> Result<bool, ReadError> {
    let least = if offers.drafts.is_empty() { Claim::Equal } else { Claim::Fallback };
    offers.append(table::offer(sheet, given)?.each(|draft| draft.claim = draft.claim.max(least)));
    Ok(false)
}
