//! `analyze`: the mirror poset's size, its crossing distance, and what all solutions share.

use std::io::{self, Write};
use std::time::Instant;

use mirror_poset::formats::{Input, Preferences, Printable};
use mirror_poset::roommates::{Agent, RotationPoset};
use mirror_poset::two_sat::{Formula, FormulaPoset, Literal, Variable};
use mirror_poset::{Control, Error, Optimum, Outcome, Workspace, crossing};

use crate::exit::{Exit, Failure};
use crate::input::Source;
use crate::json::Object;
use crate::lottery::Lottery;
use crate::output::Output;
use crate::report::{Proof, named_pairs};
use crate::space::{Space, unless_stopped};
use crate::watch::{Limit, Watch, stopped_by};

/// Text lists each agent's stable partners only up to this many stable pairs.
const PAIRS_SHOWN: usize = 200;

const EXAMPLES: &str = "\
Examples:
  mirror-poset analyze rooms.txt
  mirror-poset analyze plan.wcnf --json

The crossing distance is the fewest cover edges that join a complete closed subset to the rest.
At 0 the problem is as easy as stable marriage. A formula's soft clauses play no part.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Analyze {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    limit: Limit,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Analyze {
    pub fn run(self, started: Instant, out: &mut Output) -> Result<Exit, Failure> {
        let file = self.source.load(&[])?;
        let watch = Watch::start(started, &self.limit)?;
        let document = self.source.parse_hard(file)?;
        let lottery =
            &Lottery::for_whole_answer(document.input(), self.source.lottery(), &[], watch)?;

        let clock = Instant::now();
        let outcome = watch
            .run(|pairs| 2 * pairs, |control| Analysis::new(document.input(), lottery, control))?;
        let seconds = clock.elapsed().as_secs_f64();

        let analysis = match outcome {
            Outcome::Solved(analysis) => analysis,
            Outcome::Unsolvable(proof) => return proof.report(self.json, seconds, out),
        };
        match self.json {
            true => analysis.write_json(seconds, out)?,
            false => analysis.write_text(out)?,
        }
        Ok(Exit::done_if(analysis.is_exact()))
    }
}

/// As much as was found before any stop.
#[derive(Default)]
struct Analysis<'i> {
    space: Option<Space<'i>>,
    cover_edges: Option<usize>,
    crossing: Option<crossing::Minimum<'static>>,
}

impl<'i> Analysis<'i> {
    fn new(
        input: &'i Input,
        lottery: &Lottery,
        control: &mut Control<'_>,
    ) -> Result<Outcome<Self, Proof<'i>>, Error> {
        let space = match unless_stopped(Space::new(input, lottery, control))? {
            Some(Outcome::Solved(space)) => space,
            Some(Outcome::Unsolvable(proof)) => return Ok(Outcome::Unsolvable(proof)),
            None => return Ok(Outcome::Solved(Self::default())),
        };
        let covers = unless_stopped(space.covers(control))?;
        let minimum = |covers| crossing::minimum(covers, control, &Workspace::heap());
        Ok(Outcome::Solved(Self {
            space: Some(space),
            cover_edges: covers.as_ref().map(|covers| covers.edge_count()),
            crossing: covers.as_ref().map(minimum).transpose()?,
        }))
    }

    fn is_exact(&self) -> bool {
        self.crossing.as_ref().is_some_and(Optimum::is_proven)
    }

    fn crossing_edges(&self) -> Option<usize> {
        self.crossing.as_ref().map(|minimum| minimum.orientation().crossing_edge_count())
    }

    fn lower_bound(&self) -> usize {
        self.crossing.as_ref().and_then(Optimum::best_bound).map_or(0, |&bound| bound)
    }

    fn write_json(&self, seconds: f64, out: &mut Output) -> io::Result<()> {
        let mut object = Object::new(out)?;
        object
            .field("status", if self.is_exact() { "done" } else { "stopped" })?
            .field("dual_pairs", self.space.as_ref().map(Space::pair_count))?
            .field("cover_edges", self.cover_edges)?
            .field("crossing_edges", self.crossing_edges())?
            .field("crossing_exact", self.is_exact())?
            .field("crossing_lower_bound", self.lower_bound())?
            .field("solve_seconds", seconds)?;
        match &self.space {
            Some(Space::Matchings(lists, poset)) => object
                .field("agents", lists.instance().agent_count())?
                .field("singular_rotations", poset.singular_rotations().count())?
                .list("stable_pairs", named_pairs(lists, poset.stable_pairs()))?
                .list("fixed_pairs", named_pairs(lists, poset.fixed_pairs()))?
                .list(
                    "unmatched",
                    never_matched(lists, poset).map(|agent| &lists.names()[agent]),
                )?,
            Some(Space::Models(formula, poset)) => object
                .field("variables", formula.variable_count())?
                .list("forced", forced(formula, poset).map(Literal::to_dimacs))?,
            None => &mut object,
        };
        object.finish()
    }

    fn write_text(&self, out: &mut Output) -> io::Result<()> {
        if !self.is_exact() {
            writeln!(out, "{}, before the crossing distance was proven.\n", stopped_by())?;
        }
        let Some(space) = &self.space else { return Ok(()) };
        let mut row = |name: &str, value: usize, gloss: &str| {
            writeln!(out, "{}", format!("{name:<19}{value:>7}  {gloss}").trim_end())
        };
        match space {
            Space::Matchings(lists, poset) => {
                row("agents", lists.instance().agent_count(), "")?;
                row("never matched", never_matched(lists, poset).count(), "")?;
                row("stable pairs", poset.stable_pairs().count(), "in some stable matching")?;
                row("fixed pairs", poset.fixed_pairs().count(), "in every stable matching")?;
                row("singular rotations", poset.singular_rotations().count(), "")?;
            }
            Space::Models(formula, poset) => {
                row("variables", formula.variable_count(), "")?;
                row("forced variables", forced(formula, poset).count(), "the same in every model")?;
            }
        }
        row("dual pairs", space.pair_count(), "")?;
        if let (Some(covers), Some(crossing)) = (self.cover_edges, self.crossing_edges()) {
            row("cover edges", covers, "")?;
            let gloss = match self.is_exact() {
                true => "the fewest possible: the crossing distance".to_owned(),
                false => format!("the fewest found; no base has under {}", self.lower_bound()),
            };
            row("crossing edges", crossing, &gloss)?;
        }
        match space {
            Space::Matchings(lists, poset) => write_partners(lists, poset, out),
            Space::Models(..) => Ok(()),
        }
    }
}

fn write_partners(
    lists: &Preferences,
    poset: &RotationPoset<'_>,
    out: &mut Output,
) -> io::Result<()> {
    if poset.stable_pairs().count().max(lists.instance().agent_count() / 2) > PAIRS_SHOWN {
        return writeln!(out, "\nThe stable pairs are too many to show here; --json lists them.");
    }
    writeln!(out, "\nEach agent's partners over all stable matchings, best first:")?;
    let name = |agent| Printable::new(&lists.names()[agent]);
    for agent in lists.instance().agents() {
        let partners: Vec<_> =
            poset.stable_partners(agent).map(|other| name(other).to_string()).collect();
        match &partners[..] {
            [] => writeln!(out, "  {} is never matched", name(agent))?,
            all if all.len() <= lists.instance().capacity(agent) => {
                writeln!(out, "  {} is always with {}", name(agent), all.join(", "))?
            }
            _ => writeln!(out, "  {}: {}", name(agent), partners.join(", "))?,
        }
    }
    Ok(())
}

fn never_matched(
    lists: &Preferences,
    poset: &RotationPoset<'_>,
) -> impl Iterator<Item = Agent> + Clone {
    lists.instance().agents().filter(|&agent| poset.stable_partners(agent).next().is_none())
}

fn forced(
    formula: &Formula<'_>,
    poset: &FormulaPoset<'_>,
) -> impl Iterator<Item = Literal> + Clone {
    let variables = (0..formula.variable_count()).map(Variable::new);
    variables.filter_map(|variable| Some(variable.is(poset.forced_value(variable)?)))
}
