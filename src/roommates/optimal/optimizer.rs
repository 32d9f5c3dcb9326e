//! Where the rotations enter the generic optimisers, as any caller's poset and costs do.

use crate::cost::{Cost, Weight};
use crate::fairness::{self, Measure};
use crate::model::{Found, Objective, Optimizer};
use crate::poset::StoredPoset;
use crate::search::Search;
use crate::{ClosureCostOracle, Control, Element, Error, Subset, Workspace};

/// A weight as a cost that does not widen again, or the error that came of working it out.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Exact<W>(pub(crate) Result<W, Error>);

impl<W: Weight> Cost for Exact<W> {
    type Weight = W;

    fn into_weight(self) -> Result<W, Error> {
        self.0
    }

    fn from_weight(weight: W) -> Result<Self, Error> {
        Ok(Self(Ok(weight)))
    }
}

impl<W: Weight> Exact<W> {
    pub(crate) fn weight(&self) -> Result<W, Error> {
        self.0.as_ref().map_err(|&error| error)?.try_clone()
    }
}

/// The costs of a poset with some pair. Both elements of the first pair carry the constant, so
/// that the search's progress shows the matchings' own costs.
struct Oracle<'a, W>(&'a Objective<'a, W>);

impl<W: Weight> ClosureCostOracle for Oracle<'_, W> {
    type Cost = Exact<W>;

    #[inline]
    fn cost(&self, element: Element) -> Exact<W> {
        let Objective { gains, constant } = self.0;
        Exact(match element.index() {
            0 => constant.minus(&gains[0]),
            1 => constant.try_clone(),
            _ => cost_of(self.0, element.0),
        })
    }
}

/// What a literal costs beyond the odd one of its pair.
#[inline]
pub(crate) fn cost_of<W: Weight>(objective: &Objective<'_, W>, literal: u32) -> Result<W, Error> {
    if literal & 1 == 0 { objective.gains[literal as usize / 2].negated() } else { Ok(W::zero()) }
}

/// The cheapest complete closed subset.
pub(crate) fn cheapest<'w, W: Weight>(
    poset: &StoredPoset<'_>,
    objective: &Objective<'_, W>,
    optimizer: Optimizer<W>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, W>, Error> {
    if poset.pair_count() == 0 {
        return only_subset(objective.constant.try_clone()?, control, workspace);
    }
    Search::new(poset, &Oracle(objective)).by(optimizer).find_plain(control, workspace)
}

/// The complete closed subset that is fairest to two sides. Its cost is its measure.
pub(crate) fn fairest<'w, W: Weight>(
    poset: &StoredPoset<'_>,
    [first, second]: &[Objective<'_, W>; 2],
    measure: Measure,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, W>, Error> {
    if poset.pair_count() == 0 {
        return only_subset(
            measured(measure, &first.constant, &second.constant)?,
            control,
            workspace,
        );
    }
    let best =
        fairness::minimize_in(poset, &Oracle(first), &Oracle(second), measure, control, workspace)?;
    Ok(Found {
        cost: best.value().weight()?,
        lower_bound: best.lower_bound.weight()?,
        chosen: best.into_subset(),
    })
}

pub(crate) fn measured<W: Weight>(measure: Measure, first: &W, second: &W) -> Result<W, Error> {
    match measure {
        Measure::Difference => first.max(second).minus(first.min(second)),
        Measure::Maximum => first.max(second).try_clone(),
    }
}

fn only_subset<'w, W: Weight>(
    cost: W,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, W>, Error> {
    control.report(cost.to_integer(), cost.to_integer());
    Ok(Found { chosen: Subset::empty(0, workspace)?, lower_bound: cost.try_clone()?, cost })
}
