//! `enumerate`: each stable matching or model, one a line, as it is found.

use std::io::{self, IsTerminal, Write};
use std::time::Instant;

use mirror_poset::roommates::Sides;
use mirror_poset::two_sat::Literal;
use mirror_poset::{Outcome, Subset, Workspace};

use crate::exit::{Exit, Failure};
use crate::goal::{Prices, Pricing};
use crate::input::Source;
use crate::json::Object;
use crate::lottery::Lottery;
use crate::output::{Output, counted, remark};
use crate::report::{Placement, Scored, name, write_joined, write_literals};
use crate::space::Space;
use crate::watch::{Limit, Watch, stopped_by};

const EXAMPLES: &str = "\
Examples:
  mirror-poset enumerate rooms.txt
  mirror-poset enumerate plan.wcnf --limit 100 --json

Each line gives a cost and then a solution. The order is fixed, but is not that of the costs.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Enumerate {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    pricing: Pricing,
    /// List at most this many
    #[arg(long = "limit", value_name = "N")]
    most: Option<usize>,
    #[command(flatten)]
    limit: Limit,
    /// Print a JSON object on each line
    #[arg(long)]
    json: bool,
}

impl Enumerate {
    pub fn run(self, started: Instant, out: &mut Output) -> Result<Exit, Failure> {
        let (file, costs) = (self.source.load(&[self.pricing.path()])?, self.pricing.load()?);
        let watch = Watch::start(started, &self.limit)?;
        let document = self.source.parse_hard(file)?;
        let prices = Prices::parse(costs, &document)?;
        let lottery =
            &Lottery::for_whole_answer(document.input(), self.source.lottery(), &[], watch)?;
        match watch.run(|cost| cost, |control| Space::new(document.input(), lottery, control))? {
            Outcome::Solved(space) => self.list(&space, &prices, watch, out),
            Outcome::Unsolvable(proof) => {
                remark(format_args!("{} For the reason, run solve.", proof.summary()));
                Ok(Exit::Negative)
            }
        }
    }

    fn list(
        &self,
        space: &Space<'_>,
        prices: &Prices,
        watch: Watch,
        out: &mut Output,
    ) -> Result<Exit, Failure> {
        let mut subsets = space.subsets()?;
        let sides = match space {
            Space::Matchings(lists, _) => Sides::find(lists.instance(), &Workspace::heap())?,
            Space::Models(..) => None,
        };
        // A progress line would be torn by lines that scroll past on the same terminal.
        let mut progress = (!io::stdout().is_terminal()).then(|| watch.line());
        for listed in 0..self.most.unwrap_or(usize::MAX) {
            let Some(subset) = subsets.advance().filter(|_| !out.is_closed()) else { break };
            if let Some(line) = &mut progress {
                let _ = line.poll(|| format!("{listed} listed"));
            }
            if watch.is_stopped() {
                drop(progress);
                out.flush()?;
                remark(format_args!("{}, after {}.", stopped_by(), counted(listed, space.noun())));
                return Ok(Exit::Stopped);
            }
            self.write_line(space, prices, sides.as_ref(), subset, out)?;
        }
        Ok(Exit::Done)
    }

    fn write_line(
        &self,
        space: &Space<'_>,
        prices: &Prices,
        sides: Option<&Sides<'_>>,
        subset: &Subset<'_>,
        out: &mut Output,
    ) -> Result<(), Failure> {
        let workspace = Workspace::heap();
        match space {
            Space::Matchings(lists, poset) => {
                let matching = poset.matching(subset, &workspace)?;
                if self.json {
                    let scored = Scored::new(lists, prices, &matching, sides)?;
                    let mut object = Object::new(out)?;
                    scored.write_fields(&mut object)?;
                    Placement::new(lists, &matching).write_fields(&mut object)?;
                    return Ok(object.finish()?);
                }
                write!(out, "{}: ", prices.show(matching.cost(prices)?))?;
                write_joined(out, ", ", matching.pairs(), |out, (a, b)| {
                    write!(out, "{} + {}", name(lists, a), name(lists, b))
                })?;
            }
            Space::Models(formula, poset) => {
                let model = poset.assignment(subset, &workspace)?;
                if self.json {
                    return Ok(Object::new(out)?
                        .number("cost", prices.show_weight(formula.cost(&model)))?
                        .list("assignment", model.literals().map(Literal::to_dimacs))?
                        .finish()?);
                }
                write!(out, "{}: ", prices.show_weight(formula.cost(&model)))?;
                write_literals(out, model.literals())?;
            }
        }
        Ok(out.write_all(b"\n")?)
    }
}
