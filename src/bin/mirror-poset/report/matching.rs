//! A matching with its figures.

use std::io::{self, Write};

use mirror_poset::formats::{self, Preferences};
use mirror_poset::roommates::Matching;
use mirror_poset::{Buffer, Error, Workspace};

use super::{named_pairs, write_joined, write_names};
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
}

impl<'a> Scored<'a> {
    pub fn new(
        lists: &'a Preferences,
        prices: &'a Prices,
        matching: &'a Matching<'a>,
    ) -> Result<Self, Error> {
        let (cost, profile) = (matching.cost(prices)?, matching.profile(&Workspace::heap())?);
        Ok(Self { lists, prices, matching, cost, profile })
    }

    pub fn cost(&self) -> i128 {
        self.cost
    }

    pub fn write_fields(&self, object: &mut Object<'_, impl Write>) -> io::Result<()> {
        object
            .number("cost", self.prices.show(self.cost))?
            .field("regret", self.profile.len())?
            .field("profile", &self.profile[..])?
            .list("pairs", named_pairs(self.lists, self.matching.pairs()))?
            .list("unmatched", self.matching.unmatched().map(|agent| &self.lists.names()[agent]))?;
        Ok(())
    }

    /// The number of pairs, the cost and the profile, on lines that begin with `prefix`.
    pub fn write_figures(&self, prefix: &str, out: &mut impl Write) -> io::Result<()> {
        let pairs = counted(self.matching.pairs().count(), "pair");
        write!(out, "{prefix}{pairs}, {} {}", self.prices.noun(), self.prices.show(self.cost))?;
        if self.profile.is_empty() {
            return writeln!(out, ".");
        }
        write!(
            out,
            ", worst rank {}.\n{prefix}Agents by their partner's rank: ",
            self.profile.len()
        )?;
        let ranks = self.profile.iter().zip(1..).take(RANKS_SHOWN).filter(|&(&count, _)| count > 0);
        let mut parts: Vec<_> =
            ranks.map(|(count, rank)| format!("{count} at rank {rank}")).collect();
        if let further @ 1.. = self.profile.iter().skip(RANKS_SHOWN).sum::<usize>() {
            parts.push(format!("{further} past rank {RANKS_SHOWN}"));
        }
        write_joined(out, ", ", parts, |out, part| out.write_all(part.as_bytes()))?;
        writeln!(out, ".")
    }
}

/// The pairs after an empty line, then who has no partner.
pub fn write_pairs(
    lists: &Preferences,
    matching: &Matching<'_>,
    out: &mut impl Write,
) -> io::Result<()> {
    if matching.pairs().next().is_some() {
        writeln!(out)?;
        formats::write_pairs(&mut *out, matching, lists.names())?;
    }
    if matching.unmatched().next().is_some() {
        write!(out, "\n# Unmatched: ")?;
        write_names(out, lists, matching.unmatched())?;
        writeln!(out)?;
    }
    Ok(())
}
