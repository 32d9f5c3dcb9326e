//! Doubled gains, in which bounds are kept because the relaxation counts in halves.

use crate::Error;
use crate::cost::Weight;

/// Two times a gain.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Twice<W>(pub(crate) W);

impl<W: Weight> Twice<W> {
    pub(crate) fn of(gain: &W) -> Result<Self, Error> {
        gain.plus(gain).map(Self)
    }

    pub(crate) fn try_clone(&self) -> Result<Self, Error> {
        self.0.try_clone().map(Self)
    }

    pub(crate) fn plus(&self, other: &Self) -> Result<Self, Error> {
        self.0.plus(&other.0).map(Self)
    }

    pub(crate) fn minus(&self, other: &Self) -> Result<Self, Error> {
        self.0.minus(&other.0).map(Self)
    }

    /// An upper bound on `x`, given that `2x` is at most this.
    pub(crate) fn halved(&self) -> Result<W, Error> {
        let half = self.0.half_down()?;
        // A vector is rounded up, since rounding one level down would understate the later ones.
        if self.0.to_integer().is_some() { Ok(half) } else { self.0.minus(&half) }
    }

    /// The greatest bound up to this one that a multiple of `unit` can reach. A vector stays as it
    /// is.
    pub(crate) fn rounded_down(self, unit: i128) -> Self {
        self.lowered(0, unit)
    }

    /// As [`rounded_down`](Self::rounded_down), for a bound that is known not to be reached.
    pub(crate) fn rounded_below(self, unit: i128) -> Self {
        self.lowered(1, unit)
    }

    fn lowered(self, by: i128, unit: i128) -> Self {
        let lowered = |twice: i128| {
            let twice = twice.checked_sub(by)?;
            W::from_integer(twice.checked_sub(twice.rem_euclid(unit.checked_mul(2)?))?)
        };
        self.0.to_integer().and_then(lowered).map_or(self, Self)
    }
}
