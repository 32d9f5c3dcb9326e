//! Exact counting and uniform sampling.

mod branching;
mod cache;
mod counter;
mod narrow;
mod number;
mod pieces;

use core::ops::Range;

use counter::Counter;
pub use number::Count;

use crate::poset::Paired;
use crate::{Control, Error, MirrorPoset, Random, Subset, Workspace};

/// The exact number of complete closed subsets.
///
/// Counting is #P-hard, so the time is exponential at worst. It splits the poset into components,
/// branches on a pair that cuts or settles much, and remembers the components that it has counted;
/// chains, trees and other thin posets take about `n log n` steps. Where branching drags on and a
/// component is narrow, as a long grid is, variable elimination counts it instead. The remembered counts are held to
/// 256 MiB and to an eighth of what the workspace has left.
///
/// # Errors
/// [`Error::Stopped`]; if the poset is seen to break a law; or if memory runs out.
///
/// ```
/// use mirror_poset::{Control, Element, Workspace, semilattice};
#[doc = crate::poset::example!()]
/// assert_eq!(semilattice::count(&poset, &mut Control::new(), &workspace)?.to_u128(), Some(4));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn count<'w>(
    poset: &impl MirrorPoset,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Count<'w>, Error> {
    let graph = Paired::new(poset, workspace)?.localized(workspace)?.graph;
    let mut counter = Counter::new(&graph, workspace)?;
    counter.count(0..graph.node_count() / 2, &graph, control, workspace)?;
    Ok(Count::new(counter.numbers.top(), workspace)?)
}

/// Draws complete closed subsets, each with exactly the same probability.
///
/// The first draw costs about as much as a [`count`]. Later ones reuse the remembered counts. The
/// same seed gives the same subsets in any workspace.
///
/// ```
/// use mirror_poset::{Control, Element, Random, Workspace, semilattice::Sampler};
#[doc = crate::poset::example!()]
/// let mut sampler = Sampler::new(&poset, &workspace)?;
/// let subset = sampler.sample(&mut Random::new(7), &mut Control::new(), &workspace)?;
/// subset.check_complete_closed(&poset)?;
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Debug)]
pub struct Sampler<'w> {
    paired: Paired<'w>,
    counter: Counter<'w>,
}

impl<'w> Sampler<'w> {
    /// Prepares to draw from `poset`, in linear time and memory.
    ///
    /// # Errors
    /// If the poset is seen to break a law, or memory runs out.
    pub fn new(poset: &impl MirrorPoset, workspace: &Workspace<'w>) -> Result<Self, Error> {
        let paired = Paired::new(poset, workspace)?.localized(workspace)?;
        Ok(Self { counter: Counter::new(&paired.graph, workspace)?, paired })
    }

    /// Draws one subset.
    ///
    /// # Errors
    /// As [`count`]. The sampler still serves afterwards.
    pub fn sample(
        &mut self,
        random: &mut Random,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Subset<'w>, Error> {
        self.counter.reset();
        let mut span = 0..self.counter.pieces.order.len();
        loop {
            let Counter { pieces, partial, .. } = &mut self.counter;
            // Counting permutes a span in a way that depends on what the cache holds.
            pieces.order[span.clone()].sort_unstable();
            pieces.split(span, &self.paired.graph, partial, workspace)?;
            if pieces.len() == 0 {
                return Ok(self.paired.elements(partial.held(), workspace)?);
            }
            span = pieces.span();
            pieces.pop();
            let literal = self.draw_literal(span.clone(), random, control, workspace)?;
            self.counter.assume(literal, &self.paired.graph)?;
        }
    }

    /// One of a pair of the component at `span`, in proportion to the subsets that hold each.
    fn draw_literal(
        &mut self,
        span: Range<usize>,
        random: &mut Random,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<u32, Error> {
        if control.should_stop() {
            return Err(Error::Stopped);
        }
        let (counter, graph) = (&mut self.counter, &self.paired.graph);
        let even = 2 * counter.choose(span.clone(), graph);
        let trail = counter.partial.trail().len();
        counter.numbers.clear();
        for literal in [even, even + 1] {
            counter.assume(literal, graph)?;
            counter.count(span.clone(), graph, control, workspace)?;
            counter.partial.undo_to(trail);
        }
        let numbers = &mut counter.numbers;
        let with_even = workspace.copied(numbers.get(0))?;
        numbers.add(workspace)?;
        Ok(even + u32::from(!number::chance(&with_even, numbers.top(), random)))
    }
}
