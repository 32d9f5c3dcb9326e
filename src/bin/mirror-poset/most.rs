//! `solve --place-most`, and the line in a lottery's report that points to it.

use mirror_poset::roommates::{self, Agent, Matching, MostPlaced, Obstacle, RotationPoset};
use mirror_poset::{Control, Error, Optimum, Outcome, Workspace};

use crate::assignment::{Assignment, Form};
use crate::exit::{Exit, Failure};
use crate::goal::Objective;
use crate::json::Object;
use crate::lottery::Lottery;
use crate::output::{Output, counted, remark};
use crate::report::Scored;
use crate::watch::stopped_by;

/// How many steps of the search a lottery's report spends on its hint.
const HINT_NODES: u64 = 8;

type Most = Outcome<MostPlaced<'static>, Obstacle<'static>>;

/// Why `--place-most` does not apply, if it does not.
pub fn refusal(run: &Assignment<'_>) -> Option<String> {
    if run.sides.is_none() {
        let cause = "--place-most needs two sides that list only each other, and these lists are one \
                     group. There, with ties, it is NP-hard even to tell whether any matching is \
                     stable. Use --lottery, and --pair-rest for those left over";
        return Some(cause.to_owned());
    }
    let objective = run.goal.objective();
    objective.is_about_fairness().then(|| {
        format!("--place-most cannot be used with --objective {objective}, which is for one draw")
    })
}

pub fn place(run: &Assignment<'_>, seed: u64) -> Result<Most, Error> {
    let options = run.goal.options(run.prices).constraints(run.constraints);
    run.watch.run(
        |total| run.prices.show(total),
        |control| {
            roommates::place_most_in(
                run.lists.instance(),
                seed,
                &options,
                control,
                &Workspace::heap(),
            )
        },
    )
}

pub fn report(
    run: &Assignment<'_>,
    most: &MostPlaced<'_>,
    lottery: &Lottery,
    seconds: f64,
    out: &mut Output,
) -> Result<Exit, Failure> {
    let matching = most.matching();
    let scored = Scored::new(run.lists, run.prices, matching, run.sides)?;
    let placement = run.placement(matching)?;
    let is_cut_short = run.watch.is_stopped() && !most.is_best_by_objective();
    let verdict = verdict(run, most, is_cut_short);
    match run.form {
        Form::Json => {
            let status = match (is_cut_short, most.is_proven()) {
                (true, _) => "feasible",
                (false, true) => "optimal",
                (false, false) => "stable",
            };
            let mut object = Object::new(out)?;
            object.field("status", status)?.field("solve_seconds", seconds)?;
            object.field("placed", most.value())?.field("placed_bound", most.best_bound())?;
            let objective = run.goal.objective();
            let is_least_cost = objective == Objective::Egalitarian && most.is_best_by_objective();
            object
                .optional("lower_bound", is_least_cost.then(|| run.prices.show(scored.cost())))?;
            object.field("objective", objective.to_string())?;
            object.field("objective_proven", most.is_best_by_objective())?;
            lottery.write_fields(&mut object)?;
            scored.write_fields(&mut object)?;
            placement.write_fields(&mut object)?;
            object.finish()?;
        }
        Form::Csv => {
            placement.write_csv(out)?;
            if !most.is_best_by_objective() {
                remark(verdict);
            }
        }
        Form::Text => run.write_text(&verdict, &[], &scored, &placement, out)?,
    }
    Ok(Exit::done_if(!is_cut_short))
}

fn bound_of(most: &MostPlaced<'_>) -> usize {
    *most.best_bound().expect("placing the most always has a bound")
}

fn verdict(run: &Assignment<'_>, most: &MostPlaced<'_>, is_cut_short: bool) -> String {
    let (objective, within) = (run.goal.objective(), run.within());
    let (pairs, bound) = (counted(*most.value(), "pair"), bound_of(most));
    if is_cut_short {
        return format!(
            "{}: this stable matching has {pairs}, and none has over {bound}{within}.",
            stopped_by()
        );
    }
    match (most.is_proven(), most.is_best_by_objective()) {
        (_, true) => format!(
            "A stable matching with the most pairs, and the best of those ({objective}{within})."
        ),
        (true, _) => format!(
            "A stable matching with the most pairs; improved, but not proven best of those ({objective}{within})."
        ),
        _ => format!(
            "A stable matching with {pairs}, the most that were found. None has over {bound}{within}."
        ),
    }
}

/// A line for the report of the lottery's `matching`, if more could be placed, or the draw left the
/// objective nothing to choose. It is only advice, so where it cannot be worked out there is none.
pub fn hint(run: &Assignment<'_>, lottery: &Lottery, matching: &Matching<'_>) -> Option<String> {
    let (seed, draws) =
        lottery.held().filter(|_| run.sides.is_some() && !run.watch.is_stopped())?;
    // Only the number of pairs matters here, and with equal costs no time goes on the objective.
    let free = |_: Agent, _: Agent, _: usize| 0_i128;
    let options = roommates::Options::new().constraints(run.constraints).costs(&free);
    let control = &mut Control::new().node_limit(draws as u64 + HINT_NODES);
    let heap = Workspace::heap();
    let most = roommates::place_most_in(run.lists.instance(), seed, &options, control, &heap);
    let most = most.ok()?.solved()?;
    let poset = RotationPoset::new(lottery.instance(run.lists), &heap).ok()?.solved()?;

    let placed = matching.pairs().count();
    let more = match (most.value() - placed, bound_of(&most) - placed) {
        (_, 0) => None,
        (0, open) => Some(format!("may place up to {open} more")),
        (found, _) if most.is_proven() => Some(format!("places {found} more")),
        (found, open) => Some(format!("may place {found} to {open} more")),
    };
    let no_effect = "This draw has one stable matching, so the objective had no effect";
    match (poset.pair_count() == 0, more) {
        (true, Some(more)) => Some(format!("{no_effect}; --place-most uses it, and {more}.")),
        (true, None) => Some(format!("{no_effect}; --place-most uses it.")),
        (false, more) => Some(format!("--place-most {}.", more?)),
    }
}
