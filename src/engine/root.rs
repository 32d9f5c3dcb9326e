//! The steps of the outline that come before any branching.

use super::meter::{Meter, optional};
use super::numbering::Numbering;
use super::orientation::{Orientation, are_few};
use super::presolve::{Rules, merge_cycles};
use super::primal::{by_gain, polish};
use super::split::split;
use super::standing::{Focus, Part, Standing};
use super::state::State;
use super::tools::Tools;
use super::twice::Twice;
use super::view::{Local, View};
use crate::cost::Weight;
use crate::graph::{Key, Lit, Var};
use crate::{Buffer, Error, Subset, Violation, Workspace};

/// A complete set of the problem's literals to start from.
pub(crate) struct Start<'a> {
    pub(crate) literals: &'a Subset<'a>,
    pub(crate) numbering: &'a Numbering<'a>,
}

/// The balanced components, which the state leaves out.
pub(crate) struct Settled<W> {
    /// The caller's cost where the state gains nothing.
    pub(crate) cost: W,
    /// How much more they could gain, if their flow was stopped.
    pub(crate) gap: W,
}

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
        relaxation.seed(state, view, &orientation, meter, workspace)?;
    }
    Ok(())
}

/// A first solution of the view, which follows `start` where it can, as the global bounds.
pub(crate) fn first_solution<'w, W: Weight>(
    state: &State<'_, W>,
    parts: &[Part<W>],
    start: Option<Start<'_>>,
    Settled { cost, gap }: Settled<W>,
    Tools { view, scaled, candidate, rounding, relaxation, .. }: &mut Tools<'_, W>,
    workspace: &Workspace<'w>,
) -> Result<Standing<'w, W>, Error> {
    scaled.fill(state, view);
    let mut wish = |variable: Var<Local>| {
        let mut wish = by_gain(view, scaled, variable);
        if let Some(Start { literals, numbering }) = start {
            let held = numbering.held(view.variable(variable), literals);
            wish.literal = held.mapped_to(variable.even());
        }
        wish
    };
    if !rounding.round(candidate, view, &mut wish, &mut relaxation.components) {
        // Presolve has ruled out a contradiction, and keeps a solution.
        return Err(Violation::NoSubset.into());
    }
    polish(candidate, view, scaled);
    let mut is_odd = workspace.filled(state.size().variables, false)?;
    for held in view.variables().map(|variable| view.global(candidate.literal(variable))) {
        is_odd[held.var().index()] = held.is_odd();
    }
    let gain = candidate.gain(state, view)?;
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
    let gain = view.gain_of(state, |literal| standing.holds(view.global(literal)))?;
    Ok(standing.focus(part, gain))
}
