//! The literals that lie below their own duals, and so are in every complete closed set.
//!
//! Take one such set. A path from `¬t` down to `t` enters it by some arc `a → b`. By the mirror law
//! `t` is then below both `¬a` and `b`, which are in the set. So only the tails of entering arcs
//! need a probe, and only where `¬a` and `b` are connected within the set, which they never are in
//! a component that does not hold its own mirror image.

use super::sweep::{LANES, Sweep};
use super::{Digraph, Levels, Subset};
use crate::memory::Footprint;
use crate::{Buffer, Control, Error, OutOfMemory, Workspace};

/// The forced literals of an acyclic graph that is its own mirror image.
///
/// Takes about linear time, plus at most one pass over the graph for every 64 probes.
pub(super) fn forced_literals<'w>(
    graph: &Digraph<'_>,
    levels: &Levels<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Subset<'w>, Error> {
    let mut forced = Subset::empty(graph.node_count(), workspace)?;
    let places = levels.places(workspace)?;
    let known = KnownSet::new(graph, &places, workspace)?;
    // From the bottom up, so that what is found early is not searched again.
    let tails = levels.order.iter().rev().copied();
    let mut probes = tails.filter(|&tail| known.suspects(tail).next().is_some()).peekable();
    if probes.peek().is_none() {
        return Ok(forced);
    }
    let mut sweep = Sweep::new(levels, &places, workspace)?;
    while probes.peek().is_some() {
        if control.should_stop() {
            return Err(Error::Stopped);
        }
        for (lane, tail) in probes.by_ref().take(LANES).enumerate() {
            sweep.mark(tail ^ 1, [1 << lane, 0]);
            known.suspects(tail).for_each(|head| sweep.mark(head, [0, 1 << lane]));
        }
        while let Some((literal, marks)) = sweep.pop() {
            if forced.has(literal) {
                continue;
            }
            if marks[0] & marks[1] != 0 {
                forced.insert(literal);
            }
            graph.heads(literal).iter().for_each(|&head| sweep.mark(head, marks));
        }
    }
    Ok(forced)
}

pub(super) const fn forced_footprint(pairs: usize) -> Footprint {
    Subset::footprint(2 * pairs).scratch(Sweep::footprint(2 * pairs).and::<u32>(pairs))
}

/// The complete closed set that holds the lower literal of each pair, in connected parts.
struct KnownSet<'a, 'w> {
    graph: &'a Digraph<'a>,
    /// For each pair, twice the least pair of its part, plus one if the set has its odd literal.
    label: Buffer<'w, u32>,
}

impl<'a, 'w> KnownSet<'a, 'w> {
    fn new(
        graph: &'a Digraph<'a>,
        places: &[u32],
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let odd = |pair: usize| u32::from(places[2 * pair + 1] > places[2 * pair]);
        let mut label = workspace.buffer(places.len() / 2, |pair| pair as u32)?;
        for pair in 0..label.len() {
            let mut mine = root(&mut label, pair as u32);
            for &head in graph.heads(2 * pair as u32 + odd(pair)) {
                let other = root(&mut label, head / 2);
                label[mine.max(other) as usize] = mine.min(other);
                mine = mine.min(other);
            }
        }
        // Parents come before their children, and so have their final labels first.
        for pair in 0..label.len() {
            let parent = label[pair] as usize;
            let part = if parent == pair { 2 * pair as u32 } else { label[parent] & !1 };
            label[pair] = part | odd(pair);
        }
        Ok(Self { graph, label })
    }

    /// The heads of the arcs by which `tail` enters the part that holds its dual.
    fn suspects(&self, tail: u32) -> impl Iterator<Item = u32> {
        // The label, with the low bit clear exactly if the set holds the literal.
        let standing = |literal: u32| self.label[literal as usize / 2] ^ (literal & 1);
        let dual = standing(tail ^ 1);
        let heads = if dual & 1 == 0 { self.graph.heads(tail) } else { &[] };
        heads.iter().copied().filter(move |&head| standing(head) == dual)
    }
}

/// The root of `node` in a forest of disjoint sets, halving the path on the way.
#[inline]
fn root(parents: &mut [u32], mut node: u32) -> u32 {
    while parents[node as usize] != node {
        let above = parents[parents[node as usize] as usize];
        parents[node as usize] = above;
        node = above;
    }
    node
}
