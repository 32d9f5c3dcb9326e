//! Sets of elements, one bit each.

use core::fmt;

use bitvec::order::{BitOrder, Lsb0};
use bitvec::slice::BitSlice;
use bitvec::store::BitStore;

use crate::cost::{Arithmetic, Cost};
use crate::memory::{Footprint, into_owned};
use crate::traits::{ClosureCostOracle, EDGE_LIMIT, MirrorPoset, Poset, PricedPoset};
use crate::traits::{check_cost_count, checked_count, in_range};
use crate::{Buffer, Element, Error, OutOfMemory, Violation, Workspace};

/// A set of a poset's elements, at one bit for each element of the poset.
///
/// ```
/// use mirror_poset::{Element, Subset, Workspace};
///
/// let subset = Subset::from_elements(4, [0, 3].map(Element::new), &Workspace::heap())?;
/// assert!(subset.contains(Element::new(3)));
/// assert_eq!(subset.cost(&[5, 6, 7, -1])?, 4);
/// assert_eq!(subset.as_bitslice().first_zero(), Some(1));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(PartialEq, Eq, Hash)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Subset<'w> {
    /// Bits past `universe` are zero.
    words: Buffer<'w, u32>,
    universe: usize,
}

impl<'w> Subset<'w> {
    /// These elements of a poset that has `universe` elements in all.
    ///
    /// # Errors
    /// If an element is out of range, `universe` is past [`Element::LIMIT`], or memory runs out.
    pub fn from_elements(
        universe: usize,
        elements: impl IntoIterator<Item = Element>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Error::check_limit("elements", universe, Element::LIMIT)?;
        let mut subset = Self::empty(universe, workspace)?;
        for element in elements {
            subset.insert(in_range(element, universe)? as u32);
        }
        Ok(subset)
    }

    /// The elements whose bits are set, of a poset with an element for each bit.
    ///
    /// # Errors
    /// If there are more bits than [`Element::LIMIT`], or memory runs out.
    ///
    /// ```
    /// use bitvec::prelude::*;
    /// use mirror_poset::{Subset, Workspace};
    ///
    /// let subset = Subset::from_bitslice(bits![0, 1, 1, 0], &Workspace::heap())?;
    /// assert_eq!((subset.len(), subset.as_bitslice().to_bitvec()), (2, bitvec![u32, Lsb0; 0, 1, 1, 0]));
    /// # Ok::<(), mirror_poset::Error>(())
    /// ```
    pub fn from_bitslice<T: BitStore, O: BitOrder>(
        bits: &BitSlice<T, O>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Self::from_elements(bits.len(), bits.iter_ones().map(Element::new), workspace)
    }

    /// A copy that lives in `workspace`.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn copy_in<'v>(&self, workspace: &Workspace<'v>) -> Result<Subset<'v>, OutOfMemory> {
        Ok(Subset { words: workspace.copied(&self.words)?, universe: self.universe })
    }

    /// How many elements the poset has.
    pub fn universe(&self) -> usize {
        self.universe
    }

    /// How many elements the subset holds.
    pub fn len(&self) -> usize {
        self.slices().map(BitSlice::count_ones).sum()
    }

    /// Whether it holds none.
    pub fn is_empty(&self) -> bool {
        self.slices().all(BitSlice::not_any)
    }

    /// Whether it holds `element`; false for one out of range.
    #[inline]
    pub fn contains(&self, element: Element) -> bool {
        element.index() < self.universe && self.has(element.0)
    }

    /// Its elements, in rising order.
    pub fn iter(&self) -> Elements<'_> {
        Elements { words: self.words.iter(), rest: 0, end: 0 }
    }

    /// One bit for each element of the poset.
    ///
    /// # Panics
    /// On a 32-bit target, past the 2^29 − 1 bits that `bitvec` can address there.
    pub fn as_bitslice(&self) -> &BitSlice<u32, Lsb0> {
        &BitSlice::from_slice(&self.words)[..self.universe]
    }

    /// The sum of its elements' costs.
    ///
    /// # Errors
    /// If the sum overflows, or the oracle has another number of costs.
    pub fn cost<O: ClosureCostOracle + ?Sized>(&self, costs: &O) -> Result<O::Cost, Error> {
        check_cost_count(costs, self.universe)?;
        let weights = self.iter().map(|element| costs.cost(element).into_weight());
        Cost::from_weight(Arithmetic::total(weights)?)
    }

    /// The total price of the priced edges that it breaks. Takes linear time.
    ///
    /// # Errors
    /// If the poset has another number of elements, an edge is out of range, or the sum overflows.
    pub fn price<P: PricedPoset>(&self, poset: &P) -> Result<P::Cost, Error> {
        self.check_universe(checked_count(poset)?)?;
        let edges = (0..self.universe).map(Element::new).flat_map(|element| {
            let held = self.contains(element);
            poset.priced_edges(element).take(EDGE_LIMIT).map(move |edge| (held, edge))
        });
        let prices = edges.filter_map(|(held, edge)| match in_range(edge.other, self.universe) {
            Ok(_) if held == self.contains(edge.other) => None,
            Ok(_) => Some(if held { edge.forward } else { edge.backward }.into_weight()),
            Err(violation) => Some(Err(violation.into())),
        });
        Cost::from_weight(Arithmetic::total(prices)?)
    }

    /// Checks that it holds everything below each of its elements, in linear time.
    ///
    /// # Errors
    /// [`Violation::NotClosed`] with an edge that leaves it, or a poset of another size.
    pub fn check_closed(&self, poset: &impl Poset) -> Result<(), Error> {
        self.check_universe(checked_count(poset)?)?;
        for upper in self.iter() {
            let mut below = poset.predecessors(upper).take(EDGE_LIMIT);
            if let Some(lower) = below.find(|&lower| !self.contains(lower)) {
                return Err(Violation::NotClosed { upper, lower }.into());
            }
        }
        Ok(())
    }

    /// Checks that it is closed and holds exactly one of each dual pair, in linear time.
    ///
    /// # Errors
    /// As [`check_closed`](Self::check_closed), or [`Violation::NotComplete`].
    pub fn check_complete_closed(&self, poset: &impl MirrorPoset) -> Result<(), Error> {
        self.check_closed(poset)?;
        let mut elements = (0..self.universe).map(Element::new);
        match elements.find(|&element| self.contains(element) == self.contains(poset.dual(element)))
        {
            Some(element) => Err(Violation::NotComplete { element }.into()),
            None => Ok(()),
        }
    }

    /// The bits, in as many slices as `bitvec` needs to address them. That limit is why single bits
    /// are reached through the words. So are lists of them, which the `bits` benchmark finds quicker.
    fn slices(&self) -> impl Iterator<Item = &BitSlice<u32, Lsb0>> {
        self.words.chunks(BitSlice::<u32, Lsb0>::MAX_BITS / 32).map(BitSlice::from_slice)
    }

    pub(crate) fn check_universe(&self, count: usize) -> Result<(), Error> {
        Error::check_length("bits of a subset", self.universe, count)
    }

    pub(crate) fn empty(universe: usize, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        Ok(Self { words: workspace.filled(universe.div_ceil(32), 0)?, universe })
    }

    pub(crate) const fn footprint(universe: usize) -> Footprint {
        Footprint::of::<u32>(universe.div_ceil(32))
    }

    #[inline]
    pub(crate) fn has(&self, index: u32) -> bool {
        self.words[index as usize / 32] >> (index % 32) & 1 != 0
    }

    #[inline]
    pub(crate) fn insert(&mut self, index: u32) {
        self.words[index as usize / 32] |= 1 << (index % 32);
    }

    #[inline]
    pub(crate) fn remove(&mut self, index: u32) {
        self.words[index as usize / 32] &= !(1 << (index % 32));
    }

    /// In a set of literals, takes `literal` and drops its dual.
    #[inline]
    pub(crate) fn choose(&mut self, literal: u32) {
        self.remove(literal ^ 1);
        self.insert(literal);
    }

    /// In a complete set of literals, the one that it holds of `pair`.
    #[inline]
    pub(crate) fn literal_of(&self, pair: u32) -> u32 {
        2 * pair + u32::from(self.has(2 * pair + 1))
    }

    /// Inserts `index`, and says whether it was missing.
    #[inline]
    pub(crate) fn insert_new(&mut self, index: u32) -> bool {
        let new = !self.has(index);
        self.insert(index);
        new
    }

    pub(crate) fn words(&self) -> &[u32] {
        &self.words
    }

    /// The caller leaves the bits past the universe zero.
    pub(crate) fn words_mut(&mut self) -> &mut [u32] {
        &mut self.words
    }

    pub(crate) fn indices(&self) -> impl Iterator<Item = u32> + Clone + '_ {
        self.iter().map(|element| element.0)
    }
}

into_owned!(Subset<'static> { words; universe });

/// The elements of a [`Subset`], in rising order.
#[derive(Clone, Debug)]
pub struct Elements<'a> {
    words: core::slice::Iter<'a, u32>,
    /// The bits left of the word in hand, and the index at which the next word starts.
    rest: u32,
    end: u32,
}

impl Iterator for Elements<'_> {
    type Item = Element;

    #[inline]
    fn next(&mut self) -> Option<Element> {
        while self.rest == 0 {
            self.rest = *self.words.next()?;
            self.end += 32;
        }
        let bit = self.rest.trailing_zeros();
        self.rest &= self.rest - 1;
        Some(Element(self.end - 32 + bit))
    }
}

impl core::iter::FusedIterator for Elements<'_> {}

impl<'a> IntoIterator for &'a Subset<'_> {
    type Item = Element;
    type IntoIter = Elements<'a>;

    fn into_iter(self) -> Elements<'a> {
        self.iter()
    }
}

impl fmt::Debug for Subset<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.indices()).finish()
    }
}
