//! The `into_owned` method of results that are made of buffers.

/// Gives a struct `into_owned`, from the fields that have that method themselves and the fields that
/// hold no buffer.
macro_rules! into_owned {
    ($name:ident<'static $(, $parameter:ident)?> { $($moved:ident),* $(; $($plain:ident),*)? }) => {
        #[cfg(feature = "alloc")]
        impl<$($parameter)?> $name<'_, $($parameter)?> {
            /// The same on the heap, free of any lent bytes. It aborts, as `Vec` does, if it must
            /// leave lent bytes and the heap is full.
            pub fn into_owned(self) -> $name<'static, $($parameter)?> {
                $name { $($moved: self.$moved.into_owned(),)* $($($plain: self.$plain,)*)? }
            }
        }
    };
}

pub(crate) use into_owned;
