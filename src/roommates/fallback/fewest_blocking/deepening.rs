//! The search of one connected instance, with a budget of pairs that rises by one.

use super::demands::{stable_within, with_required};
use super::dives::Dives;
use super::struck::{Pair, Struck};
use crate::roommates::stability::proposals::first_phase;
use crate::roommates::ties::odd_cores::Cores;
use crate::roommates::{Agent, BlockingPairs, Constraint, Obstacle, Partition, stable_matching};
use crate::{Buffer, Control, Error, Outcome, Subset, Workspace};

/// How many dives come first, and then how many nodes pass between two. A dive takes a few runs of
/// Irving's algorithm, and a node takes one.
const FIRST_DIVES: usize = 16;
const NODES_BETWEEN_DIVES: u64 = 16;

/// Constraints give a node far more branches, and a proof is often out of reach. So the search then
/// ends after about this much work, counted in agents and entries over all its nodes.
const CONSTRAINED_WORK: usize = 1 << 27;
const NODE_WORK: usize = 1 << 8;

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
    constraints: &'a [Constraint],
    dives: Dives<'a, 'w>,
    nodes: u64,
    most_nodes: u64,
    workspace: &'a Workspace<'w>,
}

/// Some matching meets the constraints, and none of them is repeated.
pub(super) fn fewest<'w>(
    lists: Struck<'w>,
    constraints: &[Constraint],
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Fewest<'w>, Error> {
    let original = lists.instance.copy_in(workspace)?;
    let (mut matching, mut lower_bound) = match stable_matching(&original, workspace)? {
        Outcome::Solved(matching) => (matching, 0),
        Outcome::Unsolvable(partition) => {
            let bound = still_needed(&partition, &Cores::new(&original, &partition, workspace)?);
            (partition.into_matching(), bound)
        }
    };
    let mut most_nodes = u64::MAX;
    if !constraints.is_empty() {
        matching = with_required(&original, [].into_iter(), constraints, workspace)?;
        most_nodes = (CONSTRAINED_WORK
            / (NODE_WORK + original.agent_count() + original.entry_count()))
            as u64;
    }
    let mut dives = Dives::new(&original, constraints, &matching, workspace)?;
    // One dive is made even after a stop, so that every part has a fair answer.
    for dive in 0..FIRST_DIVES {
        if lower_bound < dives.best.len() && (dive == 0 || !control.should_stop_at_node()) {
            dives.dive()?;
        }
    }
    let mut search = Search { lists, constraints, dives, nodes: 0, most_nodes, workspace };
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
    /// Whether no `budget` pairs can be struck off so as to leave a stable matching within the
    /// constraints. If it is not so, the best matching has that many blocking pairs afterwards,
    /// unless the search was stopped or ran out of nodes.
    fn refutes(&mut self, budget: usize, control: &mut Control<'_>) -> Result<bool, Error> {
        let mut nodes: Buffer<'_, Node> = self.workspace.with_capacity(budget)?;
        let mut branches = Buffer::new();
        // Pairs whose branches are done. Striking them off again would repeat those sets.
        let mut spared = Subset::empty(self.lists.instance.entry_count(), self.workspace)?;
        while budget < self.dives.best.len()
            && self.nodes < self.most_nodes
            && !control.should_stop_at_node()
        {
            self.nodes += 1;
            if self.nodes % NODES_BETWEEN_DIVES == 0 {
                self.dives.dive()?;
            }
            match stable_within(&self.lists.instance, self.constraints, self.workspace)? {
                Outcome::Solved(matching) => return self.dives.offer(&matching).map(|()| false),
                Outcome::Unsolvable(obstacle) if nodes.len() < budget => {
                    let start = branches.len();
                    if let Obstacle::OddParties(partition) = &obstacle {
                        self.branch(partition, budget - nodes.len(), &spared, &mut branches)?;
                    } else {
                        self.branch_widely(&spared, &mut branches)?;
                    }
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

    /// Appends pairs of which one must be struck off if other stable matchings are to arise. A pair
    /// that each of the two ranks below all that the proposal phase leaves it is never proposed, and
    /// blocks nothing that is left.
    fn branch_widely(
        &self,
        spared: &Subset<'_>,
        branches: &mut Buffer<'w, Pair>,
    ) -> Result<(), Error> {
        let instance = &self.lists.instance;
        let table = first_phase(instance, self.workspace)?;
        let reaches = self.workspace.buffer(instance.agent_count(), |agent| {
            let agent = Agent::new(agent);
            let mut left = table.mutual(agent.0);
            let is_full = left.clone().count() >= instance.capacity(agent);
            let last = left.next_back().filter(|_| is_full);
            last.map_or(usize::MAX, |place| table.ranks[place] as usize)
        })?;
        let is_within_reach = |pair: &Pair, side: usize| {
            let agent = pair.agents[side] as usize;
            ((pair.places[side] - instance.lists.starts[agent]) as usize) < reaches[agent]
        };
        for agent in instance.agents() {
            let near = instance.list(agent).take(reaches[agent.index()]);
            for pair in near.filter_map(|other| Pair::of(instance, (agent, other))) {
                let is_repeat = agent.0 == pair.agents[1] && is_within_reach(&pair, 0);
                if !is_repeat && !spared.has(pair.places[0]) {
                    branches.try_push(pair, self.workspace)?;
                }
            }
        }
        Ok(())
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
