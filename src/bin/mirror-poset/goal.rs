//! What to optimise: costs, objective, constraints and strategy.

use std::fmt;
use std::path::{Path, PathBuf};

use clap::{ArgAction, ValueEnum};
use mirror_poset::formats::{
    Costs, Decimal, Document, Input, Origin, Preferences, Printable, Weights,
};
use mirror_poset::roommates::{
    self, Agent, AlmostStable, Constraint, Instance, Obstacle, Options, PairCosts, Solution,
};
use mirror_poset::two_sat::{self, Contradiction, Formula, Model};
use mirror_poset::{Outcome, Workspace, search};

use crate::exit::Failure;
use crate::input::{File, lists_only};
use crate::watch::Watch;

/// Where costs come from.
#[derive(clap::Args)]
pub struct Pricing {
    /// Rows `a,b,cost`: the cost to a of being with b. Replaces ranks in the sum
    #[arg(long, value_name = "FILE")]
    costs: Option<PathBuf>,
}

impl Pricing {
    pub fn path(&self) -> Option<&Path> {
        self.costs.as_deref()
    }

    pub fn load(&self) -> Result<Option<File>, Failure> {
        self.path().map(File::load).transpose()
    }
}

/// The costs of a file, or else ranks; and what a formula's costs stand for.
pub struct Prices(Option<Costs>, Weights);

impl Prices {
    pub fn parse(file: Option<File>, document: &Document) -> Result<Self, Failure> {
        let Some(file) = file else { return Ok(Self(None, document.weights())) };
        let Input::Preferences(lists) = document.input() else { return Err(lists_only("--costs")) };
        let costs = file.read(|bytes| Costs::read(bytes, lists))?;
        file.warn(costs.warnings(), Origin::Costs);
        Ok(Self(Some(costs), document.weights()))
    }

    pub fn costs(&self) -> Option<&Costs> {
        self.0.as_ref()
    }

    /// What a total is called.
    pub fn noun(&self) -> &'static str {
        if self.0.is_some() { "total cost" } else { "sum of ranks" }
    }

    /// A total, as the exact decimal that it stands for.
    pub fn show(&self, total: i128) -> String {
        self.0.as_ref().map_or_else(|| total.to_string(), |costs| costs.decimal(total).to_string())
    }

    /// A formula's cost, in the weights of its file.
    pub fn show_weight(&self, cost: u128) -> Decimal {
        self.1.decimal(cost)
    }
}

impl PairCosts for Prices {
    type Cost = i128;

    #[inline]
    fn cost(&self, agent: Agent, partner: Agent, rank: usize) -> i128 {
        self.0.as_ref().map_or(rank as i128, |costs| costs.cost(agent, partner, rank))
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Objective {
    /// The least sum of ranks, or of --costs
    #[default]
    Egalitarian,
    /// The most first choices, then the most second choices, and so on
    RankMaximal,
    /// The fewest agents with the worst rank, then with the next worst, and so on
    Generous,
    /// The best rank for whoever is worst off
    MinRegret,
    /// With two sides, the best for every agent of the first row's side
    FirstSide,
    /// With two sides, the best for every agent of the other side
    SecondSide,
    /// With two sides, the least difference between their sums
    SexEqual,
    /// With two sides, the least sum for the side that is worse off
    Balanced,
}

impl Objective {
    pub fn needs_sides(self) -> bool {
        self.in_library().needs_sides()
    }

    /// Whether it weighs the two sides' sums against each other.
    pub fn is_about_fairness(self) -> bool {
        matches!(self, Self::SexEqual | Self::Balanced)
    }

    fn in_library(self) -> roommates::Objective {
        match self {
            Self::Egalitarian => roommates::Objective::Egalitarian,
            Self::RankMaximal => roommates::Objective::RankMaximal,
            Self::Generous => roommates::Objective::Generous,
            Self::MinRegret => roommates::Objective::MinimumRegret,
            Self::FirstSide => roommates::Objective::FirstSide,
            Self::SecondSide => roommates::Objective::SecondSide,
            Self::SexEqual => roommates::Objective::SexEqual,
            Self::Balanced => roommates::Objective::Balanced,
        }
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Strategy {
    /// Relax, reduce, split and branch; nearly always the faster
    Auto,
    /// Cheng and Rosenbaum's: a minimum crossing orientation, then a closure for each maximal element
    Crossing,
}

/// Which solution is wanted, and how to find it.
#[derive(clap::Args, Default)]
pub struct Goal {
    /// What makes one stable matching better than another [default: egalitarian]
    #[arg(long, value_name = "NAME")]
    objective: Option<Objective>,

    /// These two must be a pair; may be repeated
    #[arg(long, num_args = 2, value_names = ["A", "B"], action = ArgAction::Append)]
    together: Vec<String>,

    /// These two must not be a pair; may be repeated
    #[arg(long, num_args = 2, value_names = ["A", "B"], action = ArgAction::Append)]
    apart: Vec<String>,

    /// The optimiser; both are exact [default: auto]
    #[arg(long, value_name = "NAME")]
    strategy: Option<Strategy>,
}

pub type BestMatching = Outcome<Solution<'static, i128>, Obstacle<'static>>;
pub type BestModel = Outcome<Model<'static, u128>, Contradiction<'static>>;

impl Goal {
    pub fn objective(&self) -> Objective {
        self.objective.unwrap_or_default()
    }

    pub fn is_constrained(&self) -> bool {
        !(self.together.is_empty() && self.apart.is_empty())
    }

    /// Refuses an objective that needs two sides, unless the lists have them.
    pub fn check_sides(&self, has_sides: bool) -> Result<(), Failure> {
        let objective = self.objective();
        if objective.needs_sides() && !has_sides {
            let cause =
                "needs two-sided lists, in which each side lists only the other, and these are not";
            return Err(Failure::new(format_args!("--objective {objective} {cause}")));
        }
        Ok(())
    }

    pub fn constraints(&self, lists: &Preferences) -> Result<Vec<Constraint>, Failure> {
        let mut constraints = pairs("--together", &self.together, lists, Constraint::Required)?;
        constraints.extend(pairs("--apart", &self.apart, lists, Constraint::Forbidden)?);
        Ok(constraints)
    }

    pub fn best_matching(
        &self,
        instance: &Instance<'_>,
        constraints: &[Constraint],
        prices: &Prices,
        watch: Watch,
    ) -> Result<BestMatching, Failure> {
        let options = self.options(prices).constraints(constraints);
        Ok(watch.run(
            |total| self.show(total, prices),
            |control| roommates::solve_in(instance, &options, control, &Workspace::heap()),
        )?)
    }

    pub fn fewest_blocking(
        &self,
        instance: &Instance<'_>,
        constraints: &[Constraint],
        prices: &Prices,
        watch: Watch,
    ) -> Result<AlmostStable<'static, i128>, Failure> {
        let options = self.options(prices).constraints(constraints);
        Ok(watch.run(
            |total| self.show(total, prices),
            |control| {
                roommates::fewest_blocking_in(instance, &options, control, &Workspace::heap())
            },
        )?)
    }

    pub fn options<'a>(&self, prices: &'a Prices) -> Options<'a, Prices> {
        Options::new()
            .objective(self.objective().in_library())
            .strategy(self.strategy())
            .costs(prices)
    }

    /// A total that the search reports. For a side's best, that is a sum of ranks whatever the prices.
    fn show(&self, total: i128, prices: &Prices) -> String {
        match self.objective() {
            Objective::FirstSide | Objective::SecondSide => total.to_string(),
            _ => prices.show(total),
        }
    }

    pub fn best_model(
        &self,
        formula: &Formula<'_>,
        prices: &Prices,
        watch: Watch,
    ) -> Result<BestModel, Failure> {
        let given = [
            self.objective.map(|_| "--objective"),
            self.together.first().map(|_| "--together"),
            self.apart.first().map(|_| "--apart"),
        ];
        if let Some(flag) = given.into_iter().flatten().next() {
            return Err(lists_only(flag));
        }
        let best = watch.run(
            |cost| prices.show_weight(cost.unsigned_abs()),
            |control| two_sat::minimize_in(formula, self.strategy(), control, &Workspace::heap()),
        );
        Ok(best?)
    }

    fn strategy(&self) -> search::Strategy {
        match self.strategy {
            None | Some(Strategy::Auto) => search::Strategy::Auto,
            Some(Strategy::Crossing) => search::Strategy::Crossing,
        }
    }
}

fn pairs(
    flag: &str,
    names: &[String],
    lists: &Preferences,
    demand: fn(Agent, Agent) -> Constraint,
) -> Result<Vec<Constraint>, Failure> {
    let resolve = |two: &[String]| {
        pair(&two[0], &two[1], lists).map(|(a, b)| demand(a, b)).map_err(|cause| {
            let (a, b) = (Printable::new(&two[0]), Printable::new(&two[1]));
            Failure::new(format_args!("{flag} {a} {b}: {cause}"))
        })
    };
    names.chunks_exact(2).map(resolve).collect()
}

fn pair(a: &str, b: &str, lists: &Preferences) -> Result<(Agent, Agent), String> {
    let agent = |name| lists.names().resolve(name).map_err(|error| error.to_string());
    let (a, b) = (agent(a)?, agent(b)?);
    if a == b { Err("name two different agents".into()) } else { Ok((a, b)) }
}
