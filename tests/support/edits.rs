//! Kept solvers under any sequence of changes, stops and shortages, against fresh solves.

use std::sync::atomic::AtomicBool;

use mirror_poset::poset::Assumption;
use mirror_poset::two_sat::{self, Literal};
use mirror_poset::{Control, Element, Error, MirrorPoset, Outcome, Workspace, search};

use super::formulas::Clauses;

/// Gives a number below its argument, from a seed or from a fuzzer's bytes.
pub type Draw<'a> = &'a mut dyn FnMut(usize) -> usize;

/// How the solves after some edits ended.
#[derive(Debug, Default)]
pub struct Endings {
    pub optimal: usize,
    pub stopped: usize,
    pub clashed: usize,
    pub short_of_memory: usize,
}

/// A few components: small ones of any shape, and balanced ones large enough to keep a flow.
pub fn components(draw: Draw<'_>) -> Clauses {
    let mut clauses = Clauses::default();
    for _ in 0..1 + draw(3) {
        let balanced = draw(2) == 0;
        let (first, size) = (clauses.variables, if balanced { 34 + draw(12) } else { 1 + draw(9) });
        let signs: Vec<i64> = (0..size).map(|_| [1, -1][draw(2)]).collect();
        let soft_in_four = draw(4);
        for link in 1..size + draw(size + 1) {
            let (a, b) = if link < size { (link, draw(link)) } else { (draw(size), draw(size)) };
            let (a, b) = if draw(8) == 0 { (b, a) } else { (a, b) };
            let turned = if !balanced && draw(2) == 0 { -1 } else { 1 };
            let literal = |i: usize| signs[i] * (first + i + 1) as i64;
            let clause = vec![-literal(a), turned * literal(b)];
            if draw(4) < soft_in_four {
                clauses.soft.push((draw(12) as u64, clause));
            } else {
                clauses.hard.push(clause);
            }
        }
        clauses.variables += size;
    }
    for _ in 0..draw(6) {
        let unit = [any_literal(clauses.variables, draw)];
        clauses.soft.push((draw(12) as u64, unit[..draw(8).min(1)].to_vec()));
    }
    clauses
}

fn any_literal(variables: usize, draw: Draw<'_>) -> i64 {
    [1, -1][draw(2)] * (1 + draw(variables) as i64)
}

fn any_cost(draw: Draw<'_>) -> i64 {
    draw(19) as i64 - 9
}

/// Runs `solve` freely, or with a stop or too little memory. `None` if memory ran out.
fn attempt<T>(
    draw: Draw<'_>,
    endings: &mut Endings,
    solve: impl FnOnce(&mut Control<'_>, &Workspace<'static>) -> Result<T, Error>,
) -> Option<(T, bool)> {
    let (kind, flag) = (draw(6), AtomicBool::new(true));
    let mut control = match kind {
        0 => Control::new().node_limit(draw(3) as u64),
        1 => Control::new().stop_flag(&flag),
        _ => Control::new(),
    };
    let limit = if kind == 2 { draw(256) << draw(7) } else { usize::MAX };
    match solve(&mut control, &Workspace::heap_with_limit(limit)) {
        Err(Error::OutOfMemory(_)) if kind == 2 => {
            endings.short_of_memory += 1;
            None
        }
        result => Some((result.unwrap(), control.is_stopped())),
    }
}

impl Endings {
    fn check_bounds(&mut self, [lower_bound, least, cost]: [i128; 3], stopped: bool) {
        assert!(lower_bound <= least && least <= cost, "{lower_bound} {least} {cost}");
        assert!(stopped || lower_bound == cost, "{lower_bound} {cost}");
        *if lower_bound == cost { &mut self.optimal } else { &mut self.stopped } += 1;
    }
}

/// Plays `steps` changes and solves on a poset that has a pair at least, from these costs or any.
pub fn check_poset(
    poset: &impl MirrorPoset,
    costs: Option<Vec<i64>>,
    steps: usize,
    draw: Draw<'_>,
    endings: &mut Endings,
) {
    let (count, heap) = (poset.element_count(), &Workspace::heap());
    let mut costs = costs.unwrap_or_else(|| (0..count).map(|_| any_cost(draw)).collect());
    let mut solver = search::Search::new(poset, &costs).keep_in(heap).unwrap();
    let mut assumed: Vec<Assumption> = Vec::new();
    let needed = |assumption| match assumption {
        Assumption::In(element) => element,
        Assumption::Out(element) => poset.dual(element),
    };
    for _ in 0..steps {
        let element = Element::new(draw(count));
        match draw(16) {
            0..5 => {
                costs[element.index()] = any_cost(draw) << draw(4);
                solver.set_cost(element, costs[element.index()]).unwrap();
            }
            5..7 => {
                let new = [Assumption::In, Assumption::Out][draw(2)](element);
                solver.assume(new).unwrap();
                assumed.extend(assumed.iter().all(|&it| needed(it) != needed(new)).then_some(new));
            }
            7 | 8 if !assumed.is_empty() => {
                let old = assumed.remove(draw(assumed.len()));
                assert!(solver.retract(old) && !solver.retract(old));
            }
            9 if draw(4) == 0 => {
                solver.retract_all();
                assumed.clear();
            }
            _ => {
                assert!(solver.assumptions().all(|it| assumed.contains(&it)));
                assert_eq!(solver.assumptions().count(), assumed.len());
                let fresh = search::Search::new(poset, &costs).assuming(&assumed).run();
                let solve = |control: &mut Control<'_>, w: &_| solver.solve_in(control, w);
                match (attempt(draw, endings, solve), fresh.unwrap().solved()) {
                    (None, _) => {}
                    (Some((Outcome::Solved(best), stopped)), Some(fresh)) => {
                        best.check(poset, &costs).unwrap();
                        assert!(assumed.iter().all(|it| it.holds_for(best.subset())));
                        let bounds = [best.lower_bound(), fresh.cost(), best.cost()];
                        endings.check_bounds(bounds.map(|&it| it.into()), stopped);
                    }
                    (Some((Outcome::Unsolvable(clash), _)), None) => {
                        clash.check(poset, heap).unwrap();
                        let place = |it| assumed.iter().position(|&made| made == it).unwrap();
                        assert!(clash.assumptions().map(place).is_sorted());
                        endings.clashed += 1;
                    }
                    (kept, fresh) => panic!("{kept:?}, but afresh {fresh:?}"),
                }
            }
        }
    }
}

/// A formula as it now stands, with a cost for each literal by its index.
struct Edited {
    clauses: Clauses,
    costs: Vec<i64>,
}

impl Edited {
    /// The least cost under `assumed`, from a formula that has costs and assumptions as clauses.
    fn least(&self, assumed: &[Literal]) -> Option<i128> {
        // Each of the literals that hold is made to cost this much more, so that none gains.
        const SHIFT: i64 = 100;
        let mut clauses = self.clauses.clone();
        clauses.hard.extend(assumed.iter().map(|literal| vec![literal.to_dimacs()]));
        for number in (1..=clauses.variables as i64).flat_map(|x| [x, -x]) {
            let cost = self.costs[Literal::from_dimacs(number).unwrap().index()];
            clauses.soft.push(((cost + SHIFT) as u64, vec![-number]));
        }
        let best = two_sat::minimize(&clauses.build(&Workspace::heap())).unwrap().solved()?;
        Some(*best.cost() as i128 - i128::from(SHIFT) * clauses.variables as i128)
    }

    fn check_model(&self, model: &two_sat::Model<'_, i128>, assumed: &[Literal]) {
        let (formula, values) = (self.clauses.build(&Workspace::heap()), model.assignment());
        assert!(formula.is_satisfied_by(values) && assumed.iter().all(|&it| values.holds(it)));
        let of_literals: i64 = values.literals().map(|literal| self.costs[literal.index()]).sum();
        assert_eq!(*model.cost(), formula.cost(values) as i128 + i128::from(of_literals));
    }

    fn check_clash(&self, clash: &[Literal], assumed: &[Literal]) {
        assert!(assumed.iter().filter(|it| clash.contains(it)).eq(clash));
        assert_eq!(self.least(clash), None);
        assert!(clash.len() == 1 || clash.iter().all(|&it| self.least(&[it]).is_some()));
    }
}

/// Plays `steps` changes and solves on a formula that has a variable at least.
pub fn check_formula(clauses: Clauses, steps: usize, draw: Draw<'_>, endings: &mut Endings) {
    let heap = &Workspace::heap();
    let mut solver = match two_sat::Solver::new(&clauses.build(heap), heap).unwrap() {
        Outcome::Solved(solver) => solver,
        Outcome::Unsolvable(proof) => return clauses.check_proof(&proof),
    };
    let mut now = Edited { costs: vec![0; 2 * clauses.variables], clauses };
    let mut assumed: Vec<Literal> = Vec::new();
    for step in 0..now.clauses.variables + steps {
        let literal = Literal::from_dimacs(any_literal(now.clauses.variables, draw)).unwrap();
        match if step < now.clauses.variables { 0 } else { draw(16) } {
            0..4 => {
                now.costs[literal.index()] = any_cost(draw) << draw(3);
                solver.set_cost(literal, now.costs[literal.index()]).unwrap();
            }
            4 if !now.clauses.soft.is_empty() => {
                let (clause, weight) = (draw(now.clauses.soft.len()), draw(30) as u64);
                now.clauses.soft[clause].0 = weight;
                solver.set_weight(clause, weight).unwrap();
            }
            5..7 => {
                solver.assume(literal).unwrap();
                assumed.extend((!assumed.contains(&literal)).then_some(literal));
            }
            7..9 if !assumed.is_empty() => {
                assert!(solver.retract(assumed.remove(draw(assumed.len()))))
            }
            _ => {
                let solve = |control: &mut Control<'_>, w: &_| solver.solve_in(control, w);
                match attempt(draw, endings, solve) {
                    None => {}
                    Some((Outcome::Solved(model), stopped)) => {
                        now.check_model(&model, &assumed);
                        let least = now.least(&assumed).unwrap();
                        endings.check_bounds([*model.lower_bound(), least, *model.cost()], stopped);
                    }
                    Some((Outcome::Unsolvable(clash), _)) => {
                        now.check_clash(clash.assumptions(), &assumed);
                        endings.clashed += 1;
                    }
                }
            }
        }
    }
}
