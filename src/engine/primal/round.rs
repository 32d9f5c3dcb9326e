//! Greedy rounding.
//!
//! Choosing a literal with all that it implies leaves a part of the same problem, unless it implies
//! its own dual. So no choice is ever taken back (Even, Itai and Shamir).

use super::candidate::Candidate;
use crate::Buffer;
use crate::engine::scaled::{Column, Scaled, column};
use crate::engine::view::{Local, View};
use crate::graph::{Lit, Partial, StrongComponents, Table, Var};
use crate::memory::allocate;
use crate::sort::sort_packed;

/// A literal to take if it can be, before those with less `strength`, which is not negative.
pub(crate) struct Wish {
    pub(crate) literal: Lit<Local>,
    pub(crate) strength: f32,
}

/// The literal with the greater field, by what it gains for each literal that it rules out.
pub(crate) fn by_gain(view: &View<'_>, scaled: &Scaled<'_>, variable: Var<Local>) -> Wish {
    let literal = variable.even().flipped_if(scaled.field(variable.even()) < 0);
    Wish { literal, strength: scaled.field(literal) as f32 / (view.degree(literal) + 1) as f32 }
}

/// The literal that holds more in a linear programme, by how far it holds. A literal that rules
/// nothing out can wait, so its dual is tried instead if that gains.
pub(crate) fn by_value(
    view: &View<'_>,
    scaled: &Scaled<'_>,
    values: &Table<'_, Var<Column>, f32>,
    variable: Var<Local>,
) -> Wish {
    let (literal, value) =
        (by_gain(view, scaled, variable).literal, values[column(variable.even()).var()]);
    let share = 0.5 + if literal.is_odd() { -value } else { value };
    match share < 0.5 && view.degree(!literal) > 0 {
        true => Wish { literal: !literal, strength: 1.0 - share },
        false => Wish { literal, strength: share },
    }
}

pub(crate) struct Rounding<'w> {
    /// Each wish's strength above its literal. Floats that are not negative sort as their bits do.
    order: Buffer<'w, u64>,
    chosen: Partial<'w>,
}

allocate! {
    impl['w] Rounding<'w> => (variables: usize) {
        order: room(variables),
        chosen: part(Partial, variables),
    }
}

impl Rounding<'_> {
    /// Makes `candidate` a solution that grants each variable's `wish` if it can, the strongest
    /// first. Returns false if the view has no solution. `components` is scratch.
    pub(crate) fn round(
        &mut self,
        candidate: &mut Candidate<'_>,
        view: &View<'_>,
        wish: &mut dyn FnMut(Var<Local>) -> Wish,
        components: &mut StrongComponents<'_>,
    ) -> bool {
        self.chosen.undo_to(0);
        self.order.clear();
        for Wish { literal, strength } in view.variables().map(wish) {
            self.order.push(u64::from(strength.to_bits()) << 32 | u64::from(literal.code()));
        }
        if !view.conflicts.is_empty() {
            sort_packed(&mut self.order);
        }
        // Wishes that fail could take quadratic time in all, so they get a budget.
        let mut budget = view.graph.arc_count() + 1;
        for wished in self.order.iter().rev().map(|&key| Lit::<Local>::new(key as u32)) {
            let before = self.chosen.trail().len();
            if !self.chosen.is_free(wished.var().code())
                || self.chosen.assume(&view.graph, wished.code()).is_ok()
            {
                continue;
            }
            let tried = self.chosen.trail()[before..].iter();
            budget = budget.saturating_sub(tried.map(|&it| view.graph.heads(it).len()).sum());
            self.chosen.undo_to(before);
            if budget == 0 {
                return self.complete(candidate, view, components);
            }
            if self.chosen.assume(&view.graph, (!wished).code()).is_err() {
                return false;
            }
        }
        candidate.set(view, |even| self.chosen.held().has(even.code()));
        true
    }

    /// Settles the remaining variables in linear time, without regard to gain.
    fn complete(
        &self,
        candidate: &mut Candidate<'_>,
        view: &View<'_>,
        components: &mut StrongComponents<'_>,
    ) -> bool {
        components.find(&view.graph);
        candidate.set(view, |even| match self.chosen.is_free(even.var().code()) {
            true => components.lower_literal(even.var().code()) == even.code(),
            false => self.chosen.held().has(even.code()),
        });
        components.contradiction().is_none()
    }
}

/// Flips each variable in turn if that gains and breaks no conflict. Rounding reads no priced edge,
/// so without this a search that is stopped at once could leave a cut empty.
pub(crate) fn polish(candidate: &mut Candidate<'_>, view: &View<'_>, scaled: &Scaled<'_>) {
    for variable in view.variables() {
        let lacked = !candidate.literal(variable);
        if candidate.flip_gain(view, scaled, variable) > 0
            && !view.neighbours(lacked).any(|it| candidate.holds(it))
        {
            candidate.flip(variable);
        }
    }
}
