//! Exact decimal numbers: reading them as people write them, and printing them.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::limits::filled;
use super::printable::excerpt;
use super::text::is_digits;
use super::{ErrorKind, ReadError};
use crate::OutOfMemory;

/// The most digits that a cost may have, counted to the last decimal place of any cost in its file.
/// The sum over the most agents that a file may have then fits `i128`.
pub(super) const DIGITS: u32 = 30;

/// A number's whole part and the rest, which compare as the numbers do.
pub(super) type Key = (i128, i128);

/// An exact decimal number, which prints without trailing zeros and as valid JSON.
/// [`Costs::decimal`](super::Costs::decimal) makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Decimal {
    /// Not a multiple of ten, unless `places` is 0.
    units: i128,
    places: u32,
}

impl Decimal {
    pub(super) const ONE: Self = Self { units: 1, places: 0 };

    /// `units` divided by ten to the power `places`.
    pub(super) fn new(mut units: i128, mut places: u32) -> Self {
        while places > 0 && units % 10 == 0 {
            (units, places) = (units / 10, places - 1);
        }
        Self { units, places }
    }

    pub(super) fn places(self) -> u32 {
        self.places
    }

    /// The whole number below it and the rest, which order numbers as their values do. Digits past
    /// the place [`DIGITS`] do not count.
    pub(super) fn sort_key(self) -> Key {
        let excess = 10_i128.checked_pow(self.places.saturating_sub(DIGITS));
        let units = excess.map_or(0, |excess| self.units / excess);
        let one = 10_i128.pow(self.places.min(DIGITS));
        (units.div_euclid(one), units.rem_euclid(one) * (10_i128.pow(DIGITS) / one))
    }

    /// This number in units of the given decimal place, if it is whole and within [`DIGITS`] there.
    #[inline]
    pub(super) fn in_places(self, places: u32) -> Option<i128> {
        let units = match places.checked_sub(self.places)? {
            0 => self.units,
            more => self.units.checked_mul(10_i128.checked_pow(more)?)?,
        };
        (places <= DIGITS && units.unsigned_abs() < 10_u128.pow(DIGITS)).then_some(units)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.places as usize;
        let mut digits = self.units.unsigned_abs().to_string();
        if places > 0 {
            digits.insert_str(0, &"0".repeat((places + 1).saturating_sub(digits.len())));
            digits.insert(digits.len() - places, '.');
        }
        f.pad_integral(self.units >= 0, "", &digits)
    }
}

/// A number as a cell spells it.
pub(super) struct Written {
    pub(super) value: Decimal,
    /// The point or comma that was taken as the decimal mark, or that the thousands marks imply.
    pub(super) mark: Option<char>,
    /// Whether that mark could set off thousands instead, as in `1,234`.
    pub(super) doubtful: bool,
}

/// Reads a sign, digits in groups of three or not, decimals and an exponent.
#[inline]
pub(super) fn parse(text: &str) -> Option<Written> {
    if let Ok(whole) = text.parse::<i64>() {
        return Some(Written { value: Decimal::new(whole.into(), 0), mark: None, doubtful: false });
    }
    let negative = text.strip_prefix(['-', '−']);
    let unsigned = negative.or(text.strip_prefix('+')).unwrap_or(text);
    let (number, exponent) = match unsigned.split_once(['e', 'E']) {
        Some((number, exponent)) => (number, Some(exponent.parse::<i16>().ok()?)),
        None => (unsigned, None),
    };
    let (whole, mark, fraction) = split_decimals(number);
    let plain = |part: &str| part.is_empty() || is_digits(part);
    let grouped =
        || whole.chars().find(|c| !c.is_ascii_digit()).is_some_and(|by| is_grouped(whole, by));
    if !(plain(whole) || grouped()) || !plain(fraction) || whole.len() + fraction.len() == 0 {
        return None;
    }
    let doubtful = exponent.is_none() && fraction.len() == 3 && is_leading_group(whole);

    let fraction = fraction.trim_end_matches('0');
    let mut digits = whole.bytes().chain(fraction.bytes()).filter(u8::is_ascii_digit);
    let units = digits
        .try_fold(0_i128, |n, digit| n.checked_mul(10)?.checked_add((digit - b'0').into()))?;
    let units = if negative.is_some() { -units } else { units };
    let places = fraction.len() as i64 - i64::from(exponent.filter(|_| units != 0).unwrap_or(0));
    let value = match u32::try_from(places) {
        Ok(places) => Decimal::new(units, places),
        Err(_) => Decimal::new(units.checked_mul(10_i128.checked_pow(-places as u32)?)?, 0),
    };
    Some(Written { value, mark, doubtful })
}

/// The last point or comma is the decimal mark, unless it is there twice.
fn split_decimals(number: &str) -> (&str, Option<char>, &str) {
    let Some(at) = number.bytes().rposition(|byte| byte == b'.' || byte == b',') else {
        return (number, None, "");
    };
    let (whole, mark) = (&number[..at], char::from(number.as_bytes()[at]));
    match mark {
        '.' if whole.contains(mark) => (number, Some(','), ""),
        ',' if whole.contains(mark) => (number, Some('.'), ""),
        _ => (whole, Some(mark), &number[at + 1..]),
    }
}

fn is_grouped(whole: &str, by: char) -> bool {
    let mut groups = whole.split(by);
    ".,' ’\u{a0}\u{202f}\u{2009}".contains(by)
        && groups.next().is_some_and(is_leading_group)
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

fn is_leading_group(digits: &str) -> bool {
    digits.len() <= 3 && is_digits(digits) && !digits.starts_with('0')
}

/// Numbers as whole multiples of the finest decimal place that any of them has.
#[derive(Clone, Debug, Default)]
pub(super) struct Decimals {
    pub(super) units: Vec<i128>,
    places: u32,
}

impl Decimals {
    /// What a place holds until it is set. No number has this many digits.
    pub(super) const UNSET: i128 = i128::MIN;

    pub(super) fn unset(len: usize) -> Result<Self, OutOfMemory> {
        Ok(Self { units: filled(len, Self::UNSET)?, places: 0 })
    }

    pub(super) fn decimal(&self, total: i128) -> Decimal {
        Decimal::new(total, self.places)
    }

    /// `None` if some number would have more than [`DIGITS`] digits.
    #[inline]
    pub(super) fn set(&mut self, place: usize, value: Decimal) -> Option<()> {
        if value.places > self.places {
            for units in self.units.iter_mut().filter(|units| **units != Self::UNSET) {
                *units = Decimal::new(*units, 0).in_places(value.places - self.places)?;
            }
            self.places = value.places;
        }
        self.units[place] = value.in_places(self.places)?;
        Some(())
    }
}

/// Settles whether `1,234` is about one or about a thousand, from the rest of the file.
#[derive(Default)]
pub(super) struct Marks {
    /// The file's decimal mark, and the line and text that first have it.
    first: Option<(char, usize, String)>,
    is_certain: bool,
    has_whole_numbers: bool,
}

impl Marks {
    #[inline]
    pub(super) fn note(
        &mut self,
        written: &Written,
        text: &str,
        line: usize,
    ) -> Result<(), ErrorKind> {
        let Some(mark) = written.mark else {
            self.has_whole_numbers = true;
            return Ok(());
        };
        if self.first.get_or_insert_with(|| (mark, line, excerpt(text))).0 != mark {
            let why = "the file has both decimal points and decimal commas, or thousands marks. \
                       Use one decimal mark and no other";
            return Err(ErrorKind::ambiguous(text, why));
        }
        self.is_certain |= !written.doubtful;
        Ok(())
    }

    /// Semicolons between cells go with decimal commas, and all else with decimal points.
    pub(super) fn check(&self, delimiter: u8) -> Result<(), ReadError> {
        let Some((mark, line, text)) = self.first.as_ref().filter(|_| !self.is_certain) else {
            return Ok(());
        };
        let doubted = match delimiter {
            b';' => *mark == '.' && self.has_whole_numbers,
            _ => *mark == ',',
        };
        let why = "the mark may set off decimals or thousands. Remove it, or add a fourth decimal";
        if doubted { Err(ErrorKind::ambiguous(text, why).at(*line)) } else { Ok(()) }
    }
}

/// The whole number that programs write as `7.0` or `7.000e+00`.
pub(super) fn whole_float(text: &str) -> Option<Decimal> {
    let is_float =
        text.starts_with(|c: char| c.is_ascii_digit()) && text.contains('.') && !text.contains(',');
    let written = is_float.then(|| parse(text)).flatten()?;
    (written.value.places == 0 && written.mark == Some('.')).then_some(written.value)
}
