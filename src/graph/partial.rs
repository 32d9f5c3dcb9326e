//! A closed set of literals that grows by assumptions and shrinks by undoing them: unit
//! propagation.

use super::digraph::Digraph;
use crate::Subset;
use crate::memory::Footprint;
use crate::{Buffer, Error, OutOfMemory, Workspace};

/// Arcs between literals, for unit propagation to follow.
pub(crate) trait Implications {
    /// Whether `visit` holds for each literal that `literal` implies directly.
    fn all_implied(&mut self, literal: u32, visit: impl FnMut(u32) -> bool) -> bool;
}

impl Implications for &Digraph<'_> {
    #[inline]
    fn all_implied(&mut self, literal: u32, visit: impl FnMut(u32) -> bool) -> bool {
        self.heads(literal).iter().copied().all(visit)
    }
}

/// A closed set with at most one literal of each pair. The other pairs are *free*.
///
/// In a mirror poset either literal of a free pair can be assumed, and the set extends to a
/// complete one by any complete closed set of the free pairs.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Partial<'w> {
    held: Subset<'w>,
    trail: Buffer<'w, u32>,
}

impl<'w> Partial<'w> {
    pub(crate) fn new(pairs: usize, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        let held = Subset::empty(2 * pairs, workspace)?;
        Ok(Self { held, trail: workspace.with_capacity(pairs)? })
    }

    pub(crate) const fn footprint(pairs: usize) -> Footprint {
        Subset::footprint(2 * pairs).and::<u32>(pairs)
    }

    pub(crate) fn held(&self) -> &Subset<'w> {
        &self.held
    }

    /// The literals held, oldest first.
    pub(crate) fn trail(&self) -> &[u32] {
        &self.trail
    }

    #[inline]
    pub(crate) fn is_free(&self, pair: u32) -> bool {
        self.held.words()[pair as usize / 16] >> (pair % 16 * 2) & 3 == 0
    }

    /// Adds `literal` and everything below it. Fails with a held literal whose dual that takes, and
    /// must then be undone.
    pub(crate) fn assume(&mut self, mut graph: impl Implications, literal: u32) -> Result<(), u32> {
        let mut next = self.trail.len();
        self.add(literal)?;
        while let Some(&added) = self.trail.get(next) {
            let mut result = Ok(());
            graph.all_implied(added, |implied| {
                result = self.add(implied);
                result.is_ok()
            });
            result?;
            next += 1;
        }
        Ok(())
    }

    #[inline]
    fn add(&mut self, literal: u32) -> Result<(), u32> {
        if self.is_free(literal / 2) {
            self.held.insert(literal);
            self.trail.push(literal);
        }
        if self.held.has(literal) { Ok(()) } else { Err(literal ^ 1) }
    }

    /// Returns to when the trail had `len` literals.
    pub(crate) fn undo_to(&mut self, len: usize) {
        self.trail[len..].iter().for_each(|&literal| self.held.remove(literal));
        self.trail.truncate(len);
    }

    /// The free ones among `pairs`, and the graph on them in which pair `i` is the `i`th of those.
    /// No free pair outside `pairs` has an arc to them. `place` is scratch, one for every pair.
    pub(crate) fn free_part<'v>(
        &self,
        graph: &Digraph<'_>,
        pairs: impl Iterator<Item = u32> + Clone,
        place: &mut [u32],
        workspace: &Workspace<'v>,
    ) -> Result<(Buffer<'v, u32>, Digraph<'v>), Error> {
        let pairs = pairs.filter(|&pair| self.is_free(pair));
        let mut free = workspace.with_capacity(pairs.clone().count())?;
        free.extend(pairs);
        (0..).zip(free.iter()).for_each(|(i, &pair)| place[pair as usize] = i);
        let renumbered = |literal: u32| 2 * place[literal as usize / 2] + (literal & 1);
        let arcs = free.iter().flat_map(|&pair| [2 * pair, 2 * pair + 1]).flat_map(|tail| {
            let heads = graph.heads(tail).iter().filter(|&&head| self.is_free(head / 2));
            heads.map(move |&head| (renumbered(tail), renumbered(head)))
        });
        let part = Digraph::from_arcs(2 * free.len(), arcs, workspace)?;
        Ok((free, part))
    }
}

/// Appends `start` and the pairs connected to it to `queue`, breadth first, going only through pairs
/// that `enter(pair, from)` admits. It admits none twice; `start` counts as admitted.
#[inline]
pub(crate) fn spread(
    graph: &Digraph<'_>,
    start: u32,
    queue: &mut Buffer<'_, u32>,
    mut enter: impl FnMut(u32, u32) -> bool,
) {
    let mut next = queue.len();
    queue.push(start);
    while let Some(&from) = queue.get(next) {
        for &head in graph.pair_heads(from) {
            if enter(head / 2, from) {
                queue.push(head / 2);
            }
        }
        next += 1;
    }
}
