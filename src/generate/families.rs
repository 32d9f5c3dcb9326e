//! Lists in uniformly random order, and the family with the most rotations.

use super::{Draft, GenerateError, fraction, others, require, require_fraction};
use crate::graph::Digraph;
use crate::roommates::Instance;
use crate::{Error, Random, Workspace};

/// Complete lists, each in uniformly random order. Takes time linear in the lists.
///
/// # Errors
/// If a limit of [`Instance`] would be passed, or memory runs out.
pub fn uniform<'w>(
    agents: usize,
    random: &mut Random,
    workspace: &Workspace<'w>,
) -> Result<Instance<'w>, GenerateError> {
    let mut draft = Draft::complete(agents, workspace)?;
    (0..agents as u32).for_each(|agent| random.shuffle(draft.push(others(agent, agents))));
    Ok(draft.finish(None))
}

/// Each two agents list each other with probability `density`, and each list is in uniformly
/// random order. Takes time linear in the agents and the lists, however sparse they are.
///
/// # Errors
/// If `density` is not from 0 to 1, a limit of [`Instance`] would be passed, or memory runs out.
///
/// ```
/// use mirror_poset::{Random, Workspace, generate};
///
/// let instance = generate::incomplete(1000, 0.01, &mut Random::new(1), &Workspace::heap())?;
/// assert!((9_000..11_000).contains(&instance.entry_count()));
/// # Ok::<(), generate::GenerateError>(())
/// ```
pub fn incomplete<'w>(
    agents: usize,
    density: f64,
    random: &mut Random,
    workspace: &Workspace<'w>,
) -> Result<Instance<'w>, GenerateError> {
    require_fraction(density, "density")?;
    Draft::check_size(agents, (agents as f64 * (agents as f64 - 1.0) * density) as usize)?;
    // The pairs are drawn once for each pass over them, so they have a stream of their own.
    let pairs = random_pairs(agents as u64, density, Random::new(random.next_u64()));
    let graph = Digraph::from_arcs(agents, pairs.flat_map(|(a, b)| [(a, b), (b, a)]), workspace)?;
    let mut draft = Draft::new(agents, graph.arc_count(), workspace)?;
    for agent in 0..agents as u32 {
        random.shuffle(draft.push(graph.heads(agent).iter().copied()));
    }
    Ok(draft.finish(None))
}

/// Each `(greater, lesser)` with probability `density`, by jumping over the pairs in between.
fn random_pairs(
    agents: u64,
    density: f64,
    mut random: Random,
) -> impl Iterator<Item = (u32, u32)> + Clone {
    let log_miss = libm::log1p(-density);
    let (mut greater, mut lesser) = (if density > 0.0 { 1 } else { agents }, 0_u64);
    core::iter::from_fn(move || {
        lesser = lesser.saturating_add((libm::log1p(-fraction(&mut random)) / log_miss) as u64);
        while greater < agents && lesser >= greater {
            lesser -= greater;
            greater += 1;
        }
        (greater < agents).then(|| {
            lesser += 1;
            (greater as u32, lesser as u32 - 1)
        })
    })
}

/// A marriage with `side` agents on each side, and complete lists in uniformly random order.
///
/// # Errors
/// If a limit of [`Instance`] would be passed, or memory runs out.
///
/// ```
/// use mirror_poset::{Random, Workspace, generate};
///
/// assert_eq!(generate::marriage(5, &mut Random::new(1), &Workspace::heap())?.agent_count(), 10);
/// # Ok::<(), generate::GenerateError>(())
/// ```
pub fn marriage<'w>(
    side: usize,
    random: &mut Random,
    workspace: &Workspace<'w>,
) -> Result<Instance<'w>, GenerateError> {
    let mut draft = two_sides(side, workspace)?;
    let count = side as u32;
    for first_other in [count, 0] {
        (0..side).for_each(|_| random.shuffle(draft.push(first_other..first_other + count)));
    }
    Ok(draft.finish(Some(side)))
}

/// Irving and Leather's marriage with `side` agents on each side. It has `side * (side - 1) / 2`
/// rotations, the most possible, and exponentially many stable matchings.
///
/// # Errors
/// If `side` is not a power of two, a limit of [`Instance`] would be passed, or memory runs out.
///
/// ```
/// use mirror_poset::{Poset, Workspace, generate, roommates::RotationPoset};
///
/// let instance = generate::irving_leather(8, &Workspace::heap())?;
/// let poset = RotationPoset::new(&instance, &Workspace::heap())?.solved().unwrap();
/// assert_eq!(poset.element_count(), 2 * 28);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn irving_leather<'w>(
    side: usize,
    workspace: &Workspace<'w>,
) -> Result<Instance<'w>, GenerateError> {
    require(side.is_power_of_two(), "size of a side", "a power of two")?;
    let mut draft = two_sides(side, workspace)?;
    let count = side as u32;
    for agent in 0..count {
        draft.push((0..count).map(|at| count + (agent ^ at)));
    }
    for agent in 0..count {
        draft.push((0..count).rev().map(|at| agent ^ at));
    }
    Ok(draft.finish(Some(side)))
}

fn two_sides<'w>(side: usize, workspace: &Workspace<'w>) -> Result<Draft<'w>, Error> {
    let agents = side.saturating_mul(2);
    Draft::new(agents, agents.saturating_mul(side), workspace)
}
