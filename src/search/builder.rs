//! One value that describes a question, and the methods that answer it.

use core::fmt;

use super::{Compiled, CostedPoset, Problem, Ranked, Solver, Strategy};
use crate::cost::{Arithmetic, Cost, Weight};
use crate::engine::persistent;
use crate::graph::{Digraph, Lit, Partial, Var};
use crate::model::{Found, FreePart, Listed, Narrowing, Optimizer, Places, Request, Terms};
use crate::poset::{Assumption, Clash, Names, PricedEdge, PricedPoset, assume_all};
use crate::{Buffer, ClosureCostOracle, Control, Element, Error, MirrorPoset, OrientablePoset};
use crate::{Outcome, Solution, Subset, Violation, Workspace};

type WeightOf<P> = <<P as Problem>::Cost as Cost>::Weight;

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
    problem: P,
    assumptions: &'a [Assumption],
    start: Option<&'a Subset<'a>>,
    budget: Option<i128>,
    // Each option is inlined, so that the linker sees which optimiser is left here.
    optimizer: Optimizer<WeightOf<P>>,
    /// The same strategy, for small sums.
    narrow: Option<Optimizer<<WeightOf<P> as Arithmetic>::Narrow>>,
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
    const NARROWS: bool = P::NARROWS && Narrowing::<WeightOf<P>>::APPLIES;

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

    /// [`run_in`](Self::run_in) on the heap, to its end.
    ///
    /// # Errors
    /// As [`run_in`](Self::run_in).
    #[cfg(feature = "alloc")]
    pub fn run(self) -> Result<Outcome<Solution<'static, P::Cost>, Clash>, Error> {
        self.run_in(&mut Control::new(), &Workspace::heap())
    }

    /// A cheapest solution, or two assumptions that clash. Of several, the same one on every run and
    /// platform. If `control` stops the search, the best so far and a lower bound.
    ///
    /// # Errors
    /// If an element is out of range, the duals do not pair up, the costs are too few or too many,
    /// the start is not complete, a sum overflows, or memory runs out.
    ///
    /// ```
    /// use core::mem::MaybeUninit;
    /// use mirror_poset::search::{Search, Size, Strategy};
    /// use mirror_poset::{Control, Element, Optimum, Workspace};
    #[doc = crate::poset::example!()]
    /// const BYTES: usize = Size::new(3, 3).strategy(Strategy::Lean).guaranteed().to_run::<i32>();
    /// let mut bytes = [MaybeUninit::uninit(); BYTES];
    ///
    /// let search = Search::new(&poset, &[-2, 0, 1, 0, -9, 0]).strategy(Strategy::Lean);
    /// let control = &mut Control::new().node_limit(1000);
    /// let best = search.run_in(control, &Workspace::new(&mut bytes))?.into_result()?;
    /// assert!(best.is_proven() && *best.cost() == -9);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn run_in<'w>(
        self,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Solution<'w, P::Cost>, Clash>, Error> {
        Ok(match self.find(control, workspace)? {
            Outcome::Solved(found) => Outcome::Solved(Solution::of(found)?),
            Outcome::Unsolvable(clash) => Outcome::Unsolvable(clash),
        })
    }

    /// The answer to a search with no assumption.
    pub(crate) fn run_plain<'w>(
        self,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Solution<'w, P::Cost>, Error> {
        Solution::of(self.find_plain(control, workspace)?)
    }

    /// The answer to a search with no assumption, in weights.
    pub(crate) fn find_plain<'w>(
        self,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Found<'w, WeightOf<P>>, Error> {
        debug_assert!(self.assumptions.is_empty());
        self.find(control, workspace)?.solved().ok_or(Violation::NoSubset.into())
    }

    /// The answer in weights, with its set as elements.
    fn find<'w>(
        self,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Found<'w, WeightOf<P>>, Clash>, Error> {
        let Compiled { names, hard, shape, ledger } = match Self::NARROWS {
            true => self.problem.compile(workspace)?,
            false => self.problem.compile(workspace)?.map(Narrowing::Wide),
        };
        let start = start_of(self.start, &names, workspace)?;
        let fixed = match fixed_by(self.assumptions, &names, &hard, workspace)? {
            Outcome::Solved(fixed) => fixed,
            Outcome::Unsolvable(clash) => return Ok(Outcome::Unsolvable(clash)),
        };
        let request =
            Request { shape, fixed: fixed.as_ref(), start: start.as_ref(), budget: self.budget };
        let found = match (&ledger, self.narrow) {
            (Narrowing::Wide(terms), _) => {
                (self.optimizer)(&terms.problem(&hard), request, control, workspace)
            }
            (Narrowing::Narrow(terms, _), Some(optimize)) => {
                optimize(&terms.problem(&hard), request, control, workspace)
                    .and_then(|found| found.map(Found::converted).transpose())
            }
            (Narrowing::Narrow(..), None) => unreachable!("only a poset is given its optimiser"),
        };
        let found = found.map_err(|error| names.rename(error))?.ok_or(Violation::NoSubset)?;
        Ok(Outcome::Solved(Found { chosen: names.rename_set(found.chosen, workspace)?, ..found }))
    }

    /// [`ranked_in`](Self::ranked_in) on the heap.
    ///
    /// # Errors
    /// As [`run_in`](Self::run_in).
    #[cfg(feature = "alloc")]
    pub fn ranked(self) -> Result<Ranked<'static, P::Cost>, Error> {
        self.ranked_in(&Workspace::heap())
    }

    /// Lists the solutions from the cheapest on, doing the work as each is asked for. If the
    /// assumptions clash, the list is empty.
    ///
    /// # Errors
    /// As [`run_in`](Self::run_in).
    pub fn ranked_in<'w>(self, workspace: &Workspace<'w>) -> Result<Ranked<'w, P::Cost>, Error> {
        let compiled: Compiled<'w, Terms<'w, _>> = self.problem.compile(workspace)?;
        let start = start_of(self.start, &compiled.names, workspace)?;
        let assumptions = self.assumptions.iter().copied();
        let fixed = assume_all(&compiled.names, &compiled.hard, assumptions, workspace)?.solved();
        Ranked::new(compiled, fixed, start, self.optimizer, workspace)
    }

    /// [`keep_in`](Self::keep_in) on the heap.
    ///
    /// # Errors
    /// As [`run_in`](Self::run_in).
    #[cfg(feature = "alloc")]
    pub fn keep(self) -> Result<Solver<'static, P::Cost>, Error> {
        self.keep_in(&Workspace::heap())
    }

    /// A solver that owns a copy of the problem, made in linear time and memory. The assumptions are
    /// in force in it, and can be retracted. It holds the start if that is closed.
    ///
    /// # Errors
    /// As [`run_in`](Self::run_in).
    pub fn keep_in<'w>(self, workspace: &Workspace<'w>) -> Result<Solver<'w, P::Cost>, Error> {
        let compiled: Compiled<'w, Listed<'w, _>> = self.problem.compile(workspace)?;
        let start = start_of(self.start, &compiled.names, workspace)?;
        let mut solver = Solver::of(compiled, start.as_ref(), self.optimizer, workspace)?;
        for &assumption in self.assumptions {
            solver.assume(assumption)?;
        }
        Ok(solver)
    }

    /// Assumptions that some cheapest solution meets all of, found by one flow and no search: the
    /// persistent part of roof duality (QPBO). There is at most one for each dual pair, and one for
    /// every pair if no edge need cross. They include all that the given assumptions imply.
    ///
    /// # Errors
    /// As [`run_in`](Self::run_in); [`Error::Stopped`] if `control` stops the flow.
    ///
    /// ```
    /// use mirror_poset::poset::Assumption::Out;
    /// use mirror_poset::{Control, Element, Workspace, qubo};
    ///
    /// // Each of three variables gains alone and loses beside another. A fourth only costs.
    /// let terms = (0..3).flat_map(|v| [(v, v, -1), (v, (v + 1) % 3, 2)]).chain([(3, 3, 5)]);
    /// let part = qubo::search(4, terms).persistent_part_in(&mut Control::new(), &Workspace::heap())?;
    /// assert_eq!(part.into_result()?[..], [Out(Element::new(3))]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn persistent_part_in<'w>(
        self,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Buffer<'w, Assumption>, Clash>, Error> {
        let Compiled { names, hard, ledger, .. } = self.problem.compile::<Terms<_>>(workspace)?;
        start_of(self.start, &names, workspace)?;
        let held = match fixed_by(self.assumptions, &names, &hard, workspace)? {
            Outcome::Solved(None) => persistent(&ledger.problem(&hard), control, workspace)?,
            Outcome::Solved(Some(fixed)) => {
                persistent_given(&fixed, &hard, &ledger, control, workspace)?
            }
            Outcome::Unsolvable(clash) => return Ok(Outcome::Unsolvable(clash)),
        };
        let mut assumptions = workspace.with_capacity(held.len())?;
        assumptions.extend(held.literals().map(|literal| names.assumption(literal)));
        Ok(Outcome::Solved(assumptions))
    }

    /// Checks, in linear time, that `solution` breaks no hard edge, meets the assumptions, and has
    /// the cost that it states, prices included. It does not check that no other is cheaper.
    ///
    /// # Errors
    /// The [`Violation`] that it finds, or as [`run_in`](Self::run_in).
    pub fn check(
        self,
        solution: &Solution<'_, P::Cost>,
        workspace: &Workspace<'_>,
    ) -> Result<(), Error>
    where
        P::Cost: PartialEq,
    {
        let Compiled { names, hard, ledger, .. } = self.problem.compile::<Terms<_>>(workspace)?;
        let chosen = names.literals(solution.subset(), workspace)?;
        if let Some((tail, head)) = hard.broken_arc(&chosen) {
            let [upper, lower] = [tail, head].map(|code| names.element(Lit::new(code)));
            return Err(Violation::NotClosed { upper, lower }.into());
        }
        for &assumption in self.assumptions {
            if !chosen.holds(assumption.literal(&names)?) {
                return Err(Violation::Unmet { element: assumption.element() }.into());
            }
        }
        let cost = P::Cost::from_weight(ledger.problem(&hard).cost(&chosen)?)?;
        if cost == *solution.cost() { Ok(()) } else { Err(Violation::WrongCost.into()) }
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

/// The literals of the start, if there is one.
fn start_of<'w>(
    start: Option<&Subset<'_>>,
    names: &Names<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Subset<'w>>, Error> {
    start.map(|start| names.literals(start, workspace)).transpose()
}

/// What the assumptions imply, if there are any.
fn fixed_by<'w>(
    assumptions: &[Assumption],
    names: &Names<'_>,
    hard: &Digraph<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Option<Partial<'w>>, Clash>, Error> {
    if assumptions.is_empty() {
        return Ok(Outcome::Solved(None));
    }
    Ok(assume_all(names, hard, assumptions.iter().copied(), workspace)?.map(Some))
}

/// What is `fixed`, and what persists of the rest.
fn persistent_given<'w, W: Weight>(
    fixed: &Partial<'_>,
    hard: &Digraph<'_>,
    whole: &Terms<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Subset<'w>, Error> {
    let mut held = fixed.held().copy_in(workspace)?;
    let variables = Var::all(hard.node_count() / 2);
    let places = &mut Places::new(variables.len(), workspace)?;
    let part = FreePart::new(hard, fixed, variables, places, workspace)?;
    let gain = |variable: Var| whole.objective.gain(variable.even().code());
    let terms = part.terms(gain, whole.priced.iter(), workspace)?;
    let literals = persistent(&terms.problem(&part.hard), control, workspace)?;
    part.lift(&literals).for_each(|literal| held.take(literal));
    Ok(held)
}
