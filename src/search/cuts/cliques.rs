//! Clique inequalities: of literals that all conflict, at most one holds.

use super::ascent::Programme;
use crate::memory::Footprint;
use crate::search::view::View;
use crate::{Buffer, OutOfMemory, Random, Workspace};

/// A round may scan the view this many times.
const EFFORT: usize = 10;

pub(super) struct Cliques<'w> {
    /// The literals that conflict with every member so far.
    candidates: Buffer<'w, u32>,
    is_rival: Buffer<'w, bool>,
    /// Literals in a cut of this round, from which no clique is grown.
    covered: Buffer<'w, bool>,
    members: Buffer<'w, u32>,
    random: Random,
}

impl<'w> Cliques<'w> {
    pub(super) fn new(variables: usize, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        Ok(Self {
            candidates: workspace.with_capacity(variables)?,
            is_rival: workspace.filled(2 * variables, false)?,
            covered: workspace.with_capacity(2 * variables)?,
            members: workspace.with_capacity(variables)?,
            random: Random::new(0),
        })
    }

    pub(super) const fn footprint(variables: usize) -> Footprint {
        Footprint::of::<u32>(variables)
            .and::<bool>(2 * variables)
            .and::<bool>(2 * variables)
            .and::<u32>(variables)
    }

    /// Grows a clique greedily from each literal, and adds those that are violated.
    pub(super) fn separate(&mut self, view: &View<'_>, programme: &mut Programme<'_>) {
        let literals = 2 * view.len();
        self.covered.reset(literals, false);
        let (first, mut work) = (self.random.below(literals), 0);
        for seed in (first..literals).chain(0..first).map(|seed| seed as u32) {
            // Triangles are left to the search for odd cycles.
            let promising =
                view.graph.heads(seed).len() >= 3 && (0.02..0.98).contains(&programme.share(seed));
            if self.covered[seed as usize] || !promising {
                continue;
            }
            work += self.grow(seed, view, programme);
            if self.members.len() > 2
                && self.members.iter().map(|&member| programme.share(member)).sum::<f32>() > 1.05
            {
                self.members.iter().for_each(|&member| self.covered[member as usize] = true);
                programme.add_cut(&self.members, 1);
            }
            if work > EFFORT * view.graph.arc_count() {
                break;
            }
        }
    }

    /// Returns the arcs scanned.
    fn grow(&mut self, seed: u32, view: &View<'_>, programme: &Programme<'_>) -> usize {
        self.members.clear();
        self.members.push(seed);
        self.candidates.clear();
        self.candidates.extend(view.graph.heads(seed).iter().map(|head| head ^ 1));
        let mut work = self.candidates.len();
        while let Some(member) = self.pick(programme) {
            self.members.push(member);
            let heads = view.graph.heads(member);
            work += heads.len();
            heads.iter().for_each(|&head| self.is_rival[head as usize ^ 1] = true);
            let mut kept = 0;
            for at in 0..self.candidates.len() {
                let candidate = self.candidates[at];
                self.candidates[kept] = candidate;
                kept += usize::from(self.is_rival[candidate as usize]);
            }
            self.candidates.truncate(kept);
            heads.iter().for_each(|&head| self.is_rival[head as usize ^ 1] = false);
        }
        work
    }

    /// The candidate that holds most, with a little noise so that rounds differ.
    fn pick(&mut self, programme: &Programme<'_>) -> Option<u32> {
        let noise = self.random.next_u64() as u32 | 1;
        let score = |literal: u32| {
            (programme.share(literal) * 1024.0) as u32 + (literal.wrapping_mul(noise) >> 25)
        };
        self.candidates.iter().copied().max_by_key(|&literal| score(literal))
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    #[test]
    fn cliques_cut_off_the_point_and_no_solution() {
        crate::search::cuts::check_separation(|cuts, view| {
            cuts.cliques.separate(view, &mut cuts.programme)
        });
    }
}
