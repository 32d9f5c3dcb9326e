//! The heuristic order: every bound and heuristic that pays on real inputs, with no guarantee.

use super::choice::{Crossing, on_column, on_crossing, on_variable};
use super::goal::{Node, Verdict};
use crate::cost::Weight;
use crate::model::Size;
use crate::search::exact::blocks::{Solve, settle_blocks};
use crate::search::exact::elimination::{Eliminated, eliminate};
use crate::search::meter::{Meter, optional, scans};
use crate::search::orientation::{Orientation, are_few};
use crate::search::params::{
    Ascent, FIRST_SEARCH_SCANS, LATER_SEARCH_SCANS, LONGEST_REST, NODES_ON_CROSSINGS, PATIENCE,
};
use crate::search::primal::{LocalSearch, Wish, by_value, polish};
use crate::search::relax::Planes;
use crate::search::state::{Mark, State};
use crate::search::tools::Tools;
use crate::search::view::View;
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

/// The parts of the search that an exact answer does not need.
pub(crate) struct Heuristics<'h, 'w, W> {
    solve: Solve<'w, W>,
    pub(crate) workspace: &'h Workspace<'w>,
    /// No view is larger than this.
    size: Size,
    planes: Lazy<Planes<'w>>,
    local_search: Lazy<LocalSearch<'w>>,
    /// The crossing pairs of the component in hand, if they are few.
    crossings: Buffer<'w, Crossing>,
}

impl<'h, 'w, W: Weight> Heuristics<'h, 'w, W> {
    pub(crate) fn new(size: Size, solve: Solve<'w, W>, workspace: &'h Workspace<'w>) -> Self {
        let (planes, local_search) = (Lazy::Unmade, Lazy::Unmade);
        Self { solve, workspace, size, planes, local_search, crossings: Buffer::new() }
    }

    pub(crate) fn local_search(&mut self) -> Option<&mut LocalSearch<'w>> {
        self.local_search.get(|| LocalSearch::new(self.size, self.workspace))
    }

    /// Turns to the component in the view.
    pub(crate) fn begin(&mut self, view: &View<'_>, meter: &Meter<'_, '_>) -> Result<(), Error> {
        self.planes.made().into_iter().for_each(Planes::forget);
        self.crossings = Buffer::new();
        if view.priced.is_empty() && view.len() >= meter.thresholds.small {
            self.crossings = optional(self.few_crossings(view))?.unwrap_or(Buffer::new());
        }
        Ok(())
    }

    fn few_crossings(&self, view: &View<'_>) -> Result<Buffer<'w, Crossing>, OutOfMemory> {
        let mut orientation = Orientation::new(view.len(), self.workspace)?;
        let count = orientation.orient_well(&view.graph);
        let mut crossings =
            self.workspace.with_capacity(if are_few(count, view.len()) { count } else { 0 })?;
        crossings.extend(
            orientation.crossings(&view.graph).map(|ends| ends.map(|it| view.variable(it))),
        );
        Ok(crossings)
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        self.planes.made().into_iter().for_each(|planes| planes.undo(mark));
    }

    /// Decides a connected node in which nothing persists. The view and its scaled gains are filled.
    pub(super) fn decide(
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
        // Blocks are not solved within a block, nor under a budget, which their searches ignore.
        let may_solve_blocks = !meter.control.is_aside() && meter.control.budget().is_none();
        if !core::mem::replace(&mut node.goal.has_blocks_settled, true)
            && may_solve_blocks
            && view.len() >= meter.thresholds.small
        {
            optional(settle_blocks(state, view, self.solve, node.steps, meter, self.workspace))?;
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

/// Bounds by cutting planes and rounds their solution, for as long as that improves the incumbent.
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
        let mut wish = |it| by_value(view, scaled, values, it);
        let has_solution = match local_search.as_mut().filter(|_| !view.priced.is_empty()) {
            Some(search) => {
                let literal = search.spanning.follow(view, scaled, values);
                let mut wish = |it| Wish { literal: literal(it), ..wish(it) };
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
            return Ok(Verdict::Stopped);
        } else if !has_improved {
            planes.implied(view, needed, node.steps);
            return Ok(match node.steps.is_empty() {
                true => Verdict::Branch(on_column(view, scaled, planes.values())),
                false => Verdict::Again,
            });
        }
    }
}
