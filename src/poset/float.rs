//! Floating-point costs, made exact.

use super::ClosureCostOracle;
use crate::{Buffer, Element, Error, Workspace};

/// An oracle that scales floats by a power of two and rounds them to integers.
///
/// Flow on raw floats can loop or give a wrong cut. On these integers it is exact, and the only
/// error is the first rounding, which [`error_bound`](Self::error_bound) states. The scale is the
/// finest at which no total can overflow.
///
/// ```
/// use mirror_poset::{Element, Subset, Workspace, poset::FloatCosts};
///
/// let workspace = Workspace::heap();
/// let costs = FloatCosts::new([0.5, -1.25, 1e-30], &workspace)?;
/// let all = Subset::from_elements(3, (0..3).map(Element::new), &workspace)?;
/// assert_eq!(costs.to_float(all.cost(&costs)?), -0.75);
/// assert!(costs.error_bound() < 1e-17);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct FloatCosts<'w> {
    /// Whole numbers of units.
    scaled: Buffer<'w, f64>,
    /// A unit is two to this power.
    unit: i32,
    rounded_count: usize,
}

impl<'w> FloatCosts<'w> {
    /// An oracle with these costs, `f32` or `f64`, for the elements from 0. Takes linear time and
    /// eight bytes for each.
    ///
    /// # Errors
    /// [`Error::NotFinite`] with the first element whose cost is NaN or infinite, or if there are
    /// more costs than [`Element::LIMIT`], or memory runs out.
    pub fn new(
        costs: impl IntoIterator<Item = impl Into<f64>>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let costs = costs.into_iter();
        Error::check_limit("costs", costs.size_hint().0, Element::LIMIT)?;
        let mut scaled = workspace.with_capacity(costs.size_hint().0)?;
        let mut largest = 0.0_f64;
        for cost in costs.map(Into::into) {
            if !cost.is_finite() {
                return Err(Error::NotFinite { element: Element::new(scaled.len()) });
            }
            Error::check_limit("costs", scaled.len() + 1, Element::LIMIT)?;
            largest = largest.max(libm::fabs(cost));
            scaled.try_push(cost, workspace)?;
        }
        // The magnitudes then add up to at most 2^62 units.
        let unit = libm::frexp(largest).1 + scaled.len().next_power_of_two().ilog2() as i32 - 62;
        let mut rounded_count = 0;
        for cost in scaled.iter_mut() {
            let units = libm::round(libm::scalbn(*cost, -unit));
            rounded_count += usize::from(libm::scalbn(units, unit) != *cost);
            *cost = units;
        }
        Ok(Self { scaled, unit, rounded_count })
    }

    /// The float nearest to what a scaled cost or total stands for; infinite past `f64::MAX`.
    pub fn to_float(&self, scaled: i64) -> f64 {
        libm::scalbn(scaled as f64, self.unit)
    }

    /// The most by which rounding has moved any subset's total. A subset that is best under the
    /// scaled costs is also within this of the true best.
    ///
    /// It is 0 if nothing was rounded. For *n* costs of magnitude up to *c* it is at most
    /// *n*² *c* / 2^61.
    pub fn error_bound(&self) -> f64 {
        libm::scalbn(self.rounded_count as f64, self.unit - 1)
    }
}

impl ClosureCostOracle for FloatCosts<'_> {
    type Cost = i64;

    #[inline]
    fn cost(&self, element: Element) -> i64 {
        self.scaled[element.index()] as i64
    }

    fn cost_count(&self) -> Option<usize> {
        Some(self.scaled.len())
    }
}
