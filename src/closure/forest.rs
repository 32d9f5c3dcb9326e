//! The forest that carries a pseudoflow, and how it is started, cold or warm.
//!
//! Gain flows from an element to those that it needs. Only tree edges carry flow and only roots are
//! out of balance, so the forest's shape and the gains fix every flow. That makes a warm start
//! cheap: keep the shape, work the flows out again, and cut where one would run backwards.

use core::borrow::Borrow;

use super::arcs::PricedArcs;
use super::pseudoflow::Order;
use crate::cost::Weight;
use crate::memory::Footprint;
use crate::poset::{Digraph, NONE, in_range};
use crate::{Buffer, Control, Element, Error, OutOfMemory, Poset, Workspace};

/// A node's edge to its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub(crate) parent: u32,
    /// Whether the child needs the parent, and not the other way round.
    pub(crate) upward: bool,
}

impl Link {
    pub(crate) const ROOT: Self = Self { parent: NONE, upward: false };
}

/// A node's edge to its parent, hard or priced.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stem {
    pub(super) parent: u32,
    /// `UP`, `DOWN`, or the place of the priced arc from the child to the parent.
    pub(super) way: u32,
}

impl Stem {
    /// A hard edge by which the child needs the parent.
    pub(super) const UP: u32 = NONE;
    /// A hard edge by which the parent needs the child.
    pub(super) const DOWN: u32 = NONE - 1;
    pub(super) const ROOT: Self = Self { parent: NONE, way: Self::DOWN };

    fn hard(Link { parent, upward }: Link) -> Self {
        Self { parent, way: if upward { Self::UP } else { Self::DOWN } }
    }
}

#[derive(Debug)]
pub(super) struct Node<W> {
    /// A root's surplus, or the flow on a child's hard edge. Zero on a priced edge.
    pub(super) amount: W,
    pub(super) link: Stem,
    /// Children form a ring, with those of the parent's label first and then those one above it.
    pub(super) first_child: u32,
    /// The next sibling or, for a root with surplus, the next such root of its label.
    pub(super) next: u32,
    pub(super) previous: u32,
    /// How many of its edges have been tried at its present label. Scratch between solves.
    pub(super) cursor: u32,
}

/// The nodes of one label.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub(super) population: u32,
    pub(super) first_root: u32,
}

impl Level {
    pub(super) const EMPTY: Self = Self { population: 0, first_root: NONE };
}

#[derive(Debug)]
pub(crate) struct Forest<'w, W> {
    pub(super) nodes: Buffer<'w, Node<W>>,
    pub(super) priced: PricedArcs<'w, W>,
    /// A lower bound on each node's distance from a deficit, which never falls from a root towards
    /// the leaves. Apart from the nodes, since a scan reads nothing else. Scratch between solves.
    pub(super) labels: Buffer<'w, u32>,
    pub(super) levels: Buffer<'w, Level>,
    /// No root with surplus waits at a label outside these.
    pub(super) lowest: u32,
    pub(super) highest: u32,
}

impl<'w, W: Weight> Forest<'w, W> {
    pub(crate) fn with_capacity(
        nodes: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        Ok(Self {
            nodes: workspace.with_capacity(nodes)?,
            priced: PricedArcs::none(),
            labels: workspace.with_capacity(nodes)?,
            levels: workspace.with_capacity(nodes + 2)?,
            lowest: 0,
            highest: 0,
        })
    }

    pub(crate) const fn footprint(nodes: usize) -> Footprint {
        Footprint::of::<Node<W>>(nodes).and::<u32>(nodes).and::<Level>(nodes + 2)
    }

    /// With room for this many priced edges too.
    pub(crate) fn with_priced(
        nodes: usize,
        edges: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let forest = Self::with_capacity(nodes, workspace)?;
        Ok(Self { priced: PricedArcs::with_capacity(nodes, edges, workspace)?, ..forest })
    }

    pub(crate) const fn priced_footprint(nodes: usize, edges: usize) -> Footprint {
        Self::footprint(nodes).then(PricedArcs::<W>::footprint(nodes, edges))
    }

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
        self.nodes.clear();
        self.priced.refill(nodes, edges)
    }

    /// Finds a maximum closure, or returns false if stopped. It starts from the shape that the
    /// last call left, so the graph must still have those edges, or [`reshape`](Self::reshape)
    /// must come first.
    pub(crate) fn solve(
        &mut self,
        graph: &impl Poset,
        gain: impl FnMut(Element) -> Result<W, Error>,
        control: &mut Control<'_>,
    ) -> Result<bool, Error> {
        if self.nodes.is_empty() {
            let count = graph.element_count().min(self.nodes.capacity());
            self.reshape(count, |_| Link::ROOT);
            self.hang_trees(graph).inspect_err(|_| self.nodes.clear())?;
        }
        self.balance(gain)?;
        self.label_by_sign();
        self.drain(graph, Order::HighestLabel, control)
    }

    /// As [`solve`](Self::solve) after a [`reshape`](Self::reshape), for a graph that is its own
    /// mirror image. Its edges can be followed backwards, which suits a start that is nearly right.
    pub(crate) fn solve_mirrored(
        &mut self,
        graph: &Digraph<'_>,
        gain: impl FnMut(Element) -> Result<W, Error>,
        control: &mut Control<'_>,
    ) -> Result<bool, Error> {
        self.balance(gain)?;
        self.label_by_distance(|node| graph.heads(node ^ 1).iter().map(|head| head ^ 1));
        self.drain(graph, Order::LowestLabel, control)
    }

    /// Sets the shape to start from. Each link is an edge of the graph; cycles get cut.
    pub(crate) fn reshape(&mut self, count: usize, mut link: impl FnMut(u32) -> Link) {
        self.nodes.clear();
        self.nodes.extend((0..count as u32).map(|node| Node {
            amount: W::zero(),
            link: Stem::hard(link(node)),
            first_child: NONE,
            next: NONE,
            previous: NONE,
            cursor: 0,
        }));
    }

    /// The node's edge to its parent, if that is a hard one.
    pub(crate) fn link(&self, node: u32) -> Link {
        match self.nodes[node as usize].link {
            Stem { parent, way: way @ (Stem::UP | Stem::DOWN) } => {
                Link { parent, upward: way == Stem::UP }
            }
            _ => Link::ROOT,
        }
    }

    /// The gain that no cost has absorbed. After a solve, that is the best closure's total; after
    /// a stopped one, no closure's total is above it.
    pub(crate) fn surplus(&self) -> Result<W, Error> {
        let mut total = W::zero();
        for node in self.nodes.iter().filter(|node| node.has_surplus()) {
            total.try_add(&node.amount)?;
        }
        Ok(total)
    }

    /// Peels leaves off the graph and links each to its one neighbour. Balancing then solves chains
    /// and trees outright, where pushing along them would take more than linear time.
    fn hang_trees(&mut self, graph: &impl Poset) -> Result<(), Error> {
        // The levels are borrowed as tallies: a node's degree, and the XOR of its hard neighbours, each
        // doubled and plus one if the node needs it, which names the last one left.
        let count = self.nodes.len();
        self.levels.reset(count, Level { population: 0, first_root: 0 });
        let tallies = &mut self.levels[..];
        let mut edges = 0;
        for upper in 0..count {
            let (mut degree, mut neighbours) = (0, 0);
            for lower in
                graph.predecessors(Element::new(upper)).take(Digraph::ARC_LIMIT + 1 - edges)
            {
                let tally = &mut tallies[in_range(lower, count)?];
                tally.population += 1;
                tally.first_root ^= 2 * upper as u32;
                degree += 1;
                neighbours ^= 2 * lower.0 + 1;
            }
            edges += degree as usize;
            Error::check_limit("edges", edges, Digraph::ARC_LIMIT)?;
            tallies[upper].population += degree + self.priced.places(upper as u32).len() as u32;
            tallies[upper].first_root ^= neighbours;
        }
        for first in 0..count {
            let mut leaf = first;
            while tallies[leaf].population == 1 {
                let mut priced = self
                    .priced
                    .places(leaf as u32)
                    .map(|way| Stem { parent: self.priced.arcs[way as usize].head, way });
                let unpeeled = priced.find(|stem| tallies[stem.parent as usize].population > 0);
                let stem = unpeeled.unwrap_or_else(|| {
                    let (parent, upward) =
                        (tallies[leaf].first_root / 2, tallies[leaf].first_root & 1 == 1);
                    tallies[parent as usize].first_root ^= 2 * leaf as u32 + u32::from(!upward);
                    Stem::hard(Link { parent, upward })
                });
                self.nodes[leaf].link = stem;
                tallies[leaf].population = 0;
                leaf = stem.parent as usize;
                tallies[leaf].population -= 1;
            }
        }
        Ok(())
    }

    /// Works out the flows for new gains, from the leaves up.
    fn balance(&mut self, mut gain: impl FnMut(Element) -> Result<W, Error>) -> Result<(), Error> {
        // A label counts the children that are not settled yet, and is `NONE` once its node is.
        let count = self.nodes.len();
        self.labels.reset(count, 0);
        for (node, element) in self.nodes.iter_mut().zip(0..) {
            node.amount = gain(Element(element))?;
            (node.first_child, node.cursor) = (NONE, 0);
            if node.link.parent != NONE {
                self.labels[node.link.parent as usize] += 1;
            }
        }
        for node in 0..count as u32 {
            self.settle_upwards(node)?;
        }
        for on_cycle in 0..count {
            if self.labels[on_cycle] != NONE {
                let parent = core::mem::replace(&mut self.nodes[on_cycle].link, Stem::ROOT).parent;
                self.labels[parent as usize] -= 1;
                self.settle_upwards(parent)?;
            }
        }
        Ok(())
    }

    fn settle_upwards(&mut self, mut node: u32) -> Result<(), Error> {
        while self.labels[node as usize] == 0 {
            self.labels[node as usize] = NONE;
            let child = &mut self.nodes[node as usize];
            let stem @ Stem { parent, way } = child.link;
            if parent == NONE {
                break;
            }
            let sign = child.amount.sign();
            let upward = way == Stem::UP;
            if way < Stem::DOWN {
                self.settle_priced(node, stem)?;
            } else if if upward { sign.is_gt() } else { sign.is_lt() } {
                let total = child.amount.take();
                self.nodes[parent as usize].amount.try_add(&total)?;
                self.nodes[node as usize].amount = if upward { total } else { total.negated()? };
                self.attach(node, stem);
            } else {
                child.link = Stem::ROOT;
            }
            self.labels[parent as usize] -= 1;
            node = parent;
        }
        Ok(())
    }

    /// Moves a child's balance over its priced edge, and cuts the edge if that fills it.
    fn settle_priced(&mut self, child: u32, stem: Stem) -> Result<(), Error> {
        let mut amount = self.nodes[child as usize].amount.take();
        let parent = &mut self.nodes[stem.parent as usize].amount;
        let rest = if amount.sign().is_ge() {
            let rest = self.priced.send(stem.way, &mut amount)?;
            parent.try_add(&amount)?;
            rest
        } else {
            amount = amount.negated()?;
            let rest = self.priced.send(self.priced.twin(stem.way), &mut amount)?;
            parent.try_sub(&amount)?;
            rest.map(|rest| rest.negated()).transpose()?
        };
        match rest {
            None => self.attach(child, stem),
            Some(rest) => {
                let child = &mut self.nodes[child as usize];
                (child.link, child.amount) = (Stem::ROOT, rest);
            }
        }
        Ok(())
    }

    /// Makes `child` the first child of its new parent.
    #[inline]
    pub(super) fn attach(&mut self, child: u32, link: Stem) {
        let nodes = &mut self.nodes[..];
        let (mut next, mut previous) = (child, child);
        let first = core::mem::replace(&mut nodes[link.parent as usize].first_child, child);
        if first != NONE {
            (next, previous) =
                (first, core::mem::replace(&mut nodes[first as usize].previous, child));
            nodes[previous as usize].next = child;
        }
        let node = &mut nodes[child as usize];
        (node.link, node.next, node.previous) = (link, next, previous);
    }

    /// Makes a first child the last.
    #[inline]
    pub(super) fn send_back(&mut self, child: u32) {
        let Node { link, next, .. } = self.nodes[child as usize];
        self.nodes[link.parent as usize].first_child = next;
    }

    #[inline]
    pub(super) fn detach(&mut self, child: u32) {
        let nodes = &mut self.nodes[..];
        let node = &mut nodes[child as usize];
        let parent = core::mem::replace(&mut node.link, Stem::ROOT).parent;
        let (next, previous) = (node.next, node.previous);
        nodes[next as usize].previous = previous;
        nodes[previous as usize].next = next;
        let first = &mut nodes[parent as usize].first_child;
        if *first == child {
            *first = if next == child { NONE } else { next };
        }
    }

    /// The node after `node` in a walk of its tree that starts at the root; `NONE` at the end.
    #[inline]
    pub(super) fn after(&self, node: u32) -> u32 {
        let mut node = &self.nodes[node as usize];
        if node.first_child != NONE {
            return node.first_child;
        }
        while let Some(parent) = self.nodes.get(node.link.parent as usize) {
            if node.next != parent.first_child {
                return node.next;
            }
            node = parent;
        }
        NONE
    }
}

impl<W: Weight> Node<W> {
    #[inline]
    pub(super) fn has_surplus(&self) -> bool {
        self.link.parent == NONE && self.amount.sign().is_gt()
    }

    #[inline]
    pub(super) fn has_deficit(&self) -> bool {
        self.link.parent == NONE && self.amount.sign().is_lt()
    }
}
