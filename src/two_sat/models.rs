//! A formula's models as the complete closed subsets of a mirror poset.

use super::satisfy::refute;
use super::{Assignment, Contradiction, Formula, Literal, Variable};
use crate::cost::{Arithmetic, Cost};
use crate::memory::into_owned;
use crate::poset::{Contraction, Image, StoredPoset};
use crate::traits::check_cost_count;
use crate::{
    Buffer, ClosureCostOracle, Control, Element, Error, Outcome, Subset, Violation, Workspace,
};

type Weight<O> = <<O as ClosureCostOracle>::Cost as Cost>::Weight;

/// The mirror poset of a formula's hard clauses.
///
/// Literals that imply each other share an element, and variables with a forced value have none.
/// An element is below another if the other implies it. The complete closed subsets are then the
/// models, one for one.
///
/// ```
/// use mirror_poset::Workspace;
/// use mirror_poset::two_sat::{FormulaBuilder, FormulaPoset, Variable};
///
/// let workspace = Workspace::heap();
/// let [x, y, z] = [0, 1, 2].map(|index| Variable::new(index).positive());
/// let mut builder = FormulaBuilder::new(&workspace);
/// builder.hard(&[!x, y])?.hard(&[x, !y])?.hard(&[!z, x])?.hard(&[!z, !y])?;
///
/// let models = FormulaPoset::new(&builder.build()?, &workspace)?.solved().unwrap();
/// assert_eq!(models.poset().pair_count(), 1);
/// assert_eq!(models.element(x), models.element(y));
/// assert_eq!(models.forced_value(z.variable()), Some(false));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct FormulaPoset<'w> {
    contraction: Contraction<'w>,
}

impl<'w> FormulaPoset<'w> {
    /// The poset of `formula`, or the proof that it has no model.
    ///
    /// Memory is linear. So is time on most formulas; at worst, finding the forced variables takes
    /// one pass over the clauses for every 64 variables.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn new(
        formula: &Formula<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Self, Contradiction<'w>>, Error> {
        Self::new_in(formula, &mut Control::new(), workspace)
    }

    /// As [`new`](Self::new), polling `control` between passes.
    ///
    /// # Errors
    /// As [`new`](Self::new), or [`Error::Stopped`].
    pub fn new_in(
        formula: &Formula<'_>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Self, Contradiction<'w>>, Error> {
        if formula.has_empty_hard_clause() {
            return refute(formula, workspace);
        }
        match Contraction::new(formula.graph(workspace)?, control, workspace)? {
            Some(contraction) => Ok(Outcome::Solved(Self { contraction })),
            None => refute(formula, workspace),
        }
    }

    /// The poset itself.
    pub fn poset(&self) -> &StoredPoset<'w> {
        &self.contraction.poset
    }

    /// The element that a subset holds exactly when `literal` is true. `None` if its variable is
    /// forced or out of range.
    pub fn element(&self, literal: Literal) -> Option<Element> {
        match self.image(literal)? {
            Image::Literal(element) => Some(Element(element)),
            Image::Forced(_) => None,
        }
    }

    /// The value that `variable` has in every model, if there is one.
    pub fn forced_value(&self, variable: Variable) -> Option<bool> {
        match self.image(variable.positive())? {
            Image::Literal(_) => None,
            Image::Forced(value) => Some(value),
        }
    }

    /// Costs on literals as costs on the poset's elements, in linear time. Merged literals add up,
    /// and one pair carries what the forced literals cost, so a subset costs what its model does.
    /// The exception is a poset with no pair: for its one model, see [`forced_cost`](Self::forced_cost).
    ///
    /// The oracle is asked for each literal by its [`index`](Literal::index).
    ///
    /// # Errors
    /// If the oracle has another number of costs, a sum overflows, or memory runs out.
    ///
    /// ```
    /// use mirror_poset::two_sat::{FormulaBuilder, FormulaPoset, Variable};
    /// use mirror_poset::{Workspace, search};
    ///
    /// // `x` and `y` are merged, and `z` is forced.
    /// let workspace = Workspace::heap();
    /// let [x, y, z] = [0, 1, 2].map(|index| Variable::new(index).positive());
    /// let formula = FormulaBuilder::new(&workspace).hard(&[!x, y])?.hard(&[x, !y])?.hard(&[z])?.build()?;
    /// let models = FormulaPoset::new(&formula, &workspace)?.solved().unwrap();
    ///
    /// let costs = models.costs(&[1, 0, 2, 0, 40, 0], &workspace)?;
    /// let ranked = search::Search::new(models.poset(), &costs).ranked()?;
    /// assert!(ranked.map(|next| *next.unwrap().cost()).eq([40, 43]));
    /// # Ok::<(), mirror_poset::Error>(())
    /// ```
    pub fn costs<'v, O: ClosureCostOracle + ?Sized>(
        &self,
        costs: &O,
        workspace: &Workspace<'v>,
    ) -> Result<Buffer<'v, O::Cost>, Error> {
        let forced = self.forced_weight(costs)?;
        let mut sums = workspace.buffer(2 * self.poset().pair_count(), |_| Weight::<O>::zero())?;
        for literal in 0..2 * self.contraction.old_pair_count() as u32 {
            if let Image::Literal(element) = self.contraction.image(literal) {
                let weight = costs.cost(Element(literal)).into_weight()?.charged_to(workspace)?;
                sums[element as usize].try_add(&weight)?;
            }
        }
        sums.iter_mut().take(2).try_for_each(|sum| sum.try_add(&forced))?;
        workspace.try_buffer(sums.len(), |element| Cost::from_weight(sums[element].take()))
    }

    /// What the literals that hold in every model cost together.
    ///
    /// # Errors
    /// If the oracle has another number of costs, or the sum overflows.
    pub fn forced_cost<O: ClosureCostOracle + ?Sized>(&self, costs: &O) -> Result<O::Cost, Error> {
        Cost::from_weight(self.forced_weight(costs)?)
    }

    fn forced_weight<O: ClosureCostOracle + ?Sized>(&self, costs: &O) -> Result<Weight<O>, Error> {
        let literals = 2 * self.contraction.old_pair_count();
        check_cost_count(costs, literals)?;
        let forced = (0..literals as u32)
            .filter(|&literal| self.contraction.image(literal) == Image::Forced(true));
        Arithmetic::total(forced.map(|literal| costs.cost(Element(literal)).into_weight()))
    }

    /// The model that `subset` stands for, in linear time.
    ///
    /// # Errors
    /// If the subset is not a complete closed subset of the poset, or memory runs out.
    pub fn assignment<'v>(
        &self,
        subset: &Subset<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Assignment<'v>, Error> {
        subset.check_complete_closed(self.poset())?;
        Ok(Assignment { literals: self.contraction.expand(subset, workspace)? })
    }

    /// The subset that stands for `assignment`, in linear time; `None` if that is not a model.
    ///
    /// # Errors
    /// If the assignment has another number of variables, or memory runs out.
    pub fn subset<'v>(
        &self,
        assignment: &Assignment<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Option<Subset<'v>>, Error> {
        let variables = self.contraction.old_pair_count();
        Error::check_length("values", assignment.variable_count(), variables)?;
        let mut subset = Subset::empty(2 * self.poset().pair_count(), workspace)?;
        for literal in assignment.literals() {
            match self.contraction.image(literal.0) {
                Image::Literal(element) => subset.insert(element),
                Image::Forced(true) => {}
                Image::Forced(false) => return Ok(None),
            }
        }
        match subset.check_complete_closed(self.poset()) {
            Err(Error::Violation(Violation::NotClosed { .. } | Violation::NotComplete { .. })) => {
                Ok(None)
            }
            checked => checked.map(|()| Some(subset)),
        }
    }

    fn image(&self, literal: Literal) -> Option<Image> {
        let known = literal.variable().index() < self.contraction.old_pair_count();
        known.then(|| self.contraction.image(literal.0))
    }
}

into_owned!(FormulaPoset<'static> { contraction });
