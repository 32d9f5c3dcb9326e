//! The large balanced components, each of which keeps the flow of one side.
//!
//! Assumptions change no edge. A fixed variable gets just enough gain to pay for all its priced
//! edges, or to lose as much. Some best closure then agrees with all that is fixed, and any other
//! becomes one when it is overruled.

use super::answer::Answer;
use super::structure::Structure;
use crate::closure::{Forest, KeptFlow};
use crate::cost::Weight;
use crate::engine::params::LEAST_KEPT_VARIABLES;
use crate::graph::{Digraph, Lit, NONE, Partial};
use crate::memory::Footprint;
use crate::model::{PricedEdge, Size};
use crate::{Buffer, Control, Element, Error, OutOfMemory, Subset, Workspace};

/// What a flow reads.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) structure: &'a Structure<'a>,
    pub(super) fixed: &'a Partial<'a>,
}

#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(super) struct Flows<'w, W> {
    /// For each component, its place in `flows`, or `NONE` if it keeps no flow.
    places: Buffer<'w, u32>,
    /// `None` before the first solve, and after an error or a new price.
    flows: Buffer<'w, Option<Flow<'w, W>>>,
}

impl<'w, W: Weight> Flows<'w, W> {
    pub(super) fn new(
        structure: &Structure<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, OutOfMemory> {
        let mut count = 0;
        let places = workspace.buffer(structure.component_count(), |component| {
            let mut members = structure.members(component as u32);
            let keeps = members.len() >= LEAST_KEPT_VARIABLES
                && members.next().is_some_and(|first| structure.sides.is_balanced(first));
            count += u32::from(keeps);
            if keeps { count - 1 } else { NONE }
        })?;
        Ok(Self { places, flows: workspace.buffer(count as usize, |_| None)? })
    }

    /// With every flow that it may start.
    pub(super) const fn footprint(size: Size) -> Footprint {
        let variables = size.variables;
        let most = variables / LEAST_KEPT_VARIABLES;
        let lists = Footprint::of::<u32>(variables).and::<Option<Flow<W>>>(most);
        if most == 0 {
            return lists;
        }
        // Cutting a buffer in two adds less than twice what it takes for one value.
        let least = Size { variables: 1, conflicts: 1, priced: (size.priced > 0) as usize };
        let cuts = Flow::<W>::footprint(least).times(2 * most);
        lists.then(Flow::<W>::footprint(size)).then(cuts)
    }

    fn slot(&mut self, component: u32) -> Option<&mut Option<Flow<'w, W>>> {
        self.flows.get_mut(self.places[component as usize] as usize)
    }

    pub(super) fn note_cost(&mut self, literal: Lit, structure: &Structure<'_>) {
        if let Some(Some(flow)) = self.slot(structure.component_of(literal)) {
            let node = structure.rank(literal.var());
            flow.stale.extend(flow.is_stale.insert_new(node).then_some(node));
        }
    }

    pub(super) fn note_assumption(&mut self, component: u32) {
        if let Some(Some(flow)) = self.slot(component) {
            flow.in_step = false;
        }
    }

    pub(super) fn forget(&mut self, component: u32) {
        self.slot(component).map(Option::take);
    }

    /// Makes the component's part of `answer` best. False if it keeps no flow, or if stopped.
    pub(super) fn solve(
        &mut self,
        component: u32,
        setting: Setting<'_>,
        answer: &mut Answer<'_, W>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<bool, Error> {
        let Some(slot) = self.slot(component) else { return Ok(false) };
        let (mut flow, finished) = match slot.take() {
            Some(flow) => flow.resume(setting, answer, control)?,
            None if has_a_reward(component, setting.structure, answer) => return Ok(false),
            None => Flow::start(component, setting, answer, control, workspace)?,
        };
        if finished {
            flow.write(setting, answer, workspace)?;
        }
        flow.in_step = finished;
        *slot = Some(flow);
        Ok(finished)
    }
}

/// A node is a variable's rank in its component.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
struct Flow<'w, W> {
    /// Each node's literal on the side that the flow runs on.
    side: Buffer<'w, Lit>,
    needs: Digraph<'w>,
    needed_by: Digraph<'w>,
    kept: KeptFlow<'w, W>,
    /// The gains that the flow has.
    gains: Buffer<'w, W>,
    /// The nodes whose costs have changed since.
    stale: Buffer<'w, u32>,
    is_stale: Subset<'w>,
    /// The closure that was last written to the answer.
    written: Subset<'w>,
    /// Whether the answer still has that closure, and the same variables are fixed.
    in_step: bool,
}

impl<'w, W: Weight> Flow<'w, W> {
    /// A flow from cold, and whether it finished.
    fn start(
        component: u32,
        setting: Setting<'_>,
        answer: &Answer<'_, W>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<(Self, bool), Error> {
        let structure = setting.structure;
        let side = lighter_side(component, structure, answer, workspace)?;
        let (count, node) = (side.len(), |literal: Lit| structure.rank(literal.var()));
        let arcs = side.iter().zip(0..).flat_map(|(literal, tail)| {
            structure.hard.needs(*literal).map(move |head| (tail, node(head)))
        });
        let needs = Digraph::from_arcs(count, arcs, workspace)?;
        let needed_by = Digraph::from_arcs(count, needs.arcs().map(|(a, b)| (b, a)), workspace)?;

        let edges =
            structure.edges_from(structure.members(component), answer.priced()).map(|edge| {
                let [first, second] = edge.ends.map(node);
                let on_side = side[first as usize] == edge.ends[0];
                let (tail, head) = if on_side { (first, second) } else { (second, first) };
                (tail, head, &edge.both, &edge.neither)
            });
        let mut forest = Forest::<W>::new(count, edges.clone().count(), workspace)?;
        forest.refill(count, edges)?;
        let mut kept = KeptFlow::new(forest, workspace)?;
        let gains = workspace.try_buffer(count, |node| gain(side[node], setting, answer))?;
        let finished =
            kept.solve(&needs, |node: Element| gains[node.index()].try_clone(), control)?;
        let flow = Self {
            stale: workspace.with_capacity(count)?,
            is_stale: Subset::empty(count, workspace)?,
            written: Subset::empty(count, workspace)?,
            in_step: false,
            side,
            needs,
            needed_by,
            kept,
            gains,
        };
        Ok((flow, finished))
    }

    const fn footprint(Size { variables: nodes, conflicts: arcs, priced }: Size) -> Footprint {
        Footprint::of::<Lit>(nodes)
            .then(Digraph::footprint(nodes, arcs).times(2))
            .then(KeptFlow::<W>::footprint(nodes, priced))
            .and::<W>(nodes)
            .and::<u32>(nodes)
            .then(Subset::footprint(nodes).times(2))
    }

    /// Gives the flow the gains that have changed, and says whether it then finished.
    fn resume(
        mut self,
        setting: Setting<'_>,
        answer: &Answer<'_, W>,
        control: &mut Control<'_>,
    ) -> Result<(Self, bool), Error> {
        if !self.in_step {
            self.stale.clear();
            self.stale.extend(0..self.side.len() as u32);
        }
        while let Some(node) = self.stale.pop() {
            self.is_stale.remove(node);
            let new = gain(self.side[node as usize], setting, answer)?;
            let old = &mut self.gains[node as usize];
            if new != *old {
                self.kept.add_gain(node, new.minus(old)?)?;
                *old = new;
            }
        }
        let finished = self.kept.resume(&self.needs, Some(&self.needed_by), control)?;
        Ok((self, finished))
    }

    fn write(
        &mut self,
        setting: Setting<'_>,
        answer: &mut Answer<'_, W>,
        workspace: &Workspace<'_>,
    ) -> Result<(), Error> {
        let closure = self.kept.closure(&self.needs)?;
        // `written` first becomes the nodes that may differ from the answer.
        if self.in_step {
            let words = self.written.words_mut().iter_mut();
            words.zip(closure.words()).for_each(|(old, new)| *old ^= new);
        } else {
            (0..self.side.len() as u32).for_each(|node| self.written.insert(node));
        }
        let literal = |node: u32| self.side[node as usize].flipped_if(!closure.has(node));
        let literals = self.written.indices().map(literal);
        let free = literals.filter(|literal| setting.fixed.is_free(literal.var().code()));
        answer.adopt(free, setting.structure, workspace)?;
        self.written.words_mut().copy_from_slice(closure.words());
        Ok(())
    }
}

/// Whether a priced edge of the component has a negative price, which no arc of a flow can have.
fn has_a_reward<W: Weight>(
    component: u32,
    structure: &Structure<'_>,
    answer: &Answer<'_, W>,
) -> bool {
    let is_reward = |edge: &PricedEdge<W>| edge.both.sign().is_lt() || edge.neither.sign().is_lt();
    structure.edges_from(structure.members(component), answer.priced()).any(is_reward)
}

/// The side whose total gain is not above zero, on which a flow is quicker.
fn lighter_side<'w, W: Weight>(
    component: u32,
    structure: &Structure<'_>,
    answer: &Answer<'_, W>,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, Lit>, Error> {
    let mut side = workspace.with_capacity(structure.members(component).len())?;
    side.extend(structure.members(component).map(|member| structure.sides.first_side(member)));
    let heavier = W::total(side.iter().map(|&literal| answer.gain(literal)))?.sign().is_gt();
    side.iter_mut().for_each(|literal| *literal = literal.flipped_if(heavier));
    Ok(side)
}

/// The gain that the flow should have for `literal`.
#[inline]
fn gain<W: Weight>(literal: Lit, setting: Setting<'_>, answer: &Answer<'_, W>) -> Result<W, Error> {
    if setting.fixed.is_free(literal.var().code()) {
        return answer.gain(literal);
    }
    let edges = setting.structure.edges_at(literal.var(), answer.priced());
    let prices = W::total(edges.map(|edge| edge.both.plus(&edge.neither)))?;
    if setting.fixed.held().holds(literal) { Ok(prices) } else { prices.negated() }
}
