//! Subsets, posets and costs.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Each, Items};
use crate::cost::Lexicographic;
use crate::graph::Digraph;
use crate::poset::{PosetBuilder, StoredPoset};
use crate::{Element, Error, Subset, Workspace};

impl Serialize for Subset<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.universe() as u32).map(|element| self.has(element)))
    }
}

impl<'de> Deserialize<'de> for Subset<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Items::<bool>(held) = Items::deserialize(deserializer)?;
        let elements = (0..held.len()).filter(|&index| held[index]).map(Element::new);
        Subset::from_elements(held.len(), elements, &Workspace::heap()).map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "StoredPoset", deny_unknown_fields)]
struct PosetShape<L> {
    predecessors: L,
}

impl Serialize for StoredPoset<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let graph = self.graph();
        let predecessors = Each((0..graph.node_count() as u32).map(|upper| graph.heads(upper)));
        PosetShape { predecessors }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for StoredPoset<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let PosetShape { predecessors: Items(lists) } = PosetShape::deserialize(deserializer)?;
        build(&lists).map_err(D::Error::custom)
    }
}

fn build(lists: &[Items<u32>]) -> Result<StoredPoset<'static>, Error> {
    Error::check_length("lists of predecessors", lists.len(), lists.len().next_multiple_of(2))?;
    let heap = Workspace::heap();
    let mut builder = PosetBuilder::new(lists.len() / 2, &heap)?;
    let given = (0..).zip(lists).flat_map(|(upper, list)| list.0.iter().map(move |&l| (upper, l)));
    for (upper, lower) in given.clone() {
        builder.relate(Element(lower), Element(upper))?;
    }
    // The order of the edges can decide ties, so those given go before the mirror images added.
    let lawful = builder.build()?;
    let mut graph = Digraph::from_arcs(lists.len(), given.chain(lawful.graph().arcs()), &heap)?;
    graph.simplify(&heap)?;
    Ok(StoredPoset::from_lawful(graph))
}

impl Serialize for Lexicographic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.entries())
    }
}

impl<'de> Deserialize<'de> for Lexicographic {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Items::<(u32, i64)>(mut entries) = Items::deserialize(deserializer)?;
        // In any other order each entry would shift those after it.
        entries.sort_unstable();
        Self::from_entries(entries.iter().copied()).map_err(D::Error::custom)
    }
}
