//! What [`search`] replaces in `qubo`.

use crate::cost::Cost;
use crate::poset::Assumption;
use crate::qubo::search;
use crate::search::Size;
use crate::{Buffer, Control, Error, Solution, Violation, Workspace};

#[doc(hidden)]
#[deprecated(note = "use `qubo::search(..).run_in(..)`")]
pub fn minimize_in<'w, C: Cost>(
    variable_count: usize,
    terms: impl IntoIterator<Item = (usize, usize, C)>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Solution<'w, C>, Error> {
    search(variable_count, terms).run_plain(control, workspace)
}

#[doc(hidden)]
#[deprecated(note = "use `qubo::search(..).persistent_part_in(..)`")]
pub fn persistent_part<'w, C: Cost>(
    variable_count: usize,
    terms: impl IntoIterator<Item = (usize, usize, C)>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, Option<bool>>, Error> {
    let part = search(variable_count, terms).persistent_part_in(control, workspace)?;
    let mut values = workspace.filled(variable_count, None)?;
    for assumption in &part.solved().ok_or(Violation::NoSubset)? {
        values[assumption.element().index()] = Some(matches!(assumption, Assumption::In(_)));
    }
    Ok(values)
}

#[doc(hidden)]
#[deprecated(note = "use `search::Size`")]
pub const fn workspace_bytes<C: Cost>(variables: usize, terms: usize) -> usize {
    Size::new(variables, 0).priced(terms).to_run::<C>()
}
