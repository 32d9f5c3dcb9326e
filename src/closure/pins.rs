//! The assumptions of a closure solver, and the elements that they fix.
//!
//! They change no edge. A fixed element gets just enough gain to pay for all its priced edges, or to
//! lose as much. Any best closure then stays best when it is overruled by what is fixed.

use crate::graph::Digraph;
use crate::memory::allocate;
use crate::poset::{Assumption, Clash};
use crate::traits::{EDGE_LIMIT, in_range};
use crate::{Buffer, Element, Error, Poset, Subset, Workspace};

#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(super) struct Pins<'w> {
    assumed_in: Subset<'w>,
    assumed_out: Subset<'w>,
    /// All that an element assumed in needs, and all that needs one assumed out.
    fixed_in: Subset<'w>,
    fixed_out: Subset<'w>,
    count: usize,
    /// Whether an assumption has changed since those were worked out.
    is_stale: bool,
}

allocate! {
    impl['w] Pins<'w> => (elements: usize) {
        assumed_in: subset(elements),
        assumed_out: subset(elements),
        fixed_in: subset(elements),
        fixed_out: subset(elements),
        count: value(0),
        is_stale: value(false),
    }
}

impl Pins<'_> {
    pub(super) fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub(super) fn is_stale(&self) -> bool {
        self.is_stale
    }

    /// Makes `assumption`, whose element is in range, be in force or not. Says whether that is a change.
    pub(super) fn set(&mut self, assumption: Assumption, assumed: bool) -> bool {
        let (set, Element(element)) = match assumption {
            Assumption::In(element) => (&mut self.assumed_in, element),
            Assumption::Out(element) => (&mut self.assumed_out, element),
        };
        if set.has(element) == assumed {
            return false;
        }
        if assumed {
            set.insert(element);
            self.count += 1;
        } else {
            set.remove(element);
            self.count -= 1;
        }
        self.is_stale = true;
        true
    }

    pub(super) fn clear(&mut self) {
        self.assumed_in.words_mut().fill(0);
        self.assumed_out.words_mut().fill(0);
        self.is_stale |= core::mem::take(&mut self.count) > 0;
    }

    pub(super) fn assumptions(&self) -> impl Iterator<Item = Assumption> {
        self.assumed_in
            .iter()
            .map(Assumption::In)
            .chain(self.assumed_out.iter().map(Assumption::Out))
    }

    /// Whether `element` is fixed in, fixed out, or neither.
    #[inline]
    pub(super) fn fixed(&self, element: u32) -> Option<bool> {
        let is_in = self.fixed_in.has(element);
        (is_in || self.fixed_out.has(element)).then_some(is_in)
    }

    /// Works out what is fixed, or gives two assumptions that clash. `reversed` has the graph's edges
    /// turned round, if they are known. It takes memory only if there is an assumption.
    pub(super) fn propagate(
        &mut self,
        graph: &impl Poset,
        reversed: Option<&Digraph<'_>>,
        workspace: &Workspace<'_>,
    ) -> Result<Option<Clash>, Error> {
        self.fixed_in.words_mut().fill(0);
        self.fixed_out.words_mut().fill(0);
        let room = if self.is_empty() { 0 } else { self.fixed_in.universe() };
        let mut reached = workspace.with_capacity(room)?;
        for start in self.assumed_in.iter() {
            spread(graph, start, &mut self.fixed_in, &mut reached)?;
            if let Some(&lacked) =
                reached.iter().find(|&&element| self.assumed_out.contains(element))
            {
                return Ok(Some(Clash::new(Assumption::In(start), Assumption::Out(lacked))));
            }
        }
        if !self.assumed_out.is_empty() {
            let made = reversed.is_none().then(|| turned_round(graph, workspace)).transpose()?;
            if let Some(reversed) = made.as_ref().map(|made| made as &Digraph<'_>).or(reversed) {
                for start in self.assumed_out.iter() {
                    spread(reversed, start, &mut self.fixed_out, &mut reached)?;
                }
            }
        }
        self.is_stale = false;
        Ok(None)
    }

    /// Adds what is fixed in to `set`, and drops what is fixed out.
    pub(super) fn overrule(&self, set: &mut Subset<'_>) {
        let fixed = self.fixed_in.words().iter().zip(self.fixed_out.words());
        for (word, (held, lacked)) in set.words_mut().iter_mut().zip(fixed) {
            *word = (*word | held) & !lacked;
        }
    }

    pub(super) fn fixed_in(&self) -> &Subset<'_> {
        &self.fixed_in
    }
}

/// The graph with its edges turned round.
pub(super) fn turned_round<'w>(
    graph: &impl Poset,
    workspace: &Workspace<'w>,
) -> Result<Digraph<'w>, Error> {
    let count = graph.element_count();
    let edges = Digraph::gather(count, |upper| graph.predecessors(upper), workspace)?;
    Digraph::from_arcs(count, edges.arcs().map(|(upper, lower)| (lower, upper)), workspace)
}

/// Adds `start` and all that it needs to `set`, and leaves those that are new in `reached`.
fn spread(
    graph: &impl Poset,
    start: Element,
    set: &mut Subset<'_>,
    reached: &mut Buffer<'_, Element>,
) -> Result<(), Error> {
    reached.clear();
    reached.extend(set.insert_new(start.0).then_some(start));
    let mut done = 0;
    while let Some(&upper) = reached.get(done) {
        done += 1;
        for lower in graph.predecessors(upper).take(EDGE_LIMIT) {
            if set.insert_new(in_range(lower, set.universe())? as u32) {
                reached.push(lower);
            }
        }
    }
    Ok(())
}
