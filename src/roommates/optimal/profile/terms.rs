//! Costs with many levels, of which as many as fit are packed into one integer.

use core::cmp::Ordering;

use crate::Subset;

/// What a pair's even literal costs beyond its odd one, at one level. Any amount at a level
/// outweighs all later levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Term {
    /// The pair's connected component, once that is known.
    pub(super) component: u32,
    pub(super) level: u32,
    pub(super) pair: u32,
    pub(super) amount: i32,
}

impl Term {
    /// `amount` for holding `literal`, up to a constant.
    pub(crate) fn new(level: u32, literal: u32, amount: i32) -> Self {
        Self {
            component: 0,
            level,
            pair: literal / 2,
            amount: if literal & 1 == 0 { amount } else { -amount },
        }
    }

    pub(super) fn cheaper_literal(&self) -> u32 {
        2 * self.pair + u32::from(self.amount > 0)
    }
}

/// The terms of each level, in one component.
pub(super) fn levels(terms: &[Term]) -> impl DoubleEndedIterator<Item = &[Term]> {
    terms.chunk_by(|a, b| a.level == b.level)
}

/// One more than the most by which two sets can differ at this level.
fn radix(level: &[Term]) -> i128 {
    1 + level.iter().map(|term| i128::from(term.amount.abs())).sum::<i128>()
}

/// One component's terms, cut after the levels that fit an integer of `bits`. The first level is
/// always among those.
pub(super) fn split_block(terms: &[Term], bits: u32) -> (&[Term], &[Term]) {
    let (mut product, mut len) = (1_i128, 0);
    for level in levels(terms) {
        product = product.saturating_mul(radix(level));
        if len > 0 && product >> bits > 0 {
            break;
        }
        len += level.len();
    }
    terms.split_at(len)
}

/// Adds gains to the pairs that put any two sets in the order that the `block`'s levels do.
pub(super) fn pack(block: &[Term], gains: &mut [i128]) {
    let mut weight = 1;
    for level in levels(block).rev() {
        level.iter().for_each(|term| gains[term.pair as usize] -= weight * i128::from(term.amount));
        weight *= radix(level);
    }
}

/// The first level at which two sets differ in cost, and how the first compares there.
pub(super) fn first_difference(
    terms: &[Term],
    a: &Subset<'_>,
    b: &Subset<'_>,
) -> Option<(u32, Ordering)> {
    let cost = |level: &[Term], set: &Subset<'_>| -> i64 {
        level.iter().filter(|term| set.has(2 * term.pair)).map(|term| i64::from(term.amount)).sum()
    };
    levels(terms)
        .map(|level| (level[0].level, cost(level, a).cmp(&cost(level, b))))
        .find(|(_, order)| order.is_ne())
}
