//! Places the nodes of a layered graph from left to right, after Sugiyama, Tagawa and Toda.
//!
//! An edge that skips layers gets a narrow *bend* in each, so that it passes between the nodes.
//! Layers are then ordered for few crossings, and spaced so that edges run as straight as they can.

use core::ops::Range;

use crate::graph::{Digraph, StrongComponents};
use crate::{Buffer, Error, Random, Workspace};

const STARTS: usize = 8;
const SWEEPS: usize = 12;
const SPACING_ROUNDS: usize = 60;
const NODE_GAP: f64 = 22.0;
const BEND_GAP: f64 = 13.0;
/// A slight pull to the middle, which holds parts together that no edge joins.
const CENTRING: f64 = 0.001;

/// A node, or a bend, which has no width.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub(super) layer: usize,
    pub(super) width: f64,
}

/// The centres of the nodes, and after them of each edge's bends.
pub(super) struct Layout<'w> {
    x: Buffer<'w, f64>,
    first_bend: Buffer<'w, usize>,
}

impl<'w> Layout<'w> {
    /// Each edge is `(lower, upper)`, and rises by at least one layer.
    pub(super) fn new(
        nodes: &[Slot],
        edges: &[(usize, usize)],
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let mut first_bend = workspace.with_capacity(edges.len() + 1)?;
        let mut layers = Layers::new(nodes, edges, &mut first_bend, workspace)?;
        layers.untangle(workspace)?;
        Ok(Self { x: layers.space(workspace)?, first_bend })
    }

    pub(super) fn x(&self, node: usize) -> f64 {
        self.x[node]
    }

    /// From the bottom.
    pub(super) fn bends(&self, edge: usize) -> &[f64] {
        &self.x[self.first_bend[edge]..self.first_bend[edge + 1]]
    }

    pub(super) fn bend_count(&self) -> usize {
        self.x.len() - self.first_bend[0]
    }
}

/// A graph whose edges all join neighbouring layers, with an order of each layer.
struct Layers<'w> {
    slots: Buffer<'w, Slot>,
    links: Digraph<'w>,
    /// Connected parts stay side by side, in the order of their numbers.
    parts: StrongComponents<'w>,
    /// Slots by layer, then from left to right.
    order: Buffer<'w, u32>,
    rows: Buffer<'w, Range<usize>>,
    /// Each slot's index in `order`.
    place: Buffer<'w, usize>,
}

impl<'w> Layers<'w> {
    fn new(
        nodes: &[Slot],
        edges: &[(usize, usize)],
        first_bend: &mut Buffer<'_, usize>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let skipped = |&(lower, upper): &(usize, usize)| nodes[lower].layer + 1..nodes[upper].layer;
        let bends: usize = edges.iter().map(|edge| skipped(edge).len()).sum();
        let mut slots = workspace.with_capacity(nodes.len() + bends)?;
        let mut steps = workspace.with_capacity(edges.len() + bends)?;
        slots.extend(nodes.iter().copied());
        for edge in edges {
            first_bend.push(slots.len());
            let mut last = edge.0 as u32;
            for layer in skipped(edge) {
                let bend = slots.len() as u32;
                slots.push(Slot { layer, width: 0.0 });
                steps.push((core::mem::replace(&mut last, bend), bend));
            }
            steps.push((last, edge.1 as u32));
        }
        first_bend.push(slots.len());

        let both_ways = steps.iter().flat_map(|&(lower, upper)| [(lower, upper), (upper, lower)]);
        let links = Digraph::from_arcs(slots.len(), both_ways, workspace)?;
        let parts = StrongComponents::new(&links, workspace)?;
        let mut order = workspace.buffer(slots.len(), |slot| slot as u32)?;
        order.sort_unstable_by_key(|&slot| (slots[slot as usize].layer, parts.of(slot), slot));
        let start = |layer| order.partition_point(|&slot| slots[slot as usize].layer < layer);
        let layer_count = nodes.iter().map(|node| node.layer + 1).max().unwrap_or(0);
        let rows = workspace.buffer(layer_count, |layer| start(layer)..start(layer + 1))?;
        let place = workspace.filled(slots.len(), 0)?;
        Ok(Self { slots, links, parts, order, rows, place })
    }

    /// Keeps the order with the fewest crossings over sweeps from several seeded starts.
    fn untangle(&mut self, workspace: &Workspace<'_>) -> Result<(), Error> {
        let mut keys = workspace.buffer(self.slots.len(), |slot| slot as f64)?;
        let mut best = workspace.copied(&self.order)?;
        let mut fewest = usize::MAX;
        let mut random = Random::new(0);
        let layers = self.rows.len();
        for _ in 0..STARTS {
            (0..layers).for_each(|layer| self.sort(layer, &keys));
            for sweep in 0..SWEEPS {
                for step in 1..layers {
                    let (layer, fixed) = match sweep % 2 {
                        0 => (step, step - 1),
                        _ => (layers - 1 - step, layers - step),
                    };
                    self.follow(layer, fixed, &mut keys);
                }
                (0..layers).for_each(|layer| self.swap_neighbours(layer));
                let crossings = self.crossings();
                if crossings < fewest {
                    fewest = crossings;
                    best.copy_from_slice(&self.order);
                }
            }
            keys.fill_with(|| random.below(1 << 30) as f64);
        }
        self.order.copy_from_slice(&best);
        Ok(())
    }

    fn sort(&mut self, layer: usize, keys: &[f64]) {
        let row = self.rows[layer].clone();
        let (parts, place) = (&self.parts, &self.place);
        self.order[row.clone()].sort_unstable_by(|&a, &b| {
            let by_key = keys[a as usize].total_cmp(&keys[b as usize]);
            let by_place = (place[a as usize], a).cmp(&(place[b as usize], b));
            parts.of(a).cmp(&parts.of(b)).then(by_key).then(by_place)
        });
        row.for_each(|index| self.place[self.order[index] as usize] = index);
    }

    /// Sorts `layer` by the mean place of each slot's neighbours in the layer `fixed`. A slot with
    /// none there stays beside the one to its left.
    fn follow(&mut self, layer: usize, fixed: usize, keys: &mut [f64]) {
        let mut key = 0.0;
        for &slot in &self.order[self.rows[layer].clone()] {
            let places = self.places_in(fixed, slot);
            if let count @ 1.. = places.clone().count() {
                key = places.sum::<usize>() as f64 / count as f64;
            }
            keys[slot as usize] = key;
        }
        self.sort(layer, keys);
    }

    /// Swaps slots that stand side by side wherever that removes crossings.
    fn swap_neighbours(&mut self, layer: usize) {
        let row = self.rows[layer].clone();
        let rightwards = row.start + 1..row.end;
        for index in rightwards.clone().chain(rightwards.rev()) {
            let (left, right) = (self.order[index - 1], self.order[index]);
            let count = |left, right| {
                let below = self.crossings_in(layer.wrapping_sub(1), left, right);
                below + self.crossings_in(layer + 1, left, right)
            };
            if count(right, left) < count(left, right) {
                self.order.swap(index - 1, index);
                self.place.swap(left as usize, right as usize);
            }
        }
    }

    fn places_in(&self, layer: usize, slot: u32) -> impl Iterator<Item = usize> + Clone + '_ {
        let neighbours = self.links.heads(slot).iter().map(|&other| other as usize);
        neighbours
            .filter(move |&other| self.slots[other].layer == layer)
            .map(|other| self.place[other])
    }

    /// How often the edges from `left` to `layer` cross those from `right`.
    fn crossings_in(&self, layer: usize, left: u32, right: u32) -> usize {
        let crossed = |end| self.places_in(layer, right).filter(|&other| other < end).count();
        self.places_in(layer, left).map(crossed).sum()
    }

    fn crossings(&self) -> usize {
        let mut total = 0;
        for (layer, row) in self.rows.iter().enumerate() {
            // How many edges so far end at each place of the next layer.
            let mut ends = [0_u16; super::NODE_LIMIT + super::EDGE_LIMIT];
            let Some(next) = self.rows.get(layer + 1) else { break };
            for &slot in &self.order[row.clone()] {
                let places = self.places_in(layer + 1, slot).map(|place| place - next.start);
                let crossed = places.clone().flat_map(|place| &ends[place + 1..next.len()]);
                total += crossed.map(|&count| usize::from(count)).sum::<usize>();
                places.for_each(|place| ends[place] += 1);
            }
        }
        total
    }

    /// Pulls each slot towards its neighbours, keeping the order and the gaps.
    fn space(&self, workspace: &Workspace<'w>) -> Result<Buffer<'w, f64>, Error> {
        let mut packed = workspace.filled(self.slots.len(), 0.0)?;
        let mut x = workspace.filled(self.slots.len(), 0.0)?;
        for row in self.rows.iter().map(|row| &self.order[row.clone()]) {
            for pair in row.windows(2) {
                packed[pair[1] as usize] =
                    packed[pair[0] as usize] + self.distance(pair[0], pair[1]);
            }
            let middle = row.last().map_or(0.0, |&last| packed[last as usize] / 2.0);
            row.iter().for_each(|&slot| x[slot as usize] = packed[slot as usize] - middle);
        }
        let mut blocks = workspace.with_capacity(self.slots.len())?;
        for _ in 0..SPACING_ROUNDS {
            for row in self.rows.iter().chain(self.rows.iter().rev()) {
                self.settle(&self.order[row.clone()], &packed, &mut x, &mut blocks);
            }
        }
        Ok(x)
    }

    /// The least distance between the centres of two slots that stand side by side.
    fn distance(&self, left: u32, right: u32) -> f64 {
        let (left, right) = (self.slots[left as usize].width, self.slots[right as usize].width);
        (left + right) / 2.0 + if left == 0.0 || right == 0.0 { BEND_GAP } else { NODE_GAP }
    }

    /// Moves one row to where its edges' squared slants are least, by pooling slots that would
    /// overlap into blocks that move as one.
    fn settle(&self, row: &[u32], packed: &[f64], x: &mut [f64], blocks: &mut Buffer<'_, Block>) {
        blocks.clear();
        for &slot in row {
            let mut block = self.pull(slot, x, packed[slot as usize]);
            while let Some(&left) = blocks.last().filter(|left| left.shift() > block.shift()) {
                blocks.pop();
                block = Block {
                    len: left.len + block.len,
                    weight: left.weight + block.weight,
                    moment: left.moment + block.moment,
                };
            }
            blocks.push(block);
        }
        let shifts = blocks.iter().flat_map(|block| core::iter::repeat_n(block.shift(), block.len));
        for (&slot, shift) in row.iter().zip(shifts) {
            x[slot as usize] = packed[slot as usize] + shift;
        }
    }

    fn pull(&self, slot: u32, x: &[f64], packed: f64) -> Block {
        let mut block = Block { len: 1, weight: CENTRING, moment: -CENTRING * packed };
        let is_bend = |slot: u32| self.slots[slot as usize].width == 0.0;
        for &other in self.links.heads(slot) {
            let weight = if is_bend(slot) && is_bend(other) { 8.0 } else { 1.0 };
            block.weight += weight;
            block.moment += weight * (x[other as usize] - packed);
        }
        block
    }
}

/// Slots of one row that touch.
#[derive(Clone, Copy)]
struct Block {
    len: usize,
    weight: f64,
    moment: f64,
}

impl Block {
    /// How far it is pulled from where it would be in a tightly packed row.
    fn shift(&self) -> f64 {
        self.moment / self.weight
    }
}
