//! Every generic routine of the crate, for tests that hold all of them to one promise.

use mirror_poset::poset::{self, Assumption, HasseDiagram, Restriction};
use mirror_poset::semilattice::{self, Orientation, Sampler};
use mirror_poset::{
    Control, Element, Error, Optimum, OrientablePoset, Outcome, Random, Subset, Workspace,
};
use mirror_poset::{closure, crossing, search};

/// What the routines work on. Nothing here need be valid.
pub struct Input<P> {
    pub poset: P,
    pub costs: Vec<i64>,
    pub subsets: [Subset<'static>; 2],
    pub assumptions: Vec<Assumption>,
}

/// Gives the routine's answer, boiled down to one number.
pub type Routine<P> = fn(&Input<P>, &Workspace<'_>) -> Result<i128, Error>;

/// How many items are taken from a lister.
pub const LISTED: usize = 2_000_000;
/// How many subsets are ranked.
pub const RANKED: usize = 3;

/// The size of a subset, or a count, as an answer.
fn number(count: usize) -> Result<i128, Error> {
    Ok(count as i128)
}

fn length(mut advance: impl FnMut() -> bool) -> Result<i128, Error> {
    number((0..LISTED).take_while(|_| advance()).count())
}

/// Each routine with its name.
pub fn all<P: OrientablePoset>() -> Vec<(&'static str, Routine<P>)> {
    [structure(), median_graph(), optimizers()].concat()
}

fn structure<P: OrientablePoset>() -> Vec<(&'static str, Routine<P>)> {
    vec![
        ("validate", |i, w| poset::validate(&i.poset, w).map(|()| 0)),
        ("validate covers", |i, w| poset::validate_covers(&i.poset, w).map(|()| 0)),
        ("covers", |i, w| number(HasseDiagram::new(&i.poset, w)?.edge_count())),
        ("uncrossed", |i, w| Ok(crossing::uncrossed_base(&i.poset, w)?.solved().is_some().into())),
        ("crossing distance", |i, w| {
            number(*crossing::minimum(&i.poset, &mut Control::new(), w)?.value())
        }),
        ("crossing pairs", |i, w| {
            number(Orientation::new(&i.poset, &i.subsets[0], w)?.crossing_pairs().count())
        }),
        ("maximal elements", |i, w| {
            let orientation = Orientation::new(&i.poset, &i.subsets[0], w)?;
            let (mut maximal, mut count) = (orientation.maximal_elements(w)?, 0);
            while let Some(top) = maximal.advance() {
                orientation.check_maximal(top, w)?;
                count += 1;
            }
            Ok(count)
        }),
        ("settled", |i, w| match Restriction::new(&i.poset, i.assumptions.iter().copied(), w)? {
            Outcome::Solved(rest) => number(rest.settled().len()),
            Outcome::Unsolvable(clash) => clash.check(&i.poset, w).map(|()| -1),
        }),
    ]
}

fn median_graph<P: OrientablePoset>() -> Vec<(&'static str, Routine<P>)> {
    vec![
        ("distance", |i, _| number(semilattice::distance(&i.poset, &i.subsets[0], &i.subsets[1])?)),
        ("median", |Input { poset, costs, subsets: [a, b], .. }, w| {
            Ok(semilattice::median(poset, &[a, b, b, a, b], w)?.cost(costs)?.into())
        }),
        ("meet", |Input { poset, costs, subsets: [a, b], .. }, w| {
            Ok(semilattice::meet(poset, a, a, b, w)?.cost(costs)?.into())
        }),
        ("join", |Input { poset, costs, subsets: [a, b], .. }, w| {
            Ok(semilattice::join(poset, a, a, b, w)?.map_or(Ok(0), |join| join.cost(costs))?.into())
        }),
        ("neighbors", |i, w| {
            let mut steps = semilattice::neighbors(&i.poset, &i.subsets[0], w)?;
            length(|| steps.advance().is_some())
        }),
        ("path", |i, w| {
            let mut steps = semilattice::shortest_path(&i.poset, &i.subsets[0], &i.subsets[1], w)?;
            length(|| steps.advance().is_some())
        }),
        ("interval", |Input { poset, subsets: [a, b], .. }, w| {
            number(semilattice::interval(poset, a, b, w)?.originals().len())
        }),
        ("list", |i, w| {
            let mut subsets = semilattice::subsets(&i.poset, w)?;
            length(|| subsets.advance().is_some())
        }),
        (
            "count",
            |i, w| Ok(semilattice::count(&i.poset, &mut Control::new(), w)?.to_f64() as i128),
        ),
        ("sample", |i, w| {
            let (random, control) = (&mut Random::new(1), &mut Control::new());
            let subset = Sampler::new(&i.poset, w)?.sample(random, control, w)?;
            subset.check_complete_closed(&i.poset).and(number(subset.len()))
        }),
    ]
}

fn optimizers<P: OrientablePoset>() -> Vec<(&'static str, Routine<P>)> {
    vec![
        ("closure", |i, w| {
            Ok((*closure::maximum_in(&i.poset, &i.costs, &mut Control::new(), w)?.value()).into())
        }),
        ("largest closure", |i, w| {
            let mut solver = closure::Solver::new(&i.poset, w)?;
            solver.minimize(&i.costs)?;
            solver.maximize(&|_: Element| 0)?;
            number(solver.largest(w)?.len())
        }),
        ("search", |i, w| {
            let best = search::Search::new(&i.poset, &i.costs)
                .run_in(&mut Control::new(), w)
                .map(crate::support::unassumed)?;
            best.check(&i.poset, &i.costs).map(|()| (*best.cost()).into())
        }),
        ("crossing optimizer", |i, w| {
            let best = search::Search::new(&i.poset, &i.costs)
                .strategy(search::Strategy::Crossing)
                .run_in(&mut Control::new(), w)
                .map(crate::support::unassumed)?;
            best.check(&i.poset, &i.costs).map(|()| (*best.cost()).into())
        }),
        ("interval optimum", |i, w| {
            let orientation = Orientation::new(&i.poset, &i.subsets[0], w)?;
            Ok((*orientation.intervals(&i.costs, w)?.cheapest(&i.subsets[1], w)?.cost()).into())
        }),
        ("assuming", |i, w| {
            let search = search::Search::new(&i.poset, &i.costs).assuming(&i.assumptions);
            let best = search.run_in(&mut Control::new(), w)?;
            Ok(best.solved().map_or(0, |best| (*best.cost()).into()))
        }),
        ("ranked", |i, w| {
            let (mut ranked, mut total) =
                (search::Search::new(&i.poset, &i.costs).ranked_in(w)?, 0);
            for _ in 0..RANKED {
                total +=
                    ranked.advance(&mut Control::new(), w)?.map_or(0, |s| i128::from(*s.cost()));
            }
            Ok(total)
        }),
    ]
}
