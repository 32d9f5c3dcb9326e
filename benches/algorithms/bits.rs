//! A subset's own loops beside `bitvec`'s, on the same 100,000 bits.

use bitvec::prelude::*;
use divan::{Bencher, black_box};
use mirror_poset::{Element, Random, Subset, Workspace};

const BITS: usize = 100_000;

fn compare(
    bencher: Bencher,
    whose: &str,
    own: impl Fn(&Subset<'_>) -> usize + Sync,
    theirs: impl Fn(&BitSlice<u32>) -> usize + Sync,
) {
    let random = &mut Random::new(1);
    let held = (0..BITS).filter(|_| random.below(2) == 0).map(Element::new);
    let subset = Subset::from_elements(BITS, held, &Workspace::heap()).unwrap();
    match whose {
        "own" => bencher.bench(|| own(black_box(&subset))),
        _ => bencher.bench(|| theirs(black_box(subset.as_bitslice()))),
    }
}

#[divan::bench(args = ["own", "bitvec"])]
fn list(bencher: Bencher, whose: &str) {
    let own = |subset: &Subset<'_>| subset.iter().map(Element::index).sum();
    compare(bencher, whose, own, |bits| bits.iter_ones().sum());
}

#[divan::bench(args = ["own", "bitvec"])]
fn look_up(bencher: Bencher, whose: &str) {
    let places = || (0..BITS).map(|i| i * 7919 % BITS);
    let own = |subset: &Subset<'_>| places().filter(|&i| subset.contains(Element::new(i))).count();
    compare(bencher, whose, own, |bits| places().filter(|&i| bits[i]).count());
}
