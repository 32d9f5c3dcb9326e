//! The base with the fewest crossing edges.

use crate::cost::Weight;
use crate::graph::{Digraph, Lit, Sides, Var};
use crate::model::{Found, Objective, Problem, Request};
use crate::poset::Paired;
use crate::semilattice::Orientation;
use crate::{Control, Element, Error, MirrorPoset, OrientablePoset, OutOfMemory, Outcome};
use crate::{Optimum, Subset, Violation, Workspace, engine};

/// A base with no crossing edge, or else an element that a path of edges, taken in either
/// direction, joins to its dual. Takes linear time and memory, and needs no Hasse diagram.
///
/// # Errors
/// If the poset is seen to break a law, or memory runs out.
///
/// ```
/// use mirror_poset::{Element, Workspace, crossing};
#[doc = crate::poset::example!()]
/// assert!(crossing::uncrossed_base(&poset, &workspace)?.solved().is_none());
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn uncrossed_base<'w>(
    poset: &impl MirrorPoset,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Subset<'w>, Element>, Error> {
    let paired = Paired::new(poset, workspace)?;
    Ok(match uncrossed_literals(&paired.graph, workspace)? {
        Outcome::Solved(base) => Outcome::Solved(paired.elements(&base, workspace)?),
        Outcome::Unsolvable(literal) => Outcome::Unsolvable(paired.element(literal)),
    })
}

/// What [`minimum`] found.
#[derive(Debug)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Minimum<'w> {
    orientation: Orientation<'w>,
    crossing_edges: usize,
    pub(crate) lower_bound: usize,
}

impl<'w> Minimum<'w> {
    /// The orientation with the fewest crossing edges found.
    pub fn orientation(&self) -> &Orientation<'w> {
        &self.orientation
    }

    /// The same, by value.
    pub fn into_orientation(self) -> Orientation<'w> {
        self.orientation
    }
}

crate::memory::into_owned!(Minimum<'static> { orientation; crossing_edges, lower_bound });

/// The value is the number of crossing edges.
impl Optimum for Minimum<'_> {
    type Value = usize;

    fn value(&self) -> &usize {
        &self.crossing_edges
    }

    fn best_bound(&self) -> Option<&usize> {
        Some(&self.lower_bound)
    }

    fn is_proven(&self) -> bool {
        self.crossing_edges == self.lower_bound
    }
}

/// An orientation with the fewest crossing edges; if stopped, the best so far and a lower bound.
///
/// At distance 0 this takes linear time. Otherwise it is a [search](crate::search) for the cheapest complete
/// closed subset, where an element costs its upper covers minus its lower covers. Its progress
/// counts crossing pairs, of two edges each. With `k` such pairs it takes `4^k` times a polynomial.
///
/// # Errors
/// If the poset is seen to break a law, or memory runs out.
///
/// ```
/// use mirror_poset::{Control, Element, Optimum, Workspace, crossing};
#[doc = crate::poset::example!(hasse)]
/// let minimum = crossing::minimum(&hasse, &mut Control::new(), &workspace)?;
/// assert_eq!(minimum.orientation().crossing_edge_count(), 2);
/// assert!(minimum.is_proven());
/// # Ok::<(), mirror_poset::Error>(())
/// ```
pub fn minimum<'w>(
    poset: &impl OrientablePoset,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Minimum<'w>, Error> {
    minimum_counting_in::<i64>(poset, control, workspace)
}

/// As [`minimum`], by a search in the integer `I`.
pub(crate) fn minimum_counting_in<'w, I: Weight + From<i32>>(
    poset: &impl OrientablePoset,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Minimum<'w>, Error> {
    let covers = Paired::with_edges(poset, |element| poset.lower_covers(element), workspace)?;
    let (base, lower_bound) = match uncrossed_literals(&covers.graph, workspace)? {
        Outcome::Solved(base) => (base, 0),
        Outcome::Unsolvable(_) => {
            let found = least_crossed::<I>(&covers.graph, control, workspace)?;
            let pairs = found.lower_bound.to_integer().map_or(1, |bound| bound.max(1) as usize);
            (found.chosen, 2 * pairs)
        }
    };
    let orientation = Orientation::on_literals(covers, base, workspace)?;
    Ok(Minimum { crossing_edges: orientation.crossing_edge_count(), orientation, lower_bound })
}

/// A base that no arc crosses, or a literal that is connected to its dual.
pub(super) fn uncrossed_literals<'w>(
    graph: &Digraph<'_>,
    workspace: &Workspace<'w>,
) -> Result<Outcome<Subset<'w>, Lit>, OutOfMemory> {
    let sides = Sides::new(graph, core::iter::empty(), workspace)?;
    if let Some(variable) = sides.unbalanced().next() {
        return Ok(Outcome::Unsolvable(variable.even()));
    }
    let mut base = Subset::empty(graph.node_count(), workspace)?;
    Var::all(graph.node_count() / 2).for_each(|variable| base.take(sides.first_side(variable)));
    Ok(Outcome::Solved(base))
}

/// The base with the fewest crossing pairs, which are its cost.
pub(super) fn least_crossed<'w, I: Weight + From<i32>>(
    covers: &Digraph<'_>,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Found<'w, I>, Error> {
    // An arc within a closed base counts once at each end and cancels, which leaves the crossing
    // arcs. Halving to pairs lets the search round its bounds up twice as far.
    let degree = |literal: usize| covers.heads(literal as u32).len() as i32;
    let gain = |pair: usize| I::from(degree(2 * pair) - degree(2 * pair + 1));
    let gains = workspace.buffer(covers.node_count() / 2, gain)?;
    let objective =
        Objective { constant: I::total(gains.iter().map(I::try_clone))?.half_down()?, gains };
    let problem = Problem::new(covers, &objective);
    let found = engine::full()(&problem, Request::default(), control, workspace)?;
    found.ok_or(Violation::NoSubset.into())
}
