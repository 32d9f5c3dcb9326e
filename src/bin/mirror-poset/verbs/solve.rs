//! `solve`: an optimal stable matching, assignment of a formula, or answer on a graph.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::Instant;

use mirror_poset::formats::Input;
use mirror_poset::roommates::Sides;
use mirror_poset::two_sat::{Formula, Literal, Model};
use mirror_poset::{Optimum, Outcome, Workspace};

use super::problem::Question;
use crate::assignment::{Assignment, Fallbacks, Form};
use crate::exit::{Exit, Failure};
use crate::goal::{Goal, Prices, Pricing};
use crate::input::{Source, lists_only};
use crate::json::Object;
use crate::output::{Output, counted};
use crate::report::{Proof, write_literals};
use crate::watch::{Limit, Watch, stopped_by};

const LITERALS_IN_A_LINE: usize = 10;

const EXAMPLES: &str = "\
Examples:
  mirror-poset solve rooms.txt
  mirror-poset solve rooms.txt --objective min-regret --apart Ann Bob
  mirror-poset solve choices.csv --costs costs.csv --csv > pairs.csv
  mirror-poset solve students.csv --other-side projects.csv --lottery 1 --objective first-side
  mirror-poset solve students.csv --capacities places.csv --indifferent --lottery 1 --place-most
  mirror-poset solve plan.wcnf --time-limit 5 --json
  mirror-poset solve edges.txt --problem max-cut";

/// The groups of options that are not for graphs.
const NOT_FOR_GRAPHS: [&str; 4] = ["Pricing", "Goal", "Fallbacks", "csv"];

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
// Beside one of these, clap would no longer hold `--undirected` to its need of `--problem`.
#[command(mut_group("Question", |group| group.conflicts_with_all(NOT_FOR_GRAPHS)))]
pub struct Solve {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    pricing: Pricing,
    #[command(flatten)]
    goal: Goal,
    #[command(flatten)]
    fallbacks: Fallbacks,
    #[command(flatten)]
    question: Question,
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
        if let Some(asked) = self.question.asked()? {
            let (graph, account) = self.source.parse_graph(file, asked.purpose())?;
            out.set_account(account);
            return asked.answer(&graph, self.json, watch, out);
        }
        let document = self.source.parse(file)?;
        let prices = Prices::parse(costs, &document)?;
        out.set_account(self.source.account(&document, self.pricing.path().zip(prices.costs())));
        match document.input() {
            Input::Preferences(lists) => {
                let clock = Instant::now();
                let sides = Sides::find(lists.instance(), &Workspace::heap())?;
                let assignment = Assignment {
                    lists,
                    prices: &prices,
                    goal: &self.goal,
                    fallbacks: &self.fallbacks,
                    constraints: &self.goal.constraints(lists)?,
                    sides: sides.as_ref(),
                    form: Form::of_flags(self.json, self.csv),
                    watch,
                };
                assignment.run(self.source.lottery(), clock, out)
            }
            Input::Formula(formula) => match self.csv.then_some("--csv").or(self.fallbacks.given())
            {
                Some(flag) => Err(lists_only(flag)),
                None => self.solve_formula(formula, &prices, watch, out),
            },
        }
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
                model.is_proven(),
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
        Ok(Exit::done_if(model.is_proven()))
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

fn write_model(
    formula: &Formula<'_>,
    model: &Model<'_, u128>,
    prices: &Prices,
    out: &mut Output,
) -> io::Result<()> {
    let assignment = model.assignment();
    if model.is_proven() {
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
