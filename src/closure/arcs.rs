//! The arcs of finite capacity, with the flow that they carry.

use core::borrow::Borrow;
use core::ops::Range;

use crate::cost::Weight;
use crate::graph::{Digraph, NONE};
use crate::memory::{Footprint, allocate};
use crate::{Buffer, Error, Violation, Workspace};

/// One direction of a priced edge.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(super) struct Arc<W> {
    pub(super) head: u32,
    /// The place of the other direction.
    pub(super) twin: u32,
    /// The residual capacity.
    pub(super) room: W,
}

impl<W: Weight> Arc<W> {
    #[inline]
    pub(super) fn is_open(&self) -> bool {
        self.room.sign().is_gt()
    }
}

/// Adjacency arrays of priced edges. With no edges they take no memory, not even for the nodes.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(super) struct PricedArcs<'w, W> {
    /// Node `v`'s arcs are `arcs[starts[v]..starts[v + 1]]`. Empty if there are no arcs.
    starts: Buffer<'w, u32>,
    pub(super) arcs: Buffer<'w, Arc<W>>,
    /// Each arc's room before any flow, if that was [noted](Self::note_capacities).
    capacities: Buffer<'w, W>,
}

allocate! {
    impl['w, W: Weight] PricedArcs<'w, W> => (nodes: usize, edges: usize) {
        starts: room(if edges == 0 { 0 } else { nodes + 2 }),
        arcs: room(2 * edges),
        capacities: value(Buffer::new()),
    }
}

/// The most priced edges that a flow may have.
const EDGE_LIMIT: usize = Digraph::ARC_LIMIT / 2;

impl<'w, W: Weight> PricedArcs<'w, W> {
    /// Becomes the `(tail, head, forward, backward)` edges, with no flow. Loops are dropped.
    pub(super) fn refill<B: Borrow<W>>(
        &mut self,
        nodes: usize,
        edges: impl Iterator<Item = (u32, u32, B, B)> + Clone,
    ) -> Result<(), Error> {
        Error::check_limit("priced edges", self.arcs.capacity() / 2, EDGE_LIMIT)?;
        let mut edges = edges.filter(|(tail, head, ..)| tail != head);
        self.starts.clear();
        self.arcs.clear();
        if edges.clone().next().is_none() {
            return Ok(());
        }
        self.starts.reset(nodes + 2, 0);
        edges.clone().for_each(|(tail, head, ..)| self.count(tail, head));
        self.lay_out();
        edges.try_for_each(|(tail, head, forward, backward)| {
            self.place(tail, head, forward.borrow().try_clone()?, backward.borrow().try_clone()?)
        })
    }

    /// A copy of the `(head, forward, backward)` edges of each node. They come from outside the
    /// crate, and so may be endless, or different on each of the two passes.
    pub(super) fn gather<I: Iterator<Item = Result<(u32, W, W), Error>>>(
        nodes: usize,
        edges: impl Fn(u32) -> I,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let starts = workspace.filled(nodes + 2, 0)?;
        let mut priced = Self { starts, arcs: Buffer::new(), capacities: Buffer::new() };
        let (mut listed, mut unplaced) = (0, 0);
        for tail in 0..nodes as u32 {
            for edge in edges(tail) {
                let (head, ..) = edge?;
                listed += 1;
                Error::check_limit("priced edges", listed, EDGE_LIMIT)?;
                if head != tail {
                    priced.count(tail, head);
                    unplaced += 1;
                }
            }
        }
        priced.arcs = workspace.with_capacity(2 * unplaced)?;
        priced.lay_out();
        for tail in 0..nodes as u32 {
            for edge in edges(tail) {
                let (head, forward, backward) = edge?;
                listed = listed.checked_sub(1).ok_or(Violation::Unsteady)?;
                if head != tail {
                    priced.place(tail, head, forward, backward)?;
                    unplaced -= 1;
                }
            }
        }
        if unplaced > 0 || !priced.starts.is_sorted() {
            return Err(Violation::Unsteady.into());
        }
        Ok(priced)
    }

    /// Counts go in two places late, so that placing the edges shifts them to where they belong.
    #[inline]
    fn count(&mut self, tail: u32, head: u32) {
        self.starts[tail as usize + 2] += 1;
        self.starts[head as usize + 2] += 1;
    }

    fn lay_out(&mut self) {
        let mut total = 0;
        for start in self.starts.iter_mut() {
            total += *start;
            *start = total;
        }
        self.arcs.extend((0..total).map(|_| Arc { head: NONE, twin: NONE, room: W::zero() }));
    }

    #[inline]
    fn place(&mut self, tail: u32, head: u32, forward: W, backward: W) -> Result<(), Error> {
        debug_assert!(forward.sign().is_ge() && backward.sign().is_ge());
        let mut claim = |node: u32| {
            self.starts[node as usize + 1] += 1;
            self.starts[node as usize + 1] - 1
        };
        let (out, back) = (claim(tail), claim(head));
        let mut put = |place: u32, arc| match self.arcs.get_mut(place as usize) {
            Some(free @ Arc { head: NONE, .. }) => {
                *free = arc;
                Ok(())
            }
            _ => Err(Error::from(Violation::Unsteady)),
        };
        put(out, Arc { head, twin: back, room: forward })?;
        put(back, Arc { head: tail, twin: out, room: backward })
    }

    /// Notes each arc's room while there is no flow, so that a solve can start from the flow of the
    /// last. Fails if a later flow could overflow an arc, and so leave it half changed.
    pub(super) fn note_capacities(&mut self, workspace: &Workspace<'w>) -> Result<(), Error> {
        for arc in self.arcs.iter() {
            arc.room.plus(&self.arcs[arc.twin as usize].room)?;
        }
        self.capacities =
            workspace.try_buffer(self.arcs.len(), |at| self.arcs[at].room.try_clone())?;
        Ok(())
    }

    /// Of arcs that are gathered, and whose capacities are then noted.
    pub(super) const fn noted_footprint(nodes: usize, edges: usize) -> Footprint {
        Footprint::of::<u32>(nodes + 2).and::<Arc<W>>(2 * edges).and::<W>(2 * edges)
    }

    /// Takes all flow off the arcs, whose capacities were noted.
    pub(super) fn drain(&mut self) -> Result<(), Error> {
        for (arc, capacity) in self.arcs.iter_mut().zip(self.capacities.iter()) {
            arc.room = capacity.try_clone()?;
        }
        Ok(())
    }

    /// Gives one edge between two nodes these noted capacities, and any others none. They then carry
    /// no flow. Returns false if there is no such edge.
    pub(super) fn set_capacities(
        &mut self,
        [tail, head]: [u32; 2],
        forward: W,
        backward: W,
    ) -> Result<bool, Error> {
        forward.plus(&backward)?;
        let mut unplaced =
            Some([(forward.try_clone()?, forward), (backward.try_clone()?, backward)]);
        for place in self.places(tail) {
            if self.arcs[place as usize].head == head {
                let both =
                    unplaced.take().unwrap_or_else(|| [(); 2].map(|()| (W::zero(), W::zero())));
                for (place, (room, capacity)) in [place, self.twin(place)].into_iter().zip(both) {
                    self.arcs[place as usize].room = room;
                    self.capacities[place as usize] = capacity;
                }
            }
        }
        Ok(unplaced.is_none())
    }

    /// The flow along the arc at `place`, whose capacity was noted. Flow the other way is negative.
    #[inline]
    pub(super) fn flow(&self, place: u32) -> Result<W, Error> {
        self.capacities[place as usize].minus(&self.arcs[place as usize].room)
    }

    /// The noted capacities of all the arcs into and out of `node`.
    pub(super) fn capacity_at(&self, node: u32) -> Result<W, Error> {
        let places = self.places(node).flat_map(|place| [place, self.twin(place)]);
        W::total(places.map(|place| self.capacities[place as usize].try_clone()))
    }

    /// The net flow out of `node`, if the capacities were noted.
    #[inline]
    pub(super) fn outflow(&self, node: u32) -> Result<Option<W>, Error> {
        if self.capacities.is_empty() {
            return Ok(None);
        }
        W::total(self.places(node).map(|place| self.flow(place))).map(Some)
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

    #[inline]
    pub(super) fn twin(&self, place: u32) -> u32 {
        self.arcs[place as usize].twin
    }

    /// Sends as much of `amount` as the arc has room for, and leaves that much in it. Returns the
    /// rest, if there is any.
    #[inline]
    pub(super) fn send(&mut self, place: u32, amount: &mut W) -> Result<Option<W>, Error> {
        let arc = &mut self.arcs[place as usize];
        let rest = use_up(&mut arc.room, amount)?;
        let twin = arc.twin;
        self.arcs[twin as usize].room.try_add(amount)?;
        Ok(rest)
    }
}

/// Takes as much of `amount` from `room` as it has, and leaves that much in `amount`. Returns the
/// rest, if there is any.
#[inline]
pub(super) fn use_up<W: Weight>(room: &mut W, amount: &mut W) -> Result<Option<W>, Error> {
    if *room >= *amount {
        return room.try_sub(amount).map(|()| None);
    }
    amount.try_sub(room)?;
    Ok(Some(core::mem::replace(amount, room.take())))
}
