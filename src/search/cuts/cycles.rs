//! Odd-cycle inequalities.
//!
//! A conflict is *tight* when exactly one of its literals holds, which ties its two variables
//! together. Round some cycles those ties contradict each other, so one conflict must be slack.
//! Counting the literals at which the cycle enters and leaves by the same literal, there is an odd
//! number `2k + 1`, and at most `k` hold. A violated cycle has a total slack below one, and is found
//! by shortest paths.

use super::ascent::Programme;
use crate::memory::Footprint;
use crate::poset::NONE;
use crate::search::view::View;
use crate::{Buffer, OutOfMemory, Random, Workspace};

/// Slack is measured in steps of one over this.
const RESOLUTION: u16 = 128;
/// No search goes further than half a unit of slack.
const RADIUS: usize = RESOLUTION as usize / 2;
/// A round may scan the view this many times.
const EFFORT: usize = 4;
const CYCLES_PER_SEARCH: u32 = 4;

#[derive(Clone, Copy)]
struct Reach {
    /// The search that these fields are from.
    search: u32,
    distance: u16,
    settled: bool,
    /// Which of the variable's literals is tied to the source's even one.
    odd: bool,
    depth: u32,
    /// The conflict that it was reached by: its own literal, and its parent's.
    own: u32,
    from: u32,
}

impl Reach {
    /// The end of an empty path, in no search.
    const START: Self = Self {
        search: 0,
        distance: 0,
        settled: false,
        odd: false,
        depth: 0,
        own: NONE,
        from: NONE,
    };
}

pub(super) struct Cycles<'w> {
    reach: Buffer<'w, Reach>,
    search: u32,
    /// Dial's buckets: for each distance, a list of `(variable, next)` entries.
    buckets: Buffer<'w, u32>,
    entries: Buffer<'w, (u32, u32)>,
    /// Variables on a cut of this round, from which no search starts.
    covered: Buffer<'w, bool>,
    row: Buffer<'w, u32>,
    random: Random,
}

impl<'w> Cycles<'w> {
    pub(super) fn new(
        variables: usize,
        conflicts: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        Ok(Self {
            reach: workspace.filled(variables, Reach::START)?,
            search: 0,
            buckets: workspace.with_capacity(RADIUS)?,
            entries: workspace.with_capacity(conflicts + 1)?,
            covered: workspace.with_capacity(variables)?,
            row: workspace.with_capacity(variables)?,
            random: Random::new(0),
        })
    }

    pub(super) const fn footprint(variables: usize, conflicts: usize) -> Footprint {
        Footprint::of::<Reach>(variables)
            .and::<u32>(RADIUS)
            .and::<(u32, u32)>(conflicts + 1)
            .and::<bool>(variables)
            .and::<u32>(variables)
    }

    /// Adds violated cycles, for work in proportion to the view's size.
    pub(super) fn separate(&mut self, view: &View<'_>, programme: &mut Programme<'_>) {
        self.covered.reset(view.len(), false);
        self.reach[..view.len()].iter_mut().for_each(|reach| reach.search = 0);
        self.search = 0;
        let mut work = 0;
        for _ in 0..view.len() {
            let source = self.random.below(view.len());
            if !self.covered[source] && programme.leanings()[source].abs() < 0.45 {
                work += self.search_from(source as u32, view, programme);
            }
            if work > EFFORT * view.graph.arc_count() {
                break;
            }
        }
    }

    /// Grows a tree of shortest paths until conflicts close odd cycles. Returns the arcs scanned.
    fn search_from(
        &mut self,
        source: u32,
        view: &View<'_>,
        programme: &mut Programme<'_>,
    ) -> usize {
        self.search += 1;
        self.buckets.reset(RADIUS, NONE);
        self.entries.clear();
        self.offer(source, Reach { search: self.search, ..Reach::START });
        let (mut work, mut distance, mut wanted) = (0, 0, CYCLES_PER_SEARCH);
        while distance < RADIUS && wanted > 0 {
            let Some(&(variable, next)) = self.entries.get(self.buckets[distance] as usize) else {
                distance += 1;
                continue;
            };
            self.buckets[distance] = next;
            if core::mem::replace(&mut self.reach[variable as usize].settled, true) {
                continue;
            }
            let here = self.reach[variable as usize];
            for from in [2 * variable, 2 * variable + 1] {
                let (heads, room) = (view.graph.heads(from), 1.0 - programme.share(from));
                work += heads.len();
                for own in heads.iter().map(|head| head ^ 1) {
                    // Each step costs a little, so that short cycles come first.
                    let far = here.distance
                        + ((room - programme.share(own)) * f32::from(RESOLUTION)) as u16
                        + 1;
                    let odd = here.odd ^ ((from ^ own) & 1 == 0);
                    let there = self.reach[own as usize / 2];
                    if there.search != self.search || (!there.settled && far < there.distance) {
                        self.offer(
                            own / 2,
                            Reach {
                                distance: far,
                                settled: false,
                                odd,
                                depth: here.depth + 1,
                                own,
                                from,
                                ..here
                            },
                        );
                    } else if there.settled
                        && there.odd != odd
                        && far + there.distance < RESOLUTION
                        && wanted > 0
                    {
                        work += self.close(from, own, programme);
                        wanted -= 1;
                    }
                }
            }
        }
        work
    }

    #[inline]
    fn offer(&mut self, variable: u32, reach: Reach) {
        if let Some(bucket) = self.buckets.get_mut(usize::from(reach.distance)) {
            self.reach[variable as usize] = reach;
            let next = core::mem::replace(bucket, self.entries.len() as u32);
            self.entries.push((variable, next));
        }
    }

    /// Adds the cycle that a conflict closes in the tree. Returns its length.
    fn close(&mut self, mut a: u32, mut b: u32, programme: &mut Programme<'_>) -> usize {
        self.row.clear();
        let mut length = 0;
        while a / 2 != b / 2 {
            if self.reach[a as usize / 2].depth < self.reach[b as usize / 2].depth {
                (a, b) = (b, a);
            }
            let deeper = self.reach[a as usize / 2];
            if deeper.own == a {
                self.row.push(a);
            }
            a = deeper.from;
            length += 1;
        }
        if a == b {
            self.row.push(a);
        }
        let limit = self.row.len() / 2;
        let total: f32 = self.row.iter().map(|&literal| programme.share(literal)).sum();
        if total > limit as f32 + 0.02
            && self.row.iter().any(|&literal| !self.covered[literal as usize / 2])
        {
            self.row.iter().for_each(|&literal| self.covered[literal as usize / 2] = true);
            programme.add_cut(&self.row, limit);
        }
        length
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    #[test]
    fn odd_cycles_cut_off_the_point_and_no_solution() {
        crate::search::cuts::check_separation(|cuts, view| {
            cuts.cycles.separate(view, &mut cuts.programme)
        });
    }
}
