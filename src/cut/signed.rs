//! Maximum cut and frustration: each edge wants its ends on one side, or on two.

use super::answer::Cut;
use crate::cost::{Arithmetic, Cost, Weight};
use crate::graph::Lit;
use crate::model::{EdgeList, Found, Ledger, PricedEdge};
use crate::search::{Compile, Compiled, Problem, Search};
use crate::{Control, Error, Workspace};

/// A search whose solutions are one side of a split, and cost the weight of the edges between the
/// sides. Weights may have any sign, so negating them asks for a maximum cut. Either side gives the
/// same cost: assume one vertex in, to list each split once.
///
/// ```
/// use mirror_poset::{Element, cut, poset::Assumption::In};
///
/// let negated = [(0, 1, -4), (1, 2, -3), (0, 2, -2)];
/// let cuts = cut::search(3, negated).assuming(&[In(Element::new(0))]).ranked()?;
/// let weights = cuts.map(|cut| Ok(-cut?.cost())).collect::<Result<Vec<_>, mirror_poset::Error>>()?;
/// assert_eq!(weights, [7, 6, 5, 0]);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[inline(always)]
pub fn search<'a, C: Cost>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize, C)>,
) -> Search<'a, impl Problem<Cost = C>> {
    Search::of(Signed::new(vertex_count, edges, Counts::Cut))
}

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
/// Time and memory are those of the [search](crate::search), which minimises, so its
/// [`Progress`](crate::Progress) shows weights negated.
///
/// # Errors
/// If an edge names a vertex out of range, a sum overflows, or memory runs out.
///
/// ```
/// use mirror_poset::{Control, Optimum, Workspace, cut};
///
/// let ring = (0..101).map(|v| (v, (v + 1) % 101, 1));
/// let best = cut::maximum_in(101, ring, &mut Control::new().node_limit(1000), &Workspace::heap())?;
/// assert_eq!((best.value(), best.best_bound()), (&100, Some(&100)));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn maximum_in<'w, C: Cost>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize, C)>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Cut<'w, C>, Error> {
    let graph = Signed::new(vertex_count, edges, Counts::NegatedCut);
    let Found { chosen, cost, lower_bound } = split(graph, control, workspace)?;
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
/// Time and memory are those of the [search](crate::search).
///
/// # Errors
/// As [`maximum_in`].
///
/// ```
/// use core::mem::MaybeUninit;
/// use mirror_poset::{Control, Optimum, Workspace, cut, search::Size};
///
/// let mut bytes = [MaybeUninit::uninit(); Size::new(3, 0).priced(3).to_run::<i32>()];
/// let enemies = [(0, 1, -1), (1, 2, -1), (2, 0, -1)];
/// let best = cut::frustration_in(3, enemies, &mut Control::new(), &Workspace::new(&mut bytes))?;
/// assert_eq!(*best.value(), 1);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn frustration_in<'w, C: Cost>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize, C)>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Cut<'w, C>, Error> {
    let graph = Signed::new(vertex_count, edges, Counts::Frustration);
    let Found { chosen, cost, lower_bound } = split(graph, control, workspace)?;
    Cut::new(chosen, cost, lower_bound.max(C::Weight::zero()))
}

/// What a split costs.
#[derive(Clone, Copy)]
enum Counts {
    Cut,
    NegatedCut,
    Frustration,
}

struct Signed<I> {
    list: EdgeList<I>,
    counts: Counts,
}

impl<I> Signed<I> {
    fn new(vertex_count: usize, edges: I, counts: Counts) -> Self {
        Self { list: EdgeList { noun: "vertex", vertex_count, edges }, counts }
    }
}

impl<C: Cost, I: IntoIterator<Item = (usize, usize, C)>> Problem for Signed<I> {
    type Cost = C;
}

impl<C: Cost, I: IntoIterator<Item = (usize, usize, C)>> Compile<C> for Signed<I> {
    fn compile<'w, L: Ledger<'w, C::Weight>>(
        self,
        workspace: &Workspace<'w>,
    ) -> Result<Compiled<'w, L>, Error> {
        let Self { list, counts } = self;
        let charge = |ledger: &mut L, ends: [Lit; 2], weight: C::Weight| {
            let edge = match counts {
                Counts::Cut => paid_if_cut(ends, weight)?,
                Counts::Frustration => paid_if_frustrated(ends, weight)?,
                Counts::NegatedCut => {
                    // Every positive edge gains its weight, and pays it back if it is left uncut.
                    let negated = weight.negated()?;
                    if negated.sign().is_lt() {
                        ledger.add_constant(negated.try_clone()?, workspace)?;
                    }
                    paid_if_frustrated(ends, negated)?
                }
            };
            ledger.add_edge(edge, workspace)
        };
        let vertex_count = list.vertex_count;
        Compiled::unordered(vertex_count, list.read(charge, workspace)?, workspace)
    }
}

#[inline]
fn paid_if_cut<W: Weight>([u, v]: [Lit; 2], price: W) -> Result<PricedEdge<W>, Error> {
    Ok(PricedEdge { ends: [u, !v], both: price.try_clone()?, neither: price })
}

/// The edge on which each split that frustrates `weight` pays its size.
#[inline]
fn paid_if_frustrated<W: Weight>([u, v]: [Lit; 2], weight: W) -> Result<PricedEdge<W>, Error> {
    match weight.sign().is_lt() {
        true => paid_if_cut([u, !v], weight.negated()?),
        false => paid_if_cut([u, v], weight),
    }
}

/// The cheapest split, as the side of vertex 0.
fn split<'w, C: Cost>(
    graph: impl Problem<Cost = C>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, C::Weight>, Error> {
    let mut found = Search::of(graph).find_plain(control, workspace)?;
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
