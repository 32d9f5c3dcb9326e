//! Narrow components, which variable elimination solves outright for any costs.

use crate::cost::Weight;
use crate::engine::meter::Meter;
use crate::engine::params::{ENTRIES_PER_STEP, SPARE_ENTRIES};
use crate::engine::primal::Candidate;
use crate::engine::state::State;
use crate::engine::view::{Local, View};
use crate::graph::{Key, Lit, Plan, Semiring, Var};
use crate::{Error, Workspace};

/// What came of an attempt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Eliminated {
    /// The candidate is a best solution.
    Solved,
    NoSolution,
    /// The view is too wide, or the search was stopped.
    GaveUp,
}

/// Gains under maximum and plus, where `None` is forbidden. The conflicts are the first edges.
struct Gains<'a, W> {
    state: &'a State<'a, W>,
    view: &'a View<'a>,
}

impl<W: Weight> Semiring for Gains<'_, W> {
    type Value = Option<W>;

    fn of_variable(&self, variable: u32) -> Result<[Option<W>; 2], Error> {
        let gain = self.state.gain(self.view.global(Var::new(variable).even()))?;
        Ok([Some(gain), Some(W::zero())])
    }

    fn of_edge(&self, edge: u32) -> Result<[Option<W>; 4], Error> {
        let ([a, b], both) = match (edge as usize).checked_sub(self.view.conflicts.len()) {
            Some(at) => {
                (self.view.priced[at], Some(self.state.price(self.view.edges[at]).negated()?))
            }
            None => (self.view.conflicts[edge as usize], None),
        };
        let mut table = core::array::from_fn(|_| Some(W::zero()));
        table[usize::from(a.is_odd()) + 2 * usize::from(b.is_odd())] = both;
        Ok(table)
    }

    #[inline]
    fn copy(value: &Option<W>) -> Result<Option<W>, Error> {
        value.as_ref().map(W::try_clone).transpose()
    }

    #[inline]
    fn multiply(product: &mut Option<W>, factor: &Option<W>) -> Result<(), Error> {
        match (&mut *product, factor) {
            (Some(sum), Some(gain)) => sum.try_add(gain)?,
            _ => *product = None,
        }
        Ok(())
    }

    #[inline]
    fn sum([even, odd]: &mut [Option<W>; 2]) -> Result<Option<W>, Error> {
        Ok(even.take().max(odd.take()))
    }
}

/// Makes `candidate` a best solution of the view, if that takes at most `allowance` steps.
pub(crate) fn eliminate<W: Weight>(
    state: &State<'_, W>,
    view: &View<'_>,
    candidate: &mut Candidate<'_>,
    allowance: u64,
    meter: &mut Meter<'_, '_>,
    workspace: &Workspace<'_>,
) -> Result<Eliminated, Error> {
    let size = view.size();
    meter.spend(8 * size.total());
    let mut edges = workspace.with_capacity(size.conflicts + size.priced)?;
    let variables = |ends: &[Lit<Local>; 2]| ends.map(|end| end.var().code());
    edges.extend(view.conflicts.iter().chain(view.priced.iter()).map(variables));
    let most_entries = size.total().saturating_mul(ENTRIES_PER_STEP).saturating_add(SPARE_ENTRIES);
    let Some(plan) = Plan::new(size.variables, edges, allowance, most_entries, workspace)? else {
        return Ok(Eliminated::GaveUp);
    };
    let mut poll = |steps| {
        meter.spend(steps);
        !meter.is_stopped()
    };
    let gains = Gains { state, view };
    let Some(tables) = plan.evaluate(&gains, &mut poll, workspace)? else {
        return Ok(Eliminated::GaveUp);
    };
    if plan.totals(&tables).any(Option::is_none) {
        return Ok(Eliminated::NoSolution);
    }
    let mut is_odd = workspace.filled(size.variables, false)?;
    plan.trace(&gains, &tables, &mut is_odd, |[even, odd]| odd > even)?;
    candidate.set(view, |even| !is_odd[even.var().index()]);
    Ok(Eliminated::Solved)
}
