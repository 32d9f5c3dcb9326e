//! `solve` on preference lists: who is put with whom, and what is claimed for it.

use std::io::{self, Write};
use std::time::Instant;

use mirror_poset::formats::Preferences;
use mirror_poset::roommates::{self, AlmostStable, Matching, Obstacle, Sides, Solution};
use mirror_poset::{Outcome, Workspace};

use crate::exit::{Exit, Failure};
use crate::goal::{Goal, Objective, Prices};
use crate::json::Object;
use crate::lottery::Lottery;
use crate::output::{Output, counted, remark};
use crate::report::{Placement, Proof, Scored, name, named_pairs, plain_sides, write_names};
use crate::watch::{Watch, stopped_by};

/// Text names this many blocking pairs.
const PAIRS_SHOWN: usize = 100;

/// What to do where stability leaves people without a place.
#[derive(clap::Args)]
pub struct Fallbacks {
    /// If no matching is stable, give the one with the fewest blocking pairs
    #[arg(long, conflicts_with_all = ["together", "apart"])]
    allow_blocking: bool,

    /// Also pair those who are left over, mutual wishes first
    #[arg(long)]
    pair_rest: bool,
}

impl Fallbacks {
    /// One of the flags, if any is given.
    pub fn given(&self) -> Option<&'static str> {
        self.allow_blocking
            .then_some("--allow-blocking")
            .or(self.pair_rest.then_some("--pair-rest"))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Text,
    Json,
    Csv,
}

/// One run of `solve` on lists.
pub struct Assignment<'a> {
    pub lists: &'a Preferences,
    pub prices: &'a Prices,
    pub goal: &'a Goal,
    pub fallbacks: &'a Fallbacks,
    pub form: Form,
}

/// A matching to hand out.
struct Answer<'a> {
    solution: &'a Solution<'static, i128>,
    /// With `--allow-blocking`.
    almost: Option<&'a AlmostStable<'static, i128>>,
    lottery: &'a Lottery,
    seconds: f64,
}

impl Answer<'_> {
    fn blocked(&self) -> Option<&AlmostStable<'static, i128>> {
        self.almost.filter(|almost| !almost.blocking_pairs().is_empty())
    }

    fn is_proven(&self) -> bool {
        self.blocked().map_or(self.solution.is_optimal(), AlmostStable::is_optimal)
    }

    fn status(&self) -> &'static str {
        match (self.is_proven(), self.solution.is_for_one_draw()) {
            (false, _) => "feasible",
            (true, true) => "stable",
            (true, false) => "optimal",
        }
    }
}

impl Assignment<'_> {
    pub fn run(&self, seed: Option<u64>, watch: Watch, out: &mut Output) -> Result<Exit, Failure> {
        let Self { lists, prices, goal, .. } = *self;
        let clock = Instant::now();
        let seconds = || clock.elapsed().as_secs_f64();
        let sides = Sides::find(lists.instance(), &Workspace::heap())?;
        goal.check_sides(sides.is_some())?;
        let constraints = goal.constraints(lists)?;
        let lottery = &Lottery::hold(lists, seed, &constraints, watch)?;
        let (instance, sides) = (lottery.instance(lists), sides.as_ref());

        if self.fallbacks.allow_blocking {
            let almost = goal.fewest_blocking(instance, prices, watch)?;
            let answer = Answer {
                solution: almost.solution(),
                almost: Some(&almost),
                lottery,
                seconds: seconds(),
            };
            return self.report(&answer, sides, out);
        }
        if let Some(cause) = lottery.failure(watch) {
            return self.report_unknown(&cause, lottery, seconds(), out);
        }
        match goal.best_matching(instance, &constraints, prices, watch)? {
            Outcome::Solved(solution) => self.report(
                &Answer { solution: &solution, almost: None, lottery, seconds: seconds() },
                sides,
                out,
            ),
            Outcome::Unsolvable(obstacle) => self.report_obstacle(obstacle, seconds(), out),
        }
    }

    fn placement<'m>(
        &'m self,
        matching: &'m Matching<'m>,
        sides: Option<&Sides<'_>>,
    ) -> Result<Placement<'m>, Failure> {
        let (instance, placement) = (self.lists.instance(), Placement::new(self.lists, matching));
        if !self.fallbacks.pair_rest {
            return Ok(placement);
        }
        let sides = sides
            .filter(|sides| self.goal.objective().needs_sides() || plain_sides(instance, sides));
        Ok(placement.with_extra(roommates::pair_rest(
            instance,
            matching,
            sides,
            &Workspace::heap(),
        )?))
    }

    fn report(
        &self,
        answer: &Answer<'_>,
        sides: Option<&Sides<'_>>,
        out: &mut Output,
    ) -> Result<Exit, Failure> {
        let matching = answer.solution.matching();
        let scored = Scored::new(self.lists, self.prices, matching, sides)?;
        let placement = self.placement(matching, sides)?;
        match self.form {
            Form::Json => self.write_json(answer, &scored, &placement, out)?,
            Form::Csv => {
                placement.write_csv(out)?;
                if answer.status() != "optimal" || answer.blocked().is_some() {
                    remark(self.verdict(answer));
                }
            }
            Form::Text => {
                writeln!(out, "# {}", self.verdict(answer))?;
                self.lists
                    .columns()
                    .iter()
                    .try_for_each(|it| writeln!(out, "# Read with {it}."))?;
                self.write_blocking(answer, out)?;
                scored.write_figures("# ", self.goal.objective().needs_sides(), out)?;
                placement.write_text(out)?;
            }
        }
        Ok(Exit::done_if(answer.is_proven()))
    }

    fn lower_bound(&self, answer: &Answer<'_>) -> Option<String> {
        let is_true = self.goal.objective() == Objective::Egalitarian && answer.blocked().is_none();
        answer.solution.lower_bound().filter(|_| is_true).map(|&bound| self.prices.show(bound))
    }

    fn write_json(
        &self,
        answer: &Answer<'_>,
        scored: &Scored<'_>,
        placement: &Placement<'_>,
        out: &mut Output,
    ) -> io::Result<()> {
        let mut object = Object::new(out)?;
        object.field("status", answer.status())?.field("solve_seconds", answer.seconds)?;
        object.optional("lower_bound", self.lower_bound(answer))?;
        object.field("objective", self.goal.objective().to_string())?;
        if let Some(&value) = answer.solution.unfairness() {
            let bound = answer.solution.unfairness_bound().map(|&bound| self.prices.show(bound));
            object.number("value", self.prices.show(value))?.optional("bound", bound)?;
        }
        write_lottery(answer.lottery, &mut object)?;
        if let Some(almost) = answer.almost {
            let pairs = almost.blocking_pairs().iter().map(|pair| pair.agents());
            object.list("blocking_pairs", named_pairs(self.lists, pairs))?;
            object.field("blocking_lower_bound", almost.lower_bound())?;
        }
        scored.write_fields(&mut object)?;
        placement.write_fields(&mut object)?;
        object.finish()
    }

    fn verdict(&self, answer: &Answer<'_>) -> String {
        if let Some(almost) = answer.blocked() {
            let (pairs, bound) =
                (counted(almost.blocking_pairs().len(), "blocking pair"), almost.lower_bound());
            return match (almost.is_optimal(), answer.lottery.held()) {
                (true, _) => {
                    format!("No stable matching exists. This one has {pairs}, and none has fewer.")
                }
                (_, Some(_)) => format!(
                    "No draw of the ties had a stable matching. This one has {pairs}, which may not be the fewest."
                ),
                _ => format!(
                    "{}: this matching has {pairs}, and none has under {bound}.",
                    stopped_by()
                ),
            };
        }
        if !answer.is_proven() {
            let bound = match (self.lower_bound(answer), answer.solution.unfairness_bound()) {
                (Some(bound), _) => format!(" None costs under {bound}."),
                (_, Some(&bound)) => {
                    format!(" None has a value under {}.", self.prices.show(bound))
                }
                _ => String::new(),
            };
            return format!(
                "{}: this matching is stable, but not proven best.{bound}",
                stopped_by()
            );
        }
        let within = if self.goal.is_constrained() { ", within the constraints" } else { "" };
        let objective = self.goal.objective();
        match answer.lottery.held() {
            None => format!("An optimal stable matching ({objective}{within})."),
            Some((seed, _)) => format!(
                "A stable matching, optimal ({objective}{within}) for the draw of --lottery {seed} only."
            ),
        }
    }

    fn write_blocking(&self, answer: &Answer<'_>, out: &mut Output) -> io::Result<()> {
        let Some(blocking) = answer.blocked().map(AlmostStable::blocking_pairs) else {
            return Ok(());
        };
        for (a, b) in blocking.iter().take(PAIRS_SHOWN).map(|pair| pair.agents()) {
            let (a, b) = (name(self.lists, a), name(self.lists, b));
            writeln!(out, "# {a} and {b} would rather be together.")?;
        }
        match blocking.len().saturating_sub(PAIRS_SHOWN) {
            0 => Ok(()),
            more => writeln!(out, "# So would {}, which --json lists.", counted(more, "more pair")),
        }
    }

    fn report_unknown(
        &self,
        cause: &str,
        lottery: &Lottery,
        seconds: f64,
        out: &mut Output,
    ) -> Result<Exit, Failure> {
        if self.form != Form::Json {
            let advice = match self.goal.is_constrained() {
                true => "Try another seed, or fewer constraints.",
                false => "For a matching with few blocking pairs, pass --allow-blocking.",
            };
            return Err(Failure::Unknown(format!("{cause} {advice}")));
        }
        let mut object = Object::new(out)?;
        object.field("status", "unknown")?.field("solve_seconds", seconds)?;
        object.field("cost", ())?.field("lower_bound", ())?;
        write_lottery(lottery, &mut object)?;
        object.finish()?;
        Ok(Exit::Stopped)
    }

    fn report_obstacle(
        &self,
        obstacle: Obstacle<'static>,
        seconds: f64,
        out: &mut Output,
    ) -> Result<Exit, Failure> {
        let proof = Proof::of_lists(self.lists, obstacle);
        let partition = proof.partition();
        let placement =
            partition.map(|partition| self.placement(partition.matching(), None)).transpose()?;
        if self.form != Form::Csv {
            return proof.report_with(placement.as_ref(), self.form == Form::Json, seconds, out);
        }
        remark(proof.summary());
        if let Some((partition, placement)) = partition.zip(placement) {
            let how = if self.lists.instance().has_capacities() {
                "with a seat fewer for"
            } else {
                "without"
            };
            let mut errors = io::BufWriter::new(io::stderr().lock());
            let _ = write!(errors, "The table holds a matching that is stable {how} ")
                .and_then(|()| write_names(&mut errors, self.lists, partition.left_out()))
                .and_then(|()| writeln!(errors, ". For the reason, leave out --csv."));
            placement.write_csv(out)?;
        }
        Ok(Exit::Negative)
    }
}

fn write_lottery(lottery: &Lottery, object: &mut Object<'_, Output>) -> io::Result<()> {
    if let Some((seed, draws)) = lottery.held() {
        object.field("lottery", seed)?.field("draws", draws)?;
    }
    Ok(())
}
