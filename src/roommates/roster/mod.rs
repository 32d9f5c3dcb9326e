//! Instances whose agents go by the caller's own labels.

mod error;
mod labels;

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::cell::Cell;
use core::hash::Hash;
use core::ops::Index;

pub use self::error::RosterError;
use self::labels::Labels;
use crate::Workspace;
use crate::roommates::{Agent, Instance, InstanceBuilder, InstanceError, Matching};

/// Turns an entry of the list being pushed into the index that the builder expects.
type Resolver<'a, K> = &'a dyn Fn(K) -> usize;

/// An [`Instance`] with a label for each agent: a name, a number, or any `Hash + Eq` key.
///
/// ```
/// use mirror_poset::roommates::{self, Agent, Constraint, Options, Roster};
/// use mirror_poset::{Control, Outcome, Workspace};
///
/// let roster = Roster::new([
///     ("Ann", ["Bob", "Cy", "Di"]),
///     ("Bob", ["Cy", "Ann", "Di"]),
///     ("Cy", ["Di", "Ann", "Bob"]),
///     ("Di", ["Ann", "Cy", "Bob"]),
/// ])?;
/// let [ann, bob] = ["Ann", "Bob"].map(|name| roster.agent(name).unwrap());
/// let apart = [Constraint::Forbidden(ann, bob)];
/// let costs = |agent: Agent, _: Agent, rank: usize| if roster[agent] == "Di" { 3 * rank } else { rank };
/// let options = Options::new().constraints(&apart).costs(&costs);
///
/// match roommates::solve_in(roster.instance(), &options, &mut Control::new(), &Workspace::heap())? {
///     Outcome::Solved(best) => roster.pairs(best.matching()).for_each(|(a, b)| println!("{a} + {b}")),
///     Outcome::Unsolvable(obstacle) => println!("{}", obstacle.named(|agent| &roster[agent])),
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Roster<K> {
    instance: Instance<'static>,
    labels: Labels<K>,
}

impl<K: Hash + Eq> Roster<K> {
    /// The instance of these `(label, list)` rows, each list best first. Agents are numbered in the
    /// order of the rows. Takes linear time.
    ///
    /// # Errors
    /// If two rows have one label, an entry has no row, is repeated or is its list's owner, a limit
    /// is passed, or memory runs out.
    pub fn new<L: IntoIterator<Item = K>>(
        rows: impl IntoIterator<Item = (K, L)>,
    ) -> Result<Self, RosterError<K>> {
        Self::one_group(rows, push_strict)
    }

    /// As [`new`](Self::new), with each list as groups of equally liked entries, the best first.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    ///
    /// ```
    /// use mirror_poset::roommates::Roster;
    ///
    /// let roster = Roster::tied([("Ann", [["Bob", "Cy"]]), ("Bob", [["Ann", "Cy"]]), ("Cy", [["Ann", "Bob"]])])?;
    /// assert!(roster.instance().has_ties());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn tied<L: IntoIterator<Item: IntoIterator<Item = K>>>(
        rows: impl IntoIterator<Item = (K, L)>,
    ) -> Result<Self, RosterError<K>> {
        Self::one_group(rows, push_tied)
    }

    /// The marriage instance with these two sides, each listing the other. The second side's agents
    /// are numbered after the first's, and no label may be on both.
    ///
    /// # Errors
    /// As [`new`](Self::new), or if an entry is on its owner's side.
    ///
    /// ```
    /// use mirror_poset::Workspace;
    /// use mirror_poset::roommates::{Roster, Side, gale_shapley};
    ///
    /// let pupils = [("Ann", ["oboe", "harp"]), ("Bob", ["harp", "oboe"])];
    /// let teachers = [("oboe", ["Bob", "Ann"]), ("harp", ["Ann", "Bob"])];
    /// let roster = Roster::marriage(pupils, teachers)?;
    /// let matching = gale_shapley(roster.instance(), Side::First, &Workspace::heap())?.unwrap();
    /// assert!(roster.pairs(&matching).eq([(&"Ann", &"oboe"), (&"Bob", &"harp")]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn marriage<L: IntoIterator<Item = K>>(
        first: impl IntoIterator<Item = (K, L)>,
        second: impl IntoIterator<Item = (K, L)>,
    ) -> Result<Self, RosterError<K>> {
        Self::two_sides(first, second, push_strict)
    }

    /// As [`marriage`](Self::marriage), with lists as in [`tied`](Self::tied).
    ///
    /// # Errors
    /// As [`marriage`](Self::marriage).
    pub fn tied_marriage<L: IntoIterator<Item: IntoIterator<Item = K>>>(
        first: impl IntoIterator<Item = (K, L)>,
        second: impl IntoIterator<Item = (K, L)>,
    ) -> Result<Self, RosterError<K>> {
        Self::two_sides(first, second, push_tied)
    }

    /// The same lists, with room for so many partners at these labels, and for one at the others.
    ///
    /// # Errors
    /// If a label has no row or comes twice, or memory runs out.
    ///
    /// ```
    /// use mirror_poset::roommates::{self, Roster};
    ///
    /// let residents = [("Ann", vec!["Mercy", "City"]), ("Bob", vec!["Mercy"]), ("Cy", vec!["Mercy", "City"])];
    /// let hospitals = [("Mercy", vec!["Bob", "Cy", "Ann"]), ("City", vec!["Cy", "Ann"])];
    /// let roster = Roster::marriage(residents, hospitals)?.with_capacities([("Mercy", 2)])?;
    /// let best = roommates::solve(roster.instance())?.into_result()?;
    /// assert!(roster.pairs(best.matching()).eq([(&"Ann", &"City"), (&"Bob", &"Mercy"), (&"Cy", &"Mercy")]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_capacities(
        self,
        capacities: impl IntoIterator<Item = (K, usize)>,
    ) -> Result<Self, RosterError<K>> {
        let count = self.instance.agent_count();
        let filled = Workspace::heap().filled(count, None);
        let mut given = filled.map_err(|error| RosterError::Capacity(error.into()))?;
        for (label, capacity) in capacities {
            let Some(agent) = self.agent(&label) else { return Err(RosterError::NoRow { label }) };
            if given[agent.index()].replace(capacity).is_some() {
                return Err(RosterError::RepeatedCapacity { label });
            }
        }
        self.changed(|instance| {
            instance.with_capacities(
                &Workspace::heap().buffer(count, |agent| given[agent].unwrap_or(1))?,
            )
        })
    }

    /// The roster in which each label that is `indifferent`, and whose list is empty, accepts all
    /// who list it as one tie: a project, say, that students rank and that ranks no one.
    ///
    /// # Errors
    /// If a limit is passed, or memory runs out.
    pub fn with_indifferent(
        self,
        indifferent: impl Fn(&K) -> bool,
    ) -> Result<Self, RosterError<K>> {
        let Self { instance, labels } = self;
        let is_chosen = |agent: Agent| indifferent(&labels.in_order[agent.index()]);
        let instance = instance.with_indifferent_in(is_chosen, &Workspace::heap());
        Self::labelled(instance, labels, None)
    }

    /// The same labels on the instance that `change` makes, which has the same agents.
    pub(crate) fn changed(
        self,
        change: impl FnOnce(Instance<'static>) -> Result<Instance<'static>, InstanceError>,
    ) -> Result<Self, RosterError<K>> {
        Self::labelled(change(self.instance), self.labels, None)
    }

    fn one_group<L>(
        rows: impl IntoIterator<Item = (K, L)>,
        push: Push<K, L>,
    ) -> Result<Self, RosterError<K>> {
        let (mut labels, mut lists) = (Labels::new(), Vec::new());
        labels.gather(rows, &mut lists)?;
        Self::resolve(labels, lists, None, push)
    }

    fn two_sides<L>(
        first: impl IntoIterator<Item = (K, L)>,
        second: impl IntoIterator<Item = (K, L)>,
        push: Push<K, L>,
    ) -> Result<Self, RosterError<K>> {
        let (mut labels, mut lists) = (Labels::new(), Vec::new());
        labels.gather(first, &mut lists)?;
        let first_side = lists.len();
        labels.gather(second, &mut lists)?;
        Self::resolve(labels, lists, Some(first_side), push)
    }

    fn resolve<L>(
        labels: Labels<K>,
        lists: Vec<L>,
        first_side: Option<usize>,
        push: Push<K, L>,
    ) -> Result<Self, RosterError<K>> {
        let (workspace, count, refused) = (Workspace::heap(), lists.len(), Cell::new(None));
        let builder = match first_side {
            None => InstanceBuilder::new(count, &workspace),
            Some(split) => InstanceBuilder::marriage(split, count - split, &workspace),
        };
        let built = builder.and_then(|mut builder| {
            for (owner, list) in lists.into_iter().enumerate() {
                let others = builder.candidates(Agent::new(owner));
                push(&mut builder, list, &|entry| match labels.find(&entry) {
                    Some(Agent(agent)) if others.contains(&agent) => {
                        (agent - others.start) as usize
                    }
                    found => {
                        refused.set(Some((entry, found.is_some())));
                        usize::MAX
                    }
                })?;
            }
            Ok(builder.build())
        });
        Self::labelled(built, labels, refused.take())
    }

    fn labelled(
        built: Result<Instance<'static>, InstanceError>,
        labels: Labels<K>,
        refused: Option<(K, bool)>,
    ) -> Result<Self, RosterError<K>> {
        match built {
            Ok(instance) => Ok(Self { instance, labels }),
            Err(error) => Err(RosterError::naming(error, labels.in_order, refused)),
        }
    }

    /// The agent with this label.
    pub fn agent<Q: Hash + Eq + ?Sized>(&self, label: &Q) -> Option<Agent>
    where
        K: Borrow<Q>,
    {
        self.labels.find(label)
    }
}

/// Gives a builder one list.
type Push<K, L> =
    fn(&mut InstanceBuilder<'_, '_>, L, Resolver<'_, K>) -> Result<Agent, InstanceError>;

fn push_strict<K>(
    builder: &mut InstanceBuilder<'_, '_>,
    list: impl IntoIterator<Item = K>,
    index: Resolver<'_, K>,
) -> Result<Agent, InstanceError> {
    builder.push_list(list.into_iter().map(index))
}

fn push_tied<K>(
    builder: &mut InstanceBuilder<'_, '_>,
    ties: impl IntoIterator<Item: IntoIterator<Item = K>>,
    index: Resolver<'_, K>,
) -> Result<Agent, InstanceError> {
    builder.push_tied_list(ties.into_iter().map(|tie| tie.into_iter().map(index)))
}

impl<K> Roster<K> {
    /// The instance, to be solved.
    pub fn instance(&self) -> &Instance<'static> {
        &self.instance
    }

    /// The agent's label; `None` for an agent out of range.
    pub fn label(&self, agent: Agent) -> Option<&K> {
        self.labels.in_order.get(agent.index())
    }

    /// The pairs of a matching of this instance, by label.
    pub fn pairs(&self, matching: &Matching<'_>) -> impl Iterator<Item = (&K, &K)> + Clone {
        matching.pairs().filter_map(|(a, b)| self.label(a).zip(self.label(b)))
    }

    /// The agents that a matching of this instance leaves alone, by label.
    pub fn unmatched(&self, matching: &Matching<'_>) -> impl Iterator<Item = &K> + Clone {
        matching.unmatched().filter_map(|agent| self.label(agent))
    }
}

impl<K> Index<Agent> for Roster<K> {
    type Output = K;

    /// # Panics
    /// If the agent is out of range.
    fn index(&self, agent: Agent) -> &K {
        &self.labels.in_order[agent.index()]
    }
}

impl<K: PartialEq> PartialEq for Roster<K> {
    fn eq(&self, other: &Self) -> bool {
        self.instance == other.instance && self.labels.in_order == other.labels.in_order
    }
}

impl<K: Eq> Eq for Roster<K> {}
