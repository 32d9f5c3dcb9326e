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
const SCALE_BITS: u32 = 3;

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

pub(super) struct Circulation<'w> {
    /// Each flow is within its bounds.
    arcs: Buffer<'w, Arc>,
    /// For each node, what flows in less what flows out.
    excess: Buffer<'w, i64>,
}

impl<'w> Circulation<'w> {
    pub(super) fn new(
        nodes: usize,
        arcs: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        Ok(Self { arcs: workspace.with_capacity(arcs)?, excess: workspace.filled(nodes, 0)? })
    }

    pub(super) fn push(&mut self, arc: Arc) {
        let flow = arc.flow.clamp(arc.lower, arc.upper);
        self.excess[arc.head as usize] += i64::from(flow);
        self.excess[arc.tail as usize] -= i64::from(flow);
        self.arcs.push(Arc { flow, ..arc });
    }

    pub(super) fn flow(&self, arc: u32) -> u32 {
        self.arcs[arc as usize].flow
    }

    /// Whether the arc's bounds differ.
    pub(super) fn is_free(&self, arc: u32) -> bool {
        self.arcs[arc as usize].lower < self.arcs[arc as usize].upper
    }

    /// Finds a circulation of least cost, and tells whether there is any. It then narrows the bounds
    /// so that exactly the cheapest remain, among which a later call chooses.
    pub(super) fn minimize(
        &mut self,
        cost: &dyn Fn(u32) -> i128,
        effort: &mut Effort<'_, '_>,
        workspace: &Workspace<'_>,
    ) -> Result<bool, Error> {
        let free = (0..self.arcs.len() as u32).filter(|&arc| self.is_free(arc));
        let largest = free.map(|arc| cost(arc).unsigned_abs()).max().unwrap_or(0);
        effort.spend(self.arcs.len());
        let mut residual = Residual::new(&self.arcs, &mut self.excess, workspace)?;
        for scale in (0..=largest.max(1).ilog2() / SCALE_BITS).rev() {
            residual.rescale(|arc| cost(arc) >> (scale * SCALE_BITS));
            if !residual.balance(effort)? {
                return Ok(false);
            }
        }
        residual.write_to(&mut self.arcs);
        Ok(true)
    }
}

/// One of the two ways in which an arc's flow can change: along it, or against it.
#[derive(Clone, Copy, Default)]
struct Dart {
    /// At this scale.
    cost: i128,
    head: u32,
    /// Where the opposite dart is.
    twin: u32,
    /// How much more it can carry, and how much its twin can.
    room: u32,
    twin_room: u32,
}

/// The darts of the arcs whose bounds differ. A dart is *tight* if its reduced cost is zero.
struct Residual<'a, 'w> {
    /// By tail. In each row the tight ones come first.
    darts: Lists<'w, Dart>,
    /// For each dart, `2a` if it runs along the arc `a`, and `2a + 1` if against.
    labels: Buffer<'w, u32>,
    /// For each node, where its tight darts end.
    tight_ends: Buffer<'w, u32>,
    excess: &'a mut [i64],
    potentials: Buffer<'w, i128>,
    nearest: Nearest<'w>,
    /// Each node's distance to a deficit, in tight darts; `NONE` if it is of no use.
    levels: Buffer<'w, u32>,
    /// For each node, the next dart for a path to try.
    cursors: Buffer<'w, u32>,
    /// The queue of a breadth-first search, and then the darts of a path.
    line: Buffer<'w, u32>,
}

impl<'a, 'w> Residual<'a, 'w> {
    fn new(
        arcs: &[Arc],
        excess: &'a mut [i64],
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let nodes = excess.len();
        let free = arcs.iter().zip(0..).filter(|(arc, _)| arc.lower < arc.upper);
        let mut starts = workspace.filled(nodes + 1, 0)?;
        for (arc, _) in free.clone() {
            starts[arc.tail as usize + 1] += 1;
            starts[arc.head as usize + 1] += 1;
        }
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        let mut cursors = workspace.copied(&starts)?;
        let mut entries = workspace.filled(starts[nodes] as usize, Dart::default())?;
        let mut labels = workspace.filled(entries.len(), 0)?;
        for (&Arc { tail, head, lower, upper, flow }, number) in free {
            let [along, against] = [tail, head].map(|node| {
                cursors[node as usize] += 1;
                cursors[node as usize] - 1
            });
            let (more, less) = (upper - flow, flow - lower);
            entries[along as usize] =
                Dart { cost: 0, head, twin: against, room: more, twin_room: less };
            entries[against as usize] =
                Dart { cost: 0, head: tail, twin: along, room: less, twin_room: more };
            labels[along as usize] = 2 * number;
            labels[against as usize] = 2 * number + 1;
        }
        Ok(Self {
            darts: Lists { starts, entries },
            labels,
            tight_ends: workspace.filled(nodes, 0)?,
            excess,
            potentials: workspace.filled(nodes, 0)?,
            nearest: Nearest::new(nodes, workspace)?,
            levels: workspace.filled(nodes, NONE)?,
            cursors,
            line: workspace.with_capacity(nodes)?,
        })
    }

    #[inline]
    fn reduced_cost(&self, tail: u32, dart: &Dart) -> i128 {
        dart.cost + self.potentials[tail as usize] - self.potentials[dart.head as usize]
    }

    #[inline]
    fn send(&mut self, at: usize, amount: u32) {
        let dart = &mut self.darts.entries[at];
        dart.room -= amount;
        dart.twin_room += amount;
        let dart = *dart;
        let twin = &mut self.darts.entries[dart.twin as usize];
        twin.room = dart.twin_room;
        twin.twin_room = dart.room;
        self.excess[dart.head as usize] += i64::from(amount);
        self.excess[twin.head as usize] -= i64::from(amount);
    }

    /// Takes the next scale's costs, and fills each dart that they make negative.
    fn rescale(&mut self, cost: impl Fn(u32) -> i128) {
        self.potentials.iter_mut().for_each(|potential| *potential <<= SCALE_BITS);
        for node in self.darts.rows() {
            for at in self.darts.places(node) {
                let along = cost(self.labels[at] / 2);
                self.darts.entries[at].cost = if self.labels[at] % 2 == 0 { along } else { -along };
                let dart = self.darts.entries[at];
                if dart.room > 0 && self.reduced_cost(node, &dart) < 0 {
                    self.send(at, dart.room);
                }
            }
        }
    }

    /// Moves all excess to where flow is lacking, if that can be done.
    fn balance(&mut self, effort: &mut Effort<'_, '_>) -> Result<bool, Error> {
        loop {
            effort.spend(3 * self.darts.entries.len() + self.levels.len());
            self.put_tight_darts_first();
            while self.find_levels(effort) {
                if effort.control.should_stop() {
                    return Err(Error::Stopped);
                }
                self.send_blocking_flow();
            }
            if self.excess.iter().all(|&excess| excess == 0) {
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
                if self.reduced_cost(node, &self.darts.entries[at]) == 0 {
                    self.swap(at, end);
                    end += 1;
                }
            }
            self.tight_ends[node as usize] = end as u32;
        }
    }

    /// The two have the same tail, so neither is the other's twin.
    #[inline]
    fn swap(&mut self, one: usize, other: usize) {
        if one != other {
            self.darts.entries.swap(one, other);
            self.labels.swap(one, other);
            for at in [one, other] {
                let twin = self.darts.entries[at].twin as usize;
                self.darts.entries[twin].twin = at as u32;
            }
        }
    }

    /// Whether tight darts lead from an excess to a deficit. The search runs back from the deficits,
    /// so that a path which follows the levels down meets no dead end until others have made one.
    fn find_levels(&mut self, effort: &mut Effort<'_, '_>) -> bool {
        let (excess, levels) = (&*self.excess, &mut self.levels[..]);
        self.line.clear();
        self.line.extend(self.darts.rows().filter(|&node| excess[node as usize] < 0));
        levels.fill(NONE);
        self.line.iter().for_each(|&node| levels[node as usize] = 0);
        self.cursors.copy_from_slice(&self.darts.starts);
        effort.spend(levels.len());
        let sources = excess.iter().filter(|&&excess| excess > 0).count();
        let (mut next, mut reached) = (0, 0);
        while let Some(&node) = self.line.get(next).filter(|_| reached < sources) {
            next += 1;
            let node = node as usize;
            let tight = self.darts.starts[node] as usize..self.tight_ends[node] as usize;
            effort.spend(2 * tight.len());
            for dart in &self.darts.entries[tight] {
                if dart.twin_room > 0 && levels[dart.head as usize] == NONE {
                    levels[dart.head as usize] = levels[node] + 1;
                    reached += usize::from(excess[dart.head as usize] > 0);
                    self.line.push(dart.head);
                }
            }
        }
        reached > 0
    }

    fn send_blocking_flow(&mut self) {
        for root in 0..self.levels.len() {
            while self.excess[root] > 0 && self.levels[root] != NONE && self.find_path(root) {
                while let Some(at) = self.line.pop() {
                    self.send(at as usize, 1);
                }
            }
        }
    }

    /// Whether a path of falling levels leads from `root` to a deficit. It is then in `line`.
    fn find_path(&mut self, root: usize) -> bool {
        self.line.clear();
        let mut node = root;
        while self.excess[node] >= 0 {
            let (level, tried) = (self.levels[node], self.cursors[node] as usize);
            let descends = |dart: &Dart| dart.room > 0 && self.levels[dart.head as usize] < level;
            let untried = &self.darts.entries[tried..self.tight_ends[node] as usize];
            if let Some(skipped) = untried.iter().position(descends) {
                self.cursors[node] += skipped as u32;
                self.line.push(self.cursors[node]);
                node = untried[skipped].head as usize;
            } else {
                self.levels[node] = NONE;
                if self.line.pop().is_none() {
                    return false;
                }
                let before = self.line.last().map(|&at| self.darts.entries[at as usize].head);
                node = before.map_or(root, |head| head as usize);
            }
        }
        true
    }

    /// Makes the shortest paths from the excess to the deficits tight, and tells whether there is one.
    fn raise_potentials(&mut self) -> Result<bool, Error> {
        self.nearest.reset();
        for node in self.darts.rows().filter(|&node| self.excess[node as usize] > 0) {
            self.nearest.offer(node, 0);
        }
        let mut deficits = self.excess.iter().filter(|&&excess| excess < 0).count();
        let mut farthest = None;
        while let Some((node, distance)) = self.nearest.pop().filter(|_| deficits > 0) {
            if self.excess[node as usize] < 0 {
                deficits -= 1;
                farthest = Some(distance);
            }
            for dart in self.darts.row(node).iter().filter(|dart| dart.room > 0) {
                self.nearest.offer(dart.head, distance + self.reduced_cost(node, dart));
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
    /// every arc that is not tight. So those are fixed.
    fn write_to(&self, arcs: &mut [Arc]) {
        for node in self.darts.rows() {
            for at in self.darts.places(node).filter(|&at| self.labels[at] % 2 == 0) {
                let arc = &mut arcs[self.labels[at] as usize / 2];
                arc.flow = arc.lower + self.darts.entries[at].twin_room;
                if at >= self.tight_ends[node as usize] as usize {
                    arc.lower = arc.flow;
                    arc.upper = arc.flow;
                }
            }
        }
    }
}
