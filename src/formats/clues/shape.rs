//! What cells look like.

use crate::formats::decimal::whole_float;
use crate::formats::text::is_digits;

/// What kind of thing a cell holds.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Shape {
    #[default]
    Empty,
    Time,
    Email,
    Number,
    Text,
}

impl Shape {
    pub(crate) fn of(cell: &str) -> Self {
        let is_email = |(_, host): (&str, &str)| host.contains('.') && !cell.contains(' ');
        match cell {
            "" => Self::Empty,
            _ if is_digits(cell) || whole_float(cell).is_some() => Self::Number,
            _ if cell.split_once('@').is_some_and(is_email) => Self::Email,
            _ if is_time(cell) => Self::Time,
            _ => Self::Text,
        }
    }

    /// The commonest shape among the cells that hold something.
    pub(crate) fn of_most<'t>(cells: impl Iterator<Item = &'t str>) -> Self {
        let mut counts = [0; 5];
        cells.for_each(|cell| counts[Self::of(cell) as usize] += 1);
        let kinds = [Self::Time, Self::Email, Self::Number, Self::Text].into_iter();
        let found = kinds.filter(|&shape| counts[shape as usize] > 0);
        found.max_by_key(|&shape| counts[shape as usize]).unwrap_or(Self::Empty)
    }

    /// Whether a form adds such cells by itself.
    pub(crate) fn is_stamp(self) -> bool {
        matches!(self, Self::Time | Self::Email)
    }
}

/// Whether a cell has a time of day, or three numbers of which one is a year.
fn is_time(cell: &str) -> bool {
    let is_clock = |run: &[u8]| matches!(run, [b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9']);
    let date = cell.split([' ', 'T']).next().unwrap_or_default();
    let parts = date.split(['/', '-', '.']);
    let is_date = parts.clone().count() == 3
        && parts.clone().all(is_digits)
        && parts.filter(|part| part.len() <= 2).count() >= 2;
    is_date || cell.as_bytes().windows(4).any(is_clock)
}
