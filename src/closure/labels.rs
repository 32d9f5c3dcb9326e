//! Distance labels, and the roots that wait at each.

use super::trees::{Cargo, DEFICIT, Node, SURPLUS, Trees};
use crate::cost::Weight;
use crate::graph::NONE;
use crate::memory::allocate;
use crate::{Buffer, Subset};

/// The nodes of one label.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub(super) population: u32,
    pub(super) first_root: u32,
}

impl Level {
    const EMPTY: Self = Self { population: 0, first_root: NONE };
}

/// Which waiting root goes next. Within a label, it is the newest.
#[derive(Clone, Copy)]
pub(super) enum Order {
    /// Stays in one region until it is done, which from a cold start is several times faster.
    HighestLabel,
    /// Fills the last few deficits from nearby, and then leaves all other trees at once.
    LowestLabel,
}

/// Between solves, the buffers are scratch.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(super) struct Labels<'w> {
    /// A lower bound on each node's distance from a deficit, which never falls from a root towards
    /// the leaves; `NONE` once it is known to reach none. Apart from the nodes, since a scan reads
    /// nothing else.
    pub(super) of: Buffer<'w, u32>,
    pub(super) levels: Buffer<'w, Level>,
    /// No root waits at a label below this.
    pub(super) lowest: u32,
    /// Nor above this.
    highest: u32,
    /// Whether nodes mostly need those of greater index.
    pub(super) needs_rise: bool,
}

allocate! {
    impl['w] Labels<'w> => (nodes: usize) {
        of: room(nodes),
        levels: room(nodes + 2),
        lowest: value(0),
        highest: value(0),
        needs_rise: value(false),
    }
}

impl Labels<'_> {
    /// Puts all of `count` nodes at label 0.
    pub(super) fn level(&mut self, count: usize) {
        self.of.reset(count, 0);
        self.levels.reset(2, Level::EMPTY);
        self.levels[0].population = count as u32;
        (self.lowest, self.highest) = (0, 0);
    }

    /// As [`level`](Self::level), on the side of `closure` where the cargo has no place: outside
    /// it for surplus, inside for deficit. The other side is retired.
    pub(super) fn level_one_side<const CARGO: Cargo>(&mut self, closure: &Subset<'_>) {
        self.level(closure.universe());
        let mut retired = 0;
        for (labels, &word) in self.of.chunks_mut(32).zip(closure.words()) {
            let word = if CARGO == SURPLUS { word } else { !word };
            for (bit, label) in labels.iter_mut().enumerate() {
                *label = if word & 1 << bit == 0 { 0 } else { NONE };
                retired += *label & 1;
            }
        }
        self.levels[0].population -= retired;
    }

    /// The order in which nodes start to wait. Those that need the most come last and so go first,
    /// which on pits and layered graphs takes fewer scans.
    #[inline]
    pub(super) fn in_turn(&self, place: u32) -> u32 {
        if self.needs_rise { self.of.len() as u32 - 1 - place } else { place }
    }

    /// Lifts the trees with surplus from label 0 to label 1, where they wait.
    pub(super) fn lift_surplus<W: Weight>(&mut self, trees: &mut Trees<'_, W>) {
        for place in 0..trees.nodes.len() as u32 {
            let root = self.in_turn(place);
            if self.of[root as usize] == 0 && trees.nodes[root as usize].has::<SURPLUS>() {
                self.relabel_tree(trees, root, 1);
                self.enqueue(root, &mut trees.nodes[root as usize]);
            }
        }
    }

    /// Each tree starts at the number of steps between trees that take it to a deficit, and is
    /// retired if none do. Those with surplus wait. `above` gives the nodes that need a node.
    pub(super) fn measure<W: Weight, I: Iterator<Item = u32>>(
        &mut self,
        trees: &mut Trees<'_, W>,
        above: impl Fn(u32) -> I,
    ) {
        let count = trees.nodes.len();
        self.of.reset(count, NONE);
        self.levels.reset(1, Level::EMPTY);
        (self.lowest, self.highest) = (0, 0);
        // The cursors link the nodes that wait to be scanned, at this label and at the next.
        let mut reached = NONE;
        for root in 0..count as u32 {
            if trees.nodes[root as usize].has::<DEFICIT>() {
                self.reach_tree(trees, root, &mut reached);
            }
        }
        while reached != NONE {
            self.levels.push(Level::EMPTY);
            let mut waiting = core::mem::replace(&mut reached, NONE);
            while waiting != NONE {
                let node = waiting;
                waiting = core::mem::take(&mut trees.nodes[node as usize].cursor);
                for place in trees.priced.places(node) {
                    let arc = &trees.priced.arcs[place as usize];
                    if self.of[arc.head as usize] == NONE
                        && trees.priced.arcs[arc.twin as usize].is_open()
                    {
                        self.reach_tree(trees, arc.head, &mut reached);
                    }
                }
                for upper in above(node) {
                    if self.of[upper as usize] == NONE {
                        self.reach_tree(trees, upper, &mut reached);
                    }
                }
            }
        }
        for (node, index) in trees.nodes.iter_mut().zip(0..) {
            if node.has::<SURPLUS>() && self.of[index as usize] != NONE {
                self.enqueue(index, node);
            }
        }
    }

    /// Gives the tree of `member` the highest label, and puts its nodes on the list.
    fn reach_tree<W: Weight>(&mut self, trees: &mut Trees<'_, W>, member: u32, list: &mut u32) {
        let label = self.levels.len() - 1;
        let mut node = trees.root_of(member);
        while node != NONE {
            self.of[node as usize] = label as u32;
            self.levels[label].population += 1;
            trees.nodes[node as usize].cursor = core::mem::replace(list, node);
            node = trees.after(node);
        }
    }

    /// Gives a whole tree one label; `NONE` retires it.
    #[inline]
    fn relabel_tree<W: Weight>(&mut self, trees: &Trees<'_, W>, root: u32, label: u32) {
        let mut node = root;
        while node != NONE {
            let old = core::mem::replace(&mut self.of[node as usize], label);
            self.levels[old as usize].population -= 1;
            if label != NONE {
                self.levels[label as usize].population += 1;
            }
            node = trees.after(node);
        }
    }

    /// Retires every member of `closure`. No root is waiting.
    pub(super) fn retire(&mut self, closure: &Subset<'_>) {
        for member in closure.iter() {
            let old = core::mem::replace(&mut self.of[member.index()], NONE);
            if let Some(level) = self.levels.get_mut(old as usize) {
                level.population -= 1;
            }
        }
    }

    /// Moves `node` up from `label`.
    #[inline]
    pub(super) fn raise(&mut self, node: u32, label: u32) {
        if self.levels.len() == label as usize + 1 {
            self.levels.push(Level::EMPTY);
        }
        self.levels[label as usize].population -= 1;
        self.levels[label as usize + 1].population += 1;
        self.of[node as usize] = label + 1;
    }

    #[inline]
    pub(super) fn enqueue<W>(&mut self, index: u32, root: &mut Node<W>) {
        let label = self.of[index as usize];
        (self.lowest, self.highest) = (self.lowest.min(label), self.highest.max(label));
        root.next = core::mem::replace(&mut self.levels[label as usize].first_root, index);
    }

    /// The next waiting root that may still reach label 0. One with an empty label below it cannot.
    #[inline]
    pub(super) fn next_root<W: Weight>(
        &mut self,
        trees: &Trees<'_, W>,
        order: Order,
    ) -> Option<u32> {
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
            self.levels[label].first_root = trees.nodes[root as usize].next;
            match order {
                _ if label == 0 || self.levels[label - 1].population > 0 => return Some(root),
                Order::HighestLabel => self.relabel_tree(trees, root, NONE),
                Order::LowestLabel => return None,
            }
        }
    }
}
