//! The heuristic order: every bound and heuristic that pays on real inputs, with no guarantee.

use super::aids::Aids;
use super::choice::{Crossing, on_column, on_crossing, on_variable};
use super::goal::{Node, Verdict};
use crate::cost::Weight;
use crate::engine::estimate::{estimate, search_locally, solve_if_narrow};
use crate::engine::exact::blocks::settle_blocks;
use crate::engine::exact::elimination::{Eliminated, eliminate};
use crate::engine::meter::{Meter, optional, scans};
use crate::engine::orientation::{Orientation, are_few};
use crate::engine::params::{
    Ascent, FIRST_SEARCH_SCANS, LATER_SEARCH_SCANS, LONGEST_REST, NODES_ON_CROSSINGS, PATIENCE,
    primal_share,
};
use crate::engine::primal::{LocalSearch, Wish, by_value, polish};
use crate::engine::relax::Planes;
use crate::engine::standing::Focus;
use crate::engine::state::{Mark, State};
use crate::engine::tools::Tools;
use crate::engine::view::View;
use crate::memory::Footprint;
use crate::model::{Optimizer, Size};
use crate::{Buffer, Error, OutOfMemory, Workspace};

/// A part that is made when it is first needed, since most problems never get that far.
enum Lazy<T> {
    Unmade,
    Made(T),
    /// There was no memory for it, and the search does without.
    Refused,
}

impl<T> Lazy<T> {
    fn get(&mut self, make: impl FnOnce() -> Result<T, OutOfMemory>) -> Option<&mut T> {
        if let Self::Unmade = self {
            *self = make().map_or(Self::Refused, Self::Made);
        }
        self.made()
    }

    fn made(&mut self) -> Option<&mut T> {
        if let Self::Made(part) = self { Some(part) } else { None }
    }
}

/// The aids of the default search.
pub(crate) struct Heuristics<'h, 'w, W> {
    /// The search that solves a block, if blocks are to be solved.
    for_blocks: Option<Optimizer<W>>,
    workspace: &'h Workspace<'w>,
    /// No view is larger than this.
    size: Size,
    planes: Lazy<Planes<'w>>,
    local_search: Lazy<LocalSearch<'w>>,
    /// The crossing pairs of the component in hand, if they are few.
    crossings: Buffer<'w, Crossing>,
    /// Whether local search found a better solution in its last turn.
    has_improved: bool,
}

impl<'h, 'w, W: Weight> Heuristics<'h, 'w, W> {
    pub(crate) fn new(for_blocks: Option<Optimizer<W>>, workspace: &'h Workspace<'w>) -> Self {
        Self {
            for_blocks,
            workspace,
            size: Size::default(),
            planes: Lazy::Unmade,
            local_search: Lazy::Unmade,
            crossings: Buffer::new(),
            has_improved: false,
        }
    }

    /// Of all that it keeps from one node to the next, for views of `size` in a state of size `whole`.
    pub(crate) const fn footprint(whole: Size, size: Size) -> Footprint {
        let crossings = Orientation::footprint(size.variables).and::<Crossing>(size.variables);
        // The crossings of one component lie below the planes, and those of the next may not fit there.
        LocalSearch::footprint(size)
            .then(crossings)
            .then(Planes::footprint(whole, size))
            .then(crossings)
    }

    fn local_search(&mut self) -> Option<&mut LocalSearch<'w>> {
        self.local_search.get(|| LocalSearch::new(self.size, self.workspace))
    }

    fn few_crossings(&self, view: &View<'_>) -> Result<Buffer<'w, Crossing>, OutOfMemory> {
        let mut orientation = Orientation::new(view.len(), self.workspace)?;
        let count = orientation.orient_well(&view.graph);
        let kept = if are_few(count, view.len()) { count } else { 0 };
        let mut crossings = self.workspace.with_capacity(kept)?;
        crossings.extend(orientation.crossings_in(view, &view.graph));
        Ok(crossings)
    }
}

impl<W: Weight> Aids<W> for Heuristics<'_, '_, W> {
    fn expect(&mut self, largest: Size) {
        self.size = largest;
    }

    fn estimate(
        &mut self,
        focus: &mut Focus<'_, '_, W>,
        state: &State<'_, W>,
        tools: &mut Tools<'_, W>,
        meter: &mut Meter<'_, '_>,
    ) -> Result<(), Error> {
        let workspace = self.workspace;
        let allowance = scans(meter.thresholds.elimination_scans, focus.part.scope.size().total());
        solve_if_narrow(focus, state, tools, allowance, meter, workspace)?;
        if !focus.is_open(meter.control)? {
            return Ok(());
        }
        match self.local_search() {
            Some(search) => estimate(focus, state, tools, search, meter, workspace),
            None => Ok(()),
        }
    }

    fn begin(&mut self, view: &View<'_>, meter: &Meter<'_, '_>) -> Result<(), Error> {
        self.planes.made().into_iter().for_each(Planes::forget);
        self.has_improved = false;
        self.crossings = Buffer::new();
        if view.priced.is_empty() && view.len() >= meter.thresholds.small {
            self.crossings = optional(self.few_crossings(view))?.unwrap_or(Buffer::new());
        }
        Ok(())
    }

    fn undo(&mut self, mark: Mark) {
        self.planes.made().into_iter().for_each(|planes| planes.undo(mark));
    }

    fn take_turn(
        &mut self,
        focus: &mut Focus<'_, '_, W>,
        root: &State<'_, W>,
        tools: &mut Tools<'_, W>,
        allowance: u64,
        tree_has_improved: bool,
        meter: &mut Meter<'_, '_>,
    ) -> Result<(), Error> {
        let effort = allowance / primal_share(self.has_improved, tree_has_improved);
        let Some(search) = self.local_search.made() else { return Ok(()) };
        self.has_improved = search_locally(focus, root, tools, search, effort, meter)?;
        solve_if_narrow(focus, root, tools, allowance, meter, self.workspace)
    }

    fn decide(
        &mut self,
        node: &mut Node<'_, '_, W>,
        state: &State<'_, W>,
        tools: &mut Tools<'_, W>,
        meter: &mut Meter<'_, '_>,
    ) -> Result<Verdict, Error> {
        let Tools { view, scaled, candidate, .. } = tools;
        if view.len() <= node.goal.narrow_at {
            node.goal.narrow_at = view.len() / 2;
            let allowance = scans(meter.thresholds.elimination_scans, view.size().total());
            match optional(eliminate(state, view, candidate, allowance, meter, self.workspace))? {
                Some(Eliminated::Solved) => {
                    return node.offer(state, view, candidate).map(|_| Verdict::Closed);
                }
                Some(Eliminated::NoSolution) => return Ok(Verdict::Closed),
                Some(Eliminated::GaveUp) | None => {}
            }
        }
        let is_first = !core::mem::replace(&mut node.goal.has_blocks_settled, true);
        let may_have_blocks = is_first && view.len() >= meter.thresholds.small;
        if let Some(solve) = self.for_blocks.filter(|_| may_have_blocks) {
            optional(settle_blocks(state, view, solve, node.steps, meter, self.workspace))?;
            if !node.steps.is_empty() {
                return Ok(Verdict::Again);
            }
        }
        if 2 * node.goal.branchings < NODES_ON_CROSSINGS {
            if let Some(step) = on_crossing(state, view, scaled, &self.crossings) {
                return Ok(Verdict::Branch(step));
            }
        }
        let (whole, size, workspace) = (state.size(), self.size, self.workspace);
        let is_large = scaled.leading(view) >= meter.thresholds.small;
        match is_large.then(|| self.planes.get(|| Planes::new(whole, size, workspace))).flatten() {
            Some(planes) => {
                let local_search = self.local_search.get(|| LocalSearch::new(size, workspace));
                planes.load(state, *node.scope, view, scaled);
                let verdict = tighten(node, state, tools, planes, local_search, meter);
                planes.store(state, *node.scope);
                verdict
            }
            None => Ok(Verdict::Branch(on_variable(view, scaled))),
        }
    }
}

/// Bounds by cutting planes and rounds their solution, for as long as that improves the incumbent
/// and the turn lasts.
fn tighten<W: Weight>(
    node: &mut Node<'_, '_, W>,
    state: &State<'_, W>,
    tools: &mut Tools<'_, W>,
    planes: &mut Planes<'_>,
    mut local_search: Option<&mut LocalSearch<'_>>,
    meter: &mut Meter<'_, '_>,
) -> Result<Verdict, Error> {
    let Tools { view, scaled, candidate, rounding, relaxation, .. } = tools;
    let is_first = !core::mem::replace(&mut node.goal.has_planes, true);
    let (patience, effort) = match is_first {
        true => (Ascent::of(view.size()).first_patience, FIRST_SEARCH_SCANS),
        false => (PATIENCE, LATER_SEARCH_SCANS),
    };
    loop {
        let needed = scaled.needed_to_beat(state, view, &node.lacking(state)?);
        let bound = planes.bound(view, scaled, needed, patience, meter);
        if let Some(bound) = scaled.unscaled(view, bound) {
            node.lower_ceiling(state, bound)?;
        }
        if bound < needed || node.goal.is_closed()? {
            return Ok(Verdict::Closed);
        }

        let (values, components) = (planes.values(), &mut relaxation.components);
        let mut wish = |variable| by_value(view, scaled, values, variable);
        let has_solution = match local_search.as_mut().filter(|_| !view.priced.is_empty()) {
            Some(search) => {
                let literal = search.spanning.follow(view, scaled, values);
                let mut wish = |variable| Wish { literal: literal(variable), ..wish(variable) };
                rounding.round(candidate, view, &mut wish, components)
            }
            None => rounding.round(candidate, view, &mut wish, components),
        };
        if !has_solution {
            return Ok(Verdict::Closed);
        }
        polish(candidate, view, scaled);
        let mut has_improved = node.offer(state, view, candidate)?;
        let is_resting = node.goal.rest > 0 || (has_improved && is_first);
        node.goal.rest = node.goal.rest.saturating_sub(1);
        if let Some(search) = local_search.as_mut().filter(|_| !is_resting) {
            search.improve(candidate, view, scaled, scans(effort, view.size().total()), meter);
            let is_better = node.offer(state, view, candidate)?;
            node.goal.failures =
                if is_better { 0 } else { LONGEST_REST.min(node.goal.failures + 1) };
            (node.goal.rest, has_improved) = (node.goal.failures, has_improved || is_better);
        }

        if node.goal.is_closed()? {
            return Ok(Verdict::Closed);
        } else if meter.is_stopped() {
            return Ok(Verdict::Paused);
        } else if !has_improved {
            planes.implied(view, needed, node.steps);
            return Ok(match node.steps.is_empty() {
                true => Verdict::Branch(on_column(view, scaled, planes.values())),
                false => Verdict::Again,
            });
        } else if !meter.is_before(node.until) {
            // The incumbent may improve any number of times, and the bounded order must get its turn.
            node.goal.has_planes = !is_first;
            return Ok(Verdict::Paused);
        }
    }
}
