//! The model that callers fill, change and solve.

use core::borrow::Borrow;
use core::hash::Hash;

use super::conflict::Conflict;
use super::rule::Rule;
use super::selection::Selection;
use super::store::Store;
use super::trim::trimmed;
use crate::two_sat::{Contradiction, Solver, Variable};
use crate::{Control, Error, Outcome, Workspace};

/// Choices by key, with rules, costs and pins. See the [module](super) for an example.
///
/// Naming a key adds it. The methods that change the model chain, and if memory runs out in one,
/// every later solve reports that.
///
/// It keeps its solver. After a change of costs or pins, a solve searches only the keys that rules
/// connect to those changed, and then takes linear time to write the answer. A new rule or key
/// makes it start afresh.
#[derive(Debug)]
pub struct Rules<K> {
    store: Store<K>,
    /// In step with the store, where there is one.
    solver: Option<Solver<'static>>,
    /// Why a change could not be stored.
    fault: Option<Error>,
}

impl<K> Rules<K> {
    /// A model with no key.
    pub fn new() -> Self {
        Self { store: Store::new(), solver: None, fault: None }
    }

    /// Every key, in the order in which they were first named.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &K> + Clone {
        self.store.keys.keys()
    }
}

impl<K: Hash + Eq + Clone> Rules<K> {
    /// Adds a rule that must hold.
    pub fn add(&mut self, rule: Rule<K>) -> &mut Self {
        self.store_rule(rule, None)
    }

    /// Adds a rule that may be broken, at `price`.
    pub fn prefer(&mut self, rule: Rule<K>, price: u64) -> &mut Self {
        self.store_rule(rule, Some(price))
    }

    /// If `key` is chosen, so is `needed`.
    pub fn needs(&mut self, key: K, needed: K) -> &mut Self {
        self.add(Rule::Needs(key, needed))
    }

    /// At most one of the two is chosen.
    pub fn excludes(&mut self, key: K, other: K) -> &mut Self {
        self.add(Rule::Excludes(key, other))
    }

    /// At least one of the two is chosen. For exactly one, add [`excludes`](Self::excludes).
    pub fn either(&mut self, key: K, other: K) -> &mut Self {
        self.add(Rule::Either(key, other))
    }

    /// Both are chosen, or neither.
    pub fn same(&mut self, key: K, other: K) -> &mut Self {
        self.add(Rule::Same(key, other))
    }

    /// `key` is chosen. For a choice that can be taken back, see [`pin`](Self::pin).
    pub fn require(&mut self, key: K) -> &mut Self {
        self.add(Rule::Require(key))
    }

    /// `key` is not chosen.
    pub fn forbid(&mut self, key: K) -> &mut Self {
        self.add(Rule::Forbid(key))
    }

    /// Sets what choosing `key` costs, in place of zero or an earlier cost. A benefit is negative.
    pub fn cost(&mut self, key: K, cost: i64) -> &mut Self {
        if let Some(variable) = self.variable(key) {
            self.store.keys[variable.index()].cost = cost;
            self.tell(|solver| solver.set_cost(variable.positive(), cost).map(drop));
        }
        self
    }

    /// Holds `key` chosen or not chosen, in place of any earlier pin, until it is unpinned.
    pub fn pin(&mut self, key: K, chosen: bool) -> &mut Self {
        if let Some(variable) = self.variable(key) {
            self.store.keys[variable.index()].pin = Some(chosen);
            self.tell(|solver| {
                solver.retract(variable.is(!chosen));
                solver.assume(variable.is(chosen)).map(drop)
            });
        }
        self
    }

    /// Drops the pin on `key`, and gives its value if there was one.
    pub fn unpin<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<bool>
    where
        K: Borrow<Q>,
    {
        let (index, _, setting) = self.store.keys.get_full_mut(key)?;
        let chosen = setting.pin.take()?;
        if let Some(solver) = &mut self.solver {
            solver.retract(Variable::new(index).is(chosen));
        }
        Some(chosen)
    }

    /// [`solve_in`](Self::solve_in) on the heap, to its end.
    ///
    /// # Errors
    /// As [`solve_in`](Self::solve_in).
    pub fn solve(&mut self) -> Result<Outcome<Selection<K>, Conflict<K>>, Error> {
        self.solve_in(&mut Control::new(), &Workspace::heap())
    }

    /// A cheapest selection that meets the rules and pins, or some of those that conflict. If
    /// `control` stops it, it gives the best so far and a lower bound.
    ///
    /// A key that costs nothing is chosen only if a pin or a rule calls for it. The solver lives in
    /// `workspace`; keys and answers are on the heap.
    ///
    /// # Errors
    /// If the total does not fit `i64`, the keys pass [`Variable::LIMIT`], or memory runs out.
    pub fn solve_in(
        &mut self,
        control: &mut Control<'_>,
        workspace: &Workspace<'static>,
    ) -> Result<Outcome<Selection<K>, Conflict<K>>, Error> {
        self.fault.map_or(Ok(()), Err)?;
        let store = &self.store;
        let solver = match &mut self.solver {
            Some(solver) => solver,
            none => match compile(store, workspace)? {
                Outcome::Solved(solver) => none.insert(solver),
                Outcome::Unsolvable(proof) => {
                    let cycle = proof.cycle().iter().copied();
                    let steps = cycle.clone().zip(cycle.cycle().skip(1));
                    return Conflict::new(&[], steps, store, workspace).map(Outcome::Unsolvable);
                }
            },
        };
        match solver.solve_in(control, workspace)? {
            Outcome::Solved(model) => {
                let bound = *model.lower_bound();
                let model = trimmed(model.into_assignment(), store, workspace)?;
                Selection::new(&model, bound, store).map(Outcome::Solved)
            }
            Outcome::Unsolvable(clash) => {
                let chain = solver.explain(clash, workspace)?;
                let steps = chain.windows(2).map(|step| (step[0], step[1]));
                Conflict::new(clash.assumptions(), steps, store, workspace).map(Outcome::Unsolvable)
            }
        }
    }

    fn store_rule(&mut self, rule: Rule<K>, price: Option<u64>) -> &mut Self {
        self.solver = None;
        self.fault = self.fault.or(self.store.add(rule, price).err().map(Error::from));
        self
    }

    fn variable(&mut self, key: K) -> Option<Variable> {
        self.store.variable(key).inspect_err(|&error| self.fault = Some(error.into())).ok()
    }

    /// Passes a change on to the solver, and drops a solver that does not know its key.
    fn tell(&mut self, change: impl FnOnce(&mut Solver<'static>) -> Result<(), Error>) {
        self.solver.take_if(|solver| change(solver).is_err());
    }
}

fn compile<'w, K>(
    store: &Store<K>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Solver<'w>, Contradiction<'w>>, Error> {
    let mut outcome = Solver::new(&store.formula(workspace)?, workspace)?;
    if let Outcome::Solved(solver) = &mut outcome {
        for (variable, setting) in store.settings() {
            solver.set_cost(variable.positive(), setting.cost)?;
            if let Some(chosen) = setting.pin {
                solver.assume(variable.is(chosen))?;
            }
        }
    }
    Ok(outcome)
}

impl<K> Default for Rules<K> {
    fn default() -> Self {
        Self::new()
    }
}

/// The copy has the same rules, costs and pins, and starts its solver afresh.
impl<K: Clone> Clone for Rules<K> {
    fn clone(&self) -> Self {
        Self { store: self.store.clone(), solver: None, fault: self.fault }
    }
}

impl<K: Hash + Eq + Clone> Extend<Rule<K>> for Rules<K> {
    fn extend<I: IntoIterator<Item = Rule<K>>>(&mut self, rules: I) {
        rules.into_iter().for_each(|rule| _ = self.add(rule));
    }
}

impl<K: Hash + Eq + Clone> FromIterator<Rule<K>> for Rules<K> {
    fn from_iter<I: IntoIterator<Item = Rule<K>>>(rules: I) -> Self {
        let mut model = Self::new();
        model.extend(rules);
        model
    }
}
