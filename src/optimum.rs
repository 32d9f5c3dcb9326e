//! One way to read any optimiser's result.

/// The best that an optimiser found, and what it proved about that.
///
/// ```
/// use mirror_poset::{Optimum, cut, vertex_cover};
///
/// fn report(best: &impl Optimum<Value = i32>) -> String {
///     match best.best_bound() {
///         Some(bound) if !best.is_proven() => format!("{}, and none beats {bound}", best.value()),
///         _ => best.value().to_string(),
///     }
/// }
///
/// assert_eq!(report(&vertex_cover::minimum(3, [(0, 1), (1, 2)], &[2, 5, 2])?), "4");
/// assert_eq!(report(&cut::maximum(3, [(0, 1, 2), (1, 2, 3), (2, 0, 4)])?), "7");
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub trait Optimum {
    /// The type of the value and the bound.
    type Value;

    /// What was made least or greatest: a cost, a weight, a gain or a count.
    fn value(&self) -> &Self::Value;

    /// A value that no solution is better than: a lower bound where the least was asked for, and an
    /// upper bound where the greatest was. It equals the value unless the optimiser was stopped. It is
    /// `None` only where the result's own docs say so.
    fn best_bound(&self) -> Option<&Self::Value>;

    /// Whether the result is proven to be a best one.
    fn is_proven(&self) -> bool;
}

/// Implements [`Optimum`] from the fields that hold the value, the bound and whether they are equal.
macro_rules! optimum {
    ($(#[$doc:meta])* $name:ident: $value:ident, $bound:ident) => {
        $(#[$doc])*
        impl<C> $crate::Optimum for $name<'_, C> {
            type Value = C;

            fn value(&self) -> &C {
                &self.$value
            }

            fn best_bound(&self) -> Option<&C> {
                Some(&self.$bound)
            }

            fn is_proven(&self) -> bool {
                self.optimal
            }
        }
    };
}

pub(crate) use optimum;
