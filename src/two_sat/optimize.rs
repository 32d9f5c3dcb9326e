//! The cheapest model, by soft clauses or by costs on literals.

use core::fmt;

use super::satisfy::{refute, satisfy_footprint};
use super::soft::{self, Tally};
use super::{Assignment, Contradiction, Formula, FormulaBuilder, Variable};
use crate::cost::{Cost, Weight};
use crate::crossing::Strategy;
use crate::graph::Digraph;
use crate::memory::Footprint;
use crate::model::{Found, Objective, Problem};
use crate::poset::Contraction;
use crate::traits::check_cost_count;
use crate::{ClosureCostOracle, Control, Element, Error, Outcome, Subset, Workspace, search};

/// Below this total weight the search has ample room in 64 bits.
const NARROW_TOTAL: u128 = 1 << 56;

/// A model, its cost, and a cost that no model is below.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Model<'w, C> {
    assignment: Assignment<'w>,
    cost: C,
    lower_bound: C,
    optimal: bool,
}

impl<'w, C> Model<'w, C> {
    pub(super) fn new(assignment: Assignment<'w>, cost: C, lower_bound: C) -> Self
    where
        C: PartialEq,
    {
        Self { assignment, optimal: cost == lower_bound, cost, lower_bound }
    }

    crate::memory::into_owned!(pub Model<'static, C> { assignment; cost, lower_bound, optimal });

    /// The best assignment found. It satisfies every hard clause.
    pub fn assignment(&self) -> &Assignment<'w> {
        &self.assignment
    }

    /// The best assignment found, by value.
    pub fn into_assignment(self) -> Assignment<'w> {
        self.assignment
    }

    /// The assignment's cost.
    pub fn cost(&self) -> &C {
        &self.cost
    }

    /// No model costs less than this. It equals the cost unless the search was stopped.
    pub fn lower_bound(&self) -> &C {
        &self.lower_bound
    }

    /// Whether the assignment is proven to be a cheapest model.
    pub fn is_optimal(&self) -> bool {
        self.optimal
    }
}

/// Weighted Almost 2-SAT: the model whose failed soft clauses weigh least, or the proof that the
/// hard clauses have no model. See [`minimize_in`], and the [module](super) for an example.
///
/// # Errors
/// If memory runs out.
#[cfg(feature = "alloc")]
pub fn minimize(
    formula: &Formula<'_>,
) -> Result<Outcome<Model<'static, u128>, Contradiction<'static>>, Error> {
    minimize_in(formula, Strategy::Auto, &mut Control::new(), &Workspace::heap())
}

/// As `minimize`; if `control` stops the search, the best model so far and a lower bound.
///
/// The problem is NP-hard. It costs one maximum closure where the formula's poset has crossing
/// distance 0, and has the [`search`]'s guarantee otherwise, where a soft clause of two literals counts as an edge. No
/// sum of weights can overflow.
///
/// # Errors
/// If memory runs out, or the variables and soft clauses together pass half of [`Element::LIMIT`].
///
/// ```
/// use core::mem::MaybeUninit;
/// use mirror_poset::two_sat::{self, FormulaBuilder, Variable};
/// use mirror_poset::{Control, Workspace, crossing::Strategy};
///
/// let mut bytes = [MaybeUninit::uninit(); 16 * 1024];
/// let workspace = Workspace::new(&mut bytes);
/// let x = Variable::new(0).positive();
/// let mut builder = FormulaBuilder::new(&workspace);
/// builder.soft(u64::MAX, &[])?.soft(u64::MAX, &[x])?.soft(5, &[!x])?;
///
/// let mut control = Control::new().node_limit(1000);
/// let outcome = two_sat::minimize_in(&builder.build()?, Strategy::Auto, &mut control, &workspace)?;
/// assert_eq!(*outcome.solved().unwrap().cost(), u128::from(u64::MAX) + 5);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn minimize_in<'w>(
    formula: &Formula<'_>,
    strategy: Strategy,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Model<'w, u128>, Contradiction<'w>>, Error> {
    let tally = Tally::new(formula);
    let model = match tally.weight {
        _ if formula.has_empty_hard_clause() => None,
        ..NARROW_TOTAL => least_failed::<i64>(formula, tally, strategy, control, workspace)?,
        _ => least_failed::<i128>(formula, tally, strategy, control, workspace)?,
    };
    model.map_or_else(|| refute(formula, workspace), |model| Ok(Outcome::Solved(model)))
}

/// Minimum-weight 2-SAT: the model of the hard clauses whose true literals cost least; if `control`
/// stops the search, the best so far and a lower bound. Soft clauses play no part.
///
/// The oracle has two costs for each variable, for true and then for false: it is asked for each
/// literal by its [`index`](super::Literal::index). Time and memory are as for [`minimize_in`].
///
/// # Errors
/// If the oracle has another number of costs, a sum overflows, or memory runs out.
///
/// ```
/// use mirror_poset::two_sat::{self, FormulaBuilder, Variable};
/// use mirror_poset::{Control, Workspace, crossing::Strategy};
///
/// let workspace = Workspace::heap();
/// let [x, y] = [0, 1].map(Variable::new);
/// let mut builder = FormulaBuilder::new(&workspace);
/// builder.hard(&[x.negative(), y.negative()])?;
/// let (formula, costs) = (builder.build()?, [-4, 0, -1, 5]);
///
/// let control = &mut Control::new();
/// let outcome = two_sat::minimize_literal_costs(&formula, &costs, Strategy::Auto, control, &workspace)?;
/// let best = outcome.solved().unwrap();
/// assert_eq!((*best.cost(), best.assignment().value(y)), (-1, true));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn minimize_literal_costs<'w, O: ClosureCostOracle + ?Sized>(
    formula: &Formula<'_>,
    costs: &O,
    strategy: Strategy,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Model<'w, O::Cost>, Contradiction<'w>>, Error> {
    check_cost_count(costs, 2 * formula.variable_count())?;
    if formula.has_empty_hard_clause() {
        return refute(formula, workspace);
    }
    let cost = |literal| costs.cost(Element(literal)).into_weight();
    let objective = Objective::from_literal_costs(formula.variable_count(), cost, workspace)?;
    let graph = || formula.graph(workspace);
    let Some(found) = optimize(graph, &objective, strategy, control, workspace)? else {
        return refute(formula, workspace);
    };
    Ok(Outcome::Solved(Model {
        assignment: Assignment { literals: found.chosen },
        optimal: found.cost == found.lower_bound,
        cost: Cost::from_weight(found.cost)?,
        lower_bound: Cost::from_weight(found.lower_bound)?,
    }))
}

/// Why no model fails soft clauses of at most the weight allowed.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub enum Refutation<'w> {
    /// The hard clauses have no model at all.
    Contradiction(Contradiction<'w>),
    /// Every model costs at least this, which is more than was allowed.
    LowerBound(u128),
}

#[cfg(feature = "alloc")]
impl Refutation<'_> {
    /// The same on the heap, as [`Contradiction::into_owned`].
    pub fn into_owned(self) -> Refutation<'static> {
        match self {
            Self::Contradiction(proof) => Refutation::Contradiction(proof.into_owned()),
            Self::LowerBound(bound) => Refutation::LowerBound(bound),
        }
    }
}

impl fmt::Display for Refutation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Contradiction(proof) => proof.fmt(f),
            Self::LowerBound(bound) => {
                write!(f, "every model fails soft clauses that weigh {bound} or more")
            }
        }
    }
}

impl core::error::Error for Refutation<'_> {}

/// The decision form of Almost 2-SAT: a model whose failed soft clauses weigh at most `budget`, or
/// the reason that there is none. With weights of 1, at most `budget` clauses fail.
///
/// This is the search of [`minimize_in`], which here passes over every model that is past the budget,
/// and ends as soon as its best model or its lower bound settles the question. It takes
/// `4^budget` times a polynomial, however hard the optimum is.
///
/// # Errors
/// [`Error::Stopped`] if `control` stops the search before that, or as [`minimize_in`].
///
/// ```
/// use mirror_poset::two_sat::{self, FormulaBuilder, Refutation, Variable};
/// use mirror_poset::{Control, Workspace};
///
/// let workspace = Workspace::heap();
/// let [x, y] = [0, 1].map(|index| Variable::new(index).positive());
/// let mut builder = FormulaBuilder::new(&workspace);
/// builder.soft(1, &[x, y])?.soft(1, &[!x])?.soft(1, &[!y])?;
/// let formula = builder.build()?;
///
/// let at_most = |k| two_sat::at_most(&formula, k, &mut Control::new(), &workspace);
/// assert!(at_most(1)?.solved().is_some());
/// assert_eq!(at_most(0)?.unsolvable(), Some(Refutation::LowerBound(1)));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn at_most<'w>(
    formula: &Formula<'_>,
    budget: u128,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Assignment<'w>, Refutation<'w>>, Error> {
    let search =
        |control: &mut Control<'_>| minimize_in(formula, Strategy::Auto, control, workspace);
    Ok(match control.deciding(i128::try_from(budget).unwrap_or(i128::MAX), search)? {
        Outcome::Solved(model) if model.cost <= budget => Outcome::Solved(model.assignment),
        Outcome::Solved(model) if model.lower_bound > budget => {
            Outcome::Unsolvable(Refutation::LowerBound(model.lower_bound))
        }
        Outcome::Solved(_) => return Err(Error::Stopped),
        Outcome::Unsolvable(proof) => Outcome::Unsolvable(Refutation::Contradiction(proof)),
    })
}

/// Lent bytes that are enough to build any formula of this size, after
/// [`reserve`](FormulaBuilder::reserve), and to run one of [`satisfy`](super::satisfy),
/// [`minimize_in`], [`at_most`] and [`minimize_literal_costs`] on it, with either strategy.
///
/// `C` is the type of the model's cost, which for soft clauses is `u128`. The answer is
/// `usize::MAX` for sizes past any memory.
///
/// ```
/// const BYTES: usize = mirror_poset::two_sat::workspace_bytes::<u128>(10, 20, 10);
/// assert!(BYTES < 32 * 1024);
/// ```
pub const fn workspace_bytes<C: Cost>(variables: usize, hard: usize, soft: usize) -> usize {
    if Footprint::overflows(&[variables, hard, soft]) {
        return usize::MAX;
    }
    // For the crossing strategy a soft clause may need a variable, with two arcs.
    let (pairs, relations) = (variables + soft, hard + 2 * soft);
    let model = Footprint::of::<C::Weight>(pairs)
        .then(optimize_footprint::<C::Weight>(pairs, relations))
        .then(Subset::footprint(2 * variables));
    let proof = Footprint::of::<C::Weight>(variables).then(satisfy_footprint(variables, hard));
    FormulaBuilder::footprint(hard, soft).then(model.or(proof)).bytes()
}

fn least_failed<'w, W: Weight>(
    formula: &Formula<'_>,
    tally: Tally,
    strategy: Strategy,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Model<'w, u128>>, Error> {
    // The search's bound may be below zero if it was stopped.
    let natural = |weight: W| weight.to_integer().map_or(0, |value| value.max(0) as u128);
    let (assignment, cost, lower_bound);
    if strategy == Strategy::Auto {
        let terms = soft::priced::<W>(formula, tally, workspace)?;
        let graph = formula.graph(workspace)?;
        let Some(found) = search::optimize(&terms.problem(&graph), control, workspace)? else {
            return Ok(None);
        };
        assignment = Assignment { literals: found.chosen };
        (cost, lower_bound) = (natural(found.cost), natural(found.lower_bound));
    } else {
        // The paper's algorithm knows only hard edges.
        let objective = soft::auxiliary_costs::<W>(formula, workspace)?;
        let graph = || soft::auxiliary_graph(formula, objective.gains.len(), workspace);
        let Some(found) = optimize(graph, &objective, strategy, control, workspace)? else {
            return Ok(None);
        };
        let value = |variable: Variable| found.chosen.has(variable.positive().0);
        assignment = Assignment::from_fn(formula.variable_count(), value, workspace)?;
        // A stopped search may have left an auxiliary variable unused.
        (cost, lower_bound) = (formula.cost(&assignment), natural(found.lower_bound));
    }
    Ok(Some(Model { assignment, cost, lower_bound, optimal: cost == lower_bound }))
}

/// The cheapest complete closed set of an implication graph, if it has one.
fn optimize<'w, W: Weight>(
    graph: impl Fn() -> Result<Digraph<'w>, Error>,
    objective: &Objective<'_, W>,
    strategy: Strategy,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error> {
    if strategy != Strategy::Auto {
        match Contraction::new(graph()?, control, workspace) {
            Ok(Some(contraction)) => {
                let objective = contraction.objective(objective, workspace)?;
                let found =
                    strategy.optimize(&contraction.poset, &objective, control, workspace)?;
                let chosen = contraction.expand(&found.chosen, workspace)?;
                return Ok(Some(Found { chosen, ..found }));
            }
            Ok(None) => return Ok(None),
            // The default search needs no contraction, and gives a model even when stopped.
            Err(Error::Stopped) => {}
            Err(error) => return Err(error),
        }
    }
    search::optimize(&Problem::new(&graph()?, objective), control, workspace)
}

const fn optimize_footprint<W: Weight>(pairs: usize, relations: usize) -> Footprint {
    let (graph, chosen) =
        (Digraph::footprint(2 * pairs, 2 * relations), Subset::footprint(2 * pairs));
    graph
        .then(Contraction::footprint(pairs, 2 * relations))
        .and::<W>(pairs)
        .then(Strategy::footprint::<W>(pairs, relations))
        .then(chosen)
}
