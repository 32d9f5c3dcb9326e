//! An answer in the caller's keys.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::Hash;

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use super::rule::Rule;
use super::store::{Store, push};
use crate::cost::Cost;
use crate::two_sat::Assignment;
use crate::{Error, Optimum, OutOfMemory};

/// The keys that are chosen, and what that costs. See the [module](super) for an example.
#[derive(Clone, Debug)]
pub struct Selection<K> {
    chosen: IndexSet<K, DefaultHashBuilder>,
    broken: Vec<(Rule<K>, u64)>,
    cost: i64,
    lower_bound: i64,
}

impl<K: Hash + Eq + Clone> Selection<K> {
    pub(super) fn new(
        model: &Assignment<'_>,
        lower_bound: i128,
        store: &Store<K>,
    ) -> Result<Self, Error> {
        let (mut chosen, mut broken, mut cost) = (IndexSet::default(), Vec::new(), 0_i128);
        let count = model.values().filter(|&value| value).count();
        chosen.try_reserve(count).map_err(|_| OutOfMemory::refused::<K>(count))?;
        for ((key, setting), _) in store.keys.iter().zip(model.values()).filter(|it| it.1) {
            chosen.insert(key.clone());
            cost += i128::from(setting.cost);
        }
        for &(rule, price) in &store.soft {
            if rule.clauses().any(|clause| !clause.iter().any(|&literal| model.holds(literal))) {
                push(&mut broken, (rule.map(|variable| store.key(variable).clone()), price))?;
                cost += i128::from(price);
            }
        }
        let (cost, lower_bound) = (i64::from_weight(cost)?, i64::from_weight(lower_bound)?);
        Ok(Self { chosen, broken, cost, lower_bound })
    }

    /// Whether `key` is chosen, in constant time.
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.chosen.contains(key)
    }
}

impl<K> Selection<K> {
    /// The chosen keys, in the order in which they were first named.
    pub fn chosen(&self) -> impl ExactSizeIterator<Item = &K> + Clone {
        self.chosen.iter()
    }

    /// The preferred rules that do not hold, each with its price.
    pub fn broken(&self) -> &[(Rule<K>, u64)] {
        &self.broken
    }

    /// The costs of the chosen keys, plus the prices of the broken rules.
    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// No selection costs less than this. It equals the cost unless the search was stopped.
    pub fn lower_bound(&self) -> i64 {
        self.lower_bound
    }
}

/// The value is the cost.
impl<K> Optimum for Selection<K> {
    type Value = i64;

    fn value(&self) -> &i64 {
        &self.cost
    }

    fn best_bound(&self) -> Option<&i64> {
        Some(&self.lower_bound)
    }

    fn is_proven(&self) -> bool {
        self.cost == self.lower_bound
    }
}
