//! The changes, and the outline of a solve.

use super::answer::Answer;
use super::flow::{Flows, Setting};
use super::part;
use super::pins::Pins;
use super::structure::Structure;
use crate::cost::Weight;
use crate::graph::{Digraph, Lit, StrongComponents, Var};
use crate::memory::Footprint;
use crate::model::{Found, PricedEdge};
use crate::{Buffer, Control, Error, Outcome, Subset, Workspace};

/// A problem with costs on its literals, its assumptions, and its latest solution.
#[derive(Debug)]
pub(crate) struct Kept<'w, W> {
    structure: Structure<'w>,
    answer: Answer<'w, W>,
    pins: Pins<'w>,
    flows: Flows<'w, W>,
    /// The components whose part of the answer is not known to be best.
    touched: Buffer<'w, u32>,
    is_touched: Subset<'w>,
    /// Scratch, for each variable.
    place: Buffer<'w, u32>,
}

impl<'w, W: Weight> Kept<'w, W> {
    /// `None` if the hard edges have no solution. `costs` has one for each literal.
    pub(crate) fn new(
        hard: Digraph<'w>,
        priced: Buffer<'w, PricedEdge<W>>,
        costs: Buffer<'w, W>,
        workspace: &Workspace<'w>,
    ) -> Result<Option<Self>, Error> {
        let strong = StrongComponents::new(&hard, workspace)?;
        if strong.contradiction().is_some() {
            return Ok(None);
        }
        let chosen = strong.lower_literals(workspace)?;
        drop(strong);
        let structure = Structure::new(hard, &priced, workspace)?;
        let components = structure.component_count();
        let mut kept = Self {
            answer: Answer::new(costs, priced, chosen)?,
            pins: Pins::new(structure.variable_count(), components, workspace)?,
            flows: Flows::new(&structure, workspace)?,
            touched: workspace.with_capacity(components)?,
            is_touched: Subset::empty(components, workspace)?,
            place: workspace.filled(structure.variable_count(), 0)?,
            structure,
        };
        (0..components as u32).for_each(|component| kept.touch(component));
        Ok(Some(kept))
    }

    /// Of one with no priced edge, without what it is given, and of any solves.
    pub(super) const fn footprint(variables: usize, relations: usize) -> Footprint {
        StrongComponents::footprint(2 * variables)
            .then(Subset::footprint(2 * variables))
            .then(Structure::footprint(variables))
            .then(Pins::footprint(variables, variables))
            .then(Flows::<W>::footprint(variables, relations))
            .and::<u32>(variables)
            .then(Subset::footprint(variables))
            .and::<u32>(variables)
            .scratch(part::footprint::<W>(variables, relations))
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn hard(&self) -> &Digraph<'w> {
        &self.structure.hard
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.structure.variable_count()
    }

    pub(crate) fn set_cost(&mut self, literal: Lit, cost: W) -> Result<(), Error> {
        if *self.answer.cost(literal) != cost {
            self.answer.set_cost(literal, cost)?;
            self.flows.note_cost(literal, &self.structure);
            self.touch(self.structure.component_of(literal));
        }
        Ok(())
    }

    /// Adds to what every solution costs.
    pub(crate) fn add_constant(&mut self, amount: &W) -> Result<(), Error> {
        self.answer.add_constant(amount)
    }

    pub(crate) fn cost(&self, literal: Lit) -> &W {
        self.answer.cost(literal)
    }

    /// Sets what the priced edge at `place` costs if both its ends hold.
    pub(crate) fn set_price(&mut self, place: usize, price: W) -> Result<(), Error> {
        let edge = &self.answer.priced()[place];
        if edge.both != price {
            let component = self.structure.component_of(edge.ends[0]);
            self.answer.set_price(place, price)?;
            self.flows.forget(component);
            self.touch(component);
        }
        Ok(())
    }

    /// Makes `literal` assumed or not, and says whether that is a change.
    pub(crate) fn set_assumed(&mut self, literal: Lit, assumed: bool) -> bool {
        let changed = self.pins.set(literal, assumed, &self.structure);
        if changed {
            let component = self.structure.component_of(literal);
            self.flows.note_assumption(component);
            // A best solution that meets a new assumption is still best.
            if !(assumed && self.answer.holds(literal)) {
                self.touch(component);
            }
        }
        changed
    }

    /// The assumed literals, in rising order. Takes linear time.
    pub(crate) fn assumed(&self) -> impl Iterator<Item = Lit> {
        let literals = Var::all(self.variable_count()).flat_map(Var::literals);
        literals.filter(|&literal| self.pins.has(literal))
    }

    pub(crate) fn retract_all(&mut self) {
        for literal in Var::all(self.variable_count()).flat_map(Var::literals) {
            self.set_assumed(literal, false);
        }
    }

    /// The best solution, or two assumptions that clash; one that fails alone stands twice.
    pub(crate) fn solve(
        &mut self,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Found<'w, W>, [Lit; 2]>, Error> {
        let Self { structure, answer, pins, flows, touched, is_touched, place } = self;
        if let Err(clash) = pins.propagate(touched, structure) {
            return Ok(Outcome::Unsolvable(clash));
        }
        // What is fixed is closed, and so can overrule any solution.
        let fixed = pins.fixed();
        answer.adopt(fixed.trail().iter().copied().map(Lit::new), structure, workspace)?;

        for at in (0..touched.len()).rev() {
            if flows.solve(touched[at], Setting { structure, fixed }, answer, control, workspace)? {
                is_touched.remove(touched[at]);
                touched[at] = touched[touched.len() - 1];
                touched.pop();
            }
        }
        let lower_bound = match touched[..] {
            [] => answer.total().try_clone()?,
            _ => part::improve(touched, structure, fixed, place, answer, control, workspace)?,
        };
        if lower_bound == *answer.total() {
            touched.iter().for_each(|&component| is_touched.remove(component));
            touched.clear();
        }
        let (chosen, cost) = (answer.chosen().copy_in(workspace)?, answer.total().try_clone()?);
        control.report(cost.to_integer(), lower_bound.to_integer());
        Ok(Outcome::Solved(Found { chosen, cost, lower_bound }))
    }

    fn touch(&mut self, component: u32) {
        if self.is_touched.insert_new(component) {
            self.touched.push(component);
        }
    }
}
