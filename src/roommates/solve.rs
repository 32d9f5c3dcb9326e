//! Optimal stable matchings.

use core::ops::ControlFlow;

use super::chains::Chains;
use super::irving::Steps;
use super::restriction::Restriction;
use super::size::Size;
use super::{
    Instance, InstanceBuilder, Matching, Objective, Obstacle, Options, PairCosts, Partition,
};
use crate::cost::{Cost, Weight};
use crate::crossing::Strategy;
use crate::memory::Footprint;
use crate::poset::{self, Contraction, Digraph, Found};
use crate::{Control, Error, Outcome, Progress, Subset, Violation, Workspace};

/// The search nodes spent on finding the cheapest of the matchings that have the least regret.
const TIE_BREAK_NODES: u64 = 64;

/// A stable matching, its cost, and what is proven about it.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Solution<'w, C = i64> {
    matching: Matching<'w>,
    cost: C,
    lower_bound: Option<C>,
    optimal: bool,
}

impl<'w, C> Solution<'w, C> {
    /// The best stable matching found.
    pub fn matching(&self) -> &Matching<'w> {
        &self.matching
    }

    /// The best stable matching found, by value.
    pub fn into_matching(self) -> Matching<'w> {
        self.matching
    }

    /// The matching's total cost, under every objective.
    pub fn cost(&self) -> &C {
        &self.cost
    }

    /// A cost that no stable matching within the constraints is below; it equals the cost unless
    /// the search was stopped. `None` if the objective is not the total cost, or the bound is too
    /// low for its type.
    pub fn lower_bound(&self) -> Option<&C> {
        self.lower_bound.as_ref()
    }

    /// Whether the matching is proven best under the objective.
    pub fn is_optimal(&self) -> bool {
        self.optimal
    }
}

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
    match solve_in(instance, &Options::new(), &mut Control::new(), &Workspace::heap())? {
        Outcome::Solved(solution) => Ok(Outcome::Solved(solution)),
        Outcome::Unsolvable(Obstacle::OddParties(partition)) => Ok(Outcome::Unsolvable(partition)),
        Outcome::Unsolvable(Obstacle::Constraints(_)) => unreachable!("there is no constraint"),
    }
}

/// The best stable matching under `options`, or the reason that there is none. If `control` stops
/// the search, the best matching so far, which is stable and meets the constraints.
///
/// Every objective but minimum regret is NP-hard. The time is exponential only in the crossing
/// distance of the rotation poset, which is 0 for a marriage and small for most other instances.
/// The egalitarian and minimum-regret objectives take all their memory from `workspace`.
///
/// # Errors
/// If a constraint names an unknown agent, a sum of costs overflows, or memory runs out.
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
pub fn solve_in<'w, P: PairCosts + ?Sized>(
    instance: &Instance<'_>,
    options: &Options<'_, P>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Solution<'w, P::Cost>, Obstacle<'w>>, Error> {
    for (a, b) in options.constraints.iter().map(|constraint| constraint.agents()) {
        Error::check_index("agent", a.max(b).index(), instance.agent_count())?;
    }
    let (chains, graph) = match Steps::new(instance, workspace)? {
        Outcome::Solved(mut steps) => Chains::new(instance, &mut steps, workspace)?,
        Outcome::Unsolvable(proof) => return Ok(Outcome::Unsolvable(Obstacle::OddParties(proof))),
    };
    let mut restriction = Restriction::new(&chains, graph, options.constraints, workspace)?;
    let Some(mut known) = restriction.any(workspace)? else {
        return Ok(Outcome::Unsolvable(Obstacle::Constraints(restriction.conflict(workspace)?)));
    };
    if options.objective.has_least_regret() {
        restriction.minimize_regret(&mut known, workspace)?;
    }
    let task =
        Task { graph: restriction.into_graph(workspace)?, known, strategy: options.strategy };
    task.best_matching(&chains, options, control, workspace).map(Outcome::Solved)
}

/// Lent bytes that are enough to hold any instance of this size and to run [`solve_in`] on it, with
/// costs of type `C`, either strategy, and the egalitarian or the minimum-regret objective.
///
/// `entries` is the length of all lists together, and ranks are `i64`. The answer is `usize::MAX` for sizes past any memory.
///
/// The bound allows for a rotation to every four entries, all of them in one hard search. Most
/// instances have only a few, and take a small part of it: see [`Workspace::peak`].
///
/// ```
/// use core::mem::MaybeUninit;
/// use mirror_poset::roommates::{Instance, Options, solve_in, workspace_bytes};
/// use mirror_poset::{Control, Workspace};
///
/// let mut bytes = [MaybeUninit::uninit(); workspace_bytes::<i64>(4, 12, 0)];
/// let workspace = Workspace::new(&mut bytes);
/// let instance = Instance::new_in(&[[1, 2, 3], [2, 3, 0], [3, 0, 1], [0, 1, 2]], &workspace)?;
/// assert!(solve_in(&instance, &Options::new(), &mut Control::new(), &workspace).is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub const fn workspace_bytes<C: Cost>(agents: usize, entries: usize, constraints: usize) -> usize {
    if Footprint::overflows(&[agents, entries, constraints]) {
        return usize::MAX;
    }
    let size = Size { agents, entries, market: false };
    let pairs = size.rotations();
    // A constraint is two implications and a cap is one for each agent, all with mirror images.
    let arcs = entries + 4 * constraints + 2 * agents;
    let matching = Chains::footprint(size)
        .then(Restriction::footprint(size, arcs, constraints))
        .and::<C::Weight>(pairs)
        .then(Contraction::footprint(pairs, arcs))
        .and::<C::Weight>(pairs)
        // What forces a literal, as a cap or a required pair does, is gone after the contraction.
        .then(Strategy::footprint::<C::Weight>(pairs, entries / 2 + constraints))
        .then(Subset::footprint(2 * pairs))
        .then(Matching::footprint(size));
    <InstanceBuilder>::footprint(size)
        .then(Steps::footprint(size))
        .then(matching.or(Partition::footprint(size)))
        .bytes()
}

/// The complete closed sets to choose among.
struct Task<'w> {
    graph: Digraph<'w>,
    /// One of them, to fall back on.
    known: Subset<'w>,
    strategy: Strategy,
}

impl<'w> Task<'w> {
    fn best_matching<P: PairCosts + ?Sized>(
        self,
        chains: &Chains<'_>,
        options: &Options<'_, P>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Solution<'w, P::Cost>, Error> {
        let total = || chains.objective(options.costs, workspace);
        let (chosen, optimal, lower_bound) = match options.objective {
            Objective::Egalitarian => {
                let Found { chosen, cost, lower_bound } =
                    self.minimize(total()?, control, workspace)?;
                (chosen, cost == lower_bound, Cost::from_weight(lower_bound).ok())
            }
            Objective::MinimumRegret => {
                let mut poll = |_: &Progress| match control.should_stop() {
                    true => ControlFlow::Break(()),
                    false => ControlFlow::Continue(()),
                };
                let mut brief = Control::new().node_limit(TIE_BREAK_NODES).on_poll(&mut poll);
                (self.minimize(total()?, &mut brief, workspace)?.chosen, true, None)
            }
            #[cfg(feature = "alloc")]
            Objective::RankMaximal | Objective::Generous => {
                let profile = match options.objective {
                    Objective::Generous => chains.profile_objective(|rank| !rank, 1, workspace),
                    _ => chains.profile_objective(|rank| rank, -1, workspace),
                };
                let found = self.minimize(profile?, control, workspace)?;
                (found.chosen, found.cost == found.lower_bound, None)
            }
        };
        let matching = chains.matching(&chosen, workspace)?;
        Ok(Solution { cost: matching.cost(options.costs)?, matching, lower_bound, optimal })
    }

    fn minimize<W: Weight>(
        self,
        objective: poset::Objective<'_, W>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Found<'w, W>, Error> {
        let contraction = match Contraction::new(self.graph, control, workspace) {
            Err(Error::Stopped) => {
                let (cost, lower_bound) = (objective.cost(&self.known)?, objective.floor()?);
                return Ok(Found { chosen: self.known, cost, lower_bound });
            }
            contraction => contraction?.ok_or(Violation::NoSubset)?,
        };
        let reduced = contraction.objective(&objective, workspace)?;
        drop(objective);
        let found = self.strategy.optimize(&contraction.poset, &reduced, control, workspace)?;
        Ok(Found { chosen: contraction.expand(&found.chosen, workspace)?, ..found })
    }
}
