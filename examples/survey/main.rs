//! Measures how often random instances are solvable, and how far those are from a marriage.
//!
//!     cargo run --release --example survey [PLOT.svg]
//!
//! Prints the tables of docs/crossing-distance.md and writes its plot, in about two minutes.

mod plot;

use std::error::Error;

use mirror_poset::generate::{self, GenerateError};
use mirror_poset::roommates::{Instance, RotationPoset};
use mirror_poset::{Control, Random, Workspace, crossing};

type Model = fn(usize, &mut Random) -> Result<Instance<'static>, GenerateError>;

const UNIFORM: Model = |n, random| generate::uniform(n, random, &Workspace::heap());

const MODELS: [(&str, Model); 5] = [
    ("uniform", UNIFORM),
    ("incomplete, density 0.25", |n, random| {
        generate::incomplete(n, 0.25, random, &Workspace::heap())
    }),
    ("Mallows, φ = 0.8", |n, random| generate::mallows(n, 0.8, random, &Workspace::heap())),
    ("Mallows, φ = 1 − 4/n", |n, random| {
        generate::mallows(n, 1.0 - 4.0 / n as f64, random, &Workspace::heap())
    }),
    ("Euclidean, spread 2/n", |n, random| {
        generate::euclidean(n, 2, 2.0 / n as f64, random, &Workspace::heap())
    }),
];

/// Agents, and how many seeds to try.
const SIZES: [(usize, u64); 7] =
    [(10, 20_000), (20, 20_000), (50, 10_000), (100, 5000), (200, 2000), (500, 400), (1000, 200)];

/// The exact share of uniform instances that are solvable (Mertens, arXiv:1502.06635).
const MERTENS: [(usize, u32, u32); 2] = [(4, 26, 27), (6, 181_431_847, 194_400_000)];

/// What the seeds from 0 gave for one model at one size.
#[derive(Default)]
struct Tally {
    agents: usize,
    seeds: u64,
    solvable: u64,
    uncrossed: u64,
    largest_distance: usize,
    most_pairs: usize,
    total_pairs: usize,
}

impl Tally {
    fn measure(model: Model, agents: usize, seeds: u64) -> Result<Self, Box<dyn Error>> {
        let (workspace, mut tally) = (Workspace::heap(), Self { agents, seeds, ..Self::default() });
        for seed in 0..seeds {
            let instance = model(agents, &mut Random::new(seed))?;
            let Some(poset) = RotationPoset::new(&instance, &workspace)?.solved() else { continue };
            let minimum = crossing::minimum(&poset, &mut Control::new(), &workspace)?;
            let distance = minimum.orientation().crossing_edge_count();
            tally.solvable += 1;
            tally.uncrossed += u64::from(distance == 0);
            tally.largest_distance = tally.largest_distance.max(distance);
            tally.most_pairs = tally.most_pairs.max(poset.pair_count());
            tally.total_pairs += poset.pair_count();
        }
        Ok(tally)
    }

    fn percent_solvable(&self) -> f64 {
        100.0 * self.solvable as f64 / self.seeds as f64
    }

    /// Among the solvable instances, if there was one.
    fn percent_uncrossed(&self) -> Option<f64> {
        (self.solvable > 0).then(|| 100.0 * self.uncrossed as f64 / self.solvable as f64)
    }

    fn mean_pairs(&self) -> Option<f64> {
        (self.solvable > 0).then(|| self.total_pairs as f64 / self.solvable as f64)
    }

    fn print(&self, model: &str) {
        let Self { agents, seeds, solvable, uncrossed, largest_distance, most_pairs, .. } = self;
        let among_solvable = match self.percent_uncrossed() {
            Some(percent) => {
                format!("{uncrossed} ({percent:.2}%) | {largest_distance} | {most_pairs}")
            }
            None => "– | – | –".to_owned(),
        };
        let percent = self.percent_solvable();
        println!(
            "| {model} | {agents} | {seeds} | {solvable} ({percent:.1}%) | {among_solvable} |"
        );
    }
}

/// Fails if a measured share is more than three standard errors from the exact one.
fn check_against_mertens() -> Result<(), Box<dyn Error>> {
    println!("| agents | seeds | solvable | exact | standard errors apart |");
    println!("| ---: | ---: | ---: | ---: | ---: |");
    for (agents, numerator, denominator) in MERTENS {
        let tally = Tally::measure(UNIFORM, agents, 1_000_000)?;
        let (seeds, measured) = (tally.seeds, tally.percent_solvable());
        let exact = 100.0 * f64::from(numerator) / f64::from(denominator);
        let apart = (measured - exact).abs() / (exact * (100.0 - exact) / seeds as f64).sqrt();
        println!(
            "| {agents} | {seeds} | {measured:.3}% | {numerator}/{denominator} = {exact:.3}% | {apart:.2} |"
        );
        if apart > 3.0 {
            return Err(
                format!("the share solvable for {agents} agents is not Mertens' value").into()
            );
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).unwrap_or_else(|| "crossing-distance.svg".to_owned());
    check_against_mertens()?;

    println!(
        "\n| model | agents | seeds | solvable | distance 0 | largest distance | most dual pairs |"
    );
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    let mut series = Vec::new();
    for (name, model) in MODELS {
        let measure =
            |&(agents, seeds)| Tally::measure(model, agents, seeds).inspect(|it| it.print(name));
        series.push((name, SIZES.iter().map(measure).collect::<Result<Vec<_>, _>>()?));
    }

    std::fs::write(&path, plot::svg(&series)).map_err(|error| format!("{path}: {error}"))?;
    eprintln!("The plot is in {path}.");
    Ok(())
}
