//! Seeded posets and costs for the benchmarks.

use mirror_poset::poset::{PosetBuilder, StoredPoset};
use mirror_poset::{Element, Random, Workspace};

/// A mirror poset with a cost for each element.
pub struct Problem {
    pub poset: StoredPoset<'static>,
    pub costs: Vec<i32>,
}

/// Even elements gain `gains`; each relation is `(lower, upper)`.
fn problem(gains: &[i32], relations: impl IntoIterator<Item = (usize, usize)>) -> Problem {
    let workspace = Workspace::heap();
    let mut builder = PosetBuilder::new(gains.len(), &workspace).unwrap();
    for (lower, upper) in relations {
        builder.relate(Element::new(lower), Element::new(upper)).unwrap();
    }
    Problem {
        poset: builder.build().unwrap(),
        costs: gains.iter().flat_map(|gain| [-gain, 0]).collect(),
    }
}

/// Layers in which each even element needs three nearby ones in the layer below, and the width.
fn layers(pairs: usize, random: &mut Random) -> (Vec<(usize, usize)>, usize) {
    let width = 2 * pairs.isqrt();
    let mut below =
        |pair: usize| (pair / width - 1) * width + (pair + width + random.below(7) - 3) % width;
    let uppers = (width..pairs).flat_map(|pair| [pair; 3]);
    (uppers.map(|pair| (2 * below(pair), 2 * pair)).collect(), width)
}

/// Layers with mixed costs and crossing distance 0.
pub fn layered(pairs: usize) -> Problem {
    let mut random = Random::new(1);
    let gains: Vec<i32> = (0..pairs).map(|_| random.below(20) as i32 - 9).collect();
    problem(&gains, layers(pairs, &mut random).0)
}

/// Layers that only cost, under `k` disjoint conflicts between valuable elements. Based at the odd
/// elements, it has `k` crossing pairs and `2^k` maximal elements.
pub fn crossed(pairs: usize, k: usize) -> Problem {
    let mut random = Random::new(1);
    let mut gains: Vec<i32> = (0..pairs).map(|_| -1 - random.below(9) as i32).collect();
    let (mut relations, width) = layers(pairs, &mut random);
    for top in pairs..pairs + 2 * k {
        gains.push(((12 * pairs + random.below(3 * pairs)) / (2 * k)) as i32);
        relations.extend([(); 3].map(|()| (2 * (pairs - 1 - random.below(width)), 2 * top)));
    }
    relations.extend((pairs..pairs + 2 * k).step_by(2).map(|top| (2 * top + 1, 2 * top + 2)));
    problem(&gains, relations)
}

/// Many gains that all need one cost, which is a little more than their sum.
pub fn hub(pairs: usize) -> Problem {
    let gains: Vec<i32> = [-(pairs as i32)].into_iter().chain((1..pairs).map(|_| 1)).collect();
    let spokes = (1..pairs).flat_map(|pair| [(0, 2 * pair), (2 * (pair - pair % 2), 2 * pair)]);
    problem(&gains, spokes)
}

/// Copies of a ring of ten conflicts with chords, each a component with crossing edges.
pub fn components(count: usize) -> Problem {
    let mut random = Random::new(1);
    let gains: Vec<i32> = (0..10 * count).map(|_| 1 + random.below(9) as i32).collect();
    let within = |pair: usize, step: usize| pair - pair % 10 + (pair + step) % 10;
    let edges = (0..10 * count).flat_map(|pair| [1, 4].map(|step| (pair, within(pair, step))));
    problem(&gains, edges.map(|(a, b)| (2 * a + 1, 2 * b)))
}

/// Independent set in a ring with random chords, where every vertex has degree 3 or a little less.
pub fn cubic(vertices: usize) -> Problem {
    let mut ends: Vec<usize> = (0..vertices).collect();
    Random::new(1).shuffle(&mut ends);
    let ring = (0..vertices).map(|vertex| (vertex, (vertex + 1) % vertices));
    let edges = ring.chain(ends.chunks_exact(2).map(|chord| (chord[0], chord[1])));
    problem(&vec![1; vertices], edges.map(|(a, b)| (2 * a + 1, 2 * b)))
}
