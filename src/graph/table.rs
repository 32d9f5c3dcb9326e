//! Buffers that take one kind of index.

use core::marker::PhantomData;
use core::ops::{Deref, DerefMut, Index, IndexMut};

use super::literal::{Lit, Numbering, Var};
use crate::Buffer;
use crate::memory::Storage;

/// An index with a type of its own.
pub(crate) trait Key: Copy {
    fn index(self) -> usize;
}

/// A node of any graph.
impl Key for u32 {
    #[inline]
    fn index(self) -> usize {
        self as usize
    }
}

impl<N: Numbering> Key for Var<N> {
    #[inline]
    fn index(self) -> usize {
        self.code() as usize
    }
}

impl<N: Numbering> Key for Lit<N> {
    #[inline]
    fn index(self) -> usize {
        self.code() as usize
    }
}

/// A value for each `K`, which only a `K` can index.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Table<'w, K, T>(Buffer<'w, T>, PhantomData<K>);

impl<'w, K, T> From<Buffer<'w, T>> for Table<'w, K, T> {
    fn from(values: Buffer<'w, T>) -> Self {
        Self(values, PhantomData)
    }
}

impl<K, T> Storage for Table<'_, K, T> {
    type Value = T;
}

impl<'w, K, T> Deref for Table<'w, K, T> {
    type Target = Buffer<'w, T>;

    #[inline]
    fn deref(&self) -> &Buffer<'w, T> {
        &self.0
    }
}

impl<K, T> DerefMut for Table<'_, K, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

// `Index` keeps the place of each caller for its panic, at 48 bytes each. These keep one for all.
impl<K, T> Table<'_, K, T> {
    #[inline(always)]
    fn at(&self, index: usize) -> &T {
        &self.0[index]
    }

    #[inline(always)]
    fn at_mut(&mut self, index: usize) -> &mut T {
        &mut self.0[index]
    }
}

impl<K: Key, T> Index<K> for Table<'_, K, T> {
    type Output = T;

    #[inline]
    fn index(&self, key: K) -> &T {
        self.at(key.index())
    }
}

impl<K: Key, T> IndexMut<K> for Table<'_, K, T> {
    #[inline]
    fn index_mut(&mut self, key: K) -> &mut T {
        self.at_mut(key.index())
    }
}
