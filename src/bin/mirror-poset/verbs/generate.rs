//! `generate`: a seeded instance of a named family.

use std::io::{self, Write};
use std::path::PathBuf;

use mirror_poset::formats::{self, Format, Input, Options};
use mirror_poset::generate::{self, GenerateError};
use mirror_poset::roommates::{Agent, Instance};
use mirror_poset::two_sat::{Formula, FormulaPoset};
use mirror_poset::{Buffer, Outcome, Poset, Random, Workspace};

use crate::exit::{Exit, Failure};
use crate::input::File;
use crate::output::{Output, remark};
use crate::report::Proof;

const EXAMPLES: &str = "\
Examples:
  mirror-poset generate uniform 100 --seed 2 > lists.txt
  mirror-poset generate incomplete 1000 --density 0.01 | mirror-poset solve -
  mirror-poset generate realized plan.wcnf | mirror-poset analyze -

The same arguments give the same file, on every platform and in every release.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, disable_help_subcommand = true)]
#[command(subcommand_value_name = "FAMILY", subcommand_help_heading = "Families")]
pub struct Generate {
    #[command(subcommand)]
    family: Family,
}

#[derive(clap::Args)]
struct Seed {
    /// Picks one instance of the family
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
}

#[derive(clap::Args)]
struct Crowd {
    /// How many agents
    agents: usize,
    #[command(flatten)]
    seed: Seed,
}

#[derive(clap::Subcommand)]
enum Family {
    /// Complete lists in random order
    Uniform(Crowd),
    /// Random lists over a random graph
    Incomplete {
        #[command(flatten)]
        crowd: Crowd,
        /// The chance that two agents list each other, from 0 to 1
        #[arg(long, value_name = "P", default_value_t = 0.5)]
        density: f64,
    },
    /// Two sides, each ranking the other at random
    Marriage {
        /// How many agents on each side
        side: usize,
        #[command(flatten)]
        seed: Seed,
    },
    /// Complete lists that stray from one shared order
    Mallows {
        #[command(flatten)]
        crowd: Crowd,
        /// From 0, where all agree, to 1, where lists are uniform
        #[arg(long, value_name = "PHI", default_value_t = 0.5)]
        dispersion: f64,
    },
    /// Complete lists by distance between random points
    Euclidean {
        #[command(flatten)]
        crowd: Crowd,
        /// How many axes the space has
        #[arg(long, value_name = "N", default_value_t = 2)]
        dimensions: usize,
        /// How far an agent's ideal may be from its own point, from 0 to 1
        #[arg(long, value_name = "X", default_value_t = 0.0)]
        spread: f64,
    },
    /// Irving and Leather's two sides, with exponentially many stable matchings
    IrvingLeather {
        /// How many agents on each side; a power of two
        side: usize,
    },
    /// Lists whose stable matchings are a formula's models
    Realized {
        /// A WCNF formula; - for standard input
        file: PathBuf,
        /// Turn soft clauses of one literal into ranks, so that the optima correspond too
        #[arg(long)]
        weighted: bool,
    },
}

impl Generate {
    pub fn run(self, out: &mut Output) -> Result<Exit, Failure> {
        let workspace = &Workspace::heap();
        let random = |Seed { seed }| Random::new(seed);
        let instance = match self.family {
            Family::Uniform(Crowd { agents, seed }) => {
                generate::uniform(agents, &mut random(seed), workspace)?
            }
            Family::Incomplete { crowd: Crowd { agents, seed }, density } => {
                generate::incomplete(agents, density, &mut random(seed), workspace)?
            }
            Family::Marriage { side, seed } => {
                generate::marriage(side, &mut random(seed), workspace)?
            }
            Family::Mallows { crowd: Crowd { agents, seed }, dispersion } => {
                generate::mallows(agents, dispersion, &mut random(seed), workspace)?
            }
            Family::Euclidean { crowd: Crowd { agents, seed }, dimensions, spread } => {
                generate::euclidean(agents, dimensions, spread, &mut random(seed), workspace)?
            }
            Family::IrvingLeather { side } => generate::irving_leather(side, workspace)?,
            Family::Realized { file, weighted } => match realized(&File::load(&file)?, weighted)? {
                Outcome::Solved(instance) => instance,
                Outcome::Unsolvable(proof) => {
                    remark(format_args!("{} There is no poset to realize.", proof.summary()));
                    return Ok(Exit::Negative);
                }
            },
        };
        match instance.side(Agent::new(0)) {
            Some(_) => write_two_sided(&instance, out)?,
            None => formats::write_numbered(out, &instance)?,
        }
        Ok(Exit::Done)
    }
}

/// The one form that keeps a marriage's sides, which every family here makes equal in size.
fn write_two_sided(instance: &Instance<'_>, out: &mut Output) -> io::Result<()> {
    let side = instance.agent_count() / 2;
    let (number, mut digits) = (|agent: Agent| agent.index() % side + 1, itoa::Buffer::new());
    writeln!(out, "{side}")?;
    instance.agents().try_for_each(|agent| {
        write!(out, "{}:", number(agent))?;
        for other in instance.list(agent) {
            out.write_all(b" ")?;
            out.write_all(digits.format(number(other)).as_bytes())?;
        }
        out.write_all(b"\n")
    })
}

fn realized(
    file: &File,
    weighted: bool,
) -> Result<Outcome<Instance<'static>, Proof<'static>>, Failure> {
    let workspace = &Workspace::heap();
    let input = file.read(|bytes| formats::read(bytes, &Options::new().format(Format::Wcnf)))?;
    let Input::Formula(formula) = input else { unreachable!("the format was given") };
    let models = match FormulaPoset::new(&formula, workspace)? {
        Outcome::Solved(models) => models,
        Outcome::Unsolvable(proof) => return Ok(Outcome::Unsolvable(Proof::Contradiction(proof))),
    };
    Ok(Outcome::Solved(match weighted {
        true => generate::realized_with_costs(
            models.poset(),
            &element_costs(&formula, &models)?,
            workspace,
        )?,
        false => generate::realized(models.poset(), workspace)?,
    }))
}

/// An element costs the weight of the clauses that fail when a subset holds it.
fn element_costs(
    formula: &Formula<'_>,
    models: &FormulaPoset<'_>,
) -> Result<Buffer<'static, i128>, Failure> {
    let mut costs = Workspace::heap().buffer(models.poset().element_count(), |_| 0)?;
    for (weight, clause) in formula.soft_clauses() {
        match *clause.literals() {
            [a, b] => {
                let advice = "--weighted takes only soft clauses of one literal";
                return Err(Failure::new(format_args!("{advice}, and \"{a} {b}\" has two")));
            }
            [literal] => {
                if let Some(element) = models.element(!literal) {
                    costs[element.index()] += i128::from(weight);
                }
            }
            _ => {}
        }
    }
    Ok(costs)
}

impl From<GenerateError> for Failure {
    fn from(error: GenerateError) -> Self {
        match error {
            GenerateError::Capacity(error) => error.into(),
            _ => Self::new(error),
        }
    }
}
