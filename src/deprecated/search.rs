//! What [`Search`] and [`Size`] replace in `search`.

use crate::cost::Cost;
use crate::poset::{Assumption, Clash, PricedPoset};
use crate::search::{Ranked, Search, Size, Solver};
use crate::{Buffer, ClosureCostOracle, Control, Error, MirrorPoset, Outcome, Solution, Subset};
use crate::{Violation, Workspace};

#[doc(hidden)]
#[deprecated(note = "use `Search::new(poset, costs).run_in(..)`")]
pub fn minimize_in<'w, O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Solution<'w, O::Cost>, Error> {
    Search::new(poset, costs).run_plain(control, workspace)
}

#[doc(hidden)]
#[deprecated(note = "use `Search::new(poset, costs).priced().run_in(..)`")]
pub fn minimize_priced_in<'w, O: ClosureCostOracle + ?Sized>(
    poset: &(impl MirrorPoset + PricedPoset<Cost = O::Cost>),
    costs: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Solution<'w, O::Cost>, Error> {
    Search::new(poset, costs).priced().run_plain(control, workspace)
}

#[doc(hidden)]
#[deprecated(note = "use `Search::assuming`; this ignores priced edges")]
pub fn minimize_assuming<'w, O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
    assumptions: impl IntoIterator<Item = Assumption>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Solution<'w, O::Cost>, Clash>, Error> {
    let mut list = Buffer::new();
    assumptions.into_iter().try_for_each(|assumption| list.try_push(assumption, workspace))?;
    Search::new(poset, costs).assuming(&list).run_in(control, workspace)
}

#[doc(hidden)]
#[deprecated(note = "use `Search::persistent_part_in`")]
pub fn persistent_part<'w, O: ClosureCostOracle + ?Sized>(
    poset: &(impl MirrorPoset + PricedPoset<Cost = O::Cost>),
    costs: &O,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Subset<'w>, Error> {
    let part = Search::new(poset, costs).priced().persistent_part_in(control, workspace)?;
    let held = part.solved().ok_or(Violation::NoSubset)?;
    Subset::from_elements(poset.element_count(), held.iter().map(|held| held.element()), workspace)
}

#[doc(hidden)]
#[deprecated(note = "use `Search::ranked_in`; this ignores priced edges")]
pub fn ranked<'w, O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
    workspace: &Workspace<'w>,
) -> Result<Ranked<'w, O::Cost>, Error> {
    Search::new(poset, costs).ranked_in(workspace)
}

#[doc(hidden)]
#[deprecated(note = "use `Size::priced`")]
pub const fn priced_workspace_bytes<C: Cost>(
    pairs: usize,
    relations: usize,
    priced_edges: usize,
) -> usize {
    Size::new(pairs, relations).priced(priced_edges).to_run_plain::<C>()
}

#[doc(hidden)]
#[deprecated(note = "use `Size::to_run`")]
pub const fn workspace_bytes<C: Cost>(pairs: usize, relations: usize) -> usize {
    Size::new(pairs, relations).to_run_plain::<C>()
}

impl<'w, C: Cost> Solver<'w, C> {
    #[doc(hidden)]
    #[deprecated(note = "use `Search::keep_in`; this ignores priced edges")]
    pub fn new<O: ClosureCostOracle<Cost = C> + ?Sized>(
        poset: &impl MirrorPoset,
        costs: &O,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Search::new(poset, costs).keep_in(workspace)
    }

    #[doc(hidden)]
    #[deprecated(note = "use `Size::to_keep`")]
    pub const fn workspace_bytes(pairs: usize, relations: usize) -> usize {
        Size::new(pairs, relations).to_keep::<C>()
    }
}

impl<C: Cost> Ranked<'_, C> {
    #[doc(hidden)]
    #[deprecated(note = "use `Size::to_rank`")]
    pub const fn workspace_bytes(pairs: usize, relations: usize, results: usize) -> usize {
        Size::new(pairs, relations).to_rank::<C>(results)
    }
}
