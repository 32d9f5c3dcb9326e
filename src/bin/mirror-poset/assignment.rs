//! `solve` on preference lists: who is put with whom, and what is claimed for it.

use std::io::{self, Write};
use std::time::Instant;

use mirror_poset::formats::Preferences;
use mirror_poset::roommates::{
    self, AlmostStable, Constraint, Matching, Obstacle, Sides, Solution,
};
use mirror_poset::{Optimum, Outcome, Workspace};

use crate::constraints;
use crate::exit::{Exit, Failure};
use crate::goal::{Goal, Objective, Prices};
use crate::json::Object;
use crate::lottery::Lottery;
use crate::most;
use crate::output::{Output, counted, remark};
use crate::report::{Placement, Proof, Scored, name, named_pairs, plain_sides, write_names};
use crate::watch::{Watch, stopped_by};

/// Text names this many blocking pairs.
const PAIRS_SHOWN: usize = 100;

/// What to do where stability leaves people without a place.
#[derive(clap::Args)]
pub struct Fallbacks {
    /// If no matching is stable, give the one with the fewest blocking pairs
    #[arg(long)]
    allow_blocking: bool,

    /// With ties and two sides, a stable matching with as many pairs as can be found
    #[arg(long, conflicts_with = "allow_blocking")]
    place_most: bool,

    /// Also pair those who are left over, mutual wishes first
    #[arg(long)]
    pair_rest: bool,
}

impl Fallbacks {
    /// One of the flags, if any is given.
    pub fn given(&self) -> Option<&'static str> {
        let flags = [
            (self.allow_blocking, "--allow-blocking"),
            (self.place_most, "--place-most"),
            (self.pair_rest, "--pair-rest"),
        ];
        flags.into_iter().find_map(|(is_given, flag)| is_given.then_some(flag))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Text,
    Json,
    Csv,
}

impl Form {
    pub fn of_flags(json: bool, csv: bool) -> Self {
        match (json, csv) {
            (true, _) => Self::Json,
            (_, true) => Self::Csv,
            _ => Self::Text,
        }
    }
}

/// One run of `solve` on lists.
pub struct Assignment<'a> {
    pub lists: &'a Preferences,
    pub prices: &'a Prices,
    pub goal: &'a Goal,
    pub fallbacks: &'a Fallbacks,
    pub constraints: &'a [Constraint],
    pub sides: Option<&'a Sides<'a>>,
    pub form: Form,
    pub watch: Watch,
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
        self.blocked().map_or(self.solution.is_proven(), AlmostStable::is_proven)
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
    pub fn run(
        &self,
        seed: Option<u64>,
        clock: Instant,
        out: &mut Output,
    ) -> Result<Exit, Failure> {
        let Self { lists, prices, goal, fallbacks, constraints, watch, .. } = *self;
        let seconds = || clock.elapsed().as_secs_f64();
        self.check_options()?;
        let lottery = &Lottery::hold(lists, seed, constraints, watch)?;
        let instance = lottery.instance(lists);

        if fallbacks.allow_blocking {
            let almost = goal.fewest_blocking(instance, constraints, prices, watch)?;
            let answer = Answer {
                solution: almost.solution(),
                almost: Some(&almost),
                lottery,
                seconds: seconds(),
            };
            return self.report(&answer, out);
        }
        if let Some(cause) = lottery.failure(watch) {
            return self.report_unknown(&cause, lottery, seconds(), out);
        }
        let obstacle = if fallbacks.place_most {
            match most::place(self, seed.unwrap_or_default())? {
                Outcome::Solved(most) => return most::report(self, &most, lottery, seconds(), out),
                Outcome::Unsolvable(obstacle) => obstacle,
            }
        } else {
            match goal.best_matching(instance, constraints, prices, watch)? {
                Outcome::Solved(solution) => {
                    let seconds = seconds();
                    return self.report(
                        &Answer { solution: &solution, almost: None, lottery, seconds },
                        out,
                    );
                }
                Outcome::Unsolvable(obstacle) => obstacle,
            }
        };
        self.report_obstacle(obstacle, seconds(), out)
    }

    /// Refuses what does not go together, or does not suit the lists.
    fn check_options(&self) -> Result<(), Failure> {
        self.goal.check_sides(self.sides.is_some())?;
        if self.fallbacks.allow_blocking {
            constraints::check_possible(self.lists, self.constraints)?;
        }
        match most::refusal(self).filter(|_| self.fallbacks.place_most) {
            Some(cause) => Err(Failure::new(cause)),
            None => Ok(()),
        }
    }

    pub fn placement<'m>(&'m self, matching: &'m Matching<'m>) -> Result<Placement<'m>, Failure> {
        let instance = self.lists.instance();
        let is_meant = |sides: &&Sides<'_>| {
            self.goal.objective().needs_sides()
                || self.fallbacks.place_most
                || plain_sides(instance, sides)
        };
        let sides = self.sides.filter(is_meant);
        let placement = Placement::new(self.lists, matching).with_places(sides);
        if !self.fallbacks.pair_rest {
            return Ok(placement);
        }
        let heap = Workspace::heap();
        let extra = roommates::pair_rest_in(instance, matching, sides, self.constraints, &heap)?;
        Ok(placement.with_extra(extra))
    }

    /// Writes the verdict and the `notes` as comments, and then the figures and the pairs.
    pub fn write_text(
        &self,
        verdict: &str,
        notes: &[String],
        scored: &Scored<'_>,
        placement: &Placement<'_>,
        out: &mut Output,
    ) -> io::Result<()> {
        writeln!(out, "# {verdict}")?;
        self.lists.columns().iter().try_for_each(|it| writeln!(out, "# Read with {it}."))?;
        notes.iter().try_for_each(|note| writeln!(out, "# {note}"))?;
        scored.write_figures("# ", self.goal.objective().needs_sides(), out)?;
        placement.write_text(out)
    }

    /// Words to follow a claim that holds only among the matchings that meet the constraints.
    pub fn within(&self) -> &'static str {
        if self.goal.is_constrained() { ", within the constraints" } else { "" }
    }

    fn report(&self, answer: &Answer<'_>, out: &mut Output) -> Result<Exit, Failure> {
        let matching = answer.solution.matching();
        let scored = Scored::new(self.lists, self.prices, matching, self.sides)?;
        let placement = self.placement(matching)?;
        match self.form {
            Form::Json => self.write_json(answer, &scored, &placement, out)?,
            Form::Csv => {
                placement.write_csv(out)?;
                if answer.status() != "optimal" || answer.blocked().is_some() {
                    remark(self.verdict(answer));
                }
            }
            Form::Text => {
                let notes = match answer.blocked() {
                    Some(almost) => self.blocking_notes(almost),
                    None => Vec::from_iter(most::hint(self, answer.lottery, matching)),
                };
                self.write_text(&self.verdict(answer), &notes, &scored, &placement, out)?;
            }
        }
        Ok(Exit::done_if(answer.is_proven()))
    }

    fn lower_bound(&self, answer: &Answer<'_>) -> Option<String> {
        let is_true = self.goal.objective() == Objective::Egalitarian && answer.blocked().is_none();
        answer.solution.best_bound().filter(|_| is_true).map(|&bound| self.prices.show(bound))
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
        if self.goal.objective().is_about_fairness() {
            let value = *answer.solution.value();
            let bound = answer.solution.best_bound().map(|&bound| self.prices.show(bound));
            object.number("value", self.prices.show(value))?.optional("bound", bound)?;
        }
        answer.lottery.write_fields(&mut object)?;
        if let Some(almost) = answer.almost {
            let pairs = almost.blocking_pairs().iter().map(|pair| pair.agents());
            object.list("blocking_pairs", named_pairs(self.lists, pairs))?;
            object.field("blocking_lower_bound", fewest_possible(almost))?;
        }
        scored.write_fields(&mut object)?;
        placement.write_fields(&mut object)?;
        object.finish()
    }

    fn verdict(&self, answer: &Answer<'_>) -> String {
        if let Some(almost) = answer.blocked() {
            let (pairs, bound) =
                (counted(almost.blocking_pairs().len(), "blocking pair"), fewest_possible(almost));
            let within = if self.goal.is_constrained() { " within the constraints" } else { "" };
            return match (almost.is_proven(), answer.lottery.held()) {
                (true, _) => {
                    format!(
                        "No stable matching exists{within}. This one has {pairs}, and none has fewer."
                    )
                }
                (_, Some(_)) => format!(
                    "No draw of the ties had a stable matching{within}. This one has {pairs}, which may not be the fewest."
                ),
                _ => {
                    let cause =
                        if self.watch.is_stopped() { stopped_by() } else { "The search gave up" };
                    format!(
                        "{cause}: this matching has {pairs}, and none{within} has under {bound}."
                    )
                }
            };
        }
        if !answer.is_proven() {
            let is_about_fairness = self.goal.objective().is_about_fairness();
            let unfairness = answer.solution.best_bound().filter(|_| is_about_fairness);
            let bound = match (self.lower_bound(answer), unfairness) {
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
        let (objective, within) = (self.goal.objective(), self.within());
        match answer.lottery.held() {
            None => format!("An optimal stable matching ({objective}{within})."),
            Some((seed, _)) => format!(
                "A stable matching, optimal ({objective}{within}) for the draw of --lottery {seed} only."
            ),
        }
    }

    fn blocking_notes(&self, almost: &AlmostStable<'_, i128>) -> Vec<String> {
        let blocking = almost.blocking_pairs();
        let shown = blocking.iter().take(PAIRS_SHOWN).map(|pair| {
            let (a, b) = pair.agents();
            format!("{} and {} would rather be together.", name(self.lists, a), name(self.lists, b))
        });
        let more = Some(blocking.len().saturating_sub(PAIRS_SHOWN)).filter(|&more| more > 0);
        let more = more
            .map(|more| format!("So would {}, which --json lists.", counted(more, "more pair")));
        shown.chain(more).collect()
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
                true => "Try another seed, fewer constraints, or --allow-blocking.",
                false => "For a matching with few blocking pairs, pass --allow-blocking.",
            };
            return Err(Failure::Unknown(format!("{cause} {advice}")));
        }
        let mut object = Object::new(out)?;
        object.field("status", "unknown")?.field("solve_seconds", seconds)?;
        object.field("cost", ())?.field("lower_bound", ())?;
        lottery.write_fields(&mut object)?;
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
        // The partition's matching knows nothing of the constraints, and is shown only if it meets them.
        let partition = proof.partition();
        let partition = partition
            .filter(|partition| constraints::are_met(self.constraints, partition.matching()));
        let placement =
            partition.map(|partition| self.placement(partition.matching())).transpose()?;
        if self.goal.is_constrained() && placement.is_none() {
            remark(
                "note: for a matching within the constraints that few pairs block, pass --allow-blocking.",
            );
        }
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

/// No matching has fewer blocking pairs than this.
fn fewest_possible(almost: &impl Optimum<Value = usize>) -> usize {
    almost.best_bound().map_or(0, |&bound| bound)
}
