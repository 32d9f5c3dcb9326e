//! The part of a solution that the relaxation alone decides.

use super::meter::Meter;
use super::numbering::Numbering;
use super::relax::Relaxation;
use super::view::View;
use crate::cost::Weight;
use crate::graph::Var;
use crate::model::Problem;
use crate::{Control, Error, Subset, Workspace};

/// Literals that some cheapest solution holds all of, if there is any solution: as many as roof
/// duality can give. It costs one flow, and gives [`Error::Stopped`] if `control` stops that.
pub(crate) fn persistent<'w, W: Weight>(
    problem: &Problem<'_, W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Subset<'w>, Error> {
    let variables = problem.variable_count();
    let mut held = Subset::empty(2 * variables, workspace)?;
    let numbering = Numbering::of(problem, Var::all(variables), workspace)?;
    let state = numbering.state(problem, workspace)?;
    let (mut view, mut relaxation) =
        (View::new(state.size(), workspace)?, Relaxation::new(state.size(), workspace)?);
    view.fill(&state, state.whole());
    relaxation.solve(&state, &view, &mut Meter::new(control))?;
    if control.is_stopped() {
        return Err(Error::Stopped);
    }
    let mut steps = workspace.with_capacity(variables)?;
    relaxation.persist(&view, &mut steps);
    steps.iter().for_each(|step| held.insert(numbering.given(step.0).code()));
    Ok(held)
}
