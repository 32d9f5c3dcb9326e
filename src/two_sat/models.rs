//! A formula's models as the complete closed subsets of a mirror poset.

use super::satisfy::refute;
use super::{Assignment, Contradiction, Formula, Literal, Variable};
use crate::poset::{Contraction, Image, StoredPoset};
use crate::{Control, Element, Error, Outcome, Subset, Violation, Workspace};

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
        Self::with_control(formula, &mut Control::new(), workspace)
    }

    /// As [`new`](Self::new), polling `control` between passes.
    ///
    /// # Errors
    /// As [`new`](Self::new), or [`Error::Stopped`].
    pub fn with_control(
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
