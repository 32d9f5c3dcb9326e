//! Upper bounds on a view's gain, from the cheapest to the strongest.
//!
//! A bound reads the state, the view and its scaled gains, and owns its scratch. It returns a
//! ceiling, and may list steps that some best solution agrees with. It changes nothing else.

mod half_integral;
mod packing;
mod planes;
#[cfg(all(test, feature = "alloc"))]
mod tests;

pub(crate) use self::half_integral::Relaxation;
pub(crate) use self::packing::Packing;
pub(crate) use self::planes::Planes;
