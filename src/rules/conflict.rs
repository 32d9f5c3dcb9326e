//! Why no selection meets the rules, in the caller's keys.

use alloc::vec::Vec;
use core::fmt;

use hashbrown::HashMap;

use super::rule::Rule;
use super::store::{Store, push};
use crate::two_sat::Literal;
use crate::{Error, OutOfMemory, Subset, Workspace};

/// Rules and pins that cannot all hold. It prints as one sentence.
///
/// ```
/// use mirror_poset::rules::{Rule, Rules};
///
/// let mut rules = Rules::new();
/// rules.needs("app", "tls").needs("tls", "crypto").excludes("tiny", "crypto").needs("app", "log");
/// rules.pin("app", true).pin("tiny", true);
///
/// let conflict = rules.solve()?.unsolvable().unwrap();
/// assert_eq!(conflict.pins(), [("app", true), ("tiny", true)]);
/// assert_eq!(conflict.rules()[2], Rule::Excludes("tiny", "crypto"));
/// assert_eq!(
///     conflict.to_string(),
///     "these cannot all hold: app is pinned on; tiny is pinned on; app needs tls; tls needs crypto; tiny excludes crypto"
/// );
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict<K> {
    pins: Vec<(K, bool)>,
    rules: Vec<Rule<K>>,
}

impl<K: Clone> Conflict<K> {
    /// From the pinned literals, and the `(from, to)` implications that the rules give.
    pub(super) fn new(
        pinned: &[Literal],
        steps: impl Iterator<Item = (Literal, Literal)> + Clone,
        store: &Store<K>,
        workspace: &Workspace<'_>,
    ) -> Result<Self, Error> {
        let clause_of = |[a, b]: [Literal; 2]| [a.min(b), a.max(b)];
        let wanted = steps.map(|(from, to)| clause_of([!from, to]));
        let (mut rule_of, count) = (HashMap::new(), wanted.clone().count());
        rule_of.try_reserve(count).map_err(|_| OutOfMemory::refused::<[usize; 2]>(count))?;
        wanted.clone().for_each(|clause| _ = rule_of.insert(clause, 0));
        for (place, rule) in store.hard.iter().enumerate().rev() {
            for clause in rule.clauses().map(clause_of) {
                rule_of.get_mut(&clause).into_iter().for_each(|it| *it = place);
            }
        }

        let key = |variable| store.key(variable).clone();
        let mut conflict = Self { pins: Vec::new(), rules: Vec::new() };
        for literal in pinned {
            push(&mut conflict.pins, (key(literal.variable()), literal.is_positive()))?;
        }
        let mut named = Subset::empty(store.hard.len(), workspace)?;
        for place in wanted.map(|clause| rule_of[&clause]) {
            if named.insert_new(place as u32) {
                push(&mut conflict.rules, store.hard[place].map(key))?;
            }
        }
        Ok(conflict)
    }
}

impl<K> Conflict<K> {
    /// The pins at fault, each with its value: two, one, or none if the rules conflict on their own.
    pub fn pins(&self) -> &[(K, bool)] {
        &self.pins
    }

    /// The rules at fault, each once, along a shortest chain of consequences from the first pin or
    /// from one of their keys.
    pub fn rules(&self) -> &[Rule<K>] {
        &self.rules
    }
}

impl<K: fmt::Display> fmt::Display for Conflict<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lead = "these cannot all hold:";
        for (key, chosen) in &self.pins {
            let value = if *chosen { "on" } else { "off" };
            write!(f, "{} {key} is pinned {value}", core::mem::replace(&mut lead, ";"))?;
        }
        self.rules
            .iter()
            .try_for_each(|rule| write!(f, "{} {rule}", core::mem::replace(&mut lead, ";")))
    }
}

impl<K: fmt::Debug + fmt::Display> core::error::Error for Conflict<K> {}
