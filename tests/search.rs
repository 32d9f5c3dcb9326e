//! The default optimiser.
#![cfg(feature = "alloc")]

mod support;

use std::collections::HashMap;

use mirror_poset::cost::Lexicographic;
use mirror_poset::{Control, Element, MirrorPoset, Poset, Random, Workspace, search};
use support::posets::{Table, complete_closed_subsets, mask_of, members, random_costs};
use support::searches::{check_every_stop, check_minimum};

#[test]
fn optimum_matches_brute_force() {
    let mut random = Random::new(1);
    for round in 0..4000 {
        let poset = Table::random(10, &mut random);
        check_minimum(&poset, &random_costs(&poset, [1, 2, 9, 1000][round % 4], &mut random));
    }
}

#[test]
fn extreme_costs_give_the_optimum_or_an_overflow() {
    let mut random = Random::new(2);
    let extremes = [i64::MIN, i64::MIN / 4, -1, 0, 1, i64::MAX / 4, i64::MAX];
    for _ in 0..1000 {
        let poset = Table::random(7, &mut random);
        let costs: Vec<i64> =
            (0..poset.element_count()).map(|_| extremes[random.below(7)]).collect();
        check_minimum(&poset, &costs);
    }
}

#[test]
fn vectors_are_minimised_level_by_level() {
    let mut random = Random::new(3);
    for _ in 0..1000 {
        let poset = Table::random(10, &mut random);
        let levels = [1, 1, 3].map(|spread| random_costs(&poset, spread, &mut random));
        let total =
            |mask| levels.each_ref().map(|level| members(mask).map(|i| level[i]).sum::<i64>());
        let least = complete_closed_subsets(&poset).into_iter().map(total).min().unwrap();
        let dense = |element: Element| levels.each_ref().map(|level| level[element.index()]);
        let sparse = |element| {
            Lexicographic::from_entries([5, 70, 900].into_iter().zip(dense(element))).unwrap()
        };
        let (first, second) =
            (search::minimize(&poset, &dense).unwrap(), search::minimize(&poset, &sparse).unwrap());
        assert!(first.is_optimal() && second.is_optimal());
        assert_eq!([*first.cost(), total(mask_of(second.subset()))], [least, least]);
    }
}

/// Up to 64 pairs, as masks of the elements that each element conflicts with: too many to list the
/// subsets, and enough for every bound to be used.
#[derive(Debug)]
struct Conflicts(Vec<u128>);

impl Poset for Conflicts {
    fn element_count(&self) -> usize {
        self.0.len()
    }

    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        bits(self.0[element.index()]).map(|rival| Element::new(rival ^ 1))
    }
}

impl MirrorPoset for Conflicts {
    fn dual(&self, element: Element) -> Element {
        Element::new(element.index() ^ 1)
    }
}

fn bits(mask: u128) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(mask), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

impl Conflicts {
    /// Some blocks of conflicts among even elements, bridged by a few more and by implications.
    fn random(random: &mut Random) -> (Self, Vec<i64>) {
        let pairs = 28 + random.below(22);
        let (block, degree) = (pairs / (1 + random.below(3)), 4 + random.below(7));
        let mut rivals = vec![0; 2 * pairs];
        let implications = random.below(2) * random.below(pairs / 2);
        for edge in 0..pairs * degree / 2 {
            let a = random.below(pairs);
            let b = if random.below(40) == 0 {
                random.below(pairs)
            } else {
                (a / block * block + random.below(block)) % pairs
            };
            let (a, b) = (2 * a, 2 * b + usize::from(edge < implications));
            if a / 2 != b / 2 {
                rivals[a] |= 1 << b;
                rivals[b] |= 1 << a;
            }
        }
        let (spread, scale) = ([1, 3, 30][random.below(3)], [1, 6, 1 << 45][random.below(3)]);
        let mut gain =
            || scale * (3 + random.below(spread)) as i64 + (scale >> 45) * random.below(3) as i64;
        (Self(rivals), (0..2 * pairs).map(|i| if i % 2 == 0 { -gain() } else { 0 }).collect())
    }

    /// Tries both elements of each pair in turn, remembering the result for each set of pairs.
    fn least(
        &self,
        open: u128,
        costs: &[i64],
        known: &mut HashMap<u128, Option<i64>>,
    ) -> Option<i64> {
        let Some(first) = bits(open).max_by_key(|&i| (self.0[i] & open).count_ones()) else {
            return Some(0);
        };
        if let Some(&least) = known.get(&open) {
            return least;
        }
        let mut branch = |element: usize| {
            let (mut held, mut waiting) = (0_u128, 1 << element);
            while waiting != 0 {
                held |= waiting;
                waiting = bits(waiting)
                    .flat_map(|i| bits(self.0[i] & open))
                    .fold(0, |all, i| all | 1 << (i ^ 1))
                    & !held;
            }
            let lacked = bits(held).fold(0, |all, i| all | 1 << (i ^ 1));
            let rest = (held & lacked == 0)
                .then(|| self.least(open & !held & !lacked, costs, known))??;
            Some(rest + bits(held).map(|i| costs[i]).sum::<i64>())
        };
        let least = [branch(first), branch(first ^ 1)].into_iter().flatten().min();
        known.insert(open, least);
        least
    }

    fn optimum(&self, costs: &[i64]) -> i64 {
        self.least((1 << self.0.len()) - 1, costs, &mut HashMap::new()).unwrap()
    }
}

#[test]
fn optimum_of_larger_posets_matches_plain_branching() {
    let mut random = Random::new(4);
    let mut branched = 0;
    for _ in 0..200 {
        let (poset, costs) = Conflicts::random(&mut random);
        let mut control = Control::new();
        let solution =
            search::minimize_in(&poset, &costs, &mut control, &Workspace::heap()).unwrap();
        solution.subset().check_complete_closed(&poset).unwrap();
        assert_eq!(
            (*solution.cost(), solution.is_optimal()),
            (poset.optimum(&costs), true),
            "{poset:?} {costs:?}"
        );
        branched += usize::from(control.progress().nodes() > 2);
    }
    assert!(branched > 50, "only {branched} needed branching");
}

#[test]
fn stopping_at_any_poll_gives_a_valid_subset_and_a_true_bound() {
    let mut random = Random::new(5);
    let mut stops = 0;
    for _ in 0..40 {
        let (poset, costs) = Conflicts::random(&mut random);
        stops += check_every_stop(&poset, &costs, poset.optimum(&costs));
    }
    assert!(stops > 200, "only {stops} stops");
}
