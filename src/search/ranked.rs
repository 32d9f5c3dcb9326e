//! The complete closed subsets in order of cost, by Lawler's method.
//!
//! A *region* is the subsets that meet some assumptions. Once its cheapest is listed, each of the
//! others lacks one of that subset's maximal free literals, its *turns*. The first turn that they
//! lack divides them into new regions, each of which is priced and queued. A turn changes only its
//! own connected component, so pricing searches no more than that.

use super::assuming::Assumed;
use crate::cost::{Arithmetic, Cost};
use crate::poset::{Found, NONE, Objective, Paired, Partial, spread};
use crate::{Buffer, ClosureCostOracle, Control, Error, MirrorPoset, Solution};
use crate::{Subset, Violation, Workspace};

/// Lists the complete closed subsets from the cheapest on, doing the work as each is asked for.
///
/// # Errors
/// If the oracle has another number of costs, a sum overflows, the poset is seen to break a law, or
/// memory runs out.
///
/// ```
/// use mirror_poset::{Control, Element, Workspace, search};
#[doc = crate::poset::example!()]
/// let mut ranked = search::ranked(&poset, &[-2, 0, 1, 0, -9, 0], &workspace)?;
/// let mut costs = Vec::new();
/// while let Some(next) = ranked.advance(&mut Control::new(), &workspace)? {
///     costs.push(*next.cost());
/// }
/// assert_eq!(costs, [-9, -2, 0, 1]);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn ranked<'w, O: ClosureCostOracle + ?Sized>(
    poset: &impl MirrorPoset,
    costs: &O,
    workspace: &Workspace<'w>,
) -> Result<Ranked<'w, O::Cost>, Error> {
    let paired = Paired::new(poset, workspace)?;
    Ok(Ranked {
        objective: paired.objective(costs, workspace)?,
        assumed: Assumed::new(Partial::new(&paired.graph, workspace)?, workspace)?,
        paired,
        turns: Buffer::new(),
        queue: Buffer::new(),
        undivided: None,
        latest: None,
    })
}

/// Lists subsets in order of cost. Made by [`ranked`].
#[derive(Debug)]
pub struct Ranked<'w, C: Cost> {
    paired: Paired<'w>,
    objective: Objective<'w, C::Weight>,
    assumed: Assumed<'w>,
    turns: Buffer<'w, Turn>,
    /// A binary heap of the regions not yet listed from, as their least cost and their turn.
    queue: Buffer<'w, (C::Weight, u32)>,
    /// The region last listed from and its cheapest set, until the rest of it is queued.
    undivided: Option<(u32, Found<'w, C::Weight>)>,
    /// The subset last listed, and the cost of the first.
    latest: Option<(Solution<'w, C>, C::Weight)>,
}

/// Stands for the part of region `parent` that holds the turns from `first` up to this one, and
/// lacks this one. The region of all subsets is `NONE`.
#[derive(Clone, Copy, Debug)]
struct Turn {
    literal: u32,
    first: u32,
    parent: u32,
}

impl<'w, C: Cost> Ranked<'w, C> {
    /// The cheapest subset not yet listed, or `None` after the last. Its lower bound is the cost of
    /// the first, so it counts as optimal if it ties with that.
    ///
    /// Takes one search of the poset, and one search of a connected component for each neighbour of
    /// the subset before. It keeps a cost and 16 bytes for each such neighbour.
    ///
    /// # Errors
    /// [`Error::Stopped`], or as [`ranked`]. Nothing is lost: the call may be made again.
    pub fn advance(
        &mut self,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Option<&Solution<'w, C>>, Error> {
        if let Some((region, cheapest)) = self.undivided.take() {
            let divided =
                control.muted(|control| self.divide(region, &cheapest, control, workspace));
            divided.inspect_err(|_| self.undivided = Some((region, cheapest)))?;
        }
        let region = match (&self.latest, self.queue.first()) {
            (None, _) => NONE,
            (_, Some(&(_, region))) => region,
            (_, None) => return Ok(None),
        };
        self.enter(region)?;
        let found =
            self.assumed.optimize(&self.paired.graph, &self.objective, control, workspace)?;
        let found = proven(found)?;
        let least = self.latest.as_ref().map_or(&found.cost, |(_, least)| least).try_clone()?;
        let subset = self.paired.elements(&found.chosen, workspace)?;
        let solution = Solution::new(subset, found.cost.try_clone()?, least.try_clone()?)?;
        pop_least(&mut self.queue);
        self.undivided = Some((region, found));
        Ok(Some(&self.latest.insert((solution, least)).0))
    }

    /// Assumes just what `region` does.
    fn enter(&mut self, mut region: u32) -> Result<(), Error> {
        self.assumed.partial.undo_to(0);
        while let Some(&Turn { literal, first, parent }) = self.turns.get(region as usize) {
            self.assume(literal ^ 1)?;
            (first..region).try_for_each(|held| self.assume(self.turns[held as usize].literal))?;
            region = parent;
        }
        Ok(())
    }

    fn assume(&mut self, literal: u32) -> Result<(), Error> {
        let assumed = self.assumed.partial.assume(&self.paired.graph, literal);
        assumed.map_err(|_| Violation::NoSubset.into())
    }

    /// Queues all of `region` but its cheapest set, or on an error none of it.
    fn divide(
        &mut self,
        region: u32,
        cheapest: &Found<'_, C::Weight>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<(), Error> {
        self.enter(region)?;
        let mut priced = Buffer::new();
        let mut seen = Subset::empty(self.objective.gains.len(), workspace)?;
        let mut component = workspace.with_capacity(seen.universe())?;
        for start in 0..seen.universe() as u32 {
            let partial = &self.assumed.partial;
            let mut enter = |pair, _| partial.is_free(pair) && seen.insert_new(pair);
            if enter(start, start) {
                component.clear();
                spread(&self.paired.graph, start, &mut component, enter);
                self.price_turns(&component, cheapest, &mut priced, control, workspace)?;
            }
        }
        self.enqueue(region, priced, workspace)
    }

    /// Appends each turn in `component`, with the least cost of its region.
    fn price_turns(
        &mut self,
        component: &[u32],
        cheapest: &Found<'_, C::Weight>,
        priced: &mut Buffer<'w, (u32, C::Weight)>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<(), Error> {
        let chosen = &cheapest.chosen;
        let mut all_odd = cheapest.cost.try_clone()?;
        for &pair in component.iter().filter(|&&pair| chosen.has(2 * pair)) {
            all_odd.try_add(&self.objective.gains[pair as usize])?;
        }
        for turn in component.iter().map(|&pair| chosen.literal_of(pair)) {
            if !chosen.has_all(self.paired.graph.heads(turn ^ 1)) {
                continue;
            }
            if control.should_stop() {
                return Err(Error::Stopped);
            }
            let mark = self.assumed.partial.trail().len();
            self.assume(turn ^ 1)?;
            let (graph, gains) = (&self.paired.graph, &self.objective.gains);
            let (pairs, constant) = (component.iter().copied(), all_odd.try_clone()?);
            let (_, found) =
                self.assumed.optimize_part(graph, gains, pairs, constant, control, workspace)?;
            priced.try_push((turn, proven(found)?.cost), workspace)?;
            self.assumed.partial.undo_to(mark);
            self.assume(turn)?;
        }
        Ok(())
    }

    fn enqueue(
        &mut self,
        parent: u32,
        mut priced: Buffer<'w, (u32, C::Weight)>,
        workspace: &Workspace<'w>,
    ) -> Result<(), Error> {
        Error::check_limit("queued subsets", self.turns.len() + priced.len(), NONE as usize)?;
        self.turns.reserve(priced.len(), workspace)?;
        self.queue.reserve(priced.len(), workspace)?;
        let first = self.turns.len() as u32;
        for (literal, cost) in priced.iter_mut() {
            push(&mut self.queue, (cost.take(), self.turns.len() as u32));
            self.turns.push(Turn { literal: *literal, first, parent });
        }
        Ok(())
    }
}

fn proven<W: Eq>(found: Found<'_, W>) -> Result<Found<'_, W>, Error> {
    if found.cost == found.lower_bound { Ok(found) } else { Err(Error::Stopped) }
}

fn push<T: Ord>(heap: &mut Buffer<'_, T>, item: T) {
    let mut at = heap.len();
    heap.push(item);
    while at > 0 && heap[at] < heap[(at - 1) / 2] {
        heap.swap(at, (at - 1) / 2);
        at = (at - 1) / 2;
    }
}

fn pop_least<T: Ord>(heap: &mut Buffer<'_, T>) {
    let (Some(last), Some(root)) = (heap.pop(), heap.first_mut()) else { return };
    *root = last;
    let mut at = 0;
    loop {
        let children = 2 * at + 1..heap.len().min(2 * at + 3);
        match children.min_by_key(|&child| &heap[child]) {
            Some(child) if heap[child] < heap[at] => {
                heap.swap(at, child);
                at = child;
            }
            _ => return,
        }
    }
}
