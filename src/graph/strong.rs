//! Strongly connected components, by Pearce's form of Tarjan's algorithm, without recursion.

use super::NONE;
use super::digraph::Digraph;
use super::table::Key;
use crate::Poset;
use crate::Subset;
use crate::memory::Footprint;
use crate::sort::sort_by_key;
use crate::{Buffer, Element, OutOfMemory, Workspace};

#[derive(Clone, Copy, Debug)]
struct Visit {
    node: u32,
    scanned: u32,
    /// The number that the node got on entry.
    entry: u32,
}

/// A graph's strongly connected components, numbered so that no arc leads to a greater number.
#[derive(Debug)]
pub(crate) struct StrongComponents<'w> {
    /// While the search runs: 0 before a node is entered, then the least entry number that it is
    /// known to reach, then its component counted down from `NONE`, above every entry number.
    number: Buffer<'w, u32>,
    path: Buffer<'w, Visit>,
    waiting: Buffer<'w, u32>,
    count: usize,
}

impl<'w> StrongComponents<'w> {
    pub(crate) fn new(graph: &Digraph<'_>, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        let mut components = Self::with_capacity(graph.node_count(), workspace)?;
        components.find(graph);
        (components.path, components.waiting) = (Buffer::new(), Buffer::new());
        Ok(components)
    }

    pub(crate) const fn footprint(nodes: usize) -> Footprint {
        Footprint::of::<u32>(nodes).scratch(Self::search_footprint(nodes))
    }

    /// Room to [`find`](Self::find) the components of many graphs in turn.
    pub(crate) fn with_capacity(
        nodes: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        Ok(Self {
            number: workspace.with_capacity(nodes)?,
            path: workspace.with_capacity(nodes)?,
            waiting: workspace.with_capacity(nodes)?,
            count: 0,
        })
    }

    pub(crate) const fn capacity_footprint(nodes: usize) -> Footprint {
        Footprint::of::<u32>(nodes).then(Self::search_footprint(nodes))
    }

    const fn search_footprint(nodes: usize) -> Footprint {
        Footprint::of::<Visit>(nodes).and::<u32>(nodes)
    }

    /// Arcs out of range are passed over.
    pub(crate) fn find(&mut self, graph: &impl Poset) {
        self.number.reset(graph.element_count(), 0);
        let number = &mut self.number[..];
        let (mut entered, mut finished) = (0, 0);
        for root in 0..number.len() as u32 {
            if number[root as usize] != 0 {
                continue;
            }
            entered += 1;
            number[root as usize] = entered;
            self.path.push(Visit { node: root, scanned: 0, entry: entered });
            'visits: while let Some(visit) = self.path.pop() {
                let mut low = number[visit.node as usize];
                let unscanned =
                    graph.predecessors(Element(visit.node)).skip(visit.scanned as usize);
                for (Element(head), scanned) in
                    unscanned.zip(visit.scanned..Digraph::ARC_LIMIT as u32)
                {
                    let reached = number.get(head as usize).copied().unwrap_or(NONE);
                    if reached == 0 {
                        entered += 1;
                        number[visit.node as usize] = low;
                        number[head as usize] = entered;
                        self.path.push(Visit { scanned, ..visit });
                        self.path.push(Visit { node: head, scanned: 0, entry: entered });
                        continue 'visits;
                    }
                    low = low.min(reached);
                }
                if low < visit.entry {
                    number[visit.node as usize] = low;
                    self.waiting.push(visit.node);
                    continue;
                }
                while let Some(&member) =
                    self.waiting.last().filter(|&&node| number[node as usize] >= low)
                {
                    number[member as usize] = NONE - finished;
                    self.waiting.pop();
                }
                number[visit.node as usize] = NONE - finished;
                finished += 1;
            }
        }
        number.iter_mut().for_each(|number| *number = NONE - *number);
        self.count = finished as usize;
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub(crate) fn of(&self, node: u32) -> u32 {
        self.number[node as usize]
    }

    /// Puts each of `nodes` after those that it leads to.
    pub(crate) fn sort_rising(&self, nodes: &mut [impl Key]) {
        sort_by_key(nodes, |&node| (self.number[node.index()], node.index()));
    }

    /// In a graph on literals, one that shares a component with its dual. There is a complete
    /// closed set exactly if there is none.
    pub(crate) fn contradiction(&self) -> Option<u32> {
        (0..self.number.len() as u32)
            .step_by(2)
            .find(|&literal| self.of(literal) == self.of(literal ^ 1))
    }

    /// In a graph on literals with no contradiction, a complete closed set: the lower of each pair.
    pub(crate) fn lower_literals<'v>(
        &self,
        workspace: &Workspace<'v>,
    ) -> Result<Subset<'v>, OutOfMemory> {
        let mut chosen = Subset::empty(self.number.len(), workspace)?;
        (0..self.number.len() as u32 / 2).for_each(|pair| chosen.insert(self.lower_literal(pair)));
        Ok(chosen)
    }

    /// The pair's literal whose component has the lesser number.
    #[inline]
    pub(crate) fn lower_literal(&self, pair: u32) -> u32 {
        2 * pair + u32::from(self.of(2 * pair + 1) < self.of(2 * pair))
    }
}
