//! Local search for priced edges that moves whole clusters of variables.
//!
//! Single flips cannot turn a region that is the wrong way round, since they first pay for a wall
//! inside it. So clusters grow level by level, each joining the neighbour that the solution ties it
//! to most firmly, and a cluster is flipped whole where that gains.

use super::candidate::Candidate;
use crate::engine::meter::Meter;
use crate::engine::scaled::Scaled;
use crate::engine::view::{Local, View};
use crate::graph::{Table, Var};
use crate::memory::allocate;
use crate::model::Size;
use crate::{Buffer, Random};

#[derive(Clone, Copy)]
struct Member {
    /// The member that names its cluster.
    leader: Var<Local>,
    /// The next in the ring of its cluster.
    next: Var<Local>,
    /// For a leader: whether its cluster has grown at this level, and so waits for the next.
    has_grown: bool,
    /// For a leader, while a neighbour is weighed: what flipping just one of the two would lose.
    coupling: i64,
}

pub(super) struct Clusters<'w> {
    members: Table<'w, Var<Local>, Member>,
    /// The clusters that may still grow.
    leaders: Buffer<'w, Var<Local>>,
    /// A leader for each edge that leaves the cluster being weighed.
    neighbours: Buffer<'w, Var<Local>>,
    random: Random,
}

allocate! {
    impl['w] Clusters<'w> => (size: Size) {
        members: room(size.variables_if_priced()),
        leaders: room(size.variables_if_priced()),
        neighbours: room(size.priced),
        random: value(Random::new(0)),
    }
}

impl Clusters<'_> {
    /// Climbs through the levels again and again, until that gains nothing or the meter reads
    /// `until`.
    pub(super) fn descend(
        &mut self,
        candidate: &mut Candidate<'_>,
        view: &View<'_>,
        scaled: &Scaled<'_>,
        until: u64,
        meter: &mut Meter<'_, '_>,
    ) {
        while self.climb(candidate, view, scaled, meter) && meter.is_before(until) {}
    }

    /// Grows clusters from single variables until none can. Returns whether any flip gained.
    fn climb(
        &mut self,
        candidate: &mut Candidate<'_>,
        view: &View<'_>,
        scaled: &Scaled<'_>,
        meter: &mut Meter<'_, '_>,
    ) -> bool {
        let alone = |it| Member { leader: it, next: it, has_grown: false, coupling: 0 };
        self.members.clear();
        self.members.extend(view.variables().map(alone));
        self.leaders.clear();
        self.leaders.extend(view.variables());
        let mut has_gained = false;
        while !self.leaders.is_empty() && !meter.is_stopped() {
            self.random.shuffle(&mut self.leaders);
            for at in 0..self.leaders.len() {
                let leader = self.leaders[at];
                if self.members[leader].has_grown {
                    continue;
                }
                let gain = self.weigh(leader, candidate, view, scaled, meter);
                let flips =
                    gain.is_some_and(|it| it > 0 || it == 0 && self.random.next_u64() & 1 == 0);
                if flips {
                    has_gained |= gain > Some(0);
                    self.ring(leader).for_each(|member| candidate.flip(member));
                }
                self.join_firmest(leader, flips);
            }
            let mut kept = 0;
            for at in 0..self.leaders.len() {
                let leader = self.leaders[at];
                self.leaders[kept] = leader;
                kept += usize::from(core::mem::take(&mut self.members[leader].has_grown));
            }
            self.leaders.truncate(kept);
        }
        has_gained
    }

    fn ring(&self, leader: Var<Local>) -> impl Iterator<Item = Var<Local>> {
        core::iter::successors(Some(leader), move |&it| {
            Some(self.members[it].next).filter(|&next| next != leader)
        })
    }

    /// Adds up the cluster's coupling to each neighbour. Returns what flipping it gains, or `None`
    /// if a conflict forbids that.
    fn weigh(
        &mut self,
        leader: Var<Local>,
        candidate: &Candidate<'_>,
        view: &View<'_>,
        scaled: &Scaled<'_>,
        meter: &mut Meter<'_, '_>,
    ) -> Option<i64> {
        let (mut gain, mut is_allowed, mut work, mut member) = (0, true, 0, leader);
        self.neighbours.clear();
        loop {
            let lacked = !candidate.literal(member);
            gain += scaled.field(lacked);
            is_allowed &= view
                .neighbours(lacked)
                .all(|it| candidate.holds(it) == (self.members[it.var()].leader == leader));
            for edge in scaled.incident(view, member) {
                let other = self.members[edge.other.var()].leader;
                if other != leader {
                    let coupling = candidate.coupling(scaled, edge);
                    gain -= coupling;
                    self.members[other].coupling += coupling;
                    self.neighbours.push(other);
                }
            }
            work += 1 + view.degree(lacked) + scaled.incident(view, member).len();
            member = self.members[member].next;
            if member == leader {
                meter.spend(work);
                return is_allowed.then_some(gain);
            }
        }
    }

    /// Joins the weighed cluster to the neighbour that it is most firmly tied to, if any. Noise
    /// makes each climb differ.
    fn join_firmest(&mut self, leader: Var<Local>, has_flipped: bool) {
        let mut firmest = (0.0, leader);
        for &other in self.neighbours.iter() {
            let coupling = core::mem::take(&mut self.members[other].coupling);
            let coupling = if has_flipped { -coupling } else { coupling };
            if coupling > 0 {
                let firmness = coupling as f32 * (256 + (self.random.next_u64() & 255)) as f32;
                if firmness > firmest.0 {
                    firmest = (firmness, other);
                }
            }
        }
        let other = firmest.1;
        if other != leader {
            let mut member = leader;
            while self.members[member].leader == leader {
                self.members[member].leader = other;
                member = self.members[member].next;
            }
            let first = self.members[leader].next;
            let rest = core::mem::replace(&mut self.members[other].next, first);
            self.members[leader].next = rest;
            self.members[other].has_grown = true;
        }
    }
}
