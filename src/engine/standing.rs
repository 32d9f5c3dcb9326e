//! The global bounds: the best solution of the whole problem, and how far from optimal it can be.
//!
//! Every component has a solution and a ceiling from the start, so a stop loses nothing found.

use super::state::{Global, Scope, State, TRUE};
use super::twice::Twice;
use crate::cost::Weight;
use crate::graph::{Lit, Table, Var};
use crate::{Buffer, Control, Error};

/// A connected subproblem that waits to be solved.
pub(crate) struct Part<W> {
    pub(crate) scope: Scope,
    /// A bound on twice its gain.
    pub(crate) ceiling: Twice<W>,
}

pub(crate) struct Standing<'w, W> {
    /// The incumbent's literal of each variable that is open at the root.
    is_odd: Table<'w, Var<Global>, bool>,
    /// The incumbent's cost, as the caller counts it.
    cost: W,
    /// A bound on twice what any solution gains over the incumbent.
    gap: Twice<W>,
    /// Whether these are the caller's costs, and so are shown as progress.
    is_shown: bool,
    /// If it is only asked whether the optimum is at most this. Dearer solutions are of no interest.
    pub(crate) budget: Option<i128>,
}

/// The global bounds, while one component is worked on.
pub(crate) struct Focus<'a, 'w, W> {
    standing: &'a mut Standing<'w, W>,
    pub(crate) part: &'a mut Part<W>,
    /// Of the incumbent, in this component.
    pub(crate) gain: W,
}

impl<'w, W: Weight> Standing<'w, W> {
    pub(crate) fn new(is_odd: Buffer<'w, bool>, cost: W, gap: Twice<W>, is_shown: bool) -> Self {
        Self { is_odd: is_odd.into(), cost, gap, is_shown, budget: None }
    }

    /// Whether the incumbent holds `literal`, which is open at the root or constant.
    pub(crate) fn holds(&self, literal: Lit<Global>) -> bool {
        self.is_odd[literal.var()] == literal.is_odd()
    }

    /// The incumbent's literal of any variable. `state` is at the root.
    pub(crate) fn literal(&self, state: &State<'_, W>, variable: Var<Global>) -> Lit<Global> {
        debug_assert!(self.holds(TRUE));
        variable.even().flipped_if(!self.holds(state.resolve(variable.even())))
    }

    /// The incumbent costs at most this much more than the optimum.
    pub(crate) fn gap(&self) -> Result<W, Error> {
        self.gap.halved()
    }

    pub(crate) fn cost(&self) -> &W {
        &self.cost
    }

    /// Turns to a component, in which the incumbent gains `gain`.
    pub(crate) fn focus<'a>(&'a mut self, part: &'a mut Part<W>, gain: W) -> Focus<'a, 'w, W> {
        Focus { standing: self, part, gain }
    }

    pub(crate) fn report(&self, control: &mut Control<'_>) -> Result<(), Error> {
        if self.is_shown && self.cost.to_integer().is_some() {
            control.report(self.cost.to_integer(), self.cost.minus(&self.gap()?)?.to_integer());
        }
        Ok(())
    }
}

impl<W: Weight> Focus<'_, '_, W> {
    pub(crate) fn holds(&self, literal: Lit<Global>) -> bool {
        self.standing.holds(literal)
    }

    /// Takes a solution of the component if it is better, and says whether it was.
    pub(crate) fn offer(
        &mut self,
        gain: &W,
        literals: impl Iterator<Item = Lit<Global>>,
        control: &mut Control<'_>,
    ) -> Result<bool, Error> {
        if *gain <= self.gain {
            return Ok(false);
        }
        debug_assert!(!Twice::of(gain).is_ok_and(|twice| twice > self.part.ceiling));
        // All that can fail comes first, so that an error leaves the bounds as they were.
        let rise = gain.minus(&self.gain)?;
        (self.gain, self.standing.cost, self.standing.gap) = (
            gain.try_clone()?,
            self.standing.cost.minus(&rise)?,
            self.standing.gap.minus(&Twice::of(&rise)?)?,
        );
        literals.for_each(|literal| self.standing.is_odd[literal.var()] = literal.is_odd());
        self.standing.report(control).map(|()| true)
    }

    /// Takes a ceiling for the component if it is lower.
    pub(crate) fn bound(
        &mut self,
        ceiling: Twice<W>,
        control: &mut Control<'_>,
    ) -> Result<(), Error> {
        if ceiling < self.part.ceiling {
            debug_assert!(!Twice::of(&self.gain).is_ok_and(|twice| twice > ceiling));
            self.standing.gap = self.standing.gap.minus(&self.part.ceiling.minus(&ceiling)?)?;
            self.part.ceiling = ceiling;
            self.standing.report(control)?;
        }
        Ok(())
    }

    /// The gain to beat: the incumbent's, raised if that is needed to meet the caller's budget with
    /// the other components at their ceilings.
    pub(crate) fn floor(&self) -> Result<W, Error> {
        let Standing { cost, gap, budget, .. } = &*self.standing;
        let known = self.gain.try_clone()?;
        let Some(budget) = *budget else { return Ok(known) };
        let others = gap.minus(&self.part.ceiling)?.plus(&Twice::of(&known)?)?.halved()?;
        let least_cost = cost.plus(&known)?.minus(&others)?.to_integer();
        let needed = least_cost.and_then(|least| least.checked_sub(budget)?.checked_sub(1));
        Ok(needed.and_then(W::from_integer).filter(|needed| *needed > known).unwrap_or(known))
    }

    pub(crate) fn has_budget(&self) -> bool {
        self.standing.budget.is_some()
    }

    /// Whether the component may hold a solution of interest, and the search may go on.
    pub(crate) fn is_open(&self, control: &Control<'_>) -> Result<bool, Error> {
        let cost_and_budget = self.standing.cost.to_integer().zip(self.standing.budget);
        if control.is_stopped() || cost_and_budget.is_some_and(|(cost, budget)| cost <= budget) {
            return Ok(false);
        }
        Ok(Twice::of(&self.floor()?)? < self.part.ceiling)
    }
}
