//! Rules that may be broken at a price.

use super::poset::Poset;
use crate::Element;
use crate::cost::Cost;

/// A poset that also has rules which a subset may break at a price.
///
/// [`closure::Solver::priced`](crate::closure::Solver::priced) finds the best closed set, which is
/// a minimum cut, and [`Search::priced`](crate::search::Search::priced) the best complete one. A
/// routine that is not asked in such a way ignores the prices. Priced edges may be computed on demand, but must be the same each time.
///
/// ```
/// use mirror_poset::poset::{PricedEdge, PricedPoset};
/// use mirror_poset::{Element, Poset, Workspace, closure::Solver};
///
/// /// Samples of a signal, each on or off. A change between neighbours costs 3.
/// struct Signal(usize);
///
/// impl Poset for Signal {
///     fn element_count(&self) -> usize { self.0 }
///     fn predecessors(&self, _: Element) -> impl Iterator<Item = Element> { [].into_iter() }
/// }
///
/// impl PricedPoset for Signal {
///     type Cost = i32;
///
///     fn priced_edges(&self, sample: Element) -> impl Iterator<Item = PricedEdge<i32>> {
///         let before = sample.index().checked_sub(1).map(Element::new);
///         before.map(|before| PricedEdge::agrees_with(before, 3)).into_iter()
///     }
/// }
///
/// let workspace = Workspace::heap();
/// let mut solver = Solver::priced(Signal(5), &workspace)?;
/// assert_eq!(solver.minimize(&[-4, 1, -4, 5, 2])?, -4);
/// assert!(solver.smallest(&workspace)?.iter().map(Element::index).eq([0, 1, 2]));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub trait PricedPoset: Poset {
    /// The type of the prices, which is that of the elements' costs too.
    type Cost: Cost;

    /// Priced edges from `element` to others. Each one listed is paid for, so list a rule at only
    /// one of its ends and, in a mirror poset, without its mirror image.
    fn priced_edges(&self, element: Element) -> impl Iterator<Item = PricedEdge<Self::Cost>>;
}

macro_rules! forward {
    ($pointer:ty) => {
        impl<P: PricedPoset + ?Sized> PricedPoset for $pointer {
            type Cost = P::Cost;

            fn priced_edges(&self, element: Element) -> impl Iterator<Item = PricedEdge<P::Cost>> {
                P::priced_edges(self, element)
            }
        }
    };
}

forward!(&P);
#[cfg(feature = "alloc")]
forward!(alloc::rc::Rc<P>);
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
forward!(alloc::sync::Arc<P>);

/// What a subset pays for holding only one of two elements: the one that lists this edge, and
/// [`other`](Self::other). See [`PricedPoset`] for an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PricedEdge<C> {
    /// The element at the far end.
    pub other: Element,
    /// Paid by a subset that holds the listing element and lacks the other.
    pub forward: C,
    /// Paid by a subset that holds the other and lacks the listing element.
    pub backward: C,
}

impl<C> PricedEdge<C> {
    /// An edge with a price for each direction.
    pub const fn new(other: Element, forward: C, backward: C) -> Self {
        Self { other, forward, backward }
    }

    /// The listing element should have `other` with it, as if that were a predecessor. `C`'s
    /// default is taken for zero.
    pub fn needs(other: Element, price: C) -> Self
    where
        C: Default,
    {
        Self::new(other, price, C::default())
    }

    /// A subset should hold both elements or neither.
    pub fn agrees_with(other: Element, price: C) -> Self
    where
        C: Clone,
    {
        Self::new(other, price.clone(), price)
    }
}
