//! Costs on literals, and an optimiser's answer on them.

use crate::cost::Weight;
use crate::{Buffer, Error, OutOfMemory, Subset, Workspace};

/// The cost of a complete set of literals: `constant`, less the gain of each pair whose even
/// literal it holds.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Objective<'w, W> {
    /// For each pair, its odd literal's cost minus its even literal's.
    pub(crate) gains: Buffer<'w, W>,
    /// The cost of all the odd literals.
    pub(crate) constant: W,
}

impl<'w, W: Weight> Objective<'w, W> {
    pub(crate) fn zero(pairs: usize, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        Ok(Self { gains: workspace.buffer(pairs, |_| W::zero())?, constant: W::zero() })
    }

    pub(crate) fn from_literal_costs(
        pairs: usize,
        mut cost: impl FnMut(u32) -> Result<W, Error>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let mut gains = workspace.with_capacity(pairs)?;
        let constant = W::total((0..pairs as u32).map(|pair| {
            let (even, odd) = (cost(2 * pair)?, cost(2 * pair + 1)?);
            gains.push(odd.minus(&even)?);
            Ok(odd)
        }))?;
        Ok(Self { gains, constant })
    }

    /// Adds `cost` to every set that holds `literal`.
    #[inline]
    pub(crate) fn charge(&mut self, literal: u32, cost: &W) -> Result<(), Error> {
        let gain = &mut self.gains[literal as usize / 2];
        if literal & 1 == 0 {
            return gain.try_sub(cost);
        }
        gain.try_add(cost)?;
        self.constant.try_add(cost)
    }

    /// What is saved by holding `literal` in place of its dual.
    #[inline]
    pub(crate) fn gain(&self, literal: u32) -> Result<W, Error> {
        let gain = &self.gains[literal as usize / 2];
        if literal & 1 == 0 { gain.try_clone() } else { gain.negated() }
    }

    /// The cost of a complete set of literals.
    pub(crate) fn cost(&self, chosen: &Subset<'_>) -> Result<W, Error> {
        self.cost_where(|pair, _| chosen.has(2 * pair))
    }

    /// The cost of the cheaper literal of every pair, which no complete set is below.
    pub(crate) fn trivial_bound(&self) -> Result<W, Error> {
        self.cost_where(|_, gain| gain.sign().is_gt())
    }

    /// The cost of the complete set that holds the even literal where `holds_even(pair, gain)`.
    pub(crate) fn cost_where(&self, holds_even: impl Fn(u32, &W) -> bool) -> Result<W, Error> {
        let held = (0..).zip(self.gains.iter()).filter(|&(pair, gain)| holds_even(pair, gain));
        let terms = held.map(|(_, gain)| gain.negated());
        W::total([self.constant.try_clone()].into_iter().chain(terms))
    }
}

/// The best complete closed set of literals that an optimiser found.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Found<'w, W> {
    pub(crate) chosen: Subset<'w>,
    pub(crate) cost: W,
    /// Equal to `cost` exactly if that is proven least.
    pub(crate) lower_bound: W,
}

impl<'w, W: Weight> Found<'w, W> {
    /// The same, in another integer.
    pub(crate) fn converted<V: Weight>(self) -> Result<Found<'w, V>, Error> {
        let (cost, lower_bound) = (self.cost.converted()?, self.lower_bound.converted()?);
        Ok(Found { chosen: self.chosen, cost, lower_bound })
    }
}
