//! Folding: a literal that outweighs all its rivals, or all but any one of them.

use super::lists::Lists;
use super::{Rivals, Step};
use crate::Error;
use crate::cost::Weight;
use crate::search::state::State;

/// `literal` gains at least as much as its dual, so it can hold whenever no rival does.
///
/// With one rival it is that rival's dual. If it outweighs all its rivals together, it holds. If it
/// outweighs all but any one, then either all of them hold or none, so they can be merged.
pub(super) fn find<W: Weight>(
    lists: &mut Lists<'_>,
    state: &State<'_, W>,
    literal: u32,
    rivals: &mut Rivals,
) -> Result<Option<Step>, Error> {
    if !lists.rivals(state, literal, rivals) {
        return Ok(None);
    }
    match rivals[..] {
        _ if rivals.contains(&literal) => return Ok(Some(Step::Fix(literal ^ 1))),
        [] => return Ok(Some(Step::Fix(literal))),
        [rival] => return Ok(Some(Step::Merge(literal, rival ^ 1))),
        _ => {}
    }
    // What is left of the literal's gain after paying for every rival seen but the lightest.
    let mut spare = state.gain(literal)?;
    let mut lightest: Option<W> = None;
    for &rival in rivals.iter() {
        if !state.is_welcome(rival) || !lists.can_yield(state, rival) {
            return Ok(None);
        }
        let mut gain = state.gain(rival)?;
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
    // The two rivals are not duals: each has a conflict, and so the other could not yield.
    Ok(Some(if Some(spare) >= lightest {
        Step::Fix(literal)
    } else {
        Step::Merge(rivals[0], rivals[1])
    }))
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    #[test]
    fn folding_keeps_a_best_solution() {
        crate::search::reduce::check_rule(|reducer, state, literal, rivals| {
            super::find(&mut reducer.lists, state, literal, rivals).unwrap()
        });
    }
}
