//! Annealing: force a literal in, push out what conflicts, and take what that frees. Sideways moves
//! are always taken, and losing ones now and then.

use super::candidate::Candidate;
use super::cover::Cover;
use crate::engine::meter::Meter;
use crate::engine::params::{LONGEST_MOVE, Schedule};
use crate::engine::scaled::Scaled;
use crate::engine::view::{Local, View};
use crate::graph::{Lit, Table, Var};
use crate::memory::allocate;
use crate::{Buffer, Random};

/// What stands between a literal and holding.
#[derive(Clone, Copy, Default)]
struct Prospect {
    /// What it gains over its dual, with its priced edges as they stand.
    gain: i64,
    /// The fields of its neighbours that hold, and how many they are.
    opposed: i64,
    opponents: u32,
}

pub(super) struct Annealing<'w> {
    prospects: Table<'w, Lit<Local>, Prospect>,
    /// The variables that the move in hand has flipped.
    changed: Buffer<'w, Var<Local>>,
    locked: Table<'w, Var<Local>, bool>,
    best: Candidate<'w>,
    /// What the move in hand has gained, and its steps.
    gained: i64,
    work: usize,
    random: Random,
}

allocate! {
    impl['w] Annealing<'w> => (variables: usize) {
        prospects: room(2 * variables),
        changed: room(variables),
        locked: filled(variables, false),
        best: part(Candidate, variables),
        gained: value(0),
        work: value(0),
        random: value(Random::new(0)),
    }
}

/// A solution, with what it is a solution of.
pub(super) struct Walk<'a, 'c> {
    pub(super) candidate: &'a mut Candidate<'c>,
    pub(super) view: &'a View<'a>,
    pub(super) scaled: &'a Scaled<'a>,
}

impl Annealing<'_> {
    /// Moves until the meter reads `until`, and leaves the best solution seen. With a `cover` it
    /// moves only at that cover's defects.
    pub(super) fn run(
        &mut self,
        walk: &mut Walk<'_, '_>,
        schedule: Schedule,
        mut cover: Option<&mut Cover<'_>>,
        until: u64,
        meter: &mut Meter<'_, '_>,
    ) {
        if !meter.is_before(until) {
            return;
        }
        let (view, scaled) = (walk.view, walk.scaled);
        self.survey(walk);
        let (typical, start) = (scaled.typical() as f32, meter.after(0));
        let cooling = (schedule.last - schedule.first) / (until - start) as f32;
        // How far the candidate is behind the best seen, which is in `best` only while it is behind.
        let mut behind = 0;
        while meter.is_before(until) {
            // A neighbour costs about a third of what a step does elsewhere.
            meter.spend(2 + core::mem::take(&mut self.work) / 3);
            let bits = self.random.next_u64();
            let variable =
                match cover.as_mut().map(|it| it.pick(walk.candidate, scaled, &mut self.random)) {
                    Some(Some(variable)) => variable,
                    Some(None) => break,
                    None => Var::new(((u64::from(bits as u32) * view.len() as u64) >> 32) as u32),
                };
            let literal = !walk.candidate.literal(variable);
            // Leading zeros are spread geometrically, which stands in for the Boltzmann factor.
            let luck =
                ((bits >> 32) as u32).leading_zeros() as f32 + (bits >> 32 & 255) as f32 / 256.0;
            let temperature = schedule.first + cooling * (meter.after(0) - start) as i64 as f32;
            let allowed_loss = (typical * temperature * luck) as i64;
            let Prospect { gain, opposed, .. } = self.prospects[literal];
            let only_loses = gain < 0 && view.priced.is_empty() && view.degree(literal) == 0;
            if only_loses || !schedule.is_bold && gain - opposed + allowed_loss < 0 {
                continue;
            }
            if self.force(walk, variable) && self.gained + allowed_loss >= 0 {
                if behind == 0 && self.gained < 0 {
                    self.best.copy_from(walk.candidate);
                    self.changed.iter().for_each(|&variable| self.best.flip(variable));
                    self.work += view.len() / 32;
                }
                if let Some(cover) = &mut cover {
                    self.changed.iter().for_each(|&variable| cover.suspect(variable));
                }
                behind = (behind - self.gained).max(0);
            } else {
                (0..self.changed.len()).for_each(|at| self.flip(walk, self.changed[at]));
            }
        }
        if behind > 0 {
            walk.candidate.copy_from(&self.best);
        }
    }

    /// Works out every prospect afresh.
    fn survey(&mut self, Walk { candidate, view, scaled }: &Walk<'_, '_>) {
        self.prospects.reset(2 * view.len(), Prospect::default());
        for held in view.variables().map(|variable| candidate.literal(variable)) {
            let gain = -candidate.flip_gain(view, scaled, held.var());
            (self.prospects[held].gain, self.prospects[!held].gain) = (gain, -gain);
            oppose(&mut self.prospects, view, scaled, held, 1);
        }
        self.work += 2 * view.size().total();
    }

    #[inline]
    fn flip(&mut self, Walk { candidate, view, scaled }: &mut Walk<'_, '_>, variable: Var<Local>) {
        candidate.flip(variable);
        let held = candidate.literal(variable);
        self.gained += self.prospects[held].gain;
        oppose(&mut self.prospects, view, scaled, held, 1);
        oppose(&mut self.prospects, view, scaled, !held, -1);
        self.work += 2 + view.degree(held) + view.degree(!held);
        for edge in scaled.incident(view, variable) {
            let (wanted, price) =
                (edge.other.flipped_if(edge.own == held), scaled.gain(edge.differ));
            self.prospects[wanted].gain += 2 * price;
            self.prospects[!wanted].gain -= 2 * price;
            self.work += 2;
        }
    }

    /// Flips `variable` and all that follows. Returns false if that leaves no solution.
    fn force(&mut self, walk: &mut Walk<'_, '_>, variable: Var<Local>) -> bool {
        self.changed.clear();
        self.gained = 0;
        self.take(walk, variable);
        let is_solution = self.push_out(walk);
        if is_solution {
            self.take_freed(walk);
        }
        self.changed.iter().for_each(|&variable| self.locked[variable] = false);
        is_solution
    }

    #[inline]
    fn take(&mut self, walk: &mut Walk<'_, '_>, variable: Var<Local>) {
        self.flip(walk, variable);
        self.locked[variable] = true;
        self.changed.push(variable);
    }

    fn push_out(&mut self, walk: &mut Walk<'_, '_>) -> bool {
        let mut done = 0;
        while let Some(&variable) = self.changed.get(done) {
            done += 1;
            for neighbour in walk.view.neighbours(walk.candidate.literal(variable)) {
                if walk.candidate.holds(neighbour) {
                    if self.locked[neighbour.var()] || self.changed.len() == LONGEST_MOVE {
                        return false;
                    }
                    self.take(walk, neighbour.var());
                }
            }
        }
        true
    }

    fn take_freed(&mut self, walk: &mut Walk<'_, '_>) {
        let mut done = 0;
        while let Some(&variable) = self.changed.get(done) {
            done += 1;
            let (view, scaled) = (walk.view, walk.scaled);
            for freed in view.neighbours(!walk.candidate.literal(variable)) {
                self.take_if_free(walk, freed);
            }
            // A variable that was pushed out may leave a priced edge that its other end can mend.
            for edge in scaled.incident(view, variable).filter(|_| done > 1) {
                self.take_if_free(walk, !walk.candidate.literal(edge.other.var()));
            }
        }
    }

    #[inline]
    fn take_if_free(&mut self, walk: &mut Walk<'_, '_>, literal: Lit<Local>) {
        let Prospect { gain, opponents, .. } = self.prospects[literal];
        if opponents == 0
            && gain > 0
            && !self.locked[literal.var()]
            && !walk.candidate.holds(literal)
        {
            self.take(walk, literal.var());
        }
    }
}

/// Counts `literal` in (1) or out (−1) as an opponent of each of its neighbours.
#[inline]
fn oppose(
    prospects: &mut Table<'_, Lit<Local>, Prospect>,
    view: &View<'_>,
    scaled: &Scaled<'_>,
    literal: Lit<Local>,
    sign: i32,
) {
    let field = scaled.field(literal) * i64::from(sign);
    for neighbour in view.neighbours(literal) {
        let prospect = &mut prospects[neighbour];
        prospect.opposed += field;
        prospect.opponents = prospect.opponents.wrapping_add_signed(sign);
    }
}
