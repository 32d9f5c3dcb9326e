//! Clique inequalities: of literals that all conflict, at most one holds.

use super::programme::{NEW, Programme};
use super::row::Inequality;
use crate::engine::params::{CLIQUE_SCANS, CLIQUE_VIOLATION, DECIDED};
use crate::engine::scaled::{Column, column};
use crate::engine::view::{Local, View};
use crate::graph::{Lit, Table};
use crate::memory::allocate;
use crate::{Buffer, Random};

pub(super) struct Cliques<'w> {
    /// The literals that conflict with every member so far.
    candidates: Buffer<'w, Lit<Local>>,
    is_neighbour: Table<'w, Lit<Local>, bool>,
    /// Literals in a clique of this round, from which no other is grown.
    covered: Table<'w, Lit<Column>, bool>,
    members: Buffer<'w, Lit<Column>>,
    random: Random,
}

allocate! {
    impl['w] Cliques<'w> => (variables: usize) {
        candidates: room(variables),
        is_neighbour: filled(2 * variables, false),
        covered: room(2 * variables),
        members: room(variables),
        random: value(Random::new(0)),
    }
}

impl Cliques<'_> {
    /// Grows a clique greedily from each literal, and adds those that are violated. Returns the
    /// steps taken.
    pub(super) fn separate(&mut self, view: &View<'_>, programme: &mut Programme<'_>) -> usize {
        let literals = 2 * view.len() as u32;
        self.covered.reset(literals as usize, false);
        let (first, mut work) = (self.random.below(literals as usize) as u32, 0);
        for seed in (first..literals).chain(0..first).map(Lit::new) {
            // Triangles are left to the search for odd cycles.
            if view.degree(seed) < 3
                || self.covered[column(seed)]
                || (programme.share(column(seed)) - 0.5).abs() > DECIDED
            {
                continue;
            }
            work += self.grow(seed, view, programme);
            let squares = self.members.len() as f32;
            let clique = Inequality { literals: &self.members, limit: 1, squares };
            if self.members.len() > 2 && programme.violation(&clique) > CLIQUE_VIOLATION {
                self.members.iter().for_each(|&member| self.covered[member] = true);
                programme.add(&clique, 0.0, NEW);
            }
            if work > CLIQUE_SCANS * view.conflicts.len() {
                break;
            }
        }
        work
    }

    /// Returns the steps taken.
    fn grow(&mut self, seed: Lit<Local>, view: &View<'_>, programme: &Programme<'_>) -> usize {
        self.members.clear();
        self.members.push(column(seed));
        self.candidates.clear();
        self.candidates.extend(view.neighbours(seed));
        let mut work = self.candidates.len();
        while let Some(member) = self.pick(programme) {
            self.members.push(column(member));
            work += view.degree(member);
            view.neighbours(member).for_each(|it| self.is_neighbour[it] = true);
            let mut kept = 0;
            for at in 0..self.candidates.len() {
                let candidate = self.candidates[at];
                self.candidates[kept] = candidate;
                kept += usize::from(self.is_neighbour[candidate]);
            }
            self.candidates.truncate(kept);
            view.neighbours(member).for_each(|it| self.is_neighbour[it] = false);
        }
        work
    }

    /// The candidate that holds most, with noise of up to an eighth so that rounds differ.
    fn pick(&mut self, programme: &Programme<'_>) -> Option<Lit<Local>> {
        let noise = self.random.next_u64() as u32 | 1;
        let score = |it: Lit<Local>| {
            (programme.share(column(it)) * 1024.0) as u32 + (it.code().wrapping_mul(noise) >> 25)
        };
        self.candidates.iter().copied().max_by_key(|&literal| score(literal))
    }
}
