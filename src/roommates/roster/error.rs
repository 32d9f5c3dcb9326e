//! Faults in labelled rows.

use alloc::vec::Vec;
use core::fmt;

use crate::Error;
use crate::roommates::InstanceError;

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
    /// A capacity was given for a label that has no row.
    NoRow {
        /// The label.
        label: K,
    },
    /// Two capacities were given for one label.
    RepeatedCapacity {
        /// The label.
        label: K,
    },
}

impl<K> RosterError<K> {
    /// `error` with labels for agents. `refused` is the entry that was out of range, if any, and
    /// whether it has a row.
    pub(super) fn naming(
        error: InstanceError,
        mut labels: Vec<K>,
        refused: Option<(K, bool)>,
    ) -> Self {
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
            Self::NoRow { label } => write!(f, "{label:?} has a capacity, but no list"),
            Self::RepeatedCapacity { label } => write!(f, "{label:?} has two capacities"),
        }
    }
}

impl<K: fmt::Debug> core::error::Error for RosterError<K> {}
