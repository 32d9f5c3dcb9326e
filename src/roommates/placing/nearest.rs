//! The queue of Dijkstra's algorithm: a binary heap of nodes whose distances only fall.

use crate::graph::NONE;
use crate::{Buffer, OutOfMemory, Workspace};

pub(super) struct Nearest<'w> {
    heap: Buffer<'w, u32>,
    /// Where each node is in the heap; `NONE` before it is offered.
    slots: Buffer<'w, u32>,
    distances: Buffer<'w, i128>,
}

impl<'w> Nearest<'w> {
    pub(super) fn new(nodes: usize, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        Ok(Self {
            heap: workspace.with_capacity(nodes)?,
            slots: workspace.filled(nodes, NONE)?,
            distances: workspace.filled(nodes, i128::MAX)?,
        })
    }

    pub(super) fn reset(&mut self) {
        self.heap.clear();
        self.slots.fill(NONE);
        self.distances.fill(i128::MAX);
    }

    /// The least distance that the node was offered at, or `i128::MAX`.
    #[inline]
    pub(super) fn distance(&self, node: u32) -> i128 {
        self.distances[node as usize]
    }

    /// `distance` is no less than that of any node that has been taken.
    #[inline]
    pub(super) fn offer(&mut self, node: u32, distance: i128) {
        if distance >= self.distance(node) {
            return;
        }
        self.distances[node as usize] = distance;
        if self.slots[node as usize] == NONE {
            self.slots[node as usize] = self.heap.len() as u32;
            self.heap.push(node);
        }
        let mut slot = self.slots[node as usize] as usize;
        while slot > 0 && self.distance(self.heap[(slot - 1) / 2]) > distance {
            self.put(self.heap[(slot - 1) / 2], slot);
            slot = (slot - 1) / 2;
        }
        self.put(node, slot);
    }

    /// Takes the nearest node, with its distance.
    pub(super) fn pop(&mut self) -> Option<(u32, i128)> {
        let nearest = *self.heap.first()?;
        let last = self.heap.pop()?;
        let mut slot = 0;
        while slot < self.heap.len() {
            let children = 2 * slot + 1..self.heap.len().min(2 * slot + 3);
            let nearer = children.min_by_key(|&child| self.distance(self.heap[child]));
            match nearer.filter(|&child| self.distance(self.heap[child]) < self.distance(last)) {
                Some(child) => {
                    self.put(self.heap[child], slot);
                    slot = child;
                }
                None => {
                    self.put(last, slot);
                    break;
                }
            }
        }
        Some((nearest, self.distance(nearest)))
    }

    #[inline]
    fn put(&mut self, node: u32, slot: usize) {
        self.heap[slot] = node;
        self.slots[node as usize] = slot as u32;
    }
}
