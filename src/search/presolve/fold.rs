//! Folding: a literal that outweighs all its neighbours, or all but any one of them.

use super::rule::{Finding, Survey};
use crate::Error;
use crate::cost::Weight;
use crate::graph::Lit;
use crate::search::state::Global;

/// `literal` is preferred and has no priced edge, so it can hold whenever no neighbour does.
///
/// With one neighbour it is that neighbour's dual. If it outweighs all its neighbours together, it
/// holds. If it outweighs all but any one, then either all of them hold or none does.
pub(crate) fn find<W: Weight>(
    Survey { state, lists, .. }: &mut Survey<'_, '_, '_, W>,
    literal: Lit<Global>,
    neighbours: &[Lit<Global>],
) -> Result<Option<Finding>, Error> {
    match *neighbours {
        _ if neighbours.contains(&literal) => return Ok(Some(Finding::fix(!literal))),
        [] => return Ok(Some(Finding::fix(literal))),
        [only] => return Ok(Some(Finding::merge(literal, !only))),
        _ => {}
    }
    // What is left of the literal's gain after paying for every neighbour seen but the lightest.
    let mut spare = state.gain(literal)?;
    let mut lightest: Option<W> = None;
    for &neighbour in neighbours {
        if !state.is_preferred(neighbour) || !lists.can_yield(state, neighbour) {
            return Ok(None);
        }
        let mut gain = state.gain(neighbour)?;
        match &mut lightest {
            None => lightest = Some(gain),
            Some(least) => {
                if gain < *least {
                    core::mem::swap(least, &mut gain);
                }
                spare.try_sub(&gain)?;
            }
        }
        if spare.sign().is_lt() {
            return Ok(None);
        }
    }
    Ok(Some(if Some(spare) >= lightest { Finding::fix(literal) } else { Finding::Fold(literal) }))
}
