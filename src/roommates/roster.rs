//! Instances whose agents go by the caller's own labels.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;
use core::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Agent, Instance, InstanceBuilder, InstanceError, Matching};
use crate::{Error, OutOfMemory, Workspace};

/// An [`Instance`] with a label for each agent: a name, a number, or any `Hash + Eq` key.
///
/// ```
/// use mirror_poset::roommates::{self, Roster};
///
/// let roster = Roster::new([
///     ("Ann", ["Bob", "Cy", "Di"]),
///     ("Bob", ["Cy", "Ann", "Di"]),
///     ("Cy", ["Di", "Ann", "Bob"]),
///     ("Di", ["Ann", "Cy", "Bob"]),
/// ])?;
/// let solution = roommates::solve(roster.instance())?.solved().unwrap();
/// assert!(roster.pairs(solution.matching()).eq([(&"Ann", &"Bob"), (&"Cy", &"Di")]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Roster<K> {
    instance: Instance<'static>,
    labels: Labels<K>,
}

impl<K: Hash + Eq> Roster<K> {
    /// The instance of these `(label, list)` rows, each list best first. Agents are numbered in the
    /// order of the rows. Takes linear time.
    ///
    /// # Errors
    /// If two rows have one label, an entry has no row, is repeated or is its list's owner, a limit
    /// is passed, or memory runs out.
    pub fn new<L: IntoIterator<Item = K>>(
        rows: impl IntoIterator<Item = (K, L)>,
    ) -> Result<Self, RosterError<K>> {
        let (mut labels, mut lists) = (Labels::new(), Vec::new());
        for (label, list) in rows {
            labels.push(label)?;
            lists.try_reserve(1).map_err(|_| refused::<L, K>(lists.len() + 1))?;
            lists.push(list);
        }
        let (workspace, mut unknown) = (Workspace::heap(), None);
        let built = InstanceBuilder::new(lists.len(), &workspace).and_then(|mut builder| {
            for list in lists {
                builder.push_list(list.into_iter().map(|entry| {
                    labels.find(&entry).unwrap_or_else(|| {
                        unknown = Some(entry);
                        Agent(u32::MAX)
                    })
                }))?;
            }
            Ok(builder.build())
        });
        match built {
            Ok(instance) => Ok(Self { instance, labels }),
            Err(error) => Err(RosterError::naming(error, labels.in_order, unknown)),
        }
    }

    /// The agent with this label.
    pub fn agent<Q: Hash + Eq + ?Sized>(&self, label: &Q) -> Option<Agent>
    where
        K: Borrow<Q>,
    {
        self.labels.find(label)
    }
}

impl<K> Roster<K> {
    /// The instance, to be solved.
    pub fn instance(&self) -> &Instance<'static> {
        &self.instance
    }

    /// The agent's label; `None` for an agent out of range.
    pub fn label(&self, agent: Agent) -> Option<&K> {
        self.labels.in_order.get(agent.index())
    }

    /// The pairs of a matching of this instance, by label.
    pub fn pairs(&self, matching: &Matching<'_>) -> impl Iterator<Item = (&K, &K)> + Clone {
        matching.pairs().filter_map(|(a, b)| self.label(a).zip(self.label(b)))
    }

    /// The agents that a matching of this instance leaves alone, by label.
    pub fn unmatched(&self, matching: &Matching<'_>) -> impl Iterator<Item = &K> + Clone {
        matching.unmatched().filter_map(|agent| self.label(agent))
    }
}

#[derive(Clone)]
struct Labels<K> {
    in_order: Vec<K>,
    agents: HashTable<Agent>,
    hasher: DefaultHashBuilder,
}

impl<K: Hash + Eq> Labels<K> {
    fn new() -> Self {
        Self { in_order: Vec::new(), agents: HashTable::new(), hasher: Default::default() }
    }

    fn find<Q: Hash + Eq + ?Sized>(&self, label: &Q) -> Option<Agent>
    where
        K: Borrow<Q>,
    {
        let has_label = |agent: &Agent| self.in_order[agent.index()].borrow() == label;
        self.agents.find(self.hasher.hash_one(label), has_label).copied()
    }

    fn push(&mut self, label: K) -> Result<(), RosterError<K>> {
        if self.find(&label).is_some() {
            return Err(RosterError::RepeatedRow { owner: label });
        }
        let count = self.in_order.len() + 1;
        Error::check_limit("agents", count, Agent::LIMIT).map_err(RosterError::Capacity)?;
        self.in_order.try_reserve(1).map_err(|_| refused::<K, K>(count))?;
        self.in_order.push(label);
        let hash = |agent: &Agent| self.hasher.hash_one(&self.in_order[agent.index()]);
        self.agents.try_reserve(1, hash).map_err(|_| refused::<Agent, K>(count))?;
        let agent = Agent::new(count - 1);
        self.agents.insert_unique(hash(&agent), agent, hash);
        Ok(())
    }
}

impl<K: fmt::Debug> fmt::Debug for Labels<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.in_order.fmt(f)
    }
}

fn refused<T, K>(count: usize) -> RosterError<K> {
    RosterError::Capacity(OutOfMemory::refused::<T>(count).into())
}

/// Why rows were refused. `owner` is a row's label, and `rank` an entry's position from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RosterError<K> {
    /// Two rows have the same label.
    RepeatedRow {
        /// The label.
        owner: K,
    },
    /// An entry has no row of its own. For an agent who accepts no one, give an empty list.
    Unknown {
        /// The list's owner.
        owner: K,
        /// The entry.
        entry: K,
        /// Its position.
        rank: usize,
    },
    /// An agent is on its own list.
    OwnList {
        /// The list's owner.
        owner: K,
        /// The entry's position.
        rank: usize,
    },
    /// A list holds an entry twice.
    Repeat {
        /// The list's owner.
        owner: K,
        /// The entry.
        entry: K,
        /// Its second position.
        rank: usize,
    },
    /// A limit was passed, or memory ran out.
    Capacity(Error),
}

impl<K> RosterError<K> {
    /// `error` with labels for agents. `unknown` is the entry that was not found, if any.
    fn naming(error: InstanceError, mut labels: Vec<K>, unknown: Option<K>) -> Self {
        match error {
            InstanceError::Unknown { agent, rank } => {
                let entry = unknown.expect("only an entry that was not found is out of range");
                Self::Unknown { owner: labels.swap_remove(agent.index()), entry, rank }
            }
            InstanceError::OwnList { agent, rank } => {
                Self::OwnList { owner: labels.swap_remove(agent.index()), rank }
            }
            InstanceError::Repeat { agent, other, rank, .. } => {
                // Taking the later label first leaves the earlier in its place.
                let later = labels.swap_remove(agent.max(other).index());
                let earlier = labels.swap_remove(agent.min(other).index());
                let (owner, entry) =
                    if agent < other { (earlier, later) } else { (later, earlier) };
                Self::Repeat { owner, entry, rank }
            }
            InstanceError::Capacity(error) => Self::Capacity(error),
        }
    }
}

impl<K: fmt::Debug> fmt::Display for RosterError<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::RepeatedRow { owner } => write!(f, "{owner:?} has two lists"),
            Self::Unknown { owner, entry, rank } => {
                write!(f, "{owner:?} lists {entry:?} at rank {rank}, but {entry:?} has no list")
            }
            Self::OwnList { owner, rank } => write!(f, "{owner:?} lists itself at rank {rank}"),
            Self::Repeat { owner, entry, rank } => {
                write!(f, "{owner:?} lists {entry:?} a second time at rank {rank}")
            }
            Self::Capacity(error) => error.fmt(f),
        }
    }
}

impl<K: fmt::Debug> core::error::Error for RosterError<K> {}
