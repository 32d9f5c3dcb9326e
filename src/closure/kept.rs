//! A flow that is kept while single gains change.
//!
//! Beside the flow stands a best closure, which no arc with room leaves. A changed gain is pushed
//! to its root (Kohli and Torr). What that leaves on the wrong side, surplus outside the closure or
//! deficit inside, looks for its opposite within that side. All that it searched in vain then
//! changes sides.

use core::cmp::Ordering;
use core::ops::Range;

use super::arcs::PricedArcs;
use super::forest::Forest;
use super::labels::Order;
use super::pseudoflow::drain;
use super::trees::{Cargo, DEFICIT, SURPLUS};
use crate::cost::Weight;
use crate::graph::NONE;
use crate::memory::Footprint;
use crate::{Control, Element, Error, OutOfMemory, Poset, Subset, Workspace};

/// Past this many steps for each node, pushing rises singly is dearer than balancing all trees.
const STEPS_FOR_EACH_RISE: usize = if cfg!(fuzzing) { 1 } else { 8 };

/// How far the flow has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    /// Surplus may be anywhere.
    Flowing,
    /// No surplus can reach a deficit, but the closure is not marked.
    Drained,
    /// No arc with room and no tree leaves the closure, and the cursors are 0. It is a best one
    /// unless there are strays.
    Marked,
}

/// A maximum closure under changing gains. After an error, only [`solve`](Self::solve) makes sense.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct KeptFlow<'w, W> {
    /// To be refilled before a solve, and otherwise only read.
    pub(crate) forest: Forest<'w, W>,
    closure: Subset<'w>,
    stage: Stage,
    /// For each cargo, a range that holds every root that has it on the wrong side.
    strays: [Range<u32>; 2],
}

impl<'w, W: Weight> KeptFlow<'w, W> {
    /// Keeps `forest`, which has room for exactly as many nodes as the graph has.
    pub(crate) fn new(
        forest: Forest<'w, W>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let closure = Subset::empty(forest.trees.nodes.capacity(), workspace)?;
        Ok(Self { forest, closure, stage: Stage::Flowing, strays: [0..0, 0..0] })
    }

    /// With its forest.
    pub(crate) const fn footprint(nodes: usize, edges: usize) -> Footprint {
        Forest::<W>::footprint(nodes, edges).then(Subset::footprint(nodes))
    }

    /// As [`Forest::solve`].
    pub(crate) fn solve(
        &mut self,
        graph: &impl Poset,
        gain: impl FnMut(Element) -> Result<W, Error>,
        control: &mut Control<'_>,
    ) -> Result<bool, Error> {
        self.forget_closure();
        self.solve_risen(graph, gain, control)
    }

    /// As [`solve`](Self::solve), for gains that depend on the capacities of the priced arcs.
    pub(super) fn solve_reading_arcs(
        &mut self,
        graph: &impl Poset,
        gain: impl FnMut(&PricedArcs<'_, W>, Element) -> Result<W, Error>,
        control: &mut Control<'_>,
    ) -> Result<bool, Error> {
        self.forget_closure();
        self.forest.start(graph, gain)?;
        self.drain_outside(graph, control)
    }

    fn forget_closure(&mut self) {
        self.closure.words_mut().fill(0);
    }

    pub(super) fn node_count(&self) -> usize {
        self.closure.universe()
    }

    /// As [`solve`](Self::solve), if no gain has fallen since the [`closure`](Self::closure) was
    /// read. That then stays within the next one, and is not searched again.
    pub(super) fn solve_risen(
        &mut self,
        graph: &impl Poset,
        mut gain: impl FnMut(Element) -> Result<W, Error>,
        control: &mut Control<'_>,
    ) -> Result<bool, Error> {
        self.forest.start(graph, |_, element| gain(element))?;
        self.drain_outside(graph, control)
    }

    /// Raises gains, after a solve or a rise whose [`closure`](Self::closure) has been read. The
    /// labels stay true, so the flow goes on as if the gains had been there from the start.
    ///
    /// Rises within the closure cannot change it, so they are only added to `set_aside`. Returns
    /// whether the flow finished; or `None` if the trees are too deep to push each rise on its own,
    /// and then [`solve_risen`](Self::solve_risen) must follow.
    pub(super) fn rise(
        &mut self,
        graph: &impl Poset,
        mut rise: impl FnMut(Element) -> Result<W, Error>,
        set_aside: &mut W,
        control: &mut Control<'_>,
    ) -> Result<Option<bool>, Error> {
        let (count, mut steps) = (self.node_count(), 0);
        let Forest { trees, labels, .. } = &mut self.forest;
        labels.retire(&self.closure);
        self.stage = Stage::Flowing;
        for place in 0..count {
            let element = Element(labels.in_turn(place as u32));
            let amount = rise(element)?;
            if self.closure.has(element.0) {
                set_aside.try_add(&amount)?;
            } else if amount.sign().is_gt() {
                steps += trees.push::<SURPLUS>(element.0, amount, |index, root| {
                    if labels.of[index as usize] != NONE {
                        labels.enqueue(index, root);
                    }
                })?;
                if steps / STEPS_FOR_EACH_RISE > count {
                    return Ok(None);
                }
            }
        }
        if drain::<W, SURPLUS>(trees, labels, graph, Order::HighestLabel, control)? {
            self.stage = Stage::Drained;
        }
        Ok(Some(self.stage == Stage::Drained))
    }

    fn drain_outside(
        &mut self,
        graph: &impl Poset,
        control: &mut Control<'_>,
    ) -> Result<bool, Error> {
        (self.stage, self.strays) = (Stage::Flowing, [0..0, 0..0]);
        self.forest.labels.level_one_side::<SURPLUS>(&self.closure);
        if self.forest.finish(graph, control)? {
            self.stage = Stage::Drained;
        }
        Ok(self.stage == Stage::Drained)
    }

    /// A best closure, once a solve or a resume has finished. After a solve it is the smallest, and
    /// takes linear time. Changes are cheap only once it has been read.
    pub(crate) fn closure(&mut self, graph: &impl Poset) -> Result<&Subset<'w>, Error> {
        if self.stage == Stage::Drained {
            self.forest.mark_more(graph, &mut self.closure)?;
            let trees = &mut self.forest.trees;
            for index in 0..trees.nodes.len() as u32 {
                let node = &mut trees.nodes[index as usize];
                node.cursor = 0;
                if !node.is_root() && self.closure.has(index) != self.closure.has(node.stem.parent)
                {
                    debug_assert!(!node.is_tied());
                    trees.detach(index);
                }
            }
            self.stage = Stage::Marked;
        }
        Ok(&self.closure)
    }

    /// Changes one gain after a solve, finished or not, in time linear in the depth of its tree.
    pub(crate) fn add_gain(&mut self, node: u32, change: W) -> Result<(), Error> {
        if self.stage == Stage::Drained {
            self.stage = Stage::Flowing;
        }
        match change.sign() {
            Ordering::Greater => self.push::<SURPLUS>(node, change),
            Ordering::Less => self.push::<DEFICIT>(node, change.negated()?),
            Ordering::Equal => Ok(()),
        }
    }

    fn push<const CARGO: Cargo>(&mut self, node: u32, amount: W) -> Result<(), Error> {
        let strays = &mut self.strays[usize::from(CARGO)];
        let astray = self.closure.has(node) == (CARGO == DEFICIT);
        let note = |root: u32, _: &mut _| match strays {
            _ if !astray => {}
            Range { end: 0, .. } => *strays = root..root + 1,
            Range { start, end } => *strays = root.min(*start)..(root + 1).max(*end),
        };
        self.forest.trees.push::<CARGO>(node, amount, note).map(drop)
    }

    /// Finishes the flow after changes or a stop, or returns false if stopped. `reversed` is
    /// `graph` with its edges turned round; without it, a deficit in the closure costs a search of
    /// the whole graph. Otherwise the time is that of the nodes searched, and two quick sweeps.
    pub(crate) fn resume(
        &mut self,
        graph: &impl Poset,
        reversed: Option<&impl Poset>,
        control: &mut Control<'_>,
    ) -> Result<bool, Error> {
        let can_settle = reversed.is_some() || self.strays[usize::from(DEFICIT)].is_empty();
        match self.stage {
            Stage::Drained => Ok(true),
            Stage::Marked if can_settle => Ok(self.settle::<SURPLUS>(graph, control)?
                && reversed.map_or(Ok(true), |graph| self.settle::<DEFICIT>(graph, control))?),
            _ => {
                self.forget_closure();
                self.forest.trees.nodes.iter_mut().for_each(|node| node.cursor = 0);
                self.drain_outside(graph, control)
            }
        }
    }

    /// Moves the strays of one cargo, and the border of the closure past those that are left.
    fn settle<const CARGO: Cargo>(
        &mut self,
        graph: &impl Poset,
        control: &mut Control<'_>,
    ) -> Result<bool, Error> {
        let strays = core::mem::take(&mut self.strays[usize::from(CARGO)]);
        if strays.is_empty() {
            return Ok(true);
        }
        let Forest { trees, labels, .. } = &mut self.forest;
        labels.level_one_side::<CARGO>(&self.closure);
        for index in strays {
            let node = &mut trees.nodes[index as usize];
            if labels.of[index as usize] == 0 && node.has::<CARGO>() {
                labels.enqueue(index, node);
            }
        }
        if !drain::<W, CARGO>(trees, labels, graph, Order::LowestLabel, control)? {
            self.stage = Stage::Flowing;
            return Ok(false);
        }
        // The label just below the lowest waiting root is empty, so no arc with room leads down.
        let has_risen = |label: u32| label != 0 && label != NONE;
        for (chunk, first) in labels.of.chunks(32).zip((0..).step_by(32)) {
            if !chunk.iter().fold(false, |any, &label| any | has_risen(label)) {
                continue;
            }
            for (&label, node) in chunk.iter().zip(first..).filter(|it| has_risen(*it.0)) {
                trees.nodes[node as usize].cursor = 0;
                match CARGO {
                    _ if label < labels.lowest => {}
                    SURPLUS => self.closure.insert(node),
                    DEFICIT => self.closure.remove(node),
                }
            }
        }
        Ok(true)
    }
}
