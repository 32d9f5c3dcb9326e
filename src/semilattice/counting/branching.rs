//! Which pair of a component to branch on.
//!
//! In order of preference: a pair whose removal cuts the component into much smaller ones; a pair
//! of a thin layer across its middle; the pair that settles most either way. Among cuts the choice
//! goes by a fixed shuffle of the pairs, not by balance, so that components which differ only at
//! their rim are cut in the same place and their parts meet in the cache.

use crate::graph::{Digraph, NONE, Partial, StrongComponents, spread};
use crate::{Buffer, OutOfMemory, Random, Workspace};

/// How many words of sampled pairs estimate what a literal settles.
const SAMPLE_WORDS: usize = 8;

/// A connected component of the free pairs, of one pair at least.
#[derive(Clone, Copy)]
pub(super) struct Component<'a> {
    pub(super) graph: &'a Digraph<'a>,
    pub(super) partial: &'a Partial<'a>,
    pub(super) pairs: &'a [u32],
}

#[derive(Debug)]
pub(super) struct Branching<'w> {
    height: StrongComponents<'w>,
    /// For each pair, when the current traversal reached it.
    reached: Buffer<'w, u32>,
    path: Buffer<'w, Visit>,
    queue: Buffer<'w, u32>,
    /// For each literal, which of 64 sampled pairs it settles.
    samples: Buffer<'w, u64>,
    /// For each literal, how many sampled pairs it settles.
    settles: Buffer<'w, u32>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Visit {
    pair: u32,
    scanned: u32,
    /// The earliest visit that an arc from this subtree leads to.
    low: u32,
    /// The total size of the subtrees that hang on this pair alone, and the largest of them.
    hanging: u32,
    largest: u32,
}

impl<'w> Branching<'w> {
    pub(super) fn new(graph: &Digraph<'_>, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        let literals = graph.node_count();
        Ok(Self {
            height: StrongComponents::new(graph, workspace)?,
            reached: workspace.filled(literals / 2, NONE)?,
            path: workspace.with_capacity(literals / 2)?,
            queue: workspace.with_capacity(literals)?,
            samples: workspace.filled(literals, 0)?,
            settles: workspace.filled(literals, 0)?,
        })
    }

    pub(super) fn choose(&mut self, component: Component<'_>) -> u32 {
        self.balanced_cut(component)
            .or_else(|| self.thin_layer(component))
            .unwrap_or_else(|| self.most_settling(component))
    }

    /// A pair that leaves no part of more than two thirds, by Hopcroft and Tarjan's search.
    fn balanced_cut(&mut self, Component { graph, partial, pairs }: Component<'_>) -> Option<u32> {
        let size = pairs.len() as u32;
        pairs.iter().for_each(|&pair| self.reached[pair as usize] = NONE);
        let (mut clock, mut best) = (1, None);
        let mut visit = Visit { pair: pairs[0], ..Visit::default() };
        self.reached[visit.pair as usize] = 0;
        loop {
            if let Some(&head) = graph.pair_heads(visit.pair).get(visit.scanned as usize) {
                visit.scanned += 1;
                match &mut self.reached[head as usize / 2] {
                    _ if !partial.is_free(head / 2) => {}
                    reached @ &mut NONE => {
                        self.path.push(visit);
                        visit = Visit { pair: head / 2, low: clock, ..Visit::default() };
                        *reached = clock;
                        clock += 1;
                    }
                    reached => visit.low = visit.low.min(*reached),
                }
                continue;
            }
            if 3 * visit.largest.max(size - 1 - visit.hanging) <= 2 * size {
                best = best.max(Some((shuffled(visit.pair), visit.pair)));
            }
            let Some(mut parent) = self.path.pop() else { return best.map(|(_, pair)| pair) };
            if visit.low >= self.reached[parent.pair as usize] {
                let subtree = clock - self.reached[visit.pair as usize];
                parent.hanging += subtree;
                parent.largest = parent.largest.max(subtree);
            }
            parent.low = parent.low.min(visit.low);
            visit = parent;
        }
    }

    /// A pair of the thinnest layer in the middle third, counting layers from a far end, if that
    /// layer is thin beside the component's size.
    fn thin_layer(&mut self, component: Component<'_>) -> Option<u32> {
        let size = component.pairs.len();
        self.find_layers(component, component.pairs[0]);
        self.find_layers(component, self.queue[size - 1]);
        let depth = |pair: &u32| self.reached[*pair as usize];
        let middle = depth(&self.queue[size / 3])..=depth(&self.queue[2 * size / 3]);
        let layers = self.queue.chunk_by(|a, b| depth(a) == depth(b));
        layers
            .filter(|layer| middle.contains(&depth(&layer[0])) && layer.len() <= (size / 4).isqrt())
            .flat_map(|layer| layer.iter().map(|&pair| (layer.len(), shuffled(pair), pair)))
            .min()
            .map(|(.., pair)| pair)
    }

    fn find_layers(&mut self, Component { graph, partial, pairs }: Component<'_>, start: u32) {
        let depth = &mut self.reached[..];
        pairs.iter().for_each(|&pair| depth[pair as usize] = NONE);
        depth[start as usize] = 0;
        self.queue.clear();
        spread(graph, start, &mut self.queue, |pair, from| {
            let new = partial.is_free(pair) && depth[pair as usize] == NONE;
            if new {
                depth[pair as usize] = depth[from as usize] + 1;
            }
            new
        });
    }

    /// The pair with the greatest product of what its two literals settle.
    fn most_settling(&mut self, component: Component<'_>) -> u32 {
        let Component { graph, partial, pairs } = component;
        let stride = pairs.len().div_ceil(64 * SAMPLE_WORDS);
        self.count_settled(component, stride);
        let settled = |literal: u32| {
            let near = graph.heads(literal).iter().filter(|&&head| partial.is_free(head / 2));
            (stride as u64 * u64::from(self.settles[literal as usize])).max(1 + near.count() as u64)
        };
        let score = |&pair: &u32| (settled(2 * pair) * settled(2 * pair + 1), pair);
        pairs.iter().map(score).max().map_or(pairs[0], |(_, pair)| pair)
    }

    /// Fills `settles`, with every `stride`th pair as the sample.
    fn count_settled(&mut self, Component { graph, partial, pairs }: Component<'_>, stride: usize) {
        self.queue.clear();
        self.queue.extend(pairs.iter().flat_map(|&pair| [2 * pair, 2 * pair + 1]));
        self.height.sort_rising(&mut self.queue);
        self.queue.iter().for_each(|&literal| self.settles[literal as usize] = 0);
        for block in pairs.chunks(64 * stride) {
            self.queue.iter().for_each(|&literal| self.samples[literal as usize] = 0);
            for (bit, &pair) in block.iter().step_by(stride).enumerate() {
                self.samples[2 * pair as usize..][..2].fill(1 << bit);
            }
            for &literal in self.queue.iter() {
                let heads = graph.heads(literal).iter().filter(|&&head| partial.is_free(head / 2));
                let below = heads.fold(0, |bits, &head| bits | self.samples[head as usize]);
                self.samples[literal as usize] |= below;
                self.settles[literal as usize] += self.samples[literal as usize].count_ones();
            }
        }
    }
}

fn shuffled(pair: u32) -> u64 {
    Random::new(pair.into()).next_u64()
}
