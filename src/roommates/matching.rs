//! Who is with whom, and how well off they are.

use core::fmt;

use super::{Agent, Instance, PairCosts};
use crate::cost::{Arithmetic, Cost};
use crate::poset::NONE;
use crate::{Buffer, Error, OutOfMemory, Workspace};

/// An agent's partner and that partner's rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Seat {
    pub(super) partner: u32,
    pub(super) rank: u32,
}

impl Seat {
    /// Being alone ranks after everyone on the list.
    pub(super) const ALONE: Self = Self { partner: NONE, rank: NONE };

    pub(super) fn taken(self) -> Option<Self> {
        (self.partner != NONE).then_some(self)
    }
}

/// Disjoint pairs of agents who list each other, with the ranks that they give each other. It
/// takes eight bytes for each agent. Two matchings are equal if their pairs and ranks are.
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
    pub(super) seats: Buffer<'w, Seat>,
}

impl<'w> Matching<'w> {
    /// The matching of these pairs, which need not be stable. Searches each agent's list once.
    ///
    /// # Errors
    /// If an agent is unknown, is in two pairs or does not list its partner, or memory runs out.
    pub fn from_pairs(
        instance: &Instance<'_>,
        pairs: impl IntoIterator<Item = (Agent, Agent)>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, MatchingError> {
        let mut seats = workspace.filled(instance.agent_count(), Seat::ALONE)?;
        for (a, b) in pairs {
            if a.max(b).index() >= seats.len() {
                return Err(MatchingError::Unknown { agent: a.max(b) });
            }
            for (agent, partner) in [(a, b), (b, a)] {
                if seats[agent.index()] != Seat::ALONE {
                    return Err(MatchingError::Twice { agent });
                }
                let unlisted = MatchingError::Unlisted { agent, partner };
                let rank = instance.rank(agent, partner).ok_or(unlisted)? as u32;
                seats[agent.index()] = Seat { partner: partner.0, rank };
            }
        }
        Ok(Self { seats })
    }

    /// `seat` gives an agent's partner and that partner's rank. Partners name each other.
    #[cfg(feature = "serde")]
    pub(crate) fn from_checked(
        agents: usize,
        seat: impl Fn(usize) -> Option<(Agent, u32)>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let taken = |(Agent(partner), rank)| Seat { partner, rank };
        Ok(Self {
            seats: workspace.buffer(agents, |agent| seat(agent).map_or(Seat::ALONE, taken))?,
        })
    }

    /// How many agents the instance has, matched or not.
    pub fn agent_count(&self) -> usize {
        self.seats.len()
    }

    /// The agent's partner, if it has one.
    pub fn partner(&self, agent: Agent) -> Option<Agent> {
        Some(Agent(self.seats.get(agent.index())?.taken()?.partner))
    }

    /// The rank, from 1, that the agent gives its partner, if it has one.
    pub fn rank(&self, agent: Agent) -> Option<usize> {
        Some(self.seats.get(agent.index())?.taken()?.rank as usize)
    }

    /// Each pair once, its lesser agent first, in rising order.
    pub fn pairs(&self) -> impl Iterator<Item = (Agent, Agent)> + Clone + '_ {
        self.matched().map(|(agent, seat)| (agent, Agent(seat.partner))).filter(|(a, b)| a < b)
    }

    /// The agents without a partner, in rising order.
    pub fn unmatched(&self) -> impl Iterator<Item = Agent> + Clone + '_ {
        (0..self.seats.len()).map(Agent::new).filter(|&agent| self.partner(agent).is_none())
    }

    /// The worst rank that an agent gives its partner; 0 if there is no pair.
    pub fn regret(&self) -> usize {
        self.matched().map(|(_, seat)| seat.rank as usize).max().unwrap_or(0)
    }

    /// How many agents have a partner of rank 1, 2 and so on, up to the regret.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn profile<'v>(&self, workspace: &Workspace<'v>) -> Result<Buffer<'v, usize>, OutOfMemory> {
        let mut profile = workspace.filled(self.regret(), 0)?;
        self.matched().for_each(|(_, seat)| profile[seat.rank as usize - 1] += 1);
        Ok(profile)
    }

    /// The sum of the matched agents' costs; with [`Ranks`](super::Ranks), the egalitarian cost.
    ///
    /// # Errors
    /// If the sum overflows.
    pub fn cost<P: PairCosts + ?Sized>(&self, costs: &P) -> Result<P::Cost, Error> {
        let mut total = <P::Cost as Cost>::Weight::zero();
        for (agent, seat) in self.matched() {
            total.try_add(&seat.price(agent, costs)?)?;
        }
        Cost::from_weight(total)
    }

    fn matched(&self) -> impl Iterator<Item = (Agent, Seat)> + Clone + '_ {
        self.seats.iter().zip(0..).filter_map(|(seat, agent)| Some((Agent(agent), seat.taken()?)))
    }
}

impl Seat {
    #[inline]
    pub(super) fn price<P: PairCosts + ?Sized>(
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
    /// An agent is in two pairs.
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
        }
    }
}

impl core::error::Error for MatchingError {}

impl From<OutOfMemory> for MatchingError {
    fn from(error: OutOfMemory) -> Self {
        Self::OutOfMemory(error)
    }
}
