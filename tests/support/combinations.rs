//! Every option of a search with every other, and each way of answering, against brute force.

use core::fmt::Debug;

use mirror_poset::poset::{Assumption, Clash, PricedEdge};
use mirror_poset::search::{Problem, Search, Size, Strategy};
use mirror_poset::{Control, Element, MirrorPoset, Optimum, Outcome, Poset, Solution, Subset};
use mirror_poset::{Workspace, cut, qubo, two_sat, vertex_cover};

use super::cuts::{Priced, paid};
use super::edits::Draw;
use super::formulas::{Clauses, STRATEGIES};
use super::memory::with_lent;
use super::posets::{Table, complete_closed_subsets, cost_of, mask_of, meets, members};

/// How many solutions of a ranking are compared.
const RANKED: usize = 6;

/// The options that every problem takes.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub assumes: bool,
    pub starts: bool,
    pub strategy: Strategy,
}

impl Options {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..12).map(|at| Self {
            assumes: at & 1 > 0,
            starts: at & 2 > 0,
            strategy: STRATEGIES[at / 4],
        })
    }
}

/// A problem by its definition.
struct Truth {
    elements: usize,
    /// Each solution as a mask, with its cost.
    solutions: Vec<(u64, i128)>,
    /// Any complete set, which need not be a solution.
    complete: u64,
    /// The lent bytes that are promised to be enough, if any are.
    size: Option<Size>,
}

/// Checks a poset. The three low bits of `own` ask for its own prices, listed prices and covers.
/// Returns whether the assumptions could be met.
pub fn check_poset(table: &Table, own: usize, options: Options, draw: Draw<'_>) -> bool {
    let count = table.element_count();
    let costs = Vec::from_iter((0..count).map(|_| draw(19) as i64 - 9));
    let mut edges = || {
        let listed = if count == 0 { 0 } else { draw(count + 1) };
        let edge = |_| (draw(count), draw(count), draw(12) as i64 - 3, draw(6) as i64 - 1);
        Priced(table, (0..listed).map(edge).collect())
    };
    let (poset, mut more) = (edges(), edges());
    let listed = more.1.iter().map(|&(element, other, forward, backward)| {
        (Element::new(element), PricedEdge::new(Element::new(other), forward, backward))
    });
    let listed = Vec::from_iter(listed);

    let mut search = Search::new(&poset, &costs);
    match own & 2 > 0 {
        true => search = search.prices(&listed),
        false => more.1.clear(),
    }
    if own & 1 > 0 {
        search = search.priced();
        more.1.extend(&poset.1);
    }
    if own & 4 > 0 {
        search = search.by_covers();
    }

    let dual = |at: usize| table.dual(Element::new(at)).index();
    let halves = (0..count).filter(|&at| at < dual(at));
    let arcs: usize = (0..count).map(|at| table.predecessors(Element::new(at)).count()).sum();
    let cost = |mask| (mask, cost_of(mask, &costs) + paid(&more, mask));
    let truth = Truth {
        elements: count,
        solutions: complete_closed_subsets(table).into_iter().map(cost).collect(),
        complete: halves.map(|at| 1 << [at, dual(at)][draw(2)]).sum(),
        size: Some(Size::new(count / 2, arcs.div_ceil(2)).priced(more.1.len())),
    };
    check_changes(search.strategy(options.strategy), &more, costs.clone(), draw);
    check(|| search, &truth, options, draw)
}

/// Checks one of the four front ends, by `kind`.
pub fn check_front_end(kind: usize, options: Options, draw: Draw<'_>) -> bool {
    let count = 1 + draw(7);
    // One weight in some lists is too large for the search to narrow.
    let scale = |draw: Draw<'_>| if draw(40) == 0 { 1 << 56 } else { 1 };
    let edge = |draw: Draw<'_>| (draw(count), draw(count), (draw(13) as i64 - 6) * scale(draw));
    let edges = Vec::from_iter((0..draw(3 * count)).map(|_| edge(draw)));
    let has = |mask: u64, at: usize| mask >> at & 1 == 1;
    let summed = |counts: &dyn Fn(bool, bool) -> bool, mask| {
        let counted = edges.iter().filter(|&&(u, v, _)| counts(has(mask, u), has(mask, v)));
        (mask, counted.map(|edge| i128::from(edge.2)).sum::<i128>())
    };
    let (masks, complete) = (0..1_u64 << count, draw(1 << count) as u64);
    let truth = |solutions, size| Truth { elements: count, solutions, complete, size };
    let size = Some(Size::new(count, 0).priced(edges.len()));
    match kind % 4 {
        0 => {
            let truth = truth(masks.map(|mask| summed(&|u, v| u && v, mask)).collect(), size);
            check(|| qubo::search(count, edges.clone()), &truth, options, draw)
        }
        1 => {
            let truth = truth(masks.map(|mask| summed(&|u, v| u != v, mask)).collect(), size);
            check(|| cut::search(count, edges.clone()), &truth, options, draw)
        }
        2 => {
            let weights = Vec::from_iter((0..count).map(|_| (draw(9) as i64 - 1) * scale(draw)));
            let covers =
                masks.filter(|&mask| edges.iter().all(|&(u, v, _)| has(mask, u) || has(mask, v)));
            let truth = truth(covers.map(|mask| (mask, cost_of(mask, &weights))).collect(), None);
            let ends = || edges.iter().map(|&(u, v, _)| (u, v));
            check(|| vertex_cover::search(count, ends(), &weights), &truth, options, draw)
        }
        _ => check_formula(count, options, draw),
    }
}

fn check_formula(variables: usize, options: Options, draw: Draw<'_>) -> bool {
    let clause = |draw: Draw<'_>| {
        let length = [1, 2, 2, 2, 2][draw(5)];
        Vec::from_iter((0..length).map(|_| [1, -1][draw(2)] * (1 + draw(variables) as i64)))
    };
    let hard = Vec::from_iter((0..draw(2 * variables)).map(|_| clause(draw)));
    let soft = Vec::from_iter((0..draw(3 * variables)).map(|_| (draw(9) as u64, clause(draw))));
    // Variable `v` is true as element `2v`, and false as `2v + 1`.
    let literals =
        |values: usize| (0..variables).map(|at| 1 << (2 * at + (values >> at & 1))).sum();
    let holds = |mask: u64, clause: &[i64]| {
        let element = |literal: i64| 2 * (literal.abs() - 1) + i64::from(literal < 0);
        clause.iter().any(|&literal| mask >> element(literal) & 1 == 1)
    };
    let cost = |mask| {
        let failed = soft.iter().filter(|(_, clause)| !holds(mask, clause));
        (mask, failed.map(|&(weight, _)| i128::from(weight)).sum())
    };
    let models = (0..1 << variables).map(literals);
    let models = models.filter(|&mask| hard.iter().all(|clause| holds(mask, clause)));
    let (solutions, complete) = (Vec::from_iter(models.map(cost)), literals(draw(1 << variables)));
    let truth = Truth { elements: 2 * variables, solutions, complete, size: None };

    let heap = &Workspace::heap();
    let formula = Clauses { variables, hard, soft }.build(heap);
    match two_sat::search(&formula, heap).unwrap() {
        Outcome::Solved(search) => check(|| search, &truth, options, draw),
        Outcome::Unsolvable(proof) => {
            assert!(truth.solutions.is_empty() && proof.refutes(&formula, heap).unwrap());
            false
        }
    }
}

/// Asks each question of the search that `make` gives, under `options`.
fn check<'a, P>(
    make: impl Fn() -> Search<'a, P>,
    truth: &Truth,
    options: Options,
    draw: Draw<'_>,
) -> bool
where
    P: Problem<Cost: Copy + Debug + PartialEq + Into<i128>>,
{
    let heap = &Workspace::heap();
    let pin_count = if options.assumes && truth.elements > 0 { 1 + draw(3) } else { 0 };
    let pin = |_| [Assumption::In, Assumption::Out][draw(2)](Element::new(draw(truth.elements)));
    let pins = Vec::from_iter((0..pin_count).map(pin));
    let start = match draw(2) {
        0 => truth.complete,
        _ => truth.solutions[draw(truth.solutions.len())].0,
    };
    let start_set = Subset::from_elements(truth.elements, members(start).map(Element::new), heap);
    let start_set = start_set.unwrap();
    let search = || {
        let search = make().assuming(&pins).strategy(options.strategy);
        if options.starts { search.starting_from(&start_set) } else { search }
    };

    let mut allowed = truth.solutions.clone();
    allowed.retain(|&(mask, _)| pins.iter().all(|&pin| meets(mask, pin)));
    allowed.sort_by_key(|&(_, cost)| cost);
    let least = allowed.first().map(|&(_, cost)| cost);
    let checked = |solution: &Solution<'_, P::Cost>| {
        let found = (mask_of(solution.subset()), (*solution.cost()).into());
        assert!(allowed.contains(&found), "{found:?} is no solution: {options:?}");
        assert!(Some((*solution.lower_bound()).into()) <= least);
        assert_eq!(search().check(solution, heap), Ok(()));
        found
    };
    let check_clash = |clash: Clash| {
        let pair = clash.assumptions();
        assert!(pair.iter().all(|pin| pins.contains(pin)));
        assert!(!truth.solutions.iter().any(|&(mask, _)| pair.iter().all(|&pin| meets(mask, pin))));
    };
    let check_optimum = |outcome: Outcome<Solution<'_, P::Cost>, Clash>| match outcome {
        Outcome::Solved(best) => assert!(best.is_proven() && Some(checked(&best).1) == least),
        Outcome::Unsolvable(clash) => check_clash(clash),
    };
    let bytes = |of: fn(Size) -> usize| {
        truth.size.map_or(1 << 18, |size| of(size.strategy(options.strategy)))
    };

    check_optimum(search().run().unwrap());
    with_lent(bytes(Size::to_run::<P::Cost>), 1, |lent, _| {
        check_optimum(search().run_in(&mut Control::new(), &lent).unwrap());
        match search().persistent_part_in(&mut Control::new(), &lent).unwrap() {
            Outcome::Solved(part) => {
                let agrees = |&&(mask, _): &&_| part.iter().all(|&held| meets(mask, held));
                assert_eq!(allowed.iter().find(agrees).map(|&(_, cost)| cost), least);
                assert!(truth.solutions.iter().filter(agrees).all(|found| allowed.contains(found)));
            }
            Outcome::Unsolvable(clash) => check_clash(clash),
        }
    });

    let stopped = search().run_in(&mut Control::new().node_limit(0), heap).unwrap();
    if let Some((_, cost)) = stopped.solved().as_ref().map(checked) {
        let valid_start = allowed.iter().find(|&&(mask, _)| options.starts && mask == start);
        assert!(valid_start.is_none_or(|&(_, at_start)| cost <= at_start));
    }

    with_lent(bytes(|size| size.to_rank::<P::Cost>(RANKED)), 1, |lent, _| {
        let (mut ranked, mut listed) = (search().ranked_in(&lent).unwrap(), Vec::new());
        ranked.reserve(RANKED, &lent).unwrap();
        for _ in 0..RANKED {
            listed.extend(ranked.advance(&mut Control::new(), &lent).unwrap().map(checked));
        }
        assert!(listed.iter().map(|found| found.1).eq(allowed.iter().take(RANKED).map(|it| it.1)));
        assert!((1..listed.len()).all(|at| !listed[..at].contains(&listed[at])));
    });

    with_lent(bytes(Size::to_keep::<P::Cost>), 1, |lent, _| {
        let mut solver = search().keep_in(&lent).unwrap();
        check_optimum(solver.solve_in(&mut Control::new(), &lent).unwrap());
        solver.retract_all();
        let free = super::unassumed(solver.solve_in(&mut Control::new(), &lent).unwrap());
        let least = truth.solutions.iter().map(|&(_, cost)| cost).min();
        assert_eq!(Some((*free.cost()).into()), least);
        let is_allowed = pins.iter().all(|pin| pin.holds_for(free.subset()));
        assert_eq!(search().check(&free, heap).is_ok(), is_allowed);
    });
    least.is_some()
}

/// A copy of a kept solver follows changes of costs and prices, and the original does not.
fn check_changes(
    search: Search<'_, impl Problem<Cost = i64>>,
    poset: &Priced<&Table>,
    mut costs: Vec<i64>,
    draw: Draw<'_>,
) {
    let cost =
        |outcome: Result<_, _>| *super::unassumed::<Solution<'_, i64>>(outcome.unwrap()).cost();
    let (mut original, mut poset) = (search.keep().unwrap(), poset.clone());
    let before = cost(original.solve());
    let mut solver = original.clone();
    for _ in 0..costs.len().min(3) {
        let element = draw(costs.len());
        costs[element] = draw(19) as i64 - 9;
        solver.set_cost(Element::new(element), costs[element]).unwrap();
        if let Some(&(a, b, ..)) = poset.1.get(draw(poset.1.len() + 1)) {
            let [not_a, not_b] = [a, b].map(|end| poset.0.dual(Element::new(end)).index());
            let replaced = [(a, b), (b, a), (not_a, not_b), (not_b, not_a)];
            poset.1.retain(|edge| !replaced.contains(&(edge.0, edge.1)));
            let (forward, backward) = (draw(12) as i64 - 3, draw(6) as i64);
            poset.1.push((b, a, forward, backward));
            let edge = PricedEdge::new(Element::new(a), forward, backward);
            solver.set_price(Element::new(b), edge).unwrap();
        }
        let totals = complete_closed_subsets(poset.0).into_iter();
        let least = totals.map(|mask| cost_of(mask, &costs) + paid(&poset, mask)).min();
        assert_eq!(Some(cost(solver.solve()).into()), least, "{poset:?} {costs:?}");
    }
    assert_eq!(cost(original.solve()), before);
}
