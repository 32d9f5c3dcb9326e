//! The best weighted mean as a bound, and a good solution from the two subsets that attain it.

use super::sums::{Both, Incumbent, Mean, Sums, minus, plus};
use crate::graph::{Digraph, Lit, Partial, StrongComponents, Var};
use crate::model::{Free, FreePart, Places, Request};
use crate::{Control, Error, Subset, Workspace, engine};

/// The most means that are tried at one node. Each is the secant's step, so few are needed.
const MOST_MEANS: usize = 16;

/// What is still free at a node of the search.
pub(super) struct Relaxation<'a, 'w> {
    sums: &'a Sums<'a>,
    held: &'a Subset<'a>,
    /// The sums with every free pair at its odd literal.
    base: Both,
    part: FreePart<'a>,
    workspace: &'a Workspace<'w>,
}

/// A complete closed set of the free pairs.
pub(super) struct Point<'w> {
    pub(super) chosen: Subset<'w>,
    sums: Both,
}

impl<'a, 'w> Relaxation<'a, 'w> {
    pub(super) fn new(
        graph: &Digraph<'_>,
        partial: &'a Partial<'a>,
        sums: &'a Sums<'a>,
        base: Both,
        places: &'a mut Places<'_>,
        workspace: &'a Workspace<'w>,
    ) -> Result<Self, Error> {
        let part = FreePart::new(graph, partial, Var::all(sums.even.len()), places, workspace)?;
        Ok(Self { sums, held: partial.held(), base, part, workspace })
    }

    /// A bound on the node, and the last mean tried. Offers `best` what it meets on the way.
    pub(super) fn solve(
        &self,
        best: &mut Incumbent<'_>,
        control: &mut Control<'_>,
    ) -> Result<(i128, Mean), Error> {
        let (mut low, first_bound) = self.least(Mean::FIRST, best, control)?;
        let (mut high, second_bound) = self.least(Mean::SECOND, best, control)?;
        let (mut bound, mut mean) = (first_bound.max(second_bound), Mean::EVEN);
        for _ in 0..MOST_MEANS {
            if bound >= best.value {
                return Ok((bound, mean));
            }
            mean = Mean::level_between(low.sums, high.sums);
            let (point, its_bound) = self.least(mean, best, control)?;
            bound = bound.max(its_bound);
            if control.is_stopped()
                || mean.scaled(point.sums) >= mean.scaled(low.sums).min(mean.scaled(high.sums))
            {
                break;
            }
            let end = if point.sums[0] < point.sums[1] { &mut low } else { &mut high };
            *end = point;
        }
        self.offer(&self.best_between(low, &high)?, best);
        Ok((bound, mean))
    }

    /// The set with the least mean, and the bound that follows.
    pub(super) fn least(
        &self,
        mean: Mean,
        best: &mut Incumbent<'_>,
        control: &mut Control<'_>,
    ) -> Result<(Point<'w>, i128), Error> {
        let gain = |variable: Var| Ok(-mean.scaled(self.sums.of(variable.even().code())));
        let mut terms = self.part.terms(gain, core::iter::empty(), self.workspace)?;
        terms.objective.constant = mean.scaled(self.base);
        let found = control.muted(|control| {
            self.part.optimize(&terms, engine::full(), Request::default(), control, self.workspace)
        })?;
        let sums = found.chosen.indices().map(|literal| self.cost(literal)).fold(self.base, plus);
        let point = Point { chosen: found.chosen, sums };
        self.offer(&point, best);
        Ok((point, mean.bound(found.lower_bound)))
    }

    /// The best set on a shortest path from one to the other, which swaps a pair at each step.
    fn best_between(&self, mut from: Point<'w>, to: &Point<'_>) -> Result<Point<'w>, Error> {
        let mut steps = self.workspace.with_capacity(self.part.len())?;
        steps.extend(to.chosen.indices().filter(|&literal| !from.chosen.has(literal)));
        let components = StrongComponents::new(&self.part.hard, self.workspace)?;
        components.sort_rising(&mut steps);
        let (mut sums, mut taken) = (from.sums, 0);
        for (count, &literal) in (1..).zip(steps.iter()) {
            sums = plus(sums, minus(self.cost(literal), self.cost(literal ^ 1)));
            // Literals on a cycle, which only a lawless poset has, are taken together.
            let is_closed =
                steps.get(count).is_none_or(|&next| components.of(next) != components.of(literal));
            if is_closed && sums[0].max(sums[1]) < from.sums[0].max(from.sums[1]) {
                (from.sums, taken) = (sums, count);
            }
        }
        steps[..taken].iter().for_each(|&literal| from.chosen.choose(literal));
        Ok(from)
    }

    fn offer(&self, point: &Point<'_>, best: &mut Incumbent<'_>) {
        best.offer(point.sums, self.held, self.part.lift(&point.chosen).map(Lit::code));
    }

    /// Of a literal of the free part.
    fn cost(&self, literal: u32) -> Both {
        self.sums.of(self.part.outer(Lit::<Free>::new(literal)).code())
    }
}
