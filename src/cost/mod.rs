//! Exact, checked, totally ordered costs.
//!
//! A [`Cost`] is what you give and get back. The algorithms work in its [`Weight`], a signed type
//! that is wider where it can be, so that no step on the way overflows needlessly. A total that
//! does not fit is [`Error::Overflow`], never a wrong answer. 128-bit costs have no wider type, so
//! their sums and differences on the way must fit `i128` too.
//!
//! | cost | weight |
//! | --- | --- |
//! | integers of up to 32 bits | `i64` |
//! | wider integers, `isize`, `usize` | `i128` |
//! | `[C; N]`, compared from the first entry | `[C::Weight; N]` |
//! | `Lexicographic`, a sparse vector of any length (needs `alloc`) | itself |

#[cfg(feature = "alloc")]
mod lexicographic;
mod weight;

#[cfg(feature = "alloc")]
pub use lexicographic::Lexicographic;
pub use weight::Weight;
pub(crate) use weight::{Arithmetic, PerWeight};

use crate::Error;

/// A type that costs are given in.
///
/// Implement it for a type of your own by mapping that type to a [`Weight`], keeping sums and
/// order.
///
/// ```
/// use mirror_poset::{Error, cost::Cost};
///
/// struct Cents(i64);
///
/// impl Cost for Cents {
///     type Weight = i64;
///     fn into_weight(self) -> Result<i64, Error> { Ok(self.0) }
///     fn from_weight(weight: i64) -> Result<Self, Error> { Ok(Cents(weight)) }
/// }
///
/// assert_eq!(u8::from_weight(256), Err(Error::Overflow));
/// ```
pub trait Cost: Sized {
    /// The type that sums and differences are worked out in.
    type Weight: Weight;

    /// This cost as a weight.
    ///
    /// # Errors
    /// [`Error::Overflow`] if it does not fit.
    fn into_weight(self) -> Result<Self::Weight, Error>;

    /// The cost that `weight` stands for.
    ///
    /// # Errors
    /// [`Error::Overflow`] if it does not fit.
    fn from_weight(weight: Self::Weight) -> Result<Self, Error>;
}

macro_rules! integer_costs {
    ($weight:ty: $($cost:ty),*) => {$(
        impl Cost for $cost {
            type Weight = $weight;

            #[inline]
            fn into_weight(self) -> Result<$weight, Error> {
                <$weight>::try_from(self).map_err(|_| Error::Overflow)
            }

            #[inline]
            fn from_weight(weight: $weight) -> Result<Self, Error> {
                Self::try_from(weight).map_err(|_| Error::Overflow)
            }
        }
    )*};
}

integer_costs!(i64: i8, u8, i16, u16, i32, u32);
integer_costs!(i128: i64, u64, i128, u128, isize, usize);

impl<C: Cost + Default, const N: usize> Cost for [C; N] {
    type Weight = [C::Weight; N];

    fn into_weight(self) -> Result<Self::Weight, Error> {
        let mut weights = Self::Weight::zero();
        for (weight, cost) in weights.iter_mut().zip(self) {
            *weight = cost.into_weight()?;
        }
        Ok(weights)
    }

    fn from_weight(weights: Self::Weight) -> Result<Self, Error> {
        let mut costs = core::array::from_fn(|_| C::default());
        for (cost, weight) in costs.iter_mut().zip(weights) {
            *cost = C::from_weight(weight)?;
        }
        Ok(costs)
    }
}
