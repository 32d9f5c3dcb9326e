//! The search of one connected instance, with a budget of pairs that rises by one.

use super::struck::{Pair, Struck};
use crate::roommates::cores::Cores;
use crate::roommates::{Agent, BlockingPairs, Instance, Matching, Partition, stable_matching};
use crate::{Buffer, Control, Error, Outcome, Random, Subset, Workspace};

/// How many dives come before each rise of the budget.
const DIVES: usize = 16;

/// How many times a dive strikes a pair of every odd party.
const DIVE_ROUNDS: usize = 24;

/// What the search of one instance found.
pub(super) struct Fewest<'w> {
    /// The pairs that block the best matching.
    pub(super) blocking: BlockingPairs<'w>,
    pub(super) lower_bound: usize,
}

/// A node of the search, whose branches are `branches[start..]` up to the next node's.
#[derive(Clone, Copy)]
struct Node {
    start: usize,
    /// The branch to take next. The one before it is struck off.
    next: usize,
}

struct Search<'a, 'w> {
    original: Instance<'w>,
    lists: Struck<'w>,
    best: BlockingPairs<'w>,
    workspace: &'a Workspace<'w>,
}

pub(super) fn fewest<'w>(
    lists: Struck<'w>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Fewest<'w>, Error> {
    let original = lists.instance.copy_in(workspace)?;
    let (matching, mut lower_bound) = match stable_matching(&original, workspace)? {
        Outcome::Solved(matching) => (matching, 0),
        Outcome::Unsolvable(partition) => {
            let bound = still_needed(&partition, &Cores::new(&original, &partition, workspace)?);
            (partition.into_matching(), bound)
        }
    };
    let best = matching.blocking_pairs_as_ranked(&original, workspace)?;
    let (mut search, mut random) = (Search { original, lists, best, workspace }, Random::new(0));
    // One dive is made even after a stop, so that every part has a fair answer.
    search.dive(&mut random)?;
    while lower_bound < search.best.len() && !control.is_stopped() {
        for _ in 0..DIVES {
            if lower_bound < search.best.len() && !control.should_stop_at_node() {
                search.dive(&mut random)?;
            }
        }
        if lower_bound < search.best.len() && search.refutes(lower_bound, control)? {
            lower_bound += 1;
        }
    }
    Ok(Fewest { blocking: search.best, lower_bound })
}

/// How many more pairs must be struck off, at least. Each core needs one of its own, and no pair
/// takes away more than two odd parties.
fn still_needed(partition: &Partition<'_>, cores: &Cores<'_>) -> usize {
    cores.disjoint_count().max(partition.odd_parties().count().div_ceil(2))
}

impl<'w> Search<'_, 'w> {
    fn offer(&mut self, matching: &Matching<'_>) -> Result<(), Error> {
        let blocking = matching.blocking_pairs_as_ranked(&self.original, self.workspace)?;
        if blocking.len() < self.best.len() {
            self.best = blocking;
        }
        Ok(())
    }

    /// Strikes off a random pair of each odd party, again and again, in the hope of a good matching.
    fn dive(&mut self, random: &mut Random) -> Result<(), Error> {
        let mut count = 0;
        for round in 1..=DIVE_ROUNDS {
            let partition = match stable_matching(&self.lists.instance, self.workspace)? {
                Outcome::Solved(matching) => {
                    self.offer(&matching)?;
                    break;
                }
                Outcome::Unsolvable(partition) => partition,
            };
            if round == DIVE_ROUNDS || count >= self.best.len() {
                self.offer(partition.matching())?;
                break;
            }
            for party in partition.odd_parties() {
                let at = random.below(party.len());
                self.lists.strike(self.lists.pair(party[at].0, party[(at + 1) % party.len()].0));
                count += 1;
            }
        }
        self.lists.instance.lists.entries.copy_from_slice(&self.original.lists.entries);
        Ok(())
    }

    /// Whether no `budget` pairs can be struck off so as to leave a stable matching. If it is not
    /// so, the best matching has that many blocking pairs afterwards, unless `control` stopped.
    fn refutes(&mut self, budget: usize, control: &mut Control<'_>) -> Result<bool, Error> {
        let mut nodes: Buffer<'_, Node> = self.workspace.with_capacity(budget)?;
        let mut branches = Buffer::new();
        // Pairs whose branches are done. Striking them off again would repeat those sets.
        let mut spared = Subset::empty(self.original.entry_count(), self.workspace)?;
        while !control.should_stop_at_node() {
            match stable_matching(&self.lists.instance, self.workspace)? {
                Outcome::Solved(matching) => return self.offer(&matching).map(|()| false),
                Outcome::Unsolvable(partition) if nodes.len() < budget => {
                    let start = branches.len();
                    self.branch(&partition, budget - nodes.len(), &spared, &mut branches)?;
                    nodes.push(Node { start, next: start });
                }
                Outcome::Unsolvable(_) => {}
            }
            loop {
                let Some(node) = nodes.last_mut() else { return Ok(true) };
                if let Some(&done) = branches[node.start..node.next].last() {
                    self.lists.restore(done);
                    spared.insert(done.places[0]);
                }
                if let Some(&pair) = branches.get(node.next) {
                    self.lists.strike(pair);
                    node.next += 1;
                    break;
                }
                branches[node.start..].iter().for_each(|pair| spared.remove(pair.places[0]));
                branches.truncate(node.start);
                nodes.pop();
            }
        }
        Ok(false)
    }

    /// Appends pairs of which one must be struck off, or none if `left` pairs cannot be enough.
    /// Striking off a pair that is in none of a core's cycles leaves its partition stable.
    fn branch(
        &self,
        partition: &Partition<'_>,
        left: usize,
        spared: &Subset<'_>,
        branches: &mut Buffer<'w, Pair>,
    ) -> Result<(), Error> {
        let cores = Cores::new(&self.lists.instance, partition, self.workspace)?;
        if still_needed(partition, &cores) > left {
            return Ok(());
        }
        let start = branches.len();
        for cycle in partition.cycles().filter(|cycle| cores.place_in_smallest(cycle[0]).is_some())
        {
            let edges = if cycle.len() > 2 { cycle.len() } else { cycle.len() / 2 };
            for at in 0..edges {
                let pair = self.lists.pair(cycle[at].0, cycle[(at + 1) % cycle.len()].0);
                if !spared.has(pair.places[0]) {
                    branches.try_push(pair, self.workspace)?;
                }
            }
        }
        branches[start..]
            .sort_unstable_by_key(|pair| pair.agents.map(|it| cores.place_in_smallest(Agent(it))));
        Ok(())
    }
}
