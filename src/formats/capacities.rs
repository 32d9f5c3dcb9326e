//! The file of capacities: rows of a name and a whole number.

use alloc::vec::Vec;

use super::cells::{Sheet, literal};
use super::layouts::{Heading, Seats, seats_in};
use super::limits::push;
use super::text::{self, SAMPLE, data_lines, is_blank, is_comment, trim, without_comment};
use super::{ErrorKind, Origin, ReadError, decimal};

/// The rows as they are written. Only the lists can tell whether their names are agents'.
pub(super) fn read(bytes: &[u8]) -> Result<Vec<Seats>, ReadError> {
    let decoded = text::decode(bytes)?;
    let text = decoded.text();
    let mut seats = match text::delimiter_of_numbers(text, is_comment) {
        _ if literal::is_plain(text) => seats_in(literal::read(text)?.root())?,
        b' ' => in_lines(text)?,
        delimiter => in_cells(&Sheet::delimited(text, delimiter)?)?,
    };
    seats.iter_mut().for_each(|seats| seats.origin = Origin::Capacities);
    // A title or a header has no digit where the number belongs.
    let has_digit = |seats: &Seats| seats.count.contains(|c: char| c.is_ascii_digit());
    let first = seats.iter().position(has_digit).ok_or(ErrorKind::Empty)?;
    seats[..first].iter_mut().for_each(|seats| seats.may_be_heading = true);
    if let Some(Seats { name: Some(name), may_be_heading, .. }) = seats.last_mut() {
        *may_be_heading |= Heading::new(name).is_summary();
    }
    Ok(seats)
}

fn seats(name: &str, count: &str, line: usize) -> Seats {
    Seats {
        name: Some(name.into()),
        count: count.into(),
        line,
        origin: Origin::Capacities,
        may_be_heading: false,
    }
}

/// `Mercy 2`, `Mercy General: 2` or `Mercy = 2`.
fn in_lines(text: &str) -> Result<Vec<Seats>, ReadError> {
    let mut rows = Vec::new();
    for line in data_lines(text) {
        let is_mark = |c| is_blank(c) || c == ':' || c == '=';
        let row = without_comment(line.text);
        let (name, count) = row.rsplit_once(is_mark).unwrap_or((row, ""));
        push(
            &mut rows,
            seats(trim(name.trim_end_matches(is_mark)).trim_matches('"'), count, line.number),
        )?;
    }
    Ok(rows)
}

/// The numbers are under a heading such as `capacity`, or in the only column that has any.
fn in_cells(sheet: &Sheet) -> Result<Vec<Seats>, ReadError> {
    const WHY: &str = "the row has several numbers, and any may be the capacity. Head its column \
                       \"capacity\"";
    let rows = || sheet.rows.iter().filter(|row| !is_comment(sheet.text(row, 0)));
    let last = rows().take(SAMPLE).last().ok_or(ErrorKind::Empty)?;
    let is_numeric = |column: &usize| {
        let numbers =
            rows().take(SAMPLE).filter(|row| decimal::parse(sheet.text(row, *column)).is_some());
        2 * numbers.count() >= rows().take(SAMPLE).count()
    };
    let filled =
        || (0..sheet.row(last).len().min(SAMPLE)).filter(|&it| !sheet.text(last, it).is_empty());
    let headed = rows().take(4).find_map(|row| {
        let at = sheet.texts(row).rposition(|heading| Heading::new(heading).is_capacity());
        at.filter(|at| sheet.filled(row).nth(1).is_some() && (*at > 0 || is_numeric(at)))
    });
    let others = || filled().filter(|&column| Some(column) != headed);
    let names = others().find(|column| !is_numeric(column)).or(others().next()).unwrap_or(0);
    let mut numbers = filled().filter(|&column| column > names).filter(is_numeric);
    let counts = match (headed, numbers.next(), numbers.next()) {
        (None, Some(_), Some(second)) => {
            return Err(ErrorKind::ambiguous(sheet.text(last, second), WHY).at(last.line));
        }
        (headed, first, _) => headed.or(first).unwrap_or(names + 1),
    };
    let mut all = Vec::new();
    for row in rows() {
        push(&mut all, seats(sheet.text(row, names), sheet.text(row, counts), row.line))?;
    }
    Ok(all)
}
