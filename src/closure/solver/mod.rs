//! Maximum closure and minimum cut of one graph under changing costs, prices and assumptions.

mod answers;

use super::arcs::PricedArcs;
use super::forest::Forest;
use super::kept::KeptFlow;
use super::pins::{Pins, turned_round};
use crate::cost::{Arithmetic, Cost};
use crate::graph::Digraph;
use crate::memory::Footprint;
use crate::poset::Assumption;
use crate::traits::{PricedEdge, PricedPoset, check_cost_count, checked_count, in_range};
use crate::{Buffer, ClosureCostOracle, Element, Error, Poset, Violation, Workspace};

/// Whether the user's numbers are gains or costs.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Goal {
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

/// How far the flow agrees with the solver's own record of gains and prices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// It has them, and may have more to do.
    Loaded,
    /// It serves only as a start.
    Stale,
    /// An error may have come between the two arcs of a priced edge, so it must start from nothing.
    Broken,
}

/// Finds best closed sets of one graph, each solve going on from the flow of the last.
///
/// It maximises gains, which start at zero, until it is given costs. Changes take no memory, and an
/// error loses nothing.
///
/// ```
/// use mirror_poset::closure::{EdgeList, Solver};
/// use mirror_poset::{Element, Optimum, Workspace, poset::Assumption::Out};
///
/// let workspace = Workspace::heap();
/// let chain = EdgeList::new(3, [(1, 0), (2, 1)], &workspace)?;
/// let mut solver = Solver::new(chain, &workspace)?;
/// assert_eq!(solver.maximize(&[4, -3, 3])?, 4);
/// assert_eq!(solver.smallest(&workspace)?.len(), 1);
/// assert_eq!(solver.largest(&workspace)?.len(), 3);
///
/// solver.set_cost(Element::new(2), 8)?;
/// assert_eq!(*solver.solve()?.into_result()?.value(), 9);
/// assert_eq!(solver.flows(&workspace)?[..], [(2, 1, 3)]);
///
/// solver.assume(Out(Element::new(1)))?;
/// assert_eq!(*solver.solve()?.into_result()?.value(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Solver<'w, P, C: Cost> {
    graph: P,
    /// The hard edges turned round, if they are known.
    reversed: Option<Digraph<'w>>,
    flow: KeptFlow<'w, C::Weight>,
    /// Each element's gain, or its cost negated.
    gains: Buffer<'w, C::Weight>,
    pins: Pins<'w>,
    goal: Goal,
    state: State,
}

impl<'w, P: PricedPoset<Cost = C>, C: Cost> Solver<'w, P, C> {
    /// A solver for `graph` with its priced edges, whose prices count against a set's gain or add
    /// to its cost. The best set is then one side of a minimum cut. See [`PricedPoset`] for an
    /// example, and [`priced_workspace_bytes`](super::priced_workspace_bytes) for the memory.
    ///
    /// # Errors
    /// If a priced edge is out of range or has a negative price, an edge's two prices overflow
    /// when added, the graph is too large, or memory runs out.
    pub fn priced(graph: P, workspace: &Workspace<'w>) -> Result<Self, Error> {
        let mut solver = Self::new(graph, workspace)?;
        let (graph, count) = (&solver.graph, solver.flow.node_count());
        let edges = |at| {
            graph.priced_edges(Element(at)).map(move |edge| {
                let (head, forward, backward) = checked(Element(at), edge, count)?;
                Ok((head, forward.charged_to(workspace)?, backward.charged_to(workspace)?))
            })
        };
        let mut priced = PricedArcs::gather(count, edges, workspace)?;
        priced.note_capacities(workspace)?;
        solver.flow.forest.trees.priced = priced;
        if (0..count).all(|upper| graph.predecessors(Element::new(upper)).next().is_none()) {
            solver.reversed = Some(Digraph::with_capacity(0, 0, workspace)?);
        }
        Ok(solver)
    }
}

impl<P, C: Cost> Solver<'_, P, C> {
    /// Of [`new`](Solver::new).
    pub(super) const fn footprint(elements: usize) -> Footprint {
        KeptFlow::<C::Weight>::footprint(elements, 0)
            .and::<C::Weight>(elements)
            .then(Pins::footprint(elements))
    }
}

/// Making and changing.
impl<'w, P: Poset, C: Cost> Solver<'w, P, C> {
    /// A solver for `graph`, which may be a reference. It ignores any priced edges: for those, see
    /// [`priced`](Self::priced).
    ///
    /// # Errors
    /// If the graph is too large, or memory runs out.
    pub fn new(graph: P, workspace: &Workspace<'w>) -> Result<Self, Error> {
        let count = checked_count(&graph)?;
        Ok(Self {
            flow: KeptFlow::new(Forest::new(count, 0, workspace)?, workspace)?,
            gains: workspace.buffer(count, |_| Arithmetic::zero())?,
            pins: Pins::new(count, workspace)?,
            graph,
            reversed: None,
            goal: Goal::Most,
            state: State::Stale,
        })
    }

    /// The graph.
    pub fn graph(&self) -> &P {
        &self.graph
    }

    /// The graph, by value.
    pub fn into_graph(self) -> P {
        self.graph
    }

    /// Sets every element's gain. Later solves find the greatest total.
    ///
    /// # Errors
    /// If the gains are too few or too many, or one does not fit its weight. Nothing has then changed.
    pub fn set_gains<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        gains: &O,
    ) -> Result<&mut Self, Error> {
        self.set_all(gains, Goal::Most)
    }

    /// Sets every element's cost. Later solves find the least total.
    ///
    /// # Errors
    /// As [`set_gains`](Self::set_gains).
    pub fn set_costs<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        costs: &O,
    ) -> Result<&mut Self, Error> {
        self.set_all(costs, Goal::Least)
    }

    /// Replaces one element's cost or, in a solver that maximises, its gain.
    ///
    /// # Errors
    /// If the element is out of range, or the cost does not fit its weight. Nothing has then changed.
    pub fn set_cost(&mut self, element: Element, cost: C) -> Result<&mut Self, Error> {
        let index = in_range(element, self.gains.len())?;
        let old =
            core::mem::replace(&mut self.gains[index], self.goal.signed(cost.into_weight()?)?);
        if self.state == State::Loaded && self.pins.fixed(element.0).is_none() {
            // If the flow cannot take the change now, the next solve loads it, and reports why not.
            _ = self.attempt(|Self { graph, flow, gains, .. }| {
                flow.closure(graph)?;
                flow.add_gain(element.0, gains[index].minus(&old)?)
            });
        }
        Ok(self)
    }

    /// Puts `edge` in place of all the priced edges between `element` and the edge's other end,
    /// whichever of the two listed them. It looks through the edges at `element`. The next solve keeps
    /// the flow on all other edges, and takes at least linear time.
    ///
    /// # Errors
    /// If there is no such edge, an element is out of range, or a price is negative or overflows.
    /// Nothing has then changed.
    pub fn set_price(&mut self, element: Element, edge: PricedEdge<C>) -> Result<&mut Self, Error> {
        let other = edge.other;
        in_range(element, self.gains.len())?;
        let (head, forward, backward) = checked(element, edge, self.gains.len())?;
        if !self.flow.forest.trees.priced.set_capacities([element.0, head], forward, backward)? {
            return Err(Violation::NoEdge { element, other }.into());
        }
        self.unload();
        Ok(self)
    }

    /// Holds later sets to `assumption`, until it is retracted. The next solve takes linear time, and
    /// four bytes for each element. For an element that is out, it turns the edges round as
    /// [`keep_successors`](Self::keep_successors) does, unless that was called.
    ///
    /// # Errors
    /// If the element is out of range. A clash is reported by the next solve.
    pub fn assume(&mut self, assumption: Assumption) -> Result<&mut Self, Error> {
        in_range(assumption.element(), self.gains.len())?;
        self.pins.set(assumption, true);
        Ok(self)
    }

    /// Drops `assumption`, and says whether it was in force.
    pub fn retract(&mut self, assumption: Assumption) -> bool {
        assumption.element().index() < self.gains.len() && self.pins.set(assumption, false)
    }

    /// Drops every assumption, in linear time.
    pub fn retract_all(&mut self) {
        self.pins.clear();
    }

    /// The assumptions in force, in linear time.
    pub fn assumptions(&self) -> impl Iterator<Item = Assumption> {
        self.pins.assumptions()
    }

    /// Stores the edges turned round, so that a solve is quick after any change of one cost. They
    /// take four bytes for each element and each edge, and twice that while they are made.
    ///
    /// # Errors
    /// If an edge is out of range, or memory runs out.
    pub fn keep_successors(&mut self, workspace: &Workspace<'w>) -> Result<(), Error> {
        self.check_steady()?;
        self.reversed = Some(turned_round(&self.graph, workspace)?);
        Ok(())
    }

    fn set_all<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        oracle: &O,
        goal: Goal,
    ) -> Result<&mut Self, Error> {
        check_cost_count(oracle, self.gains.len())?;
        let gain = |index| goal.signed(oracle.cost(Element::new(index)).into_weight()?);
        (0..self.gains.len()).try_for_each(|index| gain(index).map(drop))?;
        self.goal = goal;
        self.unload();
        for index in 0..self.gains.len() {
            self.gains[index] = gain(index)?;
        }
        Ok(self)
    }
}

/// The far end and the two prices of a user's edge.
fn checked<C: Cost>(
    element: Element,
    PricedEdge { other, forward, backward }: PricedEdge<C>,
    count: usize,
) -> Result<(u32, C::Weight, C::Weight), Error> {
    let head = in_range(other, count)? as u32;
    let (forward, backward) = (forward.into_weight()?, backward.into_weight()?);
    if forward.sign().is_lt() || backward.sign().is_lt() {
        return Err(Violation::NegativePrice { element, other }.into());
    }
    Ok((head, forward, backward))
}
