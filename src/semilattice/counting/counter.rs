//! The count as a product over components, and a sum over the two literals of a pair.

use core::ops::Range;

use super::branching::{Branching, Component};
use super::cache::Cache;
use super::narrow;
use super::number::Numbers;
use super::pieces::Pieces;
use crate::graph::{Digraph, Partial};
use crate::{Buffer, Control, Error, Violation, Workspace};

/// A pair that branching passes takes about as long as this many steps of elimination.
const STEPS_PER_PAIR: u64 = 64;
/// Elimination is first tried once branching has passed a component this many times.
const FIRST_PASSES: u64 = 64;

#[derive(Debug)]
pub(super) struct Counter<'w> {
    pub(super) partial: Partial<'w>,
    pub(super) pieces: Pieces<'w>,
    pub(super) numbers: Numbers<'w>,
    branches: Buffer<'w, Branch>,
    branching: Branching<'w>,
    cache: Cache<'w>,
    /// The pairs that branching has passed in the outermost component.
    work: u64,
    /// The work at which elimination is tried next.
    next_try: u64,
    /// How many numbers lie below those of the outermost component.
    outer_numbers: usize,
}

/// Where the factors of a product begin on the stacks of components to count and of counts.
#[derive(Clone, Copy, Debug)]
struct Product {
    pieces: usize,
    numbers: usize,
}

/// One of the two terms of a component's count: the even literal first, then the odd.
#[derive(Clone, Copy, Debug)]
struct Branch {
    literal: u32,
    trail: usize,
    product: Product,
}

impl<'w> Counter<'w> {
    pub(super) fn new(graph: &Digraph<'_>, workspace: &Workspace<'w>) -> Result<Self, Error> {
        Ok(Self {
            branching: Branching::new(graph, workspace)?,
            partial: Partial::new(graph.node_count() / 2, workspace)?,
            pieces: Pieces::new(graph.node_count() / 2, workspace)?,
            numbers: Numbers::new(),
            branches: Buffer::new(),
            cache: Cache::new(workspace),
            work: 0,
            next_try: 0,
            outer_numbers: 0,
        })
    }

    /// Drops all assumptions and unfinished work, but not the cache.
    pub(super) fn reset(&mut self) {
        self.partial.undo_to(0);
        self.pieces.clear();
        self.numbers.clear();
        self.branches.clear();
    }

    /// Pushes the number of ways to settle the free pairs in `span`.
    pub(super) fn count(
        &mut self,
        span: Range<usize>,
        graph: &Digraph<'_>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<(), Error> {
        let whole = self.open(span, graph, workspace)?;
        loop {
            let product = self.branches.last().map_or(whole, |branch| branch.product);
            self.numbers.multiply_alike(product.numbers, workspace)?;
            if self.pieces.len() > product.pieces {
                self.take_piece(graph, control, workspace)?;
                continue;
            }
            self.numbers.multiply_all(product.numbers, workspace)?;
            match self.branches.pop() {
                Some(branch) => self.leave(branch, graph, workspace)?,
                None => return Ok(()),
            }
        }
    }

    /// The pair to branch on in the component at `span`.
    pub(super) fn choose(&mut self, span: Range<usize>, graph: &Digraph<'_>) -> u32 {
        let pairs = &self.pieces.order[span];
        self.branching.choose(Component { graph, partial: &self.partial, pairs })
    }

    /// A free literal of a mirror poset can always be assumed.
    pub(super) fn assume(&mut self, literal: u32, graph: &Digraph<'_>) -> Result<(), Violation> {
        self.partial.assume(graph, literal).map_err(|_| Violation::NoSubset)
    }

    fn open(
        &mut self,
        span: Range<usize>,
        graph: &Digraph<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Product, Error> {
        let product = Product { pieces: self.pieces.len(), numbers: self.numbers.len() };
        self.pieces.split(span, graph, &self.partial, workspace)?;
        if self.pieces.len() == product.pieces {
            self.numbers.push(&[1], workspace)?;
        }
        Ok(product)
    }

    /// Replaces the top component by its count if that is known, and otherwise branches.
    fn take_piece(
        &mut self,
        graph: &Digraph<'_>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<(), Error> {
        let known = match self.pieces.span().len() {
            1 => Some(&[2][..]),
            // Two pairs of a mirror poset can be related in only one way, which rules out one choice.
            2 => Some(&[3][..]),
            _ => self.cache.get(self.pieces.key()),
        };
        if let Some(count) = known {
            self.pieces.pop();
            return Ok(self.numbers.push(count, workspace)?);
        }
        if control.should_stop_at_node() {
            return Err(Error::Stopped);
        }
        let size = self.pieces.span().len() as u64;
        if self.branches.is_empty() {
            (self.work, self.next_try) = (0, FIRST_PASSES * size);
            self.outer_numbers = self.numbers.len();
        }
        self.work += size;
        if self.work > self.next_try && self.eliminate(graph, control, workspace)? {
            return Ok(());
        }
        let pair = self.choose(self.pieces.span(), graph);
        self.enter(2 * pair, graph, workspace)
    }

    /// Replaces the outermost component by its count, if elimination takes no longer than branching
    /// on it has so far. So the time is within a constant factor of the better of the two.
    fn eliminate(
        &mut self,
        graph: &Digraph<'_>,
        control: &mut Control<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<bool, Error> {
        self.next_try = self.work.saturating_mul(2);
        let Some(&Branch { trail, product, .. }) = self.branches.first() else { return Ok(false) };
        let (pairs, allowance) = (self.pieces.pairs_at(product.pieces), STEPS_PER_PAIR * self.work);
        let count = match narrow::count(pairs, graph, allowance, control, workspace) {
            Ok(Some(count)) => count,
            Ok(None) | Err(Error::OutOfMemory(_)) => return Ok(false),
            Err(error) => return Err(error),
        };
        self.partial.undo_to(trail);
        self.branches.clear();
        (product.pieces..self.pieces.len()).for_each(|_| self.pieces.pop());
        self.cache.insert(self.pieces.key(), count.top(), workspace);
        self.pieces.pop();
        self.numbers.truncate(self.outer_numbers);
        self.numbers.push(count.top(), workspace)?;
        Ok(true)
    }

    fn enter(
        &mut self,
        literal: u32,
        graph: &Digraph<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<(), Error> {
        let trail = self.partial.trail().len();
        self.assume(literal, graph)?;
        let product = self.open(self.pieces.span(), graph, workspace)?;
        Ok(self.branches.try_push(Branch { literal, trail, product }, workspace)?)
    }

    fn leave(
        &mut self,
        branch: Branch,
        graph: &Digraph<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<(), Error> {
        self.partial.undo_to(branch.trail);
        if branch.literal % 2 == 0 {
            return self.enter(branch.literal + 1, graph, workspace);
        }
        self.numbers.add(workspace)?;
        self.cache.insert(self.pieces.key(), self.numbers.top(), workspace);
        self.pieces.pop();
        Ok(())
    }
}
