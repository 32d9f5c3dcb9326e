//! The keys, numbered as variables, and what has been said about them.

use alloc::vec::Vec;
use core::hash::Hash;

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;

use super::rule::Rule;
use crate::two_sat::{Formula, FormulaBuilder, Literal, Variable};
use crate::{Error, OutOfMemory, Workspace};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Setting {
    pub(super) cost: i64,
    /// Whether the key is pinned as chosen or as not.
    pub(super) pin: Option<bool>,
}

#[derive(Clone, Debug)]
pub(super) struct Store<K> {
    /// A key's place is its variable.
    pub(super) keys: IndexMap<K, Setting, DefaultHashBuilder>,
    pub(super) hard: Vec<Rule<Variable>>,
    pub(super) soft: Vec<(Rule<Variable>, u64)>,
}

impl<K> Store<K> {
    pub(super) fn new() -> Self {
        Self { keys: IndexMap::default(), hard: Vec::new(), soft: Vec::new() }
    }

    pub(super) fn settings(&self) -> impl Iterator<Item = (Variable, Setting)> + Clone {
        self.keys.values().enumerate().map(|(index, &setting)| (Variable::new(index), setting))
    }

    pub(super) fn hard_clauses(&self) -> impl Iterator<Item = [Literal; 2]> + Clone {
        self.hard.iter().flat_map(|rule| rule.clauses())
    }

    pub(super) fn formula<'w>(&self, workspace: &Workspace<'w>) -> Result<Formula<'w>, Error> {
        let mut builder = FormulaBuilder::new(workspace);
        builder.variables(self.keys.len())?;
        self.hard_clauses().try_for_each(|clause| builder.hard(&clause).map(drop))?;
        for &(rule, price) in &self.soft {
            rule.clauses().try_for_each(|clause| builder.soft(price, &clause).map(drop))?;
        }
        Ok(builder.into_formula())
    }

    pub(super) fn key(&self, variable: Variable) -> &K {
        self.keys.get_index(variable.index()).expect("each variable was made for a key").0
    }
}

impl<K: Hash + Eq> Store<K> {
    /// The key's variable, which is new if the key is.
    pub(super) fn variable(&mut self, key: K) -> Result<Variable, OutOfMemory> {
        let refused = OutOfMemory::refused::<(K, Setting)>(self.keys.len() + 1);
        self.keys.try_reserve(1).map_err(|_| refused)?;
        let entry = self.keys.entry(key);
        let variable = Variable::new(entry.index());
        entry.or_default();
        Ok(variable)
    }

    /// Adds a rule that must hold, or one with a price.
    pub(super) fn add(&mut self, rule: Rule<K>, price: Option<u64>) -> Result<(), OutOfMemory> {
        let mut numbered = Ok(());
        let rule = rule.map(|key| {
            self.variable(key)
                .inspect_err(|&error| numbered = Err(error))
                .unwrap_or(Variable::new(0))
        });
        numbered.and_then(|()| match price {
            None => push(&mut self.hard, rule),
            Some(price) => push(&mut self.soft, (rule, price)),
        })
    }
}

/// As `Vec::push`, with an error where that aborts.
pub(super) fn push<T>(list: &mut Vec<T>, value: T) -> Result<(), OutOfMemory> {
    list.try_reserve(1).map_err(|_| OutOfMemory::refused::<T>(list.len() + 1))?;
    list.push(value);
    Ok(())
}
