//! The file of capacities: rows of a name and a whole number.

use alloc::vec::Vec;

use super::cells::{Row, Sheet, SheetBuilder, Value, literal, records};
use super::clues::Heading;
use super::layouts::{Seats, Settled};
use super::limits::collect;
use super::sniff::{Kind, seats_in};
use super::source::Source;
use super::text::{self, Records, data_lines, is_blank, is_comment, trim, without_comment};
use super::{ErrorKind, Given, Origin, ReadError, Warning, decimal};

/// The rows as they are written. Only the lists can tell whether their names are agents'.
#[derive(Default)]
pub(super) struct Read {
    pub(super) seats: Vec<Seats>,
    pub(super) settled: Option<Settled>,
    pub(super) warnings: Vec<Warning>,
}

pub(super) fn read(bytes: &[u8], given: &Given) -> Result<Read, ReadError> {
    let source = Source::open(bytes)?;
    let text = source.text(given)?;
    let delimiter =
        given.delimiter.unwrap_or_else(|| text::delimiter_of_numbers(&text, is_comment));
    let mut read = match delimiter {
        _ if literal::is_plain(&text) => in_values(literal::read(&text)?.root(), given)?,
        b' ' => in_cells(&in_lines(&text)?, given)?,
        _ => in_cells(
            &Sheet::sample(Records::new(&text, delimiter).skip_comments(is_comment), usize::MAX)?,
            given,
        )?,
    };
    if let Some(Settled { reading, .. }) = &mut read.settled {
        reading.capacity_column = reading.number_column.take();
        source.describe(reading, delimiter, given);
    }
    read.warnings.extend(source.warnings(given));
    read.warnings =
        read.warnings.into_iter().map(|warning| warning.within(Origin::Capacities)).collect();
    read.seats.iter_mut().for_each(|seats| seats.origin = Origin::Capacities);
    if let Some(Seats { name: Some(name), may_be_heading, .. }) = read.seats.last_mut() {
        *may_be_heading |= Heading::new(name).is_summary();
    }
    if read.seats.is_empty() { Err(ErrorKind::Empty.into()) } else { Ok(read) }
}

/// Records are a table, and anything else is numbers under names or in order.
fn in_values(root: Value<'_>, given: &Given) -> Result<Read, ReadError> {
    match root.items().next().is_some_and(Value::is_object) {
        true => in_cells(&records::of_objects(root.items().map(|record| (None, record)))?, given),
        false => Ok(Read { seats: seats_in(root)?, ..Read::default() }),
    }
}

/// `Mercy 2`, `Mercy General: 2` or `Mercy = 2`.
fn in_lines(text: &str) -> Result<Sheet, ReadError> {
    let mut sheet = SheetBuilder::new()?;
    for line in data_lines(text) {
        let is_mark = |c| is_blank(c) || c == ':' || c == '=';
        let row = without_comment(line.text);
        let (name, count) = row.rsplit_once(is_mark).unwrap_or((row, ""));
        sheet.push(
            trim(name.trim_end_matches(is_mark).trim_end_matches(" -")).trim_matches('"'),
            line.number,
        )?;
        sheet.push(count, line.number)?;
        sheet.end_row(line.number)?;
    }
    Ok(sheet.finish())
}

fn in_cells(sheet: &Sheet, given: &Given) -> Result<Read, ReadError> {
    let is_number = |text: &str| decimal::parse(text).is_some();
    let is_data =
        |row: &Row| sheet.filled(row).nth(1).is_some() && sheet.filled(row).any(is_number);
    let body = Kind::Capacities.body(sheet, given, is_data)?;
    if body.rows.is_empty() {
        return Err(ErrorKind::Empty.into());
    }
    let (plan, assumed) = Kind::Capacities.plan(&body, |text| !is_number(text))?;
    let (settled, mut warnings) = body.settle(&plan, |_| false)?;
    warnings.extend(assumed);
    // A row of the top that names an agent is a faulty capacity, unless the reading skips it.
    let top = given.header_rows.map_or(body.top.start, |_| 0);
    let rows = collect(&sheet.rows[body.top.start - top..])?;
    let mut seats = Seats::in_rows(sheet, &rows, plan.owners, plan.number.unwrap_or_default())?;
    seats[..top].iter_mut().for_each(|seats| seats.may_be_heading = true);
    Ok(Read { seats, settled: Some(settled), warnings })
}
