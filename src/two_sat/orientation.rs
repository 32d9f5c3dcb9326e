//! Minimum crossing orientation as Almost 2-SAT.

use super::{Assignment, Formula, FormulaBuilder, Literal};
use crate::poset::Paired;
use crate::{Error, OrientablePoset, Subset, Workspace};

/// Cheng and Rosenbaum's reduction from minimum crossing orientation to Almost 2-SAT.
///
/// Each dual pair has a variable, which is true if the base holds the pair's lesser element. Each
/// mirror pair of covers has a hard clause that keeps the base closed, and a soft clause of weight 1
/// that fails if the covers cross. So the models are the bases, and each costs its crossing pairs.
/// (The paper repeats a clause `k + 1` times where this makes it hard.)
///
/// [`crossing::minimum`](crate::crossing::minimum) is the shorter way to the same number; this one
/// also lets any MaxSAT solver find it.
///
/// ```
/// use mirror_poset::poset::{HasseDiagram, PosetBuilder};
/// use mirror_poset::two_sat::{self, CrossingFormula};
/// use mirror_poset::{Element, Workspace};
///
/// // The poset of a triangle's vertex covers has one crossing pair at best.
/// let workspace = Workspace::heap();
/// let mut builder = PosetBuilder::new(3, &workspace)?;
/// for (u, v) in [(0, 1), (1, 2), (2, 0)] {
///     builder.relate(Element::new(2 * u), Element::new(2 * v + 1))?;
/// }
/// let diagram = HasseDiagram::new(&builder.build()?, &workspace)?;
///
/// let reduction = CrossingFormula::new(&diagram, &workspace)?;
/// let best = two_sat::minimize(reduction.formula())?.solved().unwrap();
/// assert_eq!(*best.cost(), 1);
/// reduction.base(best.assignment(), &workspace)?.check_complete_closed(&diagram)?;
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct CrossingFormula<'w> {
    formula: Formula<'w>,
    covers: Paired<'w>,
}

impl<'w> CrossingFormula<'w> {
    /// The formula of `poset`, in linear time and memory.
    ///
    /// # Errors
    /// If the poset is seen to break a law, it has more pairs than
    /// [`Variable::LIMIT`](super::Variable::LIMIT), or memory runs out.
    pub fn new(poset: &impl OrientablePoset, workspace: &Workspace<'w>) -> Result<Self, Error> {
        let covers = Paired::with_edges(poset, |element| poset.lower_covers(element), workspace)?;
        let one_of_each = covers.graph.arcs().filter(|&(upper, lower)| upper <= lower ^ 1);
        let count = one_of_each.clone().count();
        let mut builder = FormulaBuilder::new(workspace);
        builder.variables(covers.graph.node_count() / 2)?.reserve(count, count)?;
        for (upper, lower) in one_of_each {
            let (upper, lower) = (Literal(upper), Literal(lower));
            builder.hard(&[!upper, lower])?.soft(1, &[upper, !lower])?;
        }
        Ok(Self { formula: builder.into_formula(), covers })
    }

    /// The formula itself.
    pub fn formula(&self) -> &Formula<'w> {
        &self.formula
    }

    /// The elements that `assignment` chooses, which are a base if it is a model.
    ///
    /// # Errors
    /// If the assignment has another number of variables, or memory runs out.
    pub fn base<'v>(
        &self,
        assignment: &Assignment<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Subset<'v>, Error> {
        Error::check_length("values", assignment.variable_count(), self.formula.variable_count())?;
        Ok(self.covers.elements(&assignment.literals, workspace)?)
    }
}
