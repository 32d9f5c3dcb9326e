//! Adjacency arrays, the form in which algorithms hold edges.

use super::NONE;
use super::literal::{Lit, Numbering};
use crate::Poset;
use crate::memory::{Footprint, into_owned};
use crate::sort::heapsort;
use crate::{Buffer, Element, Error, OutOfMemory, Subset, Violation, Workspace};

/// A directed graph at four bytes for each node and each arc. An arc runs from a node to one that
/// it needs: from an element to a predecessor, or from a literal to one that it implies.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Digraph<'w> {
    /// Node `v`'s arcs are `heads[starts[v]..starts[v + 1]]`.
    starts: Buffer<'w, u32>,
    heads: Buffer<'w, u32>,
}

impl<'w> Digraph<'w> {
    /// The most arcs that a graph may have.
    pub(crate) const ARC_LIMIT: usize = crate::traits::EDGE_LIMIT;

    /// A graph with no nodes, and room to be [`refill`](Self::refill)ed.
    pub(crate) fn with_capacity(
        nodes: usize,
        arcs: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Error::check_limit("elements", nodes, Element::LIMIT)?;
        Error::check_limit("edges", arcs, Self::ARC_LIMIT)?;
        Ok(Self::new(nodes, arcs, workspace)?)
    }

    /// As [`with_capacity`](Self::with_capacity), for sizes that are known to be within the limits.
    pub(crate) fn new(
        nodes: usize,
        arcs: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let mut starts = workspace.with_capacity(nodes + 2)?;
        starts.push(0);
        Ok(Self { starts, heads: workspace.with_capacity(arcs)? })
    }

    pub(crate) const fn footprint(nodes: usize, arcs: usize) -> Footprint {
        Footprint::of::<u32>(nodes + 2).and::<u32>(arcs)
    }

    /// The graph of these `(tail, head)` arcs, which are in range and the same on every pass. Each
    /// node's arcs keep their order.
    pub(crate) fn from_arcs(
        nodes: usize,
        arcs: impl Iterator<Item = (u32, u32)> + Clone,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Self::from_batches(nodes, &|visit| in_batches(arcs.clone(), visit), workspace)
    }

    /// As [`from_arcs`](Self::from_arcs), by code that is compiled once for all iterators.
    fn from_batches(
        nodes: usize,
        pass: &dyn Fn(&mut Visitor<'_>),
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let mut graph = Self::with_capacity(nodes, 0, workspace)?;
        graph.starts.reset(nodes + 2, 0);
        let mut total = 0_usize;
        pass(&mut |batch| {
            total = total.saturating_add(batch.len());
            if total <= Self::ARC_LIMIT {
                graph.count(batch.iter().copied());
            }
        });
        Error::check_limit("edges", total, Self::ARC_LIMIT)?;
        graph.heads = workspace.with_capacity(total)?;
        graph.lay_out();
        pass(&mut |batch| graph.place(batch.iter().copied()));
        graph.starts.pop();
        Ok(graph)
    }

    /// The graph on literals of these arcs and the mirror image of each.
    pub(crate) fn mirrored(
        literals: usize,
        arcs: impl Iterator<Item = (u32, u32)> + Clone,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Self::from_batches(
            literals,
            &|visit| in_batches(arcs.clone(), &mut with_images(visit)),
            workspace,
        )
    }

    /// A copy of edges that come from outside the crate, and so may be out of range, endless, or
    /// different on each pass.
    pub(crate) fn gather<I: Iterator<Item = Element>>(
        nodes: usize,
        edges: impl Fn(Element) -> I,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let mut total = 0;
        for node in 0..nodes {
            total += edges(Element::new(node)).take(Self::ARC_LIMIT + 1).count();
            Error::check_limit("edges", total, Self::ARC_LIMIT)?;
        }
        let mut graph = Self::with_capacity(nodes, total, workspace)?;
        for node in 0..nodes {
            for head in edges(Element::new(node)) {
                if graph.heads.len() == total {
                    return Err(Violation::Unsteady.into());
                }
                graph.heads.push(crate::traits::in_range(head, nodes)? as u32);
            }
            graph.starts.push(graph.heads.len() as u32);
        }
        Ok(graph)
    }

    /// Becomes the graph of `arcs`, within the capacity that it has.
    pub(crate) fn refill(&mut self, nodes: usize, arcs: impl Iterator<Item = (u32, u32)> + Clone) {
        self.starts.reset(nodes + 2, 0);
        self.count(arcs.clone());
        self.lay_out();
        self.place(arcs);
        self.starts.pop();
    }

    /// Counts go in two places late, so that placing the arcs shifts them to where they belong.
    #[inline]
    fn count(&mut self, arcs: impl Iterator<Item = (u32, u32)>) {
        let starts = &mut self.starts[..];
        arcs.for_each(|(tail, _)| starts[tail as usize + 2] += 1);
    }

    fn lay_out(&mut self) {
        let mut total = 0;
        for start in self.starts.iter_mut() {
            total += *start;
            *start = total;
        }
        self.heads.reset(total as usize, 0);
    }

    #[inline]
    fn place(&mut self, arcs: impl Iterator<Item = (u32, u32)>) {
        let (starts, heads) = (&mut self.starts[..], &mut self.heads[..]);
        arcs.for_each(|(tail, head)| {
            let next = &mut starts[tail as usize + 1];
            heads[*next as usize] = head;
            *next += 1;
        });
    }

    /// Keeps the arcs for which `keep(tail, head)` holds, asked in order.
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(u32, u32) -> bool) {
        let (mut read, mut written) = (0, 0);
        let heads = &mut self.heads[..];
        for (tail, end) in self.starts[1..].iter_mut().enumerate() {
            while read < *end as usize {
                heads[written] = heads[read];
                written += usize::from(keep(tail as u32, heads[read]));
                read += 1;
            }
            *end = written as u32;
        }
        self.heads.truncate(written);
    }

    /// Drops repeated arcs and loops.
    pub(crate) fn simplify(&mut self, workspace: &Workspace<'_>) -> Result<(), OutOfMemory> {
        let mut last_tail = workspace.filled(self.node_count(), NONE)?;
        self.retain(|tail, head| {
            tail != head && core::mem::replace(&mut last_tail[head as usize], tail) != tail
        });
        Ok(())
    }

    /// Of a graph that is made and then simplified.
    pub(crate) const fn simplified_footprint(nodes: usize, arcs: usize) -> Footprint {
        Self::footprint(nodes, arcs).scratch(Footprint::of::<u32>(nodes))
    }

    /// Puts the heads of `tail` in rising order.
    pub(crate) fn sort_heads(&mut self, tail: u32) {
        let arcs = self.first_arc(tail) as usize..self.first_arc(tail + 1) as usize;
        heapsort(&mut self.heads[arcs], |&head| head);
    }

    /// The place of `tail`'s first arc among all the [`arcs`](Self::arcs).
    #[inline]
    pub(crate) fn first_arc(&self, tail: u32) -> u32 {
        self.starts[tail as usize]
    }

    /// The place of an arc that the graph has, once `tail`'s heads are sorted.
    #[inline]
    pub(crate) fn arc_index(&self, tail: u32, head: u32) -> u32 {
        self.first_arc(tail) + self.heads(tail).partition_point(|&other| other < head) as u32
    }

    #[inline]
    pub(crate) fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn arc_count(&self) -> usize {
        self.heads.len()
    }

    /// The nodes that `node` has arcs to.
    #[inline]
    pub(crate) fn heads(&self, node: u32) -> &[u32] {
        let node = node as usize;
        &self.heads[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    /// In a graph on literals, the heads of both literals of `pair`.
    #[inline]
    pub(crate) fn pair_heads(&self, pair: u32) -> &[u32] {
        let even = 2 * pair as usize;
        &self.heads[self.starts[even] as usize..self.starts[even + 2] as usize]
    }

    /// In a graph on literals, those that `literal` has arcs to.
    #[inline]
    pub(crate) fn needs(&self, literal: Lit) -> impl ExactSizeIterator<Item = Lit> + Clone {
        self.heads(literal.code()).iter().map(|&head| Lit::new(head))
    }

    /// In a graph on literals, those that cannot hold together with `literal`.
    #[inline]
    pub(crate) fn neighbours<N: Numbering>(
        &self,
        literal: Lit<N>,
    ) -> impl ExactSizeIterator<Item = Lit<N>> + Clone {
        self.heads(literal.code()).iter().map(|&head| !Lit::new(head))
    }

    /// Every `(tail, head)`, by rising tail.
    pub(crate) fn arcs(&self) -> impl Iterator<Item = (u32, u32)> + Clone + '_ {
        (0..self.node_count() as u32)
            .flat_map(|tail| self.heads(tail).iter().map(move |&head| (tail, head)))
    }

    /// An arc from a node of `set` to one outside it, if it is not closed.
    pub(crate) fn broken_arc(&self, set: &Subset<'_>) -> Option<(u32, u32)> {
        set.indices().find_map(|tail| {
            self.heads(tail).iter().find(|&&head| !set.has(head)).map(|&head| (tail, head))
        })
    }
}

into_owned!(Digraph<'static> { starts, heads });

/// Is shown some arcs at a time.
type Visitor<'v> = dyn FnMut(&[(u32, u32)]) + 'v;

/// The most arcs in a batch.
const BATCH: usize = 64;

/// Shows `visit` each arc, and then its mirror image.
fn with_images(visit: &mut Visitor<'_>) -> impl FnMut(&[(u32, u32)]) {
    let mut doubled = [(0, 0); 2 * BATCH];
    move |batch| {
        for (both, &(tail, head)) in doubled.chunks_exact_mut(2).zip(batch) {
            both.copy_from_slice(&[(tail, head), (head ^ 1, tail ^ 1)]);
        }
        visit(&doubled[..2 * batch.len()]);
    }
}

fn in_batches(arcs: impl Iterator<Item = (u32, u32)>, visit: &mut Visitor<'_>) {
    let mut batch = [(0, 0); BATCH];
    let len = arcs.fold(0, |len, arc| {
        batch[len % BATCH] = arc;
        if len + 1 < BATCH {
            return len + 1;
        }
        visit(&batch);
        0
    });
    visit(&batch[..len]);
}

impl Poset for Digraph<'_> {
    fn element_count(&self) -> usize {
        self.node_count()
    }

    /// None for an element out of range.
    #[inline]
    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        Heads::<0>::new(if element.index() < self.node_count() {
            self.heads(element.0)
        } else {
            &[]
        })
    }
}

/// Nodes shifted right by `SHIFT` bits, as elements.
///
/// Unlike `map`, it skips in constant time, which the flow relies on to resume a scan.
pub(crate) struct Heads<'a, const SHIFT: u32>(core::slice::Iter<'a, u32>);

impl<'a, const SHIFT: u32> Heads<'a, SHIFT> {
    #[inline]
    pub(crate) fn new(heads: &'a [u32]) -> Self {
        Self(heads.iter())
    }
}

impl<const SHIFT: u32> Iterator for Heads<'_, SHIFT> {
    type Item = Element;

    #[inline]
    fn next(&mut self) -> Option<Element> {
        self.0.next().map(|head| Element(head >> SHIFT))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Element> {
        self.0.nth(n).map(|head| Element(head >> SHIFT))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}
