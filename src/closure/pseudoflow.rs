//! Hochbaum's pseudoflow algorithm.
//!
//! A tree with surplus looks for an edge with room to a node one label lower, hangs itself there,
//! and pushes its surplus towards the new root, splitting wherever an edge fills. A node with no
//! such edge rises by one. Deficits stay at label 0, so a tree with an empty label below its root
//! can reach none, and retires. The same steps on the reversed graph move deficit towards surplus.

use super::labels::{Labels, Order};
use super::trees::{Cargo, SURPLUS, Stem, Trees};
use crate::cost::Weight;
use crate::graph::{Digraph, NONE};
use crate::{Control, Element, Error, Poset};

/// Nodes scanned or pushed through between two polls. A fuzzer's small inputs should stop too.
const POLL_INTERVAL: usize = if cfg!(fuzzing) { 2 } else { 1 << 15 };

/// Moves the cargo of the waiting roots until none can reach its opposite. False if stopped first.
/// For deficit, `graph` has the hard edges reversed.
pub(super) fn drain<W: Weight, const CARGO: Cargo>(
    trees: &mut Trees<'_, W>,
    labels: &mut Labels<'_>,
    graph: &impl Poset,
    order: Order,
    control: &mut Control<'_>,
) -> Result<bool, Error> {
    let mut work = 0;
    while let Some(root) = labels.next_root(trees, order) {
        if let Some((node, stem)) = find_merger::<W, CARGO>(trees, labels, graph, root, &mut work) {
            let held = trees.graft(node, stem);
            let amount = if CARGO == SURPLUS { held } else { held.negated()? };
            work += trees.push::<CARGO>(root, amount, |index, root| labels.enqueue(index, root))?;
        } else {
            labels.enqueue(root, &mut trees.nodes[root as usize]);
        }
        if work >= POLL_INTERVAL {
            work = 0;
            if control.should_stop() {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Searches the nodes that share the root's label for an edge one label down, and raises each that
/// has none in or below it.
#[inline]
fn find_merger<W: Weight, const CARGO: Cargo>(
    trees: &mut Trees<'_, W>,
    labels: &mut Labels<'_>,
    graph: &impl Poset,
    root: u32,
    work: &mut usize,
) -> Option<(u32, Stem)> {
    let label = labels.of[root as usize];
    let mut node = root;
    loop {
        *work += 1;
        if let Some(stem) = scan::<W, CARGO>(trees, &labels.of, graph, node, label) {
            return Some((node, stem));
        }
        loop {
            let child = trees.nodes[node as usize].first_child;
            if labels.of.get(child as usize) == Some(&label) {
                node = child;
                break;
            }
            labels.raise(node, label);
            trees.nodes[node as usize].cursor = 0;
            if node == root {
                return None;
            }
            trees.send_back(node);
            node = trees.nodes[node as usize].stem.parent;
        }
    }
}

/// The next edge with room from `node` to one label lower.
#[inline]
fn scan<W: Weight, const CARGO: Cargo>(
    Trees { nodes, priced }: &mut Trees<'_, W>,
    labels: &[u32],
    graph: &impl Poset,
    node: u32,
    label: u32,
) -> Option<Stem> {
    let wanted = label.checked_sub(1)?;
    let cursor = &mut nodes[node as usize].cursor;
    if *cursor == NONE {
        return None;
    }
    // The cursor counts the priced arcs first.
    let places = priced.places(node);
    let degree = places.len() as u32;
    for way in places.start + degree.min(*cursor)..places.end {
        let arc = &priced.arcs[way as usize];
        if labels[arc.head as usize] == wanted
            && if CARGO == SURPLUS { arc } else { &priced.arcs[arc.twin as usize] }.is_open()
        {
            *cursor = way - places.start + 1;
            return Some(Stem { parent: arc.head, way });
        }
    }
    let skipped = cursor.saturating_sub(degree);
    let untried = graph.predecessors(Element(node)).skip(skipped as usize);
    for (lower, tried) in untried.zip(skipped..Digraph::ARC_LIMIT as u32) {
        if labels.get(lower.index()) == Some(&wanted) {
            *cursor = degree + tried + 1;
            return Some(Stem::hard(lower.0, CARGO == SURPLUS));
        }
    }
    *cursor = NONE;
    None
}
