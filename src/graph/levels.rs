//! A topological order of a graph on literals, level by level.

use super::digraph::Digraph;
use super::strong::StrongComponents;
use crate::memory::Footprint;
use crate::{Buffer, Element, Error, OutOfMemory, Violation, Workspace};

/// The literals of an acyclic graph, from the top down.
#[derive(Debug)]
pub(crate) struct Levels<'w> {
    /// By rising depth, so every arc leads to a later place.
    pub(crate) order: Buffer<'w, u32>,
    /// For each literal, the arcs on a longest path that ends there.
    pub(crate) depth: Buffer<'w, u32>,
}

impl<'w> Levels<'w> {
    /// `None` if there is a cycle. The graph is its own mirror image. Takes linear time.
    pub(crate) fn new(
        graph: &Digraph<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Option<Self>, OutOfMemory> {
        let count = graph.node_count();
        // Until a literal is placed, its depth counts the arcs into it that are still to come.
        let mut depth = workspace.buffer(count, |i| graph.heads(i as u32 ^ 1).len() as u32)?;
        // Each candidate is written to the next free slot and kept only if it is ready, which
        // saves a branch that cannot be predicted. Hence the spare slot.
        let mut order = workspace.filled(count + 1, 0)?;
        let (slots, depths) = (&mut order[..], &mut depth[..]);
        let (mut next, mut placed) = (0, 0);
        for (&waiting, literal) in depths.iter().zip(0..) {
            slots[placed] = literal;
            placed += usize::from(waiting == 0);
        }
        while next < placed {
            let tail = slots[next];
            let below = depths[tail as usize] + 1;
            for &head in graph.heads(tail) {
                let waiting = depths[head as usize] - 1;
                let ready = u32::from(waiting == 0);
                depths[head as usize] = waiting + ready * below;
                slots[placed] = head;
                placed += ready as usize;
            }
            next += 1;
        }
        order.truncate(placed);
        Ok((placed == count).then_some(Self { order, depth }))
    }

    pub(crate) const fn footprint(literals: usize) -> Footprint {
        Footprint::of::<u32>(literals).and::<u32>(literals + 1)
    }

    /// As [`new`](Self::new), where a cycle breaks the law.
    pub(crate) fn of_acyclic(
        graph: &Digraph<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        if let Some(levels) = Self::new(graph, workspace)? {
            return Ok(levels);
        }
        check_acyclic(graph, &StrongComponents::new(graph, workspace)?)?;
        Err(Violation::Unsteady.into())
    }

    /// For each literal, its place in the order.
    pub(crate) fn places<'v>(
        &self,
        workspace: &Workspace<'v>,
    ) -> Result<Buffer<'v, u32>, OutOfMemory> {
        let mut places = workspace.filled(self.order.len(), 0)?;
        self.order.iter().zip(0..).for_each(|(&literal, place)| places[literal as usize] = place);
        Ok(places)
    }
}

/// Names an arc on a cycle, if there is one. The graph has no loop.
pub(crate) fn check_acyclic(
    graph: &Digraph<'_>,
    components: &StrongComponents<'_>,
) -> Result<(), Violation> {
    match graph.arcs().find(|&(tail, head)| components.of(tail) == components.of(head)) {
        Some((tail, head)) => Err(Violation::Cycle { upper: Element(tail), lower: Element(head) }),
        None => Ok(()),
    }
}
