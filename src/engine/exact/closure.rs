//! The components with crossing distance 0, which cost one minimum cut of one side.

use crate::closure::Forest;
use crate::cost::Weight;
use crate::engine::one_side::OneSide;
use crate::graph::{Key, Lit, NONE, Sides, Var};
use crate::memory::Footprint;
use crate::model::{PricedEdge, Problem, Size};
use crate::{Control, Element, Error, Subset, Workspace};

/// Chooses a literal of each variable of a balanced component. Returns how much more any choice
/// could gain, which is zero unless `control` stopped the flow.
pub(in crate::engine) fn choose<W: Weight>(
    problem: &Problem<'_, W>,
    sides: &mut Sides<'_>,
    chosen: &mut Subset<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'_>,
) -> Result<W, Error> {
    let (objective, count) = (problem.objective, problem.variable_count());
    let unbalanced = sides.unbalanced().count();
    if unbalanced == count {
        return Ok(W::zero());
    }
    let size = |variable: Var| {
        let gain = &objective.gains[variable.index()];
        gain.amount_at(gain)
    };
    let rough = |size: i128| size.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
    sides.put_lighter_first(|variable| size(variable).map_or(0, rough), workspace)?;
    let sides = &*sides;
    let is_mine = move |variable| unbalanced == 0 || sides.is_balanced(variable);
    let first = move |at| is_mine(Var::new(at)).then(|| sides.first_side(Var::new(at)).code());

    let edges = problem.priced.iter().filter(|edge| is_mine(edge.ends[0].var()));
    let edge_count = if unbalanced == 0 { problem.priced.len() } else { edges.clone().count() };
    let mut forest = Forest::new(count, edge_count, workspace)?;
    forest
        .refill::<&W>(count, edges.map(|edge| arcs(edge, sides.first_side(edge.ends[0].var()))))?;

    let listed = if problem.hard.arc_count() > 0 { count } else { 0 };
    let literals = workspace.buffer(listed, |at| first(at as u32).unwrap_or(NONE))?;
    let side = OneSide { graph: problem.hard, literals: &literals };
    let gain = |Element(at)| first(at).map_or(Ok(W::zero()), |literal| objective.gain(literal));
    let (mut closure, mut missed) = (Subset::empty(count, workspace)?, W::zero());
    if forest.solve(&side, gain, control)? {
        forest.mark_smallest(&side, &mut closure)?;
    } else {
        missed = forest.surplus()?;
    }
    for literal in (0..count as u32).filter_map(first) {
        chosen.insert(literal ^ u32::from(!closure.has(literal / 2)));
    }
    Ok(missed)
}

/// The edge as the flow takes it. One of its ends is on the first side and the other is not.
#[inline]
fn arcs<W>(edge: &PricedEdge<W>, first: Lit) -> (u32, u32, &W, &W) {
    let PricedEdge { ends: [a, b], both, neither } = edge;
    let (forward, backward) = if *a == first { (both, neither) } else { (neither, both) };
    (a.var().code(), b.var().code(), forward, backward)
}

pub(in crate::engine) const fn footprint<W: Weight>(size: Size) -> Footprint {
    let turning = Footprint::NONE.scratch(Footprint::of::<i64>(size.variables));
    turning
        .then(Forest::<W>::footprint(size.variables, size.priced))
        .and::<u32>(size.variables)
        .then(Subset::footprint(size.variables))
}
