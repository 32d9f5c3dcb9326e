//! All best closures at once, read from a finished flow.
//!
//! A closed set is best exactly if it holds every surplus, no deficit, and both ends or neither of
//! each hard edge that carries flow, and no priced arc with room leaves it.

use super::arcs::Arc;
use super::forest::Forest;
use crate::cost::Weight;
use crate::poset::{Digraph, NONE};
use crate::{Element, Error, Poset, Subset};

impl<W: Weight> Forest<'_, W> {
    /// Sets each label to the next node in a ring of those that flow ties together.
    fn tie_rings(&mut self) {
        let count = self.nodes.len() as u32;
        self.labels.clear();
        self.labels.extend(0..count);
        for (node, child) in self.nodes.iter().zip(0..) {
            // Exchanging two successors joins two rings, and a forest never joins one to itself.
            if node.link.parent != NONE && node.amount.sign().is_gt() {
                self.labels.swap(child, node.link.parent as usize);
            }
        }
    }

    /// Makes `subset` the smallest best closure: all that surplus can reach.
    pub(crate) fn mark_smallest(
        &mut self,
        graph: &impl Poset,
        subset: &mut Subset<'_>,
    ) -> Result<(), Error> {
        self.tie_rings();
        subset.words_mut().fill(0);
        let count = self.nodes.len();
        for root in 0..count as u32 {
            if !self.nodes[root as usize].has_surplus() || subset.has(root) {
                continue;
            }
            // The cursors link the nodes that wait to be scanned.
            subset.insert(root);
            self.nodes[root as usize].cursor = NONE;
            let mut waiting = root;
            while waiting != NONE {
                let node = waiting;
                waiting = self.nodes[node as usize].cursor;
                let tied = Element(self.labels[node as usize]);
                let priced = self.priced.open_heads(node).map(Element);
                let hard = graph.predecessors(Element(node)).take(Digraph::ARC_LIMIT);
                for next in hard.chain(priced).chain([tied]) {
                    if !subset.has(crate::poset::in_range(next, count)? as u32) {
                        subset.insert(next.0);
                        self.nodes[next.index()].cursor = core::mem::replace(&mut waiting, next.0);
                    }
                }
            }
        }
        Ok(())
    }
}

/// The graph, with edges added so that its closed sets are the best closures.
///
/// It has one more node, [`excluded`](Self::excluded), which needs every node and which every
/// deficit needs. So its strong component is all that no best closure holds.
pub(crate) struct Residual<'a, 'w, P, W> {
    graph: &'a P,
    forest: &'a Forest<'w, W>,
}

impl<'a, 'w, P: Poset, W: Weight> Residual<'a, 'w, P, W> {
    pub(crate) fn new(graph: &'a P, forest: &'a mut Forest<'w, W>) -> Self {
        forest.tie_rings();
        Self { graph, forest }
    }

    pub(crate) fn excluded(&self) -> u32 {
        self.forest.nodes.len() as u32
    }
}

impl<P: Poset, W: Weight> Poset for Residual<'_, '_, P, W> {
    fn element_count(&self) -> usize {
        self.forest.nodes.len() + 1
    }

    #[inline]
    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        let excluded = self.excluded();
        match self.forest.nodes.get(element.index()) {
            None => {
                Arcs { run: 0..excluded, given: None, tied: None, priced: [].iter(), tail: element }
            }
            Some(node) => Arcs {
                run: excluded..excluded + u32::from(node.has_deficit()),
                priced: self.forest.priced.out_of(element.0).iter(),
                tail: element,
                given: Some(self.graph.predecessors(element)),
                tied: Some(Element(self.forest.labels[element.index()])),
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
