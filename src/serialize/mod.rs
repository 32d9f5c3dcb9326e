//! `Serialize` and `Deserialize`, in the shapes that `docs/embedding.md` lists. They stay for good.
//!
//! No shape claims a size that reading would have to allocate: each has one item for each element,
//! variable or agent, so the cost of reading is in proportion to the length of the input.

mod matching;
mod poset;
mod roommates;
mod two_sat;

use core::fmt;
use core::marker::PhantomData;

use serde::de::{Error as _, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Buffer, Error, Workspace};

/// A sequence to be written. Its iterator knows its length, which binary formats write first.
struct Each<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Each<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// A sequence that was read. Unlike `Vec`, it gives an error if the heap is full.
struct Items<T>(Buffer<'static, T>);

impl<T> AsRef<[T]> for Items<T> {
    fn as_ref(&self) -> &[T] {
        &self.0
    }
}

impl<T> Items<T> {
    fn into_values(mut self) -> impl Iterator<Item = T> {
        self.0.reverse();
        core::iter::from_fn(move || self.0.pop())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Items<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(ItemsVisitor(PhantomData))
    }
}

struct ItemsVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for ItemsVisitor<T> {
    type Value = Items<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<Items<T>, A::Error> {
        // The length that the input claims is not trusted.
        let (mut items, heap) = (Buffer::new(), Workspace::heap());
        while let Some(item) = sequence.next_element()? {
            items.try_push(item, &heap).map_err(A::Error::custom)?;
        }
        Ok(Items(items))
    }
}

/// An index type as its number, which is below the type's limit.
macro_rules! as_index {
    ($type:ty, $what:literal) => {
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_u32(self.index() as u32)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let index = u32::deserialize(deserializer)? as usize;
                Error::check_limit($what, index.saturating_add(1), Self::LIMIT)
                    .map_err(D::Error::custom)?;
                Ok(Self::new(index))
            }
        }
    };
}

as_index!(crate::Element, "elements");
as_index!(crate::roommates::Agent, "agents");
as_index!(crate::two_sat::Variable, "variables");
