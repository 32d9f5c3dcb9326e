//! Irving's algorithm, carried past odd parties as Tan showed.
//!
//! Think of every agent as a proposer and as a receiver in a marriage with the same lists. That
//! marriage's rotations come in dual pairs. Eliminating rotation `k` moves its proposers down their
//! lists and its receivers up theirs, and what a receiver gives up is just what it would pass as a
//! proposer under the dual. So one run meets one rotation of every pair, and can label each step
//! down each list with the literal that takes it: `2k` for the rotation, `2k + 1` for its dual.
//!
//! Capacities change little (Irving and Scott, stable fixtures). A proposer is held by all of its
//! row up to some entry, its *frontier*. A rotation takes each of its proposers from a receiver who
//! likes it least, and moves its frontier on to the next who would hold it.

use super::proposals::{first_phase, first_phase_footprint};
use super::reduced_lists::Table;
use crate::graph::NONE;
use crate::memory::Footprint;
use crate::roommates::instance::rows::Lists;
use crate::roommates::instance::size::Size;
use crate::roommates::matching::seats::Seat;
use crate::roommates::{Agent, Instance, Matching, Partition};
use crate::{Buffer, OutOfMemory, Outcome, Workspace};

/// Stands for a literal that every set holds. Its dual is `NEVER`.
pub(crate) const ALWAYS: u32 = NONE - 1;
pub(crate) const NEVER: u32 = NONE;

/// What is left of an agent's row, by places in the table.
#[derive(Clone, Copy, Debug)]
struct Span {
    /// The worst who holds the agent.
    frontier: u32,
    /// No entry between `frontier` and this is left.
    next: u32,
    /// The worst whom the agent holds.
    last: u32,
    state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Idle,
    OnPath,
    InOddParty,
}

/// The table after the first phase, with what the second phase learns about it.
pub(crate) struct Steps<'w> {
    pub(crate) table: Table<'w>,
    /// For each entry, the literal that brings its owner's frontier to it or past it.
    pub(crate) reaches: Buffer<'w, u32>,
    /// Each eliminated rotation's agents in cyclic order, with the partners that they leave.
    pub(crate) rotations: Lists<'w, (Agent, Agent)>,
    /// How many partners all agents have together, in every stable matching.
    pub(crate) seats: usize,
}

impl<'w> Steps<'w> {
    /// Takes linear time and memory.
    pub(crate) fn new(
        instance: &Instance<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Self, Partition<'w>>, OutOfMemory> {
        let elimination = Elimination::run(instance, workspace)?;
        if elimination.has_odd_party() {
            return elimination.partition(workspace).map(Outcome::Unsolvable);
        }
        Ok(Outcome::Solved(elimination.steps))
    }

    /// Without the partition, if there is one.
    pub(crate) const fn footprint(size: Size) -> Footprint {
        first_phase_footprint(size)
            .and::<Span>(size.agents)
            .then(Lists::<(Agent, Agent)>::footprint(size.rotations(), size.entries / 2))
            .and::<u32>(size.entries)
            .scratch(Footprint::of::<u32>(size.agents))
    }

    /// Gives the rest of the memory back.
    pub(crate) fn into_rotations(self) -> Lists<'w, (Agent, Agent)> {
        self.rotations
    }
}

struct Elimination<'a, 'w> {
    instance: &'a Instance<'a>,
    steps: Steps<'w>,
    spans: Buffer<'w, Span>,
}

impl<'a, 'w> Elimination<'a, 'w> {
    fn run(instance: &'a Instance<'a>, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        let mut elimination = Self::after_proposals(instance, workspace)?;
        let mut path = workspace.with_capacity(instance.agent_count())?;
        for start in instance.lists.rows() {
            while elimination.is_open(start) {
                elimination.explore(start, &mut path);
            }
        }
        Ok(elimination)
    }

    fn after_proposals(
        instance: &'a Instance<'a>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let (table, mut seats) = (first_phase(instance, workspace)?, 0);
        let spans = workspace.buffer(instance.agent_count(), |agent| {
            let holders = table.mutual(agent as u32).take(instance.capacity(Agent::new(agent)));
            let frontier = holders.inspect(|_| seats += 1).last().unwrap_or(0) as u32;
            let last = table.mutual(agent as u32).next_back().unwrap_or(0) as u32;
            Span { frontier, next: frontier + 1, last, state: State::Idle }
        })?;
        // A move uses up a step in two rows, and a rotation makes at least two moves.
        let moves =
            spans.iter().map(|span| (span.last - span.frontier) as usize).sum::<usize>() / 2;
        let rotations = Lists::with_capacity(moves / 2, moves, workspace)?;
        let reaches = workspace.filled(table.ranks.len(), ALWAYS)?;
        Ok(Self { instance, steps: Steps { table, reaches, rotations, seats }, spans })
    }

    fn has_odd_party(&self) -> bool {
        self.spans.iter().any(|span| span.state == State::InOddParty)
    }

    #[inline]
    fn is_open(&self, agent: u32) -> bool {
        let span = &self.spans[agent as usize];
        span.frontier < span.last && span.state != State::InOddParty
    }

    /// Follows displacements from `start`, and removes each cycle that they close.
    ///
    /// Removing a cycle leaves the path before it as it was, save for its last link. Keeping that
    /// path is what makes the whole linear.
    fn explore(&mut self, start: u32, path: &mut Buffer<'_, u32>) {
        self.spans[start as usize].state = State::OnPath;
        path.push(start);
        while let Some(&agent) = path.last() {
            if !self.is_open(agent) {
                self.spans[agent as usize].state = State::Idle;
                path.pop();
                continue;
            }
            let next = self.displaced_by(agent);
            if self.spans[next as usize].state == State::Idle {
                self.spans[next as usize].state = State::OnPath;
                path.push(next);
                continue;
            }
            let before = path.iter().rposition(|&member| member == next).unwrap_or(0);
            self.remove(&path[before..]);
            path.truncate(before);
        }
    }

    /// The worst who is held by `agent`'s next choice, and would be dropped for it.
    #[inline]
    fn displaced_by(&mut self, agent: u32) -> u32 {
        let (others, twins) = (&self.steps.table.lists.entries[..], &self.steps.table.twins[..]);
        let spans = &mut self.spans[..];
        let mut next = spans[agent as usize].next as usize;
        // A receiver's worst only improves, so an entry skipped once is never looked at again.
        // The scan ends by the row's last entry, whose own frontier is at `agent` or past it.
        while twins[next] > spans[others[next] as usize].last {
            next += 1;
        }
        spans[agent as usize].next = next as u32;
        others[spans[others[next] as usize].last as usize]
    }

    fn remove(&mut self, cycle: &[u32]) {
        if self.is_own_dual(cycle) {
            cycle.iter().for_each(|&agent| self.spans[agent as usize].state = State::InOddParty);
            return;
        }
        let literal = 2 * self.steps.rotations.row_count() as u32;
        let (others, twins) = (&self.steps.table.lists.entries[..], &self.steps.table.twins[..]);
        let (spans, reaches) = (&mut self.spans[..], &mut self.steps.reaches[..]);
        // Each agent leaves the one that the agent before it takes.
        let mut left = others[spans[cycle[cycle.len() - 1] as usize].next as usize];
        for &agent in cycle {
            let span = &mut spans[agent as usize];
            reaches[span.frontier as usize + 1..=span.next as usize].fill(literal);
            (span.frontier, span.next, span.state) = (span.next, span.next + 1, State::Idle);
            self.steps.rotations.entries.push((Agent(agent), Agent(left)));
            left = others[span.frontier as usize];
        }
        self.steps.rotations.end_row();
        for &agent in cycle {
            let taken = spans[agent as usize].frontier as usize;
            let (receiver, newcomer) = (others[taken] as usize, twins[taken] as usize);
            let dropped = spans[receiver].last as usize;
            let is_held = |&place: &usize| twins[place] <= spans[others[place] as usize].frontier;
            let worst = match self.instance.capacity(Agent::new(receiver)) {
                1 => newcomer,
                _ => (newcomer..dropped).rfind(is_held).unwrap_or(newcomer),
            };
            reaches[worst + 1..=dropped].fill(literal + 1);
            spans[receiver].last = worst as u32;
        }
    }

    /// The dual of the rotation that moves `x` to `y` is the one in which `x` drops `y`.
    fn is_own_dual(&self, cycle: &[u32]) -> bool {
        let span = |agent: u32| &self.spans[agent as usize];
        let moves_to_first =
            |&agent: &u32| self.steps.table.lists.entries[span(agent).next as usize] == cycle[0];
        span(cycle[0]).next == span(cycle[0]).last && cycle.iter().any(moves_to_first)
    }

    /// Whether the entry at `place` has its owner at or before its frontier.
    #[inline]
    fn is_proposed_back(&self, place: usize) -> bool {
        let table = &self.steps.table;
        table.twins[place] <= self.spans[table.lists.entries[place] as usize].frontier
    }

    /// The places of the agent's mutual entries up to its frontier.
    #[inline]
    fn proposed(&self, agent: u32) -> impl Iterator<Item = usize> + '_ {
        let frontier = self.spans[agent as usize].frontier as usize;
        self.steps.table.mutual(agent).take_while(move |&place| place <= frontier)
    }

    /// Those who hold the agent, and are held by it.
    fn partners(&self, agent: u32) -> impl Iterator<Item = Seat> + '_ {
        let both_ways = self.proposed(agent).filter(|&place| self.is_proposed_back(place));
        both_ways.map(|place| self.steps.table.seat(place))
    }

    /// In an odd party, an agent's successor holds it without being held, and its predecessor is
    /// the last that it has left.
    fn partition<'v>(&self, workspace: &Workspace<'v>) -> Result<Partition<'v>, OutOfMemory> {
        let table = &self.steps.table;
        let only_holds = |&place: &usize| {
            let other = &self.spans[table.lists.entries[place] as usize];
            !self.is_proposed_back(place) && table.twins[place] == other.last
        };
        let neighbours = |agent: u32| {
            let span =
                Some(self.spans[agent as usize]).filter(|span| span.state == State::InOddParty)?;
            Some(
                [self.proposed(agent).find(only_holds)?, span.last as usize]
                    .map(|place| table.seat(place)),
            )
        };
        let partners = |agent| self.partners(agent);
        Partition::new(self.instance, self.steps.seats, partners, neighbours, workspace)
    }
}

/// One stable matching by Irving's algorithm, or the proof that there is none. Takes linear time
/// and memory.
///
/// # Errors
/// If memory runs out.
///
/// ```
/// use mirror_poset::Workspace;
/// use mirror_poset::roommates::{Instance, stable_matching};
///
/// let instance = Instance::new(&[[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]])?;
/// let matching = stable_matching(&instance, &Workspace::heap())?.solved().unwrap();
/// assert_eq!(format!("{matching:?}"), "{(0, 1), (2, 3)}");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn stable_matching<'w>(
    instance: &Instance<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Matching<'w>, Partition<'w>>, OutOfMemory> {
    let elimination = Elimination::run(instance, workspace)?;
    if elimination.has_odd_party() {
        return elimination.partition(workspace).map(Outcome::Unsolvable);
    }
    let (agents, seats) = (instance.agent_count(), elimination.steps.seats);
    Matching::from_rows(agents, seats, |agent| elimination.partners(agent), workspace)
        .map(Outcome::Solved)
}
