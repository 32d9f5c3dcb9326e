//! Formulas and vertex covers, by trying every assignment.
//!
//! An assignment is a mask with one bit for each variable, and a literal is its DIMACS number.

use mirror_poset::search::Strategy;
use mirror_poset::two_sat::{self, Assignment, Contradiction, Formula, FormulaBuilder};
use mirror_poset::two_sat::{FormulaPoset, Literal, Model, Refutation, Variable};
use mirror_poset::{Control, Optimum, Outcome, Random, Workspace, poset::validate, vertex_cover};

use super::posets::{complete_closed_subsets, cost_of, mask_of, subset_of};

pub const STRATEGIES: [Strategy; 3] = [Strategy::Auto, Strategy::Crossing, Strategy::Lean];

#[derive(Clone, Debug, Default)]
pub struct Clauses {
    pub variables: usize,
    pub hard: Vec<Vec<i64>>,
    pub soft: Vec<(u64, Vec<i64>)>,
}

impl Clauses {
    /// With cycles, forced variables, tautologies, and short and empty clauses.
    pub fn random(most_variables: usize, random: &mut Random) -> Self {
        let variables = 1 + random.below(most_variables);
        let negative_in_eight = 1 + random.below(4);
        let clause = |random: &mut Random, odds_of_short: usize| -> Vec<i64> {
            let length = if random.below(odds_of_short) > 0 { 2 } else { random.below(12).min(1) };
            let literal = |_| {
                let sign = if random.below(8) < negative_in_eight { -1 } else { 1 };
                sign * (1 + random.below(variables) as i64)
            };
            (0..length).map(literal).collect()
        };
        let hard = (0..random.below(2 * variables + 2)).map(|_| clause(random, 12)).collect();
        let heaviest = [1, 9, 1 << 52, u64::MAX][random.below(4)];
        let soft = (0..random.below(3 * variables)).map(|_| {
            let weight = [heaviest, random.next_u64() % heaviest][random.below(2)];
            (weight, clause(random, 2).iter().map(|literal| -literal).collect())
        });
        Self { variables, hard, soft: soft.collect() }
    }

    pub fn build<'w>(&self, workspace: &Workspace<'w>) -> Formula<'w> {
        let literals = |clause: &[i64]| -> Vec<_> {
            clause.iter().map(|&number| Literal::from_dimacs(number).unwrap()).collect()
        };
        let mut builder = FormulaBuilder::new(workspace);
        builder.variables(self.variables).unwrap();
        for clause in &self.hard {
            builder.hard(&literals(clause)).unwrap();
        }
        for (weight, clause) in &self.soft {
            builder.soft(*weight, &literals(clause)).unwrap();
        }
        builder.build().unwrap()
    }

    /// In rising order.
    pub fn models(&self) -> Vec<u64> {
        let is_model = |&mask: &u64| self.hard.iter().all(|clause| holds(clause, mask));
        (0..1 << self.variables).filter(is_model).collect()
    }

    pub fn cost(&self, mask: u64) -> u128 {
        let failed = self.soft.iter().filter(|(_, clause)| !holds(clause, mask));
        failed.map(|&(weight, _)| u128::from(weight)).sum()
    }

    /// Follows the proof through the clauses as they were given.
    pub fn check_proof(&self, proof: &Contradiction<'_>) {
        let cycle: Vec<i64> = proof.cycle().iter().map(|literal| literal.to_dimacs()).collect();
        let Some(first) = cycle.first() else { return assert!(self.hard.contains(&vec![])) };
        assert!(cycle.contains(&-first));
        for (&from, &to) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            let gives = |c: &Vec<i64>| !c.is_empty() && c.iter().all(|&x| x == -from || x == to);
            assert!(self.hard.iter().any(gives), "{from} to {to} in {self:?}");
        }
    }

    /// The answer, once a proof that there is none has been checked.
    fn answer<T>(&self, outcome: Outcome<T, Contradiction<'_>>) -> Option<T> {
        match outcome {
            Outcome::Solved(answer) => return Some(answer),
            Outcome::Unsolvable(proof) => self.check_proof(&proof),
        }
        None
    }
}

fn holds(clause: &[i64], mask: u64) -> bool {
    clause.iter().any(|&literal| (mask >> (literal.abs() - 1) & 1 == 1) == (literal > 0))
}

fn values(assignment: &Assignment<'_>) -> u64 {
    assignment.literals().map(|x| u64::from(x.is_positive()) << x.variable().index()).sum()
}

/// Satisfiability, the checkers, and the bijection between models and subsets.
pub fn check_models(clauses: &Clauses) {
    let workspace = &Workspace::heap();
    let (formula, models) = (clauses.build(workspace), clauses.models());
    match two_sat::satisfy(&formula, workspace).unwrap() {
        Outcome::Solved(assignment) => assert!(models.contains(&values(&assignment))),
        Outcome::Unsolvable(proof) => {
            clauses.check_proof(&proof);
            assert!(proof.refutes(&formula, workspace).unwrap());
        }
    }
    let Some(contracted) = clauses.answer(FormulaPoset::new(&formula, workspace).unwrap()) else {
        return;
    };
    let poset = contracted.poset();
    assert_eq!(validate(poset, workspace), Ok(()));
    let subsets = complete_closed_subsets(poset);
    assert_eq!(subsets.len(), models.len(), "{clauses:?}");
    for mask in 0..1 << clauses.variables {
        let value = |x: Variable| mask >> x.index() & 1 == 1;
        let assignment = Assignment::from_fn(clauses.variables, value, workspace).unwrap();
        assert_eq!(formula.is_satisfied_by(&assignment), models.contains(&mask));
        assert_eq!(formula.cost(&assignment), clauses.cost(mask));
        let back = contracted.subset(&assignment, workspace).unwrap();
        let back = back.map(|subset| contracted.assignment(&subset, workspace).unwrap());
        assert_eq!(back, models.contains(&mask).then_some(assignment));
    }
    let costs: Vec<i64> = (0..2 * clauses.variables as i64).map(|i| i * i % 23 - 9).collect();
    let merged = contracted.costs(&costs, workspace).unwrap();
    let forced = if poset.pair_count() == 0 { contracted.forced_cost(&costs).unwrap() } else { 0 };
    for &mask in &subsets {
        let model = contracted.assignment(&subset_of(poset, mask), workspace).unwrap();
        let total: i64 = model.literals().map(|literal| costs[literal.index()]).sum();
        assert_eq!(cost_of(mask, &merged), i128::from(total - forced));
    }
    for x in 0..clauses.variables {
        let always = |value: &bool| models.iter().all(|mask| (mask >> x & 1 == 1) == *value);
        assert_eq!(
            contracted.forced_value(Variable::new(x)),
            [false, true].into_iter().find(always)
        );
    }
}

/// Holds what a search found, stopped or not, to the cost of each model.
pub fn check_found<C: Ord + std::fmt::Debug>(
    clauses: &Clauses,
    outcome: Outcome<Model<'_, C>, Contradiction<'_>>,
    control: &Control<'_>,
    cost: impl Fn(u64) -> C,
) {
    let Some(found) = clauses.answer(outcome) else { return };
    let (models, mask) = (clauses.models(), values(found.assignment()));
    assert!(models.contains(&mask), "{clauses:?}");
    assert_eq!(*found.cost(), cost(mask), "{clauses:?}");
    assert!(models.iter().all(|&other| *found.lower_bound() <= cost(other)), "{clauses:?}");
    assert_eq!(found.is_proven(), found.cost() == found.lower_bound());
    assert!(found.is_proven() || control.is_stopped());
}

/// Weighted Almost 2-SAT by both strategies, under a node limit.
pub fn check_almost(clauses: &Clauses, node_limit: u64) {
    let workspace = &Workspace::heap();
    for strategy in STRATEGIES {
        let control = &mut Control::new().node_limit(node_limit);
        let outcome = two_sat::minimize_in(&clauses.build(workspace), strategy, control, workspace);
        check_found(clauses, outcome.unwrap(), control, |mask| clauses.cost(mask));
    }
}

/// The decision form, on each side of the optimum.
pub fn check_at_most(clauses: &Clauses) {
    let workspace = &Workspace::heap();
    let (formula, models) = (clauses.build(workspace), clauses.models());
    let least = models.iter().map(|&mask| clauses.cost(mask)).min().unwrap_or(0);
    let control = &mut Control::new();
    for budget in [0, least.saturating_sub(1), least, least + 1, u128::MAX] {
        match two_sat::at_most(&formula, budget, control, workspace).unwrap() {
            Outcome::Solved(assignment) => {
                let mask = values(&assignment);
                assert!(models.contains(&mask) && clauses.cost(mask) <= budget);
            }
            Outcome::Unsolvable(Refutation::LowerBound(bound)) => {
                assert!(budget < bound && bound <= least);
            }
            Outcome::Unsolvable(Refutation::Contradiction(proof)) => clauses.check_proof(&proof),
        }
        assert!(!control.is_stopped());
    }
}

/// Minimum-weight 2-SAT by both strategies, with two costs for each variable.
pub fn check_weight(clauses: &Clauses, costs: &[i64], node_limit: u64) {
    let workspace = &Workspace::heap();
    let formula = clauses.build(workspace);
    let cost = |mask: u64| -> i64 {
        (0..clauses.variables).map(|x| costs[2 * x + usize::from(mask >> x & 1 == 0)]).sum()
    };
    for strategy in STRATEGIES {
        let control = &mut Control::new().node_limit(node_limit);
        let outcome =
            two_sat::minimize_literal_costs(&formula, costs, strategy, control, workspace);
        check_found(clauses, outcome.unwrap(), control, cost);
    }
}

/// Vertex cover and independent set, under a node limit.
pub fn check_cover(edges: &[(usize, usize)], weights: &[i64], node_limit: u64) {
    let (count, workspace) = (weights.len(), &Workspace::heap());
    let covers = |mask: u64| edges.iter().all(|&(u, v)| (mask >> u | mask >> v) & 1 == 1);
    let weight = |mask| cost_of(mask, weights) as i64;
    let least = (0..1 << count).filter(|&mask| covers(mask)).map(weight).min().unwrap();
    let most = (0..1 << count).filter(|&mask| covers(!mask)).map(weight).max().unwrap();
    let edges = || edges.iter().copied();

    let control = &mut Control::new().node_limit(node_limit);
    let cover = vertex_cover::search(count, edges(), weights)
        .run_in(control, workspace)
        .map(crate::support::unassumed)
        .unwrap();
    let mask = mask_of(cover.subset());
    assert!(covers(mask) && *cover.cost() == weight(mask) && *cover.lower_bound() <= least);
    assert!(control.is_stopped() || cover.is_proven() && *cover.cost() == least);

    let control = &mut Control::new().node_limit(node_limit);
    let set = vertex_cover::maximum_independent_set_in(count, edges(), weights, control, workspace);
    let set = set.unwrap();
    let mask = mask_of(set.subset());
    assert!(covers(!mask) && *set.value() == weight(mask) && *set.best_bound().unwrap() >= most);
    assert!(control.is_stopped() || set.is_proven() && *set.value() == most);
}
