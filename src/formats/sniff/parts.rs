//! Files with several parts that may hold lists: the sheets of a workbook, or the keys of an object.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::formats::layouts::{Draft, Offers};
use crate::formats::printable::{Quoted, excerpt};
use crate::formats::warning::Tally;
use crate::formats::{Alternative, ErrorKind, Given, Origin, ReadError};

pub(super) struct Part<'t> {
    name: String,
    line: usize,
    offers: Offers<'t>,
}

/// What the reading says of the part with this name.
pub(super) fn given_for(name: &str, given: &Given) -> Given {
    match second_sheet(given) {
        Some(second) if second.eq_ignore_ascii_case(name) => {
            let second = given.of(Origin::OtherSide);
            second.in_format(second.format.or(given.format))
        }
        Some(_) => given.first_of_two(),
        None => given.clone(),
    }
}

fn second_sheet(given: &Given) -> Option<&String> {
    given.all.other_side.sheet.as_ref().filter(|_| !given.has_other_side)
}

impl<'t> Part<'t> {
    pub(super) fn new(name: &str, line: usize, offers: Offers<'t>) -> Self {
        let offers = offers.each(|draft| draft.settled[0].reading.sheet = Some(name.into()));
        Self { name: name.into(), line, offers }
    }
}

/// Any two parts as two sides, and each alone.
pub(super) fn of_keys<'t>(
    mut parts: Vec<Part<'t>>,
    given: &Given,
) -> Result<Offers<'t>, ReadError> {
    if given.sheet.is_some() || parts.len() == 1 {
        return chosen(parts, given);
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
pub(crate) fn of_workbook<'t>(
    worksheets: &[crate::formats::cells::workbook::Worksheet],
    given: &Given,
) -> Result<Offers<'t>, ReadError> {
    let mut parts = Vec::new();
    for worksheet in worksheets.iter().filter(|it| given.sheet.is_some() || it.is_shown()) {
        let (mut offers, given) = (Offers::default(), given_for(&worksheet.name, given));
        let found = worksheet.sheet().and_then(|sheet| super::sheets::of_sheet(sheet, &given));
        found.map(|found| offers = found).or_else(|error| offers.refuse(error))?;
        let offers = offers.each(|draft| draft.warnings.extend(worksheet.warnings.iter().cloned()));
        parts.push(Part::new(&worksheet.name, 1, offers));
    }
    let has_lists = |Part { offers, .. }: &Part<'_>| {
        let is_doubt = |it: &ReadError| {
            matches!(it.kind(), ErrorKind::SeveralReadings { .. } | ErrorKind::Ambiguous { .. })
        };
        offers.drafts.iter().any(|it| it.is_marked) || offers.refusal.as_ref().is_some_and(is_doubt)
    };
    if given.sheet.is_none() && parts.iter().any(has_lists) {
        parts.retain(has_lists);
    }
    if given.sheet.is_none() && parts.len() > 1 {
        let names: Vec<_> = parts.iter().take(8).map(|part| &*part.name).collect();
        let both = (names.len() == 2).then(|| reading(&names));
        let readings = names.chunks(1).map(reading).chain(both).collect();
        return Err(ErrorKind::SeveralReadings { readings }.into());
    }
    chosen(parts, given)
}

/// The parts that the options name, or else the first.
fn chosen<'t>(mut parts: Vec<Part<'t>>, given: &Given) -> Result<Offers<'t>, ReadError> {
    let known: Vec<_> = parts.iter().take(20).map(|part| excerpt(&part.name)).collect();
    let mut take = |name: &String| match parts
        .iter()
        .position(|it| it.name.eq_ignore_ascii_case(name))
    {
        Some(at) => Ok(parts.remove(at).offers),
        None => Err(ErrorKind::NoSuch { what: "sheet", name: excerpt(name), known: known.clone() }),
    };
    match (&given.sheet, second_sheet(given)) {
        (None, _) => Ok(parts.into_iter().next().ok_or(ErrorKind::Empty)?.offers),
        (Some(only), None) => Ok(take(only)?),
        (Some(first), Some(second)) => Ok(take(first)?.with_second(take(second)?)),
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
