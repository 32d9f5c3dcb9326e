//! The labels that a pseudoflow starts from. All nodes of a tree start alike.

use super::forest::{Forest, Level};
use crate::cost::Weight;
use crate::poset::NONE;

impl<W: Weight> Forest<'_, W> {
    /// Trees with surplus start at label 1 and all others at 0.
    pub(super) fn label_by_sign(&mut self) {
        let count = self.nodes.len();
        self.labels.reset(count, 0);
        self.levels.reset(2, Level::EMPTY);
        self.levels[0].population = count as u32;
        for root in 0..count as u32 {
            if self.nodes[root as usize].has_surplus() {
                self.relabel_tree(root, 1);
            }
        }
    }

    /// Each tree starts at the number of steps between trees that take it to a deficit, and is
    /// retired if none do. `above` gives the nodes that need a node.
    pub(super) fn label_by_distance<I: Iterator<Item = u32>>(&mut self, above: impl Fn(u32) -> I) {
        let count = self.nodes.len();
        self.labels.reset(count, NONE);
        self.levels.reset(1, Level::EMPTY);
        // The cursors link the nodes that wait to be scanned, at this label and at the next.
        let mut reached = NONE;
        for root in 0..count as u32 {
            if self.nodes[root as usize].has_deficit() {
                self.reach_tree(root, &mut reached);
            }
        }
        while reached != NONE {
            self.levels.push(Level::EMPTY);
            let mut waiting = core::mem::replace(&mut reached, NONE);
            while waiting != NONE {
                let node = waiting;
                waiting = core::mem::take(&mut self.nodes[node as usize].cursor);
                for place in self.priced.places(node) {
                    let arc = &self.priced.arcs[place as usize];
                    if self.labels[arc.head as usize] == NONE
                        && self.priced.arcs[arc.twin as usize].is_open()
                    {
                        self.reach_tree(self.root_of(arc.head), &mut reached);
                    }
                }
                for upper in above(node) {
                    if self.labels[upper as usize] == NONE {
                        self.reach_tree(self.root_of(upper), &mut reached);
                    }
                }
            }
        }
    }

    /// Gives a tree the highest label, and puts its nodes on the list.
    fn reach_tree(&mut self, root: u32, list: &mut u32) {
        let label = self.levels.len() - 1;
        let mut node = root;
        while node != NONE {
            self.labels[node as usize] = label as u32;
            self.levels[label].population += 1;
            self.nodes[node as usize].cursor = core::mem::replace(list, node);
            node = self.after(node);
        }
    }

    fn root_of(&self, mut node: u32) -> u32 {
        while self.nodes[node as usize].link.parent != NONE {
            node = self.nodes[node as usize].link.parent;
        }
        node
    }
}
