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
    /// Each even literal's gain times 2^`shift`, rounded up. Where gains are not integers, its sign.
    pub(super) gains: Buffer<'w, i64>,
    /// `None` where gains are not integers.
    pub(super) shift: Option<i32>,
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
            shift: None,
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
    pub(super) fn fill<W: Weight>(
        &mut self,
        state: &State<'_, W>,
        scope: &Scope,
    ) -> Result<(), Error> {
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
        self.scale_gains(state)
    }

    fn scale_gains<W: Weight>(&mut self, state: &State<'_, W>) -> Result<(), Error> {
        let (mut bits, mut step) = (0, 0);
        for &variable in self.variables.iter() {
            let size = state.gain(2 * variable)?.to_integer().unwrap_or(0).unsigned_abs();
            bits |= size;
            if step != 1 {
                step = greatest_common_divisor(step, size);
            }
        }
        self.step = i128::try_from(step).unwrap_or(1).max(1);
        let shift = SCALED_BITS - (u128::BITS - bits.leading_zeros()) as i32;
        self.shift = W::zero().to_integer().map(|_| shift);
        self.gains.clear();
        for &variable in self.variables.iter() {
            let gain = state.gain(2 * variable)?;
            self.gains.push(match gain.to_integer() {
                Some(gain) if shift >= 0 => (gain as i64) << shift,
                Some(gain) => (gain >> -shift) as i64 + 1,
                None => gain.sign() as i64,
            });
        }
        Ok(())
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

    /// A bound on the view's scaled gain, as one on twice its true gain.
    pub(super) fn unscaled<W: Weight>(&self, scaled: i64) -> Option<W> {
        let gain = match self.shift? {
            shift @ 0.. => i128::from(scaled >> shift),
            shift => i128::from(scaled).checked_mul(1 << -shift)?,
        };
        Some(self.round_down(W::from_integer(gain.checked_mul(2)?)?))
    }

    /// About the least scaled difference between two solutions' gains.
    pub(super) fn scaled_step(&self) -> i64 {
        self.shift.filter(|&shift| shift >= 0).map_or(1, |shift| (self.step as i64) << shift)
    }

    /// A scaled gain that every solution gaining more than `gain` reaches.
    pub(super) fn scaled_above<W: Weight>(&self, gain: &W) -> Option<i64> {
        let gain = gain.to_integer()?;
        let next = gain.checked_add(self.step - gain.rem_euclid(self.step))?;
        let scaled = match self.shift? {
            shift @ 0.. => next.saturating_mul(1 << shift),
            shift => next >> -shift,
        };
        Some(scaled.clamp(i128::from(i64::MIN / 2), i128::from(i64::MAX / 2)) as i64)
    }
}

fn greatest_common_divisor(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
