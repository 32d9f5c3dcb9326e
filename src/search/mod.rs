//! The default exact optimiser: the cheapest complete closed subset of any mirror poset.
//!
//! A component with crossing distance 0 costs one maximum closure, and a narrow one is solved by
//! variable elimination. The others go to a branch and bound, which at each node applies exchange
//! rules, fixes what the half-integral relaxation decides, and solves apart the pieces that fall
//! apart. Two branching orders take turns. The *heuristic* order adds cutting planes and local
//! search, and nearly always ends first. The *bounded* order is there for the guarantee.
//!
//! # The guarantee
//!
//! Let `k` be the least number of crossing pairs of any orientation, counted on covers and priced
//! edges. The search takes `4^k` times a polynomial, for every cost type, and components add rather
//! than multiply. The manual's page *The ideas* has the proof. Memory is linear in the elements and
//! edges, however deep the search goes. In lent bytes the guarantee needs room for the second
//! order: see [`workspace_bytes`].
//!
//! Where `k` is large, a [`Control`] stops the search with the best subset so far and a lower bound.
//! Both are useful from the first node on.
//!
//! To solve again after a change, keep a [`Solver`]. For the next best subsets, see [`ranked`].

// `outline.rs` shows the whole algorithm. `docs/architecture.md` has a glossary.
//
// | to add | go to | it reads | it may change |
// | --- | --- | --- | --- |
// | a reduction | `presolve/` | the state and its edges | nothing: it returns a finding |
// | a bound | `relax/` | the view and its scaled gains | its own scratch; it lists steps |
// | a heuristic | `primal/` | the same | the candidate |
// | a way to solve outright | `exact/` | the state and the view | the candidate |
// | a branching rule | `tree/choice.rs` | the view and its scaled gains | nothing: it returns a step |
// | a tuning constant | `params.rs` | | |
//
// A reduction is called from `Reducer::examine`, and a bound or a heuristic from `root::estimate`
// (once for each component) or `tree/heuristic.rs` (at nodes). Only `state/` changes the state.

mod assuming;
mod exact;
#[cfg(all(test, feature = "alloc"))]
mod guarantee_tests;
mod kept;
mod meter;
mod numbering;
mod one_side;
mod orientation;
mod outline;
mod params;
mod persistent;
mod presolve;
mod priced;
mod primal;
mod ranked;
mod relax;
mod root;
mod scaled;
mod split;
mod standing;
mod state;
#[cfg(all(test, feature = "alloc"))]
mod testing;
#[cfg(all(test, feature = "alloc"))]
mod tests;
mod tools;
mod tree;
mod twice;
mod view;

pub use assuming::minimize_assuming;
pub(crate) use kept::Kept;
pub use kept::Solver;
#[cfg(feature = "alloc")]
pub use priced::minimize_priced;
pub use priced::{minimize_priced_in, persistent_part, priced_workspace_bytes};
pub use ranked::{Ranked, ranked};

pub(crate) use self::outline::{footprint, optimize};
pub(crate) use self::priced::{free_workspace_bytes, optimize_free, persistent_free};
use crate::cost::Cost;
use crate::memory::Footprint;
use crate::model::{Problem, Size};
use crate::poset::Paired;
use crate::{ClosureCostOracle, Control, Error, MirrorPoset, Solution, Violation, Workspace};

/// A cheapest complete closed subset. Of several, the same one on every run and platform.
///
/// # Errors
/// If the poset's duals or edges are out of range, the costs are too few or too many, a sum
/// overflows, or memory runs out.
///
/// ```
/// use mirror_poset::{Element, Workspace, search};
#[doc = crate::poset::example!()]
/// let best = search::minimize(&poset, &[-3, 0, -4, 0, -5, 0])?;
/// assert_eq!(*best.cost(), -5);
/// assert!(best.is_optimal() && best.subset().contains(Element::new(4)));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[cfg(feature = "alloc")]
pub fn minimize<O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
) -> Result<Solution<'static, O::Cost>, Error> {
    minimize_in(poset, costs, &mut Control::new(), &Workspace::heap())
}

/// A cheapest complete closed subset, found in `workspace`; or, if `control` stops the search, the
/// best one so far with a lower bound.
///
/// # Errors
/// If the poset's duals or edges are out of range, the costs are too few or too many, a sum
/// overflows, or memory runs out.
pub fn minimize_in<'w, O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Solution<'w, O::Cost>, Error> {
    let paired = Paired::new(poset, workspace)?;
    let objective = paired.objective(costs, workspace)?;
    let found = optimize(&Problem::new(&paired.graph, &objective), control, workspace)?
        .ok_or(Violation::NoSubset)?;
    paired.solution(found, workspace)
}

/// Lent bytes that are enough for [`minimize_in`] on any mirror poset of this size, with costs of
/// type `C`. `relations` counts an edge and its mirror image as one, and repeats each time. It is
/// `usize::MAX` for sizes past any memory.
///
/// It covers what an exact answer needs. Cutting planes, local search, elimination and the bounded
/// order take what room is left, and are skipped where there is none, which can cost much time and
/// change which of several optima is found. Six times as many bytes keep the guarantee.
///
/// ```
/// const BYTES: usize = mirror_poset::search::workspace_bytes::<i32>(20, 40);
/// assert!(BYTES < 24 * 1024);
/// ```
pub const fn workspace_bytes<C: Cost>(pairs: usize, relations: usize) -> usize {
    if Footprint::overflows(&[pairs, relations]) {
        return usize::MAX;
    }
    let optimizer = footprint::<C::Weight>(Size::of_poset(pairs, relations));
    Paired::solving_footprint::<C::Weight>(pairs, relations, optimizer).bytes()
}
