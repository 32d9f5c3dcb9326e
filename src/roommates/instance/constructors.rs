//! Instances from lists that are all at hand.

use crate::Workspace;
use crate::roommates::{Instance, InstanceBuilder, InstanceError};

#[cfg(feature = "alloc")]
impl Instance<'static> {
    /// The instance in which agent `i` has the list `lists[i]`, best first. Entries are agents, or
    /// their indices in any integer type. Takes linear time.
    ///
    /// # Errors
    /// If an entry is unknown, repeated or the list's owner, a limit is passed, or memory runs out.
    pub fn new<A: Copy + TryInto<usize>>(lists: &[impl AsRef<[A]>]) -> Result<Self, InstanceError> {
        Self::new_in(lists, &Workspace::heap())
    }

    /// The marriage instance with these two sides. Each list names agents of the other side by
    /// their index within that side; in the instance, the second side is numbered after the first.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    ///
    /// ```
    /// use mirror_poset::roommates::{Agent, Instance};
    ///
    /// let instance = Instance::marriage(&[[0, 1], [1, 0]], &[[1, 0], [0, 1]])?;
    /// assert!(instance.list(Agent::new(0)).eq([2, 3].map(Agent::new)));
    /// # Ok::<(), mirror_poset::roommates::InstanceError>(())
    /// ```
    pub fn marriage<A: Copy + TryInto<usize>>(
        first: &[impl AsRef<[A]>],
        second: &[impl AsRef<[A]>],
    ) -> Result<Self, InstanceError> {
        Self::marriage_in(first, second, &Workspace::heap())
    }
}

impl<'w> Instance<'w> {
    /// The instance in which agent `i` has the list `lists[i]`, held in `workspace`. The lists may
    /// be slices, arrays or `heapless` vectors.
    ///
    /// # Errors
    /// If an entry is unknown, repeated or the list's owner, a limit is passed, or memory runs out.
    ///
    /// ```
    /// use core::mem::MaybeUninit;
    /// use mirror_poset::{Workspace, roommates::Instance};
    ///
    /// let mut bytes = [MaybeUninit::uninit(); 256];
    /// let lists: [&[u8]; 3] = [&[2, 1], &[0], &[]];
    /// assert_eq!(Instance::new_in(&lists, &Workspace::new(&mut bytes))?.entry_count(), 3);
    /// # Ok::<(), mirror_poset::roommates::InstanceError>(())
    /// ```
    pub fn new_in<A: Copy + TryInto<usize>>(
        lists: &[impl AsRef<[A]>],
        workspace: &Workspace<'w>,
    ) -> Result<Self, InstanceError> {
        let mut builder = InstanceBuilder::new(lists.len(), workspace)?;
        builder.reserve(entry_total(lists))?;
        push_all(&mut builder, lists)?;
        Ok(builder.build())
    }

    /// The marriage instance with these two sides, held in `workspace`. Each list names agents of
    /// the other side by their index within that side.
    ///
    /// # Errors
    /// As [`new_in`](Self::new_in).
    pub fn marriage_in<A: Copy + TryInto<usize>>(
        first: &[impl AsRef<[A]>],
        second: &[impl AsRef<[A]>],
        workspace: &Workspace<'w>,
    ) -> Result<Self, InstanceError> {
        let mut builder = InstanceBuilder::marriage(first.len(), second.len(), workspace)?;
        builder.reserve(entry_total(first).saturating_add(entry_total(second)))?;
        push_all(&mut builder, first)?;
        push_all(&mut builder, second)?;
        Ok(builder.build())
    }
}

fn entry_total<A>(lists: &[impl AsRef<[A]>]) -> usize {
    lists.iter().fold(0, |total, list| total.saturating_add(list.as_ref().len()))
}

fn push_all<A: Copy + TryInto<usize>>(
    builder: &mut InstanceBuilder<'_, '_>,
    lists: &[impl AsRef<[A]>],
) -> Result<(), InstanceError> {
    lists.iter().try_for_each(|list| builder.push_list(list.as_ref().iter().copied()).map(drop))
}
