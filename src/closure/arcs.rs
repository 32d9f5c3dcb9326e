//! The arcs of finite capacity, with the flow that they carry.

use core::borrow::Borrow;
use core::ops::Range;

use crate::cost::Weight;
use crate::memory::Footprint;
use crate::poset::Digraph;
use crate::{Buffer, Error, Workspace};

/// One direction of a priced edge.
#[derive(Debug)]
pub(super) struct Arc<W> {
    pub(super) head: u32,
    /// The place of the other direction.
    pub(super) twin: u32,
    /// The residual capacity.
    pub(super) room: W,
}

/// Adjacency arrays of priced edges. With no edges they take no memory, not even for the nodes.
#[derive(Debug)]
pub(super) struct PricedArcs<'w, W> {
    /// Node `v`'s arcs are `arcs[starts[v]..starts[v + 1]]`. Empty if there are no arcs.
    starts: Buffer<'w, u32>,
    pub(super) arcs: Buffer<'w, Arc<W>>,
}

impl<'w, W: Weight> PricedArcs<'w, W> {
    pub(super) const fn none() -> Self {
        Self { starts: Buffer::new(), arcs: Buffer::new() }
    }

    pub(super) fn with_capacity(
        nodes: usize,
        edges: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Error::check_limit("priced edges", edges, Digraph::ARC_LIMIT / 2)?;
        Ok(Self {
            starts: workspace.with_capacity(start_count(nodes, edges))?,
            arcs: workspace.with_capacity(2 * edges)?,
        })
    }

    pub(super) const fn footprint(nodes: usize, edges: usize) -> Footprint {
        Footprint::of::<u32>(start_count(nodes, edges)).and::<Arc<W>>(2 * edges)
    }

    /// Becomes these `(tail, head, forward, backward)` edges, with no flow. Loops are dropped.
    pub(super) fn refill<B: Borrow<W>>(
        &mut self,
        nodes: usize,
        edges: impl Iterator<Item = (u32, u32, B, B)> + Clone,
    ) -> Result<(), Error> {
        let mut edges = edges.filter(|(tail, head, ..)| tail != head);
        self.starts.clear();
        self.arcs.clear();
        if edges.clone().next().is_none() {
            return Ok(());
        }
        // Counts go in two places late, so that filling shifts them to where they belong.
        self.starts.reset(nodes + 2, 0);
        let starts = &mut self.starts[..];
        edges.clone().for_each(|(tail, head, ..)| {
            starts[tail as usize + 2] += 1;
            starts[head as usize + 2] += 1;
        });
        let mut total = 0;
        for start in starts.iter_mut() {
            total += *start;
            *start = total;
        }
        self.arcs.extend((0..total).map(|_| Arc { head: 0, twin: 0, room: W::zero() }));
        let arcs = &mut self.arcs[..];
        edges.try_for_each(|(tail, head, forward, backward)| {
            debug_assert!(forward.borrow().sign().is_ge() && backward.borrow().sign().is_ge());
            let [out, back] = [tail, head].map(|node| {
                let next = &mut starts[node as usize + 1];
                core::mem::replace(next, *next + 1)
            });
            arcs[out as usize] = Arc { head, twin: back, room: forward.borrow().try_clone()? };
            arcs[back as usize] =
                Arc { head: tail, twin: out, room: backward.borrow().try_clone()? };
            Ok(())
        })
    }

    /// The places of the arcs out of `node`.
    #[inline]
    pub(super) fn places(&self, node: u32) -> Range<u32> {
        match self.starts.get(node as usize..node as usize + 2) {
            Some(&[start, end]) => start..end,
            _ => 0..0,
        }
    }

    #[inline]
    pub(super) fn out_of(&self, node: u32) -> &[Arc<W>] {
        let Range { start, end } = self.places(node);
        &self.arcs[start as usize..end as usize]
    }

    /// The nodes that `node` can send more to.
    #[inline]
    pub(super) fn open_heads(&self, node: u32) -> impl Iterator<Item = u32> {
        self.out_of(node).iter().filter(|arc| arc.is_open()).map(|arc| arc.head)
    }

    #[inline]
    pub(super) fn twin(&self, place: u32) -> u32 {
        self.arcs[place as usize].twin
    }

    /// Sends as much of `amount` as the arc has room for, and leaves that much in it. Returns the
    /// rest, if there is any.
    #[inline]
    pub(super) fn send(&mut self, place: u32, amount: &mut W) -> Result<Option<W>, Error> {
        let arc = &mut self.arcs[place as usize];
        let rest = if arc.room >= *amount {
            arc.room.try_sub(amount)?;
            None
        } else {
            amount.try_sub(&arc.room)?;
            Some(core::mem::replace(amount, arc.room.take()))
        };
        let twin = arc.twin;
        self.arcs[twin as usize].room.try_add(amount)?;
        Ok(rest)
    }
}

impl<W: Weight> Arc<W> {
    #[inline]
    pub(super) fn is_open(&self) -> bool {
        self.room.sign().is_gt()
    }
}

const fn start_count(nodes: usize, edges: usize) -> usize {
    if edges == 0 { 0 } else { nodes + 2 }
}
