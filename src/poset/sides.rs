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
}

impl<'w> Sides<'w> {
    /// Takes linear time. The graph is its own mirror image.
    pub(crate) fn new(graph: &Digraph<'_>, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        let pairs = graph.node_count() / 2;
        let mut label = workspace.filled(pairs, NONE)?;
        let mut tangled = workspace.with_capacity(pairs)?;
        let mut pending = workspace.with_capacity(pairs)?;
        for first in 0..pairs as u32 {
            if label[first as usize] != NONE {
                continue;
            }
            let component = 2 * tangled.len() as u32;
            let mut mismatch = 0;
            label[first as usize] = component;
            pending.push(2 * first);
            while let Some(literal) = pending.pop() {
                // The literals above this one are the duals of those below its dual.
                for flip in [0, 1] {
                    for &head in graph.heads(literal ^ flip) {
                        let near = head ^ flip;
                        let (known, wanted) = (&mut label[near as usize / 2], component | near & 1);
                        if *known == NONE {
                            *known = wanted;
                            pending.push(near);
                        }
                        mismatch |= *known ^ wanted;
                    }
                }
            }
            tangled.push(mismatch != 0);
        }
        Ok(Self { label, tangled })
    }

    pub(crate) const fn footprint(pairs: usize) -> Footprint {
        Footprint::of::<u32>(pairs).and::<bool>(pairs).scratch(Footprint::of::<u32>(pairs))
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

    /// The pair's literal on the first side of its component, which is the side of the component's
    /// least literal. It means nothing in a tangled component.
    #[inline]
    pub(crate) fn first_side(&self, pair: u32) -> u32 {
        2 * pair + (self.label[pair as usize] & 1)
    }
}
