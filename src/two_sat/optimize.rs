//! The cheapest model, by soft clauses or by costs on literals.

use core::fmt;

use super::problem::{LiteralCosts, SoftClauses};
use super::satisfy::{refute, satisfy, satisfy_footprint};
use super::{Assignment, Contradiction, Formula, FormulaBuilder};
use crate::cost::Cost;
use crate::crossing::paper;
use crate::graph::Digraph;
use crate::memory::Footprint;
use crate::model::{Found, Narrowing, Shape, Size};
use crate::search::{Problem, Search, Strategy};
use crate::{ClosureCostOracle, Control, Error, Outcome, Violation, Workspace};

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
}

crate::memory::into_owned!(Model<'static, C> { assignment; cost, lower_bound, optimal });

crate::optimum::optimum! {
    /// The value is the cost.
    Model: cost, lower_bound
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
/// distance 0, and has the [search](crate::search)'s guarantee otherwise, where a soft clause of two
/// literals counts as an edge. No sum of weights can overflow.
///
/// # Errors
/// If memory runs out, or the variables and soft clauses together pass half of
/// [`Element::LIMIT`](crate::Element::LIMIT).
///
/// ```
/// use core::mem::MaybeUninit;
/// use mirror_poset::two_sat::{self, FormulaBuilder, Variable};
/// use mirror_poset::{Control, Workspace, search::Strategy};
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
#[inline(always)]
pub fn minimize_in<'w>(
    formula: &Formula<'_>,
    strategy: Strategy,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Model<'w, u128>, Contradiction<'w>>, Error> {
    least_failed(Search::of(SoftClauses(formula)).strategy(strategy), formula, control, workspace)
}

/// A search whose solutions are the models of the hard clauses, or the proof that there is none,
/// which takes linear time. A model costs the weights of the soft clauses that it fails.
///
/// Each literal is the element with its [`index`](super::Literal::index). In a kept solver, an
/// element's cost is the weight of the unit clauses that it fails.
///
/// # Errors
/// If memory runs out.
///
/// ```
/// use mirror_poset::two_sat::{self, FormulaBuilder, Variable};
/// use mirror_poset::{Error, Workspace};
///
/// let workspace = Workspace::heap();
/// let [x, y] = [0, 1].map(|index| Variable::new(index).positive());
/// let formula = FormulaBuilder::new(&workspace).hard(&[!x, !y])?.soft(5, &[x])?.soft(3, &[y])?.build()?;
///
/// let models = two_sat::search(&formula, &workspace)?.into_result()?.ranked()?;
/// assert_eq!(models.map(|model| Ok(*model?.cost())).collect::<Result<Vec<_>, Error>>()?, [3, 5, 8]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline(always)]
pub fn search<'a, 'w>(
    formula: &'a Formula<'a>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Search<'a, impl Problem<Cost = i128> + Copy + use<'a>>, Contradiction<'w>>, Error>
{
    Ok(satisfy(formula, workspace)?.map(|_| Search::of(SoftClauses(formula))))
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
/// use mirror_poset::{Control, Workspace, search::Strategy};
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
#[inline(always)]
pub fn minimize_literal_costs<'w, O: ClosureCostOracle + ?Sized>(
    formula: &Formula<'_>,
    costs: &O,
    strategy: Strategy,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Model<'w, O::Cost>, Contradiction<'w>>, Error> {
    let search = Search::of(LiteralCosts { formula, costs }).strategy(strategy);
    let found = match or_refuted(search.find_plain(control, workspace), formula, workspace)? {
        Outcome::Solved(found) => found,
        Outcome::Unsolvable(proof) => return Ok(Outcome::Unsolvable(proof)),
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
    /// The same on the heap, free of lent bytes.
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
    let search = Search::of(SoftClauses(formula)).deciding(budget.try_into().unwrap_or(i128::MAX));
    Ok(match least_failed(search, formula, control, workspace)? {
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
/// [`minimize_in`], [`at_most`] and [`minimize_literal_costs`] on it, with any strategy.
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
    // The paper's algorithm takes the most, and may fall back on the default search.
    let size = Size { variables, conflicts: hard, priced: soft };
    let model = Narrowing::<C::Weight>::footprint(variables, soft)
        .then(Digraph::footprint(2 * variables, 2 * hard))
        .then(paper::footprint::<C::Weight>(size, Shape::Any, false));
    let proof = satisfy_footprint(variables, hard);
    FormulaBuilder::footprint(hard, soft).then(model.or(proof)).bytes()
}

fn least_failed<'w>(
    search: Search<'_, SoftClauses<'_>>,
    formula: &Formula<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Model<'w, u128>, Contradiction<'w>>, Error> {
    // The search's bound may be below zero if it was stopped.
    let natural = |weight: i128| weight.max(0).unsigned_abs();
    let outcome = or_refuted(search.find_plain(control, workspace), formula, workspace)?;
    Ok(outcome.map(|Found { chosen, cost, lower_bound }| {
        Model::new(Assignment { literals: chosen }, natural(cost), natural(lower_bound))
    }))
}

/// What a search found, or the proof of its finding that there is no model.
fn or_refuted<'w, T>(
    found: Result<T, Error>,
    formula: &Formula<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<T, Contradiction<'w>>, Error> {
    match found {
        Err(Error::Violation(Violation::NoSubset)) => refute(formula, workspace),
        found => found.map(Outcome::Solved),
    }
}
