//! Choosing among a file's drafts, without a silent guess.

use alloc::vec::Vec;

use crate::formats::clues::{FOREIGN_FAULTS, NEARER, RECURRING_STRANGERS, REPEATS};
use crate::formats::layouts::{Claim, Draft, Offers, Rows, Seats};
use crate::formats::lists::{Judge, Verdict};
use crate::formats::printable::excerpt;
use crate::formats::text::{is_digits, words};
use crate::formats::{ErrorKind, Format, Given, Origin, Preferences, ReadError, Warning};

/// How many faults are looked for in a draft before its share of them is plain.
const PATIENCE: usize = 10_000;

/// A draft, and what became of it.
type Tried<'d, 't> = (&'d Draft<'t>, Verdict);

/// The only lawful draft or the usual one, and its lists; else the faults of the nearest.
pub(crate) fn choose<'t>(
    offers: Offers<'t>,
    seats: &[Seats],
    given: &Given,
) -> Result<(Draft<'t>, Preferences), ReadError> {
    let Offers { drafts, refusal, .. } = obedient(offers, given);
    let judge = Judge { given, seats };
    let (mut taken, mut strained): (_, Option<Tried<'_, '_>>) = (None, None);
    for (at, draft) in drafts.iter().enumerate() {
        let verdict = judge.verdict(draft, 1)?;
        let is_trusted = draft.is_usual && !given.all.indifferent || given.format.is_some();
        // Where names may be missing, that speaks no more against the usual table.
        let is_usual_table =
            |(draft, _): &Tried<'_, '_>| draft.is_usual && draft.format == Format::Table;
        let is_outdone = given.all.allow_missing
            && !draft.is_usual
            && strained.as_ref().is_some_and(is_usual_table);
        if verdict.lists.is_none() || is_outdone || !is_trusted && !is_recognised(draft, &verdict) {
            continue;
        } else if is_declared(draft, given)
            && (!verdict.is_strained || given.all.two_sides.is_some())
        {
            taken = Some((draft, verdict));
        } else if !verdict.is_strained {
            taken = Some(settle(&judge, (draft, verdict), &drafts[at + 1..])?);
        } else {
            strained.get_or_insert((draft, verdict));
            continue;
        }
        break;
    }
    let (draft, verdict) = match (taken, refusal, strained) {
        (Some(tried), ..) | (None, None, Some(tried)) => tried,
        (None, Some(refusal), _) => return Err(refusal),
        (None, None, None) => return Err(nearest(&judge, &drafts)?),
    };
    verdict.ties.into_error().map_or(Ok(()), Err)?;
    Ok((draft.clone(), verdict.lists.ok_or(ErrorKind::UnknownFormat)?))
}

/// The drafts that have the columns and the sides that the reading gives.
fn obedient<'t>(mut offers: Offers<'t>, given: &Given) -> Offers<'t> {
    if offers.declared > 0 {
        offers.drafts[offers.declared..].iter_mut().for_each(|draft| draft.claim = Claim::Fallback);
    }
    offers.drafts.retain(|draft| draft.groups.iter().all(|group| !group.rows.rows.is_empty()));
    let has =
        |draft: &Draft<'_>, name| draft.settled.iter().any(|settled| settled.found.contains(name));
    for name in given.columns().filter(|name| !given.optional.contains(name)) {
        if !offers.drafts.is_empty() && !offers.drafts.iter().any(|draft| has(draft, name)) {
            let lacking =
                ErrorKind::NoSuch { what: "column", name: excerpt(name), known: Vec::new() };
            offers.refusal.get_or_insert(lacking.into());
        }
        offers.drafts.retain(|draft| has(draft, name));
    }
    let counts_so = |draft: &Draft<'_>| {
        given.count_from().is_none_or(|first| draft.groups[0].first_number == Some(first))
    };
    if offers.drafts.iter().any(counts_so) {
        offers
            .drafts
            .iter_mut()
            .filter(|draft| !counts_so(draft))
            .for_each(|draft| draft.claim = Claim::Fallback);
        offers.drafts.sort_by_key(|draft| !counts_so(draft));
    }
    match given.all.two_sides {
        Some(false) => offers.drafts.retain(|draft| draft.groups.len() == 1),
        Some(true) => {
            offers.drafts.sort_by_key(|draft| draft.groups.len() == 1);
            offers
                .drafts
                .iter_mut()
                .for_each(|draft| draft.groups.resize(2, Rows::default().finish()));
        }
        None => {}
    }
    offers
}

/// Whether the reading names this draft, so that no other is its rival.
fn is_declared(draft: &Draft<'_>, given: &Given) -> bool {
    let formats = [given.format, given.all.other_side.format.or(given.format)];
    draft.settled.iter().zip(formats).all(|(settled, format)| settled.reading.format == format)
        && (draft.groups[0].first_number.is_none() || given.count_from().is_some())
        && draft.settled[0].reading.sheet.is_some() == given.sheet.is_some()
}

/// Weighs the first lawful draft against the later ones.
///
/// Lists that are mutual throughout do not come about by chance. So of unusual readings the only
/// mutual one is taken, with a warning as for the usual one.
fn settle<'d, 't>(
    judge: &Judge<'_>,
    first: Tried<'d, 't>,
    rivals: &'d [Draft<'t>],
) -> Result<Tried<'d, 't>, ReadError> {
    let (least, mut lawful) = (one_sided(&first.1), Vec::from([first]));
    for rival in
        rivals.iter().filter(|it| it.claim == Claim::Equal || it.claim == Claim::Weak && least > 0)
    {
        let verdict = judge.verdict(rival, 1)?;
        let Some(lists) = verdict.lists.as_ref().filter(|_| !verdict.is_strained) else { continue };
        let is_new =
            lawful.iter().filter_map(|it| it.1.lists.as_ref()).all(|it| !it.says_the_same(lists));
        let is_strong = rival.claim == Claim::Equal || one_sided(&verdict) < least;
        if is_new && is_strong && is_recognised(rival, &verdict) {
            lawful.push((rival, verdict));
        }
    }
    let mut mutual = (0..lawful.len()).filter(|&at| one_sided(&lawful[at].1) == 0);
    let usual = lawful.iter().position(|(draft, _)| draft.is_usual);
    let taken = match (usual, mutual.next(), mutual.next()) {
        _ if lawful.len() == 1 => 0,
        (Some(at), ..) | (None, Some(at), None) => at,
        _ => {
            let readings = lawful.iter().map(|(draft, _)| draft.reading.clone()).collect();
            return Err(ErrorKind::SeveralReadings { readings }.into());
        }
    };
    let (draft, mut verdict) = lawful.remove(taken);
    if let (Some(lists), Some((other, _))) = (&mut verdict.lists, lawful.first()) {
        let (taken, other) = (draft.reading.clone(), other.reading.clone());
        lists.warnings.insert(0, Warning::OtherReading { taken, other });
    }
    Ok((draft, verdict))
}

/// Whether the layout shows in more than the want of faults: in its marks, or in entries that are
/// agents or that recur as another side's names do.
fn is_recognised(draft: &Draft<'_>, verdict: &Verdict) -> bool {
    let has_agents = verdict.known > 0 && verdict.known >= verdict.unknown;
    (draft.is_marked || has_agents || lacks_a_side(verdict) && !is_prose(draft))
        && one_sided(verdict) <= draft.most_one_sided
}

/// Whether the owners are rather the beginnings of sentences, as in `Ann wants Bob, then Cy`: they
/// are long, and have a word in common.
fn is_prose(draft: &Draft<'_>) -> bool {
    let mut owners = draft.groups[0].rows.rows.iter().map(|row| words(&row.owner));
    let Some(first) = owners.next().filter(|first| !draft.is_marked && first.clone().count() > 2)
    else {
        return false;
    };
    first.skip(1).take(8).any(|word| owners.clone().all(|mut other| other.any(|it| it == word)))
}

fn one_sided(verdict: &Verdict) -> usize {
    verdict.lists.as_ref().map_or(0, Preferences::one_sided_count)
}

/// Whether the entries are those of a side that the file does not have.
fn lacks_a_side(verdict: &Verdict) -> bool {
    let has_repeats = verdict.faults.kinds().filter(|it| {
        matches!(it, ErrorKind::RepeatedAgent { .. } | ErrorKind::RepeatedEntry { .. })
    });
    let are_strangers =
        verdict.known == 0 && RECURRING_STRANGERS.is_met(verdict.recurring, verdict.unknown.max(1));
    let are_namesakes = verdict.rows > 2
        && 2 * verdict.own_entries > verdict.rows
        && verdict.known > 2 * verdict.own_entries;
    (are_strangers || are_namesakes && verdict.unknown == 0)
        && !REPEATS.is_met(has_repeats.count(), verdict.rows)
}

/// The refusal of a file that has no lawful draft.
fn nearest(judge: &Judge<'_>, drafts: &[Draft<'_>]) -> Result<ReadError, ReadError> {
    // Faults for each entry and row, where a later draft has to be clearly nearer.
    let distance = |draft: &Draft<'_>, it: &Verdict| {
        let share = it.faults.count as f64 / (it.known + it.unknown + it.rows) as f64;
        if draft.is_marked { share } else { NEARER * share }
    };
    let mut nearest: Option<(&Draft<'_>, Verdict)> = None;
    for draft in drafts {
        let verdict = judge.verdict(draft, PATIENCE)?;
        // Lists that are lawful but for the file of capacities leave that file to blame.
        if verdict.faults.are_all_of(Origin::Capacities)
            && (draft.is_usual || is_recognised(draft, &verdict))
        {
            return Ok(verdict.faults.into_error().unwrap_or(ErrorKind::UnknownFormat.into()));
        }
        let is_nearer = |(best, it): &(&Draft<'_>, Verdict)| {
            let is_one_side = lacks_a_side(it) && it.own_entries == 0 && best.groups.len() == 1;
            !is_one_side && NEARER * distance(draft, &verdict) < distance(best, it)
        };
        if verdict.faults.count > 0 && nearest.as_ref().is_none_or(is_nearer) {
            nearest = Some((draft, verdict));
        }
    }
    let Some((draft, mut verdict)) = nearest else { return Ok(ErrorKind::UnknownFormat.into()) };
    let line = draft.groups[0].rows.rows.first().map_or(1, |row| row.line);
    let has_slips = verdict
        .faults
        .kinds()
        .any(|it| matches!(it, ErrorKind::NoList { suggestion: Some(_), .. }));
    let is_foreign = verdict.known == 0
        && verdict.unknown > 2
        && !has_slips
        && draft.settled[0].columns.is_none();
    let is_near = draft.is_marked && !is_foreign
        || verdict.known > 0 && distance(draft, &verdict) < FOREIGN_FAULTS
        || draft.is_usual
            && verdict.known + verdict.unknown < 8
            && (has_slips || verdict.unknown == 0);
    let is_side = draft.is_marked || verdict.rows > 2 && !is_prose(draft);
    let lacks_second = draft.groups.get(1).is_some_and(|second| second.rows.rows.is_empty());
    let is_one_side = draft.groups.len() == 1 && lacks_a_side(&verdict) && is_side || lacks_second;
    if is_one_side && !judge.given.all.indifferent {
        return Ok(ErrorKind::OneSide.into());
    } else if !is_near && judge.given.format.is_none() && draft.groups.len() == 1 {
        return Ok(ErrorKind::UnknownFormat.at(line));
    }
    verdict.faults.append(verdict.ties);
    let error = verdict.faults.into_error().unwrap_or(ErrorKind::UnknownFormat.into());
    let has_namesake = matches!(error.kind(), ErrorKind::OwnList { name } if judge.given.all.indifferent || is_digits(name));
    Ok(if has_namesake {
        error.advised(" If those who are listed are another side, pass --two-sides.")
    } else {
        error
    })
}
