//! A pseudoflow, and the trees along which its imbalances move.
//!
//! Gain flows from an element to those that it needs. Only roots are out of balance, and a hard
//! edge carries flow only while it is in a tree, so hard edges need no memory of their own. A priced
//! edge keeps its flow in its two arcs.

use super::arcs::{PricedArcs, use_up};
use crate::cost::Weight;
use crate::graph::NONE;
use crate::memory::allocate;
use crate::{Buffer, Error};

/// What a routine moves. Surplus goes along the arcs, and deficit goes against them.
pub(super) type Cargo = bool;
pub(super) const SURPLUS: Cargo = false;
pub(super) const DEFICIT: Cargo = true;

/// A node's edge to its parent.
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

    #[inline]
    pub(super) fn hard(parent: u32, upward: bool) -> Self {
        Self { parent, way: if upward { Self::UP } else { Self::DOWN } }
    }
}

#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(super) struct Node<W> {
    /// A root's surplus, or the flow on a child's hard edge. Zero on a priced edge.
    pub(super) amount: W,
    pub(super) stem: Stem,
    /// Children form a ring, with those of the parent's label first and then those one above it.
    pub(super) first_child: u32,
    /// The next sibling or, for a root that waits, the next such root of its label.
    pub(super) next: u32,
    previous: u32,
    /// How many of its edges have been tried at its present label. Whatever borrows it between
    /// solves leaves it at 0.
    pub(super) cursor: u32,
}

impl<W: Weight> Node<W> {
    /// A node that is not yet among its parent's children.
    #[inline]
    pub(super) fn new(stem: Stem) -> Self {
        Self { amount: W::zero(), stem, first_child: NONE, next: NONE, previous: NONE, cursor: 0 }
    }

    #[inline]
    pub(super) fn is_root(&self) -> bool {
        self.stem.parent == NONE
    }

    /// Whether it is a root with this cargo.
    #[inline]
    pub(super) fn has<const CARGO: Cargo>(&self) -> bool {
        let sign = self.amount.sign();
        self.is_root() && if CARGO == SURPLUS { sign.is_gt() } else { sign.is_lt() }
    }

    /// Whether a hard edge to its parent carries flow, so that a best closure holds both or neither.
    #[inline]
    pub(super) fn is_tied(&self) -> bool {
        !self.is_root() && self.amount.sign().is_gt()
    }

    /// Gives a root more cargo.
    #[inline]
    pub(super) fn load<const CARGO: Cargo>(&mut self, amount: &W) -> Result<(), Error> {
        if CARGO == SURPLUS { self.amount.try_add(amount) } else { self.amount.try_sub(amount) }
    }
}

#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(super) struct Trees<'w, W> {
    pub(super) nodes: Buffer<'w, Node<W>>,
    pub(super) priced: PricedArcs<'w, W>,
}

allocate! {
    impl['w, W: Weight] Trees<'w, W> => (nodes: usize, edges: usize) {
        nodes: room(nodes),
        priced: part(PricedArcs<'w, W>, nodes, edges),
    }
}

impl<W: Weight> Trees<'_, W> {
    /// Makes `child` the first child of its new parent.
    #[inline]
    pub(super) fn attach(&mut self, child: u32, stem: Stem) {
        let nodes = &mut self.nodes[..];
        let (mut next, mut previous) = (child, child);
        let first = core::mem::replace(&mut nodes[stem.parent as usize].first_child, child);
        if first != NONE {
            (next, previous) =
                (first, core::mem::replace(&mut nodes[first as usize].previous, child));
            nodes[previous as usize].next = child;
        }
        let node = &mut nodes[child as usize];
        (node.stem, node.next, node.previous) = (stem, next, previous);
    }

    /// Makes a first child the last.
    #[inline]
    pub(super) fn send_back(&mut self, child: u32) {
        let Node { stem, next, .. } = self.nodes[child as usize];
        self.nodes[stem.parent as usize].first_child = next;
    }

    #[inline]
    pub(super) fn detach(&mut self, child: u32) {
        let nodes = &mut self.nodes[..];
        let node = &mut nodes[child as usize];
        let parent = core::mem::replace(&mut node.stem, Stem::ROOT).parent;
        let (next, previous) = (node.next, node.previous);
        nodes[next as usize].previous = previous;
        nodes[previous as usize].next = next;
        let first = &mut nodes[parent as usize].first_child;
        if *first == child {
            *first = if next == child { NONE } else { next };
        }
    }

    /// Hangs `node`'s whole tree by `stem`, as a last child, and returns what its root held.
    #[inline]
    pub(super) fn graft(&mut self, mut node: u32, mut stem: Stem) -> W {
        let (mut carried, first) = (W::zero(), node);
        loop {
            let old = self.nodes[node as usize].stem;
            if old.parent != NONE {
                self.detach(node);
            }
            self.attach(node, stem);
            if node == first {
                self.send_back(node);
            }
            core::mem::swap(&mut carried, &mut self.nodes[node as usize].amount);
            if old.parent == NONE {
                return carried;
            }
            let way = match old.way {
                Stem::UP => Stem::DOWN,
                Stem::DOWN => Stem::UP,
                place => self.priced.twin(place),
            };
            (node, stem) = (old.parent, Stem { parent: node, way });
        }
    }

    /// Moves as much of `amount` from `child` to its parent as their edge allows, and leaves that
    /// much in it. Returns the rest, if there is any.
    #[inline]
    pub(super) fn cross<const CARGO: Cargo>(
        &mut self,
        child: u32,
        amount: &mut W,
    ) -> Result<Option<W>, Error> {
        let child = &mut self.nodes[child as usize];
        match (child.stem.way, CARGO) {
            (Stem::UP, SURPLUS) | (Stem::DOWN, DEFICIT) => {
                child.amount.try_add(amount).map(|()| None)
            }
            (Stem::UP | Stem::DOWN, _) => use_up(&mut child.amount, amount),
            (place, SURPLUS) => self.priced.send(place, amount),
            (place, DEFICIT) => self.priced.send(self.priced.twin(place), amount),
        }
    }

    /// Moves a positive `amount` from `node` to its root. Where an edge fills, the tree splits and
    /// the rest stays at a new root. Tells `loaded` of each root that has the cargo only now, and
    /// returns the number of steps.
    #[inline]
    pub(super) fn push<const CARGO: Cargo>(
        &mut self,
        mut node: u32,
        mut amount: W,
        mut loaded: impl FnMut(u32, &mut Node<W>),
    ) -> Result<usize, Error> {
        let mut steps = 0;
        loop {
            steps += 1;
            let here = &mut self.nodes[node as usize];
            let parent = here.stem.parent;
            if parent == NONE {
                let had = here.has::<CARGO>();
                here.load::<CARGO>(&amount)?;
                if !had && here.has::<CARGO>() {
                    loaded(node, here);
                }
                return Ok(steps);
            }
            if let Some(rest) = self.cross::<CARGO>(node, &mut amount)? {
                self.detach(node);
                let here = &mut self.nodes[node as usize];
                here.load::<CARGO>(&rest)?;
                loaded(node, here);
                if amount.sign().is_eq() {
                    return Ok(steps);
                }
            }
            node = parent;
        }
    }

    /// The node after `node` in a walk of its tree that starts at the root; `NONE` at the end.
    #[inline]
    pub(super) fn after(&self, node: u32) -> u32 {
        let mut node = &self.nodes[node as usize];
        if node.first_child != NONE {
            return node.first_child;
        }
        while let Some(parent) = self.nodes.get(node.stem.parent as usize) {
            if node.next != parent.first_child {
                return node.next;
            }
            node = parent;
        }
        NONE
    }

    pub(super) fn root_of(&self, mut node: u32) -> u32 {
        while !self.nodes[node as usize].is_root() {
            node = self.nodes[node as usize].stem.parent;
        }
        node
    }
}
