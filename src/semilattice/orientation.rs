//! A mirror poset seen from one of its complete closed subsets.

use crate::graph::{Digraph, Lit, Var};
use crate::memory::into_owned;
use crate::poset::Paired;
use crate::{Element, Error, OrientablePoset, Subset, Violation, Workspace};

/// A mirror poset split into a complete closed subset, the *base*, and the rest.
///
/// A *crossing edge* is an edge of the Hasse diagram that leaves the base. Such edges come in mirror
/// pairs, and each pair says that two elements outside the base exclude each other: a *crossing
/// pair*. With `k` crossing pairs the semilattice rooted at the base has at most `2^k` maximal
/// elements. [`crossing::minimum`](crate::crossing::minimum) finds the base with the fewest.
///
/// ```
/// use mirror_poset::semilattice::Orientation;
/// use mirror_poset::{Element, Subset, Workspace};
#[doc = crate::poset::example!(hasse)]
/// let base = Subset::from_elements(6, [1, 3, 5].map(Element::new), &workspace)?;
/// let orientation = Orientation::new(&hasse, &base, &workspace)?;
/// assert_eq!(orientation.crossing_edge_count(), 6);
/// assert_eq!(orientation.crossing_pairs().count(), 3);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Orientation<'w> {
    pub(super) covers: Paired<'w>,
    pub(super) base_literals: Subset<'w>,
    base: Subset<'w>,
    crossing_edge_count: usize,
}

impl<'w> Orientation<'w> {
    /// Orients `poset` at `base`, in time and memory linear in the Hasse diagram.
    ///
    /// # Errors
    /// If `base` is not a complete closed subset, the poset is seen to break a law, or memory runs
    /// out.
    pub fn new(
        poset: &impl OrientablePoset,
        base: &Subset<'_>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let covers = Paired::with_edges(poset, |element| poset.lower_covers(element), workspace)?;
        let base_literals = complete_closed_literals(&covers, base, workspace)?;
        Self::on_literals(covers, base_literals, workspace)
    }

    /// `base_literals` is complete and closed in `covers`.
    pub(crate) fn on_literals(
        covers: Paired<'w>,
        base_literals: Subset<'w>,
        workspace: &Workspace<'w>,
    ) -> Result<Self, Error> {
        let base = covers.elements(&base_literals, workspace)?;
        let crossing_edge_count = crossing_arcs(&covers.graph, &base_literals).count();
        Ok(Self { covers, base_literals, base, crossing_edge_count })
    }

    /// The base, which is the least element of the semilattice.
    pub fn base(&self) -> &Subset<'w> {
        &self.base
    }

    /// How many crossing edges there are: twice the number of crossing pairs.
    pub fn crossing_edge_count(&self) -> usize {
        self.crossing_edge_count
    }

    /// Each crossing edge as `(lower, upper)`, with `lower` in the base. Takes linear time.
    pub fn crossing_edges(&self) -> impl Iterator<Item = (Element, Element)> + '_ {
        crossing_arcs(&self.covers.graph, &self.base_literals)
            .map(|(upper, lower)| (self.covers.element(lower), self.covers.element(upper)))
    }

    /// Each crossing pair once: two elements outside the base, each of which covers the other's
    /// dual, so that no complete closed subset holds both. Takes linear time.
    pub fn crossing_pairs(&self) -> impl Iterator<Item = (Element, Element)> + '_ {
        crossing_arcs(&self.covers.graph, &self.base_literals)
            .filter(|&(upper, lower)| upper < !lower)
            .map(|(upper, lower)| (self.covers.element(upper), self.covers.element(!lower)))
    }

    /// Checks that `subset` is a maximal element, in linear time.
    ///
    /// # Errors
    /// [`Violation::NotMaximal`] with an element that it could take, another [`Violation`] if it is
    /// not complete and closed, or if memory runs out.
    pub fn check_maximal(
        &self,
        subset: &Subset<'_>,
        workspace: &Workspace<'_>,
    ) -> Result<(), Error> {
        let held = complete_closed_literals(&self.covers, subset, workspace)?;
        let mut lacked =
            self.base_literals.literals().filter(|&low| held.holds(low)).map(|low| !low);
        match lacked.find(|&literal| held.supports(literal, &self.covers.graph)) {
            Some(literal) => {
                Err(Violation::NotMaximal { element: self.covers.element(literal) }.into())
            }
            None => Ok(()),
        }
    }
}

into_owned!(Orientation<'static> { covers, base_literals, base; crossing_edge_count });

/// The arcs from outside a closed base into it.
pub(crate) fn crossing_arcs<'a>(
    graph: &'a Digraph<'_>,
    base: &'a Subset<'_>,
) -> impl Iterator<Item = (Lit, Lit)> + 'a {
    base.literals().flat_map(move |low| {
        let inside = graph.needs(!low).filter(move |&head| base.holds(head));
        inside.map(move |head| (!low, head))
    })
}

/// The literals of `subset`, if they are complete and closed in the graph.
pub(super) fn complete_closed_literals<'v>(
    paired: &Paired<'_>,
    subset: &Subset<'_>,
    workspace: &Workspace<'v>,
) -> Result<Subset<'v>, Error> {
    let held = paired.literals(subset, workspace)?;
    let mut evens = Var::all(held.universe() / 2).map(Var::even);
    if let Some(even) = evens.find(|&even| held.holds(even) == held.holds(!even)) {
        return Err(Violation::NotComplete { element: paired.element(even) }.into());
    }
    for tail in held.literals() {
        if let Some(head) = paired.graph.needs(tail).find(|&head| !held.holds(head)) {
            let (upper, lower) = (paired.element(tail), paired.element(head));
            return Err(Violation::NotClosed { upper, lower }.into());
        }
    }
    Ok(held)
}
