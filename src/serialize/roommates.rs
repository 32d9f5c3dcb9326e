//! Instances, rosters and matchings.

use core::fmt::Debug;
use core::hash::Hash;
use core::ops::Range;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Each, Items};
use crate::roommates::{Agent, Instance, Matching, Roster};
use crate::{Error, Workspace};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Instance", rename_all = "snake_case", deny_unknown_fields)]
enum InstanceShape<L> {
    Roommates(L),
    Marriage { first: L, second: L },
}

impl<L> InstanceShape<L> {
    /// `lists` gets a run of owners, and the first agent that they can list.
    fn of(instance: &Instance<'_>, lists: impl Fn(Range<u32>, u32) -> L) -> Self {
        let agents = instance.agent_count() as u32;
        match instance.first_side() {
            None => Self::Roommates(lists(0..agents, 0)),
            Some(split) => {
                Self::Marriage { first: lists(0..split, split), second: lists(split..agents, 0) }
            }
        }
    }
}

impl Serialize for Instance<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let lists = |owners: Range<u32>, first_listed: u32| {
            let list = move |owner| self.list(Agent(owner)).map(move |it| it.0 - first_listed);
            Each(owners.map(list).map(Each))
        };
        InstanceShape::of(self, lists).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Instance<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let instance = match InstanceShape::<Items<Items<u32>>>::deserialize(deserializer)? {
            InstanceShape::Roommates(lists) => Instance::new(&lists.0),
            InstanceShape::Marriage { first, second } => Instance::marriage(&first.0, &second.0),
        };
        instance.map_err(D::Error::custom)
    }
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
        InstanceShape::of(self.instance(), rows).serialize(serializer)
    }
}

impl<'de, K: Deserialize<'de> + Hash + Eq + Debug> Deserialize<'de> for Roster<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let rows = |rows: Items<Row<K, Items<K>>>| {
            rows.into_values().map(|row| (row.label, row.list.into_values()))
        };
        let roster = match InstanceShape::deserialize(deserializer)? {
            InstanceShape::Roommates(all) => Self::new(rows(all)),
            InstanceShape::Marriage { first, second } => Self::marriage(rows(first), rows(second)),
        };
        roster.map_err(D::Error::custom)
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Seat {
    partner: Agent,
    rank: u32,
}

impl Serialize for Matching<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let seat =
            |agent| Some(Seat { partner: self.partner(agent)?, rank: self.rank(agent)? as u32 });
        serializer.collect_seq((0..self.agent_count()).map(Agent::new).map(seat))
    }
}

impl<'de> Deserialize<'de> for Matching<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Items::<Option<Seat>>(seats) = Items::deserialize(deserializer)?;
        Error::check_limit("agents", seats.len(), Agent::LIMIT).map_err(D::Error::custom)?;
        (0..seats.len()).try_for_each(|agent| check_seat(&seats, Agent::new(agent)))?;
        let seat = |agent: usize| seats[agent].map(|seat| (seat.partner, seat.rank));
        Matching::from_checked(seats.len(), seat, &Workspace::heap()).map_err(D::Error::custom)
    }
}

/// Passes if some instance could give `agent` its seat.
fn check_seat<E: serde::de::Error>(seats: &[Option<Seat>], agent: Agent) -> Result<(), E> {
    let Some(Seat { partner, rank }) = seats[agent.index()] else { return Ok(()) };
    let returned = seats.get(partner.index()).copied().flatten().map(|seat| seat.partner);
    if partner == agent {
        return Err(E::custom(format_args!("agent {agent} is its own partner")));
    }
    if returned != Some(agent) {
        return Err(E::custom(format_args!(
            "agent {agent} has the partner {partner}, who does not have it in return"
        )));
    }
    let worst = seats.len() - 1;
    if !(1..=worst).contains(&(rank as usize)) {
        return Err(E::custom(format_args!(
            "agent {agent} gives its partner rank {rank}, but ranks run from 1 to {worst}"
        )));
    }
    Ok(())
}
