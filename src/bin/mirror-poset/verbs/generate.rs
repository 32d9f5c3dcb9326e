//! `generate`: a seeded instance of a named family.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use mirror_poset::formats::{self, AGENT_LIMIT, ENTRY_LIMIT, FILE_LIMIT, Format, Input, Options};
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
  mirror-poset generate hospitals 500 --places 20 --length 5 --ties 0.3 > market.txt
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
struct Chance {
    /// Picks one instance of the family
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Tie each entry to the one before it with this chance, from 0 to 1
    #[arg(long, value_name = "P")]
    ties: Option<f64>,
}

#[derive(clap::Args)]
struct Seats {
    /// Give each agent room for a random number of partners, from 1 to this
    #[arg(long, value_name = "MOST")]
    seats: Option<usize>,
}

#[derive(clap::Args)]
struct Crowd {
    /// How many agents
    agents: usize,
    #[command(flatten)]
    chance: Chance,
    #[command(flatten)]
    seats: Seats,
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
        chance: Chance,
        #[command(flatten)]
        seats: Seats,
    },
    /// Residents who each rank a few places, and places with about a seat for each resident
    Hospitals {
        /// How many residents
        residents: NonZeroUsize,
        /// How many places [default: one for every ten residents]
        #[arg(long, value_name = "N")]
        places: Option<usize>,
        /// How many places each resident lists [default: ten, or all]
        #[arg(long, value_name = "N")]
        length: Option<usize>,
        #[command(flatten)]
        chance: Chance,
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
        let instance = match self.family.instance()? {
            Outcome::Solved(instance) => instance,
            Outcome::Unsolvable(proof) => {
                remark(format_args!("{} There is no poset to realize.", proof.summary()));
                return Ok(Exit::Negative);
            }
        };
        check_size(instance.agent_count(), instance.entry_count())?;
        // No name, with its brackets and its blank, is longer than this.
        if (instance.entry_count() + 3 * instance.agent_count() + 2).saturating_mul(12) > FILE_LIMIT
        {
            let mut counter = Counter(0);
            write(&instance, &mut counter)?;
            check_limit("bytes", counter.0, FILE_LIMIT)?;
        }
        write(&instance, out)?;
        Ok(Exit::Done)
    }
}

impl Family {
    fn instance(&self) -> Result<Outcome<Instance<'static>, Proof<'static>>, Failure> {
        let heap = &Workspace::heap();
        let complete = |agents: usize| check_lists(agents, &[(agents, agents.saturating_sub(1))]);
        let two_sides = |side: usize| check_lists(side.saturating_mul(2), &[(side, side); 2]);
        let instance = match *self {
            Self::Uniform(ref crowd) => {
                complete(crowd.agents)?;
                crowd.draw(|agents, random| generate::uniform(agents, random, heap))
            }
            Self::Incomplete { ref crowd, density } => {
                let expected = crowd.agents as f64 * (crowd.agents as f64 - 1.0) * density.min(1.0);
                check_size(crowd.agents, expected as usize)?;
                let listers = expected as usize / crowd.agents.max(1);
                check_lists(crowd.agents, &[(crowd.agents, listers)])?;
                crowd.draw(|agents, random| generate::incomplete(agents, density, random, heap))
            }
            Self::Marriage { side, ref chance, ref seats } => {
                two_sides(side)?;
                chance.draw(seats.seats, |random| generate::marriage(side, random, heap))
            }
            Self::Hospitals { residents, places, length, ref chance } => {
                let residents = residents.get();
                let places = places.unwrap_or(residents.div_ceil(10).max(1));
                let length = length.unwrap_or(places.min(10));
                let listers = residents.saturating_mul(length) / places.max(1);
                check_size(
                    residents.saturating_add(places),
                    residents.saturating_mul(length).saturating_mul(2),
                )?;
                check_lists(
                    residents.saturating_add(places),
                    &[(residents, length), (places, listers)],
                )?;
                chance.draw(None, |random| {
                    generate::hospitals(residents, places, length, random, heap)
                })
            }
            Self::Mallows { ref crowd, dispersion } => {
                complete(crowd.agents)?;
                crowd.draw(|agents, random| generate::mallows(agents, dispersion, random, heap))
            }
            Self::Euclidean { ref crowd, dimensions, spread } => {
                complete(crowd.agents)?;
                crowd.draw(|agents, random| {
                    generate::euclidean(agents, dimensions, spread, random, heap)
                })
            }
            Self::IrvingLeather { side } => {
                two_sides(side)?;
                Ok(generate::irving_leather(side, heap)?)
            }
            Self::Realized { ref file, weighted } => return realized(&File::load(file)?, weighted),
        };
        instance.map(Outcome::Solved)
    }
}

type Generated = Result<Instance<'static>, GenerateError>;

impl Crowd {
    fn draw(
        &self,
        lists: impl FnOnce(usize, &mut Random) -> Generated,
    ) -> Result<Instance<'static>, Failure> {
        self.chance.draw(self.seats.seats, |random| lists(self.agents, random))
    }
}

impl Chance {
    /// Capacities and ties are drawn after the lists, which are so the same with or without them.
    fn draw(
        &self,
        seats: Option<usize>,
        lists: impl FnOnce(&mut Random) -> Generated,
    ) -> Result<Instance<'static>, Failure> {
        let (random, heap) = (&mut Random::new(self.seed), &Workspace::heap());
        let mut instance = lists(random)?;
        if let Some(most) = seats {
            instance = generate::with_capacities(instance, most, random, heap)?;
        }
        if let Some(chance) = self.ties {
            instance = generate::with_ties(instance, chance, random, heap)?;
        }
        Ok(instance)
    }
}

/// Passes if a file of this size is within the readers' limits.
fn check_size(agents: usize, entries: usize) -> Result<(), Failure> {
    check_limit("agents", agents, AGENT_LIMIT)?;
    check_limit("list entries", entries, ENTRY_LIMIT)
}

/// As [`check_size`], and for the bytes of the entries, before any list is made. Each group is a
/// count of agents, numbered from 1, and how many lists hold each of them.
fn check_lists(agents: usize, groups: &[(usize, usize)]) -> Result<(), Failure> {
    let entries = groups.iter().map(|&(count, listers)| count.saturating_mul(listers));
    check_size(agents, entries.fold(0, usize::saturating_add))?;
    // Each number takes a blank, and a digit for each power of ten that it reaches.
    let bytes = |count: usize| {
        count + (0..9).map(|power| (count + 1).saturating_sub(10_usize.pow(power))).sum::<usize>()
    };
    let bytes = groups.iter().map(|&(count, listers)| bytes(count).saturating_mul(listers));
    check_limit("bytes", bytes.fold(0, usize::saturating_add), FILE_LIMIT)
}

fn check_limit(what: &str, count: usize, limit: usize) -> Result<(), Failure> {
    if count > limit {
        return Err(Failure::new(format_args!(
            "{count} {what} are past the limit of {limit} that a file may have"
        )));
    }
    Ok(())
}

fn write(instance: &Instance<'_>, out: impl Write) -> io::Result<()> {
    match instance.side(Agent::new(0)) {
        Some(_) => formats::write_two_sided(out, instance),
        None => formats::write_numbered(out, instance),
    }
}

/// Counts the bytes that it is given.
struct Counter(usize);

impl Write for Counter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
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
