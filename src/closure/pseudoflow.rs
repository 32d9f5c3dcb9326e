//! Hochbaum's pseudoflow algorithm.
//!
//! A tree with surplus looks for an edge to a node one label lower, hangs itself there, and pushes
//! its surplus towards the new root, splitting wherever an edge cannot give back enough flow. A
//! node with no such edge rises by one. Deficits stay at label 0, so a tree with an empty label
//! below its root can reach none, and retires.

use super::forest::{Forest, Level, Stem};
use crate::cost::Weight;
use crate::poset::{Digraph, NONE};
use crate::{Control, Element, Error, Poset};

/// Nodes scanned or pushed through between two polls.
const POLL_INTERVAL: usize = 1 << 15;

/// Which root with surplus goes next. Within a label, it is the newest.
#[derive(Clone, Copy)]
pub(super) enum Order {
    /// Stays in one region until it is done, which from a cold start is several times faster.
    HighestLabel,
    /// Fills the last few deficits from nearby, and then retires all other trees at once.
    LowestLabel,
}

impl<W: Weight> Forest<'_, W> {
    /// Moves surplus until none can reach a deficit. False if stopped first.
    pub(super) fn drain(
        &mut self,
        graph: &impl Poset,
        order: Order,
        control: &mut Control<'_>,
    ) -> Result<bool, Error> {
        (self.lowest, self.highest) = (0, 0);
        for root in 0..self.nodes.len() as u32 {
            if self.nodes[root as usize].has_surplus() && self.labels[root as usize] != NONE {
                self.enqueue(root);
            }
        }
        let mut work = 0;
        while let Some(root) = self.next_root(order) {
            if let Some((node, lower)) = self.find_merger(graph, root, &mut work) {
                self.merge(root, node, lower, &mut work)?;
            } else {
                self.enqueue(root);
            }
            if work >= POLL_INTERVAL {
                work = 0;
                if control.should_stop() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    #[inline]
    fn enqueue(&mut self, root: u32) {
        let label = self.labels[root as usize];
        (self.lowest, self.highest) = (self.lowest.min(label), self.highest.max(label));
        self.nodes[root as usize].next =
            core::mem::replace(&mut self.levels[label as usize].first_root, root);
    }

    /// The next root with surplus that may still reach a deficit.
    #[inline]
    fn next_root(&mut self, order: Order) -> Option<u32> {
        loop {
            let label = match order {
                Order::HighestLabel => self.highest as usize,
                Order::LowestLabel => self.lowest as usize,
            };
            let root = self.levels.get(label)?.first_root;
            if root == NONE {
                match order {
                    Order::HighestLabel => self.highest = self.highest.checked_sub(1)?,
                    Order::LowestLabel => self.lowest += 1,
                }
                continue;
            }
            self.levels[label].first_root = self.nodes[root as usize].next;
            match order {
                _ if label == 0 || self.levels[label - 1].population > 0 => return Some(root),
                Order::HighestLabel => self.relabel_tree(root, NONE),
                Order::LowestLabel => return None,
            }
        }
    }

    /// Gives a whole tree one label; `NONE` retires it.
    pub(super) fn relabel_tree(&mut self, root: u32, label: u32) {
        let mut node = root;
        while node != NONE {
            let old = core::mem::replace(&mut self.labels[node as usize], label);
            self.levels[old as usize].population -= 1;
            if label != NONE {
                self.levels[label as usize].population += 1;
            }
            node = self.after(node);
        }
    }

    /// Searches the nodes that share the root's label for an edge one label down, and raises each
    /// that has none in or below it.
    #[inline]
    fn find_merger(
        &mut self,
        graph: &impl Poset,
        root: u32,
        work: &mut usize,
    ) -> Option<(u32, Stem)> {
        let label = self.labels[root as usize];
        let mut node = root;
        loop {
            *work += 1;
            if let Some(lower) = self.scan(graph, node, label) {
                return Some((node, lower));
            }
            loop {
                let child = self.nodes[node as usize].first_child;
                if self.labels.get(child as usize) == Some(&label) {
                    node = child;
                    break;
                }
                self.raise(node, label);
                if node == root {
                    return None;
                }
                self.send_back(node);
                node = self.nodes[node as usize].link.parent;
            }
        }
    }

    /// The next edge with room from `node` to one label lower.
    #[inline]
    fn scan(&mut self, graph: &impl Poset, node: u32, label: u32) -> Option<Stem> {
        let wanted = label.checked_sub(1)?;
        let cursor = &mut self.nodes[node as usize].cursor;
        if *cursor == NONE {
            return None;
        }
        let labels = &self.labels[..];
        // The cursor counts the priced arcs first.
        let places = self.priced.places(node);
        let priced = places.len() as u32;
        for way in places.start + priced.min(*cursor)..places.end {
            let arc = &self.priced.arcs[way as usize];
            if labels[arc.head as usize] == wanted && arc.is_open() {
                *cursor = way - places.start + 1;
                return Some(Stem { parent: arc.head, way });
            }
        }
        let skipped = cursor.saturating_sub(priced);
        let untried = graph.predecessors(Element(node)).skip(skipped as usize);
        for (lower, tried) in untried.zip(skipped..Digraph::ARC_LIMIT as u32) {
            if labels.get(lower.index()) == Some(&wanted) {
                *cursor = priced + tried + 1;
                return Some(Stem { parent: lower.0, way: Stem::UP });
            }
        }
        *cursor = NONE;
        None
    }

    #[inline]
    fn raise(&mut self, node: u32, label: u32) {
        if self.levels.len() == label as usize + 1 {
            self.levels.push(Level::EMPTY);
        }
        self.levels[label as usize].population -= 1;
        self.levels[label as usize + 1].population += 1;
        self.labels[node as usize] = label + 1;
        self.nodes[node as usize].cursor = 0;
    }

    /// Hangs `root`'s tree by `node` under `lower`, and pushes the surplus to the new root.
    #[inline]
    fn merge(
        &mut self,
        root: u32,
        mut node: u32,
        lower: Stem,
        work: &mut usize,
    ) -> Result<(), Error> {
        let mut link = lower;
        let mut carried = W::zero();
        loop {
            let old = self.nodes[node as usize].link;
            if old.parent != NONE {
                self.detach(node);
            }
            self.attach(node, link);
            if link.parent == lower.parent {
                self.send_back(node);
            }
            core::mem::swap(&mut carried, &mut self.nodes[node as usize].amount);
            if old.parent == NONE {
                return self.push(root, carried, work);
            }
            let way = match old.way {
                Stem::UP => Stem::DOWN,
                Stem::DOWN => Stem::UP,
                place => self.priced.twin(place),
            };
            link = Stem { parent: node, way };
            node = old.parent;
        }
    }

    #[inline]
    fn push(&mut self, mut node: u32, mut surplus: W, work: &mut usize) -> Result<(), Error> {
        loop {
            *work += 1;
            let here = &mut self.nodes[node as usize];
            let Stem { parent, way } = here.link;
            if parent == NONE {
                let queued = here.amount.sign().is_gt();
                here.amount.try_add(&surplus)?;
                if !queued && here.amount.sign().is_gt() {
                    self.enqueue(node);
                }
                return Ok(());
            }
            let rest = match way {
                Stem::UP => here.amount.try_add(&surplus).map(|()| None)?,
                Stem::DOWN if here.amount >= surplus => {
                    here.amount.try_sub(&surplus).map(|()| None)?
                }
                Stem::DOWN => {
                    surplus.try_sub(&here.amount)?;
                    Some(core::mem::replace(&mut surplus, here.amount.take()))
                }
                place => self.priced.send(place, &mut surplus)?,
            };
            if let Some(rest) = rest {
                // The edge is full, and the rest stays here, at a new root.
                here.amount = rest;
                self.detach(node);
                self.enqueue(node);
                if surplus.sign().is_eq() {
                    return Ok(());
                }
            }
            node = parent;
        }
    }
}
