//! Files with several parts that may hold lists: the sheets of a workbook, or the keys of an object.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::draft::{Draft, Offers};
use crate::formats::printable::{Quoted, excerpt};
use crate::formats::warning::Tally;
use crate::formats::{Alternative, ErrorKind, Options, ReadError};

pub(super) struct Part<'t> {
    pub(super) name: String,
    pub(super) line: usize,
    pub(super) offers: Offers<'t>,
}

/// Any two parts as two sides, and each alone.
pub(super) fn of_keys<'t>(
    mut parts: Vec<Part<'t>>,
    options: &Options,
) -> Result<Offers<'t>, ReadError> {
    if !options.sheets.is_empty() || parts.len() == 1 {
        return chosen(parts, options);
    }
    let mut offers = Offers::default();
    let mut add = |used: &[usize], mut drafts: Vec<Draft<'t>>| {
        let mut skipped = Tally::default();
        let unused = parts.iter().enumerate().filter(|(at, _)| !used.contains(at));
        unused.for_each(|(_, part)| skipped.add(part.line, &part.name));
        for draft in &mut drafts {
            let names: Vec<_> = used.iter().map(|&at| &*parts[at].name).collect();
            let Alternative { what, flag } = reading(&names);
            let start =
                if draft.groups[0].first_number == Some(0) { " --count-from 0" } else { "" };
            (draft.reading, draft.is_usual) = (Alternative::new(what, flag + start), false);
            draft.warnings.extend(skipped.clone().skipped_lines());
        }
        offers.drafts.append(&mut drafts);
    };
    for second in 0..parts.len() {
        (0..second).for_each(|first| {
            add(&[first, second], parts[first].offers.paired(&parts[second].offers))
        });
    }
    (0..parts.len()).for_each(|at| add(&[at], parts[at].offers.drafts.clone()));
    offers.refusal = parts.iter_mut().find_map(|part| part.offers.refusal.take());
    Ok(offers)
}

/// The sheets that are asked for, or else the only one that holds lists.
#[cfg(feature = "workbooks")]
pub(in crate::formats) fn of_workbook<'t>(
    worksheets: &[crate::formats::cells::workbook::Worksheet],
    options: &Options,
) -> Result<Offers<'t>, ReadError> {
    let mut parts = Vec::new();
    for worksheet in worksheets {
        if !options.sheets.is_empty() || !worksheet.is_hidden && !worksheet.sheet.rows.is_empty() {
            let mut offers = Offers::default();
            match super::sheets::of_sheet(&worksheet.sheet, options) {
                Ok(found) => offers = found,
                Err(error) => offers.refuse(error)?,
            }
            parts.push(Part { name: worksheet.name.clone(), line: 1, offers });
        }
    }
    let has_lists = |Part { offers, .. }: &Part<'_>| {
        let is_doubt = |it: &ReadError| {
            matches!(it.kind(), ErrorKind::SeveralReadings { .. } | ErrorKind::Ambiguous { .. })
        };
        offers.drafts.iter().any(|it| it.is_marked) || offers.refusal.as_ref().is_some_and(is_doubt)
    };
    if options.sheets.is_empty() && parts.iter().any(has_lists) {
        parts.retain(has_lists);
    }
    if options.sheets.is_empty() && parts.len() > 1 {
        let names: Vec<_> = parts.iter().take(8).map(|part| &*part.name).collect();
        let both = (names.len() == 2).then(|| reading(&names));
        let readings = names.chunks(1).map(reading).chain(both).collect();
        return Err(ErrorKind::SeveralReadings { readings }.into());
    }
    chosen(parts, options)
}

/// The parts that the options name, or else the first.
fn chosen<'t>(mut parts: Vec<Part<'t>>, options: &Options) -> Result<Offers<'t>, ReadError> {
    let known: Vec<_> = parts.iter().take(20).map(|part| excerpt(&part.name)).collect();
    let mut take = |name: &String| match parts
        .iter()
        .position(|it| it.name.eq_ignore_ascii_case(name))
    {
        Some(at) => Ok(parts.remove(at).offers),
        None => Err(ErrorKind::NoSuch { what: "sheet", name: excerpt(name), known: known.clone() }),
    };
    match &options.sheets[..] {
        [] => Ok(parts.into_iter().next().ok_or(ErrorKind::Empty)?.offers),
        [only] => Ok(take(only)?),
        [first, second] => {
            let (first, second) = (take(first)?, take(second)?);
            Ok(Offers { drafts: first.paired(&second), refusal: first.refusal.or(second.refusal) })
        }
        [_, _, third, ..] => {
            Err(ErrorKind::unexpected(third, "at most two sheets, one for each side").into())
        }
    }
}

fn reading(names: &[&str]) -> Alternative {
    let quoted: Vec<_> = names.iter().map(|name| format!("{}", Quoted(&excerpt(name)))).collect();
    let what = if names.len() == 1 { "the lists in" } else { "two sides, in" };
    Alternative::new(
        format!("{what} {}", quoted.join(" and ")),
        format!("--sheet {}", quoted.join(" --sheet ")),
    )
}
