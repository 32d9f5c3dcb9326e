//! Maximum closure of one graph under changing costs.

use super::{Forest, Residual};
use crate::cost::{Arithmetic, Cost};
use crate::poset::{StrongComponents, check_cost_count, checked_count};
use crate::{ClosureCostOracle, Control, Error, Poset, Subset, Workspace};

/// Finds best closed sets of one graph, each solve starting warm from the flow of the last.
///
/// ```
/// use mirror_poset::{Element, Poset, Workspace, closure::Solver};
///
/// struct Chain;
///
/// impl Poset for Chain {
///     fn element_count(&self) -> usize { 3 }
///     fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
///         element.index().checked_sub(1).map(Element::new).into_iter()
///     }
/// }
///
/// let workspace = Workspace::heap();
/// let mut solver = Solver::new(Chain, &workspace)?;
/// assert_eq!(solver.maximize(&[4, -3, 3])?, 4);
/// assert_eq!(solver.smallest(&workspace)?.len(), 1);
/// assert_eq!(solver.largest(&workspace)?.len(), 3);
/// assert_eq!(solver.minimize(&[4, -5, 3])?, -1);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Debug)]
pub struct Solver<'w, P, C: Cost> {
    graph: P,
    forest: Forest<'w, C::Weight>,
    count: usize,
    solved: bool,
}

impl<'w, P: Poset, C: Cost> Solver<'w, P, C> {
    /// A solver for `graph`, which may be a reference. Until the first solve, and after one that
    /// fails, it answers as if every cost were zero.
    ///
    /// # Errors
    /// If the graph is too large, or memory runs out.
    pub fn new(graph: P, workspace: &Workspace<'w>) -> Result<Self, Error> {
        let count = checked_count(&graph)?;
        Ok(Self { forest: Forest::with_capacity(count, workspace)?, graph, count, solved: false })
    }

    /// The greatest total gain of a closed set. It takes no more memory.
    ///
    /// # Errors
    /// If an edge is out of range, the gains are too few or too many, or a sum overflows.
    pub fn maximize<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        gains: &O,
    ) -> Result<C, Error> {
        self.solve(gains, Ok, &mut Control::new())
    }

    /// The least total cost of a closed set. It takes no more memory.
    ///
    /// # Errors
    /// As [`maximize`](Self::maximize).
    pub fn minimize<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        costs: &O,
    ) -> Result<C, Error> {
        self.solve(costs, |weight| weight.negated(), &mut Control::new())
    }

    pub(super) fn solve<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        oracle: &O,
        signed: impl Fn(C::Weight) -> Result<C::Weight, Error>,
        control: &mut Control<'_>,
    ) -> Result<C, Error> {
        self.solved = false;
        Error::check_length("elements", self.graph.element_count(), self.count)?;
        check_cost_count(oracle, self.count)?;
        let gain = |element| signed(oracle.cost(element).into_weight()?);
        if !self.forest.solve(&self.graph, gain, control)? {
            return Err(Error::Stopped);
        }
        let total = C::from_weight(signed(self.forest.surplus()?)?)?;
        self.solved = true;
        Ok(total)
    }

    /// The best closed set that every other best one contains, in linear time.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn smallest<'v>(&mut self, workspace: &Workspace<'v>) -> Result<Subset<'v>, Error> {
        let mut subset = Subset::empty(self.count, workspace)?;
        if self.solved {
            self.forest.mark_smallest(&self.graph, &mut subset)?;
        }
        Ok(subset)
    }

    /// The best closed set that contains every other best one, in linear time and 20 more bytes
    /// for each element.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn largest<'v>(&mut self, workspace: &Workspace<'v>) -> Result<Subset<'v>, Error> {
        let mut subset = Subset::empty(self.count, workspace)?;
        let elements = 0..self.count as u32;
        if !self.solved {
            elements.for_each(|element| subset.insert(element));
            return Ok(subset);
        }
        let residual = Residual::new(&self.graph, &mut self.forest);
        let mut components = StrongComponents::with_capacity(residual.element_count(), workspace)?;
        components.find(&residual);
        let excluded = components.of(residual.excluded());
        elements
            .filter(|&element| components.of(element) != excluded)
            .for_each(|element| subset.insert(element));
        Ok(subset)
    }
}
