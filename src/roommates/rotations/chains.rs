//! Stable matchings as sets of literals.
//!
//! An agent's *chain* holds the partners that rotations move it through, best first. One literal
//! brings each of them and another takes it away, so a complete closed set of literals gives a stable
//! matching. Singular rotations are still among the literals here.

use crate::cost::Weight;
use crate::graph::Digraph;
use crate::memory::{Footprint, into_owned};
use crate::model::Objective;
use crate::poset::{Contraction, Image};
use crate::roommates::instance::rows::Lists;
use crate::roommates::instance::size::Size;
use crate::roommates::matching::seats::Seat;
use crate::roommates::optimal::profile::Term;
use crate::roommates::stability::irving::{ALWAYS, NEVER, Steps};
use crate::roommates::{Agent, Instance, Matching};
use crate::{Buffer, Error, OutOfMemory, Subset, Workspace};

/// A partner in an agent's chain. The two are together in the sets that hold `arrive` and not
/// `leave`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stay {
    pub(crate) seat: Seat,
    pub(crate) arrive: u32,
    pub(crate) leave: u32,
}

/// What became of a literal of the chains, which may be `ALWAYS` or `NEVER`.
#[inline]
pub(crate) fn image(contraction: &Contraction<'_>, literal: u32) -> Image {
    if literal < ALWAYS { contraction.image(literal) } else { Image::Forced(literal == ALWAYS) }
}

#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Chains<'w> {
    /// In each row, every `arrive` needs those before it.
    stays: Lists<'w, Stay>,
    pair_count: usize,
    /// How many partners all agents have together.
    seats: usize,
}

impl<'w> Chains<'w> {
    /// The chains, and the graph of which literal needs which. That graph is acyclic and its own
    /// mirror image. Uses up the table's twins.
    pub(crate) fn new(
        instance: &Instance<'_>,
        steps: &mut Steps<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<(Self, Digraph<'w>), Error> {
        let Steps { table, reaches, rotations, seats } = steps;
        let (pair_count, moves) = (rotations.row_count(), rotations.entries.len());
        let mut stays =
            Lists::with_capacity(instance.agent_count(), *seats + 2 * moves, workspace)?;
        for agent in table.lists.rows() {
            let (places, mut before) = (table.lists.places(agent), ALWAYS);
            for place in places.clone() {
                if !table.is_mutual(place) {
                    continue;
                }
                let (arrive, leave) = (reaches[place], reaches[table.twins[place] as usize] ^ 1);
                let stops =
                    arrive == ALWAYS || place + 1 == places.end || reaches[place + 1] != arrive;
                // From here on `twins` holds what reaching each entry needs.
                if stops {
                    stays.entries.push(Stay { seat: table.seat(place), arrive, leave });
                    table.twins[place] = core::mem::replace(&mut before, arrive);
                } else {
                    // Two agents who have both passed each other would block.
                    table.twins[place] = leave;
                }
            }
            stays.end_row();
        }
        let arcs = reaches.iter().copied().zip(table.twins.iter().copied());
        let arcs = arcs.filter(|&(tail, head)| tail.max(head) < ALWAYS);
        // With one seat each, the partner's chain gives the mirror image of an agent's arc.
        let graph = match instance.has_capacities() {
            true => Digraph::mirrored(2 * pair_count, arcs, workspace)?,
            false => Digraph::from_arcs(2 * pair_count, arcs, workspace)?,
        };
        Ok((Self { stays, pair_count, seats: *seats }, graph))
    }

    pub(crate) const fn footprint(size: Size) -> Footprint {
        Lists::<Stay>::footprint(size.agents, size.entries)
            .then(Digraph::footprint(2 * size.rotations(), size.arcs()))
    }

    /// How many dual pairs of literals there are.
    pub(crate) fn pair_count(&self) -> usize {
        self.pair_count
    }

    pub(crate) fn agents(&self) -> impl ExactSizeIterator<Item = Agent> + Clone + use<> {
        self.stays.rows().map(Agent)
    }

    /// The agent's chain; empty for an agent out of range.
    #[inline]
    pub(crate) fn of(&self, agent: Agent) -> &[Stay] {
        self.stays.row_or_empty(agent.0)
    }

    /// Every stay, with its agent.
    pub(crate) fn stays(&self) -> impl Iterator<Item = (Agent, &Stay)> + Clone {
        self.agents().flat_map(|agent| self.of(agent).iter().map(move |stay| (agent, stay)))
    }

    /// `agent`'s stay with `partner`, if there is one, after its place among all stays.
    pub(crate) fn stay(&self, agent: Agent, partner: Agent) -> Option<(usize, &Stay)> {
        let (at, stay) =
            self.of(agent).iter().enumerate().find(|(_, stay)| stay.seat.partner == partner.0)?;
        Some((self.stays.places(agent.0).start + at, stay))
    }

    /// The complete closed set of the rotations that Irving's algorithm eliminated.
    pub(crate) fn eliminated<'v>(
        &self,
        workspace: &Workspace<'v>,
    ) -> Result<Subset<'v>, OutOfMemory> {
        let mut literals = Subset::empty(2 * self.pair_count, workspace)?;
        (0..self.pair_count as u32).for_each(|pair| literals.insert(2 * pair));
        Ok(literals)
    }

    /// The stable matching of a complete closed set of literals.
    pub(crate) fn matching<'v>(
        &self,
        literals: &Subset<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Matching<'v>, OutOfMemory> {
        let holds = |literal| literal == ALWAYS || (literal != NEVER && literals.has(literal));
        let seats = |agent| {
            let chain = self.stays.row(agent);
            // An agent has as many partners in every stable matching as it begins with.
            let count = chain.iter().take_while(|stay| stay.arrive == ALWAYS).count();
            let arrived = &chain[..chain.partition_point(|stay| holds(stay.arrive))];
            arrived.iter().rev().filter(|stay| !holds(stay.leave)).take(count).map(|stay| stay.seat)
        };
        Matching::from_rows(self.stays.row_count(), self.seats, seats, workspace)
    }

    /// Costs that give each complete closed set the cost of its matching: a literal costs the change
    /// for the agents that it moves. They are on the literals of the contraction, if one is given.
    pub(crate) fn objective<'v, W: Weight>(
        &self,
        price: impl Fn(Agent, Seat) -> Result<W, Error>,
        contraction: Option<&Contraction<'_>>,
        workspace: &Workspace<'v>,
    ) -> Result<Objective<'v, W>, Error> {
        self.objective_by_place(
            |agent, place| price(agent, self.stays.entries[place].seat),
            contraction,
            workspace,
        )
    }

    /// As [`objective`](Self::objective), with each stay known by its place among all.
    pub(crate) fn objective_by_place<'v, W: Weight>(
        &self,
        price: impl Fn(Agent, usize) -> Result<W, Error>,
        contraction: Option<&Contraction<'_>>,
        workspace: &Workspace<'v>,
    ) -> Result<Objective<'v, W>, Error> {
        let pairs = contraction.map_or(self.pair_count, |it| it.poset.pair_count());
        let image = |literal| match contraction {
            Some(contraction) => image(contraction, literal),
            None if literal < ALWAYS => Image::Literal(literal),
            None => Image::Forced(literal == ALWAYS),
        };
        let mut objective = Objective::<W>::zero(pairs, workspace)?;
        // Charges the stay's literals, and gives what it adds to every set.
        let mut charge = |agent, place| {
            let (stay, price): (Stay, _) =
                (self.stays.entries[place], price(agent, place)?.charged_to(workspace)?);
            match image(stay.leave) {
                Image::Literal(literal) => objective.charge(literal, &price.negated()?)?,
                Image::Forced(true) => return Ok(W::zero()),
                Image::Forced(false) => {}
            }
            match image(stay.arrive) {
                Image::Literal(literal) => objective.charge(literal, &price).map(|()| W::zero()),
                Image::Forced(held) => Ok(if held { price } else { W::zero() }),
            }
        };
        let of_agent =
            |agent: Agent| W::total(self.stays.places(agent.0).map(|place| charge(agent, place)));
        let at_start = W::total(self.agents().map(of_agent))?;
        objective.constant.try_add(&at_start)?;
        Ok(objective)
    }

    /// Terms under which each partner adds `amount` at the level of its rank, up to a constant.
    pub(crate) fn profile_terms<'v>(
        &self,
        level: impl Fn(u32) -> u32,
        amount: i32,
        contraction: &Contraction<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Buffer<'v, Term>, OutOfMemory> {
        let changes = self.stays().flat_map(|(_, stay)| {
            [(stay.arrive, amount), (stay.leave, -amount)].map(|it| (stay.seat.rank, it))
        });
        let varying =
            changes.filter_map(|(rank, (literal, amount))| match image(contraction, literal) {
                Image::Literal(literal) => Some(Term::new(level(rank), literal, amount)),
                Image::Forced(_) => None,
            });
        let mut terms = workspace.with_capacity(varying.clone().count())?;
        terms.extend(varying);
        Ok(terms)
    }
}

into_owned!(Chains<'static> { stays; pair_count, seats });
