//! Why no selection meets the rules, in the caller's keys.

use alloc::vec::Vec;
use core::fmt;

use hashbrown::HashMap;

use super::rule::Rule;
use super::store::{Store, push};
use crate::two_sat::{FormulaBuilder, Literal, Variable, satisfy};
use crate::{Error, OutOfMemory, Subset, Workspace};

/// Longer conflicts are not pruned, since that takes quadratic time.
const MOST_PRUNED: usize = 256;

/// Rules and pins that cannot all hold.
///
/// If the keys are `Display`, it prints as one sentence. If they are `Debug` too it is an `Error`,
/// which `?` needs to box it; for other keys, match on the [`Outcome`](crate::Outcome).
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
        let mut rules = rules_for(steps, store, workspace)?;
        if rules.len() <= MOST_PRUNED {
            prune(&mut rules, pinned, workspace)?;
        }
        let key = |variable| store.key(variable).clone();
        let mut conflict = Self { pins: Vec::new(), rules: Vec::new() };
        for literal in pinned {
            push(&mut conflict.pins, (key(literal.variable()), literal.is_positive()))?;
        }
        rules.into_iter().try_for_each(|rule| push(&mut conflict.rules, rule.map(key)))?;
        Ok(conflict)
    }
}

/// The first rule that gives each step, each once.
fn rules_for<K>(
    steps: impl Iterator<Item = (Literal, Literal)> + Clone,
    store: &Store<K>,
    workspace: &Workspace<'_>,
) -> Result<Vec<Rule<Variable>>, OutOfMemory> {
    let in_order = |[a, b]: [Literal; 2]| [a.min(b), a.max(b)];
    let wanted = steps.map(|(from, to)| in_order([!from, to]));
    let (mut rule_of, count) = (HashMap::new(), wanted.clone().count());
    rule_of.try_reserve(count).map_err(|_| OutOfMemory::refused::<[usize; 2]>(count))?;
    wanted.clone().for_each(|clause| _ = rule_of.insert(clause, 0));
    for (place, rule) in store.hard.iter().enumerate().rev() {
        for clause in rule.clauses().map(in_order) {
            rule_of.get_mut(&clause).into_iter().for_each(|it| *it = place);
        }
    }
    let (mut rules, mut named) = (Vec::new(), Subset::empty(store.hard.len(), workspace)?);
    let mut places = wanted.map(|it| rule_of[&it]).filter(|&it| named.insert_new(it as u32));
    places.try_for_each(|place| push(&mut rules, store.hard[place]))?;
    Ok(rules)
}

/// Drops each rule without which the others still conflict with `pinned`.
fn prune(
    rules: &mut Vec<Rule<Variable>>,
    pinned: &[Literal],
    workspace: &Workspace<'_>,
) -> Result<(), Error> {
    // Variables are numbered afresh, so that a trial costs no more than these rules.
    let mut variables = workspace.with_capacity(2 * rules.len() + pinned.len())?;
    rules.iter().for_each(|rule| _ = rule.map(|variable| variables.push(variable)));
    variables.extend(pinned.iter().map(|literal| literal.variable()));
    variables.sort_unstable();
    let renumbered = |literal: Literal| {
        let place = variables.partition_point(|&other| other < literal.variable());
        Variable::new(place).is(literal.is_positive())
    };
    for left_out in (0..rules.len()).rev() {
        let others = rules[..left_out].iter().chain(&rules[left_out + 1..]);
        let pins = pinned.iter().map(|&literal| [literal; 2]);
        let mut builder = FormulaBuilder::new(workspace);
        for clause in others.flat_map(|rule| rule.clauses()).chain(pins) {
            builder.hard(&clause.map(renumbered))?;
        }
        if !satisfy(&builder.build()?, workspace)?.is_solved() {
            rules.remove(left_out);
        }
    }
    Ok(())
}

impl<K> Conflict<K> {
    /// The pins at fault, each with its value: two, one, or none if the rules conflict on their own.
    pub fn pins(&self) -> &[(K, bool)] {
        &self.pins
    }

    /// The rules at fault, each once, along a shortest chain of consequences from the first pin or
    /// from one of their keys. None can be left out, unless the chain has more than 256.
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
