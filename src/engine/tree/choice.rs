//! Which step to branch on. Each function gives the branch to try first.

use crate::cost::Weight;
use crate::engine::params::{EDGE_PROMISE, LOOKAHEAD, STRENGTH_SAMPLE, UNDECIDED_BONUS};
use crate::engine::scaled::{Column, Scaled, equality, step_to};
use crate::engine::state::{Global, State, Step};
use crate::engine::view::{Local, View};
use crate::graph::{Lit, Table, Var};

/// Variables of which either is worth branching on while both are open: the ends of a crossing
/// pair, or twice a variable that several such pairs share.
pub(crate) type Crossing = [Var<Global>; 2];

/// The variable of the `crossings` whose branches promise most, if any is left in the view.
pub(super) fn on_crossing<W: Weight>(
    state: &State<'_, W>,
    view: &View<'_>,
    scaled: &Scaled<'_>,
    crossings: &[Crossing],
) -> Option<Step> {
    let local = |it: Var<Global>| view.local(state.resolve(it.even())).map(Lit::var);
    let left = crossings.iter().filter_map(|&[a, b]| Some([local(a)?, local(b)?]));
    most_promising(view, scaled, &mut left.flatten())
}

/// The variable whose branches promise most. The view is not empty.
pub(super) fn on_variable(view: &View<'_>, scaled: &Scaled<'_>) -> Step {
    let first = Step::fix(view.global(Var::new(0).even()));
    most_promising(view, scaled, &mut view.variables()).unwrap_or(first)
}

/// The column that promises most, where one that a linear programme has nearly decided promises
/// less. A priced edge promises as much as the lesser of its ends, since deciding it merges them.
pub(super) fn on_column(
    view: &View<'_>,
    scaled: &Scaled<'_>,
    values: &Table<'_, Var<Column>, f32>,
) -> Step {
    let strength = |it: Lit<Local>| strength(view, scaled, it.var());
    let scored = Var::all(values.len()).filter_map(|column| {
        let promise = match equality(view, column.even()) {
            (a, Some(b)) => EDGE_PROMISE * strength(a).min(strength(b)),
            (own, None) if scaled.is_anchored(view, own.var()) => {
                promise(view, scaled, own.var()).0
            }
            _ => return None,
        };
        Some((promise * (UNDECIDED_BONUS - values[column] * values[column]), column))
    });
    match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((_, column)) => step_to(view, column.even().flipped_if(values[column] < 0.0)),
        None => on_variable(view, scaled),
    }
}

fn most_promising(
    view: &View<'_>,
    scaled: &Scaled<'_>,
    variables: &mut dyn Iterator<Item = Var<Local>>,
) -> Option<Step> {
    let best = variables.map(|it| promise(view, scaled, it)).max_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, literal)| Step::fix(view.global(literal)))
}

/// The gains that a branch on `variable` settles at once, with a little for what lies behind them;
/// and its literal that settles less, and so is likelier to lead to a good solution.
fn promise(view: &View<'_>, scaled: &Scaled<'_>, variable: Var<Local>) -> (f32, Lit<Local>) {
    let weight = |it| scaled.field(it).abs() as f32 * (1.0 + LOOKAHEAD * view.degree(it) as f32);
    let [even, odd] = variable.literals().map(|it| view.neighbours(it).map(weight).sum::<f32>());
    let field = scaled.field(variable.even()) as f32;
    let prefers_odd = if odd == even { field < 0.0 } else { odd < even };
    (
        field.abs() + even + odd + strength(view, scaled, variable) + 1.0,
        variable.even().flipped_if(prefers_odd),
    )
}

/// The weight of a variable's priced edges, from the first few if it has very many.
fn strength(view: &View<'_>, scaled: &Scaled<'_>, variable: Var<Local>) -> f32 {
    let edges = scaled.incident(view, variable);
    let (count, sample) = (edges.len(), edges.take(STRENGTH_SAMPLE));
    let sampled = sample.len().max(1);
    sample.map(|it| scaled.gain(it.differ) as f32).sum::<f32>() * count as f32 / sampled as f32
}
