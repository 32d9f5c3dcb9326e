//! The median graph, orientations, the paper's optimiser, assumptions and ranking.

#![cfg(feature = "alloc")]

#[path = "../support/mod.rs"]
mod support;

mod assumptions;
mod combinations;
mod counting;
mod crossing;
mod deprecated;
mod habits;
mod kept;
mod median;

use mirror_poset::Random;
use mirror_poset::poset::StoredPoset;
use support::posets::{Table, complete_closed_subsets, stored};

/// Seeded posets, each with a generator for whatever else a test draws. Every other one is dense in
/// conflicts, so that crossing edges are common.
fn sample(count: u64, most_pairs: usize) -> impl Iterator<Item = (Table, Random)> {
    (0..count).map(move |seed| {
        let mut random = Random::new(seed);
        if seed % 2 == 0 {
            return (Table::random(most_pairs, &mut random), random);
        }
        let pairs = most_pairs - random.below(3);
        let mut poset = Table::new(pairs, &[]);
        for _ in 0..2 * pairs {
            let ordered = usize::from(random.below(4) == 0);
            poset.relate(2 * random.below(pairs) + 1 - ordered, 2 * random.below(pairs));
        }
        (poset, random)
    })
}

/// Dense independent-set problems with their costs, which reductions alone do not solve.
fn knotty(count: u64) -> impl Iterator<Item = (Table, Vec<i64>)> {
    (0..count).map(|seed| {
        let (pairs, random) = (13, &mut Random::new(seed));
        let mut poset = Table::new(pairs, &[]);
        for _ in 0..4 * pairs {
            poset.relate(2 * random.below(pairs) + 1, 2 * random.below(pairs));
        }
        (poset, (0..pairs).flat_map(|_| [-20 - random.below(5) as i64, 0]).collect())
    })
}

fn any_subset(poset: &Table, random: &mut Random) -> u64 {
    let all = complete_closed_subsets(poset);
    all[random.below(all.len())]
}

/// The poset whose subsets are the independent sets of a graph: element `2v` takes vertex `v`.
fn independent_sets(
    vertices: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> StoredPoset<'static> {
    stored(vertices, edges.into_iter().map(|(u, v)| (2 * u + 1, 2 * v)))
}
