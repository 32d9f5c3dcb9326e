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
    /// The graph's arcs among these pairs.
    pub(super) arcs: usize,
}

impl<'w> Numbering<'w> {
    pub(super) fn new(
        graph: &Digraph<'_>,
        sides: &Sides<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let count = graph.node_count() / 2;
        let tangled = (0..count as u32).filter(|&pair| sides.is_tangled(pair));
        let mut numbering = Self {
            pairs: workspace.with_capacity(tangled.clone().count())?,
            variable_of: workspace.filled(count, 0)?,
            arcs: 0,
        };
        let mut done = 0;
        for first in tangled {
            numbering.reach(first);
            while let Some(&pair) = numbering.pairs.get(done) {
                done += 1;
                for heads in [graph.heads(2 * pair), graph.heads(2 * pair + 1)] {
                    numbering.arcs += heads.len();
                    heads.iter().for_each(|head| numbering.reach(head / 2));
                }
            }
        }
        Ok(numbering)
    }

    pub(super) const fn footprint(pairs: usize) -> Footprint {
        Footprint::of::<u32>(pairs).and::<u32>(pairs)
    }

    #[inline]
    fn reach(&mut self, pair: u32) {
        if self.variable_of[pair as usize] == 0 {
            self.pairs.push(pair);
            self.variable_of[pair as usize] = self.pairs.len() as u32;
        }
    }

    /// The pair of each variable from 1.
    pub(super) fn pairs(&self) -> &[u32] {
        &self.pairs
    }

    pub(super) fn into_pairs(self) -> Buffer<'w, u32> {
        self.pairs
    }

    /// The state's literal for one of the graph's.
    #[inline]
    pub(super) fn literal(&self, literal: u32) -> u32 {
        2 * self.variable_of[literal as usize / 2] + (literal & 1)
    }
}
