//! Matchings: for each agent, its partner or nothing.
//!
//! In text, an agent's further partners are in a field `more`. Binary formats store no field names,
//! so there an agent with several has a seat of rank 0 that counts them, and then one item for each.

use serde::de::Error as _;
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Each, Items};
use crate::roommates::{Agent, Matching};
use crate::{Buffer, Error, Workspace};

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Seat {
    partner: Agent,
    rank: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Seat", deny_unknown_fields)]
struct Seats<M> {
    partner: Agent,
    rank: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    more: Option<M>,
}

impl Serialize for Matching<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let seat = |(partner, rank)| Seat { partner, rank: rank as u32 };
        let rows = (0..self.agent_count()).map(|agent| self.partners(Agent::new(agent)).map(seat));
        if serializer.is_human_readable() {
            return serializer.collect_seq(rows.map(|mut row| {
                let Seat { partner, rank } = row.next()?;
                Some(Seats { partner, rank, more: (row.len() > 0).then_some(Each(row)) })
            }));
        }
        let len = rows.clone().map(|row| if row.len() > 1 { 1 + row.len() } else { 1 }).sum();
        let mut items = serializer.serialize_seq(Some(len))?;
        for mut row in rows {
            let first =
                if row.len() > 1 { Some(seat((Agent::new(row.len()), 0))) } else { row.next() };
            items.serialize_element(&first)?;
            row.try_for_each(|seat| items.serialize_element(&Some(seat)))?;
        }
        items.end()
    }
}

impl<'de> Deserialize<'de> for Matching<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let matching = match deserializer.is_human_readable() {
            true => from_text(&Items::deserialize(deserializer)?.0),
            false => from_binary(&Items::deserialize(deserializer)?.0),
        };
        let matching = matching.map_err(D::Error::custom)?;
        (0..matching.agent_count())
            .try_for_each(|agent| check_seats(&matching, Agent::new(agent)))?;
        Ok(matching)
    }
}

fn from_text(rows: &[Option<Seats<Items<Seat>>>]) -> Result<Matching<'static>, Error> {
    let row = |agent: usize| {
        rows[agent].iter().flat_map(|Seats { partner, rank, more }| {
            let more = more.iter().flat_map(|more| &more.0).map(|seat| (seat.partner, seat.rank));
            [(*partner, *rank)].into_iter().chain(more)
        })
    };
    Matching::from_stored(rows.len(), row, &Workspace::heap())
}

fn from_binary(mut items: &[Option<Seat>]) -> Result<Matching<'static>, Error> {
    let (mut rows, heap) = (Buffer::new(), Workspace::heap());
    while let [first, rest @ ..] = items {
        let row;
        (row, items) = match first {
            Some(Seat { partner: count, rank: 0 }) if (2..=rest.len()).contains(&count.index()) => {
                rest.split_at(count.index())
            }
            _ => items.split_at(1),
        };
        rows.try_push(row, &heap)?;
    }
    let row = |agent: usize| rows[agent].iter().flatten().map(|seat| (seat.partner, seat.rank));
    Matching::from_stored(rows.len(), row, &heap)
}

/// Passes if some instance could give `agent` its seats.
fn check_seats<E: serde::de::Error>(matching: &Matching<'_>, agent: Agent) -> Result<(), E> {
    let (worst, mut before) = (matching.agent_count() - 1, None);
    for (partner, rank) in matching.partners(agent) {
        let refuse =
            |cause| Err(E::custom(format_args!("agent {agent} has the partner {partner}{cause}")));
        if partner == agent {
            return Err(E::custom(format_args!("agent {agent} is its own partner")));
        }
        if matching.rank_of(partner, agent).is_none() {
            return refuse(", who does not have it in return");
        }
        if before.replace(partner) == Some(partner) {
            return refuse(" twice");
        }
        if !(1..=worst).contains(&rank) {
            return Err(E::custom(format_args!(
                "agent {agent} gives its partner rank {rank}, but ranks run from 1 to {worst}"
            )));
        }
    }
    Ok(())
}
