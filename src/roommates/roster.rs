//! Instances whose agents go by the caller's own labels.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;
use core::hash::{BuildHasher, Hash};
use core::ops::Index;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Agent, Instance, InstanceBuilder, InstanceError, Matching};
use crate::{Error, OutOfMemory, Workspace};

/// An [`Instance`] with a label for each agent: a name, a number, or any `Hash + Eq` key.
///
/// ```
/// use mirror_poset::roommates::{self, Agent, Constraint, Options, Roster};
/// use mirror_poset::{Control, Outcome, Workspace};
///
/// let roster = Roster::new([
///     ("Ann", ["Bob", "Cy", "Di"]),
///     ("Bob", ["Cy", "Ann", "Di"]),
///     ("Cy", ["Di", "Ann", "Bob"]),
///     ("Di", ["Ann", "Cy", "Bob"]),
/// ])?;
/// let [ann, bob] = ["Ann", "Bob"].map(|name| roster.agent(name).unwrap());
/// let apart = [Constraint::Forbidden(ann, bob)];
/// let costs = |agent: Agent, _: Agent, rank: usize| if roster[agent] == "Di" { 3 * rank } else { rank };
/// let options = Options::new().constraints(&apart).costs(&costs);
///
/// match roommates::solve_in(roster.instance(), &options, &mut Control::new(), &Workspace::heap())? {
///     Outcome::Solved(best) => roster.pairs(best.matching()).for_each(|(a, b)| println!("{a} + {b}")),
///     Outcome::Unsolvable(obstacle) => println!("{}", obstacle.named(|agent| &roster[agent])),
/// }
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
        labels.gather(rows, &mut lists)?;
        Self::resolve(labels, lists, None)
    }

    /// The marriage instance with these two sides, each listing the other. The second side's agents
    /// are numbered after the first's, and no label may be on both.
    ///
    /// # Errors
    /// As [`new`](Self::new), or if an entry is on its owner's side.
    ///
    /// ```
    /// use mirror_poset::Workspace;
    /// use mirror_poset::roommates::{Roster, Side, gale_shapley};
    ///
    /// let pupils = [("Ann", ["oboe", "harp"]), ("Bob", ["harp", "oboe"])];
    /// let teachers = [("oboe", ["Bob", "Ann"]), ("harp", ["Ann", "Bob"])];
    /// let roster = Roster::marriage(pupils, teachers)?;
    /// let matching = gale_shapley(roster.instance(), Side::First, &Workspace::heap())?.unwrap();
    /// assert!(roster.pairs(&matching).eq([(&"Ann", &"oboe"), (&"Bob", &"harp")]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn marriage<L: IntoIterator<Item = K>>(
        first: impl IntoIterator<Item = (K, L)>,
        second: impl IntoIterator<Item = (K, L)>,
    ) -> Result<Self, RosterError<K>> {
        let (mut labels, mut lists) = (Labels::new(), Vec::new());
        labels.gather(first, &mut lists)?;
        let first_side = lists.len();
        labels.gather(second, &mut lists)?;
        Self::resolve(labels, lists, Some(first_side))
    }

    fn resolve(
        labels: Labels<K>,
        lists: Vec<impl IntoIterator<Item = K>>,
        first_side: Option<usize>,
    ) -> Result<Self, RosterError<K>> {
        let (workspace, count, mut refused) = (Workspace::heap(), lists.len(), None);
        let builder = match first_side {
            None => InstanceBuilder::new(count, &workspace),
            Some(split) => InstanceBuilder::marriage(split, count - split, &workspace),
        };
        let built = builder.and_then(|mut builder| {
            for (owner, list) in lists.into_iter().enumerate() {
                let others = builder.candidates(Agent::new(owner));
                builder.push_list(list.into_iter().map(|entry| match labels.find(&entry) {
                    Some(Agent(agent)) if others.contains(&agent) => {
                        (agent - others.start) as usize
                    }
                    found => {
                        refused = Some((entry, found.is_some()));
                        usize::MAX
                    }
                }))?;
            }
            Ok(builder.build())
        });
        match built {
            Ok(instance) => Ok(Self { instance, labels }),
            Err(error) => Err(RosterError::naming(error, labels.in_order, refused)),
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

impl<K> Index<Agent> for Roster<K> {
    type Output = K;

    /// # Panics
    /// If the agent is out of range.
    fn index(&self, agent: Agent) -> &K {
        &self.labels.in_order[agent.index()]
    }
}

impl<K: PartialEq> PartialEq for Roster<K> {
    fn eq(&self, other: &Self) -> bool {
        self.instance == other.instance && self.labels.in_order == other.labels.in_order
    }
}

impl<K: Eq> Eq for Roster<K> {}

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

    /// Adds each row's label, and appends its list to `lists`.
    fn gather<L>(
        &mut self,
        rows: impl IntoIterator<Item = (K, L)>,
        lists: &mut Vec<L>,
    ) -> Result<(), RosterError<K>> {
        for (label, list) in rows {
            self.push(label)?;
            lists.try_reserve(1).map_err(|_| refused::<L, K>(lists.len() + 1))?;
            lists.push(list);
        }
        Ok(())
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
    /// In a marriage, an entry is on its owner's side.
    SameSide {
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
        /// Its first position.
        first_rank: usize,
        /// Its second position.
        rank: usize,
    },
    /// A limit was passed, or memory ran out.
    Capacity(Error),
}

impl<K> RosterError<K> {
    /// `error` with labels for agents. `refused` is the entry that was out of range, if any, and
    /// whether it has a row.
    fn naming(error: InstanceError, mut labels: Vec<K>, refused: Option<(K, bool)>) -> Self {
        match error {
            InstanceError::Unknown { agent, rank } => {
                let owner = labels.swap_remove(agent.index());
                match refused.expect("only a refused entry is out of range") {
                    (entry, true) => Self::SameSide { owner, entry, rank },
                    (entry, false) => Self::Unknown { owner, entry, rank },
                }
            }
            InstanceError::OwnList { agent, rank } => {
                Self::OwnList { owner: labels.swap_remove(agent.index()), rank }
            }
            InstanceError::Repeat { agent, other, first_rank, rank } => {
                // Taking the later label first leaves the earlier in its place.
                let later = labels.swap_remove(agent.max(other).index());
                let earlier = labels.swap_remove(agent.min(other).index());
                let (owner, entry) =
                    if agent < other { (earlier, later) } else { (later, earlier) };
                Self::Repeat { owner, entry, first_rank, rank }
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
            Self::SameSide { owner, entry, rank } => {
                write!(f, "{owner:?} lists {entry:?} at rank {rank}, but they are on the same side")
            }
            Self::Repeat { owner, entry, first_rank, rank } => {
                write!(f, "{owner:?} lists {entry:?} twice, at ranks {first_rank} and {rank}")
            }
            Self::Capacity(error) => error.fmt(f),
        }
    }
}

impl<K: fmt::Debug> core::error::Error for RosterError<K> {}
