//! Floating-point costs, made exact.

use super::ClosureCostOracle;
use crate::{Buffer, Element, Error, Workspace};

/// Finite costs add up to at most two to this power, in units.
const FINITE_BITS: i32 = 62;
/// The same, where room must be left for infinite costs.
const FINITE_BITS_BESIDE_NEVER: i32 = 54;
/// The units of an infinite cost: more than any two finite totals differ by.
const NEVER: i64 = 1 << (FINITE_BITS_BESIDE_NEVER + 2);
/// The share of itself by which rounding may move a checked cost.
const TOLERANCE: f64 = 0.01;

/// An oracle that scales floats by a power of two and rounds them to integers.
///
/// Flow on raw floats can loop or give a wrong cut. On these integers it is exact, and the only
/// error is the first rounding, which [`error_bound`](Self::error_bound) states. The scale is the
/// finest at which no total can overflow.
///
/// ```
/// use mirror_poset::{Element, Error, Workspace, poset::FloatCosts, search};
#[doc = super::example!()]
/// let costs = FloatCosts::checked([-0.5, 0.0, -1.25, 0.0, -9.0, f64::INFINITY], &workspace)?;
/// assert_eq!(costs.to_float(*search::minimize(&poset, &costs)?.cost()), -9.0);
///
/// let swamped = FloatCosts::checked([1e30, 0.0, 1.0, 0.0], &workspace);
/// assert!(matches!(swamped, Err(Error::LostPrecision { .. })));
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
    has_never: bool,
}

impl<'w> FloatCosts<'w> {
    /// An oracle with these costs, `f32` or `f64`, for the elements from 0. Takes linear time and
    /// eight bytes for each.
    ///
    /// Infinity means "never": an optimiser takes as few such elements as it can, and the total is
    /// infinite if it must take one. For gains that are maximised, use negative infinity. An answer
    /// that cannot do with fewer than 128 of them is [`Error::Overflow`].
    ///
    /// # Errors
    /// [`Error::LostPrecision`] if rounding would move a cost by over a hundredth of itself.
    /// [`Error::NotFinite`] for NaN, or for infinities of both signs. Also if there are more costs
    /// than [`Element::LIMIT`], or memory runs out.
    pub fn checked(
        costs: impl IntoIterator<Item = impl Into<f64>>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let mut never = None;
        let is_lawful = |cost: f64| cost.is_finite() || *never.get_or_insert(cost) == cost;
        Self::scale(gather(costs, is_lawful, workspace)?, TOLERANCE)
    }

    /// As [`checked`](Self::checked), for finite costs that may be rounded to any degree, even to
    /// zero. Only [`error_bound`](Self::error_bound) then tells of it.
    ///
    /// # Errors
    /// [`Error::NotFinite`] with the first element whose cost is NaN or infinite, or if there are
    /// more costs than [`Element::LIMIT`], or memory runs out.
    pub fn new(
        costs: impl IntoIterator<Item = impl Into<f64>>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Self::scale(gather(costs, f64::is_finite, workspace)?, f64::INFINITY)
    }

    fn scale(mut costs: Buffer<'w, f64>, tolerance: f64) -> Result<Self, Error> {
        let has_never = costs.iter().any(|cost| cost.is_infinite());
        let finite =
            costs.iter().map(|&cost| libm::fabs(cost)).zip(0..).filter(|it| it.0.is_finite());
        let (magnitude, largest) = finite.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        let bits = if has_never { FINITE_BITS_BESIDE_NEVER } else { FINITE_BITS };
        let unit = libm::frexp(magnitude).1 + costs.len().next_power_of_two().ilog2() as i32 - bits;
        let mut rounded_count = 0;
        for (cost, element) in costs.iter_mut().zip(0..) {
            if cost.is_infinite() {
                *cost = libm::copysign(NEVER as f64, *cost);
                continue;
            }
            let units = libm::round(libm::scalbn(*cost, -unit));
            let moved = libm::fabs(libm::scalbn(units, unit) - *cost);
            if moved > tolerance * libm::fabs(*cost) {
                let [element, largest] = [element, largest].map(Element);
                return Err(Error::LostPrecision { element, largest });
            }
            rounded_count += usize::from(moved != 0.0);
            *cost = units;
        }
        Ok(Self { scaled: costs, unit, rounded_count, has_never })
    }

    /// The float nearest to what a scaled cost or total stands for. It is infinite past `f64::MAX`,
    /// and for a total that includes an infinite cost.
    pub fn to_float(&self, scaled: i64) -> f64 {
        if self.has_never && scaled.unsigned_abs() >= NEVER as u64 / 2 {
            return libm::copysign(f64::INFINITY, scaled as f64);
        }
        libm::scalbn(scaled as f64, self.unit)
    }

    /// The most by which rounding has moved any subset's total. A subset that is best under the
    /// scaled costs is also within this of the true best.
    ///
    /// It is 0 if nothing was rounded. For *n* costs of magnitude up to *c* it is at most
    /// *n*² *c* / 2^61, and 256 times that beside infinite costs.
    pub fn error_bound(&self) -> f64 {
        libm::scalbn(self.rounded_count as f64, self.unit - 1)
    }
}

fn gather<'w>(
    costs: impl IntoIterator<Item = impl Into<f64>>,
    mut is_lawful: impl FnMut(f64) -> bool,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, f64>, Error> {
    let costs = costs.into_iter();
    Error::check_limit("costs", costs.size_hint().0, Element::LIMIT)?;
    let mut gathered = workspace.with_capacity(costs.size_hint().0)?;
    for cost in costs.map(Into::into) {
        if !is_lawful(cost) {
            return Err(Error::NotFinite { element: Element::new(gathered.len()) });
        }
        Error::check_limit("costs", gathered.len() + 1, Element::LIMIT)?;
        gathered.try_push(cost, workspace)?;
    }
    Ok(gathered)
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
