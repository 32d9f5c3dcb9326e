//! Variables and literals, marked with the numbering that they belong to.

use core::fmt;
use core::marker::PhantomData;
use core::ops::Not;

/// A way of numbering variables. Indices of two numberings have different types.
pub(crate) trait Numbering: Copy + Ord {}

impl<N: Copy + Ord> Numbering for N {}

/// The numbering of the graph or problem as a front end gave it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Given {}

/// A dual pair.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Var<N = Given>(u32, PhantomData<N>);

/// One of a variable's two values. `!` gives its dual.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Lit<N = Given>(u32, PhantomData<N>);

impl<N: Numbering> Var<N> {
    #[inline]
    pub(crate) const fn new(code: u32) -> Self {
        Self(code, PhantomData)
    }

    /// The first `count` variables.
    #[inline]
    pub(crate) fn all(
        count: usize,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (0..count as u32).map(Self::new)
    }

    #[inline]
    pub(crate) const fn code(self) -> u32 {
        self.0
    }

    #[inline]
    pub(crate) const fn even(self) -> Lit<N> {
        Lit::new(2 * self.0)
    }

    /// The even literal and the odd one.
    #[inline]
    pub(crate) fn literals(self) -> [Lit<N>; 2] {
        [self.even(), !self.even()]
    }
}

impl<N: Numbering> Lit<N> {
    /// The literal that is this node of a [`Digraph`](super::Digraph).
    #[inline]
    pub(crate) const fn new(code: u32) -> Self {
        Self(code, PhantomData)
    }

    #[inline]
    pub(crate) const fn code(self) -> u32 {
        self.0
    }

    #[inline]
    pub(crate) const fn var(self) -> Var<N> {
        Var::new(self.0 / 2)
    }

    #[inline]
    pub(crate) const fn is_odd(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub(crate) const fn flipped_if(self, flip: bool) -> Self {
        Self::new(self.0 ^ flip as u32)
    }

    /// What this literal becomes if its variable's even literal becomes `image`.
    #[inline]
    pub(crate) const fn mapped_to<M: Numbering>(self, image: Lit<M>) -> Lit<M> {
        image.flipped_if(self.is_odd())
    }
}

impl<N: Numbering> Not for Lit<N> {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self.flipped_if(true)
    }
}

impl<N> fmt::Debug for Var<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "x{}", self.0)
    }
}

impl<N> fmt::Debug for Lit<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", if self.0 & 1 == 1 { "¬" } else { "" }, self.0 / 2)
    }
}
