//! A solver that is kept, for costs and constraints that change.

use super::optimizer::{Exact, cost_of};
use super::solution::Proof;
use crate::cost::{Arithmetic, Cost, Weight};
use crate::model::Objective;
use crate::poset::{Assumption, Contraction, Image};
use crate::roommates::rotations::chains::{Stay, image};
use crate::roommates::rotations::restriction::{Restriction, feasible};
use crate::roommates::{
    Agent, Clash, Constraint, Instance, Obstacle, PairCosts, Partition, Solution,
};
use crate::{Buffer, Control, Element, Error, Outcome, Subset, Workspace, search};

/// Finds the cheapest stable matching of one instance again and again, as the costs of pairs change
/// and pairs are required or forbidden.
///
/// It owns the instance's rotations, so it can be stored and sent to another
/// thread. A solve searches only the components of the rotation poset that were changed, as
/// [`search::Solver`] does, and then writes the matching out in linear time. One change is dearer:
/// forbidding a pair, or allowing it again, when one of the two has stable partners both better and
/// worse. That changes the poset, and the next solve searches all of it. An error loses nothing.
///
/// ```
/// use mirror_poset::roommates::Constraint::{Forbidden, Required};
/// use mirror_poset::roommates::{Agent, Instance, Ranks, Solver};
///
/// let [ann, bob, cy, di] = [0, 1, 2, 3].map(Agent::new);
/// let instance = Instance::marriage(&[[0, 1], [1, 0]], &[[1, 0], [0, 1]])?;
/// let mut solver = Solver::new(&instance, &Ranks)?.into_result()?;
///
/// solver.set_cost(ann, cy, 10)?;
/// assert_eq!(solver.solve()?.into_result()?.matching().partner(ann), Some(di));
///
/// solver.assume(Required(ann, cy))?.assume(Forbidden(bob, di))?;
/// assert_eq!(solver.solve()?.unsolvable().unwrap().constraints(), [Required(ann, cy), Forbidden(bob, di)]);
///
/// solver.retract(Forbidden(bob, di));
/// assert_eq!(*solver.solve()?.into_result()?.cost(), 15);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Solver<'w, C: Cost = i64> {
    restriction: Restriction<'w>,
    /// For each stay of the chains, what its agent pays.
    prices: Buffer<'w, C::Weight>,
    /// `None` before the first solve, and whenever it no longer fits the constraints.
    compiled: Option<Compiled<'w, C::Weight>>,
    one_draw: bool,
    /// Serves the calls that take no workspace.
    workspace: Workspace<'w>,
}

/// The poset of the stable matchings that avoid some pairs, in a solver of its own.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
struct Compiled<'w, W: Weight> {
    contraction: Contraction<'w>,
    objective: Objective<'w, W>,
    /// Its costs lack the objective's constant.
    inner: search::Solver<'w, Exact<W>>,
    /// The elements that `inner` assumes.
    assumed: Subset<'w>,
}

#[cfg(feature = "alloc")]
impl<C: Cost> Solver<'static, C> {
    /// A solver on the heap, or the proof that the instance has no stable matching.
    ///
    /// # Errors
    /// As [`with_room`](Self::with_room).
    pub fn new<P: PairCosts<Cost = C> + ?Sized>(
        instance: &Instance<'_>,
        costs: &P,
    ) -> Result<Outcome<Self, Partition<'static>>, Error> {
        Self::owning(instance, costs, Workspace::heap())
    }
}

impl<'w, C: Cost> Solver<'w, C> {
    /// A solver in `workspace`, or the proof that the instance has no stable matching. Takes linear
    /// time and memory. It has room for this many `constraints` at once; any more go on the heap, and
    /// without `alloc` are refused.
    ///
    /// # Errors
    /// If a cost does not fit its weight, or memory runs out.
    pub fn with_room<P: PairCosts<Cost = C> + ?Sized>(
        instance: &Instance<'_>,
        costs: &P,
        constraints: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Self, Partition<'w>>, Error> {
        let mut restriction = match feasible(instance, &[], workspace)? {
            Outcome::Solved((restriction, _)) => restriction,
            Outcome::Unsolvable(Obstacle::OddParties(proof)) => {
                return Ok(Outcome::Unsolvable(proof));
            }
            Outcome::Unsolvable(Obstacle::Constraints(_)) => unreachable!("there is no constraint"),
        };
        let mut prices = workspace.with_capacity(restriction.chains().stays().count())?;
        for (agent, stay) in restriction.chains().stays() {
            prices.push(stay.seat.price(agent, costs)?.charged_to(workspace)?);
        }
        restriction.reserve(constraints, workspace)?;
        Ok(Outcome::Solved(Self {
            restriction,
            prices,
            compiled: None,
            one_draw: instance.has_ties(),
            #[cfg(feature = "alloc")]
            workspace: Workspace::heap(),
            #[cfg(not(feature = "alloc"))]
            workspace: Workspace::new(&mut []),
        }))
    }

    /// A solver that keeps `workspace` for the calls that take none.
    pub(crate) fn owning<P: PairCosts<Cost = C> + ?Sized>(
        instance: &Instance<'_>,
        costs: &P,
        workspace: Workspace<'w>,
    ) -> Result<Outcome<Self, Partition<'w>>, Error> {
        let outcome = Self::with_room(instance, costs, 0, &workspace)?;
        Ok(outcome.map(|solver| Self { workspace, ..solver }))
    }

    /// Sets what `agent` pays for being with `partner`; what `partner` pays is set apart. It has no
    /// effect if no stable matching pairs the two. Searches the agent's stable partners.
    ///
    /// # Errors
    /// If an agent is unknown, or a sum overflows. Nothing has then changed.
    pub fn set_cost(&mut self, agent: Agent, partner: Agent, cost: C) -> Result<&mut Self, Error> {
        let chains = self.restriction.chains();
        Error::check_index("agent", agent.max(partner).index(), chains.agents().len())?;
        if let Some((place, &stay)) = chains.stay(agent, partner) {
            let price = cost.into_weight()?.charged_to(&self.workspace)?;
            let rise = price.minus(&self.prices[place])?;
            if let Some(mut compiled) = self.compiled.take() {
                compiled.raise(stay, &rise)?;
                self.compiled = Some(compiled);
            }
            self.prices[place] = price;
        }
        Ok(self)
    }

    /// Holds later matchings to `constraint`, until it is retracted. Making it again, with its
    /// agents in either order, changes nothing.
    ///
    /// # Errors
    /// If an agent is unknown, or memory runs out. A clash is reported by the next solve.
    pub fn assume(&mut self, constraint: Constraint) -> Result<&mut Self, Error> {
        if self.restriction.position(constraint).is_none() {
            self.restriction.push(constraint, &self.workspace)?;
            self.note_change_of(constraint);
        }
        Ok(self)
    }

    /// Drops `constraint`, and says whether it was in force.
    pub fn retract(&mut self, constraint: Constraint) -> bool {
        let Some(at) = self.restriction.position(constraint) else { return false };
        let given = self.restriction.remove(at);
        self.note_change_of(given);
        true
    }

    /// Drops every constraint.
    pub fn retract_all(&mut self) {
        let count = self.assumptions().len();
        for at in (0..count).rev() {
            let given = self.restriction.remove(at);
            self.note_change_of(given);
        }
    }

    /// The constraints in force, oldest first.
    pub fn assumptions(&self) -> impl ExactSizeIterator<Item = Constraint> + Clone {
        self.restriction.constraints()
    }

    /// [`solve_in`](Self::solve_in) on the heap, to its end.
    ///
    /// # Errors
    /// If a sum overflows, or memory runs out.
    pub fn solve(&mut self) -> Result<Outcome<Solution<'w, C>, Clash<'w>>, Error> {
        self.solve_in_own(&mut Control::new())
    }

    pub(crate) fn solve_in_own(
        &mut self,
        control: &mut Control<'_>,
    ) -> Result<Outcome<Solution<'w, C>, Clash<'w>>, Error> {
        let workspace = core::mem::replace(&mut self.workspace, Workspace::new(&mut []));
        let result = self.solve_in(control, &workspace);
        self.workspace = workspace;
        result
    }

    /// The cheapest stable matching within the constraints, or a few of them that clash.
    ///
    /// Which of several it is may depend on earlier calls. If `control` stops the search, it gives
    /// the best matching so far and a lower bound, and the next solve starts from there.
    ///
    /// # Errors
    /// If a sum overflows, or memory runs out; [`Error::Stopped`] if it is stopped while the poset is
    /// made.
    pub fn solve_in(
        &mut self,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Solution<'w, C>, Clash<'w>>, Error> {
        let Self { restriction, prices, compiled, .. } = self;
        if compiled.is_none() {
            *compiled = Compiled::new(restriction, prices, control, workspace)?;
        }
        let best = compiled
            .as_mut()
            .map(|compiled| compiled.solve(restriction, control, workspace))
            .transpose()?;
        let Some((literals, cost, lower_bound)) = best.flatten() else {
            return restriction.clash(workspace).map(Outcome::Unsolvable);
        };
        let proof = Proof::only(cost == lower_bound);
        Ok(Outcome::Solved(Solution {
            matching: restriction.chains().matching(&literals, workspace)?,
            cost: C::from_weight(cost)?,
            proof: Proof { lower_bound: C::from_weight(lower_bound).ok(), ..proof },
            one_draw: self.one_draw,
        }))
    }

    fn note_change_of(&mut self, constraint: Constraint) {
        if self.restriction.is_an_edge(constraint) {
            self.compiled = None;
        }
    }
}

/// The copy lives on the heap.
#[cfg(feature = "alloc")]
impl<C: Cost<Weight: Clone>> Clone for Solver<'_, C> {
    fn clone(&self) -> Self {
        Self {
            restriction: self.restriction.clone(),
            prices: self.prices.clone(),
            compiled: self.compiled.clone(),
            one_draw: self.one_draw,
            workspace: Workspace::heap(),
        }
    }
}

impl<'w, W: Weight> Compiled<'w, W> {
    /// `None` if the forbidden pairs alone leave no stable matching.
    fn new(
        restriction: &Restriction<'_>,
        prices: &[W],
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Option<Self>, Error> {
        let Some(contraction) =
            Contraction::new(restriction.graph_with_edges(workspace)?, control, workspace)?
        else {
            return Ok(None);
        };
        let objective = restriction.chains().objective_by_place(
            |_, place| prices[place].try_clone(),
            Some(&contraction),
            workspace,
        )?;
        let cost = |Element(literal)| Exact(cost_of(&objective, literal));
        let inner = search::Search::new(&contraction.poset, &cost).keep_in(workspace)?;
        let assumed = Subset::empty(2 * objective.gains.len(), workspace)?;
        Ok(Some(Self { contraction, objective, inner, assumed }))
    }

    /// Adds `rise` to the cost of the matchings that have this stay.
    fn raise(&mut self, stay: Stay, rise: &W) -> Result<(), Error> {
        for (literal, rise) in [(stay.arrive, rise), (stay.leave, &rise.negated()?)] {
            match image(&self.contraction, literal) {
                Image::Literal(literal) => {
                    self.objective.charge(literal, rise)?;
                    self.inner.set_cost(
                        Element(literal & !1),
                        Exact(cost_of(&self.objective, literal & !1)),
                    )?;
                }
                Image::Forced(true) => self.objective.constant.try_add(rise)?,
                Image::Forced(false) => {}
            }
        }
        Ok(())
    }

    /// The chains' best literals, their cost and a bound; `None` if the constraints clash.
    fn solve(
        &mut self,
        restriction: &Restriction<'_>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Option<(Subset<'w>, W, W)>, Error> {
        let mut wanted = Subset::empty(self.assumed.universe(), workspace)?;
        for literal in restriction.needed_literals() {
            match image(&self.contraction, literal) {
                Image::Literal(literal) => wanted.insert(literal),
                Image::Forced(true) => {}
                Image::Forced(false) => return Ok(None),
            }
        }
        for element in self.assumed.iter().filter(|&element| !wanted.contains(element)) {
            self.inner.retract(Assumption::In(element));
        }
        self.assumed.words_mut().copy_from_slice(wanted.words());
        wanted
            .iter()
            .try_for_each(|element| self.inner.assume(Assumption::In(element)).map(drop))?;
        drop(wanted);

        let Outcome::Solved(best) =
            control.muted(|control| self.inner.solve_in(control, workspace))?
        else {
            return Ok(None);
        };
        let total = |part: &Exact<W>| self.objective.constant.plus(&part.weight()?);
        Ok(Some((
            self.contraction.expand(best.subset(), workspace)?,
            total(best.cost())?,
            total(best.lower_bound())?,
        )))
    }
}
