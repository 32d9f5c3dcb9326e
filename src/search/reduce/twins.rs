//! Twins: two welcome literals with the same rivals.

use super::Step;
use super::lists::{Lists, Marks};
use crate::cost::Weight;
use crate::search::state::State;

/// How many of a rival's own rivals are tried as the twin.
const CANDIDATES: usize = 16;

/// Where either twin holds the other can too, at no loss, so they can be merged.
pub(super) fn find<W: Weight>(
    lists: &mut Lists<'_>,
    marks: &mut Marks<'_>,
    state: &State<'_, W>,
    literal: u32,
    rivals: &[u32],
) -> Option<Step> {
    let mut candidates = heapless::Vec::<u32, CANDIDATES>::new();
    lists.rivals(state, *rivals.last()?, &mut candidates);
    marks.clear();
    for &rival in rivals {
        marks.insert(rival);
    }
    let mut is_twin = |other: u32| {
        let mut shared = 0;
        let all_shared = lists.walk(state, other, |rival, _| {
            shared += 1;
            marks.has(rival)
        });
        all_shared && shared == rivals.len()
    };
    let mut others =
        candidates.into_iter().filter(|&other| other / 2 != literal / 2 && state.is_welcome(other));
    others.find(|&other| is_twin(other)).map(|twin| Step::Merge(literal, twin))
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    #[test]
    fn merging_twins_keeps_a_best_solution() {
        crate::search::reduce::check_rule(|reducer, state, literal, rivals| {
            super::find(&mut reducer.lists, &mut reducer.marks, state, literal, rivals)
        });
    }
}
