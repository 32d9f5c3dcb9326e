//! Optimising over the subsets that meet some assumptions.

use super::outline::{footprint, optimize};
use crate::cost::Weight;
use crate::graph::{Digraph, Partial};
use crate::memory::Footprint;
use crate::model::{Found, Objective, Problem, Size};
use crate::poset::{Assumption, Clash, Paired, assume_all};
use crate::{Buffer, ClosureCostOracle, Control, Error, MirrorPoset, OutOfMemory, Outcome};
use crate::{Solution, Violation, Workspace};

/// A cheapest complete closed subset among those that meet the assumptions, or two of them that
/// clash. Otherwise as [`minimize_in`](super::minimize_in), with a lower bound that holds under the
/// assumptions. For other routines under assumptions, see
/// [`Restriction`](crate::poset::Restriction).
///
/// # Errors
/// As [`minimize_in`](super::minimize_in), or if an element is out of range.
///
/// ```
/// use mirror_poset::poset::Assumption::{In, Out};
/// use mirror_poset::{Control, Element, Workspace, search};
#[doc = crate::poset::example!()]
/// let (costs, control) = ([-2, 0, 1, 0, -9, 0], &mut Control::new());
/// let [a, c] = [0, 4].map(Element::new);
/// let best = search::minimize_assuming(&poset, &costs, [Out(c)], control, &workspace)?;
/// assert_eq!(best.solved().map(|best| *best.cost()), Some(-2));
/// let none = search::minimize_assuming(&poset, &costs, [In(a), In(c)], control, &workspace)?;
/// assert_eq!(none.unsolvable().map(|clash| clash.assumptions()), Some([In(a), In(c)]));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn minimize_assuming<'w, O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
    assumptions: impl IntoIterator<Item = Assumption>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Solution<'w, O::Cost>, Clash>, Error> {
    let paired = Paired::new(poset, workspace)?;
    let objective = paired.objective(costs, workspace)?;
    Ok(match assume_all(&paired, assumptions, workspace)? {
        Outcome::Solved(partial) => {
            let mut assumed = Assumed::new(partial, workspace)?;
            let found = assumed.optimize(&paired.graph, &objective, control, workspace)?;
            Outcome::Solved(paired.solution(found, workspace)?)
        }
        Outcome::Unsolvable(clash) => Outcome::Unsolvable(clash),
    })
}

/// Assumptions, and the scratch for searching what they leave free.
#[derive(Debug)]
pub(super) struct Assumed<'w> {
    pub(super) partial: Partial<'w>,
    place: Buffer<'w, u32>,
}

impl<'w> Assumed<'w> {
    pub(super) fn new(
        partial: Partial<'w>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        Ok(Self { place: workspace.filled(partial.held().universe() / 2, 0)?, partial })
    }

    /// The best complete closed set that holds what is assumed.
    pub(super) fn optimize<'v, W: Weight>(
        &mut self,
        graph: &Digraph<'_>,
        objective: &Objective<'_, W>,
        control: &mut Control<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Found<'v, W>, Error> {
        let mut chosen = self.partial.held().copy_in(workspace)?;
        let (pairs, constant) = (0..objective.gains.len() as u32, objective.constant.try_clone()?);
        let (free, found) =
            self.optimize_part(graph, &objective.gains, pairs, constant, control, workspace)?;
        for literal in found.chosen.indices() {
            chosen.insert(2 * free[literal as usize / 2] + literal % 2);
        }
        Ok(Found { chosen, ..found })
    }

    /// Optimises `pairs` alone, which no other free pair has an arc to. With all their odd literals
    /// the cost is `constant`. Gives the free ones, and an answer that is numbered by them.
    pub(super) fn optimize_part<'v, W: Weight>(
        &mut self,
        graph: &Digraph<'_>,
        gains: &[W],
        pairs: impl Iterator<Item = u32> + Clone,
        mut constant: W,
        control: &mut Control<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<(Buffer<'v, u32>, Found<'v, W>), Error> {
        for pair in pairs.clone().filter(|&pair| self.partial.held().has(2 * pair)) {
            constant.try_sub(&gains[pair as usize])?;
        }
        let (free, part) = self.partial.free_part(graph, pairs, &mut self.place, workspace)?;
        let gains = workspace.try_buffer(free.len(), |i| gains[free[i] as usize].try_clone())?;
        let objective = Objective { gains, constant };
        let found = optimize(&Problem::new(&part, &objective), control, workspace)?;
        Ok((free, found.ok_or(Violation::NoSubset)?))
    }

    pub(super) const fn footprint(pairs: usize) -> Footprint {
        Partial::footprint(pairs).and::<u32>(pairs)
    }

    /// Of [`optimize_part`](Self::optimize_part).
    pub(super) const fn search_footprint<W: Weight>(pairs: usize, relations: usize) -> Footprint {
        Footprint::of::<u32>(pairs)
            .then(Digraph::footprint(2 * pairs, 2 * relations))
            .and::<W>(pairs)
            .then(footprint::<W>(Size::of_poset(pairs, relations)))
    }
}
