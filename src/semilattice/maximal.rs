//! The maximal elements of a median semilattice.
//!
//! They are the maximal independent sets of the conflict graph on the literals outside the base,
//! listed as by Tsukiyama, Ide, Ariyoshi and Shirakawa. The literals above a crossing pair are taken
//! in rising order, and a node at level `j` is a maximal choice among the first `j`. It has one
//! child that keeps the choice, and perhaps a second that makes way for the next literal. No branch
//! dies, so the delay is polynomial. The conflict graph is never built: in rising order, the
//! crossing arcs alone show every conflict that matters.

use super::orientation::{Orientation, crossing_arcs};
use crate::graph::{Digraph, Lit, NONE, Partial, StrongComponents, Table, Var};
use crate::memory::Footprint;
use crate::{Buffer, Error, Subset, Violation, Workspace};

/// Lists the maximal elements of an [`Orientation`], each once.
///
/// There are at most `2^k` for `k` crossing pairs. Memory is linear. The delay is polynomial, and
/// depends only on the elements at or above a crossing pair and on their edges.
///
/// ```
/// use mirror_poset::semilattice::Orientation;
/// use mirror_poset::{Element, Subset, Workspace};
#[doc = crate::poset::example!(hasse)]
/// let base = Subset::from_elements(6, [1, 3, 5].map(Element::new), &workspace)?;
/// let orientation = Orientation::new(&hasse, &base, &workspace)?;
/// let mut maximal = orientation.maximal_elements(&workspace)?;
/// let mut count = 0;
/// while let Some(top) = maximal.advance() {
///     orientation.check_maximal(top, &workspace)?;
///     count += 1;
/// }
/// assert_eq!(count, 3);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct MaximalElements<'o, 'w> {
    orientation: Held<'o, 'w>,
    tops: Tops<'w>,
    elements: Subset<'w>,
}

#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
#[expect(clippy::large_enum_variant, reason = "there may be no allocator to box it with")]
enum Held<'o, 'w> {
    Borrowed(&'o Orientation<'o>),
    Owned(Orientation<'w>),
}

impl Held<'_, '_> {
    fn get(&self) -> &Orientation<'_> {
        match self {
            Self::Borrowed(orientation) => orientation,
            Self::Owned(orientation) => orientation,
        }
    }
}

impl<'w> Orientation<'w> {
    /// Lists the subsets that cannot move further from the base. Setting out takes `O(n log n + m)`
    /// time for `n` elements and `m` edges.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn maximal_elements<'v>(
        &self,
        workspace: &Workspace<'v>,
    ) -> Result<MaximalElements<'_, 'v>, Error> {
        MaximalElements::new(Held::Borrowed(self), workspace)
    }

    /// As [`maximal_elements`](Self::maximal_elements), for a listing that is to outlive the
    /// function that made the orientation.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn into_maximal_elements(
        self,
        workspace: &Workspace<'w>,
    ) -> Result<MaximalElements<'w, 'w>, Error> {
        MaximalElements::new(Held::Owned(self), workspace)
    }
}

impl<'o, 'w> MaximalElements<'o, 'w> {
    fn new(orientation: Held<'o, 'w>, workspace: &Workspace<'w>) -> Result<Self, Error> {
        let Orientation { covers, base_literals, .. } = orientation.get();
        let tops = Tops::new(&covers.graph, base_literals, workspace)?;
        Ok(Self { elements: covers.elements(&tops.held, workspace)?, tops, orientation })
    }

    /// The next maximal element, or `None` after the last.
    pub fn advance(&mut self) -> Option<&Subset<'w>> {
        let Orientation { covers, base_literals, .. } = self.orientation.get();
        self.tops.advance(&covers.graph, base_literals)?;
        for &literal in self.tops.contested.iter() {
            covers.choose(self.tops.held.held(literal.var()), &mut self.elements);
        }
        Some(&self.elements)
    }
}

/// Gives a copy of each subset, on the heap.
#[cfg(feature = "alloc")]
impl Iterator for MaximalElements<'_, '_> {
    type Item = Subset<'static>;

    fn next(&mut self) -> Option<Subset<'static>> {
        self.advance().map(|subset| subset.clone().into_owned())
    }
}

/// The maximal elements as sets of literals. The arcs need not be covers.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Tops<'w> {
    /// The literals outside the base that are at or above a crossing pair, in rising order. Every
    /// maximal element holds all the others.
    contested: Buffer<'w, Lit>,
    /// For each pair, its place in `contested`.
    level: Table<'w, Var, u32>,
    /// Complete and closed at every node.
    held: Subset<'w>,
    /// The literals that have made way, oldest first. None comes back further down the tree.
    evicted: Buffer<'w, Lit>,
    /// For each pair in `evicted`, the level that it made way for.
    evicted_for: Table<'w, Var, u32>,
    started: bool,
}

impl<'w> Tops<'w> {
    pub(crate) fn new(
        graph: &Digraph<'_>,
        base: &Subset<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let pairs = graph.node_count() / 2;
        let contested = contested(graph, base, workspace)?;
        let mut level = Table::from(workspace.filled(pairs, NONE)?);
        let mut held = base.copy_in(workspace)?;
        base.literals().for_each(|low| held.take(!low));
        for (place, &literal) in (0..).zip(contested.iter()) {
            level[literal.var()] = place;
            held.take(!literal);
        }
        let evicted = workspace.with_capacity(contested.len())?;
        let evicted_for = Table::from(workspace.filled(pairs, NONE)?);
        Ok(Self { contested, level, held, evicted, evicted_for, started: false })
    }

    pub(crate) const fn footprint(pairs: usize) -> Footprint {
        let contested = Partial::footprint(pairs)
            .and::<u32>(pairs)
            .scratch(StrongComponents::footprint(2 * pairs));
        contested
            .and::<u32>(pairs)
            .then(Subset::footprint(2 * pairs))
            .and::<u32>(pairs)
            .and::<u32>(pairs)
    }

    /// The graph and the base are those that it was made from.
    pub(crate) fn advance(
        &mut self,
        graph: &Digraph<'_>,
        base: &Subset<'_>,
    ) -> Option<&Subset<'w>> {
        let next_level = if self.started { self.backtrack(graph, base)? + 1 } else { 0 };
        self.started = true;
        for &literal in &self.contested[next_level..] {
            if self.held.supports(literal, graph) {
                self.held.take(literal);
            }
        }
        Some(&self.held)
    }

    /// Climbs to the nearest second child not yet visited, enters it, and gives its level.
    fn backtrack(&mut self, graph: &Digraph<'_>, base: &Subset<'_>) -> Option<usize> {
        for level in (0..self.contested.len()).rev() {
            let literal = self.contested[level];
            if !self.held.holds(literal) && self.make_way(graph, base, literal, level as u32) {
                return Some(level);
            }
            self.withdraw(literal, level as u32);
        }
        self.contested.clear();
        None
    }

    /// Takes `literal` and evicts what conflicts with it. Says whether that gives a child.
    fn make_way(
        &mut self,
        graph: &Digraph<'_>,
        base: &Subset<'_>,
        literal: Lit,
        level: u32,
    ) -> bool {
        // Were a lower literal missing, the result would not be maximal without it.
        if !graph.needs(literal).all(|head| base.holds(head) || self.held.holds(head)) {
            return false;
        }
        let first = self.evicted.len();
        self.evict_duals(base, graph.needs(literal), level);
        let mut next = first;
        while let Some(&evicted) = self.evicted.get(next) {
            self.evict_duals(base, graph.needs(!evicted), level);
            next += 1;
        }
        self.held.take(literal);
        // Only a rival of an evicted literal can have been set free.
        let heads_of_evicted = self.evicted[first..].iter().flat_map(|&gone| graph.needs(gone));
        heads_of_evicted
            .filter(|&head| base.holds(head) && self.level[head.var()] < level)
            .all(|head| self.stays_out(graph, base, !head, level))
    }

    fn evict_duals(&mut self, base: &Subset<'_>, needed: impl Iterator<Item = Lit>, level: u32) {
        for literal in needed {
            if base.holds(literal) && !self.held.holds(literal) {
                self.held.take(literal);
                self.evicted.push(!literal);
                self.evicted_for[literal.var()] = level;
            }
        }
    }

    /// Whether `rival` is blocked in the child, which is then maximal, and also when the parent is
    /// rebuilt greedily from the child, which then has no other parent.
    fn stays_out(&self, graph: &Digraph<'_>, base: &Subset<'_>, rival: Lit, level: u32) -> bool {
        let blocks_in_rebuild = |head: Lit| {
            let pair = head.var();
            if self.evicted_for[pair] == level {
                base.holds(head) && self.level[pair] < self.level[rival.var()]
            } else {
                self.level[pair] != level && !self.held.holds(head)
            }
        };
        !self.held.supports(rival, graph) && graph.needs(rival).any(blocks_in_rebuild)
    }

    /// Returns to the parent from either child at `level`.
    fn withdraw(&mut self, literal: Lit, level: u32) {
        self.held.take(!literal);
        while let Some(&back) =
            self.evicted.last().filter(|&&last| self.evicted_for[last.var()] == level)
        {
            self.evicted.pop();
            self.evicted_for[back.var()] = NONE;
            self.held.take(back);
        }
    }
}

/// The literals at or above a crossing pair, in rising order.
fn contested<'w>(
    graph: &Digraph<'_>,
    base: &Subset<'_>,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, Lit>, Error> {
    // They are the duals of what lies at or below the lower end of a crossing arc.
    let mut below = Partial::new(graph.node_count() / 2, workspace)?;
    for (_, lower) in crossing_arcs(graph, base) {
        below.assume(graph, lower.code()).map_err(|_| Violation::NoSubset)?;
    }
    let mut contested = workspace.buffer(below.trail().len(), |i| !Lit::new(below.trail()[i]))?;
    if !contested.is_empty() {
        StrongComponents::new(graph, workspace)?.sort_rising(&mut contested);
    }
    Ok(contested)
}
