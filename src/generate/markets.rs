//! Instances with capacities and ties.

use super::{Draft, GenerateError, fraction, require, require_fraction};
use crate::graph::Digraph;
use crate::roommates::Instance;
use crate::{Random, Workspace};

/// Hospitals and residents. Each resident lists `length` of the `places`, and each place lists
/// those who list it. Some places are liked more than others, and some residents too. Each place has
/// a seat, and further seats are dealt out at random until there is one for each resident.
///
/// # Errors
/// If there is no place or `length` is above their number, a limit of [`Instance`] would be passed,
/// or memory runs out.
///
/// ```
/// use mirror_poset::{Random, Workspace, generate};
///
/// let market = generate::hospitals(100, 8, 3, &mut Random::new(1), &Workspace::heap())?;
/// assert_eq!(market.agents().skip(100).map(|place| market.capacity(place)).sum::<usize>(), 100);
/// # Ok::<(), generate::GenerateError>(())
/// ```
pub fn hospitals<'w>(
    residents: usize,
    places: usize,
    length: usize,
    random: &mut Random,
    workspace: &Workspace<'w>,
) -> Result<Instance<'w>, GenerateError> {
    require(places > 0, "number of places", "at least 1")?;
    require(length <= places, "length of a list", "at most the number of places")?;
    let (agents, wishes) = (residents.saturating_add(places), residents.saturating_mul(length));
    let mut draft = Draft::new(agents, wishes.saturating_mul(2), workspace)?;

    // An agent's own taste counts twice as much as the appeal that all agree on.
    let (appeal, salt) = (workspace.buffer(agents, |_| random.next_u64() >> 2)?, random.next_u64());
    let sort = |owner: usize, list: &mut [u32]| {
        let taste =
            |other| Random::new(salt ^ ((owner as u64) << 32 | u64::from(other))).next_u64() >> 1;
        list.sort_unstable_by_key(|&other| (appeal[other as usize] + taste(other), other));
    };
    let mut pool = workspace.buffer(places, |place| (residents + place) as u32)?;
    for resident in 0..residents {
        (0..length).for_each(|at| pool.swap(at, at + random.below(places - at)));
        sort(resident, draft.push(pool[..length].iter().copied()));
    }
    let wishes = draft.entries.iter().enumerate().map(|(at, &place)| (place, (at / length) as u32));
    let applicants = Digraph::from_arcs(agents, wishes, workspace)?;
    for place in residents..agents {
        sort(place, draft.push(applicants.heads(place as u32).iter().copied()));
    }

    let mut capacities = workspace.filled(agents, 1)?;
    (places..residents).for_each(|_| capacities[residents + random.below(places)] += 1);
    Ok(draft.finish(Some(residents)).with_checked_capacities(&capacities, workspace)?)
}

/// The same lists, with each agent's capacity drawn uniformly from 1 to `most`.
///
/// # Errors
/// If `most` is 0, or memory runs out.
pub fn with_capacities<'w>(
    instance: Instance<'w>,
    most: usize,
    random: &mut Random,
    workspace: &Workspace<'w>,
) -> Result<Instance<'w>, GenerateError> {
    require(most > 0, "greatest capacity", "at least 1")?;
    let capacities = workspace.buffer(instance.agent_count(), |_| 1 + random.below(most))?;
    Ok(instance.with_checked_capacities(&capacities, workspace)?)
}

/// The same lists, with each entry tied to the one before it with probability `chance`.
///
/// # Errors
/// If `chance` is not from 0 to 1, or memory runs out.
///
/// ```
/// use mirror_poset::{Random, Workspace, generate};
///
/// let (random, heap) = (&mut Random::new(1), &Workspace::heap());
/// let instance = generate::with_ties(generate::uniform(5, random, heap)?, 1.0, random, heap)?;
/// assert!(instance.agents().flat_map(|agent| instance.ranked_list(agent)).all(|(_, rank)| rank == 1));
/// # Ok::<(), generate::GenerateError>(())
/// ```
pub fn with_ties<'w>(
    instance: Instance<'w>,
    chance: f64,
    random: &mut Random,
    workspace: &Workspace<'w>,
) -> Result<Instance<'w>, GenerateError> {
    require_fraction(chance, "chance of a tie")?;
    let mut ranks = workspace.with_capacity(instance.entry_count())?;
    for agent in instance.agents() {
        let mut rank = 0;
        for _ in instance.list(agent) {
            rank += u32::from(rank == 0 || fraction(random) >= chance);
            ranks.push(rank);
        }
    }
    Ok(instance.with_checked_ranks(ranks))
}
