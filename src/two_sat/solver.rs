//! The kept solver for a formula.

use core::fmt;

use super::satisfy::refute;
use super::{Assignment, Clause, Contradiction, Formula, Literal, Model};
use crate::engine::{self, Kept};
use crate::graph::{Digraph, NONE};
use crate::model::{Listed, PricedEdge, Request};
use crate::{Buffer, Control, Error, Outcome, Workspace};

/// Solves one formula again and again, as weights, costs and assumptions change.
///
/// A model costs the weights of the soft clauses that it fails, plus the costs of its literals,
/// which start at zero. No such sum overflows. In all else it is like
/// [`search::Solver`](crate::search::Solver): it owns its problem, and a solve visits only the
/// components that were changed.
///
/// ```
/// use mirror_poset::Workspace;
/// use mirror_poset::two_sat::{FormulaBuilder, Solver, Variable};
///
/// let workspace = Workspace::heap();
/// let [tent, stove, fuel] = [0, 1, 2].map(|index| Variable::new(index).positive());
/// let mut builder = FormulaBuilder::new(&workspace);
/// builder.hard(&[!stove, fuel])?.hard(&[!tent, !fuel])?.soft(5, &[tent])?.soft(3, &[stove])?;
///
/// let mut solver = Solver::new(&builder.build()?, &workspace)?.into_result()?;
/// assert_eq!(*solver.solve()?.into_result()?.cost(), 3);
///
/// solver.set_weight(1, 9)?.set_cost(fuel, 1)?;
/// assert_eq!(*solver.solve()?.into_result()?.cost(), 6);
///
/// solver.assume(tent)?.assume(stove)?;
/// assert_eq!(solver.solve()?.unsolvable().unwrap().assumptions(), [tent, stove]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Solver<'w> {
    /// A literal's cost there is its own, plus the weights of the unit clauses that it fails.
    kept: Kept<'w, i128>,
    own_costs: Buffer<'w, i64>,
    soft: Buffer<'w, Soft>,
}

#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
struct Soft {
    weight: u64,
    clause: Clause,
    /// Its place among the priced edges, if it names two variables.
    edge: u32,
}

impl<'w> Solver<'w> {
    /// Copies `formula` in linear time and memory, or proves that its hard clauses have no model.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn new(
        formula: &Formula<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Self, Contradiction<'w>>, Error> {
        if formula.has_empty_hard_clause() {
            return refute(formula, workspace);
        }
        let is_edge = |clause: Clause| clause.0[0].variable() != clause.0[1].variable();
        let edges = formula.soft_clauses().filter(|&(_, clause)| is_edge(clause)).count();
        Error::check_limit("soft clauses", edges, Digraph::ARC_LIMIT / 2)?;
        let mut priced = workspace.with_capacity(edges)?;
        let mut soft = workspace.with_capacity(formula.soft_clauses().len())?;
        for (_, clause) in formula.soft_clauses() {
            let edge = if is_edge(clause) { priced.len() as u32 } else { NONE };
            let ends = clause.0.map(|literal| (!literal).lit());
            priced.extend(is_edge(clause).then_some(PricedEdge { ends, both: 0, neither: 0 }));
            soft.push(Soft { weight: 0, clause, edge });
        }
        let literals = 2 * formula.variable_count();
        let hard = formula.graph(workspace)?;
        let listed = Listed { costs: workspace.filled(literals, 0)?, priced, constant: 0 };
        let Some(kept) = Kept::new(hard, listed, engine::full(), Request::default(), workspace)?
        else {
            return refute(formula, workspace);
        };
        let mut solver = Self { kept, own_costs: workspace.filled(literals, 0)?, soft };
        for (index, (weight, _)) in formula.soft_clauses().enumerate() {
            solver.set_weight(index, weight)?;
        }
        Ok(Outcome::Solved(solver))
    }

    /// Sets what a model pays if `literal` is true, beside any soft clause.
    ///
    /// # Errors
    /// If the variable is out of range.
    pub fn set_cost(&mut self, literal: Literal, cost: i64) -> Result<&mut Self, Error> {
        self.check(literal)?;
        let old = core::mem::replace(&mut self.own_costs[literal.index()], cost);
        self.charge(literal, i128::from(cost) - i128::from(old))
    }

    /// Sets the weight of a soft clause, by its place in [`Formula::soft_clauses`]. For a clause on
    /// two variables, its component's flow starts afresh.
    ///
    /// # Errors
    /// If there is no such clause.
    pub fn set_weight(&mut self, clause: usize, weight: u64) -> Result<&mut Self, Error> {
        Error::check_index("soft clause", clause, self.soft.len())?;
        let soft = &mut self.soft[clause];
        let rise = i128::from(weight) - i128::from(core::mem::replace(&mut soft.weight, weight));
        match *soft.clause.literals() {
            [] => self.kept.add_constant(&rise)?,
            [only] => return self.charge(!only, rise),
            _ if soft.edge == NONE => {}
            _ => self.kept.set_price(soft.edge, weight.into())?,
        }
        Ok(self)
    }

    /// Holds `literal` true in later models, until it is retracted.
    ///
    /// # Errors
    /// If the variable is out of range. A clash is reported by the next solve.
    pub fn assume(&mut self, literal: Literal) -> Result<&mut Self, Error> {
        self.check(literal)?;
        self.kept.set_assumed(literal.lit(), true);
        Ok(self)
    }

    /// Drops the assumption of `literal`, and says whether it was in force.
    pub fn retract(&mut self, literal: Literal) -> bool {
        self.check(literal).is_ok() && self.kept.set_assumed(literal.lit(), false)
    }

    /// Drops every assumption, in linear time.
    pub fn retract_all(&mut self) {
        self.kept.retract_all();
    }

    /// The assumptions in force, in linear time.
    pub fn assumptions(&self) -> impl Iterator<Item = Literal> {
        self.kept.assumed().map(Literal::of)
    }

    /// [`solve_in`](Self::solve_in) on the heap, to its end.
    ///
    /// # Errors
    /// If memory runs out.
    #[cfg(feature = "alloc")]
    pub fn solve(&mut self) -> Result<Outcome<Model<'w, i128>, Clash>, Error> {
        self.solve_in(&mut Control::new(), &Workspace::heap())
    }

    /// A cheapest model that meets the assumptions, or the one or two of them that no model meets.
    ///
    /// Which of several it is may depend on earlier calls. If `control` stops it, it gives the best
    /// so far and a lower bound, and the next solve starts from there.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn solve_in(
        &mut self,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Model<'w, i128>, Clash>, Error> {
        Ok(match self.kept.solve(control, workspace)? {
            Outcome::Solved(found) => Outcome::Solved(Model::new(
                Assignment { literals: found.chosen },
                found.cost,
                found.lower_bound,
            )),
            Outcome::Unsolvable(clash) => {
                Outcome::Unsolvable(Clash(Clause(clash.map(Literal::of))))
            }
        })
    }

    /// A shortest chain from the first assumption of a clash to the negation of its last, in which
    /// each literal implies the next by one hard clause.
    #[cfg(feature = "alloc")]
    pub(crate) fn explain<'v>(
        &self,
        Clash(Clause([first, last])): Clash,
        workspace: &Workspace<'v>,
    ) -> Result<Buffer<'v, Literal>, Error> {
        let mut chain = Buffer::new();
        super::satisfy::append_path(self.kept.hard(), first.0, (!last).0, &mut chain, workspace)?;
        chain.try_push(!last, workspace)?;
        Ok(chain)
    }

    fn check(&self, literal: Literal) -> Result<(), Error> {
        Error::check_index("variable", literal.variable().index(), self.kept.variable_count())
    }

    fn charge(&mut self, literal: Literal, rise: i128) -> Result<&mut Self, Error> {
        self.kept.set_cost(literal.lit(), self.kept.cost(literal.lit()) + rise)?;
        Ok(self)
    }
}

/// Assumptions that no model meets: one that fails alone, or else two that exclude each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Clash(Clause);

impl Clash {
    /// The one or two, in the order in which they were assumed.
    pub fn assumptions(&self) -> &[Literal] {
        self.0.literals()
    }
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.0 {
            [only, same] if only == same => write!(f, "no model has the literal {only}"),
            [earlier, later] => write!(f, "no model has both the literals {earlier} and {later}"),
        }
    }
}

impl core::error::Error for Clash {}
