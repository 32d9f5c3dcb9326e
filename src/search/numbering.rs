//! Which pairs the search works on, and as which variables.

use crate::memory::Footprint;
use crate::poset::{Digraph, Sides};
use crate::{Buffer, OutOfMemory, Workspace};

/// The tangled pairs as variables from 1, in breadth-first order, so that neighbours in the graph
/// are neighbours in memory however the caller numbered them.
pub(super) struct Numbering<'w> {
    pairs: Buffer<'w, u32>,
    /// 0 for a pair that is not tangled.
    variable_of: Buffer<'w, u32>,
}

impl<'w> Numbering<'w> {
    pub(super) fn new(
        graph: &Digraph<'_>,
        sides: &Sides<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let mut pairs = workspace.with_capacity(sides.unbalanced().count())?;
        pairs.extend(sides.unbalanced().map(|it| it.code()));
        let mut variable_of = workspace.filled(graph.node_count() / 2, 0)?;
        pairs.iter().zip(1..).for_each(|(&pair, variable)| variable_of[pair as usize] = variable);
        Ok(Self { pairs, variable_of })
    }

    pub(super) const fn footprint(pairs: usize) -> Footprint {
        Footprint::of::<u32>(pairs).and::<u32>(pairs)
    }

    /// The pair of each variable from 1.
    pub(super) fn pairs(&self) -> &[u32] {
        &self.pairs
    }

    pub(super) fn into_pairs(self) -> Buffer<'w, u32> {
        self.pairs
    }

    /// Calls `visit` with the state's two literals for each conflict, the lesser first.
    #[inline]
    pub(super) fn for_each_conflict(&self, graph: &Digraph<'_>, mut visit: impl FnMut(u32, u32)) {
        let literal = |old: u32| 2 * self.variable_of[old as usize / 2] + (old & 1);
        for tail in (0..graph.node_count() as u32).filter(|&tail| literal(tail) >= 2) {
            // Each conflict is two arcs, but for a literal's conflict with itself, which may be one.
            let mut looped = false;
            for rival in graph.heads(tail).iter().map(|head| head ^ 1) {
                if tail < rival || (tail == rival && !core::mem::replace(&mut looped, true)) {
                    let (a, b) = (literal(tail), literal(rival));
                    visit(a.min(b), a.max(b));
                }
            }
        }
    }
}
