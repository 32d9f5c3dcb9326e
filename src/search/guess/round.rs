//! Greedy rounding.
//!
//! Choosing a literal with all that it implies leaves a part of the same problem, unless it implies
//! its own dual. So no choice is ever taken back (Even, Itai and Shamir).

use super::Guess;
use crate::poset::StrongComponents;
use crate::search::view::View;

impl Guess<'_> {
    /// Finds a solution that follows `leanings`, strongest first, or else the gains. Returns false
    /// if the view has none.
    pub(in crate::search) fn round(
        &mut self,
        view: &View<'_>,
        leanings: Option<&[f32]>,
        components: &mut StrongComponents<'_>,
    ) -> bool {
        self.rank(view, leanings);
        self.holds.reset(2 * view.len(), false);
        // Choices that fail could take quadratic time in all, so they get a budget.
        let mut budget = view.graph.arc_count();
        for at in (0..self.order.len()).rev() {
            let literal = self.order[at] as u32;
            if self.holds(literal)
                || self.holds(literal ^ 1)
                || self.choose(view, literal, &mut budget)
            {
                continue;
            }
            if budget == 0 {
                return self.complete(view, components);
            }
            if !self.choose(view, literal ^ 1, &mut budget) {
                return false;
            }
        }
        true
    }

    /// Lists the preferred literal of each variable, the most preferred last.
    fn rank(&mut self, view: &View<'_>, leanings: Option<&[f32]>) {
        self.order.clear();
        for variable in 0..view.len() as u32 {
            let welcome = 2 * variable + u32::from(view.gains[variable as usize] < 0);
            let strength = match leanings {
                Some(leanings) => {
                    0.5 + if welcome & 1 == 0 {
                        leanings[variable as usize]
                    } else {
                        -leanings[variable as usize]
                    }
                }
                None => view.gain(welcome) as f32 / (view.graph.heads(welcome).len() + 1) as f32,
            };
            let (literal, strength) = match leanings {
                Some(_) if strength < 0.5 && !view.graph.heads(welcome ^ 1).is_empty() => {
                    (welcome ^ 1, 1.0 - strength)
                }
                _ => (welcome, strength),
            };
            // Floats that are not negative sort as their bits do.
            self.order.push(u64::from(strength.to_bits()) << 32 | u64::from(literal));
        }
        self.order.sort_unstable();
    }

    /// Makes `literal` hold with all that it implies, or else changes nothing.
    fn choose(&mut self, view: &View<'_>, literal: u32, budget: &mut usize) -> bool {
        self.changed.clear();
        self.changed.push(literal);
        self.holds[literal as usize] = true;
        let (mut done, mut work) = (0, 0);
        while let Some(&next) = self.changed.get(done) {
            done += 1;
            for &head in view.graph.heads(next) {
                work += 1;
                if self.holds(head ^ 1) {
                    self.changed.iter().for_each(|&literal| self.holds[literal as usize] = false);
                    *budget = budget.saturating_sub(work);
                    return false;
                }
                if !core::mem::replace(&mut self.holds[head as usize], true) {
                    self.changed.push(head);
                }
            }
        }
        true
    }

    /// Settles the remaining variables in linear time, without regard to gain.
    fn complete(&mut self, view: &View<'_>, components: &mut StrongComponents<'_>) -> bool {
        components.find(&view.graph);
        for even in (0..2 * view.len() as u32).step_by(2) {
            if !self.holds(even) && !self.holds(even + 1) {
                self.holds[components.lower_literal(even / 2) as usize] = true;
            }
        }
        components.contradiction().is_none()
    }
}
