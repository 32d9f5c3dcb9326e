//! What the generic routines ask of a poset.

use crate::{Element, Error, Violation};

/// A partial order on the elements `0..element_count()`, given by edges that generate it.
///
/// Edges may be computed on demand, but must be the same each time. Maximum closure also accepts
/// edges that form cycles.
///
/// ```
/// use mirror_poset::{Element, Poset};
///
/// struct Chain(usize);
///
/// impl Poset for Chain {
///     fn element_count(&self) -> usize { self.0 }
///     fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
///         element.index().checked_sub(1).map(Element::new).into_iter()
///     }
/// }
///
/// assert!(Chain(3).predecessors(Element::new(2)).eq([Element::new(1)]));
/// ```
pub trait Poset {
    /// How many elements there are; at most [`Element::LIMIT`].
    fn element_count(&self) -> usize;

    /// Elements below `element`, which a closed subset must hold if it holds `element`.
    ///
    /// Any edges whose transitive closure is the order will do, repeats included.
    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element>;
}

/// A poset whose elements come in dual pairs.
///
/// The laws: `dual(dual(a)) == a`; `a` and `dual(a)` differ and are not comparable; and `a ≤ b`
/// exactly when `dual(b) ≤ dual(a)`. An implementation that breaks them may get an error or a
/// meaningless answer, but never a panic, a hang or undefined behaviour.
///
/// ```
/// use mirror_poset::{Element, MirrorPoset, Poset};
///
/// /// Switch `i` is on (`2i`) or off (`2i + 1`), and is on only if the one before it is.
/// struct Switches(usize);
///
/// impl Poset for Switches {
///     fn element_count(&self) -> usize { 2 * self.0 }
///     fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
///         let i = element.index();
///         let below = if i % 2 == 0 { i.checked_sub(2) } else { Some(i + 2) };
///         below.filter(|&j| j < 2 * self.0).map(Element::new).into_iter()
///     }
/// }
///
/// impl MirrorPoset for Switches {
///     fn dual(&self, element: Element) -> Element { Element::new(element.index() ^ 1) }
/// }
///
/// assert!(Switches(3).successors(Element::new(0)).eq([Element::new(2)]));
/// ```
pub trait MirrorPoset: Poset {
    /// The other element of `element`'s pair.
    fn dual(&self, element: Element) -> Element;

    /// Elements above `element`, by the mirror law. These edges generate the order too.
    fn successors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.predecessors(self.dual(element)).map(|below| self.dual(below))
    }
}

/// A mirror poset that knows its Hasse diagram, which is what crossing edges are counted on.
pub trait OrientablePoset: MirrorPoset {
    /// The elements directly below `element`, with nothing in between, each once.
    fn lower_covers(&self, element: Element) -> impl Iterator<Item = Element>;

    /// The elements directly above `element`, by the mirror law.
    fn upper_covers(&self, element: Element) -> impl Iterator<Item = Element> {
        self.lower_covers(self.dual(element)).map(|below| self.dual(below))
    }
}

/// Makes a pointer to a poset a poset. `Box` is left out: a user's crate may have done that itself.
macro_rules! forward {
    ($pointer:ty) => {
        impl<P: Poset + ?Sized> Poset for $pointer {
            fn element_count(&self) -> usize {
                P::element_count(self)
            }

            fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
                P::predecessors(self, element)
            }
        }

        impl<P: MirrorPoset + ?Sized> MirrorPoset for $pointer {
            fn dual(&self, element: Element) -> Element {
                P::dual(self, element)
            }

            fn successors(&self, element: Element) -> impl Iterator<Item = Element> {
                P::successors(self, element)
            }
        }

        impl<P: OrientablePoset + ?Sized> OrientablePoset for $pointer {
            fn lower_covers(&self, element: Element) -> impl Iterator<Item = Element> {
                P::lower_covers(self, element)
            }

            fn upper_covers(&self, element: Element) -> impl Iterator<Item = Element> {
                P::upper_covers(self, element)
            }
        }
    };
}

forward!(&P);
#[cfg(feature = "alloc")]
forward!(alloc::rc::Rc<P>);
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
forward!(alloc::sync::Arc<P>);

/// The poset's element count, if it is within the limit.
pub(crate) fn checked_count(poset: &impl Poset) -> Result<usize, Error> {
    let count = poset.element_count();
    Error::check_limit("elements", count, Element::LIMIT)?;
    Ok(count)
}

/// The element's index, if it is below `count`.
#[inline]
pub(crate) fn in_range(element: Element, count: usize) -> Result<usize, Violation> {
    if element.index() < count {
        Ok(element.index())
    } else {
        Err(Violation::OutOfRange { element, count })
    }
}
