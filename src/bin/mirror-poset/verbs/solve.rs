//! `solve`: an optimal stable matching, or an optimal assignment of a formula.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::Instant;

use mirror_poset::Outcome;
use mirror_poset::formats::{self, Input, Preferences};
use mirror_poset::two_sat::{Formula, Literal, Model};

use crate::exit::{Exit, Failure};
use crate::goal::{Goal, Objective, Prices, Pricing};
use crate::input::{Source, lists_only};
use crate::json::Object;
use crate::output::{Output, counted, remark};
use crate::report::{Proof, Scored, write_literals, write_names, write_pairs};
use crate::watch::{Limit, Watch, stopped_by};

const LITERALS_IN_A_LINE: usize = 10;

const EXAMPLES: &str = "\
Examples:
  mirror-poset solve rooms.txt
  mirror-poset solve rooms.txt --objective min-regret --apart Ann Bob
  mirror-poset solve choices.csv --costs costs.csv --csv > pairs.csv
  mirror-poset solve plan.wcnf --time-limit 5 --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Solve {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    pricing: Pricing,
    #[command(flatten)]
    goal: Goal,
    #[command(flatten)]
    limit: Limit,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Print the pairs as a table for a spreadsheet
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

impl Solve {
    pub fn run(self, started: Instant, out: &mut Output) -> Result<Exit, Failure> {
        let (file, costs) = (self.source.load(&[self.pricing.path()])?, self.pricing.load()?);
        let watch = Watch::start(started, &self.limit)?;
        let document = self.source.parse(file)?;
        let prices = Prices::parse(costs, &document)?;
        match document.input() {
            Input::Preferences(lists) => self.solve_lists(lists, &prices, watch, out),
            Input::Formula(_) if self.csv => Err(lists_only("--csv")),
            Input::Formula(formula) => self.solve_formula(formula, &prices, watch, out),
        }
    }

    fn solve_lists(
        &self,
        lists: &Preferences,
        prices: &Prices,
        watch: Watch,
        out: &mut Output,
    ) -> Result<Exit, Failure> {
        let clock = Instant::now();
        let solution = match self.goal.best_matching(lists, prices, watch)? {
            Outcome::Solved(solution) => solution,
            Outcome::Unsolvable(obstacle) => {
                let (proof, seconds) =
                    (Proof::of_lists(lists, obstacle), clock.elapsed().as_secs_f64());
                return if self.csv {
                    write_fallback(&proof, out)
                } else {
                    proof.report(self.json, seconds, out)
                };
            }
        };
        let scored = Scored::new(lists, prices, solution.matching())?;
        let seconds = clock.elapsed().as_secs_f64();

        let (objective, optimal) = (self.goal.objective(), solution.is_optimal());
        let bound = solution.lower_bound().filter(|_| objective == Objective::Egalitarian);
        let bound = bound.map(|&bound| prices.show(bound));
        if self.json {
            let mut object = begin_json(optimal, bound, seconds, out)?;
            object.field("objective", objective.to_string())?;
            scored.write_fields(&mut object)?;
            object.finish()?;
        } else if self.csv {
            formats::write_csv(out, solution.matching(), lists.names())?;
            if !optimal {
                remark(self.verdict(optimal, bound));
            }
        } else {
            writeln!(out, "# {}", self.verdict(optimal, bound))?;
            scored.write_figures("# ", out)?;
            write_pairs(lists, solution.matching(), out)?;
        }
        Ok(Exit::done_if(optimal))
    }

    fn verdict(&self, optimal: bool, bound: Option<String>) -> String {
        if !optimal {
            let bound = bound.map_or(String::new(), |bound| format!(" None costs under {bound}."));
            return format!(
                "{}: this matching is stable, but not proven best.{bound}",
                stopped_by()
            );
        }
        let within = if self.goal.is_constrained() { ", within the constraints" } else { "" };
        format!("An optimal stable matching ({}{within}).", self.goal.objective())
    }

    fn solve_formula(
        &self,
        formula: &Formula<'_>,
        prices: &Prices,
        watch: Watch,
        out: &mut Output,
    ) -> Result<Exit, Failure> {
        let clock = Instant::now();
        let outcome = self.goal.best_model(formula, prices, watch)?;
        let seconds = clock.elapsed().as_secs_f64();

        let model = match outcome {
            Outcome::Solved(model) => model,
            Outcome::Unsolvable(proof) => {
                return Proof::Contradiction(proof).report(self.json, seconds, out);
            }
        };
        if self.json {
            begin_json(
                model.is_optimal(),
                Some(prices.show_weight(*model.lower_bound())),
                seconds,
                out,
            )?
            .number("cost", prices.show_weight(*model.cost()))?
            .list("assignment", model.assignment().literals().map(Literal::to_dimacs))?
            .finish()?;
        } else {
            write_model(formula, &model, prices, out)?;
        }
        Ok(Exit::done_if(model.is_optimal()))
    }
}

fn begin_json(
    optimal: bool,
    bound: Option<impl Display>,
    seconds: f64,
    out: &mut Output,
) -> io::Result<Object<'_, Output>> {
    let mut object = Object::new(out)?;
    object.field("status", if optimal { "optimal" } else { "feasible" })?;
    object.field("solve_seconds", seconds)?.optional("lower_bound", bound)?;
    Ok(object)
}

/// The table of the largest matching that is nearly stable, and a word on who is left out.
fn write_fallback(proof: &Proof<'_>, out: &mut Output) -> Result<Exit, Failure> {
    remark(proof.summary());
    if let Proof::OddParties(lists, partition) = proof {
        let mut errors = io::BufWriter::new(io::stderr().lock());
        let _ = write!(errors, "The table holds a matching that is stable without ")
            .and_then(|()| write_names(&mut errors, lists, partition.left_out()))
            .and_then(|()| writeln!(errors, ". For the reason, leave out --csv."));
        formats::write_csv(out, partition.matching(), lists.names())?;
    }
    Ok(Exit::Negative)
}

fn write_model(
    formula: &Formula<'_>,
    model: &Model<'_, u128>,
    prices: &Prices,
    out: &mut Output,
) -> io::Result<()> {
    let assignment = model.assignment();
    if model.is_optimal() {
        writeln!(out, "# An optimal assignment.")?;
    } else {
        let (cause, bound) = (stopped_by(), prices.show_weight(*model.lower_bound()));
        writeln!(
            out,
            "# {cause}: this is a model, but not proven best. None costs under {bound}."
        )?;
    }
    let failed =
        formula.soft_clauses().filter(|&(_, clause)| !assignment.satisfies(clause)).count();
    let soft = counted(formula.soft_clauses().len(), "soft clause");
    let cost = prices.show_weight(*model.cost());
    // A negative weight becomes other clauses than the file's, so their number would mislead.
    match prices.show_weight(0).to_string().starts_with('-') {
        true => writeln!(out, "# Cost {cost}.\n")?,
        false => writeln!(out, "# Cost {cost}: it fails {failed} of {soft}.\n")?,
    }
    let mut literals = assignment.literals();
    (0..assignment.variable_count().div_ceil(LITERALS_IN_A_LINE)).try_for_each(|_| {
        write_literals(out, literals.by_ref().take(LITERALS_IN_A_LINE))?;
        out.write_all(b"\n")
    })
}
