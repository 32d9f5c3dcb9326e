//! Moving along the edges of the median graph.

use super::orientation::complete_closed_literals;
use crate::graph::{Lit, StrongComponents};
use crate::poset::Paired;
use crate::{Buffer, Element, Error, MirrorPoset, Subset, Workspace};

/// Lists subsets that are each one swap of a pair away from a start, or from the one before. Each
/// takes constant time. Made by [`neighbors`] and [`shortest_path`].
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Steps<'w> {
    current: Subset<'w>,
    /// The element that each step takes, and its dual.
    swaps: Buffer<'w, (Element, Element)>,
    taken: usize,
    /// Whether each step is taken back before the next.
    returns: bool,
}

impl<'w> Steps<'w> {
    fn new(
        paired: &Paired<'_>,
        start: &Subset<'_>,
        literals: &[Lit],
        returns: bool,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let swap = |i: usize| (paired.element(literals[i]), paired.element(!literals[i]));
        let swaps = workspace.buffer(literals.len(), swap)?;
        Ok(Self { current: start.copy_in(workspace)?, swaps, taken: 0, returns })
    }

    /// The next subset, or `None` after the last.
    pub fn advance(&mut self) -> Option<&Subset<'w>> {
        let &(gained, lost) = self.swaps.get(self.taken)?;
        if let (true, Some(&(gained, lost))) = (self.returns, self.swaps[..self.taken].last()) {
            self.current.remove(gained.0);
            self.current.insert(lost.0);
        }
        self.current.remove(lost.0);
        self.current.insert(gained.0);
        self.taken += 1;
        Some(&self.current)
    }

    /// For each step still to come, the element that it takes in place of its dual.
    pub fn swaps(&self) -> impl ExactSizeIterator<Item = Element> + '_ {
        self.swaps[self.taken..].iter().map(|&(gained, _)| gained)
    }
}

/// Gives a copy of each subset, on the heap.
#[cfg(feature = "alloc")]
impl Iterator for Steps<'_> {
    type Item = Subset<'static>;

    fn next(&mut self) -> Option<Subset<'static>> {
        self.advance().map(|subset| subset.clone().into_owned())
    }
}

/// The complete closed subsets that differ from `subset` in one pair. Takes linear time and memory.
///
/// # Errors
/// If `subset` is not complete and closed, the poset is seen to break a law, or memory runs out.
///
/// ```
/// use mirror_poset::{Element, Subset, Workspace, semilattice};
#[doc = crate::poset::example!(subset)]
/// let mut neighbors = semilattice::neighbors(&poset, &subset([0, 3, 5])?, &workspace)?;
/// assert_eq!(neighbors.advance(), Some(&subset([1, 3, 5])?));
/// assert_eq!(neighbors.advance(), None);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn neighbors<'w>(
    poset: &impl MirrorPoset,
    subset: &Subset<'_>,
    workspace: &Workspace<'w>,
) -> Result<Steps<'w>, Error> {
    let paired = Paired::new(poset, workspace)?;
    let held = complete_closed_literals(&paired, subset, workspace)?;
    let mut within_reach = workspace.with_capacity(held.len())?;
    let lacked = held.literals().map(|literal| !literal);
    within_reach.extend(lacked.filter(|&literal| held.supports(literal, &paired.graph)));
    Steps::new(&paired, subset, &within_reach, true, workspace)
}

/// The subsets after `from` on a shortest path to `to`, ending with `to` unless the two are equal.
/// Takes `O(n log n + m)` time for `n` elements and `m` edges, and linear memory.
///
/// # Errors
/// If a subset is not complete and closed, the poset is seen to break a law, or memory runs out.
///
/// ```
/// use mirror_poset::{Element, Subset, Workspace, semilattice};
#[doc = crate::poset::example!(subset)]
/// let (from, to) = (subset([0, 3, 5])?, subset([1, 2, 5])?);
/// let mut path = semilattice::shortest_path(&poset, &from, &to, &workspace)?;
/// assert_eq!(path.advance(), Some(&subset([1, 3, 5])?));
/// assert_eq!(path.advance(), Some(&to));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn shortest_path<'w>(
    poset: &impl MirrorPoset,
    from: &Subset<'_>,
    to: &Subset<'_>,
    workspace: &Workspace<'w>,
) -> Result<Steps<'w>, Error> {
    let paired = Paired::new(poset, workspace)?;
    let held = complete_closed_literals(&paired, from, workspace)?;
    let wanted = complete_closed_literals(&paired, to, workspace)?;
    let mut lacked = workspace.with_capacity(held.len())?;
    lacked.extend(wanted.literals().filter(|&literal| !held.holds(literal)));
    StrongComponents::new(&paired.graph, workspace)?.sort_rising(&mut lacked);
    Steps::new(&paired, from, &lacked, false, workspace)
}
