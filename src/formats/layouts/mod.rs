//! The second step of reading: each layout that a file may have makes a draft of its lists.
//!
//! A layout looks at shapes, never at whether the lists are lawful, and offers nothing where the
//! shape is not its own. To add one, write a function that offers its drafts, and call it here.

mod counted;
mod draft;
mod grid;
mod labelled;
mod long;
mod named;
mod nested;
mod numbered;
mod parts;
mod records;
mod sheets;
mod stacked;
mod table;
mod turned;
mod words;

pub(super) use draft::{Claim, Draft, Group, List, Offers, Seats};
pub(super) use nested::seats_in;
#[cfg(feature = "workbooks")]
pub(super) use parts::of_workbook;
pub(super) use words::Heading;

use self::sheets::of_sheet;
use super::cells::{Sheet, literal, yaml};
use super::text::{self, SAMPLE, data_lines, is_comment, lines};
use super::{ErrorKind, Format, Options, ReadError, Warning};

/// What the layouts make of a text.
pub(super) fn of_text<'t>(text: &'t str, options: &Options) -> Result<Offers<'t>, ReadError> {
    const WHAT: &str = "the lists were read best first, though this line may say otherwise. If \
                        they run from worst to best, pass --worst-first";
    let is_prose = |line: &str| {
        is_comment(line)
            || !named::is_delimited(line.trim_end_matches([',', ';']).replace(", ", " ").as_str())
    };
    let mut top = lines(text).take(10).filter(|line| line.text.len() < 300 && is_prose(line.text));
    let reversal =
        top.find(|line| !options.worst_first && Heading::new(line.text).reverses_lists());
    let warning = reversal.map(|line| Warning::Assumed { line: line.number, what: WHAT });
    Ok(of_lines(text, options)?.each(|draft| draft.warnings.extend(warning.clone())))
}

fn of_lines<'t>(text: &'t str, options: &Options) -> Result<Offers<'t>, ReadError> {
    data_lines(text).next().ok_or(ErrorKind::Empty)?;
    let mut offers = Offers::default();
    if options.format == Some(Format::Json) || literal::is_plain(text) {
        return nested::offer(&literal::read(text)?, Format::Json, options);
    }
    if options.format.is_none() && literal::is_possible(text) {
        match literal::read(text).and_then(|tree| nested::offer(&tree, Format::Json, options)) {
            Ok(nested) => offers = nested,
            Err(error) if text.trim_start().starts_with('{') => offers.refuse(error)?,
            Err(_) => {}
        }
    }
    if counted::offer(text, options, &mut offers)? {
        return Ok(offers);
    }
    let is_named = named::is_likely(text);
    if options.format.map_or(is_named, |it| matches!(it, Format::Named | Format::TwoSided)) {
        offers.append(named::offer(text, options)?);
    }
    let has_flow = || offers.refusal.is_some() || !is_named || text.contains(['[', '{']);
    if options.format.map_or_else(|| yaml::is_possible(text) && has_flow(), |it| it == Format::Yaml)
    {
        match yaml::read(text).and_then(|tree| nested::offer(&tree, Format::Yaml, options)) {
            Ok(nested) if !nested.drafts.is_empty() || nested.refusal.is_some() => {
                offers.refusal = None;
                offers.append(nested.each(|draft| draft.is_usual = false));
                return Ok(offers);
            }
            Ok(_) => {}
            Err(error) if !is_named || options.format.is_some() => offers.refuse(error)?,
            Err(_) => {}
        }
    }
    if options.format.map_or(!is_named, Format::is_of_cells) {
        of_cells(text, options, &mut offers)?;
    }
    Ok(offers)
}

/// Lines without colons, cut into cells in each way that they may be.
fn of_cells<'t>(
    text: &'t str,
    options: &Options,
    offers: &mut Offers<'t>,
) -> Result<(), ReadError> {
    if labelled::offer_uncounted(text, options, offers)? {
        return Ok(());
    }
    let delimiter = text::delimiter(text).filter(|_| !turned::is_printed_by_r(text));
    let (is_usual, before) = (delimiter.is_some() || options.format.is_some(), offers.drafts.len());
    match Sheet::delimited(text, delimiter.unwrap_or(b' ')) {
        Ok(sheet) => offers.append(of_sheet(&sheet, options)?.each(|it| it.is_usual &= is_usual)),
        Err(error) => offers.refuse(error)?,
    }
    let sample = || data_lines(text).take(SAMPLE).map(|line| line.text);
    let is_aligned = |line: &str| line.contains("  ") && line.contains(char::is_alphabetic);
    if delimiter.is_none()
        && 2 * sample().filter(|line| is_aligned(line)).count() > sample().count()
    {
        let aligned = of_sheet(&Sheet::aligned(text)?, options)?.drafts.into_iter();
        let tables =
            offers.drafts[before..].iter_mut().filter(|draft| draft.format == Format::Table);
        tables.for_each(|draft| draft.claim = Claim::Fallback);
        offers.drafts.splice(before..before, aligned.map(|draft| draft.usual(false)));
    }
    if options.format.is_none() {
        offers.drafts.extend(named::with_other_marks(text, options)?);
    }
    Ok(())
}
