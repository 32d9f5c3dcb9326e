//! An agent and its choices in each row, among whatever a spreadsheet or a form adds.
//!
//! A census finds the values that recur as names do. From it follow the header, the column of the
//! agents, and the role of each other column. Where one of those is in doubt, each way is offered.

mod body;
mod census;
mod header;
mod order;
mod owners;
mod roles;

use alloc::string::String;
use alloc::vec::Vec;

use self::body::Body;
use self::census::Census;
use self::header::Header;
use self::owners::Owners;
use self::roles::{Roles, odd_warning};
use super::draft::{Claim, Draft, List, Offers, Rows};
use super::words::Heading;
use crate::formats::cells::{Row, Sheet};
use crate::formats::limits::{collect, filled};
use crate::formats::text::SAMPLE;
use crate::formats::warning::{Tally, skipped_columns};
use crate::formats::{Columns, ErrorKind, Format, Options, ReadError};

pub(super) const WHAT: &str = "rows that begin with their owners";

pub(super) fn offer<'t>(sheet: &Sheet, options: &Options) -> Result<Offers<'t>, ReadError> {
    let (census, mut offers) = (Census::take(sheet)?, Offers::default());
    let headers: &[_] = match header::find(&census)? {
        Header::None => &[(None, false)],
        Header::Plain(at) => &[(Some(at), true)],
        Header::Possible(at) if options.allow_missing => &[(None, false), (Some(at), false)],
        Header::Possible(at) if options.indifferent => &[(Some(at), false)],
        Header::Possible(at) => &[(None, false), (Some(at), false)],
    };
    for &(header, is_plain) in headers {
        if let Err(error) =
            offer_under(Body::under(&census, header)?, is_plain, options, &mut offers)
        {
            offers.refuse(error)?;
        }
    }
    offers.drafts.iter_mut().skip(1).for_each(|draft| draft.claim = Claim::Fallback);
    Ok(offers)
}

fn offer_under<'t>(
    mut body: Body<'_>,
    is_plain: bool,
    options: &Options,
    offers: &mut Offers<'t>,
) -> Result<(), ReadError> {
    if body.rows.is_empty() {
        let sheet = body.census.sheet;
        let is_alone =
            sheet.rows.iter().filter(|row| sheet.filled(row).nth(1).is_some()).count() == 1;
        let is_table = is_alone && body.headings.iter().any(Heading::is_choice);
        return if is_table { Err(ErrorKind::Empty.into()) } else { Ok(()) };
    }
    let candidates = owners::find(&body, options)?;
    let column = candidates[0].column;
    match body.header {
        None => drop(body.rows.drain(..header::count_titles(body.census, &body.rows, column))),
        Some(header)
            if body.headings[column].place().is_some() && options.name_column.is_none() =>
        {
            let expected = "a column with each agent's own name before it";
            return Err(ErrorKind::unexpected(body.heading(column), expected).at(header.line));
        }
        Some(_) => {}
    }
    let skipped = skipped_rows(&body, is_plain).skipped_lines();
    for (at, &owners) in candidates.iter().enumerate() {
        // Any other way to read the table must show itself in columns of agents.
        let is_first = at == 0 && (is_plain || body.header.is_none());
        let roles = match roles::assign(&body, owners, options) {
            Ok(roles)
                if is_first
                    || roles.has_agents
                    || options.lists_strangers() && (at == 0 || options.has_other_side) =>
            {
                roles
            }
            Err(error) if at == 0 => return Err(error),
            _ => continue,
        };
        let mut offer = |roles: &Roles, taken| {
            let odd = odd_warning(&body, &roles.odd, taken);
            offers.offer(draft(&body, owners, roles).map(|it| it.warn(skipped.clone()).warn(odd)))
        };
        // With no choice at all, what is skipped is likelier to be the lists than remarks.
        let is_filled =
            |row: &&Row| roles.choices.iter().any(|&it| body.census.sheet.cell(row, it).text != 0);
        let skips = roles.skipped.iter().any(|it| it.1);
        if skips && !options.lists_strangers() && !body.rows.iter().take(SAMPLE).any(is_filled) {
            continue;
        }
        offer(&roles, true)?;
        if !roles.odd.is_empty() {
            let mut without = roles.clone();
            without.choices.retain(|column| roles.odd.binary_search(column).is_err());
            without.skipped.extend(roles.odd.iter().map(|&column| (column, false)));
            offer(&without, false)?;
        }
    }
    Ok(())
}

/// The rows that are neither agents' nor a plain header.
fn skipped_rows(body: &Body<'_>, is_plain: bool) -> Tally {
    let (sheet, mut skipped) = (body.census.sheet, Tally::default());
    let header = body.header.filter(|_| is_plain);
    let mut kept = header.into_iter().chain(body.rows.iter().copied()).peekable();
    for row in &sheet.rows {
        if kept.next_if(|kept| core::ptr::eq(*kept, row)).is_none() {
            skipped.add(row.line, sheet.filled(row).next().unwrap_or_default());
        }
    }
    skipped
}

fn draft<'t>(body: &Body<'_>, owners: Owners, roles: &Roles) -> Result<Draft<'t>, ReadError> {
    let (sheet, choices) = (body.census.sheet, &roles.choices);
    // For each length of row, how many choices it reaches into. Short rows then cost little.
    let mut reach = filled(body.width() + 1, 0)?;
    choices.iter().zip(1..).for_each(|(&column, count)| reach[column + 1] = count);
    (1..reach.len()).for_each(|len| reach[len] = reach[len].max(reach[len - 1]));

    let mut rows = Rows::of_cells(&sheet.texts);
    for row in &body.rows {
        let reached = choices[..reach[sheet.row(row).len()]].iter();
        let list = match choices[..] {
            [only] if body.headings[only].numbers().is_empty() => {
                List::Cell(sheet.cell(row, only).text)
            }
            _ => rows.strict(reached.map(|&column| sheet.cell(row, column)))?,
        };
        rows.push(row.line, owners.name(body, row), list)?;
        if let Some(column) = roles.capacities {
            rows.seat(String::from(sheet.text(row, column)))?;
        }
    }
    let labels =
        |columns: &mut dyn Iterator<Item = usize>| collect(columns.map(|it| body.label(it)));
    let doubted: Vec<_> = labels(&mut roles.skipped.iter().filter(|it| it.1).map(|it| it.0))?;
    let mut draft = Draft::new(Format::Table, WHAT, [rows.finish()])
        .usual(!choices.is_empty() || body.header.is_some() || roles.skipped.len() < 2);
    let is_filled = || body.rows.iter().take(SAMPLE).any(|row| body.census.is_linked(row));
    draft.is_marked = body.marks_choices
        || body.header.is_some() && (roles.has_agents || roles.capacities.is_some() || is_filled());
    let other = owners.joined.map(|(other, _)| other);
    draft.columns.push(Columns {
        owners: labels(&mut [owners.column].into_iter().chain(other))?.join(" + "),
        choices: labels(&mut choices.iter().copied())?,
        ranks: None,
        capacities: roles.capacities.map(|column| body.label(column)),
        skipped: labels(&mut roles.skipped.iter().map(|it| it.0))?,
    });
    Ok(draft.warn(skipped_columns(&doubted)).warn(roles.warning.clone()))
}
