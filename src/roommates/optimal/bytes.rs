//! How many lent bytes are enough.

use super::exhaustive;
use crate::cost::Cost;
use crate::memory::Footprint;
use crate::poset::Contraction;
use crate::roommates::instance::size::Size;
use crate::roommates::rotations::chains::Chains;
use crate::roommates::rotations::restriction::Restriction;
use crate::roommates::stability::irving::Steps;
use crate::roommates::{InstanceBuilder, Matching, Partition};
use crate::{Subset, search};

/// Lent bytes that are enough to hold any instance of this size, with no capacity or tie, and to run [`solve_in`](crate::roommates::solve_in) on it, with
/// costs of type `C`, any strategy, and the egalitarian or the minimum-regret objective.
///
/// `entries` is the length of all lists together, and ranks are `i64`. The answer is `usize::MAX` for sizes past any memory.
///
/// The bound allows for a rotation to every four entries, all of them in one hard search. Most
/// instances have only a few, and take a small part of it: see [`Workspace::peak`](crate::Workspace::peak).
/// Up to 32 agents need no room for that search. If theirs does not fit, the solver goes through their
/// stable matchings, which gives the same cost. The bound for 32 complete lists is under 96 KiB.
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
    bytes::<C>(Size { agents, entries, market: false }, constraints)
}

/// As [`workspace_bytes`], for an instance that may have capacities of any size, and ties. Its
/// builder must [`reserve`](InstanceBuilder::reserve) all the entries first.
///
/// ```
/// use core::mem::MaybeUninit;
/// use mirror_poset::roommates::{Instance, Options, market_workspace_bytes, solve_in};
/// use mirror_poset::{Control, Workspace};
///
/// let mut bytes = [MaybeUninit::uninit(); market_workspace_bytes::<i64>(4, 6, 0)];
/// let workspace = Workspace::new(&mut bytes);
/// let market = Instance::marriage_in(&[[0], [0], [0]], &[[2, 0, 1]], &workspace)?;
/// let market = market.with_capacities_in(&[1, 1, 1, 2], &workspace)?;
/// assert!(solve_in(&market, &Options::new(), &mut Control::new(), &workspace).is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub const fn market_workspace_bytes<C: Cost>(
    agents: usize,
    entries: usize,
    constraints: usize,
) -> usize {
    bytes::<C>(Size { agents, entries, market: true }, constraints)
}

const fn bytes<C: Cost>(size: Size, constraints: usize) -> usize {
    if Footprint::overflows(&[size.agents, size.entries, constraints]) {
        return usize::MAX;
    }
    let pairs = size.rotations();
    // A constraint is two implications and a cap is one for each agent, all with mirror images.
    let arcs = size.arcs() + 4 * constraints + 2 * size.agents;
    // What forces a literal, as a cap or a required pair does, is gone after the contraction.
    let relations = size.arcs() / 2 + constraints;
    let optimizer = match exhaustive::serves(size.agents, size.market) {
        true => exhaustive::footprint(pairs),
        false => {
            let paper = search::Size::new(pairs, relations).strategy(search::Strategy::Crossing);
            Footprint::of::<u8>(search::Size::new(pairs, relations).to_run_plain::<C>())
                .or(Footprint::of::<u8>(paper.to_run_plain::<C>()))
        }
    };
    let matching = Chains::footprint(size)
        .then(Restriction::footprint(size, arcs, constraints))
        .then(Contraction::footprint(pairs, arcs))
        .and::<C::Weight>(pairs)
        .then(optimizer)
        .then(Subset::footprint(2 * pairs))
        .then(Matching::footprint(size));
    <InstanceBuilder>::footprint(size)
        .then(Steps::footprint(size))
        .then(matching.or(Partition::footprint(size)))
        .bytes()
}
