//! Complete lists that resemble each other.

use super::{Draft, GenerateError, fraction, others, require, require_fraction};
use crate::roommates::Instance;
use crate::{Random, Workspace};

/// Complete lists from the Mallows model: all agents start from the order 0, 1, 2, …, and each
/// pair that a list has the other way round makes it less likely by the factor `dispersion`.
///
/// At 0 all agents agree, and at 1 lists are uniform. An agent strays about
/// `1 / (1 - dispersion)` places, so scale that with `agents` to compare sizes. Takes
/// O(n² log n) time.
///
/// # Errors
/// If `dispersion` is not from 0 to 1, a limit of [`Instance`] would be passed, or memory runs out.
///
/// ```
/// use mirror_poset::{Random, Workspace, generate, roommates::Agent};
///
/// let instance = generate::mallows(4, 0.0, &mut Random::new(1), &Workspace::heap())?;
/// assert!(instance.list(Agent::new(2)).eq([0, 1, 3].map(Agent::new)));
/// # Ok::<(), generate::GenerateError>(())
/// ```
pub fn mallows<'w>(
    agents: usize,
    dispersion: f64,
    random: &mut Random,
    workspace: &Workspace<'w>,
) -> Result<Instance<'w>, GenerateError> {
    require_fraction(dispersion, "dispersion")?;
    let mut draft = Draft::complete(agents, workspace)?;
    let log_dispersion = libm::log(dispersion);
    let masses = workspace.buffer(agents, |left| libm::expm1(left as f64 * log_dispersion))?;
    let mut unlisted = workspace.filled(agents.next_power_of_two(), 0)?;
    for agent in 0..agents as u32 {
        unlisted
            .iter_mut()
            .zip(0_u32..)
            .for_each(|(count, node)| *count = node & node.wrapping_neg());
        // The next entry passes over `k` of those left with probability in proportion to φ^k.
        draft.push((1..agents).rev().map(|left| {
            let passed = if dispersion < 1.0 {
                (libm::log1p(fraction(random) * masses[left]) / log_dispersion) as usize
            } else {
                random.below(left)
            };
            let other = take_nth(&mut unlisted, passed.min(left - 1) as u32);
            other + u32::from(other >= agent)
        }));
    }
    Ok(draft.finish(None))
}

/// Removes and returns the number that has `n` others before it in a Fenwick tree of counts.
fn take_nth(counts: &mut [u32], mut n: u32) -> u32 {
    let (mut before, mut step) = (0, counts.len() / 2);
    while step > 0 {
        let count = &mut counts[before + step];
        let beyond = *count <= n;
        n -= *count * u32::from(beyond);
        *count -= u32::from(!beyond);
        before += step * usize::from(beyond);
        step /= 2;
    }
    before as u32
}

/// Complete lists by distance. Each agent is a uniform point of the unit cube, and ranks the others
/// by their distance from its ideal, which is off its own point by up to `spread` on each axis.
///
/// With a `spread` of 0 liking is mutual, and there is exactly one stable matching. Takes
/// O(n² (log n + dimensions)) time.
///
/// # Errors
/// If `dimensions` is not from 1 to 1,000, `spread` is not from 0 to 1, a limit of [`Instance`]
/// would be passed, or memory runs out.
///
/// ```
/// use mirror_poset::{Random, Workspace, generate, roommates};
///
/// let instance = generate::euclidean(20, 2, 0.0, &mut Random::new(1), &Workspace::heap())?;
/// assert!(roommates::solve(&instance)?.solved().is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn euclidean<'w>(
    agents: usize,
    dimensions: usize,
    spread: f64,
    random: &mut Random,
    workspace: &Workspace<'w>,
) -> Result<Instance<'w>, GenerateError> {
    require((1..=1000).contains(&dimensions), "number of dimensions", "from 1 to 1,000")?;
    require_fraction(spread, "spread")?;
    let mut draft = Draft::complete(agents, workspace)?;
    let points = workspace.buffer(agents * dimensions, |_| fraction(random))?;
    let point = |agent: u32| &points[agent as usize * dimensions..][..dimensions];
    let mut ideal = workspace.with_capacity(dimensions)?;
    let mut by_distance = workspace.with_capacity(agents)?;
    for agent in 0..agents as u32 {
        ideal.clear();
        ideal.extend(point(agent).iter().map(|own| own + spread * (2.0 * fraction(random) - 1.0)));
        // Floats that are not negative are in the order of their bits.
        let distance = |other| {
            point(other).iter().zip(ideal.iter()).fold(0.0, |sum, (x, y)| sum + (x - y) * (x - y))
        };
        by_distance.clear();
        by_distance
            .extend(others(agent, agents).map(|other| (f64::to_bits(distance(other)), other)));
        by_distance.sort_unstable();
        draft.push(by_distance.iter().map(|&(_, other)| other));
    }
    Ok(draft.finish(None))
}
