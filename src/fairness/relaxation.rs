//! The best weighted mean as a bound, and a good solution from the two subsets that attain it.

use super::sums::{Both, Incumbent, Mean, Sums, minus, plus};
use crate::graph::{Digraph, Partial, StrongComponents};
use crate::model::{Objective, Problem};
use crate::{Buffer, Control, Error, Subset, Violation, Workspace, search};

/// The most means that are tried at one node. Each is the secant's step, so few are needed.
const MOST_MEANS: usize = 16;

/// What is still free at a node of the search.
pub(super) struct Relaxation<'a, 'w> {
    sums: &'a Sums<'a>,
    held: &'a Subset<'a>,
    /// The sums with every free pair at its odd literal.
    base: Both,
    /// The free pairs, and the graph in which pair `i` is the `i`th of them.
    pairs: Buffer<'w, u32>,
    graph: Digraph<'w>,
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
        workspace: &'a Workspace<'w>,
    ) -> Result<Self, Error> {
        let mut places = workspace.filled(sums.even.len(), 0)?;
        let (pairs, graph) =
            partial.free_part(graph, 0..places.len() as u32, &mut places, workspace)?;
        Ok(Self { sums, held: partial.held(), base, pairs, graph, workspace })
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
        let gains =
            self.workspace.buffer(self.pairs.len(), |at| -mean.scaled(self.cost(2 * at as u32)))?;
        let objective = Objective { gains, constant: mean.scaled(self.base) };
        let problem = Problem::new(&self.graph, &objective);
        let found = control.muted(|control| search::optimize(&problem, control, self.workspace))?;
        let found = found.ok_or(Violation::NoSubset)?;
        let sums = found.chosen.indices().map(|literal| self.cost(literal)).fold(self.base, plus);
        let point = Point { chosen: found.chosen, sums };
        self.offer(&point, best);
        Ok((point, mean.bound(found.lower_bound)))
    }

    /// The best set on a shortest path from one to the other, which swaps a pair at each step.
    fn best_between(&self, mut from: Point<'w>, to: &Point<'_>) -> Result<Point<'w>, Error> {
        let mut steps = self.workspace.with_capacity(self.pairs.len())?;
        steps.extend(to.chosen.indices().filter(|&literal| !from.chosen.has(literal)));
        let components = StrongComponents::new(&self.graph, self.workspace)?;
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
        best.offer(
            point.sums,
            self.held,
            point.chosen.indices().map(|literal| self.outer(literal)),
        );
    }

    fn outer(&self, literal: u32) -> u32 {
        2 * self.pairs[literal as usize / 2] + (literal & 1)
    }

    fn cost(&self, literal: u32) -> Both {
        self.sums.of(self.outer(literal))
    }
}
