//! The pseudoflow that a solve starts from.
//!
//! The shape of the trees and the gains fix the flow on every tree edge. That makes a warm start
//! cheap: keep the shape, work the flows out again, and cut where an edge cannot carry its share.

use core::cmp::Ordering;

use super::arcs::PricedArcs;
use super::labels::{Labels, Level};
use super::trees::{Cargo, DEFICIT, SURPLUS, Stem, Trees};
use crate::cost::Weight;
use crate::graph::{Digraph, NONE};
use crate::traits::in_range;
use crate::{Element, Error, Poset};

/// What a pass over the hard edges saw.
pub(super) struct HardEdges {
    pub(super) count: usize,
    /// Those that lead to a greater index.
    pub(super) rising: usize,
}

/// Peels leaves off the graph and links each to its one neighbour. Balancing then solves chains and
/// trees outright, where pushing along them would take more than linear time.
pub(super) fn hang_leaves<W: Weight>(
    trees: &mut Trees<'_, W>,
    graph: &impl Poset,
    scratch: &mut Labels<'_>,
) -> Result<HardEdges, Error> {
    // The levels are borrowed as tallies: a node's degree, and the XOR of its hard neighbours, each
    // doubled and plus one if the node needs it, which names the last one left.
    let Trees { nodes, priced } = trees;
    let count = nodes.len();
    scratch.levels.reset(count, Level { population: 0, first_root: 0 });
    let tallies = &mut scratch.levels[..];
    let (mut edges, mut rising) = (0, 0);
    for upper in 0..count {
        let (mut degree, mut neighbours) = (0, 0);
        for lower in graph.predecessors(Element::new(upper)).take(Digraph::ARC_LIMIT + 1 - edges) {
            let tally = &mut tallies[in_range(lower, count)?];
            tally.population += 1;
            tally.first_root ^= 2 * upper as u32;
            degree += 1;
            rising += usize::from(lower.index() > upper);
            neighbours ^= 2 * lower.0 + 1;
        }
        edges += degree as usize;
        Error::check_limit("edges", edges, Digraph::ARC_LIMIT - priced.arcs.len())?;
        tallies[upper].population += degree + priced.places(upper as u32).len() as u32;
        tallies[upper].first_root ^= neighbours;
    }
    for first in 0..count as u32 {
        let mut leaf = first;
        while let Level { population: 1, first_root: hard } = tallies[leaf as usize] {
            let stem = |way| Stem { parent: priced.arcs[way as usize].head, way };
            let unpeeled = |stem: &Stem| tallies[stem.parent as usize].population > 0;
            let stem = priced.places(leaf).map(stem).find(unpeeled).unwrap_or_else(|| {
                tallies[hard as usize / 2].first_root ^= 2 * leaf + (!hard & 1);
                Stem::hard(hard / 2, hard & 1 == 1)
            });
            nodes[leaf as usize].stem = stem;
            tallies[leaf as usize].population = 0;
            leaf = stem.parent;
            tallies[leaf as usize].population -= 1;
        }
    }
    Ok(HardEdges { count: edges, rising })
}

/// Works out the flows for new gains, from the leaves up.
pub(super) fn balance<W: Weight>(
    trees: &mut Trees<'_, W>,
    mut gain: impl FnMut(&PricedArcs<'_, W>, Element) -> Result<W, Error>,
    scratch: &mut Labels<'_>,
) -> Result<(), Error> {
    // For each node, its children that are not settled yet; `NONE` once it is settled itself.
    let count = trees.nodes.len();
    scratch.of.reset(count, 0);
    let unsettled = &mut scratch.of[..];
    for (node, index) in trees.nodes.iter_mut().zip(0..) {
        node.amount = gain(&trees.priced, Element(index))?;
        if let Some(outflow) = trees.priced.outflow(index)? {
            node.amount.try_sub(&outflow)?;
        }
        (node.first_child, node.cursor) = (NONE, 0);
        if !node.is_root() {
            unsettled[node.stem.parent as usize] += 1;
        }
    }
    for node in 0..count as u32 {
        settle_upwards(trees, unsettled, node)?;
    }
    for on_cycle in 0..count {
        if unsettled[on_cycle] != NONE {
            let parent = core::mem::replace(&mut trees.nodes[on_cycle].stem, Stem::ROOT).parent;
            unsettled[parent as usize] -= 1;
            settle_upwards(trees, unsettled, parent)?;
        }
    }
    Ok(())
}

#[inline]
fn settle_upwards<W: Weight>(
    trees: &mut Trees<'_, W>,
    unsettled: &mut [u32],
    mut node: u32,
) -> Result<(), Error> {
    while unsettled[node as usize] == 0 {
        unsettled[node as usize] = NONE;
        let child = &mut trees.nodes[node as usize];
        let parent = child.stem.parent;
        if parent == NONE {
            break;
        }
        let total = child.amount.take();
        match total.sign() {
            Ordering::Greater => pass_up::<W, SURPLUS>(trees, node, total)?,
            Ordering::Less => pass_up::<W, DEFICIT>(trees, node, total.negated()?)?,
            Ordering::Equal => child.stem = Stem::ROOT,
        }
        unsettled[parent as usize] -= 1;
        node = parent;
    }
    Ok(())
}

/// Moves `amount` to the parent of `child`, which joins it if all of that fits.
#[inline]
fn pass_up<W: Weight, const CARGO: Cargo>(
    trees: &mut Trees<'_, W>,
    child: u32,
    mut amount: W,
) -> Result<(), Error> {
    let stem = trees.nodes[child as usize].stem;
    match trees.cross::<CARGO>(child, &mut amount)? {
        None => trees.attach(child, stem),
        Some(rest) => {
            trees.nodes[child as usize].stem = Stem::ROOT;
            trees.nodes[child as usize].load::<CARGO>(&rest)?;
        }
    }
    trees.nodes[stem.parent as usize].load::<CARGO>(&amount)
}
