//! The order in which a set's turns are priced.
//!
//! Each turn that has been priced stays held, and so cuts the graph for the searches that follow.
//! The order is that of a nested dissection of a spanning forest, so on chains and trees those
//! searches together pass each pair a logarithmic number of times.

use core::cmp::Reverse;

use crate::graph::{Digraph, NONE, Partial, spread};
use crate::memory::Footprint;
use crate::sort::sort_by_key;
use crate::{Buffer, Error, Subset, Violation, Workspace};

/// The free literals of `chosen` that no other needs. It leaves all of them assumed.
pub(super) fn in_order<'w>(
    graph: &Digraph<'_>,
    chosen: &Subset<'_>,
    partial: &mut Partial<'_>,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, u32>, Error> {
    let mut turns = workspace.with_capacity(graph.node_count() / 2)?;
    for &pair in dissection(graph, partial, workspace)?.iter() {
        if partial.is_free(pair) {
            let above = |&literal: &u32| {
                graph
                    .heads(literal ^ 1)
                    .iter()
                    .find(|&&head| !chosen.has(head))
                    .map(|head| head ^ 1)
            };
            // Only a poset that breaks the laws has a longer way up.
            let way_up = core::iter::successors(Some(chosen.literal_of(pair)), above);
            let turn = way_up.take(turns.capacity()).last().ok_or(Violation::NoSubset)?;
            partial.assume(graph, turn).map_err(|_| Violation::NoSubset)?;
            turns.push(turn);
        }
    }
    Ok(turns)
}

pub(super) const fn footprint(pairs: usize) -> Footprint {
    Footprint::of::<u32>(pairs).scratch(Footprint::of::<u32>(pairs).and::<Ranking>(pairs))
}

/// A pair in a spanning forest. A *rank* is a single bit, and between two pairs of one rank lies
/// one of a higher rank.
#[derive(Clone, Copy)]
struct Ranking {
    parent: u32,
    /// The ranks in its subtree that no higher one hides; once it is ranked, its own is the lowest.
    visible: u32,
    /// Those that are visible through two children.
    repeated: u32,
}

/// The free pairs by falling rank, in Schäffer's ranking of a tree.
fn dissection<'w>(
    graph: &Digraph<'_>,
    partial: &Partial<'_>,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, u32>, Error> {
    let count = graph.node_count() / 2;
    let mut pairs = workspace.with_capacity(count)?;
    let mut forest = workspace.filled(count, Ranking { parent: NONE, visible: 0, repeated: 0 })?;
    for root in 0..count as u32 {
        let mut enter = |pair: u32, from: u32| {
            let parent = &mut forest[pair as usize].parent;
            let new = partial.is_free(pair) && *parent == NONE;
            *parent = if new { from } else { *parent };
            new
        };
        if enter(root, root) {
            spread(graph, root, &mut pairs, enter);
        }
    }
    for &pair in pairs.iter().rev() {
        let Ranking { parent, visible, repeated } = forest[pair as usize];
        // Adding one carries to the lowest rank that is above all the repeated ones, and not visible.
        let visible = (visible | ((repeated + 1).next_power_of_two() - 1)) + 1;
        let above = &mut forest[parent as usize];
        above.repeated |= above.visible & visible;
        above.visible |= visible;
        forest[pair as usize].visible = visible;
    }
    let rank = |pair: u32| forest[pair as usize].visible.trailing_zeros();
    sort_by_key(&mut pairs, |&pair| (Reverse(rank(pair)), pair));
    Ok(pairs)
}
