//! The signed, ordered sums that the algorithms work in.

use core::cmp::Ordering;
use core::fmt::Debug;

use crate::{Error, Workspace};

/// A type that the algorithms add, subtract and compare: `i64`, `i128`, `Lexicographic`, or an
/// array of weights. It is sealed, and the methods that it inherits are not part of the API. Give a
/// type of your own a [`Cost`](super::Cost) instead.
pub trait Weight: Arithmetic {}

/// Makes something for a weight. What it makes for the two integers is no generic code, and so is
/// compiled once, in this crate.
#[doc(hidden)]
pub trait PerWeight {
    type Of<W: Weight>;

    fn narrow() -> Self::Of<i64>;

    fn wide() -> Self::Of<i128>;

    fn vector<W: Weight>() -> Self::Of<W>;
}

/// An ordered group whose every step can fail, by overflow or for want of memory.
#[doc(hidden)]
pub trait Arithmetic: Ord + Debug + Sized + Send + Sync + 'static {
    /// The integer that a search in this weight counts crossings in. It is the weight itself where it
    /// can be, so that a program links the search only once.
    type Count: Weight + From<i32>;

    /// The weight that a search of a graph or formula takes in place of this one where the sums are small enough. It is
    /// the weight itself if there is no narrower, and on bare metal.
    type Narrow: Weight;

    /// What `T` makes for this weight.
    fn pick<T: PerWeight>() -> T::Of<Self>
    where
        Self: Weight;

    fn zero() -> Self;

    fn try_clone(&self) -> Result<Self, Error>;

    fn try_add(&mut self, other: &Self) -> Result<(), Error>;

    fn try_sub(&mut self, other: &Self) -> Result<(), Error>;

    /// Half of this, rounded down in every entry, so that its double is no greater.
    fn half_down(&self) -> Result<Self, Error>;

    /// The value, if this type is a plain integer.
    fn to_integer(&self) -> Option<i128> {
        None
    }

    /// The weight for `value`, if this type is a plain integer that holds it.
    fn from_integer(_value: i128) -> Option<Self> {
        None
    }

    /// The same integer in another type.
    #[inline]
    fn converted<V: Weight>(&self) -> Result<V, Error> {
        self.to_integer().and_then(V::from_integer).ok_or(Error::Overflow)
    }

    /// The amount at the first level where `marker` is not zero, or `None` if this has an amount at
    /// an earlier level. An integer has one level, and the zero vector marks one after all others.
    fn amount_at(&self, marker: &Self) -> Option<i128>;

    /// Counts any heap memory that this holds against the workspace's limit, and with it that of
    /// every weight that is worked out from this one. Call it where a caller's cost comes in.
    #[inline]
    fn charged_to(self, _workspace: &Workspace<'_>) -> Result<Self, Error> {
        Ok(self)
    }

    /// The sum of `terms`, in time near their total length.
    #[inline]
    fn total(terms: impl Iterator<Item = Result<Self, Error>>) -> Result<Self, Error> {
        let mut total = Self::zero();
        { terms }.try_for_each(|term| total.try_add(&term?))?;
        Ok(total)
    }

    /// How this compares with zero.
    #[inline]
    fn sign(&self) -> Ordering {
        self.cmp(&Self::zero())
    }

    #[inline]
    fn plus(&self, other: &Self) -> Result<Self, Error> {
        let mut sum = self.try_clone()?;
        sum.try_add(other)?;
        Ok(sum)
    }

    #[inline]
    fn minus(&self, other: &Self) -> Result<Self, Error> {
        let mut difference = self.try_clone()?;
        difference.try_sub(other)?;
        Ok(difference)
    }

    #[inline]
    fn negated(&self) -> Result<Self, Error> {
        Self::zero().minus(self)
    }

    /// Moves the value out and leaves zero.
    #[inline]
    fn take(&mut self) -> Self {
        core::mem::replace(self, Self::zero())
    }
}

macro_rules! integer_weights {
    ($($weight:ty: $narrow:ty, $pick:ident;)*) => {$(
        impl Weight for $weight {}

        impl Arithmetic for $weight {
            type Count = Self;
            type Narrow = $narrow;

            #[inline(always)]
            fn pick<T: PerWeight>() -> T::Of<Self> {
                T::$pick()
            }

            #[inline]
            fn zero() -> Self {
                0
            }

            #[inline]
            fn try_clone(&self) -> Result<Self, Error> {
                Ok(*self)
            }

            #[inline]
            fn try_add(&mut self, other: &Self) -> Result<(), Error> {
                *self = self.checked_add(*other).ok_or(Error::Overflow)?;
                Ok(())
            }

            #[inline]
            fn try_sub(&mut self, other: &Self) -> Result<(), Error> {
                *self = self.checked_sub(*other).ok_or(Error::Overflow)?;
                Ok(())
            }

            #[inline]
            fn half_down(&self) -> Result<Self, Error> {
                Ok(self >> 1)
            }

            #[inline]
            fn amount_at(&self, _: &Self) -> Option<i128> {
                self.to_integer()
            }

            #[inline]
            fn to_integer(&self) -> Option<i128> {
                Some(i128::from(*self))
            }

            #[inline]
            fn from_integer(value: i128) -> Option<Self> {
                Self::try_from(value).ok()
            }
        }
    )*};
}

#[cfg(not(target_os = "none"))]
integer_weights!(i64: i64, narrow; i128: i64, wide;);
#[cfg(target_os = "none")]
integer_weights!(i64: i64, narrow; i128: i128, wide;);

impl<W: Weight, const N: usize> Weight for [W; N] {}

impl<W: Weight, const N: usize> Arithmetic for [W; N] {
    type Count = i64;
    type Narrow = Self;

    #[inline(always)]
    fn pick<T: PerWeight>() -> T::Of<Self> {
        T::vector()
    }

    fn zero() -> Self {
        core::array::from_fn(|_| W::zero())
    }

    fn try_clone(&self) -> Result<Self, Error> {
        let mut clone = Self::zero();
        clone.try_add(self)?;
        Ok(clone)
    }

    fn try_add(&mut self, other: &Self) -> Result<(), Error> {
        self.iter_mut().zip(other).try_for_each(|(mine, theirs)| mine.try_add(theirs))
    }

    fn try_sub(&mut self, other: &Self) -> Result<(), Error> {
        self.iter_mut().zip(other).try_for_each(|(mine, theirs)| mine.try_sub(theirs))
    }

    #[inline]
    fn charged_to(mut self, workspace: &Workspace<'_>) -> Result<Self, Error> {
        for weight in &mut self {
            *weight = weight.take().charged_to(workspace)?;
        }
        Ok(self)
    }

    fn half_down(&self) -> Result<Self, Error> {
        let mut halves = Self::zero();
        for (half, whole) in halves.iter_mut().zip(self) {
            *half = whole.half_down()?;
        }
        Ok(halves)
    }

    fn amount_at(&self, marker: &Self) -> Option<i128> {
        let first = self.iter().zip(marker).find(|(a, b)| a.sign().is_ne() || b.sign().is_ne());
        first.map_or(Some(0), |(mine, marked)| {
            mine.amount_at(marked).filter(|_| marked.sign().is_ne())
        })
    }
}
