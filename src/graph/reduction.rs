//! Transitive reduction of a graph on literals, in linear memory.
//!
//! Three tests settle the arcs, the cheapest first. An arc that spans one level, counted from the
//! top or from the bottom, is a cover. Any other arc that follows a tree of longest paths is a
//! shortcut. The rest are searched for, 64 tails at a time and no deeper than their heads. What is
//! learnt about an arc holds for its mirror image too.

use super::NONE;
use super::digraph::Digraph;
use super::levels::Levels;
use super::sweep::{LANES, Sweep};
use crate::Subset;
use crate::memory::Footprint;
use crate::{Buffer, Control, Error, OutOfMemory, Workspace};

/// Keeps only the covers of a graph that is its own mirror image, with no loop or repeated arc.
///
/// A cycle is a [`Violation::Cycle`](crate::Violation::Cycle) that names literals. After
/// [`Error::Stopped`] the graph still has all its arcs.
pub(crate) fn reduce(
    graph: &mut Digraph<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'_>,
) -> Result<(), Error> {
    let levels = Levels::of_acyclic(graph, workspace)?;
    let mut doubtful = long_arcs(graph, &levels, workspace)?;
    let mut shortcuts = Subset::empty(graph.arc_count(), workspace)?;
    // One sweep costs less than the tree that might save it.
    if doubtful.len() > LANES {
        let tree = PathTree::new(graph, &levels, workspace)?;
        for ((tail, head), arc) in graph.arcs().zip(0..) {
            if doubtful.has(arc) && (tree.leads(tail, head) || tree.leads(head ^ 1, tail ^ 1)) {
                doubtful.remove(arc);
                shortcuts.insert(arc);
            }
        }
    }
    if !doubtful.is_empty() {
        search(graph, &levels, doubtful, &mut shortcuts, control, workspace)?;
    }
    if !shortcuts.is_empty() {
        let mut arcs = 0..;
        graph.retain(|_, _| arcs.next().is_some_and(|arc| !shortcuts.has(arc)));
    }
    Ok(())
}

pub(crate) const fn reduce_footprint(literals: usize, arcs: usize) -> Footprint {
    Levels::footprint(literals)
        .then(Subset::footprint(arcs))
        .then(Subset::footprint(arcs))
        .scratch(Footprint::of::<u32>(literals).and::<[u32; 2]>(literals))
        .scratch(Sweep::footprint(literals).and::<u32>(LANES))
}

/// The arcs that span more than one level. Sorts the heads of each tail that has one, so that such
/// an arc can be found from its ends, as can its mirror image, which is long too.
fn long_arcs<'w>(
    graph: &mut Digraph<'_>,
    levels: &Levels<'_>,
    workspace: &Workspace<'w>,
) -> Result<Subset<'w>, OutOfMemory> {
    let mut long = Subset::empty(graph.arc_count(), workspace)?;
    for tail in 0..graph.node_count() as u32 {
        let is_long = |head: u32| !spans_one_level(levels, tail, head);
        if graph.heads(tail).iter().copied().any(is_long) {
            graph.sort_heads(tail);
            let arcs = graph.heads(tail).iter().zip(graph.first_arc(tail)..);
            arcs.filter(|&(&head, _)| is_long(head)).for_each(|(_, arc)| long.insert(arc));
        }
    }
    Ok(long)
}

/// A literal's height is its dual's depth.
#[inline]
fn spans_one_level(levels: &Levels<'_>, tail: u32, head: u32) -> bool {
    let depth = |literal: u32| levels.depth[literal as usize];
    depth(head) == depth(tail) + 1 || depth(tail ^ 1) == depth(head ^ 1) + 1
}

/// Adds to `shortcuts` the doubtful arcs whose heads can be reached by a longer path.
fn search(
    graph: &Digraph<'_>,
    levels: &Levels<'_>,
    mut doubtful: Subset<'_>,
    shortcuts: &mut Subset<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'_>,
) -> Result<(), Error> {
    let places = levels.places(workspace)?;
    let mut sweep = Sweep::new(levels, &places, workspace)?;
    let mut tails = workspace.with_capacity(LANES)?;
    let mut waiting = levels.order.iter().copied();
    while waiting.len() > 0 {
        if control.should_stop() {
            return Err(Error::Stopped);
        }
        // The first mark is for a tail's own heads, and the second for what is below those.
        let mut floor = 0;
        tails.clear();
        while tails.len() < LANES {
            let Some(tail) = waiting.next() else { break };
            if let Some(deepest) = claim(graph, tail, &places, &mut doubtful) {
                floor = floor.max(deepest);
                graph.heads(tail).iter().for_each(|&head| sweep.mark(head, [1 << tails.len(), 0]));
                tails.push(tail);
            }
        }
        while let Some((literal, [near, far])) = sweep.pop() {
            let mut both = near & far;
            while both != 0 {
                let tail = tails[both.trailing_zeros() as usize];
                shortcuts.insert(graph.arc_index(tail, literal));
                shortcuts.insert(graph.arc_index(literal ^ 1, tail ^ 1));
                both &= both - 1;
            }
            let heads = graph.heads(literal).iter().filter(|&&head| places[head as usize] <= floor);
            heads.for_each(|&head| sweep.mark(head, [0, near | far]));
        }
    }
    Ok(())
}

/// Takes the mirror images of `tail`'s doubtful arcs out of doubt, since the search from `tail` will
/// settle them, and gives the last place that this search must reach.
fn claim(graph: &Digraph<'_>, tail: u32, places: &[u32], doubtful: &mut Subset<'_>) -> Option<u32> {
    let mut deepest = None;
    for (&head, arc) in graph.heads(tail).iter().zip(graph.first_arc(tail)..) {
        if doubtful.has(arc) {
            doubtful.remove(graph.arc_index(head ^ 1, tail ^ 1));
            deepest = deepest.max(Some(places[head as usize]));
        }
    }
    deepest
}

/// A forest in which each literal's parent is the next one on a longest path down from it.
struct PathTree<'w> {
    /// For each literal, where its subtree starts and ends in preorder.
    spans: Buffer<'w, [u32; 2]>,
}

impl<'w> PathTree<'w> {
    fn new(
        graph: &Digraph<'_>,
        levels: &Levels<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let height = |&literal: &u32| levels.depth[literal as usize ^ 1];
        let parents = workspace.buffer(graph.node_count(), |literal| {
            graph.heads(literal as u32).iter().copied().max_by_key(height).unwrap_or(NONE)
        })?;
        // First the start within the parent's subtree and the size, then the span itself.
        let mut spans = workspace.filled(graph.node_count(), [0, 1])?;
        let mut total = 0;
        for &literal in levels.order.iter() {
            let size = spans[literal as usize][1];
            let parent = spans.get_mut(parents[literal as usize] as usize);
            let used = parent.map_or(&mut total, |span| &mut span[1]);
            *used += size;
            spans[literal as usize][0] = *used - size;
        }
        for &literal in levels.order.iter().rev() {
            let base = spans.get(parents[literal as usize] as usize).map_or(0, |span| span[0]);
            let [offset, size] = spans[literal as usize];
            spans[literal as usize] = [base + offset, base + offset + size];
        }
        Ok(Self { spans })
    }

    /// Whether the path down from `upper` passes through `lower`.
    #[inline]
    fn leads(&self, upper: u32, lower: u32) -> bool {
        let [start, end] = self.spans[lower as usize];
        (start..end).contains(&self.spans[upper as usize][0])
    }
}
