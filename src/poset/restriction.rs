//! A mirror poset under assumptions.

use core::fmt;

use super::{ClosureCostOracle, MirrorPoset, Names, Paired, Poset, Subset};
use crate::graph::{Digraph, Lit, Partial, Var};
use crate::memory::into_owned;
use crate::traits::check_cost_count;
use crate::{Buffer, Element, Error, Outcome, Violation, Workspace};

/// A demand on one element of a subset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Assumption {
    /// The subset holds this element.
    In(Element),
    /// The subset lacks this element, and so holds its dual.
    Out(Element),
}

impl Assumption {
    /// Whether `subset` meets the demand.
    pub fn holds_for(self, subset: &Subset<'_>) -> bool {
        match self {
            Self::In(element) => subset.contains(element),
            Self::Out(element) => !subset.contains(element),
        }
    }

    pub(crate) fn element(self) -> Element {
        let (Self::In(element) | Self::Out(element)) = self;
        element
    }

    /// The literal that it assumes.
    pub(crate) fn literal(self, names: &Names<'_>) -> Result<Lit, Violation> {
        Ok(names.literal(self.element())?.flipped_if(matches!(self, Self::Out(_))))
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::In(element) => write!(f, "element {element} is in"),
            Self::Out(element) => write!(f, "element {element} is out"),
        }
    }
}

/// Two assumptions that no solution meets together. Assumptions that cannot all be met always
/// include two such. One that fails alone, as none does in a mirror poset, stands twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Clash {
    earlier: Assumption,
    later: Assumption,
}

impl Clash {
    pub(crate) fn new(earlier: Assumption, later: Assumption) -> Self {
        Self { earlier, later }
    }

    /// The two, in the order in which they were given.
    pub fn assumptions(&self) -> [Assumption; 2] {
        [self.earlier, self.later]
    }

    /// Checks that the two do exclude each other in `poset`, in linear time.
    ///
    /// # Errors
    /// [`Violation::NoClash`] if they do not; if an element is out of range, the poset is seen to
    /// break a law, or memory runs out.
    pub fn check(&self, poset: &impl MirrorPoset, workspace: &Workspace<'_>) -> Result<(), Error> {
        let (names, graph) = Names::of(Paired::new(poset, workspace)?);
        let mut needed = Partial::new(names.variable_count(), workspace)?;
        let earlier = self.earlier.literal(&names)?;
        needed.assume(&graph, earlier.code()).map_err(|_| Violation::NoSubset)?;
        let excluded = needed.held().holds(!self.later.literal(&names)?);
        excluded.then_some(()).ok_or(Violation::NoClash.into())
    }
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\" rules out \"{}\"", self.earlier, self.later)
    }
}

impl core::error::Error for Clash {}

/// What is left to choose in a mirror poset once some assumptions are made.
///
/// It is a mirror poset itself, with no priced edge, so every routine works under assumptions. Its complete closed
/// subsets [`lift`](Self::lift) to exactly those of the original that meet the assumptions. Its pair
/// `i` is the elements `2i` and `2i + 1`.
///
/// ```
/// use mirror_poset::poset::{Assumption, Restriction};
/// use mirror_poset::{Element, Workspace, search};
#[doc = crate::poset::example!()]
/// let costs = [-2, 0, 1, 0, -9, 0];
/// let rest = Restriction::new(&poset, [Assumption::Out(Element::new(4))], &workspace)?;
/// let rest = rest.solved().expect("one assumption cannot clash");
/// let best = search::minimize(&rest, &rest.costs(&costs, &workspace)?)?;
/// assert_eq!(rest.lift(best.subset(), &workspace)?.cost(&costs)?, -2);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Restriction<'w> {
    rest: Digraph<'w>,
    originals: Buffer<'w, Element>,
    settled: Subset<'w>,
}

impl<'w> Restriction<'w> {
    /// Restricts `poset`, or names two of the assumptions that clash. Takes linear time and memory.
    ///
    /// # Errors
    /// If an element is out of range, the poset is seen to break a law, or memory runs out.
    pub fn new(
        poset: &impl MirrorPoset,
        assumptions: impl IntoIterator<Item = Assumption>,
        workspace: &Workspace<'w>,
    ) -> Result<Outcome<Self, Clash>, Error> {
        let (names, graph) = Names::of(Paired::new(poset, workspace)?);
        let partial = match assume_all(&names, &graph, assumptions, workspace)? {
            Outcome::Solved(partial) => partial,
            Outcome::Unsolvable(clash) => return Ok(Outcome::Unsolvable(clash)),
        };
        let pairs = names.variable_count();
        let mut place = workspace.filled(pairs, 0)?;
        let (free, rest) = partial.free_part(&graph, 0..pairs as u32, &mut place, workspace)?;
        let original =
            |element: usize| names.element(Var::new(free[element / 2]).literals()[element % 2]);
        Ok(Outcome::Solved(Self {
            originals: workspace.buffer(rest.node_count(), original)?,
            settled: names.elements(partial.held(), workspace)?,
            rest,
        }))
    }

    /// The original's elements that every subset that meets the assumptions holds.
    pub fn settled(&self) -> &Subset<'w> {
        &self.settled
    }

    /// For each element of the restriction, the original's element that it stands for.
    pub fn originals(&self) -> &[Element] {
        &self.originals
    }

    /// The original's subset that `subset` stands for, with the settled elements.
    ///
    /// # Errors
    /// If `subset` belongs to a poset of another size, or memory runs out.
    pub fn lift<'v>(
        &self,
        subset: &Subset<'_>,
        workspace: &Workspace<'v>,
    ) -> Result<Subset<'v>, Error> {
        subset.check_universe(self.originals.len())?;
        let mut lifted = self.settled.copy_in(workspace)?;
        subset.iter().for_each(|element| lifted.insert(self.originals[element.index()].0));
        Ok(lifted)
    }

    /// The original's `costs` as an oracle for the restriction. A lifted subset costs more by the
    /// cost of [`settled`](Self::settled).
    ///
    /// # Errors
    /// If the oracle has another number of costs, or memory runs out.
    pub fn costs<'v, O: ClosureCostOracle + ?Sized>(
        &self,
        costs: &O,
        workspace: &Workspace<'v>,
    ) -> Result<Buffer<'v, O::Cost>, Error> {
        check_cost_count(costs, self.settled.universe())?;
        Ok(workspace.buffer(self.originals.len(), |i| costs.cost(self.originals[i]))?)
    }
}

into_owned!(Restriction<'static> { rest, originals, settled });

impl Poset for Restriction<'_> {
    fn element_count(&self) -> usize {
        self.originals.len()
    }

    #[inline]
    fn predecessors(&self, element: Element) -> impl Iterator<Item = Element> {
        self.rest.predecessors(element)
    }
}

impl MirrorPoset for Restriction<'_> {
    #[inline]
    fn dual(&self, element: Element) -> Element {
        Element(element.0 ^ 1)
    }
}

/// The least closed set that meets the assumptions.
pub(crate) fn assume_all<'w>(
    names: &Names<'_>,
    graph: &Digraph<'_>,
    assumptions: impl IntoIterator<Item = Assumption>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Partial<'w>, Clash>, Error> {
    let mut partial = Partial::new(names.variable_count(), workspace)?;
    // For each literal on the trail, the assumption that put it there.
    let mut reasons = workspace.with_capacity(names.variable_count())?;
    let mut clash = None;
    for later in assumptions {
        // Those after a clash are still read, so that an element out of range is always an error.
        let literal = later.literal(names)?;
        if clash.is_some() {
            continue;
        }
        let result = partial.assume(graph, literal.code());
        reasons.extend(core::iter::repeat_n(later, partial.trail().len() - reasons.len()));
        if let Err(held) = result {
            let at = partial.trail().iter().position(|&literal| literal == held);
            clash = at.map(|at| Clash { earlier: reasons[at], later });
        }
    }
    Ok(clash.map_or(Outcome::Solved(partial), Outcome::Unsolvable))
}
