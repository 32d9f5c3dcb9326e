//! Every complete closed subset in turn.
//!
//! The walk starts at a base and only moves away from it. A subset further out than the current one
//! holds some literal that is *open*: it can be swapped in right now. So the walk swaps in an open
//! literal, lists all that hold it, swaps it back, bans it, and goes on with the next.

use crate::graph::{Lit, NONE, StrongComponents, Table, Var};
use crate::memory::{Footprint, allocate};
use crate::poset::Paired;
use crate::{Buffer, Error, MirrorPoset, Subset, Violation, Workspace};

/// Lists all the complete closed subsets of `poset`, each once. Takes linear time to set out, and
/// linear memory; see [`Subsets`].
///
/// # Errors
/// If the poset is seen to break a law, or memory runs out.
///
/// ```
/// use mirror_poset::{Element, Workspace, semilattice};
#[doc = crate::poset::example!()]
/// let mut subsets = semilattice::subsets(&poset, &workspace)?;
/// let mut count = 0;
/// while let Some(subset) = subsets.advance() {
///     subset.check_complete_closed(&poset)?;
///     count += 1;
/// }
/// assert_eq!(count, 4);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn subsets<'w>(
    poset: &impl MirrorPoset,
    workspace: &Workspace<'w>,
) -> Result<Subsets<'w>, Error> {
    let paired = Paired::new(poset, workspace)?;
    let components = StrongComponents::new(&paired.graph, workspace)?;
    if components.contradiction().is_some() {
        return Err(Violation::NoSubset.into());
    }
    let base = components.lower_literals(workspace)?;
    drop(components);
    let mut gate = Gate::new(base.len(), workspace)?;
    for low in base.literals() {
        let missing = paired.graph.needs(!low).filter(|&needed| !base.holds(needed));
        missing.for_each(|_| gate.block(low.var()));
    }
    let current = paired.elements(&base, workspace)?;
    let tried = workspace.with_capacity(base.len())?;
    Ok(Subsets { paired, base, current, gate, tried, started: false })
}

/// Lists the complete closed subsets of a mirror poset. Made by [`subsets`].
///
/// The delay is at most linear in the poset, and on average that of one pair's edges. Listing needs
/// no further memory.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Subsets<'w> {
    paired: Paired<'w>,
    base: Subset<'w>,
    /// In the poset's own elements.
    current: Subset<'w>,
    gate: Gate<'w>,
    /// The pairs that are swapped or banned, oldest first.
    tried: Buffer<'w, Var>,
    started: bool,
}

impl<'w> Subsets<'w> {
    /// Lent bytes that are enough for [`subsets`] on any mirror poset of this size, counted as for
    /// [`Size`](crate::search::Size).
    pub const fn workspace_bytes(pairs: usize, relations: usize) -> usize {
        if Footprint::overflows(&[pairs, relations]) {
            return usize::MAX;
        }
        Paired::footprint(pairs, relations)
            .then(StrongComponents::footprint(2 * pairs))
            .then(Subset::footprint(2 * pairs))
            .then(Gate::footprint(pairs))
            .then(Subset::footprint(2 * pairs))
            .and::<u32>(pairs)
            .bytes()
    }

    /// The next subset, or `None` after the last.
    pub fn advance(&mut self) -> Option<&Subset<'w>> {
        if core::mem::replace(&mut self.started, true) {
            let pair = self.next_open()?;
            self.gate.block(pair);
            self.tried.push(pair);
            self.swap_in(self.outside(pair));
        }
        Some(&self.current)
    }

    /// Steps back until a pair is open.
    fn next_open(&mut self) -> Option<Var> {
        while self.gate.open.is_empty() {
            let is_swapped =
                |&pair: &Var| self.current.contains(self.paired.element(self.outside(pair)));
            let last = self.tried.iter().rposition(is_swapped)?;
            self.tried[last + 1..].iter().for_each(|&banned| self.gate.unblock(banned));
            self.tried.truncate(last + 1);
            self.swap_in(!self.outside(self.tried[last]));
        }
        self.gate.open.last().copied()
    }

    /// The pair's literal outside the base.
    fn outside(&self, pair: Var) -> Lit {
        !self.base.held(pair)
    }

    fn swap_in(&mut self, literal: Lit) {
        self.paired.choose(literal, &mut self.current);
        // The literals that need one are the duals of those that its dual needs.
        let needing = |literal: Lit| {
            let in_base = self.paired.graph.needs(!literal).filter(|&it| self.base.holds(it));
            in_base.map(Lit::var)
        };
        needing(!literal).for_each(|pair| self.gate.block(pair));
        needing(literal).for_each(|pair| self.gate.unblock(pair));
    }
}

/// Gives a copy of each subset, on the heap.
#[cfg(feature = "alloc")]
impl Iterator for Subsets<'_> {
    type Item = Subset<'static>;

    fn next(&mut self) -> Option<Subset<'static>> {
        self.advance().map(|subset| subset.clone().into_owned())
    }
}

/// Keeps the set of pairs that nothing blocks.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
struct Gate<'w> {
    /// For each pair, the literals that it needs and that are not held, plus one if it was tried.
    blocks: Table<'w, Var, u32>,
    open: Buffer<'w, Var>,
    /// For each open pair, its place in `open`.
    place: Table<'w, Var, u32>,
}

allocate! {
    impl['w] Gate<'w> => (pairs: usize) {
        blocks: filled(pairs, 0),
        open: each(pairs, |pair| Var::new(pair as u32)),
        place: each(pairs, |pair| pair as u32),
    }
}

impl Gate<'_> {
    fn block(&mut self, pair: Var) {
        self.blocks[pair] += 1;
        let place = core::mem::replace(&mut self.place[pair], NONE);
        if place == NONE {
            return;
        }
        if let Some(last) = self.open.pop().filter(|&last| last != pair) {
            self.open[place as usize] = last;
            self.place[last] = place;
        }
    }

    fn unblock(&mut self, pair: Var) {
        self.blocks[pair] -= 1;
        if self.blocks[pair] == 0 {
            self.place[pair] = self.open.len() as u32;
            self.open.push(pair);
        }
    }
}
