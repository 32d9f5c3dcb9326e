//! What [`Strategy::Crossing`] replaces in `crossing`.

use crate::cost::Cost;
use crate::search::{Search, Size, Strategy};
use crate::{ClosureCostOracle, Control, Error, MirrorPoset, OrientablePoset, Solution, Workspace};

#[doc(hidden)]
#[deprecated(note = "use a `Search` with `Strategy::Crossing`; this ignores priced edges")]
pub fn minimize_in<'w, O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Solution<'w, O::Cost>, Error> {
    Search::new(poset, costs).strategy(Strategy::Crossing).run_plain(control, workspace)
}

#[doc(hidden)]
#[deprecated(note = "use `Search::by_covers` with `Strategy::Crossing`; this ignores priced edges")]
pub fn minimize_orientable<'w, O: ClosureCostOracle + ?Sized>(
    poset: &impl OrientablePoset,
    costs: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Solution<'w, O::Cost>, Error> {
    Search::new(poset, costs).by_covers().strategy(Strategy::Crossing).run_plain(control, workspace)
}

#[doc(hidden)]
#[deprecated(note = "use a `search::Size` with `Strategy::Crossing`")]
pub const fn workspace_bytes<C: Cost>(pairs: usize, relations: usize) -> usize {
    Size::new(pairs, relations).strategy(Strategy::Crossing).to_run_plain::<C>()
}
