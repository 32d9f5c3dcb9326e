//! Pairing those whom a matching leaves over.

use crate::roommates::stability::reduced_lists::Table;
use crate::roommates::{Agent, Constraint, Instance, Matching, Side, Sides};
use crate::sort::sort;
use crate::{Buffer, Error, Workspace};

/// Further pairs that house the agents whom `matching` leaves without a partner, each with its
/// lesser agent first, in rising order. They need not list each other, and nothing is claimed about
/// their stability.
///
/// Those who list each other are paired first, then those of whom one lists the other, and then the
/// rest in order. An agent with a seat to spare may take one in. With `sides`, every pair has an agent
/// of each. No pair is one that `constraints` forbid, and those that they require come before all.
/// Takes linear time and memory, but for sorting the pairs and the constraints.
///
/// # Errors
/// If the matching has another number of agents, a constraint names an unknown agent, or memory runs out.
///
/// ```
/// use mirror_poset::Workspace;
/// use mirror_poset::roommates::{self, Agent, Instance, pair_rest_in};
///
/// let instance = Instance::new(&[vec![1], vec![0], vec![0, 4], vec![], vec![], vec![]])?;
/// let best = roommates::solve(&instance)?.into_result()?;
/// let extra = pair_rest_in(&instance, best.matching(), None, &[], &Workspace::heap())?;
/// assert_eq!(extra[..], [(2, 4), (3, 5)].map(|(a, b)| (Agent::new(a), Agent::new(b))));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn pair_rest_in<'w>(
    instance: &Instance<'_>,
    matching: &Matching<'_>,
    sides: Option<&Sides<'_>>,
    constraints: &[Constraint],
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, (Agent, Agent)>, Error> {
    Error::check_length("agents", matching.agent_count(), instance.agent_count())?;
    constraints.iter().try_for_each(|constraint| constraint.check(instance.agent_count()))?;
    let mut apart = workspace.with_capacity(2 * constraints.len())?;
    for constraint in constraints {
        if let Constraint::Forbidden(Agent(a), Agent(b)) = *constraint {
            apart.extend([(a, b), (b, a)]);
        }
    }
    sort(&mut apart);
    let mut rest = Rest {
        pairs: workspace.with_capacity(matching.unmatched().count())?,
        rooms: workspace.buffer(instance.agent_count(), |agent| {
            let (agent, taken) = (Agent::new(agent), matching.partners(Agent::new(agent)).len());
            Room {
                free: instance.capacity(agent).saturating_sub(taken) as u32,
                is_alone: taken == 0,
            }
        })?,
        sides,
        apart: &apart,
    };
    for constraint in constraints {
        if let Constraint::Required(Agent(a), Agent(b)) = *constraint {
            rest.try_pair(a, b);
        }
    }
    let lists = &instance.lists;
    let if_free =
        |agent| if rest.rooms[agent as usize].free > 0 { 0..lists.row(agent).len() } else { 0..0 };
    let mutual = Table::new(instance.ranking(), if_free, None, workspace)?;
    rest.grant(|agent| mutual.mutual(agent).map(|place| mutual.lists.entries[place]));
    rest.grant(|agent| lists.row(agent).iter().copied());
    rest.fill(|room| room.is_alone);
    rest.fill(|_| true);
    rest.pairs.sort_unstable();
    Ok(rest.pairs)
}

#[derive(Clone, Copy)]
struct Room {
    free: u32,
    is_alone: bool,
}

struct Rest<'a, 'w> {
    pairs: Buffer<'w, (Agent, Agent)>,
    rooms: Buffer<'w, Room>,
    sides: Option<&'a Sides<'a>>,
    /// The forbidden pairs in both orders, sorted.
    apart: &'a [(u32, u32)],
}

impl Rest<'_, '_> {
    /// Grants what `wishes` it can: first those of agents who are alone, then the others'.
    fn grant<I: Iterator<Item = u32>>(&mut self, wishes: impl Fn(u32) -> I) {
        for only_alone in [true, false] {
            for agent in 0..self.rooms.len() as u32 {
                for other in wishes(agent) {
                    if only_alone && !self.rooms[agent as usize].is_alone {
                        break;
                    }
                    self.try_pair(agent, other);
                }
            }
        }
    }

    /// Puts each agent who is alone with the first that has room and that `suits`. Those who are kept
    /// from someone go first, while there is still a choice.
    fn fill(&mut self, suits: impl Fn(Room) -> bool) {
        let count = self.rooms.len() as u32;
        // For each side that seeks. Whoever has been passed over does not come to suit later.
        let mut cursors = [0, 0];
        for agent in self.apart.iter().map(|&(agent, _)| agent).chain(0..count) {
            if !matches!(self.rooms[agent as usize], Room { is_alone: true, free: 1.. }) {
                continue;
            }
            let is_open = |other: &u32| {
                let room = self.rooms[*other as usize];
                room.free > 0 && suits(room) && self.are_across(agent, *other)
            };
            let cursor = &mut cursors[usize::from(self.side(agent) == Some(Side::Second))];
            *cursor = (*cursor..count).find(is_open).unwrap_or(count);
            let mut open = (*cursor..count).filter(is_open);
            if let Some(other) = open.find(|&other| self.may_pair(agent, other)) {
                self.try_pair(agent, other);
            }
        }
    }

    fn are_across(&self, a: u32, b: u32) -> bool {
        self.sides.is_none() || self.side(a) != self.side(b)
    }

    fn may_pair(&self, a: u32, b: u32) -> bool {
        a != b && self.are_across(a, b) && self.apart.binary_search(&(a, b)).is_err()
    }

    /// Each new pair houses someone who is alone, so it is not a pair already.
    fn try_pair(&mut self, a: u32, b: u32) {
        let rooms = [a, b].map(|agent| self.rooms[agent as usize]);
        let fits = rooms.iter().all(|room| room.free > 0)
            && rooms.iter().any(|room| room.is_alone)
            && self.may_pair(a, b);
        if fits {
            self.pairs.push((Agent(a.min(b)), Agent(a.max(b))));
            for (agent, room) in [a, b].into_iter().zip(rooms) {
                self.rooms[agent as usize] = Room { free: room.free - 1, is_alone: false };
            }
        }
    }

    fn side(&self, agent: u32) -> Option<Side> {
        self.sides?.of(Agent(agent))
    }
}
