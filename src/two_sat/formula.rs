//! Hard and soft clauses, and their builder.

use core::borrow::Borrow;
use core::marker::PhantomData;

use super::{Assignment, Clause, Literal, Variable};
use crate::graph::Digraph;
use crate::memory::{Footprint, into_owned};
use crate::{Buffer, Error, Workspace};

/// A 2-CNF formula: hard clauses, which must hold, and soft clauses, which cost their weights if
/// they fail. It takes 8 bytes for each hard clause and 16 for each soft one.
///
/// Make one with a [`FormulaBuilder`].
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Formula<'w> {
    variable_count: usize,
    hard: Buffer<'w, Clause>,
    soft: Buffer<'w, (u64, Clause)>,
    has_empty_hard_clause: bool,
}

impl Formula<'_> {
    /// By how much the variables may outnumber the places for them in clauses, two to a clause.
    /// This keeps the cost of a formula in proportion to its length, whatever numbers it names.
    pub const UNUSED_LIMIT: usize = 1 << 20;

    fn empty() -> Self {
        let (hard, soft) = (Buffer::new(), Buffer::new());
        Self { variable_count: 0, hard, soft, has_empty_hard_clause: false }
    }

    /// How many variables there are. Their indices are `0..variable_count()`.
    pub fn variable_count(&self) -> usize {
        self.variable_count
    }

    /// The hard clauses, in the order given.
    pub fn hard_clauses(&self) -> impl ExactSizeIterator<Item = Clause> + Clone + '_ {
        self.hard.iter().copied()
    }

    /// The soft clauses, each after its weight, in the order given.
    pub fn soft_clauses(&self) -> impl ExactSizeIterator<Item = (u64, Clause)> + Clone + '_ {
        self.soft.iter().copied()
    }

    /// Whether `assignment` is for these variables and satisfies every hard clause. Takes linear
    /// time.
    pub fn is_satisfied_by(&self, assignment: &Assignment<'_>) -> bool {
        assignment.variable_count() == self.variable_count
            && self.hard_clauses().all(|clause| assignment.satisfies(clause))
    }

    /// The total weight of the soft clauses that `assignment` fails. Takes linear time.
    pub fn cost(&self, assignment: &Assignment<'_>) -> u128 {
        let failed = self.soft_clauses().filter(|&(_, clause)| !assignment.satisfies(clause));
        failed.map(|(weight, _)| u128::from(weight)).sum()
    }

    pub(super) fn has_empty_hard_clause(&self) -> bool {
        self.has_empty_hard_clause
    }

    /// One arc for each hard clause, none of which is empty. Its mirror image is the other.
    pub(super) fn implications(&self) -> impl Iterator<Item = (u32, u32)> + Clone + '_ {
        self.hard.iter().map(|&Clause([first, second])| ((!first).0, second.0))
    }

    /// The implication graph of the hard clauses, none of which is empty.
    pub(super) fn graph<'v>(&self, workspace: &Workspace<'v>) -> Result<Digraph<'v>, Error> {
        Digraph::mirrored(2 * self.variable_count, self.implications(), workspace)
    }
}

into_owned!(Formula<'static> { hard, soft; variable_count, has_empty_hard_clause });

/// Gathers the clauses of a [`Formula`]. All memory comes from the workspace.
///
/// The formula's variables run from index 0 to the highest that is named or declared. After an
/// error the builder is as it was.
///
/// ```
/// use mirror_poset::Workspace;
/// use mirror_poset::two_sat::{FormulaBuilder, Variable};
///
/// let workspace = Workspace::heap();
/// let [x, y] = [0, 1].map(|index| Variable::new(index).positive());
/// let mut builder = FormulaBuilder::new(&workspace);
/// builder.hard(&[x, y])?.soft(3, &[!x])?.soft(2, &[!y])?;
/// assert_eq!(builder.build()?.variable_count(), 2);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Debug)]
pub struct FormulaBuilder<'a, 'w, S = &'a Workspace<'w>> {
    formula: Formula<'w>,
    workspace: S,
    borrowed: PhantomData<&'a ()>,
}

/// A [`FormulaBuilder`] that owns its workspace, and so can be stored and sent to another thread.
///
/// ```
/// use mirror_poset::Workspace;
/// use mirror_poset::two_sat::{OwnedFormulaBuilder, Variable};
///
/// let mut builder = OwnedFormulaBuilder::owning(Workspace::heap());
/// let worker = std::thread::spawn(move || builder.hard(&[Variable::new(2).positive()])?.build());
/// assert_eq!(worker.join().unwrap()?.variable_count(), 3);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub type OwnedFormulaBuilder<'w> = FormulaBuilder<'w, 'w, Workspace<'w>>;

impl<'a, 'w> FormulaBuilder<'a, 'w> {
    /// Starts a formula with no variable and no clause.
    pub fn new(workspace: &'a Workspace<'w>) -> Self {
        Self { formula: Formula::empty(), workspace, borrowed: PhantomData }
    }

    /// Of a formula for which room was reserved.
    pub(super) const fn footprint(hard: usize, soft: usize) -> Footprint {
        Footprint::reserved::<Clause>(hard).then(Footprint::reserved::<(u64, Clause)>(soft))
    }
}

impl<'w> OwnedFormulaBuilder<'w> {
    /// As [`new`](FormulaBuilder::new), keeping the workspace.
    pub fn owning(workspace: Workspace<'w>) -> Self {
        Self { formula: Formula::empty(), workspace, borrowed: PhantomData }
    }
}

impl<'w, S: Borrow<Workspace<'w>>> FormulaBuilder<'_, 'w, S> {
    /// Gives the formula at least `count` variables, whether or not its clauses name them.
    ///
    /// # Errors
    /// If `count` is past [`Variable::LIMIT`].
    pub fn variables(&mut self, count: usize) -> Result<&mut Self, Error> {
        Error::check_limit("variables", count, Variable::LIMIT)?;
        self.formula.variable_count = self.formula.variable_count.max(count);
        Ok(self)
    }

    /// Makes room for this many more hard and soft clauses. Without it the lists grow by doubling,
    /// which leaves gaps in lent bytes.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn reserve(&mut self, hard: usize, soft: usize) -> Result<&mut Self, Error> {
        self.formula.hard.reserve(hard, self.workspace.borrow())?;
        self.formula.soft.reserve(soft, self.workspace.borrow())?;
        Ok(self)
    }

    /// Adds a clause that must hold. An empty one never does.
    ///
    /// # Errors
    /// If there are more than two literals, a variable is past the limit, or memory runs out.
    #[inline]
    pub fn hard(&mut self, literals: &[Literal]) -> Result<&mut Self, Error> {
        let (clause, variables) = (Clause::new(literals)?, variables_for(literals)?);
        self.formula.hard.try_push(clause, self.workspace.borrow())?;
        self.formula.has_empty_hard_clause |= literals.is_empty();
        self.variables(variables)
    }

    /// Adds a clause that costs `weight` if it fails. An empty one always does.
    ///
    /// # Errors
    /// As [`hard`](Self::hard).
    #[inline]
    pub fn soft(&mut self, weight: u64, literals: &[Literal]) -> Result<&mut Self, Error> {
        let (clause, variables) = (Clause::new(literals)?, variables_for(literals)?);
        self.formula.soft.try_push((weight, clause), self.workspace.borrow())?;
        self.variables(variables)
    }

    /// The formula, however many of its variables no clause names.
    pub(crate) fn into_formula(self) -> Formula<'w> {
        self.formula
    }

    /// The formula, in constant time. The builder is then empty.
    ///
    /// # Errors
    /// If its variables are numbered so sparsely as to pass [`Formula::UNUSED_LIMIT`].
    pub fn build(&mut self) -> Result<Formula<'w>, Error> {
        let places = 2 * (self.formula.hard.len() + self.formula.soft.len());
        let unused = self.formula.variable_count.saturating_sub(places);
        Error::check_limit("variables that no clause names", unused, Formula::UNUSED_LIMIT)?;
        Ok(core::mem::replace(&mut self.formula, Formula::empty()))
    }
}

/// How many variables a formula needs to hold these literals, if that is within the limit.
#[inline]
fn variables_for(literals: &[Literal]) -> Result<usize, Error> {
    let count = literals.iter().map(|literal| literal.variable().index() + 1).max().unwrap_or(0);
    Error::check_limit("variables", count, Variable::LIMIT)?;
    Ok(count)
}
