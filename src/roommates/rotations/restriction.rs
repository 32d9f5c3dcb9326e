//! Required pairs, forbidden pairs and caps on ranks, as further arcs between literals.

use super::chains::Chains;
use crate::graph::{Digraph, Sides, StrongComponents};
use crate::memory::Footprint;
use crate::poset::Contraction;
use crate::roommates::instance::size::Size;
use crate::roommates::stability::irving::{ALWAYS, NEVER, Steps};
use crate::roommates::{Clash, Conflict, Constraint, Instance, Matching, Obstacle};
use crate::{Buffer, Control, Error, OutOfMemory, Outcome, Subset, Violation, Workspace};

/// "If the first literal, then the second." Either may be `ALWAYS` or `NEVER`.
type Implication = (u32, u32);

const NOTHING: Implication = (NEVER, ALWAYS);
const IMPOSSIBLE: Implication = (ALWAYS, NEVER);

/// A constraint, and what it says of the literals.
type Demand = (Constraint, [Implication; 2]);

fn implications(chains: &Chains<'_>, constraint: Constraint) -> [Implication; 2] {
    let (a, b) = constraint.agents();
    match (constraint, chains.stay(a, b)) {
        (Constraint::Required(..), Some((_, stay))) => [(ALWAYS, stay.arrive), (stay.leave, NEVER)],
        (Constraint::Required(..), None) => [IMPOSSIBLE; 2],
        (Constraint::Forbidden(..), Some((_, stay))) => [(stay.arrive, stay.leave), NOTHING],
        (Constraint::Forbidden(..), None) => [NOTHING; 2],
    }
}

fn is_edge(&(tail, head): &Implication) -> bool {
    tail.max(head) < ALWAYS
}

/// The stable matchings that meet some constraints, and one of them; or why there is none.
pub(crate) fn feasible<'w>(
    instance: &Instance<'_>,
    constraints: &[Constraint],
    workspace: &Workspace<'w>,
) -> Result<Outcome<(Restriction<'w>, Subset<'w>), Obstacle<'w>>, Error> {
    constraints.iter().try_for_each(|constraint| constraint.check(instance.agent_count()))?;
    let (chains, graph) = match Steps::new(instance, workspace)? {
        Outcome::Solved(mut steps) => Chains::new(instance, &mut steps, workspace)?,
        Outcome::Unsolvable(proof) => return Ok(Outcome::Unsolvable(Obstacle::OddParties(proof))),
    };
    let restriction = Restriction::new(chains, graph, constraints, workspace)?;
    let mut known = restriction.chains.eliminated(workspace)?;
    Ok(match restriction.is_trivial() || restriction.find(&mut known, workspace)? {
        true => Outcome::Solved((restriction, known)),
        false => Outcome::Unsolvable(Obstacle::Constraints(restriction.conflict(workspace)?)),
    })
}

/// The stable matchings that meet some constraints.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Restriction<'w> {
    chains: Chains<'w>,
    graph: Digraph<'w>,
    constraints: Buffer<'w, Demand>,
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
        let constraints = workspace.buffer(constraints.len(), |at| {
            (constraints[at], implications(&chains, constraints[at]))
        })?;
        Ok(Self { chains, graph, constraints, cap: None })
    }

    pub(crate) fn chains(&self) -> &Chains<'w> {
        &self.chains
    }

    pub(crate) fn constraints(&self) -> impl ExactSizeIterator<Item = Constraint> + Clone {
        self.constraints.iter().map(|each| each.0)
    }

    /// Where the constraint is, with its agents in either order.
    pub(crate) fn position(&self, constraint: Constraint) -> Option<usize> {
        self.constraints().position(|other| other == constraint || other == constraint.reversed())
    }

    /// Makes room for this many more constraints.
    pub(crate) fn reserve(
        &mut self,
        more: usize,
        workspace: &Workspace<'w>,
    ) -> Result<(), OutOfMemory> {
        self.constraints.reserve(more, workspace)
    }

    pub(crate) fn push(
        &mut self,
        constraint: Constraint,
        workspace: &Workspace<'w>,
    ) -> Result<(), Error> {
        constraint.check(self.chains.agents().len())?;
        Ok(self
            .constraints
            .try_push((constraint, implications(&self.chains, constraint)), workspace)?)
    }

    pub(crate) fn remove(&mut self, at: usize) -> Constraint {
        let (constraint, _) = self.constraints[at];
        self.constraints.copy_within(at + 1.., at);
        self.constraints.pop();
        constraint
    }

    /// Whether the constraint relates two literals. Every other one only forces literals.
    pub(crate) fn is_an_edge(&self, constraint: Constraint) -> bool {
        implications(&self.chains, constraint).iter().any(is_edge)
    }

    /// The graph with the constraints that are edges, and no others.
    pub(crate) fn graph_with_edges<'v>(
        &self,
        workspace: &Workspace<'v>,
    ) -> Result<Digraph<'v>, Error> {
        self.graph_with(self.implications().filter(is_edge), workspace)
    }

    /// The literals that the constraints which are not edges force. They may be `ALWAYS` or `NEVER`.
    pub(crate) fn needed_literals(&self) -> impl Iterator<Item = u32> {
        self.implications().filter_map(|implication| match implication {
            (ALWAYS, literal) => Some(literal),
            (literal, NEVER) => Some(literal ^ 1),
            _ => None,
        })
    }

    /// Makes `known` a complete closed set that meets the constraints, if there is one. Keeping the
    /// set that is found would leave this call's scratch as a gap below it.
    fn find(&self, known: &mut Subset<'_>, workspace: &Workspace<'w>) -> Result<bool, Error> {
        let found = self.meeting(self.implications(), workspace)?;
        Ok(found.map(|set| known.words_mut().copy_from_slice(set.words())).is_some())
    }

    /// Finds by bisection the constraint to blame, when they cannot all be met.
    fn conflict(&self, workspace: &Workspace<'w>) -> Result<Conflict, Error> {
        let all = &self.constraints[..];
        let culprit = self.shortest_unmet(&[], all, workspace)? - 1;
        let alone = self.meeting(all[culprit].1.into_iter(), workspace)?.is_none();
        Ok(Conflict { constraint: all[culprit].0, alone })
    }

    /// Constraints that cannot be met together, though they can without any one of them. The whole
    /// set cannot be met. Takes a bisection for each that it names.
    pub(crate) fn clash(&self, workspace: &Workspace<'w>) -> Result<Clash<'w>, Error> {
        let (mut needed, mut rest) =
            (workspace.with_capacity(self.constraints.len())?, &self.constraints[..]);
        while self.meeting(needed.iter().flat_map(|each: &Demand| each.1), workspace)?.is_some() {
            let culprit = self.shortest_unmet(&needed, rest, workspace)? - 1;
            needed.push(rest[culprit]);
            rest = &rest[..culprit];
        }
        Ok(Clash {
            constraints: workspace.buffer(needed.len(), |at| needed[needed.len() - 1 - at].0)?,
        })
    }

    /// How many of `more`, from the first, cannot be met along with `given`. Those alone can be met,
    /// and all together cannot.
    fn shortest_unmet(
        &self,
        given: &[Demand],
        more: &[Demand],
        workspace: &Workspace<'w>,
    ) -> Result<usize, Error> {
        let (mut met, mut unmet) = (0, more.len());
        while met + 1 < unmet {
            let middle = met.midpoint(unmet);
            let implications = given.iter().chain(&more[..middle]).flat_map(|each| each.1);
            *(if self.meeting(implications, workspace)?.is_some() {
                &mut met
            } else {
                &mut unmet
            }) = middle;
        }
        Ok(unmet)
    }

    /// Caps ranks as low as they can go, by bisection, and makes `known` a set within that cap.
    pub(crate) fn minimize_regret(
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
            match self.find(known, workspace)? {
                true => reached = regret(&self.chains, known)?,
                false => least = cap + 1,
            }
        }
        self.cap = Some(reached);
        Ok(())
    }

    /// The chains, and the poset of the sets that meet the constraints and the cap, which some set
    /// does. There is no poset if `control` stops the probes for singular rotations.
    pub(crate) fn into_poset(
        self,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<(Chains<'w>, Option<Contraction<'w>>), Error> {
        let graph = match self.is_trivial() {
            // Where no rotation is connected to its dual, as with two sides, none is singular.
            true if Sides::new(&self.graph, core::iter::empty(), workspace)?
                .unbalanced()
                .next()
                .is_none() =>
            {
                return Ok((self.chains, Some(Contraction::of_lawful(self.graph, workspace)?)));
            }
            true => self.graph,
            false => {
                let restricted = self.graph_with(self.implications(), workspace)?;
                drop(self.graph);
                restricted
            }
        };
        let chains = self.chains;
        match Contraction::new(graph, control, workspace) {
            Err(Error::Stopped) => Ok((chains, None)),
            contraction => Ok((chains, Some(contraction?.ok_or(Violation::NoSubset)?))),
        }
    }

    /// Of all the steps up to a graph of at most `arcs`.
    pub(crate) const fn footprint(size: Size, arcs: usize, constraints: usize) -> Footprint {
        let pairs = size.rotations();
        let graph = Digraph::footprint(2 * pairs, arcs);
        let meeting =
            graph.then(StrongComponents::footprint(2 * pairs)).then(Subset::footprint(2 * pairs));
        Footprint::of::<Demand>(constraints)
            .then(Subset::footprint(2 * pairs))
            .scratch(meeting.or(Matching::footprint(size)))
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
    fn graph_with<'v>(
        &self,
        implications: impl Iterator<Item = Implication> + Clone,
        workspace: &Workspace<'v>,
    ) -> Result<Digraph<'v>, Error> {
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
