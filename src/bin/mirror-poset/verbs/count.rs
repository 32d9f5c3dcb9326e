//! `count`: the exact number of stable matchings or models.

use std::io::Write;
use std::time::Instant;

use mirror_poset::formats::Input;
use mirror_poset::{Control, Error, Outcome, semilattice};

use crate::exit::{Exit, Failure};
use crate::input::Source;
use crate::json::Object;
use crate::lottery::Lottery;
use crate::output::Output;
use crate::space::{Space, unless_stopped};
use crate::watch::{Limit, Watch, stopped_by};

const EXAMPLES: &str = "\
Examples:
  mirror-poset count rooms.txt
  mirror-poset generate irving-leather 32 | mirror-poset count -

A formula's soft clauses play no part.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Count {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    limit: Limit,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

enum Tally {
    Zero,
    Exactly(semilattice::Count<'static>),
    /// All that is known when the count is stopped.
    AtLeast(usize),
}

impl Count {
    pub fn run(self, started: Instant, out: &mut Output) -> Result<Exit, Failure> {
        let file = self.source.load(&[])?;
        let watch = Watch::start(started, &self.limit)?;
        let document = self.source.parse_hard(file)?;
        let lottery =
            &Lottery::for_whole_answer(document.input(), self.source.lottery(), &[], watch)?;

        let clock = Instant::now();
        let tally = watch.run(|cost| cost, |control| tally(document.input(), lottery, control))?;
        let seconds = clock.elapsed().as_secs_f64();

        let (digits, exact) = match tally {
            Tally::Zero => (0.to_string(), true),
            Tally::Exactly(count) => (count.to_string(), true),
            Tally::AtLeast(count) => (count.to_string(), false),
        };
        if self.json {
            Object::new(out)?
                .field("count", exact.then_some(&digits))?
                .field("at_least", &digits)?
                .field("solve_seconds", seconds)?
                .finish()?;
        } else if exact {
            writeln!(out, "{digits}")?;
        } else {
            writeln!(out, "{}: there are at least {digits}.", stopped_by())?;
        }
        Ok(Exit::done_if(exact))
    }
}

fn tally(input: &Input, lottery: &Lottery, control: &mut Control<'_>) -> Result<Tally, Error> {
    Ok(match unless_stopped(Space::new(input, lottery, control))? {
        None => Tally::AtLeast(0),
        Some(Outcome::Unsolvable(_)) => Tally::Zero,
        // The median graph is connected, and each pair is swapped along one of its edges.
        Some(Outcome::Solved(space)) => unless_stopped(space.count(control))?
            .map_or(Tally::AtLeast(space.pair_count() + 1), Tally::Exactly),
    })
}
