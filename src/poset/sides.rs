//! Connected components of a graph on literals, and which of them hold their own mirror image.

use super::{Digraph, NONE};
use crate::memory::Footprint;
use crate::{Buffer, OutOfMemory, Workspace};

/// The pairs of a graph on literals, grouped into connected components.
///
/// A component in which no literal is connected to its dual falls into two *sides*, mirror images
/// with no arc between them. Either side is then a base with no crossing edge, and the component's
/// complete closed sets are the closed sets of the other. Any other component is *tangled*.
#[derive(Debug)]
pub(crate) struct Sides<'w> {
    /// For each pair, twice its component, plus one if its odd literal is on the first side.
    label: Buffer<'w, u32>,
    tangled: Buffer<'w, bool>,
    /// A literal of each pair, in breadth-first order.
    order: Buffer<'w, u32>,
}

impl<'w> Sides<'w> {
    /// Takes linear time. The graph is its own mirror image.
    pub(crate) fn new(graph: &Digraph<'_>, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        let pairs = graph.node_count() / 2;
        let mut label = workspace.filled(pairs, NONE)?;
        let mut tangled = workspace.with_capacity(pairs)?;
        let (mut order, mut done) = (workspace.with_capacity(pairs)?, 0);
        for first in 0..pairs as u32 {
            if label[first as usize] != NONE {
                continue;
            }
            let component = 2 * tangled.len() as u32;
            let mut mismatch = 0;
            label[first as usize] = component;
            order.push(2 * first);
            while let Some(&literal) = order.get(done) {
                done += 1;
                // The literals above this one are the duals of those below its dual.
                for flip in [0, 1] {
                    for &head in graph.heads(literal ^ flip) {
                        let near = head ^ flip;
                        let (known, wanted) = (&mut label[near as usize / 2], component | near & 1);
                        if *known == NONE {
                            *known = wanted;
                            order.push(near);
                        }
                        mismatch |= *known ^ wanted;
                    }
                }
            }
            tangled.push(mismatch != 0);
        }
        Ok(Self { label, tangled, order })
    }

    pub(crate) const fn footprint(pairs: usize) -> Footprint {
        Footprint::of::<u32>(pairs).and::<bool>(pairs).and::<u32>(pairs)
    }

    /// Whether the pair's component holds its own mirror image.
    #[inline]
    pub(crate) fn is_tangled(&self, pair: u32) -> bool {
        self.tangled[self.label[pair as usize] as usize / 2]
    }

    /// Whether any component does: whether the crossing distance is above 0.
    pub(crate) fn any_tangled(&self) -> bool {
        self.tangled.contains(&true)
    }

    /// The pairs of the tangled components, with neighbours close together.
    pub(crate) fn tangled_pairs(&self) -> impl Iterator<Item = u32> + Clone {
        self.order.iter().map(|literal| literal / 2).filter(|&pair| self.is_tangled(pair))
    }

    pub(crate) fn all_tangled(&self) -> bool {
        !self.tangled.contains(&false)
    }

    /// Swaps the sides of each component whose first side gains more than its second. `gain` is
    /// that of a pair's even literal over its odd one.
    pub(crate) fn put_lighter_first(
        &mut self,
        gain: impl Fn(u32) -> f64,
        workspace: &Workspace<'_>,
    ) -> Result<(), OutOfMemory> {
        let mut totals = workspace.filled(self.tangled.len(), 0.0)?;
        for (&label, pair) in self.label.iter().zip(0..) {
            totals[label as usize / 2] += if label & 1 == 0 { gain(pair) } else { -gain(pair) };
        }
        for label in self.label.iter_mut() {
            *label ^= u32::from(totals[*label as usize / 2] > 0.0);
        }
        Ok(())
    }

    /// The pair's literal on the first side of its component, which starts as the side of the
    /// component's least literal. It means nothing in a tangled component.
    #[inline]
    pub(crate) fn first_side(&self, pair: u32) -> u32 {
        2 * pair + (self.label[pair as usize] & 1)
    }
}
