//! The top of a search: reduce the whole problem, guess a solution, then solve each component.
//!
//! Every component has a solution and a bound from the start, so a stop loses nothing found.

use super::branch::Ending;
use super::engine::{Engine, doubled, halved};
use super::reduce::Rules;
use super::seams::are_few;
use super::split::Part;
use super::state::{Scope, TRUE};
use crate::cost::Weight;
use crate::poset::NONE;
use crate::{Control, Error, Subset};

/// The account of everything but the component being searched, in the caller's costs.
pub(super) struct Ledger<W> {
    /// The cost of the best solution, were that component to gain nothing.
    cost: W,
    /// A bound on twice the gain that the other components still miss.
    slack: W,
}

impl<W: Weight> Ledger<W> {
    /// Shows progress, given the component's best gain and its ceiling.
    pub(super) fn report(
        &self,
        gain: &W,
        ceiling: &W,
        control: &mut Control<'_>,
    ) -> Result<(), Error> {
        if gain.to_integer().is_some() {
            let bound = self.cost.minus(&halved(&self.slack.plus(ceiling)?)?)?;
            control.report(self.cost.minus(gain)?.to_integer(), bound.to_integer());
        }
        Ok(())
    }
}

impl<W: Weight> Engine<'_, '_, '_, W> {
    /// Fixes every variable, and returns how much more any solution could gain; `None` if there is
    /// no solution. `cost` is the caller's cost for a gain of zero, and `missed` what the rest of
    /// its problem could still gain.
    pub(super) fn solve(&mut self, cost: W, missed: W) -> Result<Option<W>, Error> {
        let mut scope = self.state.whole();
        let Some(ceiling) = self.presolve(&mut scope)? else { return Ok(None) };
        if !self.guess.round(&self.view, None, &mut self.relaxation.components) {
            return Ok(None);
        }
        let mut guessed = Subset::empty(2 * self.state.variable_count(), self.workspace)?;
        (0..2 * self.view.len() as u32)
            .filter(|&literal| self.guess.holds(literal))
            .for_each(|literal| guessed.insert(self.view.global(literal)));
        let gain = self.guessed_gain()?;
        let mut ledger = Ledger {
            cost: cost.minus(self.state.banked())?.minus(&gain)?,
            slack: ceiling.minus(&doubled(&gain)?)?.plus(&doubled(&missed)?)?,
        };
        while let Some(part) = self.parts.pop() {
            self.solve_part(part, &guessed, &mut ledger)?;
        }
        ledger.report(&W::zero(), &W::zero(), self.control)?;
        halved(&ledger.slack).map(Some)
    }

    /// Shrinks `scope` until neither the rules nor the relaxation can, and leaves it in the view
    /// and in `parts`. Returns the sum of their ceilings, or `None` if there is no solution.
    fn presolve(&mut self, scope: &mut Scope) -> Result<Option<W>, Error> {
        if !self.merge_cycles(scope)? {
            return Ok(None);
        }
        let mut cold = true;
        // The relaxation often leaves little, so the costly rules wait for it.
        for rules in [Rules::Cheap, Rules::All] {
            self.state.variables[scope.variables.clone()]
                .iter()
                .for_each(|&variable| self.reducer.review(variable));
            loop {
                if !self.reduce(scope, rules)? {
                    return Ok(None);
                }
                self.view.fill(&self.state, scope);
                if core::mem::take(&mut cold)
                    && are_few(self.seams.orient_lightly(&self.view), self.view.len())
                {
                    self.relaxation.seed(&self.state, &self.view, &self.seams, self.control)?;
                }
                let ceiling = self.relaxation.solve(&self.state, &self.view, self.control)?;
                if self.control.is_stopped() {
                    self.parts.try_push(
                        Part { scope: scope.clone(), ceiling: ceiling.try_clone()? },
                        self.workspace,
                    )?;
                    return Ok(Some(ceiling));
                }
                self.relaxation.persist(&self.view, &mut self.pending);
                if self.pending.is_empty() {
                    break;
                }
            }
        }
        self.split(scope)?;
        self.most_conflicts =
            self.parts.iter().map(|part| part.scope.conflicts.len()).max().unwrap_or(0);
        self.parts.iter().try_fold(W::zero(), |sum, part| sum.plus(&part.ceiling)).map(Some)
    }

    /// Merges literals that imply each other. Returns false if a literal and its dual do.
    fn merge_cycles(&mut self, scope: &Scope) -> Result<bool, Error> {
        self.view.fill(&self.state, scope);
        let components = &mut self.relaxation.components;
        components.find(&self.view.graph);
        if components.contradiction().is_some() {
            return Ok(false);
        }
        let mut first_member = self.workspace.filled(components.count(), NONE)?;
        for variable in 0..self.view.len() as u32 {
            let lower = components.lower_literal(variable);
            let (first, literal) =
                (&mut first_member[components.of(lower) as usize], self.view.global(lower));
            if *first == NONE {
                *first = literal;
            } else {
                let (lesser, greater) = self.state.by_bulk(literal, self.state.resolve(*first));
                self.state.equate(lesser, greater)?;
            }
        }
        Ok(true)
    }

    fn solve_part(
        &mut self,
        part: Part<W>,
        guessed: &Subset<'_>,
        ledger: &mut Ledger<W>,
    ) -> Result<(), Error> {
        let variables = part.scope.variables.clone();
        let mut gain = W::zero();
        for &variable in self.state.variables[variables.clone()]
            .iter()
            .filter(|&&variable| guessed.has(2 * variable))
        {
            gain.try_add(&self.state.gain(2 * variable)?)?;
        }
        ledger.cost.try_add(&gain)?;
        ledger.slack.try_sub(&part.ceiling.minus(&doubled(&gain)?)?)?;
        let Ending { better, ceiling } = self.search(part, &gain, Some(ledger))?;
        if better.is_none() {
            for at in variables {
                let even = 2 * self.state.variables[at];
                self.state.fix(even + u32::from(!guessed.has(even)))?;
            }
        }
        let gain = better.unwrap_or(gain);
        ledger.cost.try_sub(&gain)?;
        ledger.slack.try_add(&ceiling.minus(&doubled(&gain)?)?)
    }

    /// After a solve, whether the variable's even literal holds.
    pub(super) fn holds_even(&self, variable: u32) -> bool {
        self.state.resolve(2 * variable) == TRUE
    }
}
