//! Checking matchings and partitions against the definitions, with no use of rotations.

use core::fmt;

use super::matching::Seat;
use super::table::Table;
use super::{Agent, Instance, Matching, MatchingError};
use crate::poset::NONE;
use crate::{Buffer, OutOfMemory, Workspace};

/// Two agents who both prefer each other to what they have.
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
    fn new(
        instance: &Instance<'_>,
        seats: &[Seat],
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let lists = &instance.lists;
        let better =
            |agent| 0..lists.places(agent).len().min(seats[agent as usize].rank as usize - 1);
        let table = Table::new(lists, better, workspace)?;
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
        Ok(BlockingPairs::new(instance, &ranked.seats, workspace)?)
    }
}

/// Checks that `matching` is a stable matching of `instance`, in linear time and memory. It trusts
/// nothing in the matching, which may have been made for another instance.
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
    let mut cycles = Cycles::new(instance, workspace)?;
    pairs.chain(singles).try_for_each(|(agents, len)| cycles.add(&agents[..len]))?;
    cycles.finish(workspace)
}

/// Checks that `cycles` are a stable [`Partition`](super::Partition) of `instance`, in linear time
/// and memory. If one of them is odd and has three agents or more, no stable matching exists.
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
    let mut seen = Cycles::new(instance, workspace)?;
    cycles.into_iter().try_for_each(|cycle| seen.add(cycle.as_ref()))?;
    seen.finish(workspace)
}

/// The cycles checked so far. A matching is a partition into cycles of one and two.
struct Cycles<'a, 'w> {
    instance: &'a Instance<'a>,
    predecessors: Buffer<'w, Seat>,
    placed: Buffer<'w, bool>,
}

impl<'a, 'w> Cycles<'a, 'w> {
    fn new(instance: &'a Instance<'a>, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        let predecessors = workspace.filled(instance.agent_count(), Seat::ALONE)?;
        Ok(Self {
            instance,
            predecessors,
            placed: workspace.filled(instance.agent_count(), false)?,
        })
    }

    fn add(&mut self, cycle: &[Agent]) -> Result<(), Flaw> {
        for (at, &agent) in cycle.iter().enumerate() {
            let placed = self.placed.get_mut(agent.index()).filter(|placed| !**placed);
            *placed.ok_or(Flaw::NotOnce { agent })? = true;
            if cycle.len() > 1 {
                let rank =
                    |other| self.instance.rank(agent, other).ok_or(Flaw::Unlisted { agent, other });
                let predecessor = cycle[(at + cycle.len() - 1) % cycle.len()];
                let seat = Seat { partner: predecessor.0, rank: rank(predecessor)? as u32 };
                if rank(cycle[(at + 1) % cycle.len()])? > seat.rank as usize {
                    return Err(Flaw::PrefersPredecessor { agent });
                }
                self.predecessors[agent.index()] = seat;
            }
        }
        Ok(())
    }

    fn finish(self, workspace: &Workspace<'_>) -> Result<(), Flaw> {
        if let Some(missing) = self.placed.iter().position(|placed| !placed) {
            return Err(Flaw::NotOnce { agent: Agent::new(missing) });
        }
        let blocking = BlockingPairs::new(self.instance, &self.predecessors, workspace)?;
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
    /// An agent prefers its predecessor to its successor.
    PrefersPredecessor {
        /// The agent.
        agent: Agent,
    },
    /// Two agents prefer each other to their partners, or to their predecessors.
    Blocked(BlockingPair),
    /// The check could not be finished.
    OutOfMemory(OutOfMemory),
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotOnce { agent } => write!(f, "agent {agent} is missing, repeated or unknown"),
            Self::Unlisted { agent, other } => {
                write!(f, "agent {agent} is put with agent {other}, but does not list it")
            }
            Self::PrefersPredecessor { agent } => {
                write!(f, "agent {agent} prefers its predecessor to its successor")
            }
            Self::Blocked(BlockingPair { agents: (a, b), .. }) => {
                write!(f, "agents {a} and {b} prefer each other to what they have")
            }
            Self::OutOfMemory(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for Flaw {}

impl From<OutOfMemory> for Flaw {
    fn from(error: OutOfMemory) -> Self {
        Self::OutOfMemory(error)
    }
}
