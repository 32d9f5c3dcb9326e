//! Moving what is made of buffers to the heap.

/// A result, a proof or an input that can leave lent bytes. Each type that has this trait also has
/// the method as its own, so a call needs no import.
///
/// ```
/// use core::mem::MaybeUninit;
/// use mirror_poset::{Element, IntoOwned, Subset, Workspace};
///
/// fn keep<T: IntoOwned>(lent: T) -> T::Owned {
///     lent.into_owned()
/// }
///
/// let subset = {
///     let mut bytes = [MaybeUninit::uninit(); 64];
///     keep(Subset::from_elements(9, [Element::new(4)], &Workspace::new(&mut bytes))?)
/// };
/// assert!(subset.contains(Element::new(4)));
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[cfg(feature = "alloc")]
pub trait IntoOwned {
    /// The same type, free of any lent bytes.
    type Owned;

    /// The same on the heap. Only what is in lent bytes moves, and then it aborts, as `Vec` does, if
    /// the heap is full.
    fn into_owned(self) -> Self::Owned;
}

/// Implements `IntoOwned` for a struct, from the fields that have that method themselves and the
/// fields that hold no buffer. With no fields, the type has written the method itself.
macro_rules! into_owned {
    ($name:ident<'static $(, $parameter:ident)?> { $($moved:ident),* $(; $($plain:ident),*)? }) => {
        #[cfg(feature = "alloc")]
        impl<$($parameter)?> $name<'_, $($parameter)?> {
            #[doc(hidden)]
            pub fn into_owned(self) -> $name<'static, $($parameter)?> {
                $name { $($moved: self.$moved.into_owned(),)* $($($plain: self.$plain,)*)? }
            }
        }

        $crate::memory::into_owned!($name<'static $(, $parameter)?>);
    };
    ($name:ident<'static $(, $parameter:ident)?>) => {
        #[cfg(feature = "alloc")]
        impl<$($parameter)?> $crate::memory::IntoOwned for $name<'_, $($parameter)?> {
            type Owned = $name<'static, $($parameter)?>;

            fn into_owned(self) -> Self::Owned {
                Self::into_owned(self)
            }
        }
    };
}

pub(crate) use into_owned;
