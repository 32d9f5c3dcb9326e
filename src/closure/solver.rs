//! Maximum closure and minimum cut of one graph under changing costs, prices and assumptions.

use super::Closure;
use super::arcs::PricedArcs;
use super::forest::Forest;
use super::kept::KeptFlow;
use super::nested::Nested;
use super::pins::{Pins, turned_round};
use super::residual::Residual;
use crate::cost::{Arithmetic, Cost};
use crate::graph::{Digraph, StrongComponents};
use crate::memory::Footprint;
use crate::poset::{Assumption, Clash};
use crate::traits::{PricedEdge, PricedPoset, check_cost_count, checked_count, in_range};
use crate::{Buffer, ClosureCostOracle, Control, Element, Error, Outcome, Poset, Subset};
use crate::{Violation, Workspace};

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

/// Answering.
impl<P: Poset, C: Cost> Solver<'_, P, C> {
    /// Sets every gain, and gives the greatest total of a closed set. It takes no memory.
    ///
    /// # Errors
    /// As [`set_gains`](Self::set_gains) and [`solve_in`](Self::solve_in). Assumptions need memory,
    /// so it is [`Error::Assumptions`] while any is in force.
    pub fn maximize<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        gains: &O,
    ) -> Result<C, Error> {
        self.total_for(gains, Goal::Most, &mut Control::new())
    }

    /// Sets every cost, and gives the least total of a closed set. It takes no memory.
    ///
    /// # Errors
    /// As [`maximize`](Self::maximize).
    pub fn minimize<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        costs: &O,
    ) -> Result<C, Error> {
        self.total_for(costs, Goal::Least, &mut Control::new())
    }

    /// [`solve_in`](Self::solve_in) on the heap, to its end.
    ///
    /// # Errors
    /// As [`solve_in`](Self::solve_in).
    #[cfg(feature = "alloc")]
    pub fn solve(&mut self) -> Result<Outcome<Closure<'static, C>, Clash>, Error> {
        self.solve_in(&mut Control::new(), &Workspace::heap())
    }

    /// A best closed set that meets the assumptions, or two of them that clash: one in, and then one
    /// out that it needs. Which of several sets it is may depend on earlier calls.
    ///
    /// After changes of single costs it searches only as far as they reach, and sweeps once over the
    /// elements. But a change that makes a member of the best set worse may cost a search of the whole
    /// graph, unless [`keep_successors`](Self::keep_successors) was called or every edge is priced.
    ///
    /// # Errors
    /// If an edge is out of range, a sum overflows, or memory runs out; [`Error::Stopped`] if
    /// `control` stops the flow, which the next solve goes on from.
    pub fn solve_in<'v>(
        &mut self,
        control: &mut Control<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Outcome<Closure<'v, C>, Clash>, Error> {
        if let Some(clash) = self.propagate(workspace)? {
            return Ok(Outcome::Unsolvable(clash));
        }
        self.finish(control)?;
        let value = self.total()?;
        let mut subset =
            self.attempt(|Self { graph, flow, .. }| Ok(flow.closure(graph)?.copy_in(workspace)))??;
        self.pins.overrule(&mut subset);
        Ok(Outcome::Solved(Closure { subset, value }))
    }

    /// The smallest best closed set at each of `steps` steps, where `gain(step, element)` never
    /// falls from one step to the next. Mine planners call these nested pits. They share one flow,
    /// and take four more bytes for each element. Once it has them, the solver answers as if every
    /// cost were zero.
    ///
    /// # Errors
    /// If an assumption is in force, a gain falls, an edge is out of range, a sum overflows, or memory runs out;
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
        self.check_unassumed()?;
        let nested = self.attempt(|Self { graph, flow, .. }| {
            Nested::find(flow, graph, steps, gain, control, workspace)
        });
        self.unload();
        nested.inspect(|_| self.gains.fill_with(Arithmetic::zero))
    }

    /// The best closed set that every other best one contains, in linear time. It first solves, if
    /// anything has changed.
    ///
    /// # Errors
    /// As [`solve_in`](Self::solve_in); [`Error::Assumptions`] if the assumptions clash.
    pub fn smallest<'v>(&mut self, workspace: &Workspace<'v>) -> Result<Subset<'v>, Error> {
        let mut subset = Subset::empty(self.gains.len(), workspace)?;
        self.catch_up(workspace)?;
        self.attempt(|Self { graph, flow, .. }| flow.forest.mark_smallest(graph, &mut subset))?;
        self.pins.overrule(&mut subset);
        Ok(subset)
    }

    /// The best closed set that contains every other best one, in linear time and 20 more bytes
    /// for each element. It first solves, if anything has changed.
    ///
    /// # Errors
    /// As [`smallest`](Self::smallest).
    pub fn largest<'v>(&mut self, workspace: &Workspace<'v>) -> Result<Subset<'v>, Error> {
        let mut subset = Subset::empty(self.gains.len(), workspace)?;
        self.catch_up(workspace)?;
        let residual = Residual::new(&self.graph, &mut self.flow.forest);
        let mut components = StrongComponents::with_capacity(residual.element_count(), workspace)?;
        components.find(&residual);
        let excluded = components.of(residual.excluded());
        (0..self.gains.len() as u32)
            .filter(|&element| components.of(element) != excluded)
            .for_each(|element| subset.insert(element));
        self.pins.overrule(&mut subset);
        Ok(subset)
    }

    /// Each edge that carries flow, as `(from, to, amount)`; parallel edges come apart. It first
    /// solves, if anything has changed.
    ///
    /// The flow proves the optimum. It passes gain from an element to one that it needs, or along a
    /// priced edge up to its price. What each element is then left with, where that is positive, adds
    /// up to the best total gain, and no closed set can gain more. A cost counts as a negative gain.
    /// An element that assumptions fix counts with the sum of its edges' prices as its gain if it is
    /// in, and as its cost if it is out.
    ///
    /// # Errors
    /// As [`smallest`](Self::smallest), or if an amount does not fit `C`.
    pub fn flows<'v>(
        &mut self,
        workspace: &Workspace<'v>,
    ) -> Result<Buffer<'v, (usize, usize, C)>, Error> {
        self.catch_up(workspace)?;
        let forest = &self.flow.forest;
        let mut flows = workspace.with_capacity(forest.flows().count())?;
        for flow in forest.flows() {
            let (from, to, amount) = flow?;
            flows.push((from as usize, to as usize, C::from_weight(amount)?));
        }
        Ok(flows)
    }

    /// The best total for new gains or costs, with no memory.
    pub(crate) fn total_for<O: ClosureCostOracle<Cost = C> + ?Sized>(
        &mut self,
        oracle: &O,
        goal: Goal,
        control: &mut Control<'_>,
    ) -> Result<C, Error> {
        self.check_unassumed()?;
        self.set_all(oracle, goal)?.best_total(control)
    }

    /// The best total, with no memory.
    pub(crate) fn best_total(&mut self, control: &mut Control<'_>) -> Result<C, Error> {
        self.check_unassumed()?;
        self.propagate(&Workspace::new(&mut []))?;
        self.finish(control)?;
        self.total()
    }
}

/// Keeping the flow in step.
impl<P: Poset, C: Cost> Solver<'_, P, C> {
    fn check_unassumed(&self) -> Result<(), Error> {
        if self.pins.is_empty() { Ok(()) } else { Err(Error::Assumptions) }
    }

    fn check_steady(&self) -> Result<(), Error> {
        Error::check_length("elements", self.graph.element_count(), self.gains.len())
    }

    fn unload(&mut self) {
        if self.state == State::Loaded {
            self.state = State::Stale;
        }
    }

    /// Works out what the assumptions fix, if they have changed.
    fn propagate(&mut self, workspace: &Workspace<'_>) -> Result<Option<Clash>, Error> {
        if !self.pins.is_stale() {
            return Ok(None);
        }
        self.check_steady()?;
        self.unload();
        self.pins.propagate(&self.graph, self.reversed.as_ref(), workspace)
    }

    /// Solves, to its end.
    fn catch_up(&mut self, workspace: &Workspace<'_>) -> Result<(), Error> {
        match self.propagate(workspace)? {
            Some(_) => Err(Error::Assumptions),
            None => self.finish(&mut Control::new()),
        }
    }

    /// Gives the flow the gains if it lacks them, and finishes it.
    fn finish(&mut self, control: &mut Control<'_>) -> Result<(), Error> {
        if self.state != State::Loaded {
            return self.load(control);
        }
        self.attempt(|Self { graph, reversed, flow, .. }| {
            flow.resume(graph, reversed.as_ref(), control)?.then_some(()).ok_or(Error::Stopped)
        })
    }

    fn load(&mut self, control: &mut Control<'_>) -> Result<(), Error> {
        self.attempt(|Self { graph, flow, gains, pins, .. }| {
            let gain = |priced: &PricedArcs<'_, _>, Element(element)| match pins.fixed(element) {
                None => gains[element as usize].try_clone(),
                Some(true) => priced.capacity_at(element),
                Some(false) => priced.capacity_at(element)?.negated(),
            };
            flow.solve_reading_arcs(graph, gain, control)?.then_some(()).ok_or(Error::Stopped)
        })
    }

    /// The total of a finished flow, with the true gains of the elements that are fixed in.
    fn total(&self) -> Result<C, Error> {
        let mut total = self.flow.forest.surplus()?;
        for element in self.pins.fixed_in().iter() {
            total.try_sub(&self.flow.forest.trees.priced.capacity_at(element.0)?)?;
            total.try_add(&self.gains[element.index()])?;
        }
        C::from_weight(self.goal.signed(total)?)
    }

    /// Does work that leaves the flow with the gains, unless it fails other than by a stop.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        self.check_steady()?;
        if self.state == State::Broken {
            self.flow.forest.forget_flow()?;
        }
        self.state = State::Broken;
        let result = work(self);
        if matches!(result, Ok(_) | Err(Error::Stopped)) {
            self.state = State::Loaded;
        }
        result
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
