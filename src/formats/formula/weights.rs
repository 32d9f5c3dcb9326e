//! Decimal and negative weights, as the whole weights of a [`Formula`](crate::two_sat::Formula).

use crate::Error;
use crate::formats::Decimal;
use crate::two_sat::{FormulaBuilder, Literal};

/// How the costs of a formula relate to the weights in its file.
///
/// A formula's weights are whole and not negative. So they count units of the file's finest decimal
/// place, and a clause of negative weight becomes a constant and clauses that fail when it holds.
///
/// ```
/// use mirror_poset::formats::{Files, Input, Options};
/// use mirror_poset::two_sat;
///
/// let document = Files::new(b"h 1 2 0\n-0.5 -1 0\n0.25 -2 0").read(&Options::new())?;
/// let Input::Formula(formula) = document.input() else { panic!("not lists") };
/// let best = two_sat::minimize(formula)?.into_result()?;
/// assert_eq!(document.weights().decimal(*best.cost()).to_string(), "-0.5");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Weights {
    pub(super) places: u32,
    /// The sum of the negative weights.
    offset: i128,
}

impl Weights {
    pub(super) fn with_places(places: u32) -> Self {
        Self { places, offset: 0 }
    }

    /// What a cost of the formula, or a bound on it, is in the file's weights.
    pub fn decimal(&self, cost: u128) -> Decimal {
        Decimal::new(self.offset.saturating_add_unsigned(cost), self.places)
    }

    /// Whether the formula's weights are the file's own.
    pub fn is_plain(&self) -> bool {
        *self == Self::default()
    }

    /// Adds a clause that costs `units` if it fails.
    #[inline]
    pub(super) fn add(
        &mut self,
        builder: &mut FormulaBuilder<'_, '_>,
        units: i64,
        literals: &[Literal],
    ) -> Result<(), Error> {
        let weight = units.unsigned_abs();
        if units >= 0 {
            return builder.soft(weight, literals).map(drop);
        }
        // The gain is lost if the first literal holds, or else if the second does.
        self.offset += i128::from(units);
        if let [first, ..] = *literals {
            builder.soft(weight, &[!first])?;
        }
        if let [first, second] = *literals {
            builder.soft(weight, &[first, !second])?;
        }
        Ok(())
    }
}
