//! Checking matchings and partitions against the definitions, with no use of rotations.

use core::fmt;

use super::reduced_lists::Table;
use crate::graph::NONE;
use crate::memory::into_owned;
use crate::roommates::instance::rows::Ranking;
use crate::roommates::matching::seats::{Misfit, Seating};
use crate::roommates::{Agent, Instance, Matching, MatchingError};
use crate::{Buffer, OutOfMemory, Workspace};

/// Two agents who are not a pair, and who each have room or prefer the other to their worst partner.
/// A tie is no preference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BlockingPair {
    agents: (Agent, Agent),
    ranks: (u32, u32),
}

impl BlockingPair {
    /// The two agents, the lesser first.
    pub fn agents(&self) -> (Agent, Agent) {
        self.agents
    }

    /// The rank that the first gives the second, and the rank that the second gives the first.
    pub fn ranks(&self) -> (usize, usize) {
        (self.ranks.0 as usize, self.ranks.1 as usize)
    }
}

/// The pairs that block a matching, which is stable exactly if there is none.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct BlockingPairs<'w> {
    /// Each agent's window holds those that it prefers to what it has.
    table: Table<'w>,
    len: usize,
}

impl<'w> BlockingPairs<'w> {
    /// `has_room` tells who would take anyone on its list.
    fn new(
        ranking: Ranking<'_>,
        matching: &Matching<'_>,
        has_room: impl Fn(Agent) -> bool,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let ends = workspace.buffer(matching.agent_count(), |agent| {
            let agent = Agent::new(agent);
            let worst = matching.partners(agent).map(|(_, rank)| rank as u32).max().unwrap_or(0);
            ranking.better_than(agent.0, if has_room(agent) { NONE } else { worst }) as u32
        })?;
        let mut table =
            Table::new(ranking, |agent| 0..ends[agent as usize] as usize, None, workspace)?;
        for agent in table.lists.rows() {
            for place in table.lists.places(agent) {
                let other = Agent(table.lists.entries[place]);
                if table.is_mutual(place) && matching.rank_of(Agent(agent), other).is_some() {
                    table.twins[place] = NONE;
                }
            }
        }
        Ok(Self { len: table.twins.iter().filter(|&&twin| twin != NONE).count() / 2, table })
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is none, so that the matching is stable.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Each pair once, by its lesser agent and then in that agent's order of preference.
    pub fn iter(&self) -> impl Iterator<Item = BlockingPair> + Clone + '_ {
        let table = &self.table;
        table.lists.rows().flat_map(move |agent| {
            let blocks =
                move |&place: &usize| table.is_mutual(place) && agent < table.lists.entries[place];
            table.lists.places(agent).filter(blocks).map(move |place| BlockingPair {
                agents: (Agent(agent), Agent(table.lists.entries[place])),
                ranks: (table.ranks[place], table.ranks[table.twins[place] as usize]),
            })
        })
    }
}

into_owned!(BlockingPairs<'static> { table; len });

impl Matching<'_> {
    /// The pairs that block this matching of `instance`. Takes time and memory linear in the parts
    /// of the lists that come before the partners. Only the matching's pairs count, so it may have
    /// been made for other lists.
    ///
    /// # Errors
    /// As [`Matching::from_pairs`].
    ///
    /// ```
    /// use mirror_poset::Workspace;
    /// use mirror_poset::roommates::{Agent, Instance, Matching};
    ///
    /// let workspace = Workspace::heap();
    /// let instance = Instance::new(&[[1, 2], [2, 0], [0, 1]])?;
    /// let matching = Matching::from_pairs(&instance, [(Agent::new(0), Agent::new(1))], &workspace)?;
    /// let pair = matching.blocking_pairs(&instance, &workspace)?.iter().next().unwrap();
    /// assert_eq!((pair.agents(), pair.ranks()), ((Agent::new(1), Agent::new(2)), (1, 2)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn blocking_pairs<'v>(
        &self,
        instance: &Instance<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<BlockingPairs<'v>, MatchingError> {
        let ranked = Matching::from_pairs(instance, self.pairs(), workspace)?;
        Ok(ranked.blocking_pairs_as_ranked(instance, workspace)?)
    }

    /// For a matching that is known to be one of `instance`, with its ranks.
    pub(crate) fn blocking_pairs_as_ranked<'v>(
        &self,
        instance: &Instance<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<BlockingPairs<'v>, OutOfMemory> {
        let has_room = |agent| self.partners(agent).len() < instance.capacity(agent);
        BlockingPairs::new(instance.ranking(), self, has_room, workspace)
    }
}

/// Checks that `matching` is a stable matching of `instance`, in linear time and memory. It trusts
/// nothing in the matching, which may have been made for another instance. With ties it checks
/// *weak* stability: no two agents both strictly gain.
///
/// # Errors
/// The first [`Flaw`] found, or [`Flaw::OutOfMemory`], which is no verdict.
///
/// ```
/// use mirror_poset::Workspace;
/// use mirror_poset::roommates::{self, Instance, check_matching};
///
/// let instance = Instance::marriage(&[[0, 1], [1, 0]], &[[1, 0], [0, 1]])?;
/// let solution = roommates::solve(&instance)?.solved().unwrap();
/// check_matching(&instance, solution.matching(), &Workspace::heap())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check_matching(
    instance: &Instance<'_>,
    matching: &Matching<'_>,
    workspace: &Workspace<'_>,
) -> Result<(), Flaw> {
    let pairs = matching.pairs().map(|(a, b)| ([a, b], 2));
    let singles = matching.unmatched().map(|agent| ([agent; 2], 1));
    let mut cycles = Cycles::new(instance, instance.ranking(), workspace)?;
    pairs.chain(singles).try_for_each(|(agents, len)| cycles.add(&agents[..len]))?;
    cycles.finish(workspace)
}

/// Checks that `cycles` are a stable [`Partition`](crate::roommates::Partition) of `instance`, in linear time
/// and memory. If one of them is odd and has three agents or more, no stable matching exists.
/// Ties count as broken by the order of their entries.
///
/// # Errors
/// As [`check_matching`].
///
/// ```
/// use mirror_poset::Workspace;
/// use mirror_poset::roommates::{Agent, Instance, check_partition};
///
/// let instance = Instance::new(&[[1, 2], [2, 0], [0, 1]])?;
/// assert!(check_partition(&instance, [[0, 1, 2].map(Agent::new)], &Workspace::heap()).is_ok());
/// assert!(check_partition(&instance, [[2, 1, 0].map(Agent::new)], &Workspace::heap()).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check_partition(
    instance: &Instance<'_>,
    cycles: impl IntoIterator<Item: AsRef<[Agent]>>,
    workspace: &Workspace<'_>,
) -> Result<(), Flaw> {
    let mut seen = Cycles::new(instance, instance.ranking().as_written(), workspace)?;
    cycles.into_iter().try_for_each(|cycle| seen.add(cycle.as_ref()))?;
    seen.finish(workspace)
}

/// The cycles checked so far. A matching is a partition into cycles of one and two.
struct Cycles<'a, 'w> {
    instance: &'a Instance<'a>,
    ranking: Ranking<'a>,
    /// Each agent's neighbours in all its cycles.
    seating: Seating<'a, 'w>,
    roles: Buffer<'w, Role>,
}

/// Where an agent has come up.
#[derive(Clone, Copy, Default)]
struct Role {
    is_alone: bool,
    /// How many cycles of two or more it is in.
    cycles: u32,
    /// In a cycle of three or more.
    predecessor: Option<Agent>,
}

impl<'a, 'w> Cycles<'a, 'w> {
    fn new(
        instance: &'a Instance<'a>,
        ranking: Ranking<'a>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        // A long cycle fills one seat with two neighbours.
        let seating =
            Seating::new(ranking, |agent| instance.capacity(agent).saturating_add(1), workspace)?;
        let roles = workspace.filled(instance.agent_count(), Role::default())?;
        Ok(Self { instance, ranking, seating, roles })
    }

    fn add(&mut self, cycle: &[Agent]) -> Result<(), Flaw> {
        let before = |at: usize| cycle[(at + cycle.len() - 1) % cycle.len()];
        for (at, &agent) in cycle.iter().enumerate() {
            let role = self.roles.get_mut(agent.index()).filter(|role| !role.is_alone);
            let role = role.ok_or(Flaw::NotOnce { agent })?;
            match (cycle.len(), self.instance.capacity(agent)) {
                (1, _) if role.cycles == 0 => role.is_alone = true,
                (2.., capacity) if (role.cycles as usize) < capacity => role.cycles += 1,
                (1, _) | (_, 1) => return Err(Flaw::NotOnce { agent }),
                (_, capacity) => return Err(Flaw::OverCapacity { agent, capacity }),
            }
            if cycle.len() > 2 && role.predecessor.replace(before(at)).is_some() {
                return Err(Flaw::NotOnce { agent });
            }
        }
        let edges = if cycle.len() > 2 { cycle.len() } else { cycle.len() / 2 };
        (0..edges).for_each(|at| self.seating.add(before(at), cycle[at]));
        Ok(())
    }

    fn finish(self, workspace: &Workspace<'_>) -> Result<(), Flaw> {
        let neighbours = Matching { seats: self.seating.finish()? };
        let has_room = |agent: Agent| {
            (self.roles[agent.index()].cycles as usize) < self.instance.capacity(agent)
        };
        for (agent, role) in self.instance.agents().zip(self.roles.iter()) {
            let worst =
                || neighbours.partners(agent).max_by_key(|&(_, rank)| rank).map(|(it, _)| it);
            match role.predecessor {
                None if role.cycles == 0 && !role.is_alone => return Err(Flaw::NotOnce { agent }),
                Some(_) if has_room(agent) => return Err(Flaw::NotFull { agent }),
                Some(_) if role.predecessor != worst() => {
                    return Err(Flaw::PrefersPredecessor { agent });
                }
                _ => {}
            }
        }
        let blocking = BlockingPairs::new(self.ranking, &neighbours, has_room, workspace)?;
        blocking.iter().next().map_or(Ok(()), |pair| Err(Flaw::Blocked(pair)))
    }
}

/// Why a matching or a partition did not pass its check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// An agent is missing, comes twice, or is not in the instance.
    NotOnce {
        /// The agent.
        agent: Agent,
    },
    /// An agent does not list its partner, successor or predecessor.
    Unlisted {
        /// The agent.
        agent: Agent,
        /// The one that its list lacks.
        other: Agent,
    },
    /// An agent prefers its predecessor to its successor, or to a partner.
    PrefersPredecessor {
        /// The agent.
        agent: Agent,
    },
    /// Two agents prefer each other to their partners, or to their predecessors.
    Blocked(BlockingPair),
    /// The check could not be finished.
    OutOfMemory(OutOfMemory),
    /// An agent whose capacity is not 1 is in more pairs or cycles than that.
    OverCapacity {
        /// The agent.
        agent: Agent,
        /// How many partners it has room for.
        capacity: usize,
    },
    /// Two agents are put together twice.
    Repeated {
        /// One of the two.
        agent: Agent,
        /// The other.
        other: Agent,
    },
    /// An agent in a cycle of three or more has a seat left.
    NotFull {
        /// The agent.
        agent: Agent,
    },
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotOnce { agent } => write!(f, "agent {agent} is missing, repeated or unknown"),
            Self::Unlisted { agent, other } => {
                write!(f, "agent {agent} is put with agent {other}, but does not list it")
            }
            Self::PrefersPredecessor { agent } => {
                write!(f, "agent {agent} prefers its predecessor to its successor or to a partner")
            }
            Self::Blocked(BlockingPair { agents: (a, b), .. }) => {
                write!(f, "agents {a} and {b} prefer each other to what they have")
            }
            Self::OutOfMemory(error) => error.fmt(f),
            &Self::OverCapacity { agent, capacity } => {
                MatchingError::OverCapacity { agent, capacity }.fmt(f)
            }
            &Self::Repeated { agent, other } => {
                MatchingError::Repeated { agent, partner: other }.fmt(f)
            }
            Self::NotFull { agent } => {
                write!(f, "agent {agent} is in a party, but has a seat left")
            }
        }
    }
}

impl core::error::Error for Flaw {}

impl From<Misfit> for Flaw {
    fn from(misfit: Misfit) -> Self {
        match misfit {
            Misfit::Unlisted { agent, partner } => Self::Unlisted { agent, other: partner },
            Misfit::Repeated { agent, partner } => Self::Repeated { agent, other: partner },
        }
    }
}

impl From<OutOfMemory> for Flaw {
    fn from(error: OutOfMemory) -> Self {
        Self::OutOfMemory(error)
    }
}
