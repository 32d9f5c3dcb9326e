//! The ways to answer a search.

use super::builder::WeightOf;
use super::{Compiled, Problem, Ranked, Search, Solver};
use crate::cost::{Cost, Weight};
use crate::engine::persistent;
use crate::graph::{Digraph, Lit, Partial, Var};
use crate::model::{Found, FreePart, Listed, Narrowing, Places, Request, Terms, honouring};
use crate::poset::{Assumption, Clash, Names, assume_all};
use crate::{Buffer, Control, Error, Outcome, Solution, Subset, Violation, Workspace};

/// Answering.
impl<P: Problem> Search<'_, P> {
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
        let compiled = Self::compile(self.problem, workspace)?;
        let start = start_of(self.start, &compiled.names, workspace)?;
        let fixed = match fixed_by(self.assumptions, &compiled.names, &compiled.hard, workspace)? {
            Outcome::Solved(fixed) => fixed,
            Outcome::Unsolvable(clash) => return Ok(Outcome::Unsolvable(clash)),
        };
        let (fixed, start) = (fixed.as_ref(), start.as_ref());
        let request = Request { shape: compiled.shape, fixed, start, budget: self.budget };
        let found = match (&compiled.ledger, self.narrow) {
            (Narrowing::Narrow(terms, _), Some(optimize)) if Self::NARROWS => {
                let problem = terms.problem(&compiled.hard);
                widened(honouring()(optimize, &problem, request, control, workspace))
            }
            (ledger, _) => {
                let problem = ledger.as_wide()?.problem(&compiled.hard);
                honouring()(self.optimizer, &problem, request, control, workspace)
            }
        };
        Solution::of(renamed(found, &compiled.names, workspace)?).map(Outcome::Solved)
    }

    /// The answer to a search with no assumption and no start.
    pub(crate) fn run_plain<'w>(
        self,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Solution<'w, P::Cost>, Error> {
        Solution::of(self.find_plain(control, workspace)?)
    }

    /// The same in weights, with its set as elements. It links none of the code for those options.
    pub(crate) fn find_plain<'w>(
        self,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Found<'w, WeightOf<P>>, Error> {
        debug_assert!(self.assumptions.is_empty() && self.start.is_none());
        let Compiled { names, hard, shape, ledger } = Self::compile(self.problem, workspace)?;
        let request = Request { shape, budget: self.budget, ..Request::default() };
        let found = match (&ledger, self.narrow) {
            (Narrowing::Narrow(terms, _), Some(optimize)) if Self::NARROWS => {
                widened(optimize(&terms.problem(&hard), request, control, workspace))
            }
            _ => (self.optimizer)(&ledger.as_wide()?.problem(&hard), request, control, workspace),
        };
        renamed(found, &names, workspace)
    }

    /// The problem in the narrowest weight that it may take.
    fn compile<'w>(
        problem: P,
        workspace: &Workspace<'w>,
    ) -> Result<Compiled<'w, Narrowing<'w, WeightOf<P>>>, Error> {
        match Self::NARROWS {
            true => problem.compile(workspace),
            false => Ok(problem.compile(workspace)?.map(Narrowing::Wide)),
        }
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

/// What an optimiser gives.
type Answer<'w, W> = Result<Option<Found<'w, W>>, Error>;

fn widened<W: Weight>(answer: Answer<'_, W::Narrow>) -> Answer<'_, W> {
    answer?.map(Found::converted).transpose()
}

/// An optimiser's answer, or its error, in the caller's elements.
fn renamed<'w, W>(
    answer: Answer<'w, W>,
    names: &Names<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, W>, Error> {
    let found = answer.map_err(|error| names.rename(error))?.ok_or(Violation::NoSubset)?;
    Ok(Found { chosen: names.rename_set(found.chosen, workspace)?, ..found })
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
