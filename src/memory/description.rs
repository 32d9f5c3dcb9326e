//! One description of a part's buffers, from which come both its constructor and its footprint.

use super::{Buffer, Footprint};

/// A field that is one buffer.
pub(crate) trait Storage {
    type Value;
}

impl<T> Storage for Buffer<'_, T> {
    type Value = T;
}

impl Footprint {
    /// Of `len` values in the buffer that `field` picks. It is never called, and only names a type.
    pub(crate) const fn of_field<S, B: Storage>(_field: fn(&S) -> &B, len: usize) -> Self {
        Self::of::<B::Value>(len)
    }
}

/// Writes `new(arguments.., workspace)` and a const `footprint(arguments..)` for a struct, from a
/// list of its fields in the order in which they are allocated:
///
/// | field | holds |
/// | --- | --- |
/// | `room(capacity)` | An empty buffer |
/// | `filled(len, value)` | Copies of a value |
/// | `each(len, function)` | A function of each index |
/// | `subset(universe)` | An empty subset |
/// | `part(Type, arguments..)` | A type that has both functions itself |
/// | `value(expression)` | No memory |
macro_rules! allocate {
    (
        impl[$w:lifetime $($generics:tt)*] $type:ty => ($($argument:ident: $kind:ty),*) {
            $($field:ident: $how:ident $details:tt,)*
        }
    ) => {
        impl<$w $($generics)*> $type {
            pub(crate) fn new(
                $($argument: $kind,)*
                workspace: &$crate::Workspace<$w>,
            ) -> Result<Self, $crate::OutOfMemory> {
                Ok(Self { $($field: $crate::memory::allocate!(@new workspace, $how $details),)* })
            }

            // An optional part has a footprint that no bound needs.
            #[allow(dead_code)]
            pub(crate) const fn footprint($($argument: $kind),*) -> $crate::memory::Footprint {
                $crate::memory::Footprint::NONE$(.then($crate::memory::allocate!(@size $field, $how $details)))*
            }
        }
    };
    (@new $workspace:ident, room($len:expr)) => { $workspace.with_capacity($len)?.into() };
    (@new $workspace:ident, filled($len:expr, $value:expr)) => { $workspace.filled($len, $value)?.into() };
    (@new $workspace:ident, each($len:expr, $value:expr)) => { $workspace.buffer($len, $value)?.into() };
    (@new $workspace:ident, part($part:ty $(, $argument:expr)*)) => { <$part>::new($($argument,)* $workspace)? };
    (@new $workspace:ident, subset($len:expr)) => { $crate::Subset::empty($len, $workspace)? };
    (@new $workspace:ident, value($value:expr)) => { $value };
    (@size $field:ident, part($part:ty $(, $argument:expr)*)) => { <$part>::footprint($($argument),*) };
    (@size $field:ident, subset($len:expr)) => { $crate::Subset::footprint($len) };
    (@size $field:ident, value($value:expr)) => { $crate::memory::Footprint::NONE };
    (@size $field:ident, $buffer:ident($len:expr $(, $value:expr)?)) => {
        $crate::memory::Footprint::of_field(|it: &Self| &it.$field, $len)
    };
}

pub(crate) use allocate;
