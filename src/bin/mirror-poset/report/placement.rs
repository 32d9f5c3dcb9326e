//! Who is with whom, and who is with no one.

use std::io::{self, Write};

use mirror_poset::Buffer;
use mirror_poset::formats::{self, Preferences};
use mirror_poset::roommates::{Agent, Instance, Matching, Side, Sides};

use super::{name, named_pairs, write_joined, write_names};
use crate::json::Object;

pub struct Placement<'a> {
    lists: &'a Preferences,
    matching: &'a Matching<'a>,
    /// What `--pair-rest` adds.
    extra: Option<Buffer<'static, (Agent, Agent)>>,
    unmatched: Vec<Agent>,
    /// Where one side is places for the other, which side that is.
    places: Option<(&'a Sides<'a>, Side)>,
}

impl<'a> Placement<'a> {
    pub fn new(lists: &'a Preferences, matching: &'a Matching<'a>) -> Self {
        Self {
            lists,
            matching,
            extra: None,
            unmatched: matching.unmatched().collect(),
            places: None,
        }
    }

    /// Tells people from places, if one of the `sides` is plainly places.
    pub fn with_places(self, sides: Option<&'a Sides<'a>>) -> Self {
        let side = sides.and_then(|sides| side_of_places(self.lists.instance(), sides));
        Self { places: sides.zip(side), ..self }
    }

    pub fn is_place(&self, agent: Agent) -> bool {
        self.places.is_some_and(|(sides, side)| sides.of(agent) == Some(side))
    }

    /// Those with no partner who are not places.
    fn unplaced(&self) -> impl Iterator<Item = Agent> + Clone {
        self.unmatched.iter().copied().filter(|&agent| !self.is_place(agent))
    }

    /// Each place that is not full, and how many seats it has left.
    fn seats_left(&self) -> Vec<(Agent, usize)> {
        let instance = self.lists.instance();
        let mut taken: Vec<_> =
            instance.agents().map(|agent| self.matching.partners(agent).len()).collect();
        self.extra().iter().flat_map(|&(a, b)| [a, b]).for_each(|agent| taken[agent.index()] += 1);
        let places = instance.agents().filter(|&agent| self.is_place(agent));
        let left = places.map(|place| (place, instance.capacity(place) - taken[place.index()]));
        left.filter(|&(_, seats)| seats > 0).collect()
    }

    pub fn with_extra(mut self, extra: Buffer<'static, (Agent, Agent)>) -> Self {
        let mut housed: Vec<Agent> = extra.iter().flat_map(|&(a, b)| [a, b]).collect();
        housed.sort_unstable();
        self.unmatched.retain(|agent| housed.binary_search(agent).is_err());
        Self { extra: Some(extra), ..self }
    }

    fn extra(&self) -> &[(Agent, Agent)] {
        self.extra.as_deref().unwrap_or_default()
    }

    pub fn write_fields(&self, object: &mut Object<'_, impl Write>) -> io::Result<()> {
        object.list("pairs", named_pairs(self.lists, self.matching.pairs()))?;
        if let Some(extra) = &self.extra {
            object.list("extra_pairs", named_pairs(self.lists, extra.iter().copied()))?;
        }
        object.list("unmatched", self.unmatched.iter().map(|&agent| &self.lists.names()[agent]))?;
        if self.places.is_some() {
            let names = self.lists.names();
            object.list("unplaced", self.unplaced().map(|agent| &names[agent]))?;
            let left = self.seats_left();
            object.list("seats_left", left.iter().map(|&(place, seats)| (&names[place], seats)))?;
        }
        Ok(())
    }

    /// The pairs after an empty line, then who has no partner.
    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        if self.matching.pairs().next().is_some() {
            writeln!(out)?;
            formats::write_groups(&mut *out, self.matching, self.lists)?;
        }
        if !self.extra().is_empty() {
            writeln!(out, "\n# Paired from those left over:")?;
        }
        for &(a, b) in self.extra() {
            writeln!(out, "# {} + {}", name(self.lists, a), name(self.lists, b))?;
        }
        self.write_left_over(out)
    }

    /// After an empty line, who has no partner and which places have seats left.
    pub fn write_left_over(&self, out: &mut impl Write) -> io::Result<()> {
        let (has_unplaced, left) = (self.unplaced().next().is_some(), self.seats_left());
        if has_unplaced || !left.is_empty() {
            writeln!(out)?;
        }
        if has_unplaced {
            write!(out, "# Unmatched: ")?;
            write_names(out, self.lists, self.unplaced())?;
            writeln!(out)?;
        }
        if !left.is_empty() {
            write!(out, "# Seats left: ")?;
            write_joined(out, ", ", left, |out, (place, seats)| {
                write!(out, "{} ({seats})", name(self.lists, place))
            })?;
            writeln!(out)?;
        }
        Ok(())
    }

    pub fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        formats::write_csv_with(out, self.matching, self.extra(), self.lists)
    }
}

/// The side with the greatest capacity, or else the one side that ranks no one.
fn side_of_places(instance: &Instance<'_>, sides: &Sides<'_>) -> Option<Side> {
    let [first, second] = [Side::First, Side::Second].map(|side| {
        let members = instance.agents().filter(|&agent| sides.of(agent) == Some(side));
        let largest = members.clone().map(|agent| instance.capacity(agent)).max();
        let ranks_no_one =
            members.flat_map(|agent| instance.ranked_list(agent)).all(|(_, rank)| rank == 1);
        (largest, ranks_no_one && instance.has_ties())
    });
    (first != second).then_some(if first > second { Side::First } else { Side::Second })
}
