//! Conflict weighting, after NuMVC (Cai, Su, Luo and Sattar), for views with no priced edge.
//!
//! The walk always gains more than the best solution, and so breaks some conflicts. Each step mends
//! one, takes the literals that restore the gain at the least penalty, and makes every conflict that
//! is still broken weigh more. That finds the last few units of gain where annealing stalls.

use super::candidate::Candidate;
use super::queue::Queue;
use crate::engine::meter::Meter;
use crate::engine::scaled::Scaled;
use crate::engine::view::{Local, View};
use crate::graph::{Digraph, Lit, Table, Var};
use crate::memory::allocate;
use crate::model::Size;
use crate::{Buffer, Random};

#[derive(Clone, Copy)]
struct Conflict {
    weight: u32,
    /// Its place in the list of broken conflicts, while it is there.
    place: u32,
}

#[derive(Clone, Copy, Default)]
struct Variable {
    /// The weight of the conflicts that flipping it would break, less that of those it would mend.
    penalty: i64,
    /// One over what flipping it gains, if that is positive, and else zero.
    inverse_gain: f32,
    /// The step at which it was last flipped.
    flipped: u32,
    /// Whether no neighbour has been flipped since, so that flipping it back would be a circle.
    is_stale: bool,
}

pub(super) struct Weighting<'w> {
    /// From each literal to its conflicts, each as twice its place, plus one at its second end.
    incidence: Digraph<'w>,
    conflicts: Buffer<'w, Conflict>,
    broken: Buffer<'w, u32>,
    variables: Table<'w, Var<Local>, Variable>,
    /// The variables whose flips gain, by penalty for each unit of gain, and then by age.
    gainful: Queue<'w>,
    walk: Candidate<'w>,
    /// What the walk gains over the best solution.
    lead: i64,
    step: u32,
    work: usize,
    random: Random,
}

allocate! {
    impl['w] Weighting<'w> => (size: Size) {
        incidence: part(Digraph, 2 * size.variables, 2 * size.conflicts),
        conflicts: room(size.conflicts),
        broken: room(size.conflicts),
        variables: room(size.variables),
        gainful: part(Queue, size.variables),
        walk: part(Candidate, size.variables),
        lead: value(0),
        step: value(0),
        work: value(0),
        random: value(Random::new(0)),
    }
}

impl Weighting<'_> {
    /// Improves `best` until the meter reads `until`.
    pub(super) fn run(
        &mut self,
        best: &mut Candidate<'_>,
        view: &View<'_>,
        scaled: &Scaled<'_>,
        until: u64,
        meter: &mut Meter<'_, '_>,
    ) {
        self.start(best, view, scaled);
        let mut mended = None;
        while meter.is_before(until) && self.step < u32::MAX {
            self.step += 1;
            while self.lead <= 0 {
                let Some(next) = self.gainful.least_but(mended) else { return };
                self.flip(next, view, scaled);
            }
            if let Some(&broken) = self.broken.get(self.random.below(self.broken.len().max(1))) {
                let ends = view.conflicts[broken as usize].map(Lit::var);
                let cost = |it: Var<Local>| {
                    let Variable { penalty, flipped, is_stale, .. } = self.variables[it];
                    let loss = scaled.field(self.walk.literal(it)).max(1);
                    (is_stale, penalty as f32 / loss as f32, flipped)
                };
                let end = ends[usize::from(cost(ends[1]) < cost(ends[0]))];
                self.flip(end, view, scaled);
                mended = Some(end);
                self.weigh_broken(view);
            }
            if self.broken.is_empty() && self.lead > 0 {
                best.copy_from(&self.walk);
                self.lead = 0;
                self.work += view.len() / 32;
            }
            meter.spend(core::mem::take(&mut self.work));
        }
    }

    fn start(&mut self, best: &Candidate<'_>, view: &View<'_>, scaled: &Scaled<'_>) {
        let ends = view.conflicts.iter().flatten().zip(0..).map(|(end, at)| (end.code(), at));
        self.incidence.refill(2 * view.len(), ends);
        self.conflicts.reset(view.conflicts.len(), Conflict { weight: 1, place: 0 });
        self.broken.clear();
        self.variables.reset(view.len(), Variable::default());
        self.gainful.reset(view.len());
        self.walk.copy_from(best);
        (self.lead, self.step, self.work) = (0, 0, 4 * view.size().total());
        for variable in view.variables() {
            let lacked = !best.literal(variable);
            let penalty = view.neighbours(lacked).filter(|&it| best.holds(it)).count();
            self.variables[variable].penalty = penalty as i64;
            self.price(lacked, scaled);
        }
    }

    /// Notes what taking `lacked` would gain, and queues its variable if that is anything.
    #[inline]
    fn price(&mut self, lacked: Lit<Local>, scaled: &Scaled<'_>) {
        let (gain, variable) = (scaled.field(lacked), lacked.var());
        self.variables[variable].inverse_gain = if gain > 0 { 1.0 / gain as f32 } else { 0.0 };
        self.gainful.remove(variable);
        self.requeue(variable);
    }

    #[inline]
    fn requeue(&mut self, variable: Var<Local>) {
        let Variable { penalty, inverse_gain, flipped, .. } = self.variables[variable];
        if inverse_gain > 0.0 {
            let ratio = penalty.max(0) as f32 * inverse_gain;
            self.gainful.set(variable, u64::from(ratio.to_bits()) << 32 | u64::from(flipped));
        }
    }

    fn flip(&mut self, variable: Var<Local>, view: &View<'_>, scaled: &Scaled<'_>) {
        self.walk.flip(variable);
        let held = self.walk.literal(variable);
        self.lead += scaled.field(held);
        let own = &mut self.variables[variable];
        (own.penalty, own.flipped, own.is_stale) = (-own.penalty, self.step, true);
        self.price(!held, scaled);
        for (literal, sign) in [(held, 1), (!held, -1)] {
            self.work += 1 + 3 * view.degree(literal);
            for at in 0..view.degree(literal) {
                let end = self.incidence.heads(literal.code())[at];
                let (conflict, other) =
                    (end / 2, view.conflicts[end as usize / 2][1 - end as usize % 2]);
                let mut change = sign * i64::from(self.conflicts[conflict as usize].weight);
                if self.walk.holds(other) {
                    change = -change;
                    self.set_broken(conflict, literal == held);
                }
                let neighbour = &mut self.variables[other.var()];
                (neighbour.penalty, neighbour.is_stale) = (neighbour.penalty + change, false);
                self.requeue(other.var());
            }
        }
    }

    #[inline]
    fn set_broken(&mut self, conflict: u32, is_broken: bool) {
        if is_broken {
            self.conflicts[conflict as usize].place = self.broken.len() as u32;
            self.broken.push(conflict);
        } else if let Some(last) = self.broken.pop().filter(|&last| last != conflict) {
            let place = self.conflicts[conflict as usize].place;
            (self.broken[place as usize], self.conflicts[last as usize].place) = (last, place);
        }
    }

    fn weigh_broken(&mut self, view: &View<'_>) {
        self.work += self.broken.len();
        for at in 0..self.broken.len() {
            let conflict = self.broken[at] as usize;
            self.conflicts[conflict].weight += 1;
            for end in view.conflicts[conflict].map(Lit::var) {
                self.variables[end].penalty -= 1;
                self.requeue(end);
            }
        }
    }
}
