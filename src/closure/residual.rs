//! All best closures at once, read from a finished flow.
//!
//! A closed set is best exactly if it holds every surplus, no deficit, and both ends or neither of
//! each hard edge that carries flow, and no priced arc with room leaves it.

use super::arcs::Arc;
use super::forest::Forest;
use super::trees::DEFICIT;
use crate::cost::Weight;
use crate::{Element, Poset};

/// The graph, with edges added so that its closed sets are the best closures.
///
/// It has one more node, [`excluded`](Self::excluded), which needs every node and which every
/// deficit needs. So its strong component is all that no best closure holds.
pub(crate) struct Residual<'a, 'w, P, W> {
    graph: &'a P,
    /// Each label names the next node in a ring of those that flow ties together.
    forest: &'a Forest<'w, W>,
}

impl<'a, 'w, P: Poset, W: Weight> Residual<'a, 'w, P, W> {
    pub(crate) fn new(graph: &'a P, forest: &'a mut Forest<'w, W>) -> Self {
        let (nodes, rings) = (&forest.trees.nodes, &mut forest.labels.of);
        rings.clear();
        rings.extend(0..nodes.len() as u32);
        for (child, node) in nodes.iter().enumerate().filter(|(_, node)| node.is_tied()) {
            // Exchanging two successors joins two rings, and a forest never joins one to itself.
            rings.swap(child, node.stem.parent as usize);
        }
        Self { graph, forest }
    }

    pub(crate) fn excluded(&self) -> u32 {
        self.forest.trees.nodes.len() as u32
    }
}

impl<P: Poset, W: Weight> Poset for Residual<'_, '_, P, W> {
    fn element_count(&self) -> usize {
        self.forest.trees.nodes.len() + 1
    }

    #[inline]
    fn predecessors(&self, tail: Element) -> impl Iterator<Item = Element> {
        let (excluded, Forest { trees, labels, .. }) = (self.excluded(), self.forest);
        match trees.nodes.get(tail.index()) {
            None => Arcs { tail, tied: None, run: 0..excluded, priced: [].iter(), given: None },
            Some(node) => Arcs {
                tail,
                tied: Some(Element(labels.of[tail.index()])),
                run: excluded..excluded + u32::from(node.has::<DEFICIT>()),
                priced: trees.priced.out_of(tail.0).iter(),
                given: Some(self.graph.predecessors(tail)),
            },
        }
    }
}

/// A node's arcs in the residual graph, which can be skipped as quickly as the graph's own.
struct Arcs<'a, I, W> {
    tail: Element,
    /// A full arc shows as a loop, so that it keeps its place.
    priced: core::slice::Iter<'a, Arc<W>>,
    tied: Option<Element>,
    run: core::ops::Range<u32>,
    given: Option<I>,
}

impl<I, W: Weight> Arcs<'_, I, W> {
    #[inline]
    fn nth_priced(&mut self, n: usize) -> Option<Element> {
        self.priced.nth(n).map(|arc| if arc.is_open() { Element(arc.head) } else { self.tail })
    }
}

impl<I: Iterator<Item = Element>, W: Weight> Iterator for Arcs<'_, I, W> {
    type Item = Element;

    #[inline]
    fn next(&mut self) -> Option<Element> {
        self.tied
            .take()
            .or_else(|| self.run.next().map(Element))
            .or_else(|| self.nth_priced(0))
            .or_else(|| self.given.as_mut()?.next())
    }

    #[inline]
    fn nth(&mut self, mut n: usize) -> Option<Element> {
        if let Some(tied) = self.tied.take() {
            if n == 0 {
                return Some(tied);
            }
            n -= 1;
        }
        let (in_run, priced) = (self.run.len(), self.priced.len());
        (self.run.nth(n).map(Element))
            .or_else(|| self.nth_priced(n - in_run))
            .or_else(|| self.given.as_mut()?.nth(n - in_run - priced))
    }
}
