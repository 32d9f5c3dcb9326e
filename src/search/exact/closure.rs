//! The components with crossing distance 0, which cost one closure of one side.

use crate::closure::Forest;
use crate::cost::Weight;
use crate::graph::{Key, Sides, Var};
use crate::memory::Footprint;
use crate::model::Problem;
use crate::search::one_side::OneSide;
use crate::{Control, Element, Error, Subset, Workspace};

/// Chooses a literal of each variable of a balanced component. Returns how much more any choice could gain, which is
/// zero unless `control` stopped the flow.
pub(in crate::search) fn choose<W: Weight>(
    problem: &Problem<'_, W>,
    sides: &mut Sides<'_>,
    chosen: &mut Subset<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'_>,
) -> Result<W, Error> {
    let (graph, objective) = (problem.hard, problem.objective);
    if sides.unbalanced().count() == problem.variable_count() {
        return Ok(W::zero());
    }
    let size = |it: Var| objective.gains[it.index()].amount_at(&objective.gains[it.index()]);
    sides.put_lighter_first(|pair| size(pair).unwrap_or(0) as f64, workspace)?;
    let first =
        |pair| sides.is_balanced(Var::new(pair)).then(|| sides.first_side(Var::new(pair)).code());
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

pub(in crate::search) const fn footprint<W: Weight>(pairs: usize) -> Footprint {
    let turning = Footprint::NONE.scratch(Footprint::of::<f64>(pairs));
    turning.then(Forest::<W>::footprint(pairs)).then(Subset::footprint(pairs))
}
