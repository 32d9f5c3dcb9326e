//! The steps of the outline that come before any branching.

use super::exact::elimination::{Eliminated, eliminate};
use super::meter::{Meter, optional, scans};
use super::orientation::{Orientation, are_few};
use super::params::{EARLY_PACKINGS, EARLY_SEARCH_SCANS};
use super::presolve::{Rules, merge_cycles};
use super::primal::{LocalSearch, by_gain, polish};
use super::relax::Packing;
use super::split::split;
use super::standing::{Focus, Part, Standing};
use super::state::{Global, State};
use super::tools::Tools;
use super::twice::Twice;
use super::view::{Local, View};
use crate::cost::Weight;
use crate::graph::{Key, Lit, Var};
use crate::{Buffer, Error, Violation, Workspace};

/// Shrinks the whole problem until neither the rules nor the relaxation can, and leaves the rest in
/// the view. Returns its components, the largest first, or `None` if there is no solution.
pub(crate) fn presolve<'w, W: Weight>(
    state: &mut State<'_, W>,
    may_have_cycles: bool,
    tools: &mut Tools<'_, W>,
    meter: &mut Meter<'_, '_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Buffer<'w, Part<W>>>, Error> {
    let mut scope = state.whole();
    let mut parts = workspace.with_capacity(scope.size().variables.div_ceil(2))?;
    let mut steps = workspace.with_capacity(scope.size().variables)?;
    if may_have_cycles {
        tools.view.fill(state, scope);
        if !merge_cycles(&tools.view, &mut tools.relaxation.components, &mut steps, workspace)? {
            return Ok(None);
        }
    }
    let mut is_cold = true;
    // The relaxation often leaves little, so the costly rules wait for it.
    for rules in [Rules::Cheap, Rules::All] {
        tools.reducer.review(state, scope);
        loop {
            let mark = state.mark();
            let Some(left) = tools.reducer.reduce(state, scope, &steps, rules, meter)? else {
                return Ok(None);
            };
            scope = left;
            if !is_cold && state.mark() == mark {
                break;
            }
            tools.view.fill(state, scope);
            if core::mem::take(&mut is_cold) {
                optional(seed(state, tools, meter, workspace))?;
            }
            let ceiling = tools.relaxation.solve(state, &tools.view, meter)?;
            if meter.is_stopped() {
                parts.push(Part { scope, ceiling: ceiling.rounded_down(tools.view.unit) });
                return Ok(Some(parts));
            }
            steps.clear();
            tools.relaxation.persist(&tools.view, &mut steps);
            if steps.is_empty() {
                break;
            }
        }
    }
    split(state, scope, &tools.view, &tools.relaxation, &mut parts)?;
    Ok(Some(parts))
}

/// Gives the first relaxation a warm start, if few pairs cross.
fn seed<W: Weight>(
    state: &State<'_, W>,
    Tools { view, relaxation, .. }: &mut Tools<'_, W>,
    meter: &mut Meter<'_, '_>,
    workspace: &Workspace<'_>,
) -> Result<(), Error> {
    if state.size().priced > 0 {
        return Ok(());
    }
    let gain = |literal: Lit<Local>| {
        let gain = state.even_gain(view.global(literal).var());
        gain.amount_at(gain).unwrap_or(0) as f64 * if literal.is_odd() { -1.0 } else { 1.0 }
    };
    let mut orientation = Orientation::new(view.len(), workspace)?;
    if are_few(orientation.orient(&view.graph, 0, &gain), view.len()) {
        relaxation.seed(state, view, &orientation, meter)?;
    }
    Ok(())
}

/// A first solution of the view, which follows `start` where it can, as the global bounds. `cost`
/// is the caller's cost for a gain of zero, and `gap` bounds what the rest of its problem misses.
pub(crate) fn first_solution<'w, W: Weight>(
    state: &State<'_, W>,
    parts: &[Part<W>],
    start: Option<&dyn Fn(Var<Global>) -> Lit<Global>>,
    (cost, gap): (W, W),
    Tools { view, scaled, candidate, rounding, relaxation, .. }: &mut Tools<'_, W>,
    workspace: &Workspace<'w>,
) -> Result<Standing<'w, W>, Error> {
    scaled.fill(state, view);
    let mut wish = |variable: Var<Local>| {
        let mut wish = by_gain(view, scaled, variable);
        if let Some(start) = start {
            wish.literal = start(view.variable(variable)).mapped_to(variable.even());
        }
        wish
    };
    if !rounding.round(candidate, view, &mut wish, &mut relaxation.components) {
        // Presolve has ruled out a contradiction, and keeps a solution.
        return Err(Violation::NoSubset.into());
    }
    polish(candidate, view, scaled);
    let mut is_odd = workspace.filled(state.size().variables, false)?;
    for held in view.variables().map(|it| view.global(candidate.literal(it))) {
        is_odd[held.var().index()] = held.is_odd();
    }
    let gain = view.gain_of(state, |it| candidate.holds(it))?;
    let ceiling = Twice(W::total(parts.iter().map(|part| part.ceiling.0.try_clone()))?);
    let gap = ceiling.plus(&Twice::of(&gap.minus(&gain)?)?)?;
    Ok(Standing::new(is_odd, cost.minus(state.banked())?.minus(&gain)?, gap, true))
}

/// Fills the view with a component, and turns to it.
pub(crate) fn focus_on<'a, 'w, W: Weight>(
    part: &'a mut Part<W>,
    standing: &'a mut Standing<'w, W>,
    state: &State<'_, W>,
    view: &mut View<'_>,
) -> Result<Focus<'a, 'w, W>, Error> {
    view.fill(state, part.scope);
    let gain = view.gain_of(state, |it| standing.holds(view.global(it)))?;
    Ok(standing.focus(part, gain))
}

/// Offers the candidate, a solution of the whole component in the view. Says whether it was better.
fn offer<W: Weight>(
    focus: &mut Focus<'_, '_, W>,
    state: &State<'_, W>,
    Tools { view, candidate, .. }: &Tools<'_, W>,
    meter: &mut Meter<'_, '_>,
) -> Result<bool, Error> {
    let literals = view.variables().map(|it| view.global(candidate.literal(it)));
    focus.offer(&view.gain_of(state, |it| candidate.holds(it))?, literals, meter.control)
}

/// Solves the component in the view outright, if elimination can within `allowance`.
pub(crate) fn solve_if_narrow<W: Weight>(
    focus: &mut Focus<'_, '_, W>,
    state: &State<'_, W>,
    tools: &mut Tools<'_, W>,
    allowance: u64,
    meter: &mut Meter<'_, '_>,
    workspace: &Workspace<'_>,
) -> Result<(), Error> {
    let attempt = eliminate(state, &tools.view, &mut tools.candidate, allowance, meter, workspace);
    if optional(attempt)? == Some(Eliminated::Solved) {
        offer(focus, state, tools, meter)?;
        focus.bound(Twice::of(&focus.gain)?, meter.control)?;
    }
    Ok(())
}

/// Improves the incumbent of the component in the view. Says whether it did.
pub(crate) fn search_locally<W: Weight>(
    focus: &mut Focus<'_, '_, W>,
    state: &State<'_, W>,
    tools: &mut Tools<'_, W>,
    search: &mut LocalSearch<'_>,
    allowance: u64,
    meter: &mut Meter<'_, '_>,
) -> Result<bool, Error> {
    let Tools { view, scaled, candidate, .. } = tools;
    scaled.fill(state, view);
    candidate.set(view, |even| focus.holds(view.global(even)));
    search.improve(candidate, view, scaled, allowance, meter);
    offer(focus, state, tools, meter)
}

/// Gives the component in the view a good solution and a useful bound, in a few scans.
pub(crate) fn estimate<W: Weight>(
    focus: &mut Focus<'_, '_, W>,
    state: &State<'_, W>,
    tools: &mut Tools<'_, W>,
    search: &mut LocalSearch<'_>,
    meter: &mut Meter<'_, '_>,
    workspace: &Workspace<'_>,
) -> Result<(), Error> {
    let size = tools.view.size();
    for round in 0..EARLY_PACKINGS {
        let effort = scans(EARLY_SEARCH_SCANS, size.total());
        let has_improved = search_locally(focus, state, tools, search, effort, meter)?;
        if size.priced == 0 || (round > 0 && !has_improved) {
            break;
        }
        let Some(mut packing) = optional(Packing::new(size, workspace))? else { break };
        let bound = packing.bound(&tools.view, &tools.scaled, &tools.candidate, meter);
        if let Some(ceiling) = tools.scaled.unscaled(&tools.view, bound) {
            focus.bound(ceiling, meter.control)?;
        }
        if !focus.is_open(meter.control)? {
            break;
        }
    }
    Ok(())
}
