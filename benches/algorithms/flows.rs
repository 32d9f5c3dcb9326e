//! The flow on grids and pits whose edges are given on demand: cold, after a change, and nested.

use divan::Bencher;
use mirror_poset::closure::{self, Solver};
use mirror_poset::poset::{PricedEdge, PricedPoset};
use mirror_poset::{Control, Element, Poset, Random, Workspace, cut};

/// A square of pixels, each of which should agree with its neighbours.
struct Grid(usize);

impl Poset for Grid {
    fn element_count(&self) -> usize {
        self.0 * self.0
    }

    fn predecessors(&self, _: Element) -> impl Iterator<Item = Element> {
        std::iter::empty()
    }
}

impl PricedPoset for Grid {
    type Cost = i32;

    fn priced_edges(&self, pixel: Element) -> impl Iterator<Item = PricedEdge<i32>> {
        let (at, side) = (pixel.index(), self.0);
        let earlier = [(at % side > 0).then(|| at - 1), at.checked_sub(side)];
        earlier.into_iter().flatten().map(|other| PricedEdge::agrees_with(Element::new(other), 40))
    }
}

/// Noisy waves, of one length in pixels whatever the side.
fn waves(side: usize) -> Vec<i32> {
    let mut random = Random::new(1);
    let wave = |at: usize| (at as f64 / 17.0).sin();
    let level = |pixel| (30.0 * (wave(pixel % side) + wave(pixel / side))) as i32;
    (0..side * side).map(|pixel| level(pixel) + random.below(121) as i32 - 60).collect()
}

/// Benches of `SIDE` by `SIDE` blocks, from the top down. A block needs the nine above it.
struct Mine;

const SIDE: usize = 120;
const BENCHES: usize = 26;
const PRICES: usize = 20;

fn position(block: usize) -> [usize; 3] {
    [block % SIDE, block / SIDE % SIDE, block / (SIDE * SIDE)]
}

impl Poset for Mine {
    fn element_count(&self) -> usize {
        SIDE * SIDE * BENCHES
    }

    fn predecessors(&self, block: Element) -> impl Iterator<Item = Element> {
        let [x, y, z] = position(block.index());
        (0..if z == 0 { 0 } else { 9 }).map(move |step| {
            let near = |at: usize, by: usize| (at + by).clamp(1, SIDE) - 1;
            Element::new(near(x, step % 3) + SIDE * (near(y, step / 3) + SIDE * (z - 1)))
        })
    }
}

/// A block's gain at each price, in a lens of ore that thins out from the mine's centre.
fn gains() -> impl Fn(usize, Element) -> i32 {
    let mut random = Random::new(1);
    let ore = Vec::from_iter((0..Mine.element_count()).map(|block| {
        let [x, y, z] = position(block);
        let offsets = [x.abs_diff(SIDE / 2), y.abs_diff(SIDE / 2), 3 * z.abs_diff(BENCHES * 2 / 3)];
        let richness = 2000_usize.saturating_sub(offsets.iter().map(|it| it * it).sum()) / 25;
        random.below(richness + 1) as i32
    }));
    move |price, block| (price as i32 + 5) * ore[block.index()] - 100
}

#[divan::bench_group(max_time = 2)]
mod minimum_cut {
    use super::*;

    #[divan::bench(args = [316, 1000])]
    fn grid_side(bencher: Bencher, side: usize) {
        let gains = waves(side);
        bencher.bench(|| {
            Solver::priced(Grid(side), &Workspace::heap()).unwrap().maximize(&gains).unwrap()
        });
    }

    /// A source at one end and a sink at the other, with layers of 64 vertices between.
    #[divan::bench(args = [160, 1600])]
    fn network_layers(bencher: Bencher, layers: usize) {
        let (mut random, count) = (Random::new(1), 64 * layers);
        let (source, sink) = (count, count + 1);
        let ends = (0..64).flat_map(|at| [(source, at, 1 << 20), (count - 1 - at, sink, 1 << 20)]);
        let inner = (0..3 * (count - 64)).map(|arc| {
            let tail = arc / 3;
            (tail, (tail / 64 + 1) * 64 + random.below(64), 1 + random.below(1000) as i32)
        });
        let arcs = Vec::from_iter(ends.chain(inner));
        bencher.bench(|| cut::minimum(count + 2, arcs.iter().copied(), source, sink).unwrap());
    }

    #[divan::bench(args = [316, 1000])]
    fn one_pixel_changed(bencher: Bencher, side: usize) {
        let (workspace, mut random) = (Workspace::heap(), Random::new(2));
        let mut solver = Solver::priced(Grid(side), &workspace).unwrap();
        solver.maximize(&waves(side)).unwrap();
        bencher.bench_local(|| {
            let pixel = Element::new(random.below(side * side));
            solver.set_cost(pixel, random.below(601) as i32 - 300).unwrap();
            solver.solve().unwrap()
        });
    }
}

#[divan::bench_group(max_time = 2)]
mod pits {
    use super::*;

    /// At the lowest price, the middle one and the highest.
    #[divan::bench(args = [0, PRICES / 2, PRICES - 1])]
    fn one_from_cold(bencher: Bencher, price: usize) {
        let gain = gains();
        bencher.bench_local(|| closure::maximum(&Mine, &|block| gain(price, block)).unwrap());
    }

    #[divan::bench]
    fn twenty_nested(bencher: Bencher) {
        let (gain, workspace) = (gains(), Workspace::heap());
        bencher.bench_local(|| {
            let mut solver = Solver::new(Mine, &workspace).unwrap();
            solver.nested(PRICES, &gain, &mut Control::new(), &workspace).unwrap()
        });
    }
}
