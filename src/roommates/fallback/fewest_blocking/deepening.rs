//! The search of one connected instance, with a budget of pairs that rises by one.

use super::dives::Dives;
use super::struck::{Pair, Struck};
use crate::roommates::ties::odd_cores::Cores;
use crate::roommates::{Agent, BlockingPairs, Partition, stable_matching};
use crate::{Buffer, Control, Error, Outcome, Subset, Workspace};

/// How many dives come first, and then how many nodes pass between two. A dive takes a few runs of
/// Irving's algorithm, and a node takes one.
const FIRST_DIVES: usize = 16;
const NODES_BETWEEN_DIVES: u64 = 16;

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
    lists: Struck<'w>,
    dives: Dives<'a, 'w>,
    nodes: u64,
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
    let mut dives = Dives::new(&original, &matching, workspace)?;
    // One dive is made even after a stop, so that every part has a fair answer.
    for dive in 0..FIRST_DIVES {
        if lower_bound < dives.best.len() && (dive == 0 || !control.should_stop_at_node()) {
            dives.dive()?;
        }
    }
    let mut search = Search { lists, dives, nodes: 0, workspace };
    while lower_bound < search.dives.best.len() && search.refutes(lower_bound, control)? {
        lower_bound += 1;
    }
    Ok(Fewest { blocking: search.dives.best, lower_bound })
}

/// How many more pairs must be struck off, at least. Each core needs one of its own, and no pair
/// takes away more than two odd parties.
fn still_needed(partition: &Partition<'_>, cores: &Cores<'_>) -> usize {
    cores.disjoint_count().max(partition.odd_parties().count().div_ceil(2))
}

impl<'w> Search<'_, 'w> {
    /// Whether no `budget` pairs can be struck off so as to leave a stable matching. If it is not
    /// so, the best matching has that many blocking pairs afterwards, unless `control` stopped.
    fn refutes(&mut self, budget: usize, control: &mut Control<'_>) -> Result<bool, Error> {
        let mut nodes: Buffer<'_, Node> = self.workspace.with_capacity(budget)?;
        let mut branches = Buffer::new();
        // Pairs whose branches are done. Striking them off again would repeat those sets.
        let mut spared = Subset::empty(self.lists.instance.entry_count(), self.workspace)?;
        while budget < self.dives.best.len() && !control.should_stop_at_node() {
            self.nodes += 1;
            if self.nodes % NODES_BETWEEN_DIVES == 0 {
                self.dives.dive()?;
            }
            match stable_matching(&self.lists.instance, self.workspace)? {
                Outcome::Solved(matching) => return self.dives.offer(&matching).map(|()| false),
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
