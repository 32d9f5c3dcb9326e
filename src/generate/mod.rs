//! Instances for experiments, tests and benchmarks.
//!
//! A seed gives the same instance in every release and on every platform. Random instances nearly
//! always have a handful of stable matchings and a crossing distance of 0. For many matchings use
//! [`irving_leather`], and for hard instances use [`realized`].
//!
//! ```
//! use mirror_poset::{Random, Workspace, generate};
//!
//! let instance = generate::uniform(10, &mut Random::new(7), &Workspace::heap())?;
//! assert_eq!(instance.entry_count(), 90);
//! # Ok::<(), generate::GenerateError>(())
//! ```

mod correlated;
mod families;
mod markets;
mod realized;

use core::fmt;

pub use correlated::{euclidean, mallows};
pub use families::{incomplete, irving_leather, marriage, uniform};
pub use markets::{hospitals, with_capacities, with_ties};
pub use realized::{realized, realized_with_costs};

use crate::roommates::{Agent, Instance};
use crate::{Buffer, Error, OutOfMemory, Random, Workspace};

/// Why no instance was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GenerateError {
    /// A parameter is outside its range.
    #[non_exhaustive]
    Parameter {
        /// The parameter.
        name: &'static str,
        /// What it must be.
        expected: &'static str,
    },
    /// A limit would be passed, or memory ran out.
    Capacity(Error),
}

impl fmt::Display for GenerateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parameter { name, expected } => write!(f, "the {name} must be {expected}"),
            Self::Capacity(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for GenerateError {}

impl From<Error> for GenerateError {
    fn from(error: Error) -> Self {
        Self::Capacity(error)
    }
}

impl From<OutOfMemory> for GenerateError {
    fn from(error: OutOfMemory) -> Self {
        Self::Capacity(error.into())
    }
}

fn require(holds: bool, name: &'static str, expected: &'static str) -> Result<(), GenerateError> {
    if holds { Ok(()) } else { Err(GenerateError::Parameter { name, expected }) }
}

fn require_fraction(value: f64, name: &'static str) -> Result<(), GenerateError> {
    require((0.0..=1.0).contains(&value), name, "from 0 to 1")
}

/// A uniform number in `[0, 1)`.
fn fraction(random: &mut Random) -> f64 {
    (random.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
}

/// An instance being written by a generator, which keeps its lists valid by construction.
struct Draft<'w> {
    starts: Buffer<'w, u32>,
    entries: Buffer<'w, u32>,
}

impl<'w> Draft<'w> {
    fn check_size(agents: usize, entries: usize) -> Result<(), Error> {
        Error::check_limit("agents", agents, Agent::LIMIT)?;
        Error::check_limit("list entries", entries, Instance::ENTRY_LIMIT)
    }

    fn new(agents: usize, entries: usize, workspace: &Workspace<'w>) -> Result<Self, Error> {
        Self::check_size(agents, entries)?;
        let mut starts = workspace.with_capacity(agents + 1)?;
        starts.push(0);
        Ok(Self { starts, entries: workspace.with_capacity(entries)? })
    }

    /// With room for everyone to list everyone else.
    fn complete(agents: usize, workspace: &Workspace<'w>) -> Result<Self, Error> {
        Self::new(agents, agents.saturating_mul(agents.saturating_sub(1)), workspace)
    }

    /// Adds the next agent's list, and lends it to be put in order.
    fn push(&mut self, list: impl IntoIterator<Item = u32>) -> &mut [u32] {
        let start = self.entries.len();
        self.entries.extend(list);
        self.starts.push(self.entries.len() as u32);
        &mut self.entries[start..]
    }

    fn finish(self, first_side: Option<usize>) -> Instance<'w> {
        Instance::from_checked(self.starts, self.entries, first_side)
    }
}

/// Everyone but `agent`, in rising order.
fn others(agent: u32, agents: usize) -> impl Iterator<Item = u32> {
    (0..agent).chain(agent + 1..agents as u32)
}
