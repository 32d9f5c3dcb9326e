//! Required pairs, forbidden pairs and caps on ranks, as further arcs between literals.

use super::chains::Chains;
use super::irving::{ALWAYS, NEVER, Steps};
use super::size::Size;
use super::{Conflict, Constraint, Instance, Matching, Obstacle};
use crate::graph::{Digraph, StrongComponents};
use crate::memory::Footprint;
use crate::{Buffer, Error, OutOfMemory, Outcome, Subset, Workspace};

/// "If the first literal, then the second." Either may be `ALWAYS` or `NEVER`.
type Implication = (u32, u32);

const NOTHING: Implication = (NEVER, ALWAYS);
const IMPOSSIBLE: Implication = (ALWAYS, NEVER);

/// The stable matchings that meet some constraints, and one of them; or why there is none.
pub(super) fn feasible<'w>(
    instance: &Instance<'_>,
    constraints: &[Constraint],
    workspace: &Workspace<'w>,
) -> Result<Outcome<(Restriction<'w>, Subset<'w>), Obstacle<'w>>, Error> {
    for (a, b) in constraints.iter().map(|constraint| constraint.agents()) {
        Error::check_index("agent", a.max(b).index(), instance.agent_count())?;
    }
    let (chains, graph) = match Steps::new(instance, workspace)? {
        Outcome::Solved(mut steps) => Chains::new(instance, &mut steps, workspace)?,
        Outcome::Unsolvable(proof) => return Ok(Outcome::Unsolvable(Obstacle::OddParties(proof))),
    };
    let restriction = Restriction::new(chains, graph, constraints, workspace)?;
    Ok(match restriction.any(workspace)? {
        Some(known) => Outcome::Solved((restriction, known)),
        None => Outcome::Unsolvable(Obstacle::Constraints(restriction.conflict(workspace)?)),
    })
}

/// The stable matchings that meet some constraints.
pub(super) struct Restriction<'w> {
    chains: Chains<'w>,
    graph: Digraph<'w>,
    constraints: Buffer<'w, (Constraint, [Implication; 2])>,
    /// No agent may have a worse rank than this.
    cap: Option<u32>,
}

impl<'w> Restriction<'w> {
    fn new(
        chains: Chains<'w>,
        graph: Digraph<'w>,
        constraints: &[Constraint],
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let bounds = |a, b| chains.stay(a, b).map(|stay| (stay.arrive, stay.leave));
        let stop_there = |(arrive, leave)| [(ALWAYS, arrive), (leave, NEVER)];
        let implications = |constraint| match constraint {
            Constraint::Required(a, b) => bounds(a, b).map_or([IMPOSSIBLE; 2], stop_there),
            Constraint::Forbidden(a, b) => [bounds(a, b).unwrap_or(NOTHING), NOTHING],
        };
        let constraints = workspace
            .buffer(constraints.len(), |at| (constraints[at], implications(constraints[at])))?;
        Ok(Self { chains, graph, constraints, cap: None })
    }

    /// A complete closed set that meets the constraints, if there is one.
    fn any(&self, workspace: &Workspace<'w>) -> Result<Option<Subset<'w>>, Error> {
        if self.is_trivial() {
            return Ok(Some(self.chains.eliminated(workspace)?));
        }
        self.meeting(self.implications(), workspace)
    }

    /// Finds by bisection the constraint to blame, when [`any`](Self::any) finds nothing.
    fn conflict(&self, workspace: &Workspace<'w>) -> Result<Conflict, Error> {
        let fail = |some: &[(Constraint, [Implication; 2])]| {
            self.meeting(some.iter().flat_map(|each| each.1), workspace).map(|set| set.is_none())
        };
        let (mut met, mut unmet) = (0, self.constraints.len());
        while met + 1 < unmet {
            let middle = met.midpoint(unmet);
            *(if fail(&self.constraints[..middle])? { &mut unmet } else { &mut met }) = middle;
        }
        let alone = fail(&self.constraints[met..unmet])?;
        Ok(Conflict { constraint: self.constraints[met].0, alone })
    }

    /// Caps ranks as low as they can go, by bisection, and makes `known` a set within that cap.
    pub(super) fn minimize_regret(
        &mut self,
        known: &mut Subset<'w>,
        workspace: &Workspace<'w>,
    ) -> Result<(), Error> {
        let regret = |chains: &Chains<'_>, set: &Subset<'_>| {
            chains.matching(set, workspace).map(|it| it.regret() as u32)
        };
        let firsts = self.chains.stays().filter(|(_, stay)| stay.arrive == ALWAYS);
        let mut least = firsts.map(|(_, stay)| stay.seat.rank).max().unwrap_or(0);
        let mut reached = regret(&self.chains, known)?;
        while least < reached {
            let cap = least.midpoint(reached);
            self.cap = Some(cap);
            match self.any(workspace)? {
                Some(set) => {
                    // Keeping `set` itself would leave this round's scratch as a gap below it.
                    known.words_mut().copy_from_slice(set.words());
                    reached = regret(&self.chains, known)?;
                }
                None => least = cap + 1,
            }
        }
        self.cap = Some(reached);
        Ok(())
    }

    /// The chains, and the graph whose complete closed sets meet the constraints and the cap, which
    /// some set does.
    pub(super) fn into_parts(
        self,
        workspace: &Workspace<'w>,
    ) -> Result<(Chains<'w>, Digraph<'w>), Error> {
        let graph = if self.is_trivial() {
            self.graph
        } else {
            self.graph_with(self.implications(), workspace)?
        };
        Ok((self.chains, graph))
    }

    /// Of all the steps up to a graph of at most `arcs`.
    pub(super) const fn footprint(size: Size, arcs: usize, constraints: usize) -> Footprint {
        let pairs = size.rotations();
        let graph = Digraph::footprint(2 * pairs, arcs);
        let meeting =
            graph.then(StrongComponents::footprint(2 * pairs)).then(Subset::footprint(2 * pairs));
        Footprint::of::<(Constraint, [Implication; 2])>(constraints)
            .then(meeting)
            .scratch(meeting.then(Matching::footprint(size)))
            .then(graph)
    }

    fn is_trivial(&self) -> bool {
        self.constraints.is_empty() && self.cap.is_none()
    }

    fn implications(&self) -> impl Iterator<Item = Implication> + Clone {
        let capped = self.chains.agents().filter_map(|agent| {
            let cap = self.cap?;
            Some((self.chains.of(agent).iter().find(|stay| stay.seat.rank > cap)?.arrive, NEVER))
        });
        self.constraints.iter().flat_map(|each| each.1).chain(capped)
    }

    fn meeting(
        &self,
        implications: impl Iterator<Item = Implication> + Clone,
        workspace: &Workspace<'w>,
    ) -> Result<Option<Subset<'w>>, Error> {
        if implications.clone().any(|implication| implication == IMPOSSIBLE) {
            return Ok(None);
        }
        let components =
            StrongComponents::new(&self.graph_with(implications, workspace)?, workspace)?;
        match components.contradiction() {
            Some(_) => Ok(None),
            None => Ok(Some(components.lower_literals(workspace)?)),
        }
    }

    /// None of the implications is `IMPOSSIBLE`.
    fn graph_with(
        &self,
        implications: impl Iterator<Item = Implication> + Clone,
        workspace: &Workspace<'w>,
    ) -> Result<Digraph<'w>, Error> {
        let arcs = implications.filter_map(|implication| match implication {
            (NEVER, _) | (_, ALWAYS) => None,
            (ALWAYS, literal) => Some((literal ^ 1, literal)),
            (literal, NEVER) => Some((literal, literal ^ 1)),
            arc => Some(arc),
        });
        let mirrored = arcs.flat_map(|(tail, head)| [(tail, head), (head ^ 1, tail ^ 1)]);
        Digraph::from_arcs(
            2 * self.chains.pair_count(),
            self.graph.arcs().chain(mirrored),
            workspace,
        )
    }
}
