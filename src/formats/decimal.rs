//! Exact decimal numbers: reading them as people write them, and printing them.

use alloc::string::ToString;
use core::fmt;

use super::text::is_digits;

/// The most digits that a cost may have, counted to the last decimal place of any cost in its file.
/// The sum over the most agents that a file may have then fits `i128`.
pub(super) const DIGITS: u32 = 30;

/// An exact decimal number, which prints without trailing zeros and as valid JSON.
/// [`Costs::decimal`](super::Costs::decimal) makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Decimal {
    /// Not a multiple of ten, unless `places` is 0.
    units: i128,
    places: u32,
}

impl Decimal {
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
