//! The flow as the rest of the crate sees it: edges and gains in, best closures out.

use core::borrow::Borrow;

use super::arcs::PricedArcs;
use super::labels::{Labels, Order};
use super::pseudoflow::drain;
use super::start::{balance, hang_leaves};
use super::trees::{DEFICIT, Node, SURPLUS, Stem, Trees};
use crate::cost::Weight;
use crate::graph::{Digraph, NONE};
use crate::memory::allocate;
use crate::traits::in_range;
use crate::{Control, Element, Error, Poset, Subset};

/// With fewer deficits than one to this many nodes, as in a network with one sink, most nodes are
/// far from any. Labels then start at true distances, which saves most of the scans. Where deficits
/// are everywhere, measuring costs more than it saves.
const NODES_TO_A_DEFICIT: usize = 8;

/// A node's hard edge to its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub(crate) parent: u32,
    /// Whether the child needs the parent, and not the other way round.
    pub(crate) upward: bool,
}

impl Link {
    pub(crate) const ROOT: Self = Self { parent: NONE, upward: false };
}

/// A pseudoflow. It holds the priced edges; each call that needs the hard ones is given them.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Forest<'w, W> {
    pub(super) trees: Trees<'w, W>,
    pub(super) labels: Labels<'w>,
    /// Whether it is known that no edge is hard, so that all can be followed backwards.
    is_all_priced: bool,
}

allocate! {
    impl['w, W: Weight] Forest<'w, W> => (nodes: usize, priced_edges: usize) {
        trees: part(Trees<'w, W>, nodes, priced_edges),
        labels: part(Labels<'w>, nodes),
        is_all_priced: value(false),
    }
}

impl<W: Weight> Forest<'_, W> {
    /// Sets the priced edges, as `(tail, head, forward, backward)`: a closure pays `forward` if it
    /// holds only the tail, and `backward` if only the head. Neither is negative.
    ///
    /// It forgets the shape, so it comes before [`reshape`](Self::reshape). A solve uses the edges
    /// up, so each solve needs a refill.
    pub(crate) fn refill<B: Borrow<W>>(
        &mut self,
        nodes: usize,
        edges: impl Iterator<Item = (u32, u32, B, B)> + Clone,
    ) -> Result<(), Error> {
        self.trees.nodes.clear();
        self.trees.priced.refill(nodes, edges)
    }

    /// Forgets the shape and the flow, but not the priced edges, whose capacities were noted.
    pub(super) fn forget_flow(&mut self) -> Result<(), Error> {
        self.trees.nodes.clear();
        self.trees.priced.drain()
    }

    fn is_priced(&self) -> bool {
        !self.trees.priced.arcs.is_empty()
    }

    /// Sets the shape to start from. Each link is an edge of the graph; cycles get cut.
    pub(crate) fn reshape(&mut self, count: usize, link: impl FnMut(u32) -> Link) {
        let stems = (0..count as u32).map(link).map(|link| Stem::hard(link.parent, link.upward));
        self.trees.nodes.clear();
        self.trees.nodes.extend(stems.map(Node::new));
        self.is_all_priced = false;
    }

    /// The node's edge to its parent, if that is a hard one.
    pub(crate) fn link(&self, node: u32) -> Link {
        match self.trees.nodes[node as usize].stem {
            Stem { parent, way: way @ (Stem::UP | Stem::DOWN) } => {
                Link { parent, upward: way == Stem::UP }
            }
            _ => Link::ROOT,
        }
    }

    /// Finds a maximum closure, or returns false if stopped. It starts from the shape that the
    /// last call left, so the graph must still have those edges, or [`reshape`](Self::reshape)
    /// must come first.
    pub(crate) fn solve(
        &mut self,
        graph: &impl Poset,
        mut gain: impl FnMut(Element) -> Result<W, Error>,
        control: &mut Control<'_>,
    ) -> Result<bool, Error> {
        self.start(graph, |_, element| gain(element))?;
        self.labels.level(self.trees.nodes.len());
        self.finish(graph, control)
    }

    /// As [`solve`](Self::solve) after a [`reshape`](Self::reshape), for a graph that is its own
    /// mirror image. Its edges can be followed backwards, which suits a start that is nearly right.
    pub(crate) fn solve_mirrored(
        &mut self,
        graph: &Digraph<'_>,
        mut gain: impl FnMut(Element) -> Result<W, Error>,
        control: &mut Control<'_>,
    ) -> Result<bool, Error> {
        let Self { trees, labels, .. } = self;
        balance(trees, |_, element| gain(element), labels)?;
        labels.measure(trees, |node| graph.heads(node ^ 1).iter().map(|head| head ^ 1));
        drain::<W, SURPLUS>(trees, labels, graph, Order::LowestLabel, control)
    }

    /// Takes new gains, in the shape that there is or else in a first one.
    pub(super) fn start(
        &mut self,
        graph: &impl Poset,
        gain: impl FnMut(&PricedArcs<'_, W>, Element) -> Result<W, Error>,
    ) -> Result<(), Error> {
        if self.trees.nodes.is_empty() {
            self.reshape(graph.element_count().min(self.trees.nodes.capacity()), |_| Link::ROOT);
            let hard = hang_leaves(&mut self.trees, graph, &mut self.labels)
                .inspect_err(|_| self.trees.nodes.clear())?;
            self.labels.needs_rise = 2 * hard.rising > hard.count;
            self.is_all_priced = hard.count == 0 && self.is_priced();
        }
        balance(&mut self.trees, gain, &mut self.labels)
    }

    /// Moves all the surplus at label 0.
    pub(super) fn finish(
        &mut self,
        graph: &impl Poset,
        control: &mut Control<'_>,
    ) -> Result<bool, Error> {
        let Self { trees, labels, .. } = self;
        let mut deficits = trees.nodes.iter().filter(|node| node.has::<DEFICIT>());
        if self.is_all_priced && deficits.nth(trees.nodes.len() / NODES_TO_A_DEFICIT).is_none() {
            labels.measure(trees, |_| core::iter::empty());
        } else {
            labels.lift_surplus(trees);
        }
        drain::<W, SURPLUS>(trees, labels, graph, Order::HighestLabel, control)
    }

    /// The gain that no cost has absorbed. After a solve, that is the best closure's total; after
    /// a stopped one, no closure's total is above it.
    pub(crate) fn surplus(&self) -> Result<W, Error> {
        let mut total = W::zero();
        for node in self.trees.nodes.iter().filter(|node| node.has::<SURPLUS>()) {
            total.try_add(&node.amount)?;
        }
        Ok(total)
    }

    /// The hard edges that carry flow, as `(upper, lower)`. There are fewer than nodes.
    pub(crate) fn carrying(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        self.hard_flows().map(|(upper, lower, _)| (upper, lower))
    }

    fn hard_flows(&self) -> impl Iterator<Item = (u32, u32, &W)> + Clone {
        let tied = (0..).zip(self.trees.nodes.iter()).filter(|(_, node)| node.is_tied());
        tied.map(|(child, Node { stem, amount, .. })| match stem.way {
            Stem::UP => (child, stem.parent, amount),
            _ => (stem.parent, child, amount),
        })
    }

    /// Each edge that carries flow, as `(from, to, amount)`. The capacities were noted.
    pub(super) fn flows(&self) -> impl Iterator<Item = Result<(u32, u32, W), Error>> {
        let priced = &self.trees.priced;
        let hard = self.hard_flows().map(|(from, to, amount)| Ok((from, to, amount.try_clone()?)));
        let arcs = (0..self.trees.nodes.len() as u32).flat_map(move |from| {
            let to = |place: u32| priced.arcs[place as usize].head;
            priced.places(from).map(move |place| Ok((from, to(place), priced.flow(place)?)))
        });
        hard.chain(arcs)
            .filter(|flow| !flow.as_ref().is_ok_and(|(.., amount)| amount.sign().is_le()))
    }

    /// Makes `subset` the smallest best closure: all that surplus can reach.
    pub(crate) fn mark_smallest(
        &mut self,
        graph: &impl Poset,
        subset: &mut Subset<'_>,
    ) -> Result<(), Error> {
        subset.words_mut().fill(0);
        self.mark_more(graph, subset)
    }

    /// Adds all that surplus can reach to `subset`, which no arc with room leaves.
    pub(super) fn mark_more(
        &mut self,
        graph: &impl Poset,
        subset: &mut Subset<'_>,
    ) -> Result<(), Error> {
        let trees = &mut self.trees;
        let count = trees.nodes.len();
        // The cursors link the nodes that wait to be scanned.
        let mut reach = |nodes: &mut [Node<W>], waiting: &mut u32, node: u32| {
            if subset.insert_new(node) {
                nodes[node as usize].cursor = core::mem::replace(waiting, node);
            }
        };
        let (nodes, mut waiting) = (&mut trees.nodes[..], NONE);
        for root in (0..count as u32).rev() {
            if nodes[root as usize].has::<SURPLUS>() {
                reach(nodes, &mut waiting, root);
            }
        }
        while let Some(node) = nodes.get_mut(waiting as usize) {
            let (index, first_child) = (waiting, node.first_child);
            waiting = core::mem::take(&mut node.cursor);
            if node.is_tied() {
                let parent = node.stem.parent;
                reach(nodes, &mut waiting, parent);
            }
            let mut child = first_child;
            while let Some(node) = nodes.get(child as usize) {
                let next = if node.next == first_child { NONE } else { node.next };
                if node.is_tied() {
                    reach(nodes, &mut waiting, child);
                }
                child = next;
            }
            for arc in trees.priced.out_of(index).iter().filter(|arc| arc.is_open()) {
                reach(nodes, &mut waiting, arc.head);
            }
            for lower in graph.predecessors(Element(index)).take(Digraph::ARC_LIMIT) {
                reach(nodes, &mut waiting, in_range(lower, count)? as u32);
            }
        }
        Ok(())
    }
}
