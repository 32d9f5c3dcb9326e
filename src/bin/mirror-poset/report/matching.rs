//! A matching's figures.

use std::io::{self, Write};

use mirror_poset::formats::Preferences;
use mirror_poset::roommates::{Agent, Instance, Matching, Side, Sides};
use mirror_poset::{Buffer, Error, Workspace};

use super::name;
use crate::goal::Prices;
use crate::json::Object;
use crate::output::counted;

/// Text shows this much of a profile.
const RANKS_SHOWN: usize = 8;

pub struct Scored<'a> {
    lists: &'a Preferences,
    prices: &'a Prices,
    matching: &'a Matching<'a>,
    cost: i128,
    profile: Buffer<'static, usize>,
    /// With what each pays.
    sides: Option<(&'a Sides<'a>, [i128; 2])>,
}

impl<'a> Scored<'a> {
    pub fn new(
        lists: &'a Preferences,
        prices: &'a Prices,
        matching: &'a Matching<'a>,
        sides: Option<&'a Sides<'a>>,
    ) -> Result<Self, Error> {
        let (cost, profile) = (matching.cost(prices)?, matching.profile(&Workspace::heap())?);
        let sides = sides.zip(sides.map(|sides| sides.costs(matching, prices)).transpose()?);
        Ok(Self { lists, prices, matching, cost, profile, sides })
    }

    pub fn cost(&self) -> i128 {
        self.cost
    }

    pub fn write_fields(&self, object: &mut Object<'_, impl Write>) -> io::Result<()> {
        object.number("cost", self.prices.show(self.cost))?;
        if let Some((_, costs)) = self.sides {
            let [first, second] = costs.map(|cost| self.prices.show(cost));
            object.number("side_costs", format_args!("[{first},{second}]"))?;
        }
        object.field("regret", self.profile.len())?.field("profile", &self.profile[..])?;
        Ok(())
    }

    /// The number of pairs, the cost and the profile, on lines that begin with `prefix`. Each side
    /// has a line of its own if the sides were `asked` about, or are plainly meant.
    pub fn write_figures(&self, prefix: &str, asked: bool, out: &mut impl Write) -> io::Result<()> {
        let (pairs, noun) = (counted(self.matching.pairs().count(), "pair"), self.prices.noun());
        write!(out, "{prefix}{pairs}, {noun} {}", self.prices.show(self.cost))?;
        if self.profile.is_empty() {
            return writeln!(out, ".");
        }
        writeln!(out, ", worst rank {}.", self.profile.len())?;
        let instance = self.lists.instance();
        let Some((sides, costs)) =
            self.sides.filter(|(sides, _)| asked || plain_sides(instance, sides))
        else {
            let counts = if instance.has_capacities() {
                "Partners by their"
            } else {
                "Agents by their partner's"
            };
            return writeln!(out, "{prefix}{counts} rank: {}.", by_rank(&self.profile));
        };
        for (side, cost) in [Side::First, Side::Second].into_iter().zip(costs) {
            let members = instance.agents().filter(|&agent| sides.of(agent) == Some(side));
            let mut profile = vec![0; self.profile.len()];
            members
                .clone()
                .flat_map(|agent| self.matching.partners(agent))
                .for_each(|(_, rank)| profile[rank - 1] += 1);
            let first = members.clone().next().map(|agent| name(self.lists, agent).to_string());
            let (first, cost) = (first.unwrap_or_default(), self.prices.show(cost));
            writeln!(out, "{prefix}The side of {first}: {noun} {cost}; {}.", by_rank(&profile))?;
        }
        Ok(())
    }
}

fn by_rank(profile: &[usize]) -> String {
    let ranks = profile.iter().zip(1..).take(RANKS_SHOWN).filter(|&(&count, _)| count > 0);
    let mut parts: Vec<_> = ranks.map(|(count, rank)| format!("{count} at rank {rank}")).collect();
    if let further @ 1.. = profile.iter().skip(RANKS_SHOWN).sum::<usize>() {
        parts.push(format!("{further} past rank {RANKS_SHOWN}"));
    }
    parts.join(", ")
}

/// Whether the sides are plainly meant, and are no accident of short lists: the file declares them,
/// or has capacities, or gives all of one side before the other.
pub fn plain_sides(instance: &Instance<'_>, sides: &Sides<'_>) -> bool {
    let is_second = |agent| sides.of(agent) == Some(Side::Second);
    let are_blocks = || {
        instance.agents().map(is_second).is_sorted()
            && instance.agents().all(|agent| instance.list(agent).len() > 0)
            && instance.agents().filter(|&agent| is_second(agent)).count() > 1
    };
    instance.side(Agent::new(0)).is_some() || instance.has_capacities() || are_blocks()
}
