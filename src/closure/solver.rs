//! Maximum closure and minimum cut of one graph under changing costs.

use super::arcs::PricedArcs;
use super::forest::Forest;
use super::kept::KeptFlow;
use super::nested::Nested;
use super::residual::Residual;
use crate::cost::{Arithmetic, Cost};
use crate::graph::{Digraph, StrongComponents};
use crate::traits::{PricedEdge, PricedPoset, check_cost_count, checked_count, in_range};
use crate::{ClosureCostOracle, Control, Element, Error, Poset, Subset, Violation, Workspace};

/// Whether the user's numbers are gains or costs.
#[derive(Clone, Copy, Debug)]
enum Goal {
    Most,
    Least,
}

impl Goal {
    /// From the user's number to a gain, or back.
    #[inline]
    fn signed<W: Arithmetic>(self, weight: W) -> Result<W, Error> {
        match self {
            Self::Most => Ok(weight),
            Self::Least => weight.negated(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum State {
    /// Every cost counts as zero, and the flow serves only as a start.
    Blank,
    /// The flow has the costs, and may have more to do.
    Loaded,
    /// A cost that owns memory ran out of it, maybe between the two arcs of a priced edge.
    Broken(Error),
}

/// Finds best closed sets of one graph, each solve going on from the flow of the last.
///
/// ```
/// use mirror_poset::{Control, Element, Poset, Workspace, closure::Solver};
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
///
/// solver.set(Element::new(2), 8)?;
/// assert_eq!(solver.resume(&mut Control::new())?, 9);
/// assert_eq!(solver.minimize(&[4, -5, 3])?, -1);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Debug)]
pub struct Solver<'w, P, C: Cost> {
    graph: P,
    /// The hard edges turned round, if they are known.
    reversed: Option<Digraph<'w>>,
    flow: KeptFlow<'w, C::Weight>,
    goal: Goal,
    state: State,
}

impl<'w, P: PricedPoset<Cost = C>, C: Cost> Solver<'w, P, C> {
    /// A solver for `graph` with its priced edges, whose prices count against a set's gain or add
    /// to its cost. The best set is then one side of a minimum cut. See [`PricedPoset`] for an
    /// example, and [`priced_workspace_bytes`](super::priced_workspace_bytes) for the memory.
    ///
    /// # Errors
    /// If a priced edge is out of range or has a negative price, the prices at one element overflow
    /// when added, the graph is too large, or memory runs out.
    pub fn priced(graph: P, workspace: &Workspace<'w>) -> Result<Self, Error> {
        let mut solver = Self::new(graph, workspace)?;
        let (graph, count) = (&solver.graph, solver.flow.node_count());
        let checked = |element, PricedEdge { other, forward, backward }| {
            let price = |price: C| match price.into_weight()? {
                it if it.sign().is_lt() => Err(Violation::NegativePrice { element, other }.into()),
                it => it.charged_to(workspace),
            };
            Ok((in_range(other, count)? as u32, price(forward)?, price(backward)?))
        };
        let edges = |at| graph.priced_edges(Element(at)).map(move |it| checked(Element(at), it));
        let mut priced = PricedArcs::gather(count, edges, workspace)?;
        priced.note_capacities(workspace)?;
        solver.flow.forest.trees.priced = priced;
        if (0..count).all(|upper| graph.predecessors(Element::new(upper)).next().is_none()) {
            solver.reversed = Some(Digraph::with_capacity(0, 0, workspace)?);
        }
        Ok(solver)
    }
}

impl<'w, P: Poset, C: Cost> Solver<'w, P, C> {
    /// A solver for `graph`, which may be a reference. Until the first solve, and after a call that
    /// fails other than by a stop, it answers as if every cost were zero.
    ///
    /// # Errors
    /// If the graph is too large, or memory runs out.
    pub fn new(graph: P, workspace: &Workspace<'w>) -> Result<Self, Error> {
        let forest = Forest::new(checked_count(&graph)?, 0, workspace)?;
        let flow = KeptFlow::new(forest, workspace)?;
        Ok(Self { graph, reversed: None, flow, goal: Goal::Most, state: State::Blank })
    }

    /// The graph.
    pub fn graph(&self) -> &P {
        &self.graph
    }

    /// The graph, by value.
    pub fn into_graph(self) -> P {
        self.graph
    }

    /// The greatest total gain of a closed set. It takes no more memory.
    ///
    /// # Errors
    /// If an edge is out of range, the gains are too few or too many, or a sum overflows.
    pub fn maximize<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        gains: &O,
    ) -> Result<C, Error> {
        self.maximize_with(gains, &mut Control::new())
    }

    /// The least total cost of a closed set. It takes no more memory.
    ///
    /// # Errors
    /// As [`maximize`](Self::maximize).
    pub fn minimize<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        costs: &O,
    ) -> Result<C, Error> {
        self.minimize_with(costs, &mut Control::new())
    }

    /// [`maximize`](Self::maximize), under a control.
    ///
    /// # Errors
    /// Also [`Error::Stopped`], after which [`resume`](Self::resume) goes on.
    pub fn maximize_with<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        gains: &O,
        control: &mut Control<'_>,
    ) -> Result<C, Error> {
        self.solve(gains, Goal::Most, control)
    }

    /// [`minimize`](Self::minimize), under a control.
    ///
    /// # Errors
    /// As [`maximize_with`](Self::maximize_with).
    pub fn minimize_with<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        costs: &O,
        control: &mut Control<'_>,
    ) -> Result<C, Error> {
        self.solve(costs, Goal::Least, control)
    }

    /// Replaces one element's gain or, if the last solve minimised, its cost. After any number of
    /// these, [`resume`](Self::resume) gives the new total.
    ///
    /// # Errors
    /// If the element or an edge is out of range, or a sum overflows. An element out of range
    /// changes nothing.
    pub fn set(&mut self, element: Element, value: C) -> Result<(), Error> {
        in_range(element, self.flow.node_count())?;
        self.load_zeros_if_blank()?;
        self.attempt(|Self { graph, flow, goal, .. }| {
            flow.closure(graph)?;
            let gain = goal.signed(value.into_weight()?)?;
            flow.add_gain(element.0, gain.minus(&flow.forest.trees.gain(element.0)?)?)
        })
    }

    /// The best total, after changes or a stop. It searches only as far as the changes reach, and
    /// sweeps once over the elements. But a change that makes a member of the best set worse may
    /// cost a search of the whole graph, unless [`keep_successors`](Self::keep_successors) was
    /// called or every edge is priced.
    ///
    /// # Errors
    /// As [`maximize_with`](Self::maximize_with).
    pub fn resume(&mut self, control: &mut Control<'_>) -> Result<C, Error> {
        self.load_zeros_if_blank()?;
        self.attempt(|it| {
            let finished = it.flow.resume(&it.graph, it.reversed.as_ref(), control)?;
            it.total(finished)
        })
    }

    /// Stores the edges turned round, so that [`resume`](Self::resume) is quick after any change.
    /// They take four bytes for each element and each edge, and twice that while they are made.
    ///
    /// # Errors
    /// If an edge is out of range, or memory runs out.
    pub fn keep_successors(&mut self, workspace: &Workspace<'w>) -> Result<(), Error> {
        let count = self.flow.node_count();
        let edges = Digraph::gather(count, |upper| self.graph.predecessors(upper), workspace)?;
        let turned = edges.arcs().map(|(upper, lower)| (lower, upper));
        self.reversed = Some(Digraph::from_arcs(count, turned, workspace)?);
        Ok(())
    }

    /// The smallest best closed set at each of `steps` steps, where `gain(step, element)` never
    /// falls from one step to the next. Mine planners call these nested pits. They share one flow,
    /// and take four more bytes for each element. Afterwards the solver answers as if every cost
    /// were zero.
    ///
    /// # Errors
    /// If a gain falls, an edge is out of range, a sum overflows, or memory runs out;
    /// [`Error::Stopped`] if `control` stops it.
    ///
    /// ```
    /// # use mirror_poset::{Control, Element, Poset, Workspace, closure::Solver};
    /// # struct Shaft;
    /// # impl Poset for Shaft {
    /// #     fn element_count(&self) -> usize { 3 }
    /// #     fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
    /// #         element.index().checked_sub(1).map(Element::new).into_iter()
    /// #     }
    /// # }
    /// // Each block of the shaft needs the one above it, and costs 4 to dig.
    /// let (ore, workspace) = ([3, 0, 3], Workspace::heap());
    /// let gain = |price: usize, block: Element| price as i32 * ore[block.index()] - 4;
    /// let pits = Solver::new(Shaft, &workspace)?.nested(4, gain, &mut Control::new(), &workspace)?;
    /// assert_eq!(pits.gains(), [0, 0, 2, 6]);
    /// assert_eq!((pits.elements(2).count(), pits.first_step(Element::new(2))), (1, Some(3)));
    /// # Ok::<(), mirror_poset::Error>(())
    /// ```
    pub fn nested<'v>(
        &mut self,
        steps: usize,
        gain: impl Fn(usize, Element) -> C,
        control: &mut Control<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Nested<'v, C>, Error> {
        let nested = self
            .attempt(|it| Nested::find(&mut it.flow, &it.graph, steps, gain, control, workspace));
        if matches!(self.state, State::Loaded) {
            self.state = State::Blank;
        }
        nested
    }

    /// The best closed set that every other best one contains, in linear time. It first finishes a
    /// flow that was stopped or changed.
    ///
    /// # Errors
    /// If memory runs out, or as [`resume`](Self::resume).
    pub fn smallest<'v>(&mut self, workspace: &Workspace<'v>) -> Result<Subset<'v>, Error> {
        let mut subset = Subset::empty(self.flow.node_count(), workspace)?;
        if self.finish()? {
            self.flow.forest.mark_smallest(&self.graph, &mut subset)?;
        }
        Ok(subset)
    }

    /// The best closed set that contains every other best one, in linear time and 20 more bytes
    /// for each element. It first finishes a flow that was stopped or changed.
    ///
    /// # Errors
    /// As [`smallest`](Self::smallest).
    pub fn largest<'v>(&mut self, workspace: &Workspace<'v>) -> Result<Subset<'v>, Error> {
        let mut subset = Subset::empty(self.flow.node_count(), workspace)?;
        let elements = 0..self.flow.node_count() as u32;
        if !self.finish()? {
            elements.for_each(|element| subset.insert(element));
            return Ok(subset);
        }
        let residual = Residual::new(&self.graph, &mut self.flow.forest);
        let mut components = StrongComponents::with_capacity(residual.element_count(), workspace)?;
        components.find(&residual);
        let excluded = components.of(residual.excluded());
        elements
            .filter(|&element| components.of(element) != excluded)
            .for_each(|element| subset.insert(element));
        Ok(subset)
    }

    fn solve<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        oracle: &O,
        goal: Goal,
        control: &mut Control<'_>,
    ) -> Result<C, Error> {
        self.goal = goal;
        self.attempt(|it| {
            check_cost_count(oracle, it.flow.node_count())?;
            let gain = |element| goal.signed(oracle.cost(element).into_weight()?);
            let finished = it.flow.solve(&it.graph, gain, control)?;
            it.total(finished)
        })
    }

    fn total(&self, finished: bool) -> Result<C, Error> {
        if !finished {
            return Err(Error::Stopped);
        }
        C::from_weight(self.goal.signed(self.flow.forest.surplus()?)?)
    }

    /// Finishes the flow, if it has any costs.
    fn finish(&mut self) -> Result<bool, Error> {
        if matches!(self.state, State::Blank) {
            return Ok(false);
        }
        self.attempt(|it| it.flow.resume(&it.graph, it.reversed.as_ref(), &mut Control::new()))
    }

    fn load_zeros_if_blank(&mut self) -> Result<(), Error> {
        if matches!(self.state, State::Blank) {
            let zero = |_| Ok(C::Weight::zero());
            self.attempt(|it| it.flow.solve(&it.graph, zero, &mut Control::new()))?;
        }
        Ok(())
    }

    /// Does work that leaves the flow with its costs, unless it fails other than by a stop.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        if let State::Broken(error) = self.state {
            return Err(error);
        }
        self.state = State::Blank;
        Error::check_length("elements", self.graph.element_count(), self.flow.node_count())?;
        let result = work(self);
        let fragile = core::mem::needs_drop::<C::Weight>() && self.flow.forest.is_priced();
        self.state = match result {
            Ok(_) | Err(Error::Stopped) => State::Loaded,
            Err(error @ Error::OutOfMemory(_)) if fragile => State::Broken(error),
            Err(_) => State::Blank,
        };
        result
    }
}
