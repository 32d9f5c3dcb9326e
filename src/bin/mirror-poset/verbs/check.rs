//! `check`: whether a given matching is stable, and how far its cost is from the optimum.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use mirror_poset::Optimum;
use mirror_poset::Workspace;
use mirror_poset::formats::{self, Input, Preferences};
use mirror_poset::roommates::{Agent, BlockingPairs, Matching, Sides, Solution};
use serde_json::json;

use crate::exit::{Exit, Failure};
use crate::goal::{Goal, Prices, Pricing};
use crate::input::{File, Source, lists_only};
use crate::json::Object;
use crate::output::{Output, counted};
use crate::report::{Placement, Scored, name};
use crate::watch::{Limit, Watch, stopped_by};

/// Text names this many blocking pairs.
const PAIRS_SHOWN: usize = 100;

const EXAMPLES: &str = "\
Examples:
  mirror-poset check rooms.txt pairs.csv
  mirror-poset solve rooms.txt --objective generous | mirror-poset check rooms.txt -";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    #[command(flatten)]
    source: Source,
    /// What solve writes, as text, JSON or CSV, or a pair on each line; - for standard input
    matching: PathBuf,
    #[command(flatten)]
    pricing: Pricing,
    #[command(flatten)]
    limit: Limit,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Check {
    pub fn run(self, started: Instant, out: &mut Output) -> Result<Exit, Failure> {
        let file = self.source.load(&[self.pricing.path(), Some(&self.matching)])?;
        let (pairs, costs) = (File::load(&self.matching)?, self.pricing.load()?);
        let watch = Watch::start(started, &self.limit)?;
        let document = self.source.parse_tied(file)?;
        let Input::Preferences(lists) = document.input() else {
            return Err(lists_only("check"));
        };
        let matching = &pairs.read(|bytes| formats::read_matching(bytes, lists))?;
        let prices = &Prices::parse(costs, &document)?;

        let clock = Instant::now();
        let (instance, workspace) = (lists.instance(), &Workspace::heap());
        let sides = Sides::find(instance, workspace)?;
        let best = match instance.has_ties() {
            true => None,
            false => Goal::default().best_matching(instance, &[], prices, watch)?.solved(),
        };
        let verdict = Verdict {
            lists,
            prices,
            matching,
            scored: Scored::new(lists, prices, matching, sides.as_ref())?,
            blocking: matching.blocking_pairs(instance, workspace).map_err(Failure::new)?,
            best,
        };
        match self.json {
            true => verdict.write_json(clock.elapsed().as_secs_f64(), out)?,
            false => verdict.write_text(out)?,
        }
        Ok(if verdict.is_stable() { Exit::done_if(verdict.is_exact()) } else { Exit::Negative })
    }
}

struct Verdict<'a> {
    lists: &'a Preferences,
    prices: &'a Prices,
    matching: &'a Matching<'a>,
    scored: Scored<'a>,
    blocking: BlockingPairs<'a>,
    /// `None` if there is no stable matching, or there are ties.
    best: Option<Solution<'a, i128>>,
}

impl Verdict<'_> {
    fn is_stable(&self) -> bool {
        self.blocking.is_empty()
    }

    /// The least cost of a stable matching that is known, the given one included.
    fn optimum(&self) -> Option<i128> {
        let found = *self.best.as_ref()?.cost();
        Some(if self.is_stable() { found.min(self.scored.cost()) } else { found })
    }

    fn lower_bound(&self) -> Option<i128> {
        self.best.as_ref()?.best_bound().copied()
    }

    fn is_exact(&self) -> bool {
        self.optimum() == self.lower_bound()
    }

    fn write_json(&self, seconds: f64, out: &mut Output) -> io::Result<()> {
        let show = |total| self.prices.show(total);
        let blocking = self.blocking.iter().map(|pair| {
            let ((a, b), names) = (pair.agents(), self.lists.names());
            let partner_ranks = [a, b].map(|agent| Some(self.worst_if_full(agent)?.1));
            json!({
                "pair": [&names[a], &names[b]],
                "ranks": pair.ranks(),
                "partner_ranks": partner_ranks,
            })
        });
        let mut object = Object::new(out)?;
        object
            .field("stable", self.is_stable())?
            .field("solve_seconds", seconds)?
            .optional("optimum", self.optimum().map(show))?
            .field("optimum_exact", self.is_exact() && !self.lists.instance().has_ties())?
            .optional("lower_bound", self.lower_bound().map(show))?
            .optional("gap", self.optimum().map(|optimum| show(self.scored.cost() - optimum)))?;
        self.scored.write_fields(&mut object)?;
        Placement::new(self.lists, self.matching).write_fields(&mut object)?;
        object.list("blocking_pairs", blocking)?.finish()
    }

    fn write_text(&self, out: &mut Output) -> io::Result<()> {
        match self.blocking.len() {
            0 => writeln!(out, "Stable: no two agents would both rather be with each other.")?,
            count => {
                writeln!(out, "Not stable: {} would rather be together.", counted(count, "pair"))?
            }
        }
        for pair in self.blocking.iter().take(PAIRS_SHOWN) {
            let ((a, b), (rank_of_b, rank_of_a)) = (pair.agents(), pair.ranks());
            writeln!(
                out,
                "\n  {}\n  {}",
                self.motive(a, b, rank_of_b),
                self.motive(b, a, rank_of_a)
            )?;
        }
        if self.blocking.len() > PAIRS_SHOWN {
            writeln!(
                out,
                "\n  … and {} more, which --json lists.",
                self.blocking.len() - PAIRS_SHOWN
            )?;
        }
        writeln!(out)?;
        self.scored.write_figures("", false, out)?;
        writeln!(out, "{}", self.comparison())
    }

    /// The partner that the agent would give up for a better one, and its rank.
    fn worst_if_full(&self, agent: Agent) -> Option<(Agent, usize)> {
        let partners = self.matching.partners(agent);
        let is_full = partners.len() >= self.lists.instance().capacity(agent);
        partners.max_by_key(|&(_, rank)| rank).filter(|_| is_full)
    }

    fn motive(&self, agent: Agent, other: Agent, rank: usize) -> String {
        let name = |agent| name(self.lists, agent);
        let now = match self.worst_if_full(agent) {
            Some((partner, rank)) => format!("{} (rank {rank})", name(partner)),
            None if self.matching.partner(agent).is_some() => "a free seat".to_owned(),
            None => "being alone".to_owned(),
        };
        format!("{} prefers {} (rank {rank}) to {now}", name(agent), name(other))
    }

    fn comparison(&self) -> String {
        if self.lists.instance().has_ties() {
            return "The lists have ties, so there is no one optimum to compare with.".into();
        }
        let Some(optimum) = self.optimum() else {
            return "These lists have no stable matching; solve says why.".into();
        };
        let (gap, least) = (self.scored.cost() - optimum, self.prices.show(optimum));
        if !self.is_exact() {
            let bound = self
                .lower_bound()
                .map(|bound| format!(", and none under {}", self.prices.show(bound)));
            let bound = bound.unwrap_or_default();
            return format!(
                "{}: the best stable matching found costs {least}{bound}.",
                stopped_by()
            );
        }
        let (size, side) = (self.prices.show(gap.abs()), if gap > 0 { "more" } else { "less" });
        match gap {
            0 if self.is_stable() => "No stable matching costs less.".into(),
            0 => "The best stable matching costs the same.".into(),
            _ => {
                format!("That is {size} {side} than the best stable matching, which costs {least}.")
            }
        }
    }
}
