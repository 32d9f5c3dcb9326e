//! How many pairs a weakly stable matching can have at most.
//!
//! An agent is *sure* of one that has a seat for everyone whom it ranks as well or better: if the
//! two are apart, that one wants it. So an agent who is sure of as many as it has seats is full in
//! every stable matching, and of none worse than those. That is a cut-off which they all respect.
//! It rules pairs out, which makes more agents sure. The bound is the largest matching that is left.

use super::cutoffs::Cutoffs;
use super::effort::Effort;
use super::pairs::{Pairs, Wish};
use crate::{OutOfMemory, Subset, Workspace};

/// Cut-offs that every stable matching respects: as many as the effort finds.
pub(super) fn certain_cutoffs<'w>(
    pairs: &Pairs<'_>,
    effort: &mut Effort<'_, '_>,
    workspace: &Workspace<'w>,
) -> Result<Cutoffs<'w>, OutOfMemory> {
    let mut cutoffs = Cutoffs::none(pairs, workspace)?;
    let mut sure =
        [Subset::empty(pairs.all.len(), workspace)?, Subset::empty(pairs.all.len(), workspace)?];
    let mut has_changed = true;
    while has_changed && !effort.is_spent() && !effort.control.should_stop() {
        has_changed = false;
        effort.spend(2 * pairs.wishes.entries.len());
        for agent in pairs.wishes.rows() {
            let (wishes, side) = (pairs.wishes.row(agent), pairs.side_of(agent));
            let seats = pairs.seats[agent as usize] as usize;
            let is_possible =
                |wish: &&Wish| wish.rank_in_return <= cutoffs.ranks[wish.other as usize];
            let mut possible = wishes.iter().filter(is_possible);
            let crowded_rank = possible.clone().nth(seats).map_or(u32::MAX, |wish| wish.rank);
            for wish in possible.by_ref().take_while(|wish| wish.rank < crowded_rank) {
                has_changed |= sure[1 - side].insert_new(wish.pair);
            }
            let mut offers = wishes.iter().filter(|wish| sure[side].has(wish.pair));
            if let Some(last) = seats.checked_sub(1).and_then(|last| offers.nth(last)) {
                has_changed |= last.rank < cutoffs.ranks[agent as usize];
                cutoffs.tighten(agent, last.rank);
            }
        }
    }
    Ok(cutoffs)
}
