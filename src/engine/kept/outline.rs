//! The changes, and the outline of a solve.

use super::answer::Answer;
use super::flow::{Flows, Setting};
use super::pins::Pins;
use super::structure::Structure;
use crate::cost::Weight;
use crate::graph::{Digraph, Lit, StrongComponents, Var};
use crate::memory::Footprint;
use crate::model::{Found, FreePart, Listed, Optimizer, Places, PricedEdge, Request, Shape, Size};
use crate::{Buffer, Control, Error, Outcome, Subset, Workspace};

/// A problem with costs on its literals, its assumptions, and its latest solution.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Kept<'w, W> {
    structure: Structure<'w>,
    answer: Answer<'w, W>,
    pins: Pins<'w>,
    flows: Flows<'w, W>,
    /// The components whose part of the answer is not known to be best.
    touched: Buffer<'w, u32>,
    is_touched: Subset<'w>,
    places: Places<'w>,
    optimizer: Optimizer<W>,
    shape: Shape,
}

impl<'w, W: Weight> Kept<'w, W> {
    /// `None` if the hard edges have no solution. It holds the request's start if that is one.
    pub(crate) fn new(
        hard: Digraph<'w>,
        listed: Listed<'w, W>,
        optimizer: Optimizer<W>,
        request: Request<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Option<Self>, Error> {
        let strong = StrongComponents::new(&hard, workspace)?;
        if strong.contradiction().is_some() {
            return Ok(None);
        }
        let chosen = match request.start.filter(|start| hard.broken_arc(start).is_none()) {
            Some(start) => start.copy_in(workspace)?,
            None => strong.lower_literals(workspace)?,
        };
        drop(strong);
        let structure = Structure::new(hard, &listed.priced, workspace)?;
        let components = structure.component_count();
        let mut kept = Self {
            answer: Answer::new(listed, chosen)?,
            pins: Pins::new(structure.variable_count(), components, workspace)?,
            flows: Flows::new(&structure, workspace)?,
            touched: workspace.with_capacity(components)?,
            is_touched: Subset::empty(components, workspace)?,
            places: Places::new(structure.variable_count(), workspace)?,
            structure,
            optimizer,
            shape: request.shape,
        };
        (0..components as u32).for_each(|component| kept.touch(component));
        Ok(Some(kept))
    }

    /// Without what it is given, and with any solves, each of which takes `optimizer`.
    pub(crate) const fn footprint(size: Size, optimizer: Footprint) -> Footprint {
        let variables = size.variables;
        let search = FreePart::footprint::<W>(size)
            .then(optimizer)
            .scratch(Footprint::growing::<Lit>(variables));
        StrongComponents::footprint(2 * variables)
            .then(Subset::footprint(2 * variables))
            .then(Structure::footprint(variables, size.priced))
            .then(Pins::footprint(variables, variables))
            .then(Flows::<W>::footprint(size))
            .and::<u32>(variables)
            .then(Subset::footprint(variables))
            .then(Places::footprint(variables))
            .scratch(search)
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

    /// Sets what the priced edge at `place` costs if both its ends hold, and nothing if neither does.
    pub(crate) fn set_price(&mut self, place: u32, price: W) -> Result<(), Error> {
        let edge = &self.answer.priced()[place as usize];
        if edge.both != price {
            let ends = edge.ends;
            self.answer
                .replace_edges(&[place], PricedEdge { ends, both: price, neither: W::zero() })?;
            self.note_price(ends[0]);
        }
        Ok(())
    }

    /// Puts `new` in place of all the priced edges that have its ends, or the duals of both. Returns
    /// false if there is none.
    pub(crate) fn replace_edges(&mut self, new: PricedEdge<W>) -> Result<bool, Error> {
        let end = new.ends[0];
        let is_found =
            self.answer.replace_edges(self.structure.incidence.places(end.var()), new)?;
        if is_found {
            self.note_price(end);
        }
        Ok(is_found)
    }

    fn note_price(&mut self, end: Lit) {
        let component = self.structure.component_of(end);
        self.flows.forget(component);
        self.touch(component);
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
        let Self { structure, answer, pins, flows, touched, is_touched, .. } = self;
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
            _ => self.search_touched(control, workspace)?,
        };
        let Self { answer, touched, is_touched, .. } = self;
        if lower_bound == *answer.total() {
            touched.iter().for_each(|&component| is_touched.remove(component));
            touched.clear();
        }
        let (chosen, cost) = (answer.chosen().copy_in(workspace)?, answer.total().try_clone()?);
        control.report(cost.to_integer(), lower_bound.to_integer());
        Ok(Outcome::Solved(Found { chosen, cost, lower_bound }))
    }

    /// Searches the free variables of the touched components, and takes the solution found if it is
    /// cheaper. Returns a bound on the whole problem, given that the other components are solved.
    fn search_touched(
        &mut self,
        control: &mut Control<'_>,
        workspace: &Workspace<'_>,
    ) -> Result<W, Error> {
        let Self { structure, answer, pins, touched, places, .. } = self;
        let members = touched.iter().flat_map(|&component| structure.members(component));
        let part =
            FreePart::new(&structure.hard, pins.fixed(), members.clone(), places, workspace)?;
        let edges = structure.edges_from(members, answer.priced());
        let mut terms = part.terms(|variable| answer.gain(variable.even()), edges, workspace)?;
        let start = part.calibrate(&mut terms, answer.chosen(), answer.total(), workspace)?;

        let request = Request { shape: self.shape, start: Some(&start), ..Request::default() };
        let found = part.optimize(&terms, self.optimizer, request, control, workspace)?;
        if found.cost < *answer.total() {
            answer.adopt(part.lift(&found.chosen), structure, workspace)?;
        }
        Ok(found.lower_bound)
    }

    fn touch(&mut self, component: u32) {
        if self.is_touched.insert_new(component) {
            self.touched.push(component);
        }
    }
}
