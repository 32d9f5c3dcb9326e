//! Any mirror poset, renumbered as literals.

use super::{ClosureCostOracle, MirrorPoset, Solution, Subset};
use crate::cost::{Arithmetic, Cost};
use crate::graph::{Digraph, Key, Lit, NONE, Var};
use crate::memory::{Footprint, into_owned};
use crate::model::{Found, Objective};
use crate::traits::{check_cost_count, checked_count, in_range};
use crate::{Buffer, Element, Error, OutOfMemory, Violation, Workspace};

/// A copy of a mirror poset on literals, with the way back to its elements.
///
/// Pairs are numbered by their lesser element, which gets the even literal. Whatever the poset
/// does, the graph is its own mirror image and has no loop or repeated arc. It has cycles, or
/// paths from a literal to its dual, only if the poset breaks the laws.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Paired<'w> {
    pub(crate) graph: Digraph<'w>,
    element_of: Buffer<'w, Element>,
    literal_of: Buffer<'w, u32>,
}

impl<'w> Paired<'w> {
    pub(crate) fn new(poset: &impl MirrorPoset, workspace: &Workspace<'w>) -> Result<Self, Error> {
        Self::with_edges(poset, |element| poset.predecessors(element), workspace)
    }

    /// With `edges`, such as the lower covers, in place of the predecessors.
    pub(crate) fn with_edges<I: Iterator<Item = Element>>(
        poset: &impl MirrorPoset,
        edges: impl Fn(Element) -> I,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let count = checked_count(poset)?;
        let mut element_of = workspace.with_capacity(count)?;
        let mut literal_of = workspace.filled(count, NONE)?;
        for element in (0..count).map(Element::new) {
            if literal_of[element.index()] != NONE {
                continue;
            }
            let dual = poset.dual(element);
            let taken = literal_of[in_range(dual, count)?] != NONE;
            if taken || dual == element || poset.dual(dual) != element {
                return Err(Violation::NotPaired { element, dual }.into());
            }
            for member in [element, dual] {
                literal_of[member.index()] = element_of.len() as u32;
                element_of.push(member);
            }
        }
        let mut paired =
            Self { graph: Digraph::with_capacity(0, 0, workspace)?, element_of, literal_of };
        paired.graph = with_mirror_images(paired.on_literals(edges, workspace)?, workspace)?;
        Ok(paired)
    }

    /// A *relation* is an edge together with its mirror image, whether or not both are given.
    pub(crate) const fn footprint(pairs: usize, relations: usize) -> Footprint {
        let literals = 2 * pairs;
        Footprint::of::<Element>(literals)
            .and::<u32>(literals)
            .then(Digraph::footprint(0, 0))
            .then(Digraph::simplified_footprint(literals, 2 * relations))
            .then(Digraph::simplified_footprint(literals, 4 * relations))
    }

    /// `edges` as they are, but for loops and repeats, renumbered as literals.
    pub(super) fn on_literals<'v, I: Iterator<Item = Element>>(
        &self,
        edges: impl Fn(Element) -> I,
        workspace: &Workspace<'v>,
    ) -> Result<Digraph<'v>, Error> {
        // An element out of range keeps its number, to be reported by that.
        let literal =
            |element: Element| self.literal(element).map_or(element, |it| Element(it.code()));
        let heads = |tail: Element| edges(self.element(Lit::new(tail.0))).map(literal);
        let mut graph = Digraph::gather(self.element_of.len(), heads, workspace)?;
        graph.simplify(workspace)?;
        Ok(graph)
    }

    /// The same poset with its pairs renumbered depth first, so that neighbours lie close in memory.
    /// That pays where the graph is gone over many times.
    pub(crate) fn localized(mut self, workspace: &Workspace<'w>) -> Result<Self, Error> {
        let count = self.element_of.len();
        let mut seen = Subset::empty(count / 2, workspace)?;
        let mut pending = workspace.with_capacity(count / 2)?;
        let mut element_of = workspace.with_capacity(count)?;
        for root in 0..count as u32 / 2 {
            pending.extend(seen.insert_new(root).then_some(root));
            while let Some(pair) = pending.pop() {
                element_of.extend(Var::new(pair).literals().map(|literal| self.element(literal)));
                let near = self.graph.pair_heads(pair).iter().map(|head| head / 2);
                pending.extend(near.filter(|&near| seen.insert_new(near)));
            }
        }
        (0..).zip(element_of.iter()).for_each(|(new, e)| self.literal_of[e.index()] = new);
        let new = |old: u32| self.literal_of[self.element(Lit::new(old)).index()];
        let arcs = self.graph.arcs().map(|(tail, head)| (new(tail), new(head)));
        let graph = Digraph::from_arcs(count, arcs, workspace)?;
        Ok(Self { graph, element_of, literal_of: self.literal_of })
    }

    /// The graph, each literal's element, and each element's literal.
    pub(crate) fn into_parts(self) -> (Digraph<'w>, Buffer<'w, Element>, Buffer<'w, u32>) {
        (self.graph, self.element_of, self.literal_of)
    }

    #[inline]
    pub(crate) fn element(&self, literal: Lit) -> Element {
        self.element_of[literal.index()]
    }

    pub(crate) fn literal(&self, element: Element) -> Result<Lit, Violation> {
        Ok(Lit::new(self.literal_of[in_range(element, self.literal_of.len())?]))
    }

    /// An error about the order of the literals, in the poset's own terms.
    pub(crate) fn rename(&self, error: Error) -> Error {
        error.with_order_renamed(|literal| self.element_of[literal.index()])
    }

    /// The elements of a set of literals.
    pub(crate) fn elements<'v>(
        &self,
        literals: &Subset<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Subset<'v>, OutOfMemory> {
        let mut elements = Subset::empty(self.element_of.len(), workspace)?;
        literals.literals().for_each(|literal| elements.insert(self.element(literal).0));
        Ok(elements)
    }

    /// In a set of elements, takes `literal`'s and drops its dual.
    #[inline]
    pub(crate) fn choose(&self, literal: Lit, elements: &mut Subset<'_>) {
        elements.remove(self.element(!literal).0);
        elements.insert(self.element(literal).0);
    }

    /// The literals of a set of elements.
    pub(crate) fn literals<'v>(
        &self,
        elements: &Subset<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Subset<'v>, Error> {
        elements.check_universe(self.literal_of.len())?;
        let mut literals = Subset::empty(self.literal_of.len(), workspace)?;
        elements.iter().for_each(|element| literals.insert(self.literal_of[element.index()]));
        Ok(literals)
    }

    /// The oracle's costs, on literals.
    pub(crate) fn objective<'v, C: Cost, O: ClosureCostOracle<Cost = C> + ?Sized>(
        &self,
        costs: &O,
        workspace: &Workspace<'v>,
    ) -> Result<Objective<'v, C::Weight>, Error> {
        check_cost_count(costs, self.element_of.len())?;
        let cost = |literal| {
            costs.cost(self.element(Lit::new(literal))).into_weight()?.charged_to(workspace)
        };
        Objective::from_literal_costs(self.element_of.len() / 2, cost, workspace)
    }

    /// An optimiser's answer on literals, in the poset's own terms.
    pub(crate) fn solution<'v, C: Cost>(
        &self,
        found: Found<'_, C::Weight>,
        workspace: &Workspace<'v>,
    ) -> Result<Solution<'v, C>, Error> {
        Solution::new(self.elements(&found.chosen, workspace)?, found.cost, found.lower_bound)
    }
}

into_owned!(Paired<'static> { graph, element_of, literal_of });

/// Adds mirror images, since edges that generate a mirror poset need not come in mirror pairs.
fn with_mirror_images<'w>(
    graph: Digraph<'w>,
    workspace: &Workspace<'w>,
) -> Result<Digraph<'w>, Error> {
    // They nearly always do. Seeing that saves a copy of twice the size, and is quick in short lists.
    const SHORT: usize = 64;
    let seen_mirrored = |tail: u32| {
        graph.heads(tail).iter().fold(true, |all, &head| {
            let others = graph.heads(head ^ 1);
            all && others.len() <= SHORT
                && others.iter().fold(false, |any, &it| any | (it == tail ^ 1))
        })
    };
    if (0..graph.node_count() as u32).all(seen_mirrored) {
        return Ok(graph);
    }
    let mut mirrored = Digraph::mirrored(graph.node_count(), graph.arcs(), workspace)?;
    mirrored.simplify(workspace)?;
    Ok(mirrored)
}
