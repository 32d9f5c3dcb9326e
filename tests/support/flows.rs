//! A kept closure solver against brute force, after any changes, stops and errors.

use core::ops::ControlFlow::{Break, Continue};

use mirror_poset::closure::{self, Solver};
use mirror_poset::poset::{Assumption, PricedEdge, PricedPoset};
use mirror_poset::{Control, Element, Error, Optimum, Outcome, Poset, Workspace};

use super::closures::Needs;
use super::cuts::{Priced, edge_count, paid};
use super::memory::with_lent;
use super::posets::{closed_subsets, cost_of, is_closed, mask_of, meets};

/// Something to ask of a [`Solver`].
#[derive(Clone, Debug)]
pub enum Step {
    Maximize(Vec<i64>),
    Minimize(Vec<i64>),
    /// Pairs of an element and its new number.
    Set(Vec<(usize, i64)>),
    /// New prices for the edge at this place, if the list is that long.
    Price(usize, i64, i64),
    /// Makes an assumption, or retracts it if it is in force.
    Toggle(Assumption),
    KeepSuccessors,
    /// First gains, and how much each rises at each of three steps.
    Nested(Vec<i64>, Vec<u8>),
}

/// What the solver should now hold.
struct Model {
    graph: Priced<Needs>,
    /// 1 for gains, and -1 for costs.
    sign: i128,
    numbers: Vec<i64>,
    assumed: Vec<Assumption>,
}

impl Model {
    fn gain(&self, set: u64) -> i128 {
        self.sign * cost_of(set, &self.numbers) - paid(&self.graph, set)
    }

    /// The best gain, and the smallest and the largest set that have it.
    fn best(&self) -> Option<(i128, [u64; 2])> {
        let mut sets = closed_subsets(&self.graph);
        sets.retain(|&set| self.assumed.iter().all(|&assumption| meets(set, assumption)));
        let best = sets.iter().map(|&set| self.gain(set)).max()?;
        let ties = sets.into_iter().filter(|&set| self.gain(set) == best);
        Some((best, ties.fold([!0, 0], |[all, any], set| [all & set, any | set])))
    }

    /// The flow keeps to the edges, and leaves the elements with just the best gain.
    fn check_flows(&self, flows: &[(usize, usize, i64)], best: i128) {
        let mut left =
            Vec::from_iter(self.numbers.iter().map(|&gain| self.sign * i128::from(gain)));
        for &(from, to, amount) in flows {
            left[from] -= i128::from(amount);
            left[to] += i128::from(amount);
            let between = flows.iter().filter(|flow| (flow.0, flow.1) == (from, to));
            let carried: i128 = between.map(|flow| i128::from(flow.2)).sum();
            let room = self.graph.1.iter().map(|&(element, other, forward, backward)| {
                i128::from(forward) * i128::from((element, other) == (from, to))
                    + i128::from(backward) * i128::from((other, element) == (from, to))
            });
            assert!(amount > 0 && (self.graph.0.0[from].contains(&to) || carried <= room.sum()));
        }
        assert_eq!(left.into_iter().filter(|&gain| gain > 0).sum::<i128>(), best);
    }
}

/// Plays the steps on one solver for a graph with no negative price, and checks each total, both
/// extreme closures and the flow. Each flow stops at every `patience`-th poll, and is resumed.
pub fn check_kept(graph: &impl PricedPoset<Cost = i64>, steps: &[Step], patience: usize) {
    let (count, heap) = (graph.element_count(), &Workspace::heap());
    with_lent(closure::priced_workspace_bytes::<i64>(count, edge_count(graph)), 1, |lent, _| {
        let mut solver = Solver::priced(graph, &lent).unwrap();
        [solver.smallest(&lent), solver.largest(&lent)].map(|set| set.map(drop).unwrap())
    });

    let mut model =
        Model { graph: listed(graph), sign: 1, numbers: vec![0; count], assumed: vec![] };
    let (mut solver, mut polls) = (Solver::priced(graph, heap).unwrap(), 0);
    for (round, step) in steps.iter().enumerate() {
        play(step, &mut solver, &mut model);
        let mut observer = |_: &_| {
            polls += 1;
            if polls % patience == 0 { Break(()) } else { Continue(()) }
        };
        let mut answer = solver.solve_in(&mut Control::new().on_poll(&mut observer), heap);
        if matches!(answer, Err(Error::Stopped)) {
            // Sometimes the next step finds the flow half done.
            if round % 3 == 2 {
                continue;
            }
            solver = solver.clone();
            answer = solver.solve();
        }
        let context = format!("{:?} {:?}", model.graph, &steps[..=round]);
        match (answer, model.best()) {
            (Ok(Outcome::Solved(found)), Some((best, ends))) => {
                let set = mask_of(found.subset());
                assert_eq!(model.sign * i128::from(*found.value()), best, "{context}");
                assert!(model.gain(set) == best && is_closed(graph, set), "{context}");
                assert!(model.assumed.iter().all(|&assumption| meets(set, assumption)));
                if round % 2 == 1 {
                    let found = [solver.smallest(heap), solver.largest(heap)];
                    assert_eq!(found.map(|set| mask_of(&set.unwrap())), ends, "{context}");
                }
                match solver.flows(heap) {
                    Ok(flows) if model.assumed.is_empty() => model.check_flows(&flows, best),
                    other => assert!(matches!(other, Ok(_) | Err(Error::Overflow))),
                }
            }
            (Ok(Outcome::Unsolvable(clash)), None) => {
                let pair = clash.assumptions();
                assert!(pair.iter().all(|assumption| model.assumed.contains(assumption)));
                let meets_both = |set: &u64| pair.iter().all(|&assumption| meets(*set, assumption));
                assert!(!closed_subsets(graph).iter().any(meets_both), "{context}");
            }
            (Err(Error::Overflow), Some((best, _)))
                if i64::try_from(model.sign * best).is_err() => {}
            (answer, best) => panic!("{answer:?} for {best:?}: {context}"),
        }
    }
}

fn listed(graph: &impl PricedPoset<Cost = i64>) -> Priced<Needs> {
    let elements = || (0..graph.element_count()).map(Element::new);
    let needs = elements().map(|upper| graph.predecessors(upper).map(Element::index).collect());
    let edges = elements().flat_map(|element| {
        let edges = graph.priced_edges(element);
        edges.map(move |edge| (element.index(), edge.other.index(), edge.forward, edge.backward))
    });
    Priced(Needs(needs.collect()), edges.collect())
}

fn play(step: &Step, solver: &mut Solver<'_, impl Poset, i64>, model: &mut Model) {
    let heap = &Workspace::heap();
    match step {
        Step::Maximize(gains) => {
            (model.sign, model.numbers) = (1, gains.clone());
            solver.set_gains(gains).unwrap();
        }
        Step::Minimize(costs) => {
            (model.sign, model.numbers) = (-1, costs.clone());
            solver.set_costs(costs).unwrap();
        }
        Step::Set(changes) => {
            for &(element, number) in changes {
                model.numbers[element] = number;
                solver.set_cost(Element::new(element), number).unwrap();
            }
        }
        &Step::Price(place, forward, backward) => {
            let Some(&(a, b, ..)) = model.graph.1.get(place).filter(|edge| edge.0 != edge.1) else {
                return;
            };
            model.graph.1.retain(|edge| ![(a, b), (b, a)].contains(&(edge.0, edge.1)));
            model.graph.1.push((b, a, forward, backward));
            let edge = PricedEdge::new(Element::new(a), forward, backward);
            solver.set_price(Element::new(b), edge).unwrap();
        }
        &Step::Toggle(assumption) => {
            let was_assumed = model.assumed.contains(&assumption);
            assert_eq!(solver.retract(assumption), was_assumed);
            model.assumed.retain(|&other| other != assumption);
            if !was_assumed {
                solver.assume(assumption).unwrap();
                model.assumed.push(assumption);
            }
            assert_eq!(solver.assumptions().count(), model.assumed.len());
        }
        Step::KeepSuccessors => solver.keep_successors(heap).unwrap(),
        Step::Nested(first, rises) => {
            solver.retract_all();
            model.assumed.clear();
            let gain = |step: usize, at: usize| first[at] / 64 + step as i64 * i64::from(rises[at]);
            let of_element = |step, element: Element| gain(step, element.index());
            let nested = solver.nested(4, of_element, &mut Control::new(), heap).unwrap();
            let sign = core::mem::replace(&mut model.sign, 1);
            for step in 0..4 {
                model.numbers = Vec::from_iter((0..first.len()).map(|at| gain(step, at)));
                let (best, [smallest, _]) = model.best().unwrap();
                let set = nested.elements(step).map(|element| 1 << element.index()).sum();
                assert_eq!((nested.gains()[step].into(), set), (best, smallest));
            }
            model.sign = sign;
            model.numbers.fill(0);
        }
    }
}
