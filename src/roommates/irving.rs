//! Irving's algorithm, carried past odd parties as Tan showed.
//!
//! Think of every agent as a proposer and as a receiver in a marriage with the same lists. That
//! marriage's rotations come in dual pairs. Eliminating rotation `k` moves its proposers down their
//! lists and its receivers up theirs, and what a receiver gives up is just what it would pass as a
//! proposer under the dual. So one run meets one rotation of every pair, and can label each step
//! down each list with the literal that takes it: `2k` for the rotation, `2k + 1` for its dual.

use super::lists::Lists;
use super::proposals::Proposals;
use super::table::Table;
use super::{Agent, Instance, Matching, Partition};
use crate::memory::Footprint;
use crate::poset::NONE;
use crate::{Buffer, OutOfMemory, Outcome, Workspace};

/// What is left of an agent's row, by places in the table.
#[derive(Clone, Copy, Debug)]
struct Span {
    first: u32,
    /// No entry between `first` and this is left.
    second: u32,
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
pub(super) struct Steps<'w> {
    pub(super) table: Table<'w>,
    /// For each entry, the literal that moves its owner past it; `NONE` for the last of a row.
    pub(super) literals: Buffer<'w, u32>,
    /// Each eliminated rotation's agents in cyclic order, with the partners that they leave.
    pub(super) rotations: Lists<'w, (Agent, Agent)>,
}

impl<'w> Steps<'w> {
    /// Takes linear time and memory.
    pub(super) fn new(
        instance: &Instance<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Self, Partition<'w>>, OutOfMemory> {
        let elimination = Elimination::run(instance, workspace)?;
        if elimination.spans.iter().any(|span| span.state == State::InOddParty) {
            return elimination.partition(workspace).map(Outcome::Unsolvable);
        }
        Ok(Outcome::Solved(elimination.steps))
    }

    /// A rotation makes two moves or more, each past an entry and its twin.
    pub(super) const fn most_rotations(entries: usize) -> usize {
        entries / 4
    }

    /// Without the partition, if there is one.
    pub(super) const fn footprint(agents: usize, entries: usize) -> Footprint {
        let rotations =
            Lists::<(Agent, Agent)>::footprint(Self::most_rotations(entries), entries / 2);
        Proposals::footprint(agents, entries)
            .then(Table::footprint(agents, entries))
            .and::<Span>(agents)
            .then(rotations)
            .and::<u32>(entries)
            .scratch(Footprint::of::<u32>(agents))
    }

    /// Gives the rest of the memory back.
    pub(super) fn into_rotations(self) -> Lists<'w, (Agent, Agent)> {
        self.rotations
    }
}

struct Elimination<'w> {
    steps: Steps<'w>,
    spans: Buffer<'w, Span>,
}

impl<'w> Elimination<'w> {
    fn run(instance: &Instance<'_>, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        let mut elimination = Self::after_proposals(&instance.lists, workspace)?;
        let mut path = workspace.with_capacity(instance.agent_count())?;
        for start in instance.lists.rows() {
            while elimination.is_open(start) {
                elimination.explore(start, &mut path);
            }
        }
        Ok(elimination)
    }

    fn after_proposals(lists: &Lists<'_>, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        let proposals = Proposals::run(lists, lists.rows(), workspace)?;
        let table = Table::new(lists, |agent| proposals.window(agent), workspace)?;
        drop(proposals);
        let spans = workspace.buffer(lists.row_count(), |agent| {
            let places = table.lists.places(agent as u32);
            let first = places.start as u32;
            let last = first + (places.len() as u32).saturating_sub(1);
            Span { first, second: first + 1, last, state: State::Idle }
        })?;
        // A move uses up a step in two rows, and a rotation makes at least two moves.
        let moves = spans.iter().map(|span| (span.last - span.first) as usize).sum::<usize>() / 2;
        let rotations = Lists::with_capacity(moves / 2, moves, workspace)?;
        let literals = workspace.filled(table.ranks.len(), NONE)?;
        Ok(Self { steps: Steps { table, literals, rotations }, spans })
    }

    #[inline]
    fn is_open(&self, agent: u32) -> bool {
        let span = &self.spans[agent as usize];
        span.first < span.last && span.state != State::InOddParty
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

    /// The agent who is held by `agent`'s second choice, and would be dropped for it.
    #[inline]
    fn displaced_by(&mut self, agent: u32) -> u32 {
        let (others, twins) = (&self.steps.table.lists.entries[..], &self.steps.table.twins[..]);
        let spans = &mut self.spans[..];
        let mut second = spans[agent as usize].second as usize;
        // A receiver's partner only improves, so an entry skipped once is never looked at again.
        // The scan ends by the row's last entry, whose own first choice is `agent`.
        while twins[second] > spans[others[second] as usize].last {
            second += 1;
        }
        spans[agent as usize].second = second as u32;
        others[spans[others[second] as usize].last as usize]
    }

    fn remove(&mut self, cycle: &[u32]) {
        if self.is_own_dual(cycle) {
            cycle.iter().for_each(|&agent| self.spans[agent as usize].state = State::InOddParty);
            return;
        }
        let literal = 2 * self.steps.rotations.row_count() as u32;
        let (others, twins) = (&self.steps.table.lists.entries[..], &self.steps.table.twins[..]);
        for &agent in cycle {
            let span = &mut self.spans[agent as usize];
            let (left, taken) = (span.first as usize, span.second as usize);
            (span.first, span.second, span.state) = (span.second, span.second + 1, State::Idle);
            self.steps.literals[left..taken].fill(literal);
            self.steps.rotations.entries.push((Agent(agent), Agent(others[left])));

            let last = &mut self.spans[others[taken] as usize].last;
            self.steps.literals[twins[taken] as usize..*last as usize].fill(literal + 1);
            *last = twins[taken];
        }
        self.steps.rotations.end_row();
    }

    /// The dual of the rotation that moves `x` to `y` is the one that moves `y` away from `x`.
    fn is_own_dual(&self, cycle: &[u32]) -> bool {
        let span = &self.spans[cycle[0] as usize];
        span.second == span.last
            && cycle.contains(&self.steps.table.lists.entries[span.last as usize])
    }

    /// The stable partition in which each agent's successor is the first that it has left.
    fn partition<'v>(&self, workspace: &Workspace<'v>) -> Result<Partition<'v>, OutOfMemory> {
        let neighbours = |agent: u32| {
            let Span { first, last, .. } = self.spans[agent as usize];
            let seats = || [first, last].map(|place| self.steps.table.seat(place as usize));
            (!self.steps.table.lists.places(agent).is_empty()).then(seats)
        };
        Partition::from_neighbours(self.spans.len(), neighbours, workspace)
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
    let partition = Elimination::run(instance, workspace)?.partition(workspace)?;
    Ok(match partition.odd_parties().count() {
        0 => Outcome::Solved(partition.into_matching()),
        _ => Outcome::Unsolvable(partition),
    })
}
