//! Who is with whom, and who is with no one.

use std::io::{self, Write};

use mirror_poset::Buffer;
use mirror_poset::formats::{self, Preferences};
use mirror_poset::roommates::{Agent, Matching};

use super::{name, named_pairs, write_names};
use crate::json::Object;

pub struct Placement<'a> {
    lists: &'a Preferences,
    matching: &'a Matching<'a>,
    /// What `--pair-rest` adds.
    extra: Option<Buffer<'static, (Agent, Agent)>>,
    unmatched: Vec<Agent>,
}

impl<'a> Placement<'a> {
    pub fn new(lists: &'a Preferences, matching: &'a Matching<'a>) -> Self {
        Self { lists, matching, extra: None, unmatched: matching.unmatched().collect() }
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
        if !self.unmatched.is_empty() {
            write!(out, "\n# Unmatched: ")?;
            write_names(out, self.lists, self.unmatched.iter().copied())?;
            writeln!(out)?;
        }
        Ok(())
    }

    pub fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        formats::write_csv_with(out, self.matching, self.extra(), self.lists)
    }
}
