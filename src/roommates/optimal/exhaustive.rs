//! The last resort of a small instance whose search does not fit: going through its matchings.

use crate::cost::Weight;
use crate::graph::{Digraph, Partial};
use crate::memory::Footprint;
use crate::model::{Found, Objective};
use crate::{Control, Error, Subset, Violation, Workspace};

/// Whether an instance has few enough stable matchings. With 32 agents, Irving and Leather's
/// marriage has 195,472.
pub(crate) const fn serves(agents: usize, has_capacities: bool) -> bool {
    agents <= 32 && !has_capacities
}

/// The cheapest complete closed set of a mirror poset, in a few words for each pair. It skips a
/// branch whose free pairs could not make up for it even if they were independent.
pub(crate) fn cheapest<'w, W: Weight>(
    graph: &Digraph<'_>,
    objective: &Objective<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, W>, Error> {
    let pairs = objective.gains.len();
    let (mut chosen, mut least) = (Subset::empty(2 * pairs, workspace)?, None::<W>);
    let mut partial = Partial::new(pairs, workspace)?;
    let mut pending = workspace.with_capacity::<(u32, u32)>(pairs)?;
    let lower_bound = loop {
        let floor = objective.cost_where(|pair, gain| match partial.is_free(pair) {
            true => gain.sign().is_gt(),
            false => partial.held().has(2 * pair),
        })?;
        let is_open = least.as_ref().is_none_or(|least| floor < *least);
        let literal = match (0..pairs as u32).find(|&pair| partial.is_free(pair)) {
            Some(pair) if is_open => {
                let cheaper = 2 * pair + u32::from(objective.gains[pair as usize].sign().is_le());
                pending.push((cheaper ^ 1, partial.trail().len() as u32));
                cheaper
            }
            _ => {
                if is_open {
                    chosen.words_mut().copy_from_slice(partial.held().words());
                    least = Some(floor);
                }
                let Some((literal, trail)) = pending.pop() else { break objective.cost(&chosen)? };
                if control.should_stop_at_node() {
                    break objective.trivial_bound()?;
                }
                partial.undo_to(trail as usize);
                literal
            }
        };
        partial.assume(graph, literal).map_err(|_| Violation::NoSubset)?;
    };
    Ok(Found { cost: objective.cost(&chosen)?, chosen, lower_bound })
}

pub(crate) const fn footprint(pairs: usize) -> Footprint {
    Subset::footprint(2 * pairs).scratch(Partial::footprint(pairs).and::<(u32, u32)>(pairs))
}
