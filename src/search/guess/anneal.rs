//! Local search: force a literal in, push out what conflicts, and take what that frees.

use super::Guess;
use crate::Control;
use crate::search::view::View;

/// A move that pushes out more variables than this is given up.
const LONGEST_MOVE: usize = 64;
/// A move that loses this much more of the mean gain is taken half as often.
const LOSS_PER_HALVING: f32 = 0.14;
/// Arcs scanned between two polls.
const POLL_INTERVAL: usize = 1 << 16;

#[derive(Clone, Copy, Default)]
pub(super) struct Opposition {
    gain: i64,
    count: u32,
}

impl Guess<'_> {
    /// Improves the solution, for the work of about `passes` scans of the view. Sideways moves are always taken, and
    /// losing ones now and then.
    pub(in crate::search) fn anneal(
        &mut self,
        view: &View<'_>,
        passes: usize,
        control: &mut Control<'_>,
    ) {
        let effort = passes.saturating_mul(view.graph.arc_count());
        self.count_opposition(view);
        let typical = view.gains.iter().map(|gain| gain.abs()).sum::<i64>() / view.len() as i64;
        // `lead` is over the best solution seen, which is in `best` only while `lead` is negative.
        let (mut lead, mut work, mut next_poll) = (0, 0, POLL_INTERVAL);
        while work < effort {
            work += 1;
            let bits = self.random.next_u64();
            let even = 2 * ((u64::from(bits as u32) * view.len() as u64) >> 32) as u32;
            let literal = even + u32::from(self.holds(even));
            // Leading zeros are spread geometrically, which stands in for the Boltzmann factor.
            let luck =
                ((bits >> 32) as u32).leading_zeros() as f32 + (bits >> 32 & 255) as f32 / 256.0;
            let allowed_loss = (typical as f32 * LOSS_PER_HALVING * luck) as i64;
            if view.gain(literal) < 0 && view.graph.heads(literal).is_empty()
                || view.gain(literal) - self.opposition[literal as usize].gain + allowed_loss < 0
            {
                continue;
            }
            let gained = self.force(view, literal, &mut work);
            match gained {
                Some(gained) if gained + allowed_loss >= 0 => {
                    if lead == 0 && gained < 0 {
                        self.save_best();
                        work += view.len() / 16;
                    }
                    lead = (lead + gained).min(0);
                }
                _ => (0..self.changed.len())
                    .rev()
                    .for_each(|at| work += self.flip(view, self.changed[at] ^ 1)),
            }
            if work >= next_poll {
                next_poll = work + POLL_INTERVAL;
                if control.should_stop() {
                    break;
                }
            }
        }
        if lead < 0 {
            core::mem::swap(&mut self.holds, &mut self.best);
        }
    }

    fn count_opposition(&mut self, view: &View<'_>) {
        self.opposition.reset(2 * view.len(), Opposition::default());
        for literal in (0..2 * view.len() as u32).filter(|&literal| self.holds[literal as usize]) {
            oppose(&mut self.opposition, view, literal, 1);
        }
    }

    /// Keeps the solution as it was before the move in hand.
    fn save_best(&mut self) {
        self.best.clear();
        self.best.extend(self.holds.iter().copied());
        self.changed
            .iter()
            .for_each(|&literal| self.best.swap(literal as usize, literal as usize ^ 1));
    }

    /// Makes `literal` hold in place of its dual. Returns the arcs scanned.
    #[inline]
    fn flip(&mut self, view: &View<'_>, literal: u32) -> usize {
        self.holds.swap(literal as usize, literal as usize ^ 1);
        oppose(&mut self.opposition, view, literal, 1)
            + oppose(&mut self.opposition, view, literal ^ 1, -1)
    }

    /// Makes the move, and lists its flips in `changed`. Returns its gain, or `None` if it failed.
    fn force(&mut self, view: &View<'_>, literal: u32, work: &mut usize) -> Option<i64> {
        self.changed.clear();
        self.take(view, literal, work);
        let feasible = self.push_out(view, work);
        if feasible {
            self.take_freed(view, work);
        }
        self.changed.iter().for_each(|&literal| self.locked[literal as usize / 2] = false);
        feasible.then(|| self.changed.iter().map(|&literal| view.gain(literal)).sum())
    }

    #[inline]
    fn take(&mut self, view: &View<'_>, literal: u32, work: &mut usize) {
        *work += 2 * self.flip(view, literal);
        self.locked[literal as usize / 2] = true;
        self.changed.push(literal);
    }

    fn push_out(&mut self, view: &View<'_>, work: &mut usize) -> bool {
        let mut done = 0;
        while let Some(&literal) = self.changed.get(done) {
            done += 1;
            for &head in view.graph.heads(literal) {
                if !self.holds(head) {
                    if self.locked[head as usize / 2] || self.changed.len() == LONGEST_MOVE {
                        return false;
                    }
                    self.take(view, head, work);
                }
            }
        }
        true
    }

    fn take_freed(&mut self, view: &View<'_>, work: &mut usize) {
        let mut done = 0;
        while let Some(&literal) = self.changed.get(done) {
            done += 1;
            for freed in view.graph.heads(literal ^ 1).iter().map(|head| head ^ 1) {
                if self.opposition[freed as usize].count == 0
                    && !self.locked[freed as usize / 2]
                    && !self.holds(freed)
                    && view.gain(freed) > 0
                {
                    self.take(view, freed, work);
                }
            }
        }
    }
}

/// Counts `literal` for (1) or against (−1) the opposition to each of its rivals.
#[inline]
fn oppose(opposition: &mut [Opposition], view: &View<'_>, literal: u32, sign: i32) -> usize {
    let (heads, gain) = (view.graph.heads(literal), view.gain(literal) * i64::from(sign));
    for &head in heads {
        let opposed = &mut opposition[head as usize ^ 1];
        opposed.gain += gain;
        opposed.count = opposed.count.wrapping_add_signed(sign);
    }
    heads.len()
}
