//! Each stage from a file to an optimum. Run with `cargo bench --features formats`.

mod again;
mod bits;
mod families;
mod flows;

use divan::Bencher;
use mirror_poset::poset::HasseDiagram;
use mirror_poset::roommates::Instance;
use mirror_poset::{Control, Random, Workspace, generate};

fn main() {
    divan::main();
}

fn uniform(agents: usize) -> Instance<'static> {
    generate::uniform(agents, &mut Random::new(1), &Workspace::heap()).unwrap()
}

#[divan::bench_group(max_time = 1)]
mod reading {
    use mirror_poset::formats::{self, Options};

    use super::*;

    fn read(bencher: Bencher, bytes: &[u8]) {
        let bencher = bencher.counter(divan::counter::BytesCount::of_slice(bytes));
        bencher.bench(|| formats::read(bytes, &Options::new()).unwrap());
    }

    #[divan::bench(args = [100, 1000])]
    fn named_lists(bencher: Bencher, agents: usize) {
        let mut bytes = Vec::new();
        formats::write_named(&mut bytes, &uniform(agents)).unwrap();
        read(bencher, &bytes);
    }

    #[divan::bench(args = [100_000])]
    fn formula(bencher: Bencher, clauses: usize) {
        let text: String = (1..=clauses).map(|i| format!("h -{} {i} 0\n", i + 1)).collect();
        read(bencher, text.as_bytes());
    }
}

#[divan::bench_group(max_time = 1)]
mod rotation_poset {
    use mirror_poset::roommates::RotationPoset;

    use super::*;

    fn build(bencher: Bencher, instance: &Instance<'_>) {
        bencher.bench(|| RotationPoset::new(instance, &Workspace::heap()).unwrap());
    }

    #[divan::bench(args = [100, 1000])]
    fn uniform_agents(bencher: Bencher, agents: usize) {
        build(bencher, &uniform(agents));
    }

    #[divan::bench(args = [64, 256])]
    fn irving_leather_side(bencher: Bencher, side: usize) {
        build(bencher, &generate::irving_leather(side, &Workspace::heap()).unwrap());
    }
}

#[divan::bench_group(max_time = 1)]
mod closure {
    use super::*;

    fn solve(bencher: Bencher, problem: &families::Problem) {
        bencher.bench(|| mirror_poset::closure::maximum(&problem.poset, &problem.costs).unwrap());
    }

    #[divan::bench(args = [10_000, 100_000])]
    fn layered_pairs(bencher: Bencher, pairs: usize) {
        solve(bencher, &families::layered(pairs));
    }

    #[divan::bench(args = [10_000, 100_000])]
    fn hub_pairs(bencher: Bencher, pairs: usize) {
        solve(bencher, &families::hub(pairs));
    }
}

#[divan::bench_group(max_time = 1)]
mod crossing_distance {
    use super::*;

    fn measure(bencher: Bencher, problem: &families::Problem) {
        bencher.bench(|| {
            let workspace = Workspace::heap();
            let hasse = HasseDiagram::new(&problem.poset, &workspace).unwrap();
            mirror_poset::crossing::minimum(&hasse, &mut Control::new(), &workspace).unwrap()
        });
    }

    #[divan::bench(args = [2000, 20_000])]
    fn crossed_pairs(bencher: Bencher, pairs: usize) {
        measure(bencher, &families::crossed(pairs, 12));
    }

    #[divan::bench(args = [100, 200])]
    fn cubic_vertices(bencher: Bencher, vertices: usize) {
        measure(bencher, &families::cubic(vertices));
    }
}

#[divan::bench_group(max_time = 1)]
mod default_optimizer {
    use super::*;

    #[divan::bench(args = [100, 200, 300])]
    fn cubic_vertices(bencher: Bencher, vertices: usize) {
        let problem = families::cubic(vertices);
        bencher.bench(|| mirror_poset::search::minimize(&problem.poset, &problem.costs).unwrap());
    }
}

/// A poset of 1,000 pairs with `k` crossing pairs.
#[divan::bench_group(max_time = 1)]
mod against_k {
    use mirror_poset::{crossing, search};

    use super::*;

    const CROSSING_PAIRS: [usize; 4] = [1, 4, 8, 12];

    #[divan::bench(args = CROSSING_PAIRS)]
    fn maximal_elements(bencher: Bencher, k: usize) {
        let workspace = Workspace::heap();
        let hasse = HasseDiagram::new(&families::crossed(1000, k).poset, &workspace).unwrap();
        let minimum = crossing::minimum(&hasse, &mut Control::new(), &workspace).unwrap();
        bencher.bench_local(|| {
            let mut tops = minimum.orientation().maximal_elements(&workspace).unwrap();
            std::iter::from_fn(|| tops.advance().map(drop)).count()
        });
    }

    #[divan::bench(args = CROSSING_PAIRS)]
    fn crossing_optimizer(bencher: Bencher, k: usize) {
        let problem = families::crossed(1000, k);
        bencher.bench(|| crossing::minimize(&problem.poset, &problem.costs).unwrap());
    }

    #[divan::bench(args = CROSSING_PAIRS)]
    fn default_optimizer(bencher: Bencher, k: usize) {
        let problem = families::crossed(1000, k);
        bencher.bench(|| search::minimize(&problem.poset, &problem.costs).unwrap());
    }
}
