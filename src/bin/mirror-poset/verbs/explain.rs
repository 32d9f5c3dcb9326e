//! `explain`: why an agent did not get each choice that it would rather have.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use mirror_poset::Workspace;
use mirror_poset::formats::{self, Input, Preferences, Printable, shown_in_csv};
use mirror_poset::roommates::{self, Agent, Matching, Miss, Reason, Sides};
use serde_json::json;

use crate::assignment::Form;
use crate::exit::{Exit, Failure};
use crate::input::{File, Source, lists_only};
use crate::json::Object;
use crate::lottery::Lottery;
use crate::output::{Output, counted};
use crate::report::{Placement, name, plain_sides, write_joined};
use crate::watch::{Limit, Watch};

const EXAMPLES: &str = "\
Examples:
  mirror-poset explain rooms.txt pairs.csv Ann
  mirror-poset explain students.csv pairs.csv --other-side projects.csv --lottery 1 --csv";

const CSV_HEADER: &str = "agent,choice,agent's rank,reason,choice's rank,last taken,last taken's rank,\
                          agent's number,last taken's number,waiting place";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Explain {
    #[command(flatten)]
    source: Source,
    /// What solve writes, as text, JSON or CSV, or a pair on each line; - for standard input
    matching: PathBuf,
    /// The agent to explain it to [default: all]
    name: Option<String>,
    #[command(flatten)]
    limit: Limit,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Print a row for each choice that was missed
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

impl Explain {
    pub fn run(self, started: Instant, out: &mut Output) -> Result<Exit, Failure> {
        let file = self.source.load(&[None, Some(&self.matching)])?;
        let pairs = File::load(&self.matching)?;
        let watch = Watch::start(started, &self.limit)?;
        let document = self.source.parse_tied(file)?;
        let Input::Preferences(lists) = document.input() else {
            return Err(lists_only("explain"));
        };
        let matching = &pairs.read(|bytes| formats::read_matching(bytes, lists))?;
        let asked = self.name.as_deref().map(|name| find(name, lists)).transpose()?;

        let (clock, instance) = (Instant::now(), lists.instance());
        let lottery = Lottery::hold(lists, self.source.lottery(), &[], watch)?;
        let all = roommates::explain(instance, matching, lottery.draw()).map_err(Failure::new)?;
        let is_stable = all.iter().all(|miss| miss.reason != Reason::Blocking);
        let sides = Sides::find(instance, &Workspace::heap())?;
        let sides = sides.as_ref().filter(|sides| plain_sides(instance, sides));
        let explanation = Explanation {
            lists,
            matching,
            misses: asked.map_or(&all, |agent| misses_of(agent, &all)),
            placement: Placement::new(lists, matching).with_places(sides),
        };
        match (Form::of_flags(self.json, self.csv), asked) {
            (Form::Text, Some(agent)) => explanation.write_agent(agent, out)?,
            (Form::Text, None) => explanation.write_everyone(out)?,
            (Form::Csv, _) => explanation.write_csv(out)?,
            (Form::Json, _) => {
                let mut object = Object::new(out)?;
                object.field("stable", is_stable)?;
                object.field("solve_seconds", clock.elapsed().as_secs_f64())?;
                lottery.write_fields(&mut object)?;
                explanation.write_fields(&mut object)?;
                object.finish()?;
            }
        }
        Ok(if is_stable { Exit::Done } else { Exit::Negative })
    }
}

fn find(name: &str, lists: &Preferences) -> Result<Agent, Failure> {
    lists.names().agent(name).ok_or_else(|| {
        // The reader of matchings suggests the nearest name.
        let read = formats::read_matching(json!([[name, name]]).to_string().as_bytes(), lists);
        let advice = read.err().map(|error| error.kind().to_string());
        let advice =
            advice.as_deref().and_then(|advice| Some(&advice[advice.rfind(" Did you mean")?..]));
        let name = Printable::new(name);
        Failure::new(format_args!(
            "the lists have no agent \"{name}\".{}",
            advice.unwrap_or_default()
        ))
    })
}

/// `all` is in order of agents.
fn misses_of(agent: Agent, all: &[Miss]) -> &[Miss] {
    let later = &all[all.partition_point(|miss| miss.agent < agent)..];
    &later[..later.partition_point(|miss| miss.agent == agent)]
}

fn reason_name(reason: Reason) -> &'static str {
    match reason {
        Reason::NotListed => "not-listed",
        Reason::NoSeats => "no-seats",
        Reason::Outranked => "outranked",
        Reason::Tied => "tied",
        Reason::Blocking => "blocking",
        _ => "other",
    }
}

struct Explanation<'a> {
    lists: &'a Preferences,
    matching: &'a Matching<'a>,
    misses: &'a [Miss],
    placement: Placement<'a>,
}

impl Explanation<'_> {
    /// People before places.
    fn write_everyone(&self, out: &mut Output) -> io::Result<()> {
        let agents = self.lists.instance().agents();
        let (places, people): (Vec<_>, Vec<_>) =
            agents.partition(|&agent| self.placement.is_place(agent));
        write_joined(out, "\n", people.into_iter().chain(places), |out, agent| {
            self.write_agent(agent, out)
        })?;
        self.placement.write_left_over(out)
    }

    fn write_agent(&self, agent: Agent, out: &mut Output) -> io::Result<()> {
        let (partners, seats) =
            (self.matching.partners(agent), self.lists.instance().capacity(agent));
        write!(out, "{} ", name(self.lists, agent))?;
        if self.placement.is_place(agent) {
            write!(out, "has filled {} of {}", partners.len(), counted(seats, "seat"))?;
        } else if partners.len() == 0 {
            write!(out, "is unmatched")?;
        } else {
            write!(out, "is with ")?;
            write_joined(out, ", ", partners, |out, (partner, rank)| {
                write!(out, "{} (rank {rank})", name(self.lists, partner))
            })?;
        }
        let misses = misses_of(agent, self.misses);
        writeln!(out, "{}.", if misses.is_empty() { ", and missed no choice" } else { "" })?;
        misses.iter().try_for_each(|miss| {
            writeln!(
                out,
                "  {} (rank {}) {}",
                name(self.lists, miss.choice),
                miss.rank,
                self.cause(miss)
            )
        })
    }

    /// The rest of a sentence about the choice.
    fn cause(&self, miss: &Miss) -> String {
        let (agent, choice) = (name(self.lists, miss.agent), name(self.lists, miss.choice));
        let (Some(rank), Some(place)) = (miss.rank_in_return, miss.waiting_place) else {
            return format!("does not list {agent}.");
        };
        let waiting = format!("{agent} is number {place} on its waiting list.");
        let seats = self.lists.instance().capacity(miss.choice);
        match (miss.reason, miss.last_taken) {
            (Reason::NoSeats, _) => "has no seats.".to_owned(),
            (Reason::Outranked, Some((last, last_rank))) if seats == 1 => {
                let last = name(self.lists, last);
                format!("prefers {last} (rank {last_rank}) to {agent} (rank {rank}). {waiting}")
            }
            (Reason::Outranked, Some((_, last_rank))) => {
                format!(
                    "is full of those it prefers, down to rank {last_rank}, and gives {agent} rank {rank}. {waiting}"
                )
            }
            (Reason::Tied, Some((last, _))) => {
                let last = name(self.lists, last);
                let draw = match miss.numbers {
                    Some([own, other]) if other < own => {
                        format!(
                            " {last} drew {other} and {agent} drew {own}; the lower goes first."
                        )
                    }
                    Some([own, other]) => {
                        format!(
                            " {last} drew {other} and {agent} drew {own}, so this draw did not decide it."
                        )
                    }
                    None => String::new(),
                };
                format!("is full, and took {last}, an equal at rank {rank}.{draw} {waiting}")
            }
            _ => {
                format!("would rather have {agent} too: {agent} and {choice} are a blocking pair.")
            }
        }
    }

    fn write_fields(&self, object: &mut Object<'_, Output>) -> io::Result<()> {
        let names = self.lists.names();
        let missed = self.misses.iter().map(|miss| {
            json!({
                "agent": &names[miss.agent],
                "choice": &names[miss.choice],
                "rank": miss.rank,
                "reason": reason_name(miss.reason),
                "rank_in_return": miss.rank_in_return,
                "last_taken": miss.last_taken.map(|(last, _)| &names[last]),
                "last_rank": miss.last_taken.map(|(_, rank)| rank),
                "numbers": miss.numbers,
                "waiting_place": miss.waiting_place,
            })
        });
        self.placement.write_fields(object.list("missed", missed)?)
    }

    fn write_csv(&self, out: &mut Output) -> io::Result<()> {
        let cell = |agent| shown_in_csv(&self.lists.names()[agent]);
        let figure =
            |figure: Option<usize>| figure.map(|figure| figure.to_string()).unwrap_or_default();
        writeln!(out, "{CSV_HEADER}")?;
        self.misses.iter().try_for_each(|miss| {
            let row = [
                cell(miss.agent),
                cell(miss.choice),
                miss.rank.to_string(),
                reason_name(miss.reason).to_owned(),
                figure(miss.rank_in_return),
                miss.last_taken.map(|(last, _)| cell(last)).unwrap_or_default(),
                figure(miss.last_taken.map(|(_, rank)| rank)),
                figure(miss.numbers.map(|[own, _]| own)),
                figure(miss.numbers.map(|[_, other]| other)),
                figure(miss.waiting_place),
            ];
            writeln!(out, "{}", row.join(","))
        })
    }
}
