//! The half-integral relaxation: a maximum closure of all literals, ignoring completeness. With
//! priced edges it is roof duality (Hammer, Hansen and Simeone).
//!
//! A variable with both literals in the closure, or neither, counts as half. The relaxation is
//! persistent: some best solution agrees with it wherever it is whole (Nemhauser and Trotter). The
//! strong components of the residual graph give the best closure with the fewest halves, and those
//! that hold their own duals are the connected components of what stays open.

use crate::closure::{Forest, Link, Residual};
use crate::cost::Weight;
use crate::engine::meter::Meter;
use crate::engine::one_side::OneSide;
use crate::engine::orientation::Orientation;
use crate::engine::params::RELAXATION_SCANS;
use crate::engine::state::{Global, State, Step};
use crate::engine::twice::Twice;
use crate::engine::view::{Local, View};
use crate::graph::{Lit, NONE, StrongComponents, Table, Var};
use crate::memory::Footprint;
use crate::model::Size;
use crate::{Buffer, Element, Error, OutOfMemory, Workspace};

pub(crate) struct Relaxation<'w, W> {
    forest: Forest<'w, W>,
    /// Also scratch for others, between the solves.
    pub(crate) components: StrongComponents<'w>,
    start: Start<'w, W>,
}

/// Where a flow starts from.
struct Start<'w, W> {
    /// The last forest that each literal was in, with parents as the state's literals. Any forest
    /// is a valid start, so these need no undoing.
    hints: Table<'w, Lit<Global>, Link>,
    /// Each priced edge starts half full, which leaves a problem about cuts with nothing to move.
    /// These are the room left on it and its flow, and the gains that the flow leaves.
    halves: Buffer<'w, [W; 2]>,
    gains: Table<'w, Var<Local>, W>,
}

crate::memory::allocate! {
    impl['w, W: Weight] Start<'w, W> => (size: Size) {
        hints: filled(2 * size.variables, Link::ROOT),
        halves: room(size.priced),
        gains: room(size.variables_if_priced()),
    }
}

impl<'w, W: Weight> Relaxation<'w, W> {
    pub(crate) fn new(size: Size, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        Ok(Self {
            forest: Forest::new(2 * size.variables, 2 * size.priced, workspace)?,
            components: StrongComponents::with_capacity(2 * size.variables + 1, workspace)?,
            start: Start::new(size, workspace)?,
        })
    }

    pub(crate) const fn footprint(size: Size) -> Footprint {
        Forest::<W>::footprint(2 * size.variables, 2 * size.priced)
            .then(StrongComponents::capacity_footprint(2 * size.variables + 1))
            .then(Start::<W>::footprint(size))
    }

    /// Solves the first side of a view with no priced edge alone, and keeps its forest and the
    /// mirror image as the start of the next solve. Where few pairs cross, that leaves little to do.
    pub(crate) fn seed(
        &mut self,
        state: &State<'_, W>,
        view: &View<'_>,
        orientation: &Orientation<'_>,
        meter: &mut Meter<'_, '_>,
        workspace: &Workspace<'_>,
    ) -> Result<(), Error> {
        let first = |variable| orientation.first_side(Var::new(variable));
        let literals = workspace.buffer(view.len(), |variable| first(variable as u32).code())?;
        let side = OneSide { graph: &view.graph, literals: &literals };
        self.forest.reshape(0, |_| Link::ROOT);
        let gain = |Element(variable)| state.gain(view.global(first(variable)));
        self.forest.solve(&side, gain, meter.control)?;
        for variable in view.variables().map(Var::code) {
            let Link { parent, upward } = self.forest.link(variable);
            if parent != NONE {
                let [child, parent] = [variable, parent].map(|end| view.global(first(end)));
                self.start.hints[child] = Link { parent: parent.code(), upward };
                self.start.hints[!child] = Link { parent: (!parent).code(), upward: !upward };
            }
        }
        Ok(())
    }

    /// A bound on twice the view's gain. It is the relaxation's optimum unless the search stopped.
    pub(crate) fn solve(
        &mut self,
        state: &State<'_, W>,
        view: &View<'_>,
        meter: &mut Meter<'_, '_>,
    ) -> Result<Twice<W>, Error> {
        meter.spend(RELAXATION_SCANS * view.size().total());
        let (literals, start) = (2 * view.len(), &mut self.start);
        start.fill_halfway(state, view)?;
        let edges =
            view.priced.iter().zip(start.halves.iter()).flat_map(|(&[a, b], [room, flow])| {
                [(a.code(), (!b).code(), room, flow), (b.code(), (!a).code(), room, flow)]
            });
        self.forest.refill(literals, edges)?;
        let gain = |Element(literal)| start.gain(state, view, Lit::new(literal));
        if view.conflicts.len() < view.priced.len() {
            self.forest.solve(&view.graph, gain, meter.control)?;
        } else {
            self.forest.reshape(literals, |literal| start.recall(state, view, Lit::new(literal)));
            self.forest.solve_mirrored(&view.graph, gain, meter.control)?;
            for literal in view.variables().flat_map(Var::literals) {
                let mut link = self.forest.link(literal.code());
                if link.parent != NONE {
                    link.parent = view.global(Lit::new(link.parent)).code();
                }
                start.hints[view.global(literal)] = link;
            }
        }
        let mut twice = self.forest.surplus()?;
        for variable in view.variables() {
            twice.try_add(state.even_gain(view.variable(variable)))?;
        }
        Ok(Twice(twice))
    }

    /// After a solve that was not stopped, lists the literals that can be fixed. If there are none,
    /// half of each variable is the relaxation's only optimum.
    pub(crate) fn persist(&mut self, view: &View<'_>, steps: &mut Buffer<'_, Step>) {
        self.components.find(&Residual::new(&view.graph, &mut self.forest));
        for even in view.variables().map(Var::even) {
            let [own, duals] = [even, !even].map(|literal| self.components.of(literal.code()));
            if own != duals {
                steps.push(Step::fix(view.global(even.flipped_if(duals < own))));
            }
        }
    }

    /// Once nothing persists, how many connected components the view has.
    pub(crate) fn component_count(&self) -> usize {
        // The residual graph has one node of its own, which comes last.
        self.components.count() - 1
    }

    /// Once nothing persists, the variable's connected component.
    pub(crate) fn component(&self, variable: Var<Local>) -> usize {
        self.components.of(variable.even().code()) as usize
    }
}

impl<W: Weight> Start<'_, W> {
    fn fill_halfway(&mut self, state: &State<'_, W>, view: &View<'_>) -> Result<(), Error> {
        self.halves.clear();
        self.gains.clear();
        if view.priced.is_empty() {
            return Ok(());
        }
        for variable in view.variables() {
            self.gains.push(state.gain(view.global(variable.even()))?);
        }
        for (ends, &edge) in view.priced.iter().zip(view.edges.iter()) {
            // Half of a vector, rounded down at its first level, can be negative.
            let flow = state.price(edge).half_down()?.max(W::zero());
            for end in ends {
                let carry = if end.is_odd() { W::try_add } else { W::try_sub };
                carry(&mut self.gains[end.var()], &flow)?;
            }
            self.halves.push([state.price(edge).minus(&flow)?, flow]);
        }
        Ok(())
    }

    #[inline]
    fn gain(&self, state: &State<'_, W>, view: &View<'_>, literal: Lit<Local>) -> Result<W, Error> {
        if view.priced.is_empty() {
            return state.gain(view.global(literal));
        }
        let gain = &self.gains[literal.var()];
        if literal.is_odd() { gain.negated() } else { gain.try_clone() }
    }

    /// The hint for `child` if it is an arc of the view, or else no link.
    #[inline]
    fn recall(&self, state: &State<'_, W>, view: &View<'_>, child: Lit<Local>) -> Link {
        let Link { parent, upward } = self.hints[view.global(child)];
        let parent =
            (parent != NONE).then(|| view.local(state.resolve(Lit::new(parent)))).flatten();
        // An arc down from the parent is found as its mirror image, which is in the child's lists.
        let is_arc = |parent: &Lit<Local>| {
            let [tail, head] = [child, *parent].map(|it| it.flipped_if(!upward).code());
            view.graph.heads(tail).contains(&head)
        };
        parent.filter(is_arc).map_or(Link::ROOT, |parent| Link { parent: parent.code(), upward })
    }
}
