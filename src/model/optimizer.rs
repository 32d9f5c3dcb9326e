//! What every optimiser is asked, and how each is compiled only once.

use super::free_part::{FreePart, Places};
use super::objective::Found;
use super::problem::{Problem, Size};
use crate::cost::Weight;
use crate::graph::{Partial, Var};
use crate::memory::Footprint;
use crate::{Control, Error, Subset, Workspace};

/// Gives a cheapest solution of a problem, or `None` if it has none. If it is stopped, it gives the
/// best so far and a bound. A program links only the optimisers that it names.
pub(crate) type Optimizer<W> = for<'w> fn(
    &Problem<'_, W>,
    Request<'_>,
    &mut Control<'_>,
    &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error>;

/// What is known of a problem's hard edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shape {
    /// They may have cycles and forced literals.
    #[default]
    Any,
    /// They were given as a mirror poset.
    Poset,
    /// They were given as the covers of one.
    Covers,
}

/// All that an optimiser is told besides the problem. Only [`honouring`] reads what is fixed, and keeps
/// the promise about the start.
#[derive(Clone, Copy, Default)]
pub(crate) struct Request<'a> {
    pub(crate) shape: Shape,
    /// Literals that the solution must hold.
    pub(crate) fixed: Option<&'a Partial<'a>>,
    /// A complete set of literals that is likely to be near a cheapest one. It need not be closed.
    /// If it is a solution, the answer costs no more.
    pub(crate) start: Option<&'a Subset<'a>>,
    /// The search may end once it is known whether the optimum is at most this.
    pub(crate) budget: Option<i128>,
}

/// Runs an optimiser so that it keeps to what is fixed, and gives no worse than a start that is a
/// solution.
pub(crate) type Honouring<W> = for<'w> fn(
    Optimizer<W>,
    &Problem<'_, W>,
    Request<'_>,
    &mut Control<'_>,
    &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error>;

compile_once! {
    /// A search with no option does not name it, and so does not link it.
    honouring: Honouring = honour(optimize)
}

fn honour<'w, W: Weight>(
    optimize: Optimizer<W>,
    problem: &Problem<'_, W>,
    request: Request<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error> {
    let found = match request.fixed {
        Some(fixed) => optimize_rest(optimize, problem, fixed, request, control, workspace)?,
        None => optimize(problem, request, control, workspace)?,
    };
    let Some(mut found) = found else { return Ok(None) };
    if let Some(start) = request.start.filter(|_| found.cost != found.lower_bound) {
        let is_fixed = |fixed: &Partial<'_>| fixed.trail().iter().all(|&held| start.has(held));
        if request.fixed.is_none_or(is_fixed) && problem.hard.broken_arc(start).is_none() {
            let cost = problem.cost(start)?;
            if cost < found.cost {
                found.chosen.words_mut().copy_from_slice(start.words());
                found.cost = cost;
                control.report(found.cost.to_integer(), found.lower_bound.to_integer());
            }
        }
    }
    Ok(Some(found))
}

/// Optimises what `fixed` leaves free.
fn optimize_rest<'w, W: Weight>(
    optimize: Optimizer<W>,
    problem: &Problem<'_, W>,
    fixed: &Partial<'_>,
    request: Request<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Option<Found<'w, W>>, Error> {
    let variables = Var::all(problem.variable_count());
    let mut chosen = fixed.held().copy_in(workspace)?;
    for variable in variables.clone().filter(|variable| fixed.is_free(variable.code())) {
        chosen.take(request.start.map_or(variable.even(), |start| start.held(variable)));
    }
    let places = &mut Places::new(variables.len(), workspace)?;
    let part = FreePart::new(problem.hard, fixed, variables, places, workspace)?;
    let gain = |variable: Var| problem.objective.gain(variable.even().code());
    let mut terms = part.terms(gain, problem.priced.iter(), workspace)?;
    let start = part.calibrate(&mut terms, &chosen, &problem.cost(&chosen)?, workspace)?;

    let request = Request { fixed: None, start: request.start.map(|_| &start), ..request };
    let found = part.optimize(&terms, optimize, request, control, workspace)?;
    part.lift(&found.chosen).for_each(|literal| chosen.take(literal));
    Ok(Some(Found { chosen, ..found }))
}

/// Of what [`honour`] takes before the optimiser runs, where literals are fixed.
pub(crate) const fn fixing_footprint<W: Weight>(size: Size) -> Footprint {
    Subset::footprint(2 * size.variables)
        .then(Places::footprint(size.variables))
        .then(FreePart::footprint::<W>(size))
}

/// Defines `fn $name<W>() -> $pointer<W>` for a generic function, whose arguments are those of an
/// [`Optimizer`] after any `$inner` one. For the integers it gives code that is compiled here, and not
/// again in each crate that calls it.
macro_rules! compile_once {
    ($(#[$doc:meta])* $name:ident: $pointer:ident = $generic:ident($($inner:ident)?)) => {
        $(#[$doc])*
        #[inline(always)]
        pub(crate) fn $name<W: $crate::cost::Weight>() -> $pointer<W> {
            use $crate::cost::{PerWeight, Weight};

            $crate::model::compile_once!(@entry narrow<>(i64) = $generic($($inner)?));
            $crate::model::compile_once!(@entry wide<>(i128) = $generic($($inner)?));
            $crate::model::compile_once!(@entry vector<V>(V) = $generic($($inner)?));

            struct Entries;

            impl PerWeight for Entries {
                type Of<V: Weight> = $pointer<V>;

                #[inline(always)]
                fn narrow() -> $pointer<i64> {
                    narrow
                }

                #[inline(always)]
                fn wide() -> $pointer<i128> {
                    wide
                }

                #[inline(always)]
                fn vector<V: Weight>() -> $pointer<V> {
                    vector::<V>
                }
            }

            W::pick::<Entries>()
        }
    };
    (@entry $entry:ident<$($parameter:ident)?>($weight:ty) = $generic:ident($($inner:ident)?)) => {
        #[inline(never)]
        fn $entry<'w $(, $parameter: Weight)?>(
            $($inner: $crate::model::Optimizer<$weight>,)?
            problem: &$crate::model::Problem<'_, $weight>,
            request: $crate::model::Request<'_>,
            control: &mut $crate::Control<'_>,
            workspace: &$crate::Workspace<'w>,
        ) -> Result<Option<$crate::model::Found<'w, $weight>>, $crate::Error> {
            $generic($($inner,)? problem, request, control, workspace)
        }
    };
}

pub(crate) use compile_once;
