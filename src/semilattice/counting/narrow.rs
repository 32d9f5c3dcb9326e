//! Counting a narrow component by variable elimination.
//!
//! Tables of long numbers would take quadratic memory. So the elimination runs once for each of
//! enough primes, on remainders, and the Chinese remainder theorem gives the count.

use super::number::Numbers;
use crate::graph::{Digraph, Lit, Plan, Semiring, Var};
use crate::{Buffer, Control, Error, Workspace};

/// Each prime is above two to this power.
const PRIME_BITS: usize = 31;
/// The tables take at most 128 MiB.
const MOST_ENTRIES: usize = 1 << 24;
/// Steps between two polls.
const POLL_INTERVAL: usize = 1 << 16;

#[derive(Clone, Copy)]
struct Residue {
    value: u32,
    prime: u32,
}

/// The ways to avoid each conflict, modulo a prime.
struct Ways<'a> {
    conflicts: &'a [[Lit; 2]],
    prime: u32,
}

impl Semiring for Ways<'_> {
    type Value = Residue;

    fn of_variable(&self, _: u32) -> Result<[Residue; 2], Error> {
        Ok([Residue { value: 1, prime: self.prime }; 2])
    }

    fn of_edge(&self, edge: u32) -> Result<[Residue; 4], Error> {
        let [a, b] = self.conflicts[edge as usize].map(|end| usize::from(end.is_odd()));
        Ok(core::array::from_fn(|at| Residue {
            value: (at != a + 2 * b).into(),
            prime: self.prime,
        }))
    }

    #[inline]
    fn copy(value: &Residue) -> Result<Residue, Error> {
        Ok(*value)
    }

    #[inline]
    fn multiply(product: &mut Residue, factor: &Residue) -> Result<(), Error> {
        product.value = multiply_add(product.value, factor.value, 0, product.prime);
        Ok(())
    }

    #[inline]
    fn sum([even, odd]: &mut [Residue; 2]) -> Result<Residue, Error> {
        Ok(Residue { value: multiply_add(even.value, 1, odd.value, even.prime), ..*even })
    }
}

/// The count of the component on `pairs`, as the one number of a stack. `None` if that would take
/// more than `allowance` steps.
pub(super) fn count<'w>(
    pairs: &[u32],
    graph: &Digraph<'_>,
    allowance: u64,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Numbers<'w>>, Error> {
    let prime_count = pairs.len() / PRIME_BITS + 1;
    let conflicts = conflicts_among(pairs, graph, workspace)?;
    let edges = workspace.buffer(conflicts.len(), |i| conflicts[i].map(|end| end.var().code()))?;
    let steps = allowance / prime_count as u64;
    let Some(plan) = Plan::new(pairs.len(), edges, steps, MOST_ENTRIES, workspace)? else {
        return Ok(None);
    };
    let mut unpolled = 0;
    let mut poll = |steps| {
        unpolled += steps;
        unpolled < POLL_INTERVAL || {
            unpolled = 0;
            !control.should_stop()
        }
    };
    let mut residues = workspace.with_capacity(prime_count)?;
    for prime in primes().take(prime_count) {
        let ways = Ways { conflicts: &conflicts, prime };
        let tables = plan.evaluate(&ways, &mut poll, workspace)?.ok_or(Error::Stopped)?;
        let value = plan.totals(&tables).fold(1, |all, it| multiply_add(all, it.value, 0, prime));
        residues.push(Residue { value, prime });
    }
    combine(&mut residues, workspace).map(Some)
}

/// Each two literals of `pairs` that cannot both hold, numbered by the order of their pairs.
fn conflicts_among<'w>(
    pairs: &[u32],
    graph: &Digraph<'_>,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, [Lit; 2]>, Error> {
    let mut sorted = workspace.copied(pairs)?;
    sorted.sort_unstable();
    let local = |literal: Lit| {
        let place = sorted.binary_search(&literal.var().code()).ok()?;
        Some(literal.mapped_to(Var::new(place as u32).even()))
    };
    let mut conflicts = Buffer::new();
    for tail in sorted.iter().flat_map(|&pair| Var::new(pair).literals()) {
        let heads = graph.heads(tail.code()).iter().map(|&head| Lit::new(head));
        for head in heads.filter(|head| tail.var() < head.var()) {
            if let Some((tail, excluded)) = local(tail).zip(local(!head)) {
                conflicts.try_push([tail, excluded], workspace)?;
            }
        }
    }
    Ok(conflicts)
}

/// The least number with these remainders, by Garner's method.
fn combine<'w>(residues: &mut [Residue], workspace: &Workspace<'w>) -> Result<Numbers<'w>, Error> {
    // Each value in turn becomes a digit, whose place is the product of the primes before it.
    for at in 0..residues.len() {
        let Residue { value, prime } = residues[at];
        let (mut known, mut place) = (0, 1);
        for digit in &residues[..at] {
            known = multiply_add(digit.value, place, known, prime);
            place = multiply_add(place, digit.prime, 0, prime);
        }
        let rest = multiply_add(known, prime - 1, value, prime);
        residues[at].value = multiply_add(rest, inverse(place, prime), 0, prime);
    }
    let mut numbers = Numbers::new();
    numbers.push(&[], workspace)?;
    for digit in residues.iter().rev() {
        numbers.push(&[digit.prime.into()], workspace)?;
        numbers.multiply_all(0, workspace)?;
        numbers.push(&[digit.value.into()], workspace)?;
        numbers.add(workspace)?;
    }
    Ok(numbers)
}

/// `a * b + c`, modulo `prime`.
#[inline]
fn multiply_add(a: u32, b: u32, c: u32, prime: u32) -> u32 {
    let whole = u64::from(a) * u64::from(b) + u64::from(c);
    (if whole < prime.into() { whole } else { whole % u64::from(prime) }) as u32
}

/// By Fermat's little theorem, `value` to the power `prime - 2`.
fn inverse(value: u32, prime: u32) -> u32 {
    (0..u32::BITS).rev().fold(1, |power, bit| {
        let square = multiply_add(power, power, 0, prime);
        if (prime - 2) >> bit & 1 == 1 { multiply_add(square, value, 0, prime) } else { square }
    })
}

/// The primes below 2^32, from the greatest down. More of them are above 2^31 than any poset needs.
fn primes() -> impl Iterator<Item = u32> {
    let odd_numbers = (1 << PRIME_BITS..=u32::MAX).rev().step_by(2);
    odd_numbers.filter(|number| (3..1 << 16).step_by(2).all(|divisor| number % divisor != 0))
}
