//! Soft clauses as the optimisers take them.

use super::formula::Formula;
use super::literal::{Clause, Literal};
use crate::cost::Weight;
use crate::graph::Digraph;
use crate::model::{Objective, Terms};
use crate::{Element, Error, Workspace};

/// What decides the type of the weights and the room for edges.
#[derive(Clone, Copy)]
pub(super) struct Tally {
    pub(super) weight: u128,
    /// The clauses of two literals.
    binary: usize,
}

impl Tally {
    pub(super) fn new(formula: &Formula<'_>) -> Self {
        formula.soft_clauses().fold(Self { weight: 0, binary: 0 }, |all, (weight, clause)| Self {
            weight: all.weight + u128::from(weight),
            binary: all.binary + usize::from(clause.0[0] != clause.0[1]),
        })
    }
}

fn widen<W: Weight>(weight: u64) -> Result<W, Error> {
    W::from_integer(weight.into()).ok_or(Error::Overflow)
}

/// A clause `x ∨ y` becomes a priced edge, which is paid by a set that holds `¬x` and `¬y`.
pub(super) fn priced<'w, W: Weight>(
    formula: &Formula<'_>,
    tally: Tally,
    workspace: &Workspace<'w>,
) -> Result<Terms<'w, W>, Error> {
    let mut terms = Terms::<W>::new(formula.variable_count(), tally.binary, workspace)?;
    for (weight, clause) in formula.soft_clauses() {
        if clause.literals().is_empty() {
            terms.objective.constant.try_add(&widen(weight)?)?;
        } else {
            let ends = clause.0.map(|literal| !literal.lit());
            terms.charge_pair(ends, widen(weight)?, W::zero(), workspace)?;
        }
    }
    Ok(terms)
}

/// The clauses that need an *auxiliary variable* where every edge must be hard, each with the even
/// literal of its own.
fn auxiliaries<'f>(
    formula: &'f Formula<'_>,
) -> impl Iterator<Item = ((u64, Clause), u32)> + Clone + 'f {
    let binary =
        |&(weight, Clause([x, y])): &(u64, Clause)| weight > 0 && x.variable() != y.variable();
    formula.soft_clauses().filter(binary).zip((2 * formula.variable_count() as u32..).step_by(2))
}

/// Costs on literals alone: `x ∨ y` is paid for by `¬x`, and paid back by its auxiliary variable.
pub(super) fn auxiliary_costs<'w, W: Weight>(
    formula: &Formula<'_>,
    workspace: &Workspace<'w>,
) -> Result<Objective<'w, W>, Error> {
    let variables = formula.variable_count() + auxiliaries(formula).count();
    Error::check_limit("variables and soft clauses", variables, Element::LIMIT / 2)?;
    let mut objective = Objective::<W>::zero(variables, workspace)?;
    for (weight, clause) in formula.soft_clauses() {
        match *clause.literals() {
            [] => objective.constant.try_add(&widen(weight)?)?,
            [first, second] if first == !second => {}
            [first, ..] => objective.charge((!first).0, &widen(weight)?)?,
        }
    }
    for ((weight, _), auxiliary) in auxiliaries(formula) {
        objective.charge(auxiliary, &widen::<W>(weight)?.negated()?)?;
    }
    Ok(objective)
}

/// The hard clauses, and for each `x ∨ y` that its auxiliary variable implies `¬x` and `y`.
pub(super) fn auxiliary_graph<'w>(
    formula: &Formula<'_>,
    variables: usize,
    workspace: &Workspace<'w>,
) -> Result<Digraph<'w>, Error> {
    let needs = |[x, y]: [Literal; 2], auxiliary| [(auxiliary, (!x).0), (auxiliary, y.0)];
    let arcs = auxiliaries(formula).flat_map(|((_, clause), auxiliary)| needs(clause.0, auxiliary));
    Digraph::mirrored(2 * variables, formula.implications().chain(arcs), workspace)
}
