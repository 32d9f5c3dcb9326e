//! What [`search`] replaces in `vertex_cover`.

use crate::vertex_cover::search;
use crate::{ClosureCostOracle, Control, Error, Solution, Workspace};

#[doc(hidden)]
#[deprecated(note = "use `vertex_cover::search(..).run_in(..)`")]
pub fn minimum_in<'w, O: ClosureCostOracle + ?Sized>(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    weights: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Solution<'w, O::Cost>, Error> {
    search(vertex_count, edges, weights).run_plain(control, workspace)
}
