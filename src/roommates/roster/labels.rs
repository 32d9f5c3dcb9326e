//! From labels to agents and back.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;
use core::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::error::RosterError;
use crate::roommates::Agent;
use crate::{Error, OutOfMemory};

#[derive(Clone)]
pub(super) struct Labels<K> {
    pub(super) in_order: Vec<K>,
    agents: HashTable<Agent>,
    hasher: DefaultHashBuilder,
}

impl<K: Hash + Eq> Labels<K> {
    pub(super) fn new() -> Self {
        Self { in_order: Vec::new(), agents: HashTable::new(), hasher: Default::default() }
    }

    pub(super) fn find<Q: Hash + Eq + ?Sized>(&self, label: &Q) -> Option<Agent>
    where
        K: Borrow<Q>,
    {
        let has_label = |agent: &Agent| self.in_order[agent.index()].borrow() == label;
        self.agents.find(self.hasher.hash_one(label), has_label).copied()
    }

    /// Adds each row's label, and appends its list to `lists`.
    pub(super) fn gather<L>(
        &mut self,
        rows: impl IntoIterator<Item = (K, L)>,
        lists: &mut Vec<L>,
    ) -> Result<(), RosterError<K>> {
        for (label, list) in rows {
            self.push(label)?;
            lists.try_reserve(1).map_err(|_| refused::<L, K>(lists.len() + 1))?;
            lists.push(list);
        }
        Ok(())
    }

    fn push(&mut self, label: K) -> Result<(), RosterError<K>> {
        if self.find(&label).is_some() {
            return Err(RosterError::RepeatedRow { owner: label });
        }
        let count = self.in_order.len() + 1;
        Error::check_limit("agents", count, Agent::LIMIT).map_err(RosterError::Capacity)?;
        self.in_order.try_reserve(1).map_err(|_| refused::<K, K>(count))?;
        self.in_order.push(label);
        let hash = |agent: &Agent| self.hasher.hash_one(&self.in_order[agent.index()]);
        self.agents.try_reserve(1, hash).map_err(|_| refused::<Agent, K>(count))?;
        let agent = Agent::new(count - 1);
        self.agents.insert_unique(hash(&agent), agent, hash);
        Ok(())
    }
}

impl<K: fmt::Debug> fmt::Debug for Labels<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.in_order.fmt(f)
    }
}

fn refused<T, K>(count: usize) -> RosterError<K> {
    RosterError::Capacity(OutOfMemory::refused::<T>(count).into())
}
