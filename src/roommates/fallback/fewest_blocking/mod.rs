//! The matching with the fewest blocking pairs.
//!
//! A matching is stable once its blocking pairs are struck off the lists. So the task is to strike
//! off the fewest pairs that leave a stable matching. Only connected parts with an odd party or a
//! constraint need any, and each is searched on its own.

mod deepening;
mod demands;
mod dives;
mod struck;

use self::struck::Struck;
use crate::graph::NONE;
use crate::memory::into_owned;
use crate::roommates::{
    Agent, BlockingPairs, Constraint, Instance, Matching, Obstacle, Options, PairCosts, Sides,
    Solution, solve_in,
};
use crate::{Control, Error, Optimum, Outcome, Workspace};

/// A matching with as few blocking pairs as were found, and what is proven about their number.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct AlmostStable<'w, C = i64> {
    solution: Solution<'w, C>,
    blocking: BlockingPairs<'w>,
    count: usize,
    pub(crate) lower_bound: usize,
}

impl<'w, C> AlmostStable<'w, C> {
    /// The matching.
    pub fn matching(&self) -> &Matching<'w> {
        self.solution.matching()
    }

    /// The matching with its cost, as a stable matching of the lists without some pairs. Its
    /// optimum and its bounds hold for that choice of pairs only.
    pub fn solution(&self) -> &Solution<'w, C> {
        &self.solution
    }

    /// The pairs that block the matching.
    pub fn blocking_pairs(&self) -> &BlockingPairs<'w> {
        &self.blocking
    }
}

into_owned!(AlmostStable<'static, C> { solution, blocking; count, lower_bound });

/// The value is the number of blocking pairs, and no matching has fewer than the bound. With ties
/// that is 0, since the search tries only one order of them.
impl<C> Optimum for AlmostStable<'_, C> {
    type Value = usize;

    fn value(&self) -> &usize {
        &self.count
    }

    fn best_bound(&self) -> Option<&usize> {
        Some(&self.lower_bound)
    }

    fn is_proven(&self) -> bool {
        self.count == self.lower_bound
    }
}

/// A matching with the fewest blocking pairs. See [`fewest_blocking_in`].
///
/// # Errors
/// If memory runs out.
///
/// ```
/// use mirror_poset::Optimum;
/// use mirror_poset::roommates::{Instance, fewest_blocking};
///
/// let instance = Instance::new(&[[1, 2, 3], [2, 0, 3], [0, 1, 3], [0, 1, 2]])?;
/// let best = fewest_blocking(&instance)?;
/// assert!(best.is_proven());
/// assert_eq!(best.blocking_pairs().len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[cfg(feature = "alloc")]
pub fn fewest_blocking(instance: &Instance<'_>) -> Result<AlmostStable<'static>, Error> {
    fewest_blocking_in(instance, &Options::new(), &mut Control::new(), &Workspace::heap())
}

/// A matching with the fewest blocking pairs; if `control` stops the search, the best so far and a
/// lower bound. Where stable matchings exist, it is the one that [`solve_in`] gives. Otherwise
/// `options` choose among the matchings that the same pairs block.
///
/// The problem is NP-hard. To rule out `b` blocking pairs in a connected part with `s` seats takes
/// at most about `sᵇ` runs of Irving's algorithm, each a node for `control`. Random
/// tries in between improve the answer long before that is done. Memory is linear in the
/// lists and in `b·s`.
///
/// The matching meets the constraints of `options`, and a pair that is kept apart counts if it blocks.
/// A part with a constraint is searched for a fixed amount of work, so its bound may stay open.
///
/// # Errors
/// If no matching at all meets the constraints, or as [`solve_in`].
pub fn fewest_blocking_in<'w, P: PairCosts + ?Sized>(
    instance: &Instance<'_>,
    options: &Options<'_, P>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<AlmostStable<'w, P::Cost>, Error> {
    let (solution, lower_bound) = match solve_in(instance, options, control, workspace)? {
        Outcome::Solved(solution) => (solution, 0),
        Outcome::Unsolvable(obstacle) => {
            let constraints = demands::distinct(instance, options.constraints, workspace)?;
            let (mut lists, bound) =
                strike_fewest(instance, &obstacle, &constraints, control, workspace)?;
            lists.instance.ranks = workspace.copied(&instance.ranks)?;
            if let Some(sides) = Sides::find(instance, workspace)? {
                lists.restore_sides(instance, &sides, workspace)?;
            }
            let solved = solve_in(&lists.instance, options, control, workspace)?.solved();
            let mut solution = solved.expect("a matching is stable without its blocking pairs");
            // The last row is nobody's.
            solution.matching.seats.starts.pop();
            (solution, if instance.has_ties() { 0 } else { bound })
        }
    };
    let blocking = solution.matching().blocking_pairs_as_ranked(instance, workspace)?;
    Ok(AlmostStable { solution, count: blocking.len(), blocking, lower_bound })
}

/// Lists that have a stable matching within the constraints, and how many pairs any such lists must lose.
fn strike_fewest<'w>(
    instance: &Instance<'_>,
    obstacle: &Obstacle<'_>,
    constraints: &[Constraint],
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<(Struck<'w>, usize), Error> {
    let (mut lists, mut lower_bound) = (Struck::whole(instance, workspace)?, 0);
    let mut numbers = workspace.filled(instance.agent_count(), NONE)?;
    let partition = match obstacle {
        Obstacle::OddParties(partition) => Some(partition),
        Obstacle::Constraints(_) => None,
    };
    let left_out = partition.into_iter().flat_map(|partition| partition.left_out());
    let mut local = workspace.with_capacity(constraints.len())?;
    for agent in constraints.iter().map(|constraint| constraint.agents().0).chain(left_out) {
        if numbers[agent.index()] != NONE {
            continue;
        }
        let (members, part) = lists.part(agent, &mut numbers, workspace)?;
        let in_part = |agent: Agent| {
            let number = numbers[agent.index()];
            (members.get(number as usize) == Some(&agent.0)).then_some(Agent(number))
        };
        local.clear();
        local.extend(constraints.iter().filter_map(|&constraint| match constraint {
            Constraint::Required(a, b) => Some(Constraint::Required(in_part(a)?, in_part(b)?)),
            Constraint::Forbidden(a, b) => Some(Constraint::Forbidden(in_part(a)?, in_part(b)?)),
        }));
        let found = deepening::fewest(part, &local, control, workspace)?;
        for (a, b) in found.blocking.iter().map(|pair| pair.agents()) {
            lists.strike(lists.pair(members[a.index()], members[b.index()]));
        }
        lower_bound += found.lower_bound;
    }
    Ok((lists, lower_bound))
}
