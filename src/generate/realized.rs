//! Any mirror poset as a roommates instance.
//!
//! Each dual pair gets a ring of four agents, who each list the next first and the previous last.
//! A ring can pair up in two ways, one for each literal, and each way gives two of the agents their
//! last choice. Where two literals conflict, an agent who loses by each lists the other in between,
//! so they block exactly the matchings that hold both.

use super::Draft;
use crate::cost::{Arithmetic, Cost};
use crate::graph::Digraph;
use crate::poset::{self, Paired};
use crate::roommates::Instance;
use crate::{Buffer, ClosureCostOracle, Error, MirrorPoset, Workspace};

/// An instance whose stable matchings are the complete closed subsets of `poset`, and whose reduced
/// rotation poset is `poset` but for the numbering. Its size is linear in the poset's.
///
/// Number the dual pairs in the order of their lesser elements. Pair `i` has the agents `4i` to
/// `4i + 3`, and a subset holds its greater element exactly if `4i` is matched with `4i + 1`.
///
/// # Errors
/// If the poset breaks a law, a limit of [`Instance`] would be passed, or memory runs out.
///
/// ```
/// use mirror_poset::roommates::RotationPoset;
/// use mirror_poset::{Poset, Workspace, generate};
///
/// let workspace = Workspace::heap();
/// let marriage = generate::irving_leather(4, &workspace)?;
/// let poset = RotationPoset::new(&marriage, &workspace)?.solved().unwrap();
/// assert_eq!(generate::realized(&poset, &workspace)?.agent_count(), 2 * poset.element_count());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn realized<'w>(
    poset: &impl MirrorPoset,
    workspace: &Workspace<'w>,
) -> Result<Instance<'w>, Error> {
    poset::validate(poset, workspace)?;
    let graph = Paired::new(poset, workspace)?.graph;
    rings(&graph, &workspace.filled(graph.node_count(), 0)?, workspace)
}

/// As [`realized`], and each stable matching's egalitarian cost is its subset's cost plus one and
/// the same constant.
///
/// Costs become ranks through further agents, who are always matched with their first choices and
/// only lengthen lists. Each unit of difference between the costs of two duals takes two entries,
/// so this suits small integers.
///
/// # Errors
/// As [`realized`], or if the oracle has another number of costs.
///
/// ```
/// use mirror_poset::poset::PosetBuilder;
/// use mirror_poset::roommates::{self, Agent};
/// use mirror_poset::{Workspace, generate};
///
/// let workspace = Workspace::heap();
/// let one_pair = PosetBuilder::new(1, &workspace)?.build()?;
/// let instance = generate::realized_with_costs(&one_pair, &[5, 2], &workspace)?;
/// let best = roommates::solve(&instance)?.solved().unwrap();
/// assert_eq!(best.matching().partner(Agent::new(0)), Some(Agent::new(1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn realized_with_costs<'w, O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
    workspace: &Workspace<'w>,
) -> Result<Instance<'w>, Error>
where
    <O::Cost as Cost>::Weight: Into<i128>,
{
    poset::validate(poset, workspace)?;
    let paired = Paired::new(poset, workspace)?;
    let mut objective = paired.objective(costs, workspace)?;
    let conflicts = |literal: usize| paired.graph.heads(literal as u32).len() as i128;
    let mut padding: Buffer<'_, usize> = workspace.with_capacity(paired.graph.node_count())?;
    for (pair, gain) in objective.gains.iter_mut().enumerate() {
        // The odd literal must cost `gain` more, and conflicts lengthen lists already.
        let gain: i128 = gain.take().into();
        let lacking = gain.saturating_add(conflicts(2 * pair) - conflicts(2 * pair + 1));
        let entries = usize::try_from(lacking.unsigned_abs()).unwrap_or(usize::MAX);
        padding.extend(if lacking < 0 { [entries, 0] } else { [0, entries] });
    }
    rings(&paired.graph, &padding, workspace)
}

/// `padding` says, for each literal, by how many fillers to lengthen a list that loses by it.
fn rings<'w>(
    graph: &Digraph<'_>,
    padding: &[usize],
    workspace: &Workspace<'w>,
) -> Result<Instance<'w>, Error> {
    let padded = padding.iter().fold(0_usize, |total, &more| total.saturating_add(more));
    Error::check_limit("list entries", padded.saturating_mul(2), Instance::ENTRY_LIMIT)?;
    let fillers = padding.iter().max().map_or(0, |most| most.next_multiple_of(2));
    let in_rings = 2 * graph.node_count();
    let entries =
        (2 * padded + fillers + graph.arc_count()).saturating_add(in_rings.saturating_mul(2));
    let mut draft = Draft::new(in_rings + fillers, entries, workspace)?;

    // A literal's losers are this agent, who has the conflicts, and the one two further on.
    let loser = |literal: u32| 2 * literal - literal % 2;
    let first_filler = in_rings as u32;
    for agent in 0..first_filler {
        let (ring, literal) = (agent & !3, agent / 4 * 2 + agent % 2);
        let (heads, pad) = if agent == loser(literal) {
            (graph.heads(literal), 0)
        } else {
            (&[][..], padding[literal as usize] as u32)
        };
        let middle =
            heads.iter().map(|&head| loser(head ^ 1)).chain(first_filler..first_filler + pad);
        draft.push(
            [ring + (agent + 1) % 4].into_iter().chain(middle).chain([ring + (agent + 3) % 4]),
        );
    }
    let padded_by = (0..).zip(padding).flat_map(|(literal, &count)| {
        (0..count as u32).map(move |filler| (filler, loser(literal) + 2))
    });
    let padded_by = Digraph::from_arcs(fillers, padded_by, workspace)?;
    for filler in 0..fillers as u32 {
        let mate = first_filler + (filler ^ 1);
        draft.push([mate].into_iter().chain(padded_by.heads(filler).iter().copied()));
    }
    Ok(draft.finish(None))
}
