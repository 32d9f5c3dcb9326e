//! Who is with whom, and how well off they are.

pub(super) mod costs;
pub(super) mod seats;

use core::fmt;

use self::seats::{Misfit, Seat, Seating};
use crate::cost::{Arithmetic, Cost};
use crate::memory::{Footprint, into_owned};
use crate::roommates::instance::rows::Lists;
use crate::roommates::instance::size::Size;
use crate::roommates::{Agent, Instance, PairCosts};
use crate::sort::heapsort;
use crate::{Buffer, Error, OutOfMemory, Workspace};

/// Pairs of agents who list each other, within their capacities, with the ranks that they give each
/// other. It takes four bytes for each agent and sixteen for each pair. Two matchings are equal if
/// their pairs and ranks are.
///
/// ```
/// use mirror_poset::Workspace;
/// use mirror_poset::roommates::{Agent, Instance, Matching, Ranks};
///
/// let instance = Instance::new(&[[1, 2], [2, 0], [0, 1]])?;
/// let pair = (Agent::new(0), Agent::new(1));
/// let matching = Matching::from_pairs(&instance, [pair], &Workspace::heap())?;
/// assert_eq!((matching.cost(&Ranks)?, matching.regret()), (3, 2));
/// assert!(matching.unmatched().eq([Agent::new(2)]));
///
/// let pairs: heapless::Vec<_, 1> = matching.pairs().collect();
/// assert_eq!(pairs, [pair]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(PartialEq, Eq, Hash)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Matching<'w> {
    /// Each agent's seats, by rising partner.
    pub(crate) seats: Lists<'w, Seat>,
}

impl<'w> Matching<'w> {
    /// The matching of these pairs, which need not be stable. Takes linear time.
    ///
    /// # Errors
    /// If an agent is unknown, is in more pairs than it has room for or does not list its
    /// partner, a pair is given twice, or memory runs out.
    pub fn from_pairs(
        instance: &Instance<'_>,
        pairs: impl IntoIterator<Item = (Agent, Agent)>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, MatchingError> {
        let mut seating =
            Seating::new(instance.ranking(), |agent| instance.capacity(agent), workspace)?;
        for (a, b) in pairs {
            if a.max(b).index() >= instance.agent_count() {
                return Err(MatchingError::Unknown { agent: a.max(b) });
            }
            if a == b {
                return Err(MatchingError::Unlisted { agent: a, partner: b });
            }
            for agent in [a, b] {
                match instance.capacity(agent) {
                    capacity if seating.count(agent) < capacity => {}
                    1 => return Err(MatchingError::Twice { agent }),
                    capacity => return Err(MatchingError::OverCapacity { agent, capacity }),
                }
            }
            seating.add(a, b);
        }
        Ok(Self { seats: seating.finish()? })
    }

    /// `row` gives an agent's seats, of which there are at most `seats` in all. Partners name each
    /// other.
    pub(crate) fn from_rows<I: Iterator<Item = Seat>>(
        agents: usize,
        seats: usize,
        row: impl Fn(u32) -> I,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let mut seats = Lists::with_capacity(agents, seats, workspace)?;
        for agent in 0..agents as u32 {
            let start = seats.entries.len();
            row(agent).for_each(|seat| seats.entries.push(seat));
            heapsort(&mut seats.entries[start..], |seat: &Seat| seat.partner);
            seats.end_row();
        }
        Ok(Self { seats })
    }

    /// `row` gives an agent's partners and their ranks. Whether they name each other is for the
    /// caller to check.
    #[cfg(feature = "serde")]
    pub(crate) fn from_stored<I: Iterator<Item = (Agent, u32)>>(
        agents: usize,
        row: impl Fn(usize) -> I,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let count = (0..agents).flat_map(&row).count();
        Error::check_limit("agents", agents, Agent::LIMIT)?;
        Error::check_limit("partners", count, Instance::ENTRY_LIMIT)?;
        let seats =
            |agent| row(agent as usize).map(|(Agent(partner), rank)| Seat { partner, rank });
        Ok(Self::from_rows(agents, count, seats, workspace)?)
    }

    pub(crate) const fn footprint(size: Size) -> Footprint {
        Lists::<Seat>::footprint(size.agents, size.seats())
    }

    /// How many agents the instance has, matched or not.
    pub fn agent_count(&self) -> usize {
        self.seats.row_count()
    }

    /// The agent's partner, if it has one; of several, the one that it ranks best.
    pub fn partner(&self, agent: Agent) -> Option<Agent> {
        Some(self.partners(agent).min_by_key(|&(_, rank)| rank)?.0)
    }

    /// The rank, from 1, that the agent gives its [`partner`](Self::partner), if it has one.
    pub fn rank(&self, agent: Agent) -> Option<usize> {
        self.partners(agent).map(|(_, rank)| rank).min()
    }

    /// The agent's partners in rising order, each with the rank that the agent gives it.
    pub fn partners(
        &self,
        agent: Agent,
    ) -> impl ExactSizeIterator<Item = (Agent, usize)> + Clone + '_ {
        self.seats
            .row_or_empty(agent.0)
            .iter()
            .map(|seat| (Agent(seat.partner), seat.rank as usize))
    }

    /// The rank that `agent` gives to `partner`, if the two are a pair.
    pub fn rank_of(&self, agent: Agent, partner: Agent) -> Option<usize> {
        let row = self.seats.row_or_empty(agent.0);
        let at = row.binary_search_by_key(&partner.0, |seat| seat.partner).ok()?;
        Some(row[at].rank as usize)
    }

    /// Each pair once, its lesser agent first, in rising order.
    pub fn pairs(&self) -> impl Iterator<Item = (Agent, Agent)> + Clone + '_ {
        self.matched().map(|(agent, seat)| (agent, Agent(seat.partner))).filter(|(a, b)| a < b)
    }

    /// The agents without a partner, in rising order.
    pub fn unmatched(&self) -> impl Iterator<Item = Agent> + Clone + '_ {
        self.seats.rows().filter(|&agent| self.seats.places(agent).is_empty()).map(Agent)
    }

    /// The worst rank that an agent gives a partner; 0 if there is no pair.
    pub fn regret(&self) -> usize {
        self.seats.entries.iter().map(|seat| seat.rank as usize).max().unwrap_or(0)
    }

    /// How many partners have rank 1, 2 and so on, up to the regret. Both ranks of a pair count.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn profile<'v>(&self, workspace: &Workspace<'v>) -> Result<Buffer<'v, usize>, OutOfMemory> {
        let mut profile = workspace.filled(self.regret(), 0)?;
        self.seats.entries.iter().for_each(|seat| profile[seat.rank as usize - 1] += 1);
        Ok(profile)
    }

    /// The sum of both costs of each pair; with [`Ranks`](crate::roommates::Ranks), the egalitarian cost.
    ///
    /// # Errors
    /// If the sum overflows.
    pub fn cost<P: PairCosts + ?Sized>(&self, costs: &P) -> Result<P::Cost, Error> {
        self.cost_to(|_| true, costs)
    }

    /// The sum of the costs of the agents who `pay`.
    pub(crate) fn cost_to<P: PairCosts + ?Sized>(
        &self,
        pay: impl Fn(Agent) -> bool,
        costs: &P,
    ) -> Result<P::Cost, Error> {
        let seats = self.matched().filter(|&(agent, _)| pay(agent));
        Cost::from_weight(Arithmetic::total(seats.map(|(agent, seat)| seat.price(agent, costs)))?)
    }

    fn matched(&self) -> impl Iterator<Item = (Agent, Seat)> + Clone + '_ {
        let row = |agent| self.seats.row(agent).iter().map(move |&seat| (Agent(agent), seat));
        self.seats.rows().flat_map(row)
    }
}

into_owned!(Matching<'static> { seats });

impl Seat {
    #[inline]
    pub(crate) fn price<P: PairCosts + ?Sized>(
        self,
        agent: Agent,
        costs: &P,
    ) -> Result<<P::Cost as Cost>::Weight, Error> {
        costs.cost(agent, Agent(self.partner), self.rank as usize).into_weight()
    }
}

impl fmt::Debug for Matching<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.pairs().map(|(a, b)| (a.0, b.0))).finish()
    }
}

/// Why pairs are not a matching of an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchingError {
    /// The instance has no such agent.
    Unknown {
        /// The agent.
        agent: Agent,
    },
    /// An agent with room for one partner is in two pairs.
    Twice {
        /// The agent.
        agent: Agent,
    },
    /// An agent is paired with one that it does not list.
    Unlisted {
        /// The agent.
        agent: Agent,
        /// The one that its list lacks.
        partner: Agent,
    },
    /// The workspace could not supply a buffer.
    OutOfMemory(OutOfMemory),
    /// An agent whose capacity is not 1 is in more pairs than that.
    OverCapacity {
        /// The agent.
        agent: Agent,
        /// How many partners it has room for.
        capacity: usize,
    },
    /// A pair is given twice.
    Repeated {
        /// One of the two.
        agent: Agent,
        /// The other.
        partner: Agent,
    },
}

impl fmt::Display for MatchingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown { agent } => write!(f, "the instance has no agent {agent}"),
            Self::Twice { agent } => write!(f, "agent {agent} is given twice"),
            Self::Unlisted { agent, partner } => {
                write!(f, "agent {agent} is paired with agent {partner}, but does not list it")
            }
            Self::OutOfMemory(error) => error.fmt(f),
            Self::OverCapacity { agent, capacity } => {
                write!(f, "agent {agent} is in more pairs than its capacity of {capacity}")
            }
            Self::Repeated { agent, partner } => {
                write!(f, "agents {agent} and {partner} are paired twice")
            }
        }
    }
}

impl core::error::Error for MatchingError {}

impl From<Misfit> for MatchingError {
    fn from(misfit: Misfit) -> Self {
        match misfit {
            Misfit::Unlisted { agent, partner } => Self::Unlisted { agent, partner },
            Misfit::Repeated { agent, partner } => Self::Repeated { agent, partner },
        }
    }
}

impl From<OutOfMemory> for MatchingError {
    fn from(error: OutOfMemory) -> Self {
        Self::OutOfMemory(error)
    }
}
