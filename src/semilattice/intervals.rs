//! The cheapest subset between the base and another subset.

use super::Orientation;
use super::orientation::complete_closed_literals;
use crate::closure::Forest;
use crate::cost::{Arithmetic, Cost, Weight};
use crate::graph::{Digraph, Lit, Var};
use crate::memory::Footprint;
use crate::model::{Found, Objective};
use crate::{ClosureCostOracle, Control, Element, Error, Solution, Subset, Workspace};

/// Optimises over intervals that start at the base of an [`Orientation`].
///
/// The subsets between the base and a `top` are the closed sets of what `top` holds outside the
/// base, so the cheapest is one maximum closure. The flow is kept from one interval to the next.
///
/// ```
/// use mirror_poset::semilattice::Orientation;
/// use mirror_poset::{Element, Subset, Workspace};
#[doc = crate::poset::example!(hasse)]
/// let subset = |elements: [usize; 3]| Subset::from_elements(6, elements.map(Element::new), &workspace);
/// let orientation = Orientation::new(&hasse, &subset([1, 3, 5])?, &workspace)?;
/// let mut intervals = orientation.intervals(&[-2, 0, 1, 0, -9, 0], &workspace)?;
/// assert_eq!(*intervals.cheapest(&subset([0, 3, 5])?, &workspace)?.cost(), -2);
/// assert_eq!(*intervals.cheapest(&subset([1, 2, 5])?, &workspace)?.cost(), 0);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Debug)]
pub struct Intervals<'o, 'w, C: Cost> {
    orientation: &'o Orientation<'o>,
    objective: Objective<'w, C::Weight>,
    flow: IntervalFlow<'o, 'w, C::Weight>,
}

impl Orientation<'_> {
    /// Prepares to find the cheapest subset between the base and any other, in linear time and
    /// memory.
    ///
    /// # Errors
    /// If the oracle has another number of costs, a cost overflows, or memory runs out.
    pub fn intervals<'v, O: ClosureCostOracle + ?Sized>(
        &self,
        costs: &O,
        workspace: &Workspace<'v>,
    ) -> Result<Intervals<'_, 'v, O::Cost>, Error> {
        Intervals::new(self, self.covers.objective(costs, workspace)?, workspace)
    }
}

impl<'o, 'w, C: Cost> Intervals<'o, 'w, C> {
    fn new(
        orientation: &'o Orientation<'o>,
        objective: Objective<'w, C::Weight>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let Orientation { covers, base_literals, .. } = orientation;
        let flow = IntervalFlow::new(&covers.graph, base_literals, workspace)?;
        Ok(Self { orientation, objective, flow })
    }

    /// The cheapest subset between the base and `top`; among equals, the nearest to the base. Its
    /// lower bound holds for this interval alone. Takes one maximum closure.
    ///
    /// # Errors
    /// If `top` is not a complete closed subset, a sum overflows, or memory runs out.
    pub fn cheapest<'v>(
        &mut self,
        top: &Subset<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Solution<'v, C>, Error> {
        let covers = &self.orientation.covers;
        let mut chosen = complete_closed_literals(covers, top, workspace)?;
        let within = |literal| chosen.holds(literal);
        let cost = self.flow.solve(&self.objective, within, &mut Control::new())?;
        let cost = cost.ok_or(Error::Stopped)?;
        self.flow.write(&mut chosen);
        let lower_bound = cost.try_clone()?;
        covers.solution(Found { chosen, cost, lower_bound }, workspace)
    }
}

/// One warm closure problem on the literals outside a base.
#[derive(Debug)]
pub(crate) struct IntervalFlow<'o, 'w, W> {
    base: &'o Subset<'o>,
    /// The order outside the base, with a node for each pair.
    order: Digraph<'w>,
    forest: Forest<'w, W>,
    /// The pairs in which the latest optimum leaves the base.
    moved: Subset<'w>,
}

impl<'o, 'w, W: Weight> IntervalFlow<'o, 'w, W> {
    pub(crate) fn new(
        graph: &Digraph<'_>,
        base: &'o Subset<'o>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let pairs = graph.node_count() / 2;
        let arcs = base.literals().flat_map(|low| {
            let outside = graph.needs(!low).filter(|&head| !base.holds(head));
            outside.map(move |head| (low.var().code(), head.var().code()))
        });
        Ok(Self {
            base,
            order: Digraph::from_arcs(pairs, arcs, workspace)?,
            forest: Forest::new(pairs, 0, workspace)?,
            moved: Subset::empty(pairs, workspace)?,
        })
    }

    pub(crate) const fn footprint(pairs: usize, relations: usize) -> Footprint {
        Digraph::footprint(pairs, relations)
            .then(Forest::<W>::footprint(pairs, 0))
            .then(Subset::footprint(pairs))
    }

    /// The least cost of leaving the base by a closed set of the literals `within`, which are
    /// themselves closed; `None` if stopped. Crossing arcs are ignored.
    pub(crate) fn solve(
        &mut self,
        objective: &Objective<'_, W>,
        within: impl Fn(Lit) -> bool,
        control: &mut Control<'_>,
    ) -> Result<Option<W>, Error> {
        // What is left out needs no infinite cost: nothing within needs it, so with a gain of zero
        // it is not in the smallest best closure.
        let gain = |pair: Element| match !self.base.held(Var::new(pair.0)) {
            literal if within(literal) => objective.gain(literal.code()),
            _ => Ok(W::zero()),
        };
        if !self.forest.solve(&self.order, gain, control)? {
            return Ok(None);
        }
        self.moved.words_mut().fill(0);
        self.forest.mark_smallest(&self.order, &mut self.moved)?;
        let holds_even = |pair: u32, _: &W| self.base.has(2 * pair) != self.moved.has(pair);
        objective.cost_where(holds_even).map(Some)
    }

    /// Makes `chosen` the latest optimum.
    pub(crate) fn write(&self, chosen: &mut Subset<'_>) {
        for low in self.base.literals() {
            chosen.take(low.flipped_if(self.moved.has(low.var().code())));
        }
    }
}
