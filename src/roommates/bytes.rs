//! How many lent bytes are enough.

use super::chains::Chains;
use super::irving::Steps;
use super::restriction::Restriction;
use super::size::Size;
use super::{InstanceBuilder, Matching, Partition};
use crate::Subset;
use crate::cost::Cost;
use crate::crossing::Strategy;
use crate::memory::Footprint;
use crate::poset::Contraction;

/// Lent bytes that are enough to hold any instance of this size and to run [`solve_in`](super::solve_in) on it, with
/// costs of type `C`, either strategy, and the egalitarian or the minimum-regret objective.
///
/// `entries` is the length of all lists together, and ranks are `i64`. The answer is `usize::MAX` for sizes past any memory.
///
/// The bound allows for a rotation to every four entries, all of them in one hard search. Most
/// instances have only a few, and take a small part of it: see [`Workspace::peak`](crate::Workspace::peak).
///
/// ```
/// use core::mem::MaybeUninit;
/// use mirror_poset::roommates::{Instance, Options, solve_in, workspace_bytes};
/// use mirror_poset::{Control, Workspace};
///
/// let mut bytes = [MaybeUninit::uninit(); workspace_bytes::<i64>(4, 12, 0)];
/// let workspace = Workspace::new(&mut bytes);
/// let instance = Instance::new_in(&[[1, 2, 3], [2, 3, 0], [3, 0, 1], [0, 1, 2]], &workspace)?;
/// assert!(solve_in(&instance, &Options::new(), &mut Control::new(), &workspace).is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub const fn workspace_bytes<C: Cost>(agents: usize, entries: usize, constraints: usize) -> usize {
    if Footprint::overflows(&[agents, entries, constraints]) {
        return usize::MAX;
    }
    let size = Size { agents, entries, market: false };
    let pairs = size.rotations();
    // A constraint is two implications and a cap is one for each agent, all with mirror images.
    let arcs = entries + 4 * constraints + 2 * agents;
    let matching = Chains::footprint(size)
        .then(Restriction::footprint(size, arcs, constraints))
        .and::<C::Weight>(pairs)
        .then(Contraction::footprint(pairs, arcs))
        .and::<C::Weight>(pairs)
        // What forces a literal, as a cap or a required pair does, is gone after the contraction.
        .then(Strategy::footprint::<C::Weight>(pairs, entries / 2 + constraints))
        .then(Subset::footprint(2 * pairs))
        .then(Matching::footprint(size));
    <InstanceBuilder>::footprint(size)
        .then(Steps::footprint(size))
        .then(matching.or(Partition::footprint(size)))
        .bytes()
}
