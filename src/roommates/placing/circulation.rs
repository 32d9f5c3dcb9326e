//! Least-cost circulations, for one cost after another.
//!
//! The method is primal-dual, with the costs revealed a few bits at a time. Node potentials keep
//! every arc with room at a reduced cost of zero or more. Excess moves by blocking flows over the
//! arcs at zero, and Dijkstra's algorithm moves the potentials when it is stuck.

use super::effort::Effort;
use super::nearest::Nearest;
use crate::graph::NONE;
use crate::roommates::instance::rows::Lists;
use crate::{Buffer, Error, OutOfMemory, Workspace};

/// How many more bits of the costs each scale sees. Short lists' ranks then take one scale.
const SCALE_BITS: u32 = 4;

/// With costs and potentials below these, no sum along a path overflows.
pub(super) const COST_LIMIT: i128 = 1 << 92;
const POTENTIAL_LIMIT: i128 = 1 << 120;

/// An arc with bounds on its flow, and a flow to start from that need not be within them.
pub(super) struct Arc {
    pub(super) tail: u32,
    pub(super) head: u32,
    pub(super) lower: u32,
    pub(super) upper: u32,
    pub(super) flow: u32,
}

/// Arc `a` has two *darts*: `2a` runs along it, and `2a + 1` against it.
pub(super) struct Circulation<'w> {
    heads: Buffer<'w, u32>,
    /// How much more each dart can carry.
    room: Buffer<'w, u32>,
    /// Each arc's lower bound.
    lower: Buffer<'w, u32>,
    /// For each node, what flows in less what flows out.
    excess: Buffer<'w, i64>,
}

impl<'w> Circulation<'w> {
    pub(super) fn new(
        nodes: usize,
        arcs: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        Ok(Self {
            heads: workspace.with_capacity(2 * arcs)?,
            room: workspace.with_capacity(2 * arcs)?,
            lower: workspace.with_capacity(arcs)?,
            excess: workspace.filled(nodes, 0)?,
        })
    }

    pub(super) fn push(&mut self, Arc { tail, head, lower, upper, flow }: Arc) {
        let flow = flow.clamp(lower, upper);
        self.heads.extend([head, tail]);
        self.room.extend([upper - flow, flow - lower]);
        self.lower.push(lower);
        self.excess[head as usize] += i64::from(flow);
        self.excess[tail as usize] -= i64::from(flow);
    }

    pub(super) fn flow(&self, arc: u32) -> u32 {
        self.lower[arc as usize] + self.room[2 * arc as usize + 1]
    }

    /// Whether the arc's bounds differ.
    pub(super) fn is_free(&self, arc: u32) -> bool {
        self.room[2 * arc as usize] + self.room[2 * arc as usize + 1] > 0
    }

    /// Finds a circulation of least cost, and tells whether there is any. It then narrows the bounds
    /// so that exactly the cheapest remain, among which a later call chooses.
    pub(super) fn minimize(
        &mut self,
        cost: &dyn Fn(u32) -> i128,
        effort: &mut Effort<'_, '_>,
        workspace: &Workspace<'_>,
    ) -> Result<bool, Error> {
        let mut solver = Solver::new(self, workspace)?;
        let largest = solver.free.iter().map(|&arc| cost(arc).unsigned_abs()).max().unwrap_or(0);
        for scale in (0..=largest.max(1).ilog2() / SCALE_BITS).rev() {
            solver.rescale(|arc| cost(arc) >> (scale * SCALE_BITS));
            if !solver.balance(effort)? {
                return Ok(false);
            }
        }
        solver.fix_priced_arcs();
        Ok(true)
    }

    #[inline]
    fn tail(&self, dart: u32) -> u32 {
        self.heads[dart as usize ^ 1]
    }

    #[inline]
    fn send(&mut self, dart: u32, amount: u32) {
        let dart = dart as usize;
        self.room[dart] -= amount;
        self.room[dart ^ 1] += amount;
        self.excess[self.heads[dart] as usize] += i64::from(amount);
        self.excess[self.heads[dart ^ 1] as usize] -= i64::from(amount);
    }
}

struct Solver<'a, 'n, 'w> {
    network: &'a mut Circulation<'n>,
    /// The arcs whose bounds differ.
    free: Buffer<'w, u32>,
    /// Their darts by tail. In each row, those at a reduced cost of zero come first.
    darts: Lists<'w>,
    /// For each node, where those darts end.
    tight_ends: Buffer<'w, u32>,
    /// Each free arc's cost at this scale.
    costs: Buffer<'w, i128>,
    potentials: Buffer<'w, i128>,
    nearest: Nearest<'w>,
    /// Each node's distance from an excess, in tight darts; `NONE` if it is of no use.
    levels: Buffer<'w, u32>,
    /// For each node, the next dart for a path to try.
    cursors: Buffer<'w, u32>,
    /// The queue of a breadth-first search, and then the darts of a path.
    line: Buffer<'w, u32>,
}

impl<'a, 'n, 'w> Solver<'a, 'n, 'w> {
    fn new(
        network: &'a mut Circulation<'n>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let (nodes, arcs) = (network.excess.len(), network.lower.len());
        let mut free = workspace.with_capacity(arcs)?;
        free.extend((0..arcs as u32).filter(|&arc| network.is_free(arc)));
        let all_darts = || free.iter().flat_map(|&arc| [2 * arc, 2 * arc + 1]);
        let mut starts = workspace.filled(nodes + 1, 0)?;
        all_darts().for_each(|dart| starts[network.tail(dart) as usize] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        let mut entries = workspace.filled(2 * free.len(), 0)?;
        for dart in all_darts().rev() {
            let start = &mut starts[network.tail(dart) as usize];
            *start -= 1;
            entries[*start as usize] = dart;
        }
        Ok(Self {
            network,
            free,
            darts: Lists { starts, entries },
            tight_ends: workspace.filled(nodes, 0)?,
            costs: workspace.filled(arcs, 0)?,
            potentials: workspace.filled(nodes, 0)?,
            nearest: Nearest::new(nodes, workspace)?,
            levels: workspace.filled(nodes, NONE)?,
            cursors: workspace.filled(nodes, 0)?,
            line: workspace.with_capacity(nodes)?,
        })
    }

    #[inline]
    fn reduced_cost(&self, dart: u32) -> i128 {
        let cost = self.costs[dart as usize / 2];
        let (tail, head) = (self.network.tail(dart), self.network.heads[dart as usize]);
        let signed = if dart % 2 == 0 { cost } else { -cost };
        signed + self.potentials[tail as usize] - self.potentials[head as usize]
    }

    /// Takes the next scale's costs, and fills each dart that they make negative.
    fn rescale(&mut self, cost: impl Fn(u32) -> i128) {
        self.potentials.iter_mut().for_each(|potential| *potential <<= SCALE_BITS);
        for &arc in &self.free {
            self.costs[arc as usize] = cost(arc);
            let reduced = self.reduced_cost(2 * arc);
            if reduced != 0 {
                let dart = 2 * arc + u32::from(reduced > 0);
                self.network.send(dart, self.network.room[dart as usize]);
            }
        }
    }

    /// Moves all excess to where flow is lacking, if that can be done.
    fn balance(&mut self, effort: &mut Effort<'_, '_>) -> Result<bool, Error> {
        loop {
            effort.spend(2 * self.darts.entries.len() + self.costs.len());
            self.put_tight_darts_first();
            while self.find_levels(effort) {
                if effort.control.should_stop() {
                    return Err(Error::Stopped);
                }
                self.send_blocking_flow();
            }
            if self.network.excess.iter().all(|&excess| excess == 0) {
                return Ok(true);
            }
            if !self.raise_potentials()? {
                return Ok(false);
            }
        }
    }

    fn put_tight_darts_first(&mut self) {
        for node in self.darts.rows() {
            let mut end = self.darts.places(node).start;
            for at in self.darts.places(node) {
                if self.reduced_cost(self.darts.entries[at]) == 0 {
                    self.darts.entries.swap(at, end);
                    end += 1;
                }
            }
            self.tight_ends[node as usize] = end as u32;
        }
    }

    /// Whether tight darts lead from an excess to a deficit.
    fn find_levels(&mut self, effort: &mut Effort<'_, '_>) -> bool {
        let Circulation { heads, room, excess, .. } = &*self.network;
        self.line.clear();
        self.line.extend(self.darts.rows().filter(|&node| excess[node as usize] > 0));
        self.levels.fill(NONE);
        self.line.iter().for_each(|&node| self.levels[node as usize] = 0);
        effort.spend(self.levels.len());
        let (mut next, mut reaches_deficit) = (0, false);
        while let Some(node) = self.line.get(next).map(|&node| node as usize) {
            next += 1;
            reaches_deficit |= excess[node] < 0;
            self.cursors[node] = self.darts.starts[node];
            let tight = self.cursors[node] as usize..self.tight_ends[node] as usize;
            effort.spend(2 * tight.len());
            for &dart in &self.darts.entries[tight] {
                let head = heads[dart as usize];
                if room[dart as usize] > 0 && self.levels[head as usize] == NONE {
                    self.levels[head as usize] = self.levels[node] + 1;
                    self.line.push(head);
                }
            }
        }
        reaches_deficit
    }

    fn send_blocking_flow(&mut self) {
        for root in self.darts.rows() {
            while self.network.excess[root as usize] > 0 && self.find_path(root) {
                self.line.iter().for_each(|&dart| self.network.send(dart, 1));
            }
        }
    }

    /// Whether a path of rising levels leads from `root` to a deficit. It is then in `line`.
    fn find_path(&mut self, root: u32) -> bool {
        let Circulation { heads, room, excess, .. } = &*self.network;
        self.line.clear();
        let mut node = root as usize;
        while excess[node] >= 0 {
            if self.cursors[node] == self.tight_ends[node] {
                self.levels[node] = NONE;
                let Some(dart) = self.line.pop() else { return false };
                node = self.network.tail(dart) as usize;
                continue;
            }
            let dart = self.darts.entries[self.cursors[node] as usize];
            let head = heads[dart as usize] as usize;
            if room[dart as usize] > 0 && self.levels[head] == self.levels[node] + 1 {
                self.line.push(dart);
                node = head;
            } else {
                self.cursors[node] += 1;
            }
        }
        true
    }

    /// Makes the shortest paths from the excess to the deficits tight, and tells whether there is one.
    fn raise_potentials(&mut self) -> Result<bool, Error> {
        let Circulation { heads, room, excess, .. } = &*self.network;
        self.nearest.reset();
        for node in self.darts.rows().filter(|&node| excess[node as usize] > 0) {
            self.nearest.offer(node, 0);
        }
        let mut deficits = excess.iter().filter(|&&excess| excess < 0).count();
        let mut farthest = None;
        while let Some((node, distance)) = self.nearest.pop().filter(|_| deficits > 0) {
            if excess[node as usize] < 0 {
                deficits -= 1;
                farthest = Some(distance);
            }
            for &dart in self.darts.row(node).iter().filter(|&&dart| room[dart as usize] > 0) {
                self.nearest.offer(heads[dart as usize], distance + self.reduced_cost(dart));
            }
        }
        let Some(farthest) = farthest else { return Ok(false) };
        for (potential, node) in self.potentials.iter_mut().zip(0..) {
            *potential += self.nearest.distance(node).min(farthest);
            if *potential > POTENTIAL_LIMIT {
                return Err(Error::Overflow);
            }
        }
        Ok(true)
    }

    /// By complementary slackness, a circulation is cheapest exactly if it has this one's flow on
    /// every arc whose reduced cost is not zero.
    fn fix_priced_arcs(&mut self) {
        for &arc in &self.free {
            if self.reduced_cost(2 * arc) != 0 {
                self.network.lower[arc as usize] = self.network.flow(arc);
                self.network.room[2 * arc as usize..][..2].fill(0);
            }
        }
    }
}
