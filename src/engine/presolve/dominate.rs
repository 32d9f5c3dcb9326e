//! Dominance: a neighbour that a literal can always replace.

use super::rule::{Finding, Survey};
use crate::Error;
use crate::cost::Weight;
use crate::engine::params::LONGEST_DOMINATED_LIST;
use crate::engine::state::Global;
use crate::graph::Lit;

/// A neighbour that is no heavier than `literal`, and conflicts with all its other neighbours, need
/// not hold.
pub(crate) fn find<W: Weight>(
    Survey { state, lists, marks }: &mut Survey<'_, '_, '_, W>,
    literal: Lit<Global>,
    neighbours: &[Lit<Global>],
) -> Result<Option<Finding>, Error> {
    if neighbours.contains(&literal) {
        return Ok(None);
    }
    marks.reset(neighbours);
    let gain = state.gain(literal)?;
    for &neighbour in neighbours {
        if state.gain(neighbour)? > gain || !lists.can_yield(state, neighbour) {
            continue;
        }
        let (mut shared, mut left) = (1, LONGEST_DOMINATED_LIST);
        lists.walk(state, neighbour, |other, _| {
            shared += usize::from(other != neighbour && marks.has(other));
            left -= 1;
            left > 0
        });
        if shared == neighbours.len() {
            return Ok(Some(Finding::fix(!neighbour)));
        }
    }
    Ok(None)
}
