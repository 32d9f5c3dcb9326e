//! A value for each variable.

use core::fmt;

use bitvec::order::BitOrder;
use bitvec::slice::BitSlice;
use bitvec::store::BitStore;

use super::{Clause, Literal, Variable};
use crate::memory::into_owned;
use crate::{Element, Error, Subset, Workspace};

/// A value for each variable of a formula, at two bits each.
///
/// ```
/// use mirror_poset::Workspace;
/// use mirror_poset::two_sat::{Assignment, Variable};
///
/// let assignment = Assignment::from_fn(3, |x| x.index() != 1, &Workspace::heap())?;
/// assert!(assignment.value(Variable::new(2)));
/// assert!(assignment.literals().map(|literal| literal.to_dimacs()).eq([1, -2, 3]));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(PartialEq, Eq, Hash)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Assignment<'w> {
    /// The literals that hold: one of each pair.
    pub(super) literals: Subset<'w>,
}

impl<'w> Assignment<'w> {
    /// Gives each of `variable_count` variables its `value`.
    ///
    /// # Errors
    /// If the count is past [`Variable::LIMIT`], or memory runs out.
    pub fn from_fn(
        variable_count: usize,
        mut value: impl FnMut(Variable) -> bool,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Error::check_limit("variables", variable_count, Variable::LIMIT)?;
        let mut literals = Subset::empty(2 * variable_count, workspace)?;
        for variable in (0..variable_count).map(Variable::new) {
            literals.insert(variable.is(value(variable)).0);
        }
        Ok(Self { literals })
    }

    /// Gives variable `i` the value of bit `i`.
    ///
    /// # Errors
    /// As [`from_fn`](Self::from_fn).
    ///
    /// ```
    /// use bitvec::prelude::*;
    /// use mirror_poset::{Workspace, two_sat::Assignment};
    ///
    /// let assignment = Assignment::from_bitslice(bits![1, 0, 1], &Workspace::heap())?;
    /// assert_eq!(assignment.values().collect::<BitVec>(), bits![1, 0, 1]);
    /// # Ok::<(), mirror_poset::Error>(())
    /// ```
    pub fn from_bitslice<T: BitStore, O: BitOrder>(
        bits: &BitSlice<T, O>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Self::from_fn(bits.len(), |variable| bits[variable.index()], workspace)
    }

    /// Each variable's value in turn, to collect into a `BitVec` or any other list.
    pub fn values(&self) -> impl ExactSizeIterator<Item = bool> + Clone + '_ {
        (0..self.variable_count()).map(|index| self.value(Variable::new(index)))
    }

    /// How many variables have values.
    pub fn variable_count(&self) -> usize {
        self.literals.universe() / 2
    }

    /// The value of `variable`; false for one out of range.
    #[inline]
    pub fn value(&self, variable: Variable) -> bool {
        self.holds(variable.positive())
    }

    /// Whether `literal` holds; false for one out of range.
    #[inline]
    pub fn holds(&self, literal: Literal) -> bool {
        self.literals.contains(Element(literal.0))
    }

    /// Whether a literal of `clause` holds.
    #[inline]
    pub fn satisfies(&self, clause: Clause) -> bool {
        clause.0.iter().any(|&literal| self.holds(literal))
    }

    /// The literals that hold, one for each variable in turn.
    pub fn literals(&self) -> impl Iterator<Item = Literal> + Clone + '_ {
        self.literals.indices().map(Literal)
    }
}

into_owned!(Assignment<'static> { literals });

impl fmt::Debug for Assignment<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.literals()).finish()
    }
}
