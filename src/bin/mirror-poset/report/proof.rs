//! Why there is no solution, in plain words and as JSON.

use std::io::{self, Write};

use mirror_poset::formats::Preferences;
use mirror_poset::roommates::{Agent, Conflict, Constraint, Obstacle, Partition};
use mirror_poset::two_sat::Contradiction;

use super::{Placement, name, write_joined, write_names};
use crate::exit::{Exit, Failure};
use crate::json::{List, Object};
use crate::output::{Output, counted};

pub enum Proof<'i> {
    OddParties(&'i Preferences, Partition<'static>),
    Constraints(&'i Preferences, Conflict),
    Contradiction(Contradiction<'static>),
}

impl<'i> Proof<'i> {
    pub fn of_lists(lists: &'i Preferences, obstacle: Obstacle<'static>) -> Self {
        match obstacle {
            Obstacle::OddParties(partition) => Self::OddParties(lists, partition),
            Obstacle::Constraints(conflict) => Self::Constraints(lists, conflict),
        }
    }

    /// The whole answer of a run that found this proof.
    pub fn report(&self, json: bool, seconds: f64, out: &mut Output) -> Result<Exit, Failure> {
        let placement = match self {
            Self::OddParties(lists, partition) => Some(Placement::new(lists, partition.matching())),
            _ => None,
        };
        self.report_with(placement.as_ref(), json, seconds, out)
    }

    /// As [`report`](Self::report), with this `placement` of the partition's matching, or with none.
    pub fn report_with(
        &self,
        placement: Option<&Placement<'_>>,
        json: bool,
        seconds: f64,
        out: &mut Output,
    ) -> Result<Exit, Failure> {
        if json {
            let mut object = Object::new(out)?;
            self.write_fields(seconds, &mut object)?;
            // `check` reads these, as it does the pairs of a stable matching.
            placement.map_or(Ok(()), |placement| placement.write_fields(&mut object))?;
            object.finish()?;
        } else {
            self.write_text(out)?;
            placement.map_or(Ok(()), |placement| placement.write_text(out))?;
        }
        Ok(Exit::Negative)
    }

    pub fn partition(&self) -> Option<&Partition<'static>> {
        match self {
            Self::OddParties(_, partition) => Some(partition),
            _ => None,
        }
    }

    /// One sentence, for where standard output holds something other than prose.
    pub fn summary(&self) -> String {
        match self {
            Self::OddParties(..) => "No stable matching exists.".into(),
            Self::Contradiction(_) => "No assignment satisfies the hard clauses.".into(),
            Self::Constraints(lists, conflict) => {
                let (flag, a, b) = parts(conflict);
                let (a, b) = (name(lists, a), name(lists, b));
                let cause = match (conflict.fails_alone(), conflict.constraint()) {
                    (false, _) => format!("--{flag} {a} {b} cannot hold along with the others"),
                    (_, Constraint::Required(..)) => format!("{a} and {b} are a pair in none"),
                    _ => {
                        format!("{a} and {b} are a pair in every one")
                    }
                };
                format!("Stable matchings exist, but none meets the constraints: {cause}.")
            }
        }
    }

    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let summary = self.summary();
        match self {
            Self::OddParties(lists, partition) => {
                writeln!(out, "# {summary}")?;
                write_partition(lists, partition, out)
            }
            Self::Constraints(..) => writeln!(out, "{summary}"),
            Self::Contradiction(proof) if proof.cycle().is_empty() => {
                writeln!(out, "{summary} One of them is empty.")
            }
            Self::Contradiction(proof) => {
                let (cycle, first) = (proof.cycle(), proof.cycle()[0]);
                writeln!(out, "{summary}")?;
                writeln!(
                    out,
                    "Each of these literals forces the next, from {first} to {} and back:\n",
                    !first
                )?;
                write_joined(out, " → ", cycle.iter().chain([&first]), |out, literal| {
                    write!(out, "{literal}")
                })?;
                writeln!(out)
            }
        }
    }

    fn write_fields(&self, seconds: f64, object: &mut Object<'_, impl Write>) -> io::Result<()> {
        object.field("status", "unsolvable")?.field("cost", ())?.field("lower_bound", ())?;
        object.field("solve_seconds", seconds)?;
        match self {
            Self::OddParties(lists, partition) => {
                let named = |agent: Agent| &lists.names()[agent];
                let cycles = partition.cycles().map(|cycle| List(cycle.iter().copied().map(named)));
                object
                    .list("partition", cycles)?
                    .list("left_out", partition.left_out().map(named))?
            }
            Self::Constraints(lists, conflict) => {
                let (flag, a, b) = parts(conflict);
                let pair = [&lists.names()[a], &lists.names()[b]];
                let alone = conflict.fails_alone();
                object.field(
                    "conflict",
                    serde_json::json!({"constraint": flag, "pair": pair, "fails_alone": alone}),
                )?
            }
            Self::Contradiction(proof) => object
                .list("contradiction", proof.cycle().iter().map(|literal| literal.to_dimacs()))?,
        };
        Ok(())
    }
}

fn parts(conflict: &Conflict) -> (&'static str, Agent, Agent) {
    match conflict.constraint() {
        Constraint::Required(a, b) => ("together", a, b),
        Constraint::Forbidden(a, b) => ("apart", a, b),
        _ => unreachable!("the tool sets no other kind of constraint"),
    }
}

fn write_partition(
    lists: &Preferences,
    partition: &Partition<'_>,
    out: &mut impl Write,
) -> io::Result<()> {
    writeln!(out, "#")?;
    for party in partition.odd_parties() {
        write!(out, "# These {} go round in a circle: ", party.len())?;
        let circle = party.iter().chain(&party[..1]);
        write_joined(out, " → ", circle, |out, &agent| write!(out, "{}", name(lists, agent)))?;
        writeln!(out)?;
    }
    writeln!(
        out,
        "# Each would rather be with the next than with the one before. However they pair up,"
    )?;
    writeln!(out, "# one is left over, and tempts the one before away from their partner.\n#")?;
    write!(
        out,
        "# {} ",
        if lists.instance().has_capacities() { "With a seat fewer for" } else { "Without" }
    )?;
    write_names(out, lists, partition.left_out())?;
    let pairs = counted(partition.matching().pairs().count(), "pair");
    writeln!(
        out,
        ", this matching of {pairs} is stable. No choice of who is left out gives more."
    )?;
    writeln!(
        out,
        "# For the matching with the fewest blocking pairs, run solve with --allow-blocking."
    )
}
