//! Twins: two preferred literals with the same neighbours.

use super::rule::{Finding, Survey};
use crate::Error;
use crate::cost::Weight;
use crate::engine::params::TWIN_CANDIDATES;
use crate::engine::state::Global;
use crate::graph::Lit;

/// Where either twin holds the other can too, at no loss, so they can be merged. The twin must have
/// no other edge, so that the merge only deletes a variable from the graph.
pub(crate) fn find<W: Weight>(
    Survey { state, lists, marks }: &mut Survey<'_, '_, '_, W>,
    literal: Lit<Global>,
    neighbours: &[Lit<Global>],
) -> Result<Option<Finding>, Error> {
    let Some(&last) = neighbours.last() else { return Ok(None) };
    let mut candidates = heapless::Vec::<_, TWIN_CANDIDATES>::new();
    lists.neighbours(state, last, &mut candidates);
    marks.reset(neighbours);
    let is_twin = |&other: &Lit<Global>| {
        let mut shared = 0;
        other.var() != literal.var()
            && state.is_preferred(other)
            && lists.walk(state, other, |neighbour, _| {
                shared += 1;
                marks.has(neighbour)
            })
            && shared == neighbours.len()
            && lists.can_yield(state, other)
    };
    Ok(candidates.into_iter().find(is_twin).map(|twin| Finding::merge(literal, twin)))
}
