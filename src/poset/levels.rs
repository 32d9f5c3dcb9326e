//! A topological order of a graph on literals, level by level.

use super::{Digraph, StrongComponents};
use crate::{Buffer, Element, Error, OutOfMemory, Violation, Workspace};

/// The literals of an acyclic graph, from the top down.
#[derive(Debug)]
pub(super) struct Levels<'w> {
    /// By rising depth, so every arc leads to a later place.
    pub(super) order: Buffer<'w, u32>,
    /// For each literal, the arcs on a longest path that ends there.
    pub(super) depth: Buffer<'w, u32>,
}

impl<'w> Levels<'w> {
    /// `None` if there is a cycle. The graph is its own mirror image. Takes linear time.
    pub(super) fn new(
        graph: &Digraph<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Option<Self>, OutOfMemory> {
        let count = graph.node_count();
        // Until a literal is placed, its depth counts the arcs into it that are still to come.
        let mut depth = workspace.buffer(count, |i| graph.heads(i as u32 ^ 1).len() as u32)?;
        let mut order = workspace.with_capacity(count)?;
        order.extend((0..count as u32).filter(|&literal| depth[literal as usize] == 0));
        let mut next = 0;
        while let Some(&tail) = order.get(next) {
            let below = depth[tail as usize] + 1;
            for &head in graph.heads(tail) {
                let waiting = &mut depth[head as usize];
                *waiting -= 1;
                if *waiting == 0 {
                    *waiting = below;
                    order.push(head);
                }
            }
            next += 1;
        }
        Ok((order.len() == count).then_some(Self { order, depth }))
    }

    /// As [`new`](Self::new), where a cycle breaks the law.
    pub(super) fn of_acyclic(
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
    pub(super) fn places<'v>(
        &self,
        workspace: &Workspace<'v>,
    ) -> Result<Buffer<'v, u32>, OutOfMemory> {
        let mut places = workspace.filled(self.order.len(), 0)?;
        self.order.iter().zip(0..).for_each(|(&literal, place)| places[literal as usize] = place);
        Ok(places)
    }
}

/// Names an arc on a cycle, if there is one. The graph has no loop.
pub(super) fn check_acyclic(
    graph: &Digraph<'_>,
    components: &StrongComponents<'_>,
) -> Result<(), Violation> {
    match graph.arcs().find(|&(tail, head)| components.of(tail) == components.of(head)) {
        Some((tail, head)) => Err(Violation::Cycle { upper: Element(tail), lower: Element(head) }),
        None => Ok(()),
    }
}
