use std::collections::BTreeMap;

use mirror_poset::semilattice::{self, Count, Sampler};
use mirror_poset::{Control, Element, Error, MirrorPoset, Random, Workspace};

use crate::support::lattices::{listed, stop_at_each_poll};
use crate::support::posets::{Table, complete_closed_subsets, mask_of};
use crate::{independent_sets, sample, stored};

/// Counts too large to write down are compared by their remainders.
const PRIME: u64 = 1_000_000_007;

fn count(poset: &impl MirrorPoset) -> Count<'static> {
    semilattice::count(poset, &mut Control::new(), &Workspace::heap()).unwrap()
}

fn remainder(count: &Count<'_>) -> u64 {
    count.to_string().bytes().fold(0, |high, digit| (10 * high + u64::from(digit - b'0')) % PRIME)
}

/// Each cell is joined to the one before it in its row and in its column.
fn grid(width: usize, length: usize) -> impl Iterator<Item = (usize, usize)> {
    let across = (0..width * length).filter(move |v| v % width > 0).map(|v| (v - 1, v));
    across.chain((width..width * length).map(move |v| (v - width, v)))
}

#[test]
fn counts_agree_with_listing_on_larger_posets() {
    for (poset, _) in sample(100, 20) {
        assert_eq!(count(&poset).to_u128(), Some(listed(&poset).len() as u128));
    }
}

#[test]
fn grids_have_their_published_counts() {
    // OEIS A006506, the independent sets of a square grid.
    assert_eq!(count(&independent_sets(64, grid(8, 8))).to_string(), "660647962955");
    // The closed sets of a product of two chains are the lattice paths: 60 choose 30.
    let product = stored(900, grid(30, 30).map(|(u, v)| (2 * u, 2 * v)));
    assert_eq!(count(&product).to_u128(), Some(118_264_581_564_861_424));
}

#[test]
fn counts_convert_up_to_the_edge_of_u128() {
    let [below, at] = [127, 128].map(|pairs| count(&stored(pairs, [])));
    assert_eq!((below.to_u128(), at.to_u128()), (Some(1 << 127), None));
    assert_eq!(at.to_string(), "340282366920938463463374607431768211456");
    assert!((at.to_f64() / 2_f64.powi(128) - 1.0).abs() < 1e-14);
    assert!(count(&stored(3, [])) < below && below < at);
}

#[test]
fn trees_of_every_shape_are_counted() {
    let (n, random) = (20_000, &mut Random::new(1));
    let shapes: [fn(usize, &mut Random) -> usize; 5] = [
        |v, _| v - 1,
        |_, _| 0,
        |v, _| (v - 1) / 2,
        |v, random| random.below(v),
        |v, random| v - 1 - random.below(v.min(8)),
    ];
    for parent_of in shapes {
        // A child's literal, and one of its parent's that it needs.
        let mut link = |v| (2 * parent_of(v, random) + random.below(2), 2 * v + random.below(2));
        let links: Vec<_> = (1..n).map(&mut link).collect();
        let mut ways = vec![1_u64; 2 * n];
        for &(needed, child) in links.iter().rev() {
            ways[needed] = ways[needed] * (ways[child] + ways[child ^ 1]) % PRIME;
            ways[needed ^ 1] = ways[needed ^ 1] * ways[child ^ 1] % PRIME;
        }
        assert_eq!(remainder(&count(&stored(n, links))), (ways[0] + ways[1]) % PRIME);
    }
}

#[test]
fn a_long_ladder_is_counted() {
    // The Pell recurrence, OEIS A001333.
    let expected =
        (0..5000).fold((1, 1), |(before, last), _| (last, (2 * last + before) % PRIME)).1;
    assert_eq!(remainder(&count(&independent_sets(10_000, grid(2, 5000)))), expected);
}

#[test]
fn a_small_workspace_changes_neither_counts_nor_samples() {
    let poset = independent_sets(49, grid(7, 7));
    let run = |workspace: &Workspace<'static>| {
        let control = &mut Control::new();
        let count = semilattice::count(&poset, control, workspace).unwrap();
        let (mut sampler, random) = (Sampler::new(&poset, workspace).unwrap(), &mut Random::new(5));
        (count, [(); 5].map(|()| sampler.sample(random, control, workspace).unwrap()))
    };
    let (ample, limit) = (Workspace::heap(), 16_000);
    assert_eq!(run(&ample), run(&Workspace::heap_with_limit(limit)));
    assert!(ample.peak() > 2 * limit, "the peak is only {}", ample.peak());
}

#[test]
fn samples_are_uniform() {
    let workspace = &Workspace::heap();
    let (mut chi_squared, mut freedom) = (0.0, 0.0_f64);
    for (poset, mut random) in sample(60, 7) {
        let (all, mut sampler) =
            (complete_closed_subsets(&poset), Sampler::new(&poset, workspace).unwrap());
        let mut hits = BTreeMap::new();
        for _ in 0..50 * all.len() {
            let subset = sampler.sample(&mut random, &mut Control::new(), workspace).unwrap();
            *hits.entry(mask_of(&subset)).or_insert(0.0_f64) += 1.0;
        }
        assert!(hits.keys().eq(&all));
        chi_squared += hits.values().map(|hits| (hits - 50.0).powi(2) / 50.0).sum::<f64>();
        freedom += all.len() as f64 - 1.0;
    }
    assert!((chi_squared - freedom).abs() < 4.0 * (2.0 * freedom).sqrt());
}

#[test]
fn samples_stay_uniform_past_two_to_the_128() {
    let (poset, workspace) = (independent_sets(400, grid(1, 400)), &Workspace::heap());
    let (mut sampler, random) = (Sampler::new(&poset, workspace).unwrap(), &mut Random::new(2));
    let mut taken = [0.0_f64; 400];
    for _ in 0..1000 {
        let subset = sampler.sample(random, &mut Control::new(), workspace).unwrap();
        (0..400).filter(|v| subset.contains(Element::new(2 * v))).for_each(|v| taken[v] += 0.001);
    }
    // Far from the ends of a path, a vertex is in this share of its independent sets.
    let share = (5.0 - 5_f64.sqrt()) / 10.0;
    assert!(taken[10..390].iter().all(|taken| (taken - share).abs() < 0.06));
}

#[test]
fn a_stopped_count_is_an_error_and_a_stopped_sampler_still_serves() {
    let (poset, workspace) = (Table::running_example(), &Workspace::heap());
    let stops = stop_at_each_poll(|control| {
        let count = semilattice::count(&poset, control, workspace).map(|count| count.to_u128());
        assert_eq!(count, if control.is_stopped() { Err(Error::Stopped) } else { Ok(Some(7)) });
    });
    assert!(stops > 0);

    let poset = independent_sets(16, grid(4, 4));
    let draw = |sampler: &mut Sampler<'static>, control: &mut Control<'_>| {
        sampler.sample(&mut Random::new(3), control, workspace)
    };
    let expected = draw(&mut Sampler::new(&poset, workspace).unwrap(), &mut Control::new());
    let stops = stop_at_each_poll(|control| {
        let mut sampler = Sampler::new(&poset, workspace).unwrap();
        assert_eq!(draw(&mut sampler, control).is_err(), control.is_stopped());
        assert_eq!(draw(&mut sampler, &mut Control::new()), expected);
    });
    assert!(stops > 10);
}

/// The independent sets of a grid modulo `modulus`, row by row.
fn grid_count(rows: usize, columns: usize, modulus: u128) -> u128 {
    let lawful: Vec<u32> = (0..1 << columns).filter(|row| row & row >> 1 == 0).collect();
    let mut ways: Vec<u128> = lawful.iter().map(|&row| (row == 0).into()).collect();
    for _ in 0..=rows {
        let after = |&row: &u32| {
            lawful.iter().zip(&ways).filter(|it| it.0 & row == 0).map(|it| it.1).sum::<u128>()
                % modulus
        };
        ways = lawful.iter().map(after).collect();
    }
    ways[0]
}

#[test]
fn narrow_grids_are_counted_in_few_nodes() {
    for (rows, columns) in [(9, 9), (30, 8)] {
        // Two grids and three lone vertices.
        let size = rows * columns;
        let edges = grid(columns, rows).flat_map(|(u, v)| [(u, v), (size + 3 + u, size + 3 + v)]);
        let poset = independent_sets(2 * size + 3, edges);
        let mut control = Control::new().node_limit(40_000);
        let count =
            semilattice::count(&poset, &mut control, &Workspace::heap()).unwrap().to_string();
        let remainder = |modulus| {
            count.bytes().fold(0, |n, digit| (10 * n + u128::from(digit - b'0')) % modulus)
        };
        for modulus in [10_u128.pow(18), (1 << 61) - 1] {
            assert_eq!(remainder(modulus), 8 * grid_count(rows, columns, modulus).pow(2) % modulus);
        }
    }
}
