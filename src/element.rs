//! The index type of every poset.

use core::fmt;

/// An element of a poset, by its index from 0.
///
/// ```
/// use mirror_poset::Element;
/// assert_eq!(Element::new(3).index(), 3);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element(pub(crate) u32);

impl Element {
    /// The most elements that a poset may have.
    pub const LIMIT: usize = 1 << 30;

    /// The element with this index.
    ///
    /// An index past `u32::MAX` becomes `u32::MAX`, which no poset has, so it is reported as out
    /// of range where it is used.
    #[inline]
    pub const fn new(index: usize) -> Self {
        Self(if index as u64 > u32::MAX as u64 { u32::MAX } else { index as u32 })
    }

    /// The index, for use in your own arrays.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<Element> for usize {
    #[inline]
    fn from(element: Element) -> Self {
        element.index()
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
