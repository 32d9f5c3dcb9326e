//! The two sides of an instance, whether or not it was made as a marriage.

use crate::graph::{Colouring, Var};
use crate::memory::into_owned;
use crate::roommates::{Agent, Instance, Matching, PairCosts, Side};
use crate::{Error, OutOfMemory, Subset, Workspace};

/// A split of the agents into two sides, such that no one lists an agent of its own side.
///
/// ```
/// use mirror_poset::Workspace;
/// use mirror_poset::roommates::{self, Agent, Instance, Ranks, Side, Sides};
///
/// let instance = Instance::new(&[[1, 3], [2, 0], [1, 3], [0, 2]])?;
/// let sides = Sides::find(&instance, &Workspace::heap())?.unwrap();
/// assert_eq!(sides.of(Agent::new(3)), Some(Side::Second));
/// let best = roommates::solve(&instance)?.into_result()?;
/// assert_eq!(sides.costs(best.matching(), &Ranks)?, [3, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Sides<'w> {
    second: Subset<'w>,
}

impl<'w> Sides<'w> {
    /// A marriage's own sides, or those that the lists fall into; `None` if there are no such two.
    ///
    /// In each group that the lists connect, the first side is that of its least agent. An agent
    /// who lists no one, and whom no one lists, is on the side of the agent before it. Takes nearly
    /// linear time, and four bytes an agent.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn find(
        instance: &Instance<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Option<Self>, OutOfMemory> {
        let agents = instance.agent_count() as u32;
        let mut second = Subset::empty(agents as usize, workspace)?;
        if let Some(split) = instance.first_side.or_else(|| split_of_rows(instance)) {
            (split..agents).for_each(|agent| second.insert(agent));
            return Ok(Some(Self { second }));
        }
        let mut colouring = <Colouring<'_>>::new(agents as usize, workspace)?;
        let mut listed = Subset::empty(agents as usize, workspace)?;
        for agent in 0..agents {
            for &other in instance.lists.row(agent) {
                if !colouring.tie(Var::new(agent).even(), !Var::new(other).even()) {
                    return Ok(None);
                }
                listed.insert(other);
            }
        }
        let mut is_second = false;
        for agent in 0..agents {
            if listed.has(agent) || !instance.lists.row(agent).is_empty() {
                is_second = colouring.root(Var::new(agent).even()).is_odd();
            }
            if is_second {
                second.insert(agent);
            }
        }
        Ok(Some(Self { second }))
    }

    /// The agent's side; `None` for an agent out of range.
    pub fn of(&self, agent: Agent) -> Option<Side> {
        let side = || if self.second.has(agent.0) { Side::Second } else { Side::First };
        (agent.index() < self.second.universe()).then(side)
    }

    /// What the first side pays for a matching, and what the second does.
    ///
    /// # Errors
    /// If a sum overflows.
    pub fn costs<P: PairCosts + ?Sized>(
        &self,
        matching: &Matching<'_>,
        costs: &P,
    ) -> Result<[P::Cost; 2], Error> {
        let of_side = |side| matching.cost_to(|agent| self.of(agent) == Some(side), costs);
        Ok([of_side(Side::First)?, of_side(Side::Second)?])
    }
}

into_owned!(Sides<'static> { second });

/// Where the second side begins, in the usual case that one side's rows all come before the other's.
/// That is seen at the speed of a scan.
fn split_of_rows(instance: &Instance<'_>) -> Option<u32> {
    let lists = &instance.lists;
    let (mut split, mut least_listed) = (0, lists.row_count() as u32);
    while split < least_listed {
        least_listed = lists.row(split).iter().fold(least_listed, |least, &other| least.min(other));
        split += 1;
    }
    let lists_first_side =
        |agent| lists.row(agent).iter().fold(true, |all, &other| all & (other < split));
    (split == least_listed && (split..lists.row_count() as u32).all(lists_first_side))
        .then_some(split)
}
