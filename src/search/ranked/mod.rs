//! The complete closed subsets in order of cost, by Lawler's method.
//!
//! A *region* is the subsets that meet some assumptions. Once its cheapest is listed, each of the
//! others lacks one of that subset's maximal free literals, its *turns*. The first turn that they
//! lack divides them into new regions, each of which is priced and queued.
//!
//! Most turns are priced without a search. Of a set's swaps, those that are not below its turn would
//! make a set of the old region on their own, and so gain nothing. If nothing free below the turn is
//! held at a loss, it is therefore best to swap the turn alone. Otherwise only the free pairs that
//! are connected to the turn need a search.

mod turns;

use super::assuming::Assumed;
use crate::cost::{Arithmetic, Cost};
use crate::graph::{Digraph, NONE, Partial, spread};
use crate::memory::Footprint;
use crate::model::{Found, Objective};
use crate::poset::Paired;
use crate::{Buffer, ClosureCostOracle, Control, Error, MirrorPoset, Solution};
use crate::{OutOfMemory, Subset, Violation, Workspace};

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
        assumed: Assumed::new(Partial::new(paired.graph.node_count() / 2, workspace)?, workspace)?,
        paired,
        turns: Buffer::new(),
        queue: Buffer::new(),
        undivided: None,
        latest: None,
        #[cfg(feature = "alloc")]
        iterator_failed: false,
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
    #[cfg(feature = "alloc")]
    iterator_failed: bool,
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
    /// Takes one search of the poset, and prices each neighbour of the subset before: most at once,
    /// and at worst each by a search of its component. It keeps a cost and 16 bytes for each.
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

    /// Makes room for all that listing `results` subsets can queue. Without it the queue doubles as
    /// needed, which leaves gaps in lent bytes.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn reserve(&mut self, results: usize, workspace: &Workspace<'w>) -> Result<(), Error> {
        let regions = results.saturating_mul(self.objective.gains.len());
        self.turns.reserve(regions, workspace)?;
        Ok(self.queue.reserve(regions, workspace)?)
    }

    /// Lent bytes that are enough for [`ranked`], [`reserve`](Self::reserve) and the first `results`
    /// subsets of any mirror poset of this size, counted as for
    /// [`search::workspace_bytes`](super::workspace_bytes).
    pub const fn workspace_bytes(pairs: usize, relations: usize, results: usize) -> usize {
        let regions = results.saturating_mul(pairs);
        if Footprint::overflows(&[pairs, relations, regions]) {
            return usize::MAX;
        }
        let search = Assumed::search_footprint::<C::Weight>(pairs, relations);
        let division = turns::footprint(pairs)
            .and::<(u32, C::Weight)>(pairs)
            .then(Nearby::footprint(pairs))
            .then(search);
        // Each result is made, as literals and as elements, while the one before is alive.
        let results = Subset::footprint(2 * pairs).times(results.saturating_mul(2));
        Paired::footprint(pairs, relations)
            .and::<C::Weight>(pairs)
            .then(Assumed::footprint(pairs))
            .then(Footprint::reserved::<Turn>(regions))
            .then(Footprint::reserved::<(C::Weight, u32)>(regions))
            .then(results)
            .then(division)
            .bytes()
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
        if control.should_stop() {
            return Err(Error::Stopped);
        }
        self.enter(region)?;
        let (graph, partial) = (&self.paired.graph, &mut self.assumed.partial);
        let entered = partial.trail().len();
        let turns = turns::in_order(graph, &cheapest.chosen, partial, workspace)?;
        partial.undo_to(entered);
        let mut priced = workspace.buffer(turns.len(), |at| (turns[at], C::Weight::zero()))?;
        drop(turns);
        let mut nearby = Nearby::new(self.objective.gains.len(), workspace)?;
        for (turn, cost) in priced.iter_mut() {
            let mark = self.assumed.partial.trail().len();
            self.assume(*turn)?;
            if self.holds_a_loss_since(mark) {
                self.assumed.partial.undo_to(mark);
                self.assume(*turn ^ 1)?;
                *cost = self.search_near(*turn, cheapest, &mut nearby, control, workspace)?;
                self.assumed.partial.undo_to(mark);
                self.assume(*turn)?;
            } else {
                *cost = cheapest.cost.plus(&self.objective.gain(*turn)?)?;
            }
        }
        self.enqueue(region, priced, workspace)
    }

    /// Whether a literal that was assumed after `mark` costs more than its dual.
    fn holds_a_loss_since(&self, mark: usize) -> bool {
        self.assumed.partial.trail()[mark..].iter().any(|&literal| {
            let sign = self.objective.gains[literal as usize / 2].sign();
            if literal % 2 == 0 { sign.is_lt() } else { sign.is_gt() }
        })
    }

    /// The least cost under the assumptions, which agree with `cheapest` but for `turn`.
    fn search_near(
        &mut self,
        turn: u32,
        cheapest: &Found<'_, C::Weight>,
        nearby: &mut Nearby<'_>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<C::Weight, Error> {
        if control.should_stop() {
            return Err(Error::Stopped);
        }
        let (graph, gains) = (&self.paired.graph, &self.objective.gains);
        let pairs = nearby.find(turn / 2, graph, &self.assumed.partial).iter().copied();
        let mut all_odd = cheapest.cost.try_clone()?;
        for pair in pairs.clone().filter(|&pair| cheapest.chosen.has(2 * pair)) {
            all_odd.try_add(&gains[pair as usize])?;
        }
        let (_, found) =
            self.assumed.optimize_part(graph, gains, pairs, all_odd, control, workspace)?;
        Ok(proven(found)?.cost)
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

/// Gives each solution on the heap, where the searches then run too, to their end. An error is
/// the last item. For a limit on time or memory, use [`advance`](Ranked::advance).
#[cfg(feature = "alloc")]
impl<C: Cost + Clone> Iterator for Ranked<'_, C> {
    type Item = Result<Solution<'static, C>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.iterator_failed {
            return None;
        }
        let next = self.advance(&mut Control::new(), &Workspace::heap()).transpose()?;
        let next = next.map(|solution| solution.clone().into_owned());
        self.iterator_failed = next.is_err();
        Some(next)
    }
}

/// Finds a pair's component, in time that follows its size.
struct Nearby<'w> {
    seen: Subset<'w>,
    pairs: Buffer<'w, u32>,
}

impl<'w> Nearby<'w> {
    fn new(pairs: usize, workspace: &Workspace<'w>) -> Result<Self, OutOfMemory> {
        Ok(Self { seen: Subset::empty(pairs, workspace)?, pairs: workspace.with_capacity(pairs)? })
    }

    const fn footprint(pairs: usize) -> Footprint {
        Subset::footprint(pairs).and::<u32>(pairs)
    }

    /// `start`, which is not free, and the free pairs that are connected to it.
    fn find(&mut self, start: u32, graph: &Digraph<'_>, partial: &Partial<'_>) -> &[u32] {
        self.pairs.iter().for_each(|&pair| self.seen.remove(pair));
        self.pairs.clear();
        let enter = |pair, _| partial.is_free(pair) && self.seen.insert_new(pair);
        spread(graph, start, &mut self.pairs, enter);
        &self.pairs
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
