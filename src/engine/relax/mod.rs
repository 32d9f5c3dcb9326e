//! Upper bounds on a view's gain, from the cheapest to the strongest.
//!
//! A bound reads the state, the view and its scaled gains, and changes only its own scratch. It
//! returns twice a gain, or a sum over the columns that `Scaled::unscaled` makes one. It may also
//! list steps: if any solution beats the floor, some best one agrees with all of them together.

mod half_integral;
mod packing;
mod planes;
#[cfg(all(test, feature = "alloc"))]
mod tests;

pub(crate) use self::half_integral::Relaxation;
pub(crate) use self::packing::Packing;
pub(crate) use self::planes::Planes;
