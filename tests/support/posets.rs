//! Small posets of a type that the crate does not know, and their subsets by brute force.
//!
//! A subset is a mask with one bit for each element.

use mirror_poset::poset::{Assumption, PosetBuilder, StoredPoset};
use mirror_poset::{Element, MirrorPoset, OrientablePoset, Poset, Random, Subset, Workspace};

/// A mirror poset of at most 64 elements, held as its whole order.
#[derive(Clone, Debug)]
pub struct Table {
    duals: Vec<usize>,
    /// For each element, everything strictly below it.
    below: Vec<u64>,
    edges: Vec<Vec<usize>>,
}

impl Table {
    /// An antichain in which `duals[i]` is the dual of `i`.
    pub fn antichain(duals: Vec<usize>) -> Self {
        let count = duals.len();
        Self { duals, below: vec![0; count], edges: vec![Vec::new(); count] }
    }

    /// Pair `i` is `2i` and `2i + 1`; each `(lower, upper)` must keep the laws.
    pub fn new(pairs: usize, relations: &[(usize, usize)]) -> Self {
        let mut table = Self::antichain((0..2 * pairs).map(|i| i ^ 1).collect());
        for &(lower, upper) in relations {
            assert!(table.relate(lower, upper), "{lower} < {upper} breaks a law");
        }
        table
    }

    /// Up to `most_pairs` pairs, numbered at random. Most have crossing edges.
    pub fn random(most_pairs: usize, random: &mut Random) -> Self {
        let count = 2 * random.below(most_pairs + 1);
        let mut order: Vec<usize> = (0..count).collect();
        random.shuffle(&mut order);
        let mut duals = vec![0; count];
        (0..count).for_each(|i| duals[order[i]] = order[i ^ 1]);
        let mut table = Self::antichain(duals);
        // Edges from even to odd places are conflicts, which make odd cycles and so crossings.
        let conflicts_in_four = random.below(5);
        for _ in 0..random.below(2 * count + 1) {
            let (mut lower, mut upper) = (random.below(count), random.below(count));
            if random.below(4) < conflicts_in_four {
                (lower, upper) = (lower & !1, upper | 1);
            }
            table.relate(order[lower], order[upper]);
        }
        table
    }

    /// The running example of Cheng and Rosenbaum; ρ1 to ρ5 are the elements 0, 2, 4, 6 and 8.
    pub fn running_example() -> Self {
        Self::new(5, &[(0, 6), (0, 8), (2, 8), (2, 7), (4, 7), (4, 9)])
    }

    /// Adds `lower < upper` and its mirror image, unless that breaks a law.
    pub fn relate(&mut self, lower: usize, upper: usize) -> bool {
        let mut next = self.clone();
        for (lower, upper) in [(lower, upper), (self.duals[upper], self.duals[lower])] {
            let gained = next.below[lower] | 1 << lower;
            for (element, below) in next.below.iter_mut().enumerate() {
                if element == upper || *below >> upper & 1 == 1 {
                    *below |= gained;
                }
            }
            next.edges[upper].push(lower);
        }
        let lawful =
            (0..next.duals.len()).all(|i| !next.is_below(i, i) && !next.is_below(next.duals[i], i));
        if lawful {
            *self = next;
        }
        lawful
    }

    pub fn is_below(&self, lower: usize, upper: usize) -> bool {
        self.below[upper] >> lower & 1 == 1
    }
}

impl Poset for Table {
    fn element_count(&self) -> usize {
        self.duals.len()
    }

    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.edges[element.index()].iter().copied().map(Element::new)
    }
}

impl MirrorPoset for Table {
    fn dual(&self, element: Element) -> Element {
        Element::new(self.duals[element.index()])
    }
}

impl OrientablePoset for Table {
    fn lower_covers(&self, element: Element) -> impl Iterator<Item = Element> {
        let below = self.below[element.index()];
        members(members(below).fold(below, |covers, i| covers & !self.below[i])).map(Element::new)
    }
}

pub fn members(mask: u64) -> impl Iterator<Item = usize> {
    (0..64).filter(move |i| mask >> i & 1 == 1)
}

pub fn mask_of(subset: &Subset<'_>) -> u64 {
    subset.iter().map(|element| 1 << element.index()).sum()
}

pub fn subset_of(poset: &impl Poset, mask: u64) -> Subset<'static> {
    Subset::from_elements(
        poset.element_count(),
        members(mask).map(Element::new),
        &Workspace::heap(),
    )
    .unwrap()
}

pub fn cost_of<C: Copy + Into<i128>>(mask: u64, costs: &[C]) -> i128 {
    members(mask).map(|i| costs[i].into()).sum()
}

pub fn meets(mask: u64, assumption: Assumption) -> bool {
    match assumption {
        Assumption::In(element) => mask >> element.index() & 1 == 1,
        Assumption::Out(element) => mask >> element.index() & 1 == 0,
    }
}

pub fn is_closed(poset: &impl Poset, mask: u64) -> bool {
    members(mask)
        .all(|i| poset.predecessors(Element::new(i)).all(|below| mask >> below.index() & 1 == 1))
}

pub fn closed_subsets(poset: &impl Poset) -> Vec<u64> {
    (0..1 << poset.element_count()).filter(|&mask| is_closed(poset, mask)).collect()
}

/// In rising order.
pub fn complete_closed_subsets(poset: &impl MirrorPoset) -> Vec<u64> {
    let mut complete = vec![0_u64];
    for i in 0..poset.element_count() {
        let dual = poset.dual(Element::new(i)).index();
        if i < dual {
            complete = complete.iter().flat_map(|mask| [mask | 1 << i, mask | 1 << dual]).collect();
        }
    }
    complete.retain(|&mask| is_closed(poset, mask));
    complete.sort_unstable();
    complete
}

/// From `-spread` to `spread`, one for each element.
pub fn random_costs(poset: &impl Poset, spread: usize, random: &mut Random) -> Vec<i64> {
    (0..poset.element_count())
        .map(|_| random.below(2 * spread + 1) as i64 - spread as i64)
        .collect()
}

/// From `(lower, upper)` relations.
pub fn stored(
    pairs: usize,
    relations: impl IntoIterator<Item = (usize, usize)>,
) -> StoredPoset<'static> {
    let workspace = Workspace::heap();
    let mut builder = PosetBuilder::new(pairs, &workspace).unwrap();
    for (lower, upper) in relations {
        builder.relate(Element::new(lower), Element::new(upper)).unwrap();
    }
    builder.build().unwrap()
}
