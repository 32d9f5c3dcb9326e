//! Choosing among a file's drafts, without a silent guess.

use alloc::vec::Vec;

use super::Preferences;
use super::judge::{Judge, Verdict};
use crate::formats::layouts::{Claim, Draft, Offers, Seats};
use crate::formats::text::words;
use crate::formats::{ErrorKind, Format, Options, ReadError, Warning};

/// How many faults are looked for in a draft before its share of them is plain.
const PATIENCE: usize = 10_000;

/// The lists of the only lawful draft, or of the usual one; else the faults of the nearest.
pub(in crate::formats) fn choose(
    mut offers: Offers<'_>,
    seats: &[Seats],
    options: &Options,
    encodings: Vec<Warning>,
) -> Result<Preferences, ReadError> {
    offers.drafts.retain(|draft| draft.groups.iter().all(|group| !group.rows.rows.is_empty()));
    let judge = Judge { options, seats };
    let (mut taken, mut strained): (_, Option<(&Draft<'_>, _)>) = (None, None);
    for (at, draft) in offers.drafts.iter().enumerate() {
        let verdict = judge.verdict(draft, 1)?;
        let is_trusted = draft.is_usual && !options.indifferent || options.format.is_some();
        // Where names may be missing, that speaks no more against the usual table.
        let is_outdone = options.allow_missing
            && !draft.is_usual
            && strained.as_ref().is_some_and(|it| it.0.is_usual && it.0.format == Format::Table);
        if verdict.lists.is_none() || is_outdone || !is_trusted && !is_recognised(draft, &verdict) {
            continue;
        } else if !verdict.is_strained {
            taken = Some(settle(&judge, (draft, verdict), &offers.drafts[at + 1..])?);
            break;
        }
        strained.get_or_insert((draft, verdict));
    }
    let verdict = match (taken, offers.refusal, strained) {
        (Some(verdict), ..) | (None, None, Some((_, verdict))) => verdict,
        (None, Some(refusal), _) => return Err(refusal),
        (None, None, None) => return Err(nearest(&judge, &offers.drafts)?),
    };
    verdict.ties.into_error().map_or(Ok(()), Err)?;
    let mut lists = verdict.lists.ok_or(ErrorKind::UnknownFormat)?;
    lists.warnings.splice(..0, encodings);
    Ok(lists)
}

/// Weighs the first lawful draft against the later ones.
///
/// Lists that are mutual throughout do not come about by chance. So of unusual readings the only
/// mutual one is taken, with a warning as for the usual one.
fn settle(
    judge: &Judge<'_>,
    first: (&Draft<'_>, Verdict),
    rivals: &[Draft<'_>],
) -> Result<Verdict, ReadError> {
    let mut lawful = Vec::from([first]);
    for rival in rivals {
        let least = one_sided(&lawful[0].1);
        if rival.claim == Claim::Fallback || rival.claim == Claim::Weak && least == 0 {
            continue;
        }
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
    Ok(verdict)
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
    let are_strangers = verdict.known == 0 && 3 * verdict.recurring >= verdict.unknown.max(1);
    let are_namesakes = verdict.rows > 2
        && 2 * verdict.own_entries > verdict.rows
        && verdict.known > 2 * verdict.own_entries;
    (are_strangers || are_namesakes && verdict.unknown == 0)
        && 8 * has_repeats.count() < verdict.rows
}

/// The refusal of a file that has no lawful draft.
fn nearest(judge: &Judge<'_>, drafts: &[Draft<'_>]) -> Result<ReadError, ReadError> {
    // Faults for each entry and row, where a later draft has to be clearly nearer.
    let distance = |draft: &Draft<'_>, it: &Verdict| {
        let share = it.faults.count as f64 / (it.known + it.unknown + it.rows) as f64;
        if draft.is_marked { share } else { 1.5 * share }
    };
    let mut nearest: Option<(&Draft<'_>, Verdict)> = None;
    for draft in drafts {
        let verdict = judge.verdict(draft, PATIENCE)?;
        let is_nearer = |(best, it): &(&Draft<'_>, Verdict)| {
            let is_one_side = lacks_a_side(it) && it.own_entries == 0 && best.groups.len() == 1;
            !is_one_side && 1.5 * distance(draft, &verdict) < distance(best, it)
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
    let is_foreign =
        verdict.known == 0 && verdict.unknown > 2 && !has_slips && draft.columns.is_empty();
    let is_near = draft.is_marked && !is_foreign
        || verdict.known > 0 && distance(draft, &verdict) < 0.6
        || draft.is_usual
            && verdict.known + verdict.unknown < 8
            && (has_slips || verdict.unknown == 0);
    let is_side = draft.is_marked || verdict.rows > 2 && !is_prose(draft);
    if draft.groups.len() == 1 && lacks_a_side(&verdict) && is_side {
        return Ok(ErrorKind::OneSide.into());
    } else if !is_near && judge.options.format.is_none() && draft.groups.len() == 1 {
        return Ok(ErrorKind::UnknownFormat.at(line));
    }
    verdict.faults.append(verdict.ties);
    Ok(verdict.faults.into_error().unwrap_or(ErrorKind::UnknownFormat.into()))
}
