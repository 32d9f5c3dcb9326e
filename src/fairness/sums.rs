//! The two sums whose maximum is to be least.

use crate::{Buffer, Error, OutOfMemory, Subset, Workspace};

/// The costs' sizes add up to no more than this, so no sum or mean of them overflows.
const LARGEST: u128 = 1 << 96;

/// The weights of a mean have no more bits than this.
const WEIGHT_BITS: u32 = 24;

/// One number for each of the two sums.
pub(super) type Both = [i128; 2];

pub(super) fn plus(a: Both, b: Both) -> Both {
    [a[0] + b[0], a[1] + b[1]]
}

pub(super) fn minus(a: Both, b: Both) -> Both {
    [a[0] - b[0], a[1] - b[1]]
}

pub(super) struct Sums<'w> {
    /// For each pair, what its even literal costs beyond its odd one.
    pub(super) even: Buffer<'w, Both>,
    /// The cost of all the odd literals.
    pub(super) constant: Both,
}

impl<'w> Sums<'w> {
    pub(super) fn new(
        pairs: usize,
        cost: impl Fn(u32) -> Result<Both, Error>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let (mut constant, mut size) = ([0; 2], 0_u128);
        let even = workspace.try_buffer(pairs, |pair| {
            let (even, odd) = (cost(2 * pair as u32)?, cost(2 * pair as u32 + 1)?);
            size = even
                .iter()
                .chain(&odd)
                .fold(size, |size, it| size.saturating_add(it.unsigned_abs()));
            if size > LARGEST {
                return Err(Error::Overflow);
            }
            constant = plus(constant, odd);
            Ok(minus(even, odd))
        })?;
        Ok(Self { even, constant })
    }

    /// What `literal` costs beyond its pair's odd literal.
    #[inline]
    pub(super) fn of(&self, literal: u32) -> Both {
        if literal & 1 == 0 { self.even[literal as usize / 2] } else { [0; 2] }
    }

    /// What `literal` adds to the scaled mean beyond the cheaper literal of its pair.
    #[inline]
    pub(super) fn excess(&self, literal: u32, mean: Mean) -> i128 {
        mean.scaled(minus(self.of(literal), self.of(literal ^ 1))).max(0)
    }
}

/// A weighted mean of the two sums. Their maximum is never below it.
#[derive(Clone, Copy)]
pub(super) struct Mean(Both);

impl Mean {
    pub(super) const FIRST: Self = Self([1, 0]);
    pub(super) const SECOND: Self = Self([0, 1]);
    pub(super) const EVEN: Self = Self([1, 1]);

    /// The mean that is about the same for `low`, whose first sum is less, and for `high`.
    pub(super) fn level_between(low: Both, high: Both) -> Self {
        let weights = [low[1] - high[1], high[0] - low[0]].map(|weight| weight.max(0));
        match (weights[0] | weights[1]).checked_ilog2() {
            Some(top) => {
                Self(weights.map(|weight| weight >> (top + 1).saturating_sub(WEIGHT_BITS)))
            }
            None => Self::EVEN,
        }
    }

    /// The mean times the sum of its weights.
    #[inline]
    pub(super) fn scaled(self, sums: Both) -> i128 {
        self.0[0] * sums[0] + self.0[1] * sums[1]
    }

    /// The least maximum of two sums whose [`scaled`](Self::scaled) mean is at least this.
    #[inline]
    pub(super) fn bound(self, scaled: i128) -> i128 {
        -(-scaled).div_euclid(self.0[0] + self.0[1])
    }
}

/// The best complete closed set so far.
pub(super) struct Incumbent<'w> {
    pub(super) chosen: Subset<'w>,
    /// Its greater sum, or `i128::MAX` before there is one.
    pub(super) value: i128,
}

impl<'w> Incumbent<'w> {
    pub(super) fn none(pairs: usize, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        Ok(Self { chosen: Subset::empty(2 * pairs, workspace)?, value: i128::MAX })
    }

    /// Takes the set of the `held` literals and the `others`, which has these sums, if it is better.
    pub(super) fn offer(
        &mut self,
        sums: Both,
        held: &Subset<'_>,
        others: impl Iterator<Item = u32>,
    ) {
        if sums[0].max(sums[1]) < self.value {
            self.value = sums[0].max(sums[1]);
            self.chosen.words_mut().copy_from_slice(held.words());
            others.for_each(|literal| self.chosen.insert(literal));
        }
    }
}
