//! A compact copy of the subproblem at hand, for the bounds and guesses to read.

use super::state::{Scope, State};
use crate::cost::Weight;
use crate::memory::Footprint;
use crate::poset::Digraph;
use crate::{Buffer, Error, Workspace};

/// Gains are scaled to at most this many bits, which leaves room to sum 2^30 of them.
const SCALED_BITS: i32 = 31;

/// The open variables of a scope, numbered from 0, and their conflicts. One view is refilled for
/// every node.
pub(super) struct View<'w> {
    /// An arc from each literal to the dual of each that it conflicts with.
    pub(super) graph: Digraph<'w>,
    /// In the order of the scope.
    pub(super) conflicts: Buffer<'w, [u32; 2]>,
    /// The state's variable for each of the view's.
    pub(super) variables: Buffer<'w, u32>,
    /// Each even literal's gain times 2^`shift`, rounded up. Of vector gains, only the earliest
    /// level that the view has counts, and one that starts later is 1 or -1.
    pub(super) gains: Buffer<'w, i64>,
    pub(super) shift: i32,
    /// A variable of the state whose gain starts at that level, and how many do.
    marker: u32,
    pub(super) leading: usize,
    /// A number that divides every gain.
    step: i128,
    /// The inverse of `variables`, and stale elsewhere.
    places: Buffer<'w, u32>,
}

impl<'w> View<'w> {
    pub(super) fn new(
        variables: usize,
        conflicts: usize,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Ok(Self {
            graph: Digraph::with_capacity(2 * variables, 2 * conflicts, workspace)?,
            conflicts: workspace.with_capacity(conflicts)?,
            variables: workspace.with_capacity(variables)?,
            gains: workspace.with_capacity(variables)?,
            shift: 0,
            marker: 0,
            leading: 0,
            step: 1,
            places: workspace.filled(variables, 0)?,
        })
    }

    pub(super) const fn footprint(variables: usize, conflicts: usize) -> Footprint {
        Digraph::footprint(2 * variables, 2 * conflicts)
            .and::<[u32; 2]>(conflicts)
            .and::<u32>(variables)
            .and::<i64>(variables)
            .and::<u32>(variables)
    }

    /// Every variable of `scope` is open, and every conflict is between them.
    pub(super) fn fill<W: Weight>(&mut self, state: &State<'_, W>, scope: &Scope) {
        self.variables.clear();
        self.variables.extend(state.variables[scope.variables.clone()].iter().copied());
        self.variables
            .iter()
            .zip(0..)
            .for_each(|(&variable, place)| self.places[variable as usize] = place);
        let local = |literal| {
            let literal = state.resolve(literal);
            2 * self.places[literal as usize / 2] + (literal & 1)
        };
        self.conflicts.clear();
        self.conflicts.extend(
            state.conflicts[scope.conflicts.clone()]
                .iter()
                .map(|conflict| conflict.literals.map(local)),
        );
        let arcs = self.conflicts.iter().flat_map(|&[a, b]| [(a, b ^ 1), (b, a ^ 1)]);
        self.graph.refill(2 * self.variables.len(), arcs);
        self.scale_gains(state);
    }

    fn scale_gains<W: Weight>(&mut self, state: &State<'_, W>) {
        self.marker = self.variables.first().copied().unwrap_or(0);
        for &variable in self.variables.iter() {
            if self.leading_amount(state, state.even_gain(variable)).is_none() {
                self.marker = variable;
            }
        }
        let marker = state.even_gain(self.marker);
        let amount = |variable| state.even_gain(variable).amount_at(marker).unwrap_or(0);
        let (mut bits, mut step) = (0, 0);
        for size in self.variables.iter().map(|&variable| amount(variable).unsigned_abs()) {
            bits |= size;
            if step != 1 {
                step = greatest_common_divisor(step, size);
            }
        }
        self.step = i128::try_from(step).unwrap_or(1).max(1);
        self.shift = SCALED_BITS - (u128::BITS - bits.leading_zeros()) as i32;
        self.leading = self.len();
        self.gains.clear();
        for &variable in self.variables.iter() {
            let sign = state.even_gain(variable).sign();
            self.gains.push(match amount(variable) {
                0 if sign.is_ne() => {
                    self.leading -= 1;
                    sign as i64
                }
                amount if self.shift >= 0 => (amount as i64) << self.shift,
                amount => (amount >> -self.shift) as i64 + 1,
            });
        }
    }

    /// The part of `gain` at the level that the scaled gains stand for, if it has none before that.
    fn leading_amount<W: Weight>(&self, state: &State<'_, W>, gain: &W) -> Option<i128> {
        gain.amount_at(state.even_gain(self.marker))
    }

    pub(super) fn len(&self) -> usize {
        self.variables.len()
    }

    /// The state's literal for one of the view's.
    #[inline]
    pub(super) fn global(&self, literal: u32) -> u32 {
        2 * self.variables[literal as usize / 2] + (literal & 1)
    }

    /// The view's literal for one of the state's, if it has one.
    #[inline]
    pub(super) fn local(&self, literal: u32) -> Option<u32> {
        let place = self.places[literal as usize / 2];
        (self.variables.get(place as usize) == Some(&(literal / 2)))
            .then_some(2 * place + (literal & 1))
    }

    /// The literal's scaled gain over its dual.
    #[inline]
    pub(super) fn gain(&self, literal: u32) -> i64 {
        let gain = self.gains[literal as usize / 2];
        if literal & 1 == 0 { gain } else { -gain }
    }

    /// Lowers a bound on twice the view's gain to the nearest value that it can take.
    pub(super) fn round_down<W: Weight>(&self, twice: W) -> W {
        let rounded = |twice: i128| {
            W::from_integer(twice.checked_sub(twice.rem_euclid(self.step.checked_mul(2)?))?)
        };
        twice.to_integer().and_then(rounded).unwrap_or(twice)
    }

    /// A bound on the view's scaled gain, as one on twice its true gain, if that is an integer.
    pub(super) fn unscaled<W: Weight>(&self, scaled: i64) -> Option<W> {
        let gain = match self.shift {
            shift @ 0.. => i128::from(scaled >> shift),
            shift => i128::from(scaled).checked_mul(1 << -shift)?,
        };
        Some(self.round_down(W::from_integer(gain.checked_mul(2)?)?))
    }

    /// About the least scaled difference between two solutions' gains.
    pub(super) fn scaled_step(&self) -> i64 {
        if self.shift >= 0 { (self.step as i64) << self.shift } else { 1 }
    }

    /// A scaled gain that every solution gaining more than `gain` reaches.
    pub(super) fn scaled_above<W: Weight>(&self, state: &State<'_, W>, gain: &W) -> Option<i64> {
        // A vector can gain more by its later levels alone.
        let tied = i128::from(gain.to_integer().is_none());
        let beaten = self.leading_amount(state, gain)?.checked_sub(tied)?;
        let next = beaten.checked_add(self.step - beaten.rem_euclid(self.step))?;
        let scaled = match self.shift {
            shift @ 0.. => next.saturating_mul(1 << shift),
            shift => next >> -shift,
        };
        let later = (self.len() - self.leading) as i64;
        Some(scaled.clamp(i128::from(i64::MIN / 2), i128::from(i64::MAX / 2)) as i64 - later)
    }
}

fn greatest_common_divisor(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
