//! What a closure solver answers, and how it keeps its flow in step with the changes.

use super::{Goal, Solver, State};
use crate::closure::arcs::PricedArcs;
use crate::closure::residual::Residual;
use crate::closure::{Closure, Nested};
use crate::cost::{Arithmetic, Cost};
use crate::graph::StrongComponents;
use crate::poset::Clash;
use crate::{
    Buffer, ClosureCostOracle, Control, Element, Error, Outcome, Poset, Subset, Workspace,
};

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

    pub(super) fn check_steady(&self) -> Result<(), Error> {
        Error::check_length("elements", self.graph.element_count(), self.gains.len())
    }

    pub(super) fn unload(&mut self) {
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
    pub(super) fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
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
