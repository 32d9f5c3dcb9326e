//! The questions that take one line.

use super::{Search, Strategy};
use crate::poset::PricedPoset;
use crate::{ClosureCostOracle, Control, Error, MirrorPoset, Solution, Workspace};

/// A cheapest complete closed subset. Of several, the same one on every run and platform. It ignores
/// any priced edges: for those and for every other option, see [`Search`].
///
/// # Errors
/// As [`Search::run_in`].
///
/// ```
/// use mirror_poset::{Element, Workspace, search};
#[doc = crate::poset::example!()]
/// let best = search::minimize(&poset, &[-3, 0, -4, 0, -5, 0])?;
/// assert_eq!(*best.cost(), -5);
/// assert!(best.subset().contains(Element::new(4)));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn minimize<O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
) -> Result<Solution<'static, O::Cost>, Error> {
    Search::new(poset, costs).run_plain(&mut Control::new(), &Workspace::heap())
}

/// The complete closed subset whose elements' costs and broken priced edges add up to least. See
/// [`Search::priced`].
///
/// # Errors
/// As [`Search::run_in`].
///
/// ```
/// use mirror_poset::poset::{PricedEdge, PricedPoset};
/// use mirror_poset::{Element, MirrorPoset, Poset, search};
///
/// /// Three masts each take channel A (`2i`) or B (`2i + 1`). Two on one channel cost 5.
/// struct Masts;
///
/// impl Poset for Masts {
///     fn element_count(&self) -> usize { 6 }
///     fn predecessors(&self, _: Element) -> impl Iterator<Item = Element> { [].into_iter() }
/// }
///
/// impl MirrorPoset for Masts {
///     fn dual(&self, element: Element) -> Element { Element::new(element.index() ^ 1) }
/// }
///
/// impl PricedPoset for Masts {
///     type Cost = i32;
///
///     fn priced_edges(&self, element: Element) -> impl Iterator<Item = PricedEdge<i32>> {
///         // A mast should be on A exactly if the next one is on B.
///         let next_on_b = Element::new((element.index() + 3) % 6);
///         (element.index() % 2 == 0).then(|| PricedEdge::agrees_with(next_on_b, 5)).into_iter()
///     }
/// }
///
/// let best = search::minimize_priced(&Masts, &[0, 1, 0, 2, 0, 3])?;
/// assert_eq!(*best.cost(), 6);
/// assert_eq!(best.subset().price(&Masts)?, 5);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn minimize_priced<O: ClosureCostOracle + ?Sized>(
    poset: &(impl MirrorPoset + PricedPoset<Cost = O::Cost>),
    costs: &O,
) -> Result<Solution<'static, O::Cost>, Error> {
    Search::new(poset, costs).priced().run_plain(&mut Control::new(), &Workspace::heap())
}

/// A cheapest complete closed subset, by the paper's algorithm. It ignores any priced edges: for
/// those and for every other option, give a [`Search`] the [`Strategy::Crossing`].
///
/// # Errors
/// As [`Search::run_in`].
///
/// ```
/// use mirror_poset::{Element, Workspace, crossing};
#[doc = crate::poset::example!()]
/// assert_eq!(*crossing::minimize(&poset, &[-2, 0, 1, 0, -9, 0])?.cost(), -9);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn minimize_by_crossings<O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
) -> Result<Solution<'static, O::Cost>, Error> {
    let search = Search::new(poset, costs).strategy(Strategy::Crossing);
    search.run_plain(&mut Control::new(), &Workspace::heap())
}
