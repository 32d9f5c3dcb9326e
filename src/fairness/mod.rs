//! The complete closed subset that is fairest to two parties, each with its own costs.
//!
//! For a marriage these are the *sex-equal* and the *balanced* stable matchings. Both problems are
//! NP-hard even there, at crossing distance 0, and both ask for the least maximum of two sums: the
//! parties' totals, or their difference and its negative.
//!
//! The search is a branch and bound. No maximum is below a weighted mean of the two sums, and the
//! least mean is one run of [`search`](crate::search). A walk between the two subsets that give the
//! best weights passes near the optimum. Where many choices have the same effect, the search
//! remembers the sums that it has reached, so independent parts cost about what a knapsack does.
//!
//! Priced edges are ignored.

mod reached;
mod relaxation;
mod sums;
mod tree;

use self::sums::Sums;
use crate::cost::{Arithmetic, Cost};
use crate::graph::Lit;
use crate::memory::into_owned;
use crate::poset::Paired;
use crate::traits::check_cost_count;
use crate::{ClosureCostOracle, Control, Error, MirrorPoset, Subset, Workspace};

/// What to make least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The difference between the two totals, without its sign.
    Difference,
    /// The greater of the two totals.
    Maximum,
}

/// A subset, how fair it is, and what is proven about that.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Fairest<'w, C> {
    subset: Subset<'w>,
    value: C,
    pub(crate) lower_bound: C,
    optimal: bool,
}

impl<'w, C> Fairest<'w, C> {
    /// The fairest subset found.
    pub fn subset(&self) -> &Subset<'w> {
        &self.subset
    }

    /// The fairest subset found, by value.
    pub fn into_subset(self) -> Subset<'w> {
        self.subset
    }
}

into_owned!(Fairest<'static, C> { subset; value, lower_bound, optimal });

crate::optimum::optimum! {
    /// The value is the subset's [`Measure`].
    Fairest: value, lower_bound
}

/// The complete closed subset with the least `measure` of its two totals. See [`minimize_in`].
///
/// # Errors
/// As [`minimize_in`].
///
/// ```
/// use mirror_poset::fairness::{self, Measure};
/// use mirror_poset::{Workspace, poset::PosetBuilder};
///
/// // Three chores, each of which goes to Ann (the even element) or to Bob.
/// let chores = PosetBuilder::new(3, &Workspace::heap())?.build()?;
/// let (ann, bob) = ([4, 0, 3, 0, 2, 0], [0, 5, 0, 1, 0, 3]);
/// assert_eq!(*fairness::minimize(&chores, &ann, &bob, Measure::Maximum)?.value(), 4);
/// assert_eq!(*fairness::minimize(&chores, &ann, &bob, Measure::Difference)?.value(), 0);
/// # Ok::<(), mirror_poset::Error>(())
/// ```
#[cfg(feature = "alloc")]
pub fn minimize<C: Cost>(
    poset: &impl MirrorPoset,
    first: &(impl ClosureCostOracle<Cost = C> + ?Sized),
    second: &(impl ClosureCostOracle<Cost = C> + ?Sized),
    measure: Measure,
) -> Result<Fairest<'static, C>, Error> {
    minimize_in(poset, first, second, measure, &mut Control::new(), &Workspace::heap())
}

/// The complete closed subset with the least `measure` of its two totals, found in `workspace`; or,
/// if `control` stops the search, the best so far with a lower bound.
///
/// Time can grow exponentially. Memory is linear in the poset, and a long search also takes up to
/// 24 MiB for the sums that it has reached, if the workspace has them to spare.
///
/// # Errors
/// If costs are not plain integers, are too few or too many, or add up to more than 2⁹⁶ in size; if
/// the poset is seen to break a law; or if memory runs out.
pub fn minimize_in<'w, C: Cost>(
    poset: &impl MirrorPoset,
    first: &(impl ClosureCostOracle<Cost = C> + ?Sized),
    second: &(impl ClosureCostOracle<Cost = C> + ?Sized),
    measure: Measure,
    control: &mut Control<'_>,
    workspace: &Workspace<'w>,
) -> Result<Fairest<'w, C>, Error> {
    const NOT_INTEGERS: Error = Error::Unsuited { needs: "costs that are plain integers" };
    C::Weight::zero().to_integer().ok_or(NOT_INTEGERS)?;
    let paired = Paired::new(poset, workspace)?;
    let literals = paired.graph.node_count();
    check_cost_count(first, literals)?;
    check_cost_count(second, literals)?;
    let integer = |cost: C| cost.into_weight()?.to_integer().ok_or(NOT_INTEGERS);
    let costs = |literal| {
        let element = paired.element(Lit::new(literal));
        let (a, b) = (integer(first.cost(element))?, integer(second.cost(element))?);
        match measure {
            Measure::Maximum => Ok([a, b]),
            Measure::Difference => {
                a.checked_sub(b).zip(b.checked_sub(a)).map(Into::into).ok_or(Error::Overflow)
            }
        }
    };
    let sums = Sums::new(literals / 2, costs, workspace)?;
    let (best, bound) = tree::search(&paired.graph, &sums, control, workspace)?;
    let cost = |value| C::from_weight(Arithmetic::from_integer(value).ok_or(Error::Overflow)?);
    Ok(Fairest {
        subset: paired.elements(&best.chosen, workspace)?,
        value: cost(best.value)?,
        lower_bound: cost(bound)?,
        optimal: best.value == bound,
    })
}
