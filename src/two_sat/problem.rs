//! A formula as a problem for the search. Each literal is the element with its index.

use super::formula::Formula;
use crate::cost::{Arithmetic, Cost};
use crate::graph::Lit;
use crate::model::{Ledger, PricedEdge, Shape};
use crate::poset::Names;
use crate::search::{Compile, Compiled, Problem};
use crate::traits::check_cost_count;
use crate::{ClosureCostOracle, Element, Error, Violation, Workspace};

/// A formula whose models cost the weights of the soft clauses that they fail.
#[derive(Clone, Copy)]
pub(super) struct SoftClauses<'a>(pub(super) &'a Formula<'a>);

impl Problem for SoftClauses<'_> {
    type Cost = i128;
}

impl Compile<i128> for SoftClauses<'_> {
    fn compile<'w, L: Ledger<'w, i128>>(
        self,
        workspace: &Workspace<'w>,
    ) -> Result<Compiled<'w, L>, Error> {
        let Self(formula) = self;
        let binary = formula.soft_clauses().filter(|(_, clause)| clause.0[0] != clause.0[1]);
        let mut ledger = L::blank(formula.variable_count(), binary.count(), workspace)?;
        for (weight, clause) in formula.soft_clauses() {
            let weight = i128::from(weight);
            match *clause.literals() {
                [] => ledger.add_constant(weight, workspace)?,
                [only] => ledger.add_cost(!only.lit(), weight, workspace)?,
                // `x ∨ y` is paid for by a set that holds `¬x` and `¬y`.
                [first, second, ..] => {
                    let ends = [!first.lit(), !second.lit()];
                    ledger.add_edge(PricedEdge { ends, both: weight, neither: 0 }, workspace)?;
                }
            }
        }
        with_hard_clauses(formula, ledger, workspace)
    }
}

/// A formula whose models cost what their literals do.
pub(super) struct LiteralCosts<'a, O: ?Sized> {
    pub(super) formula: &'a Formula<'a>,
    pub(super) costs: &'a O,
}

impl<O: ClosureCostOracle + ?Sized> Problem for LiteralCosts<'_, O> {
    type Cost = O::Cost;
}

impl<O: ClosureCostOracle + ?Sized> Compile<O::Cost> for LiteralCosts<'_, O> {
    const NARROWS: bool = false;

    fn compile<'w, L: Ledger<'w, <O::Cost as Cost>::Weight>>(
        self,
        workspace: &Workspace<'w>,
    ) -> Result<Compiled<'w, L>, Error> {
        let Self { formula, costs } = self;
        check_cost_count(costs, 2 * formula.variable_count())?;
        let cost =
            |literal: Lit| costs.cost(Element(literal.code())).into_weight()?.charged_to(workspace);
        let ledger = L::open(formula.variable_count(), cost, 0, workspace)?;
        with_hard_clauses(formula, ledger, workspace)
    }
}

fn with_hard_clauses<'w, L>(
    formula: &Formula<'_>,
    ledger: L,
    workspace: &Workspace<'w>,
) -> Result<Compiled<'w, L>, Error> {
    if formula.has_empty_hard_clause() {
        return Err(Violation::NoSubset.into());
    }
    let names = Names::Literals(formula.variable_count());
    Ok(Compiled { names, hard: formula.graph(workspace)?, shape: Shape::Any, ledger })
}
