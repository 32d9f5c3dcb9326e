//! The complete closed subsets in order of cost, by Lawler's method.
//!
//! A *region* is the subsets that meet some assumptions. Once its cheapest is listed, each of the
//! others lacks one of that subset's maximal free literals, its *turns*. The first turn that they
//! lack divides them into new regions, each of which is priced and queued.
//!
//! Most turns are priced without a search. Take any set of a turn's region, and undo its swaps of
//! the turn and of what lies below it. That gives a set of the old region, which costs no less than
//! the cheapest. So if no free literal below the turn is dearer than its dual, it is best to swap the
//! turn alone. Otherwise, or with priced edges, the free pairs connected to the turn are searched.

mod queue;
mod turns;

use crate::cost::Weight;
use crate::graph::{Digraph, Lit, NONE, Partial, Var};
use crate::memory::{Footprint, allocate};
use crate::model::{Found, FreePart, Incidence, Optimizer, Places, PricedEdge, Request, Shape};
use crate::model::{Size, Terms, fixing_footprint, honouring};
use crate::{Buffer, Control, Error, Subset, Violation, Workspace};

/// Lists the solutions of a problem whose hard edges are a mirror poset.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub(crate) struct Ranking<'w, W> {
    hard: Digraph<'w>,
    terms: Terms<'w, W>,
    incidence: Incidence<'w>,
    optimizer: Optimizer<W>,
    shape: Shape,
    /// What the region in hand assumes. Every region assumes the first `given` of its trail.
    fixed: Partial<'w>,
    given: usize,
    turns: Buffer<'w, Turn>,
    /// A binary heap of the regions not yet listed from, as their least cost and their turn.
    queue: Buffer<'w, (W, u32)>,
    /// The region last listed from and its cheapest set, until the rest of it is queued.
    undivided: Option<(u32, Found<'w, W>)>,
    has_begun: bool,
}

/// Stands for the part of region `parent` that holds the turns from `first` up to this one, and
/// lacks this one. The region of all subsets is `NONE`.
#[derive(Clone, Copy, Debug)]
struct Turn {
    literal: Lit,
    first: u32,
    parent: u32,
}

impl<'w, W: Weight> Ranking<'w, W> {
    /// Of the solutions that hold what is `fixed`.
    pub(crate) fn new(
        hard: Digraph<'w>,
        terms: Terms<'w, W>,
        fixed: Partial<'w>,
        optimizer: Optimizer<W>,
        shape: Shape,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        Ok(Self {
            incidence: Incidence::new(hard.node_count() / 2, &terms.priced, workspace)?,
            given: fixed.trail().len(),
            turns: Buffer::new(),
            queue: Buffer::new(),
            undivided: None,
            has_begun: false,
            hard,
            terms,
            optimizer,
            shape,
            fixed,
        })
    }

    /// Without what it is given, and with `results` sets, each of whose searches takes `optimizer`.
    pub(crate) const fn footprint(size: Size, results: usize, optimizer: Footprint) -> Footprint {
        let (variables, regions) = (size.variables, results.saturating_mul(size.variables));
        let division = turns::footprint(variables)
            .and::<(Lit, W)>(variables)
            .then(Nearby::footprint(variables))
            .then(fixing_footprint::<W>(size))
            .then(optimizer);
        // Each result is made, as literals and as elements, while the one before is alive.
        Incidence::footprint(variables, size.priced)
            .then(Footprint::reserved::<Turn>(regions))
            .then(Footprint::reserved::<(W, u32)>(regions))
            .then(Subset::footprint(2 * variables).times(results.saturating_mul(2)))
            .then(division)
    }

    /// Makes room for all that listing `results` sets can queue.
    pub(crate) fn reserve(
        &mut self,
        results: usize,
        workspace: &Workspace<'w>,
    ) -> Result<(), Error> {
        let regions = results.saturating_mul(self.terms.objective.gains.len());
        self.turns.reserve(regions, workspace)?;
        Ok(self.queue.reserve(regions, workspace)?)
    }

    /// What `read` makes of the cheapest set not yet listed, or `None` after the last. After an
    /// error, its own too, that set is still the next.
    pub(crate) fn next<T>(
        &mut self,
        start: Option<&Subset<'_>>,
        read: impl FnOnce(&Found<'_, W>) -> Result<T, Error>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Option<T>, Error> {
        if let Some((region, cheapest)) = self.undivided.take() {
            let divided =
                control.muted(|control| self.divide(region, &cheapest, control, workspace));
            divided.inspect_err(|_| self.undivided = Some((region, cheapest)))?;
        }
        let region = match self.queue.first() {
            _ if !self.has_begun => NONE,
            Some(&(_, region)) => region,
            None => return Ok(None),
        };
        self.enter(region)?;
        let request = Request { shape: self.shape, fixed: Some(&self.fixed), start, budget: None };
        let problem = self.terms.problem(&self.hard);
        let found = honouring()(self.optimizer, &problem, request, control, workspace)?;
        let found = proven(found.ok_or(Violation::NoSubset)?)?;
        let result = read(&found)?;
        queue::pop_least(&mut self.queue);
        self.undivided = Some((region, found));
        self.has_begun = true;
        Ok(Some(result))
    }

    /// Assumes just what `region` does.
    fn enter(&mut self, mut region: u32) -> Result<(), Error> {
        self.fixed.undo_to(self.given);
        while let Some(&Turn { literal, first, parent }) = self.turns.get(region as usize) {
            self.assume(!literal)?;
            (first..region).try_for_each(|held| self.assume(self.turns[held as usize].literal))?;
            region = parent;
        }
        Ok(())
    }

    fn assume(&mut self, literal: Lit) -> Result<(), Error> {
        self.fixed.assume(&self.hard, literal.code()).map_err(|_| Violation::NoSubset.into())
    }

    /// Queues all of `region` but its cheapest set, or on an error none of it.
    fn divide(
        &mut self,
        region: u32,
        cheapest: &Found<'_, W>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<(), Error> {
        if control.should_stop() {
            return Err(Error::Stopped);
        }
        self.enter(region)?;
        let entered = self.fixed.trail().len();
        let turns = turns::in_order(&self.hard, &cheapest.chosen, &mut self.fixed, workspace)?;
        self.fixed.undo_to(entered);
        let mut costs = workspace.buffer(turns.len(), |at| (Lit::new(turns[at]), W::zero()))?;
        drop(turns);
        let mut nearby = Nearby::new(self.terms.objective.gains.len(), workspace)?;
        nearby.swapped.words_mut().copy_from_slice(cheapest.chosen.words());
        for &mut (turn, ref mut cost) in costs.iter_mut() {
            let mark = self.fixed.trail().len();
            self.assume(turn)?;
            *cost = self.cost_of_swap(turn, cheapest, &mut nearby.swapped)?;
            if !self.terms.priced.is_empty() || self.holds_a_loss_since(mark) {
                self.fixed.undo_to(mark);
                self.assume(!turn)?;
                *cost = self.search_near(turn, cost, &mut nearby, control, workspace)?;
                self.fixed.undo_to(mark);
                self.assume(turn)?;
            }
            nearby.swapped.take(turn);
        }
        self.enqueue(region, costs, workspace)
    }

    /// Makes `swapped`, a copy of the cheapest set, hold the dual of `turn`, and gives its cost.
    fn cost_of_swap(
        &self,
        turn: Lit,
        cheapest: &Found<'_, W>,
        swapped: &mut Subset<'_>,
    ) -> Result<W, Error> {
        swapped.take(!turn);
        let mut cost = cheapest.cost.plus(&self.terms.objective.gain(turn.code())?)?;
        for edge in self.incidence.edges_at(turn.var(), &self.terms.priced) {
            edge.paid_by(&cheapest.chosen).map_or(Ok(()), |price| cost.try_sub(price))?;
            edge.paid_by(swapped).map_or(Ok(()), |price| cost.try_add(price))?;
        }
        Ok(cost)
    }

    /// Whether a literal that was assumed after `mark` costs more than its dual.
    fn holds_a_loss_since(&self, mark: usize) -> bool {
        self.fixed.trail()[mark..].iter().any(|&literal| {
            let sign = self.terms.objective.gains[literal as usize / 2].sign();
            if literal % 2 == 0 { sign.is_lt() } else { sign.is_gt() }
        })
    }

    /// The least cost under the assumptions, which the set that has `turn` swapped meets at `cost`.
    fn search_near(
        &self,
        turn: Lit,
        cost: &W,
        nearby: &mut Nearby<'_>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<W, Error> {
        if control.should_stop() {
            return Err(Error::Stopped);
        }
        let Self { hard, terms: whole, incidence, fixed, .. } = self;
        nearby.find(turn.var(), self);
        let variables = nearby.variables[1..].iter().copied();
        let part = FreePart::new(hard, fixed, variables.clone(), &mut nearby.places, workspace)?;
        let is_fixed = |variable: Var| !fixed.is_free(variable.code());
        let edges = incidence.edges_of(variables, is_fixed, &whole.priced);
        let gain = |variable: Var| whole.objective.gain(variable.even().code());
        let mut terms = part.terms(gain, edges, workspace)?;
        let start = part.calibrate(&mut terms, &nearby.swapped, cost, workspace)?;

        let request = Request { shape: self.shape, start: Some(&start), ..Request::default() };
        Ok(proven(part.optimize(&terms, self.optimizer, request, control, workspace)?)?.cost)
    }

    fn enqueue(
        &mut self,
        parent: u32,
        mut costs: Buffer<'w, (Lit, W)>,
        workspace: &Workspace<'w>,
    ) -> Result<(), Error> {
        Error::check_limit("queued subsets", self.turns.len() + costs.len(), NONE as usize)?;
        self.turns.reserve(costs.len(), workspace)?;
        self.queue.reserve(costs.len(), workspace)?;
        let first = self.turns.len() as u32;
        for (literal, cost) in costs.iter_mut() {
            queue::push(&mut self.queue, (cost.take(), self.turns.len() as u32));
            self.turns.push(Turn { literal: *literal, first, parent });
        }
        Ok(())
    }
}

/// Scratch for searching near a turn, in time that follows the size of its component.
struct Nearby<'w> {
    /// The cheapest set, with the turn in hand swapped.
    swapped: Subset<'w>,
    seen: Subset<'w>,
    /// The turn's variable, and then the free ones that are connected to it.
    variables: Buffer<'w, Var>,
    places: Places<'w>,
}

allocate! {
    impl['w] Nearby<'w> => (variables: usize) {
        swapped: subset(2 * variables),
        seen: subset(variables),
        variables: room(variables),
        places: part(Places, variables),
    }
}

impl Nearby<'_> {
    fn find<W>(&mut self, start: Var, ranking: &Ranking<'_, W>) {
        let Ranking { hard, terms, incidence, fixed, .. } = ranking;
        self.variables.iter().for_each(|variable| self.seen.remove(variable.code()));
        self.variables.clear();
        self.variables.push(start);
        let mut done = 0;
        while let Some(&variable) = self.variables.get(done) {
            done += 1;
            let heads = hard.pair_heads(variable.code()).iter().copied().map(Lit::new);
            let edges = incidence.edges_at(variable, &terms.priced);
            for near in heads.chain(edges.flat_map(|edge: &PricedEdge<W>| edge.ends)).map(Lit::var)
            {
                if fixed.is_free(near.code()) && self.seen.insert_new(near.code()) {
                    self.variables.push(near);
                }
            }
        }
    }
}

fn proven<W: Eq>(found: Found<'_, W>) -> Result<Found<'_, W>, Error> {
    if found.cost == found.lower_bound { Ok(found) } else { Err(Error::Stopped) }
}
