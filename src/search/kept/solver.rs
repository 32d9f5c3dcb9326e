//! The kept solver for a mirror poset.

use super::engine::Kept;
use crate::cost::{Arithmetic, Cost};
use crate::graph::Lit;
use crate::memory::Footprint;
use crate::poset::{Assumption, Clash, Paired};
use crate::traits::{check_cost_count, in_range};
use crate::{Buffer, ClosureCostOracle, Control, Element, Error, MirrorPoset, Outcome};
use crate::{Solution, Subset, Violation, Workspace};

/// Solves one poset again and again, as costs and assumptions change.
///
/// It owns a copy of the poset and its costs, so it can be stored and sent to another thread.
/// Changes take constant time and no memory. A solve visits only the connected components that were
/// changed, and a large component with no crossing keeps its flow. After an error the solver still
/// serves.
///
/// ```
/// use mirror_poset::poset::Assumption::{In, Out};
/// use mirror_poset::{Element, Workspace, search::Solver};
#[doc = crate::poset::example!()]
/// let [a, b, c] = [0, 2, 4].map(Element::new);
/// let mut solver = Solver::new(&poset, &[-2, 0, 1, 0, -9, 0], &workspace)?;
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
pub struct Solver<'w, C: Cost> {
    kept: Kept<'w, C::Weight>,
    element_of: Buffer<'w, Element>,
    literal_of: Buffer<'w, u32>,
    /// Whether each literal has its element's number.
    same_numbers: bool,
    /// The assumed literals that were given as their duals being out.
    given_as_out: Subset<'w>,
}

impl<'w, C: Cost> Solver<'w, C> {
    /// Copies `poset` and its costs, in linear time and memory.
    ///
    /// # Errors
    /// If the poset is seen to break a law, the costs are too few or too many, a sum overflows, or
    /// memory runs out.
    pub fn new<O: ClosureCostOracle<Cost = C> + ?Sized>(
        poset: &impl MirrorPoset,
        costs: &O,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let (graph, element_of, literal_of) = Paired::new(poset, workspace)?.into_parts();
        check_cost_count(costs, element_of.len())?;
        let cost =
            |literal: usize| costs.cost(element_of[literal]).into_weight()?.charged_to(workspace);
        let costs = workspace.try_buffer(element_of.len(), cost)?;
        Ok(Self {
            kept: Kept::new(graph, Buffer::new(), costs, workspace)?.ok_or(Violation::NoSubset)?,
            same_numbers: literal_of.iter().copied().eq(0..literal_of.len() as u32),
            given_as_out: Subset::empty(element_of.len(), workspace)?,
            element_of,
            literal_of,
        })
    }

    /// Lent bytes that are enough for a solver of any mirror poset of this size, through any changes
    /// and solves, if each solution is dropped before the next. Sizes are counted as for
    /// [`search::workspace_bytes`](crate::search::workspace_bytes).
    pub const fn workspace_bytes(pairs: usize, relations: usize) -> usize {
        if Footprint::overflows(&[pairs, relations]) {
            return usize::MAX;
        }
        Paired::footprint(pairs, relations)
            .and::<C::Weight>(2 * pairs)
            .then(Subset::footprint(2 * pairs).times(3))
            .then(Kept::<C::Weight>::footprint(pairs, relations))
            .bytes()
    }

    /// Sets what a subset pays for holding `element`.
    ///
    /// # Errors
    /// If the element is out of range, or a sum overflows. Nothing has then changed.
    pub fn set_cost(&mut self, element: Element, cost: C) -> Result<&mut Self, Error> {
        self.kept.set_cost(self.literal(Assumption::In(element))?, cost.into_weight()?)?;
        Ok(self)
    }

    /// Holds later solutions to `assumption`, until it is retracted. That an element is in and that
    /// its dual is out are one assumption, and making it again changes nothing.
    ///
    /// # Errors
    /// If the element is out of range. A clash is reported by the next solve.
    pub fn assume(&mut self, assumption: Assumption) -> Result<&mut Self, Error> {
        let literal = self.literal(assumption)?;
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
        self.literal(assumption).is_ok_and(|literal| self.kept.set_assumed(literal, false))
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

    /// A cheapest complete closed subset that meets the assumptions, or two of them that clash.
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
        let mut subset = found.chosen;
        if !self.same_numbers {
            let elements = subset.iter().map(|literal| self.element_of[literal.index()]);
            subset = Subset::from_elements(subset.universe(), elements, workspace)?;
        }
        Solution::new(subset, found.cost, found.lower_bound).map(Outcome::Solved)
    }

    fn literal(&self, assumption: Assumption) -> Result<Lit, Violation> {
        let (Assumption::In(element) | Assumption::Out(element)) = assumption;
        let literal = Lit::new(self.literal_of[in_range(element, self.literal_of.len())?]);
        Ok(literal.flipped_if(assumption == Assumption::Out(element)))
    }

    fn assumption(&self, literal: Lit) -> Assumption {
        if self.given_as_out.has(literal.code()) {
            Assumption::Out(self.element_of[(!literal).code() as usize])
        } else {
            Assumption::In(self.element_of[literal.code() as usize])
        }
    }
}
