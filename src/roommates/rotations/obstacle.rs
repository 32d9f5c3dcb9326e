//! Why there is no matching to give, and that reason in words.

use core::fmt::{self, Display};

use crate::roommates::{Agent, Clash, Conflict, Constraint, Partition};

/// Why [`solve_in`](crate::roommates::solve_in) has no matching to give. It is displayed as one sentence.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub enum Obstacle<'w> {
    /// The instance has no stable matching at all.
    OddParties(Partition<'w>),
    /// It has some, but none meets the constraints.
    Constraints(Conflict),
}

impl Obstacle<'_> {
    /// The same on the heap, free of lent bytes.
    #[cfg(feature = "alloc")]
    pub fn into_owned(self) -> Obstacle<'static> {
        match self {
            Self::OddParties(partition) => Obstacle::OddParties(partition.into_owned()),
            Self::Constraints(conflict) => Obstacle::Constraints(conflict),
        }
    }

    /// The reason, with `name(agent)` for each agent's number.
    ///
    /// ```
    /// use mirror_poset::roommates::{self, Instance, Obstacle};
    ///
    /// let instance = Instance::new(&[[1, 2], [2, 0], [0, 1]])?;
    /// let obstacle = Obstacle::from(roommates::solve(&instance)?.unsolvable().unwrap());
    /// let reason = obstacle.named(|agent| ["Ann", "Bob", "Cy"][agent.index()]).to_string();
    /// assert!(reason.ends_with("Ann → Bob → Cy → Ann"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn named<N: Display>(&self, name: impl Fn(Agent) -> N) -> impl Display {
        Named { obstacle: self, name }
    }
}

impl<'w> From<Partition<'w>> for Obstacle<'w> {
    fn from(partition: Partition<'w>) -> Self {
        Self::OddParties(partition)
    }
}

struct Named<'a, F> {
    obstacle: &'a Obstacle<'a>,
    name: F,
}

impl<N: Display, F: Fn(Agent) -> N> Display for Named<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.obstacle {
            Obstacle::OddParties(partition) => write_circle(partition, &self.name, f),
            Obstacle::Constraints(conflict) => write_conflict(conflict, &self.name, f),
        }
    }
}

/// One odd party is proof enough.
fn write_circle<N: Display>(
    partition: &Partition<'_>,
    name: impl Fn(Agent) -> N,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    f.write_str("no stable matching exists")?;
    if partition.one_draw {
        f.write_str(" for this order of the ties")?;
    }
    let Some(party) = partition.odd_parties().next() else { return Ok(()) };
    write!(f, ": these {} go round in a circle, each preferring the next: ", party.len())?;
    party.iter().try_for_each(|&agent| write!(f, "{} → ", name(agent)))?;
    write!(f, "{}", name(party[0]))
}

fn write_conflict<N: Display>(
    conflict: &Conflict,
    name: impl Fn(Agent) -> N,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let (a, b, which) = match conflict.constraint {
        Constraint::Required(a, b) => (name(a), name(b), "no"),
        Constraint::Forbidden(a, b) => (name(a), name(b), "every"),
    };
    let rest = if conflict.alone { "" } else { " that meets the constraints before this one" };
    write!(f, "{a} and {b} are together in {which} stable matching{rest}")
}

struct Numbered(Agent);

impl Display for Numbered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "agent {}", self.0)
    }
}

impl Display for Obstacle<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.named(Numbered).fmt(f)
    }
}

impl Display for Partition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_circle(self, Numbered, f)
    }
}

impl Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_conflict(self, Numbered, f)
    }
}

impl Display for Clash<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("no stable matching has")?;
        for (at, constraint) in self.constraints().iter().enumerate() {
            let ((a, b), joint) = (constraint.agents(), if at == 0 { "" } else { ", and" });
            let how =
                if matches!(constraint, Constraint::Required(..)) { "together" } else { "apart" };
            write!(f, "{joint} agents {a} and {b} {how}")?;
        }
        Ok(())
    }
}

impl core::error::Error for Clash<'_> {}

impl core::error::Error for Obstacle<'_> {}

impl core::error::Error for Partition<'_> {}

impl core::error::Error for Conflict {}
