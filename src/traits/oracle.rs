//! Where costs come from.

use crate::cost::Cost;
use crate::{Element, Error};

/// The cost of each element. A subset costs the sum of its elements' costs.
///
/// Slices, arrays, vectors and closures are oracles. Pass a `heapless` vector as a slice.
///
/// ```
/// use mirror_poset::{ClosureCostOracle, Element};
///
/// let by_index = |element: Element| element.index() as i32;
/// assert_eq!(by_index.cost(Element::new(2)), [5, -1, 2].cost(Element::new(2)));
/// ```
#[diagnostic::on_unimplemented(
    note = "pass one reference to a slice, an array, a vector or a closure of `Element`, with integer costs; floats go through `FloatCosts`"
)]
pub trait ClosureCostOracle {
    /// The type of the costs, and of their sum.
    type Cost: Cost;

    /// What a subset pays for holding `element`. It may be negative.
    ///
    /// # Panics
    /// It may, for an element past [`cost_count`](Self::cost_count). No routine asks for one.
    fn cost(&self, element: Element) -> Self::Cost;

    /// How many elements have costs, if that is fixed. Routines refuse a poset of another size
    /// before they ask for any cost.
    fn cost_count(&self) -> Option<usize> {
        None
    }
}

impl<C: Cost, F: Fn(Element) -> C> ClosureCostOracle for F {
    type Cost = C;

    #[inline]
    fn cost(&self, element: Element) -> C {
        self(element)
    }
}

macro_rules! list_oracle {
    ($list:ty $(, $length:ident)?) => {
        impl<C: Cost + Clone $(, const $length: usize)?> ClosureCostOracle for $list {
            type Cost = C;

            #[inline]
            fn cost(&self, element: Element) -> C {
                self[element.index()].clone()
            }

            fn cost_count(&self) -> Option<usize> {
                Some(self.len())
            }
        }
    };
}

list_oracle!([C]);
list_oracle!([C; N], N);
list_oracle!(crate::Buffer<'_, C>);
#[cfg(feature = "alloc")]
list_oracle!(alloc::vec::Vec<C>);

/// Passes if the oracle can price `count` elements.
pub(crate) fn check_cost_count<O: ClosureCostOracle + ?Sized>(
    costs: &O,
    count: usize,
) -> Result<(), Error> {
    Error::check_length("costs", costs.cost_count().unwrap_or(count), count)
}
