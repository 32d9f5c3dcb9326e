//! A gain or an edge that outweighs all else at a variable with priced edges.
//!
//! A literal's *margin* is the least that it gains over its dual, whatever its neighbours do: its
//! gain less the prices of its edges. For cuts these rules remove every vertex of degree one or
//! two, and contract an edge that is as heavy as the rest at one of its ends.

use super::rule::{Finding, Survey};
use crate::Error;
use crate::cost::Weight;
use crate::engine::state::{Edge, Global};
use crate::graph::{Lit, Var};

/// A literal with no conflict holds if its margin is not negative. It is the dual of a neighbour if
/// it is worth holding whenever that neighbour does not hold, and never worth it otherwise.
pub(crate) fn find<W: Weight>(
    Survey { state, lists, .. }: &mut Survey<'_, '_, '_, W>,
    variable: Var<Global>,
) -> Result<Option<Finding>, Error> {
    let literals = variable.literals();
    let mut margins = [state.gain(literals[0])?, state.gain(literals[1])?];
    let mut dearest: [Option<(Edge, Lit<Global>)>; 2] = [None, None];
    let mut cursor = lists.edges(variable);
    while let Some(edge) = lists.next_edge(state, &mut cursor) {
        let [own, other] = from_variable(state.ends(edge), variable);
        let side = usize::from(own.is_odd());
        margins[side].try_sub(state.price(edge))?;
        if dearest[side].is_none_or(|(known, _)| state.price(known) < state.price(edge)) {
            dearest[side] = Some((edge, other));
        }
    }
    for (side, literal) in literals.into_iter().enumerate() {
        let mut conflicts = heapless::Vec::<_, 1>::new();
        if !lists.neighbours(state, literal, &mut conflicts) {
            continue;
        }
        let is_safe = margins[side].sign().is_ge();
        match (conflicts.first(), dearest[side]) {
            (Some(&only), _) if only == literal => return Ok(Some(Finding::fix(!literal))),
            (None, _) if is_safe => return Ok(Some(Finding::fix(literal))),
            (Some(&only), _) if is_safe => return Ok(Some(Finding::merge(literal, !only))),
            (None, Some((edge, other))) => {
                let covers =
                    |margin: &W| Ok::<_, Error>(margin.plus(state.price(edge))?.sign().is_ge());
                if covers(&margins[0])? && covers(&margins[1])? && lists.is_free(state, !literal) {
                    return Ok(Some(Finding::merge(literal, !other)));
                }
            }
            _ => {}
        }
    }
    Ok(None)
}

/// The ends of an edge, with the one on `variable` first.
#[inline]
pub(crate) fn from_variable([a, b]: [Lit<Global>; 2], variable: Var<Global>) -> [Lit<Global>; 2] {
    if a.var() == variable { [a, b] } else { [b, a] }
}
