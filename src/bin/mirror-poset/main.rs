//! The command-line tool: flags and printing, over the library's public API.

mod assignment;
mod constraints;
mod exit;
mod flags;
mod goal;
mod input;
mod json;
mod lottery;
mod most;
mod output;
mod report;
mod space;
mod verbs;
mod watch;

use std::io::Write;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use exit::{Exit, Failure};
use output::{Output, remark};
use verbs::Verb;

const AFTER_HELP: &str = "\
Examples:
  mirror-poset solve rooms.txt                 the least sum of ranks
  mirror-poset solve choices.csv --csv         from a spreadsheet, and back
  mirror-poset solve plan.wcnf --time-limit 5  the cheapest model found in 5 s
  mirror-poset draw rooms.txt > poset.svg
  mirror-poset generate uniform 100 --seed 2 | mirror-poset count -

A file holds preference lists, such as `Ann: Bob Cy` for each agent, or a 2-CNF formula as WCNF.

Exit codes:
  0  done; for solve, proven optimal
  1  no stable matching or no model; for check and explain, not stable
  2  bad input or usage, or past a limit
  3  stopped early; the answer is valid but not proven best, or a lottery gave up";

/// Optimal stable matchings and weighted 2-SAT, solved exactly.
#[derive(Parser)]
#[command(name = "mirror-poset", bin_name = "mirror-poset", version, after_help = AFTER_HELP)]
#[command(subcommand_value_name = "VERB", subcommand_help_heading = "Verbs")]
struct Command {
    #[command(subcommand)]
    verb: Verb,
}

fn main() -> ExitCode {
    let started = Instant::now();
    let verb = Command::parse().verb;
    let mut out = Output::new();
    let ending = verb.run(started, &mut out).and_then(|exit| {
        out.flush()?;
        Ok(exit)
    });
    ExitCode::from(match ending {
        Ok(exit) => exit as u8,
        Err(Failure::Stopped) => {
            remark(format_args!("{}, before there was an answer.", watch::stopped_by()));
            Exit::Stopped as u8
        }
        Err(Failure::Unknown(cause)) => {
            remark(cause);
            Exit::Stopped as u8
        }
        Err(Failure::Refused(message)) => {
            remark(format_args!("error: {message}"));
            Failure::REFUSED
        }
    })
}
