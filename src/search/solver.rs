//! The kept solver of a search.

use super::Compiled;
use crate::cost::Cost;
use crate::engine::Kept;
use crate::graph::Lit;
use crate::model::{self, Listed, Optimizer, Request};
use crate::poset::{Assumption, Clash, Names, PricedEdge};
use crate::{Control, Element, Error, Outcome, Solution, Subset, Violation, Workspace};

/// Solves one problem again and again, as costs, prices and assumptions change. Made by
/// [`Search::keep_in`](super::Search::keep_in).
///
/// It owns a copy of the problem, so it can be stored and sent to another thread. Changes take no
/// memory. A solve visits only the connected components that were changed, and a large component
/// with no crossing and no negative price keeps its flow. An error loses nothing.
///
/// ```
/// use mirror_poset::poset::Assumption::{In, Out};
/// use mirror_poset::{Element, Workspace, search::Search};
#[doc = crate::poset::example!()]
/// let [a, b, c] = [0, 2, 4].map(Element::new);
/// let mut solver = Search::new(&poset, &[-2, 0, 1, 0, -9, 0]).keep()?;
/// assert_eq!(*solver.solve()?.into_result()?.cost(), -9);
///
/// solver.set_cost(b, -5)?.assume(Out(c))?;
/// assert!(solver.solve()?.into_result()?.subset().contains(b));
///
/// solver.assume(In(a))?.assume(In(b))?;
/// assert_eq!(solver.solve()?.unsolvable().unwrap().assumptions(), [In(a), In(b)]);
///
/// solver.retract(In(b));
/// assert_eq!(*solver.solve()?.into_result()?.cost(), -2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Solver<'w, C: Cost> {
    kept: Kept<'w, C::Weight>,
    names: Names<'w>,
    /// The assumed literals that were given as their duals being out.
    given_as_out: Subset<'w>,
}

impl<'w, C: Cost> Solver<'w, C> {
    pub(super) fn of(
        Compiled { names, hard, shape, ledger }: Compiled<'w, Listed<'w, C::Weight>>,
        start: Option<&Subset<'_>>,
        optimizer: Optimizer<C::Weight>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let given_as_out = Subset::empty(hard.node_count(), workspace)?;
        let request = Request { shape, start, ..Request::default() };
        let kept = Kept::new(hard, ledger, optimizer, request, workspace)?;
        Ok(Self { kept: kept.ok_or(Violation::NoSubset)?, names, given_as_out })
    }

    /// Sets what a subset pays for holding `element`.
    ///
    /// # Errors
    /// If the element is out of range, or a sum overflows. Nothing has then changed.
    pub fn set_cost(&mut self, element: Element, cost: C) -> Result<&mut Self, Error> {
        self.kept.set_cost(self.names.literal(element)?, cost.into_weight()?)?;
        Ok(self)
    }

    /// Puts `edge` in place of all the priced edges between `element` and the edge's other end,
    /// whichever of the two listed them, and between their duals. It looks through the edges at
    /// `element`, and the flow of its component starts afresh.
    ///
    /// # Errors
    /// If there is no such edge, an element is out of range, or a sum overflows. Nothing has then
    /// changed.
    pub fn set_price(&mut self, element: Element, edge: PricedEdge<C>) -> Result<&mut Self, Error> {
        let PricedEdge { other, forward, backward } = edge;
        let ends = [self.names.literal(element)?, !self.names.literal(other)?];
        let (both, neither) = (forward.into_weight()?, backward.into_weight()?);
        match self.kept.replace_edges(model::PricedEdge { ends, both, neither })? {
            true => Ok(self),
            false => Err(Violation::NoEdge { element, other }.into()),
        }
    }

    /// Holds later solutions to `assumption`, until it is retracted. That an element is in and that
    /// its dual is out are one assumption, and making it again changes nothing.
    ///
    /// # Errors
    /// If the element is out of range. A clash is reported by the next solve.
    pub fn assume(&mut self, assumption: Assumption) -> Result<&mut Self, Error> {
        let literal = assumption.literal(&self.names)?;
        if self.kept.set_assumed(literal, true) {
            match assumption {
                Assumption::In(_) => self.given_as_out.remove(literal.code()),
                Assumption::Out(_) => self.given_as_out.insert(literal.code()),
            }
        }
        Ok(self)
    }

    /// Drops `assumption`, and says whether it was in force.
    pub fn retract(&mut self, assumption: Assumption) -> bool {
        assumption.literal(&self.names).is_ok_and(|literal| self.kept.set_assumed(literal, false))
    }

    /// Drops every assumption, in linear time.
    pub fn retract_all(&mut self) {
        self.kept.retract_all();
    }

    /// The assumptions in force, in linear time.
    pub fn assumptions(&self) -> impl Iterator<Item = Assumption> {
        self.kept.assumed().map(|literal| self.assumption(literal))
    }

    /// [`solve_in`](Self::solve_in) on the heap, to its end.
    ///
    /// # Errors
    /// As [`solve_in`](Self::solve_in).
    #[cfg(feature = "alloc")]
    pub fn solve(&mut self) -> Result<Outcome<Solution<'w, C>, Clash>, Error> {
        self.solve_in(&mut Control::new(), &Workspace::heap())
    }

    /// A cheapest solution that meets the assumptions, or two of them that clash.
    ///
    /// Which of several it is may depend on earlier calls. If `control` stops it, it gives the best
    /// so far and a lower bound, and the next solve starts from there.
    ///
    /// # Errors
    /// If a sum overflows, or memory runs out.
    pub fn solve_in(
        &mut self,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Solution<'w, C>, Clash>, Error> {
        let found = match self.kept.solve(control, workspace)? {
            Outcome::Solved(found) => found,
            Outcome::Unsolvable([earlier, later]) => {
                let clash = Clash::new(self.assumption(earlier), self.assumption(later));
                return Ok(Outcome::Unsolvable(clash));
            }
        };
        let subset = self.names.rename_set(found.chosen, workspace)?;
        Solution::new(subset, found.cost, found.lower_bound).map(Outcome::Solved)
    }

    /// An assumed literal, as it was given.
    fn assumption(&self, literal: Lit) -> Assumption {
        match self.given_as_out.holds(literal) {
            true => Assumption::Out(self.names.element(!literal)),
            false => Assumption::In(self.names.element(literal)),
        }
    }
}
