//! Matchings that meet the user's constraints, stable or not.

use crate::roommates::rotations::restriction::feasible;
use crate::roommates::{
    Agent, Constraint, Instance, Matching, MatchingError, Obstacle, stable_matching,
};
use crate::sort::sort_by_key;
use crate::{Buffer, Error, Outcome, Workspace};

const UNMET: Error = Error::Unsuited { needs: "constraints that some matching meets" };

/// The constraints on pairs who list each other, each once and with its lesser agent first. It is
/// an error if no matching meets them all.
pub(super) fn distinct<'w>(
    instance: &Instance<'_>,
    constraints: &[Constraint],
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, Constraint>, Error> {
    let mut sorted = workspace.buffer(constraints.len(), |at| {
        let (a, b) = constraints[at].agents();
        if a < b { constraints[at] } else { constraints[at].reversed() }
    })?;
    sort_by_key(&mut sorted, |constraint| (constraint.agents(), is_required(constraint)));
    let mut distinct = workspace.with_capacity(sorted.len())?;
    for same_pair in sorted.chunk_by(|one, other| one.agents() == other.agents()) {
        let (constraint, (a, b)) = (same_pair[0], same_pair[0].agents());
        if same_pair.last() != Some(&constraint) {
            return Err(UNMET);
        }
        if is_required(&constraint) || instance.rank(a, b).and(instance.rank(b, a)).is_some() {
            distinct.push(constraint);
        }
    }
    with_required(instance, [].into_iter(), &distinct, workspace)?;
    Ok(distinct)
}

fn is_required(constraint: &Constraint) -> bool {
    matches!(constraint, Constraint::Required(..))
}

/// The matching of `pairs` and of the required pairs.
pub(super) fn with_required<'w>(
    instance: &Instance<'_>,
    pairs: impl Iterator<Item = (Agent, Agent)>,
    constraints: &[Constraint],
    workspace: &Workspace<'w>,
) -> Result<Matching<'w>, Error> {
    let required = constraints.iter().copied().filter(is_required).map(Constraint::agents);
    Matching::from_pairs(instance, pairs.chain(required), workspace).map_err(|error| match error {
        MatchingError::OutOfMemory(error) => error.into(),
        _ => UNMET,
    })
}

/// Any stable matching within the constraints.
pub(super) fn stable_within<'w>(
    instance: &Instance<'_>,
    constraints: &[Constraint],
    workspace: &Workspace<'w>,
) -> Result<Outcome<Matching<'w>, Obstacle<'w>>, Error> {
    if constraints.is_empty() {
        return Ok(match stable_matching(instance, workspace)? {
            Outcome::Solved(matching) => Outcome::Solved(matching),
            Outcome::Unsolvable(partition) => Outcome::Unsolvable(Obstacle::OddParties(partition)),
        });
    }
    Ok(match feasible(instance, constraints, workspace)? {
        Outcome::Solved((stable, one)) => {
            Outcome::Solved(stable.chains().matching(&one, workspace)?)
        }
        Outcome::Unsolvable(obstacle) => Outcome::Unsolvable(obstacle),
    })
}
