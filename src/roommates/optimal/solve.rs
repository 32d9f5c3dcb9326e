//! Optimal stable matchings.

use core::ops::ControlFlow;

use super::exhaustive;
use super::optimizer::{cheapest, fairest, measured};
use super::profile;
use super::solution::Proof;
use crate::cost::{Arithmetic, Cost, Weight};
use crate::fairness::Measure;
use crate::model::{Found, Optimizer};
use crate::poset::Contraction;
#[cfg(feature = "alloc")]
use crate::roommates::Partition;
use crate::roommates::matching::seats::Seat;
use crate::roommates::rotations::chains::Chains;
use crate::roommates::rotations::restriction::feasible;
use crate::roommates::{
    Agent, Instance, Objective, Obstacle, Options, PairCosts, Side, Sides, Solution,
};
use crate::{Control, Error, Outcome, Progress, Subset, Workspace};

/// The search nodes spent on finding the cheapest of the matchings that have the least regret.
const TIE_BREAK_NODES: u64 = 64;

/// A stable matching with the least sum of ranks, or the proof that there is no stable matching.
/// For other objectives, constraints or a time limit, see [`solve_in`].
///
/// # Errors
/// If memory runs out.
///
/// ```
/// use mirror_poset::roommates::{self, Agent, Instance};
///
/// let instance = Instance::new(&[[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]])?;
/// let solution = roommates::solve(&instance)?.solved().unwrap();
/// assert_eq!(solution.matching().partner(Agent::new(2)), Some(Agent::new(3)));
/// assert_eq!(*solution.cost(), 8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[cfg(feature = "alloc")]
pub fn solve(
    instance: &Instance<'_>,
) -> Result<Outcome<Solution<'static>, Partition<'static>>, Error> {
    // A sum of ranks fits 64 bits, in which the search is smaller and quicker.
    let rank = |_, seat: Seat| Ok(i64::from(seat.rank));
    let method = |task: Task<'_, '_, 'static>| {
        let Found { chosen, cost, lower_bound } = task.cheapest(rank, crate::engine::full())?;
        Ok((chosen, Proof { lower_bound: Some(lower_bound), ..Proof::only(cost == lower_bound) }))
    };
    match solve_by(&method, instance, &Options::new(), &mut Control::new(), &Workspace::heap())? {
        Outcome::Solved(solution) => Ok(Outcome::Solved(solution)),
        Outcome::Unsolvable(Obstacle::OddParties(partition)) => Ok(Outcome::Unsolvable(partition)),
        Outcome::Unsolvable(Obstacle::Constraints(_)) => unreachable!("there is no constraint"),
    }
}

/// The best stable matching under `options`, or the reason that there is none. If `control` stops
/// the search, the best matching so far, which is stable and meets the constraints.
///
/// Minimum regret and a side's best take polynomial time. The least cost and the best profiles are
/// NP-hard, in time exponential only in the crossing distance of the rotation poset, which is 0 with
/// two sides and small for most other instances. For sex-equal and balanced matchings, see
/// [`fairness`](crate::fairness). All memory comes from `workspace`, and the bound on time needs
/// the room that [`Size::guaranteed`](crate::search::Size::guaranteed) describes.
///
/// Ties are broken by the order of their entries; to draw that order, see [`lottery`](crate::roommates::lottery).
///
/// # Errors
/// If a constraint names an unknown agent, the objective needs two sides and the instance has none,
/// a sum of costs overflows, or memory runs out.
///
/// ```
/// use core::mem::MaybeUninit;
/// use mirror_poset::roommates::{Agent, Constraint, Instance, Options, solve_in};
/// use mirror_poset::{Control, Workspace};
///
/// let mut bytes = [MaybeUninit::uninit(); 8192];
/// let workspace = Workspace::new(&mut bytes);
/// let instance = Instance::marriage_in(&[[0, 1], [1, 0]], &[[1, 0], [0, 1]], &workspace)?;
/// let apart = [Constraint::Forbidden(Agent::new(0), Agent::new(2))];
/// let options = Options::new().constraints(&apart);
/// let outcome = solve_in(&instance, &options, &mut Control::new(), &workspace)?;
/// assert_eq!(outcome.solved().unwrap().matching().partner(Agent::new(0)), Some(Agent::new(3)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline(always)]
pub fn solve_in<'w, P: PairCosts + ?Sized>(
    instance: &Instance<'_>,
    options: &Options<'_, P>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Solution<'w, P::Cost>, Obstacle<'w>>, Error> {
    // The choice is inlined, so that a program links only the objective and the strategy it names.
    let costs = options.costs;
    let on_costs = options.strategy.optimizer();
    let on_ranks = options.strategy.optimizer();
    let method: &Method<'_, 'w, P::Cost> = match options.objective {
        Objective::Egalitarian => &move |task| task.egalitarian(costs, on_costs),
        Objective::MinimumRegret => &move |task| task.briefly_cheapest(costs, on_costs),
        Objective::RankMaximal => &move |task| task.best_profile(|rank| rank, -1, on_ranks),
        Objective::Generous => &move |task| task.best_profile(|rank| !rank, 1, on_ranks),
        Objective::FirstSide => &move |task| task.best_for(Side::First, on_ranks),
        Objective::SecondSide => &move |task| task.best_for(Side::Second, on_ranks),
        Objective::SexEqual => &move |task| task.fairest(Measure::Difference, costs),
        Objective::Balanced => &move |task| task.fairest(Measure::Maximum, costs),
    };
    solve_by(method, instance, options, control, workspace)
}

/// The chains' literals that are best under an objective, and what is proven of them.
type Best<'w, C> = Result<(Subset<'w>, Proof<C>), Error>;

/// Finds them.
type Method<'m, 'w, C> = dyn Fn(Task<'_, '_, 'w>) -> Best<'w, C> + 'm;

/// It is inlined too, so that only the steps which the objective needs are linked.
#[inline(always)]
fn solve_by<'w, P: PairCosts + ?Sized>(
    method: &Method<'_, 'w, P::Cost>,
    instance: &Instance<'_>,
    options: &Options<'_, P>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Solution<'w, P::Cost>, Obstacle<'w>>, Error> {
    const NO_SIDES: Error = Error::Unsuited { needs: "agents who fall into two sides" };
    let sides = match options.objective.needs_sides() {
        true => Some(Sides::find(instance, workspace)?.ok_or(NO_SIDES)?),
        false => None,
    };
    let (mut restriction, mut known) = match feasible(instance, options.constraints, workspace)? {
        Outcome::Solved(found) => found,
        Outcome::Unsolvable(obstacle) => return Ok(Outcome::Unsolvable(obstacle)),
    };
    if options.objective.has_least_regret() {
        restriction.minimize_regret(&mut known, workspace)?;
    }
    let (chains, contraction) = restriction.into_poset(control, workspace)?;
    let is_small = exhaustive::serves(instance.agent_count(), instance.has_capacities());
    let task = Task {
        chains: &chains,
        contraction,
        known,
        sides: sides.as_ref(),
        is_small,
        control,
        workspace,
    };
    let (chosen, proof) = method(task)?;
    let matching = chains.matching(&chosen, workspace)?;
    let cost = matching.cost(options.costs)?;
    Ok(Outcome::Solved(Solution { matching, cost, proof, one_draw: instance.has_ties() }))
}

fn is_on(sides: Option<&Sides<'_>>, side: Side, agent: Agent) -> bool {
    sides.and_then(|sides| sides.of(agent)) == Some(side)
}

/// The complete closed sets to choose among.
struct Task<'a, 'c, 'w> {
    chains: &'a Chains<'a>,
    /// From the chains' literals to the poset; `None` if it was stopped.
    contraction: Option<Contraction<'w>>,
    /// A set of the chains' literals to fall back on.
    known: Subset<'w>,
    /// Given if the objective needs them.
    sides: Option<&'a Sides<'a>>,
    /// Whether there are so few matchings that they could all be listed.
    is_small: bool,
    control: &'a mut Control<'c>,
    workspace: &'a Workspace<'w>,
}

impl<'w> Task<'_, '_, 'w> {
    fn egalitarian<P: PairCosts + ?Sized>(
        self,
        costs: &P,
        optimizer: Optimizer<<P::Cost as Cost>::Weight>,
    ) -> Best<'w, P::Cost> {
        let Found { chosen, cost, lower_bound } =
            self.cheapest(|agent, seat| seat.price(agent, costs), optimizer)?;
        let proof = Proof::only(cost == lower_bound);
        Ok((chosen, Proof { lower_bound: Cost::from_weight(lower_bound).ok(), ..proof }))
    }

    /// Every set has the least regret, so a few nodes are spent on finding a cheap one.
    fn briefly_cheapest<P: PairCosts + ?Sized>(
        self,
        costs: &P,
        optimizer: Optimizer<<P::Cost as Cost>::Weight>,
    ) -> Best<'w, P::Cost> {
        let mut poll = |_: &Progress| match self.control.should_stop() {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        let control = &mut Control::new().node_limit(TIE_BREAK_NODES).on_poll(&mut poll);
        let Self { chains, contraction, known, sides, is_small, workspace, .. } = self;
        let brief = Task { chains, contraction, known, sides, is_small, control, workspace };
        Ok((brief.egalitarian(costs, optimizer)?.0, Proof::only(true)))
    }

    /// A side's best matching is best for each of its agents, so it has their least sum of ranks.
    fn best_for<C>(self, side: Side, optimizer: Optimizer<i128>) -> Best<'w, C> {
        let sides = self.sides;
        let rank =
            |agent, seat: Seat| Ok(i128::from(seat.rank * u32::from(is_on(sides, side, agent))));
        let found = self.cheapest(rank, optimizer)?;
        Ok((found.chosen, Proof::only(found.cost == found.lower_bound)))
    }

    fn cheapest<W: Weight>(
        self,
        price: impl Fn(Agent, Seat) -> Result<W, Error>,
        optimizer: Optimizer<W>,
    ) -> Result<Found<'w, W>, Error> {
        let Self { chains, control, workspace, .. } = self;
        let objective = chains.objective(price, self.contraction.as_ref(), workspace)?;
        let Some(contraction) = self.contraction else {
            let (cost, lower_bound) = (objective.cost(&self.known)?, objective.trivial_bound()?);
            return Ok(Found { chosen: self.known, cost, lower_bound });
        };
        let found = match cheapest(&contraction.poset, &objective, optimizer, control, workspace) {
            Err(Error::OutOfMemory(_)) if self.is_small => {
                exhaustive::cheapest(contraction.poset.graph(), &objective, control, workspace)?
            }
            found => found?,
        };
        Ok(Found { chosen: contraction.expand(&found.chosen, workspace)?, ..found })
    }

    /// Each partner costs `amount` at the `level` of its rank.
    fn best_profile<C>(
        self,
        level: fn(u32) -> u32,
        amount: i32,
        optimizer: Optimizer<i128>,
    ) -> Best<'w, C> {
        let Some(contraction) = self.contraction else {
            return Ok((self.known, Proof::only(false)));
        };
        let terms = self.chains.profile_terms(level, amount, &contraction, self.workspace)?;
        match profile::best(
            &contraction.poset,
            terms,
            profile::BLOCK_BITS,
            optimizer,
            self.control,
            self.workspace,
        ) {
            Ok((chosen, proven)) => {
                Ok((contraction.expand(&chosen, self.workspace)?, Proof::only(proven)))
            }
            Err(Error::Stopped) => Ok((self.known, Proof::only(false))),
            Err(error) => Err(error),
        }
    }

    fn fairest<P: PairCosts + ?Sized>(self, measure: Measure, costs: &P) -> Best<'w, P::Cost> {
        let of_side = |side| {
            let price = |agent, seat: Seat| match is_on(self.sides, side, agent) {
                true => seat.price(agent, costs),
                false => Ok(Arithmetic::zero()),
            };
            self.chains.objective(price, self.contraction.as_ref(), self.workspace)
        };
        let sides = [of_side(Side::First)?, of_side(Side::Second)?];
        let [first, second] = &sides;
        let found = match &self.contraction {
            Some(contraction) => {
                let found =
                    fairest(&contraction.poset, &sides, measure, self.control, self.workspace)?;
                Found { chosen: contraction.expand(&found.chosen, self.workspace)?, ..found }
            }
            None => Found {
                cost: measured(measure, &first.cost(&self.known)?, &second.cost(&self.known)?)?,
                lower_bound: match measure {
                    Measure::Difference => Arithmetic::zero(),
                    Measure::Maximum => first.trivial_bound()?.max(second.trivial_bound()?),
                },
                chosen: self.known,
            },
        };
        let proof = Proof::only(found.cost == found.lower_bound);
        let unfairness =
            Some((Cost::from_weight(found.cost)?, Cost::from_weight(found.lower_bound).ok()));
        Ok((found.chosen, Proof { unfairness, ..proof }))
    }
}
