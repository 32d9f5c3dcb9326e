//! Posets large enough for cutting planes, and their optima by plain branching.

use std::collections::HashMap;

use mirror_poset::cost::Lexicographic;
use mirror_poset::{Element, MirrorPoset, Poset, Random, search};

/// Up to 64 pairs, as masks of the elements that each element conflicts with: too many to list the
/// subsets, and enough for every bound to be used.
#[derive(Debug)]
pub struct Conflicts(Vec<u128>);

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
    pub fn random(random: &mut Random) -> (Self, Vec<i64>) {
        Self::of_size(28 + random.below(22), random)
    }

    /// As [`random`](Self::random), with from 3 to 63 pairs.
    pub fn of_size(pairs: usize, random: &mut Random) -> (Self, Vec<i64>) {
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

    /// Adds or removes the conflict between two elements of different pairs. One of them must be
    /// even, so that the odd elements stay a solution.
    pub fn toggle(&mut self, a: usize, b: usize) {
        assert!(a / 2 != b / 2 && a & b & 1 == 0);
        self.0[a] ^= 1 << b;
        self.0[b] ^= 1 << a;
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

    pub fn optimum(&self, costs: &[i64]) -> i64 {
        self.least((1 << self.0.len()) - 1, costs, &mut HashMap::new()).unwrap()
    }

    /// Small costs of two levels, as arrays and as sparse vectors, have the optimum of one integer.
    pub fn check_levels(&self, mut cost: impl FnMut() -> [i8; 2]) {
        let even = |i: usize| if i % 2 == 0 { cost().map(i64::from) } else { [0; 2] };
        let dense: Vec<[i64; 2]> = (0..self.0.len()).map(even).collect();
        let joined: Vec<i64> = dense.iter().map(|[first, second]| (first << 20) + second).collect();
        let sparse = |element: Element| {
            Lexicographic::from_entries([3, 40].into_iter().zip(dense[element.index()])).unwrap()
        };
        let least = self.optimum(&joined);
        for subset in [
            search::minimize(self, &dense).unwrap().into_subset(),
            search::minimize(self, &sparse).unwrap().into_subset(),
        ] {
            subset.check_complete_closed(self).unwrap();
            assert_eq!(subset.cost(&joined), Ok(least), "{self:?} {dense:?}");
        }
    }
}
