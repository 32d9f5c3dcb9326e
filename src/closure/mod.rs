//! Maximum closure: the most valuable set that holds everything its members need.
//!
//! The graph is an [`EdgeList`] or any other [`Poset`], and here its edges may form cycles and loops. They are asked for as
//! they are needed and never stored: Hochbaum's pseudoflow algorithm keeps flow only on a forest,
//! at about 50 bytes for each element. The worst case is O(n·m) for the scans and O(n²·m) for the
//! pushes; on layered graphs the time is close to linear.
//!
//! Where several closed sets tie, one is contained in all the others and one contains them all.
//! [`Solver`] gives both. It also solves again after changes, takes assumptions, gives the flow, finds nested closures, and takes the
//! [priced edges](crate::poset::PricedPoset) that make the problem a minimum cut. Those are stored.

mod arcs;
mod edge_list;
mod forest;
mod kept;
mod labels;
mod nested;
mod pins;
mod pseudoflow;
mod residual;
mod solver;
mod start;
#[cfg(all(test, feature = "alloc"))]
mod tests;
mod trees;

pub use edge_list::EdgeList;
pub(crate) use forest::{Forest, Link};
pub(crate) use kept::KeptFlow;
pub use nested::Nested;
pub(crate) use residual::Residual;
pub(crate) use solver::Goal;
pub use solver::Solver;

use self::arcs::PricedArcs;
use crate::cost::Cost;
use crate::graph::{Digraph, StrongComponents};
use crate::memory::Footprint;
use crate::traits::{check_cost_count, checked_count};
use crate::{ClosureCostOracle, Control, Error, Optimum, Poset, Subset, Workspace};

/// A best closed set.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Closure<'w, C> {
    subset: Subset<'w>,
    value: C,
}

impl<'w, C> Closure<'w, C> {
    /// The set.
    pub fn subset(&self) -> &Subset<'w> {
        &self.subset
    }

    /// The set, by value.
    pub fn into_subset(self) -> Subset<'w> {
        self.subset
    }
}

crate::memory::into_owned!(Closure<'static, C> { subset; value });

/// The value is the set's gain or, from a [`Solver`] that minimises, its cost. A flow that is stopped
/// gives no set, so it is always proven.
impl<C> Optimum for Closure<'_, C> {
    type Value = C;

    fn value(&self) -> &C {
        &self.value
    }

    fn best_bound(&self) -> Option<&C> {
        Some(&self.value)
    }

    fn is_proven(&self) -> bool {
        true
    }
}

/// The smallest closed set of the greatest total gain. It ignores any priced edges: for those, see
/// [`Solver::priced`].
///
/// # Errors
/// If an edge is out of range, the gains are too few or too many, a sum overflows, or memory runs
/// out.
///
/// ```
/// use mirror_poset::{Element, Optimum, Poset, closure};
///
/// /// Projects 1 and 2 both need machine 0.
/// struct Projects;
///
/// impl Poset for Projects {
///     fn element_count(&self) -> usize { 3 }
///     fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
///         (element.index() > 0).then_some(Element::new(0)).into_iter()
///     }
/// }
///
/// let best = closure::maximum(&Projects, &[-10, 7, 5])?;
/// assert_eq!((best.subset().len(), *best.value()), (3, 2));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[cfg(feature = "alloc")]
pub fn maximum<O: ClosureCostOracle + ?Sized>(
    graph: &impl Poset,
    gains: &O,
) -> Result<Closure<'static, O::Cost>, Error> {
    maximum_in(graph, gains, &mut Control::new(), &Workspace::heap())
}

/// The smallest closed set of the greatest total gain, found in `workspace`. It ignores any priced
/// edges.
///
/// # Errors
/// If an edge is out of range, the gains are too few or too many, a sum overflows, or memory runs
/// out; [`Error::Stopped`] if `control`'s observer stops the flow.
pub fn maximum_in<'w, O: ClosureCostOracle + ?Sized>(
    graph: &impl Poset,
    gains: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Closure<'w, O::Cost>, Error> {
    let count = checked_count(graph)?;
    let mut forest = Forest::new(count, 0, workspace)?;
    check_cost_count(gains, count)?;
    if !forest.solve(graph, |element| gains.cost(element).into_weight(), control)? {
        return Err(Error::Stopped);
    }
    let value = Cost::from_weight(forest.surplus()?)?;
    let mut subset = Subset::empty(count, workspace)?;
    forest.mark_smallest(graph, &mut subset)?;
    Ok(Closure { subset, value })
}

/// Lent bytes that are enough for [`maximum_in`], or for a [`Solver`] and one set, on any graph of this
/// many elements, with gains of type `C`. Edges take none. It is `usize::MAX` for sizes past any memory.
///
/// ```
/// const BYTES: usize = mirror_poset::closure::workspace_bytes::<i32>(1000);
/// assert!(BYTES < 60_000);
/// ```
pub const fn workspace_bytes<C: Cost>(elements: usize) -> usize {
    if Footprint::overflows(&[elements]) {
        return usize::MAX;
    }
    Solver::<(), C>::footprint(elements).then(Subset::footprint(elements)).bytes()
}

/// Lent bytes that are enough for [`Solver::priced`] on any graph of this size, with costs of type
/// `C`, and for one set from each of [`Solver::smallest`] and [`Solver::largest`]. A priced edge
/// takes 48 bytes with costs of up to 32 bits. It is `usize::MAX` for sizes past any memory.
///
/// ```
/// const BYTES: usize = mirror_poset::closure::priced_workspace_bytes::<i32>(32 * 32, 2 * 32 * 31);
/// assert!(BYTES < 180_000);
/// ```
pub const fn priced_workspace_bytes<C: Cost>(elements: usize, priced_edges: usize) -> usize {
    if Footprint::overflows(&[elements, priced_edges]) {
        return usize::MAX;
    }
    Solver::<(), C>::footprint(elements)
        .then(PricedArcs::<C::Weight>::noted_footprint(elements, priced_edges))
        .then(Digraph::footprint(0, 0))
        .then(Subset::footprint(elements))
        .then(Subset::footprint(elements))
        .then(StrongComponents::capacity_footprint(elements + 1))
        .bytes()
}
