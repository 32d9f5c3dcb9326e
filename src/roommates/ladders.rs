//! Stable matchings as sets of literals.
//!
//! An agent's *ladder* holds the partners that rotations move it through, best first. A complete
//! closed set of literals takes each agent some way down its ladder, and the rungs where the agents
//! stop are a stable matching. Singular rotations are still among the literals here.

use super::irving::Steps;
use super::lists::Lists;
use super::matching::Seat;
use super::{Agent, Matching, PairCosts};
use crate::cost::{Arithmetic, Cost};
use crate::memory::Footprint;
use crate::poset::{Digraph, NONE, Objective};
use crate::{Error, OutOfMemory, Subset, Workspace};

/// Stands for a literal that every set holds. Its dual is `NEVER`.
pub(super) const ALWAYS: u32 = NONE - 1;
pub(super) const NEVER: u32 = NONE;

#[derive(Clone, Copy, Debug)]
pub(super) struct Rung {
    pub(super) seat: Seat,
    /// The literal that moves the agent on from here; `NEVER` on the last rung.
    pub(super) leave: u32,
}

#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(super) struct Ladders<'w> {
    rungs: Lists<'w, Rung>,
    pair_count: usize,
}

impl<'w> Ladders<'w> {
    /// The ladders, and the graph of which literal needs which. That graph is acyclic and its own
    /// mirror image, with an arc for an entry at most. Uses up the table's twins.
    pub(super) fn new(
        steps: &mut Steps<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<(Self, Digraph<'w>), Error> {
        let Steps { table, literals: steps, rotations } = steps;
        let (pair_count, moves) = (rotations.row_count(), rotations.entries.len());
        let agents = table.lists.row_count();
        let mut rungs = Lists::with_capacity(agents, agents + 2 * moves, workspace)?;
        for agent in table.lists.rows() {
            let mut arrive = ALWAYS;
            for place in table.lists.places(agent) {
                let (leave, twin) = (steps[place], table.twins[place]);
                // From here on `twins` holds what passing each entry needs.
                if leave != arrive {
                    rungs.entries.push(Rung { seat: table.seat(place), leave });
                    table.twins[place] = core::mem::replace(&mut arrive, leave);
                } else if twin != NONE {
                    // Two agents who have both passed each other would block.
                    table.twins[place] = steps[twin as usize] ^ 1;
                }
            }
            rungs.end_row();
        }
        let arcs = steps.iter().copied().zip(table.twins.iter().copied());
        let arcs = arcs.filter(|&(tail, head)| tail.max(head) < ALWAYS);
        Ok((Self { rungs, pair_count }, Digraph::from_arcs(2 * pair_count, arcs, workspace)?))
    }

    pub(super) const fn footprint(agents: usize, entries: usize) -> Footprint {
        Lists::<Rung>::footprint(agents, agents + entries)
            .then(Digraph::footprint(2 * Steps::most_rotations(entries), entries))
    }

    /// How many dual pairs of literals there are.
    pub(super) fn pair_count(&self) -> usize {
        self.pair_count
    }

    pub(super) fn agents(&self) -> impl ExactSizeIterator<Item = Agent> + Clone + use<> {
        self.rungs.rows().map(Agent)
    }

    /// Each rung, after the literal that brings the agent to it.
    #[inline]
    pub(super) fn of(&self, agent: Agent) -> impl Iterator<Item = (u32, Rung)> + Clone + '_ {
        let rungs = self.rungs.row_or_empty(agent.0).iter();
        rungs.scan(ALWAYS, |arrive, &rung| Some((core::mem::replace(arrive, rung.leave), rung)))
    }

    /// The literals that bring `agent` to `partner` and take it away, if that is on its ladder.
    pub(super) fn bounds(&self, agent: Agent, partner: Agent) -> Option<(u32, u32)> {
        let (arrive, rung) = self.of(agent).find(|(_, rung)| rung.seat.partner == partner.0)?;
        Some((arrive, rung.leave))
    }

    /// The complete closed set of the rotations that Irving's algorithm eliminated.
    pub(super) fn eliminated<'v>(
        &self,
        workspace: &Workspace<'v>,
    ) -> Result<Subset<'v>, OutOfMemory> {
        let mut literals = Subset::empty(2 * self.pair_count, workspace)?;
        (0..self.pair_count as u32).for_each(|pair| literals.insert(2 * pair));
        Ok(literals)
    }

    /// The stable matching of a complete closed set of literals.
    pub(super) fn matching<'v>(
        &self,
        literals: &Subset<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Matching<'v>, OutOfMemory> {
        let seats = workspace.buffer(self.rungs.row_count(), |agent| {
            let rungs = self.rungs.row(agent as u32);
            let left =
                rungs.partition_point(|rung| rung.leave != NEVER && literals.has(rung.leave));
            rungs.get(left).map_or(Seat::ALONE, |rung| rung.seat)
        })?;
        Ok(Matching { seats })
    }

    /// Costs on literals that give each complete closed set the cost of its matching: a literal
    /// costs the change for the agents that it moves.
    pub(super) fn objective<'v, P: PairCosts + ?Sized>(
        &self,
        costs: &P,
        workspace: &Workspace<'v>,
    ) -> Result<Objective<'v, <P::Cost as Cost>::Weight>, Error> {
        let mut objective =
            Objective::<<P::Cost as Cost>::Weight>::zero(self.pair_count, workspace)?;
        for agent in self.agents() {
            let mut before = <P::Cost as Cost>::Weight::zero();
            for (arrive, rung) in self.of(agent) {
                let price = rung.seat.price(agent, costs)?;
                match arrive {
                    ALWAYS => objective.constant.try_add(&price)?,
                    literal => objective.charge(literal, &price.minus(&before)?)?,
                }
                before = price;
            }
        }
        Ok(objective)
    }

    /// Costs under which each agent adds `amount` at the level of its partner's rank, right up to
    /// a constant.
    #[cfg(feature = "alloc")]
    pub(super) fn profile_objective<'v>(
        &self,
        level: impl Fn(u32) -> u32,
        amount: i64,
        workspace: &Workspace<'v>,
    ) -> Result<Objective<'v, crate::cost::Lexicographic>, Error> {
        let mut objective =
            Objective::<crate::cost::Lexicographic>::zero(self.pair_count, workspace)?;
        for (arrive, rung) in self.agents().flat_map(|agent| self.of(agent)) {
            for (literal, cost) in [(arrive, amount), (rung.leave, -amount)] {
                if literal < ALWAYS {
                    let gain = if literal & 1 == 0 { -cost } else { cost };
                    objective.gains[literal as usize / 2].add_at(level(rung.seat.rank), gain)?;
                }
            }
        }
        Ok(objective)
    }
}
