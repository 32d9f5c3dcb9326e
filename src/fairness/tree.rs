//! Depth-first search over the pairs, in an order that keeps each component together.

use super::reached::Reached;
use super::relaxation::Relaxation;
use super::sums::{Both, Incumbent, Mean, Sums, plus};
use crate::graph::{Digraph, Partial, Sides, Var};
use crate::model::Places;
use crate::sort::sort_by_key;
use crate::{Buffer, Control, Error, Subset, Workspace};

/// A relaxation goes over the later components again, at about so many nodes for each of their
/// pairs. With many components it mostly tells nothing new, so the nodes must pay for that first.
const RELAXATION_NODES: usize = 8;

/// So many relaxations of the whole poset are paid for in advance, and no more can be saved up.
const RELAXATIONS_AHEAD: usize = 64;

/// The most nodes between two relaxations that are paid for, for each pair of the poset.
const LONGEST_PAUSE: usize = 4;

/// A pair in the order of branching.
struct Step {
    pair: u32,
    /// For each sum, the greatest common divisor of what this pair and the later ones can add.
    strides: Both,
    /// How far the later components together must be above their floor, in the root's mean.
    excess: i128,
    /// How many pairs those have.
    later_pairs: usize,
}

/// A branch that is still to be taken.
#[derive(Clone, Copy)]
struct Pending {
    literal: u32,
    step: usize,
    trail: usize,
}

struct Tree<'a, 'w> {
    graph: &'a Digraph<'a>,
    sums: &'a Sums<'a>,
    order: Buffer<'w, Step>,
    partial: Partial<'w>,
    places: Places<'w>,
    /// The sums with every free pair at its odd literal.
    base: Both,
    /// Means, and the least that each could be if the free pairs were independent.
    floors: [(Mean, i128); 3],
    reached: Reached<'w>,
    /// The nodes that have passed and are not yet spent on relaxations.
    credit: usize,
    /// How many nodes to pass before the next relaxation, and how many were passed before the last.
    /// Each relaxation that closes nothing doubles that.
    pause: (usize, usize),
    best: Incumbent<'w>,
}

/// The best set found, and a bound that is its value unless `control` stopped the search.
pub(super) fn search<'w>(
    graph: &Digraph<'_>,
    sums: &Sums<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<(Incumbent<'w>, i128), Error> {
    let pairs = sums.even.len();
    let (mut best, partial) = (Incumbent::none(pairs, workspace)?, Partial::new(pairs, workspace)?);
    let mut places = Places::new(pairs, workspace)?;
    let root = Relaxation::new(graph, &partial, sums, sums.constant, &mut places, workspace)?;
    let (bound, mean) = root.solve(&mut best, control)?;
    if bound >= best.value {
        control.report(Some(bound), Some(bound));
        return Ok((best, bound));
    }
    let (cheapest, _) = root.least(mean, &mut best, control)?;
    drop(root);
    let floor = |mean: Mean| {
        let gains = sums.even.iter().map(|&even| mean.scaled(even).min(0));
        (mean, mean.scaled(sums.constant) + gains.sum::<i128>())
    };
    let mut tree = Tree {
        graph,
        sums,
        order: order(graph, sums, mean, &cheapest.chosen, workspace)?,
        partial,
        places,
        base: sums.constant,
        floors: [Mean::FIRST, Mean::SECOND, mean].map(floor),
        reached: Reached::new(),
        credit: most_credit(pairs),
        pause: (1, 1),
        best,
    };
    let mut bound = tree.rounded_up(bound, 0);
    if tree.explore(bound, control, workspace)? {
        bound = tree.best.value;
    }
    control.report(Some(tree.best.value), Some(bound));
    Ok((tree.best, bound))
}

/// `cheapest` has the least `mean`, and so the least in each component.
fn order<'w>(
    graph: &Digraph<'_>,
    sums: &Sums<'_>,
    mean: Mean,
    cheapest: &Subset<'_>,
    workspace: &Workspace<'w>,
) -> Result<Buffer<'w, Step>, Error> {
    let mut order = workspace.buffer(sums.even.len(), |pair| Step {
        pair: pair as u32,
        strides: [0; 2],
        excess: 0,
        later_pairs: 0,
    })?;
    let sides = Sides::new(graph, core::iter::empty(), workspace)?;
    let component = |step: &Step| sides.component(Var::new(step.pair));
    sort_by_key(&mut order, |step| (component(step), step.pair));
    let (mut strides, mut excess, mut later_pairs) = ([0; 2], 0, 0);
    for steps in order.chunk_by_mut(|a, b| component(a) == component(b)).rev() {
        let later = excess;
        for step in steps.iter_mut().rev() {
            strides = [0, 1].map(|sum| gcd(strides[sum], sums.even[step.pair as usize][sum].abs()));
            (step.strides, step.excess, step.later_pairs) = (strides, later, later_pairs);
            excess += sums.excess(cheapest.literal_of(step.pair), mean);
        }
        later_pairs += steps.len();
    }
    Ok(order)
}

fn most_credit(pairs: usize) -> usize {
    pairs.saturating_mul(RELAXATION_NODES * RELAXATIONS_AHEAD)
}

fn gcd(mut a: i128, mut b: i128) -> i128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

impl<'w> Tree<'_, 'w> {
    /// Searches until the best set reaches `bound` or is proven best. `false` if it was stopped.
    fn explore(
        &mut self,
        bound: i128,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<bool, Error> {
        let mut pending = workspace.with_capacity(self.order.len())?;
        let (mut step, mut is_lawful) = (0, true);
        while bound < self.best.value {
            control.report(Some(self.best.value), Some(bound));
            if control.should_stop_at_node() {
                return Ok(false);
            }
            self.credit = self.credit.saturating_add(1).min(most_credit(self.order.len()));
            step +=
                self.order[step..].iter().take_while(|it| !self.partial.is_free(it.pair)).count();
            let literal = if is_lawful && self.is_open(step, control, workspace)? {
                let literal = self.preferred(self.order[step].pair);
                pending.push(Pending {
                    literal: literal ^ 1,
                    step,
                    trail: self.partial.trail().len(),
                });
                literal
            } else {
                let Some(next) = pending.pop() else { break };
                self.account(next.trail, -1);
                self.partial.undo_to(next.trail);
                step = next.step;
                next.literal
            };
            let trail = self.partial.trail().len();
            is_lawful = self.partial.assume(self.graph, literal).is_ok();
            self.account(trail, 1);
        }
        Ok(true)
    }

    /// Whether the node, whose first free pair is at `step`, may hold a better set than is known.
    fn is_open(
        &mut self,
        step: usize,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<bool, Error> {
        if step == self.order.len() {
            self.best.offer(self.base, self.partial.held(), core::iter::empty());
            return Ok(false);
        }
        let [(_, first), (_, second), (mean, floor)] = self.floors;
        let floor = first.max(second).max(mean.bound(floor + self.order[step].excess));
        let is_at_cut = self.partial.trail().len() == step;
        if self.rounded_up(floor, step) >= self.best.value
            || (is_at_cut && self.reached.has_beaten(step, self.base, workspace))
        {
            return Ok(false);
        }
        let price = RELAXATION_NODES.saturating_mul(self.order[step].later_pairs);
        if self.pause.0 > 0 || self.credit < price {
            self.pause.0 = self.pause.0.saturating_sub(1);
            return Ok(true);
        }
        self.credit -= price;
        let Self { graph, partial, sums, base, places, best, .. } = self;
        let (bound, _) = Relaxation::new(graph, partial, sums, *base, places, workspace)?
            .solve(best, control)?;
        let is_open = self.rounded_up(bound, step) < self.best.value;
        let pause = if is_open {
            (2 * self.pause.1 + 1).min(LONGEST_PAUSE * self.order.len())
        } else {
            self.pause.1 / 4
        };
        self.pause = (pause, pause);
        Ok(is_open)
    }

    /// The least value from `bound` up that either sum can take, given its stride from `step` on.
    fn rounded_up(&self, bound: i128, step: usize) -> i128 {
        let strides = self.order.get(step).map_or([0; 2], |step| step.strides);
        let next = |sum: usize| match strides[sum] {
            0 if self.base[sum] < bound => i128::MAX,
            0 => self.base[sum],
            stride => bound + (self.base[sum] - bound).rem_euclid(stride),
        };
        next(0).min(next(1))
    }

    /// The literal that is cheaper by the root's mean, or else for the sum that is the higher.
    fn preferred(&self, pair: u32) -> u32 {
        let [(_, first), (_, second), (mean, _)] = self.floors;
        let even = self.sums.even[pair as usize];
        2 * pair + u32::from((mean.scaled(even), even[usize::from(second > first)]) > (0, 0))
    }

    /// Counts the literals of the trail from `start` on as held, or with a `sign` of -1 as free again.
    fn account(&mut self, start: usize, sign: i128) {
        for &literal in &self.partial.trail()[start..] {
            self.base = plus(self.base, self.sums.of(literal).map(|it| sign * it));
            for (mean, floor) in &mut self.floors {
                *floor += sign * self.sums.excess(literal, *mean);
            }
        }
    }
}
