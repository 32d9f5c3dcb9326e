//! Instances and rosters.

use core::fmt::Debug;
use core::hash::Hash;
use core::ops::Range;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Each, Items};
use crate::roommates::{Agent, Instance, InstanceBuilder, InstanceError, Roster};
use crate::{Buffer, OutOfMemory, Workspace};

/// `L` is rows of strict lists, and `M` rows with capacities and ties.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Instance", rename_all = "snake_case", deny_unknown_fields)]
enum InstanceShape<L, M> {
    Roommates(L),
    Marriage { first: L, second: L },
    Market(M),
    TwoSidedMarket { first: M, second: M },
}

impl<L, M> InstanceShape<L, M> {
    /// `lists` and `market` get a run of owners, and the first agent that they can list.
    fn of(
        instance: &Instance<'_>,
        lists: impl Fn(Range<u32>, u32) -> L,
        market: impl Fn(Range<u32>, u32) -> M,
    ) -> Self {
        let agents = instance.agent_count() as u32;
        match (instance.first_side(), instance.has_capacities() || instance.has_ties()) {
            (None, false) => Self::Roommates(lists(0..agents, 0)),
            (None, true) => Self::Market(market(0..agents, 0)),
            (Some(split), false) => {
                Self::Marriage { first: lists(0..split, split), second: lists(split..agents, 0) }
            }
            (Some(split), true) => Self::TwoSidedMarket {
                first: market(0..split, split),
                second: market(split..agents, 0),
            },
        }
    }
}

/// An agent's list as a sequence of ties, with each entry as `entry` gives it.
struct Ties<'a, F> {
    instance: &'a Instance<'a>,
    owner: Agent,
    entry: F,
}

impl<T: Serialize, F: Fn(Agent) -> T + Copy> Serialize for Ties<'_, F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut rest = self.instance.ranked_list(self.owner);
        let count = rest.clone().last().map_or(0, |(_, rank)| rank);
        serializer.collect_seq((1..count + 1).map(|rank| {
            let len = rest.clone().take_while(|entry| entry.1 == rank).count();
            let tie = rest.clone().take(len).map(move |(other, _)| (self.entry)(other));
            rest.nth(len - 1);
            Each(tie)
        }))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct MarketRow<T> {
    capacity: u32,
    ties: T,
}

impl Serialize for Instance<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let lists = |owners: Range<u32>, first_listed: u32| {
            let list = move |owner| self.list(Agent(owner)).map(move |it| it.0 - first_listed);
            Each(owners.map(list).map(Each))
        };
        let market = |owners: Range<u32>, first_listed: u32| {
            Each(owners.map(Agent).map(move |owner| MarketRow {
                capacity: self.capacity(owner) as u32,
                ties: Ties { instance: self, owner, entry: move |it: Agent| it.0 - first_listed },
            }))
        };
        InstanceShape::of(self, lists, market).serialize(serializer)
    }
}

type StoredRow = MarketRow<Items<Items<u32>>>;

impl<'de> Deserialize<'de> for Instance<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let heap = Workspace::heap();
        let shape =
            InstanceShape::<Items<Items<u32>>, Items<StoredRow>>::deserialize(deserializer)?;
        let instance = match shape {
            InstanceShape::Roommates(lists) => Instance::new(&lists.0),
            InstanceShape::Marriage { first, second } => Instance::marriage(&first.0, &second.0),
            InstanceShape::Market(all) => InstanceBuilder::new(all.0.len(), &heap)
                .and_then(|builder| market(builder, all.0.iter())),
            InstanceShape::TwoSidedMarket { first, second } => {
                InstanceBuilder::marriage(first.0.len(), second.0.len(), &heap)
                    .and_then(|builder| market(builder, first.0.iter().chain(&second.0)))
            }
        };
        instance.map_err(D::Error::custom)
    }
}

fn market<'r>(
    mut builder: InstanceBuilder<'_, 'static>,
    rows: impl Iterator<Item = &'r StoredRow> + Clone,
) -> Result<Instance<'static>, InstanceError> {
    for row in rows.clone() {
        builder.push_tied_list(row.ties.0.iter().map(|tie| tie.0.iter().copied()))?;
    }
    builder.build().with_capacities(&gathered(rows.map(|row| row.capacity))?)
}

fn gathered(
    capacities: impl Iterator<Item = u32> + Clone,
) -> Result<Buffer<'static, usize>, OutOfMemory> {
    let mut all = Workspace::heap().with_capacity(capacities.clone().count())?;
    all.extend(capacities.map(|capacity| capacity as usize));
    Ok(all)
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct LabelledMarketRow<K, T> {
    label: K,
    capacity: u32,
    ties: T,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Row<K, L> {
    label: K,
    list: L,
}

impl<K: Serialize> Serialize for Roster<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let label = |agent| &self[agent];
        let row =
            |agent| Row { label: label(agent), list: Each(self.instance().list(agent).map(label)) };
        let rows = |owners: Range<u32>, _| Each(owners.map(Agent).map(row));
        let market_row = |owner| LabelledMarketRow {
            label: label(owner),
            capacity: self.instance().capacity(owner) as u32,
            ties: Ties { instance: self.instance(), owner, entry: label },
        };
        let market = |owners: Range<u32>, _| Each(owners.map(Agent).map(market_row));
        InstanceShape::of(self.instance(), rows, market).serialize(serializer)
    }
}

impl<'de, K: Deserialize<'de> + Hash + Eq + Debug> Deserialize<'de> for Roster<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let rows = |rows: Items<Row<K, Items<K>>>| {
            rows.into_values().map(|row| (row.label, row.list.into_values()))
        };
        let tied = |rows: Items<LabelledMarketRow<K, Items<Items<K>>>>| {
            rows.into_values()
                .map(|row| (row.label, row.ties.into_values().map(Items::into_values)))
        };
        let capacity = |row: &LabelledMarketRow<K, Items<Items<K>>>| row.capacity;
        let seated = |capacities: Result<Buffer<'_, usize>, OutOfMemory>,
                      roster: Result<Self, _>| {
            roster?.changed(|instance| instance.with_capacities(&capacities?))
        };
        let roster = match InstanceShape::deserialize(deserializer)? {
            InstanceShape::Roommates(all) => Self::new(rows(all)),
            InstanceShape::Marriage { first, second } => Self::marriage(rows(first), rows(second)),
            InstanceShape::<_, Items<_>>::Market(all) => {
                seated(gathered(all.0.iter().map(capacity)), Self::tied(tied(all)))
            }
            InstanceShape::TwoSidedMarket { first, second } => seated(
                gathered(first.0.iter().chain(&second.0).map(capacity)),
                Self::tied_marriage(tied(first), tied(second)),
            ),
        };
        roster.map_err(D::Error::custom)
    }
}
