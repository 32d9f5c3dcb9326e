//! The sniffer: it proposes readings for what the caller left open.
//!
//! Each layout that a file's shape allows makes a draft of the lists, together with the reading
//! that gives that draft and what was assumed on the way. `choice` then takes the lawful one. To
//! add a layout, give it a row in `TEXTS` here or in `sheets`.

mod body;
mod choice;
mod counted;
mod figures;
mod grid;
mod header;
mod labelled;
mod long;
mod named;
mod nested;
mod numbered;
mod pairs;
mod parts;
mod sheets;
mod stacked;
mod table;
mod turned;

use alloc::vec::Vec;

pub(crate) use self::body::Body;
pub(crate) use self::choice::choose;
pub(crate) use self::nested::seats_in;
pub(crate) use self::pairs::Kind;
#[cfg(feature = "workbooks")]
pub(crate) use self::parts::of_workbook;
use super::cells::{Sheet, literal, yaml};
use super::clues::{Heading, MOST};
use super::layouts::{Claim, Offers, preflib};
use super::text::{self, SAMPLE, data_lines, is_comment, lines};
use super::{ErrorKind, Format, Given, ReadError, Warning};

const CELLS: &[Format] = &[
    Format::Table,
    Format::Rows,
    Format::Columns,
    Format::Long,
    Format::Ranks,
    Format::Scores,
    Format::TwoSided,
];

/// One way to write lists as text.
struct Syntax {
    /// The format that names it, and the others that may be written in it.
    own: Option<Format>,
    others: &'static [Format],
    /// Whether the file says that it is written so, by its name or its own header.
    is_declared: fn(&str, &Given) -> bool,
    is_possible: fn(&str) -> bool,
    /// Adds its drafts, and returns whether the file can be nothing else.
    offer: for<'t> fn(&'t str, &Given, &mut Offers<'t>) -> Result<bool, ReadError>,
}

/// Those that are declared are tried first, and then those that are possible, the strictest first.
const TEXTS: [Syntax; 6] = [
    Syntax {
        own: Some(Format::Preflib),
        others: &[],
        is_declared: preflib::is_declared,
        is_possible: |_| false,
        offer: |text, _, offers| offers.offer(preflib::read(text)).map(|()| true),
    },
    Syntax {
        own: Some(Format::Json),
        others: CELLS,
        is_declared: |text, _| literal::is_plain(text),
        is_possible: literal::is_possible,
        offer: nested::offer_json,
    },
    Syntax {
        own: None,
        others: &[
            Format::Numbered,
            Format::TwoSided,
            Format::Hospitals,
            Format::Rows,
            Format::Table,
        ],
        is_declared: |_, _| false,
        is_possible: |_| true,
        offer: counted::offer,
    },
    Syntax {
        own: Some(Format::Named),
        others: &[Format::TwoSided],
        is_declared: |_, _| false,
        is_possible: named::is_likely,
        offer: named::offer,
    },
    Syntax {
        own: Some(Format::Yaml),
        others: CELLS,
        is_declared: |_, given| {
            ["yaml", "yml"].iter().any(|ending| given.extension.eq_ignore_ascii_case(ending))
        },
        is_possible: yaml::is_possible,
        offer: nested::offer_yaml,
    },
    Syntax {
        own: None,
        others: CELLS,
        is_declared: |_, _| false,
        is_possible: |_| true,
        offer: of_cells,
    },
];

/// What the layouts make of a text.
pub(crate) fn of_text<'t>(text: &'t str, given: &Given) -> Result<Offers<'t>, ReadError> {
    data_lines(text).next().ok_or(ErrorKind::Empty)?;
    let is_named = |syntax: &Syntax| given.format.is_some() && given.format == syntax.own;
    let is_allowed =
        |syntax: &&Syntax| given.format.is_none_or(|format| syntax.others.contains(&format));
    let is_declared = |syntax: &&Syntax| {
        is_named(syntax) || is_allowed(syntax) && (syntax.is_declared)(text, given)
    };
    let (declared, others): (Vec<_>, Vec<_>) = TEXTS.iter().partition(is_declared);
    let possible =
        others.into_iter().filter(is_allowed).filter(|syntax| (syntax.is_possible)(text));
    let mut offers = Offers::default();
    for syntax in declared.into_iter().chain(possible) {
        if (syntax.offer)(text, given, &mut offers)? {
            break;
        }
    }
    let warning = reversal(text).filter(|_| given.all.worst_first.is_none());
    Ok(offers.each(|draft| draft.warnings.extend(warning.clone())))
}

/// A remark at the top that speaks of the worst before the best.
fn reversal(text: &str) -> Option<Warning> {
    const WHAT: &str = "the lists were read best first, though this line may say otherwise. If \
                        they run from worst to best, pass --worst-first; if not, --best-first";
    let is_prose = |line: &str| {
        is_comment(line)
            || !named::is_delimited(&line.trim_end_matches([',', ';']).replace(", ", " "))
    };
    let mut top = lines(text).take(10).filter(|line| line.text.len() < 300 && is_prose(line.text));
    top.find(|line| Heading::new(line.text).reverses_lists())
        .map(|line| Warning::guess(line.number, WHAT))
}

/// Lines without colons, cut into cells in each way that they may be.
fn of_cells<'t>(text: &'t str, given: &Given, offers: &mut Offers<'t>) -> Result<bool, ReadError> {
    let is_open = given.format.is_none() && given.delimiter.is_none();
    if is_open && named::is_likely(text) && given.name_column.is_none()
        || labelled::offer_uncounted(text, given, offers)?
    {
        return Ok(true);
    }
    let found = || text::delimiter(text).filter(|_| !turned::is_printed_by_r(text));
    let (delimiter, mut own) = (given.delimiter.or_else(found).unwrap_or(b' '), Offers::default());
    let is_aligned =
        |line: text::Line<'_>| line.text.contains("  ") && line.text.contains(char::is_alphabetic);
    if delimiter == b' ' && MOST.holds(data_lines(text).take(SAMPLE), is_aligned) {
        let aligned = sheets::of_sheet(&Sheet::aligned(text)?, given).unwrap_or_default();
        own.drafts = aligned.each(|draft| draft.is_usual = false).drafts;
    }
    let has_aligned = !own.drafts.is_empty();
    match Sheet::delimited(text, delimiter).and_then(|sheet| sheets::of_sheet(&sheet, given)) {
        Ok(found) => own.append(found.each(|draft| {
            draft.is_usual &= delimiter != b' ' || !is_open;
            if has_aligned && draft.format == Format::Table {
                draft.claim = Claim::Fallback;
            }
        })),
        Err(error) => own.refuse(error)?,
    }
    offers.append(own.each(|draft| draft.settled[0].reading.delimiter = Some(delimiter)));
    if is_open {
        offers.drafts.extend(named::with_other_marks(text, given)?);
    }
    Ok(true)
}
