//! Dominance: a rival that a literal can always replace.

use super::lists::{Lists, Marks};
use super::{MOST_RIVALS, Step};
use crate::Error;
use crate::cost::Weight;
use crate::search::state::State;

/// A rival that is no heavier, and conflicts with all the other rivals, need not hold.
pub(super) fn find<W: Weight>(
    lists: &mut Lists<'_>,
    marks: &mut Marks<'_>,
    state: &State<'_, W>,
    literal: u32,
    rivals: &[u32],
) -> Result<Option<Step>, Error> {
    if rivals.contains(&literal) {
        return Ok(None);
    }
    marks.clear();
    for &rival in rivals {
        marks.insert(rival);
    }
    let gain = state.gain(literal)?;
    for &rival in rivals {
        if state.gain(rival)? > gain || !lists.can_yield(state, rival) {
            continue;
        }
        let (mut shared, mut left) = (1, 4 * MOST_RIVALS);
        lists.walk(state, rival, |other, _| {
            shared += usize::from(other != rival && marks.has(other));
            left -= 1;
            left > 0
        });
        if shared == rivals.len() {
            return Ok(Some(Step::Fix(rival ^ 1)));
        }
    }
    Ok(None)
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    #[test]
    fn dropping_a_dominated_literal_keeps_a_best_solution() {
        crate::search::reduce::check_rule(|reducer, state, literal, rivals| {
            super::find(&mut reducer.lists, &mut reducer.marks, state, literal, rivals).unwrap()
        });
    }
}
