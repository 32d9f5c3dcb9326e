//! The `into_owned` method of results that are made of buffers.

/// Inside an `impl`, defines `into_owned` from the type to return, the fields that have such a
/// method themselves, and the fields that hold no buffer.
macro_rules! into_owned {
    ($vis:vis $name:ident<$($argument:tt),*> { $($moved:ident),* $(; $($plain:ident),*)? }) => {
        /// The same on the heap, free of any lent bytes. It aborts, as `Vec` does, if it must leave
        /// lent bytes and the heap is full.
        #[cfg(feature = "alloc")]
        $vis fn into_owned(self) -> $name<$($argument),*> {
            $name { $($moved: self.$moved.into_owned(),)* $($($plain: self.$plain,)*)? }
        }
    };
}

pub(crate) use into_owned;
