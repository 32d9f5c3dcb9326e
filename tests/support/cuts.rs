//! Priced edges, cuts and QUBO against brute force.

use core::fmt::Debug;

use mirror_poset::closure::{self, Solver};
use mirror_poset::poset::{PricedEdge, PricedPoset};
use mirror_poset::{Control, Element, Error, MirrorPoset, Poset, Subset, Workspace};
use mirror_poset::{cut, qubo, search};

use super::memory::{check_lent, with_lent};
use super::posets::{closed_subsets, complete_closed_subsets, cost_of, is_closed, mask_of};

pub type Edge = (usize, usize, i64);

/// Any poset, with `(element, other, forward, backward)` as priced edges.
#[derive(Clone, Debug)]
pub struct Priced<P>(pub P, pub Vec<(usize, usize, i64, i64)>);

impl<P: Poset> Poset for Priced<P> {
    fn element_count(&self) -> usize {
        self.0.element_count()
    }

    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.0.predecessors(element)
    }
}

impl<P: MirrorPoset> MirrorPoset for Priced<P> {
    fn dual(&self, element: Element) -> Element {
        self.0.dual(element)
    }
}

impl<P: Poset> PricedPoset for Priced<P> {
    type Cost = i64;

    fn priced_edges(&self, element: Element) -> impl Iterator<Item = PricedEdge<i64>> {
        let mine = self.1.iter().filter(move |edge| edge.0 == element.index());
        mine.map(|&(_, other, forward, backward)| {
            PricedEdge::new(Element::new(other), forward, backward)
        })
    }
}

fn has(mask: u64, index: usize) -> bool {
    mask >> index & 1 == 1
}

/// The prices of the edges that `mask` breaks.
fn paid(poset: &impl PricedPoset<Cost = i64>, mask: u64) -> i128 {
    let edges = (0..poset.element_count())
        .flat_map(|at| poset.priced_edges(Element::new(at)).map(move |edge| (at, edge)));
    let price =
        |(at, edge): (usize, PricedEdge<i64>)| match (has(mask, at), has(mask, edge.other.index()))
        {
            (true, false) => edge.forward,
            (false, true) => edge.backward,
            _ => 0,
        };
    edges.map(price).map(i128::from).sum()
}

fn edge_count(poset: &impl PricedPoset) -> usize {
    (0..poset.element_count()).map(|at| poset.priced_edges(Element::new(at)).count()).sum()
}

/// A set, its value and a bound.
type Answer = Result<(u64, i64, i64), Error>;

fn answer(set: &Subset<'_>, value: &i64, bound: &i64, optimal: bool) -> (u64, i64, i64) {
    assert_eq!(optimal, value == bound);
    (mask_of(set), *value, *bound)
}

/// How hard to press a routine.
#[derive(Clone, Copy, Debug)]
pub struct Trial {
    pub node_limit: u64,
    /// Lent bytes, which may be too few.
    pub bytes: usize,
}

impl Trial {
    /// `routine` finds the least of `sign · value` over `sets`: on the heap, in `enough` bytes, in
    /// the trial's bytes unless they run out, and with a true bound under the node limit.
    fn check(
        self,
        sets: &[u64],
        (sign, value): (i128, impl Fn(u64) -> i128),
        enough: usize,
        routine: impl Fn(&mut Control<'_>, &Workspace<'_>) -> Answer,
    ) {
        let least = sets.iter().map(|&set| sign * value(set)).min().unwrap();
        let proven = |workspace: &Workspace<'_>| {
            let (set, found, bound) = routine(&mut Control::new(), workspace)?;
            assert!(sets.contains(&set) && found == bound && value(set) == found.into());
            Ok(found)
        };
        let expected = i64::try_from(sign * least).map_err(|_| Error::Overflow);
        assert_eq!(with_lent(enough, 1, |workspace, _| proven(&workspace)), expected);
        check_lent(self.bytes, proven);
        match routine(&mut Control::new().node_limit(self.node_limit), &Workspace::heap()) {
            Ok((set, found, bound)) => {
                assert!(sets.contains(&set) && value(set) == found.into());
                assert!(sign * i128::from(bound) <= least, "the bound {bound} is past {least}");
            }
            Err(error) => assert_eq!(error, Error::Overflow),
        }
    }
}

/// Checks maximum cut, frustration, QUBO and its persistent part, and minimum cut on the weights'
/// sizes. Returns how many variables persist.
pub fn check_graph(count: usize, edges: &[Edge], trial: Trial) -> usize {
    let (sets, given) = (Vec::from_iter(0..1 << count), || edges.iter().copied());
    let total = |weight: fn(bool, bool, i128) -> i128| {
        move |set| given().map(|(u, v, it)| weight(has(set, u), has(set, v), it.into())).sum()
    };
    let of_cut =
        |it: cut::Cut<'_, i64>| answer(it.side(), it.weight(), it.bound(), it.is_optimal());
    let with_zero = Vec::from_iter(sets.iter().copied().filter(|&set| count == 0 || has(set, 0)));

    let enough = cut::workspace_bytes::<i64>(count, edges.len());
    let across = total(|u, v, weight| if u != v { weight } else { 0 });
    trial.check(&with_zero, (-1, across), enough, |control, workspace| {
        cut::maximum_in(count, given(), control, workspace).map(of_cut)
    });
    let frustrated = total(|u, v, weight| if (u != v) == (weight > 0) { weight.abs() } else { 0 });
    trial.check(&with_zero, (1, frustrated), enough, |control, workspace| {
        cut::frustration_in(count, given(), control, workspace).map(of_cut)
    });

    let enough = qubo::workspace_bytes::<i64>(count, edges.len());
    let products = total(|u, v, weight| if u && v { weight } else { 0 });
    trial.check(&sets, (1, products), enough, |control, workspace| {
        let it = qubo::minimize_in(count, given(), control, workspace)?;
        Ok(answer(it.subset(), it.cost(), it.lower_bound(), it.is_optimal()))
    });
    let values = with_lent(enough, 1, |workspace, _| {
        qubo::persistent_part(count, given(), &mut Control::new(), &workspace).unwrap().to_vec()
    });
    let agrees = |set: &u64| (0..count).all(|v| values[v].is_none_or(|it| it == has(*set, v)));
    let least = |sets: &mut dyn Iterator<Item = u64>| sets.map(products).min();
    assert_eq!(least(&mut sets.iter().copied().filter(agrees)), least(&mut sets.iter().copied()));
    let is_submodular = given().all(|(u, v, weight)| u == v || weight <= 0);
    assert!(!is_submodular || values.iter().all(Option::is_some));

    if count >= 2 {
        let arcs = || given().map(|(u, v, weight)| (u, v, weight.saturating_abs()));
        let (sink, enough) = (count / 2, cut::minimum_workspace_bytes::<i64>(count, edges.len()));
        let sides = Vec::from_iter(with_zero.iter().copied().filter(|&set| !has(set, sink)));
        let leaving = total(|u, v, it| if u && !v { it.abs().min(i64::MAX.into()) } else { 0 });
        let least = sides.iter().copied().map(leaving).min();
        let best = sides.iter().filter(|&&side| Some(leaving(side)) == least);
        let smallest = best.fold(!0, |all, side| all & side);
        trial.check(&[smallest], (1, leaving), enough, |control, workspace| {
            cut::minimum_in(count, arcs(), 0, sink, control, workspace).map(of_cut)
        });
    }
    values.iter().flatten().count()
}

/// Checks the search and the persistent part. Returns how many pairs persist.
pub fn check_priced_search<P>(poset: &P, costs: &[i64], trial: Trial) -> usize
where
    P: MirrorPoset + PricedPoset<Cost = i64>,
{
    let (sets, count) = (complete_closed_subsets(poset), poset.element_count());
    let value = |set| cost_of(set, costs) + paid(poset, set);
    let relations =
        (0..count).map(|at| poset.predecessors(Element::new(at)).count()).sum::<usize>();
    let enough =
        search::priced_workspace_bytes::<i64>(count / 2, relations.div_ceil(2), edge_count(poset));
    trial.check(&sets, (1, value), enough, |control, workspace| {
        let it = search::minimize_priced_in(poset, costs, control, workspace)?;
        let price = i64::try_from(paid(poset, mask_of(it.subset())));
        assert_eq!(it.subset().price(poset).ok(), price.ok());
        Ok(answer(it.subset(), it.cost(), it.lower_bound(), it.is_optimal()))
    });
    let part = with_lent(enough, 1, |workspace, _| {
        mask_of(&search::persistent_part(poset, costs, &mut Control::new(), &workspace).unwrap())
    });
    let holding = sets.iter().copied().filter(|set| set & part == part);
    assert_eq!(holding.map(value).min(), sets.iter().copied().map(value).min());
    assert!(is_closed(poset, part));
    part.count_ones() as usize
}

/// Something to ask of a [`Solver`].
#[derive(Clone, Debug)]
pub enum Step {
    Maximize(Vec<i64>),
    Minimize(Vec<i64>),
    /// Pairs of an element and its new number.
    Set(Vec<(usize, i64)>),
    KeepSuccessors,
    /// First gains, and how much each rises at each of three steps.
    Nested(Vec<i64>, Vec<u8>),
}

/// Plays the steps on one solver for a graph with no negative price, and checks each total and both
/// extreme closures. Each flow stops at every `patience`-th poll, and is resumed.
pub fn check_kept(graph: &(impl PricedPoset<Cost = i64> + Debug), steps: &[Step], patience: usize) {
    let (closed, workspace) = (closed_subsets(graph), Workspace::heap());
    let prices = Vec::from_iter(closed.iter().map(|&set| paid(graph, set)));
    // The best total, and the smallest and the largest set that have it.
    let brute = |sign: i128, numbers: &[i64]| {
        let gains = closed
            .iter()
            .zip(&prices)
            .map(|(&set, paid)| (sign * cost_of(set, numbers) - paid, set));
        let best = gains.clone().map(|(gain, _)| gain).max().unwrap();
        let ties = gains.filter(|&(gain, _)| gain == best);
        let ends = ties.fold((!0, 0), |(all, any), (_, set)| (all & set, any | set));
        (i64::try_from(sign * best).map_err(|_| Error::Overflow), ends)
    };
    let count = graph.element_count();
    let enough = closure::priced_workspace_bytes::<i64>(count, edge_count(graph));
    with_lent(enough, 1, |lent, _| {
        let mut solver = Solver::priced(graph, &lent).unwrap();
        [solver.smallest(&lent), solver.maximize(&|_| 0).and_then(|_| solver.largest(&lent))]
            .map(|it| it.map(drop).unwrap())
    });

    let mut solver = Solver::priced(graph, &workspace).unwrap();
    let (mut sign, mut numbers, mut polls) = (1, vec![0; count], 0);
    for (round, step) in steps.iter().enumerate() {
        let mut observer = |_: &_| {
            polls += 1;
            [core::ops::ControlFlow::Continue(()), core::ops::ControlFlow::Break(())]
                [usize::from(polls % patience == 0)]
        };
        let control = &mut Control::new().on_poll(&mut observer);
        let mut total = match step {
            Step::Maximize(gains) => {
                (sign, numbers) = (1, gains.clone());
                solver.maximize_with(gains, control)
            }
            Step::Minimize(costs) => {
                (sign, numbers) = (-1, costs.clone());
                solver.minimize_with(costs, control)
            }
            Step::Set(changes) => {
                for &(element, number) in changes {
                    numbers[element] = number;
                    solver.set(Element::new(element), number).unwrap();
                }
                solver.resume(control)
            }
            Step::KeepSuccessors => solver.keep_successors(&workspace).and(Err(Error::Stopped)),
            Step::Nested(first, rises) => {
                let gain =
                    |step: usize, at: usize| first[at] / 64 + step as i64 * i64::from(rises[at]);
                let nested = solver.nested(
                    4,
                    |step, it| gain(step, it.index()),
                    &mut Control::new(),
                    &workspace,
                );
                let nested = nested.unwrap();
                for step in 0..4 {
                    numbers = Vec::from_iter((0..count).map(|at| gain(step, at)));
                    let (best, (smallest, _)) = brute(1, &numbers);
                    let set = nested.elements(step).map(|it| 1 << it.index()).sum();
                    assert_eq!((Ok(nested.gains()[step]), set), (best, smallest));
                }
                numbers.fill(0);
                solver.resume(control)
            }
        };
        if total == Err(Error::Stopped) {
            // Sometimes the next step finds the flow half done.
            if round % 3 == 2 && matches!(steps.get(round + 1), Some(Step::Set(_))) {
                continue;
            }
            total = solver.resume(&mut Control::new());
        }
        assert_eq!(total, brute(sign, &numbers).0, "{graph:?} {:?}", &steps[..=round]);
        if total.is_err() {
            numbers.fill(0);
        } else if round % 2 == 1 {
            let ends = [solver.smallest(&workspace), solver.largest(&workspace)];
            assert_eq!(
                ends.map(|it| mask_of(&it.unwrap())),
                <[u64; 2]>::from(brute(sign, &numbers).1)
            );
        }
    }
}
