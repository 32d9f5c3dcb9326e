//! What is left of a poset and its levels, once the earlier levels have been settled.

use super::terms::{Term, levels, pack, split_block};
use crate::closure::Forest;
use crate::graph::{Digraph, Partial, Sides, Var};
use crate::model::Objective;
use crate::model::Optimizer;
use crate::poset::{Contraction, Image, StoredPoset};
use crate::roommates::optimal::optimizer::cheapest;
use crate::sort::sort;
use crate::{Buffer, Control, Element, Error, Subset, Violation, Workspace};

/// What every step needs.
pub(super) struct Context<'a, 'c, 'w> {
    /// The size of a block of levels.
    pub(super) bits: u32,
    pub(super) optimizer: Optimizer<i128>,
    pub(super) control: &'a mut Control<'c>,
    pub(super) workspace: &'a Workspace<'w>,
}

/// Some pairs of an *outer* poset, merged where they must agree, with the terms that still vary.
pub(super) struct Stage<'w> {
    pub(super) poset: StoredPoset<'w>,
    pub(super) sides: Sides<'w>,
    /// In order, none zero, and one for each level and pair.
    terms: Buffer<'w, Term>,
    /// Each outer pair, with the literal that its even literal stands for here.
    pub(super) outer: Buffer<'w, (u32, u32)>,
}

/// Pairs of an outer poset that no arc joins to its other free pairs.
pub(super) struct Scope<'a, P> {
    pub(super) graph: &'a Digraph<'a>,
    pub(super) pairs: P,
    pub(super) terms: &'a [Term],
    /// Scratch, with a number for every outer pair.
    pub(super) places: &'a mut [u32],
}

impl<'w> Stage<'w> {
    /// The pairs of `scope` that `partial` leaves free, with the two literals of each of `ties` made
    /// equal. That leaves none forced.
    pub(super) fn new(
        scope: &mut Scope<'_, impl Iterator<Item = u32> + Clone>,
        partial: &Partial<'_>,
        ties: impl Iterator<Item = (u32, u32)> + Clone,
        context: &mut Context<'_, '_, 'w>,
    ) -> Result<Self, Error> {
        let workspace = context.workspace;
        let (free, mut graph) =
            partial.free_part(scope.graph, scope.pairs.clone(), scope.places, workspace)?;
        let local = |literal: u32| 2 * scope.places[literal as usize / 2] + (literal & 1);
        let ties = ties.filter(|&(a, b)| partial.is_free(a / 2) && partial.is_free(b / 2));
        let backward = ties.map(|(upper, lower)| (local(lower), local(upper)));
        if backward.clone().next().is_some() {
            graph = Digraph::mirrored(graph.node_count(), graph.arcs().chain(backward), workspace)?;
        }
        let contraction =
            Contraction::new(graph, context.control, workspace)?.ok_or(Violation::NoSubset)?;
        let image = |pair: u32| match contraction.image(local(2 * pair)) {
            Image::Literal(literal) => literal,
            Image::Forced(_) => unreachable!("ties join only literals of one side"),
        };
        let outer = workspace.buffer(free.len(), |at| (free[at], image(free[at])))?;
        let sides = Sides::new(contraction.poset.graph(), core::iter::empty(), workspace)?;

        let varying =
            scope.terms.iter().filter(|term| term.amount != 0 && partial.is_free(term.pair));
        let mut terms = workspace.with_capacity(varying.clone().count())?;
        terms.extend(varying.map(|term| {
            let term = Term::new(term.level, image(term.pair), term.amount);
            Term { component: sides.component(Var::new(term.pair)).code(), ..term }
        }));
        add_up(&mut terms);
        Ok(Self { poset: contraction.poset, sides, terms, outer })
    }

    /// The terms of each component.
    pub(super) fn components(&self) -> impl Iterator<Item = &[Term]> {
        self.terms.chunk_by(|a, b| a.component == b.component)
    }

    /// Settles levels until each component has one block of them left, or has a crossing. Chooses
    /// the literals that this fixes, in a set of the outer poset.
    pub(super) fn settled(
        mut self,
        chosen: &mut Subset<'_>,
        context: &mut Context<'_, '_, 'w>,
    ) -> Result<Self, Error> {
        let bits = context.bits;
        while self.components().any(|terms| !split_block(terms, bits).1.is_empty()) {
            if context.control.should_stop() {
                return Err(Error::Stopped);
            }
            let mut partial = Partial::new(self.poset.pair_count(), context.workspace)?;
            self.peel(&mut partial, &mut context.workspace.with_capacity(self.poset.pair_count())?);
            if !partial.trail().is_empty() {
                self = self.narrowed(&partial, core::iter::empty(), chosen, context)?;
                partial = Partial::new(self.poset.pair_count(), context.workspace)?;
            }
            let Some(flow) = self.flow_of_first_blocks(&mut partial, context)? else { break };
            self = self.narrowed(&partial, flow.carrying(), chosen, context)?;
        }
        Ok(self)
    }

    /// Fixes each level, from the first, at which every term can have its cheaper literal. One long
    /// list gives many such levels, and together they take linear time.
    fn peel(&self, partial: &mut Partial<'_>, scratch: &mut Buffer<'_, u32>) {
        for terms in self.components() {
            for level in levels(terms) {
                let before = partial.trail().len();
                scratch.clear();
                scratch.extend(
                    level
                        .iter()
                        .filter(|term| partial.is_free(term.pair))
                        .map(Term::cheaper_literal),
                );
                if !scratch
                    .iter()
                    .all(|&literal| partial.assume(self.poset.graph(), literal).is_ok())
                {
                    partial.undo_to(before);
                    break;
                }
            }
        }
    }

    /// Solves the first block of each component that has more, and no crossing; `None` if there is no
    /// such. The best sets are those that hold what this adds to `partial`, and both ends or neither
    /// of each arc that carries flow.
    fn flow_of_first_blocks(
        &mut self,
        partial: &mut Partial<'_>,
        context: &mut Context<'_, '_, 'w>,
    ) -> Result<Option<Forest<'w, i128>>, Error> {
        let (graph, workspace) = (self.poset.graph(), context.workspace);
        let (mut objective, mut any) =
            (Objective::<i128>::zero(self.poset.pair_count(), workspace)?, false);
        for terms in self.terms.chunk_by_mut(|a, b| a.component == b.component) {
            let (block, rest) = split_block(terms, context.bits);
            if !rest.is_empty() && self.sides.is_balanced(Var::new(block[0].pair)) {
                pack(block, &mut objective.gains);
                let settled = block.len();
                terms[..settled].iter_mut().for_each(|term| term.amount = 0);
                any = true;
            }
        }
        if !any {
            return Ok(None);
        }
        let mut flow = Forest::new(graph.node_count(), 0, workspace)?;
        if !flow.solve(graph, |Element(literal)| objective.gain(literal), context.control)? {
            return Err(Error::Stopped);
        }
        let mut in_all = Subset::empty(graph.node_count(), workspace)?;
        flow.mark_smallest(graph, &mut in_all)?;
        in_all
            .indices()
            .try_for_each(|literal| partial.assume(graph, literal))
            .map_err(|_| Violation::NoSubset)?;
        Ok(Some(flow))
    }

    fn narrowed(
        mut self,
        partial: &Partial<'_>,
        ties: impl Iterator<Item = (u32, u32)> + Clone,
        chosen: &mut Subset<'_>,
        context: &mut Context<'_, '_, 'w>,
    ) -> Result<Self, Error> {
        let places = &mut context.workspace.filled(self.poset.pair_count(), 0)?[..];
        let pairs = 0..places.len() as u32;
        let mut scope = Scope { graph: self.poset.graph(), pairs, terms: &self.terms, places };
        let inner = Self::new(&mut scope, partial, ties, context)?;
        let mut kept = 0;
        for at in 0..self.outer.len() {
            let (pair, literal) = self.outer[at];
            if partial.is_free(literal / 2) {
                let (_, image) = inner.outer[places[literal as usize / 2] as usize];
                self.outer[kept] = (pair, image ^ (literal & 1));
                kept += 1;
            } else {
                chosen.choose(2 * pair + u32::from(!partial.held().has(literal)));
            }
        }
        self.outer.truncate(kept);
        Ok(Self { outer: self.outer, ..inner })
    }

    /// The first block of each component, as plain costs.
    pub(super) fn first_blocks(
        &self,
        context: &Context<'_, '_, 'w>,
    ) -> Result<Objective<'w, i128>, Error> {
        let mut objective = Objective::zero(self.poset.pair_count(), context.workspace)?;
        self.components()
            .for_each(|terms| pack(split_block(terms, context.bits).0, &mut objective.gains));
        Ok(objective)
    }

    /// A set that is best at the first block of each component, and whether that is proven.
    pub(super) fn best_at_first_blocks(
        &self,
        context: &mut Context<'_, '_, 'w>,
    ) -> Result<(Subset<'w>, bool), Error> {
        let objective = self.first_blocks(context)?;
        let found = cheapest(
            &self.poset,
            &objective,
            context.optimizer,
            context.control,
            context.workspace,
        )?;
        Ok((found.chosen, found.cost == found.lower_bound))
    }

    /// Chooses the literals of the outer poset that `inner` stands for.
    pub(super) fn write(&self, inner: &Subset<'_>, chosen: &mut Subset<'_>) {
        self.outer
            .iter()
            .for_each(|&(pair, literal)| chosen.choose(2 * pair + u32::from(!inner.has(literal))));
    }
}

/// Sorts the terms, adds up those of one level and pair, and drops those that come to zero.
fn add_up(terms: &mut Buffer<'_, Term>) {
    sort(terms);
    let (mut kept, mut start) = (0, 0);
    while let Some(&first) = terms.get(start) {
        let same = terms[start..]
            .iter()
            .take_while(|term| (term.level, term.pair) == (first.level, first.pair));
        let (count, amount) =
            same.fold((0, 0), |(count, sum), term| (count + 1, sum + term.amount));
        if amount != 0 {
            terms[kept] = Term { amount, ..first };
            kept += 1;
        }
        start += count;
    }
    terms.truncate(kept);
}
