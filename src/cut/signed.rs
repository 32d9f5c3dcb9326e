//! Maximum cut and frustration: each edge wants its ends on one side, or on two.

use super::answer::Cut;
use crate::cost::{Arithmetic, Cost, Weight};
use crate::graph::Lit;
use crate::model::{Found, Terms, terms_of_edges};
use crate::{Control, Error, Workspace, search};

/// The split with the greatest weight of edges between its sides. See [`maximum_in`], and the
/// [module](super) for an example.
///
/// # Errors
/// As [`maximum_in`].
#[cfg(feature = "alloc")]
pub fn maximum<C: Cost>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize, C)>,
) -> Result<Cut<'static, C>, Error> {
    maximum_in(vertex_count, edges, &mut Control::new(), &Workspace::heap())
}

/// The split with the greatest weight of edges between its sides; if `control` stops the search,
/// the best so far and an upper bound. Edges have no direction, and weights may be negative.
///
/// Time and memory are those of the [`search`], which minimises, so its
/// [`Progress`](crate::Progress) shows weights negated.
///
/// # Errors
/// If an edge names a vertex out of range, a sum overflows, or memory runs out.
///
/// ```
/// use mirror_poset::{Control, Workspace, cut};
///
/// let ring = (0..101).map(|v| (v, (v + 1) % 101, 1));
/// let best = cut::maximum_in(101, ring, &mut Control::new().node_limit(1000), &Workspace::heap())?;
/// assert_eq!((*best.weight(), *best.bound()), (100, 100));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn maximum_in<'w, C: Cost>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize, C)>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Cut<'w, C>, Error> {
    // An edge that is cut gains its weight. So does every positive edge, less those left uncut.
    let charge = |terms: &mut Terms<'w, C::Weight>, ends, weight: C::Weight| {
        if weight.sign().is_gt() {
            terms.objective.constant.try_sub(&weight)?;
        }
        charge_signed(terms, ends, weight.negated()?, workspace)
    };
    let terms = terms_of_edges(("vertex", vertex_count), edges, charge, workspace)?;
    let Found { chosen, cost, lower_bound } = split(&terms, control, workspace)?;
    Cut::new(chosen, cost.negated()?, lower_bound.negated()?)
}

/// The split of a signed graph into two factions that frustrates the least weight. See
/// [`frustration_in`], and the [module](super) for an example.
///
/// # Errors
/// As [`maximum_in`].
#[cfg(feature = "alloc")]
pub fn frustration<C: Cost>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize, C)>,
) -> Result<Cut<'static, C>, Error> {
    frustration_in(vertex_count, edges, &mut Control::new(), &Workspace::heap())
}

/// The split of a signed graph that frustrates the least weight; if `control` stops the search, the
/// best so far and a lower bound. A positive edge is frustrated between the sides and a negative one
/// within a side, and each counts by its size. With weights of ±1 this is the frustration index.
///
/// Time and memory are those of the [`search`].
///
/// # Errors
/// As [`maximum_in`].
///
/// ```
/// use core::mem::MaybeUninit;
/// use mirror_poset::{Control, Workspace, cut};
///
/// let mut bytes = [MaybeUninit::uninit(); cut::workspace_bytes::<i32>(3, 3)];
/// let enemies = [(0, 1, -1), (1, 2, -1), (2, 0, -1)];
/// let best = cut::frustration_in(3, enemies, &mut Control::new(), &Workspace::new(&mut bytes))?;
/// assert_eq!(*best.weight(), 1);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn frustration_in<'w, C: Cost>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize, C)>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Cut<'w, C>, Error> {
    let charge = |terms: &mut _, ends, weight| charge_signed(terms, ends, weight, workspace);
    let terms = terms_of_edges(("vertex", vertex_count), edges, charge, workspace)?;
    let Found { chosen, cost, lower_bound } = split(&terms, control, workspace)?;
    Cut::new(chosen, cost, lower_bound.max(C::Weight::zero()))
}

/// Lent bytes that are enough for [`maximum_in`] and [`frustration_in`] on any graph of this size,
/// with weights of type `C`, if the iterator of edges knows its length. It is `usize::MAX` for
/// sizes past any memory.
pub const fn workspace_bytes<C: Cost>(vertices: usize, edges: usize) -> usize {
    search::free_workspace_bytes::<C::Weight>(vertices, edges)
}

/// Charges the size of `weight` to each split that frustrates the edge.
#[inline]
fn charge_signed<'w, W: Weight>(
    terms: &mut Terms<'w, W>,
    [u, v]: [Lit; 2],
    weight: W,
    workspace: &Workspace<'w>,
) -> Result<(), Error> {
    let (ends, size) =
        if weight.sign().is_lt() { ([u, v], weight.negated()?) } else { ([u, !v], weight) };
    terms.charge_pair(ends, size.try_clone()?, size, workspace)
}

/// The cheapest split, as the side of vertex 0.
fn split<'w, W: Weight>(
    terms: &Terms<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, W>, Error> {
    let mut found = search::optimize_free(terms, control, workspace)?;
    let side = &mut found.chosen;
    if side.universe() > 0 && !side.has(0) {
        for vertex in 0..side.universe() as u32 {
            if !side.insert_new(vertex) {
                side.remove(vertex);
            }
        }
    }
    Ok(found)
}
