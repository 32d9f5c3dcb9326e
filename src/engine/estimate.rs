//! What the aids do for a whole component: solve it outright, search it locally, and bound it.

use super::exact::elimination::{Eliminated, eliminate};
use super::meter::{Meter, optional, scans};
use super::params::{EARLY_PACKINGS, EARLY_SEARCH_SCANS};
use super::primal::LocalSearch;
use super::relax::Packing;
use super::standing::Focus;
use super::state::State;
use super::tools::Tools;
use super::twice::Twice;
use crate::cost::Weight;
use crate::{Error, Workspace};

/// Offers the candidate, a solution of the whole component in the view. Says whether it was better.
fn offer<W: Weight>(
    focus: &mut Focus<'_, '_, W>,
    state: &State<'_, W>,
    Tools { view, candidate, .. }: &Tools<'_, W>,
    meter: &mut Meter<'_, '_>,
) -> Result<bool, Error> {
    let literals = view.variables().map(|variable| view.global(candidate.literal(variable)));
    focus.offer(&candidate.gain(state, view)?, literals, meter.control)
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
