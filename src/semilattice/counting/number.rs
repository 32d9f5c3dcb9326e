//! Whole numbers of any size, in a workspace.
//!
//! A number is its *limbs* in base 10^18, least first, with no zero at the top. A decimal base makes
//! printing linear and free of allocation.

use core::cmp::Ordering;
use core::fmt;

use crate::memory::into_owned;
use crate::{Buffer, OutOfMemory, Random, Workspace};

const BASE: u64 = 1_000_000_000_000_000_000;
/// This many products of two limbs fit in a `u128`, with room for a limb more.
const PRODUCTS_AT_ONCE: usize = 256;

/// An exact count, of any size. It prints in decimal.
///
/// ```
/// use mirror_poset::{Control, Workspace, poset::PosetBuilder, semilattice};
///
/// let workspace = Workspace::heap();
/// let unrelated = PosetBuilder::new(130, &workspace)?.build()?;
/// let count = semilattice::count(&unrelated, &mut Control::new(), &workspace)?;
/// assert_eq!(count.to_string(), "1361129467683753853853498429727072845824");
/// assert_eq!(count.to_u128(), None);
/// assert!(count.to_f64() > 1.3e39);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(PartialEq, Eq, Hash)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Count<'w> {
    limbs: Buffer<'w, u64>,
}

impl<'w> Count<'w> {
    pub(super) fn new(limbs: &[u64], workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        Ok(Self { limbs: workspace.copied(limbs)? })
    }

    /// The count, if it is below 2^128.
    pub fn to_u128(&self) -> Option<u128> {
        let mut limbs = self.limbs.iter().rev();
        limbs
            .try_fold(0_u128, |high, &limb| high.checked_mul(BASE.into())?.checked_add(limb.into()))
    }

    /// The count to about 14 significant digits, or infinity past the range of `f64`.
    pub fn to_f64(&self) -> f64 {
        self.limbs.iter().rev().fold(0.0, |high, &limb| high * BASE as f64 + limb as f64)
    }
}

into_owned!(Count<'static> { limbs });

impl Ord for Count<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_limbs = || self.limbs.iter().rev().cmp(other.limbs.iter().rev());
        self.limbs.len().cmp(&other.limbs.len()).then_with(by_limbs)
    }
}

impl PartialOrd for Count<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Count<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(small) = self.to_u128() {
            return small.fmt(f);
        }
        let mut limbs = self.limbs.iter().rev();
        limbs.next().map_or(Ok(()), |top| write!(f, "{top}"))?;
        limbs.try_for_each(|limb| write!(f, "{limb:018}"))
    }
}

impl fmt::Debug for Count<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A stack of numbers, end to end in one buffer.
#[derive(Debug)]
pub(super) struct Numbers<'w> {
    limbs: Buffer<'w, u64>,
    starts: Buffer<'w, usize>,
}

impl<'w> Numbers<'w> {
    pub(super) const fn new() -> Self {
        Self { limbs: Buffer::new(), starts: Buffer::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len()
    }

    pub(super) fn clear(&mut self) {
        self.limbs.clear();
        self.starts.clear();
    }

    pub(super) fn truncate(&mut self, len: usize) {
        if let Some(&end) = self.starts.get(len) {
            self.limbs.truncate(end);
            self.starts.truncate(len);
        }
    }

    pub(super) fn get(&self, at: usize) -> &[u64] {
        &self.limbs[self.starts[at]..self.starts.get(at + 1).copied().unwrap_or(self.limbs.len())]
    }

    pub(super) fn top(&self) -> &[u64] {
        self.get(self.len() - 1)
    }

    pub(super) fn push(
        &mut self,
        number: &[u64],
        workspace: &Workspace<'w>,
    ) -> Result<(), OutOfMemory> {
        self.limbs.reserve(number.len(), workspace)?;
        self.starts.try_push(self.limbs.len(), workspace)?;
        self.limbs.extend(number.iter().copied());
        Ok(())
    }

    /// Replaces the top two by their sum.
    pub(super) fn add(&mut self, workspace: &Workspace<'w>) -> Result<(), OutOfMemory> {
        self.combine(add, workspace)
    }

    /// Replaces the numbers from `first` on, of which there is one at least, by their product.
    pub(super) fn multiply_all(
        &mut self,
        first: usize,
        workspace: &Workspace<'w>,
    ) -> Result<(), OutOfMemory> {
        (first + 1..self.len()).try_for_each(|_| self.combine(multiply, workspace))
    }

    /// Multiplies factors of like length from `first` on, so that a long one is seldom gone over.
    pub(super) fn multiply_alike(
        &mut self,
        first: usize,
        workspace: &Workspace<'w>,
    ) -> Result<(), OutOfMemory> {
        while self.len() > first + 1 && self.get(self.len() - 2).len() <= self.top().len() {
            self.combine(multiply, workspace)?;
        }
        Ok(())
    }

    /// `operation` fills limbs that are one more than its operands have together.
    fn combine(
        &mut self,
        operation: impl Fn(&[u64], &[u64], &mut [u64]),
        workspace: &Workspace<'w>,
    ) -> Result<(), OutOfMemory> {
        let (first, second) = (self.starts[self.len() - 2], self.starts[self.len() - 1]);
        let end = self.limbs.len();
        self.limbs.reserve(end - first + 1, workspace)?;
        self.limbs.extend((first..=end).map(|_| 0));
        let (operands, result) = self.limbs.split_at_mut(end);
        operation(&operands[first..second], &operands[second..], result);
        let len = result.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        self.limbs.copy_within(end..end + len, first);
        self.limbs.truncate(first + len);
        self.starts.pop();
        Ok(())
    }
}

fn add(a: &[u64], b: &[u64], sum: &mut [u64]) {
    let mut carry = 0;
    for (i, limb) in sum.iter_mut().enumerate() {
        let total = a.get(i).unwrap_or(&0) + b.get(i).unwrap_or(&0) + carry;
        carry = u64::from(total >= BASE);
        *limb = total - carry * BASE;
    }
}

/// Column by column, so that there is one division for many products.
fn multiply(a: &[u64], b: &[u64], product: &mut [u64]) {
    let mut carry = 0_u128;
    for (column, limb) in product.iter_mut().enumerate() {
        let first = (column + 1).saturating_sub(b.len()).min(a.len());
        let of_a = &a[first..a.len().min(column + 1)];
        let of_b = &b[..b.len().min(column + 1)];
        let mut low = core::mem::take(&mut carry);
        let mut batches = of_a.chunks(PRODUCTS_AT_ONCE).zip(of_b.rchunks(PRODUCTS_AT_ONCE));
        loop {
            let (a, b) = batches.next().unwrap_or_default();
            low += a
                .iter()
                .zip(b.iter().rev())
                .map(|(&a, &b)| u128::from(a) * u128::from(b))
                .sum::<u128>();
            if low >= BASE.into() {
                let high = low / u128::from(BASE);
                (carry, low) = (carry + high, low - high * u128::from(BASE));
            }
            if a.len() < PRODUCTS_AT_ONCE {
                break;
            }
        }
        *limb = low as u64;
    }
}

/// True with probability exactly `part / whole`, where `part ≤ whole` and `whole` is not zero.
pub(super) fn chance(part: &[u64], whole: &[u64], random: &mut Random) -> bool {
    // A uniform number is drawn from its top limb down, only until it is known to be below `part`,
    // between the two, or out of range.
    loop {
        let (mut to_part, mut to_whole) = (Ordering::Equal, Ordering::Equal);
        for (i, limit) in whole.iter().enumerate().rev() {
            let limb = below(if i + 1 == whole.len() { limit + 1 } else { BASE }, random);
            to_part = to_part.then(limb.cmp(part.get(i).unwrap_or(&0)));
            to_whole = to_whole.then(limb.cmp(limit));
            if to_part.is_ne() && to_whole.is_ne() {
                break;
            }
        }
        if to_whole.is_lt() {
            return to_part.is_lt();
        }
    }
}

/// Uniform in `0..bound`, even where a `usize` has 32 bits.
fn below(bound: u64, random: &mut Random) -> u64 {
    loop {
        let candidate = random.next_u64() & (bound.next_power_of_two() - 1);
        if candidate < bound {
            return candidate;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chance_is_in_proportion_when_lower_limbs_decide() {
        let random = &mut Random::new(1);
        for (part, whole, expected) in [
            (&[BASE / 2][..], &[BASE / 2, 1][..], 1000),
            (&[BASE / 4, 1], &[BASE / 2, 1], 2500),
            (&[], &[0, 1], 0),
        ] {
            let hits = (0..3000).filter(|_| chance(part, whole, random)).count();
            assert!(hits.abs_diff(expected) < 100, "{hits} for {expected}");
        }
    }

    #[test]
    fn the_largest_limbs_multiply_without_overflow() {
        for len in [1, 255, 256, 257, 1000] {
            // (B^n − 1)² = B^2n − 2·B^n + 1.
            let (nines, mut square) = (std::vec![BASE - 1; len], std::vec![0; 2 * len + 1]);
            multiply(&nines, &nines, &mut square);
            let mut expected = std::vec![0; 2 * len + 1];
            expected[len..2 * len].fill(BASE - 1);
            (expected[0], expected[len]) = (1, BASE - 2);
            assert_eq!(square, expected);
        }
    }
}
