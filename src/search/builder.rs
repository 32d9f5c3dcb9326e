//! One value that describes a question.

use core::fmt;

use super::{CostedPoset, Problem, Strategy};
use crate::cost::{Arithmetic, Cost};
use crate::model::{Narrowing, Optimizer};
use crate::poset::{Assumption, PricedEdge, PricedPoset};
use crate::{ClosureCostOracle, Element, MirrorPoset, OrientablePoset, Subset};

pub(super) type WeightOf<P> = <<P as Problem>::Cost as Cost>::Weight;

/// A question about the cheapest solutions of a problem. Every option works with every other, and
/// with each way of answering. A search of a poset is `Copy`, so it can be asked again.
///
/// | answer | on the heap | in any workspace |
/// | --- | --- | --- |
/// | The optimum | `run` | [`run_in`](Self::run_in) |
/// | The solutions in order of cost | `ranked` | [`ranked_in`](Self::ranked_in) |
/// | A solver, to change and solve again | `keep` | [`keep_in`](Self::keep_in) |
/// | What one flow decides | | [`persistent_part_in`](Self::persistent_part_in) |
///
/// ```
/// use mirror_poset::poset::{Assumption::Out, PricedEdge};
/// use mirror_poset::{Element, Workspace, search::Search};
#[doc = crate::poset::example!()]
/// let [a, b, c] = [0, 2, 4].map(Element::new);
/// let (prices, pins) = ([(a, PricedEdge::needs(b, 4))], [Out(c)]);
/// let search = Search::new(&poset, &[-2, 0, -1, 0, -9, 0]).prices(&prices).assuming(&pins);
///
/// let best = search.run()?.into_result()?;
/// assert!(best.subset().contains(b));
///
/// let costs = search.ranked()?.map(|next| Ok(*next?.cost()));
/// assert_eq!(costs.collect::<Result<Vec<_>, mirror_poset::Error>>()?, [-1, 0, 2]);
///
/// let mut solver = search.keep()?;
/// solver.set_cost(a, -7)?;
/// assert_eq!(*solver.solve()?.into_result()?.cost(), -3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Search<'a, P: Problem> {
    pub(super) problem: P,
    pub(super) assumptions: &'a [Assumption],
    pub(super) start: Option<&'a Subset<'a>>,
    pub(super) budget: Option<i128>,
    // Each option is inlined, so that the linker sees which optimiser is left here.
    pub(super) optimizer: Optimizer<WeightOf<P>>,
    /// The same strategy, for small sums.
    pub(super) narrow: Option<Optimizer<<WeightOf<P> as Arithmetic>::Narrow>>,
}

impl<'a, 'p, P: MirrorPoset, O: ClosureCostOracle + ?Sized> Search<'a, CostedPoset<'p, P, O>> {
    /// Asks about the complete closed subsets of `poset`, each of which costs the sum of its
    /// elements' `costs`. Priced edges count only after [`priced`](Self::priced).
    #[inline(always)]
    pub fn new(poset: &'p P, costs: &'p O) -> Self {
        Self::of(CostedPoset::new(poset, costs))
    }

    /// Adds the prices of the poset's own priced edges that a subset breaks. A negative price is a
    /// reward. Where no hard or priced edge need cross, the search is one minimum cut.
    #[inline(always)]
    pub fn priced(mut self) -> Self
    where
        P: PricedPoset<Cost = O::Cost>,
    {
        self.problem.use_own_prices();
        self
    }

    /// As [`priced`](Self::priced), for any poset, from a list: each edge after the element that
    /// lists it. They count beside the poset's own, and replace an earlier list.
    #[inline(always)]
    pub fn prices<'e>(
        self,
        edges: &'e [(Element, PricedEdge<O::Cost>)],
    ) -> Search<'a, CostedPoset<'e, P, O>>
    where
        'p: 'e,
        O::Cost: Clone,
    {
        let Self { problem, assumptions, start, budget, optimizer, narrow } = self;
        let mut problem: CostedPoset<'e, P, O> = problem;
        problem.use_prices(edges);
        Search { problem, assumptions, start, budget, optimizer, narrow }
    }

    /// Reads the poset's covers, and never its predecessors. That is quicker where those are many or
    /// slow to list, and spares [`Strategy::Crossing`] its transitive reduction.
    #[inline(always)]
    pub fn by_covers(mut self) -> Self
    where
        P: OrientablePoset,
    {
        self.problem.use_covers();
        self
    }
}

impl<'a, P: Problem> Search<'a, P> {
    pub(super) const NARROWS: bool = P::NARROWS && Narrowing::<WeightOf<P>>::APPLIES;

    #[inline(always)]
    pub(crate) fn of(problem: P) -> Self {
        let optimizer = Strategy::Auto.optimizer();
        Self { problem, assumptions: &[], start: None, budget: None, optimizer, narrow: None }
            .strategy(Strategy::Auto)
    }

    /// Keeps to the solutions that meet all of `assumptions`, in place of any given before.
    #[inline(always)]
    pub fn assuming(self, assumptions: &'a [Assumption]) -> Self {
        Self { assumptions, ..self }
    }

    /// Starts from a complete subset that is likely to be near the optimum, such as the last answer.
    /// It need not be a solution. If it is one, a stopped search gives none that costs more.
    #[inline(always)]
    pub fn starting_from(self, start: &'a Subset<'a>) -> Self {
        Self { start: Some(start), ..self }
    }

    /// Sets the optimiser.
    #[inline(always)]
    pub fn strategy(self, strategy: Strategy) -> Self {
        let narrow = if Self::NARROWS { Some(strategy.optimizer()) } else { None };
        Self { optimizer: strategy.optimizer(), narrow, ..self }
    }

    /// Sets an optimiser that the caller has chosen, so that only that one is linked.
    #[inline(always)]
    pub(crate) fn by(self, optimizer: Optimizer<WeightOf<P>>) -> Self {
        Self { optimizer, narrow: None, ..self }
    }

    /// Lets the search end once it is known whether the optimum is at most `budget`.
    #[inline(always)]
    pub(crate) fn deciding(self, budget: i128) -> Self {
        Self { budget: Some(budget), ..self }
    }
}

impl<P: Problem> fmt::Debug for Search<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("assumptions", &self.assumptions)
            .field("start", &self.start)
            .finish_non_exhaustive()
    }
}
