//! Why an agent did not get a choice that it would rather have.

use crate::graph::NONE;
use crate::roommates::instance::counterparts::counterparts;
use crate::roommates::{Agent, Draw, Instance, Matching, MatchingError};
use crate::{Buffer, OutOfMemory, Workspace};

/// A choice that an agent prefers to a partner or to a free seat, and did not get.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Miss {
    /// Who missed it.
    pub agent: Agent,
    /// The one that it would rather have.
    pub choice: Agent,
    /// The rank that the agent gives the choice.
    pub rank: usize,
    /// The rank that the choice gives the agent, if it lists it.
    pub rank_in_return: Option<usize>,
    /// The agent's place, from 1, among all who missed this choice and whom it lists. Equals share a
    /// place, unless a draw orders them.
    pub waiting_place: Option<usize>,
    /// If the choice is full, the last that it took, with the rank that it gives that one.
    pub last_taken: Option<(Agent, usize)>,
    /// For a tie and a draw, the numbers of the agent and of the last taken. The lower goes first.
    /// They are the lottery's, from 1; after a redraw, their positions in the choice's list.
    pub numbers: Option<[usize; 2]>,
    /// Why it was missed.
    pub reason: Reason,
}

/// Why a choice was missed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// The choice does not list the agent.
    NotListed,
    /// The choice has a capacity of 0.
    NoSeats,
    /// The choice is full of those whom it prefers.
    Outranked,
    /// The choice is full, and the last that it took is the agent's equal.
    Tied,
    /// There is no reason: the choice wants the agent too, so the two are a blocking pair.
    Blocking,
}

/// Every choice that an agent would rather have than what `matching` gives it, with the reason. See
/// [`explain_in`].
///
/// # Errors
/// As [`Matching::from_pairs`].
///
/// ```
/// use mirror_poset::roommates::{self, Agent, Instance, Reason};
///
/// let instance = Instance::marriage(&[[0], [0]], &[[1, 0]])?;
/// let best = roommates::solve(&instance)?.into_result()?;
/// let missed = roommates::explain(&instance, best.matching(), None)?;
/// assert_eq!((missed[0].agent, missed[0].reason), (Agent::new(0), Reason::Outranked));
/// assert_eq!(missed[0].last_taken, Some((Agent::new(1), 1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[cfg(feature = "alloc")]
pub fn explain(
    instance: &Instance<'_>,
    matching: &Matching<'_>,
    draw: Option<&Draw<'_>>,
) -> Result<Buffer<'static, Miss>, MatchingError> {
    explain_in(instance, matching, draw, &Workspace::heap())
}

/// Every choice that an agent would rather have than what `matching` gives it, with the reason: by
/// agent, and then in the order of its list. The matching need not be stable. With a `draw`, its
/// lists stand in for those of `instance`, and ties show the numbers drawn.
///
/// Takes linear memory, and time for a search among an agent's partners for each entry.
///
/// # Errors
/// As [`Matching::from_pairs`].
pub fn explain_in<'w>(
    instance: &Instance<'_>,
    matching: &Matching<'_>,
    draw: Option<&Draw<'_>>,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, Miss>, MatchingError> {
    let instance = draw.map_or(instance, Draw::instance);
    let matching = &Matching::from_pairs(instance, matching.pairs(), workspace)?;
    let standing = Standing::new(instance, matching, workspace)?;
    let returned = counterparts(&instance.lists, workspace)?;
    let waiting = standing.waiting_places(&returned, draw.is_some(), workspace)?;
    let lottery_numbers = draw.map(|draw| draw.numbers(workspace)).transpose()?;

    let (lists, ranking) = (&instance.lists, instance.ranking());
    let miss = |agent: u32, position: usize| {
        let entry = lists.starts[agent as usize] as usize + position;
        let choice = lists.entries[entry];
        let listed_at = Some(returned[entry] as usize).filter(|_| returned[entry] != NONE);
        let last_at = standing.last_position(choice);
        let rank_at = |position| ranking.rank_at(choice, position) as usize;
        let reason = match (listed_at.map(rank_at), last_at.map(rank_at)) {
            (None, _) => Reason::NotListed,
            _ if instance.capacity(Agent(choice)) == 0 => Reason::NoSeats,
            (Some(own), Some(last)) if own > last => Reason::Outranked,
            (Some(own), Some(last)) if own == last => Reason::Tied,
            _ => Reason::Blocking,
        };
        let number = |position: usize| match &lottery_numbers {
            Some(Some(numbers)) => numbers[lists.row(choice)[position] as usize] as usize + 1,
            _ => position + 1,
        };
        let rivals = listed_at.zip(last_at).filter(|_| reason == Reason::Tied && draw.is_some());
        Miss {
            agent: Agent(agent),
            choice: Agent(choice),
            rank: ranking.rank_at(agent, position) as usize,
            rank_in_return: listed_at.map(rank_at),
            waiting_place: listed_at.map(|at| waiting[lists.places(choice)][at] as usize),
            last_taken: last_at.map(|at| (Agent(lists.row(choice)[at]), rank_at(at))),
            numbers: rivals.map(|(own, last)| [number(own), number(last)]),
            reason,
        }
    };
    let missed = lists.rows().flat_map(|agent| {
        let positions = 0..lists.row(agent).len();
        let standing = &standing;
        positions.filter(move |&at| standing.misses(agent, at)).map(move |at| (agent, at))
    });
    let mut misses = workspace.with_capacity(missed.clone().count())?;
    misses.extend(missed.map(|(agent, position)| miss(agent, position)));
    Ok(misses)
}

/// How each agent stands in a matching.
struct Standing<'a, 'w> {
    instance: &'a Instance<'a>,
    matching: &'a Matching<'a>,
    /// For an agent who is full, the position in its list of its last partner; else `NONE`.
    last_positions: Buffer<'w, u32>,
}

impl<'a, 'w> Standing<'a, 'w> {
    fn new(
        instance: &'a Instance<'a>,
        matching: &'a Matching<'a>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let last_positions = workspace.buffer(instance.agent_count(), |agent| {
            let agent = Agent::new(agent);
            let is_full = matching.partners(agent).len() == instance.capacity(agent);
            let is_partner = |&other: &u32| matching.rank_of(agent, Agent(other)).is_some();
            let last = instance.lists.row(agent.0).iter().rposition(is_partner);
            last.filter(|_| is_full).map_or(NONE, |position| position as u32)
        })?;
        Ok(Self { instance, matching, last_positions })
    }

    fn last_position(&self, agent: u32) -> Option<usize> {
        let position = self.last_positions[agent as usize];
        (position != NONE).then_some(position as usize)
    }

    /// Whether the agent would rather have the entry at this position, and does not have it.
    fn misses(&self, agent: u32, position: usize) -> bool {
        let rank_at = |position| self.instance.ranking().rank_at(agent, position);
        let is_wanted = match self.last_position(agent) {
            Some(last) => rank_at(position) < rank_at(last),
            None => self.instance.capacity(Agent(agent)) > 0,
        };
        let other = Agent(self.instance.lists.row(agent)[position]);
        is_wanted && self.matching.rank_of(Agent(agent), other).is_none()
    }

    /// For each entry that names one who misses the list's owner, that one's place among those.
    fn waiting_places(
        &self,
        returned: &[u32],
        orders_ties: bool,
        workspace: &Workspace<'w>,
    ) -> Result<Buffer<'w, u32>, OutOfMemory> {
        let lists = &self.instance.lists;
        let mut places = workspace.filled(lists.entries.len(), 0)?;
        for owner in lists.rows() {
            let (mut count, mut place, mut last_rank) = (0, 0, 0);
            for (position, entry) in lists.places(owner).enumerate() {
                let listed_at = returned[entry];
                if listed_at != NONE && self.misses(lists.entries[entry], listed_at as usize) {
                    let rank = self.instance.ranking().rank_at(owner, position);
                    count += 1;
                    if orders_ties || rank > last_rank {
                        place = count;
                    }
                    last_rank = rank;
                    places[entry] = place;
                }
            }
        }
        Ok(places)
    }
}
