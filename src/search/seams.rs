//! A quick orientation of the view, to find where it crosses.
//!
//! Give each variable a side, so that most conflicts join one side to the other. The rest are
//! *seams*, the crossing pairs of that orientation. Without them the relaxation is exact, and a
//! branch on a seam's variable removes the seam. So `k` seams need about 2^k closures at most, and
//! where they are few that is quicker than cutting planes, which converge slowly on long chains.

use super::view::View;
use crate::memory::Footprint;
use crate::{Buffer, OutOfMemory, Workspace};

pub(super) struct Seams<'w> {
    /// For each of the state's variables, whether its odd literal is on the first side.
    odd_first: Buffer<'w, bool>,
    /// For each of the view's variables, how its placed neighbours vote; `PLACED` once it is.
    votes: Buffer<'w, i32>,
    /// Variables in the order that they got a first vote, and those whose votes agree.
    reached: Buffer<'w, u32>,
    sure: Buffer<'w, u32>,
}

/// Seams are few if there are this many variables for each.
const VARIABLES_PER_SEAM: usize = 16;
const STARTS: usize = 6;
const PLACED: i32 = i32::MIN;
const UNREACHED: i32 = i32::MAX;

pub(super) fn are_few(seams: usize, variables: usize) -> bool {
    seams <= variables / VARIABLES_PER_SEAM
}

impl<'w> Seams<'w> {
    pub(super) fn new(variables: usize, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        Ok(Self {
            odd_first: workspace.filled(variables, false)?,
            votes: workspace.with_capacity(variables)?,
            reached: workspace.with_capacity(variables)?,
            sure: workspace.with_capacity(variables)?,
        })
    }

    pub(super) const fn footprint(variables: usize) -> Footprint {
        Footprint::of::<bool>(variables)
            .and::<i32>(variables)
            .and::<u32>(variables)
            .and::<u32>(variables)
    }

    /// Orients a connected view, and counts the seams.
    ///
    /// A start near a seam can leave a whole region the wrong way round, so several are tried.
    pub(super) fn orient(&mut self, view: &View<'_>) -> usize {
        let mut best = (usize::MAX, 0);
        for start in (0..STARTS).map(|i| view.len() / (2 * STARTS) * (2 * i + 1)) {
            best = best.min((self.orient_from(view, start), start));
            if best.0 * 8 > view.conflicts.len() {
                break;
            }
        }
        self.orient_from(view, best.1)
    }

    /// Orients each component of the view with its lighter side first, and counts the seams.
    pub(super) fn orient_lightly(&mut self, view: &View<'_>) -> usize {
        self.votes.reset(view.len(), UNREACHED);
        for start in 0..view.len() {
            if self.votes[start] == UNREACHED {
                self.spread(view, start);
                let gains = self.reached.iter().map(|&it| view.gain(self.first_side(view, it)));
                let heavy = gains.sum::<i64>() > 0;
                for &variable in self.reached.iter() {
                    self.odd_first[view.variables[variable as usize] as usize] ^= heavy;
                }
            }
        }
        self.variables(view).count() / 2
    }

    /// The literal of one of the view's variables that is on the first side.
    #[inline]
    pub(super) fn first_side(&self, view: &View<'_>, variable: u32) -> u32 {
        2 * variable + u32::from(self.odd_first[view.variables[variable as usize] as usize])
    }

    fn orient_from(&mut self, view: &View<'_>, start: usize) -> usize {
        self.votes.reset(view.len(), UNREACHED);
        self.spread(view, start);
        self.variables(view).count() / 2
    }

    /// Orients the component of `start`, and leaves it in `reached`. Variables with two votes to
    /// spare go first, so that one seam rarely misleads a region.
    fn spread(&mut self, view: &View<'_>, start: usize) {
        self.reached.clear();
        self.reached.push(start as u32);
        self.votes[start] = 0;
        let mut done = 0;
        while let Some(&next) = self.reached.get(done) {
            done += 1;
            self.sure.push(next);
            while let Some(variable) = self.sure.pop() {
                self.place(view, variable);
            }
        }
    }

    fn place(&mut self, view: &View<'_>, variable: u32) {
        let votes = core::mem::replace(&mut self.votes[variable as usize], PLACED);
        if votes == PLACED {
            return;
        }
        self.odd_first[view.variables[variable as usize] as usize] = votes > 0;
        let first = 2 * variable + u32::from(votes > 0);
        for flip in [0, 1] {
            for near in view.graph.heads(first ^ flip).iter().map(|head| head ^ flip) {
                let votes = &mut self.votes[near as usize / 2];
                match *votes {
                    PLACED => continue,
                    UNREACHED => {
                        *votes = 0;
                        self.reached.push(near / 2);
                    }
                    _ => {}
                }
                *votes += 2 * (near & 1) as i32 - 1;
                if votes.abs() == 2 {
                    self.sure.extend([near / 2]);
                }
            }
        }
    }

    /// The two variables of each seam that the view still has.
    pub(super) fn variables<'a>(&'a self, view: &'a View<'_>) -> impl Iterator<Item = u32> + 'a {
        let side = |literal: u32| {
            self.odd_first[view.variables[literal as usize / 2] as usize] ^ (literal & 1 == 1)
        };
        view.conflicts
            .iter()
            .filter(move |&&[a, b]| side(a) == side(b))
            .flat_map(|ends| ends.map(|literal| literal / 2))
    }
}
