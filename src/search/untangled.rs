//! The components with crossing distance 0, which cost one closure of one side.

use super::one_side::OneSide;
use crate::closure::Forest;
use crate::cost::Weight;
use crate::memory::Footprint;
use crate::poset::{Digraph, Objective, Sides};
use crate::{Control, Element, Error, Subset, Workspace};

/// Chooses a literal of each untangled pair. Returns how much more any choice could gain, which is
/// zero unless `control` stopped the flow.
pub(super) fn choose<W: Weight>(
    graph: &Digraph<'_>,
    sides: &mut Sides<'_>,
    objective: &Objective<'_, W>,
    chosen: &mut Subset<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'_>,
) -> Result<W, Error> {
    if sides.all_tangled() {
        return Ok(W::zero());
    }
    let size =
        |pair: u32| objective.gains[pair as usize].amount_at(&objective.gains[pair as usize]);
    sides.put_lighter_first(|pair| size(pair).unwrap_or(0) as f64, workspace)?;
    let first = |pair| (!sides.is_tangled(pair)).then(|| sides.first_side(pair));
    let (side, pairs) = (OneSide { graph, side: first }, graph.node_count() / 2);
    let mut forest = Forest::with_capacity(pairs, workspace)?;
    let mut closure = Subset::empty(pairs, workspace)?;
    let gain = |Element(pair)| first(pair).map_or(Ok(W::zero()), |literal| objective.gain(literal));
    let mut missed = W::zero();
    if forest.solve(&side, gain, control)? {
        forest.mark_smallest(&side, &mut closure)?;
    } else {
        missed = forest.surplus()?;
    }
    for literal in (0..pairs as u32).filter_map(first) {
        chosen.insert(literal ^ u32::from(!closure.has(literal / 2)));
    }
    Ok(missed)
}

pub(super) const fn footprint<W: Weight>(pairs: usize) -> Footprint {
    let turning = Footprint::NONE.scratch(Footprint::of::<f64>(pairs));
    turning.then(Forest::<W>::footprint(pairs)).then(Subset::footprint(pairs))
}
